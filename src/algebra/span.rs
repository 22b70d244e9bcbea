//! The spans of a geometry as polynomials, with their derivatives.

use super::{Coefficient, Polynomial};
use crate::geometry::bezier::Shape;
use crate::geometry::spline::Geometry;
use crate::kernel::rounding::{largest, normaliser};
use crate::kernel::stencil::{Stencil, bezier_knots};
use crate::{Context, Result};

/// A box of parameters: the range of u, then that of v. For a curve the second is [0, 1].
pub type Region = [[f64; 2]; 2];

pub(crate) const UNIT_SQUARE: Region = [[0.0, 1.0]; 2];

/// The parameter at a `share` of a range. Rounding never takes it past the end, and a share of 1 gives the end itself.
pub(crate) fn along([start, end]: [f64; 2], share: f64) -> f64 {
    if share < 1.0 { (start + share * (end - start)).min(end) } else { end }
}

/// The two halves of a box.
pub(crate) fn halves(region: Region, axis: usize) -> [Region; 2] {
    [1, 0].map(|end| {
        let mut half = region;
        half[axis][end] = 0.5 * (region[axis][0] + region[axis][1]);
        half
    })
}

/// The smallest box around some points.
pub(crate) fn bounding(points: impl IntoIterator<Item = [f64; 2]>) -> Region {
    let empty = [[f64::INFINITY, f64::NEG_INFINITY]; 2];
    points.into_iter().fold(empty, |seen, at| [0, 1].map(|k| [seen[k][0].min(at[k]), seen[k][1].max(at[k])]))
}

/// The corners of a box, with v running fastest.
pub(crate) fn corners([u, v]: Region) -> [[f64; 2]; 4] {
    [[u[0], v[0]], [u[0], v[1]], [u[1], v[0]], [u[1], v[1]]]
}

/// One Bézier piece of a geometry. Searches see it as the unit square, as `Polynomial::into_patch` does.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Span {
    /// The row and the column of its first control point.
    pub(crate) first: [usize; 2],
    pub(crate) domain: Region,
    is_triangle: bool,
}

impl Span {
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
        let mut spans = Vec::new();
        cx.reserve(&mut spans, rows.len().saturating_mul(columns.len()))?;
        for &(i, u) in &rows {
            spans.extend(columns.iter().map(|&(j, v)| Self { first: [i, j], domain: [u, v], is_triangle: false }));
        }
        Ok(spans)
    }

    /// The geometry's parameters at a point of the unit square.
    pub(crate) fn parameters(&self, [s, t]: [f64; 2]) -> [f64; 2] {
        if self.is_triangle {
            return [1.0 - s, s * (1.0 - t)];
        }
        [along(self.domain[0], s), along(self.domain[1], t)]
    }

    /// A box around the parameters of a box in the unit square.
    pub(crate) fn region(&self, local: Region) -> Region {
        bounding(corners(local).map(|corner| self.parameters(corner)))
    }

    pub(crate) fn widths(&self) -> [f64; 2] {
        self.domain.map(|[start, end]| end - start)
    }

    /// The indices of the control points that act on the span.
    pub(crate) fn places(&self, geometry: &Geometry) -> Vec<usize> {
        let Geometry::Spline(spline) = geometry else { return (0..geometry.count()).collect() };
        let ([p, q], [i, j], columns) = (spline.shape().degrees(), self.first, spline.counts()[1]);
        (i..=i + p).flat_map(|row| row * columns + j..=row * columns + j + q).collect()
    }
}

/// The control points and knots that act on one span. Differences of these lose less than those of the Bézier
/// points, which on a short span agree in most digits.
pub(crate) struct Window<C> {
    /// The coordinates, followed by the weights if there are any.
    nets: Vec<Polynomial<C>>,
    /// Empty in a direction where the points are Bézier points already.
    knots: [Vec<f64>; 2],
}

