//! One way to treat the weights, from the search in each direction to the proof.

use super::bundle::Weights;
use super::edges;
use super::fitter::Fit;
use super::search::KnotSearch;
use super::source::LiftedSpline;
use super::steering::Steering;
use super::watertight::{self, ReduceEdge, ReducedEdge};
use crate::certify::angle::{self, AngleSurvey, Turn};
use crate::certify::{self, Excess, Goal};
use crate::geometry::spline::Spline;
use crate::kernel::{Axis, Side};
use crate::reduce::Options;
use crate::{Context, Result};

/// Beyond this many proofs, more knots do not help.
const MOST_PROOFS: usize = 60;
/// After this many proofs in a row without a better bound, more knots only use up memory.
const MOST_STALLS: usize = 8;
/// More knots are also given up once they have multiplied the points by this without halving the bound.
const MOST_GROWTH: usize = 16;
/// The share of the tolerance for sampled errors. The rest is for peaks between the samples.
const SAMPLED_SHARE: f64 = 0.98;

pub(super) struct Attempt<'a> {
    source: LiftedSpline<'a>,
    options: &'a Options,
    /// The search and its latest fit for each direction that is fitted.
    searches: [Option<KnotSearch<'a>>; 2],
    fits: [Option<Fit>; 2],
    /// The sampled error that each direction may have, in the frame.
    targets: [f64; 2],
    /// The two edges along each direction, if they were reduced alone.
    reduced_edges: [Option<[Option<ReducedEdge>; 2]>; 2],
}

