//! The Bézier coefficients of a spline over a part of one span, for homogeneous values of `width` quads.
//!
//! Every step is an average `β·x + α·y` whose two factors are computed apart, each from two differences of knots.
//! So each is positive and within three roundings, however small, and a step costs five in all.

use super::Knots;
use crate::kernel::quad::{Quad, mix};

/// The roundings of `to_bezier` and `restrict` together, for each degree: they take at most four levels of steps.
pub(crate) const ROUNDINGS_PER_DEGREE: usize = 20;

#[inline(always)]
fn shares(t: f64, low: f64, high: f64) -> (f64, f64) {
    ((high - t) / (high - low), (t - low) / (high - low))
}

/// Turns the B-spline coefficients that act on `span` into its Bézier coefficients, by inserting both its ends.
#[inline(always)]
pub(crate) fn to_bezier(knots: &Knots, span: usize, net: &mut [Quad], width: usize) {
    let (degree, [start, end]) = (knots.degree, knots.range(span));
    let (before, after) = knots.values[span + 1 - degree..=span + degree].split_at(degree);
    let open = before.iter().filter(|&&knot| knot < start).count();
    for level in 0..open {
        for i in 0..open - level {
            let (beta, alpha) = shares(start, before[i + level], after[i]);
            let (low, high) = net[i * width..(i + 2) * width].split_at_mut(width);
            low.iter_mut().zip(high).for_each(|(low, high)| *low = mix(beta, *low, alpha, *high));
        }
    }
    let open = after.iter().filter(|&&knot| knot > end).count();
    for level in 0..open {
        for i in (degree - open + level..degree).rev() {
            let (beta, alpha) = shares(end, start, after[i - level]);
            let (low, high) = net[i * width..(i + 2) * width].split_at_mut(width);
            low.iter().zip(high).for_each(|(low, high)| *high = mix(beta, *low, alpha, *high));
        }
    }
}

/// Restricts Bézier coefficients over `whole` to `part` of it.
#[inline(always)]
pub(crate) fn restrict(net: &mut [Quad], width: usize, whole: [f64; 2], part: [f64; 2]) {
    if part[0] > whole[0] {
        let (beta, alpha) = shares(part[0], whole[0], whole[1]);
        let mut length = net.len();
        while length > width {
            let level = &mut net[..length];
            (width..level.len()).for_each(|i| level[i - width] = mix(beta, level[i - width], alpha, level[i]));
            length -= width;
        }
    }
    if part[1] < whole[1] {
        let (beta, alpha) = shares(part[1], part[0], whole[1]);
        let mut level = net;
        while level.len() > width {
            (width..level.len()).rev().for_each(|i| level[i] = mix(beta, level[i - width], alpha, level[i]));
            level = &mut level[width..];
        }
    }
}

/// A range of parameters that lies within one span of each of two knot vectors.
#[derive(Clone, Copy)]
pub(crate) struct Cell {
    pub(crate) range: [f64; 2],
    pub(crate) spans: [usize; 2],
}

/// The cells that cover the domain of the second knot vector, which must lie within that of the first.
pub(crate) fn cells(knots: [&Knots; 2]) -> impl Iterator<Item = Cell> + Clone + '_ {
    let [mut start, last] = knots[1].domain();
    let mut spans = knots.map(|knots| knots.span_at(start));
    std::iter::from_fn(move || {
        if start >= last {
            return None;
        }
        for (span, knots) in spans.iter_mut().zip(knots) {
            while knots.values[*span + 1] <= start {
                *span += 1;
            }
        }
        let range = [start, knots[0].values[spans[0] + 1].min(knots[1].values[spans[1] + 1])];
        start = range[1];
        Some(Cell { range, spans })
    })
}
