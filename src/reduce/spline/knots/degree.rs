//! Fits of a lower degree than was asked for, which save points where the source is simpler than its form.

use super::fit::Fit;
use super::search::KnotSearch;
use crate::kernel::{binomial, quad};
use crate::reduce::spline::source::bundle::{CurveBundle, Weights, difference, longest_row};
use crate::reduce::spline::tuning::{ELEVATION_NOISE, LOWERED_SHARE, UNELEVATED_NOISE, UNELEVATED_SHARE};
use crate::reduce::{End, Options};
use crate::{Context, Result};

impl KnotSearch<'_> {
    /// The fit that undoes a degree elevation within `target`, if the bundle is one.
    pub(crate) fn unelevated(&mut self, options: &Options, target: f64, cx: &Context) -> Result<Option<Fit>> {
        let (rules, bundle) = (self.rules, &self.solver.bundle);
        if bundle.values.weights == Weights::Removed || bundle.degree <= rules.degree {
            return Ok(None);
        }
        let is_fixed = options.exact_degree || options.ends.is_some() || options.continuity.is_some();
        let Some(degree) = true_degree(bundle, if is_fixed { rules.degree } else { 1 }, rules.degree, cx)? else {
            return Ok(None);
        };
        let allowed = (UNELEVATED_SHARE * target).min(UNELEVATED_NOISE * bundle.values.noise);
        self.rules.degree = degree;
        if options.ends.is_none() {
            self.rules.conditions.ends = [if degree > 1 { End::G1 } else { End::C(0) }; 2];
        }
        let layout = self.pins().own_layout(0);
        let layout = if options.ends.is_some() { layout.with_room(&self.rules, cx)? } else { layout };
        let fit = self.fit(layout, None, cx)?;
        // An elevated source may also have more knots than it needs, which only a search finds out.
        let is_bloated = options.simplify && fit.layout.spans() > 1;
        if fit.error() <= allowed && !is_bloated {
            return Ok(Some(fit));
        }
        self.rules = rules;
        Ok(None)
    }

    /// Lowers the degree of a fit that needed no knots of its own, down to 3, as far as `target` allows.
    pub(crate) fn lower_degree(&mut self, mut fit: Fit, target: f64, cx: &Context) -> Result<Fit> {
        let mut lowest = self.rules.conditions.most_points() - 1;
        while lowest < self.rules.degree {
            let (rules, steps) = (self.rules, (self.rules.degree - lowest).div_ceil(2));
            self.rules.degree -= steps;
            self.rules.most_repeats = rules.most_repeats.saturating_sub(steps);
            let layout = fit.layout.lowered(steps).filter(|_| self.rules.most_repeats > 0);
            let lower = layout.map(|layout| self.fit(layout, None, cx)).transpose()?;
            match lower.filter(|lower| lower.error() <= LOWERED_SHARE * target) {
                Some(lower) => fit = lower,
                None => (lowest, self.rules) = (self.rules.degree + 1, rules),
            }
        }
        Ok(fit)
    }
}

/// The least degree from `lowest` to `highest` above which the differences of all pieces vanish. A degree below the
/// highest has no room for the tangents, so it must be exact to rounding.
fn true_degree(bundle: &CurveBundle, lowest: usize, highest: usize, cx: &Context) -> Result<Option<usize>> {
    let (mut degree, mut differences, blocks) = (lowest, Vec::new(), bundle.values.blocks);
    // The first difference of the first row rules out most sources.
    let (points, factors) = (bundle.net(0).iter().step_by(bundle.width), binomial::row(highest + 1));
    let first = points.zip(&*factors).fold(quad::ZERO, |sum, (&point, &factor)| quad::mix(-1.0, sum, factor, point));
    if quad::dot(&[first], &[first]).sqrt()
        > (0..=highest).fold(2.0 * ELEVATION_NOISE * bundle.values.noise, |noise, _| 2.0 * noise)
    {
        return Ok(None);
    }
    for piece in 0..bundle.count() {
        differences.clear();
        differences.extend_from_slice(bundle.net(piece));
        let mut noise = bundle.values.noise;
        for order in 0..=highest {
            cx.tick(4 * differences.len())?;
            difference(&mut differences, bundle.width);
            noise *= 2.0;
            let negligible = if order == highest { ELEVATION_NOISE * noise } else { noise };
            if order == degree && longest_row(&differences, blocks).sqrt() > negligible {
                degree += 1;
            }
        }
        if degree > highest {
            return Ok(None);
        }
    }
    Ok(Some(degree))
}
