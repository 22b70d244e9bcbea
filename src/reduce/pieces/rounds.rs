//! When to stop halving the pieces of a surface.

use super::job::{Job, Miss, Trial};
use crate::Result;

/// Ends the rounds of halving a surface when ever more pieces bring no gain, as when rounding is amplified.
pub(super) struct Rounds {
    done: usize,
    /// The worst error and the number of pieces when that error last fell by half.
    last_gain: (f64, usize),
    /// The number of pieces after the last round in which the distance was mostly at fault.
    plain: usize,
}

impl Rounds {
    pub(super) fn new() -> Self {
        Self { done: 0, last_gain: (f64::INFINITY, 0), plain: 1 }
    }

    /// Accounts for a round with this `tally`, before one with `count` pieces.
    pub(super) fn next(&mut self, worst: &Miss, tally: &Tally, count: usize, job: &Job) -> Result<()> {
        if self.done == 0 || worst.error < 0.5 * self.last_gain.0 {
            self.last_gain = (worst.error, count);
        }
        self.done += 1;
        if count / 256 > self.last_gain.1.max(32) {
            return Err(job.give_up(worst));
        }
        if tally.too_far >= tally.turned {
            self.plain = count;
        } else {
            // The first pieces are too large to tell a local turn from a general one.
            let forecast = tally.forecast;
            let needed = if self.done > 3 { forecast / 4.0 } else { 0.0 };
            job.admit_for_angle([needed.max(count as f64), forecast], self.plain)?;
        }
        job.admit(count)?;
        job.cx.report(self.done as f64 / (self.done + 8) as f64)
    }
}

/// How many pieces the angle would make of those that were tried in one round.
#[derive(Default)]
pub(super) struct Tally {
    forecast: f64,
    /// The numbers of pieces that missed the tolerance, and that missed only the angle.
    too_far: usize,
    turned: usize,
}

impl Tally {
    /// The angle falls with the power of the degree in each direction that is reduced. A reversal says nothing
    /// about the size that is needed.
    pub(super) fn add(&mut self, trial: &Trial, job: &Job) {
        let Trial::Failed(miss) = trial else { return };
        let Some(excess) = miss.excess else {
            self.too_far += 1;
            return;
        };
        self.turned += 1;
        let degrees = job.shapes[1].degrees().into_iter().zip(job.reduces).filter(|&(_, reduces)| reduces);
        let power: f64 = degrees.map(|(degree, _)| 1.0 / degree.max(1) as f64).sum();
        self.forecast += if excess.is_finite() { libm::pow(excess, power) } else { 4.0 };
    }
}
