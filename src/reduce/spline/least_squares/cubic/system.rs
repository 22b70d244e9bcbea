//! The normal equations of one run of cubic spans, gathered, factored and solved in one sweep each way. They are those
//! of `equations`, for the two kinds of ends that need no samples.

use super::spans::Span;
use crate::kernel::Side;
use crate::kernel::quad::{self, Quad};
use crate::kernel::simd::QuadLanes;
use crate::reduce::spline::least_squares::legs;

/// The control points that are set at one end.
#[derive(Clone, Copy)]
pub(super) enum Rim {
    /// Three that stay as they are, in the order of the net.
    Held([Quad; 3]),
    /// The end point, and the leg from it at λ = 1.
    Tangent { point: Quad, leg: Quad },
}

/// The equation of one control point.
#[derive(Clone, Copy, Default)]
pub(super) struct Row {
    /// The Gram matrix from the diagonal on, and then the factors.
    band: Quad,
    /// The moment less what the set points contribute, and then the control point at λ = 1.
    value: Quad,
    /// The same for a unit step of each of the two legs, in the first two lanes.
    response: Quad,
}

/// Writes the control points to `net`. The `spans` are padded, and there is at least one of `rows` for each point.
#[inline(always)]
pub(super) fn solve<V: QuadLanes>(v: V, spans: &[Span], rims: &[Rim; 2], rows: &mut [Row], net: &mut [Quad]) {
    let (count, rows) = (net.len(), &mut rows[..net.len()]);
    for (row, around) in rows.iter_mut().zip(spans.windows(4)) {
        let [a, b, c, d] = [&around[0], &around[1], &around[2], &around[3]];
        let diagonal = (a.gram[3][3] + b.gram[2][2]) + (c.gram[1][1] + d.gram[0][0]);
        let band = [diagonal, b.gram[2][3] + c.gram[1][2] + d.gram[0][1], c.gram[1][3] + d.gram[0][2], d.gram[0][3]];
        let value = (v.load(a.moments[3]) + v.load(b.moments[2])) + (v.load(c.moments[1]) + v.load(d.moments[0]));
        *row = Row { band, value: value.quad(), response: quad::ZERO };
    }
    let (mut free, mut tangents) = (0..count, [None; 2]);
    match rims[Side::Start] {
        Rim::Held(points) => (net[0], net[1], net[2], free.start) = (points[0], points[1], points[2], 3),
        Rim::Tangent { point, leg } => {
            (net[0], net[1], free.start, tangents[0]) = (point, quad::sum(point, leg), 2, Some((1, leg)))
        }
    }
    match rims[Side::End] {
        Rim::Held(points) => {
            (net[count - 3], net[count - 2], net[count - 1], free.end) = (points[0], points[1], points[2], count - 3)
        }
        Rim::Tangent { point, leg } => {
            (net[count - 1], net[count - 2], free.end, tangents[1]) =
                (point, quad::sum(point, leg), count - 2, Some((count - 2, leg)));
        }
    }
    for (i, &point) in net[..free.start].iter().enumerate() {
        subtract_set(v, rows, i, point, [f64::from(i == 1 && tangents[0].is_some()), 0.0, 0.0, 0.0]);
    }
    for (i, &point) in net.iter().enumerate().skip(free.end) {
        subtract_set(v, rows, i, point, [0.0, f64::from(i == count - 2 && tangents[1].is_some()), 0.0, 0.0]);
    }
    // The sweep overwrites the entries that join the last leg to the free points.
    let last_column = [1, 2, 3].map(|k| (count - 2).checked_sub(k).map_or(0.0, |i| rows[i].band[k]));
    sweep(v, &mut rows[free.clone()]);

    let (mut stiffness, mut pull) = ([[0.0; 2]; 2], [0.0; 2]);
    for side in Side::BOTH {
        let Some((i, leg)) = tangents[side] else { continue };
        let (mut value, mut response) = (v.load(rows[i].value), v.load(rows[i].response));
        for k in 1..4.min(free.len() + 1) {
            let (row, entry) =
                if side == Side::Start { (&rows[i + k], rows[i].band[k]) } else { (&rows[i - k], last_column[k - 1]) };
            (value, response) =
                (value - v.splat(entry) * v.load(row.value), response - v.splat(entry) * v.load(row.response));
        }
        pull[side] = (value * v.load(leg)).total();
        for other in Side::BOTH {
            stiffness[side][other] =
                tangents[other].map_or(0.0, |(_, other_leg)| -response.quad()[other] * quad::dot(&[leg], &[other_leg]));
        }
    }
    let steps = legs::best_steps([stiffness[0][0], stiffness[1][1]], stiffness[0][1], pull);
    let mut moves = [v; 2];
    for side in Side::BOTH {
        let Some((i, leg)) = tangents[side] else { continue };
        moves[side] = v.splat(steps[side]) * v.load(leg);
        net[i] = (v.load(net[i]) + moves[side]).quad();
    }
    for (point, row) in net[free.clone()].iter_mut().zip(&rows[free]) {
        *point =
            (v.load(row.value) + (v.splat(row.response[0]) * moves[0] + v.splat(row.response[1]) * moves[1])).quad();
    }
}

/// Takes the control point `i`, which is set to `point`, over to the right-hand sides.
#[inline(always)]
fn subtract_set<V: QuadLanes>(v: V, rows: &mut [Row], i: usize, point: Quad, response: Quad) {
    let subtract = |row: &mut Row, entry: f64| {
        row.value = (v.load(row.value) - v.splat(entry) * v.load(point)).quad();
        row.response = (v.load(row.response) - v.splat(entry) * v.load(response)).quad();
    };
    let (band, (before, after)) = (rows[i].band, rows.split_at_mut(i));
    for (row, entry) in after.iter_mut().zip(band) {
        subtract(row, entry);
    }
    for (row, k) in before.iter_mut().rev().zip(1..4) {
        let entry = row.band[k];
        subtract(row, entry);
    }
}

/// Solves the equations of the free points by L·D·Lᵀ. What is still to be subtracted from the next three rows stays in
/// registers.
#[inline(always)]
fn sweep<V: QuadLanes>(v: V, rows: &mut [Row]) {
    let (mut first, mut second, mut third) = ([0.0; 3], [0.0; 2], 0.0);
    let mut owed = [[v; 3]; 2];
    for row in rows.iter_mut() {
        let band = [row.band[0] - first[0], row.band[1] - first[1], row.band[2] - first[2], row.band[3]];
        let per_pivot = 1.0 / band[0];
        let [a, b, c] = [band[1] * per_pivot, band[2] * per_pivot, band[3] * per_pivot];
        first = [second[0] + a * band[1], second[1] + a * band[2], a * band[3]];
        (second, third) = ([third + b * band[2], b * band[3]], c * band[3]);
        row.band = [per_pivot, a, b, c];
        for (side, owed) in [&mut row.value, &mut row.response].into_iter().zip(&mut owed) {
            let own = v.load(*side) - owed[0];
            *owed = [owed[1] + v.splat(a) * own, owed[2] + v.splat(b) * own, v.splat(c) * own];
            *side = own.quad();
        }
    }
    let mut later = [[v; 3]; 2];
    for row in rows.iter_mut().rev() {
        let [per_pivot, a, b, c] = row.band;
        for (side, later) in [&mut row.value, &mut row.response].into_iter().zip(&mut later) {
            let own = v.splat(per_pivot) * v.load(*side)
                - v.splat(c) * later[2]
                - v.splat(b) * later[1]
                - v.splat(a) * later[0];
            (*later, *side) = ([own, later[0], later[1]], own.quad());
        }
    }
}
