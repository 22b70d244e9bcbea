//! Four numbers that the processor treats as one. A homogeneous point in space is one quad, and wider values take
//! several. No operation is fused or reordered, so every instruction set gives the same bits.

use super::simd::specialised;

pub(crate) type Quad = [f64; 4];

pub(crate) const ZERO: Quad = [0.0; 4];

#[inline(always)]
pub(crate) fn scaled(factor: f64, x: Quad) -> Quad {
    [factor * x[0], factor * x[1], factor * x[2], factor * x[3]]
}

#[inline(always)]
pub(crate) fn sum(x: Quad, y: Quad) -> Quad {
    [x[0] + y[0], x[1] + y[1], x[2] + y[2], x[3] + y[3]]
}

#[inline(always)]
pub(crate) fn minus(x: Quad, y: Quad) -> Quad {
    [x[0] - y[0], x[1] - y[1], x[2] - y[2], x[3] - y[3]]
}

#[inline(always)]
pub(crate) fn product(x: Quad, y: Quad) -> Quad {
    [x[0] * y[0], x[1] * y[1], x[2] * y[2], x[3] * y[3]]
}

#[inline(always)]
pub(crate) fn total(x: Quad) -> f64 {
    (x[0] + x[2]) + (x[1] + x[3])
}

/// `x + factor · y`.
#[inline(always)]
pub(crate) fn plus(x: Quad, factor: f64, y: Quad) -> Quad {
    sum(x, scaled(factor, y))
}

/// `a · x + b · y`.
#[inline(always)]
pub(crate) fn mix(a: f64, x: Quad, b: f64, y: Quad) -> Quad {
    sum(scaled(a, x), scaled(b, y))
}

/// Adds `factor` times `terms` to `sums`.
#[inline(always)]
pub(crate) fn accumulate(sums: &mut [Quad], factor: f64, terms: &[Quad]) {
    for (sum, &term) in sums.iter_mut().zip(terms) {
        *sum = plus(*sum, factor, term);
    }
}

#[inline(always)]
pub(crate) fn dot(x: &[Quad], y: &[Quad]) -> f64 {
    // Adding to −0 changes nothing, so the compiler drops it.
    total(x.iter().zip(y).fold([-0.0; 4], |lanes, (&x, &y)| sum(lanes, product(x, y))))
}

#[inline(always)]
pub(crate) fn squared_distance(x: &[Quad], y: &[Quad]) -> f64 {
    x.iter().zip(y).map(|(&x, &y)| [minus(x, y)]).map(|gap| dot(&gap, &gap)).sum()
}

/// The squared length of a homogeneous point, without its weight, which is the last number.
#[inline(always)]
pub(crate) fn squared_length(point: &[Quad]) -> f64 {
    let (others, last) = (&point[..point.len() - 1], point[point.len() - 1]);
    let length = last[0] * last[0] + last[1] * last[1] + last[2] * last[2];
    if others.is_empty() { length } else { length + dot(others, others) }
}

#[inline(always)]
pub(crate) fn weight(point: &[Quad]) -> f64 {
    point[point.len() - 1][3]
}

/// Swaps the rows and columns of a grid of `rows` rows, whose entries have `width` quads.
pub(crate) fn transpose(grid: &[Quad], rows: usize, width: usize, transposed: &mut [Quad]) {
    specialised!(width == 1 => for (i, row) in grid.chunks_exact(grid.len() / rows).enumerate() {
        for (j, entry) in row.chunks_exact(width).enumerate() {
            transposed[(j * rows + i) * width..][..width].copy_from_slice(entry);
        }
    })
}
