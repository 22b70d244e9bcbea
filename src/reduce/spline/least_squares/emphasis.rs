//! Weights that turn least squares into a minimiser of the largest error, after Lawson: each round weighs the parts of
//! each span by the errors that they had. The weights belong to the spans, so they move with the knots.

use crate::kernel::quad::Quad;
use crate::kernel::rounding::{self, larger};
use crate::reduce::spline::tuning::{BINS, LEAST_EMPHASIS, POWER_DOUBLINGS};

/// A number for each of the equal parts of a span.
pub(crate) type Bins = [f64; BINS];

/// The parts of a span that hold four fractions of it.
#[inline(always)]
pub(super) fn bins_of(fractions: Quad) -> [u8; 4] {
    let bin = |x: f64| ((x * BINS as f64) as u8).min(BINS as u8 - 1);
    [bin(fractions[0]), bin(fractions[1]), bin(fractions[2]), bin(fractions[3])]
}

/// Raises the `weights` where the `peaks` of the error are high. They forget a little in each round, so they tend to a
/// power of the errors, and do not gather on a few parts as Lawson's own do.
pub(crate) fn reweigh(weights: &mut [Bins], peaks: &[Bins]) {
    for (weight, peak) in weights.as_flattened_mut().iter_mut().zip(peaks.as_flattened()) {
        *weight *= peak / (0..POWER_DOUBLINGS).fold(*weight, |root, _| root.sqrt());
    }
    let per_largest = 1.0 / rounding::largest(weights.as_flattened());
    weights.as_flattened_mut().iter_mut().for_each(|weight| *weight = larger(LEAST_EMPHASIS, *weight * per_largest));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn weights_tend_to_a_power_of_the_errors() {
        let (mut weights, mut peaks) = ([[1.0; BINS]], [[2.0; BINS]]);
        (peaks[0][1], peaks[0][2]) = (1.9, 0.0);
        (0..1000).for_each(|_| reweigh(&mut weights, &peaks));
        assert!((weights[0][1] - 0.95f64.powi(1 << POWER_DOUBLINGS)).abs() < 1e-9);
        assert_eq!(weights[0][2], LEAST_EMPHASIS);
    }
}
