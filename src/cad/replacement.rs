//! The spline that takes the place of one in a file, and the bound on what that does to the model.

use super::format::Format;
use super::pin::pinned;
use super::read::unless_fatal;
use crate::certify::angle::spline_within;
use crate::certify::derived::region::{NOWHERE, Region};
use crate::geometry::spline::Spline;
use crate::kernel::Context;
use crate::model::{Edges, Node, Sensitivity, Stored, Usage, has_only_false_corners};
use crate::reduce::Reduced;
use crate::reduce::{End, Options};
use crate::{Error, Result};

/// Covers the rounding in the change of units, of a tolerance one way and of a bound the other.
const MARGIN: f64 = 1e-12;
/// The shares of its tolerance with which a spline is fitted, one after the other. A result needs room to spare if the
/// ends of its range are then moved, or if the model reads it outside its domain.
const SHARES: [f64; 6] = [1.0, 0.6, 0.3, 0.1, 0.02, 0.002];
/// The most radians by which a tangent or normal may turn under an offset.
const WIDEST_ANGLE: f64 = 0.5;
/// Without a tolerance, the angle under an offset is measured to a factor of 2, down to this many radians.
const FINEST_ANGLE: f64 = 1e-7;

#[derive(Clone, Copy)]
pub(super) enum Task<'a> {
    Reduce(&'a Options),
    RemoveKnots(f64),
}

impl<'a> Task<'a> {
    /// Whether the degrees and weights alone show that there is nothing to do.
    pub(super) fn is_met_by(self, stored: &Stored) -> bool {
        let Self::Reduce(options) = self else { return false };
        let fits = |(&degree, most): (&usize, usize)| degree == most || (degree < most && !options.exact_degree);
        !stored.degrees.is_empty()
            && stored.degrees.iter().zip(options.degree).all(fits)
            && !(options.polynomial && stored.rational)
            && options.continuity.is_none()
            && options.max_points.is_none_or(|most| stored.count <= most)
    }

    fn options(self) -> Option<&'a Options> {
        if let Self::Reduce(options) = self { Some(options) } else { None }
    }

    fn tolerance(self) -> Option<f64> {
        match self {
            Self::Reduce(options) => options.tolerance,
            Self::RemoveKnots(tolerance) => Some(tolerance),
        }
    }
}

/// The new spline with its bound in millimetres, unless the old one can stay.
pub(super) fn replacement(
    format: Format,
    usage: &Usage,
    node: Node,
    Stored { spline, slack, range, .. }: Stored,
    task: Task,
    cx: &Context,
) -> Result<Option<(Spline, f64)>> {
    let source = &spline?;
    let sensitivity = &usage.sensitivity(node, (source, range), Edges::Leave(0.0), cx)?;
    let adjusted;
    let task = match task {
        Task::Reduce(options) => {
            adjusted = Options { ends: needed_ends(options, source, sensitivity), ..options.clone() };
            Task::Reduce(&adjusted)
        }
        other => other,
    };
    let job = Job { format, source, range, task, sensitivity, cx };
    let [tolerance, angle] = job.limits(slack, usage.is_parametric(node))?;
    for share in SHARES {
        let Some(fitted) = job.fit(tolerance.map(|most| most * share), angle.map(|most| most * share))? else {
            return Ok(None);
        };
        let bound = match job.finish(fitted, angle, share)? {
            Some((result, distance, angle)) => {
                let wider;
                let sensitivity = if tolerance.is_none() && distance > sensitivity.reach {
                    wider = usage.sensitivity(node, (source, range), Edges::Leave(2.0 * distance), cx)?;
                    &wider
                } else {
                    sensitivity
                };
                let bound = sensitivity.bound([source, &result], [distance, slack], angle, cx)?;
                bound.map(|bound| (result, bound * (1.0 + MARGIN)))
            }
            None => None,
        };
        match (bound, task.tolerance()) {
            (Some(found), whole) if found.1 <= whole.unwrap_or(f64::MAX) => return Ok(Some(found)),
            (_, None) => break,
            _ => {}
        }
    }
    if sensitivity.is_read_outside(source) {
        fail!(Unattainable, "the file uses the spline outside its domain, where no result stays close enough to it");
    }
    fail!(Unattainable, "the result departs too far from the spline for a bound on what depends on it")
}

