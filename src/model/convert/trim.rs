//! Converting a spline only on the box that the model uses: cut it, reduce the cut, and extend the result again.

use super::plan::{Replacement, Task, WatchedTask, proved};
use crate::certify::angle::spline_within;
use crate::certify::derived::continuation::continued;
use crate::certify::derived::region::{NOWHERE, Region, domain, union};
use crate::certify::derived::sensitivity::StatedSpline;
use crate::certify::derived::stretch::EdgeRule;
use crate::certify::{Goal, spline_distance};
use crate::geometry::spline::{Knots, Spline};
use crate::kernel::Axis;
use crate::kernel::rounding::gamma;
use crate::model::file::unless_fatal;
use crate::model::graph::EntityId;
use crate::model::sensitivity::sensitivity;
use crate::model::usage::Usage;
use crate::reduce::Options;
use crate::reduce::extension::extended;
use crate::{Context, Result};

/// Cutting and extending only round. Each may take this share of the tolerance and of a limit on the angle.
const ROUNDING_SHARE: f64 = 1e-3;
/// The rest of a source is taken to need at least this share of the knots that the box needs for the same width.
const OUTER_DENSITY: f64 = 0.3;
/// A whole spline whose parameters slide is taken to need at least this share of the points that it would otherwise.
const SLIDING_SHARE: f64 = 0.4;

/// An extension usually needs about so many knots beyond each side of the box, and seldom more than the second number.
pub(super) const USUAL_OUTER_KNOTS: usize = 2;
const MOST_OUTER_KNOTS: usize = 8;
/// A spline that could stay is trimmed only if no more than this share of its control points is left. A second run
/// would find little to save, and so changes nothing.
const WORTHWHILE: f64 = 0.7;

/// About the control points that trimming leaves of a spline with these `knots`, if it keeps some `outer` ones.
pub(super) fn points_if_trimmed(knots: &[Knots], used: Region, outer: usize) -> usize {
    let each = knots.iter().zip(used).map(|(knots, [start, end])| {
        let (within, [first, last]) =
            (|range| knots.inside(range).map(|(_, repeats)| repeats).sum::<usize>(), knots.domain());
        knots.degree + 1 + within([start, end]) + within([first, start]).min(outer) + within([end, last]).min(outer)
    });
    each.product()
}

/// Whether a spline with these `knots`, which could stay, is likely to be worth trimming.
pub(super) fn promises_saving(knots: &[Knots], used: Region) -> bool {
    is_worthwhile(points_if_trimmed(knots, used, MOST_OUTER_KNOTS), knots.iter().map(Knots::count).product())
}

/// Whether so many `points` are few enough to replace the `former` ones of a spline that could stay.
pub(super) fn is_worthwhile(points: usize, former: usize) -> bool {
    points as f64 <= WORTHWHILE * former as f64
}

/// The result with fewer control points: that for the box that is `used`, or that for the whole spline.
pub(super) fn trimmed_or_whole(
    usage: &Usage,
    node: EntityId,
    source: StatedSpline,
    task: WatchedTask,
    used: Region,
    cx: &Context,
) -> Result<Option<Replacement>> {
    let whole = || proved(usage, node, source, task, cx);
    let Ok(Some(trimmed)) = unless_fatal(trimmed(usage, node, source, task, used, cx))? else { return whole() };
    // The whole of a large surface can take very long, so it is not fitted where it cannot win.
    let (points, must_change) = (trimmed.spline.count(), task.0.options.is_some_and(|options| !options.simplify));
    let share = if task.0.options.is_some_and(|options| options.geometric) { SLIDING_SHARE } else { 1.0 };
    if must_change && !trimmed.has_lapsed && (points as f64) < share * least_for_whole(&trimmed.spline, used) {
        return Ok(Some(trimmed));
    }
    Ok(match unless_fatal(whole())? {
        Ok(Some(whole)) if (whole.has_lapsed, whole.spline.count()) <= (trimmed.has_lapsed, points) => Some(whole),
        Ok(None) if trimmed.has_lapsed || source.spline.count() <= points => None,
        _ => Some(trimmed),
    })
}

