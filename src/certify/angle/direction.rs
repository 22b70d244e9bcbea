//! A polynomial field that points along the tangent of a curve, or the normal of a surface, over one cell.

use super::field::{Field, Term, UNDERFLOW, scaling, wedge};
use crate::Result;
use crate::bezier::{Bezier, Net, Shape, triangle};
use crate::kernel::Context;
use crate::kernel::rounding::{UNIT, gamma, largest, normaliser};
use crate::kernel::stencil::{Stencil, bezier_knots};
use crate::spline::Spline;

/// A direction counts as vanished below this fraction of what the longest control legs give.
const VANISHED: f64 = 1e-6;
/// Control legs within this fraction of the coordinates are rounding noise.
const NOISE: f64 = 64.0 * UNIT;

/// A function and positive multiples of its derivatives, in homogeneous form if it is rational. The derivatives are
/// taken before the restriction to the cell, so they stay accurate however small that is.
pub(super) struct Jet {
    dimension: usize,
    /// Only a rational function needs it.
    value: Option<Field>,
    derivatives: Vec<Field>,
    /// Where `direction` is no longer than this, the function has no direction.
    pub(super) floor: f64,
}

/// The coefficients of a derivative: each is a factor of at most 1 times the difference of two control points.
struct Legs {
    shape: Shape,
    differences: Vec<(usize, usize, f64)>,
}

impl Jet {
    /// Over a `cell` within one span.
    pub(super) fn of_spline(spline: &Spline, cell: [[f64; 2]; 2], cx: &Context) -> Result<Option<Self>> {
        let (shape, degrees) = (spline.shape(), spline.shape().degrees());
        let (mut first, mut knots) = ([0; 2], Vec::new());
        for (axis, all) in spline.knots.iter().enumerate() {
            first[axis] = all.span_at(cell[axis][0]) - all.degree;
            knots.push(&all.values[first[axis]..][..2 * all.degree + 2]);
        }
        if degrees[..knots.len()].contains(&0) {
            return Ok(None);
        }
        let grid = |[p, q]: [usize; 2]| (0..=p).flat_map(move |i| (0..=q).map(move |j| [i, j]));
        let columns = spline.counts()[1];
        let indices: Vec<_> = grid(degrees).map(|[i, j]| (first[0] + i) * columns + first[1] + j).collect();
        let legs = knots.iter().enumerate().map(|(axis, knots)| {
            let mut lower = degrees;
            lower[axis] -= 1;
            let support = |i: usize| knots[i + 1 + degrees[axis]] - knots[i + 1];
            let shortest = (0..degrees[axis]).map(support).fold(f64::INFINITY, f64::min);
            let differences = grid(lower).map(|index| {
                let from = index[0] * (degrees[1] + 1) + index[1];
                (from, from + if axis == 0 { degrees[1] + 1 } else { 1 }, shortest / support(index[axis]))
            });
            Legs { shape: shape.with_degrees(lower), differences: differences.collect() }
        });
        let Some(jet) = Self::new(&spline.net, &indices, shape, &legs.collect::<Vec<_>>(), cx)? else {
            return Ok(None);
        };
        jet.restricted(|mut field| {
            for (axis, knots) in knots.iter().enumerate() {
                let degree = field.shape.degrees()[axis];
                let dropped = degrees[axis] - degree;
                let (old, new) = (&knots[dropped..knots.len() - dropped], bezier_knots(degree, cell[axis]));
                if old != new {
                    cx.tick(degree * degree * degree)?;
                    field = field.refined(axis, &Stencil::refinement(degree, old, degree, &new, cx)?, cx)?;
                }
            }
            Ok(field)
        })
    }

    /// Over the whole triangle, or its part between `corners`.
    pub(super) fn of_triangle(bezier: &Bezier, corners: Option<[[f64; 2]; 3]>, cx: &Context) -> Result<Option<Self>> {
        let Some(lower) = bezier.shape.degrees()[0].checked_sub(1) else { return Ok(None) };
        let legs = [0, 1].map(|axis| {
            let differences = triangle::indices(lower).map(|[i, j, k]| {
                (triangle::position([i, j, k + 1]), triangle::position([i + 1 - axis, j + axis, k]), 1.0)
            });
            Legs { shape: Shape::Triangle(lower), differences: differences.collect() }
        });
        let indices: Vec<_> = (0..bezier.shape.count()).collect();
        let jet = Self::new(&bezier.net, &indices, bezier.shape, &legs, cx)?;
        let Some(corners) = corners else { return Ok(jet) };
        let Some(jet) = jet else { return Ok(None) };
        let corners = corners.map(|[u, v]| [u, v, (1.0 - u - v).max(0.0)]);
        jet.restricted(|field| {
            let degree = field.shape.degrees()[0];
            let values = triangle::restrict(&field.values, degree, field.width, corners, |work| cx.tick(work))?;
            // Three roundings per step, and two in the third coordinate of a corner.
            Ok(Field { error: field.error_after(5 * degree), values, ..field })
        })
    }

