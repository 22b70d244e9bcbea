//! What a result must be proved to meet. Each limit either passes, or names the places at which it does not. The rest of
//! the fitter knows only those places, so a limit may hold on any part of the domain.

use crate::certify::angle::{self, AngleSurvey};
use crate::certify::inflections::Inflections;
use crate::certify::{self, Excess, Goal, Reference, heading};
use crate::geometry::spline::Spline;
use crate::kernel::Axis;
use crate::reduce::watch::{Lapse, Watch, shortfall};
use crate::reduce::{Options, Reduced};
use crate::{Context, Result};

/// The first limit that a result has missed.
pub(super) enum Miss {
    /// Control points whose weights are not positive.
    Weights(Vec<Excess>),
    Angle(AngleSurvey),
    /// The bound, and a place in each cell that may be above the tolerance.
    Distance(f64, Vec<Excess>),
    /// The parameters at which a curve runs against its source.
    Heading(Vec<f64>),
    /// The places that a watch reports, and the result, which meets all proved limits.
    Lapses(Vec<Lapse>, Box<Reduced>),
    /// The places at which a surface runs against its source along an axis, and that surface, which meets all other limits.
    Folds(Vec<(Axis, [f64; 2])>, Box<Reduced>),
    /// The parameters at which a curve gains an inflection.
    Inflections(Vec<f64>),
}

/// A result with its bound, or the limit that it has missed.
pub(super) type Verdict = std::result::Result<Reduced, Miss>;

pub(super) struct Limits<'a> {
    source: &'a Reference<'a>,
    options: &'a Options,
    /// Those of the source, if it is a planar curve that must gain none.
    inflections: Option<Box<Inflections>>,
    watch: Option<&'a dyn Watch>,
}

impl<'a> Limits<'a> {
    pub(super) fn new(
        source: &'a Reference,
        options: &'a Options,
        watch: Option<&'a dyn Watch>,
        cx: &Context,
    ) -> Result<Self> {
        let inflections = match options.keep_convex {
            true => Inflections::of(source.spline(), options.tolerance.unwrap_or(0.0), cx)?.map(Box::new),
            false => None,
        };
        Ok(Self { source, options, inflections, watch })
    }

    /// Proves a `result`, whose sampled error in the frame is known to reach about `seen`.
    pub(super) fn check(&self, result: Spline, seen: f64, cx: &Context) -> Result<Verdict> {
        let (source, options) = (self.source.spline(), self.options);
        let unsound = unsound_weights(&result);
        if !unsound.is_empty() {
            return Ok(Err(Miss::Weights(unsound)));
        }
        let result = Spline::new(result.knots, source.dimension(), result.net.points, result.net.weights)
            .or_else(|error| fail!(Unattainable, "the result is out of range: {error}"))?;
        let result = if options.exact_degree { result.elevate(options.degree, cx)? } else { result };
        // The angle goes first, since the knots that it adds mostly settle the distance too.
        if let Some(limit) = options.max_angle {
            let survey = angle::spline_survey(source, &result, limit, cx)?;
            if angle::worst(&survey.turns).is_some() {
                return Ok(Err(Miss::Angle(survey)));
            }
        }
        let survey = certify::spline_survey(
            self.source,
            &result,
            options.tolerance.map_or(Goal::TIGHT, Goal::tolerance),
            seen,
            cx,
        )?;
        if options.tolerance.is_some_and(|tolerance| survey.bound > tolerance || survey.bound.is_nan()) {
            return Ok(Err(Miss::Distance(survey.bound, survey.excesses)));
        }
        // A limit on the angle says more about the direction.
        let tolerance = options.tolerance.filter(|_| options.max_angle.is_none());
        if let (Some(tolerance), false) = (tolerance, survey.doubts.0.is_empty()) {
            let places = heading::backward_places(source, &result, &survey.doubts.0, tolerance, cx)?;
            if !places.is_empty() {
                return Ok(Err(Miss::Heading(places)));
            }
        }
        if let Some(inflections) = &self.inflections {
            let places = inflections.gained(&result, cx)?;
            if !places.is_empty() {
                return Ok(Err(Miss::Inflections(places)));
            }
        }
        let crowded = source.is_crowded_by(&result);
        let reduced = Reduced { crowded, ..Reduced::new(result, survey.bound, true) };
        let lapses = self.watch.map_or(Ok(Vec::new()), |watch| watch.lapses(&reduced.spline, cx))?;
        if shortfall(&lapses) > 0.0 {
            return Ok(Err(Miss::Lapses(lapses, Reduced { has_lapsed: true, ..reduced }.into())));
        }
        let (result, mut folds) = (&reduced.spline, Vec::new());
        if let (Some(tolerance), 2) = (tolerance, source.knots.len()) {
            let fitted = Axis::BOTH.map(|axis| source.knots[axis] != result.knots[axis]);
            folds = heading::backward_lines(source, result, fitted, tolerance, cx)?;
        }
        Ok(if folds.is_empty() { Ok(reduced) } else { Err(Miss::Folds(folds, reduced.into())) })
    }
}

/// The places of the control points whose weights are not positive.
fn unsound_weights(result: &Spline) -> Vec<Excess> {
    let Some(weights) = result.weights() else { return Vec::new() };
    let place = |index: usize| {
        let (mut at, columns) = ([0.0; 2], result.counts()[1]);
        for ((at, knots), i) in at.iter_mut().zip(&result.knots).zip([index / columns, index % columns]) {
            *at = 0.5 * (knots.values[i] + knots.values[i + knots.degree + 1]);
        }
        Excess { at, distance: f64::INFINITY }
    };
    weights.iter().enumerate().filter(|(_, weight)| **weight <= 0.0).map(|(index, _)| place(index)).collect()
}
