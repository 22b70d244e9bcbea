//! More knots in one direction, for the places at which the angle is too large.

use super::KnotSearch;
use crate::reduce::spline::density::Density;
use crate::reduce::spline::fitter::Fit;
use crate::reduce::spline::joints::{Discontinuity, root};
use crate::reduce::spline::layout::{KnotLayout, pins};
use crate::{Context, Result};

/// One round cuts a span into at most this many, since the turn may be confined to a part.
const MOST_CUTS: f64 = 6.0;

impl KnotSearch<'_> {
    /// How many spans each span of `fit` must become, to lower the angle at each parameter by the factor that comes
    /// with it. The error of a derivative falls with the power of the degree.
    pub(in crate::reduce::spline) fn spans_for_angle(&self, fit: &Fit, places: &[(f64, f64)]) -> Vec<f64> {
        let mut factors = vec![1.0f64; fit.errors.len()];
        for &(t, factor) in places {
            fit.spans_at(t).for_each(|span| factors[span] = factors[span].max(factor));
        }
        // A fold or a reversal says nothing about how much shorter the spans must be.
        let spans = |factor: f64| if factor < 1e100 { root(factor, self.rules.degree) } else { MOST_CUTS };
        factors.into_iter().map(spans).collect()
    }

    /// The knots on which the spans of `fit` are cut into so many `spans`, as far as one round goes.
    pub(in crate::reduce::spline) fn layout_for_angle(
        &self,
        fit: &Fit,
        spans: &[f64],
        target: f64,
        cx: &Context,
    ) -> Result<KnotLayout> {
        let masses = spans.iter().map(|spans| spans.min(MOST_CUTS)).collect();
        let (density, mut span) = (Density { breaks: fit.layout.breaks(), masses }, 0);
        // A jump in the source's derivatives needs knots of its own if the shorter spans would not follow it.
        let blamed = |joint: &Discontinuity| {
            span = density.index_from(span, joint.range[0]);
            let mass = density.masses[span];
            let error = (0..=self.rules.degree).fold(fit.errors[span].min(target), |error, _| error / mass);
            let order = joint.rough_order(density.length(span) / mass, error.max(self.bundle.values.noise));
            // The joints were measured for the highest degree, which may have been lowered since.
            Some(pins(joint, order.filter(|&order| mass > 1.0 && order <= self.rules.degree)?, error, self.rules))
        };
        let mut pinned = fit.layout.clone();
        pinned.pin(self.joints.iter().filter_map(blamed).flatten());
        if pinned == fit.layout {
            return fit.layout.repair(&density, self.rules, cx);
        }
        pinned.respread(&density, 1.0, self.rules, cx)
    }

    /// A fit on at least the knots of `layout`, which differ from those of `earlier`, with errors up to `target`.
    pub(in crate::reduce::spline) fn on_layout(
        &self,
        layout: KnotLayout,
        earlier: &Fit,
        target: f64,
        cx: &Context,
    ) -> Result<Fit> {
        self.repair(self.refit(layout, earlier, cx)?, None, target, cx)
    }
}
