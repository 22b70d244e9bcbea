//! The fast search for few knots. From each start, all knots are spread by the error until their number settles, and
//! then the spans that still fail are refined.

use super::fit::Fit;
use super::forecast::Forecast;
use super::layout::{KnotLayout, KnotRules};
use super::pins::{Pin, Pins};
use super::spacing::Spacing;
use crate::geometry::spline::Knots;
use crate::kernel::Axis;
use crate::reduce::End;
use crate::reduce::spline::least_squares::conditions::Conditions;
use crate::reduce::spline::least_squares::solver::Solver;
use crate::reduce::spline::recipe::{Recipe, Tier};
use crate::reduce::spline::source::corners;
use crate::reduce::spline::source::joints::{self, Discontinuity};
use crate::reduce::spline::source::lifted::LiftedSpline;
use crate::reduce::spline::tuning::{
    CLEAR_GAIN, CLOSED_GAP, CLOSED_JUMP, COARSE_GROWTH, FILE_ROUNDING, FORECAST_MARGIN, JUST_BELOW, MEASURED_MARGINS,
    MOST_REFINEMENTS, MOST_SPREADS, NOISY_GAP, SETTLED, STALLS_AT_FINEST, STALLS_FOR_OWN_KNOTS, WORTHWHILE,
};
use crate::{Context, Error, Result};

/// The knots that a search begins with.
#[derive(Clone, Copy, PartialEq)]
enum Start {
    /// As many as the source's derivatives ask for.
    Forecast,
    /// Only the corners. The derivatives of a dense or noisy source ask for far too many.
    Coarse,
    /// The source's own. Knots that were spread over a cluster of these can be too close together to be refined.
    Own,
}

/// One direction that is to be fitted.
pub(crate) struct KnotSearch<'a> {
    pub(super) solver: Solver<'a>,
    pub(super) rules: KnotRules<'a>,
    knots: &'a Knots,
    pub(super) joints: Vec<Discontinuity>,
    least_jump: f64,
    /// Whether kinks that are only noise are smoothed.
    smooths: bool,
}

impl<'a> KnotSearch<'a> {
    pub(crate) fn new(source: &LiftedSpline<'a>, axis: Axis, recipe: &Recipe, cx: &Context) -> Result<Self> {
        let (options, bundle, knots) = (&recipe.options, source.bundle(axis, cx)?, &source.spline.knots[axis]);
        let (degree, tolerance) = (options.degree[axis], options.tolerance.map_or(0.0, |given| source.in_frame(given)));
        let gap = (NOISY_GAP * bundle.values.noise).max(CLOSED_GAP * tolerance);
        let ends = match options.ends {
            Some(ends) => ends,
            None if degree == 1 => [End::C(0); 2],
            None => {
                [joints::seam_order(&bundle, degree - 1, gap, cx)?.filter(|&order| order > 0).map_or(End::G1, End::C);
                    2]
            }
        };
        // The curvature at the side of a surface would otherwise need ever shorter spans there.
        let keeps_curvature = recipe.watched_order > 1 && options.ends.is_none() && degree > 2;
        let ends = ends.map(|end| if keeps_curvature && end.points() < 3 { End::C(2) } else { end });
        let keeps_angle = (options.max_angle.is_some() || recipe.watched_order > 0) && tolerance > 0.0;
        let smooths = recipe.smooths && options.max_angle.is_none();
        // The legs beside a corner of a dense polyline point nowhere in particular.
        let corner = if smooths && knots.degree == 1 { End::C(0) } else { End::G1 };
        let rules = KnotRules {
            degree,
            conditions: Conditions { ends, corner, keeps_angle },
            most_repeats: options.continuity.map_or(degree + 1, |order| degree - order),
            most_points: recipe.most_points,
            spacing: Spacing::new(knots, recipe.tier == Tier::Crowded),
        };
        let least_jump = gap.max(if tolerance > 0.0 { CLOSED_JUMP * tolerance } else { FILE_ROUNDING });
        let solver = Solver::new(bundle, source.spline.knots.len() == 1, smooths || tolerance == 0.0);
        let mut search = Self { solver, rules, knots, joints: Vec::new(), least_jump, smooths };
        if tolerance > 0.0 {
            search.find_joints(tolerance, options.max_angle, cx)?;
        }
        Ok(search)
    }

