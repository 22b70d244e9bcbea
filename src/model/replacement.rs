//! The spline that takes the place of one in a file: planning its limits, reducing it, and verifying the result.

use super::facts::has_only_false_corners;
use super::file::{SplineRecord, unless_fatal};
use super::graph::EntityId;
use super::pin::pinned;
use super::sensitivity::sensitivity;
use super::usage::Usage;
use crate::certify::angle::spline_within;
use crate::certify::derived::offset::smallest_angle;
use crate::certify::derived::region::NOWHERE;
use crate::certify::derived::sensitivity::{Sensitivity, StatedSpline};
use crate::certify::derived::stretch::EdgeRule;
use crate::geometry::spline::Spline;
use crate::kernel::MAX_DEGREE;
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

/// The new spline with its bound in millimetres, unless the old one can stay.
pub(super) fn replacement(
    usage: &Usage,
    node: EntityId,
    record: &SplineRecord,
    task: Task,
    cx: &Context,
) -> Result<Option<(Spline, f64)>> {
    let attempt = |options: Option<&Options>| {
        let spline = record.spline.as_ref().map_err(Error::clone)?;
        let source = StatedSpline { spline, range: record.range, slack: record.slack };
        proved(usage, node, source, Task { options, ..task }, cx)
    };
    let Some(options) = task.options else { return attempt(None) };
    let options = &with_own_degrees(options, record);
    let may_stay = conforms(record, options);
    if !options.simplify && options.points.is_none() {
        return if may_stay { Ok(None) } else { attempt(Some(options)) };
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
        Ok(Some((result, bound))) if must_change || result.count() < record.count => Ok(Some((result, bound))),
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

/// Fits within ever smaller shares of the limits, until the model is proved to stay within the tolerance.
fn proved(
    usage: &Usage,
    node: EntityId,
    source: StatedSpline,
    task: Task,
    cx: &Context,
) -> Result<Option<(Spline, f64)>> {
    let plan = SplinePlan::new(usage, node, source, task, cx)?;
    // Without a tolerance there is nothing to tighten.
    for share in SHARES.into_iter().take(if task.tolerance.is_some() { SHARES.len() } else { 1 }) {
        let Some(fitted) = plan.reduce(share)? else { return Ok(None) };
        let verified = plan.verify(fitted, share)?;
        if verified.as_ref().is_some_and(|(_, bound)| *bound <= task.tolerance.unwrap_or(f64::MAX)) {
            return Ok(verified);
        }
    }
    if plan.sensitivity.is_read_outside() {
        fail!(Unattainable, "the file uses the spline outside its domain, where no result stays close enough to it");
    }
    fail!(Unattainable, "the result departs too far from the spline for a bound on what depends on it")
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

/// The request for one spline, in its own units and with what the model needs of it.
struct SplinePlan<'a> {
    usage: &'a Usage<'a>,
    node: EntityId,
    sensitivity: Sensitivity<'a>,
    options: Option<Options>,
    /// How far the spline may move, and by how many radians it may turn.
    tolerance: Option<f64>,
    angle: Option<f64>,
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
        Ok(Self { usage, node, sensitivity, options, tolerance, angle, cx })
    }

    fn source(&self) -> &'a Spline {
        self.sensitivity.source.spline
    }

    /// Fits within `share` of the limits, and returns nothing if the spline can stay.
    fn reduce(&self, share: f64) -> Result<Option<Reduced>> {
        let [tolerance, max_angle] = [self.tolerance, self.angle].map(|limit| limit.map(|limit| limit * share));
        let reduced = match &self.options {
            Some(options) => self.reduce_smoothly(Options { tolerance, max_angle, ..options.clone() }),
            None => self.source().remove_knots(tolerance.unwrap_or(0.0), self.cx),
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
        let attempt = |options: Options| unless_fatal(source.reduce(&options, cx));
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
            source.reduce(&options, cx)?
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
        let (result, distance, mut angle) = match self.pin(&fitted.spline)? {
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
