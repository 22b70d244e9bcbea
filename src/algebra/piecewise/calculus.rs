//! Derivatives and integrals over whole splines, by the spline's own parameters.

use super::enclosure::Enclosure;
use super::field::{PiecewiseField, bytes};
use crate::algebra::polynomial::with_degree;
use crate::algebra::{Field, Polynomial, Region, SpanEdge};
use crate::kernel::{Axis, Side};
use crate::{Context, Result};

impl Enclosure {
    /// `step` times the derivative along `axis`, for a piece that stands for the parameters `part`.
    fn slope(&self, axis: Axis, step: f64, part: Region, cx: &Context) -> Result<Self> {
        let slope = self.linear(|field| field.derivative([[1, 0], [0, 1]][axis], cx))?;
        Ok(slope.scaled(step, Some((part[axis], -1))))
    }

    /// The values of a polynomial at the end of `axis`, as a function that is constant along that.
    fn at_end(&self, axis: Axis) -> Self {
        let line = |own: &Polynomial<_>| Polynomial {
            shape: with_degree(own.shape, axis, 0),
            values: own.edge(SpanEdge { axis, side: Side::End }).values,
        };
        Self::new(Field::polynomial(self.field.components.iter().map(line).collect()), self.exponent)
    }
}

impl PiecewiseField {
    /// The partial derivative of `orders` in u and v. A curve has order 0 in v. It is taken within each span, so a
    /// jump adds nothing to it.
    pub fn derivative(&self, orders: [usize; 2], cx: &Context) -> Result<Self> {
        if let Some(field) = self.plain() {
            return field.derivative(orders, cx).map(Self::from);
        }
        self.pieces[0].1.check_orders(orders)?;
        let mut result = self.each(cx, |mut piece, part, cx| {
            for axis in Axis::BOTH.into_iter().flat_map(|axis| std::iter::repeat_n(axis, orders[axis])) {
                if piece.is_zero() {
                    break;
                }
                piece = piece.slope(axis, 1.0, part, cx)?;
            }
            Ok(piece)
        })?;
        Axis::BOTH.into_iter().for_each(|axis| result.breaks.roughen(axis, orders[axis]));
        Ok(result)
    }

    /// The derivative along `direction`, which has a number for each parameter and is not normalised.
    pub fn directional_derivative(&self, direction: &[f64], cx: &Context) -> Result<Self> {
        if let Some(field) = self.plain() {
            return field.directional_derivative(direction, cx).map(Self::from);
        }
        self.pieces[0].1.check_direction(direction)?;
        let steps = || Axis::BOTH.into_iter().zip(direction).filter(|(_, step)| **step != 0.0);
        let mut result = self.each(cx, |piece, part, cx| {
            let mut terms = steps().map(|(axis, &step)| piece.slope(axis, step, part, cx));
            let first = terms.next().unwrap_or_else(|| Ok(piece.scaled(0.0, None)))?;
            terms.try_fold(first, |sum, term| sum.sum(term?, cx))
        })?;
        steps().for_each(|(axis, _)| result.breaks.roughen(axis, 1));
        Ok(result)
    }

    /// The antiderivative of a polynomial field along `axis`. It is zero at the start of the domain, and continuous
    /// across the knots of that axis.
    pub fn antiderivative(&self, axis: usize, cx: &Context) -> Result<Self> {
        if let Some(field) = self.plain() {
            return field.antiderivative(axis, cx).map(Self::from);
        }
        let mut result = self.each(cx, |piece, part, cx| {
            Ok(piece.linear(|field| field.antiderivative(axis, cx))?.scaled(1.0, Some((part[axis], 1))))
        })?;
        let (axis, columns) = (Axis::BOTH[axis], self.breaks.counts()[1]);
        let mut total = 0;
        for index in (0..self.pieces.len()).filter(|index| [index / columns, index % columns][axis] > 0) {
            let before = result.enclosure(index - [columns, 1][axis]).at_end(axis);
            [result.pieces[index].1, result.errors[index]] = result.enclosure(index).sum(before, cx)?.unscaled();
            // A piece takes on the degree that earlier ones have across the axis.
            total += 2 * bytes(&result.errors[index]);
            cx.afford(total)?;
        }
        result.breaks.smoothen(axis);
        result.checked()
    }

    /// The integral of a polynomial field over its domain, by component. A triangle has the area 1/2.
    pub fn integral(&self) -> Result<Vec<f64>> {
        let mut total = vec![0.0; self.dimension()];
        for (span, field) in &self.pieces {
            let [u, v] = span.widths();
            total.iter_mut().zip(field.integral()?).for_each(|(sum, mean)| *sum += mean * u * v);
        }
        if !total.iter().all(|sum| sum.is_finite()) {
            fail!(LimitExceeded, "the integral is too large for a number");
        }
        Ok(total)
    }
}
