//! Arithmetic on vectors of any dimension, which are plain slices of coordinates.

use crate::kernel::rounding;

#[inline(always)]
pub(crate) fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).fold(0.0, |sum, (a, b)| sum + a * b)
}

#[inline(always)]
pub(crate) fn cross(a: &[f64], b: &[f64]) -> [f64; 3] {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}

/// The length, safe from overflow and underflow of the squares.
#[inline(always)]
pub(crate) fn length(a: &[f64]) -> f64 {
    root_of_squares(a.iter().copied())
}

#[inline(always)]
pub(crate) fn distance(a: &[f64], b: &[f64]) -> f64 {
    root_of_squares(a.iter().zip(b).map(|(a, b)| a - b))
}

#[inline(always)]
pub(crate) fn root_of_squares(values: impl Iterator<Item = f64> + Clone) -> f64 {
    let squares = values.clone().fold(0.0, |sum, x| sum + x * x);
    if (1e-200..1e200).contains(&squares) { squares.sqrt() } else { scaled_root_of_squares(values) }
}

/// The slow path, for squares that may have overflowed or underflowed. Scaling by a power of two first is exact.
#[cold]
fn scaled_root_of_squares(values: impl Iterator<Item = f64> + Clone) -> f64 {
    let scale = rounding::normaliser(values.clone().fold(0.0, |most, x| x.abs().max(most)));
    values.fold(0.0, |sum, x| sum + (x * scale) * (x * scale)).sqrt() / scale
}

/// Scales to length 1, and returns the length that it had. A zero vector becomes NaN.
#[inline(always)]
pub(crate) fn normalise(a: &mut [f64]) -> f64 {
    let length = length(a);
    a.iter_mut().for_each(|x| *x /= length);
    length
}

/// Removes from `a` its part along the unit vector `along`.
#[inline(always)]
pub(crate) fn reject(a: &mut [f64], along: &[f64]) {
    let part = dot(a, along);
    a.iter_mut().zip(along).for_each(|(a, along)| *a -= part * along);
}
