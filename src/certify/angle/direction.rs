//! A polynomial field that points along the tangent of a curve, or the normal of a surface, over one cell.
//!
//! The derivatives come from differences of the stored control points, before anything is cut to the cell. So a short
//! leg keeps all its digits, and equal control points give coefficients that are exactly zero.

use super::enclosure::{Field, averaged, wedge};
use crate::Result;
use crate::algebra::{Ball, Coefficient, Polynomial, Region};
use crate::geometry::bezier::{Bezier, Net, Shape, triangle};
use crate::geometry::spline::Spline;
use crate::kernel::Context;
use crate::kernel::rounding::{largest, normaliser};
use crate::kernel::stencil::{Stencil, bezier_knots};

/// The control points that act on one span or triangle, and how the derivatives follow from them.
pub(super) struct Jet<'a> {
    net: &'a Net,
    shape: Shape,
    /// The places of the control points in the net.
    places: Vec<usize>,
    /// One for each direction.
    legs: Vec<Legs>,
}

/// The coefficients of a positive multiple of a derivative.
struct Legs {
    shape: Shape,
    /// Each is a factor of at most 1 times the step from one place in the net to another.
    steps: Vec<([usize; 2], Ball)>,
}

/// Cuts a polynomial that is given on the whole span or triangle to the cell.
type Restriction<'a> = &'a dyn Fn(Polynomial<Ball>) -> Result<Polynomial<Ball>>;

