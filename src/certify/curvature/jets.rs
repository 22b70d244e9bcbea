//! Taylor models of the derivatives of a model's exact curves and splines, over a box that has no knot or joint inside.

use std::array::from_fn;

use crate::algebra::{Ball, Region};
use crate::certify::facets::derivative_net;
use crate::certify::range::{EVERYTHING, PoleRemainder, TaylorModel};
use crate::geometry::affine::Point;
use crate::geometry::exact::{ConicKind, Curve, CurveForm, Patches};
use crate::kernel::binomial::row;
use crate::kernel::rounding::gamma;

pub(super) type Vector = [TaylorModel; 3];

pub(super) fn number(value: f64) -> TaylorModel {
    Ball { centre: value, radius: 0.0 }.into()
}

pub(super) fn constant(vector: Point) -> Vector {
    vector.map(number)
}

pub(super) fn sum(a: Vector, b: Vector) -> Vector {
    from_fn(|k| a[k] + b[k])
}

pub(super) fn difference(a: Vector, b: Vector) -> Vector {
    from_fn(|k| a[k] - b[k])
}

pub(super) fn times(vector: Vector, factor: TaylorModel) -> Vector {
    vector.map(|coordinate| coordinate * factor)
}

pub(super) fn dot(a: Vector, b: Vector) -> TaylorModel {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

pub(super) fn cross(a: Vector, b: Vector) -> Vector {
    [(1, 2), (2, 0), (0, 1)].map(|(i, j)| a[i] * b[j] - a[j] * b[i])
}

/// The number that runs along u from the first to the second end of a `range`.
pub(super) fn parameter([from, to]: [f64; 2]) -> TaylorModel {
    let rounding = gamma(4) * (from.abs() + to.abs());
    TaylorModel::series([0.5 * (from + to), 0.5 * (to - from), 0.0, 0.0], 0.0, rounding, EVERYTHING)
}

/// The two functions of a conic and their first three derivatives, by Taylor's formula about the middle of a `range`.
pub(super) fn conic(kind: ConicKind, [from, to]: [f64; 2]) -> [[TaylorModel; 2]; 4] {
    let (half, far) = (0.5 * (to - from), from.abs().max(to.abs()));
    // Each derivative is `sign` times the last but one, from the third on. None is larger than `most`.
    let (sign, most) = match kind {
        ConicKind::Ellipse => (-1.0, 1.0),
        ConicKind::Hyperbola => (1.0, libm::cosh(far) * (1.0 + gamma(8))),
        ConicKind::Parabola => (0.0, 2.0 + 2.0 * far * far),
    };
    let mut jet = kind.jet(0.5 * (from + to)).to_vec();
    (3..7).for_each(|order| jet.push(jet[order - 2].map(|value| sign * value)));
    let powers = [1.0, half, half * half / 2.0, half * half * half / 6.0];
    let remainder = sign.abs() * most * (powers[2] * powers[2] / 6.0);
    let rounding = gamma(16) * most * (1.0 + far) * powers.iter().map(|power| power.abs()).sum::<f64>();
    let series = |order: usize, k: usize| from_fn(|term| jet[order + term][k] * powers[term]);
    from_fn(|order| from_fn(|k| TaylorModel::series(series(order, k), remainder, rounding, [-most, most])))
}

/// The derivatives of a spline of these `orders` in u and v, each of which comes after all lower ones. With H = w X,
/// Leibniz's rule for a derivative of H is solved for that of X.
pub(super) fn spline(patches: &Patches, orders: &[[usize; 2]], region: Region) -> Vec<Vector> {
    let (mut jet, mut weights, mut origin) = (Vec::<Vector>::new(), Vec::new(), [0.0; 3]);
    for &order in orders {
        let (net, local_origin) = derivative_net(patches, order, region);
        let model = |k: usize| TaylorModel::of(&net[k], &PoleRemainder::default(), region);
        let mut own = from_fn(model);
        if patches.is_rational {
            // The first entry is the reciprocal of the weight, since the weight itself only ever divides.
            weights.push(if jet.is_empty() { model(3).reciprocal() } else { model(3) });
            for (lower, &known) in orders.iter().zip(&jet) {
                let Some(rest) = orders.iter().position(|rest| [0, 1].map(|k| rest[k] + lower[k]) == order) else {
                    continue;
                };
                own =
                    difference(own, times(known, weights[rest] * (row(order[0])[lower[0]] * row(order[1])[lower[1]])));
            }
            own = times(own, weights[0]);
        }
        jet.push(own);
        origin = local_origin;
    }
    jet[0] = sum(sum(jet[0], constant(origin)), constant(patches.origin));
    jet
}

/// The first `count` of a curve's point and its derivatives, as u runs through a `range` that may fall. A count above 4
/// gives models that know nothing.
pub(super) fn curve(own: &Curve, count: usize, range: [f64; 2]) -> Vec<Vector> {
    let unknown = || vec![[TaylorModel::unknown(EVERYTHING); 3]; count];
    let range @ [from, to] = own.domain.reduced(range);
    let mut jet = match &*own.form {
        _ if count > 4 => unknown(),
        &CurveForm::Line { origin, direction } => {
            let point = sum(constant(origin), times(constant(direction), parameter(range)));
            vec![point, constant(direction), constant([0.0; 3]), constant([0.0; 3])]
        }
        &CurveForm::Conic { kind, centre, x, y } => {
            let mut jet = conic(kind, range).map(|[f, g]| from_fn(|k| f * x[k] + g * y[k]));
            jet[0] = sum(jet[0], constant(centre));
            jet.into()
        }
        CurveForm::Spline(patches) => {
            let orders = &[[0, 0], [1, 0], [2, 0], [3, 0]][..count];
            let jet = spline(patches, orders, [[from.min(to), from.max(to)], [0.0, 1.0]]).into_iter();
            jet.map(|vector| vector.map(|model| if from <= to { model } else { model.reversed() })).collect()
        }
        CurveForm::Chain { .. } => own.link_at(0.5 * (from + to)).map_or_else(unknown, |(link, ends)| {
            let [(from, rate), (to, _)] = range.map(|t| link.parameter(ends, t));
            let jet = curve(&link.curve, count, [from, to]).into_iter().enumerate();
            jet.map(|(order, vector)| (0..order).fold(vector, |vector, _| vector.map(|model| model * rate))).collect()
        }),
        &CurveForm::Offset { ref basis, distance, normal } => offset(&curve(basis, count + 1, range), distance, normal),
    };
    jet.resize(count, unknown()[0]);
    jet
}

/// The point and two derivatives of an offset curve. It moves along r q, where q is `normal` × tangent, and r is 1 / |q|.
fn offset(basis: &[Vector], distance: f64, normal: Point) -> Vec<Vector> {
    let [q, dq, ddq] = [1, 2, 3].map(|order| cross(constant(normal), basis[order]));
    let inverse = dot(q, q).reciprocal();
    // These are r′ / r and r″ / r.
    let rate = dot(q, dq) * inverse * -1.0;
    let bend = rate.square() * 3.0 - (dot(dq, dq) + dot(q, ddq)) * inverse;
    let sides = [q, sum(dq, times(q, rate)), sum(sum(ddq, times(dq, rate * 2.0)), times(q, bend))];
    let factor = inverse.root() * distance;
    sides.into_iter().zip(basis).map(|(side, &own)| sum(own, times(side, factor))).collect()
}
