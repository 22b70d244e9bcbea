//! A proof without branches for polynomial nets of fixed shapes, which runs on all lanes of a register at once.
//!
//! A polynomial of degree n is nowhere longer than its longest value at N > n Chebyshev nodes, divided by
//! cos(nπ / 2N) (Ehlich and Zeller). In two directions the factors multiply. A triangle counts as the square with one
//! side collapsed, which does not raise its degree in either direction.
//!
//! For the rounding, both nets are moved to the source's first point. In units of their largest coordinate, their
//! points together are no longer than R = 2·√dimension. Every later step is a convex combination, a difference of the
//! two, or the sum of an even and an odd half, which at most doubles the errors before it. So each rounding costs at
//! most u·R, where u is the unit roundoff. For each degree of a direction the count is:
//! - 22 because a node is off by up to 11u, and the slope there is at most 2R for each degree;
//! - 8 for the basis, which has 3 in its values and 1 in its sum, all doubled;
//! - 4 for the elevation, which has 3 in its entries and 1 in its sum.
//!
//! That makes 34, which `PER_DEGREE` rounds up. Underflow is far below this term, since the scale has a floor.

use std::f64::consts::FRAC_PI_2;

use crate::geometry::bezier::Shape;
use crate::geometry::bezier::casteljau::bernstein;
use crate::kernel::binomial::binomials;
use crate::kernel::rounding::gamma;
use crate::kernel::simd::{Lanes, Pack, packs_per_point, unrolled};
use crate::{Context, Result};

/// The most by which a bound may pass the true distance, apart from rounding.
const TIGHTNESS: f64 = 1.099;
const PER_DEGREE: usize = 40;
/// The roundings that do not grow with the degree.
const FIXED: usize = 32;
/// Between these, the size of a net has a reciprocal at full precision, and its rounding term does not underflow.
const SIZES: [f64; 2] = [1e-290, 1e306];

/// The proof for one pair of shapes and one dimension.
pub(crate) struct NodeProof {
    shapes: [Shape; 2],
    dimension: usize,
    /// For each point at the higher of the two degrees in u, the factor of each point at the lower one.
    elevation: Vec<f64>,
    /// For each node below 1/2, the even and odd halves of the first half of the basis in u.
    halves: Vec<[f64; 2]>,
    /// For each node in v and each net, the basis along a row; for a triangle, along one row after the other.
    along: Vec<[Vec<f64>; 2]>,
    factor: f64,
    rounding: f64,
}

/// An even number of nodes for `degree`, and their factor, which is at most `most`.
fn chebyshev_nodes(degree: usize, most: f64) -> (Vec<f64>, f64) {
    let count = 2 * (FRAC_PI_2 * degree as f64 / libm::acos(1.0 / most) / 2.0).ceil().max(1.0) as usize;
    let sine = |k: usize| libm::sin(FRAC_PI_2 * (k as f64 + 0.5) / count as f64);
    ((0..count).map(|k| sine(k) * sine(k)).collect(), 1.0 / libm::cos(FRAC_PI_2 * degree as f64 / count as f64))
}

/// The points of a curve that act on point `i` when it is elevated from the first degree to the second.
#[inline(always)]
fn acting_on(i: usize, [low, high]: [usize; 2]) -> std::ops::Range<usize> {
    i.saturating_sub(high - low)..i.min(low) + 1
}

