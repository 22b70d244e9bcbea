//! Points whose coordinates are registers, so that one formula works on a point of each of several control nets.

use std::ops::{Add, Mul, Sub};

use super::lanes::Lanes;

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
