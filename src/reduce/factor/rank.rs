//! The lowest degree that a span of a rational curve can have, from the rank of its Bézout matrices.
//!
//! For a coordinate x/w of degree n, (x(s)·w(t) − x(t)·w(s)) / (s − t) is a polynomial of degree n − 1 in s and in t,
//! and its coefficients are the Bézout matrix. Stacked on each other, the matrices of all coordinates have the rank n
//! less the degree of the common factor.

use crate::geometry::spline::{Spline, cut};
use crate::kernel::quad::{self, Quad};
use crate::kernel::rounding::{larger, normaliser};
use crate::{Context, Result};

/// Up to this degree the work needs no allocation, which would take longer than the rest.
const SMALL_DEGREE: usize = 3;

/// The rank for a curve of at most three dimensions. What an error of `noise` times the largest coordinate could
/// explain counts as zero, so the answer may be too low, but not too high.
pub(super) fn of_span(curve: &Spline, span: usize, noise: f64, cx: &Context) -> Result<usize> {
    let knots = &curve.knots[0];
    let n = knots.degree;
    cx.tick(8 * n * n * n)?;
    let (mut small, mut large) = ([quad::ZERO; SMALL_DEGREE * SMALL_DEGREE + SMALL_DEGREE + 1], Vec::new());
    if n > SMALL_DEGREE {
        large.resize(n * n + n + 1, quad::ZERO);
    }
    let (net, matrix) = if n > SMALL_DEGREE { &mut large[..] } else { &mut small[..] }.split_at_mut(n + 1);
    lift(curve, span - n, net);
    let (around, range) = (&knots.values[span + 1 - n..=span + n], knots.range(span));
    if around[0] < range[0] || range[1] < around[2 * n - 1] {
        cut::to_bezier_over(range, around, net, 1);
    }
    fill(net, matrix);
    // An entry takes up to 2n errors of points, and the elimination may add those of n entries.
    Ok(rank(&mut matrix[..n * n], n, noise * (2 * n * n) as f64))
}

/// The homogeneous points from `first` on, scaled so that the largest coordinate and the largest weight are near 1.
fn lift(curve: &Spline, first: usize, net: &mut [Quad]) {
    let (mut farthest, mut heaviest) = (0.0, 0.0);
    for (slot, index) in net.iter_mut().zip(first..) {
        let point = curve.net.point(index);
        let coordinate = |c: usize| point.get(c).copied().unwrap_or(0.0);
        *slot = [coordinate(0), coordinate(1), coordinate(2), curve.net.weight(index)];
        (farthest, heaviest) = (larger(farthest, size(*slot)), larger(heaviest, slot[3]));
    }
    let (scale, weight_scale) = (normaliser(farthest), normaliser(heaviest));
    for slot in net {
        *slot = quad::scaled(slot[3] * weight_scale, [slot[0] * scale, slot[1] * scale, slot[2] * scale, 1.0]);
    }
}

/// Writes the Bézout matrices of `net` in the Bernstein basis, each coordinate in its own lane. They are symmetric.
fn fill(net: &[Quad], matrix: &mut [Quad]) {
    let n = net.len() - 1;
    let degree = n as f64;
    for i in 0..n {
        for j in i..n {
            // This is the recurrence for powers, with the binomial coefficients of the basis divided out.
            let (a, b) = (net[i], net[j + 1]);
            let mut entry = quad::scaled(degree * degree, quad::mix(a[3], b, -b[3], a));
            if i > 0 && j + 1 < n {
                entry = quad::plus(entry, (i * (n - 1 - j)) as f64, matrix[(i - 1) * n + j + 1]);
            }
            entry = quad::scaled(1.0 / ((n - i) * (j + 1)) as f64, entry);
            (matrix[i * n + j], matrix[j * n + i]) = (entry, entry);
        }
    }
}

/// Gaussian elimination on the `n` columns, with full pivoting, until nothing is above `floor`.
fn rank(matrix: &mut [Quad], n: usize, floor: f64) -> usize {
    for done in 0..n {
        let (mut largest, mut place) = (floor, None);
        for column in done..n {
            for (row, &entry) in matrix[column * n..][..n].iter().enumerate() {
                if size(entry) > largest {
                    (largest, place) = (size(entry), Some((column, row)));
                }
            }
        }
        let Some((column, row)) = place else { return done };
        (0..n).for_each(|i| matrix.swap(done * n + i, column * n + i));
        let (pivots, rest) = matrix[done * n..].split_at_mut(n);
        let lane = (0..2).find(|&lane| pivots[row][lane].abs() == largest).unwrap_or(2);
        for other in rest.chunks_exact_mut(n) {
            quad::accumulate(other, -other[row][lane] / pivots[row][lane], pivots);
        }
    }
    n
}

#[inline(always)]
fn size([x, y, z, _]: Quad) -> f64 {
    larger(larger(x.abs(), y.abs()), z.abs())
}