impl<'a> Attempt<'a> {
    /// Finds knots for the directions that are to be `fitted`.
    pub(super) fn new(
        spline: &'a Spline,
        weights: Weights,
        fitted: [bool; 2],
        options: &'a Options,
        reduce_edge: ReduceEdge,
        cx: &Context,
    ) -> Result<Self> {
        let source = LiftedSpline::new(spline, weights, cx)?;
        let tolerance = options.tolerance.map_or(0.0, |tolerance| source.in_frame(tolerance));
        let search = |axis: Axis| {
            let search = || KnotSearch::new(source.bundle(axis, cx)?, spline, axis, options, tolerance, cx);
            fitted[axis].then(search).transpose()
        };
        let (searches, fits) = ([search(Axis::U)?, search(Axis::V)?], [None, None]);
        let mut attempt = Self { source, options, searches, fits, targets: [0.0; 2], reduced_edges: [None, None] };
        match options.tolerance {
            Some(given) if options.watertight && spline.knots.len() == 2 => {
                attempt.search_around_edges(attempt.budget(given)?, reduce_edge, cx)?;
            }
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
        let LiftedSpline { spline, radius, values, ref frame, .. } = self.source;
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
        let (mut pending, mut left) = (Vec::new(), budget);
        for (search, axis) in self.searches.iter_mut().zip(Axis::BOTH) {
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
    fn search_around_edges(&mut self, budget: f64, reduce_edge: ReduceEdge, cx: &Context) -> Result<()> {
        let fitted = self.searches.iter().flatten().count();
        for (search, axis) in self.searches.iter().zip(Axis::BOTH) {
            let Some(search) = search else { continue };
            let edge = |side| ReducedEdge::new(self.source.spline, (axis, side), self.options, reduce_edge, cx);
            let pair = self.reduced_edges[axis].insert([edge(Side::Start)?, edge(Side::End)?]);
            let knots = pair.iter().flatten().map(|edge| &edge.curve.knots[0]);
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
        for axis in Axis::BOTH {
            if let Some(pair) = &self.reduced_edges[axis] {
                result = watertight::attach(result, axis, pair, options.max_angle.is_some(), cx)?;
            }
        }
        Ok(result)
    }

    fn fitted(&self) -> [bool; 2] {
        self.fits.each_ref().map(Option::is_some)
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
                    let AngleSurvey { turns, effort } = angle::spline_survey(source, &result, limit, cx)?;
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

    /// Sets the limit on the points that the angle may add. The edges of a watertight surface have knots for the angle
    /// already, so there the number without it is estimated, and the limit is checked at once.
    fn steering(&self, cx: &Context) -> Result<Steering> {
        if self.options.max_angle.is_none()
            || self.options.tolerance.is_none()
            || self.reduced_edges.iter().all(Option::is_none)
        {
            return Ok(Steering::new(self.points(), self.options));
        }
        let mut plain = self.source.spline.count() as f64;
        for (search, axis) in self.searches.iter().zip(Axis::BOTH) {
            let Some(search) = search else { continue };
            let spans = search.forecast(cx)?.density(self.targets[axis]).total();
            plain *= 1.0 + spans / self.source.spline.knots[axis].count() as f64;
        }
        let steering = Steering::new(plain as usize, self.options);
        steering.admit(self.points() as f64, self.points() as f64, self.options)?;
        Ok(steering)
    }

    /// Adds knots where the angle is too large. Returns whether it added any.
    fn straighten(&mut self, turns: &[Turn], steering: &mut Steering, cx: &Context) -> Result<bool> {
        let Some(requests) = steering.requests(turns, &self.fits) else {
            return Ok(false);
        };
        let (before, mut layouts) = (self.points(), [None, None]);
        let (mut points, mut forecast) = (before as f64, before as f64);
        for axis in Axis::BOTH {
            let (Some(search), Some(fit)) = (&self.searches[axis], &self.fits[axis]) else { continue };
            let spans = search.spans_for_angle(fit, &requests[axis]);
            let layout = search.layout_for_angle(fit, &spans, self.targets[axis], cx)?;
            points *= layout.points(fit.knots.degree) as f64 / fit.points() as f64;
            forecast *= 1.0 + spans.iter().map(|spans| spans - 1.0).sum::<f64>() / fit.points() as f64;
            layouts[axis] = (layout != fit.layout).then_some(layout);
        }
        steering.admit(points, forecast, self.options)?;
        for (layout, axis) in layouts.into_iter().zip(Axis::BOTH) {
            if let (Some(layout), Some(search), Some(fit)) = (layout, &self.searches[axis], &mut self.fits[axis]) {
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
            Excess { at, distance: f64::INFINITY }
        };
        weights.filter(|(_, weight)| **weight <= 0.0).map(|(index, _)| place(index)).collect()
    }

    /// Adds knots at `places`, in the direction that has the larger error there, or in both if their samples do not
    /// explain the excess. Returns whether it added any.
    fn tighten(&mut self, places: &[Excess], cx: &Context) -> Result<bool> {
        let (before, tolerance) = (self.points(), self.options.tolerance.unwrap_or(f64::INFINITY));
        let sampled = Axis::BOTH.map(|axis| match &self.fits[axis] {
            Some(fit) => places.iter().map(|place| fit.error_at(place.at[axis])).collect(),
            _ => vec![0.0; places.len()],
        });
        for ((search, slot), axis) in self.searches.iter_mut().zip(&mut self.fits).zip(Axis::BOTH) {
            let errors = sampled[axis].iter().zip(&sampled[axis.other()]);
            let blamed = places.iter().zip(errors).filter(|(place, (own, other))| {
                own >= other || *own + *other < 0.8 * place.distance * self.source.frame.scale
            });
            let factor = |place: &Excess| if place.distance.is_finite() { place.distance / tolerance } else { 4.0 };
            let blamed: Vec<_> = blamed.map(|(place, _)| (place.at[axis], factor(place).max(1.01))).collect();
            if let Some((search, fit)) = search.as_mut().zip(slot.take_if(|_| !blamed.is_empty())) {
                *slot = Some(search.tighten(fit, &blamed, self.targets[axis], cx)?);
            }
        }
        Ok(self.points() > before)
    }
}
