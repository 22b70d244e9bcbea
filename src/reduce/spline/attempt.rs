//! One way to treat the weights, from the search in each direction to the proof.

use super::edges;
use super::fitter::Fit;
use super::seams::{self, Seam};
use super::search::Search;
use super::source::Source;
use super::steering::Steering;
use super::strand::Weights;
use crate::Result;
use crate::certify::angle::{self, Survey, Turn};
use crate::certify::{self, Excess, Goal};
use crate::geometry::spline::Spline;
use crate::kernel::Context;
use crate::reduce::Options;

/// Beyond this many proofs, more knots do not help.
const MOST_PROOFS: usize = 60;
/// After this many proofs in a row without a better bound, more knots only use up memory.
const MOST_STALLS: usize = 8;
/// Nor do they help once they have multiplied the points by this without halving the bound.
const MOST_GROWTH: usize = 16;
/// The share of the tolerance for sampled errors. The rest is for peaks between the samples.
const SAMPLED_SHARE: f64 = 0.98;

pub(super) struct Attempt<'a> {
    source: Source<'a>,
    options: &'a Options,
    /// For each direction, unless it is left alone.
    searches: Vec<Option<Search<'a>>>,
    fits: Vec<Option<Fit>>,
    /// The sampled error that each direction may have, in the frame.
    targets: [f64; 2],
    /// The two edges along each direction, if they were reduced alone.
    seams: [Option<[Option<Seam>; 2]>; 2],
}

impl<'a> Attempt<'a> {
    /// Finds knots for the directions that are to be `fitted`.
    pub(super) fn new(
        spline: &'a Spline,
        weights: Weights,
        fitted: [bool; 2],
        options: &'a Options,
        cx: &Context,
    ) -> Result<Self> {
        let source = Source::new(spline, weights, cx)?;
        let tolerance = options.tolerance.map_or(0.0, |tolerance| source.in_frame(tolerance));
        let search = |axis: usize| {
            let search = || Search::new(source.strand(axis, cx)?, spline, axis, options, tolerance, cx);
            fitted[axis].then(search).transpose()
        };
        let searches: Vec<_> = (0..spline.knots.len()).map(search).collect::<Result<_>>()?;
        let fits = searches.iter().map(|_| None).collect();
        let mut attempt = Self { source, options, searches, fits, targets: [0.0; 2], seams: [None, None] };
        match options.tolerance {
            Some(given) => attempt.search(attempt.budget(given)?, cx)?,
            None => {
                for (search, fit) in attempt.searches.iter_mut().zip(&mut attempt.fits) {
                    *fit = search.as_mut().map(|search| search.unsplit(options.ends.is_some(), cx)).transpose()?;
                }
            }
        }
        Ok(attempt)
    }

    /// What rounding leaves of a tolerance, in the frame.
    fn budget(&self, tolerance: f64) -> Result<f64> {
        let scaled = self.source.in_frame(tolerance);
        let Source { spline, radius, values, ref frame, .. } = self.source;
        let storage = if radius > 0.0 { values.noise * (spline.dimension() as f64).sqrt() / 4.0 } else { 0.0 };
        let rounding = certify::spline_rounding(spline, self.options.degree, radius) + storage;
        if scaled < 3.0 * rounding {
            let possible = 3.3 * rounding / frame.scale;
            fail!(
                Unattainable,
                "the tolerance {tolerance:e} is below what rounding permits; {possible:.1e} is possible"
            );
        }
        Ok(SAMPLED_SHARE * (scaled - 1.5 * rounding).max(f64::MIN_POSITIVE))
    }

    /// Shares the budget out. The errors of the directions add up at worst, and an even split gives the fewest points.
    /// The direction that needs fewer spans goes first, since it often leaves part of its share.
    fn search(&mut self, budget: f64, cx: &Context) -> Result<()> {
        self.targets = [0.5 * budget; 2];
        if self.options.watertight && self.searches.len() == 2 {
            return self.search_around_edges(budget, cx);
        }
        let (mut pending, mut left) = (Vec::new(), budget);
        for (axis, search) in self.searches.iter_mut().enumerate() {
            let Some(search) = search else { continue };
            self.fits[axis] = search.unelevated(self.options, budget, cx)?;
            match &self.fits[axis] {
                Some(fit) => left -= fit.error(),
                None => pending.push((axis, search.forecast(cx)?)),
            }
        }
        if let [first, second] = &mut pending[..]
            && first.1.density(left).total() > second.1.density(left).total()
        {
            std::mem::swap(first, second);
        }
        for (done, (axis, forecast)) in pending.iter().enumerate() {
            let Some(search) = &mut self.searches[*axis] else { continue };
            let target = (left / (pending.len() - done) as f64).min(budget);
            let fit = search.run(forecast, target, cx)?;
            let fit = if self.options.exact_degree { fit } else { search.lower_degree(fit, target, cx)? };
            left -= fit.error();
            (self.targets[*axis], self.fits[*axis]) = (target, Some(fit));
        }
        Ok(())
    }

