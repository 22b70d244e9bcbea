//! Reading the curves and surfaces that are not splines.

use super::file::IgesFile;
use super::kind;
use super::parameters::Reader;
use crate::certify::derived::region::{NO_RANGE, between, or_domain};
use crate::geometry::affine::{self, Affine, Point, placed};
use crate::geometry::analytic::{AnalyticCurve, Axes, ConicForm, ElementarySurface};
use crate::geometry::vector;
use crate::kernel::Axis;
use crate::model::{Curve, EntityId, MAX_NESTING, Surface, unless_malformed};
use crate::{Context, Result};

/// The centre of a conic is not found accurately if its determinant is below this share of its terms.
const NEARLY_PARABOLIC: f64 = 1e-4;

impl IgesFile<'_> {
    pub(super) fn read_curve(&self, node: EntityId, cx: &Context) -> Result<Curve> {
        let (entry, mut children) = (&self.entries[node], self.outline.graph.children(node));
        match entry.kind {
            kind::CURVE | kind::POWER_CURVE => return Ok(Curve::Spline),
            kind::COMPOSITE => return Ok(Curve::Composite(cx.collect(children)?)),
            kind::ARC | kind::CONIC | kind::POLYLINE | kind::LINE | kind::POINT => {}
            kind::CURVE_ON_SURFACE | kind::OFFSET_CURVE => {}
            _ => return Ok(Curve::Unknown),
        }
        let parameters = self.parameters(node, cx)?;
        let reader = &mut parameters.reader()?;
        // Some exporters run along a straight segment from 0 to 1, as the standard says, and some by its length.
        let straight = |points| AnalyticCurve::Polyline { points, may_run_by_length: true };
        Ok(Curve::Analytic(match entry.kind {
            kind::POINT => straight(vec![reader.point()?]),
            kind::LINE if entry.form == 0 => straight(vec![reader.point()?, reader.point()?]),
            kind::LINE => {
                let (origin, other) = (reader.point()?, reader.point()?);
                let direction = affine::difference(other, origin);
                AnalyticCurve::Line { origin, direction, magnitude: vector::length(&direction) }
            }
            kind::ARC => {
                let ([z, x, y], start) = (reader.point()?, [reader.real()?, reader.real()?]);
                let ends = Some([[start[0], start[1], z], [reader.real_or(start[0])?, reader.real_or(start[1])?, z]]);
                let form = ConicForm::Circle(vector::distance(&[x, y], &start));
                AnalyticCurve::Conic { form, axes: Axes { origin: [x, y, z], directions: [None; 3] }, ends }
            }
            kind::CONIC => return Ok(conic_arc(&reader.reals(11, cx)?).map_or(Curve::Unknown, Curve::Analytic)),
            kind::POLYLINE => {
                // A tuple is a point in a common plane, a point in space, or a point with a vector.
                let (tuples, count) = (reader.integer()?, reader.count()?);
                let (width, z) =
                    if tuples == 1 { (2, Some(reader.real()?)) } else { (if tuples == 2 { 3 } else { 6 }, None) };
                let values = reader.reals(width * count, cx)?;
                straight(cx.collect(values.chunks_exact(width).map(|at| [at[0], at[1], z.unwrap_or_else(|| at[2])]))?)
            }
            kind::OFFSET_CURVE => {
                return children.next().map_or(Ok(Curve::Unknown), |basis| offset_curve(basis, reader));
            }
            _ => return Ok(reader.skip(3)?.pointer()?.map_or(Curve::Unknown, |basis| Curve::same_as(basis, false))),
        }))
    }

    /// The point in which a curve starts, after its placement. This reads no more of a record than it needs.
    fn start(&self, node: EntityId, depth: usize, cx: &Context) -> Result<Option<Point>> {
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
                let record = self.read_spline(reader, cx)?.0;
                let Ok(spline) = record.spline else { return Ok(None) };
                // A start outside the domain has no value here, since readers differ on where it is.
                spline.evaluate(&[or_domain(record.range, &spline)[0][0]]).ok().map(|point| affine::point(&point))
            }
            _ => None,
        };
        Ok(start.map(|start| placed(start, self.placement(node))))
    }

    /// The placed point or direction to which parameter `index` points, if it is of that `kind` and can be read.
    fn pointed(&self, reader: &Reader, index: usize, kind: u32, cx: &Context) -> Result<Option<Point>> {
        let target = reader.peek(index).and_then(|[pointer]| self.layout.target(pointer as i64));
        let Some(target) = target.filter(|&target| self.entries[target].kind == kind) else { return Ok(None) };
        let shift = |placement: &Affine| if kind == kind::POINT { placement.shift } else { [0.0; 3] };
        let placement = self.placement(target).map(|placement| Affine { shift: shift(placement), ..*placement });
        Ok(self.parameters(target, cx)?.reader()?.peek(0).map(|point| placed(point, placement.as_ref())))
    }

    /// One of the surfaces 190 to 198. Each gives its origin first. The axis and, in form 1, the reference direction
    /// are the parameters whose places `at` gives.
    fn elementary(&self, form: ElementarySurface, reader: &Reader, at: [usize; 2], cx: &Context) -> Result<Surface> {
        let has_x = self.entries[reader.node].form == 1;
        let has_z = has_x || !matches!(form, ElementarySurface::Sphere { .. });
        let [z, x] = at.map(|index| self.pointed(reader, index, kind::DIRECTION, cx));
        let directions = [x?.filter(|_| has_x), None, z?.filter(|_| has_z)];
        let is_whole = directions.map(|direction| direction.is_some()) == [has_x, false, has_z];
        let origin = self.pointed(reader, 0, kind::POINT, cx)?.filter(|_| is_whole);
        Ok(Surface::Elementary(form, origin.map(|origin| Axes { origin, directions })))
    }

    pub(super) fn read_surface(&self, node: EntityId, cx: &Context) -> Result<Surface> {
        use ElementarySurface::*;
        let (entry, mut children) = (&self.entries[node], self.outline.graph.children(node));
        let (first, second) = (children.next(), children.next());
        match (entry.kind, first) {
            (kind::SURFACE | kind::POWER_SURFACE, _) => return Ok(Surface::Spline),
            (kind::BOUNDED_SURFACE | kind::TRIMMED_SURFACE, Some(basis)) => {
                return Ok(Surface::Trimmed { basis, ends: None, is_reversed: [false; 2] });
            }
            (kind::BOUNDED_PLANE | kind::PLANE, _) | (_, Some(_)) => {}
            (_, None) => return Ok(Surface::Unknown),
        }
        let parameters = self.parameters(node, cx)?;
        let (all, reader) = (&parameters.reader()?, &mut parameters.reader()?);
        // The standard has the angular parameters of 192 to 198 in degrees. Many exporters use radians, which are taken
        // here since they give the higher speeds.
        Ok(match (entry.kind, first, second) {
            (kind::BOUNDED_PLANE, ..) => Surface::Elementary(Plane, all.peek(0).and_then(plane_axes)),
            (kind::PLANE, ..) => self.elementary(Plane, all, [1, 2], cx)?,
            (kind::CYLINDER, ..) => self.elementary(Cylinder { radius: reader.skip(2)?.real()? }, all, [1, 3], cx)?,
            (kind::CONE, ..) => {
                let cone = Cone { radius: reader.skip(2)?.real()?, half_angle: reader.real()?.to_radians() };
                self.elementary(cone, all, [1, 4], cx)?
            }
            (kind::SPHERE, ..) => self.elementary(Sphere { radius: reader.skip(1)?.real()? }, all, [2, 3], cx)?,
            (kind::TORUS, ..) => {
                let (major, minor) = (reader.skip(2)?.real()?, reader.real()?);
                self.elementary(Torus { major, minor, is_outer: None }, all, [1, 4], cx)?
            }
            (kind::RULED, Some(first), Some(second)) => Surface::Ruled {
                rails: [first, second],
                by_length: entry.form == 0,
                are_opposed: all.peek(2) == Some([1.0]),
            },
            (kind::OFFSET_SURFACE, Some(basis), _) => {
                Surface::Offset { basis, distance: reader.skip(3)?.real()?, indicator: all.peek(0) }
            }
            (kind::EXTRUSION, Some(profile), _) => {
                let to = reader.skip(1)?.point()?;
                Surface::Tabulated { profile, start: unless_malformed(self.start(profile, 0, cx))?.flatten(), to }
            }
            (kind::REVOLUTION, Some(axis), Some(profile)) if self.entries[axis].kind == kind::LINE => {
                let ends = self.parameters(axis, cx)?.reader()?.reals(6, cx)?;
                let [origin, tip] =
                    [&ends[..3], &ends[3..]].map(|end| placed(affine::point(end), self.placement(axis)));
                let direction = affine::difference(tip, origin);
                Surface::Revolution { profile, origin, direction, along: Axis::U, angles: all.peek(2) }
            }
            _ => Surface::Unknown,
        })
    }
}