    /// From the control points at `indices`, relative to the first. None if a derivative is zero throughout.
    fn new(net: &Net, indices: &[usize], shape: Shape, legs: &[Legs], cx: &Context) -> Result<Option<Self>> {
        let (dimension, origin) = (net.dimension, net.point(indices[0]));
        let weights: Vec<_> = indices.iter().map(|&index| net.weight(index)).collect();
        let rational = weights.iter().any(|&weight| weight != weights[0]);
        let width = dimension + usize::from(rational);
        let mut values = cx.filled(indices.len() * width, 0.0)?;
        cx.tick(values.len() * 16)?;
        for (point, &index) in values.chunks_exact_mut(width).zip(indices) {
            point.iter_mut().zip(net.point(index)).zip(origin).for_each(|((value, x), origin)| *value = x - origin);
        }
        let scale = normaliser(largest(&values));
        values.iter_mut().for_each(|value| *value *= scale);
        let differences = |values: &[f64], legs: &Legs| {
            let mut result = cx.filled(legs.differences.len() * width, 0.0)?;
            for (point, &(from, to, factor)) in result.chunks_exact_mut(width).zip(&legs.differences) {
                for (i, value) in point.iter_mut().enumerate() {
                    *value = factor * (values[to * width + i] - values[from * width + i]);
                }
            }
            Ok(result)
        };
        let longest = legs.iter().map(|legs| Ok(largest(&differences(&values, legs)?)));
        let longest = longest.collect::<Result<Vec<_>>>()?;
        let noise = NOISE * (largest(origin) * scale).max(largest(&values));
        if longest.iter().any(|&leg| leg <= noise) && !rational || largest(&values) == 0.0 {
            return Ok(None);
        }
        let mut floor = match longest[..] {
            [u, v] => (VANISHED * u * v).max(noise * (u + v)),
            _ => (VANISHED * longest[0]).max(noise),
        };
        if rational {
            let scale = normaliser(largest(&weights));
            for (point, weight) in values.chunks_exact_mut(width).zip(&weights) {
                point[dimension] = 1.0;
                point.iter_mut().for_each(|value| *value *= weight * scale);
            }
            // `direction` carries the square of the weight for a curve, and the cube for a surface.
            let lightest = weights.iter().copied().fold(f64::INFINITY, f64::min) * scale;
            floor = (0..=legs.len()).fold(floor, |floor, _| floor * lightest);
        }
        let value = Field { shape, width, error: gamma(2) * largest(&values) + UNDERFLOW, values };
        let derivatives = legs.iter().map(|legs| {
            let values = differences(&value.values, legs)?;
            // Three roundings in the factor, one in the difference and one in the product.
            let error = 2.0 * value.error + gamma(6) * largest(&values);
            Ok(Field { shape: legs.shape, width, values, error })
        });
        let derivatives = derivatives.collect::<Result<_>>()?;
        Ok(Some(Self { dimension, value: rational.then_some(value), derivatives, floor }))
    }

    fn restricted(self, restrict: impl Fn(Field) -> Result<Field>) -> Result<Option<Self>> {
        let value = self.value.map(&restrict).transpose()?;
        let derivatives = self.derivatives.into_iter().map(restrict).collect::<Result<_>>()?;
        Ok(Some(Self { value, derivatives, ..self }))
    }

    /// With H = wP, the tangent is T = H_u w − H w_u, and the normal is T ∧ H_v + w_v H ∧ H_u.
    pub(super) fn direction(&self, cx: &Context) -> Result<Field> {
        let (dimension, along) = (self.dimension, &self.derivatives[0]);
        let tangent = match &self.value {
            None => Field { values: along.values.clone(), ..*along },
            Some(value) => {
                let mut terms = scaling(dimension, dimension, 1.0);
                terms.extend((0..dimension).map(|i| Term { left: dimension, right: i, target: i, sign: -1.0 }));
                along.product(value, dimension, &terms, cx)?
            }
        };
        let Some(across) = self.derivatives.get(1) else { return Ok(tangent) };
        let width = dimension.saturating_mul(dimension - 1) / 2;
        cx.reserve(&mut Vec::<Term>::new(), width.saturating_mul(2))?;
        let wedge = wedge(dimension);
        let normal = tangent.product(across, width, &wedge, cx)?;
        let Some(value) = &self.value else { return Ok(normal) };
        let moment = value.product(along, width, &wedge, cx)?;
        Ok(normal.plus(&moment.product(across, width, &scaling(width, dimension, 1.0), cx)?))
    }
}
