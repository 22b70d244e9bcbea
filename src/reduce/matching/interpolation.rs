//! A map through the feet of one curve on another. It has a piece for each cell between the knots of both.

use super::feet::Feet;
use super::guide::Guide;
use crate::algebra::span::along;
use crate::geometry::spline::ParameterMap;
use crate::{Context, Result};

/// A lower degree needs more cells, and a higher one makes each cell of the proof dearer.
const DEGREE: usize = 4;
/// The shares of a cell at which feet are interpolated, which are near Chebyshev's, and those at which that errs most.
const NODES: [f64; 3] = [1.0 / 6.0, 0.5, 5.0 / 6.0];
const TESTS: [f64; 2] = [0.32, 0.68];
/// A cell of a curve or of a surface is halved so often all over, and each time divides the error by 32. Further halvings only
/// close in on a single place, such as one at which one curve rests and the other does not.
const DEEPEST_EVERYWHERE: [usize; 2] = [9, 4];
const DEEPEST: usize = 30;
/// The feet rest where the first curve rests or turns back. A share of an even map is mixed in, so that the map still rises
/// there and has an inverse. In a frame, that moves a point by at most about this share of the slack.
const TILT: f64 = 0.02;

/// A parameter of the first curve, and its partner on the second.
type Pair = [f64; 2];

/// The polynomial between two pairs.
struct Cell {
    ends: [Pair; 2],
    middle: Pair,
    /// Its Bézier coefficients.
    piece: [f64; DEGREE + 1],
    /// Whether it follows the feet, or cannot be halved.
    is_final: bool,
}

/// The map for a curve, or for one of the two `directions` of a surface.
pub(super) fn map(feet: &mut Feet, guide: &Guide, directions: usize, cx: &Context) -> Result<ParameterMap> {
    let (joints, knots) = joints(feet, guide, cx)?;
    let (mut breaks, mut values) = (cx.with_capacity(joints.len())?, cx.with_capacity(DEGREE * joints.len())?);
    breaks.push(joints[0][0]);
    values.push(joints[0][1]);
    let (mut open, tilt) = (Vec::new(), (TILT * feet.slack).min(TILT));
    for span in knots.windows(2).map(|ends| &joints[ends[0]..=ends[1]]) {
        let ([first, low], [last, high]) = (span[0], span[span.len() - 1]);
        for ends in span.windows(2) {
            open.push((Cell::new(feet, guide, [ends[0], ends[1]], cx)?, 0));
            while let Some(Cell { ends: [start, end], piece, .. }) =
                next_final(&mut open, (feet, guide), DEEPEST_EVERYWHERE[directions - 1], cx)?
            {
                cx.push(&mut breaks, end[0])?;
                for (i, value) in piece.into_iter().enumerate().skip(1) {
                    let even = along(
                        [low, high],
                        (along([start[0], end[0]], i as f64 / DEGREE as f64) - first) / (last - first),
                    );
                    let tilted = (value + tilt * (even - value)).max(values[values.len() - 1]).min(high);
                    cx.push(&mut values, tilted)?;
                }
            }
        }
    }
    ParameterMap::new(DEGREE, &breaks, values, cx)
}

/// Halves the last of the `open` cells, which come with their depths, until one is good enough.
fn next_final(
    open: &mut Vec<(Cell, usize)>,
    (feet, guide): (&mut Feet, &Guide),
    everywhere: usize,
    cx: &Context,
) -> Result<Option<Cell>> {
    while let Some((cell, depth)) = open.pop() {
        if cell.is_final || depth == DEEPEST {
            return Ok(Some(cell));
        }
        let low = Cell::new(feet, guide, [cell.ends[0], cell.middle], cx)?;
        let high = Cell::new(feet, guide, [cell.middle, cell.ends[1]], cx)?;
        let depth = if depth + 1 >= everywhere && !low.is_final && !high.is_final { DEEPEST } else { depth + 1 };
        open.extend([(high, depth), (low, depth)]);
    }
    Ok(None)
}

