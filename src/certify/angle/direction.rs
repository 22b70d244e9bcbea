//! A polynomial vector that points along the tangent of a curve, or the normal of a surface, over one cell.
//!
//! The derivatives come from differences of the stored control points, before they are moved to an origin or cut to the
//! cell. So a short leg keeps all its digits, and equal control points give coefficients that are exactly zero.
//! `SpanNet::derivative` keeps neither away from its origin, which is why it is not used here.

use crate::algebra::enclosure::without_boundary_zeros;
use crate::algebra::span::{KnotSpan, corner_places};
use crate::algebra::{
    Ball, Coefficient, FirstDerivatives, Homogeneous, Polynomial, Region, SpanEdge, SpanNet, unless_bezier,
};
use crate::geometry::bezier::{Bezier, Net, Shape, triangle};
use crate::geometry::spline::Spline;
use crate::kernel::Axis;
use crate::kernel::rounding::{largest, normaliser};
use crate::{Context, Result};

/// The coordinates over the unit square, with their zeros along its edges divided out. None if they are exactly zero.
pub(super) type DirectionField = Option<Vec<Polynomial<Ball>>>;

/// The control points that act on one span or triangle, and how the derivatives follow from them.
struct ControlPoints<'a> {
    net: &'a Net,
    shape: Shape,
    /// The places of the control points in the net.
    places: Vec<usize>,
    /// One for each direction.
    hodographs: Vec<Hodograph>,
}

/// The coefficients of a positive multiple of a derivative.
struct Hodograph {
    shape: Shape,
    /// Each is a factor of at most 1 times the leg from one place in the net to another.
    legs: Vec<([usize; 2], Ball)>,
}

/// The direction over a `cell` that lies within one span.
pub(super) fn of_spline(spline: &Spline, cell: Region, cx: &Context) -> Result<DirectionField> {
    let (shape, degrees, columns) = (spline.shape(), spline.shape().degrees(), spline.counts()[1]);
    let (span, mut hodographs) = (KnotSpan::holding(spline, cell.map(|[start, _]| start)), Vec::new());
    let (first, knots) = (span.first, Axis::BOTH.map(|axis| span.knots(spline, axis)));
    let grid = |[p, q]: [usize; 2]| (0..=p).flat_map(move |i| (0..=q).map(move |j| [i, j]));
    let place = |[i, j]: [usize; 2]| (first[0] + i) * columns + first[1] + j;
    for axis in Axis::first(shape.directions()) {
        let mut lower = degrees;
        let Some(degree) = degrees[axis].checked_sub(1) else { return Ok(None) };
        lower[axis] = degree;
        let support = |i: usize| knots[axis][i + 1 + degrees[axis]] - knots[axis][i + 1];
        let shortest = (0..degrees[axis]).map(support).fold(f64::INFINITY, f64::min);
        let legs = grid(lower).map(|index| {
            let mut factor = Ball::rounded(shortest / support(index[axis]), 3);
            factor.allow_underflow();
            ([place(index), place(index) + [columns, 1][axis]], factor)
        });
        hodographs.push(Hodograph { shape: shape.with_degrees(lower), legs: legs.collect() });
    }
    let points = ControlPoints { net: &spline.net, shape, places: grid(degrees).map(place).collect(), hodographs };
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
    let Some(lower) = bezier.shape.degrees()[0].checked_sub(1) else { return Ok(None) };
    let hodographs = Axis::BOTH.map(|axis| {
        let legs = triangle::indices(lower).map(|[i, j, k]| {
            ([[i, j, k + 1], [[i + 1, j, k], [i, j + 1, k]][axis]].map(triangle::position), Ball::number(1.0))
        });
        Hodograph { shape: Shape::Triangle(lower), legs: legs.collect() }
    });
    let places = (0..bezier.shape.count()).collect();
    let points = ControlPoints { net: &bezier.net, shape: bezier.shape, places, hodographs: hodographs.into() };
    let restrict = |nets: Vec<Polynomial<Ball>>| match corners {
        Some(corners) => nets.iter().map(|whole| whole.sub_triangle(corners, cx)).collect(),
        None => Ok(nets),
    };
    Ok(without_boundary_zeros(points.direction(restrict, cx)?))
}

