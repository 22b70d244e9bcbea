//! What a kernel may do with a vector register, and the register of one lane, which is a number.

use std::ops::{Add, Div, Mul, Sub};

use crate::kernel::quad::{self, Quad};
use crate::kernel::rounding::larger;

/// The most lanes in any register.
pub(crate) const MOST_LANES: usize = 8;

/// A fixed count of independent numbers. Every operation is the one of IEEE 754, lane by lane.
pub(crate) trait Lanes:
    Copy + Send + Sync + 'static + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Div<Output = Self>
{
    const COUNT: usize;

    /// `value` in every lane. The value of `self` is not used: having one proves that the processor has its instructions.
    fn splat(self, value: f64) -> Self;
    fn abs(self) -> Self;
    fn sqrt(self) -> Self;
    /// `self` where it is the larger, and otherwise `other`.
    fn larger(self, other: Self) -> Self;
    /// `then` where `self` is below `other`, and elsewhere `otherwise`.
    fn if_below(self, other: Self, then: Self, otherwise: Self) -> Self;
    fn lanes(&self) -> &[f64];
    /// Spreads `COUNT` quads over four registers, a quad in each lane. The order of the lanes is left open.
    fn gather(self, quads: &[Quad; MOST_LANES]) -> [Self; 4];
    /// Undoes `gather`.
    fn scatter(numbers: [Self; 4]) -> [Quad; MOST_LANES];
    /// Runs `job` with the instruction set enabled.
    #[inline(always)]
    fn enter<T>(self, job: impl FnOnce() -> T) -> T {
        job()
    }
}

/// A register of exactly four lanes, which holds one quad.
pub(crate) trait QuadLanes: Lanes {
    /// A register that holds `quad`. As in `splat`, the value of `self` is not used.
    fn load(self, quad: Quad) -> Self;
    fn quad(self) -> Quad;
    /// Lane j of register i becomes lane i of register j.
    fn transposed(rows: [Self; 4]) -> [Self; 4];

    /// Four registers, each of which has one of the lanes of `self` in all its lanes.
    #[inline(always)]
    fn spread(self) -> [Self; 4] {
        let [a, b, c, d] = self.quad();
        [self.splat(a), self.splat(b), self.splat(c), self.splat(d)]
    }

    /// Four registers, each of which holds the same coordinate of the four quads.
    #[inline(always)]
    fn across(self, [a, b, c, d]: [Quad; 4]) -> [Self; 4] {
        Self::transposed([self.load(a), self.load(b), self.load(c), self.load(d)])
    }

    /// The sum of four `terms` times `factors`.
    #[inline(always)]
    fn combine(self, factors: Quad, terms: [Self; 4]) -> Self {
        let first = self.splat(factors[0]) * terms[0] + self.splat(factors[1]) * terms[1];
        first + (self.splat(factors[2]) * terms[2] + self.splat(factors[3]) * terms[3])
    }

    #[inline(always)]
    fn largest(self) -> f64 {
        let [a, b, c, d] = self.quad();
        larger(larger(a, c), larger(b, d))
    }

    #[inline(always)]
    fn total(self) -> f64 {
        quad::total(self.quad())
    }
}

impl Lanes for f64 {
    const COUNT: usize = 1;

    #[inline(always)]
    fn splat(self, value: f64) -> Self {
        value
    }
    #[inline(always)]
    fn abs(self) -> Self {
        f64::abs(self)
    }
    #[inline(always)]
    fn sqrt(self) -> Self {
        f64::sqrt(self)
    }
    #[inline(always)]
    fn larger(self, other: Self) -> Self {
        if self > other { self } else { other }
    }
    #[inline(always)]
    fn if_below(self, other: Self, then: Self, otherwise: Self) -> Self {
        if self < other { then } else { otherwise }
    }
    #[inline(always)]
    fn lanes(&self) -> &[f64] {
        std::slice::from_ref(self)
    }
    #[inline(always)]
    fn gather(self, quads: &[Quad; MOST_LANES]) -> [Self; 4] {
        quads[0]
    }
    #[inline(always)]
    fn scatter(numbers: [Self; 4]) -> [Quad; MOST_LANES] {
        [numbers; MOST_LANES]
    }
}
