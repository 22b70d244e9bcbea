//! Reduction to one spline. `docs/fitting.md` explains the method.
//!
//! - `source` is what is fitted, `least_squares` finds the control points for given knots, and `knots` chooses those.
//! - A `recipe` is one way to fit a source, and a `draft` holds its fits. `repair` proves a draft against the `limits`
//!   and mends it, and `thinning` then takes knots out again at high effort. The `contest` picks the best result.
//! - `steering` answers an angle that is too large, and `vigil` the lapses that a watch reports.
//! - `geometric` starts from the winner, and saves points by letting the parameters slide.
//! - `tuning` has every number that steers them.

mod boundary;
mod contest;
mod draft;
pub(super) mod geometric;
mod knots;
mod least_squares;
mod limits;
mod recipe;
mod repair;
mod source;
mod steering;
mod thinning;
mod tuning;
mod vigil;

use contest::Contest;
use limits::Limits;
use recipe::Recipe;
pub(crate) use tuning::CORNER_ANGLE;

use crate::certify::{self, Goal, Reference, angle};
use crate::geometry::spline::Spline;
use crate::kernel::Axis;
use crate::reduce::watch::Watch;
use crate::reduce::{Effort, Method, Options, Reduced, factor};
use crate::{Context, Result};

impl Spline {
    /// One spline of at most `options.degree`, as smooth as that allows, with few control points and a proved bound
    /// within `options.tolerance`. Without a tolerance no knot is added, and the bound tells the error.
    ///
    /// ```
    /// use bezkit::{Context, Knots, Options, Spline};
    /// let knots = Knots::new(4, vec![0.0, 0.0, 0.0, 0.0, 0.0, 1.0, 1.0, 1.0, 1.0, 1.0])?;
    /// let quartic = Spline::new(vec![knots], 2, vec![0.0, 0.0, 1.0, 2.0, 2.0, -1.0, 3.0, 2.0, 4.0, 0.0], None)?;
    /// let cubic = quartic.reduce(&Options::new(3, Some(1e-3)), &Context::new())?;
    /// assert!(cubic.spline.knots()[0].degree() == 3 && cubic.bound <= 1e-3);
    /// # Ok::<(), bezkit::Error>(())
    /// ```
    pub fn reduce(&self, options: &Options, cx: &Context) -> Result<Reduced> {
        self.reduce_watched(options, None, cx)
    }

    /// As `reduce`, and with a tolerance also within the limits of a `watch`, as far as more knots achieve that.
    pub(crate) fn reduce_watched(&self, options: &Options, watch: Option<&dyn Watch>, cx: &Context) -> Result<Reduced> {
        options.check()?;
        let watch = watch.filter(|_| options.tolerance.is_some());
        let equal = |options: &Options| reduce(self, options, false, watch, cx);
        if !options.geometric {
            return equal(options);
        }
        let slide = |equal: Reduced, options: &Options| geometric::spline(self, equal, options, watch, cx);
        geometric::within_cap(options, equal, slide, |reduced| reduced.spline.count(), cx)
    }
}

/// If the source `is_edge` of a rational surface that stays rational, it must keep its weights too.
fn reduce(
    source: &Spline,
    options: &Options,
    is_edge: bool,
    watch: Option<&dyn Watch>,
    cx: &Context,
) -> Result<Reduced> {
    let mut contest = Contest::new(options);
    if let Some(kept) = kept(source, options, cx)? {
        if !options.simplify && contest.admits(&kept) {
            return Ok(kept);
        }
        contest.enter_source(kept);
    }
    let reference = Reference::new(source, cx)?;
    let limits = Limits::new(&reference, options, watch, cx)?;
    // Without weights, the values are fitted, and those do not show a common factor.
    let lower = if is_edge || options.polynomial || options.method != Method::Optimal {
        None
    } else {
        factor::cancelled(source, cx)?
    };
    if let Some(lower) = lower
        && contest.enter_unproved(reduce(&lower, options, false, watch, cx), &limits, cx)?
    {
        return contest.winner();
    }
    let is_one_piece = source.knots.iter().all(|knots| knots.spans().nth(1).is_none());
    if options.tolerance.is_none() && options.points.is_none() && is_one_piece {
        return reduce_piece(source, options, cx);
    }
    // A search does not find the very knots that a spline had before it was bloated, but removing the others does.
    if let Some(tolerance) =
        options.tolerance.filter(|_| options.simplify && options.ends.is_none() && !options.watertight)
        && let Some(kept) = contest.leader()
    {
        let thinner = kept.spline.remove_knots_watched(tolerance, watch, cx);
        contest.enter_unproved(thinner, &limits, cx)?;
    }
    let mut recipes = recipe::list(source, options, is_edge, watch.map_or(0, Watch::order))?;
    contest.hold(&recipes, &reference, &limits, (options.effort, reduce_edge), cx)?;
    if contest.is_unattained() {
        recipes = recipes.iter().filter_map(Recipe::crowded).collect();
        contest.hold(&recipes, &reference, &limits, (options.effort, reduce_edge), cx)?;
    }
    if options.effort == Effort::Fast && contest.is_worth_high_effort() {
        contest.hold(&recipes, &reference, &limits, (Effort::High, reduce_edge), cx)?;
    }
    contest.winner()
}

fn reduce_edge(edge: &Spline, options: &Options, cx: &Context) -> Result<Reduced> {
    reduce(edge, options, true, None, cx)
}

/// The source in the form that was asked for, if no direction needs a fit and that form is within the limits.
fn kept(source: &Spline, options: &Options, cx: &Context) -> Result<Option<Reduced>> {
    if !Axis::BOTH.into_iter().all(|axis| recipe::conforms(source, axis, options)) {
        return Ok(None);
    }
    let mut spline = if options.exact_degree { source.elevate(options.degree, cx)? } else { source.try_clone()? };
    if options.polynomial {
        spline.net.weights = None;
    }
    let exact = spline.knots == source.knots && !(options.polynomial && source.net.has_uneven_weights());
    let bound = if exact { 0.0 } else { certify::spline_distance(source, &spline, Goal::TIGHT, cx)?.upper };
    let changed = spline != *source;
    let is_near = options.tolerance.is_none_or(|tolerance| bound <= tolerance);
    Ok((is_near && (!changed || keeps_angle(source, &spline, options, cx)?))
        .then_some(Reduced::new(spline, bound, changed)))
}

/// Even an exact change of form is rounded, which can turn a short leg.
fn keeps_angle(source: &Spline, result: &Spline, options: &Options, cx: &Context) -> Result<bool> {
    options.max_angle.map_or(Ok(true), |limit| angle::spline_within(source, result, limit, cx))
}

/// A source of one span, without a tolerance, is reduced as a Bézier piece, for which every method is defined.
fn reduce_piece(source: &Spline, options: &Options, cx: &Context) -> Result<Reduced> {
    let (piece, domain) = source.decompose(cx)?.swap_remove(0);
    let spline = Spline::from_bezier(&piece.reduce(options, cx)?.bezier, &domain)?;
    // Clamping the knots has rounded the piece, so its proof does not hold for the source.
    if !keeps_angle(source, &spline, options, cx)? {
        fail!(Unattainable, "one span is not proved to stay within max_angle, and there is no tolerance");
    }
    let bound = certify::spline_distance(source, &spline, Goal::TIGHT, cx)?.upper;
    Ok(Reduced::new(spline, bound, true))
}
