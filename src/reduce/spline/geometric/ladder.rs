//! The search for few spans between two corners. It keeps the best fit for each number of spans, as the rungs of a ladder.

use std::rc::Rc;

use super::settle::{Aim, Start, settle};
use super::slide::{Run, Slide};
use super::spread::{refined, spread, thinned};
use super::stretch::Stretch;
use super::track::{Anchor, Track};
use super::tuning::{
    COARSEST_THINNING, EXTRA_ORDER, FEW_SPANS, FINEST_THINNING, FIRST_SHARE, HIGH_SAMPLE, LEAST_ERROR, MANY_SPANS,
    MASS_MARGIN, MOST_ROUNDS, NEAR_MISS, NEAR_REPEAT, POOR_SHARE, Pace, QUICK_STEPS, RESCUE_SHARE, RESCUE_STEPS,
    RESCUED_SPANS, ROUNDS, SPREADING_ROUNDS, Steps, THOROUGH_STEPS, WINDOWS, WORTHWHILE,
};
use crate::kernel::rounding::root;
use crate::{Context, Result};

pub(super) struct Ladder {
    track: Rc<Track>,
    /// The samples that part the track into spans of the fit at equal parameters.
    marks: Vec<usize>,
    /// The spans that take as many control points as that fit has.
    equal_spans: usize,
    degree: usize,
    pace: &'static Pace,
    budget: f64,
    is_uneven: bool,
    /// Fits with ever more spans and ever smaller errors.
    rungs: Vec<Rc<Slide>>,
    /// The numbers of spans and the targets at which thinning has failed.
    stuck: Vec<(usize, f64)>,
}

impl Ladder {
    pub(super) fn new(stretch: &Stretch, cx: &Context) -> Result<Option<Self>> {
        let (sites, setting, mut marks) = (&stretch.sites, stretch.setting, vec![0.0]);
        let is_repeated = |site: usize| 0 < site && site < stretch.spans() && sites[site].repeats > 1;
        for span in 0..stretch.spans() {
            let after = NEAR_REPEAT.into_iter().filter(|_| is_repeated(span));
            let before = NEAR_REPEAT.into_iter().rev().filter(|_| is_repeated(span + 1)).map(|share| 1.0 - share);
            after.chain(before).chain([1.0]).try_for_each(|share| cx.push(&mut marks, span as f64 + share))?;
        }
        Ok(stretch.track(&marks, cx)?.map(|(track, marks)| Self {
            track: Rc::new(track),
            marks,
            equal_spans: 1 + sites[1..stretch.spans()].iter().map(|site| site.repeats).sum::<usize>(),
            degree: setting.degree,
            pace: setting.pace,
            budget: setting.budget,
            is_uneven: stretch.is_uneven,
            rungs: Vec::new(),
            stuck: Vec::new(),
        }))
    }

    /// The fit with the fewest spans within a `target`. Without one, the best fit with as many points as at equal parameters.
    pub(super) fn fit(&mut self, target: Option<f64>, cx: &Context) -> Result<Option<Run>> {
        let slide = match target {
            Some(target) => self.reach(target, cx)?,
            None => self.best_of_equal_size(cx)?,
        };
        Ok(slide.map(|slide| Run { track: self.track.clone(), slide }))
    }

    fn best_of_equal_size(&mut self, cx: &Context) -> Result<Option<Rc<Slide>>> {
        let starts = if self.equal_spans < self.fewest_spans() { 0 } else { self.pace.starts };
        for start in Start::list(self.is_uneven).take(starts) {
            self.try_out(self.started(start, self.equal_spans, cx)?, Aim::least(self.budget), THOROUGH_STEPS, cx)?;
        }
        Ok(self.rungs.last().cloned())
    }

    fn reach(&mut self, target: f64, cx: &Context) -> Result<Option<Rc<Slide>>> {
        if let Some(nearest) = self.best(target).or(self.rungs.last()) {
            self.descend(Slide::clone(nearest), target, cx)?;
        }
        let first_spans = ((FIRST_SHARE * (self.marks.len() - 1) as f64) as usize).max(self.fewest_spans());
        for (tried, start) in Start::list(self.is_uneven).enumerate() {
            match self.best(target).map(|best| best.spans() - 1) {
                // The second start is the last hope of a stretch that has no fit yet.
                None if tried < 2 => {
                    let slide =
                        self.try_out(self.started(start, first_spans, cx)?, Aim::within(target), QUICK_STEPS, cx)?;
                    slide.map_or(Ok(()), |slide| self.descend(slide, target, cx))?;
                }
                Some(fewer) if tried < self.pace.starts && (self.fewest_spans()..FEW_SPANS).contains(&fewer) => {
                    let slide = self.started(start, first_spans.min(fewer), cx)?;
                    self.try_out(slide, Aim::within(target), THOROUGH_STEPS, cx)?;
                }
                _ => {}
            }
            if self.pace.thins {
                self.thin(target, cx)?;
            } else if tried == 0 && self.is_poor(target) {
                let slide = self.started(
                    start,
                    ((RESCUE_SHARE * self.equal_spans as f64) as usize).max(self.fewest_spans()),
                    cx,
                )?;
                let slide = self.try_out(slide, Aim::within(target), RESCUE_STEPS, cx)?;
                slide.map_or(Ok(()), |slide| self.descend(slide, target, cx))?;
            }
        }
        Ok(self.best(target).cloned())
    }

    fn is_poor(&self, target: f64) -> bool {
        RESCUED_SPANS.contains(&self.equal_spans) && self.known(target) as f64 > POOR_SHARE * self.equal_spans as f64
    }

