//! The search for few knots in one direction. Sampled errors steer it; the proof comes afterwards and decides.

use std::borrow::Cow;

use super::bundle::{CurveBundle, Weights, difference, longest_row};
use super::density::{Density, Forecast};
use super::fitter::{Fit, Fitter};
use super::joints::{self, Discontinuity, root};
use super::layout::{KnotLayout, KnotRules, pins};
use crate::geometry::spline::{Knots, Spline};
use crate::kernel::Axis;
use crate::reduce::{End, Options};
use crate::{Context, Error, Result};

/// Beyond this many fits the search is stuck.
const MOST_ROUNDS: usize = 300;
/// After this many repairs without a clearly smaller error, the source's own knots are tried.
const MOST_STALLS: usize = 3;
/// A span with more of the source's knots than this is better split than pinned to them all.
const FEW_KNOTS: usize = 8;
/// Factors on the number of spans that a density asks for, before the first fit and after it. Smaller ones save points
/// but take more fits.
const MARGINS: [f64; 2] = [1.1, 1.06];
/// Another fit is worth its time only if it promises fewer than this share of the best number of points so far.
const WORTHWHILE: f64 = 0.97;
/// Without a tolerance, a gap below this share of the size counts as the rounding of a file.
const FILE_ROUNDING: f64 = 1e-7;
/// One round for the angle cuts a span into at most this many, since the turn may be confined to a part of it.
const MOST_CUTS: f64 = 6.0;

/// One direction that is to be fitted.
pub(super) struct KnotSearch<'a> {
    bundle: CurveBundle,
    knots: &'a Knots,
    rules: KnotRules,
    fitter: Fitter,
    joints: Vec<Discontinuity>,
    /// A smaller gap between two pieces of the source is closed.
    least_jump: f64,
}

impl<'a> KnotSearch<'a> {
    /// `bundle` runs along `axis` of `source`. The `tolerance` is in the frame's units, and 0 if there is none.
    pub(super) fn new(
        bundle: CurveBundle,
        source: &'a Spline,
        axis: Axis,
        options: &Options,
        tolerance: f64,
        cx: &Context,
    ) -> Result<Self> {
        let (knots, degree) = (&source.knots[axis], options.degree[axis]);
        let gap = (16.0 * bundle.values.noise).max(1e-3 * tolerance);
        let seam = || joints::seam_order(&bundle, degree - 1, gap, cx);
        let ends = match options.ends {
            Some(ends) => ends,
            None if degree == 1 => [End::C(0); 2],
            None => [seam()?.filter(|&order| order > 0).map_or(End::G1, End::C); 2],
        };
        let most_repeats = options.continuity.map_or(degree + 1, |order| degree - order);
        let rules = KnotRules {
            degree,
            ends,
            most_repeats,
            most_points: options.max_points.unwrap_or(usize::MAX),
            keeps_angle: options.max_angle.is_some() && tolerance > 0.0,
        };
        let limits = (tolerance, options.max_angle);
        let joints = if tolerance > 0.0 { joints::find(&bundle, knots, degree, limits, cx)? } else { Vec::new() };
        let least_jump = if tolerance > 0.0 { gap.max(0.25 * tolerance) } else { gap.max(FILE_ROUNDING) };
        Ok(Self { bundle, knots, rules, fitter: Fitter::new(source.knots.len() == 1), joints, least_jump })
    }

    fn fit(&self, layout: KnotLayout, cx: &Context) -> Result<Fit> {
        self.fitter.fit(&self.bundle, layout, self.rules, None, cx)
    }

    /// A fit on knots that differ from those of `earlier` in a few places.
    fn refit(&self, layout: KnotLayout, earlier: &Fit, cx: &Context) -> Result<Fit> {
        self.fitter.fit(&self.bundle, layout, self.rules, Some(earlier), cx)
    }

    /// The source's knots, repeated so that the result is as smooth as the source or as the degree allows. A knot that
    /// needs no repeat at all, since the source is smoother than that, is kept `kept` times: 0 or 1.
    fn own_layout(&self, kept: usize) -> KnotLayout {
        let (domain, most) = (self.bundle.domain(), self.rules.most_repeats);
        KnotLayout::new(domain, self.knots.inside(domain).map(|(t, own)| (t, self.repeats(t, own).clamp(kept, most))))
    }

