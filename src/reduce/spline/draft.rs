//! The fits of one recipe, one for each direction, and the spline that they make together.

use super::boundary::edges;
use super::boundary::watertight::{self, ReduceEdge, ReducedEdge};
use super::knots::fit::Fit;
use super::knots::layout::KnotLayout;
use super::knots::search::KnotSearch;
use super::recipe::Recipe;
use super::source::bundle::Weights;
use super::source::lifted::LiftedSpline;
use super::tuning::{NOISY_LENGTH, ROUNDING_RESERVE, SAMPLED_SHARE};
use crate::certify::{self, Reference};
use crate::geometry::spline::Spline;
use crate::kernel::{Axis, Side};
use crate::{Context, Result};

/// A direction that is fitted.
pub(super) struct Direction<'a> {
    pub(super) search: KnotSearch<'a>,
    pub(super) fit: Fit,
    /// The sampled error that it may have, in the frame.
    pub(super) target: f64,
    /// The two edges along it, if they were reduced alone.
    pub(super) edges: Option<Box<[Option<ReducedEdge>; 2]>>,
}

pub(super) struct Draft<'a> {
    pub(super) source: LiftedSpline<'a>,
    pub(super) recipe: &'a Recipe,
    pub(super) directions: [Option<Box<Direction<'a>>>; 2],
}

impl<'a> Draft<'a> {
    /// Finds knots for the directions that are to be fitted.
    pub(super) fn new(
        reference: &'a Reference,
        recipe: &'a Recipe,
        reduce_edge: ReduceEdge,
        cx: &Context,
    ) -> Result<Self> {
        let (source, options) = (LiftedSpline::new(reference, recipe.weights), &recipe.options);
        let mut draft = Self { source, recipe, directions: [None, None] };
        let budget = draft.budget()?;
        if let Some(budget) = budget.filter(|_| !options.watertight || source.spline.knots.len() == 1) {
            draft.share_out(budget, cx)?;
            return Ok(draft);
        }
        for axis in Axis::BOTH.into_iter().filter(|&axis| recipe.fitted[axis]) {
            let (mut search, mut edges) = (KnotSearch::new(&source, axis, recipe, cx)?, None);
            let target = budget.map_or(0.0, |budget| if recipe.fitted[axis.other()] { 0.5 * budget } else { budget });
            let fit = match (budget, options.points) {
                (Some(_), _) => {
                    let edge = |side| ReducedEdge::new(source.spline, (axis, side), options, reduce_edge, cx);
                    let pair = edges.insert(Box::new([edge(Side::Start)?, edge(Side::End)?]));
                    let knots = pair.iter().flatten().map(|edge| &edge.curve.knots[0]);
                    search.around(knots.flat_map(|knots| knots.inside(knots.domain())), target, cx)?
                }
                (None, Some(points)) => search.best_with(points[axis], options.ends.is_some(), cx)?,
                (None, None) => search.unsplit(options.ends.is_some(), cx)?,
            };
            draft.directions[axis] = Some(Box::new(Direction { search, fit, target, edges }));
        }
        Ok(draft)
    }

    /// What rounding leaves of the tolerance for sampled errors, in the frame.
    pub(super) fn budget(&self) -> Result<Option<f64>> {
        let Some(tolerance) = self.recipe.options.tolerance else { return Ok(None) };
        let (LiftedSpline { spline, reference, values }, scaled) = (self.source, self.source.in_frame(tolerance));
        let radius = reference.radius();
        let storage = if radius > 0.0 { values.noise * (spline.dimension() as f64).sqrt() / NOISY_LENGTH } else { 0.0 };
        let reserve =
            ROUNDING_RESERVE * (certify::spline_rounding(spline, self.recipe.options.degree, radius) + storage);
        if scaled < 2.0 * reserve {
            // The figure is raised, so that it is still possible after it has been rounded to two digits.
            let possible = 2.2 * reserve / reference.frame().scale;
            fail!(
                Unattainable,
                "the tolerance {tolerance:e} is below what rounding permits; {possible:.1e} is possible"
            );
        }
        Ok(Some(SAMPLED_SHARE * (scaled - reserve).max(f64::MIN_POSITIVE)))
    }

