//! The fit of a bundle on given knots, with its sampled errors.

use std::cell::RefCell;

use super::conditions::{Conditions, Ties};
use super::cubic;
use super::emphasis::Bins;
use super::equations::Problem;
use super::nodes::Weighting;
use super::projection::Projection;
use super::quadrature::Quadrature;
use super::residuals::Residuals;
use super::windows;
use crate::geometry::spline::Knots;
use crate::kernel::quad::{self, Quad};
use crate::kernel::rounding;
use crate::reduce::spline::source::bundle::CurveBundle;
use crate::reduce::spline::tuning::{CLOSER_NODES, FIRST_NODES, LEAST_FOR_WINDOWS, MINIMAX_NODES};
use crate::{Context, Result};

/// A spline that has been fitted to a bundle.
pub(crate) struct Solution {
    pub(crate) knots: Knots,
    pub(crate) net: Vec<Quad>,
    /// The largest sampled error in each span that is not empty.
    pub(crate) errors: Vec<f64>,
    /// The map that fits all rows. Only a direction of a surface is sure to have one.
    pub(crate) projection: Option<Box<Projection>>,
}

impl Solution {
    pub(crate) fn error(&self) -> f64 {
        rounding::largest(&self.errors)
    }
}

/// Fits one bundle again and again.
pub(crate) struct Solver<'a> {
    pub(crate) bundle: CurveBundle<'a>,
    pub(crate) ties: Ties,
    /// Whether the bundle is the whole source, so that its net is the result.
    pub(crate) is_curve: bool,
    /// Whether the nodes may ignore the source's knots.
    is_quick: bool,
    fineness: [usize; 3],
    /// Kept from one fit to the next, since fresh memory is slow.
    samples: RefCell<Vec<Quad>>,
}

impl<'a> Solver<'a> {
    /// A source that `is_rough` may have its largest errors at any of its knots.
    pub(crate) fn new(bundle: CurveBundle<'a>, is_curve: bool, is_rough: bool) -> Self {
        Self {
            bundle,
            ties: Ties::default(),
            is_curve,
            is_quick: is_curve && !is_rough,
            fineness: FIRST_NODES,
            samples: RefCell::default(),
        }
    }

    /// Samples a curve more finely from now on, which costs less than another proof that fails.
    pub(crate) fn look_closer(&mut self) {
        self.is_quick = false;
        self.fineness = if self.is_curve { CLOSER_NODES } else { FIRST_NODES };
    }

    fn problem<'b>(&'b self, knots: &'b Knots, conditions: Conditions) -> Problem<'b> {
        Problem { bundle: &self.bundle, knots, conditions, ties: &self.ties, held: [None; 2] }
    }

    /// The least-squares fit on `knots`, which have so many `spans`. A long curve keeps the control points of an
    /// `earlier` fit, except near knots that have changed.
    pub(crate) fn solve(
        &self,
        knots: Knots,
        spans: usize,
        conditions: Conditions,
        earlier: Option<&Solution>,
        cx: &Context,
    ) -> Result<Solution> {
        let (degree, count, width) = (knots.degree, knots.count(), self.bundle.width);
        let mut errors = cx.filled(spans, 0.0)?;
        if !self.is_curve || count < LEAST_FOR_WINDOWS {
            let (net, projection) = self.project(&self.problem(&knots, conditions), &mut errors, cx)?;
            return Ok(Solution { knots, net, errors, projection });
        }

        let mut net = cx.filled(count.saturating_mul(width), quad::ZERO)?;
        let changed = match earlier {
            Some(earlier) => {
                windows::inherit_errors((&earlier.knots, &earlier.errors), (&knots, &mut errors));
                windows::inherit((&earlier.knots, &earlier.net), (&knots, &mut net), cx)?
            }
            None => std::iter::once(0..count).collect(),
        };
        let (mut counted, mut span) = (0, 0);
        for free in windows::cover(&knots, &changed, cx)? {
            let (first, end) = (free.start.saturating_sub(degree), count.min(free.end + degree));
            let part = Knots { degree, values: knots.values[first..=end + degree].to_vec() };
            let held = [first..free.start, free.end..end].map(|held| &net[held.start * width..held.end * width]);
            let held = held.map(|held| (!held.is_empty()).then_some(held));
            span += knots.values[counted..=first + degree].windows(2).filter(|ends| ends[0] < ends[1]).count();
            counted = first + degree;
            let problem = Problem { held, ..self.problem(&part, conditions) };
            let (points, _) = self.project(&problem, &mut errors[span..], cx)?;
            net[first * width..end * width].copy_from_slice(&points);
        }
        Ok(Solution { knots, net, errors, projection: None })
    }