    /// The multiplicity at which the result is as smooth as the source is at the knot `t`, which it has `own` times.
    /// Readers refuse a knot that lets a spline jump, so it gets one only if the source does jump there.
    fn repeats(&self, t: f64, own: usize) -> usize {
        let [start, end] = self.bundle.domain();
        let jumps = own > self.bundle.degree && start < t && t < end && self.bundle.jump_at(t) > self.least_jump;
        (own + self.rules.degree).saturating_sub(self.bundle.degree).min(self.rules.degree + usize::from(jumps))
    }

    /// The fit on the source's own knots.
    pub(super) fn unsplit(&mut self, keep_ends: bool, cx: &Context) -> Result<Fit> {
        let layout = self.own_layout(1);
        if !keep_ends && layout.clone().with_room(self.rules, cx)? != layout && self.rules.degree > 1 {
            self.rules.ends = [End::G1; 2];
        }
        self.fit(layout, cx)
    }

    /// The fit that undoes a degree elevation within `target`, if the bundle is one.
    pub(super) fn unelevated(&mut self, options: &Options, target: f64, cx: &Context) -> Result<Option<Fit>> {
        let (rules, bundle) = (self.rules, &self.bundle);
        if bundle.values.weights == Weights::Removed || bundle.degree <= rules.degree {
            return Ok(None);
        }
        // A lower degree than was asked for has no room for the tangents, so it must be exact to rounding.
        let lowest = if options.exact_degree || options.ends.is_some() || options.continuity.is_some() {
            rules.degree
        } else {
            1
        };
        let (mut degree, mut differences) = (lowest, Vec::new());
        for piece in 0..bundle.pieces() {
            differences.clear();
            differences.extend_from_slice(bundle.net(piece));
            let mut noise = bundle.values.noise;
            for order in 0..=rules.degree {
                cx.tick(4 * differences.len())?;
                difference(&mut differences, bundle.width);
                noise *= 2.0;
                // Files are often written with twelve digits.
                let negligible = if order == rules.degree { 1e4 * noise } else { noise };
                if order == degree && longest_row(&differences, bundle.values.blocks).sqrt() > negligible {
                    degree += 1;
                }
            }
            if degree > rules.degree {
                return Ok(None);
            }
        }
        self.rules.degree = degree;
        if options.ends.is_none() {
            self.rules.ends = [if degree > 1 { End::G1 } else { End::C(0) }; 2];
        }
        let layout = self.own_layout(0);
        let fit = self.fit(if options.ends.is_some() { layout.with_room(self.rules, cx)? } else { layout }, cx)?;
        if fit.error() <= (0.1 * target).min(1e6 * self.bundle.values.noise) && fit.points() <= rules.most_points {
            return Ok(Some(fit));
        }
        self.rules = rules;
        Ok(None)
    }

    pub(super) fn forecast(&self, cx: &Context) -> Result<Forecast> {
        Forecast::new(&self.bundle, self.rules.degree, &mut self.fitter.samples.borrow_mut(), cx)
    }

    /// A fit on at least the `given` knots with errors up to `target`.
    pub(super) fn around(&self, given: impl Iterator<Item = (f64, usize)>, target: f64, cx: &Context) -> Result<Fit> {
        let mut layout = KnotLayout::new(self.bundle.domain(), given);
        layout.pin(self.corners(target));
        self.repair(self.fit(layout.with_room(self.rules, cx)?, cx)?, None, target, cx)
    }

