//! High effort in one direction: a ladder of optimised fits with fewer and fewer knots, or the best fit for a count.

use super::density::Density;
use super::fit::Fit;
use super::layout::KnotLayout;
use super::search::KnotSearch;
use super::shifts;
use crate::kernel::quad;
use crate::kernel::rounding::root;
use crate::reduce::End;
use crate::reduce::spline::source::bundle::longest_row;
use crate::reduce::spline::tuning::{
    FINEST_DROP, LARGEST_DROP, MOST_PATCHES, MOST_SPREADS, MOST_TARGETS, NOISY_GAP, STRAGGLERS, TARGET_STEP,
};
use crate::{Context, Error, Result};

/// The ways to get from a fit to knots for fewer points. Each leads to another local optimum.
#[derive(Clone, Copy)]
enum Thinning {
    /// Take out the knots that are missed least.
    Cheapest,
    /// Spread the free knots afresh.
    Spread,
    /// The same, with no pins but the corners.
    Unpinned,
}

impl KnotSearch<'_> {
    /// Optimised fits from `start` down to the fewest points that each of the rising `targets` allows, in the order of
    /// their points. Each has a smaller error than those before it. If the direction `keeps_pins`, none of them moves.
    pub(crate) fn ladder(&self, start: &Fit, targets: &[f64], keeps_pins: bool, cx: &Context) -> Result<Vec<Fit>> {
        let thinnings = &[Thinning::Cheapest, Thinning::Spread, Thinning::Unpinned][..3 - usize::from(keeps_pins)];
        let (highest, first) = (targets[targets.len() - 1], self.loosened(start.layout.clone(), keeps_pins));
        let mut rungs = Vec::from_iter(self.rung(first, usize::MAX, [highest, f64::INFINITY], cx)?);
        for &target in targets {
            let mut most = usize::MAX;
            while let Some(from) = rungs.iter().find(|rung| rung.error() <= target) {
                let (points, spans) = (from.points(), (from.points() - from.degree()) as f64);
                let foreseen = spans * (1.0 - root(from.error() / target, from.degree() + 1)).min(LARGEST_DROP);
                let drop = (foreseen as usize).max(1).max(points / FINEST_DROP).min(most);
                if drop == 0 || drop < points / FINEST_DROP {
                    break;
                }
                let (mut found, mut tried) = (Vec::new(), Vec::new());
                for &thinning in thinnings {
                    if passes(&found, target) {
                        break;
                    }
                    let layout = self.thinned(from, thinning, points - drop, keeps_pins, cx)?;
                    if layout.points(from.degree()) < points && !tried.contains(&layout) {
                        tried.push(layout.clone());
                        found.extend(self.rung(layout, points, [target, highest], cx)?);
                    }
                }
                if !passes(&found, target) {
                    most = drop / 2;
                }
                rungs.append(&mut found);
                rungs.sort_by(|a, b| a.points().cmp(&b.points()).then(a.error().total_cmp(&b.error())));
                rungs.dedup_by(|later, kept| later.error() >= kept.error());
            }
        }
        Ok(rungs)
    }

    /// The optimised fit from `layout`, unless it will miss the `goal`. If only a few of many spans miss the `target`,
    /// they get more knots, while that leaves fewer points than are `known` to suffice.
    fn rung(&self, layout: KnotLayout, known: usize, [target, goal]: [f64; 2], cx: &Context) -> Result<Option<Fit>> {
        let mut rung = self.optimise(layout, Some(goal), cx)?;
        for _ in 0..MOST_PATCHES {
            let Some(fit) = rung.as_ref().filter(|fit| fit.error() > target && fit.points() >= STRAGGLERS) else {
                break;
            };
            let patched = fit.layout.refined(&fit.density(target), &self.rules, cx)?;
            if patched.points(fit.degree()) >= known.min(fit.points() + fit.points() / STRAGGLERS + 1) {
                break;
            }
            rung = self.optimise(patched, Some(goal), cx)?.or(rung);
        }
        Ok(rung)
    }

    /// Frees the simple pins, unless they make corners.
    fn loosened(&self, mut layout: KnotLayout, keeps_pins: bool) -> KnotLayout {
        let is_loose = |repeats: usize| repeats == 1 && self.rules.degree > 1 && !keeps_pins;
        layout.sites.iter_mut().for_each(|site| site.pinned &= !is_loose(site.repeats));
        layout
    }

    /// Knots like those of `fit`, for about so many `points`.
    fn thinned(
        &self,
        fit: &Fit,
        thinning: Thinning,
        points: usize,
        keeps_pins: bool,
        cx: &Context,
    ) -> Result<KnotLayout> {
        let mut layout = fit.layout.clone();
        match thinning {
            Thinning::Cheapest => return self.without_cheapest(fit, fit.points() - points, keeps_pins, cx),
            Thinning::Spread => {}
            Thinning::Unpinned => layout.sites.retain(|site| site.repeats == 0 || site.repeats >= self.rules.degree),
        }
        layout.respread_to(&fit.density(fit.error().max(f64::MIN_POSITIVE)), points, &self.rules, cx)
    }

    /// Takes one repeat from up to `count` knots that are no corners and no neighbours of each other.
    fn without_cheapest(&self, fit: &Fit, count: usize, keeps_pins: bool, cx: &Context) -> Result<KnotLayout> {
        let (bundle, degree, mut layout) = (&self.solver.bundle, fit.degree(), fit.layout.clone());
        let (mut costs, mut jump, mut index) = (Vec::new(), vec![quad::ZERO; bundle.width], degree + 1);
        for (i, site) in layout.sites.iter().enumerate() {
            if !site.pinned || (!keeps_pins && (1..degree).contains(&site.repeats)) {
                let spread = shifts::jump(&fit.solution, index..index + site.repeats, &mut jump);
                cx.push(&mut costs, (longest_row(&jump, bundle.values.blocks).sqrt() / spread, i))?;
                cx.tick(16 * degree * (degree + bundle.width))?;
            }
            index += site.repeats;
        }
        cx.sort_by(&mut costs, |a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)))?;
        let (mut is_taken, mut left) = (cx.filled(layout.sites.len(), false)?, count);
        for (_, i) in costs {
            if left > 0 && !is_taken[i - 1] && !is_taken[i + 1] {
                (is_taken[i], left) = (true, left - 1);
                layout.sites[i].repeats -= 1;
            }
        }
        let mut taken = is_taken.into_iter();
        layout.sites.retain(|site| taken.next() != Some(true) || site.repeats > 0);
        self.loosened(layout, keeps_pins).with_room(&self.rules, cx)
    }

    /// The fit with exactly so many `points` and the least error. Unless the caller asked to `keep_ends`, they give way
    /// to lack of room.
    pub(crate) fn best_with(&mut self, points: usize, keep_ends: bool, cx: &Context) -> Result<Fit> {
        if !keep_ends && self.rules.degree > 1 && points < self.rules.conditions.most_points() {
            self.rules.conditions.ends = [if points < 2 * End::G1.points() { End::C(0) } else { End::G1 }; 2];
        }
        let (forecast, mut best) = (self.forecast(cx)?, None::<Fit>);
        let even = Density { breaks: self.solver.bundle.domain().to_vec().into(), masses: vec![1.0] };
        let mut plain = KnotLayout::new(self.solver.bundle.domain(), std::iter::empty()).respread_to(
            &even,
            points,
            &self.rules,
            cx,
        )?;
        for _ in 0..MOST_SPREADS / 2 {
            let fit = self.fit(plain, None, cx)?;
            plain =
                fit.layout.respread_to(&fit.density(fit.error().max(f64::MIN_POSITIVE)), points, &self.rules, cx)?;
        }
        for layout in
            [plain, self.pins().own_layout(1)].into_iter().filter(|layout| layout.points(self.rules.degree) <= points)
        {
            self.offer(self.fit(layout, None, cx), points, &mut best, cx)?;
        }
        // Corners and other pins depend on the error that is reached, so searches for falling errors supply them.
        let mut target = TARGET_STEP * best.as_ref().map_or(1.0, Fit::error);
        for _ in 0..MOST_TARGETS {
            if best.as_ref().map_or(target, Fit::error).min(target) <= NOISY_GAP * self.solver.bundle.values.noise {
                break;
            }
            self.find_joints(target, None, cx)?;
            let found = self.run(&forecast, target, cx);
            let is_last = !found.as_ref().is_ok_and(|fit| fit.points() <= points);
            self.offer(found, points, &mut best, cx)?;
            if is_last {
                break;
            }
            target /= TARGET_STEP;
        }
        let Some(best) = best else { fail!(Unattainable, "no regular fit has {points} control points") };
        Ok(best)
    }

    /// Brings a fit, if it was `found`, to so many `points`, optimises it, and keeps it if it is the `best`.
    fn offer(&self, found: Result<Fit>, points: usize, best: &mut Option<Fit>, cx: &Context) -> Result<()> {
        let optimised = match found.and_then(|fit| self.resized(fit, points, cx)) {
            Ok(Some(fit)) => [self.optimise(self.loosened(fit.layout.clone(), false), None, cx)?, Some(fit)],
            Err(Error::Cancelled) => return Err(Error::Cancelled),
            _ => return Ok(()),
        };
        *best = best
            .take()
            .into_iter()
            .chain(optimised.into_iter().flatten())
            .min_by(|a, b| a.error().total_cmp(&b.error()));
        Ok(())
    }

    /// Takes out the cheapest knots, or halves the worst spans, until `fit` has so many `points`. None if it cannot.
    fn resized(&self, mut fit: Fit, points: usize, cx: &Context) -> Result<Option<Fit>> {
        while fit.points() != points {
            let (mut layout, most) = (fit.layout.clone(), (LARGEST_DROP * fit.layout.spans() as f64) as usize + 1);
            if fit.points() > points {
                layout = self.without_cheapest(&fit, most.min(fit.points() - points), false, cx)?;
            } else {
                let breaks = layout.breaks();
                let middle =
                    |ends: &[f64]| self.rules.spacing.place(ends[0] + 0.5 * (ends[1] - ends[0]), ends[1] - ends[0]);
                let spans =
                    breaks.windows(2).zip(&fit.solution.errors).map(|(ends, &error)| (error, ends, middle(ends)));
                let mut spans = cx.collect(spans.filter(|(_, ends, t)| !ends.contains(t)))?;
                cx.sort_by(&mut spans, |a, b| b.0.total_cmp(&a.0).then(a.2.total_cmp(&b.2)))?;
                layout.insert(spans.into_iter().take(most.min(points - fit.points())).map(|(.., t)| t));
            }
            if layout.points(fit.degree()).abs_diff(points) >= fit.points().abs_diff(points) {
                return Ok(None);
            }
            fit = self.fit(layout, None, cx)?;
        }
        Ok(Some(fit))
    }
}

fn passes(fits: &[Fit], target: f64) -> bool {
    fits.iter().any(|fit| fit.error() <= target)
}
