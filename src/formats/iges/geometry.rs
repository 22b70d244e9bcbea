//! The curves and surfaces that are not splines, as far as splines depend on them or they on splines.

use std::f64::consts::TAU;

use super::parameters::Reader;
use super::{IgesFile, kind};
use crate::Result;
use crate::certify::derived::region::{NO_RANGE, NOWHERE};
use crate::geometry::affine::{self, Point};
use crate::geometry::vector;
use crate::kernel::Context;
use crate::model::{Course, Curve, File, MAX_NESTING, Motion, Node, Surface, ball, unless_malformed};

impl IgesFile<'_> {
    pub(super) fn read_curve(&self, node: Node, cx: &Context) -> Result<Curve> {
        let entry = &self.entries[node];
        match entry.kind {
            kind::CURVE | kind::POWER_CURVE => return Ok(Curve::Spline),
            kind::COMPOSITE => return Ok(Curve::Chain(cx.collect(self.outline.graph.children(node))?)),
            kind::ARC | kind::CONIC | kind::POLYLINE | kind::LINE | kind::POINT | kind::CURVE_ON_SURFACE => {}
            _ => return Ok(Curve::Unknown),
        }
        let parameters = self.parameters(node, cx)?;
        let reader = &mut parameters.reader()?;
        // Some exporters run along a straight segment from 0 to 1, as the standard says, and some by its length.
        let straight = |points: &[Point]| {
            let (centre, radius) = ball(points.iter().copied());
            Curve::Bounded {
                centre,
                radius,
                speed: (2.0 * radius).max(1.0),
                span: points.len() as f64 - 1.0,
                course: Course::through(points),
                hull: points.to_vec(),
            }
        };
        Ok(match entry.kind {
            kind::POINT => straight(&[reader.point()?]),
            kind::LINE => match [reader.point()?, reader.point()?] {
                ends if entry.form == 0 => straight(&ends),
                [origin, other] => Curve::Line {
                    origin,
                    direction: affine::difference(other, origin),
                    speed: vector::distance(&origin, &other).max(1.0),
                },
            },
            kind::ARC => {
                let [z, x, y] = reader.point()?;
                let start = [reader.real()?, reader.real()?];
                let (radius, end) =
                    (vector::distance(&[x, y], &start), [reader.real_or(start[0])?, reader.real_or(start[1])?]);
                Curve::Bounded {
                    centre: [x, y, z],
                    radius,
                    speed: radius,
                    span: TAU,
                    course: level([x, y, z], 1.0 / radius),
                    hull: arc_hull([x, y, z], [start, end]),
                }
            }
            kind::CONIC => {
                let values = reader.reals(11, cx)?;
                match conic(&values) {
                    Curve::Unknown => displaced_conic(&values),
                    standard => standard,
                }
            }
            kind::POLYLINE => {
                let (tuples, count) = (reader.integer()?, reader.count()?);
                let (width, z) =
                    if tuples == 1 { (2, Some(reader.real()?)) } else { (if tuples == 2 { 3 } else { 6 }, None) };
                let values = reader.reals(width * count, cx)?;
                let points =
                    values.chunks_exact(width).map(|tuple| [tuple[0], tuple[1], z.unwrap_or_else(|| tuple[2])]);
                straight(&cx.collect(points)?)
            }
            _ => reader.skip(3)?.pointer()?.map_or(Curve::Unknown, |basis| Curve::Part {
                basis,
                limits: NO_RANGE,
                points: Vec::new(),
            }),
        })
    }

    /// The point in which a curve starts, in its place.
    fn start(&self, node: Node, depth: usize, cx: &Context) -> Result<Option<Point>> {
        let parameters = self.parameters(node, cx)?;
        let reader = &mut parameters.reader()?;
        // An arc and a conic give the z of their plane, and `between` parameters later their start.
        let in_plane = |reader: &mut Reader, between| -> Result<_> {
            let z = reader.real()?;
            Ok(Some([reader.skip(between)?.real()?, reader.real()?, z]))
        };
        let start = match (self.entries[node].kind, self.outline.graph.children(node).next()) {
            (kind::LINE, _) => Some(reader.point()?),
            (kind::ARC, _) => in_plane(reader, 2)?,
            (kind::CONIC, _) => in_plane(reader.skip(6)?, 0)?,
            (kind::COMPOSITE, Some(first)) if depth < MAX_NESTING => self.start(first, depth + 1, cx)?,
            (kind::CURVE | kind::POWER_CURVE, _) => {
                let stored = self.read_spline(reader, cx)?.0;
                let Ok(spline) = stored.spline else { return Ok(None) };
                // A start outside the domain has no value here, since readers differ on where it is.
                let at = if stored.range[0] == NO_RANGE { spline.knots[0].domain()[0] } else { stored.range[0][0] };
                spline.evaluate(&[at]).ok().map(|point| affine::point(&point))
            }
            _ => None,
        };
        Ok(start.map(|start| self.placement(node).map_or(start, |placement| placement.apply(start))))
    }

    pub(super) fn read_surface(&self, node: Node, cx: &Context) -> Result<Surface> {
        let kind = self.entries[node].kind;
        let mut children = self.outline.graph.children(node);
        let (first, second) = (children.next(), children.next());
        match (kind, first, second) {
            (kind::SURFACE | kind::POWER_SURFACE, ..) => return Ok(Surface::Spline),
            (kind::BOUNDED_PLANE | kind::PLANE, ..) => return Ok(Surface::Plane),
            (kind::RULED, Some(first), Some(second)) => return Ok(Surface::Ruled([first, second])),
            (kind::BOUNDED_SURFACE | kind::TRIMMED_SURFACE, Some(basis), _) => {
                return Ok(Surface::Part { basis, limits: NOWHERE, scale: 1.0 });
            }
            (_, None, _) => return Ok(Surface::Unknown),
            _ => {}
        }
        let parameters = self.parameters(node, cx)?;
        let reader = &mut parameters.reader()?;
        // The standard has the angular parameters of 192 to 198 in degrees, and many exporters in radians, which is the
        // safe assumption.
        Ok(match (kind, first, second) {
            (kind::CYLINDER, ..) => Surface::Cone { radius: reader.skip(2)?.real()?, slope: 0.0 },
            (kind::CONE, ..) => {
                Surface::Cone { radius: reader.skip(2)?.real()?, slope: libm::tan(reader.real()?.to_radians()) }
            }
            (kind::SPHERE, ..) => Surface::Torus { major: 0.0, minor: reader.skip(1)?.real()? },
            (kind::TORUS, ..) => Surface::Torus { major: reader.skip(2)?.real()?, minor: reader.real()? },
            (kind::OFFSET_SURFACE, Some(basis), _) => Surface::Offset { basis, distance: reader.skip(3)?.real()? },
            (kind::EXTRUSION, Some(curve), _) => {
                let to = reader.skip(1)?.point()?;
                let start = unless_malformed(self.start(curve, 0, cx))?.flatten();
                let motion = start.map(|start| Motion::FromStart(affine::difference(to, start)));
                Surface::Extrusion { curve, length: 1.0, to: Some(to), motion }
            }
            (kind::REVOLUTION, Some(axis), Some(curve)) if self.entries[axis].kind == kind::LINE => {
                let ends = self.parameters(axis, cx)?.reader()?.reals(6, cx)?;
                let place = |end| self.placement(axis).map_or(end, |placement| placement.apply(end));
                let [origin, tip] = [&ends[..3], &ends[3..]].map(affine::point).map(place);
                Surface::Revolution { curve, axis: 0, origin, direction: affine::difference(tip, origin) }
            }
            _ => Surface::Unknown,
        })
    }
}