/// The axes of the plane `a x + b y + c z = d`, with their origin in the point that is nearest to zero.
fn plane_axes([a, b, c, d]: [f64; 4]) -> Option<Axes> {
    let (normal, size) = ([a, b, c], vector::length(&[a, b, c]));
    (size > 0.0).then(|| Axes { origin: normal.map(|x| x / size * (d / size)), directions: [None, None, Some(normal)] })
}

/// An entity 130. One whose distance varies is not known.
fn offset_curve(basis: EntityId, reader: &mut Reader) -> Result<Curve> {
    if reader.skip(1)?.integer()? != 1 {
        return Ok(Curve::Unknown);
    }
    let (distance, mut rest) = (reader.skip(3)?.real()?, [0.0; 8]);
    rest.iter_mut().try_for_each(|value| reader.real_or(0.0).map(|read| *value = read))?;
    let [.., x, y, z, start, end] = rest;
    let limits = if start == end { NO_RANGE } else { between(start, end) };
    Ok(Curve::Offset { basis, distance, direction: [x, y, z], limits })
}

/// The arc of `a x² + b x y + c y² + d x + e y + f = 0` between two points. The standard asks for a position on the axes,
/// but older files have ellipses and hyperbolas anywhere.
fn conic_arc(values: &[f64]) -> Option<AnalyticCurve> {
    let &[a, b, c, d, e, f, z, x1, y1, x2, y2] = values else { return None };
    // The conic `a x² + c y² + f = 0`, and whether it opens along y, so that its axes need a quarter turn.
    let central = |a: f64, c: f64, f: f64| {
        let [p, q] = [a, c].map(|coefficient| (f / coefficient).abs().sqrt());
        (a * c * f != 0.0).then_some(match (a * c > 0.0, a * f < 0.0) {
            (true, _) => (ConicForm::Ellipse([p, q]), false),
            (_, true) => (ConicForm::HyperbolicArc([p, q]), false),
            _ => (ConicForm::HyperbolicArc([q, p]), true),
        })
    };
    let (mut origin, mut x_axis) = ([0.0, 0.0, z], None);
    let (form, is_turned) = match [a, b, c, d, e, f] {
        [_, 0.0, _, 0.0, 0.0, _] => central(a, c, f)?,
        [_, 0.0, 0.0, 0.0, _, 0.0] => (ConicForm::ParabolicArc(-a / e), false),
        [0.0, 0.0, _, _, 0.0, 0.0] => (ConicForm::ParabolicArc(c / d), true),
        _ => {
            let determinant = 4.0 * a * c - b * b;
            if determinant.abs() <= NEARLY_PARABOLIC * (a * a + b * b + c * c) {
                return None;
            }
            let [x, y] = [b * e - 2.0 * c * d, b * d - 2.0 * a * e].map(|numerator| numerator / determinant);
            let ((sine, cosine), spread) = (libm::sincos(libm::atan2(b, a - c) / 2.0), libm::hypot(b, a - c));
            (origin, x_axis) = ([x, y, z], Some([cosine, sine, 0.0]));
            central((a + c + spread) / 2.0, (a + c - spread) / 2.0, f + (d * x + e * y) / 2.0)?
        }
    };
    let turned = x_axis.map_or([0.0, 1.0, 0.0], |[cosine, sine, _]| [-sine, cosine, 0.0]);
    let axes = Axes { origin, directions: [if is_turned { Some(turned) } else { x_axis }, None, None] };
    Some(AnalyticCurve::Conic { form, axes, ends: Some([[x1, y1, z], [x2, y2, z]]) })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn records_give_their_exact_geometry() {
        // Each record has one line and form 1. The ellipse is (x − 1)² / 4 + y² = 1.
        let records =
            "116,1,2,3; 123,0,1,0; 123,0,0,1; 196,1,4,3,5; 192,1,0,4,5; 108,0,0,2,6,0; 104,1,0,4,-2,0,-3,7,3,0,1,1;
            104,-4,0,1,0,0,-4,0,0,2,0,2; 110,0,0,0,0,0,2; 120,17,13,0.5,2; 118,13,15,1,0; 140,0,0,1,2,7;";
        let (mut directory, mut data) = (String::new(), String::new());
        for (record, line) in records.split_whitespace().zip(1..) {
            let (kind, entry) = (&record[..3], 2 * line - 1);
            directory +=
                &format!("{kind:>8}{line:8}{:56}D{entry:7}\n{kind:>8}{:24}{:8}{:32}D{:7}\n", "", 1, 1, "", entry + 1);
            data += &format!("{record:64}{entry:8}P{line:7}\n");
        }
        let text = format!("{:72}G      1\n{directory}{data}{:72}T      1\n", ",,,,,,,,,,,,,2,2HMM;", "");
        let (cx, y, z) = (&Context::new(), Some([0.0, 1.0, 0.0]), Some([0.0, 0.0, 1.0]));
        let file = IgesFile::new(text.as_bytes(), cx).unwrap();
        let (curve, surface) = (|node| file.read_curve(node, cx).unwrap(), |node| file.read_surface(node, cx).unwrap());
        let axes = Axes { origin: [1.0, 2.0, 3.0], directions: [z, None, y] };
        assert_eq!(surface(3), Surface::Elementary(ElementarySurface::Sphere { radius: 4.0 }, Some(axes)));
        assert_eq!(surface(4), Surface::Elementary(ElementarySurface::Cylinder { radius: 4.0 }, None));
        let axes = Axes { origin: [0.0, 0.0, 3.0], directions: [None, None, Some([0.0, 0.0, 2.0])] };
        assert_eq!(surface(5), Surface::Elementary(ElementarySurface::Plane, Some(axes)));
        let Curve::Analytic(AnalyticCurve::Conic { form, axes, .. }) = curve(6) else { panic!() };
        assert_eq!((form, axes.origin), (ConicForm::Ellipse([1.0, 2.0]), [1.0, 0.0, 7.0]));
        assert!(vector::distance(&axes.directions[0].unwrap(), &y.unwrap()) < 1e-15);
        let Curve::Analytic(AnalyticCurve::Conic { form, axes, .. }) = curve(7) else { panic!() };
        assert_eq!((form, axes.directions[0]), (ConicForm::HyperbolicArc([2.0, 1.0]), y));
        let (origin, direction, angles) = ([0.0; 3], [0.0, 0.0, 2.0], Some([0.5, 2.0]));
        assert_eq!(surface(9), Surface::Revolution { profile: 6, origin, direction, along: Axis::U, angles });
        assert_eq!(surface(10), Surface::Ruled { rails: [6, 7], by_length: false, are_opposed: true });
        assert_eq!(surface(11), Surface::Offset { basis: 3, distance: 2.0, indicator: z });
    }
}
