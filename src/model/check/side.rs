//! How one face leaves an edge at one place: its normal, and its curvature across the edge.

use crate::geometry::affine::{Point, moved, scaled, unit};
use crate::geometry::exact::{Foot, Surface, Uv, coordinates};
use crate::geometry::vector::{cross, distance, dot, length};
use crate::kernel::Axis;
use crate::model::brep::{CoedgeId, Part};

/// A normal is noise where the sine between the surface's tangents is below this.
const PARALLEL: f64 = 1e-3;
/// It is also where a tangent has shrunk to this share of what it is a domain's width away.
const SHRUNK: f64 = 1e-6;
/// And so it is within this many times the uncertainty of the place from a pole, or within this share of the edge's
/// length.
const BESIDE_POLE: f64 = 10.0;
const BESIDE_POLE_SHARE: f64 = 1e-3;
/// Beside a cusp, the least gap decides the normal. That is where a face bends across the edge with a radius below this
/// share of the edge's length.
const BESIDE_CUSP: f64 = 1e-7;
/// A turn of a surface within this share of the part's precision is no part of its shape.
const FINEST: f64 = 1e-2;
/// A derivative stalls only briefly if it is over that within this share of the domain.
const BRIEF: f64 = 1e-2;
/// An edge runs along a knot line if the sine between them is below this.
const ALONG: f64 = 0.02;
/// An end of an edge lies on a knot line that it crosses if it is within this share of the edge's length.
const AT_END: f64 = 1e-5;

/// A place on an edge.
pub(super) struct Spot {
    pub(super) share: f64,
    pub(super) point: Point,
    /// The direction in which the share rises, of any length.
    pub(super) tangent: Point,
    pub(super) edge_length: f64,
}

#[derive(Clone, Copy)]
pub(super) struct Side {
    /// It has length 1, and points out of the face.
    pub(super) normal: Point,
    /// It is positive where the face bends towards its normal, and not finite where the edge has no tangent.
    pub(super) curvature: f64,
}

impl Side {
    /// There is none at or beside a place where the surface has no normal.
    pub(super) fn new(part: &Part, id: CoedgeId, spot: &Spot, foot: Foot) -> Option<Self> {
        let face = &part.faces[id.face];
        let surface = face.surface.as_ref().ok()?;
        let radius = (BESIDE_POLE * foot.distance.max(part.precision)).min(0.25 * spot.edge_length);
        let radius = radius.max(BESIDE_POLE_SHARE * spot.edge_length);
        if surface.poles.iter().any(|pole| distance(&pole.point, &spot.point) <= radius) {
            return None;
        }
        let mut jet = surface.jet::<6>(foot.at);
        let at = on_own_side(surface, foot.at, [jet[1], jet[2]], spot, part.coedge(id).is_reversed, part.precision);
        if at != foot.at {
            jet = surface.jet(at);
        }
        let finest = FINEST * part.precision;
        if let Some(inside) = past_stall(surface, at, &jet, finest) {
            jet = surface.jet(inside);
        }
        let [_, du, dv, duu, duv, dvv] = jet;
        let area = cross(&du, &dv);
        let is_sound = |axis: Axis| {
            let change = length(&duv) * surface.domain[axis.other()].width();
            let has_shrunk = change.is_finite() && length(&jet[1 + axis.index()]) < SHRUNK * change;
            !(has_shrunk || stalls(&jet, axis, finest))
        };
        let is_regular = length(&area) > PARALLEL * length(&du) * length(&dv) && Axis::BOTH.into_iter().all(is_sound);
        let normal = scaled(if face.is_reversed { -1.0 } else { 1.0 }, unit(area));
        let [a, b] = coordinates(unit(cross(&normal, &spot.tangent)), du, dv);
        let curvature = dot(&normal, &moved(moved(scaled(a * a, duu), 2.0 * a * b, duv), b * b, dvv));
        let is_beside_cusp = curvature.is_finite() && curvature.abs() * BESIDE_CUSP * spot.edge_length > 1.0;
        (is_regular && !is_beside_cusp).then_some(Self { normal, curvature })
    }

    /// Itself, but seen from the side of `other` if the `part` is two-sided.
    pub(super) fn facing_like(self, other: &Self, part: &Part) -> Self {
        let sign = if part.is_two_sided && dot(&self.normal, &other.normal) < 0.0 { -1.0 } else { 1.0 };
        Self { normal: scaled(sign, self.normal), curvature: sign * self.curvature }
    }
}

/// Whether the derivative along `axis` changes wholly within the distance `finest`.
fn stalls(jet: &[Point; 6], axis: Axis, finest: f64) -> bool {
    let (first, second) = (jet[1 + axis.index()], jet[3 + 2 * axis.index()]);
    dot(&first, &first) < finest * length(&second)
}

/// Where two rows of control points at a side of the domain almost coincide, rounding decides the normal there, and may
/// even reverse it. This gives a place just inside, whose normal is the limit that was meant.
fn past_stall(surface: &Surface, mut at: Uv, jet: &[Point; 6], finest: f64) -> Option<Uv> {
    let axis = Axis::BOTH.into_iter().find(|&axis| stalls(jet, axis, finest))?;
    // A derivative that recovers a little further along the side vanishes at a cusp, which has no such limit.
    let recovery = BRIEF * surface.domain[axis.other()].width() * length(&jet[4]);
    if recovery * recovery > finest * length(&jet[3 + 2 * axis.index()]) {
        return None;
    }
    // The derivative grows to three times the least that does not stall.
    let (step, [start, end]) = (3.0 * (finest / length(&jet[3 + 2 * axis.index()])).sqrt(), surface.domain[axis].ends);
    let own = surface.domain[axis].wrap(at[axis]);
    at[axis] = if own - start < end - own { start + step } else { end - step };
    ((at[axis] - own).abs() <= step && 2.0 * step < end - start).then_some(at)
}

/// A surface may have a crease, or another curvature, beyond a knot line or a seam. So a place that lies on one is
/// moved just to the side where the face is, which is on the left of its loop.
fn on_own_side(
    surface: &Surface,
    mut at: Uv,
    slopes: [Point; 2],
    spot: &Spot,
    is_reversed: bool,
    precision: f64,
) -> Uv {
    let tangent = unit(spot.tangent);
    let left = unit(cross(&cross(&slopes[0], &slopes[1]), &tangent));
    let [along, inward] =
        [tangent, scaled(if is_reversed { -1.0 } else { 1.0 }, left)].map(|v| coordinates(v, slopes[0], slopes[1]));
    for axis in Axis::BOTH {
        let (lean, reach) = match spot.share {
            _ if along[axis].abs() < ALONG * inward[axis].abs() => (inward[axis], precision),
            0.0 => (along[axis], AT_END * spot.edge_length),
            1.0 => (-along[axis], AT_END * spot.edge_length),
            _ => continue,
        };
        let reach = (reach * lean.abs()).min(ALONG * surface.domain[axis].width());
        if let Some(knot) = surface.break_in(axis, [at[axis] - reach, at[axis] + reach]) {
            let least = (1e-6 * reach).max(16.0 * f64::EPSILON * knot.abs());
            if (at[axis] - knot) * lean.signum() < least {
                at[axis] = knot + least.copysign(lean);
            }
        }
    }
    at
}
