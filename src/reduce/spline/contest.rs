//! The choice among results: the fewest control points win, or the least bound if their number is given.

use super::boundary::watertight::ReduceEdge;
use super::draft::Draft;
use super::limits::Limits;
use super::recipe::{Recipe, Tier};
use super::tuning::{GAIN_UNDER_ANGLE, POLYLINE_COST};
use super::{repair, thinning};
use crate::certify::Reference;
use crate::reduce::{Effort, Options, Reduced};
use crate::{Context, Error, Result};

pub(super) struct Contest<'a> {
    options: &'a Options,
    leader: Option<Reduced>,
    /// The points of the source, if it may stay as it is. Only a result with fewer replaces it.
    ceiling: Option<usize>,
    /// Why the first entry that failed did so.
    failure: Option<Error>,
}

impl<'a> Contest<'a> {
    pub(super) fn new(options: &'a Options) -> Self {
        Self { options, leader: None, ceiling: None, failure: None }
    }

    pub(super) fn leader(&self) -> Option<&Reduced> {
        self.leader.as_ref()
    }

    /// Whether there is no result because the limits could not be met.
    pub(super) fn is_unattained(&self) -> bool {
        self.leader.is_none() && matches!(self.failure, Some(Error::Unattainable(_)))
    }

    /// Whether the best result is above `max_points`, and high effort might bring it below.
    pub(super) fn is_worth_high_effort(&self) -> bool {
        let Some((leader, most)) = self.leader.as_ref().zip(self.options.max_points) else { return false };
        let points = leader.spline.count();
        points > most && (self.options.max_angle.is_none() || points / GAIN_UNDER_ANGLE <= most)
    }

    /// Whether a result is within `max_points`.
    pub(super) fn admits(&self, reduced: &Reduced) -> bool {
        self.options.max_points.is_none_or(|most| reduced.spline.count() <= most)
    }

    /// Takes in the source, in a form that meets the limits.
    pub(super) fn enter_source(&mut self, kept: Reduced) {
        (self.ceiling, self.leader) = (Some(kept.spline.count()), Some(kept));
    }

    /// What a result with so many `points` counts as. Any that saves points beats the source.
    fn cost(&self, points: usize, is_polyline: bool) -> usize {
        match self.ceiling {
            Some(ceiling) if points >= ceiling => usize::MAX,
            _ => points.saturating_mul(if is_polyline { POLYLINE_COST } else { 1 }),
        }
    }

    /// The better result has the lower rank.
    fn rank(&self, reduced: &Reduced) -> (bool, bool, usize) {
        let mut directions = reduced.spline.knots.iter().zip(self.options.degree);
        let is_polyline = directions.any(|(knots, allowed)| knots.degree == 1 && allowed > 1 && knots.count() > 2);
        (!self.admits(reduced), reduced.has_lapsed, self.cost(reduced.spline.count(), is_polyline))
    }

    /// Takes in a proved result or a failure. Only a cancellation ends the contest.
    pub(super) fn enter(&mut self, entry: Result<Reduced>) -> Result<()> {
        let beats = |new: &Reduced, old: &Reduced| match self.options.points {
            Some(_) => new.bound < old.bound,
            None => self.rank(new) < self.rank(old),
        };
        match entry {
            Ok(reduced) if self.leader.as_ref().is_none_or(|leader| beats(&reduced, leader)) => {
                self.leader = Some(reduced)
            }
            Ok(_) => {}
            Err(Error::Cancelled) => return Err(Error::Cancelled),
            Err(error) => _ = self.failure.get_or_insert(error),
        }
        Ok(())
    }

    /// Takes in a result that was made in some other way, if it meets the `limits`. Returns whether it does.
    pub(super) fn enter_unproved(&mut self, entry: Result<Reduced>, limits: &Limits, cx: &Context) -> Result<bool> {
        match entry.and_then(|entry| limits.check(entry.spline, 0.0, cx)) {
            Ok(Ok(reduced)) => self.enter(Ok(reduced)).map(|()| true),
            Err(Error::Cancelled) => Err(Error::Cancelled),
            _ => Ok(false),
        }
    }

    /// Follows the `recipes`. A fast contest proves only the drafts that can still win, the smallest first.
    pub(super) fn hold(
        &mut self,
        recipes: &[Recipe],
        source: &Reference,
        limits: &Limits,
        (effort, reduce_edge): (Effort, ReduceEdge),
        cx: &Context,
    ) -> Result<()> {
        let is_thorough = effort == Effort::High && self.options.tolerance.is_some() || self.options.points.is_some();
        for tier in recipes.chunk_by(|a, b| a.tier == b.tier) {
            if tier[0].tier == Tier::Widened && self.leader.is_some() {
                break;
            }
            let mut drafts = Vec::with_capacity(tier.len());
            for recipe in tier {
                match Draft::new(source, recipe, reduce_edge, cx) {
                    Err(Error::Cancelled) => return Err(Error::Cancelled),
                    draft => drafts.push(draft),
                }
            }
            drafts.sort_by_key(|draft| draft.as_ref().map_or(usize::MAX, Draft::points));
            for draft in &mut drafts {
                let draft = match draft {
                    Ok(draft) => draft,
                    Err(error) => {
                        self.enter(Err(error.clone()))?;
                        continue;
                    }
                };
                // A watertight surface must take the edges that its neighbours get, even if that saves nothing.
                if draft.has_new_edges()
                    && let Some(ceiling) = self.ceiling.take()
                {
                    self.leader.take_if(|leader| leader.spline.count() == ceiling);
                }
                let hope = (false, false, self.cost(draft.points(), false));
                if is_thorough || self.leader.as_ref().is_none_or(|leader| hope < self.rank(leader)) {
                    let proved = repair::prove(draft, limits, cx);
                    self.enter(if is_thorough {
                        proved.and_then(|best| thinning::thin(draft, limits, best, cx))
                    } else {
                        proved
                    })?;
                }
            }
        }
        Ok(())
    }

    pub(super) fn winner(self) -> Result<Reduced> {
        match (self.leader, self.options.max_points) {
            (Some(leader), Some(most)) if leader.spline.count() > most => {
                fail!(
                    LimitExceeded,
                    "the result needs {} control points, but max_points is {most}",
                    leader.spline.count()
                )
            }
            (Some(leader), _) => Ok(leader),
            (None, _) => Err(self.failure.unwrap_or_else(|| Error::Unattainable("no fit meets the options".into()))),
        }
    }
}
