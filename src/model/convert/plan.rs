//! Planning the limits of one spline, reducing it, and verifying the result.

use super::pin::pinned;
use crate::certify::angle::spline_within;
use crate::certify::derived::offset::smallest_angle;
use crate::certify::derived::region::NOWHERE;
use crate::certify::derived::sensitivity::{Sensitivity, StatedSpline};
use crate::certify::derived::stretch::EdgeRule;
use crate::geometry::spline::{ParameterMap, Spline};
use crate::model::facts::has_only_false_corners;
use crate::model::file::unless_fatal;
use crate::model::graph::EntityId;
use crate::model::sensitivity::sensitivity;
use crate::model::usage::Usage;
use crate::reduce::watch::Watch;
use crate::reduce::{End, Options, Reduced};
use crate::{Context, Error, Result};

/// The shares of its limits within which a spline is fitted, one after the other. A result needs room to spare if the
/// ends of its range are then moved, or if the model reads it outside its domain.
const SHARES: [f64; 6] = [1.0, 0.6, 0.3, 0.1, 0.02, 0.002];

/// What is asked of each spline. Without options, only knots are removed.
#[derive(Clone, Copy)]
pub(crate) struct Task<'a> {
    pub(crate) options: Option<&'a Options>,
    /// In millimetres.
    pub(crate) tolerance: Option<f64>,
}

/// A task, and the watch over the edges of one spline.
pub(super) type WatchedTask<'a> = (Task<'a>, Option<&'a dyn Watch>);

/// The spline that takes the place of one in a file.
pub(super) struct Replacement {
    pub(super) spline: Spline,
    /// How far it moves the model, in millimetres.
    pub(super) bound: f64,
    /// Whether that holds only for the box that the model uses.
    pub(super) is_trimmed: bool,
    /// Whether it misses a limit of its watch.
    pub(super) has_lapsed: bool,
    /// The maps from the old parameters to its own, unless it keeps them.
    pub(super) maps: Vec<ParameterMap>,
}

/// Fits within ever smaller shares of the limits, until the model is proved to stay within the tolerance.
pub(super) fn proved(
    usage: &Usage,
    node: EntityId,
    source: StatedSpline,
    (task, watch): WatchedTask,
    cx: &Context,
) -> Result<Option<Replacement>> {
    let plan = SplinePlan { watch, ..SplinePlan::new(usage, node, source, task, cx)? };
    // Without a tolerance there is nothing to tighten.
    for share in SHARES.into_iter().take(if task.tolerance.is_some() { SHARES.len() } else { 1 }) {
        let Some(mut fitted) = plan.reduce(share)? else { return Ok(None) };
        if fitted.maps.iter().all(ParameterMap::is_identity) {
            fitted.maps.clear();
        }
        let maps = fitted.maps.clone();
        let (has_lapsed, most) = (fitted.has_lapsed, task.tolerance.unwrap_or(f64::MAX));
        if let Some((spline, bound)) = plan.verify(fitted, share)?.filter(|(_, bound)| *bound <= most) {
            return Ok(Some(Replacement { spline, bound, is_trimmed: false, has_lapsed, maps }));
        }
    }
    if plan.sensitivity.is_read_outside() {
        fail!(Unattainable, "the file uses the spline outside its domain, where no result stays close enough to it");
    }
    fail!(Unattainable, "the result departs too far from the spline for a bound on what depends on it")
}

/// The request for one spline, in its own units and with what the model needs of it.
struct SplinePlan<'a> {
    usage: &'a Usage<'a>,
    node: EntityId,
    sensitivity: Sensitivity<'a>,
    options: Option<Options>,
    /// How far the spline may move, and by how many radians it may turn.
    tolerance: Option<f64>,
    angle: Option<f64>,
    watch: Option<&'a dyn Watch>,
    cx: &'a Context,
}

