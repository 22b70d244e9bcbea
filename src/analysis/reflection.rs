//! The mirror images of straight lights in a surface.

use super::LevelCurve;
use super::draft::checked_unit;
use crate::algebra::forms::{ScaledSurface, minor};
use crate::algebra::span::KnotSpan;
use crate::algebra::{Field, PiecewiseField};
use crate::geometry::affine::{Point, difference, unit};
use crate::geometry::evaluate::{Parameters, Quantity};
use crate::geometry::spline::Geometry;
use crate::geometry::vector;
use crate::kernel::check;
use crate::{Context, Result};

/// An endless straight light.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Light {
    /// A point of it.
    pub point: [f64; 3],
    /// Its direction, of any length but zero.
    pub direction: [f64; 3],
}

/// The unit direction in which the ray from `eye` leaves a `point` with this unit `normal`.
pub(crate) fn mirrored(eye: Point, point: Point, normal: &[f64]) -> Point {
    let ray = unit(difference(eye, point));
    let height = 2.0 * vector::dot(&ray, normal);
    [0, 1, 2].map(|k| height * normal[k] - ray[k])
}

impl Light {
    /// Whether the ray from `eye`, mirrored at `point`, heads towards the light rather than away from it.
    fn is_ahead(&self, eye: Point, point: Point, normal: &[f64]) -> bool {
        let mut towards = difference(self.point, point);
        vector::reject(&mut towards, &unit(self.direction));
        vector::dot(&mirrored(eye, point, normal), &towards) > 0.0
    }
}

impl ScaledSurface<'_> {
    /// With B the vector to the eye, the mirrored ray is S = 2 Y (B · Y) − B (Y · Y). It meets the light where it is
    /// perpendicular to P, the normal of the plane through the point and the light. The field is the
    /// numerator of S · P, over Y · Y. Level curves then leave out the places that have no normal.
    fn reflection_field(&self, span: &KnotSpan, eye: [f64; 3], light: &Light, cx: &Context) -> Result<Field> {
        let (first, origin, shape) = (self.span::<f64>(span, cx)?.first, self.origin(span), self.geometry.shape());
        let way_to = |target: [f64; 3]| {
            let target = Field::constant(shape, &[0, 1, 2].map(|k| (target[k] - origin[k]) * self.scale))?;
            first.weighted(target, 1, cx)?.difference(&first.position.point, cx)
        };
        let (y, b) = (first.normal(cx)?, way_to(eye)?);
        let p = way_to(light.point)?.cross(&Field::constant(shape, &unit(light.direction))?, cx)?;
        let square = y.dot(&y, cx)?;
        minor([&(b.dot(&y, cx)? * 2.0), &y.dot(&p, cx)?, &square, &b.dot(&p, cx)?], cx)?.over(&square.components[0], 1)
    }
}

impl Geometry {
    /// The curves along which a surface in space mirrors `light` into `eye`, as level curves of the given `size`. They
    /// break where the surface has a crease, and have a corner where its curvature jumps. Both sides mirror, and
    /// nothing casts a shadow.
    pub fn reflection_lines(&self, eye: [f64; 3], light: &Light, size: f64, cx: &Context) -> Result<Vec<LevelCurve>> {
        let surface = ScaledSurface::new(self)?;
        check::finite("eye", &eye)?;
        check::finite("the light's point", &light.point)?;
        checked_unit("the light's direction", light.direction)?;
        let field = PiecewiseField::from_spans(self, cx, |span, cx| surface.reflection_field(span, eye, light, cx))?;
        let mut lines = Vec::new();
        for curve in field.level_curves(0.0, size, cx)? {
            let normals = self.sample(Parameters::List(curve.parameters.as_flattened()), Quantity::Normal, cx)?;
            let points = curve.points(self, cx)?;
            let places = points.as_chunks().0.iter().zip(normals.chunks(3));
            let ahead = places.map(|(&point, normal)| light.is_ahead(eye, point, normal));
            let vertices: Vec<_> = ahead.zip(curve.parameters).collect();
            for run in vertices.split(|(is_ahead, _)| !is_ahead).filter(|run| run.len() > 1) {
                let closed = curve.closed && run.len() == vertices.len();
                lines.push(LevelCurve { parameters: run.iter().map(|vertex| vertex.1).collect(), closed });
            }
        }
        Ok(lines)
    }
}
