//! The curves in which a plane cuts a surface.

use super::LevelCurve;
use super::draft::checked_unit;
use super::excess::DEFECT;
use crate::algebra::forms::ScaledSurface;
use crate::algebra::span::{KnotSpan, bounding};
use crate::algebra::{Field, Homogeneous, PiecewiseField, Polynomial, SpanEdge, with_degree};
use crate::geometry::bezier::Shape;
use crate::geometry::spline::Geometry;
use crate::geometry::vector;
use crate::kernel::check;
use crate::kernel::rounding::{gamma, largest};
use crate::{Context, Result};

/// The plane is moved by this many roundings of the largest coordinate, so that a face that lies in it has no curves.
const SHIFT_ROUNDINGS: usize = 128;

impl ScaledSurface<'_> {
    /// A field with the sign of the height above the plane through `point`.
    fn height(&self, span: &KnotSpan, point: [f64; 3], normal: [f64; 3], shift: f64, cx: &Context) -> Result<Field> {
        let (first, origin, shape) = (self.span::<f64>(span, cx)?.first, self.origin(span), self.geometry.shape());
        let base = vector::dot(&[0, 1, 2].map(|k| origin[k] - point[k]), &normal) + shift;
        let base = first.weighted(Field::constant(shape, &[base * self.scale])?, 1, cx)?;
        let mut height = first.position.point.dot(&Field::constant(shape, &normal)?, cx)?.sum(&base, cx)?;
        // A plane through a pole holds a whole edge of the domain. Level curves leave out the zeros of a denominator.
        for edge in SpanEdge::ALL.into_iter().filter(|&edge| is_pole(&first.position, edge)) {
            let shape = with_degree(Shape::Patch(0, 0), edge.axis, 1);
            height = height.over(&Polynomial { shape, values: vec![edge.parameter(), 1.0 - edge.parameter()] }, 2)?;
        }
        Ok(height)
    }
}

/// Whether an edge of a patch is one point, but for a defect.
fn is_pole(Homogeneous { point, weight }: &Homogeneous<f64>, edge: SpanEdge) -> bool {
    let (shape, weight) = (point.shape(), |at: usize| weight.as_ref().map_or(1.0, |own| own.components[0].values[at]));
    let size = |places: &mut dyn Iterator<Item = usize>| {
        let points = places.map(|at| [0, 1, 2].map(|k| point.components[k].values[at] / weight(at)));
        vector::length(&bounding(points).map(|[low, high]| high - low))
    };
    matches!(shape, Shape::Patch(..)) && size(&mut edge.line(shape, 0)) <= DEFECT * size(&mut (0..shape.count()))
}

impl Geometry {
    /// The curves along which a surface in space crosses the plane through `point` with this `normal`, as level curves
    /// of the given `size`. A part of the surface that lies in the plane counts as being on the side of the normal.
    pub fn sections(&self, point: [f64; 3], normal: [f64; 3], size: f64, cx: &Context) -> Result<Vec<LevelCurve>> {
        let (surface, normal) = (ScaledSurface::new(self)?, checked_unit("normal", normal)?);
        check::finite("point", &point)?;
        let shift = gamma(SHIFT_ROUNDINGS) * largest(&self.net().points).max(largest(&point));
        let heights = PiecewiseField::from_spans(self, cx, |span, cx| surface.height(span, point, normal, shift, cx))?;
        heights.level_curves(0.0, size, cx)
    }
}