impl<C: Coefficient> Window<C> {
    /// The span of `scale` · (geometry − `origin`), in homogeneous form unless its weights are equal.
    pub(crate) fn new(geometry: &Geometry, span: &Span, origin: &[f64], scale: f64) -> Self {
        let (shape, net, places) = (geometry.shape(), geometry.net(), span.places(geometry));
        let weights: Vec<_> = places.iter().map(|&place| net.weight(place)).collect();
        let unit = normaliser(largest(&weights));
        let is_rational = weights.iter().any(|&weight| weight != weights[0]);
        let weights = Polynomial { shape, values: weights.iter().map(|weight| C::number(weight * unit)).collect() };
        let coordinate = |(k, &origin): (usize, &f64)| {
            let values = places.iter().zip(&weights.values).map(|(&place, weight)| {
                let value = C::number(net.point(place)[k]).plus(&C::number(-origin)).times(&C::number(scale));
                if is_rational { value.times(weight) } else { value }
            });
            Polynomial { shape, values: values.collect() }
        };
        let mut nets: Vec<_> = origin.iter().enumerate().map(coordinate).collect();
        nets.extend(is_rational.then_some(weights));
        let mut knots = [Vec::new(), Vec::new()];
        if let Geometry::Spline(spline) = geometry {
            for (axis, all) in spline.knots.iter().enumerate() {
                let local = &all.values[span.first[axis]..][..2 * all.degree + 2];
                if all.degree > 0 && [local[1], local[2 * all.degree]] != span.domain[axis] {
                    knots[axis] = local.to_vec();
                }
            }
        }
        Self { nets, knots }
    }

    /// The derivative by the span's own parameter, which runs from 0 to 1.
    pub(crate) fn derivative(&self, axis: usize) -> Self {
        let mut nets: Vec<_> = self.nets.iter().map(|net| net.derivative(axis)).collect();
        let (mut knots, degree) = (self.knots.clone(), self.nets[0].shape.degrees()[axis]);
        let old = &self.knots[axis];
        if !old.is_empty() {
            let gap = |from: usize, to: usize| C::number(old[to]).plus(&C::number(-old[from]));
            let unit = C::number(normaliser(old[degree + 1] - old[degree]));
            let share = |i: usize| gap(degree, degree + 1).times(&unit).over(&gap(i + 1, i + degree + 1).times(&unit));
            let shares: Vec<_> = (0..degree).map(share).collect();
            let stride = if axis == 0 { nets[0].shape.degrees()[1] + 1 } else { 1 };
            for (place, value) in nets.iter_mut().flat_map(|net| net.values.iter_mut().enumerate()) {
                *value = value.times(&shares[place / stride % degree]);
            }
            knots[axis] = if degree > 1 { old[1..old.len() - 1].to_vec() } else { Vec::new() };
        }
        Self { nets, knots }
    }

    /// The Bézier form of each coordinate, and then of the weights.
    pub(crate) fn polynomials(&self, cx: &Context) -> Result<Vec<Polynomial<C>>> {
        let (mut nets, degrees) = (self.nets.clone(), self.nets[0].shape.degrees());
        for (axis, knots) in self.knots.iter().enumerate().filter(|(_, knots)| !knots.is_empty()) {
            let (degree, stride) = (degrees[axis], if axis == 0 { degrees[1] + 1 } else { 1 });
            let target = bezier_knots(degree, [knots[degree], knots[degree + 1]]);
            let stencil = Stencil::refinement(degree, knots, degree, &target, cx)?;
            for net in &mut nets {
                cx.tick(net.values.len() * degree * C::COST)?;
                let blend = |place: usize| {
                    let row = place / stride % (degree + 1);
                    stencil.row(row).iter().fold(C::number(0.0), |sum, &(old, factor)| {
                        // The factor is a sum of positive products, with at most 8 roundings for each degree.
                        let mut factor = C::number(factor);
                        factor.allow_roundings(8 * degree);
                        sum.plus(&factor.times(&net.values[place + old * stride - row * stride]))
                    })
                };
                net.values = (0..net.values.len()).map(blend).collect();
            }
        }
        Ok(nets)
    }
}
