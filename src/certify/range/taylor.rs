//! Taylor models of the first order: enclosures of a function over a cell that keep its linear part. What a formula of
//! them overestimates shrinks with the square of the cell's size, and roots and quotients need no rise in degree.

use std::ops::{Add, Mul, Sub};

use super::PoleRemainder;
use crate::algebra::span::corner_places;
use crate::algebra::{Ball, Coefficient, Polynomial, Region};
use crate::kernel::Axis;
use crate::kernel::rounding::{gamma, larger, smaller};

/// At (x, y) in [−1, 1]² the function is within `bend[0] + bend[1] + noise` of `centre + slopes · (x, y)`, and it lies
/// in `range`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct TaylorModel {
    pub(super) centre: f64,
    pub(super) slopes: [f64; 2],
    /// The parts of the remainder that halving each axis reduces.
    pub(super) bend: [f64; 2],
    /// The part of the remainder that comes from rounding, which no halving reduces.
    pub(super) noise: f64,
    pub(crate) range: [f64; 2],
}

pub(super) const EVERYTHING: [f64; 2] = [f64::NEG_INFINITY, f64::INFINITY];

/// Moves the ends outwards by a rounding. A zero stays, which is right for sums and roots since they cannot underflow.
fn outward([low, high]: [f64; 2]) -> [f64; 2] {
    [if low == 0.0 { low } else { low.next_down() }, if high == 0.0 { high } else { high.next_up() }]
}

/// Encloses the product of two ends of ranges. An infinite end stands for a finite value, so zero times it is zero.
fn end_product(a: f64, b: f64) -> [f64; 2] {
    if a == 0.0 || b == 0.0 { [0.0; 2] } else { [(a * b).next_down(), (a * b).next_up()] }
}

impl From<Ball> for TaylorModel {
    fn from(ball: Ball) -> Self {
        Self { centre: ball.centre, slopes: [0.0; 2], bend: [0.0; 2], noise: ball.radius, range: ball.ends() }
    }
}

/// How far the `value` at each place of a net is from linear along each axis. Four lines stand for all, since this only
/// steers the search.
pub(super) fn bends(degrees: [usize; 2], value: impl Fn(usize) -> f64) -> [f64; 2] {
    Axis::BOTH.map(|axis| {
        let (degree, across, strides) = (degrees[axis], degrees[axis.other()], [degrees[1] + 1, 1]);
        let lines = [0, across / 3, across - across / 3, across].map(|line| {
            let at = |i: usize| value(i * strides[axis] + line * strides[axis.other()]);
            let (start, step) = (at(0), (at(degree) - at(0)) / degree as f64);
            (1..degree).map(|i| (at(i) - start - step * i as f64).abs()).fold(0.0, f64::max)
        });
        lines.into_iter().fold(0.0, f64::max)
    })
}

impl TaylorModel {
    /// The model of a `polynomial` over its `cell`. The coefficients of a plane are evenly spaced, so the polynomial is
    /// no further from a plane than its coefficients are from those.
    pub(crate) fn of(polynomial: &Polynomial<Ball>, remainder: &PoleRemainder, cell: Region) -> Self {
        let (degrees, values) = (polynomial.shape.degrees(), &polynomial.values);
        let [a, b, c, d] = corner_places(polynomial.shape).map(|place| values[place].centre);
        let slopes = [0.25 * ((c - a) + (d - b)), 0.25 * ((b - a) + (d - c))];
        let along = |axis: Axis, i: usize| slopes[axis] * (2.0 * i as f64 / degrees[axis].max(1) as f64 - 1.0);
        let columns: Vec<_> = (0..=degrees[1]).map(|j| along(Axis::V, j)).collect();
        // Each pair holds the least value and the negated greatest: of the offsets from the plane, and of the balls.
        let (mut offsets, mut ends, mut radius) = ([f64::MAX; 2], [f64::MAX; 2], 0.0);
        let lower = |least: [f64; 2], new: [f64; 2]| [0, 1].map(|k| smaller(least[k], new[k]));
        for (i, row) in values.chunks_exact(columns.len()).enumerate() {
            let base = along(Axis::U, i);
            for (value, column) in row.iter().zip(&columns) {
                let offset = value.centre - (base + column);
                offsets = lower(offsets, [offset, -offset]);
                ends = lower(ends, [value.centre - value.radius, -value.centre - value.radius]);
                radius = larger(radius, value.radius);
            }
        }
        let [near, far] = remainder.bounds(cell);
        let [low, high] = ends.map(|end| Ball::number(end).plus(&Ball { centre: 0.0, radius: near }).ends()[0]);
        // The distance from the plane is shared out between the axes, so that the search knows which to halve.
        let twist = 0.125 * ((a - b) - (c - d)).abs();
        let blame = bends(degrees, |place| values[place].centre).map(|bend| bend + twist + f64::MIN_POSITIVE);
        let width = -0.5 * (offsets[0] + offsets[1]);
        let mut bend = blame.map(|part| width * (part / (blame[0] + blame[1])));
        if let Some(axis) = remainder.axis() {
            bend[axis] += near - far;
        }
        let centre = 0.5 * (offsets[0] - offsets[1]);
        Self { centre, slopes, bend, noise: radius + far, range: [low, -high] }.settled(0.0)
    }

