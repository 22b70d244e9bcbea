//! Turns the lapses that a watch reports into shorter spans, and keeps the best result in case some cannot be mended.

use super::draft::{Direction, Draft};
use super::knots::fit::Fit;
use super::knots::mend::Request;
use super::tuning::{FEW_POINTS, IDLE_WATCH_ROUNDS, LESSER_CAUSE, WATCH_AIM_DECAY, WATCH_GAIN, WATCH_GROWTH};
use crate::kernel::Axis;
use crate::reduce::Reduced;
use crate::reduce::watch::{Lapse, WATCH_AIM, shortfall};
use crate::{Context, Result};

#[derive(Default)]
pub(super) struct Vigil {
    /// The proved result that has come closest, with its shortfall.
    best: Option<(Reduced, f64)>,
    /// The rounds since that was found.
    stalls: usize,
    rounds: usize,
    most_points: usize,
}

impl Vigil {
    pub(super) fn into_best(self) -> Option<Reduced> {
        self.best.map(|(reduced, _)| reduced)
    }

    /// Adds knots at the `lapses` of a `result` of the draft. Returns whether it added any.
    pub(super) fn mend(&mut self, draft: &mut Draft, result: &Reduced, lapses: &[Lapse], cx: &Context) -> Result<bool> {
        let (before, missing) = (draft.points(), shortfall(lapses));
        if self.rounds == 0 {
            let most = WATCH_GROWTH.saturating_mul(before.max(FEW_POINTS));
            self.most_points = most.min(draft.recipe.options.max_points.unwrap_or(usize::MAX));
        }
        (self.rounds, self.stalls) = (self.rounds + 1, self.stalls + 1);
        if self.best.as_ref().is_none_or(|(_, least)| missing < least - WATCH_GAIN.min(0.5 * least)) {
            (self.best, self.stalls) = (Some((result.clone(), missing)), 0);
        }
        if self.stalls == IDLE_WATCH_ROUNDS {
            return Ok(false);
        }
        let (mut layouts, mut points) = ([None, None], before as f64);
        for axis in Axis::BOTH {
            let Some(Direction { search, fit, target, .. }) = draft.directions[axis].as_deref() else { continue };
            let mut spans = vec![1.0_f64; fit.layout.spans()];
            for order in 0..=2 {
                let requests = self.requests(lapses, order, axis, draft.fits());
                let own = search.spans_for_order(fit, &requests, order);
                spans.iter_mut().zip(own).for_each(|(most, own)| *most = most.max(own));
            }
            let layout = search.layout_for_angle(fit, &spans, *target, cx)?;
            points *= layout.points(fit.degree()) as f64 / fit.points() as f64;
            layouts[axis] = (layout != fit.layout).then_some(layout);
        }
        if points > self.most_points as f64 {
            return Ok(false);
        }
        draft.lay_out(layouts, cx)?;
        Ok(draft.points() > before && draft.points() <= self.most_points)
    }

    /// The parameters along `axis` at which the error of the derivative of an `order` must fall, and the factors.
    fn requests(&self, lapses: &[Lapse], order: usize, axis: Axis, fits: [Option<&Fit>; 2]) -> Vec<Request> {
        let aim = (1..self.rounds).fold(WATCH_AIM, |aim, _| WATCH_AIM_DECAY * aim);
        // The first rounds also take the places that are only near a limit, since new knots disturb those.
        let is_due = |lapse: &&Lapse| lapse.order == order && (lapse.excess > 1.0 || self.rounds == 1);
        let is_cause = |lapse: &&Lapse| {
            let (Some(own), Some(other)) = (fits[axis], fits[axis.other()]) else { return true };
            let [here, across] = [lapse.at[axis], lapse.at[axis.other()]];
            match (own.is_anchored(here), other.is_anchored(across), lapse.tilts) {
                // The error of one direction also tilts the other, so a search that stalls refines both.
                _ if self.stalls > 0 => true,
                // Along an anchored line the fit across it is exact.
                (true, false, _) => false,
                (_, true, _) => true,
                (.., Some(tilts)) => tilts[axis] >= LESSER_CAUSE * tilts[axis.other()],
                (.., None) => own.error_at(here) >= LESSER_CAUSE * other.error_at(across),
            }
        };
        lapses.iter().filter(is_due).filter(is_cause).map(|lapse| (lapse.at[axis], lapse.excess / aim)).collect()
    }
}
