//! Plain numbers as coefficients.

use super::{Coefficient, divisor};
use crate::geometry::bezier::Shape;
use crate::kernel::binomial::binomials;
use crate::kernel::{check, rounding};
use crate::{Context, Result};

impl Coefficient for f64 {
    fn number(value: f64) -> Self {
        value
    }

    fn plus(&self, other: &Self) -> Self {
        self + other
    }

    fn times(&self, other: &Self) -> Self {
        self * other
    }

    fn over(&self, divisor: &Self) -> Self {
        self / divisor
    }

    fn negated(&self) -> Self {
        -self
    }

    fn is_zero(&self) -> bool {
        *self == 0.0
    }

    fn binomials(n: usize) -> Vec<Self> {
        binomials(n)
    }

    #[inline(always)]
    fn add_product(&mut self, a: &Self, b: &Self) {
        *self += a * b;
    }

    fn is_finite(&self) -> bool {
        self.abs() <= check::LARGEST
    }

    fn normaliser(values: &[Self]) -> f64 {
        rounding::normaliser(rounding::largest(values))
    }

    fn check_divisor(shape: Shape, values: &[Self], cx: &Context) -> Result<()> {
        divisor::check(shape, values, cx)
    }
}
