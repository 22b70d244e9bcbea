//! Arithmetic on functions that are known up to a distance from an affine map.
//!
//! The radius of a smooth function falls with the square of the size of its box, and each operation keeps that order.

use crate::geometry::affine::{Point, difference, mixed, moved, scaled};
use crate::geometry::vector::{cross, dot, length};
use crate::kernel::Axis;
use crate::kernel::rounding::gamma;

/// More than the roundings of any one operation here, each of which acts at the size of the operands at most.
const ROUNDINGS: usize = 64;

/// An upper bound on a length, to within its rounding, also if the squares underflow.
#[inline]
pub(super) fn size(vector: Point) -> f64 {
    (dot(&vector, &vector) + f64::MIN_POSITIVE).sqrt()
}

/// A function of (s, t) in [−1, 1]² that is within `radius` of `centre + s slopes[0] + t slopes[1]`. A number is a
/// vector with only a first coordinate. An infinite or undefined radius means that nothing is known.
#[derive(Clone, Copy, Debug)]
pub(super) struct Enclosure {
    pub(super) centre: Point,
    pub(super) slopes: [Point; 2],
    pub(super) radius: f64,
}

impl Enclosure {
    pub(super) const UNKNOWN: Self = Self { radius: f64::INFINITY, ..Self::constant([0.0; 3]) };

    pub(super) const fn constant(centre: Point) -> Self {
        Self { centre, slopes: [[0.0; 3]; 2], radius: 0.0 }
    }

    /// The number that runs through `range` along an axis.
    pub(super) fn parameter(axis: Axis, [start, end]: [f64; 2]) -> Self {
        let mut slopes = [[0.0; 3]; 2];
        slopes[axis][0] = 0.5 * (end - start);
        Self { centre: [0.5 * (start + end), 0.0, 0.0], slopes, radius: gamma(4) * (start.abs() + end.abs()) }
    }

    #[inline]
    pub(super) fn at(&self, [s, t]: [f64; 2]) -> Point {
        moved(moved(self.centre, s, self.slopes[0]), t, self.slopes[1])
    }

    /// A bound on the distance from the centre.
    fn spread(&self) -> f64 {
        size(self.slopes[0]) + size(self.slopes[1]) + self.radius
    }

    /// A bound on the length.
    pub(super) fn magnitude(&self) -> f64 {
        size(self.centre) + self.spread()
    }

    pub(super) fn widened(self, by: f64) -> Self {
        Self { radius: self.radius + by, ..self }
    }

    /// Allows for the rounding of an operation whose terms are at most `terms`.
    fn rounded(self, terms: f64) -> Self {
        self.widened(gamma(ROUNDINGS) * (terms + self.radius))
    }

    pub(super) fn transposed(self) -> Self {
        Self { slopes: [self.slopes[1], self.slopes[0]], ..self }
    }

    /// `self + factor · other`.
    pub(super) fn plus(self, factor: f64, other: Self) -> Self {
        let slopes = [0, 1].map(|k| moved(self.slopes[k], factor, other.slopes[k]));
        Self {
            centre: moved(self.centre, factor, other.centre),
            slopes,
            radius: self.radius + factor.abs() * other.radius,
        }
        .rounded(self.magnitude() + factor.abs() * other.magnitude())
    }

    /// The product by a bilinear `rule` whose result is never longer than the product of its operands' lengths. The
    /// squares s² and t² lie within 1/2 of 1/2.
    fn product(self, other: Self, rule: impl Fn(Point, Point) -> Point) -> Self {
        let ([a, b], [c, d]) = (self.slopes, other.slopes);
        let (in_s, in_t, in_both) = (rule(a, c), rule(b, d), moved(rule(a, d), 1.0, rule(b, c)));
        let centre = moved(moved(rule(self.centre, other.centre), 0.5, in_s), 0.5, in_t);
        let slopes = [0, 1].map(|k| moved(rule(self.slopes[k], other.centre), 1.0, rule(self.centre, other.slopes[k])));
        let (own, others) = (self.magnitude(), other.magnitude());
        let radius = 0.5 * (size(in_s) + size(in_t)) + size(in_both) + self.radius * others + other.radius * own;
        Self { centre, slopes, radius }.rounded(own * others)
    }

    pub(super) fn times(self, number: Self) -> Self {
        self.product(number, |vector, number| scaled(number[0], vector))
    }

    pub(super) fn cross(self, other: Self) -> Self {
        self.product(other, |a, b| cross(&a, &b))
    }

    /// Taylor's formula for a `function`, with its `derivative` at the centre. Where the argument has length x, the
    /// function has at most the length `most(x)`, and its derivatives of order k at most `3^(k−1) most(x) / x^k`.
    fn through(self, function: Point, derivative: impl Fn(Point) -> Point, most: impl Fn(f64) -> f64) -> Self {
        let (spread, central) = ((1.0 + gamma(8)) * self.spread(), (1.0 - gamma(8)) * length(&self.centre));
        let least = central - spread;
        if least < 0.25 * central || !least.is_normal() {
            return Self::UNKNOWN;
        }
        let radius = most(least) * (self.radius / least + 1.5 * (spread / least) * (spread / least));
        Self { centre: function, slopes: self.slopes.map(derivative), radius }.rounded(4.0 * most(least))
    }

    /// The vector at length 1.
    pub(super) fn unit(self) -> Self {
        let per_length = 1.0 / length(&self.centre);
        let unit = scaled(per_length, self.centre);
        self.through(unit, |change| scaled(per_length, moved(change, -dot(&unit, &change), unit)), |_| 1.0)
    }

    /// One over a number.
    pub(super) fn reciprocal(self) -> Self {
        let inverse = 1.0 / self.centre[0];
        self.through([inverse, 0.0, 0.0], |change| scaled(-inverse * inverse, change), |x| 1.0 / x)
    }

    /// The function that is `low` up to a `share` of the way along `axis`, and `high` from there on.
    pub(super) fn joined([low, high]: [Self; 2], axis: Axis, share: f64) -> Self {
        let (start, end) = (moved(low.centre, -1.0, low.slopes[axis]), moved(high.centre, 1.0, high.slopes[axis]));
        let mut whole = Self::constant(mixed(start, end, 0.5));
        whole.slopes[axis] = scaled(0.5, difference(end, start));
        whole.slopes[axis.other()] = mixed(high.slopes[axis.other()], low.slopes[axis.other()], share);
        let apart = |part: Self, middle: f64, half: f64| {
            let mut same = Self { centre: moved(whole.centre, middle, whole.slopes[axis]), ..whole };
            same.slopes[axis] = scaled(half, whole.slopes[axis]);
            part.plus(-1.0, same).magnitude()
        };
        let radii = [apart(low, share - 1.0, share), apart(high, share, 1.0 - share)];
        if (radii[0] + radii[1]).is_nan() {
            Self::UNKNOWN
        } else {
            whole.widened(radii[0].max(radii[1])).rounded(whole.magnitude())
        }
    }
}
