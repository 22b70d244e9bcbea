//! Derivatives and integrals of fields.

use super::{Coefficient, Field, Polynomial};
use crate::kernel::{Axis, check};
use crate::{Context, Result};

impl<C: Coefficient> Polynomial<C> {
    fn derivative_along(&self, direction: &[f64], cx: &Context) -> Result<Self> {
        let axes = Axis::BOTH.into_iter().zip(direction).filter(|(_, step)| **step != 0.0);
        let mut terms = axes.map(|(axis, &step)| self.derivative(axis).scaled(step));
        let first = terms.next().unwrap_or_else(|| Self::constant(self.shape, C::number(0.0)));
        cx.tick(self.size() * C::COST)?;
        terms.try_fold(first, |sum, term| sum.sum(&term, cx))
    }
}

impl<C: Coefficient> Field<C> {
    /// The partial derivative of `orders` in u and v. A curve has order 0 in v. On a triangle, the third barycentric
    /// coordinate is 1 − u − v. Each order raises the power of the denominator by one, rather than squaring it.
    pub fn derivative(&self, orders: [usize; 2], cx: &Context) -> Result<Self> {
        self.check_orders(orders)?;
        let (mut result, directions) = (self.clone(), self.shape().directions());
        for (direction, order) in [[1.0, 0.0], [0.0, 1.0]].iter().zip(orders) {
            for _ in 0..order {
                if result.components.iter().all(Polynomial::is_zero) {
                    break;
                }
                result = result.directional_derivative(&direction[..directions], cx)?;
            }
        }
        Ok(result)
    }

    /// The derivative along `direction`, which has a number for each parameter and is not normalised.
    pub fn directional_derivative(&self, direction: &[f64], cx: &Context) -> Result<Self> {
        self.check_direction(direction)?;
        let shape = self.shape();
        // The logarithmic derivative of the denominator is `rate / bases`.
        let [mut rate, mut bases] = [0.0, 1.0].map(|value| Polynomial::constant(shape, C::number(value)));
        let mut factors = self.factors.clone();
        for (base, power) in &mut factors {
            let slope = base.derivative_along(direction, cx)?;
            if !slope.is_zero() {
                let term = slope.scaled(*power as f64).product(&bases, cx)?;
                rate = if rate.is_zero() { term } else { rate.product(base, cx)?.sum(&term, cx)? };
                bases = bases.product(base, cx)?;
                *power += 1;
            }
        }
        let differentiate = |numerator: &Polynomial<C>| {
            let slope = numerator.derivative_along(direction, cx)?;
            if rate.is_zero() {
                return Ok(slope);
            }
            slope.product(&bases, cx)?.difference(&numerator.product(&rate, cx)?, cx)
        };
        Self::checked(self.each(differentiate, cx)?, factors)
    }

    /// The antiderivative of a polynomial along `axis` that is zero where that parameter is zero.
    pub fn antiderivative(&self, axis: usize, cx: &Context) -> Result<Self> {
        self.check_polynomial()?;
        require!(axis < self.shape().directions(), "axis is {axis}, but a {} has no such axis", self.shape().kind());
        Self::checked(self.each(|component| component.antiderivative(Axis::BOTH[axis]), cx)?, Vec::new())
    }

    /// The integral of a polynomial over its domain, by component. A triangle has the area 1/2.
    pub fn integral(&self) -> Result<Vec<C>> {
        self.check_polynomial()?;
        Ok(self.components.iter().map(Polynomial::integral).collect())
    }

    pub(super) fn check_orders(&self, [_, order]: [usize; 2]) -> Result<()> {
        require!(self.shape().directions() == 2 || order == 0, "orders[1] is {order}, but a curve has one parameter");
        Ok(())
    }

    pub(super) fn check_direction(&self, direction: &[f64]) -> Result<()> {
        let (shape, given) = (self.shape(), direction.len());
        let wanted = shape.directions();
        require!(given == wanted, "direction has {given} numbers, but a {} needs {wanted}", shape.kind());
        check::finite("direction", direction)
    }

    fn check_polynomial(&self) -> Result<()> {
        if self.is_rational() {
            fail!(Unsupported, "the field is rational, and its integral is not a Bézier function");
        }
        self.check_finite()
    }
}
