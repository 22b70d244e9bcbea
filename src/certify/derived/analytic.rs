//! Bounds on the position, the speed and the curvature of analytic curves and surfaces.

use std::f64::consts::TAU;

use super::motion::{ProfileShape, Sweep};
use super::polygon::ball;
use super::speeds::Envelope;
use super::stretch::{PathRange, Stretch};
use crate::algebra::span::{bounding, corners};
use crate::geometry::affine::{Point, difference};
use crate::geometry::analytic::{AnalyticCurve, Axes, ConicForm, ElementarySurface};
use crate::geometry::vector;

/// Whether a curve goes off to infinity, so that its envelope depends on the parameters at which it is read.
pub(crate) fn is_unbounded(curve: &AnalyticCurve) -> bool {
    use {AnalyticCurve::*, ConicForm::*};
    matches!(curve, Line { .. } | Conic { form: Hyperbola(_) | Parabola(_), .. })
}

/// The envelope of a curve. An unbounded one is read at parameters whose magnitude is at most `reach`.
pub(crate) fn envelope(curve: &AnalyticCurve, reach: f64) -> Envelope {
    let (form, axes, ends) = match *curve {
        // Some readers take the magnitude of a line as 1.
        AnalyticCurve::Line { origin, magnitude, .. } => {
            let speed = magnitude.abs().max(1.0);
            return Envelope::of_curve(origin, speed * reach, speed, 2.0 * reach);
        }
        AnalyticCurve::Polyline { ref points, may_run_by_length } => {
            let (centre, radius) = ball(points.iter().copied());
            let speed = if may_run_by_length { (2.0 * radius).max(1.0) } else { 2.0 * radius };
            return Envelope::of_curve(centre, radius, speed, points.len() as f64 - 1.0);
        }
        AnalyticCurve::Conic { form, axes, ends } => (form, axes, ends),
    };
    // No point of a hyperbolic or parabolic arc is further from the origin than both its ends are.
    let distances = ends.into_iter().flatten().map(|end| local(&axes, end)).map(|[x, y]| libm::hypot(x, y));
    let far = distances.fold(0.0, f64::max);
    let [radius, speed, span] = match form {
        // Readers differ on whether the parameter follows the file's unit of angle. The radian gives the higher speed.
        ConicForm::Circle(radius) => [radius.abs(), radius.abs(), TAU],
        ConicForm::Ellipse(radii) => [sorted(radii)[1], sorted(radii)[1], TAU],
        ConicForm::Hyperbola([a, b]) => {
            let size = libm::hypot(a, b) * libm::cosh(reach);
            [size, size, 2.0 * reach]
        }
        ConicForm::Parabola(f) => [f.abs() * reach * (reach + 2.0), 2.0 * f.abs() * (reach + 1.0), 2.0 * reach],
        // The speed is at most sec² t times the length of (a, b).
        ConicForm::HyperbolicArc([a, b]) => [far, libm::hypot(a, b) * (far / a.min(b)) * (far / a.min(b)), TAU / 2.0],
        ConicForm::ParabolicArc(c) => [far, libm::hypot(1.0, 2.0 * c * far), 2.0 * far],
    };
    Envelope::of_curve(axes.origin, radius, speed, span)
}

/// The smaller and the larger magnitude of two semi-axes.
fn sorted([a, b]: [f64; 2]) -> [f64; 2] {
    [a.abs().min(b.abs()), a.abs().max(b.abs())]
}

/// What a sweep needs to know of its profile. A polyline that may have corners has no bound on its curvature.
fn profile_shape(curve: &AnalyticCurve) -> Option<ProfileShape> {
    Some(match *curve {
        AnalyticCurve::Line { origin, direction, .. } => ProfileShape::Straight { origin, direction },
        AnalyticCurve::Polyline { ref points, .. } => {
            let [origin, end] = points[..] else { return None };
            ProfileShape::Straight { origin, direction: difference(end, origin) }
        }
        AnalyticCurve::Conic { form, axes, .. } => {
            let curvature = match form {
                ConicForm::Circle(size) | ConicForm::Parabola(size) => 1.0 / size.abs(),
                ConicForm::Ellipse(radii) | ConicForm::Hyperbola(radii) | ConicForm::HyperbolicArc(radii) => {
                    let [minor, major] = sorted(radii);
                    major / (minor * minor)
                }
                ConicForm::ParabolicArc(c) => 2.0 * c.abs(),
            };
            ProfileShape::Planar { origin: axes.origin, normal: axes.normal(), curvature }
        }
    })
}