    fn corners(&self, target: f64) -> impl Iterator<Item = (f64, usize)> + '_ {
        let order = move |joint: &Discontinuity| joint.rough_order(0.0, target).or(joint.corner.then_some(1));
        self.joints.iter().filter_map(move |joint| Some(pins(joint, order(joint)?, target, self.rules))).flatten()
    }

    /// A fit with few control points and errors up to `target`.
    pub(super) fn run(&self, forecast: &Forecast, target: f64, cx: &Context) -> Result<Fit> {
        let (degree, mut density) = (self.rules.degree, forecast.density(target));
        let mut layout = KnotLayout::new(self.bundle.domain(), self.corners(target));
        layout.pin(self.forecast_pins(&mut density, target).into_iter());
        let mut fit = self.fit(layout.respread(&density, MARGINS[0], self.rules, cx)?, cx)?;
        let mut best: Option<Fit> = None;
        for round in 0..12 {
            let (points, passes) = (fit.points(), fit.error() <= target);
            if passes && fit.layout.is_pinned() {
                break;
            }
            let density = Density::measured(fit.layout.breaks(), &fit.errors, degree, target);
            let (mut layout, blamed) = (Cow::Borrowed(&fit.layout), self.blamed_pins(&fit, &density, target));
            if !blamed.is_empty() {
                layout.to_mut().pin(blamed.into_iter());
            }
            let next = layout.respread(&density, MARGINS[1], self.rules, cx)?;
            let wanted = next.points(degree);
            let known = if passes { points } else { usize::MAX }.min(best.as_ref().map_or(usize::MAX, Fit::points));
            let settled = round > 0 && wanted.abs_diff(points) <= points / 10 + 1;
            if wanted as f64 >= WORTHWHILE * known as f64 || settled || next == fit.layout {
                break;
            }
            let previous = std::mem::replace(&mut fit, self.fit(next, cx)?);
            if passes && points == known {
                best = Some(previous);
            }
        }
        match self.repair(fit, best, target, cx) {
            // Knots that were spread over a cluster of the source's can be too close together to be repaired.
            Err(Error::Unattainable(_)) => {
                self.repair(self.fit(self.own_layout(1).with_room(self.rules, cx)?, cx)?, None, target, cx)
            }
            found => found,
        }
    }

    /// Lowers the degree of a fit that needed no knots of its own, down to 3, as far as `target` allows.
    pub(super) fn lower_degree(&mut self, mut fit: Fit, target: f64, cx: &Context) -> Result<Fit> {
        let room = 2 * self.rules.ends[0].points().max(self.rules.ends[1].points()).max(2);
        let mut lowest = room - 1;
        while lowest < self.rules.degree {
            let (rules, steps) = (self.rules, (self.rules.degree - lowest).div_ceil(2));
            self.rules.degree -= steps;
            self.rules.most_repeats = rules.most_repeats.saturating_sub(steps);
            let layout = fit.layout.lowered(steps).filter(|_| self.rules.most_repeats > 0);
            match layout.map(|layout| self.fit(layout, cx)).transpose()?.filter(|lower| lower.error() <= 0.9 * target) {
                Some(lower) => fit = lower,
                None => (lowest, self.rules) = (self.rules.degree + 1, rules),
            }
        }
        Ok(fit)
    }

    /// Pins for the jumps that spans of the forecast length would not follow. Jumps that are too close together for
    /// that to be clear are added to the density instead.
    fn forecast_pins(&self, density: &mut Density, target: f64) -> Vec<(f64, usize)> {
        let (mut found, [start, end], mut index) = (Vec::new(), self.bundle.domain(), 0);
        for joint in &self.joints {
            index = density.index_from(index, joint.range[0]);
            let sides = [index.saturating_sub(1), density.index_from(index, joint.range[1])];
            let length = sides.iter().map(|&i| density.length(i) / density.masses[i]).fold(end - start, f64::min);
            if let Some(order) = joint.rough_order(length.min(2.0 * joint.unit), target) {
                found.extend(pins(joint, order, target, self.rules));
            } else if let Some(order) = joint.rough_order(length, target) {
                let reach = joint.reach(order, target);
                sides
                    .iter()
                    .for_each(|&i| density.masses[i] = density.masses[i].max(density.length(i).min(reach) / reach));
            }
        }
        found
    }

    /// Pins for the jumps that explain the error of a span that failed.
    fn blamed_pins(&self, fit: &Fit, density: &Density, target: f64) -> Vec<(f64, usize)> {
        let mut span = 0;
        let blamed = |joint: &Discontinuity| {
            span = density.index_from(span, joint.range[0]);
            let length = (fit.errors[span] > target).then(|| density.length(span) / density.masses[span])?;
            Some(pins(joint, joint.rough_order(length, target)?, target, self.rules))
        };
        self.joints.iter().filter_map(blamed).flatten().collect()
    }

    /// The source's knots in the spans that failed, at `most` so often each. Errors that new knots do not lower come
    /// from what happens at these.
    fn own_pins<'b>(
        &'b self,
        fit: &'b Fit,
        breaks: &'b [f64],
        target: f64,
        most: usize,
    ) -> impl Iterator<Item = (f64, usize)> + 'b {
        let most = self.rules.most_repeats.min(most).max(1);
        let failed = breaks.windows(2).zip(&fit.errors).filter(move |(_, error)| **error > target);
        let inside = |span: &[f64]| self.knots.inside([span[0].next_down(), span[1].next_up()]);
        let few = failed.filter(move |(span, _)| inside(span).nth(FEW_KNOTS).is_none());
        let knots = few.flat_map(move |(span, _)| inside(span));
        knots.map(move |(t, own)| (t, self.repeats(t, own).clamp(1, most)))
    }

    /// Adds knots until `fit` is within `target`, unless it then has no fewer points than `best`, which is.
    fn repair(&self, mut fit: Fit, mut best: Option<Fit>, target: f64, cx: &Context) -> Result<Fit> {
        let (mut least, mut stalls) = (f64::INFINITY, 0);
        for _ in 0..MOST_ROUNDS {
            if let Some(best) = best.take_if(|best| best.points() <= fit.points()) {
                return Ok(best);
            }
            if fit.error() <= target {
                return Ok(fit);
            }
            let density = Density::measured(fit.layout.breaks(), &fit.errors, self.rules.degree, 0.999 * target);
            let mut next = fit.layout.repair(&density, self.rules, cx)?;
            (least, stalls) = if fit.error() < 0.8 * least { (fit.error(), 0) } else { (least, stalls + 1) };
            // A knot that makes a corner is the last resort, since some readers split the curve there.
            for (stage, most) in [(1, self.rules.degree - 1), (2, self.rules.degree + 1)] {
                if stalls >= stage * MOST_STALLS || next == fit.layout {
                    next.pin(self.own_pins(&fit, &density.breaks, target, most));
                    next = next.with_room(self.rules, cx)?;
                }
            }
            if let Some(best) = best.take_if(|best| best.points() <= next.points(self.rules.degree)) {
                return Ok(best);
            }
            if next == fit.layout {
                break;
            }
            fit = self.refit(next, &fit, cx)?;
        }
        let span = fit.errors.iter().position(|&error| error > target).unwrap_or(0);
        fail!(
            Unattainable,
            "no knots bring the error within the tolerance near parameter {:?}",
            fit.layout.breaks()[span]
        )
    }

    /// Adds knots at each parameter, to lower the error there by the factor that comes with it.
    pub(super) fn tighten(&mut self, fit: Fit, places: &[(f64, f64)], target: f64, cx: &Context) -> Result<Fit> {
        let (breaks, mut errors) = (fit.layout.breaks(), fit.errors.clone());
        // The samples did not show the excess, so a small error is no reason to lengthen a span beside it.
        errors.iter_mut().for_each(|error| *error = error.max(0.5 * target));
        for &(t, factor) in places {
            for span in fit.spans_at(t).flat_map(|span| fit.causes(span, &breaks)) {
                errors[span] = errors[span].max(factor * target);
            }
            cx.tick(1000)?;
        }
        let density = Density::measured(breaks, &errors, self.rules.degree, target);
        self.fitter.look_closer();
        self.on_layout(fit.layout.repair(&density, self.rules, cx)?, &fit, target, cx)
    }

    /// How many spans each span of `fit` must become, to lower the angle at each parameter by the factor that comes
    /// with it. The error of a derivative falls with the power of the degree.
    pub(super) fn spans_for_angle(&self, fit: &Fit, places: &[(f64, f64)]) -> Vec<f64> {
        let mut factors = vec![1.0f64; fit.errors.len()];
        for &(t, factor) in places {
            fit.spans_at(t).for_each(|span| factors[span] = factors[span].max(factor));
        }
        // A fold or a reversal says nothing about how much shorter the spans must be.
        let spans = |factor: f64| if factor < 1e100 { root(factor, self.rules.degree) } else { MOST_CUTS };
        factors.into_iter().map(spans).collect()
    }

    /// The knots on which the spans of `fit` are cut into so many `spans`, as far as one round goes.
    pub(super) fn layout_for_angle(&self, fit: &Fit, spans: &[f64], target: f64, cx: &Context) -> Result<KnotLayout> {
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
    pub(super) fn on_layout(&self, layout: KnotLayout, earlier: &Fit, target: f64, cx: &Context) -> Result<Fit> {
        self.repair(self.refit(layout, earlier, cx)?, None, target, cx)
    }
}
