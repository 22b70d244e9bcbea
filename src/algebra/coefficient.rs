//! What the arithmetic needs of a coefficient, and plain numbers as coefficients.

use super::divisor;
use crate::geometry::bezier::Shape;
use crate::kernel::binomial::binomials;
use crate::kernel::{check, rounding};
use crate::{Context, Result};

/// A number, an enclosure of a number, or a formula. Callers cannot name this trait.
pub trait Coefficient: Clone + PartialEq {
    /// The largest product of two operands' sizes.
    const WORK_LIMIT: usize = usize::MAX;
    /// About how many floating-point operations a unit of size costs.
    const COST: usize = 1;

    fn number(value: f64) -> Self;
    fn plus(&self, other: &Self) -> Self;
    fn times(&self, other: &Self) -> Self;
    /// The divisor is a constant other than zero.
    fn over(&self, divisor: &Self) -> Self;
    fn negated(&self) -> Self;
    fn is_zero(&self) -> bool;
    /// Row `n` of Pascal's triangle.
    fn binomials(n: usize) -> Vec<Self>;
    /// One term of a long sum, whose rounding `allow_roundings` has provided for in `a`.
    fn add_product(&mut self, a: &Self, b: &Self);

    fn allow_roundings(&mut self, _count: usize) {}

    fn is_constant(&self) -> bool {
        true
    }

    fn is_finite(&self) -> bool {
        true
    }

    fn size(&self) -> usize {
        1
    }

    /// A power of two that keeps the powers of a denominator within range.
    fn normaliser(_values: &[Self]) -> f64 {
        1.0
    }

    /// Fails if the polynomial vanishes in its domain, as far as this kind of coefficient can tell.
    fn check_divisor(_shape: Shape, values: &[Self], _cx: &Context) -> Result<()> {
        require!(!values.iter().all(Self::is_zero), "the divisor is zero everywhere");
        Ok(())
    }
}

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
