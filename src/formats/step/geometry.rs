//! The curves and surfaces that are not splines, as far as splines depend on them or they on splines.

use std::f64::consts::TAU;

use super::StepFile;
use super::kind::Kind;
use super::record::Value;
use crate::Result;
use crate::certify::derived::region::{NO_RANGE, NOWHERE, between};
use crate::geometry::affine::Point;
use crate::kernel::Context;
use crate::model::{Course, Curve, Motion, Node, Surface, ball, unit};

impl StepFile<'_> {
    /// The last attributes of the entity of type `keyword` to which `value` refers.
    fn follow<const N: usize>(&self, value: Value, keyword: &str, cx: &Context) -> Result<[Value<'_>; N]> {
        self.record(value.node()?, cx)?.part(keyword).ok_or_else(|| value.mismatch(&format!("a {keyword}")))?.last()
    }

    /// The direction and the magnitude of a `VECTOR`.
    fn vector(&self, value: Value, cx: &Context) -> Result<(Point, f64)> {
        let [direction, magnitude] = self.follow(value, "VECTOR", cx)?;
        Ok((direction.coordinates()?.0, magnitude.real()?))
    }

    /// The origin of a placement, and its axis.
    fn axis(&self, value: Value, cx: &Context) -> Result<(Point, Point)> {
        let record = self.record(value.node()?, cx)?;
        let attributes = record.parts.first().filter(|_| !record.is_complex).map_or(&[][..], |part| &part.attributes);
        let [_, origin, axis, ..] = attributes else { return Err(value.mismatch("a placement")) };
        Ok((origin.coordinates()?.0, if axis.target().is_some() { axis.coordinates()?.0 } else { [0.0, 0.0, 1.0] }))
    }

    pub(super) fn read_curve(&self, node: Node, cx: &Context) -> Result<Curve> {
        if self.kind(node) == Kind::SplineCurve {
            return Ok(Curve::Spline);
        }
        // A degenerate curve in parameter space also names the point in space to which it shrinks.
        if self.kind(node) == Kind::Point {
            return Ok(Curve::Chain(Vec::new()));
        }
        if self.kind(node) == Kind::Representation {
            // That of a parameter-space curve lists its items, and then its context if it has one.
            let record = self.record(node, cx)?;
            let items = record.parts.iter().flat_map(|part| &part.attributes).find(|value| value.is_list());
            let items = items.map(|items| items.items()).transpose()?.into_iter().flatten().filter_map(Value::target);
            let is_curve = |&item: &Node| !matches!(self.kind(item), Kind::Point | Kind::Placement);
            return Ok(Curve::Chain(cx.collect(items.filter(is_curve))?));
        }
        let same_as = |basis: Value| Ok(Curve::Part { basis: basis.node()?, limits: NO_RANGE, points: Vec::new() });
        // Readers differ on whether the parameter of a conic follows the unit of angle. The radian is the larger.
        let round = |centre, radius: f64, course| Curve::Bounded {
            centre,
            radius,
            speed: radius,
            span: TAU,
            course,
            hull: Vec::new(),
        };
        for part in &self.record(node, cx)?.parts {
            return Ok(match &*part.keyword {
                b"LINE" => {
                    let [origin, vector] = part.last()?;
                    // Some readers take the magnitude as 1.
                    let (direction, magnitude) = self.vector(vector, cx)?;
                    let direction = unit(direction).map(|component| component * magnitude);
                    Curve::Line { origin: origin.coordinates()?.0, direction, speed: magnitude.abs().max(1.0) }
                }
                b"CIRCLE" | b"PARABOLA" if part.attributes.len() > 1 => {
                    let [position, size] = part.last()?;
                    let ((vertex, normal), focal) = (self.axis(position, cx)?, size.real()?.abs());
                    let course = Course::Flat { origin: vertex, normal, curvature: 1.0 / focal };
                    if *part.keyword == *b"CIRCLE" {
                        round(vertex, focal, course)
                    } else {
                        Curve::Parabola { vertex, focal, course }
                    }
                }
                b"ELLIPSE" | b"HYPERBOLA" if part.attributes.len() > 2 => {
                    let [position, a, b] = part.last()?;
                    let ((centre, normal), a, b) = (self.axis(position, cx)?, a.real()?.abs(), b.real()?.abs());
                    let course = Course::Flat { origin: centre, normal, curvature: a.max(b) / (a.min(b) * a.min(b)) };
                    let size = libm::hypot(a, b);
                    if *part.keyword == *b"ELLIPSE" {
                        round(centre, a.max(b), course)
                    } else {
                        Curve::Hyperbola { centre, size, course }
                    }
                }
                b"POLYLINE" => {
                    let mut points = Vec::new();
                    part.last::<1>()?[0].items()?.try_for_each(|item| cx.push(&mut points, item.coordinates()?.0))?;
                    let (centre, radius) = ball(points.iter().copied());
                    Curve::Bounded {
                        centre,
                        radius,
                        speed: 2.0 * radius,
                        span: points.len() as f64,
                        course: Course::through(&points),
                        hull: points,
                    }
                }
                b"TRIMMED_CURVE" => {
                    let [basis, first, second, _, _] = part.last()?;
                    let (mut limits, mut points) = (NO_RANGE, Vec::new());
                    for end in first.items()?.chain(second.items()?) {
                        match end.target() {
                            Some(_) => cx.push(&mut points, end.coordinates()?.0)?,
                            None => limits = [limits[0].min(end.real()?), limits[1].max(end.real()?)],
                        }
                    }
                    Curve::Part { basis: basis.node()?, limits, points }
                }
                b"SURFACE_CURVE" | b"SEAM_CURVE" | b"INTERSECTION_CURVE" | b"BOUNDED_SURFACE_CURVE"
                    if !part.attributes.is_empty() =>
                {
                    return same_as(part.last::<3>()?[0]);
                }
                b"COMPOSITE_CURVE_SEGMENT" => return same_as(part.last::<1>()?[0]),
                b"COMPOSITE_CURVE" | b"BOUNDARY_CURVE" | b"OUTER_BOUNDARY_CURVE" | b"COMPOSITE_CURVE_ON_SURFACE" => {
                    Curve::Chain(cx.collect(self.outline.graph.children(node))?)
                }
                _ => continue,
            });
        }
        Ok(Curve::Unknown)
    }

    pub(super) fn read_surface(&self, node: Node, angle: f64, cx: &Context) -> Result<Surface> {
        if self.kind(node) == Kind::SplineSurface {
            return Ok(Surface::Spline);
        }
        // A derived surface refers first to what it is derived from.
        let basis = self.outline.graph.children(node).next();
        for part in &self.record(node, cx)?.parts {
            return Ok(match (&*part.keyword, basis) {
                (b"PLANE", _) => Surface::Plane,
                (b"CYLINDRICAL_SURFACE", _) => Surface::Cone { radius: part.last::<1>()?[0].real()?, slope: 0.0 },
                (b"CONICAL_SURFACE", _) => {
                    let [radius, half_angle] = part.last()?;
                    Surface::Cone { radius: radius.real()?, slope: libm::tan(half_angle.real()? * angle) }
                }
                (b"SPHERICAL_SURFACE", _) => Surface::Torus { major: 0.0, minor: part.last::<1>()?[0].real()? },
                (b"TOROIDAL_SURFACE", _) => {
                    let [major, minor] = part.last()?;
                    Surface::Torus { major: major.real()?, minor: minor.real()? }
                }
                (b"DEGENERATE_TOROIDAL_SURFACE", _) if part.attributes.len() > 1 => {
                    let [major, minor, _] = part.last()?;
                    Surface::Torus { major: major.real()?, minor: minor.real()? }
                }
                (b"SURFACE_OF_LINEAR_EXTRUSION", Some(curve)) if part.attributes.len() > 1 => {
                    let (direction, length) = self.vector(part.last::<1>()?[0], cx)?;
                    Surface::Extrusion {
                        curve,
                        length: length.abs().max(1.0),
                        to: None,
                        motion: Some(Motion::Along(direction)),
                    }
                }
                (b"SURFACE_OF_REVOLUTION", Some(curve)) if part.attributes.len() > 1 => {
                    let (origin, direction) = self.axis(part.last::<1>()?[0], cx)?;
                    Surface::Revolution { curve, axis: 1, origin, direction }
                }
                (b"OFFSET_SURFACE", Some(basis)) => Surface::Offset { basis, distance: part.last::<2>()?[0].real()? },
                (b"RECTANGULAR_TRIMMED_SURFACE", Some(basis)) => {
                    let [u1, u2, v1, v2, _, _] = part.last()?;
                    let limits = [between(u1.real()?, u2.real()?), between(v1.real()?, v2.real()?)];
                    Surface::Part { basis, limits, scale: 1.0 }
                }
                (b"CURVE_BOUNDED_SURFACE", Some(basis)) => Surface::Part { basis, limits: NOWHERE, scale: 1.0 },
                (b"SURFACE_REPLICA", Some(basis)) => {
                    Surface::Part { basis, limits: NOWHERE, scale: self.scale(node, cx)? }
                }
                _ => continue,
            });
        }
        Ok(Surface::Unknown)
    }
}
