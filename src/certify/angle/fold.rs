//! Finds places at which a spline's tangent or normal turns round at once, as at a cusp or a fold. A result would have
//! to turn at the same parameter, to more digits than a fit has, so a search can stop there. Nothing here is proved.

use super::Turn;
use super::direction::Jet;
use super::enclosure::without_boundary_zeros;
use crate::Result;
use crate::algebra::{Ball, Polynomial};
use crate::geometry::bezier::casteljau::bernstein;
use crate::geometry::spline::Spline;
use crate::geometry::vector::dot;
use crate::kernel::Context;

/// The number of steps in which an edge of a span is scanned.
const STEPS: usize = 16;
/// A turn within this fraction of a span is at once.
const WIDTH: f64 = 1e-6;
/// Nearer than this to the end of a span, the end condition of a fit follows a turn.
const BORDER: f64 = 1e-5;
/// At most this many places are looked at in one call.
const MOST_PLACES: usize = 8;

/// Fails if the `source` has a fold or a cusp beside one of the `turns`.
pub(crate) fn refuse_folds(source: &Spline, turns: &[Turn], cx: &Context) -> Result<()> {
    let suspects = turns.iter().filter(|turn| turn.is_suspect());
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
    let span = [0, 1].map(|axis| spline.knots.get(axis).map_or([0.0; 2], |knots| knots.range(knots.span_at(at[axis]))));
    let Some(field) = without_boundary_zeros(&Jet::of_spline(spline, span, cx)?) else { return Ok(None) };
    for (across, side) in [(1, 0), (1, 1), (0, 0), (0, 1)] {
        let edge: Vec<_> = field.iter().map(|part| part.edge(across, side)).collect();
        cx.tick(64 * edge[0].values.len() * edge[0].values.len())?;
        if let Some(share) = reversal(&edge) {
            let ([start, end], mut place) = (span[1 - across], [span[across][side]; 2]);
            place[1 - across] = start + share * (end - start);
            return Ok(Some(place));
        }
    }
    Ok(None)
}

/// A parameter at which a field over the unit interval reverses at once.
fn reversal(field: &[Polynomial<Ball>]) -> Option<f64> {
    let mut basis = vec![0.0; field[0].values.len()];
    let mut value = |t: f64| -> Vec<f64> {
        bernstein(t, &mut basis);
        field
            .iter()
            .map(|part| part.values.iter().zip(&basis).map(|(value, share)| value.centre * share).sum())
            .collect()
    };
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
