//! One formula for a number and for a vector register of them, so that both give the same bits.
//!
//! Code that runs under [`Lanes::enter`] must be `#[inline(always)]` all the way down, closures included, or it loses
//! the instruction set.

use std::ops::{Add, Div, Mul, Sub};

use pulp::{Simd, bytemuck};

use super::quad::Quad;

/// The most lanes in any register.
pub(crate) const MOST_LANES: usize = 8;

/// Runs `$body` for each `$i` below `$count`. If that is `$fixed`, a constant of at most 4, the steps are written out,
/// so that the arrays which they index can stay in registers.
macro_rules! unrolled {
    ($fixed:expr, $i:ident < $count:expr => $body:block) => {
        if $fixed {
            assert!(matches!($count, 0..=4));
            unrolled!(@steps 0 1 2 3, $i < $count => $body);
        } else {
            #[allow(clippy::needless_range_loop, reason = "the unrolled steps have only the index")]
            for $i in 0..$count $body
        }
    };
    (@steps $($step:literal)+, $i:ident < $count:expr => $body:block) => {$({
        let $i: usize = $step;
        if $i < $count $body
    })+};
}
pub(crate) use unrolled;

/// A fixed count of independent numbers. Every operation is the one of IEEE 754, lane by lane.
pub(crate) trait Lanes:
    Copy + Send + Sync + 'static + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Div<Output = Self>
{
    const COUNT: usize;

    /// `value` in every lane. The receiver only vouches for the instruction set.
    fn splat(self, value: f64) -> Self;
    fn abs(self) -> Self;
    fn sqrt(self) -> Self;
    /// `self` where it is the larger, and otherwise `other`.
    fn larger(self, other: Self) -> Self;
    /// `then` where `self` is below `other`, and elsewhere `otherwise`.
    fn if_below(self, other: Self, then: Self, otherwise: Self) -> Self;
    fn lanes(&self) -> &[f64];
    /// The four numbers of `COUNT` quads, a quad in each lane. Which lane that is, only `scatter` knows.
    fn gather(self, quads: &[Quad; MOST_LANES]) -> [Self; 4];
    fn scatter(numbers: [Self; 4]) -> [Quad; MOST_LANES];
    /// Runs `job` with the instruction set enabled.
    fn enter<T>(self, job: impl FnOnce() -> T) -> T;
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
    #[inline(always)]
    fn enter<T>(self, job: impl FnOnce() -> T) -> T {
        job()
    }
}

/// An instruction set, with a type that is aligned as its registers are best stored.
pub(crate) trait Instructions: Simd {
    type Aligned: Copy + Send + Sync;
}

#[cfg(target_arch = "x86_64")]
impl Instructions for pulp::x86::V3 {
    type Aligned = std::arch::x86_64::__m256d;
}

#[cfg(target_arch = "x86_64")]
impl Instructions for pulp::x86::V4 {
    type Aligned = std::arch::x86_64::__m512d;
}

#[cfg(target_arch = "aarch64")]
impl Instructions for pulp::aarch64::Neon {
    type Aligned = u128;
}

/// A register of the instruction set `S`.
#[derive(Clone, Copy)]
pub(crate) struct Register<S: Instructions>(S, S::f64s, [S::Aligned; 0]);

impl<S: Instructions> Register<S> {
    pub(crate) fn zero(simd: S) -> Self {
        Self(simd, simd.splat_f64s(0.0), [])
    }

    #[inline(always)]
    fn with(self, value: S::f64s) -> Self {
        Self(self.0, value, [])
    }
}

macro_rules! register_operator {
    ($operator:ident, $name:ident, $instruction:ident) => {
        impl<S: Instructions> $operator for Register<S> {
            type Output = Self;
            #[inline(always)]
            fn $name(self, other: Self) -> Self {
                self.with(self.0.$instruction(self.1, other.1))
            }
        }
    };
}
register_operator!(Add, add, add_f64s);
register_operator!(Sub, sub, sub_f64s);
register_operator!(Mul, mul, mul_f64s);
register_operator!(Div, div, div_f64s);

struct Job<F>(F);

impl<T, F: FnOnce() -> T> pulp::WithSimd for Job<F> {
    type Output = T;
    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) -> T {
        self.0()
    }
}

impl<S: Instructions> Lanes for Register<S> {
    const COUNT: usize = S::F64_LANES;

