//! The distance of a triangle from a cylinder, a cone, a sphere or a torus.
//!
//! At equal parameters a triangle on a cone slides along the surface, by far more than it leaves it. So a point X of the
//! triangle is paired with the point of the surface that has X's own angle about the axis, and the interpolated v. That
//! pairing is continuous over the whole mesh, and keeps both points in one half plane through the axis.
//!
//! In that half plane, the mean of the corners' profile points is within `bending` Δv² / 8 of the profile's point. X has
//! the same height as that mean. It lies closer to the axis, by at most ρ (1 − cos(Δu / 2)) ≤ ρ Δu² / 8, where ρ is the
//! largest radius of a corner. A corner on the axis has no angle, and does not count for Δu.

use super::atlas::Corner;
use crate::algebra::span::bounding;
use crate::geometry::affine::{difference, moved};
use crate::geometry::exact::{Surface, SurfaceForm};
use crate::geometry::vector::{dot, length};
use crate::kernel::rounding::gamma;

/// The widest angle for which the pairing is used. Towards a half turn the triangle would reach the axis.
const WIDEST: f64 = 2.0;

/// The bound for a segment or a triangle whose corners lie on the surface, unless the surface is of another kind.
pub(super) fn bound(surface: &Surface, corners: &[Corner]) -> Option<f64> {
    let (SurfaceForm::Revolution { profile, origin, axis }, Some(meridian)) = (&*surface.form, surface.meridian) else {
        return None;
    };
    let (mut angles, mut radii, mut slack, mut size) = ([f64::MAX, f64::MIN], [0.0_f64; 2], 0.0_f64, length(origin));
    for &Corner { at: [u, v], .. } in corners {
        let arm = difference(profile.point(v), *origin);
        let radius = dot(&arm, &meridian.outward);
        let is_pole = surface.is_pole([u, v]);
        // What a corner has outside the half plane, or at a pole outside the axis, is left out of the argument. That moves
        // the triangle and its partners by no more than this each.
        let rest = moved(moved(arm, -dot(&arm, axis), *axis), if is_pole { 0.0 } else { -radius }, meridian.outward);
        (slack, size) = (slack.max(length(&rest)), size + length(&arm) * (1.0 + u.abs()));
        if !is_pole {
            (angles, radii) = ([angles[0].min(u), angles[1].max(u)], [radii[0].max(radius), radii[1].max(-radius)]);
        }
    }
    // A profile may reach across the axis. Corners on the side that has the smaller radii are left out in the same way.
    slack += radii[0].min(radii[1]);
    let [low, high] = bounding(corners.iter().map(|corner| [corner.at[1]]))[0];
    let (turn, rise) = ((angles[1] - angles[0]).max(0.0), high - low);
    let bound = (meridian.bending * rise * rise + radii[0].max(radii[1]) * turn * turn) / 8.0 + 2.0 * slack;
    Some(if turn <= WIDEST { (1.0 + gamma(64)) * bound + gamma(256) * (size + meridian.reach) } else { f64::INFINITY })
}