    fn fewest_spans(&self) -> usize {
        self.track.anchors.iter().map(Anchor::points).sum::<usize>().saturating_sub(self.degree).max(1)
    }

    fn best(&self, target: f64) -> Option<&Rc<Slide>> {
        self.rungs.iter().find(|rung| rung.error() <= target)
    }

    /// The spans that are known to suffice for a `target`.
    fn known(&self, target: f64) -> usize {
        self.best(target).map_or(usize::MAX, |best| best.spans())
    }

    /// A fit with so many `spans`, which are spread as those at equal parameters are.
    fn started(&self, start: Start, spans: usize, cx: &Context) -> Result<Slide> {
        let slide = start.slide(&self.track, self.degree, cx)?;
        let breaks = cx.collect(self.marks.iter().map(|&mark| slide.places[mark]))?;
        Ok(slide.with_knots(&spread(&breaks, &cx.filled(breaks.len() - 1, 1.0)?, spans)))
    }

    /// Settles a fit, and makes it a rung unless another is as good in both ways.
    fn try_out(&mut self, slide: Slide, aim: Aim, steps: Steps, cx: &Context) -> Result<Option<Slide>> {
        let steps = if slide.spans() == 1 && !steps.is_thorough { self.pace.piece } else { steps };
        let Some(slide) = settle(slide, &self.track, aim, steps, cx)? else { return Ok(None) };
        let (spans, error) = (slide.spans(), slide.error());
        if slide.is_even() && self.rungs.iter().all(|rung| rung.spans() > spans || rung.error() > error) {
            self.rungs.retain(|rung| rung.spans() < spans || rung.error() < error);
            self.rungs.insert(self.rungs.partition_point(|rung| rung.spans() < spans), Rc::new(slide.clone()));
        }
        Ok(Some(slide))
    }

    /// Spreads the knots by the errors while that promises fewer. Where a long fit goes on failing, it refines those spans.
    fn descend(&mut self, mut slide: Slide, target: f64, cx: &Context) -> Result<()> {
        let mut has_kept_count = false;
        for round in 0..MOST_ROUNDS {
            let (spans, masses, fails) = (slide.spans(), masses(&slide, target), slide.error() > target);
            let least = if fails { spans + usize::from(has_kept_count || spans == 1) } else { spans / 4 };
            let wanted = ((MASS_MARGIN * masses.iter().sum::<f64>()).ceil() as usize).clamp(least, 2 * spans + 2);
            let inner = match fails && round >= SPREADING_ROUNDS && spans >= MANY_SPANS {
                true => refined(slide.breaks(), &masses),
                false => spread(slide.breaks(), &masses, wanted.max(self.fewest_spans())),
            };
            let is_done = round >= ROUNDS && self.best(target).is_some();
            let too_many = (WORTHWHILE * self.known(target) as f64).min((2 * self.marks.len() + 2) as f64);
            if is_done || (inner.len() + 1) as f64 >= too_many {
                break;
            }
            if fails && slide.error() < NEAR_MISS * target {
                let high = slide
                    .emphasis
                    .iter_mut()
                    .zip(&slide.distances)
                    .filter(|(_, distance)| **distance > HIGH_SAMPLE * target);
                high.for_each(|(emphasis, _)| *emphasis *= 2.0);
            }
            has_kept_count = inner.len() + 1 == spans;
            let Some(next) = self.try_out(slide.with_knots(&inner), Aim::within(target), QUICK_STEPS, cx)? else {
                break;
            };
            slide = next;
        }
        Ok(())
    }

    /// High effort: takes knots out of the best fit, as long as thorough steps make up for them.
    fn thin(&mut self, target: f64, cx: &Context) -> Result<()> {
        let mut most = usize::MAX;
        while let Some(from) = self.best(target).filter(|best| !self.stuck.contains(&(best.spans(), target))).cloned() {
            let (spans, breaks, masses) = (from.spans(), from.breaks(), masses(&from, target));
            let count = (spans / COARSEST_THINNING).max(1).min(most);
            if count == 0 || count < spans / FINEST_THINNING || spans - count < self.fewest_spans() {
                self.stuck.push((spans, target));
                break;
            }
            for window in WINDOWS {
                if self.known(target) == spans {
                    let inner = window.map_or_else(
                        || spread(breaks, &masses, spans - count),
                        |own| thinned(breaks, &masses, count, own),
                    );
                    self.recover(Slide::clone(&from).with_knots(&inner), target, cx)?;
                }
            }
            if self.known(target) == spans {
                most = count / 2;
            }
        }
        Ok(())
    }

    /// Settles a fit that has just been thinned. A long one may fail in a few spans only, and those get their knots back.
    fn recover(&mut self, mut slide: Slide, target: f64, cx: &Context) -> Result<()> {
        // The peaks move with the knots, so only a rough emphasis is still of use.
        slide.emphasis.iter_mut().for_each(|emphasis| *emphasis = emphasis.sqrt().sqrt());
        while slide.spans() < self.known(target) {
            let settled = self.try_out(slide, Aim::within(target), THOROUGH_STEPS, cx)?;
            let Some(failed) = settled.filter(|settled| settled.error() > target) else { break };
            let inner = refined(failed.breaks(), &masses(&failed, target));
            if inner.len() < failed.spans() {
                break;
            }
            slide = failed.with_knots(&inner);
        }
        Ok(())
    }
}

fn masses(slide: &Slide, target: f64) -> Vec<f64> {
    let least = (LEAST_ERROR * slide.error().min(target)).max(f64::MIN_POSITIVE);
    slide.errors.iter().map(|&error| root(error.max(least) / target, slide.degree + EXTRA_ORDER)).collect()
}
