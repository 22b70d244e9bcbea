//! What a direction does about the places at which a proof has failed: new knots for a distance or an angle, and ties
//! for a wrong direction or turn.

use super::density::Density;
use super::fit::Fit;
use super::layout::KnotLayout;
use super::search::KnotSearch;
use crate::kernel::rounding::root;
use crate::reduce::spline::source::joints::Discontinuity;
use crate::reduce::spline::tuning::{KEPT_ERROR, MOST_CUTS};
use crate::{Context, Result};

/// A parameter, and the factor by which something must fall there.
pub(crate) type Request = (f64, f64);

impl KnotSearch<'_> {
    /// Adds knots that lower the error at each of `places`.
    pub(crate) fn tighten(&mut self, fit: &Fit, places: &[Request], target: f64, cx: &Context) -> Result<Fit> {
        let (breaks, mut errors) = (fit.layout.breaks(), fit.solution.errors.clone());
        errors.iter_mut().for_each(|error| *error = error.max(KEPT_ERROR * target));
        for &(t, factor) in places {
            for span in fit.spans_at(t).flat_map(|span| fit.causes(span, &breaks)) {
                errors[span] = errors[span].max(factor * target);
            }
            cx.tick(1000)?;
        }
        // Where a span cannot be split, only a repeat of the source's knot is left to lower its error.
        let failed = places.iter().flat_map(|&(t, _)| fit.spans_at(t)).map(|span| [breaks[span], breaks[span + 1]]);
        let stuck = self
            .pins()
            .own(failed.filter(|&[start, end]| !self.rules.spacing.can_split(start, end)), self.rules.degree - 1);
        let density = Density::measured(breaks, &errors, self.rules.degree, target);
        self.solver.look_closer();
        self.on_layout(fit.layout.refined(&density, &self.rules, cx)?.with_pins(stuck), Some(fit), target, cx)
    }

    /// Whether the control points at `t` are tied to the source.
    pub(crate) fn is_tied(&self, t: f64) -> bool {
        self.solver.ties.hold(t)
    }

    /// Ties the control points to the source at each of `places`, and over `reach` spans on each side. With a `target`,
    /// knots are added until the error is within it again.
    pub(crate) fn tie(
        &mut self,
        fit: &Fit,
        places: &[f64],
        reach: usize,
        target: Option<f64>,
        cx: &Context,
    ) -> Result<Fit> {
        let breaks = fit.layout.breaks();
        let ranges = places.iter().map(|&t| fit.spans_at(t)).map(|spans| {
            [breaks[spans.start.saturating_sub(reach)], breaks[spans.end.saturating_add(reach).min(breaks.len() - 1)]]
        });
        self.solver.ties.add(ranges);
        self.on_layout(fit.layout.clone(), None, target.unwrap_or(f64::INFINITY), cx)
    }

    /// How many spans each span of `fit` must become, to lower the error of the derivative of an `order` at each of
    /// `places`. That error falls with the power of the degree plus 1, less the order.
    pub(crate) fn spans_for_order(&self, fit: &Fit, places: &[Request], order: usize) -> Vec<f64> {
        let mut factors = vec![1.0f64; fit.layout.spans()];
        for &(t, factor) in places {
            fit.spans_at(t).for_each(|span| factors[span] = factors[span].max(factor));
        }
        // A fold or a reversal says nothing about how much shorter the spans must be.
        let power = (self.rules.degree + 1).saturating_sub(order).max(1);
        let spans = |factor: f64| if factor < 1e100 { root(factor, power) } else { MOST_CUTS };
        factors.into_iter().map(spans).collect()
    }

    /// The knots on which the spans of `fit` are cut into so many `spans`, as far as one round goes.
    pub(crate) fn layout_for_angle(&self, fit: &Fit, spans: &[f64], target: f64, cx: &Context) -> Result<KnotLayout> {
        let masses = spans.iter().map(|spans| spans.min(MOST_CUTS)).collect();
        let (density, mut span) = (Density { breaks: fit.layout.breaks().into(), masses }, 0);
        // A jump in the source's derivatives needs knots of its own if the shorter spans would not follow it.
        let blamed = |joint: &Discontinuity| {
            span = density.index_from(span, joint.range[0]);
            let mass = density.masses[span];
            let error = (0..=self.rules.degree).fold(fit.solution.errors[span].min(target), |error, _| error / mass);
            let order = joint.rough_order(density.length(span) / mass, error.max(self.solver.bundle.values.noise));
            // The joints were measured for the highest degree, which may have been lowered since.
            Some(self.pins().at(joint, order.filter(|&order| mass > 1.0 && order <= self.rules.degree)?, error))
        };
        let pinned = fit.layout.with_pins(self.joints.iter().filter_map(blamed).flatten().collect());
        if pinned == fit.layout {
            return fit.layout.refined(&density, &self.rules, cx);
        }
        pinned.respread(&density, 1.0, &self.rules, cx)
    }
}
