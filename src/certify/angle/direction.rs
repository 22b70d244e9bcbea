//! A polynomial vector that points along the tangent of a curve, or the normal of a surface, over one cell.
//!
//! The derivatives come from differences of the stored control points, before they are moved to an origin or cut to the
//! cell. So a short leg keeps all its digits, and equal control points give coefficients that are exactly zero.
//! `SpanNet::derivative` keeps neither away from its origin, which is why it is not used here.

use crate::algebra::enclosure::without_boundary_zeros;
use crate::algebra::span::{KnotSpan, Region, corner_places};
use crate::algebra::{Ball, Coefficient, FirstDerivatives, Homogeneous, Polynomial, SpanEdge, SpanNet};
use crate::algebra::{legs, unless_bezier, with_degree};
use crate::geometry::bezier::{Bezier, Shape};
use crate::geometry::evaluate::GeometryView;
use crate::geometry::spline::Spline;
use crate::kernel::Axis;
use crate::kernel::rounding::{largest, normaliser};
use crate::{Context, Result};

/// The coordinates over the unit square, with their zeros along its edges divided out. None if they are exactly zero.
pub(super) type DirectionField = Option<Vec<Polynomial<Ball>>>;

/// The control points that act on one span or triangle.
struct ControlPoints<'a> {
    shape: Shape,
    points: Vec<&'a [f64]>,
    weights: Vec<f64>,
    /// For each direction, the factor of each line of legs in a positive multiple of the derivative. None is above 1.
    factors: Vec<Vec<Ball>>,
}

/// The direction over a `cell` that lies within one span.
pub(super) fn of_spline(spline: &Spline, cell: Region, cx: &Context) -> Result<DirectionField> {
    let (shape, degrees) = (spline.shape(), spline.shape().degrees());
    let span = KnotSpan::holding(spline, cell.map(|[start, _]| start));
    let knots = Axis::BOTH.map(|axis| span.knots(spline, axis));
    // A leg counts by the reciprocal of the support of its B-spline.
    let factors = shape.axes().map(|axis| {
        let supports = (1..=degrees[axis]).map(|i| knots[axis][i + degrees[axis]] - knots[axis][i]);
        let shortest = supports.clone().fold(f64::INFINITY, f64::min);
        let mut factors: Vec<_> = supports.map(|support| Ball::rounded(shortest / support, 3)).collect();
        factors.iter_mut().for_each(Ball::allow_underflow);
        factors
    });
    let Some(points) = ControlPoints::new(spline.into(), &span, factors.collect()) else { return Ok(None) };
    let restrict = |nets: Vec<Polynomial<Ball>>| {
        // A derivative has one knot less at each end.
        let knots = Axis::BOTH.map(|axis| {
            let dropped = degrees[axis] - nets[0].shape.degrees()[axis];
            unless_bezier(&knots[axis][dropped..knots[axis].len() - dropped], cell[axis])
        });
        SpanNet { nets, knots, cell }.polynomials(cx)
    };
    let mut vector = points.direction(restrict, cx)?;
    for edge in SpanEdge::ALL.into_iter().take(2 * shape.directions()) {
        let (knots, degree, end) = (knots[edge.axis], degrees[edge.axis], cell[edge.axis][edge.side]);
        if end == span.domain[edge.axis][edge.side] {
            let repeats = knots[1..=2 * degree].iter().filter(|&&knot| knot == end).count();
            let (order, shape) = (points.vanishing_order(edge, degree - repeats), vector[0].shape);
            for place in (0..=shape.degrees()[edge.axis]).take(order).flat_map(|offset| edge.line(shape, offset)) {
                vector.iter_mut().for_each(|part| part.values[place] = Ball::number(0.0));
            }
        }
    }
    Ok(without_boundary_zeros(vector))
}

/// The normal over the whole triangle, or over its part between `corners`. The proof of distance has checked that their
/// third coordinates are exact.
pub(super) fn of_triangle(bezier: &Bezier, corners: Option<[[f64; 2]; 3]>, cx: &Context) -> Result<DirectionField> {
    let (whole, factors) = (KnotSpan::whole(bezier.shape), vec![Ball::number(1.0); bezier.shape.degrees()[0]]);
    let Some(points) = ControlPoints::new(bezier.into(), &whole, vec![factors; 2]) else { return Ok(None) };
    let restrict = |nets: Vec<Polynomial<Ball>>| match corners {
        Some(corners) => nets.iter().map(|whole| whole.sub_triangle(corners, cx)).collect(),
        None => Ok(nets),
    };
    Ok(without_boundary_zeros(points.direction(restrict, cx)?))
}

impl<'a> ControlPoints<'a> {
    /// None if a degree is zero, since the derivative is then zero too.
    fn new(view: GeometryView<'a>, span: &KnotSpan, factors: Vec<Vec<Ball>>) -> Option<Self> {
        let (shape, net) = (view.shape, view.net);
        let (points, weights) =
            span.places(view).into_iter().map(|place| (net.point(place), net.weight(place))).unzip();
        factors.iter().all(|factors| !factors.is_empty()).then_some(Self { shape, points, weights, factors })
    }

