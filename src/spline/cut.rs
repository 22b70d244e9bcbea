//! The Bézier coefficients of a spline over a part of one span, for homogeneous values of `width` quads.
//!
//! Every step is an average `β·x + α·y` whose two factors are computed apart, each from two differences of knots.
//! So each is positive and within three roundings, however small, and a step costs five in all.

use super::Knots;
use crate::kernel::quad::{Quad, mix, vectorised};

/// The roundings of `to_bezier` and `restrict` together, for each degree: they take at most four levels of steps.
pub(crate) const ROUNDINGS_PER_DEGREE: usize = 20;

#[inline(always)]
fn shares(t: f64, low: f64, high: f64) -> (f64, f64) {
    ((high - t) / (high - low), (t - low) / (high - low))
}

/// Turns the B-spline coefficients that act on `span` into its Bézier coefficients, by inserting both its ends.
#[inline(always)]
pub(crate) fn to_bezier(knots: &Knots, span: usize, net: &mut [Quad], width: usize) {
    #[inline(never)]
    fn narrow(degree: usize, around: &[f64], net: &mut [Quad]) {
        vectorised!(low degree => insert_ends(degree, around, net, 1));
    }
    let around = &knots.values[span + 1 - knots.degree..=span + knots.degree];
    match (knots.degree, width) {
        (0 | 1, _) => {}
        (degree, 1) => narrow(degree, around, net),
        (degree, _) => insert_ends(degree, around, net, width),
    }
}

/// `around` has `degree` knots on each side of the span. A step at a knot that is an end already changes nothing.
#[inline(always)]
fn insert_ends(degree: usize, around: &[f64], net: &mut [Quad], width: usize) {
    let ((before, after), net) = (around[..2 * degree].split_at(degree), &mut net[..(degree + 1) * width]);
    let (start, end) = (before[degree - 1], after[0]);
    if before[0] < start {
        for level in 0..degree - 1 {
            for i in 0..degree - 1 - level {
                let (beta, alpha) = shares(start, before[i + level], after[i]);
                let (low, high) = net[i * width..(i + 2) * width].split_at_mut(width);
                low.iter_mut().zip(high).for_each(|(low, high)| *low = mix(beta, *low, alpha, *high));
            }
        }
    }
    if after[degree - 1] > end {
        for level in 1..degree {
            for step in 0..degree - level {
                let (i, (beta, alpha)) = (degree - 1 - step, shares(end, start, after[degree - step - level]));
                let (low, high) = net[i * width..(i + 2) * width].split_at_mut(width);
                low.iter().zip(high).for_each(|(low, high)| *high = mix(beta, *low, alpha, *high));
            }
        }
    }
}

/// Restricts the Bézier coefficients `net` from the first of `ranges` to the second, which is a part of it.
#[inline(always)]
pub(crate) fn restrict(degree: usize, net: &[Quad], width: usize, ranges: [[f64; 2]; 2], result: &mut [Quad]) {
    #[inline(never)]
    fn narrow(degree: usize, net: &[Quad], ranges: [[f64; 2]; 2], result: &mut [Quad]) {
        vectorised!(low degree => cut_ends(degree, net, 1, ranges, result));
    }
    if width == 1 { narrow(degree, net, ranges, result) } else { cut_ends(degree, net, width, ranges, result) }
}

#[inline(always)]
fn cut_ends(degree: usize, source: &[Quad], width: usize, [whole, part]: [[f64; 2]; 2], net: &mut [Quad]) {
    let net = &mut net[..(degree + 1) * width];
    net.copy_from_slice(&source[..net.len()]);
    if part[0] > whole[0] {
        let (beta, alpha) = shares(part[0], whole[0], whole[1]);
        for level in 0..degree {
            for i in 0..(degree - level) * width {
                net[i] = mix(beta, net[i], alpha, net[i + width]);
            }
        }
    }
    if part[1] < whole[1] {
        let (beta, alpha) = shares(part[1], part[0], whole[1]);
        for level in 0..degree {
            for step in 0..(degree - level) * width {
                let i = net.len() - 1 - step;
                net[i] = mix(beta, net[i - width], alpha, net[i]);
            }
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
