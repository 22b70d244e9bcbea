//! Reading the curves and surfaces that are not splines.

use super::file::StepFile;
use super::kind::Kind;
use super::record::{InstanceRecord, Value};
use crate::certify::derived::region::NO_RANGE;
use crate::geometry::affine::{Point, unit};
use crate::geometry::analytic::{AnalyticCurve, Axes, ConicForm, ElementarySurface};
use crate::kernel::{Axis, Side};
use crate::model::{Curve, EntityId, Surface};
use crate::{Context, Result};

/// The axes that some attributes give, unless one of them refers to something that cannot be read.
fn axes_of(origin: &Value, directions: [Option<&Value>; 3]) -> Option<Axes> {
    let stated = directions.map(|value| value.filter(|value| value.target().is_some()));
    let [x, y, z] = stated.map(|value| value.map_or(Some(None), |value| value.readable_point().map(Some)));
    Some(Axes { origin: origin.readable_point()?, directions: [x?, y?, z?] })
}

/// The axes of a placement in two or three dimensions, unless it is faulty.
pub(super) fn placement_axes(record: &InstanceRecord) -> Option<Axes> {
    let [_, origin, first, rest @ ..] = record.simple_attributes() else { return None };
    let is_planar = record.part("AXIS2_PLACEMENT_2D").is_some();
    axes_of(origin, if is_planar { [Some(first), None, None] } else { [rest.first(), None, Some(first)] })
}