impl<'a> SplinePlan<'a> {
    fn new(usage: &'a Usage, node: EntityId, source: StatedSpline<'a>, task: Task, cx: &'a Context) -> Result<Self> {
        let sensitivity = sensitivity(usage, node, source, EdgeRule::ShrinkMargin(0.0), cx)?;
        let offsets = sensitivity.offset.as_ref().map(|offset| offset.offsets);
        let is_joined_under_offset = offsets.is_some_and(|offsets| offsets.is_joined);
        let mut options = task.options.cloned();
        if let Some(Options { ends, watertight, simplify, .. }) = &mut options {
            // A part of a composite must go on meeting its neighbours, and a seam that is read across must stay closed.
            let is_joined = usage.file.header(node).is_joined;
            if is_joined || sensitivity.wraps.contains(&true) {
                *ends = ends.map(|ends| ends.map(End::joined));
            }
            *watertight |= is_joined && task.tolerance.is_some() && ends.is_none_or(|[start, end]| start == end);
            // One patch might gain from a simpler edge while its neighbour stays, and they would no longer meet.
            *simplify &= !is_joined || source.spline.knots.len() == 1;
            // Under an offset a joint needs its tangent, which the default ends do not keep with every degree and method.
            *ends = ends.or((is_joined_under_offset && source.spline.knots.len() == 1).then_some([End::G1; 2]));
        }
        let budget = task.tolerance.map(|tolerance| sensitivity.budget(tolerance)).transpose()?;
        if offsets.is_some() && (options.is_none() || source.slack != 0.0) {
            fail!(Unsupported, "the spline is under an offset, and this change has no bound on its normals");
        }
        let mut ends = options.iter().filter_map(|options| options.ends).flatten();
        if is_joined_under_offset && ends.any(|end| end.points() < 2) {
            fail!(Unsupported, "the curve is joined to others under an offset, so its ends must keep their tangents");
        }
        let tolerance = budget.map(|budget| sensitivity.distance_limit(budget)).transpose()?;
        let asked = task.options.and_then(|options| options.max_angle).filter(|_| !usage.is_parametric(node));
        let angle = asked.into_iter().chain(budget.and_then(|budget| sensitivity.angle_limit(budget))).reduce(f64::min);
        Ok(Self { usage, node, sensitivity, options, tolerance, angle, watch: None, cx })
    }