    #[inline(always)]
    fn splat(self, value: f64) -> Self {
        self.with(self.0.splat_f64s(value))
    }
    #[inline(always)]
    fn abs(self) -> Self {
        self.with(self.0.abs_f64s(self.1))
    }
    #[inline(always)]
    fn sqrt(self) -> Self {
        self.with(self.0.sqrt_f64s(self.1))
    }
    #[inline(always)]
    fn larger(self, other: Self) -> Self {
        // Only x86's instruction treats zeros and NaN as the comparison does.
        if cfg!(target_arch = "x86_64") {
            self.with(self.0.max_f64s(self.1, other.1))
        } else {
            other.if_below(self, self, other)
        }
    }
    #[inline(always)]
    fn if_below(self, other: Self, then: Self, otherwise: Self) -> Self {
        self.with(self.0.select_f64s(self.0.less_than_f64s(self.1, other.1), then.1, otherwise.1))
    }
    #[inline(always)]
    fn lanes(&self) -> &[f64] {
        bytemuck::cast_slice(std::slice::from_ref(&self.1))
    }
    #[inline(always)]
    fn gather(self, quads: &[Quad; MOST_LANES]) -> [Self; 4] {
        let mut mixed = [self.1; 4];
        bytemuck::cast_slice_mut(&mut mixed).copy_from_slice(&quads[..Self::COUNT]);
        let [a, b, c, d] = self.0.deinterleave_shfl_f64s(mixed);
        [self.with(a), self.with(b), self.with(c), self.with(d)]
    }
    #[inline(always)]
    fn scatter([a, b, c, d]: [Self; 4]) -> [Quad; MOST_LANES] {
        let mut quads = [[0.0; 4]; MOST_LANES];
        quads[..Self::COUNT].copy_from_slice(bytemuck::cast_slice(&a.0.interleave_shfl_f64s([a.1, b.1, c.1, d.1])));
        quads
    }
    #[inline(always)]
    fn enter<T>(self, job: impl FnOnce() -> T) -> T {
        self.0.vectorize(Job(job))
    }
}

/// `D` coordinates of a point, which stay in registers together. A point is either one pack, or a run of packs of one
/// coordinate each; sums over coordinates run in the same order both ways.
#[derive(Clone, Copy)]
pub(crate) struct Pack<L, const D: usize>(pub(crate) [L; D]);

/// The number of packs in a point, a constant unless `D` is 1.
#[inline(always)]
pub(crate) fn packs_per_point<const D: usize>(dimension: usize) -> usize {
    if D == 1 { dimension } else { 1 }
}

impl<L: Lanes, const D: usize> Pack<L, D> {
    #[inline(always)]
    pub(crate) fn splat(self, value: f64) -> L {
        self.0[0].splat(value)
    }

    #[inline(always)]
    pub(crate) fn zeroed(self) -> Self {
        Self([self.splat(0.0); D])
    }

    #[inline(always)]
    pub(crate) fn scaled(self, factor: L) -> Self {
        self * Self([factor; D])
    }

    #[inline(always)]
    pub(crate) fn times(self, factor: f64) -> Self {
        self.scaled(self.splat(factor))
    }

    /// `sum` plus the scalar product with `other`.
    #[inline(always)]
    pub(crate) fn dot(self, other: Self, mut sum: L) -> L {
        for c in 0..D {
            sum = sum + self.0[c] * other.0[c];
        }
        sum
    }

    /// `sum` plus the magnitudes of the coordinates.
    #[inline(always)]
    pub(crate) fn magnitudes(self, mut sum: L) -> L {
        for c in 0..D {
            sum = sum + self.0[c].abs();
        }
        sum
    }

    /// The largest of `most` and the magnitudes of the coordinates.
    #[inline(always)]
    pub(crate) fn largest(self, most: L) -> L {
        let mut own = self.0[0].abs();
        for c in 1..D {
            own = own.larger(self.0[c].abs());
        }
        own.larger(most)
    }
}

macro_rules! pack_operator {
    ($operator:ident, $name:ident) => {
        impl<L: Lanes, const D: usize> $operator for Pack<L, D> {
            type Output = Self;
            #[inline(always)]
            fn $name(mut self, other: Self) -> Self {
                for c in 0..D {
                    self.0[c] = self.0[c].$name(other.0[c]);
                }
                self
            }
        }
    };
}
pack_operator!(Add, add);
pack_operator!(Sub, sub);
pack_operator!(Mul, mul);
