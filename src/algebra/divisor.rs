//! The check that a divisor keeps its sign.

use super::span::{KnotSpan, corner_places, corners};
use super::{Ball, Decision, Polynomial, Subpatch, subdivide};
use crate::geometry::bezier::Shape;
use crate::kernel::Axis;
use crate::kernel::rounding::{largest, normaliser};
use crate::{Context, Result};

/// A divisor whose sign is still open at this depth, or after this many halvings in all, is too near zero to use.
const DEEPEST: usize = 96;
const MOST_HALVINGS: usize = 200_000;

/// Fails unless the polynomial keeps its sign.
pub(super) fn check(shape: Shape, values: &[f64], cx: &Context) -> Result<()> {
    if values.iter().all(|&value| value > 0.0) || values.iter().all(|&value| value < 0.0) {
        return Ok(());
    }
    // The coefficients come from rounded arithmetic themselves, so a value within this margin counts as zero.
    let ([p, q], scale) = (shape.degrees(), normaliser(largest(values)).copysign(values[0]));
    let values = values.iter().map(|value| Ball::rounded(value * scale, DEEPEST * p.max(q))).collect();
    let Some(at) = doubt(Polynomial { shape, values }, cx)? else { return Ok(()) };
    let at = &KnotSpan::whole(shape).parameters(at)[..shape.directions()];
    fail!(InvalidInput, "the divisor vanishes in the domain: at {at:?} it has changed sign or is next to zero")
}

/// The sign of a polynomial of about 1, as 1 or −1. None unless it is proved to have that sign everywhere.
pub(super) fn sign(polynomial: &Polynomial<Ball>, cx: &Context) -> Result<Option<f64>> {
    let sign = polynomial.values[0].centre.signum();
    let positive = polynomial.map(|value| Ball { centre: sign * value.centre, ..*value });
    Ok(doubt(positive, cx)?.is_none().then_some(sign))
}

/// Halves a polynomial until all coefficients are positive, or returns a place where that fails.
fn doubt(polynomial: Polynomial<Ball>, cx: &Context) -> Result<Option<[f64; 2]>> {
    let whole = Subpatch::whole([polynomial], cx)?;
    let [p, q] = whole.polynomials[0].shape.degrees();
    subdivide(&mut vec![whole], Vec::pop, |part, spent| {
        let values = &part.polynomials[0].values;
        let is_positive = |place: usize| values[place].centre > values[place].radius;
        if (0..values.len()).all(is_positive) {
            return Ok(Decision::Settled);
        }
        // The coefficients at the corners are values of the function, so no halving changes them.
        let corner = corner_places(Shape::Patch(p, q)).into_iter().position(|place| !is_positive(place));
        if corner.is_some() || part.depth == DEEPEST || spent.halved == MOST_HALVINGS {
            return Ok(Decision::Stop(corners(part.region)[corner.unwrap_or(0)]));
        }
        let bend = |stride: usize, count: usize| {
            let places = (0..values.len()).filter(|place| place / stride % count + 2 < count);
            let centre = |at: usize| values[at].centre;
            let second = |at: usize| centre(at) - 2.0 * centre(at + stride) + centre(at + 2 * stride);
            places.map(|place| second(place).abs()).fold(0.0, f64::max) * count as f64
        };
        let axis = if bend(1, q + 1) > bend(q + 1, p + 1) { Axis::V } else { Axis::U };
        part.halves(axis, cx).map(Decision::Halved)
    })
}
