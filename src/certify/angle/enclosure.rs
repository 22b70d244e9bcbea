//! Polynomial vector fields whose coefficients are enclosed in balls. A coefficient that is exactly zero stays so
//! through every step, and no other ever appears to be.

use crate::Result;
use crate::algebra::{Ball, Coefficient, Polynomial};
use crate::geometry::bezier::Shape;
use crate::kernel::Context;
use crate::kernel::rounding::{gamma, normaliser};

/// One polynomial for each coordinate, all of one shape.
pub(super) type Field = Vec<Polynomial<Ball>>;

/// A smaller factor could make a term underflow to zero, since a radius can be as small as `Ball::FLOOR`.
const LEAST_FACTOR: f64 = 1e-155;

/// Applies `average`, which replaces a list of pairs of numbers by convex combinations of them. Each term takes at
/// most `roundings` roundings, and no factor other than zero is below `least_factor`.
pub(super) fn averaged(
    values: &[Ball],
    roundings: usize,
    least_factor: f64,
    average: impl FnOnce(Vec<f64>) -> Result<Vec<f64>>,
) -> Result<Vec<Ball>> {
    let (error, keeps_zeros) = (gamma(roundings + 4), least_factor >= LEAST_FACTOR);
    let widened = |ball: &Ball| match keeps_zeros && ball.is_zero() {
        true => [0.0; 2],
        false => [ball.centre, (ball.radius + error * ball.centre.abs() + Ball::FLOOR) * (1.0 + 2.0 * error)],
    };
    let pairs = average(values.iter().flat_map(widened).collect())?;
    Ok(pairs.as_chunks().0.iter().map(|&[centre, radius]| Ball { centre, radius }).collect())
}

/// The exterior product. In three dimensions it is the cross product, up to the order and signs of its coordinates.
pub(super) fn wedge(a: &[Polynomial<Ball>], b: &[Polynomial<Ball>], cx: &Context) -> Result<Field> {
    let count = a.len().saturating_mul(a.len() - 1) / 2;
    let each = a[0].values.len() * b[0].values.len();
    cx.afford(count.saturating_mul(each.min(4 * (a[0].values.len() + b[0].values.len())) * size_of::<Ball>()))?;
    let pairs = (0..a.len()).flat_map(|i| (i + 1..a.len()).map(move |j| (i, j)));
    pairs.map(|(i, j)| a[i].long_product(&b[j], cx)?.difference(&a[j].long_product(&b[i], cx)?, cx)).collect()
}

pub(super) fn dot(a: &[Polynomial<Ball>], b: &[Polynomial<Ball>], cx: &Context) -> Result<Polynomial<Ball>> {
    a.iter().zip(b).skip(1).try_fold(a[0].long_product(&b[0], cx)?, |sum, (a, b)| sum.sum(&a.long_product(b, cx)?, cx))
}

/// A field over the unit square with the same direction inside it, scaled to about 1, and divided by the highest
/// powers of u, 1 − u, v and 1 − v that are exact factors of it. Its values on the boundary are then the limits of the
/// direction. None if the field is exactly zero.
pub(super) fn without_boundary_zeros(field: &[Polynomial<Ball>]) -> Option<Field> {
    let degrees = field[0].shape.degrees();
    let columns = degrees[1] + 1;
    let present = (0..field[0].values.len()).filter(|&place| field.iter().any(|part| !part.values[place].is_zero()));
    let extent =
        |index: &dyn Fn(usize) -> usize| Some(present.clone().map(index).min()?..present.clone().map(index).max()? + 1);
    let kept = [extent(&|place| place / columns)?, extent(&|place| place % columns)?];
    // Dividing a Bernstein polynomial by u or 1 − u gives one of a lower degree, times a ratio of binomials.
    let [outer, inner] = [0, 1].map(|axis| {
        let (old, new) = (Ball::binomials(degrees[axis]), Ball::binomials(kept[axis].len() - 1));
        old[kept[axis].clone()].iter().zip(&new).map(|(old, new)| old.over(new)).collect::<Vec<_>>()
    });
    let shape = Shape::Patch(outer.len() - 1, inner.len() - 1);
    let divided = field.iter().map(|part| {
        let rows = part.values.chunks_exact(columns).skip(kept[0].start).zip(&outer);
        let values = rows.flat_map(|(row, outer)| {
            row[kept[1].clone()].iter().zip(&inner).map(move |(value, inner)| value.times(outer).times(inner))
        });
        Polynomial { shape, values: values.collect() }
    });
    let divided: Field = divided.collect();
    let largest = divided.iter().flat_map(|part| &part.values).map(|value| value.magnitude()).fold(0.0, f64::max);
    Some(divided.iter().map(|part| part.scaled(normaliser(largest))).collect())
}
