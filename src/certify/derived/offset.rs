//! How far the offsets above a spline move when it changes, and what its replacement must be like for that to hold.

use super::exact::{self, BallVector};
use super::influence::{Offsets, SKEW_OFFSET, refusal};
use super::motion::{Motion, Sweep};
use super::normals::NormalField;
use super::polygon::polygon;
use super::region::{Beyond, WITHIN};
use crate::certify::angle::spline_within;
use crate::geometry::spline::{Knots, Spline};
use crate::geometry::vector;
use crate::{Context, Result};

/// The share of the way to the nearest centre of curvature that an offset may go, if another lies on it.
const SHORT_OF_FOCUS: f64 = 1.0 - 1e-9;
/// A joint whose normals are this many radians apart counts as smooth, as it would in a file with nine digits.
const SMOOTH_JOINT: f64 = 1e-9;
/// Without a tolerance, the angle under an offset is measured to a factor of 2, down to this many radians.
const FINEST_ANGLE: f64 = 1e-7;

pub(crate) struct OffsetBound {
    /// The millimetres by which the offsets move at most for each radian by which the tangent or normal turns.
    pub(super) per_radian: f64,
    /// The same for each unit by which a curve moves, which changes the velocity of its sweep.
    pub(super) per_unit: f64,
    pub(crate) offsets: Offsets,
    /// The direction across the plane in which the result must stay, if the bound relies on that.
    level: Option<BallVector>,
    beyond: Beyond,
}

impl OffsetBound {
    pub(super) fn new(offsets: Offsets, spline: &Spline, beyond: Beyond, cx: &Context) -> Result<Self> {
        let sweep = match (offsets.sweep, spline.knots.len()) {
            (None, 2) if spline.dimension() == 3 => None,
            (Some(sweep), 1) => Some(sweep),
            (None, 1) => return Err(refusal("the boundary in space of a face that is offset")),
            _ => return Err(refusal(SKEW_OFFSET)),
        };
        let (distance, level) = (offsets.distance, sweep.and_then(|sweep| sweep.level(polygon(spline))));
        if offsets.needs_plane && level.is_none() {
            return Err(refusal(SKEW_OFFSET));
        }
        let [by_angle, by_distance] =
            sweep.map_or(Ok([1.0, 0.0]), |sweep| leverage(spline, sweep, level.is_some(), cx))?;
        let offset = Self { per_radian: distance * by_angle, per_unit: distance * by_distance, offsets, level, beyond };
        offset.check_focus(spline, cx)?;
        Ok(offset)
    }

    fn normals(&self, spline: &Spline, cx: &Context) -> Result<NormalField> {
        NormalField::new(spline, self.offsets.sweep, self.beyond, cx)
    }

    /// The normal of an offset is that of its basis only short of the centres of curvature. Past one, it is reversed.
    fn check_focus(&self, spline: &Spline, cx: &Context) -> Result<()> {
        if self.offsets.count < 2 || self.offsets.inner * self.normals(spline, cx)?.curvature(cx)? < SHORT_OF_FOCUS {
            return Ok(());
        }
        Err(refusal(
            "under an offset of an offset, and the lower one is not proved to stay short of its centres of curvature",
        ))
    }

    /// Whether `result` has no knot at which it is too rough for the offsets, other than where the source is. Each
    /// offset takes away one order of continuity.
    pub(crate) fn is_smooth_enough(&self, source: &Spline, result: &Spline, cx: &Context) -> Result<bool> {
        let order = |knots: &Knots, repeats: usize| knots.degree.saturating_sub(repeats);
        let mut has_joints = false;
        for (old, new) in source.knots.iter().zip(&result.knots) {
            for (knot, repeats) in new.inside(new.domain()).filter(|knot| order(new, knot.1) < self.offsets.count) {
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
        // The source's knots allow a corner there, but it may be smooth all the same. So compare the actual kinks.
        let bending = |spline| self.normals(spline, cx)?.levelled().bending(cx);
        let (before, after) = (bending(source)?, bending(result)?);
        Ok((after.rates[0] + after.rates[1] + after.jump).is_finite() && after.jump <= 2.0 * before.jump + SMOOTH_JOINT)
    }

    /// Checks what the bound assumes of `result`, and returns the millimetres by which the offsets move if it turns by
    /// `angle`. That angle is proved only within the domain, so the turning of both splines outside it is added.
    pub(super) fn bound(&self, [source, result]: [&Spline; 2], angle: f64, cx: &Context) -> Result<f64> {
        if let Some((sweep, across)) = self.offsets.sweep.zip(self.level)
            && !sweep
                .level(polygon(result))
                .is_some_and(|new| exact::is_zero(exact::cross(new, across)) && exact::dot(new, across).ends()[0] > 0.0)
        {
            fail!(Unattainable, "the curve is under an offset, and the result is not proved to stay in its half plane");
        }
        self.check_focus(result, cx)?;
        if self.beyond == WITHIN {
            return Ok(self.per_radian * angle);
        }
        let mut turn = 0.0;
        for spline in [source, result] {
            let rates = self.normals(spline, cx)?.bending(cx)?.rates;
            turn += rates.iter().zip(self.beyond).map(|(rate, [start, end])| rate * start.max(end)).sum::<f64>();
        }
        if !turn.is_finite() {
            return Err(refusal("under an offset, and used outside its domain where it has no proved normal"));
        }
        Ok(self.per_radian * angle + self.offsets.distance * turn)
    }
}

/// Halves a `known` bound on the angle between two splines, or finds a first one, for as long as that can be proved.
pub(crate) fn smallest_angle([source, result]: [&Spline; 2], mut known: Option<f64>, cx: &Context) -> Result<f64> {
    let mut next = known.map_or(1.5, |angle| angle / 2.0);
    while next >= FINEST_ANGLE && spline_within(source, result, next, cx)? {
        (known, next) = (Some(next), next / 2.0);
    }
    let why = "the spline is under an offset, and the result's normals are not proved to follow its own";
    known.ok_or_else(|| crate::Error::Unattainable(why.into()))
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
    let factor = 2.0 * NormalField::new(spline, Some(sweep), WITHIN, cx)?.obliquity(cx)?;
    if !factor.is_finite() {
        fail!(Unsupported, "the curve is under an offset, which has no direction where the curve runs along its sweep");
    }
    let fastest = polygon(spline).map(|point| exact::lengths(sweep.velocity(point))[1]).fold(0.0, f64::max);
    Ok([factor * fastest * most / least, factor * drift])
}
