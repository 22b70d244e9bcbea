//! Turns the places at which `max_angle` is missed into requests for shorter spans, and ends a search that is hopeless
//! before it becomes long.

use super::draft::{Direction, Draft};
use super::knots::fit::Fit;
use super::tuning::{
    AIM_DECAY, AIM_ROUNDS, ANGLE_AIMS, BLIND_TURN_FACTOR, CLEAR_GAIN, FORECAST_DOUBT, IDLE_ANGLE_ROUNDS,
    LEAST_ANGLE_EFFORT, LEAST_TURN_FACTOR, SPREADING,
};
use crate::certify::angle::{self, AngleSurvey, Turn};
use crate::kernel::Axis;
use crate::reduce::Options;
use crate::{Context, Result};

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
    /// Sets the limit on the points that the angle may add. The edges of a watertight surface have knots for the angle
    /// already, so there the number without it is estimated, and the limit is checked at once.
    pub(super) fn new(draft: &Draft, cx: &Context) -> Result<Self> {
        let (source, options) = (draft.source.spline, &draft.recipe.options);
        let has_edges = options.max_angle.is_some() && draft.directions.iter().flatten().any(|own| own.edges.is_some());
        let mut plain = if has_edges { source.count() } else { draft.points() } as f64;
        for (direction, knots) in draft.directions.iter().zip(&source.knots).filter(|_| has_edges) {
            let Some(direction) = direction else { continue };
            plain *= 1.0 + direction.search.forecast(cx)?.density(direction.target).total() / knots.count() as f64;
        }
        let most_points = options.most_points_for_angle(plain as usize).min(draft.recipe.most_points);
        let steering = Self { least: f64::INFINITY, fewest: usize::MAX, stalls: 0, rounds: 0, spent: 0, most_points };
        if has_edges {
            steering.admit(draft.points() as f64, draft.points() as f64, options)?;
        }
        Ok(steering)
    }

    /// Adds knots where the `survey` has found the angle too large. Returns whether it added any.
    pub(super) fn straighten(&mut self, draft: &mut Draft, survey: &AngleSurvey, cx: &Context) -> Result<bool> {
        self.spent += survey.effort;
        let may_go_on = self.spent <= self.most_points.max(LEAST_ANGLE_EFFORT);
        let Some(requests) = self.requests(&survey.turns, draft.fits()).filter(|_| may_go_on) else { return Ok(false) };
        let (before, mut layouts) = (draft.points(), [None, None]);
        let (mut points, mut forecast) = (before as f64, before as f64);
        for axis in Axis::BOTH {
            let Some(Direction { search, fit, target, .. }) = draft.directions[axis].as_deref() else { continue };
            let spans = search.spans_for_order(fit, &requests[axis], 1);
            let layout = search.layout_for_angle(fit, &spans, *target, cx)?;
            points *= layout.points(fit.degree()) as f64 / fit.points() as f64;
            forecast *= 1.0 + spans.iter().map(|spans| spans - 1.0).sum::<f64>() / fit.points() as f64;
            layouts[axis] = (layout != fit.layout).then_some(layout);
        }
        self.admit(points, forecast, &draft.recipe.options)?;
        draft.lay_out(layouts, cx)?;
        Ok(draft.points() > before)
    }

    /// For each direction, the parameters at which its part of the angle must fall, and the factors by which. None if
    /// the last rounds have brought no gain.
    fn requests(&mut self, turns: &[Turn], fits: [Option<&Fit>; 2]) -> Option<[Vec<(f64, f64)>; 2]> {
        let worst = angle::worst(turns)?.excess;
        let gains = worst < CLEAR_GAIN * self.least || 2 * turns.len() < self.fewest;
        self.stalls = if gains { 0 } else { self.stalls + 1 };
        (self.least, self.fewest, self.rounds) = (self.least.min(worst), self.fewest.min(turns.len()), self.rounds + 1);
        let both = fits.iter().all(Option::is_some);
        let aim = (1..self.rounds.min(AIM_ROUNDS)).fold(ANGLE_AIMS[usize::from(both)], |aim, _| AIM_DECAY * aim);
        let factor = |turn: &Turn, axis: Axis| {
            let whole =
                (turn.excess / aim).max(if turn.parts.is_some() { LEAST_TURN_FACTOR } else { BLIND_TURN_FACTOR });
            let is_anchored = |axis: Axis| fits[axis].is_some_and(|fit| fit.is_anchored(turn.at[axis]));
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
        let is_spreading = self.stalls > 1 && turns.len() > SPREADING * self.fewest.max(SPREADING);
        (self.stalls < IDLE_ANGLE_ROUNDS && !is_spreading).then(|| Axis::BOTH.map(requests))
    }

    /// Refuses a fit that would have too many `points`, or for which too many are `forecast`. The first forecast comes
    /// from spans that are too long to tell a local turn from a general one.
    fn admit(&self, points: f64, forecast: f64, options: &Options) -> Result<()> {
        let needed = if self.rounds > 1 { points.max(forecast / FORECAST_DOUBT) } else { points };
        // Later rounds only add points, so those of the next fit are certain, unlike the forecast. High effort
        // would not take them out again, since it watches only the distance.
        let cap = options.max_points.filter(|&most| points > most as f64);
        options.admit_for_angle(needed, forecast, cap.unwrap_or(self.most_points))
    }
}
