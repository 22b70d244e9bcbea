//! The search for few Bézier pieces between two corners. Each is as long as it can be, and then they are evened out.

use std::rc::Rc;

use super::settle::{Aim, Start, settle};
use super::slide::Run;
use super::spread::spread;
use super::stretch::Stretch;
use super::tuning::{EVENINGS, FIRST_LINK, LEAST_LINK_MASS, LINK_RESOLUTION, MOST_LINK_TRIALS};
use crate::kernel::rounding::root;
use crate::{Context, Result};

pub(super) struct Chain<'a>(Stretch<'a>);

/// A piece, and the mark at which it ends. Marks count the spans of the stretch.
type Link = (Run, f64);

impl<'a> Chain<'a> {
    pub(super) fn new(stretch: Stretch<'a>) -> Self {
        Self(stretch)
    }

    /// Without a `target`, each span of the stretch becomes a piece.
    pub(super) fn fit(&self, target: Option<f64>, cx: &Context) -> Result<Option<Vec<Run>>> {
        let Some(target) = target else {
            return self.between(&cx.collect((0..=self.0.spans()).map(|mark| mark as f64))?, None, cx);
        };
        let (mut runs, mut marks) = (Vec::new(), vec![0.0]);
        let (mut start, mut length, last) = (0.0, FIRST_LINK, self.0.spans() as f64);
        while start < last {
            let Some((run, end)) = self.longest(start, length, target, cx)? else { return Ok(None) };
            if runs.len() > self.0.spans() {
                return Ok(None);
            }
            cx.push(&mut runs, run)?;
            cx.push(&mut marks, end)?;
            (start, length) = (end, end - start);
        }
        // The last piece gets what is left, and may be a sliver.
        for _ in 0..if runs.len() > 1 { EVENINGS } else { 0 } {
            let masses = cx.collect(runs.iter().map(|run| self.mass(run, target).max(LEAST_LINK_MASS)))?;
            let even = [&[0.0], &spread(&marks, &masses, runs.len())[..], &[last]].concat();
            match self.between(&even, Some(target), cx)? {
                Some(others) if Run::error_of(&others) < Run::error_of(&runs) => (runs, marks) = (others, even),
                _ => break,
            }
        }
        Ok(Some(runs))
    }

    /// How many pieces a `run` should become. In the plane, the error grows with the length to the power of twice the degree.
    fn mass(&self, run: &Run, target: f64) -> f64 {
        root(run.slide.error() / target, 2 * self.0.setting.degree)
    }

    fn between(&self, marks: &[f64], target: Option<f64>, cx: &Context) -> Result<Option<Vec<Run>>> {
        marks.windows(2).map(|pair| self.piece([pair[0], pair[1]], target, cx)).collect()
    }

    fn piece(&self, marks: [f64; 2], target: Option<f64>, cx: &Context) -> Result<Option<Run>> {
        let (setting, mut best) = (self.0.setting, None::<Run>);
        let Some(track) = self.0.track(&marks, cx)?.map(|(track, _)| Rc::new(track)) else { return Ok(None) };
        for start in Start::list(self.0.is_uneven).take(setting.pace.starts) {
            let slide = start.slide(&track, setting.degree, cx)?;
            let found = settle(slide, &track, Aim::least(target.unwrap_or(setting.budget)), setting.pace.piece, cx)?;
            if let Some(slide) = found
                .filter(|slide| slide.is_even() && best.as_ref().is_none_or(|best| slide.error() < best.slide.error()))
            {
                best = Some(Run { track: track.clone(), slide: Rc::new(slide) });
            }
        }
        Ok(best)
    }

    /// The longest piece from the mark `start`, which is first tried at a `length`.
    fn longest(&self, start: f64, mut length: f64, target: f64, cx: &Context) -> Result<Option<Link>> {
        let (mut best, mut failed, last) = (None::<Link>, f64::INFINITY, self.0.spans() as f64);
        for _ in 0..MOST_LINK_TRIALS {
            let end = (start + length).min(last);
            let run = self.piece([start, end], Some(target), cx)?;
            let mass = run.as_ref().map_or(2.0, |run| self.mass(run, target));
            match run.filter(|_| mass <= 1.0) {
                Some(run) => best = Some((run, end)),
                None => failed = end - start,
            }
            let good = best.as_ref().map_or(0.0, |best| best.1 - start);
            if (mass <= 1.0 && (end == last || mass * LINK_RESOLUTION > 1.0)) || failed <= LINK_RESOLUTION * good {
                break;
            }
            let guess = (end - start) / (mass * LINK_RESOLUTION.sqrt()).clamp(0.5, 4.0);
            let margin = if failed.is_finite() && good > 0.0 { 0.25 * (failed - good) } else { 0.0 };
            length = guess.max(good + margin).min(failed - margin);
        }
        Ok(best)
    }
}