/// The corners of a polygon around the arc that runs anticlockwise about `centre` between two points.
fn arc_hull([x, y, z]: Point, [start, end]: [[f64; 2]; 2]) -> Vec<Point> {
    const STEPS: usize = 64;
    let [first, last] = [start, end].map(|point| libm::atan2(point[1] - y, point[0] - x));
    let step = (if last > first { last - first } else { last - first + TAU }) / STEPS as f64;
    // The tangents at the ends of a step meet this far from the centre.
    let radius = vector::distance(&[x, y], &start) / libm::cos(step / 2.0);
    let angles = (0..STEPS).map(|index| first + (index as f64 + 0.5) * step);
    let corners = angles.map(|angle| [x + radius * libm::cos(angle), y + radius * libm::sin(angle)]);
    corners.chain([start, end]).map(|[x, y]| [x, y, z]).collect()
}

/// The course of a curve in a plane of constant z.
fn level(origin: Point, curvature: f64) -> Course {
    Course::Flat { origin, normal: [0.0, 0.0, 1.0], curvature }
}

/// The arc of `a x² + c y² + d x + e y + f = 0` between two points, if it is in one of the standard positions.
fn conic(values: &[f64]) -> Curve {
    let &[a, 0.0, c, d, e, f, z, x1, y1, x2, y2] = values else { return Curve::Unknown };
    let (centre, reach) = ([0.0, 0.0, z], libm::hypot(x1, y1).max(libm::hypot(x2, y2)));
    // Each coordinate of a hyperbola or a parabola is monotonic between its ends and its vertex.
    let around = |[x, y]: [f64; 2]| {
        let ([left, right], [low, high]) =
            ([x.min(x1).min(x2), x.max(x1).max(x2)], [y.min(y1).min(y2), y.max(y1).max(y2)]);
        vec![[left, low, z], [left, high, z], [right, low, z], [right, high, z]]
    };
    if d == 0.0 && e == 0.0 && a * c * f != 0.0 {
        let [first, second] = [a, c].map(|coefficient| (f / coefficient).abs().sqrt());
        let (major, minor) = (first.max(second), first.min(second));
        let course = level(centre, major / (minor * minor));
        if a * c > 0.0 {
            let circle = arc_hull(centre, [[x1 / first, y1 / second], [x2 / first, y2 / second]]);
            let hull = circle.into_iter().map(|[x, y, z]| [x * first, y * second, z]).collect();
            return Curve::Bounded { centre, radius: major, speed: major, span: TAU, course, hull };
        }
        // At (p sec t, q tan t), the speed is at most sec² t times the length of (p, q).
        let speed = libm::hypot(major, minor) * (reach / minor) * (reach / minor);
        let hull = around(if a * f < 0.0 { [first.copysign(x1), y1] } else { [x1, second.copysign(y1)] });
        return Curve::Bounded { centre, radius: reach, speed, span: TAU / 2.0, course, hull };
    }
    let bend = match [a, c, d, e, f] {
        [_, 0.0, 0.0, _, 0.0] if e != 0.0 => a / e,
        [0.0, _, _, 0.0, 0.0] if d != 0.0 => c / d,
        _ => return Curve::Unknown,
    };
    Curve::Bounded {
        centre,
        radius: reach,
        speed: libm::hypot(1.0, 2.0 * bend * reach),
        span: 2.0 * reach,
        course: level(centre, 2.0 * bend.abs()),
        hull: around([0.0; 2]),
    }
}

