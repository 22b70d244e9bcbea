//! Rational functions through their homogeneous control points.

use crate::geometry::bezier::{Bezier, Net, Shape};
use crate::kernel::Side;
use crate::kernel::rounding::{largest, normaliser};
use crate::reduce::End;
use crate::reduce::operator::Operator;
use crate::reduce::options::{LAMBDA_FLOOR, STALL};
use crate::reduce::request::Request;
use crate::{Context, Result};

/// Reduces numerator and denominator together. A weight that is not positive is `Error::Unattainable`.
pub(super) fn reduce(source: &Bezier, request: Request, cx: &Context) -> Result<Bezier> {
    let (net, dimension) = (&source.net, source.dimension());
    // G1 ends weigh the coordinates against the weight, so both are brought to a size of about 1.
    let origin: Vec<f64> = net.point(0).iter().zip(net.point(net.count() - 1)).map(|(a, b)| 0.5 * (a + b)).collect();
    let offsets = net.points.iter().zip(origin.iter().cycle()).map(|(value, origin)| value - origin);
    let scale = normaliser(offsets.fold(0.0, |most, offset| offset.abs().max(most)));
    let weight_scale = net.weight_scale();
    let mut lifted = cx.with_capacity(net.count() * (dimension + 1))?;
    for place in 0..net.count() {
        let weight = net.weight(place) * weight_scale;
        lifted.extend(net.point(place).iter().zip(&origin).map(|(value, origin)| (value - origin) * scale * weight));
        lifted.push(weight);
    }
    let reduced = Operator::cached(request, cx)?.map(&lifted, dimension + 1, cx)?;
    let (mut points, mut weights) = (cx.filled(request.target.count() * dimension, 0.0)?, Vec::new());
    for (point, lifted) in points.chunks_exact_mut(dimension).zip(reduced.chunks_exact(dimension + 1)) {
        let weight = lifted[dimension];
        if weight.is_nan() || weight <= 0.0 {
            fail!(
                Unattainable,
                "weight {} of the result would be {:?}, which is not positive; split the {} or ask for a polynomial",
                weights.len(),
                weight / weight_scale,
                source.shape.kind()
            );
        }
        (0..dimension).for_each(|c| point[c] = origin[c] + lifted[c] / weight / scale);
        weights.push(weight / weight_scale);
    }
    let mut result = Net { dimension, points, weights: Some(weights) };
    if let Shape::Curve(_) = source.shape {
        Side::BOTH.into_iter().for_each(|side| restore_end(net, side, request.ends[0][side], &mut result));
    }
    Ok(Bezier { shape: request.target, net: result })
}

/// The vector from one end of a curve to its `i`-th control point from there.
pub(super) fn leg(net: &Net, side: Side, i: usize) -> Vec<f64> {
    let last = net.count() - 1;
    net.point([i, last - i][side]).iter().zip(net.point([0, last][side])).map(|(a, b)| a - b).collect()
}

/// The first leg from one end that is not zero, with its number.
pub(super) fn tangent(net: &Net, side: Side) -> Option<(usize, Vec<f64>)> {
    (1..net.count()).map(|i| (i, leg(net, side, i))).find(|(_, leg)| largest(leg) > 0.0)
}

/// Undoes what the division by the weights did to an end point and to its tangent.
fn restore_end(source: &Net, side: Side, end: End, result: &mut Net) {
    let (dimension, n, m) = (source.dimension, source.count() - 1, result.count() - 1);
    if end == End::Free {
        return;
    }
    let (point, second) = (source.point([0, n][side]), [1, m - 1][side]);
    result.point_mut([0, m][side]).copy_from_slice(point);
    let Some((number, tangent)) = tangent(source, side).filter(|_| end.points() >= 2) else { return };
    let scale = normaliser(largest(&tangent));
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| (a * scale) * (b * scale)).sum::<f64>();
    let along = |leg: &[f64]| dot(leg, &tangent) / dot(&tangent, &tangent);
    let weights = source.weight([1, n - 1][side]) / result.weight(second);
    let multiple = match (number, end) {
        (1, End::G1) => along(&leg(result, side, 1)).max(LAMBDA_FLOOR * weights),
        (1, _) => n as f64 / m as f64 * weights,
        (_, End::G1) if m >= 2 => {
            // The derivative is zero, so the next leg gives the direction. A short first leg corrects it.
            let next = leg(result, side, 2);
            let share = along(&next);
            let aside: Vec<f64> = next.iter().zip(&tangent).map(|(next, tangent)| next - share * tangent).collect();
            let slope = (dot(&aside, &aside) / dot(&tangent, &tangent)).sqrt() / share;
            match slope {
                _ if share <= 0.0 => LAMBDA_FLOOR,
                _ if slope < STALL => 0.0,
                _ => slope.min(LAMBDA_FLOOR),
            }
        }
        (_, End::G1) => LAMBDA_FLOOR,
        _ => 0.0,
    };
    (0..dimension).for_each(|c| result.points[second * dimension + c] = point[c] + multiple * tangent[c]);
}
