//! Interval arithmetic on four lanes at once. For speed it does not round outwards, so the caller must widen its boxes
//! at the start by more than the roundings that follow.

use crate::kernel::simd::QuadLanes;

/// A box in space, as its centre and its half widths.
#[derive(Clone, Copy)]
pub(super) struct IntervalBox<V> {
    pub(super) centre: V,
    pub(super) radius: V,
}

/// The largest value of each lane, and the largest negated one.
#[derive(Clone, Copy)]
pub(super) struct LaneBounds<V> {
    pub(super) high: V,
    pub(super) negated: V,
}

impl<V: QuadLanes> LaneBounds<V> {
    #[inline(always)]
    pub(super) fn new(v: V) -> Self {
        Self { high: v.splat(f64::NEG_INFINITY), negated: v.splat(f64::NEG_INFINITY) }
    }

    #[inline(always)]
    pub(super) fn include(&mut self, value: V) {
        (self.high, self.negated) = (value.larger(self.high), (value.splat(0.0) - value).larger(self.negated));
    }

    #[inline(always)]
    pub(super) fn widened(self, by: f64) -> IntervalBox<V> {
        let half = self.high.splat(0.5);
        IntervalBox {
            centre: half * (self.high - self.negated),
            radius: half * (self.high + self.negated) + half.splat(by),
        }
    }
}

impl<V: QuadLanes> IntervalBox<V> {
    #[inline(always)]
    pub(super) fn plus(self, other: Self) -> Self {
        Self { centre: self.centre + other.centre, radius: self.radius + other.radius }
    }

    /// The product of each lane.
    #[inline(always)]
    pub(super) fn times(self, other: Self) -> Self {
        let radius = self.magnitudes() * other.radius + self.radius * other.centre.abs();
        Self { centre: self.centre * other.centre, radius }
    }

    #[inline(always)]
    pub(super) fn magnitudes(self) -> V {
        self.centre.abs() + self.radius
    }

    #[inline(always)]
    pub(super) fn cross(self, other: Self) -> Self {
        let (first, second) = (self.times(other.rotated()), self.rotated().times(other));
        Self { centre: first.centre - second.centre, radius: first.radius + second.radius }.rotated()
    }

    /// The coordinates y, z and x.
    #[inline(always)]
    fn rotated(self) -> Self {
        let ([a, b, c, _], [x, y, z, _]) = (self.centre.quad(), self.radius.quad());
        Self { centre: self.centre.load([b, c, a, 0.0]), radius: self.centre.load([y, z, x, 0.0]) }
    }
}
