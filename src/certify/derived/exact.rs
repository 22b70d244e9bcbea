//! Vectors of balls whose radius stays zero for as long as nothing is rounded. They prove that points lie exactly in a
//! plane, and otherwise bound how far they are from it.

use crate::algebra::{Ball, Coefficient};
use crate::geometry::affine::Point;
use crate::geometry::vector::length;
use crate::kernel::rounding::gamma;

pub(crate) type BallVector = [Ball; 3];

pub(crate) fn vector(point: Point) -> BallVector {
    point.map(Ball::number)
}

fn plus(a: Ball, b: Ball) -> Ball {
    let sum = a.centre + b.centre;
    let is_exact = a.radius == 0.0 && b.radius == 0.0 && sum - a.centre == b.centre && sum - b.centre == a.centre;
    if is_exact { Ball::number(sum) } else { a.plus(&b) }
}

fn times(a: Ball, b: Ball) -> Ball {
    let product = a.centre * b.centre;
    // Above the floor, the remainder of a product cannot underflow.
    let is_exact = a.radius == 0.0 && b.radius == 0.0 && product.abs() > Ball::FLOOR;
    if is_exact && libm::fma(a.centre, b.centre, -product) == 0.0 { Ball::number(product) } else { a.times(&b) }
}

pub(crate) fn sum(a: BallVector, b: BallVector) -> BallVector {
    std::array::from_fn(|i| plus(a[i], b[i]))
}

pub(crate) fn difference(a: Point, b: Point) -> BallVector {
    sum(vector(a), vector(b.map(|coordinate| -coordinate)))
}

pub(crate) fn dot(a: BallVector, b: BallVector) -> Ball {
    (0..3).fold(Ball::number(0.0), |sum, i| plus(sum, times(a[i], b[i])))
}

pub(crate) fn cross(a: BallVector, b: BallVector) -> BallVector {
    [(1, 2), (2, 0), (0, 1)].map(|(i, j)| plus(times(a[i], b[j]), times(a[j], b[i]).negated()))
}

pub(crate) fn is_zero(vector: BallVector) -> bool {
    vector.iter().all(Ball::is_zero)
}

/// A lower and an upper bound on the length.
pub(crate) fn lengths(vector: BallVector) -> [f64; 2] {
    let least = vector.map(|ball| (ball.centre.abs() - ball.radius).max(0.0));
    [length(&least) * (1.0 - gamma(8)), length(&vector.map(Ball::magnitude)) * (1.0 + gamma(8))]
}
