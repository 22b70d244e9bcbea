//! Taylor models: enclosures of a function over a cell as a bicubic and a remainder. What a formula of them
//! overestimates shrinks with the fourth power of the cell's size, and roots and quotients need no rise in degree.

use std::ops::{Add, Mul, Sub};

use super::PoleRemainder;
use super::bicubic::{Approximation, Bicubic, ROUNDINGS};
use crate::algebra::{Ball, Coefficient, Polynomial, Region};
use crate::kernel::Axis;
use crate::kernel::rounding::gamma;

/// At (x, y) in [−1, 1]² the function is within `bend[0] + bend[1] + noise` of the bicubic, and it lies in `range`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct TaylorModel {
    pub(super) bicubic: Bicubic,
    /// The parts of the remainder that halving each axis reduces.
    pub(super) bend: [f64; 2],
    /// The part of the remainder that comes from rounding, which no halving reduces. It is infinite if only the range
    /// is known, and the operations are then those of plain intervals.
    pub(super) noise: f64,
    pub(crate) range: [f64; 2],
}

pub(crate) const EVERYTHING: [f64; 2] = [f64::NEG_INFINITY, f64::INFINITY];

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
        Self { bicubic: Bicubic::constant(ball.centre), bend: [0.0; 2], noise: ball.radius, range: ball.ends() }
    }
}

impl TaylorModel {
    /// The model of a `polynomial` over its `cell`.
    pub(crate) fn of(polynomial: &Polynomial<Ball>, remainder: &PoleRemainder, cell: Region) -> Self {
        let Approximation { bicubic, misfit: mut bend, ends, radius, size } = Approximation::of(polynomial);
        let [near, far] = remainder.bounds(cell);
        let range = [0, 1].map(|k| Ball::number(ends[k]).plus(&Ball { centre: 0.0, radius: near }).ends()[k]);
        if let Some(axis) = remainder.axis() {
            bend[axis] += near - far;
        }
        Self { bicubic, bend, noise: radius + far, range }.settled(size)
    }

    /// The model of a function of which only the range is known.
    pub(crate) fn unknown(range: [f64; 2]) -> Self {
        Self { bicubic: Bicubic::default(), bend: [0.0; 2], noise: f64::INFINITY, range }
    }

    /// The model of a function in `range` that is within `remainder` and `rounding` of a cubic in x with these `terms`.
    pub(crate) fn series([a, b, c, d]: [f64; 4], remainder: f64, rounding: f64, range: [f64; 2]) -> Self {
        let terms = [a + 0.5 * c, b + 0.75 * d, 0.5 * c, 0.25 * d].map(|term| [term, 0.0, 0.0, 0.0]);
        Self { bicubic: Bicubic { terms }, bend: [remainder, 0.0], noise: rounding, range }.settled(0.0)
    }

    /// The function with x and y exchanged.
    pub(crate) fn transposed(self) -> Self {
        Self { bicubic: self.bicubic.transposed(), bend: [self.bend[1], self.bend[0]], ..self }
    }