impl Jet<'_> {
    /// The direction over a `cell` within one span, as a field over the unit square.
    pub(super) fn of_spline(spline: &Spline, cell: Region, cx: &Context) -> Result<Field> {
        let (shape, degrees, columns) = (spline.shape(), spline.shape().degrees(), spline.counts()[1]);
        let (mut first, mut knots) = ([0; 2], Vec::new());
        for (axis, all) in spline.knots.iter().enumerate() {
            first[axis] = all.span_at(cell[axis][0]) - all.degree;
            knots.push(&all.values[first[axis]..][..2 * all.degree + 2]);
        }
        if degrees[..knots.len()].contains(&0) {
            return Ok(nowhere());
        }
        let grid = |[p, q]: [usize; 2]| (0..=p).flat_map(move |i| (0..=q).map(move |j| [i, j]));
        let place = |[i, j]: [usize; 2]| (first[0] + i) * columns + first[1] + j;
        let legs = knots.iter().enumerate().map(|(axis, knots)| {
            let mut lower = degrees;
            lower[axis] -= 1;
            let support = |i: usize| knots[i + 1 + degrees[axis]] - knots[i + 1];
            let shortest = (0..degrees[axis]).map(support).fold(f64::INFINITY, f64::min);
            let steps = grid(lower).map(|index| {
                let factor = Ball::rounded(shortest / support(index[axis]), 3);
                let ends = [place(index), place(index) + [columns, 1][axis]];
                (ends, Ball { radius: factor.radius + Ball::FLOOR, ..factor })
            });
            Legs { shape: shape.with_degrees(lower), steps: steps.collect() }
        });
        let jet = Jet { net: &spline.net, shape, places: grid(degrees).map(place).collect(), legs: legs.collect() };

        // For each direction, the cuts of a polynomial of the spline's degree and of a derivative.
        let cuts = knots.iter().enumerate().map(|(axis, knots)| {
            let cut = |dropped: usize| Cut::new(&knots[dropped..knots.len() - dropped], cell[axis], cx);
            Ok([cut(0)?, cut(1)?])
        });
        let cuts = cuts.collect::<Result<Vec<_>>>()?;
        let restrict = |whole: Polynomial<Ball>| {
            cuts.iter().enumerate().try_fold(whole, |part, (axis, cuts)| {
                cuts[degrees[axis] - part.shape.degrees()[axis]].apply(part, axis, cx)
            })
        };
        let mut field = jet.direction(&restrict, cx)?;
        for (axis, knots) in knots.iter().enumerate() {
            for side in (0..2).filter(|&side| cell[axis][side] == knots[degrees[axis] + side]) {
                let repeats = knots[1..=2 * degrees[axis]].iter().filter(|&&knot| knot == cell[axis][side]).count();
                clear_rows(&mut field, axis, side, jet.vanishing_order(axis, side, degrees[axis] - repeats));
            }
        }
        Ok(field)
    }

    /// A power of the distance from one `side` of a span that divides the direction. The first `level` + 1 rows of
    /// control points act on that side, and the k-th row after them with at least k powers of the distance.
    ///
    /// A tangent is a sum over pairs of control points, and a normal over triples. A term is zero if two of its points
    /// are equal. Otherwise it has the powers of all their rows, less one for the derivative. Rounding would hide this
    /// where a term is the product of a leg with itself, as at a pole with a repeated point beside it.
    fn vanishing_order(&self, axis: usize, side: usize, level: usize) -> usize {
        let counts = self.shape.degrees().map(|degree| degree + 1);
        let (mut distinct, mut order) = (Vec::new(), 0);
        for row in 0..counts[axis] {
            let own = if side == 0 { row } else { counts[axis] - 1 - row };
            for other in 0..counts[1 - axis] {
                let place = if axis == 0 { own * counts[1] + other } else { other * counts[1] + own };
                let point = self.net.point(self.places[place]);
                if !distinct.contains(&point) {
                    distinct.push(point);
                    order += row.saturating_sub(level);
                }
                if distinct.len() > self.legs.len() {
                    return order.saturating_sub(1);
                }
            }
        }
        usize::MAX
    }

    /// The normal over the whole triangle, or its part between `corners`, as a field over the unit square.
    pub(super) fn of_triangle(bezier: &Bezier, corners: Option<[[f64; 2]; 3]>, cx: &Context) -> Result<Field> {
        let Some(lower) = bezier.shape.degrees()[0].checked_sub(1) else { return Ok(nowhere()) };
        let legs = [0, 1].map(|axis| {
            let steps = triangle::indices(lower).map(|[i, j, k]| {
                ([[i, j, k + 1], [i + 1 - axis, j + axis, k]].map(triangle::position), Ball::number(1.0))
            });
            Legs { shape: Shape::Triangle(lower), steps: steps.collect() }
        });
        let places = (0..bezier.shape.count()).collect();
        let jet = Jet { net: &bezier.net, shape: bezier.shape, places, legs: legs.into() };
        let restrict = |whole: Polynomial<Ball>| {
            let Some(corners) = corners else { return Ok(whole) };
            // The distance proof admits only corners whose third coordinate is exact.
            let (corners, degree) = (corners.map(|[u, v]| [u, v, (1.0 - u - v).max(0.0)]), whole.shape.degrees()[0]);
            let least = corners.as_flattened().iter().filter(|&&t| t > 0.0).fold(1.0, |least, &t| t.min(least));
            let values = averaged(&whole.values, 3 * degree, libm::pow(least, degree as f64), |pairs| {
                triangle::restrict(&pairs, degree, 2, corners, |work| cx.tick(work))
            })?;
            Ok(Polynomial { shape: whole.shape, values })
        };
        jet.direction(&restrict, cx)
    }

    /// The direction does not depend on the origin, but the exact zeros of a rational function show only from an origin
    /// at the repeated point. So each such origin gives an enclosure, and each coefficient takes its narrowest.
    fn direction(&self, restrict: Restriction, cx: &Context) -> Result<Field> {
        let net = self.net;
        let is_rational = self.places.iter().any(|&place| net.weight(place) != net.weight(self.places[0]));
        let repeated = |place: &usize| {
            let mut steps = self.legs.iter().flat_map(|legs| &legs.steps);
            steps.any(|([from, to], _)| [from, to].contains(&place) && net.point(*from) == net.point(*to))
        };
        let corners = corners(self.shape).map(|corner| self.places[corner]);
        let mut origins: Vec<&[f64]> = Vec::new();
        for point in corners.into_iter().filter(|place| is_rational && repeated(place)).map(|place| net.point(place)) {
            origins.extend((!origins.contains(&point)).then_some(point));
        }
        let origin = origins.pop().unwrap_or(net.point(self.places[0]));
        let mut field = self.seen_from(origin, is_rational, restrict, cx)?;
        for origin in origins {
            let other = self.seen_from(origin, is_rational, restrict, cx)?;
            let own = field.iter_mut().flat_map(|part| &mut part.values);
            for (own, other) in own.zip(other.iter().flat_map(|part| &part.values)) {
                *own = if other.radius < own.radius { *other } else { *own };
            }
        }
        field.into_iter().map(|part| part.into_patch(cx)).collect()
    }

    /// With the weight w and H = w (P − origin), the tangent is T = H_u w − H w_u, and the normal is
    /// T ∧ H_v + w_v H ∧ H_u.
    fn seen_from(&self, origin: &[f64], is_rational: bool, restrict: Restriction, cx: &Context) -> Result<Field> {
        let (net, dimension) = (self.net, self.net.dimension);
        let offsets = self.places.iter().flat_map(|&place| net.point(place).iter().zip(net.point(self.places[0])));
        let scale = Ball::number(normaliser(offsets.fold(0.0, |most, (x, first)| (x - first).abs().max(most))));
        let weights: Vec<_> = self.places.iter().map(|&place| net.weight(place)).collect();
        let unit = normaliser(largest(&weights));
        let gap = |to: f64, from: f64| Ball::number(to).plus(&Ball::number(-from));
        let weight = |place: usize| Ball::number(net.weight(place) * unit);
        // The coordinate after the last is the weight.
        let offset = |place: usize, k: usize| match origin.get(k) {
            Some(&origin) => gap(net.point(place)[k], origin).times(&scale),
            None => Ball::number(1.0),
        };
        let step = |[from, to]: [usize; 2], k: usize| {
            let leg = if k < dimension { gap(net.point(to)[k], net.point(from)[k]) } else { Ball::number(0.0) };
            if !is_rational {
                return leg.times(&scale);
            }
            let gain = weight(to).plus(&weight(from).negated());
            leg.times(&scale).times(&weight(to)).plus(&gain.times(&offset(from, k)))
        };
        let field = |shape: Shape, values: &dyn Fn(usize) -> Vec<Ball>| -> Result<Field> {
            cx.tick(32 * dimension * shape.count())?;
            (0..dimension + usize::from(is_rational))
                .map(|k| restrict(Polynomial { shape, values: values(k) }))
                .collect()
        };
        let derivative = |legs: &Legs| {
            field(legs.shape, &|k| legs.steps.iter().map(|(ends, factor)| step(*ends, k).times(factor)).collect())
        };
        let (along, across) = (derivative(&self.legs[0])?, self.legs.get(1).map(derivative).transpose()?);
        if !is_rational {
            return across.map_or_else(|| Ok(along.clone()), |across| wedge(&along, &across, cx));
        }

        let value = field(self.shape, &|k| self.places.iter().map(|&at| offset(at, k).times(&weight(at))).collect())?;
        let ((h, w), (h_u, w_u)) = ((&value[..dimension], &value[dimension]), (&along[..dimension], &along[dimension]));
        let tangent =
            h.iter().zip(h_u).map(|(h, h_u)| h_u.long_product(w, cx)?.difference(&h.long_product(w_u, cx)?, cx));
        let tangent = tangent.collect::<Result<Field>>()?;
        let Some(across) = across else { return Ok(tangent) };
        let (h_v, w_v) = (&across[..dimension], &across[dimension]);
        let terms = wedge(&tangent, h_v, cx)?.into_iter().zip(wedge(h, h_u, cx)?);
        terms.map(|(first, moment)| first.sum(&moment.long_product(w_v, cx)?, cx)).collect()
    }
}

