//! The B-spline coefficients of one span: their derivatives, and their Bézier form over the span or a part of it.

use super::span::KnotSpan;
use super::{Ball, Coefficient, Polynomial, Region};
use crate::geometry::spline::Geometry;
use crate::kernel::Axis;
use crate::kernel::rounding::{largest, normaliser};
use crate::kernel::stencil::{Stencil, bezier_knots};
use crate::{Context, Result};

/// The control points and knots that act on one span. Derivatives are taken from these, because the Bézier points of a
/// short span agree in most of their digits.
pub(crate) struct SpanNet<C> {
    /// The coordinates, followed by the weights if there are any.
    pub(crate) nets: Vec<Polynomial<C>>,
    /// The span is the middle one of these. They are empty in a direction where there is nothing to convert.
    pub(crate) knots: [Vec<f64>; 2],
    /// The span, or the part of it whose Bézier form is wanted.
    pub(crate) cell: Region,
}

/// The `local` knots of a span, or none if its control points are the Bézier points over `range` already.
pub(crate) fn unless_bezier(local: &[f64], range: [f64; 2]) -> Vec<f64> {
    if local.len() > 2 && [local[1], local[local.len() - 2]] != range { local.to_vec() } else { Vec::new() }
}

impl<C: Coefficient> SpanNet<C> {
    /// The span of `scale` · (geometry − `origin`), in homogeneous form unless its weights are equal.
    pub(crate) fn new(geometry: &Geometry, span: &KnotSpan, origin: &[f64], scale: f64) -> Self {
        let (shape, net, places) = (geometry.shape(), geometry.net(), span.places(geometry));
        let weights: Vec<_> = places.iter().map(|&place| net.weight(place)).collect();
        let unit = normaliser(largest(&weights));
        let is_rational = weights.iter().any(|&weight| weight != weights[0]);
        let weights = Polynomial { shape, values: weights.iter().map(|weight| C::number(weight * unit)).collect() };
        let coordinate = |(k, &origin): (usize, &f64)| {
            let values = places.iter().zip(&weights.values).map(|(&place, weight)| {
                let value = C::number(net.point(place)[k]).plus(&C::number(-origin)).times(&C::number(scale));
                if is_rational { value.times(weight) } else { value }
            });
            Polynomial { shape, values: values.collect() }
        };
        let mut nets: Vec<_> = origin.iter().enumerate().map(coordinate).collect();
        nets.extend(is_rational.then_some(weights));
        let knots = Axis::BOTH.map(|axis| match geometry {
            Geometry::Spline(spline) => unless_bezier(span.knots(spline, axis), span.domain[axis]),
            Geometry::Bezier(_) => Vec::new(),
        });
        Self { nets, knots, cell: span.domain }
    }

    /// The derivative by the span's own parameter, which runs from 0 to 1.
    pub(crate) fn derivative(&self, axis: Axis) -> Self {
        let mut nets: Vec<_> = self.nets.iter().map(|net| net.derivative(axis)).collect();
        let (mut knots, degree) = (self.knots.clone(), self.nets[0].shape.degrees()[axis]);
        let old = &self.knots[axis];
        if !old.is_empty() {
            // Each difference counts by the share that the span has in the support of its B-spline.
            let gap = |from: usize, to: usize| C::number(old[to]).plus(&C::number(-old[from]));
            let unit = C::number(normaliser(old[degree + 1] - old[degree]));
            let share = |i: usize| gap(degree, degree + 1).times(&unit).over(&gap(i + 1, i + degree + 1).times(&unit));
            let shares: Vec<_> = (0..degree).map(share).collect();
            let stride = [nets[0].shape.degrees()[1] + 1, 1][axis];
            for (place, value) in nets.iter_mut().flat_map(|net| net.values.iter_mut().enumerate()) {
                *value = value.times(&shares[place / stride % degree]);
            }
            knots[axis] = if degree > 1 { old[1..old.len() - 1].to_vec() } else { Vec::new() };
        }
        Self { nets, knots, cell: self.cell }
    }

    /// The Bézier form over the cell of each coordinate, and then of the weights.
    pub(crate) fn polynomials(&self, cx: &Context) -> Result<Vec<Polynomial<C>>> {
        let (mut nets, degrees) = (self.nets.clone(), self.nets[0].shape.degrees());
        for axis in Axis::BOTH.into_iter().filter(|&axis| !self.knots[axis].is_empty()) {
            let (degree, stride, knots) = (degrees[axis], [degrees[1] + 1, 1][axis], &self.knots[axis]);
            let stencil = Stencil::refinement(degree, knots, degree, &bezier_knots(degree, self.cell[axis]), cx)?;
            // A factor that underflows is missing from the stencil, and the sum must not then pass for an exact zero.
            let mut start = C::number(0.0);
            if least_factor(knots, self.cell[axis]) < Ball::LEAST_FACTOR {
                start.allow_underflow();
            }
            for net in &mut nets {
                cx.tick(net.values.len() * degree * C::COST)?;
                let blend = |place: usize| {
                    let row = place / stride % (degree + 1);
                    stencil.row(row).iter().fold(start.clone(), |sum, &(old, factor)| {
                        // The factor is a sum of positive products, with at most 8 roundings for each degree.
                        let mut factor = C::number(factor);
                        factor.allow_roundings(8 * degree);
                        sum.plus(&factor.times(&net.values[place + old * stride - row * stride]))
                    })
                };
                net.values = (0..net.values.len()).map(blend).collect();
            }
        }
        Ok(nets)
    }
}

/// A lower bound on the factors, other than zero, with which control points enter the Bézier points over `range`. Each
/// is a sum of products, with one ratio of distances between these parameters for each degree.
fn least_factor(knots: &[f64], range: [f64; 2]) -> f64 {
    let mut all = [&knots[1..knots.len() - 1], &range].concat();
    all.sort_by(f64::total_cmp);
    let gaps = all.windows(2).map(|pair| pair[1] - pair[0]).filter(|&gap| gap > 0.0);
    libm::pow(gaps.fold(f64::INFINITY, f64::min) / (all[all.len() - 1] - all[0]), (knots.len() / 2 - 1) as f64)
}