/// A seam that the model reads across stays closed. A joint under an offset keeps its tangent, which the default ends do
/// not promise with every degree and method.
fn needed_ends(options: &Options, source: &Spline, sensitivity: &Sensitivity) -> Option<[End; 2]> {
    let is_joined = source.knots.len() == 1 && sensitivity.offset.as_ref().is_some_and(|offset| offset.is_joined());
    let closed = |end: End| if sensitivity.goes_round_a_seam() { end.joined() } else { end };
    options.ends.map(|ends| ends.map(closed)).or(is_joined.then_some([End::G1; 2]))
}

struct Job<'a> {
    format: Format,
    source: &'a Spline,
    /// The one that the spline's record states.
    range: Region,
    task: Task<'a>,
    sensitivity: &'a Sensitivity,
    cx: &'a Context,
}

impl Job<'_> {
    /// How far the spline may move in its own units, and by how many radians it may turn.
    fn limits(&self, slack: f64, is_parametric: bool) -> Result<[Option<f64>; 2]> {
        let (&Sensitivity { gain, jump, reach, ref offset, .. }, whole) = (self.sensitivity, self.task.tolerance());
        if whole.is_some_and(|whole| jump >= whole) {
            fail!(
                Unattainable,
                "the curve lies on a surface whose seam, tears or offset creases leave gaps of {jump:e} mm"
            );
        }
        let options = self.task.options();
        if let Some(offset) = offset {
            let Some(options) = options.filter(|_| slack == 0.0) else {
                fail!(Unsupported, "the spline is under an offset, and this change has no bound on its normals");
            };
            if offset.is_joined() && options.ends.into_iter().flatten().any(|end| end.points() < 2) {
                fail!(
                    Unsupported,
                    "the curve is joined to others under an offset, so its ends must keep their tangents"
                );
            }
        }
        // Under an offset, half of the tolerance goes to the turning of the normal.
        let budget =
            whole.map(|whole| (whole * (1.0 - 4.0 * MARGIN) - jump) / if offset.is_some() { 2.0 } else { 1.0 });
        let needed = budget.zip(offset.as_ref()).map(|(budget, offset)| (budget / offset.per_radian).min(WIDEST_ANGLE));
        let asked = options.and_then(|options| options.max_angle).filter(|_| !is_parametric);
        let tolerance = budget.map(|budget| (budget / gain).min(reach).min(f64::MAX) - slack);
        if tolerance.is_some_and(|tolerance| tolerance <= 0.0) {
            fail!(
                Unattainable,
                "the segments are up to {:e} mm apart, which leaves none of the tolerance",
                slack * gain
            );
        }
        Ok([tolerance, asked.into_iter().chain(needed).reduce(f64::min)])
    }

    /// None if the spline can stay.
    fn fit(&self, tolerance: Option<f64>, max_angle: Option<f64>) -> Result<Option<Reduced>> {
        let gain = self.sensitivity.gain;
        let reduced = match self.task {
            Task::Reduce(options) => self.reduce(Options { tolerance, max_angle, ..options.clone() }),
            Task::RemoveKnots(whole) => self.source.remove_knots(tolerance.unwrap_or(whole), self.cx),
        };
        let reduced = reduced.map_err(|error| match error {
            Error::Unattainable(why) if gain != 1.0 => Error::Unattainable(
                format!("{why} (in the spline's own units, each of which is up to {gain:.3e} mm)").into(),
            ),
            other => other,
        })?;
        Ok(reduced.changed.then_some(reduced))
    }

    fn reduce(&self, options: Options) -> Result<Reduced> {
        let (source, cx) = (self.source, self.cx);
        let smoothed = |order: usize| {
            let continuity = options.continuity.max(Some(order));
            unless_fatal(source.reduce(&Options { continuity, ..options.clone() }, cx))
        };
        let too_rough = |order: usize| {
            fail!(
                Unattainable,
                "the spline is under an offset, which needs it to stay C{order}, and the result would not"
            )
        };
        let offset = self.sensitivity.offset.as_ref();
        let mut reduced = match offset.map(|offset| offset.continuity()) {
            // Every new knot would be too rough, so the fit is not left to search for many.
            Some(order) if source.knots.iter().zip(options.degree).all(|(_, degree)| degree <= order) => {
                let max_points = Some(options.max_points.unwrap_or(usize::MAX).min(source.count()));
                unless_fatal(source.reduce(&Options { max_points, ..options.clone() }, cx))?
                    .or_else(|_| too_rough(order))?
            }
            _ => source.reduce(&options, cx)?,
        };
        if !reduced.changed {
            return Ok(reduced);
        }
        if let Some(offset) = offset
            && !offset.is_smooth_enough(source, &reduced.spline, cx)?
        {
            reduced = smoothed(offset.continuity())?.or_else(|_| too_rough(offset.continuity()))?;
        }
        // IGES readers split a curve where it is only C0, and pair the parts in space with those in parameter space by
        // their order. Where only the speed jumps, the two curves need not agree, so the jump is smoothed if it can be.
        if self.format == Format::Iges && options.degree[0] > 1 && has_only_false_corners(&reduced.spline) {
            reduced = smoothed(offset.map_or(1, |offset| offset.continuity()))?.unwrap_or(reduced);
        }
        Ok(reduced)
    }

    /// Moves the ends of the stated range back to where they were. Returns the result with its distance and angle,
    /// unless it is then outside a limit. It was fitted within `share` of `angle`.
    fn finish(&self, fitted: Reduced, angle: Option<f64>, share: f64) -> Result<Option<(Spline, f64, f64)>> {
        let (source, cx) = (self.source, self.cx);
        let options = self.task.options();
        let ends = options.and_then(|options| options.ends).unwrap_or([End::G1; 2]);
        // The edges of a watertight surface must follow from the edges of its domain alone.
        let is_sealed = source.knots.len() == 2 && options.is_some_and(|options| options.watertight);
        let range = if is_sealed { NOWHERE } else { self.range };
        let may_add_knots = self.task.tolerance().is_some();
        let (result, distance, proved) =
            match pinned([source, &fitted.spline], [range, self.sensitivity.region], ends, may_add_knots, cx)? {
                Some(result) => {
                    if let Some(most) =
                        options.and_then(|options| options.max_points).filter(|&most| result.count() > most)
                    {
                        fail!(Unattainable, "keeping the ends of the spline's range needs more than {most} points");
                    }
                    if let Some(offset) = &self.sensitivity.offset
                        && !offset.is_smooth_enough(source, &result, cx)?
                    {
                        fail!(Unattainable, "keeping the ends of the spline's range makes it too rough for its offset");
                    }
                    let distance = source.distance(&result, cx)?.upper;
                    (result, distance, None)
                }
                None => (fitted.spline, fitted.bound, angle.map(|angle| angle * share)),
            };
        let holds = |angle: f64| spline_within(source, &result, angle, cx);
        if proved.is_none() && !angle.map_or(Ok(true), holds)? {
            return Ok(None);
        }
        let mut angle = proved.or(angle);
        if self.sensitivity.offset.is_some() && self.task.tolerance().is_none() {
            let mut next = angle.map_or(1.5, |angle| angle / 2.0);
            while next >= FINEST_ANGLE && holds(next)? {
                (angle, next) = (Some(next), next / 2.0);
            }
            if angle.is_none() {
                fail!(
                    Unattainable,
                    "the spline is under an offset, and the result's normals are not proved to follow its own"
                );
            }
        }
        Ok(Some((result, distance, angle.unwrap_or(0.0))))
    }
}
