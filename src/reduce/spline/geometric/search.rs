//! The choice of a fit for each direction, and the retreat to more control points when a proof fails.

use super::direction::Direction;
use super::slide::Run;
use super::stretch::Setting;
use super::trial::{Trial, Verdict};
use super::tuning::{
    BLIND_RETREAT, FAST, HIGH, HIGHEST_DEGREE, MOST_RETREATS, Pace, RETREAT_MARGIN, SAMPLED_SHARE, SEPARABLE,
};
use crate::certify::Reference;
use crate::error::unless_cancelled;
use crate::geometry::spline::{Knots, Spline};
use crate::kernel::Axis;
use crate::reduce::spline::recipe::conforms;
use crate::reduce::spline::source::bundle::{CurveBundle, Weights};
use crate::reduce::spline::source::joints::seam_order;
use crate::reduce::spline::source::lifted::LiftedSpline;
use crate::reduce::spline::tuning::{CLOSED_GAP, NOISY_GAP};
use crate::reduce::{Effort, End, Options};
use crate::{Context, Result};

/// The form of a result.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Form {
    Spline,
    /// The spans of one spline.
    Spans,
    /// Pieces that share only what the end conditions ask.
    Pieces,
}

/// A search for a result with fewer control points than the fit at equal parameters has.
pub(super) struct Search<'a> {
    pub(super) source: &'a Spline,
    pub(super) options: &'a Options,
    pub(super) form: Form,
    /// The knots of the fit at equal parameters.
    pub(super) knots: &'a [Knots],
    /// The points to beat, and about the distance that the result may have.
    pub(super) points: usize,
    pub(super) distance: f64,
}

/// The runs of each direction that slides.
struct Candidate {
    runs: [Option<Vec<Run>>; 2],
    points: usize,
    error: f64,
}

