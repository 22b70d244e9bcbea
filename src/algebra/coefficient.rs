//! What the arithmetic needs of a coefficient.

use crate::geometry::bezier::Shape;
use crate::{Context, Result};

/// A number, an enclosure of a number, or a formula. Callers cannot name this trait.
pub trait Coefficient: Clone + PartialEq {
    /// A product is refused if the sizes of its operands multiply to more than this. Only formulas need a limit.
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
    /// Adds one term to a long sum. For speed it ignores rounding, so `a` must have been through `allow_roundings`.
    fn add_product(&mut self, a: &Self, b: &Self);

    /// Does all the `add_product`s of a product of two nets, with the same results as a plain loop, or else returns
    /// false because it knows no faster way for their shapes.
    fn convolve(_factors: [(Shape, &[Self]); 2], _sums: &mut [Self], _cx: &Context) -> Result<bool> {
        Ok(false)
    }

    /// Widens an enclosure by the error of `count` roundings.
    fn allow_roundings(&mut self, _count: usize) {}

    /// Widens an enclosure by what underflow may have lost.
    fn allow_underflow(&mut self) {}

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