    /// A power of the distance from an `edge` of a span that divides the direction. The first `level` + 1 rows of
    /// control points act on that edge, and the k-th row after them with at least k powers of the distance.
    ///
    /// A tangent is a sum over pairs of control points, and a normal over triples. A term is zero if two of its points
    /// are equal. Otherwise it has the powers of all their rows, less one for the derivative. Rounding would hide this
    /// where a term is the product of a leg with itself, as at a pole with a repeated point beside it.
    fn vanishing_order(&self, edge: SpanEdge, level: usize) -> usize {
        let (mut distinct, mut order) = (Vec::new(), 0);
        for row in 0..=self.shape.degrees()[edge.axis] {
            for point in edge.line(self.shape, row).map(|place| self.points[place]) {
                if !distinct.contains(&point) {
                    distinct.push(point);
                    order += row.saturating_sub(level);
                }
                if distinct.len() > self.shape.directions() {
                    return order.saturating_sub(1);
                }
            }
        }
        usize::MAX
    }

    /// The direction over the cell, to which `restrict` cuts polynomials that are given on the whole span or triangle.
    ///
    /// It does not depend on the origin, but the exact zeros of a rational function show only from an origin at the
    /// repeated point. So each such origin gives an enclosure, and each coefficient takes its narrowest.
    fn direction(
        &self,
        restrict: impl Fn(Vec<Polynomial<Ball>>) -> Result<Vec<Polynomial<Ball>>>,
        cx: &Context,
    ) -> Result<Vec<Polynomial<Ball>>> {
        let (points, is_rational) = (&self.points, self.weights.iter().any(|&weight| weight != self.weights[0]));
        let is_repeated = |place: usize| {
            let mut legs = self.shape.axes().flat_map(|axis| legs(self.shape, axis));
            legs.any(|[from, to]| [from, to].contains(&place) && points[from] == points[to])
        };
        let mut origins = Vec::new();
        for corner in corner_places(self.shape).into_iter().filter(|&corner| is_rational && is_repeated(corner)) {
            origins.extend(Some(points[corner]).filter(|point| !origins.contains(point)));
        }
        let seen_from = |origin: &[f64]| {
            cx.tick(96 * origin.len() * points.len())?;
            let nets = self.homogeneous_nets(origin, is_rational).into_iter();
            let mut slopes =
                nets.map(|nets| Ok(Homogeneous::new(restrict(nets)?, origin.len()))).collect::<Result<Vec<_>>>()?;
            FirstDerivatives { position: slopes.remove(0), slopes }.direction(cx)
        };
        let mut vector = seen_from(origins.pop().unwrap_or(points[0]))?;
        for origin in origins {
            let (own, other) = (vector.iter_mut().flat_map(|part| &mut part.values), seen_from(origin)?);
            for (own, other) in own.zip(other.iter().flat_map(|part| &part.values)) {
                *own = if other.radius < own.radius { *other } else { *own };
            }
        }
        vector.into_iter().map(|part| part.into_patch(cx)).collect()
    }

    /// The coefficients of H = w (P − `origin`), scaled to about 1, and then those of each derivative. If the span is
    /// rational, the weight w follows as one more coordinate.
    fn homogeneous_nets(&self, origin: &[f64], is_rational: bool) -> Vec<Vec<Polynomial<Ball>>> {
        let (points, dimension, degrees) = (&self.points, origin.len(), self.shape.degrees());
        let offsets = points.iter().flat_map(|point| point.iter().zip(points[0]));
        let scale = Ball::number(normaliser(offsets.fold(0.0, |most, (x, first)| (x - first).abs().max(most))));
        let unit = normaliser(largest(&self.weights));
        let gap = |to: f64, from: f64| Ball::number(to).plus(&Ball::number(-from)).times(&scale);
        let weight = |place: usize| Ball::number(self.weights[place] * unit);
        let offset = |place: usize, k: usize| origin.get(k).map_or(Ball::number(1.0), |&x| gap(points[place][k], x));
        let step = |[from, to]: [usize; 2], k: usize| {
            let leg = if k < dimension { gap(points[to][k], points[from][k]) } else { Ball::number(0.0) };
            if !is_rational {
                return leg;
            }
            let gain = weight(to).plus(&weight(from).negated());
            leg.times(&weight(to)).plus(&gain.times(&offset(from, k)))
        };
        let coordinates = 0..dimension + usize::from(is_rational);
        let position = coordinates.clone().map(|k| Polynomial {
            shape: self.shape,
            values: (0..points.len()).map(|place| offset(place, k).times(&weight(place))).collect(),
        });
        let slopes = self.shape.axes().map(|axis| {
            let (shape, legs) = (with_degree(self.shape, axis, degrees[axis] - 1), legs(self.shape, axis));
            let factor = |at: usize| &self.factors[axis][at / [degrees[1] + 1, 1][axis] % degrees[axis]];
            let values = |k: usize| legs.iter().enumerate().map(|(at, &leg)| step(leg, k).times(factor(at))).collect();
            coordinates.clone().map(|k| Polynomial { shape, values: values(k) }).collect()
        });
        std::iter::once(position.collect()).chain(slopes).collect()
    }
}
