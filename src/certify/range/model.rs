//! Enclosures of a function over a cell that keep its linear part. What a formula of them overestimates shrinks with
//! the square of the cell's size, and roots and quotients need no rise in degree.

use std::ops::{Add, Mul, Sub};

use crate::algebra::Ball;
use crate::kernel::rounding::gamma;

/// At (x, y) in [−1, 1]² the function is within `bend[0] + bend[1] + noise` of `centre + slopes · (x, y)`, and it lies
/// in `range`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Model {
    pub(super) centre: f64,
    pub(super) slopes: [f64; 2],
    /// The parts of the remainder that halving each axis reduces.
    pub(super) bend: [f64; 2],
    /// The part that no halving reduces.
    pub(super) noise: f64,
    pub(crate) range: [f64; 2],
}

const EVERYTHING: [f64; 2] = [f64::NEG_INFINITY, f64::INFINITY];

/// Moves the ends outwards by a rounding. A zero stays, so callers see to underflow.
fn outward([low, high]: [f64; 2]) -> [f64; 2] {
    [if low == 0.0 { low } else { low.next_down() }, if high == 0.0 { high } else { high.next_up() }]
}

/// Encloses the product of two ends of ranges. An infinite end stands for a finite value, so zero times it is zero.
fn end_product(a: f64, b: f64) -> [f64; 2] {
    if a == 0.0 || b == 0.0 { [0.0; 2] } else { [(a * b).next_down(), (a * b).next_up()] }
}

impl From<Ball> for Model {
    fn from(ball: Ball) -> Self {
        Self { centre: ball.centre, slopes: [0.0; 2], bend: [0.0; 2], noise: ball.radius, range: ball.ends() }
    }
}

impl Model {
    /// All that is known is the range.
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
        [0, 1].map(|axis| self.slopes[axis].abs() + self.bend[axis])
    }

    /// Adds the rounding of an operation on numbers up to `magnitude`, and narrows the range to the linear part.
    pub(super) fn settled(mut self, magnitude: f64) -> Self {
        let reach = self.spread()[0] + self.spread()[1];
        self.noise += gamma(32) * (magnitude + self.centre.abs() + reach + self.noise) + f64::MIN_POSITIVE;
        if !self.noise.is_finite() {
            return Self::unknown(self.range);
        }
        let radius = reach + self.noise;
        self.range = [self.range[0].max(self.centre - radius), self.range[1].min(self.centre + radius)];
        self
    }

    /// f(self), where f(x) − `slope` · x lies in `offsets` and f(x) in `range`.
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
            bend: [0, 1].map(|axis| slope.abs() * self.bend[axis] + share(spread[axis])),
            noise: slope.abs() * self.noise + share(self.noise),
            range,
        };
        result.settled(range[1] + offsets[1] + (slope * self.centre).abs())
    }
}

impl Add for Model {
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

impl Sub for Model {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        let range = [-other.range[1], -other.range[0]];
        self + Self { centre: -other.centre, slopes: other.slopes.map(|slope| -slope), range, ..other }
    }
}

impl Mul for Model {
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

impl Mul<f64> for Model {
    type Output = Self;

    fn mul(self, centre: f64) -> Self {
        self * Self::from(Ball { centre, radius: 0.0 })
    }
}