/// What offsets add to the speed along a swept profile, if the turning of the surface's normal has a bound.
pub(crate) fn offset_speed(curve: &AnalyticCurve, own: Envelope, sweep: Sweep, path: &Stretch) -> Option<f64> {
    let [rate, curvature] = sweep.bending(profile_shape(curve)?, own.centre, own.radius);
    path.offsets_fit(rate.is_finite(), curvature).then_some(path.offset * rate * own.speeds[0])
}

/// Points whose convex hull holds a curve. There are none if only the vertices of an edge say where it ends.
pub(crate) fn hull(curve: AnalyticCurve) -> Vec<Point> {
    let (form, axes, ends) = match curve {
        AnalyticCurve::Polyline { points, .. } => return points,
        AnalyticCurve::Conic { form, axes, ends: Some(ends) } => (form, axes, ends),
        _ => return Vec::new(),
    };
    let arc @ [[x1, y1], [x2, y2]] = ends.map(|end| local(&axes, end));
    // Each coordinate of a hyperbola or a parabola is monotonic between its ends and its vertex.
    let around = |vertex| corners(bounding([vertex, arc[0], arc[1]])).to_vec();
    let polygon = match form {
        ConicForm::Circle(_) => {
            return tangent_polygon(arc).map(|p| global(&axes, p)).chain(ends).collect();
        }
        ConicForm::Ellipse([a, b]) => {
            let on_circle = [[x1 / a, y1 / b], [x2 / a, y2 / b]];
            tangent_polygon(on_circle).chain(on_circle).map(|[x, y]| [x * a, y * b]).collect()
        }
        ConicForm::Hyperbola([a, _]) | ConicForm::HyperbolicArc([a, _]) => around([a.copysign(x1), y1]),
        ConicForm::Parabola(_) | ConicForm::ParabolicArc(_) => around([0.0; 2]),
    };
    polygon.into_iter().map(|corner| global(&axes, corner)).collect()
}

/// The corners of a polygon of tangents to the circular arc that runs anticlockwise about the origin between `ends`.
fn tangent_polygon(ends: [[f64; 2]; 2]) -> impl Iterator<Item = [f64; 2]> {
    const STEPS: usize = 64;
    let [first, last] = ends.map(|[x, y]| libm::atan2(y, x));
    let step = (if last > first { last - first } else { last - first + TAU }) / STEPS as f64;
    // The tangents at the two ends of a step meet this far from the centre.
    let radius = vector::length(&ends[0]) / libm::cos(step / 2.0);
    let angles = (0..STEPS).map(move |index| first + (index as f64 + 0.5) * step);
    angles.map(move |angle| [radius * libm::cos(angle), radius * libm::sin(angle)])
}

/// A point of an arc in the arc's own coordinates.
fn local(axes: &Axes, point: Point) -> [f64; 2] {
    let [x, y, _] = difference(point, axes.origin);
    axes.directions[0].map_or([x, y], |[cosine, sine, _]| [cosine * x + sine * y, cosine * y - sine * x])
}

/// The inverse of `local`.
fn global(axes: &Axes, [p, q]: [f64; 2]) -> Point {
    let ([x, y, z], [cosine, sine, _]) = (axes.origin, axes.directions[0].unwrap_or([1.0, 0.0, 0.0]));
    [x + cosine * p - sine * q, y + sine * p + cosine * q, z]
}

/// Bounds on the two derivatives of a surface and its offsets near a path over the parameters `v`, if the turning of its
/// normal has a bound.
pub(crate) fn surface_speeds(surface: ElementarySurface, v: PathRange, path: &Stretch) -> Option<[f64; 2]> {
    let Stretch { angle, margin, offset, .. } = *path;
    let cone = |radius: f64, slope: f64| {
        // The normal turns round at the apex.
        let radii = v.widened(margin).map(|v| radius + slope * v);
        let least = if radii[0] * radii[1] > 0.0 { radii[0].abs().min(radii[1].abs()) } else { 0.0 };
        let speeds = [angle * (radius.abs() + slope.abs() * v.reach + offset), libm::hypot(1.0, slope)];
        path.offsets_fit(least > 0.0, 1.0 / least).then_some(speeds)
    };
    let torus = |major: f64, minor: f64| {
        let ring = if major == 0.0 { minor } else { (major - minor).max(0.0) };
        let speeds = [major, 0.0].map(|ring| angle * (ring + minor + offset));
        path.offsets_fit(true, 1.0 / minor.min(ring)).then_some(speeds)
    };
    match surface {
        ElementarySurface::Plane => Some([1.0; 2]),
        ElementarySurface::Cylinder { radius } => cone(radius, 0.0),
        ElementarySurface::Cone { radius, half_angle } => cone(radius, libm::tan(half_angle * angle)),
        ElementarySurface::Sphere { radius } => torus(0.0, radius.abs()),
        ElementarySurface::Torus { major, minor, .. } => torus(major.abs(), minor.abs()),
    }
}