impl Cell {
    fn new(feet: &mut Feet, guide: &Guide, ends @ [start, end]: [Pair; 2], cx: &Context) -> Result<Self> {
        let (piece, middle) = interpolate(feet, guide, ends, cx)?;
        let may_halve = start[0] < middle[0] && middle[0] < end[0] && start[1] < end[1];
        let follows =
            |share: f64| feet.is_foot(along([start[0], end[0]], share), value(piece, share), [start[1], end[1]]);
        Ok(Self { ends, middle, piece, is_final: !may_halve || TESTS.into_iter().all(follows) })
    }
}

/// The pairs at which either curve has a knot, and the indices of those at which the second has one.
fn joints(feet: &mut Feet, guide: &Guide, cx: &Context) -> Result<(Vec<Pair>, Vec<usize>)> {
    let [own, others] = feet.curves.each_ref().map(|curve| &curve.pieces.breaks[..]);
    let (mut joints, last) = (cx.with_capacity(own.len() + others.len())?, own[own.len() - 1]);
    joints.push([own[0], others[0]]);
    let (mut next, mut knots) = (1, cx.filled(others.len(), 0)?);
    for (i, &s) in others.iter().enumerate().skip(1) {
        let before: Pair = joints[joints.len() - 1];
        // Each later knot of the second curve needs a parameter of its own.
        let room = (others.len() - 1 - i) as f64 * 4.0 * f64::EPSILON * last.abs().max((last - own[0]).abs());
        let range = [before[0].next_up(), last - room];
        let t = match guide.partner(s) {
            _ if i + 1 == others.len() => last,
            Some(t) => t.max(range[0]).min(range[1]),
            None => {
                let t = feet.backward(s, guide.backward(s), range, cx)?;
                // Two knots that lie on each other make one joint, which is the only way to pair two corners.
                let after = own.partition_point(|&knot| knot < t).clamp(1, own.len() - 1);
                let knot = if t - own[after - 1] < own[after] - t { own[after - 1] } else { own[after] };
                let is_near = (knot - t).abs() < (own[after] - own[after - 1]) / 1024.0;
                if is_near
                    && (range[0]..=range[1]).contains(&knot)
                    && feet.is_foot(knot, s, [others[0], others[others.len() - 1]])
                {
                    knot
                } else {
                    t
                }
            }
        };
        while let Some(&knot) = own.get(next).filter(|&&knot| knot <= t) {
            if knot < t {
                let range = [joints[joints.len() - 1][1], s];
                joints.push([knot, feet.forward(knot, guide.forward(knot), range, cx)?]);
            }
            next += 1;
        }
        knots[i] = joints.len();
        joints.push([t, s]);
    }
    Ok((joints, knots))
}

/// The Bézier coefficients of the polynomial through the feet at the nodes of a cell, held from falling, and the middle pair.
fn interpolate(
    feet: &mut Feet,
    guide: &Guide,
    [start, end]: [Pair; 2],
    cx: &Context,
) -> Result<([f64; DEGREE + 1], Pair)> {
    let (own, range) = ([start[0], end[0]], [start[1], end[1]]);
    let t = along(own, NODES[1]);
    let middle = [t, feet.forward(t, guide.forward(t), range, cx)?];
    let mut bulges = [middle[1] - along(range, NODES[1]); 3];
    // The parabola through the ends and the middle guesses the other two feet.
    for i in [0, 2] {
        let (even, guess) = (along(range, NODES[i]), 4.0 * NODES[i] * (1.0 - NODES[i]) * bulges[1]);
        bulges[i] = feet.forward(along(own, NODES[i]), even + guess, range, cx)? - even;
    }
    // The three equations of the interpolation part into an even and an odd half.
    let (sum, difference) = (4.05 * (bulges[0] + bulges[2]) - 2.5 * bulges[1], 2.7 * (bulges[0] - bulges[2]));
    let inner = [0.5 * (sum + difference), (8.0 * bulges[1] - 2.0 * sum) / 3.0, 0.5 * (sum - difference)];
    let mut piece = [range[0], 0.0, 0.0, 0.0, range[1]];
    for i in 1..DEGREE {
        piece[i] = (along(range, i as f64 / DEGREE as f64) + inner[i - 1]).max(piece[i - 1]).min(range[1]);
    }
    Ok((piece, middle))
}

fn value(mut piece: [f64; DEGREE + 1], share: f64) -> f64 {
    for length in (1..=DEGREE).rev() {
        (0..length).for_each(|i| piece[i] = along([piece[i], piece[i + 1]], share));
    }
    piece[0]
}
