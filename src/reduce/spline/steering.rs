//! Turns the places at which `max_angle` is missed into requests for shorter spans, and ends a search that is hopeless
//! before it becomes long.

use super::fitter::Fit;
use crate::Result;
use crate::certify::angle::{self, Turn};
use crate::kernel::Axis;
use crate::reduce::Options;

/// The share of the limit that the next fit aims at, if one direction is fitted and if two are. The rest covers the
/// peaks that the estimates miss, and keeps the proof short.
const AIMS: [f64; 2] = [0.65, 0.5];
/// A place that was missed asks for at least this factor, so that each round gains something.
const LEAST_FACTOR: f64 = 1.5;
/// The factor for a place of which only the failure is known.
const BLIND_FACTOR: f64 = 27.0;
/// After this many rounds without a clearly smaller angle, shorter spans do not help.
const MOST_STALLS: usize = 6;
/// The proofs that fail may together examine as many cells as a fit may have control points, or this many.
const LEAST_EFFORT: usize = 1 << 17;

pub(super) struct Steering {
    /// The smallest worst excess and the fewest places so far, and the number of rounds since either fell.
    least: f64,
    fewest: usize,
    stalls: usize,
    rounds: usize,
    most_points: usize,
    /// The effort of all proofs that failed.
    spent: usize,
}

impl Steering {
    /// For a fit that would have about `points` control points without the angle.
    pub(super) fn new(points: usize, options: &Options) -> Self {
        Self {
            least: f64::INFINITY,
            fewest: usize::MAX,
            stalls: 0,
            rounds: 0,
            spent: 0,
            most_points: options.most_points_for_angle(points),
        }
    }

    /// For each direction, the parameters at which its part of the angle must fall, and the factors by which. None if
    /// the last rounds have brought no gain.
    pub(super) fn requests(&mut self, turns: &[Turn], fits: &[Option<Fit>; 2]) -> Option<[Vec<(f64, f64)>; 2]> {
        let worst = angle::worst(turns)?.excess;
        let gains = worst < 0.8 * self.least || 2 * turns.len() < self.fewest;
        self.stalls = if gains { 0 } else { self.stalls + 1 };
        (self.least, self.fewest, self.rounds) = (self.least.min(worst), self.fewest.min(turns.len()), self.rounds + 1);
        let both = fits.iter().all(Option::is_some);
        // New knots disturb the spans beside them, so the aim falls until that no longer matters.
        let aim = (1..self.rounds.min(5)).fold(AIMS[usize::from(both)], |aim, _| 0.6 * aim);
        let factor = |turn: &Turn, axis: Axis| {
            let whole = (turn.excess / aim).max(if turn.parts.is_some() { LEAST_FACTOR } else { BLIND_FACTOR });
            let is_anchored = |axis: Axis| fits[axis].as_ref().is_some_and(|fit| fit.is_anchored(turn.at[axis]));
            match (is_anchored(axis), is_anchored(axis.other()), turn.parts) {
                // The error of one direction also tilts the derivative along the other. If the search stalls, that is
                // the likely cause, so both directions are refined.
                _ if !both || self.stalls > 1 => whole,
                // Along an anchored line the fit across it is exact.
                (true, false, _) => 1.0,
                (_, false, Some(parts)) if self.stalls == 0 && parts[axis] < parts[axis.other()] => parts[axis] / aim,
                _ => whole,
            }
        };
        let requests = |axis: Axis| {
            let all = turns.iter().filter(|_| fits[axis].is_some()).map(|turn| (turn.at[axis], factor(turn, axis)));
            all.filter(|&(_, factor)| factor > 1.0).collect()
        };
        // If rounding causes the turns, each new span fails too, so their number grows with every round.
        let is_spreading = self.stalls > 1 && turns.len() > 4 * self.fewest.max(4);
        (self.stalls < MOST_STALLS && !is_spreading).then(|| Axis::BOTH.map(requests))
    }

    /// Accounts for the `effort` of a proof that failed. Returns whether there may be another.
    pub(super) fn spend(&mut self, effort: usize) -> bool {
        self.spent += effort;
        self.spent <= self.most_points.max(LEAST_EFFORT)
    }

    /// Refuses a fit that would have too many `points`, or for which too many are `forecast`. The first forecast comes
    /// from spans that are too long to tell a local turn from a general one.
    pub(super) fn admit(&self, points: f64, forecast: f64, options: &Options) -> Result<()> {
        let needed = if self.rounds > 1 { points.max(forecast / 4.0) } else { points };
        options.admit_for_angle(needed, forecast, self.most_points)
    }
}
