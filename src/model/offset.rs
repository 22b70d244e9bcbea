//! How far the offsets above a spline move when it changes, and what its replacement must be like for that to hold.

use super::demand::{Lift, Offsets, SKEW_OFFSET};
use super::sensitivity::refusal;
use crate::Result;
use crate::certify::derived::exact::{self, Vector};
use crate::certify::derived::motion::{Motion, Sweep};
use crate::certify::derived::normals::Sheet;
use crate::certify::derived::polygon::polygon;
use crate::certify::derived::region::{Beyond, WITHIN};
use crate::geometry::spline::{Knots, Spline};
use crate::geometry::vector;
use crate::kernel::Context;

/// The share of the way to the nearest centre of curvature that an offset may go, if another lies on it.
const SHORT_OF_FOCUS: f64 = 1.0 - 1e-9;
/// A joint whose normals are this many radians apart counts as smooth, as it would in a file with nine digits.
const SMOOTH_JOINT: f64 = 1e-9;

pub(crate) struct Offset {
    /// The millimetres by which the offsets move at most for each radian by which the tangent or normal turns.
    pub(crate) per_radian: f64,
    /// The same for each unit by which a curve moves, which changes the velocity of its sweep.
    pub(super) per_unit: f64,
    /// The most millimetres that a change of their direction can amount to, over 2.
    distance: f64,
    offsets: Offsets,
    sweep: Option<Sweep>,
    /// The direction across the plane in which the result must stay, if the bound relies on that.
    level: Option<Vector>,
    beyond: Beyond,
}

impl Offset {
    pub(super) fn new(offsets: Offsets, spline: &Spline, beyond: Beyond, cx: &Context) -> Result<Self> {
        let sweep = match (offsets.lift, spline.knots.len()) {
            (Lift::Normal, 2) if spline.dimension() == 3 => None,
            (Lift::Swept(sweep), 1) => Some(sweep),
            (Lift::Normal, 1) => return Err(refusal("the boundary in space of a face that is offset")),
            _ => return Err(refusal(SKEW_OFFSET)),
        };
        let (distance, level) = (offsets.distance, sweep.and_then(|sweep| sweep.level(polygon(spline))));
        if offsets.needs_level && level.is_none() {
            return Err(refusal(SKEW_OFFSET));
        }
        let [by_angle, by_distance] =
            sweep.map_or(Ok([1.0, 0.0]), |sweep| leverage(spline, sweep, level.is_some(), cx))?;
        let (per_radian, per_unit) = (distance * by_angle, distance * by_distance);
        let offset = Self { per_radian, per_unit, distance, offsets, sweep, level, beyond };
        offset.check_focus(spline, cx)?;
        Ok(offset)
    }

    /// The order of continuity that the result must have where the source has it. Each offset takes one away.
    pub(crate) fn continuity(&self) -> usize {
        self.offsets.layers
    }

    /// Whether other curves go on from the ends of the spline, below the offsets.
    pub(crate) fn is_joined(&self) -> bool {
        self.offsets.is_joined
    }

    fn sheet(&self, spline: &Spline, cx: &Context) -> Result<Sheet> {
        Sheet::new(spline, self.sweep, self.beyond, cx)
    }

    /// The normal of an offset is that of its basis only short of the centres of curvature. Past one, it is reversed.
    fn check_focus(&self, spline: &Spline, cx: &Context) -> Result<()> {
        if self.offsets.layers < 2 || self.offsets.inner * self.sheet(spline, cx)?.curvature(cx)? < SHORT_OF_FOCUS {
            return Ok(());
        }
        Err(refusal(
            "under an offset of an offset, and the lower one is not proved to stay short of its centres of curvature",
        ))
    }

    /// Whether `result` has no knot at which it is too rough for the offsets, other than where the source is.
    pub(crate) fn is_smooth_enough(&self, source: &Spline, result: &Spline, cx: &Context) -> Result<bool> {
        let order = |knots: &Knots, repeats: usize| knots.degree.saturating_sub(repeats);
        let mut has_joints = false;
        for (old, new) in source.knots.iter().zip(&result.knots) {
            for (knot, repeats) in new.inside(new.domain()).filter(|knot| order(new, knot.1) < self.continuity()) {
                let before = old.inside([knot.next_down(), knot.next_up()]).next();
                if before.is_none_or(|(_, before)| order(new, repeats) < order(old, before)) {
                    return Ok(false);
                }
                has_joints |= order(new, repeats) == 0;
            }
        }
        if !has_joints {
            return Ok(true);
        }
        // The knots of the source allow a corner, which it need not have.
        let bending = |spline| self.sheet(spline, cx)?.levelled().bending(cx);
        let (before, after) = (bending(source)?, bending(result)?);
        Ok((after.rates[0] + after.rates[1] + after.jump).is_finite() && after.jump <= 2.0 * before.jump + SMOOTH_JOINT)
    }

    /// Checks what the bound assumes of `result`. Returns the millimetres that the offsets may move further where they
    /// are read outside the domain, since the angle is proved only within it.
    pub(super) fn check(&self, source: &Spline, result: &Spline, cx: &Context) -> Result<f64> {
        if let Some((sweep, across)) = self.sweep.zip(self.level)
            && !sweep
                .level(polygon(result))
                .is_some_and(|new| exact::is_zero(exact::cross(new, across)) && exact::dot(new, across).ends()[0] > 0.0)
        {
            fail!(Unattainable, "the curve is under an offset, and the result is not proved to stay in its half plane");
        }
        self.check_focus(result, cx)?;
        if self.beyond == WITHIN {
            return Ok(0.0);
        }
        let mut turn = 0.0;
        for spline in [source, result] {
            let rates = self.sheet(spline, cx)?.bending(cx)?.rates;
            turn += rates.iter().zip(self.beyond).map(|(rate, [start, end])| rate * start.max(end)).sum::<f64>();
        }
        if !turn.is_finite() {
            return Err(refusal("under an offset, and used outside its domain where it has no proved normal"));
        }
        Ok(self.distance * turn)
    }
}

/// Bounds on how far the unit normal of a swept curve moves: for each radian by which the tangent turns, and for each
/// unit by which the curve moves.
fn leverage(spline: &Spline, sweep: Sweep, is_level: bool, cx: &Context) -> Result<[f64; 2]> {
    let [least, most] = sweep.frame.scales();
    // How much the velocity changes for each unit by which the curve moves. Two unit vectors differ by at most twice
    // the difference of any vectors along them, over the length of either.
    let drift = most
        * match sweep.motion {
            Motion::Along(_) => 0.0,
            Motion::FromStart(sweep) => 2.0 / vector::length(&sweep),
            Motion::About { .. } => 1.0,
        };
    if is_level {
        // All points of a revolution move the same way in its half plane.
        return Ok([most / least, if matches!(sweep.motion, Motion::About { .. }) { 0.0 } else { 2.0 * drift }]);
    }
    let factor = 2.0 * Sheet::new(spline, Some(sweep), WITHIN, cx)?.obliquity(cx)?;
    if !factor.is_finite() {
        fail!(Unsupported, "the curve is under an offset, which has no direction where the curve runs along its sweep");
    }
    let fastest = polygon(spline).map(|point| exact::lengths(sweep.velocity(point))[1]).fold(0.0, f64::max);
    Ok([factor * fastest * most / least, factor * drift])
}
