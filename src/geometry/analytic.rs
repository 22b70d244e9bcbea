//! Lines, conics and elementary surfaces, with the numbers and the parameters that CAD files give them.

use super::affine::{Affine, Point, moved, scaled, unit};
use super::vector::{cross, dot, length};

/// A reference direction is of no use if the sine of its angle to the axis is below this.
const PARALLEL: f64 = 1e-9;

/// A local coordinate system.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Axes {
    pub(crate) origin: Point,
    /// The directions of x, y and z, as far as the file states them. They need not have length 1.
    pub(crate) directions: [Option<Point>; 3],
}

impl Axes {
    /// The direction of z, which is the normal of a conic and the axis of an elementary surface.
    pub(crate) fn normal(&self) -> Point {
        self.directions[2].unwrap_or([0.0, 0.0, 1.0])
    }

    /// The map out of these coordinates, with the defaults of ISO 10303-42. Only the sign of a stated y counts. There
    /// is none if z has no direction.
    pub(crate) fn placement(&self) -> Option<Affine> {
        let z = unit(self.normal());
        let candidates = self.directions[0].into_iter().chain([[1.0, 0.0, 0.0], [0.0, 1.0, 0.0]]).map(unit);
        let x = unit(candidates.map(|x| moved(x, -dot(&x, &z), z)).find(|x| length(x) > PARALLEL)?);
        let y = cross(&z, &x);
        let y = if self.directions[1].is_some_and(|stated| dot(&stated, &y) < 0.0) { scaled(-1.0, y) } else { y };
        Some(Affine { rows: [0, 1, 2].map(|i| [x[i], y[i], z[i]]), shift: self.origin })
    }
}

/// A curve that is not a spline and refers to no other curve.
#[derive(Debug, PartialEq)]
pub(crate) enum AnalyticCurve {
    /// `origin + t direction`, without ends. `magnitude` is the length that the file states for the direction.
    Line { origin: Point, direction: Point, magnitude: f64 },
    /// Each segment takes one unit of the parameter, or with `may_run_by_length` possibly its own length.
    Polyline { points: Vec<Point>, may_run_by_length: bool },
    /// A conic in the xy plane of its axes. An arc has `ends`, and its axes are only shifted and turned about z.
    Conic { form: ConicForm, axes: Axes, ends: Option<[Point; 2]> },
}

/// A conic in its own coordinates. STEP and IGES run along hyperbolas and parabolas in different ways.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum ConicForm {
    /// `r (cos t, sin t)`.
    Circle(f64),
    /// `(a cos t, b sin t)`.
    Ellipse([f64; 2]),
    /// `(a cosh t, b sinh t)`.
    Hyperbola([f64; 2]),
    /// `(a sec t, b tan t)`, on the branch where its ends are.
    HyperbolicArc([f64; 2]),
    /// `f (t², 2 t)`, where f is the focal distance.
    Parabola(f64),
    /// `(t, c t²)`.
    ParabolicArc(f64),
}

/// An elementary surface in its own coordinates. Except on the plane, u is the angle about the z axis.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum ElementarySurface {
    /// The xy plane.
    Plane,
    /// The height is v.
    Cylinder { radius: f64 },
    /// The height is v, and `radius` is that at height 0. `half_angle` is in the same unit as u.
    Cone { radius: f64, half_angle: f64 },
    /// The latitude is v.
    Sphere { radius: f64 },
    /// The angle about the tube is v. Where the tube reaches across the axis, `is_outer` may select the part on the
    /// near side, an apple, or the part beyond, a lemon.
    Torus { major: f64, minor: f64, is_outer: Option<bool> },
}
