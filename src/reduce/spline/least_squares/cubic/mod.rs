//! The commonest fit, done in three short passes: a polynomial cubic with G1 ends and corners to one smooth curve in space.
//!
//! Unlike those of `nodes`, its nodes ignore the source's knots. So they lie alike in every span, the Bernstein
//! polynomials at them come from a table, and the Gram matrix has a closed form. Should they miss a narrow feature, the
//! proof finds it, and the general fit takes over.

mod spans;
mod system;

use std::ops::Range;

use self::spans::{HIGHEST_DEGREE, Spans};
use self::system::{Rim, Row};
use super::equations::Problem;
use crate::kernel::Side;
use crate::kernel::quad::{self, Quad};
use crate::kernel::simd::vectorised;
use crate::reduce::End;
use crate::reduce::spline::source::bundle::Weights;
use crate::{Context, Result};

/// The memory of such fits, which the context keeps from one to the next.
#[derive(Default)]
struct Memory {
    spans: Spans,
    /// The control points of each run of spans between corners, and those of them that are set.
    runs: Vec<(Range<usize>, [Rim; 2])>,
    rows: Vec<Row>,
}

/// Returns the control points, and writes the largest sampled error of each span. None for any other kind of problem.
pub(super) fn solve(problem: &Problem, errors: &mut [f64], cx: &Context) -> Result<Option<Vec<Quad>>> {
    let Problem { bundle, knots, conditions, ties, .. } = *problem;
    let is_polynomial = bundle.values.weights != Weights::Kept && bundle.degree <= HIGHEST_DEGREE;
    if !(is_polynomial && knots.degree == 3 && bundle.width == 1 && !conditions.keeps_angle && ties.is_empty()) {
        return Ok(None);
    }
    let mut net = cx.filled(knots.count(), quad::ZERO)?;
    cx.with_scratch(|Memory { spans, runs, rows }| {
        runs.clear();
        for ([first, last], ends) in conditions.runs(knots) {
            let rims = [rim(problem, first, Side::Start, ends[0]), rim(problem, last, Side::End, ends[1])];
            let [Some(start), Some(end)] = rims else { return Ok(None) };
            cx.push(runs, (first..last + 1, [start, end]))?;
        }
        spans.integrate(bundle, knots, cx)?;
        if rows.len() < net.len() {
            cx.resize(rows, net.len(), Row::default())?;
        }
        vectorised!(|v| {
            for (points, rims) in runs.iter() {
                system::solve(v, &spans.sums()[points.start..], rims, rows, &mut net[points.clone()]);
            }
            spans.measure(v, &net, errors);
        });
        Ok(Some(net))
    })
}

/// The control points that are set at the `side` of a run whose outermost one has this `index`, if they are held, or if
/// the condition is G1 and the source does not rest there.
#[inline(always)]
fn rim(&Problem { bundle, knots, held, .. }: &Problem, index: usize, side: Side, condition: End) -> Option<Rim> {
    if let Some(points) = held[side].filter(|_| index == [0, knots.count() - 1][side]) {
        return Some(Rim::Held(*points.first_chunk()?));
    }
    let span = knots.range([index + 3, index][side]);
    let piece =
        if span[side] == bundle.domain()[side] { [0, bundle.count() - 1][side] } else { bundle.at(span[side], side) };
    let [end, next] = [bundle.control(piece, side, 0)[0], bundle.control(piece, side, bundle.degree.min(1))[0]];
    let point = quad::scaled(1.0 / end[3], end);
    let step = quad::minus(quad::scaled(1.0 / next[3], next), point);
    let is_moving = quad::squared_length(&[step]) > bundle.values.noise * bundle.values.noise;
    let factor = bundle.degree as f64 * next[3] * (span[1] - span[0]) / (3.0 * end[3] * bundle.length(piece));
    (condition == End::G1 && is_moving).then(|| Rim::Tangent { point, leg: quad::scaled(factor, step) })
}
