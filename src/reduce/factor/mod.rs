//! Cancelling a factor that the numerator and the denominator of a rational curve share.
//!
//! Such a curve is one of a lower degree in disguise, as Sederberg and Chang point out in "Best linear common divisors
//! for approximate degree reduction". A fit of its homogeneous points cannot see that, since they do have the full
//! degree. `rank` rules ordinary curves out at little cost, and `quotient` finds what is left of the others.

mod quotient;
mod rank;
#[cfg(test)]
mod tests;

use super::removal::sweep;
use crate::certify::{self, Goal};
use crate::geometry::bezier::{Bezier, Shape};
use crate::geometry::spline::Spline;
use crate::kernel::Axis;
use crate::kernel::rounding::largest;
use crate::{Context, Error, Result};

/// What counts as rounding, relative to the largest coordinate. It covers numbers that were printed with 12 digits.
const NOISE: f64 = 2e-11;
/// The highest degree that is examined. The work grows with its fourth power, and CAD kernels stop at 25.
const HIGHEST_DEGREE: usize = 32;

/// The same curve at a lower degree, if the numerator and the denominator of every span share a factor. The domain,
/// the parameters and the end points stay, and the weights are positive. The two agree only up to rounding, so the
/// caller must prove their distance.
///
/// The result has no weights if they cancel altogether. It has more spans than the source only where the lower degree
/// would need a weight that is not positive, as for half a circle.
pub(crate) fn cancelled(source: &Spline, cx: &Context) -> Result<Option<Spline>> {
    let [knots] = &source.knots[..] else { return Ok(None) };
    if !(2..=HIGHEST_DEGREE).contains(&knots.degree) || source.dimension() > 3 || !source.net.has_uneven_weights() {
        return Ok(None);
    }
    let mut ranks = Vec::new();
    for span in knots.spans() {
        let rank = rank::of_span(source, span, NOISE, cx)?;
        if rank == knots.degree {
            return Ok(None);
        }
        cx.push(&mut ranks, rank)?;
    }

    let (mut pieces, mut breaks) = (Vec::new(), vec![knots.domain()[0]]);
    for (span, &rank) in knots.spans().zip(&ranks) {
        let range = knots.range(span);
        let piece = Bezier { shape: source.shape(), net: source.restrict(Axis::U, range, cx)?.net };
        let Some(parts) = quotient::lowest(&piece, range, rank, NOISE, cx)? else { return Ok(None) };
        for (part, end) in parts {
            cx.push(&mut pieces, part)?;
            cx.push(&mut breaks, end)?;
        }
    }
    let noise = NOISE * largest(source.points());
    let mut result = match Spline::join(&pieces, &[&breaks], noise, cx) {
        // The curve jumps, or its weights would leave the range of numbers.
        Err(Error::InvalidInput(_)) => return Ok(None),
        joined => joined?,
    };
    // Smooth joints need fewer knots. One that was added to keep the weights positive has to stay, though.
    if pieces.len() > 1 && pieces.len() == ranks.len() {
        result = sweep::remove(&result, Axis::U, (noise, &Default::default()), cx)?.unwrap_or(result);
    }
    if !result.net.weights_vary(1, Axis::U, NOISE) {
        result.net.weights = None;
    }
    Ok(Some(result))
}

/// Whether a `distance` from `piece` is so small that cancelling a factor could not be trusted to lessen it.
pub(super) fn is_noise(distance: f64, piece: &Bezier) -> bool {
    distance <= NOISE * largest(piece.points())
}

/// As `cancelled`, for a Bézier function that is to stay one piece.
pub(super) fn cancelled_piece(piece: &Bezier, cx: &Context) -> Result<Option<Bezier>> {
    let Some(source) = rational_curve(piece)? else { return Ok(None) };
    let lower = cancelled(&source, cx)?.filter(|lower| lower.count() == lower.shape().count());
    Ok(lower.map(|lower| Bezier { shape: lower.shape(), net: lower.net }))
}

/// The `piece` as a spline, if it is of the kind that can have a common factor.
fn rational_curve(piece: &Bezier) -> Result<Option<Spline>> {
    let is_rational_curve = matches!(piece.shape, Shape::Curve(_)) && piece.net.has_uneven_weights();
    is_rational_curve.then(|| Spline::from_bezier(piece, &[[0.0, 1.0]])).transpose()
}

/// The degree of a curve without its common factor, if it has one and the rest is proved to be within `tolerance`.
pub(super) fn cancelled_degree(piece: &Bezier, tolerance: f64, cx: &Context) -> Result<Option<usize>> {
    let Some(source) = rational_curve(piece)? else { return Ok(None) };
    let Some(lower) = cancelled(&source, cx)? else { return Ok(None) };
    let distance = certify::spline_distance(&source, &lower, Goal::decide(tolerance), cx)?;
    Ok((distance.upper <= tolerance).then_some(lower.knots[0].degree))
}
