//! Reduction with parameters that slide. It starts from the fit at equal parameters, which stays unless it is beaten.
//!
//! - The corners cut each `direction` into a `stretch` or several, and a `track` holds the samples of one.
//! - A `slide` is a fit to a track. A `step` improves it by solving a `system` on its `basis`, and `settle` takes several.
//! - The `ladder` chooses the knots, with the help of `spread`. For Bézier pieces, a `chain` takes its place.
//! - The `search` combines the directions. The `equations` of their runs make a `projection`, and that gives a `trial`,
//!   which is proved whole or as `pieces`.
//! - `tuning` has every number that steers them.

mod basis;
mod chain;
mod direction;
mod equations;
mod ladder;
mod pieces;
mod projection;
mod search;
mod settle;
mod slide;
mod spread;
mod step;
mod stretch;
mod system;
mod track;
mod trial;
mod tuning;

use search::{Form, Search};
use trial::{Trial, inflections};
use tuning::{BLIND_RETREAT, GREATEST_SAVING, HIGH_EFFORT_SAVING};

use crate::error::unless_cancelled;
use crate::geometry::spline::{Knots, ParameterMap, Spline};
use crate::kernel::Axis;
use crate::reduce::watch::{Watch, shortfall};
use crate::reduce::{Effort, Options, Piece, Reduced};
use crate::{Context, Error, Result};

/// Finds the fit at `equal` parameters, and lets it `slide`. The limit `max_points` applies only to the `points` of the outcome.
pub(crate) fn within_cap<T>(
    options: &Options,
    equal: impl Fn(&Options) -> Result<T>,
    slide: impl Fn(T, &Options) -> Result<T>,
    points: impl Fn(&T) -> usize,
    cx: &Context,
) -> Result<T> {
    let (error, most) = match (cx.step([0.0, 0.2], || equal(&options.at_equal_parameters())), options.max_points) {
        (Err(error @ Error::LimitExceeded(_)), Some(most)) => (error, most),
        (found, _) => return cx.step([0.2; 2], || slide(found?, options)),
    };
    let roomy = Options { max_points: Some(most.saturating_mul(GREATEST_SAVING)), ..options.at_equal_parameters() };
    for effort in [options.effort, Effort::High] {
        let found = cx.step([0.2; 2], || slide(equal(&roomy)?, &Options { effort, ..options.clone() }));
        match unless_cancelled(found)? {
            Ok(found) if points(&found) <= most => return Ok(found),
            Ok(found) if effort == Effort::Fast && points(&found) / HIGH_EFFORT_SAVING <= most => {}
            _ => break,
        }
    }
    Err(error)
}

/// A result with fewer control points than the `equal` one, or without a tolerance with a lower bound, or else that one.
pub(crate) fn spline(
    source: &Spline,
    equal: Reduced,
    options: &Options,
    watch: Option<&dyn Watch>,
    cx: &Context,
) -> Result<Reduced> {
    let inflections = inflections(source, options, cx)?;
    let prove = |trial: Trial| {
        let bound = match trial.prove(source, options, cx)? {
            Ok(bound) => bound,
            Err(share) => return Ok(Err(share)),
        };
        let is_refused = source.is_crowded_by(&trial.spline)
            || options.tolerance.is_none() && (bound >= equal.bound || trial.spline.counts() != equal.spline.counts())
            || !inflections.as_ref().map_or(Ok(Vec::new()), |known| known.gained(&trial.spline, cx))?.is_empty()
            || shortfall(&watch.map_or(Ok(Vec::new()), |watch| watch.lapses(&*trial.mapped().stand_in(cx)?, cx))?)
                > 0.0;
        Ok(if is_refused {
            Err(BLIND_RETREAT)
        } else {
            Ok(Reduced { maps: trial.maps, ..Reduced::new(trial.spline, bound, true) })
        })
    };
    let (knots, points, distance) = (equal.spline.knots(), equal.spline.count(), distance(options, equal.bound));
    let found =
        unless_cancelled(Search { source, options, form: Form::Spline, knots, points, distance }.run(prove, cx))?;
    Ok(found.unwrap_or(None).unwrap_or_else(|| Reduced { maps: ParameterMap::identities(source), ..equal }))
}

/// The same for Bézier pieces. If they are the spans of one spline, its fit at equal parameters is `whole`.
pub(crate) fn pieces(
    source: &Spline,
    mut equal: Vec<Piece>,
    whole: Option<Spline>,
    options: &Options,
    cx: &Context,
) -> Result<Vec<Piece>> {
    let (inflections, equal_bound) = (inflections(source, options, cx)?, Piece::bound_of(&equal));
    let prove = |trial: Trial| {
        let verdict = pieces::proved(&trial, source, options, cx)?;
        let Ok(pieces) = &verdict else { return Ok(verdict) };
        let splines = pieces.iter().map(|piece| Spline::from_bezier(&piece.bezier, &piece.domain));
        let is_refused = options.tolerance.is_none() && Piece::bound_of(pieces) >= equal_bound
            || !inflections.as_ref().map_or(Ok(Vec::new()), |known| known.gained_by_pieces(splines, cx))?.is_empty();
        Ok(if is_refused { Err(BLIND_RETREAT) } else { verdict })
    };
    let (form, knots) = match whole {
        Some(whole) => (Form::Spans, whole.knots),
        None => (Form::Pieces, source.shape().axes().map(|axis| joints(&equal, axis, cx)).collect::<Result<_>>()?),
    };
    let (points, distance) = (Piece::points_of(&equal), distance(options, equal_bound));
    if let Ok(Some(found)) =
        unless_cancelled(Search { source, options, form, knots: &knots, points, distance }.run(prove, cx))?
    {
        return Ok(found);
    }
    equal.iter_mut().for_each(|piece| piece.maps = piece.domain.iter().copied().map(ParameterMap::identity).collect());
    Ok(equal)
}

/// The distance at which a search aims first. Under a limit on the angle, the tolerance may be far from what decides.
fn distance(options: &Options, equal_bound: f64) -> f64 {
    match (options.tolerance, options.max_angle) {
        (Some(tolerance), None) => tolerance,
        (Some(tolerance), Some(_)) => tolerance.min(2.0 * equal_bound),
        (None, _) => 0.25 * equal_bound,
    }
}

/// The knots along an `axis` of the spline that some `pieces` would make.
fn joints(pieces: &[Piece], axis: Axis, cx: &Context) -> Result<Knots> {
    let degree = pieces.iter().map(|piece| piece.bezier.shape.degrees()[axis]).max().unwrap_or(0);
    let mut cuts = cx.collect(pieces.iter().flat_map(|piece| piece.domain[axis]))?;
    cx.sort_by(&mut cuts, f64::total_cmp)?;
    cuts.dedup();
    let inner = cuts[1..cuts.len() - 1].iter().map(|&t| (t, degree));
    Knots::from_breaks(degree, [cuts[0], cuts[cuts.len() - 1]], inner, cx)
}
