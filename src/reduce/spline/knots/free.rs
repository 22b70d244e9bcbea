//! The least largest error for a number of knots. Each step fits with weights, raises the weights where the error is
//! large, and shifts the knots that are not pinned.

use super::fit::Fit;
use super::layout::KnotLayout;
use super::search::KnotSearch;
use super::shifts;
use crate::reduce::spline::least_squares::emphasis;
use crate::reduce::spline::tuning::{BINS, IDLE_STEPS, LEAST_RATIO, LONGEST_STEP, MOST_STEPS, STEP_GAIN, STEP_PROMISE};
use crate::{Context, Error, Result};

impl KnotSearch<'_> {
    /// The best fit that steps from `layout` reach. They end early if the error will stay above `goal`. None if
    /// not even the first is regular.
    pub(super) fn optimise(&self, mut layout: KnotLayout, goal: f64, cx: &Context) -> Result<Option<Fit>> {
        let (degree, mut weights) = (self.rules.degree, cx.filled(layout.spans(), [1.0; BINS])?);
        let indices = layout
            .sites
            .iter()
            .scan(degree + 1, |next, site| Some((std::mem::replace(next, *next + site.repeats), site)));
        let free = cx.collect(indices.filter(|(_, site)| !site.pinned).map(|(index, _)| index))?;
        let (mut best, mut last_gain) = (None::<Fit>, (0, f64::INFINITY));
        for step in 0..MOST_STEPS {
            let (solution, residuals) =
                match self.solver.solve_weighted(layout.knots(degree, cx)?, self.rules.conditions, &weights, cx) {
                    Err(Error::Unattainable(_)) => break,
                    found => found?,
                };
            let (error, mut next) = (solution.error(), layout.clone());
            if error < STEP_GAIN * last_gain.1 {
                last_gain = (step, error);
            }
            let is_hopeless = last_gain.1 > goal * (1.0 + STEP_PROMISE / (step * step) as f64);
            let is_last = step >= last_gain.0 + IDLE_STEPS || !error.is_finite() || is_hopeless;
            if let Some(projection) = solution.projection.as_deref().filter(|_| !is_last && !free.is_empty()) {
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
