//! The proof that a polynomial spline runs at a nearly even speed.
//!
//! The derivative lies in the convex hull of its Bézier coefficients. So its length is at most the longest of theirs, and
//! at least their least component along any one direction.

use crate::geometry::bezier::grid_index;
use crate::geometry::spline::pieces::Pieces;
use crate::geometry::spline::{Knots, Spline, cut};
use crate::kernel::Axis;
use crate::kernel::quad::{self, Quad};
use crate::kernel::rounding::{self, larger, smaller};
use crate::{Context, Result};

/// A span is taken whole at first, and then in so many parts.
const PARTS: [usize; 2] = [1, 8];
/// This covers the roundings, which are relative to the largest B-spline coefficient of the derivative.
const MARGIN: f64 = 1e-9;

/// Whether the highest speed along `axis` is at most `ratio` times the lowest, between any two neighbouring corners. A
/// surface counts as one curve whose control points are whole rows. The knots must be clamped, and weights are ignored.
pub(crate) fn is_even(spline: &Spline, axis: Axis, ratio: f64, cx: &Context) -> Result<bool> {
    let (knots, counts, dimension) = (&spline.knots[axis], spline.counts(), spline.dimension());
    let (degree, [start, end], width) = (knots.degree, knots.domain(), (counts[axis.other()] * dimension).div_ceil(4));
    let mut slopes = cx.filled((knots.count() - 1) * width, quad::ZERO)?;
    for (i, slope) in slopes.chunks_exact_mut(width).enumerate() {
        let rate = (end - start) / (knots.values[i + degree + 1] - knots.values[i + 1]);
        for (line, slope) in slope.as_flattened_mut().chunks_exact_mut(dimension).take(counts[axis.other()]).enumerate()
        {
            let [from, to] = [i, i + 1].map(|i| spline.net.point(grid_index(counts, axis, line, i)));
            slope.iter_mut().zip(from.iter().zip(to)).for_each(|(slope, (from, to))| *slope = (to - from) * rate);
        }
    }
    let scale = rounding::normaliser(rounding::largest(slopes.as_flattened()));
    slopes.iter_mut().for_each(|slope| *slope = quad::scaled(scale, *slope));
    let noise = MARGIN * (width as f64).sqrt();
    let lower = Knots { degree: degree - 1, values: cx.copied(&knots.values[1..knots.values.len() - 1])? };
    let (pieces, mut first) = (Pieces::new(&lower, &slopes, cx)?, 0);
    let corners = knots.inside([start, end]).map(|(_, repeats)| repeats >= degree).chain([true]);
    for (last, _) in corners.enumerate().filter(|&(_, is_corner)| is_corner) {
        let is_within = |parts: usize| {
            let [lowest, highest] = speeds(&pieces, first..last + 1, parts);
            highest + noise <= ratio * (lowest - noise)
        };
        cx.tick(64 * (last + 1 - first) * degree * degree * width)?;
        if !PARTS.into_iter().any(is_within) {
            return Ok(false);
        }
        first = last + 1;
    }
    Ok(true)
}

/// Bounds on the length of some `own` pieces, each of which is cut into `parts`.
fn speeds(pieces: &Pieces, own: std::ops::Range<usize>, parts: usize) -> [f64; 2] {
    let (width, mut bounds) = (pieces.width, [f64::INFINITY, 0.0]);
    let (mut net, mut direction) = (vec![quad::ZERO; (pieces.degree + 1) * width], vec![quad::ZERO; width]);
    for (piece, part) in own.flat_map(|piece| (0..parts).map(move |part| (piece, part as f64))) {
        cut::restrict(pieces.degree, pieces.net(piece), width, [[0.0, parts as f64], [part, part + 1.0]], &mut net);
        direction.fill(quad::ZERO);
        net.chunks_exact(width).for_each(|slope| quad::accumulate(&mut direction, 1.0, slope));
        let length = |vector: &[Quad]| quad::dot(vector, vector).sqrt();
        for slope in net.chunks_exact(width) {
            // A direction of length zero gives no number, which counts as a speed of zero.
            let along = larger(0.0, quad::dot(slope, &direction) / length(&direction));
            bounds = [smaller(bounds[0], along), larger(bounds[1], length(slope))];
        }
    }
    bounds
}
