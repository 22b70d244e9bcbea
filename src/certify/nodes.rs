//! A proof without branches for polynomial nets of fixed shapes, which runs on all lanes of a register at once.
//!
//! A polynomial of degree n is nowhere longer than its longest value at N > n Chebyshev nodes, divided by
//! cos(nπ / 2N) (Ehlich and Zeller). In two directions the factors multiply. A triangle counts as the square with one
//! side collapsed, which does not raise its degree in either direction.
//!
//! Rounding. Both nets are moved to the source's first point. In units of their largest coordinate, their points
//! together are no longer than R = 2·√dimension. Every later step is a convex combination, a difference of the two, or
//! the sum of an even and an odd half, which at most doubles the errors before it. So each rounding costs at most
//! u·R, and for each degree of a direction there are: 22 because a node is off by up to 11u where the slope is at most
//! 2R per degree; 3 in the basis and 1 in its sum, doubled; 3 in the entries of the elevation and 1 in its sum. That
//! is 34, and `PER_DEGREE` rounds it up. Underflow is far below this term, since the scale has a floor.

use std::f64::consts::FRAC_PI_2;

use crate::Result;
use crate::bezier::Shape;
use crate::bezier::casteljau::bernstein;
use crate::kernel::Context;
use crate::kernel::binomial::binomials;
use crate::kernel::lanes::{Lanes, Pack, packs_per_point};
use crate::kernel::rounding::gamma;

/// The most by which a bound may pass the true distance, apart from rounding.
const TIGHTNESS: f64 = 1.099;
const PER_DEGREE: usize = 40;
/// The roundings that do not grow with the degree.
const FIXED: usize = 32;
/// The sizes of a net that have a reciprocal at full precision, with room below for the rounding term.
const SIZES: [f64; 2] = [1e-290, 1e306];

/// The proof for one pair of shapes and one dimension.
pub(crate) struct NodeProof {
    shapes: [Shape; 2],
    dimension: usize,
    /// The higher of the two degrees in u, and which net has it.
    degree: usize,
    higher: usize,
    /// For each point at that degree, the first point of the other net that acts on it, and the factors from there.
    elevation: Vec<(usize, Vec<f64>)>,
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
            cx.reserve(&mut Vec::<f64>::new(), v_nodes.len() * (shapes[0].count() + shapes[1].count()))?;
            for &s in &v_nodes {
                along.push(shapes.map(|shape| shape.row_bases(s)));
                cx.tick(other * shapes[0].count())?;
            }
        }
        let [old, added, new] = [low, degree - low, degree].map(binomials);
        let elevation = (0..=degree).map(|i| {
            let first = i.saturating_sub(degree - low);
            (first, (first..=i.min(low)).map(|k| old[k] * added[i - k] / new[i]).collect())
        });
        Ok(Self {
            shapes,
            dimension,
            degree,
            higher: usize::from(b[0] > a[0]),
            elevation: elevation.collect(),
            halves,
            along,
            factor: u_factor * v_factor * (1.0 + gamma(dimension.saturating_add(FIXED))),
            rounding: gamma(PER_DEGREE * (degree + other) + FIXED) * 2.0 * (dimension as f64).sqrt(),
        })
    }

    /// The points of working space that `bound` needs.
    pub(crate) fn work(&self) -> usize {
        self.shapes[0].count() + self.shapes[1].count() + 3 * (self.degree + 2)
    }

    /// The bound on the distance between two nets. It is infinite if the second is not finite.
    #[inline(always)]
    pub(crate) fn bound<L: Lanes, const D: usize>(&self, nets: [&[Pack<L, D>]; 2], work: &mut [Pack<L, D>]) -> L {
        let (width, zero) = (packs_per_point::<D>(self.dimension), nets[0][0].splat(0.0));
        let (first, work) = work.split_at_mut(nets[0].len());
        let (second, work) = work.split_at_mut(nets[1].len());
        let (local, mut size) = ([first, second], zero.splat(SIZES[0]));
        // From here on, each net is one pack of all its points after the other.
        for k in 0..2 {
            let count = nets[k].len() / width;
            for c in 0..width {
                let origin = nets[0][c];
                for (moved, point) in local[k][c * count..][..count].iter_mut().zip(nets[k].chunks_exact(width)) {
                    *moved = point[c] - origin;
                    size = moved.largest(size);
                }
            }
        }
        let scale = zero.splat(1.0) / size;
        let (rows, pairs) = work.split_at_mut(2 * (self.degree + 1) * width);
        let mut longest = zero;
        for node in 0..self.along.len().max(1) {
            let curves = match self.along.get(node) {
                Some(bases) => self.curves_across([local[0], local[1]], bases, rows),
                None => [&*local[0], &*local[1]],
            };
            // A NaN is the same at every node, and `larger` passes on its argument's.
            longest = longest.larger(self.longest_square(curves, scale, pairs.as_chunks_mut().0));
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
    fn longest_square<L: Lanes, const D: usize>(
        &self,
        curves: [&[Pack<L, D>]; 2],
        scale: L,
        pairs: &mut [[Pack<L, D>; 2]],
    ) -> L {
        let (width, half, nothing) = (packs_per_point::<D>(self.dimension), self.degree / 2 + 1, curves[0][0].zeroed());
        let (high, low) = (curves[self.higher], curves[1 - self.higher]);
        for c in 0..width {
            let (high, low) = (&high[c * (self.degree + 1)..], &low[c * (low.len() / width)..]);
            for (j, pair) in pairs[c * half..][..half].iter_mut().enumerate() {
                let mut errors = [nothing; 2];
                for (error, i) in errors.iter_mut().zip([j, self.degree - j]) {
                    let (first, factors) = &self.elevation[i];
                    *error = high[i];
                    for (point, &factor) in low[*first..].iter().zip(factors) {
                        *error = *error - point.times(factor);
                    }
                }
                *pair = [(errors[0] + errors[1]).scaled(scale), (errors[0] - errors[1]).scaled(scale)];
            }
        }
        let zero = scale.splat(0.0);
        let (mut longest, mut squares) = (zero, [zero; 2]);
        for halves in self.halves.chunks_exact(half) {
            squares = [zero; 2];
            for c in 0..width {
                let pairs = &pairs[c * half..][..half];
                let (mut even, mut odd) = (pairs[0][0].times(halves[0][0]), pairs[0][1].times(halves[0][1]));
                for (pair, factors) in pairs[1..].iter().zip(&halves[1..]) {
                    (even, odd) = (even + pair[0].times(factors[0]), odd + pair[1].times(factors[1]));
                }
                let (before, after) = (even + odd, even - odd);
                squares = [before.dot(before, squares[0]), after.dot(after, squares[1])];
            }
            longest = squares[0].larger(squares[1]).larger(longest);
        }
        // `larger` can drop a NaN, but every point takes part in the last value.
        longest + squares[0] * zero
    }
}