    /// Shares the budget out. The errors of the directions add up at worst, and an even split gives the fewest points.
    /// The direction that needs fewer spans goes first, since it often leaves part of its share.
    fn share_out(&mut self, budget: f64, cx: &Context) -> Result<()> {
        let (options, mut pending, mut left) = (&self.recipe.options, [None, None], budget);
        for axis in Axis::BOTH.into_iter().filter(|&axis| self.recipe.fitted[axis]) {
            let mut search = KnotSearch::new(&self.source, axis, self.recipe, cx)?;
            match search.unelevated(options, budget, cx)? {
                Some(fit) => {
                    left -= fit.error();
                    self.directions[axis] =
                        Some(Box::new(Direction { search, fit, target: 0.5 * budget, edges: None }));
                }
                None => pending[axis] = Some((axis, search.forecast(cx)?, search)),
            }
        }
        let mut waiting = pending.iter().flatten().count();
        if let [Some(first), Some(second)] = &pending
            && first.1.density(left).total() > second.1.density(left).total()
        {
            pending.swap(0, 1);
        }
        for (axis, forecast, mut search) in pending.iter_mut().filter_map(Option::take) {
            let target = (left / waiting as f64).min(budget);
            let fit = search.run(&forecast, target, cx)?;
            let fit = if options.exact_degree { fit } else { search.lower_degree(fit, target, cx)? };
            (left, waiting) = (left - fit.error(), waiting - 1);
            self.directions[axis] = Some(Box::new(Direction { search, fit, target, edges: None }));
        }
        Ok(())
    }

    /// Fits again each direction that has a new layout.
    pub(super) fn lay_out(&mut self, layouts: [Option<KnotLayout>; 2], cx: &Context) -> Result<()> {
        for (layout, direction) in layouts.into_iter().zip(&mut self.directions) {
            if let (Some(layout), Some(Direction { search, fit, target, .. })) = (layout, direction.as_deref_mut()) {
                *fit = search.on_layout(layout, Some(fit), *target, cx)?;
            }
        }
        Ok(())
    }

    /// Whether an edge that was reduced alone differs from the source's.
    pub(super) fn has_new_edges(&self) -> bool {
        let pairs = self.directions.iter().flatten().filter_map(|direction| direction.edges.as_deref());
        pairs.flatten().flatten().any(|edge| edge.changed)
    }

    pub(super) fn fits(&self) -> [Option<&Fit>; 2] {
        self.directions.each_ref().map(|direction| direction.as_ref().map(|direction| &direction.fit))
    }

    /// The control points of a result with these `fits`.
    pub(super) fn points_with(&self, fits: [Option<&Fit>; 2]) -> usize {
        let counts = fits.into_iter().zip(&self.source.spline.knots);
        counts.map(|(fit, own)| fit.map_or(own.count(), Fit::points)).fold(1, usize::saturating_mul)
    }

    pub(super) fn points(&self) -> usize {
        self.points_with(self.fits())
    }

    /// A distance that the result of these `fits` is known to reach, in the frame. Only a curve is sampled as a whole.
    pub(super) fn seen(&self, fits: [Option<&Fit>; 2]) -> f64 {
        fits[Axis::U].filter(|_| self.source.spline.knots.len() == 1).map_or(0.0, Fit::error)
    }

    /// The result of these `fits`. Its weights have not been checked.
    pub(super) fn assemble(&self, fits: [Option<&Fit>; 2], cx: &Context) -> Result<Spline> {
        let (LiftedSpline { spline: source, reference, values }, Recipe { options, fitted, .. }) =
            (self.source, self.recipe);
        let own = source.knots.iter().zip(fits);
        let knots = own.map(|(own, fit)| fit.map_or(own, |fit| &fit.solution.knots).clone()).collect();
        let (frame, weight_scale) =
            (reference.frame(), reference.weight_scale().filter(|_| values.weights == Weights::Kept));
        let net = match fits {
            [Some(fit), _] if source.knots.len() == 1 => frame.lower(&fit.solution.net, weight_scale, cx)?,
            _ => {
                let [u, v] = fits.map(|fit| fit?.solution.projection.as_deref());
                frame.lower(&self.source.tensor_product(u, v, cx)?, weight_scale, cx)?
            }
        };
        let mut result = Spline { knots, net };
        edges::restore(source, &mut result, *fitted, options.ends, cx)?;
        if options.max_angle.is_some() || self.recipe.watched_order > 0 {
            edges::keep_zero_legs(source, &mut result, *fitted);
        }
        for (direction, axis) in self.directions.iter().zip(Axis::BOTH) {
            if let Some(pair) = direction.as_ref().and_then(|direction| direction.edges.as_ref()) {
                result = watertight::attach(result, axis, pair, options.max_angle.is_some(), cx)?;
            }
        }
        Ok(result)
    }
}