impl StepFile<'_> {
    /// The direction and the magnitude of the `VECTOR` to which `value` refers.
    fn vector(&self, value: Value, cx: &Context) -> Result<(Point, f64)> {
        let record = self.record(value.node()?, cx)?;
        let [direction, magnitude] = record.part("VECTOR").ok_or_else(|| value.mismatch("a VECTOR"))?.last()?;
        Ok((direction.point()?, magnitude.real()?))
    }

    /// The axes of the placement to which `value` refers. A fault in its origin or its first direction is an error. One
    /// in the reference direction of a placement in space only loses that direction, on which no bound depends.
    fn position(&self, value: Value, cx: &Context) -> Result<Axes> {
        let record = self.record(value.node()?, cx)?;
        let [_, origin, first, rest @ ..] = record.simple_attributes() else {
            return Err(value.mismatch("a placement"));
        };
        let (origin, first) = (origin.point()?, first.target().map(|_| first.point()).transpose()?);
        let reference = rest.first().and_then(|value| value.readable_point());
        let is_planar = record.part("AXIS2_PLACEMENT_2D").is_some();
        Ok(Axes { origin, directions: if is_planar { [first, None, None] } else { [reference, None, first] } })
    }

    fn replica_axes(&self, replica: EntityId, cx: &Context) -> Result<Option<Axes>> {
        self.child(replica, Kind::Operator).map_or(Ok(None), |operator| self.operator_axes(operator, cx))
    }

    /// The axes of a transformation operator, whose attributes are x, y, the origin, the scale and z.
    pub(super) fn operator_axes(&self, operator: EntityId, cx: &Context) -> Result<Option<Axes>> {
        let all = cx.collect(self.record(operator, cx)?.attributes())?;
        let is_point = |value: &Value| value.target().is_some_and(|target| self.kind(target) == Kind::Point);
        let origin = all.iter().position(is_point).filter(|&at| at >= 2);
        Ok(origin.and_then(|at| axes_of(&all[at], [at - 2, at - 1, at + 2].map(|at| all.get(at)))))
    }

    pub(super) fn read_curve(&self, node: EntityId, cx: &Context) -> Result<Curve> {
        match self.kind(node) {
            Kind::SplineCurve => return Ok(Curve::Spline),
            // A degenerate curve in parameter space also names the point in space to which it shrinks.
            Kind::Point => return Ok(Curve::Composite(Vec::new())),
            _ => {}
        }
        let (record, basis) = (self.record(node, cx)?, self.children(node).next());
        if self.kind(node) == Kind::Representation {
            // That of a curve in parameter space lists its items, and then its context if it has one.
            let items = record.attributes().find(|value| value.is_list()).map(Value::items).transpose()?;
            let is_curve = |&item: &EntityId| !matches!(self.kind(item), Kind::Point | Kind::Placement);
            return Ok(Curve::Composite(
                cx.collect(items.into_iter().flatten().filter_map(Value::target).filter(is_curve))?,
            ));
        }
        for part in &record.parts {
            let conic = |axes, form| Curve::Analytic(AnalyticCurve::Conic { form, axes, ends: None });
            // The sense is the only truth value of a trimmed curve or a segment.
            let is_reversed = || part.attributes.iter().any(|value| value.is(".F."));
            return Ok(match (&*part.keyword, basis) {
                (b"LINE", _) => {
                    let [origin, vector] = part.last()?;
                    let (direction, magnitude) = self.vector(vector, cx)?;
                    let direction = unit(direction).map(|component| component * magnitude);
                    Curve::Analytic(AnalyticCurve::Line { origin: origin.point()?, direction, magnitude })
                }
                (name @ (b"CIRCLE" | b"PARABOLA"), _) if part.attributes.len() > 1 => {
                    let [position, size] = part.last()?;
                    let form = if name == b"CIRCLE" { ConicForm::Circle } else { ConicForm::Parabola };
                    conic(self.position(position, cx)?, form(size.real()?))
                }
                (name @ (b"ELLIPSE" | b"HYPERBOLA"), _) if part.attributes.len() > 2 => {
                    let [position, a, b] = part.last()?;
                    let form = if name == b"ELLIPSE" { ConicForm::Ellipse } else { ConicForm::Hyperbola };
                    conic(self.position(position, cx)?, form([a.real()?, b.real()?]))
                }
                (b"POLYLINE", _) => {
                    let mut points = Vec::new();
                    part.last::<1>()?[0].items()?.try_for_each(|item| cx.push(&mut points, item.point()?))?;
                    Curve::Analytic(AnalyticCurve::Polyline { points, may_run_by_length: false })
                }
                (b"TRIMMED_CURVE", _) => {
                    let [basis, start, end, _, _] = part.last()?;
                    let (mut parameters, mut points) = (Vec::new(), Vec::new());
                    for (side, value) in
                        start.items()?.map(|at| (Side::Start, at)).chain(end.items()?.map(|at| (Side::End, at)))
                    {
                        match value.target() {
                            Some(_) => cx.push(&mut points, (side, value.point()?))?,
                            None => cx.push(&mut parameters, (side, value.real()?))?,
                        }
                    }
                    Curve::Trimmed { basis: basis.node()?, parameters, points, is_reversed: is_reversed() }
                }
                (b"SURFACE_CURVE" | b"SEAM_CURVE" | b"INTERSECTION_CURVE" | b"BOUNDED_SURFACE_CURVE", _)
                    if !part.attributes.is_empty() =>
                {
                    Curve::same_as(part.last::<3>()?[0].node()?, false)
                }
                (b"COMPOSITE_CURVE_SEGMENT", _) => Curve::same_as(part.last::<1>()?[0].node()?, is_reversed()),
                (
                    b"COMPOSITE_CURVE" | b"BOUNDARY_CURVE" | b"OUTER_BOUNDARY_CURVE" | b"COMPOSITE_CURVE_ON_SURFACE",
                    _,
                ) => Curve::Composite(cx.collect(self.children(node))?),
                (b"OFFSET_CURVE_2D", Some(basis)) => {
                    let distance = part.last::<2>()?[0].real()?;
                    Curve::Offset { basis, distance, direction: [0.0, 0.0, 1.0], limits: NO_RANGE }
                }
                (b"OFFSET_CURVE_3D", Some(basis)) => {
                    let [distance, _, direction] = part.last()?;
                    Curve::Offset { basis, direction: direction.point()?, distance: distance.real()?, limits: NO_RANGE }
                }
                (b"CURVE_REPLICA", Some(basis)) => {
                    Curve::Replica { basis, scale: self.scale(node, cx)?, axes: self.replica_axes(node, cx)? }
                }
                _ => continue,
            });
        }
        Ok(Curve::Unknown)
    }

    pub(super) fn read_surface(&self, node: EntityId, cx: &Context) -> Result<Surface> {
        use ElementarySurface::*;
        if self.kind(node) == Kind::SplineSurface {
            return Ok(Surface::Spline);
        }
        // An elementary surface refers to its placement, and a derived one first to what it is derived from.
        let first = self.children(node).next();
        let elementary = |surface| {
            let placement = first.map(|placement| self.record(placement, cx)).transpose()?;
            Ok(Surface::Elementary(surface, placement.as_ref().and_then(placement_axes)))
        };
        let record = self.record(node, cx)?;
        let torus = |radii: &[Value]| {
            let selection = record.part("DEGENERATE_TOROIDAL_SURFACE").and_then(|part| part.attributes.last());
            let is_outer = selection.filter(|flag| flag.is(".T.") || flag.is(".F.")).map(|flag| flag.is(".T."));
            elementary(Torus { major: radii[0].real()?, minor: radii[1].real()?, is_outer })
        };
        for part in &record.parts {
            return match (&*part.keyword, first) {
                (b"PLANE", _) => elementary(Plane),
                (b"CYLINDRICAL_SURFACE", _) => elementary(Cylinder { radius: part.last::<1>()?[0].real()? }),
                (b"CONICAL_SURFACE", _) => {
                    let [radius, half_angle] = part.last()?;
                    elementary(Cone { radius: radius.real()?, half_angle: half_angle.real()? })
                }
                (b"SPHERICAL_SURFACE", _) => elementary(Sphere { radius: part.last::<1>()?[0].real()? }),
                (b"TOROIDAL_SURFACE", _) => torus(&part.last::<2>()?),
                (b"DEGENERATE_TOROIDAL_SURFACE", _) if part.attributes.len() > 1 => torus(&part.last::<3>()?),
                (b"SURFACE_OF_LINEAR_EXTRUSION", Some(profile)) if part.attributes.len() > 1 => {
                    let (direction, magnitude) = self.vector(part.last::<1>()?[0], cx)?;
                    Ok(Surface::Extrusion { profile, direction, magnitude })
                }
                (b"SURFACE_OF_REVOLUTION", Some(profile)) if part.attributes.len() > 1 => {
                    let axes = self.position(part.last::<1>()?[0], cx)?;
                    let (origin, direction) = (axes.origin, axes.normal());
                    Ok(Surface::Revolution { profile, origin, direction, along: Axis::V, angles: None })
                }
                (b"OFFSET_SURFACE", Some(basis)) => {
                    Ok(Surface::Offset { basis, distance: part.last::<2>()?[0].real()?, indicator: None })
                }
                (b"RECTANGULAR_TRIMMED_SURFACE", Some(basis)) => {
                    let [u1, u2, v1, v2, senses @ ..] = part.last::<6>()?;
                    let ends = Some([[u1.real()?, u2.real()?], [v1.real()?, v2.real()?]]);
                    Ok(Surface::Trimmed { basis, ends, is_reversed: senses.map(|sense| sense.is(".F.")) })
                }
                (b"CURVE_BOUNDED_SURFACE", Some(basis)) => {
                    Ok(Surface::Trimmed { basis, ends: None, is_reversed: [false; 2] })
                }
                (b"FACE", Some(_)) => self.plane_of_facet(node, cx),
                (b"SURFACE_REPLICA", Some(basis)) => {
                    Ok(Surface::Replica { basis, scale: self.scale(node, cx)?, axes: self.replica_axes(node, cx)? })
                }
                _ => continue,
            };
        }
        Ok(Surface::Unknown)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn records_give_their_exact_geometry() {
        let text = "ISO-10303-21; DATA; #0=CARTESIAN_POINT('',(1.,2.,3.)); #1=DIRECTION('',(0.,2.,0.));
            #2=DIRECTION('',(0.,0.,1.)); #3=AXIS2_PLACEMENT_3D('',#0,#1,#2); #4=AXIS2_PLACEMENT_2D('',#0,#1);
            #5=ELLIPSE('',#3,2.,5.); #6=CIRCLE('',#4,4.); #7=TRIMMED_CURVE('',#6,(#0,PARAMETER_VALUE(5.)),(1.),.F.,$);
            #8=CARTESIAN_TRANSFORMATION_OPERATOR_3D('','','',#2,$,#0,3.,#1); #9=CURVE_REPLICA('',#6,#8);
            #10=CONICAL_SURFACE('',#3,4.,0.5); #11=PLANE('',#12); #12=AXIS2_PLACEMENT_3D('',#0,#5,$);
            #13=RECTANGULAR_TRIMMED_SURFACE('',#10,2.,1.,3.,4.,.F.,.T.); ENDSEC; END-ISO-10303-21;";
        let (cx, origin, y, z) = (&Context::new(), [1.0, 2.0, 3.0], Some([0.0, 2.0, 0.0]), Some([0.0, 0.0, 1.0]));
        let file = StepFile::new(text.as_bytes(), cx).unwrap();
        let (curve, surface) = (|node| file.read_curve(node, cx).unwrap(), |node| file.read_surface(node, cx).unwrap());
        let conic = |form, axes| Curve::Analytic(AnalyticCurve::Conic { form, axes, ends: None });
        let axes = Axes { origin, directions: [z, None, y] };
        assert_eq!(curve(5), conic(ConicForm::Ellipse([2.0, 5.0]), axes));
        assert_eq!(curve(6), conic(ConicForm::Circle(4.0), Axes { origin, directions: [y, None, None] }));
        let (parameters, points) = (vec![(Side::Start, 5.0), (Side::End, 1.0)], vec![(Side::Start, origin)]);
        assert_eq!(curve(7), Curve::Trimmed { basis: 6, parameters, points, is_reversed: true });
        assert_eq!(curve(9), Curve::Replica { basis: 6, scale: 3.0, axes: Some(axes) });
        let cone = ElementarySurface::Cone { radius: 4.0, half_angle: 0.5 };
        assert_eq!(surface(10), Surface::Elementary(cone, Some(axes)));
        // The axis of this plane is an ellipse.
        assert_eq!(surface(11), Surface::Elementary(ElementarySurface::Plane, None));
        let ends = Some([[2.0, 1.0], [3.0, 4.0]]);
        assert_eq!(surface(13), Surface::Trimmed { basis: 10, ends, is_reversed: [true, false] });
    }
}