    pub(super) fn find_joints(&mut self, tolerance: f64, max_angle: Option<f64>, cx: &Context) -> Result<()> {
        self.joints = joints::find(&self.solver.bundle, self.knots, self.rules.degree, (tolerance, max_angle), cx)?;
        if self.smooths { corners::mark(&self.solver.bundle, &mut self.joints, tolerance, cx) } else { Ok(()) }
    }

    pub(super) fn pins(&self) -> Pins<'_> {
        let Self { solver, rules, knots, joints, least_jump, .. } = self;
        Pins { bundle: &solver.bundle, knots, joints, least_jump: *least_jump, rules }
    }

    /// The fit on `layout`. If that differs from an `earlier` one in a few places, only those are fitted again.
    pub(super) fn fit(&self, layout: KnotLayout, earlier: Option<&Fit>, cx: &Context) -> Result<Fit> {
        let (knots, earlier) = (layout.knots(self.rules.degree, cx)?, earlier.map(|fit| &fit.solution));
        Ok(Fit { solution: self.solver.solve(knots, layout.spans(), self.rules.conditions, earlier, cx)?, layout })
    }

    pub(crate) fn forecast(&self, cx: &Context) -> Result<Forecast> {
        Forecast::new(&self.solver.bundle, self.rules.degree, cx)
    }

    /// The fit on the source's own knots. Unless the caller asked to `keep_ends`, they give way to lack of room.
    pub(crate) fn unsplit(&mut self, keep_ends: bool, cx: &Context) -> Result<Fit> {
        let layout = self.pins().own_layout(1);
        if !keep_ends && layout.clone().with_room(&self.rules, cx)? != layout && self.rules.degree > 1 {
            self.rules.conditions.ends = [End::G1; 2];
        }
        self.fit(layout, None, cx)
    }

    /// A fit on at least the `given` knots with errors up to `target`.
    pub(crate) fn around(&self, given: impl Iterator<Item = Pin>, target: f64, cx: &Context) -> Result<Fit> {
        let mut layout = self.pins().corners(target);
        layout.pin(given);
        self.on_layout(layout.with_room(&self.rules, cx)?, None, target, cx)
    }

    /// A fit on `layout`, refined until its errors are within `target`.
    pub(crate) fn on_layout(
        &self,
        layout: KnotLayout,
        earlier: Option<&Fit>,
        target: f64,
        cx: &Context,
    ) -> Result<Fit> {
        self.refine(self.fit(layout, earlier, cx)?, usize::MAX, target, cx)
    }

    /// A fit with few control points and errors up to `target`.
    pub(crate) fn run(&self, forecast: &Forecast, target: f64, cx: &Context) -> Result<Fit> {
        let mut best = self.run_from(Start::Forecast, forecast, usize::MAX, target, cx);
        for start in [Start::Coarse, Start::Own] {
            let is_due = match best {
                Err(Error::Cancelled) => false,
                Err(_) if start == Start::Own => true,
                _ => start == Start::Coarse && self.smooths,
            };
            if is_due {
                let known = best.as_ref().map_or(usize::MAX, Fit::points);
                best = match self.run_from(start, forecast, known, target, cx) {
                    Ok(fit) if fit.points() >= known || fit.error() > target => best,
                    Err(error) if error != Error::Cancelled && best.is_ok() => best,
                    found => found,
                };
            }
        }
        best
    }

    /// The search from one `start`. It may end early, with any fit that has as many points as are `known` to suffice.
    fn run_from(&self, start: Start, forecast: &Forecast, known: usize, target: f64, cx: &Context) -> Result<Fit> {
        let first = match start {
            Start::Own => {
                return self.on_layout(self.pins().own_layout(1).with_room(&self.rules, cx)?, None, target, cx);
            }
            Start::Coarse => self.grow(known, target, cx)?,
            Start::Forecast => {
                let (mut layout, mut density) = (self.pins().corners(target), forecast.density(target));
                layout.pin(self.pins().forecast(&mut density, target).into_iter());
                self.fit(layout.respread(&density, FORECAST_MARGIN, &self.rules, cx)?, None, cx)?
            }
        };
        let (last, passed) = self.spread(first, start == Start::Forecast, target, cx)?;
        let last = self.refine(last, passed.as_ref().map_or(known, |fit| fit.points().min(known)), target, cx)?;
        Ok(passed.filter(|fit| fit.points() <= last.points() || last.error() > target).unwrap_or(last))
    }

    /// Multiplies the spans between the corners until they are within `target`, or have as many points as are `known`.
    fn grow(&self, known: usize, target: f64, cx: &Context) -> Result<Fit> {
        let mut fit = self.fit(self.pins().corners(target).with_room(&self.rules, cx)?, None, cx)?;
        while fit.error() > target && fit.points() < known {
            let mut density = fit.density(target);
            density.masses.iter_mut().filter(|mass| **mass > 1.0).for_each(|mass| *mass = mass.max(COARSE_GROWTH));
            let next = fit.layout.refined(&density, &self.rules, cx)?;
            if next.spans() <= fit.layout.spans() {
                break;
            }
            fit = self.fit(next, Some(&fit), cx)?;
        }
        Ok(fit)
    }

    /// Spreads all knots afresh while that promises fewer. Returns the last fit, and the best one before it that passed.
    /// If the search `blames` joints for the errors near them, it pins those.
    fn spread(&self, mut fit: Fit, blames: bool, target: f64, cx: &Context) -> Result<(Fit, Option<Fit>)> {
        let (mut passed, kind) = (None::<Fit>, usize::from(!self.solver.is_curve));
        let (margin, settled) = (MEASURED_MARGINS[kind], SETTLED[kind]);
        for round in 0..MOST_SPREADS {
            let (points, passes) = (fit.points(), fit.error() <= target);
            if passes && fit.layout.is_pinned() {
                break;
            }
            let known = if passes { points } else { usize::MAX }.min(passed.as_ref().map_or(usize::MAX, Fit::points));
            let density = fit.density(target);
            let blamed = if blames && !passes { self.pins().blamed(&fit, &density, target) } else { Vec::new() };
            let pinned = (!blamed.is_empty()).then(|| fit.layout.with_pins(blamed));
            let layout = pinned.as_ref().unwrap_or(&fit.layout);
            let wanted = layout.points_if_spread(&density, margin, self.rules.degree);
            if wanted as f64 >= WORTHWHILE * known as f64
                || (round > 0 && wanted.abs_diff(points) <= points / settled + 1)
            {
                break;
            }
            let next = layout.respread(&density, margin, &self.rules, cx)?;
            if next == fit.layout {
                break;
            }
            let previous = std::mem::replace(&mut fit, self.fit(next, None, cx)?);
            if passes && points == known {
                passed = Some(previous);
            }
        }
        Ok((fit, passed))
    }

    /// Adds knots until `fit` is within `target`. If that would take as many points as are `known` to suffice, it
    /// returns a fit that is not.
    fn refine(&self, mut fit: Fit, known: usize, target: f64, cx: &Context) -> Result<Fit> {
        let (mut least, mut stalls, mut has_packed) = (f64::INFINITY, 0, false);
        for _ in 0..MOST_REFINEMENTS {
            let error = fit.error();
            if error <= target || fit.points() >= known {
                return Ok(fit);
            }
            let is_at_finest = self.pins().unsplittable(&fit, target).next().is_some();
            if is_at_finest && !std::mem::replace(&mut has_packed, true) {
                fit = self.fit(fit.layout.with_pins(self.pins().packed(&fit, target)), Some(&fit), cx)?;
                continue;
            }
            let mut next = fit.layout.refined(&fit.density(JUST_BELOW * target), &self.rules, cx)?;
            (least, stalls) = if error < CLEAR_GAIN * least { (error, 0) } else { (least, stalls + 1) };
            // A knot that makes a corner is the last resort, since some readers split the curve there.
            for (stage, most) in [(1, self.rules.degree - 1), (2, self.rules.degree + 1)] {
                if stalls >= stage * STALLS_FOR_OWN_KNOTS || next == fit.layout {
                    next = next.with_pins(self.pins().own(fit.spans_above(target), most)).with_room(&self.rules, cx)?;
                }
            }
            if next.points(self.rules.degree) >= known {
                return Ok(fit);
            }
            if next == fit.layout || (stalls > STALLS_AT_FINEST && is_at_finest) {
                break;
            }
            fit = self.fit(next, Some(&fit), cx)?;
        }
        let t = fit.layout.breaks()[fit.solution.errors.iter().position(|&error| error > target).unwrap_or(0)];
        fail!(
            Unattainable,
            "no knots that a kernel can tell apart bring the error within the tolerance near parameter {t:?}"
        )
    }
}