/// The arc of an ellipse or a hyperbola in any position, as older files have it.
fn displaced_conic(values: &[f64]) -> Curve {
    /// The centre of a conic is not found accurately if the determinant is below this share of its terms.
    const NEARLY_PARABOLIC: f64 = 1e-4;
    let &[a, b, c, d, e, f, z, x1, y1, x2, y2] = values else { return Curve::Unknown };
    let determinant = 4.0 * a * c - b * b;
    if determinant.abs() <= NEARLY_PARABOLIC * (a * a + b * b + c * c) {
        return Curve::Unknown;
    }
    let [x, y] = [b * e - 2.0 * c * d, b * d - 2.0 * a * e].map(|numerator| numerator / determinant);
    let (sine, cosine) = libm::sincos(libm::atan2(b, a - c) / 2.0);
    let inwards = |p: f64, q: f64| [cosine * (p - x) + sine * (q - y), cosine * (q - y) - sine * (p - x)];
    let outwards = |[p, q, z]: Point| [x + cosine * p - sine * q, y + sine * p + cosine * q, z];
    let ([x1, y1], [x2, y2], spread) = (inwards(x1, y1), inwards(x2, y2), libm::hypot(b, a - c));
    let (first, second, constant) = ((a + c + spread) / 2.0, (a + c - spread) / 2.0, f + (d * x + e * y) / 2.0);
    match conic(&[first, 0.0, second, 0.0, 0.0, constant, z, x1, y1, x2, y2]) {
        Curve::Bounded { radius, speed, span, course: Course::Flat { curvature, .. }, hull, .. } => {
            let (centre, hull) = ([x, y, z], hull.into_iter().map(outwards).collect());
            Curve::Bounded { centre, radius, speed, span, course: level(centre, curvature), hull }
        }
        _ => Curve::Unknown,
    }
}
