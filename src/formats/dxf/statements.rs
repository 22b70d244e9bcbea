//! What a drawing states about a spline besides its numbers.

use super::record::normal;
use super::spline::{CLOSED, LINEAR, PERIODIC, PLANAR, RATIONAL, SplineGroups};
use crate::certify::derived::polygon::polygon;
use crate::geometry::affine::point;
use crate::geometry::spline::Spline;
use crate::geometry::vector::distance;
use crate::kernel::Axis;
use crate::model::facts::{Closure, plane, stays_flat};
use crate::{Context, Result};

/// Readers take knots for one if they are within the first of these, and control points if they are within the second.
pub(super) const KNOT_TOLERANCE: u16 = 42;
pub(super) const POINT_TOLERANCE: u16 = 43;
/// What AutoCAD states for both, and what readers assume if nothing is stated.
pub(super) const USUAL_TOLERANCE: f64 = 1e-10;
/// The share of the shortest leg that the tolerance of control points may reach.
const SHARE_OF_LEG: f64 = 0.1;
/// Some readers round each knot to its tolerance, and rounding by a share of a span moves the curve by that share of a
/// leg. The error of a fit with n control points is about 1 / n³ of a leg, and rounding may add this share of it. A few
/// control points may be a much better fit than that, so n counts as at least the second number.
const SHARE_OF_ERROR: f64 = 1e-3;
const FEWEST_POINTS: usize = 50;
/// Ends that are further apart than this share of a spline's size are open, whatever the digits that were printed.
const WIDEST_SEAM: f64 = 1e-5;

/// The flags that follow from the numbers of a curve alone.
pub(super) fn measured_flags(curve: &Spline, cx: &Context) -> Result<usize> {
    let seam = Closure::whole(curve, Axis::U);
    Ok(bits([
        (CLOSED, seam.is_closed(curve, cx)?),
        (PERIODIC, seam.is_periodic(curve, cx)?),
        (RATIONAL, curve.weights().is_some()),
        (PLANAR, plane(curve).is_some()),
    ]))
}

/// The flags for a `result` that takes the place of the `source`. The bits above these say how the spline is built from
/// its fit points, or that its control points wrap round, and readers that heed them would not draw the result.
pub(super) fn new_flags(stated: &SplineGroups, source: &Spline, result: &Spline, cx: &Context) -> Result<usize> {
    let (had, seam) = (|bit: usize| stated.flags & bit != 0, Closure::whole(source, Axis::U));
    let is_closed = had(CLOSED | PERIODIC) && ends_meet(result) && seam.stays_closed(true, source, result, cx)?;
    let is_planar = had(PLANAR) && stays_flat(source, result, normal(&stated.groups)?);
    Ok(bits([
        (CLOSED, is_closed),
        // Several readers wrap the control points of any spline that is called periodic, even on clamped knots.
        (PERIODIC, is_closed && had(PERIODIC) && seam.is_periodic(result, cx)?),
        (RATIONAL, result.weights().is_some()),
        (PLANAR, is_planar),
        (LINEAR, is_planar && had(LINEAR) && plane(result).is_none()),
    ]))
}

fn bits<const N: usize>(flags: [(usize, bool); N]) -> usize {
    flags.into_iter().filter(|&(_, is_set)| is_set).map(|(bit, _)| bit).sum()
}

fn ends_meet(curve: &Spline) -> bool {
    let [Ok(start), Ok(end)] = curve.knots[0].domain().map(|t| curve.evaluate(&[t])) else { return false };
    let size = polygon(curve).map(|control| distance(&control, &point(&start))).fold(0.0, f64::max);
    distance(&start, &end) <= WIDEST_SEAM * size
}

/// The power of ten that must replace a tolerance of either kind, if the `stated` or usual one is too wide for a curve.
pub(super) fn narrowed_tolerance(code: u16, stated: Option<f64>, curve: &Spline) -> Option<f64> {
    let least = |lengths: &mut dyn Iterator<Item = f64>| lengths.filter(|&it| it > 0.0).fold(f64::INFINITY, f64::min);
    let widest = if code == KNOT_TOLERANCE {
        let count = curve.count().max(FEWEST_POINTS) as f64;
        SHARE_OF_ERROR / (count * count * count) * least(&mut curve.knots[0].values.windows(2).map(|it| it[1] - it[0]))
    } else {
        SHARE_OF_LEG * least(&mut (1..curve.count()).map(|i| distance(curve.net.point(i - 1), curve.net.point(i))))
    };
    // Parsing gives the float that is nearest to the power, and so the shortest digits.
    let power = || format!("1e{}", libm::log10(widest).floor()).parse().unwrap_or(0.0);
    (stated.unwrap_or(USUAL_TOLERANCE) > widest).then(power)
}
