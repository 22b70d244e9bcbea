//! Bounds the angle between two polynomial vectors A and B, by subdivision.
//!
//! The angle is at most θ where |A ∧ B| ≤ tan θ (A · B) and A · B > 0. The pairs (A · B, A ∧ B) that meet this form a
//! convex cone, so it is enough that each Bernstein coefficient of the pair lies in that cone or is exactly zero. The
//! test compares each coefficient with itself alone, so it holds however short the vectors become.

use super::direction::DirectionField;
use super::turn::Turn;
use crate::algebra::span::within;
use crate::algebra::{Ball, Coefficient, Decision, Polynomial, Subpatch, dot, subdivide, wedge};
use crate::kernel::Axis;
use crate::kernel::rounding::gamma;
use crate::{Context, Result};

/// The proof gives up after this many parts, or at this depth. It then has an angle very near the limit, or a fold.
const MOST_PARTS: usize = 1 << 8;
const DEEPEST: usize = 120;

/// A place in the unit square at which the tangent of the angle is not proved to be within `limit`.
pub(super) fn first_turn(
    wanted: DirectionField,
    found: DirectionField,
    limit: f64,
    cx: &Context,
) -> Result<Option<Turn>> {
    let Some(a) = wanted else { return Ok(None) };
    let Some(b) = found else { return Ok(Some(Turn { at: [0.5; 2], excess: f64::INFINITY, parts: None })) };
    // A pair is listed as the dot product, followed by the coordinates of the exterior product.
    let whole = Subpatch::whole([dot(&a, &b, cx)?].into_iter().chain(wedge(&a, &b, cx)?), cx)?;
    let degrees = whole.polynomials[0].shape.degrees();
    subdivide(&mut vec![whole], Vec::pop, |part, spent| {
        cx.tick(32 * part.polynomials.len() * part.polynomials[0].values.len())?;
        let Some((place, excess)) = worst(&part.polynomials, limit) else { return Ok(Decision::Settled) };
        let is_hopeless = ends(degrees, place) == [true; 2];
        if is_hopeless || spent.examined + 1 >= MOST_PARTS || part.depth >= DEEPEST {
            let share = |index: usize, degree: usize| if degree == 0 { 0.5 } else { index as f64 / degree as f64 };
            let at = within(part.region, Axis::BOTH.map(|axis| share(indices(degrees, place)[axis], degrees[axis])));
            return Ok(Decision::Stop(Turn { at, excess: if is_hopeless { excess } else { 1.0 }, parts: None }));
        }
        let [low, high] = part.halves(axis_to_halve(&part.polynomials, place, limit), cx)?;
        Ok(Decision::Halved([high, low]))
    })
}

/// The place of a coefficient outside the cone, and how far out it is. One on a corner comes first, since no
/// halving changes it, and then one on an edge, since only halving along that edge does.
fn worst(pair: &[Polynomial<Ball>], limit: f64) -> Option<(usize, f64)> {
    let (degrees, is_empty) = (pair[0].shape.degrees(), pair.iter().all(Polynomial::is_zero));
    let outside = (0..pair[0].values.len()).filter_map(|place| {
        let across = Ball::length(pair[1..].iter().map(|part| part.values[place]));
        let allowed = limit * pair[0].values[place].ends()[0];
        // The margin covers the roundings of these products and of the tangent function.
        let is_inside = (allowed > 0.0 && across * (1.0 + gamma(12)) <= allowed)
            || (!is_empty && pair.iter().all(|part| part.values[place].is_zero()));
        (!is_inside).then(|| (place, if allowed > 0.0 { (across / allowed).max(1.0) } else { f64::INFINITY }))
    });
    let rank = |place: usize| ends(degrees, place).into_iter().filter(|&is_end| is_end).count();
    outside.max_by(|a, b| rank(a.0).cmp(&rank(b.0)).then(a.1.total_cmp(&b.1)))
}

/// The row and the column of a place.
fn indices(degrees: [usize; 2], place: usize) -> [usize; 2] {
    [place / (degrees[1] + 1), place % (degrees[1] + 1)]
}

/// Whether a coefficient is the first or the last in each direction.
fn ends(degrees: [usize; 2], place: usize) -> [bool; 2] {
    Axis::BOTH.map(|axis| [0, degrees[axis]].contains(&indices(degrees, place)[axis]))
}

/// The direction in which the coefficient at `place` lies furthest from the middle of its neighbours.
fn axis_to_halve(pair: &[Polynomial<Ball>], place: usize, limit: f64) -> Axis {
    let degrees = pair[0].shape.degrees();
    let [along_u, along_v] = Axis::BOTH.map(|axis| {
        let step = [degrees[1] + 1, 1][axis];
        let bend = |(k, part): (usize, &Polynomial<Ball>)| {
            let [before, here, after] = [place - step, place, place + step].map(|at| part.values[at].centre);
            (before - 2.0 * here + after).abs() * if k == 0 { limit } else { 1.0 }
        };
        if ends(degrees, place)[axis] { -1.0 } else { pair.iter().enumerate().map(bend).sum() }
    });
    if along_v > along_u { Axis::V } else { Axis::U }
}