    /// The model of a function of which only the range is known.
    pub(super) fn unknown(range: [f64; 2]) -> Self {
        Self { centre: 0.0, slopes: [0.0; 2], bend: [0.0; 2], noise: f64::INFINITY, range }
    }

    /// The better of two models of one function.
    pub(crate) fn or_narrower(self, other: Self) -> Self {
        if other.range[1] - other.range[0] < self.range[1] - self.range[0] { other } else { self }
    }

    pub(crate) fn square(self) -> Self {
        let mut square = self * self;
        square.range[0] = square.range[0].max(0.0);
        square
    }

    /// The reciprocal of a function that is positive wherever it matters.
    pub(crate) fn reciprocal(self) -> Self {
        let [low, high] = self.range;
        let least = if high > 0.0 { (1.0 / high).next_down().max(0.0) } else { 0.0 };
        if low <= 0.0 {
            return Self::unknown([least, f64::INFINITY]);
        }
        let fall = 1.0 / low / high;
        let at_ends = (1.0 / low + fall * low).max(1.0 / high + fall * high);
        self.composed(-fall, [2.0 * fall.sqrt(), at_ends], [least, (1.0 / low).next_up()])
    }

    /// The square root of a function that is not negative.
    pub(crate) fn root(self) -> Self {
        let [low, high] = self.range.map(|end| end.max(0.0));
        let (a, b) = (low.sqrt(), high.sqrt());
        let rise = 1.0 / (a + b);
        self.composed(rise, [(a - rise * low).min(b - rise * high), 0.25 / rise], outward([a, b]))
    }

    /// How far each axis takes the function from the centre.
    pub(super) fn spread(&self) -> [f64; 2] {
        Axis::BOTH.map(|axis| self.slopes[axis].abs() + self.bend[axis])
    }

    /// Adds the rounding of an operation on numbers up to `magnitude`, and narrows the range to the linear part.
    fn settled(mut self, magnitude: f64) -> Self {
        let reach = self.spread()[0] + self.spread()[1];
        self.noise += gamma(32) * (magnitude + self.centre.abs() + reach + self.noise) + f64::MIN_POSITIVE;
        if !self.noise.is_finite() {
            return Self::unknown(self.range);
        }
        let radius = reach + self.noise;
        self.range = [self.range[0].max(self.centre - radius), self.range[1].min(self.centre + radius)];
        self
    }

    /// The model of f(self), for a function f of which f(x) − `slope` · x lies in `offsets` and f(x) in `range`.
    fn composed(self, slope: f64, offsets: [f64; 2], range: [f64; 2]) -> Self {
        if !slope.is_normal() {
            return Self::unknown(range);
        }
        let (spread, width) = (self.spread(), 0.5 * (offsets[1] - offsets[0]).abs());
        let total = spread[0] + spread[1] + self.noise;
        let share = |part: f64| if total > 0.0 { width * (part / total) } else { width };
        let result = Self {
            centre: slope * self.centre + 0.5 * (offsets[0] + offsets[1]),
            slopes: self.slopes.map(|old| slope * old),
            bend: Axis::BOTH.map(|axis| slope.abs() * self.bend[axis] + share(spread[axis])),
            noise: slope.abs() * self.noise + share(self.noise),
            range,
        };
        result.settled(range[1] + offsets[1] + (slope * self.centre).abs())
    }
}

impl Add for TaylorModel {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let pair = |a: [f64; 2], b: [f64; 2]| [a[0] + b[0], a[1] + b[1]];
        let range = outward(pair(self.range, other.range));
        let sum = Self {
            centre: self.centre + other.centre,
            slopes: pair(self.slopes, other.slopes),
            bend: pair(self.bend, other.bend),
            noise: self.noise + other.noise,
            range: if range[0] <= range[1] { range } else { EVERYTHING },
        };
        sum.settled(0.0)
    }
}

impl Sub for TaylorModel {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        let range = [-other.range[1], -other.range[0]];
        self + Self { centre: -other.centre, slopes: other.slopes.map(|slope| -slope), range, ..other }
    }
}

impl Mul for TaylorModel {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        let (a, b) = (self, other);
        let ends = [[0, 0], [0, 1], [1, 0], [1, 1]].map(|[i, j]| end_product(a.range[i], b.range[j]));
        let range = ends.into_iter().fold(ends[0], |seen, end| [seen[0].min(end[0]), seen[1].max(end[1])]);
        let (sa, sb, ca, cb) = (a.spread(), b.spread(), a.centre.abs(), b.centre.abs());
        // The product of the two deviations is shared out among the axes that cause it.
        let (reach_a, reach_b) = (0.5 * (sa[0] + sa[1]) + a.noise, 0.5 * (sb[0] + sb[1]) + b.noise);
        let product = Self {
            centre: a.centre * b.centre,
            slopes: [0, 1].map(|k| a.centre * b.slopes[k] + b.centre * a.slopes[k]),
            bend: [0, 1].map(|k| ca * b.bend[k] + cb * a.bend[k] + sa[k] * reach_b + sb[k] * reach_a),
            noise: ca * b.noise + cb * a.noise + a.noise * b.noise,
            range,
        };
        product.settled(ca * (sb[0] + sb[1]) + cb * (sa[0] + sa[1]))
    }
}

impl Mul<f64> for TaylorModel {
    type Output = Self;

    fn mul(self, centre: f64) -> Self {
        self * Self::from(Ball { centre, radius: 0.0 })
    }
}