impl ControlPoints<'_> {
    /// A power of the distance from an `edge` of a span that divides the direction. The first `level` + 1 rows of
    /// control points act on that edge, and the k-th row after them with at least k powers of the distance.
    ///
    /// A tangent is a sum over pairs of control points, and a normal over triples. A term is zero if two of its points
    /// are equal. Otherwise it has the powers of all their rows, less one for the derivative. Rounding would hide this
    /// where a term is the product of a leg with itself, as at a pole with a repeated point beside it.
    fn vanishing_order(&self, edge: SpanEdge, level: usize) -> usize {
        let (mut distinct, mut order) = (Vec::new(), 0);
        for row in 0..=self.shape.degrees()[edge.axis] {
            for point in edge.line(self.shape, row).map(|place| self.net.point(self.places[place])) {
                if !distinct.contains(&point) {
                    distinct.push(point);
                    order += row.saturating_sub(level);
                }
                if distinct.len() > self.hodographs.len() {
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
        let (net, last) = (self.net, self.places.len() - 1);
        let is_rational = self.places.iter().any(|&place| net.weight(place) != net.weight(self.places[0]));
        let repeated = |place: &usize| {
            let mut legs = self.hodographs.iter().flat_map(|hodograph| &hodograph.legs);
            legs.any(|([from, to], _)| [from, to].contains(&place) && net.point(*from) == net.point(*to))
        };
        let corners = match self.shape {
            Shape::Triangle(n) => [0, last - n, last, last],
            _ => corner_places(self.shape.degrees()),
        };
        let mut origins: Vec<&[f64]> = Vec::new();
        for place in
            corners.map(|corner| self.places[corner]).into_iter().filter(|place| is_rational && repeated(place))
        {
            origins.extend(Some(net.point(place)).filter(|point| !origins.contains(point)));
        }
        let seen_from = |origin: &[f64]| {
            cx.tick(96 * net.dimension * self.places.len())?;
            let nets = self.homogeneous_nets(origin, is_rational).into_iter();
            let mut slopes =
                nets.map(|nets| Ok(Homogeneous::new(restrict(nets)?, net.dimension))).collect::<Result<Vec<_>>>()?;
            FirstDerivatives { position: slopes.remove(0), slopes }.direction(cx)
        };
        let mut vector = seen_from(origins.pop().unwrap_or(net.point(self.places[0])))?;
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
        let (net, dimension) = (self.net, self.net.dimension);
        let offsets = self.places.iter().flat_map(|&place| net.point(place).iter().zip(net.point(self.places[0])));
        let scale = Ball::number(normaliser(offsets.fold(0.0, |most, (x, first)| (x - first).abs().max(most))));
        let unit = normaliser(largest(&self.places.iter().map(|&place| net.weight(place)).collect::<Vec<_>>()));
        let gap = |to: f64, from: f64| Ball::number(to).plus(&Ball::number(-from)).times(&scale);
        let weight = |place: usize| Ball::number(net.weight(place) * unit);
        let offset = |place: usize, k: usize| {
            origin.get(k).map_or(Ball::number(1.0), |&origin| gap(net.point(place)[k], origin))
        };
        let step = |[from, to]: [usize; 2], k: usize| {
            let leg = if k < dimension { gap(net.point(to)[k], net.point(from)[k]) } else { Ball::number(0.0) };
            if !is_rational {
                return leg;
            }
            let gain = weight(to).plus(&weight(from).negated());
            leg.times(&weight(to)).plus(&gain.times(&offset(from, k)))
        };
        let coordinates = 0..dimension + usize::from(is_rational);
        let position = coordinates.clone().map(|k| Polynomial {
            shape: self.shape,
            values: self.places.iter().map(|&place| offset(place, k).times(&weight(place))).collect(),
        });
        let slopes = self.hodographs.iter().map(|Hodograph { shape, legs }| {
            let values = |k: usize| legs.iter().map(|(ends, factor)| step(*ends, k).times(factor)).collect();
            coordinates.clone().map(|k| Polynomial { shape: *shape, values: values(k) }).collect()
        });
        std::iter::once(position.collect()).chain(slopes).collect()
    }
}