    /// Solves one problem and writes the errors of its spans.
    fn project(
        &self,
        problem: &Problem,
        errors: &mut [f64],
        cx: &Context,
    ) -> Result<(Vec<Quad>, Option<Box<Projection>>)> {
        if self.is_quick
            && let Some(net) = cubic::solve(problem, errors, cx)?
        {
            return Ok((regular(net, problem.knots)?, None));
        }
        let samples = &mut *self.samples.borrow_mut();
        let weighting = if problem.conditions.keeps_angle { Weighting::Slope } else { Weighting::Length };
        let rules = Quadrature::new(&self.bundle, problem.knots.degree, self.fineness, cx)?;
        let (projection, net) = Projection::new(problem, &rules, weighting, samples, cx)?;
        projection.nodes.errors(&self.bundle, samples, &net, errors, cx)?;
        Ok((regular(net, problem.knots)?, (!self.is_curve).then(|| projection.into())))
    }

    /// The fit with given `weights` for the parts of each span, and what it leaves. It has a projection.
    pub(crate) fn solve_weighted(
        &self,
        knots: Knots,
        conditions: Conditions,
        weights: &[Bins],
        cx: &Context,
    ) -> Result<(Solution, Residuals)> {
        let rules = Quadrature::new(&self.bundle, knots.degree, MINIMAX_NODES, cx)?;
        let (samples, problem) = (&mut *self.samples.borrow_mut(), self.problem(&knots, conditions));
        let (projection, net) = Projection::new(&problem, &rules, Weighting::Given(weights), samples, cx)?;
        let net = regular(net, &knots)?;
        let residuals = projection.nodes.residuals(&self.bundle, samples, &net, cx)?;
        let errors = cx.collect(residuals.peaks.iter().map(|peaks| rounding::largest(peaks)))?;
        Ok((Solution { knots, net, errors, projection: Some(projection.into()) }, residuals))
    }
}

