//! Finds places at which a spline's tangent or normal turns round at once, as at a cusp or a fold. A result would have
//! to turn at the same parameter, more precisely than any fit can, so a search may give up. Nothing here is proved.

use super::direction;
use super::turn::Turn;
use crate::algebra::span::KnotSpan;
use crate::algebra::{Polynomial, SpanEdge};
use crate::geometry::spline::Spline;
use crate::geometry::vector::dot;
use crate::{Context, Result};

/// The number of steps in which an edge of a span is scanned.
const STEPS: usize = 16;
/// A reversal within this fraction of a span counts as happening at once.
const WIDTH: f64 = 1e-6;
/// A reversal nearer than this to the end of a span is ignored, since the end condition of a fit can follow it.
const BORDER: f64 = 1e-5;
/// At most this many places are looked at in one call.
const MOST_PLACES: usize = 8;

/// Fails if the `source` has a fold or a cusp beside one of the `turns`.
pub(crate) fn refuse_folds(source: &Spline, turns: &[Turn], cx: &Context) -> Result<()> {
    // At a fold a derivative is too short to measure, or the result points backwards.
    let suspects = turns.iter().filter(|turn| turn.parts.is_none() || turn.excess == f64::INFINITY);
    for turn in suspects.clone().step_by(suspects.count().div_ceil(MOST_PLACES).max(1)) {
        if let Some(at) = fold_near(source, turn.at, cx)? {
            let (at, what) = (&at[..source.knots.len()], ["tangent", "normal"][source.knots.len() - 1]);
            fail!(Unattainable, "no result can meet max_angle near {at:?}, where the source's own {what} reverses");
        }
    }
    Ok(())
}

/// A cusp in the span of a curve that holds `at`, or a fold that crosses an edge of that span of a surface.
fn fold_near(spline: &Spline, at: [f64; 2], cx: &Context) -> Result<Option<[f64; 2]>> {
    let span = KnotSpan::holding(spline, at);
    let Some(vector) = direction::of_spline(spline, span.domain, cx)? else { return Ok(None) };
    // The edges along u come first, since a curve is one of those.
    for edge in SpanEdge::ALL.into_iter().cycle().skip(2).take(4) {
        let curve: Vec<_> = vector.iter().map(|part| part.edge(edge).map(|value| value.centre)).collect();
        cx.tick(64 * curve[0].values.len() * curve[0].values.len())?;
        if let Some(share) = reversal(&curve) {
            return Ok(Some(span.parameters(edge.point(share))));
        }
    }
    Ok(None)
}

/// A parameter at which a vector over the unit interval reverses at once.
fn reversal(vector: &[Polynomial<f64>]) -> Option<f64> {
    let value = |t: f64| -> Vec<f64> { vector.iter().map(|part| part.value_at([t, 0.0])).collect() };
    let opposed = |a: &[f64], b: &[f64]| dot(a, b) < 0.0;
    // The steps are uneven, so that a cusp at a simple fraction lies between two of them.
    let step = |i: usize| BORDER + (1.0 - 2.0 * BORDER) * libm::pow(i as f64 / STEPS as f64, 1.1);
    (0..STEPS).find_map(|i| {
        let (mut low, mut high) = (step(i), step(i + 1));
        let (mut first, mut last) = (value(low), value(high));
        while opposed(&first, &last) {
            let middle = 0.5 * (low + high);
            if high - low < WIDTH {
                return Some(middle);
            }
            match value(middle) {
                here if opposed(&first, &here) => (high, last) = (middle, here),
                here => (low, first) = (middle, here),
            }
        }
        None
    })
}