    /// Reduces each edge alone, and fits the surface on knots that hold those of its edges.
    fn search_around_edges(&mut self, budget: f64, cx: &Context) -> Result<()> {
        let fitted = self.searches.iter().flatten().count();
        for (axis, search) in self.searches.iter().enumerate() {
            let Some(search) = search else { continue };
            let seam = |side: usize| Seam::new(self.source.spline, axis, side, self.options, cx);
            let seams = self.seams[axis].insert([seam(0)?, seam(1)?]);
            let knots = seams.iter().flatten().map(|seam| &seam.curve.knots[0]);
            self.targets[axis] = budget / fitted as f64;
            let given = knots.flat_map(|knots| knots.inside(knots.domain()));
            self.fits[axis] = Some(search.around(given, self.targets[axis], cx)?);
        }
        Ok(())
    }

    pub(super) fn points(&self) -> usize {
        let counts = self.fits.iter().zip(&self.source.spline.knots);
        counts.map(|(fit, own)| fit.as_ref().map_or(own, |fit| &fit.knots).count()).fold(1, usize::saturating_mul)
    }

    fn assemble(&self, cx: &Context) -> Result<Spline> {
        let (spline, options) = (self.source.spline, self.options);
        if let Some(most) = options.max_points.filter(|&most| self.points() > most) {
            fail!(LimitExceeded, "the result needs {} control points, but max_points is {most}", self.points());
        }
        let mut result = self.source.assemble(&self.fits, cx)?;
        edges::restore(spline, &mut result, self.fitted(), options.ends, cx)?;
        if options.max_angle.is_some() {
            edges::keep_zero_legs(spline, &mut result, self.fitted());
        }
        for (axis, seams) in self.seams.iter().enumerate() {
            if let Some(seams) = seams {
                result = seams::attach(result, axis, seams, options.max_angle.is_some(), cx)?;
            }
        }
        Ok(result)
    }

    fn fitted(&self) -> [bool; 2] {
        [0, 1].map(|axis| self.fits.get(axis).is_some_and(Option::is_some))
    }

    /// Proves the result, and adds knots wherever the proof fails. Returns it with its bound.
    pub(super) fn prove(mut self, cx: &Context) -> Result<(Spline, f64)> {
        let (source, options) = (self.source.spline, self.options);
        let (mut unmet, mut least, mut stalls) = (String::new(), f64::INFINITY, 0);
        // The bound and the number of points when the bound last fell by half.
        let mut last_gain = (f64::INFINITY, self.points());
        let mut steering = self.steering(cx)?;
        for _ in 0..MOST_PROOFS {
            let result = self.assemble(cx)?;
            let mut places = self.unsound_weights(&result);
            unmet = "positive weights".into();
            if places.is_empty() {
                let result = Spline::new(result.knots, source.dimension(), result.net.points, result.net.weights)
                    .or_else(|error| fail!(Unattainable, "the result is out of range: {error}"))?;
                let result = if options.exact_degree { result.elevate(options.degree, cx)? } else { result };
                // The angle goes first, since the knots that it adds mostly settle the distance too.
                if let Some(limit) = options.max_angle {
                    let Survey { turns, effort } = angle::spline_survey(source, &result, limit, cx)?;
                    if let Some(worst) = angle::worst(&turns) {
                        angle::refuse_folds(source, &turns, cx)?;
                        unmet = format!("max_angle, {limit:?}, near {:?}", &worst.at[..source.knots.len()]);
                        if options.tolerance.is_some()
                            && steering.spend(effort)
                            && self.straighten(&turns, &mut steering, cx)?
                        {
                            continue;
                        }
                        break;
                    }
                }
                let goal = options.tolerance.map_or(Goal::TIGHT, Goal::tolerance);
                let distance;
                (distance, places) = certify::spline_survey(source, &result, goal, cx)?;
                if options.tolerance.is_none_or(|limit| distance.upper <= limit) {
                    return Ok((result, distance.upper));
                }
                stalls = if distance.upper > 0.99 * least { stalls + 1 } else { 0 };
                least = least.min(distance.upper);
                if least < 0.5 * last_gain.0 {
                    last_gain = (least, self.points());
                }
                unmet = format!("the tolerance; the least bound was {least:.1e}");
            }
            let is_stuck = stalls == MOST_STALLS || self.points() / MOST_GROWTH > last_gain.1.max(64);
            if options.tolerance.is_none() || is_stuck || !self.tighten(&places, cx)? {
                break;
            }
        }
        fail!(
            Unattainable,
            "no result of degree {:?} was proved to meet {unmet}",
            &options.degree[..source.knots.len()]
        )
    }

