//! A bound on the length of a vector over a scalar. If both are polynomials of one degree and the scalar's coefficients
//! are positive, each value of the quotient is an average of the quotients of the coefficients.

use crate::algebra::{Ball, Coefficient, Decision, Field, Subpatch, subdivide};
use crate::kernel::Axis;
use crate::kernel::rounding::{gamma, largest};
use crate::{Context, Result};

/// The search gives up at this depth, or after this many halvings in all. The denominator then all but vanishes.
const DEEPEST: usize = 64;
const MOST_HALVINGS: usize = 1 << 12;
/// A part's bound is near enough to the truth once the coefficients of its denominator are within this factor.
const EVEN: f64 = 4.0;

/// A bound on the length of `numerator` over `denominator`, which is infinite unless that is proved positive.
pub(super) fn bound(numerator: &Field<Ball>, denominator: &Field<Ball>, cx: &Context) -> Result<f64> {
    let [p, q] = Axis::BOTH.map(|axis| numerator.shape().degrees()[axis].max(denominator.shape().degrees()[axis]));
    let shape = denominator.shape().with_degrees([p, q]);
    let parts = denominator.components.iter().chain(&numerator.components);
    let parts = parts.map(|part| Ok(part.elevated(shape, cx)?.into_owned())).collect::<Result<Vec<_>>>()?;
    if !parts.iter().flat_map(|part| &part.values).all(Ball::is_finite) {
        return Ok(f64::INFINITY);
    }
    // A denominator this near zero would give a bound too large to use, so no effort is spent on it.
    let (margin, mut most) = (gamma(DEEPEST * p.max(q)) * parts[0].magnitude(), 0.0_f64);
    let stop = subdivide(&mut vec![Subpatch::whole(parts, cx)?], Vec::pop, |part, spent| {
        let divisors: Vec<f64> = part.polynomials[0].values.iter().map(|value| value.ends()[0] - margin).collect();
        cx.tick(16 * part.polynomials.len() * divisors.len())?;
        let least = divisors.iter().copied().fold(f64::INFINITY, f64::min);
        let length = |place: usize| Ball::length(part.polynomials[1..].iter().map(|above| above.values[place]));
        let bound = divisors.iter().enumerate().map(|(place, divisor)| length(place) / divisor).fold(0.0, f64::max);
        if least > 0.0 && (bound <= most || EVEN * least >= largest(&divisors)) {
            most = most.max(bound);
            return Ok(Decision::Settled);
        }
        let fails_at_corner = divisors[0].min(divisors[divisors.len() - 1]) <= 0.0;
        if fails_at_corner || part.depth == DEEPEST || spent.halved == MOST_HALVINGS {
            return Ok(Decision::Stop(f64::INFINITY));
        }
        // Halve along the direction in which the denominator changes most.
        let change = |at: usize, step: usize| divisors.get(at + step).map_or(0.0, |next| (next - divisors[at]).abs());
        let along_u: f64 = (0..divisors.len()).map(|at| change(at, q + 1)).sum();
        let along_v: f64 = (0..divisors.len()).filter(|at| at % (q + 1) < q).map(|at| change(at, 1)).sum();
        part.halves(if along_v * q as f64 > along_u * p as f64 { Axis::V } else { Axis::U }, cx).map(Decision::Halved)
    })?;
    // The factor covers the roundings of the margin's subtraction and of the division.
    Ok(stop.unwrap_or(most * (1.0 + gamma(4))))
}