/// Refuses a `net` that came from singular equations.
fn regular(net: Vec<Quad>, knots: &Knots) -> Result<Vec<Quad>> {
    // Only a finite number gives zero.
    let zeros = net.iter().fold(quad::ZERO, |sum, &point| quad::plus(sum, 0.0, point));
    if quad::total(zeros) != 0.0 {
        fail!(Unattainable, "the fit of degree {} on these knots is singular", knots.degree);
    }
    Ok(net)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::reduce::End;
    use crate::reduce::spline::source::bundle::{ValueFormat, Weights};

    const G1: Conditions = Conditions { ends: [End::G1; 2], corner: End::G1, keeps_angle: false };

    fn solver(knots: &Knots, points: &[Quad], is_rough: bool) -> Solver<'static> {
        let values = ValueFormat { blocks: 1, weights: Weights::Absent, noise: 1e-16 };
        Solver::new(CurveBundle::new(knots, points, values, &Context::new()).unwrap(), true, is_rough)
    }

    fn solve(solver: &Solver, knots: &Knots, conditions: Conditions, earlier: Option<&Solution>) -> Solution {
        solver.solve(knots.clone(), knots.spans().count(), conditions, earlier, &Context::new()).unwrap()
    }

    fn cubic(inner: impl Iterator<Item = f64>) -> Knots {
        Knots::new(3, [0.0; 4].into_iter().chain(inner).chain([1.0; 4]).collect()).unwrap()
    }

    fn random_net(count: usize) -> Vec<Quad> {
        let mut random = fastrand::Rng::with_seed(1);
        (0..count).map(|_| [random.f64(), random.f64(), random.f64(), 1.0]).collect()
    }

    fn gap(a: &[Quad], b: &[Quad]) -> f64 {
        a.iter().zip(b).map(|(&a, &b)| quad::squared_length(&[quad::minus(a, b)]).sqrt()).fold(0.0, f64::max)
    }

    /// What the best cubic leaves of t⁴ is the Legendre polynomial, whose largest value is 1/70.
    #[test]
    fn a_free_fit_leaves_the_legendre_polynomial() {
        let net = [0.0, 0.0, 0.0, 0.0, 1.0].map(|x| [x, 0.0, 0.0, 1.0]);
        let free = Conditions { ends: [End::Free; 2], ..G1 };
        let solution =
            solve(&solver(&Knots::bezier(4, [0.0, 1.0]), &net, true), &cubic(std::iter::empty()), free, None);
        assert!((solution.error() - 1.0 / 70.0).abs() < 1e-14 && (solution.net[0][0] + 1.0 / 70.0).abs() < 1e-14);
    }

    #[test]
    fn a_spline_on_the_same_knots_comes_back() {
        let short = cubic([0.1, 0.3, 0.3, 0.5, 0.5, 0.5, 0.6, 0.8, 0.8, 0.8].into_iter());
        for knots in [short, cubic((1..3000).map(|i| f64::from(i) / 3000.0))] {
            let net = random_net(knots.count());
            for (is_rough, end) in [(false, End::G1), (true, End::G1), (true, End::C(1)), (true, End::Free)] {
                let solution =
                    solve(&solver(&knots, &net, is_rough), &knots, Conditions { ends: [end; 2], ..G1 }, None);
                assert!(gap(&solution.net, &net) < 1e-9 && solution.error() < 1e-9, "{is_rough} {end}");
            }
        }
    }

    /// Both kinds of nodes integrate a quartic against a cubic exactly.
    #[test]
    fn the_quick_fit_of_a_cubic_solves_the_general_equations() {
        let (source, net) = (Knots::bezier(4, [0.0, 1.0]), random_net(5));
        for inner in [&[][..], &[0.4], &[0.2, 0.5], &[0.1, 0.2, 0.2, 0.5, 0.7, 0.9]] {
            let knots = cubic(inner.iter().copied());
            let [quick, general] =
                [false, true].map(|is_rough| solve(&solver(&source, &net, is_rough), &knots, G1, None));
            assert!(gap(&quick.net, &general.net) < 1e-12 && general.error() > 1e-5, "{inner:?}");
        }
    }

    #[test]
    fn a_new_knot_changes_only_the_control_points_near_it() {
        let solver = solver(&Knots::bezier(9, [0.0, 1.0]), &random_net(10), false);
        let even = (1..100).map(|i| f64::from(i) / 100.0);
        let earlier = solve(&solver, &cubic(even.clone()), G1, None);
        let later = solve(&solver, &cubic(even.chain([0.995])), G1, Some(&earlier));
        assert!(later.net[..90] == earlier.net[..90] && later.errors[..85] == earlier.errors[..85]);
        assert!(later.errors[100] < 0.5 * earlier.errors[99]);
    }

    #[test]
    fn tied_control_points_lie_on_the_source() {
        let mut solver = solver(
            &Knots::bezier(2, [0.0, 1.0]),
            &[[0.0, 0.0, 0.0, 1.0], [0.5, 0.0, 0.0, 1.0], [1.0, 1.0, 0.0, 1.0]],
            false,
        );
        solver.ties.add([[0.4, 0.6]].into_iter());
        let solution = solve(&solver, &cubic([0.25, 0.5, 0.75].into_iter()), G1, None);
        assert!(gap(&solution.net[3..4], &[[0.5, 0.25, 0.0, 1.0]]) < 1e-15);
    }
}
