//! Tangents and normals in exact arithmetic, in any dimension.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Float, One, Signed, ToPrimitive, Zero};

use crate::geometry::bezier::{Bezier, Net, triangle};
use crate::geometry::spline::{Knots, Spline};

/// A positive multiple of a tangent, or of the exterior product of two derivatives.
pub(super) type Direction = Vec<BigInt>;

pub(super) fn ratio(value: f64) -> BigRational {
    BigRational::from_float(value).unwrap()
}

/// The `values` times one positive factor.
fn integers(values: &[BigRational]) -> Vec<BigInt> {
    let common = values.iter().fold(BigInt::one(), |common, value| (value * &common).denom() * common);
    values.iter().map(|value| value.numer() * (&common / value.denom())).collect()
}

/// The `values` times one power of two.
fn mantissas(values: &[f64]) -> Vec<BigInt> {
    let parts = values.iter().map(|value| value.integer_decode());
    let least = parts.clone().filter(|part| part.0 != 0).map(|part| part.1).min().unwrap_or(0);
    parts.map(|(mantissa, exponent, sign)| (BigInt::from(mantissa) * sign) << (exponent - least).max(0)).collect()
}

/// The B-splines that act at one parameter, and their derivatives, each up to a positive factor.
pub(super) struct Basis {
    first: usize,
    values: Vec<BigInt>,
    slopes: Vec<BigInt>,
}

impl Basis {
    /// By the recurrence of Cox and de Boor. The parameter lies inside a span.
    pub(super) fn new(knots: &Knots, t: &BigRational) -> Self {
        let all: Vec<_> = knots.values.iter().map(|&knot| ratio(knot)).collect();
        let span = all.partition_point(|knot| knot < t) - 1;
        let (mut values, mut slopes) = (vec![BigRational::one()], vec![BigRational::zero()]);
        for level in 1..=knots.degree {
            slopes = vec![BigRational::zero(); level + 1];
            let mut next = slopes.clone();
            for (i, value) in values.iter().enumerate() {
                let (low, high) = (&all[span + 1 + i - level], &all[span + 1 + i]);
                let share = value / (high - low);
                next[i] += &share * (high - t);
                next[i + 1] += &share * (t - low);
                slopes[i] -= &share;
                slopes[i + 1] += share;
            }
            values = next;
        }
        Self { first: span - knots.degree, values: integers(&values), slopes: integers(&slopes) }
    }
}

/// There is one of the `bases` for each direction.
pub(super) fn of_spline(spline: &Spline, bases: &[&Basis]) -> Direction {
    let constant = Basis { first: 0, values: vec![BigInt::one()], slopes: vec![BigInt::zero()] };
    let (u, v) = (bases[0], bases.get(1).copied().unwrap_or(&constant));
    let terms = (0..u.values.len()).flat_map(|i| (0..v.values.len()).map(move |j| (i, j))).map(|(i, j)| {
        let factors = [&u.values[i] * &v.values[j], &u.slopes[i] * &v.values[j], &u.values[i] * &v.slopes[j]];
        ((u.first + i) * spline.counts()[1] + v.first + j, factors)
    });
    direction(&spline.net, bases.len(), terms)
}

/// At a point inside the triangle, whose barycentric coordinates are in the proportion of `at`.
pub(super) fn of_triangle(bezier: &Bezier, at: &[BigRational; 3]) -> Direction {
    let (at, degree) = (integers(at), bezier.shape.degrees()[0]);
    let factorial = |n: usize| (1..=n).product::<usize>();
    let terms = triangle::indices(degree).enumerate().map(|(place, index)| {
        let powers: BigInt = at.iter().zip(index).map(|(t, power)| t.pow(power as u32)).product();
        let value = powers * (factorial(degree) / index.map(factorial).iter().product::<usize>());
        let partial = |corner: usize| &value * index[corner] / &at[corner];
        (place, [value.clone(), partial(0) - partial(2), partial(1) - partial(2)])
    });
    direction(&bezier.net, 2, terms)
}

/// Each of the `terms` is a place in the net, with the value and the two derivatives of its basis function.
fn direction(net: &Net, directions: usize, terms: impl Iterator<Item = (usize, [BigInt; 3])>) -> Direction {
    let (dimension, points) = (net.dimension, mantissas(&net.points));
    let weights = mantissas(&(0..net.count()).map(|place| net.weight(place)).collect::<Vec<_>>());
    let mut sums = [(); 3].map(|()| vec![BigInt::zero(); dimension + 1]);
    for (place, factors) in terms {
        for (sum, factor) in sums.iter_mut().zip(factors) {
            let mass = factor * &weights[place];
            (0..dimension).for_each(|k| sum[k] += &mass * &points[place * dimension + k]);
            sum[dimension] += mass;
        }
    }
    let derivative = |axis: usize| -> Direction {
        let (value, slope) = (&sums[0], &sums[1 + axis]);
        (0..dimension).map(|k| &slope[k] * &value[dimension] - &value[k] * &slope[dimension]).collect()
    };
    if directions == 1 {
        return derivative(0);
    }
    let [u, v] = [0, 1].map(derivative);
    (0..dimension).flat_map(|i| (0..i).map(move |j| (i, j))).map(|(i, j)| &u[i] * &v[j] - &u[j] * &v[i]).collect()
}

/// The tangent of the angle, within a few roundings. It is zero if there is no `wanted` direction, and otherwise
/// infinite from a right angle on, or if none is `found`.
pub(super) fn tangent(wanted: &Direction, found: &Direction) -> f64 {
    let dot = |a: &Direction, b: &Direction| a.iter().zip(b).map(|(a, b)| a * b).sum::<BigInt>();
    let along = dot(wanted, found);
    if !along.is_positive() {
        return if wanted.iter().all(Zero::is_zero) { 0.0 } else { f64::INFINITY };
    }
    let squared = &along * &along;
    let across = dot(wanted, wanted) * dot(found, found) - &squared;
    let shift = (squared.bits() as i32 - across.bits() as i32) / 2 + 64;
    let quotient = if shift >= 0 { (across << (2 * shift)) / squared } else { across / (squared << (-2 * shift)) };
    libm::scalbn(quotient.to_f64().unwrap().sqrt(), -shift)
}
