//! When to stop halving the pieces of a surface.

use super::fitter::{Miss, PieceFitter};
use crate::Result;

/// Follows the rounds of halving, and ends them when ever more pieces bring no gain, as when rounding is amplified.
#[derive(Default)]
pub(super) struct Rounds {
    done: usize,
    /// The worst error and the number of pieces when that error last fell by half.
    last_gain: (f64, usize),
    /// The number of pieces after the last round in which the distance was mostly at fault.
    plain: Option<usize>,
    /// The worst piece of the current round. If there is none at its end, all pieces have passed.
    pub(super) worst: Option<Miss>,
    /// How many pieces of this round missed the tolerance, and how many missed only the angle.
    too_far: usize,
    turned: usize,
    /// How many pieces the latter will probably have to become.
    forecast: f64,
}

impl Rounds {
    /// Notes a piece that failed in the current round.
    pub(super) fn add(&mut self, miss: Miss, fitter: &PieceFitter) {
        if let Some(excess) = miss.excess {
            // The angle falls with the power of the degree in each direction that is reduced. An infinite excess, as
            // from a reversed normal, says nothing about the size that is needed.
            let degrees = fitter.shapes[1].degrees().into_iter().zip(fitter.reduces).filter(|&(_, reduces)| reduces);
            let power: f64 = degrees.map(|(degree, _)| 1.0 / degree.max(1) as f64).sum();
            self.forecast += if excess.is_finite() { libm::pow(excess, power) } else { 4.0 };
            self.turned += 1;
        } else {
            self.too_far += 1;
        }
        self.worst = self.worst.take().filter(|worst| worst.error >= miss.error).or(Some(miss));
    }

    /// Ends a round whose `worst` piece failed. Fails unless it is worth trying another with `count` pieces.
    pub(super) fn next(&mut self, worst: &Miss, count: usize, fitter: &PieceFitter) -> Result<()> {
        if self.done == 0 || worst.error < 0.5 * self.last_gain.0 {
            self.last_gain = (worst.error, count);
        }
        self.done += 1;
        if count / 256 > self.last_gain.1.max(32) {
            return Err(fitter.give_up(worst));
        }
        if self.too_far >= self.turned {
            self.plain = Some(count);
        } else {
            // The first pieces are too large to tell a local turn from a general one.
            let needed = if self.done > 3 { self.forecast / 4.0 } else { 0.0 };
            fitter.admit_for_angle([needed.max(count as f64), self.forecast], self.plain.unwrap_or(1))?;
        }
        (self.too_far, self.turned, self.forecast) = (0, 0, 0.0);
        fitter.admit(count)?;
        fitter.cx.report(self.done as f64 / (self.done + 8) as f64)
    }
}
