//! The curves and surfaces that are not splines, as far as splines depend on them or they on splines.

use std::f64::consts::TAU;

use super::StepFile;
use super::kind::Kind;
use super::record::Value;
use crate::Result;
use crate::exchange::model::affine::Point;
use crate::exchange::model::{
    Course, Curve, Motion, Node, Role, Surface, ball, collect, lookup, push, unless_malformed,
};
use crate::kernel::Context;

impl StepFile<'_> {
    pub(super) fn read_role(&self, node: Node, cx: &Context) -> Result<Role> {
        let kind = self.kind(node);
        Ok(match kind {
            Kind::Representation | Kind::Shape => {
                let units = self.child(node, Kind::Context).and_then(|context| lookup(&self.contexts, context));
                units.map_or(Role::Plain, |&units| Role::Context { units, is_shape: kind == Kind::Shape })
            }
            Kind::Style => Role::Style,
            Kind::Replica => Role::Scaled(self.scale(node, cx)?),
            Kind::Extrusion | Kind::Revolution => Role::Sweep {
                factor: 1.0,
                // A faulty axis matters only under an offset.
                motion: match unless_malformed(self.read_surface(node, 1.0, cx))? {
                    Some(Surface::Extrusion { motion, .. }) => motion,
                    Some(Surface::Revolution { origin, direction, .. }) => Some(Motion::About { origin, direction }),
                    _ => None,
                },
            },
            Kind::Sweep => Role::Obstacle("part of a sweep along a curve, or of a thickened face"),
            Kind::Offset => {
                for part in &self.record(node, cx)?.parts {
                    return Ok(match &*part.keyword {
                        b"OFFSET_CURVE_3D" => {
                            let [distance, _, direction] = part.last()?;
                            Role::Offset { distance: distance.real()?, across: Some(direction.coordinates()?.0) }
                        }
                        b"OFFSET_CURVE_2D" | b"OFFSET_SURFACE" => {
                            Role::Offset { distance: part.last::<2>()?[0].real()?, across: None }
                        }
                        _ => continue,
                    });
                }
                Role::Plain
            }
            _ => Role::Plain,
        })
    }

    /// The last attributes of the entity of type `keyword` to which `value` refers.
    fn follow<const N: usize>(&self, value: Value, keyword: &str, cx: &Context) -> Result<[Value<'_>; N]> {
        self.record(value.node()?, cx)?.part(keyword).ok_or_else(|| value.mismatch(&format!("a {keyword}")))?.last()
    }

    /// The direction and the length of a `VECTOR`. Some readers take its length as 1, so it counts as no less.
    #[inline(never)]
    fn vector(&self, value: Value, cx: &Context) -> Result<(Point, f64)> {
        let [direction, magnitude] = self.follow(value, "VECTOR", cx)?;
        Ok((direction.coordinates()?.0, magnitude.real()?.abs().max(1.0)))
    }

    /// The origin of a placement, and its axis.
    #[inline(never)]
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
        let same_as = |basis: Value| Ok(Curve::Part { basis: basis.node()?, start: 0.0, points: Vec::new() });
        // Readers differ on whether the parameter of a conic follows the unit of angle. The radian is the larger.
        let round = |centre, radius: f64, course| Curve::Bounded { centre, radius, speed: radius, span: TAU, course };
        for part in &self.record(node, cx)?.parts {
            return Ok(match &*part.keyword {
                b"LINE" => {
                    let [origin, vector] = part.last()?;
                    let (direction, speed) = self.vector(vector, cx)?;
                    Curve::Line { origin: origin.coordinates()?.0, direction, speed }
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
                    part.last::<1>()?[0].items()?.try_for_each(|item| push(&mut points, item.coordinates()?.0, cx))?;
                    let (centre, radius) = ball(points.iter().copied());
                    Curve::Bounded {
                        centre,
                        radius,
                        speed: 2.0 * radius,
                        span: points.len() as f64,
                        course: Course::through(&points),
                    }
                }
                b"TRIMMED_CURVE" => {
                    let [basis, first, second, _, _] = part.last()?;
                    let (mut start, mut points) = (0.0_f64, Vec::new());
                    for end in first.items()?.chain(second.items()?) {
                        match end.target() {
                            Some(_) => push(&mut points, end.coordinates()?.0, cx)?,
                            None => start = start.max(end.real()?.abs()),
                        }
                    }
                    Curve::Part { basis: basis.node()?, start, points }
                }
                b"SURFACE_CURVE" | b"SEAM_CURVE" | b"INTERSECTION_CURVE" | b"BOUNDED_SURFACE_CURVE"
                    if !part.attributes.is_empty() =>
                {
                    return same_as(part.last::<3>()?[0]);
                }
                b"COMPOSITE_CURVE_SEGMENT" => return same_as(part.last::<1>()?[0]),
                b"COMPOSITE_CURVE" => Curve::Chain(collect(self.outline.graph.children(node), cx)?),
                _ => continue,
            });
        }
        Ok(Curve::Unknown)
    }

    #[inline(never)]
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
                    Surface::Extrusion { curve, length, to: None, motion: Some(Motion::Along(direction)) }
                }
                (b"SURFACE_OF_REVOLUTION", Some(curve)) if part.attributes.len() > 1 => {
                    let (origin, direction) = self.axis(part.last::<1>()?[0], cx)?;
                    Surface::Revolution { curve, origin, direction }
                }
                (b"OFFSET_SURFACE", Some(basis)) => Surface::Offset { basis, distance: part.last::<2>()?[0].real()? },
                (b"RECTANGULAR_TRIMMED_SURFACE", Some(basis)) => {
                    let mut limits = part.last::<6>()?.into_iter().take(4);
                    let start = limits.try_fold(0.0, |most, limit| limit.real().map(|limit| limit.abs().max(most)))?;
                    Surface::Part { basis, start, scale: 1.0 }
                }
                (b"CURVE_BOUNDED_SURFACE" | b"SURFACE_REPLICA", Some(basis)) => {
                    Surface::Part { basis, start: 0.0, scale: self.scale(node, cx)? }
                }
                _ => continue,
            });
        }
        Ok(Surface::Unknown)
    }
}
