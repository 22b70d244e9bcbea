//! Turns the places at which `max_angle` is missed into requests for shorter spans, and ends a search that is hopeless
//! before it becomes long.

use crate::Result;
use crate::certify::angle::Turn;
use crate::reduce::Options;

/// The share of the limit that the next fit aims at, if one direction is fitted and if two are. The rest covers the
/// peaks that the estimates miss, and keeps the proof short.
const AIMS: [f64; 2] = [0.65, 0.5];
/// A place that was missed asks for at least this factor, so that each round gains something.
const LEAST_FACTOR: f64 = 1.5;
/// The factor for a place of which only the failure is known.
const BLIND_FACTOR: f64 = 8.0;
/// After this many rounds without a clearly smaller angle, shorter spans do not help.
const MOST_STALLS: usize = 6;

pub(super) struct Steering {
    /// The smallest worst excess so far, and the number of rounds since it last fell.
    least: f64,
    stalls: usize,
    rounds: usize,
    most_points: usize,
}

impl Steering {
    /// For a fit that has `points` control points before the angle is looked at.
    pub(super) fn new(points: usize, options: &Options) -> Self {
        Self { least: f64::INFINITY, stalls: 0, rounds: 0, most_points: options.most_points_for_angle(points) }
    }

    /// For each direction, the parameters at which its part of the angle must fall, and the factors by which. None if
    /// the last rounds have brought no gain.
    pub(super) fn requests(&mut self, turns: &[Turn], fitted: [bool; 2]) -> Option<[Vec<(f64, f64)>; 2]> {
        let worst = worst(turns).excess;
        self.stalls = if worst < 0.8 * self.least { 0 } else { self.stalls + 1 };
        (self.least, self.rounds) = (self.least.min(worst), self.rounds + 1);
        let both = fitted == [true; 2];
        let aim = AIMS[usize::from(both)];
        let factor = |turn: &Turn, axis: usize| match turn.parts {
            // The error of one direction also shows in the derivative along the other, which only a stall reveals.
            Some(parts) if both && self.stalls == 0 && parts[axis] < parts[1 - axis] => parts[axis] / aim,
            Some(_) => (turn.excess / aim).max(LEAST_FACTOR),
            None => (turn.excess / aim).max(BLIND_FACTOR),
        };
        let requests = |axis: usize| {
            let all = turns.iter().filter(|_| fitted[axis]).map(|turn| (turn.at[axis], factor(turn, axis)));
            all.filter(|&(_, factor)| factor > 1.0).collect()
        };
        (self.stalls < MOST_STALLS).then(|| [0, 1].map(requests))
    }

    /// Refuses a fit that would have too many `points`, or for which too many are `forecast`. The first forecast comes
    /// from spans that are too long to tell a local turn from a general one.
    pub(super) fn admit(&self, points: f64, forecast: f64, options: &Options) -> Result<()> {
        let needed = if self.rounds > 1 { points.max(forecast / 4.0) } else { points / 4.0 };
        options.admit_for_angle(needed, forecast, self.most_points)
    }
}

/// The place with the largest angle. There is at least one.
pub(super) fn worst(turns: &[Turn]) -> &Turn {
    turns.iter().fold(&turns[0], |worst, turn| if turn.excess > worst.excess { turn } else { worst })
}