impl NodeProof {
    pub(crate) fn new(shapes: [Shape; 2], dimension: usize, cx: &Context) -> Result<Self> {
        let [a, b] = shapes.map(Shape::degrees);
        let (degree, low, other) = (a[0].max(b[0]), a[0].min(b[0]), a[1].max(b[1]));
        let surface = shapes[0].directions() == 2;
        let most = if surface { TIGHTNESS.sqrt() } else { TIGHTNESS };
        let ((u_nodes, u_factor), (v_nodes, v_factor)) = (chebyshev_nodes(degree, most), chebyshev_nodes(other, most));
        let mut halves = Vec::new();
        let mut basis = vec![0.0; degree + 1];
        for &t in &u_nodes[..u_nodes.len() / 2] {
            bernstein(t, &mut basis);
            // The middle point is its own partner, and so counts twice.
            let share = |j: usize| if 2 * j == degree { 0.25 } else { 0.5 };
            let pair = |j: usize| [basis[j] + basis[degree - j], basis[j] - basis[degree - j]].map(|x| x * share(j));
            halves.extend((0..=degree / 2).map(pair));
            cx.tick(degree * degree)?;
        }
        let mut along = Vec::new();
        if surface {
            cx.afford(size_of_val(&v_nodes[..]) * (shapes[0].count() + shapes[1].count()))?;
            for &s in &v_nodes {
                along.push(shapes.map(|shape| shape.row_bases(s)));
                cx.tick(other * shapes[0].count())?;
            }
        }
        let [old, added, new] = [low, degree - low, degree].map(binomials);
        let mut elevation = cx.filled((degree + 1) * (low + 1), 0.0)?;
        for (i, row) in elevation.chunks_exact_mut(low + 1).enumerate() {
            acting_on(i, [low, degree]).for_each(|k| row[k] = old[k] * added[i - k] / new[i]);
        }
        Ok(Self {
            shapes,
            dimension,
            elevation,
            halves,
            along,
            factor: u_factor * v_factor * (1.0 + gamma(dimension.saturating_add(FIXED))),
            rounding: gamma(PER_DEGREE * (degree + other) + FIXED) * 2.0 * (dimension as f64).sqrt(),
        })
    }

    /// How many points of working space `bound` needs.
    pub(crate) fn work(&self) -> usize {
        let [a, b] = self.shapes;
        a.count() + b.count() + 3 * (a.degrees()[0].max(b.degrees()[0]) + 2)
    }

    /// The bound on the distance between two nets. It is infinite if the second is not finite. The caller passes the
    /// proof's `shapes` again, and sets `FIXED` if they are constants for curves below degree 8. Then the loops unroll.
    #[inline(always)]
    pub(crate) fn bound<L: Lanes, const D: usize, const FIXED: bool>(
        &self,
        shapes: [Shape; 2],
        nets: [&[Pack<L, D>]; 2],
        work: &mut [Pack<L, D>],
    ) -> L {
        debug_assert_eq!(shapes, self.shapes);
        let (degrees, is_surface) = ([shapes[0].degrees()[0], shapes[1].degrees()[0]], shapes[0].directions() == 2);
        let (width, zero) = (packs_per_point::<D>(self.dimension), nets[0][0].splat(0.0));
        let (first, work) = work.split_at_mut(nets[0].len());
        let (second, work) = work.split_at_mut(nets[1].len());
        let (local, mut size) = ([first, second], zero.splat(SIZES[0]));
        // The moved nets are transposed: the first pack of every point comes first, then the second, and so on.
        unrolled!(FIXED, k < 2 => {
            let count = nets[k].len() / width;
            for c in 0..width {
                let origin = nets[0][c];
                for (moved, point) in local[k][c * count..][..count].iter_mut().zip(nets[k].chunks_exact(width)) {
                    *moved = point[c] - origin;
                    size = moved.largest(size);
                }
            }
        });
        let scale = zero.splat(1.0) / size;
        let (rows, pairs) = work.split_at_mut(if is_surface { (degrees[0] + degrees[1] + 2) * width } else { 0 });
        let mut longest = zero;
        for node in 0..if is_surface { self.along.len() } else { 1 } {
            let nets = [&*local[0], &*local[1]];
            let curves = if is_surface { self.curves_across(nets, &self.along[node], rows) } else { nets };
            // A NaN is the same at every node, and `larger` passes on its argument's.
            longest =
                longest.larger(self.longest_square::<L, D, FIXED>(degrees, curves, scale, pairs.as_chunks_mut().0));
        }
        let infinite = zero.splat(f64::INFINITY);
        let bound = (longest.sqrt() + zero.splat(self.rounding)) * zero.splat(self.factor) * size;
        size.if_below(zero.splat(SIZES[1]), bound.if_below(infinite, bound, infinite), infinite)
    }

