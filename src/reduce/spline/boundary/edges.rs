//! What the boundary of a result takes over exactly: corners, poles, and edges that needed no change.

use crate::geometry::bezier::{EDGES, edge_indices};
use crate::geometry::spline::{Knots, Spline};
use crate::kernel::{Axis, Side, rounding};
use crate::reduce::End;
use crate::{Context, Result};

/// The curve along `axis` of a surface, on the first or last `side` of the other direction.
pub(crate) fn edge(surface: &Spline, axis: Axis, side: Side, cx: &Context) -> Result<Spline> {
    surface.parameter_line(axis, surface.knots[axis.other()].domain()[side], cx)
}

pub(crate) fn is_point(curve: &Spline) -> bool {
    curve.points().chunks_exact(curve.dimension()).all(|point| point == curve.net.point(0))
}

/// Whether the control points at one `side` of a direction lie on the spline.
fn is_clamped(knots: &Knots, side: Side) -> bool {
    let values = if side == Side::Start { &knots.values[1..] } else { &knots.values[knots.count()..] };
    let next = if side == Side::Start { knots.values[knots.degree + 1] } else { knots.values[knots.count() - 1] };
    values[..knots.degree].iter().all(|&t| t == knots.domain()[side]) && next != knots.domain()[side]
}

/// The same surface, with its first and last control points along `axis` on it, so that they can be replaced.
pub(crate) fn clamped(surface: Spline, axis: Axis, cx: &Context) -> Result<Spline> {
    let is_ready = Side::BOTH.into_iter().all(|side| is_clamped(&surface.knots[axis], side));
    if is_ready { Ok(surface) } else { surface.clamped(axis, cx) }
}

/// Makes `curve`, which has the knots of `surface` along `axis`, its edge.
pub(crate) fn set_edge(surface: &mut Spline, axis: Axis, side: Side, curve: &Spline) {
    for (i, index) in edge_indices(surface.counts(), axis, side).enumerate() {
        surface.net.put(index, &curve.net, i);
    }
}

/// Undoes the rounding that local coordinates caused on the boundary. Directions not `fitted` kept their knots.
pub(crate) fn restore(
    source: &Spline,
    result: &mut Spline,
    fitted: [bool; 2],
    ends: Option<[End; 2]>,
    cx: &Context,
) -> Result<()> {
    let (counts, directions) = (result.counts(), source.knots.len());
    let held = Axis::BOTH.map(|axis| {
        Side::BOTH.map(|side| match fitted[axis] {
            true => ends.is_none_or(|ends| ends[side] != End::Free),
            false => source.knots.get(axis.index()).is_none_or(|knots| is_clamped(knots, side)),
        })
    });
    for (axis, side) in EDGES.into_iter().filter(|&(axis, side)| directions == 2 && held[axis.other()][side]) {
        let edge = edge(source, axis, side, cx)?;
        if !fitted[axis] {
            set_edge(result, axis, side, &edge);
        } else if is_point(&edge) {
            for index in edge_indices(counts, axis, side) {
                result.net.point_mut(index).copy_from_slice(edge.net.point(0));
            }
        }
    }
    let corners = Side::BOTH.into_iter().flat_map(|v| Side::BOTH.map(|u| [u, v]));
    for [u, v] in corners.take(2 * directions) {
        if held[Axis::U][u] && held[Axis::V][v] {
            let corner = |[rows, columns]: [usize; 2]| [0, rows - 1][u] * columns + [0, columns - 1][v];
            let point = result.net.point_mut(corner(counts));
            let ends = source.knots.iter().zip([u, v]);
            if ends.clone().all(|(knots, side)| is_clamped(knots, side)) {
                point.copy_from_slice(source.net.point(corner(source.counts())));
            } else {
                let at: Vec<_> = ends.map(|(knots, side)| knots.domain()[side]).collect();
                point.copy_from_slice(&source.evaluate(&at)?);
            }
        }
    }
    Ok(())
}

/// Where a line of the source's control points starts with a leg of length zero, and the result's leg is only rounding,
/// makes that zero too. Rounding would give the result a direction of its own there.
pub(crate) fn keep_zero_legs(source: &Spline, result: &mut Spline, fitted: [bool; 2]) {
    let (dimension, noise) = (source.dimension(), 16.0 * f64::EPSILON * rounding::largest(source.points()));
    for (axis, side) in EDGES.into_iter().filter(|&(axis, _)| fitted[axis]) {
        let [old, new] = [source, &*result].map(|spline| {
            let (counts, stride) = (spline.counts(), [spline.counts()[1], 1][axis]);
            let ends: Vec<_> = edge_indices(counts, axis.other(), side).collect();
            // Across a fitted direction, only the outermost lines of the two nets correspond.
            let ends = if fitted[axis.other()] { vec![ends[0], ends[ends.len() - 1]] } else { ends };
            let line = move |end: usize| {
                (0..counts[axis]).map(move |i| if side == Side::Start { end + i * stride } else { end - i * stride })
            };
            ends.into_iter().map(line).collect::<Vec<_>>()
        });
        for (old, new) in old.into_iter().zip(new) {
            for ((from, to), (end, next)) in old.clone().zip(old.skip(1)).zip(new.clone().zip(new.skip(1))) {
                let is_noise =
                    result.net.point(end).iter().zip(result.net.point(next)).all(|(a, b)| (a - b).abs() <= noise);
                if source.net.point(from) != source.net.point(to) || !is_noise {
                    break;
                }
                result.net.points.copy_within(end * dimension..(end + 1) * dimension, next * dimension);
            }
        }
    }
}

/// Applies `reduce` to a curve in the direction that its control points decide, so that neighbours which run the
/// opposite ways get the same result. Negating the parameter is exact.
pub(crate) fn in_own_direction(curve: &Spline, reduce: impl FnOnce(&Spline) -> Result<Spline>) -> Result<Spline> {
    let opposite = reversed(curve);
    let [own, other] = [curve, &opposite].map(|curve| (curve.points(), curve.weights()));
    if other < own { Ok(reversed(&reduce(&opposite)?)) } else { reduce(curve) }
}

fn reversed(curve: &Spline) -> Spline {
    let mut opposite = curve.clone();
    opposite.knots[0].values = curve.knots[0].values.iter().rev().map(|t| 0.0 - t).collect();
    opposite.net.points = curve.points().rchunks_exact(curve.dimension()).flatten().copied().collect();
    opposite.net.weights.iter_mut().for_each(|weights| weights.reverse());
    opposite
}
