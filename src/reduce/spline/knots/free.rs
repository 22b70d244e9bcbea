//! The least largest error for a number of knots. Each step fits with weights, raises the weights where the error is
//! large, and shifts the knots that are not pinned.

use super::fit::Fit;
use super::layout::KnotLayout;
use super::search::KnotSearch;
use super::shifts;
use crate::reduce::spline::least_squares::emphasis;
use crate::reduce::spline::tuning::{
    BINS, CALM_STEPS, IDLE_STEPS, LEAST_RATIO, LONGEST_STEP, MOST_STEPS, STEP_GAIN, STEP_PROMISE, STRAGGLERS,
};
use crate::{Context, Error, Result};

impl KnotSearch<'_> {
    /// The best fit that steps from `layout` reach. With a `goal` they are few, and end early if it will be missed.
    /// None if not even the first fit is regular.
    pub(super) fn optimise(&self, mut layout: KnotLayout, goal: Option<f64>, cx: &Context) -> Result<Option<Fit>> {
        let (patience, mut last_move) = (usize::from(goal.is_none()), MOST_STEPS[usize::from(goal.is_none())]);
        let (degree, mut weights) = (self.rules.degree, cx.filled(layout.spans(), [1.0; BINS])?);
        let indices = layout
            .sites
            .iter()
            .scan(degree + 1, |next, site| Some((std::mem::replace(next, *next + site.repeats), site)));
        let free = cx.collect(indices.filter(|(_, site)| !site.pinned).map(|(index, _)| index))?;
        let (mut best, mut last_gain) = (None::<Fit>, (0, f64::INFINITY));
        for step in 0.. {
            let (solution, residuals) =
                match self.solver.solve_weighted(layout.knots(degree, cx)?, self.rules.conditions, &weights, cx) {
                    Err(Error::Unattainable(_)) => break,
                    found => found?,
                };
            let (error, mut next) = (solution.error(), layout.clone());
            if error < STEP_GAIN * last_gain.1 {
                last_gain = (step, error);
            }
            if step >= last_gain.0 + IDLE_STEPS[patience] {
                last_move = last_move.min(step);
            }
            let reach = goal.unwrap_or(f64::INFINITY) * (1.0 + STEP_PROMISE / (step * step) as f64);
            let behind = solution.errors.iter().filter(|&&error| error > reach).count();
            let is_hopeless = last_gain.1 > reach && behind > layout.spans() / STRAGGLERS;
            let is_last = step >= last_move + CALM_STEPS || !error.is_finite() || is_hopeless;
            if let Some(projection) =
                solution.projection.as_deref().filter(|_| !is_last && step < last_move && !free.is_empty())
            {
                self.shift(&mut next, shifts::step(&solution, projection, &residuals, &free, cx)?.unwrap_or_default());
            }
            if best.as_ref().is_none_or(|best| error < best.error()) {
                best = Some(Fit { layout, solution });
            }
            if is_last {
                break;
            }
            emphasis::reweigh(&mut weights, &residuals.peaks);
            layout = next;
        }
        Ok(best)
    }

    /// Moves the free knots by `steps`, as far as the spans beside them allow.
    fn shift(&self, layout: &mut KnotLayout, steps: Vec<f64>) {
        let breaks = layout.breaks();
        let length = |span: usize| breaks.get(span + 1).map_or(0.0, |end| end - breaks[span]);
        let spare = |span: usize| {
            let shortest = LEAST_RATIO * length(span.saturating_sub(1)).max(length(span + 1));
            LONGEST_STEP * (length(span) - shortest).max(0.0)
        };
        let mut steps = steps.into_iter();
        for i in 1..layout.spans() {
            let Some(step) = (!layout.sites[i].pinned).then(|| steps.next()).flatten() else { continue };
            let t = self.rules.spacing.place(breaks[i] + step.clamp(-spare(i - 1), spare(i)), 0.0);
            if layout.sites[i - 1].t < t && t < breaks[i + 1] {
                layout.sites[i].t = t;
            }
        }
    }
}
