//! One way to treat the weights, from the search in each direction to the proof.

use super::edges;
use super::fitter::Fit;
use super::search::Search;
use super::source::Source;
use super::strand::Weights;
use crate::Result;
use crate::certify::{self, Excess, Goal, angle};
use crate::kernel::Context;
use crate::reduce::Options;
use crate::spline::Spline;

/// Beyond this many proofs, more knots do not help.
const MOST_PROOFS: usize = 60;
/// After this many proofs in a row without a better bound, more knots only use up memory.
const MOST_STALLS: usize = 8;
/// The share of the tolerance for an edge that is reduced alone. The rest is for the fit across it.
const EDGE_SHARE: f64 = 0.5;
/// The share of the tolerance for sampled errors. The rest is for peaks between the samples.
const SAMPLED_SHARE: f64 = 0.98;
/// Once `max_angle` has added this share of the points, a smaller tolerance throughout does better than local knots.
const LOCAL_SHARE: f64 = 0.25;
/// How often the search then starts again, and the factor on its budget each time.
const MOST_RESTARTS: usize = 8;
const RESTART_FACTOR: f64 = 0.3;

pub(super) struct Attempt<'a> {
    source: Source<'a>,
    options: &'a Options,
    /// For each direction, unless it is left alone.
    searches: Vec<Option<Search<'a>>>,
    fits: Vec<Option<Fit>>,
    /// The sampled error that each direction may have, in the frame.
    targets: [f64; 2],
    /// The edges along each direction, if they were reduced alone, and the weight of each if it has none.
    edges: [Vec<(Spline, f64)>; 2],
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
        let mut attempt = Self { source, options, searches, fits, targets: [0.0; 2], edges: Default::default() };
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
        (self.targets, self.edges) = ([0.5 * budget; 2], Default::default());
        if self.options.watertight && self.searches.len() == 2 {
            return self.search_around_edges(budget, cx);
        }
        let (mut pending, mut left) = (Vec::new(), budget);
        for (axis, search) in self.searches.iter_mut().enumerate() {
            let Some(search) = search else { continue };
            search.reset();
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
            let degree = self.options.degree[axis];
            let tolerance = self.options.tolerance.map(|tolerance| EDGE_SHARE * tolerance);
            let options = Options { degree: [degree; 2], tolerance, max_angle: None, ..self.options.clone() };
            for side in 0..2 {
                let edge = edges::edge(self.source.spline, axis, side, cx)?;
                let reduced =
                    edges::in_own_direction(&edge, |edge| Ok(super::reduce(edge, &options, true, cx)?.spline))?;
                let knots = reduced.knots[0].rewritten(degree, reduced.knots[0].domain())?;
                self.edges[axis].push((reduced.refine(0, knots, cx)?, edge.net.weight(0)));
            }
            let knots = self.edges[axis].iter().map(|(edge, _)| &edge.knots[0]);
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
        let fitted = [0, 1].map(|axis| self.fits.get(axis).is_some_and(Option::is_some));
        edges::restore(spline, &mut result, fitted, options.ends, cx)?;
        for (axis, edges) in self.edges.iter().enumerate().filter(|(_, edges)| !edges.is_empty()) {
            result = edges::clamped(result, 1 - axis, cx)?;
            for (side, (edge, weight)) in edges.iter().enumerate() {
                let refined = edge.refine(0, result.knots[axis].clone(), cx)?;
                edges::set_edge(&mut result, axis, side, &refined, *weight);
            }
        }
        Ok(result)
    }

    /// Proves the result, and adds knots wherever the proof fails. Returns it with its bound.
    pub(super) fn prove(mut self, cx: &Context) -> Result<(Spline, f64)> {
        let (source, options) = (self.source.spline, self.options);
        let (mut unmet, mut least, mut stalls) = (String::new(), f64::INFINITY, 0);
        let (mut searched, mut restarts) = (self.points(), 0);
        let mut tolerance = options.tolerance.unwrap_or(0.0).min(self.source.radius / self.source.frame.scale);
        for _ in 0..MOST_PROOFS {
            let result = self.assemble(cx)?;
            let mut places = self.unsound_weights(&result);
            unmet = "positive weights".into();
            if places.is_empty() {
                let result = Spline::new(result.knots, source.dimension(), result.net.points, result.net.weights)
                    .or_else(|error| fail!(Unattainable, "the result is out of range: {error}"))?;
                let result = if options.exact_degree { result.elevate(options.degree, cx)? } else { result };
                let goal = options.tolerance.map_or(Goal::TIGHT, Goal::tolerance);
                let distance;
                (distance, places) = certify::spline_survey(source, &result, goal, cx)?;
                if options.tolerance.is_some_and(|limit| distance.upper > limit) {
                    stalls = if distance.upper > 0.99 * least { stalls + 1 } else { 0 };
                    least = least.min(distance.upper);
                    unmet = format!("the tolerance; the least bound was {least:.1e}");
                } else {
                    let Some(limit) = options.max_angle else { return Ok((result, distance.upper)) };
                    places = angle::spline_excess(source, &result, limit, cx)?.into_iter().map(unmeasured).collect();
                    let Some(first) = places.first() else { return Ok((result, distance.upper)) };
                    unmet = format!("max_angle, {limit:?}, near {:?}", &first.at[..source.knots.len()]);
                    let is_costly = self.points() as f64 > (1.0 + LOCAL_SHARE) * searched as f64;
                    if is_costly && restarts < MOST_RESTARTS {
                        tolerance *= RESTART_FACTOR;
                        if let Ok(budget) = self.budget(tolerance) {
                            self.search(budget, cx)?;
                            (searched, restarts) = (self.points(), restarts + 1);
                            continue;
                        }
                    }
                }
            }
            if options.tolerance.is_none() || stalls == MOST_STALLS || !self.tighten(&places, cx)? {
                break;
            }
        }
        fail!(
            Unattainable,
            "no result of degree {:?} was proved to meet {unmet}",
            &options.degree[..source.knots.len()]
        )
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