impl Search<'_> {
    /// What `prove` makes of the best trial that it accepts.
    pub(super) fn run<T>(mut self, prove: impl Fn(Trial) -> Result<Verdict<T>>, cx: &Context) -> Result<Option<T>> {
        let choices = Axis::BOTH.map(|axis| self.choices(axis));
        if !self.may_gain() || choices == [[false]; 2] {
            return Ok(None);
        }
        let reference = Reference::new(self.source, cx)?;
        let weights = if reference.weight_scale().is_some() { Weights::Removed } else { Weights::Absent };
        let (lifted, mut best) = (LiftedSpline::new(&reference, weights), None);
        let (pace, budget) = (self.pace(), SAMPLED_SHARE * lifted.in_frame(self.distance));
        // Rows that stay are joined by their first weights. That keeps their joints smooth only if those weights hold all along.
        let may_keep_one = self.source.net.weights_separate(self.source.counts()[1], SEPARABLE);
        let all = choices[0].iter().flat_map(|&u| choices[1].iter().map(move |&v| [u, v]));
        for slides in all.filter(|slides| slides.contains(&true) && (may_keep_one || *slides == [true; 2])) {
            let [u, v] = Axis::BOTH.map(|axis| slides[axis].then(|| lifted.bundle(axis, cx)).transpose());
            let (bundles, mut directions) = ([u?, v?], [None, None]);
            for axis in Axis::BOTH {
                let Some(bundle) = &bundles[axis] else { continue };
                directions[axis] = self.direction(
                    Setting {
                        bundle,
                        degree: self.degree(axis, bundle),
                        pace,
                        budget,
                        max_angle: self.options.max_angle,
                    },
                    axis,
                    cx,
                )?;
            }
            let attempt = |candidate: &Candidate| {
                let runs = candidate.runs.each_ref().map(Option::as_deref);
                let trial = Trial::new(&reference, runs, candidate.error, self.options, cx)?;
                if trial.is_even(cx)? { prove(trial) } else { Ok(Err(BLIND_RETREAT)) }
            };
            if directions.each_ref().map(Option::is_some) == slides
                && let Some((proved, points)) = self.retreat(&mut directions, budget, attempt, cx)?
            {
                (best, self.points) = (Some(proved), points);
            }
        }
        Ok(best)
    }

    /// Aims lower and lower, until an `attempt` succeeds or saves nothing. Returns its outcome and its control points.
    fn retreat<T>(
        &self,
        directions: &mut [Option<Direction>; 2],
        mut aim: f64,
        attempt: impl Fn(&Candidate) -> Result<Verdict<T>>,
        cx: &Context,
    ) -> Result<Option<(T, usize)>> {
        let (has_tolerance, mut tried) = (self.options.tolerance.is_some(), Vec::new());
        let too_many = self.points + usize::from(!has_tolerance);
        for _ in 0..if has_tolerance { MOST_RETREATS } else { 1 } {
            let mut next = None;
            for candidate in self.candidates(directions, aim, cx)?.into_iter().filter(|found| found.points < too_many) {
                let (Candidate { points, error, .. }, mut share) = (&candidate, BLIND_RETREAT.sqrt());
                if !tried.contains(&(*points, *error)) {
                    tried.push((*points, *error));
                    match unless_cancelled(attempt(&candidate))?.unwrap_or(Err(BLIND_RETREAT)) {
                        Ok(proved) => return Ok(Some((proved, *points))),
                        Err(own) => share = own,
                    }
                }
                next = Some(RETREAT_MARGIN * share * error.min(aim));
            }
            let Some(next) = next.filter(|&next| next > 0.0) else { break };
            aim = next;
        }
        Ok(None)
    }

    fn pace(&self) -> &'static Pace {
        if self.options.effort == Effort::High { &HIGH } else { &FAST }
    }

    /// Whether there is a span to save, and a source that one map for each direction can follow.
    fn may_gain(&self) -> bool {
        let has_spans = self.knots.iter().any(|knots| knots.spans().nth(1).is_some());
        let jumps = |knots: &Knots| {
            knots.degree == 0 || knots.inside(knots.domain()).any(|(_, repeats)| repeats > knots.degree)
        };
        let is_constant = self.source.knots.iter().any(|knots| knots.degree == 0);
        let is_sealed = self.options.watertight && self.knots.len() == 2;
        (has_spans || self.options.tolerance.is_none())
            && !is_constant
            && !is_sealed
            && !self.knots.iter().any(jumps)
            && self.distance > 0.0
    }

    /// Whether a direction may slide, stay, or either.
    fn choices(&self, axis: Axis) -> &'static [bool] {
        match self.source.knots.get(axis.index()) {
            Some(_) if !conforms(self.source, axis, self.options) => &[true],
            Some(knots) if self.options.simplify && knots.spans().nth(1).is_some() => &[true, false],
            _ => &[false],
        }
    }

    /// The degree of the fit at equal parameters, unless another is sure to suit a direction better.
    fn degree(&self, axis: Axis, bundle: &CurveBundle) -> usize {
        let (options, knots) = (self.options, &self.knots[axis]);
        let is_free = options.tolerance.is_some() && !options.exact_degree;
        if is_free && options.ends.is_none() && options.continuity.is_none() && bundle.is_straight() {
            1
        } else if is_free && options.simplify && knots.spans().nth(1).is_some() {
            knots.degree.max(options.degree[axis].min(3)).min(HIGHEST_DEGREE)
        } else {
            knots.degree.min(HIGHEST_DEGREE)
        }
    }

    fn direction<'b>(&self, setting: Setting<'b>, axis: Axis, cx: &Context) -> Result<Option<Direction<'b>>> {
        let (Setting { bundle, degree, budget, .. }, options) = (setting, self.options);
        let usual = if degree > 1 + usize::from(self.form == Form::Pieces) { End::G1 } else { End::C(0) };
        let ends = match options.ends {
            Some(ends) => ends.map(End::joined),
            None if self.form == Form::Pieces => [usual; 2],
            None => {
                let seam =
                    seam_order(bundle, degree - 1, (NOISY_GAP * bundle.values.noise).max(CLOSED_GAP * budget), cx)?;
                [seam.filter(|&order| order > 0).map_or(usual, End::C); 2]
            }
        };
        let taken = if self.form == Form::Pieces {
            ends[0].points() + ends[1].points()
        } else {
            ends[0].points().max(ends[1].points())
        };
        // Facets gain next to nothing, and the feet on them have a kink in every cell.
        let is_faceted = degree == 1 && self.knots.len() == 2 && !bundle.is_straight();
        if is_faceted || taken > degree + 1 || options.continuity.is_some_and(|order| order >= degree) {
            return Ok(None);
        }
        // The legs beside a corner of a dense polyline point nowhere in particular.
        let corner = if bundle.degree == 1 && options.simplify { End::C(0) } else { usual };
        Direction::new(setting, &self.knots[axis], ends, (self.form != Form::Pieces).then_some(corner), cx)
    }

    /// Fits whose sampled errors add up to about `aim`, with the fewest points first.
    fn candidates(&self, directions: &mut [Option<Direction>; 2], aim: f64, cx: &Context) -> Result<Vec<Candidate>> {
        let (is_tensor, Pace { shares, hopes, .. }) = (directions.iter().all(Option::is_some), self.pace());
        // The direction with fewer spans goes first, since it often leaves part of its share.
        let first = if is_tensor && self.knots[0].count() > self.knots[1].count() { Axis::V } else { Axis::U };
        let mut fit = |axis: Axis, mut targets: Vec<f64>| -> Result<Vec<Option<Vec<Run>>>> {
            let Some(direction) = &mut directions[axis] else { return Ok(vec![None]) };
            let mut fits = Vec::new();
            targets.sort_by(f64::total_cmp);
            targets.dedup();
            for target in targets {
                fits.extend(direction.fit(self.options.tolerance.map(|_| target), cx)?.map(Some));
            }
            fits.dedup_by_key(|runs| runs.as_deref().map(Run::error_of));
            Ok(fits)
        };
        let error = |runs: &Option<Vec<Run>>| runs.as_deref().map_or(0.0, Run::error_of);
        let mut fits = [Vec::new(), Vec::new()];
        fits[first] = fit(first, if is_tensor { shares.iter().map(|share| share * aim).collect() } else { vec![aim] })?;
        let rests = fits[first].iter().flat_map(|runs| hopes.iter().map(|hope| (hope * aim - error(runs)).min(aim)));
        fits[first.other()] = fit(first.other(), rests.collect())?;

        let candidate = |runs: [Option<Vec<Run>>; 2]| {
            let counts = self.source.knots.iter().zip(&runs).zip(self.options.degree);
            let points = counts
                .map(|((own, runs), asked)| self.count(own, runs.as_deref(), asked))
                .fold(1, usize::saturating_mul);
            Candidate { points, error: runs.iter().map(error).sum(), runs }
        };
        let most = self.options.tolerance.map_or(f64::INFINITY, |_| hopes[hopes.len() - 1] * aim);
        let pairs = fits[0].iter().flat_map(|u| fits[1].iter().map(move |v| [u.clone(), v.clone()]));
        let mut found: Vec<_> = pairs.map(candidate).filter(|found| found.error <= most).collect();
        found.sort_by(|a, b| a.points.cmp(&b.points).then(a.error.total_cmp(&b.error)));
        Ok(found)
    }

    /// The control points of a direction that has these `runs`, or else keeps its `own` knots.
    fn count(&self, own: &Knots, runs: Option<&[Run]>, asked: usize) -> usize {
        let (degree, spans, points) = runs.map_or((own.degree, own.spans().count(), own.count()), |runs| {
            let (degree, spans) = (runs[0].slide.degree, runs.iter().map(|run| run.slide.spans()).sum());
            (degree, spans, spans + runs.len() * (degree - 1) + 1)
        });
        let added = if self.options.exact_degree { asked - degree } else { 0 };
        if self.form == Form::Spline { points + added * spans } else { spans * (degree + added + 1) }
    }
}