    /// The edges of a watertight surface have knots for the angle already, which may be too many.
    fn steering(&self, cx: &Context) -> Result<Steering> {
        if self.options.max_angle.is_none()
            || self.options.tolerance.is_none()
            || self.seams.iter().all(Option::is_none)
        {
            return Ok(Steering::new(self.points(), self.options));
        }
        let mut plain = self.source.spline.count() as f64;
        for (axis, search) in self.searches.iter().enumerate() {
            let Some(search) = search else { continue };
            let spans = search.forecast(cx)?.density(self.targets[axis]).total();
            plain *= 1.0 + spans / self.source.spline.knots[axis].count() as f64;
        }
        let steering = Steering::new(plain as usize, self.options);
        steering.admit(self.points() as f64, self.points() as f64, self.options)?;
        Ok(steering)
    }

    /// Adds knots where the angle is too large. Returns whether there are more.
    fn straighten(&mut self, turns: &[Turn], steering: &mut Steering, cx: &Context) -> Result<bool> {
        let Some(requests) = steering.requests(turns, &self.fits) else {
            return Ok(false);
        };
        let (before, mut layouts) = (self.points(), [None, None]);
        let (mut points, mut forecast) = (before as f64, before as f64);
        for (axis, (search, fit)) in self.searches.iter().zip(&self.fits).enumerate() {
            let Some((search, fit)) = search.as_ref().zip(fit.as_ref()) else { continue };
            let spans = search.spans_for_angle(fit, &requests[axis]);
            let layout = search.layout_for_angle(fit, &spans, self.targets[axis], cx)?;
            points *= layout.points(fit.knots.degree) as f64 / fit.points() as f64;
            forecast *= 1.0 + spans.iter().map(|spans| spans - 1.0).sum::<f64>() / fit.points() as f64;
            layouts[axis] = (layout != fit.layout).then_some(layout);
        }
        steering.admit(points, forecast, self.options)?;
        for (axis, layout) in layouts.into_iter().enumerate() {
            if let (Some(layout), Some(Some(search)), Some(Some(fit))) =
                (layout, self.searches.get(axis), self.fits.get_mut(axis))
            {
                *fit = search.on_layout(layout, fit, self.targets[axis], cx)?;
            }
        }
        Ok(self.points() > before)
    }

    /// The places of the control points whose weights are not positive.
    fn unsound_weights(&self, result: &Spline) -> Vec<Excess> {
        let (weights, columns) = (result.weights().unwrap_or(&[]).iter().enumerate(), result.counts()[1]);
        let place = |index: usize| {
            let mut at = [0.0; 2];
            for ((at, knots), i) in at.iter_mut().zip(&result.knots).zip([index / columns, index % columns]) {
                *at = 0.5 * (knots.values[i] + knots.values[i + knots.degree + 1]);
            }
            unmeasured(at)
        };
        weights.filter(|(_, weight)| **weight <= 0.0).map(|(index, _)| place(index)).collect()
    }

    /// Adds knots at `places`, in the direction that has the larger error there, or in both if their samples do not
    /// explain the excess. Returns whether there are more.
    fn tighten(&mut self, places: &[Excess], cx: &Context) -> Result<bool> {
        let (before, tolerance) = (self.points(), self.options.tolerance.unwrap_or(f64::INFINITY));
        let sampled = [0, 1].map(|axis| match self.fits.get(axis) {
            Some(Some(fit)) => places.iter().map(|place| fit.error_at(place.at[axis])).collect(),
            _ => vec![0.0; places.len()],
        });
        for (axis, (search, slot)) in self.searches.iter_mut().zip(&mut self.fits).enumerate() {
            let blamed = places.iter().zip(&sampled[axis]).zip(&sampled[1 - axis]).filter(|((place, own), other)| {
                own >= other || *own + *other < 0.8 * place.distance * self.source.frame.scale
            });
            let factor = |place: &Excess| if place.distance.is_finite() { place.distance / tolerance } else { 4.0 };
            let blamed: Vec<_> = blamed.map(|((place, _), _)| (place.at[axis], factor(place).max(1.01))).collect();
            if let Some((search, fit)) = search.as_mut().zip(slot.take_if(|_| !blamed.is_empty())) {
                *slot = Some(search.tighten(fit, &blamed, self.targets[axis], cx)?);
            }
        }
        Ok(self.points() > before)
    }
}

fn unmeasured(at: [f64; 2]) -> Excess {
    Excess { at, distance: f64::INFINITY }
}