    fn source(&self) -> &'a Spline {
        self.sensitivity.source.spline
    }

    /// Fits within `share` of the limits, and returns nothing if the spline can stay.
    fn reduce(&self, share: f64) -> Result<Option<Reduced>> {
        let [tolerance, max_angle] = [self.tolerance, self.angle].map(|limit| limit.map(|limit| limit * share));
        let reduced = match &self.options {
            Some(options) => self.reduce_smoothly(Options { tolerance, max_angle, ..options.clone() }),
            None => self.source().remove_knots_watched(tolerance.unwrap_or(0.0), self.watch, self.cx),
        };
        match (reduced, self.sensitivity.gain) {
            (Err(Error::Unattainable(why)), gain) if gain != 1.0 => {
                fail!(Unattainable, "{why} (in the spline's own units, each of which is up to {gain:.3e} mm)")
            }
            (reduced, _) => Ok(Some(reduced?).filter(|reduced| reduced.changed)),
        }
    }

    /// Reduces, and does so again with a higher continuity if offsets or the file's readers need that.
    fn reduce_smoothly(&self, options: Options) -> Result<Reduced> {
        let (source, offset, cx) = (self.source(), self.sensitivity.offset.as_ref(), self.cx);
        let order = offset.map_or(1, |offset| offset.offsets.count);
        let attempt = |options: Options| unless_fatal(source.reduce_watched(&options, self.watch, cx));
        let smoothed = || attempt(Options { continuity: options.continuity.max(Some(order)), ..options.clone() });
        let too_rough = |_| {
            let why =
                format!("the spline is under an offset, which needs it to stay C{order}, and the result would not");
            Error::Unattainable(why.into())
        };
        // Where every new knot would be too rough, the fit is not left to search for many.
        let is_rigid = offset.is_some() && options.degree[..source.knots.len()].iter().all(|&degree| degree <= order);
        let mut reduced = if is_rigid {
            let max_points = Some(options.max_points.unwrap_or(usize::MAX).min(source.count()));
            attempt(Options { max_points, ..options.clone() })?.map_err(too_rough)?
        } else {
            source.reduce_watched(&options, self.watch, cx)?
        };
        if !reduced.changed {
            return Ok(reduced);
        }
        if !self.is_smooth_enough(&reduced.spline)? {
            reduced = smoothed()?.map_err(too_rough)?;
        }
        // IGES readers split a curve where it is only C0, and pair the parts in space with those in parameter space by
        // their order. Where only the speed jumps, the two curves need not agree, so the jump is smoothed if it can be.
        if self.usage.file.outline().splits_curves && options.degree[0] > 1 && has_only_false_corners(&reduced.spline) {
            reduced = smoothed()?.unwrap_or(reduced);
        }
        Ok(reduced)
    }

    fn is_smooth_enough(&self, result: &Spline) -> Result<bool> {
        let Some(offset) = &self.sensitivity.offset else { return Ok(true) };
        offset.is_smooth_enough(self.source(), result, self.cx)
    }

    /// The result with the ends of the stated range moved back to where they were, if they have left.
    fn pin(&self, result: &Spline) -> Result<Option<Spline>> {
        let options = self.options.as_ref();
        let ends = options.and_then(|options| options.ends).unwrap_or([End::G1; 2]);
        // The edges of a watertight surface must follow from the edges of its domain alone.
        let is_sealed = result.knots.len() == 2 && options.is_some_and(|options| options.watertight);
        let regions = [if is_sealed { NOWHERE } else { self.sensitivity.source.range }, self.sensitivity.region];
        let pinned = pinned([self.source(), result], regions, ends, self.tolerance.is_some(), self.cx)?;
        let Some(result) = &pinned else { return Ok(None) };
        if let Some(most) = options.and_then(|options| options.max_points).filter(|&most| result.count() > most) {
            fail!(Unattainable, "keeping the ends of the spline's range needs more than {most} points");
        }
        if !self.is_smooth_enough(result)? {
            fail!(Unattainable, "keeping the ends of the spline's range makes it too rough for its offset");
        }
        Ok(pinned)
    }

    /// Pins a result that was fitted within `share` of the limits. Returns it with the millimetres by which it moves
    /// the model, unless it has left the limits within which that can be proved.
    fn verify(&self, fitted: Reduced, share: f64) -> Result<Option<(Spline, f64)>> {
        let (source, cx) = (self.source(), self.cx);
        // Only a spline that is used over just its domain may slide, so such a one has no other ends to keep.
        let pinned = if fitted.maps.is_empty() { self.pin(&fitted.spline)? } else { None };
        let (result, distance, mut angle) = match pinned {
            None => (fitted.spline, fitted.bound, self.angle.map(|angle| angle * share)),
            Some(result) => {
                let distance = source.distance(&result, cx)?.upper;
                if !self.angle.map_or(Ok(true), |angle| spline_within(source, &result, angle, cx))? {
                    return Ok(None);
                }
                (result, distance, self.angle)
            }
        };
        // Without a tolerance, the angle and the reach follow from the result instead of limiting it.
        let mut wider = None;
        if self.tolerance.is_none() && self.sensitivity.offset.is_some() {
            angle = Some(smallest_angle([source, &result], angle, cx)?);
        }
        if self.tolerance.is_none() && distance > self.sensitivity.reach {
            let edges = EdgeRule::ShrinkMargin(2.0 * distance);
            wider = Some(sensitivity(self.usage, self.node, self.sensitivity.source, edges, cx)?);
        }
        let sensitivity = wider.as_ref().unwrap_or(&self.sensitivity);
        let bound = sensitivity.bound(&result, distance, angle.unwrap_or(0.0), cx)?;
        Ok(bound.map(|bound| (result, bound)))
    }
}