    /// The two curves along u at one node in v.
    #[inline(always)]
    fn curves_across<'a, L: Lanes, const D: usize>(
        &self,
        nets: [&[Pack<L, D>]; 2],
        bases: &[Vec<f64>; 2],
        space: &'a mut [Pack<L, D>],
    ) -> [&'a [Pack<L, D>]; 2] {
        let (width, mut written, mut lengths) = (packs_per_point::<D>(self.dimension), 0, [0; 2]);
        for k in 0..2 {
            let (shape, mut points) = (self.shapes[k], nets[k]);
            for _ in 0..width {
                let mut basis = &bases[k][..];
                for row in 0..=shape.degrees()[0] {
                    let (count, mut sum) = (shape.row_degree(row) + 1, points[0].zeroed());
                    for (point, &factor) in points[..count].iter().zip(&basis[..count]) {
                        sum = sum + point.times(factor);
                    }
                    (space[written], points, basis) = (sum, &points[count..], &basis[count..]);
                    written += 1;
                }
            }
            lengths[k] = written;
        }
        [&space[..lengths[0]], &space[lengths[0]..written]]
    }

    /// The largest squared difference of two curves at the nodes in u, or NaN if a point is not finite.
    #[inline(always)]
    fn longest_square<L: Lanes, const D: usize, const FIXED: bool>(
        &self,
        degrees: [usize; 2],
        curves: [&[Pack<L, D>]; 2],
        scale: L,
        pairs: &mut [[Pack<L, D>; 2]],
    ) -> L {
        let higher = usize::from(degrees[1] > degrees[0]);
        let ([high, low], [n, m]) = ([curves[higher], curves[1 - higher]], [degrees[higher], degrees[1 - higher]]);
        let (width, half, nothing) = (packs_per_point::<D>(self.dimension), n / 2 + 1, curves[0][0].zeroed());
        let elevation = &self.elevation[..(n + 1) * (m + 1)];
        for c in 0..width {
            let (high, low) = (&high[c * (n + 1)..], &low[c * (m + 1)..]);
            unrolled!(FIXED, j < half => {
                let mut errors = [nothing; 2];
                unrolled!(FIXED, side < 2 => {
                    let (error, i) = (&mut errors[side], [j, n - j][side]);
                    *error = high[i];
                    for k in acting_on(i, [m, n]) {
                        *error = *error - low[k].times(elevation[i * (m + 1) + k]);
                    }
                });
                pairs[c * half + j] = [(errors[0] + errors[1]).scaled(scale), (errors[0] - errors[1]).scaled(scale)];
            });
        }
        let zero = scale.splat(0.0);
        // Most reductions keep the ends, whose terms are then zero.
        let mut at_ends = zero;
        for c in 0..width {
            at_ends = pairs[c * half][0].magnitudes(pairs[c * half][1].magnitudes(at_ends));
        }
        let first = usize::from(at_ends.lanes().iter().fold(true, |all, &lane| all & (lane == 0.0)));
        let (mut longest, mut squares) = (zero, [zero; 2]);
        for halves in self.halves.chunks_exact(half) {
            squares = [zero; 2];
            for c in 0..width {
                let pairs = &pairs[c * half..][..half];
                let ([even, odd], factors) = (pairs[half - 1], halves[half - 1]);
                let (mut even, mut odd) = (even.times(factors[0]), odd.times(factors[1]));
                unrolled!(FIXED, step < half - 1 => {
                    let j = half - 2 - step;
                    if j >= first {
                        (even, odd) = (even + pairs[j][0].times(halves[j][0]), odd + pairs[j][1].times(halves[j][1]));
                    }
                });
                let (before, after) = (even + odd, even - odd);
                squares = [before.dot(before, squares[0]), after.dot(after, squares[1])];
            }
            longest = squares[0].larger(squares[1]).larger(longest);
        }
        // `larger` can drop a NaN, but every point that is not zero takes part in the last value.
        longest + squares[0] * zero
    }
}
