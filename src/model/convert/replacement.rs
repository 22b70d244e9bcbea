//! Whether a spline of a file is replaced, and by which of the results that it can have.

use super::plan::{Replacement, Task, WatchedTask, proved};
use super::trim::{is_worthwhile, trimmed, trimmed_or_whole};
use crate::certify::derived::region::Region;
use crate::certify::derived::sensitivity::StatedSpline;
use crate::kernel::MAX_DEGREE;
use crate::model::file::{SplineRecord, unless_fatal};
use crate::model::graph::EntityId;
use crate::model::usage::Usage;
use crate::reduce::Options;
use crate::{Context, Error, Result};

/// The new spline, unless the old one can stay. It may be trimmed to the box that is `used`.
pub(super) fn replacement(
    usage: &Usage,
    node: EntityId,
    record: &SplineRecord,
    (task, watch): WatchedTask,
    used: Option<Region>,
    cx: &Context,
) -> Result<Option<Replacement>> {
    let attempt = |options: Option<&Options>| {
        let spline = record.spline.as_ref().map_err(Error::clone)?;
        let source = StatedSpline { spline, range: record.range, slack: record.slack };
        let task = (Task { options, ..task }, watch);
        used.map_or_else(
            || proved(usage, node, source, task, cx),
            |used| trimmed_or_whole(usage, node, source, task, used, cx),
        )
    };
    let Some(options) = task.options else { return attempt(None) };
    let options = &with_own_degrees(options, record);
    let may_stay = conforms(record, options);
    if !options.simplify && options.points.is_none() {
        if !may_stay {
            return attempt(Some(options));
        }
        let (Some(used), Ok(spline)) = (used, &record.spline) else { return Ok(None) };
        let source = StatedSpline { spline, range: record.range, slack: record.slack };
        let result = unless_fatal(trimmed(usage, node, source, (task, watch), used, cx))?.unwrap_or(None);
        return Ok(result.filter(|result| is_worthwhile(result.spline.count(), record.count)));
    }
    // A model has many splines that are simpler than any count that suits the others, and those are not inflated.
    let fewest: usize =
        options.points.unwrap_or([2; 2]).into_iter().take(record.degrees.len()).fold(1, usize::saturating_mul);
    if may_stay && record.count <= fewest {
        return Ok(None);
    }
    // Its neighbours count on a watertight surface to simplify the edges that it shares with them, even at a loss.
    if options.watertight && record.degrees.len() == 2 {
        return attempt(Some(options));
    }
    // A saving is optional, so a spline that gains nothing, or has no proof for it, is treated as if none were asked.
    let must_change = !conforms(record, &Options { continuity: None, ..options.clone() });
    match unless_fatal(attempt(Some(options)))? {
        Ok(Some(result)) if must_change || result.spline.count() < record.count => Ok(Some(result)),
        Ok(None) => Ok(None),
        _ if may_stay => Ok(None),
        _ if options.simplify => attempt(Some(&Options { simplify: false, ..options.clone() })),
        outcome => outcome,
    }
}

/// Under `simplify`, the highest degree that there is stands for that of each spline.
fn with_own_degrees(options: &Options, record: &SplineRecord) -> Options {
    let mut options = options.clone();
    for (degree, &own) in options.degree.iter_mut().zip(&record.degrees) {
        if options.simplify && !options.exact_degree && *degree == MAX_DEGREE {
            *degree = own.clamp(1, MAX_DEGREE);
        }
    }
    options
}

/// Whether a spline is as the task wants it, so that a change can only save control points. A watertight surface has
/// no choice, since its neighbours count on it.
pub(super) fn may_stay(record: &SplineRecord, task: Task) -> bool {
    let is_bound = |options: &Options| options.watertight && record.degrees.len() == 2;
    task.options.is_none_or(|options| conforms(record, &with_own_degrees(options, record)) && !is_bound(options))
}

/// Whether the task has any reason to fit a spline.
pub(super) fn may_change(record: &SplineRecord, task: Task) -> bool {
    task.options.is_none_or(|options| options.simplify || !conforms(record, options))
}

/// Whether the degrees and weights alone show that there is nothing to do.
fn conforms(record: &SplineRecord, options: &Options) -> bool {
    let fits = |(&degree, most): (&usize, usize)| degree == most || (degree < most && !options.exact_degree);
    !record.degrees.is_empty()
        && record.degrees.iter().zip(options.degree).all(fits)
        && !(options.polynomial && record.rational)
        && options.continuity.is_none()
        && options.max_points.is_none_or(|most| record.count <= most)
}