/// A low guess of the control points of a fit of the whole source, from the knots that a `trimmed` one has in its box.
fn least_for_whole(trimmed: &Spline, used: Region) -> f64 {
    let each = trimmed.knots.iter().zip(used).map(|(knots, [start, end])| {
        let rest = (knots.domain()[1] - knots.domain()[0]) / (end - start) - 1.0;
        let inner: usize = knots.inside([start, end]).map(|(_, repeats)| repeats).sum();
        (knots.degree + 1) as f64 + inner as f64 * (1.0 + OUTER_DENSITY * rest)
    });
    each.product()
}

/// The result for the box that is `used`, if the spline and the task allow one.
pub(super) fn trimmed(
    usage: &Usage,
    node: EntityId,
    source: StatedSpline,
    (task, watch): WatchedTask,
    used: Region,
    cx: &Context,
) -> Result<Option<Replacement>> {
    let (whole, effect) = (source.spline, sensitivity(usage, node, source, EdgeRule::ShrinkMargin(0.0), cx)?);
    let is_curve = whole.knots.len() == 1;
    // These promises concern the sides of the domain, or all of a curve.
    let needs_all = |options: &Options| if is_curve { options.keep_convex } else { options.watertight };
    let is_plain = effect.offset.is_none() && effect.wraps == [false; 2] && !usage.file.header(node).is_joined;
    let Some(tolerance) = task.tolerance.filter(|_| is_plain && !task.options.is_some_and(needs_all)) else {
        return Ok(None);
    };

    let mut cut = whole.try_clone()?;
    for axis in Axis::first(whole.knots.len()) {
        cut = cut.restrict(axis, used[axis], cx)?;
    }
    let (angle, rest) = (task.options.and_then(|options| options.max_angle), 1.0 - 3.0 * ROUNDING_SHARE);
    // The box must mean the same before and after, so that anyone can check the bound on it.
    let options = task
        .options
        .map(|options| Options { max_angle: angle.map(|angle| rest * angle), ..options.at_equal_parameters() });
    let narrowed = Task { options: options.as_ref(), tolerance: Some(rest * tolerance) };
    let stated = StatedSpline { spline: &cut, range: if is_curve { source.range } else { NOWHERE }, ..source };
    let fitted = proved(usage, node, stated, (narrowed, watch), cx)?;
    let unchanged = (&cut, source.slack * effect.gain, false);
    let (inner, bound, has_lapsed) = fitted.as_ref().map_or(unchanged, |fit| (&fit.spline, fit.bound, fit.has_lapsed));
    let most_points = task.options.and_then(|options| options.max_points).unwrap_or(usize::MAX);
    let Some(spline) = extended(whole, inner, tolerance / effect.gain, most_points, cx)? else { return Ok(None) };

    // Where the box reaches the end of the domain, the model may read the spline a little beyond it.
    let (all, read) = (domain(whole), effect.region);
    let read = [0, 1].map(|k| [0, 1].map(|end| if used[k][end] == all[k][end] { read[k][end] } else { used[k][end] }));
    let mut rounding = 0.0;
    for pair in [[whole, &cut], [&spline, inner]] {
        rounding += distance_on(pair, read, cx)?;
        if !angle.map_or(Ok(true), |angle| spline_within(pair[0], pair[1], ROUNDING_SHARE * angle, cx))? {
            return Ok(None);
        }
    }
    let bound = (bound + rounding * effect.gain) * (1.0 + gamma(8));
    Ok((bound <= tolerance).then_some(Replacement { spline, bound, is_trimmed: true, has_lapsed, maps: Vec::new() }))
}

/// A bound on the distance of a spline from one that stands for a part of it, on a `region` that holds that part.
fn distance_on([whole, part]: [&Spline; 2], region: Region, cx: &Context) -> Result<f64> {
    if region == domain(part) {
        return Ok(spline_distance(whole, part, Goal::TIGHT, cx)?.upper);
    }
    let (whole, first) = continued(whole, union(region, domain(whole)), cx)?;
    let (part, second) = continued(part, region, cx)?;
    Ok(spline_distance(&whole, &part, Goal::TIGHT, cx)?.upper + first + second)
}