    /// The function of −x instead of x.
    pub(crate) fn reversed(mut self) -> Self {
        self.bicubic.terms.iter_mut().skip(1).step_by(2).flatten().for_each(|term| *term = -*term);
        self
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

    /// The reciprocal of a function f that is positive wherever it matters. Any g is off by (1 − f g) / f.
    pub(crate) fn reciprocal(self) -> Self {
        let own @ Self { range: [low, high], .. } = self.tightened();
        let least = if high > 0.0 { (1.0 / high).next_down().max(0.0) } else { 0.0 };
        let range = [least, if low > 0.0 { (1.0 / low).next_up() } else { f64::INFINITY }];
        if low <= 0.0 || own.is_unknown() {
            return Self::unknown(range);
        }
        let guess = Self::exactly(own.bicubic.through(|value| 1.0 / value.max(low).min(high)));
        guess.off_by(own * guess - Ball::number(1.0).into(), range[1], range)
    }

    /// The square root of a function f that is not negative. Any g is off by (f − g²) / (√f + g).
    pub(crate) fn root(self) -> Self {
        let own = self.tightened();
        let range = outward(own.range.map(|end| end.max(0.0).sqrt()));
        if own.is_unknown() {
            return Self::unknown(range);
        }
        let guess = Self::exactly(own.bicubic.through(|value| value.max(0.0).sqrt())).tightened();
        let least = (range[0] + guess.range[0]).max(0.0);
        let fitted = guess.off_by(guess * guess - own, 1.0 / least, range);
        // Near a zero of f no polynomial is better than a constant. The axes share its error as they share f's spread.
        let (half, spread) = (0.5 * (range[1] - range[0]), own.spread());
        if fitted.remainder() < half {
            return fitted;
        }
        let share = |part: f64| half * (part / (spread[0] + spread[1] + own.noise));
        let bicubic = Bicubic::constant(range[0] + half);
        Self { bicubic, bend: spread.map(share), noise: share(own.noise), range }.settled(0.0)
    }

    /// How far each axis takes the function from a constant.
    pub(super) fn spread(&self) -> [f64; 2] {
        let varying = self.bicubic.beyond(1);
        Axis::BOTH.map(|axis| varying[axis] + self.bend[axis])
    }

    /// The same model with the range of the bicubic's convex hull, which takes too long to do after every operation.
    pub(crate) fn tightened(self) -> Self {
        if self.is_unknown() {
            return self;
        }
        let ([low, high], radius) = (self.bicubic.hull(), self.remainder() + gamma(2 * ROUNDINGS) * self.magnitude());
        Self { range: [self.range[0].max(low - radius), self.range[1].min(high + radius)], ..self }
    }

    pub(crate) fn is_unknown(&self) -> bool {
        self.noise == f64::INFINITY
    }

    pub(super) fn remainder(&self) -> f64 {
        self.bend[0] + self.bend[1] + self.noise
    }

    fn magnitude(&self) -> f64 {
        self.bicubic.norm() + self.remainder()
    }

    fn exactly(bicubic: Bicubic) -> Self {
        Self { bicubic, bend: [0.0; 2], noise: 0.0, range: EVERYTHING }.settled(0.0)
    }

    /// The model of a function in `range` that is no further from this bicubic than `factor` times a `residual`.
    fn off_by(self, residual: Self, factor: f64, range: [f64; 2]) -> Self {
        let (varying, rest) = (residual.bicubic.beyond(1), residual.bicubic.norm());
        let blame = Axis::BOTH.map(|axis| varying[axis] + residual.bend[axis] + f64::MIN_POSITIVE);
        let bend = Axis::BOTH.map(|axis| factor * (residual.bend[axis] + rest * (blame[axis] / (blame[0] + blame[1]))));
        Self { bend, noise: factor * residual.noise, range, ..self }.settled(0.0)
    }

    /// Adds the rounding of an operation on numbers up to `size`, and narrows the range to what the bicubic allows.
    fn settled(mut self, size: f64) -> Self {
        let (centre, reach) = (self.bicubic.terms[0][0], self.bicubic.reach() + self.bend[0] + self.bend[1]);
        self.noise += gamma(ROUNDINGS) * (size + centre.abs() + reach + self.noise) + f64::MIN_POSITIVE;
        if !self.noise.is_finite() {
            return Self::unknown(self.range);
        }
        let radius = reach + self.noise;
        self.range = [self.range[0].max(centre - radius), self.range[1].min(centre + radius)];
        self
    }
}

impl Add for TaylorModel {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let pair = |a: [f64; 2], b: [f64; 2]| [a[0] + b[0], a[1] + b[1]];
        let range = Some(outward(pair(self.range, other.range))).filter(|sum| sum[0] <= sum[1]).unwrap_or(EVERYTHING);
        if self.is_unknown() || other.is_unknown() {
            return Self::unknown(range);
        }
        let bicubic = self.bicubic.plus(1.0, &other.bicubic);
        Self { bicubic, bend: pair(self.bend, other.bend), noise: self.noise + other.noise, range }.settled(0.0)
    }
}

impl Sub for TaylorModel {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        let range = [-other.range[1], -other.range[0]];
        self + Self { bicubic: Bicubic::default().plus(-1.0, &other.bicubic), range, ..other }
    }
}

impl Mul for TaylorModel {
    type Output = Self;

    /// With the bicubics A and B, a b is A B + A (b − B) + (a − A) b.
    fn mul(self, other: Self) -> Self {
        let (a, b) = (self, other);
        let ends = [[0, 0], [0, 1], [1, 0], [1, 1]].map(|[i, j]| end_product(a.range[i], b.range[j]));
        let range = ends.into_iter().fold(ends[0], |seen, end| [seen[0].min(end[0]), seen[1].max(end[1])]);
        if a.is_unknown() || b.is_unknown() {
            return Self::unknown(range);
        }
        let ((bicubic, dropped), norm) = (a.bicubic.product(&b.bicubic), a.bicubic.norm());
        let most = b.range[0].abs().max(b.range[1].abs());
        let bend = Axis::BOTH.map(|axis| dropped[axis] + norm * b.bend[axis] + most * a.bend[axis]);
        Self { bicubic, bend, noise: norm * b.noise + most * a.noise, range }.settled(norm * b.bicubic.norm())
    }
}

impl Mul<f64> for TaylorModel {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        let [a, b] = self.range.map(|end| end_product(end, factor));
        let range = [a[0].min(b[0]), a[1].max(b[1])];
        let (bicubic, size) = (Bicubic::default().plus(factor, &self.bicubic), factor.abs());
        Self { bicubic, bend: self.bend.map(|bend| size * bend), noise: size * self.noise, range }.settled(0.0)
    }
}
