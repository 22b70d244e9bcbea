//! The principal curvatures and the draft of a model's exact surfaces, each by its own formula.

use super::jets::{Vector, conic, constant, cross, curve, difference, dot, number, parameter, spline, sum, times};
use super::quantities::{PRINCIPAL, quantities};
use crate::algebra::span::within;
use crate::algebra::{Ball, Region};
use crate::certify::range::{EVERYTHING, TaylorModel};
use crate::geometry::affine::{self, Point};
use crate::geometry::exact::{ConicKind, CurveForm, Surface, SurfaceForm};
use crate::geometry::vector;
use crate::kernel::Axis;
use crate::kernel::rounding::gamma;

/// What is known of a surface over a box.
pub(super) struct Bending {
    /// The others are divided by this, and mean nothing unless it is positive.
    pub(super) divisor: TaylorModel,
    /// The lower and the higher principal curvature.
    pub(super) principal: [TaylorModel; 2],
    /// The dot product of the unit normal with a direction.
    pub(super) sine: TaylorModel,
}

impl Bending {
    /// Over a box that has no knot, joint or seam inside.
    pub(super) fn of(surface: &Surface, region: Region, direction: Point) -> Self {
        let [us, vs] = [0, 1].map(|k| surface.domain[k].reduced(region[k]));
        let (none, pull) = (constant([0.0; 3]), constant(direction));
        match &*surface.form {
            &SurfaceForm::Plane { x, y, .. } => Self::from_jet([constant(x), constant(y), none, none, none], pull),
            SurfaceForm::Extrusion { profile, direction } => {
                let jet = curve(profile, 3, us);
                Self::from_jet([jet[1], constant(*direction), jet[2], none, none], pull)
            }
            // The surface is taken where its angle is 0, and the direction is turned back instead. The curvatures then
            // do not depend on u at all.
            SurfaceForm::Revolution { profile, origin, axis } => {
                let jet = curve(profile, 3, vs);
                let [point, first, second] = [0, 1, 2].map(|k| jet[k].map(TaylorModel::transposed));
                let (axis, [cosine, sine]) = (constant(*axis), conic(ConicKind::Ellipse, us)[0]);
                let along = times(axis, dot(axis, pull));
                let pull =
                    sum(along, difference(times(difference(pull, along), cosine), times(cross(axis, pull), sine)));
                if let Some((centre, radius)) = sphere(surface, [us, vs]) {
                    let sine = dot(difference(point, constant(centre)), pull) * radius;
                    return Self { divisor: number(1.0), principal: [radius * -1.0; 2], sine };
                }
                let around = cross(axis, difference(point, constant(*origin)));
                Self::from_jet([around, first, cross(axis, around), cross(axis, first), second], pull)
            }
            SurfaceForm::Ruled { rails } => {
                let ([a, b], share) = (rails.each_ref().map(|rail| curve(rail, 3, us)), parameter(vs).transposed());
                let [first, second] = [1, 2].map(|k| sum(a[k], times(difference(b[k], a[k]), share)));
                Self::from_jet([first, difference(b[0], a[0]), second, difference(b[1], a[1]), none], pull)
            }
            SurfaceForm::Spline(patches) => {
                let jet = spline(patches, &[[0, 0], [1, 0], [0, 1], [2, 0], [1, 1], [0, 2]], [us, vs]);
                Self::from_jet(std::array::from_fn(|k| jet[k + 1]), pull)
            }
            SurfaceForm::Offset { basis, distance } => Self::of(basis, [us, vs], direction).offset(*distance),
        }
    }

    /// From the derivatives in u, v, uu, uv and vv, by the formulas of `SurfaceSpan::shape_operator`.
    fn from_jet([du, dv, bends @ ..]: [Vector; 5], direction: Vector) -> Self {
        let normal = cross(du, dv);
        let ([e, f, g], [l, m, n]) = ([dot(du, du), dot(du, dv), dot(dv, dv)], bends.map(|bend| dot(bend, normal)));
        let (divisor, en, gl) = (normal[0].square() + normal[1].square() + normal[2].square(), e * n, g * l);
        let (determinant, trace) = (l * n - m.square(), en + gl - f * m * 2.0);
        let all = quantities([divisor, number(1.0), determinant, trace, e * m - f * l, en - gl, f * n - g * m]);
        Self {
            divisor,
            principal: PRINCIPAL.map(|k| all[k]),
            sine: dot(normal, direction) * divisor.reciprocal().root(),
        }
    }

    /// An offset stretches each principal direction by 1 − d κ, and divides the curvature by that. Where just one of the
    /// two factors is negative, its normal is opposite to that of its basis. The curvatures keep their order.
    fn offset(self, distance: f64) -> Self {
        let factors = self.principal.map(|curvature| (number(1.0) - curvature * distance).tightened());
        let signs = factors.map(|factor| if factor.range[1] < 0.0 { -1.0 } else { 1.0 });
        let (factors, side) = ([0, 1].map(|k| factors[k] * signs[k]), signs[0] * signs[1]);
        let principal = [0, 1].map(|k| self.principal[k] * factors[k].reciprocal() * (side * signs[k]));
        match [self.divisor.tightened(), factors[0], factors[1]].into_iter().find(|divisor| divisor.range[0] <= 0.0) {
            Some(divisor) => {
                let unknown = TaylorModel::unknown(EVERYTHING);
                Self { divisor, principal: [unknown; 2], sine: unknown }
            }
            None => Self { divisor: self.divisor, principal, sine: self.sine * side },
        }
    }
}

/// The axis along which a surface's curves run. A model that knows nothing comes from those, and cannot say so itself.
pub(super) fn profile_axis(surface: &Surface) -> Axis {
    match &*surface.form {
        SurfaceForm::Revolution { .. } => Axis::V,
        SurfaceForm::Offset { basis, .. } => profile_axis(basis),
        _ => Axis::U,
    }
}

/// The centre of a revolution that is a sphere but for the rounding of its placement, and one over its radius. That is
/// negative if the normal points inwards over the `region`. The general formula would have no answer at the poles.
fn sphere(surface: &Surface, region: Region) -> Option<(Point, TaylorModel)> {
    let SurfaceForm::Revolution { profile, origin, axis } = &*surface.form else { return None };
    let &CurveForm::Conic { kind: ConicKind::Ellipse, centre, x, y } = profile.analytic()?.0 else { return None };
    let (radius, off_axis) = (vector::length(&x), vector::cross(axis, &affine::difference(centre, *origin)));
    let rounding = gamma(32) * (radius + vector::length(&centre) + vector::length(origin));
    let flaws = [vector::length(&off_axis), vector::length(&y) - radius, vector::dot(&x, &y) / radius];
    if !flaws.iter().all(|flaw| flaw.abs() <= rounding) {
        return None;
    }
    let [point, du, dv] = surface.jet(within(region, [0.5; 2]));
    let side = vector::dot(&vector::cross(&du, &dv), &affine::difference(point, centre)).signum();
    Some((centre, TaylorModel::from(Ball { centre: radius, radius: 4.0 * rounding }).reciprocal() * side))
}
