//! The knot spans of a geometry, and boxes of parameters within them.

use crate::geometry::bezier::Shape;
use crate::geometry::evaluate::GeometryView;
use crate::geometry::spline::{Geometry, Spline};
use crate::kernel::Axis;
use crate::{Context, Result};

/// A box of parameters: the range of u, then that of v. For a curve the second is [0, 1].
pub type Region = [[f64; 2]; 2];

pub(crate) const UNIT_SQUARE: Region = [[0.0, 1.0]; 2];

/// The parameter at a `share` of a range. Rounding never takes it past the end, and a share of 1 gives the end itself.
pub(crate) fn along([start, end]: [f64; 2], share: f64) -> f64 {
    if share < 1.0 { (start + share * (end - start)).min(end) } else { end }
}

/// The point of a box that a point of the unit square stands for.
pub(crate) fn within(region: Region, at: [f64; 2]) -> [f64; 2] {
    Axis::BOTH.map(|axis| along(region[axis], at[axis]))
}

/// The two halves of a box.
#[inline(always)]
pub(crate) fn halves(region: Region, axis: Axis) -> [Region; 2] {
    [1, 0].map(|end| {
        let mut half = region;
        half[axis][end] = 0.5 * (region[axis][0] + region[axis][1]);
        half
    })
}

/// The smallest box around some points, as the least and the greatest of each coordinate.
pub(crate) fn bounding<const N: usize>(points: impl IntoIterator<Item = [f64; N]>) -> [[f64; 2]; N] {
    let empty = [[f64::INFINITY, f64::NEG_INFINITY]; N];
    points.into_iter().fold(empty, |seen, at| std::array::from_fn(|k| [seen[k][0].min(at[k]), seen[k][1].max(at[k])]))
}

/// The corners of a box, with v running fastest.
pub(crate) fn corners([u, v]: Region) -> [[f64; 2]; 4] {
    [[u[0], v[0]], [u[0], v[1]], [u[1], v[0]], [u[1], v[1]]]
}

/// The places of those corners in a net. A triangle counts as a square, as `Polynomial::into_patch` explains.
#[inline(always)]
pub(crate) fn corner_places(shape: Shape) -> [usize; 4] {
    match (shape, shape.degrees()) {
        (Shape::Triangle(n), _) => [0, 0, n * (n + 1) / 2, n * (n + 3) / 2],
        (_, [p, q]) => [0, q, p * (q + 1), p * (q + 1) + q],
    }
}

/// The box of all parameters of a geometry.
pub(crate) fn domain(geometry: &Geometry) -> Region {
    let Geometry::Spline(spline) = geometry else { return UNIT_SQUARE };
    [0, 1].map(|axis| spline.knots.get(axis).map_or([0.0, 1.0], |knots| knots.domain()))
}

/// One Bézier piece of a geometry. The proofs treat each as the unit square, as `Polynomial::into_patch` explains.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct KnotSpan {
    /// The row and the column of its first control point.
    pub(crate) first: [usize; 2],
    pub(crate) domain: Region,
    is_triangle: bool,
}

impl KnotSpan {
    pub(crate) fn whole(shape: Shape) -> Self {
        Self { first: [0, 0], domain: UNIT_SQUARE, is_triangle: matches!(shape, Shape::Triangle(_)) }
    }

    /// All spans, with v running fastest.
    pub(crate) fn list(geometry: &Geometry, cx: &Context) -> Result<Vec<Self>> {
        let Geometry::Spline(spline) = geometry else { return Ok(vec![Self::whole(geometry.shape())]) };
        let [rows, columns] = [0, 1].map(|axis| match spline.knots.get(axis) {
            Some(knots) => knots.spans().map(|span| (span - knots.degree, knots.range(span))).collect(),
            None => vec![(0, [0.0, 1.0])],
        });
        let mut spans = cx.with_capacity(rows.len().saturating_mul(columns.len()))?;
        for &(i, u) in &rows {
            spans.extend(columns.iter().map(|&(j, v)| Self { first: [i, j], domain: [u, v], is_triangle: false }));
        }
        Ok(spans)
    }

    /// The span of a `spline` that holds some parameters. A knot belongs to the span after it.
    pub(crate) fn holding(spline: &Spline, at: [f64; 2]) -> Self {
        let mut found = Self::whole(spline.shape());
        for (axis, knots) in Axis::BOTH.into_iter().zip(&spline.knots) {
            let span = knots.span_at(at[axis]);
            (found.first[axis], found.domain[axis]) = (span - knots.degree, knots.range(span));
        }
        found
    }

    /// The knots that act on the span, which is the middle one between them. A curve has none along v.
    pub(crate) fn knots<'a>(&self, spline: &'a Spline, axis: Axis) -> &'a [f64] {
        spline.knots.get(axis.index()).map_or(&[], |all| &all.values[self.first[axis]..][..2 * all.degree + 2])
    }

    /// The geometry's parameters at a point of the unit square.
    pub(crate) fn parameters(&self, [s, t]: [f64; 2]) -> [f64; 2] {
        if self.is_triangle { [1.0 - s, s * (1.0 - t)] } else { within(self.domain, [s, t]) }
    }

    /// A box around the parameters of a box in the unit square.
    pub(crate) fn region(&self, local: Region) -> Region {
        bounding(corners(local).map(|corner| self.parameters(corner)))
    }

    pub(crate) fn widths(&self) -> [f64; 2] {
        self.domain.map(|[start, end]| end - start)
    }

    /// The indices of the control points that act on the span.
    pub(crate) fn places<'a>(&self, geometry: impl Into<GeometryView<'a>>) -> Vec<usize> {
        let GeometryView { shape, knots, .. } = geometry.into();
        if self.is_triangle {
            return (0..shape.count()).collect();
        }
        let ([p, q], [i, j], columns) = (shape.degrees(), self.first, knots.get(1).map_or(1, |knots| knots.count()));
        (i..=i + p).flat_map(|row| row * columns + j..=row * columns + j + q).collect()
    }
}