/// Sets the first `count` rows of coefficients from one `side` to zero.
fn clear_rows(field: &mut Field, axis: usize, side: usize, count: usize) {
    let degrees = field[0].shape.degrees();
    for (place, value) in field.iter_mut().flat_map(|part| part.values.iter_mut().enumerate()) {
        let row = [place / (degrees[1] + 1), place % (degrees[1] + 1)][axis];
        if [row, degrees[axis] - row][side] < count {
            *value = Ball::number(0.0);
        }
    }
}

/// The direction of a function that is constant along a parameter.
fn nowhere() -> Field {
    vec![Polynomial::constant(Shape::Patch(0, 0), Ball::number(0.0))]
}

/// The places of the corners in a net.
fn corners(shape: Shape) -> [usize; 4] {
    let ([_, q], last) = (shape.degrees(), shape.count() - 1);
    match shape {
        Shape::Triangle(n) => [0, triangle::position([0, n, 0]), last, last],
        _ => [0, q, last - q, last],
    }
}

/// Turns the B-spline coefficients of one span into the Bézier coefficients of a part of it.
struct Cut {
    /// None if they are the same.
    stencil: Option<Stencil>,
    least_factor: f64,
}

impl Cut {
    /// The span is the middle one of the `knots`.
    fn new(knots: &[f64], range: [f64; 2], cx: &Context) -> Result<Self> {
        let degree = knots.len() / 2 - 1;
        let new = bezier_knots(degree, range);
        let stencil = (knots != new).then(|| Stencil::refinement(degree, knots, degree, &new, cx)).transpose()?;
        // A factor is a sum of products of `degree` ratios of distances between these parameters.
        let mut all = [&knots[1..=2 * degree], &range].concat();
        all.sort_by(f64::total_cmp);
        let gaps = all.windows(2).map(|pair| pair[1] - pair[0]).filter(|&gap| gap > 0.0);
        let least = gaps.fold(f64::INFINITY, f64::min) / (all[all.len() - 1] - all[0]);
        Ok(Self { stencil, least_factor: libm::pow(least, degree as f64) })
    }

    fn apply(&self, whole: Polynomial<Ball>, axis: usize, cx: &Context) -> Result<Polynomial<Ball>> {
        let Some(stencil) = &self.stencil else { return Ok(whole) };
        let counts = whole.shape.degrees().map(|degree| degree + 1);
        let stride = 2 * if axis == 0 { counts[1] } else { 1 };
        cx.tick(4 * whole.values.len() * counts[axis])?;
        // A factor has at most eight roundings for each degree, and the sum has one for each term.
        let values = averaged(&whole.values, 9 * counts[axis], self.least_factor, |pairs| {
            let mut sums = cx.filled(pairs.len(), 0.0)?;
            for (old, new) in pairs.chunks(stride * counts[axis]).zip(sums.chunks_mut(stride * counts[axis])) {
                for (row, sums) in new.chunks_exact_mut(stride).enumerate() {
                    for &(index, factor) in stencil.row(row) {
                        sums.iter_mut().zip(&old[index * stride..]).for_each(|(sum, value)| *sum += factor * value);
                    }
                }
            }
            Ok(sums)
        })?;
        Ok(Polynomial { shape: whole.shape, values })
    }
}
