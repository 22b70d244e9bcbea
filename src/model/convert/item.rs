//! One spline of a file during a conversion.

use super::plan::{Replacement, Task};
use super::record::{Outcome, Record};
use super::replacement::{may_change, may_stay, replacement};
use super::trim::promises_saving;
use crate::certify::derived::region::Region;
use crate::geometry::spline::Knots;
use crate::model::dependence::{Dependence, Reason};
use crate::model::file::{SplineRecord, unless_fatal};
use crate::model::graph::EntityId;
use crate::model::usage::Usage;
use crate::model::used::{Margin, Users};
use crate::reduce::Options;
use crate::reduce::watch::Watch;
use crate::{Context, Error, Result};

pub(super) struct Item<'a> {
    pub(super) node: EntityId,
    task: Task<'a>,
    /// The box to which it may be trimmed.
    used: Option<Region>,
    /// Why its parameters may not slide, though the task would let them.
    dependent: Option<Reason>,
    degrees: Vec<usize>,
    pub(super) points: usize,
    /// Whether it is changed only to save control points.
    pub(super) is_optional: bool,
    pub(super) result: Option<Replacement>,
    /// Why it has no result, unless it needs none.
    failure: Option<Error>,
    is_crowded: bool,
}

impl<'a> Item<'a> {
    /// Converts a spline for the first time. With its `users` it may be trimmed, and with a `dependence` it may slide.
    pub(super) fn new(
        usage: &Usage,
        node: EntityId,
        task: Task<'a>,
        (users, dependence): (Option<&Users>, Option<&Dependence>),
        cx: &Context,
    ) -> Result<Self> {
        let source = usage.file.spline(node, cx)?;
        let used = users.map_or(Ok(None), |users| used(users, node, &source, task, cx));
        let used = unless_fatal(used)?.unwrap_or(None);
        let (degrees, points, is_optional) = (source.degrees.clone(), source.count, may_stay(&source, task));
        let dependent = dependence.and_then(|dependence| dependence.reason(usage, node, &source));
        let mut item = Self {
            node,
            task,
            used,
            dependent,
            degrees,
            points,
            is_optional,
            result: None,
            failure: None,
            is_crowded: false,
        };
        item.failure = item.fit(usage, &source, None, cx)?.err();
        Ok(item)
    }

    /// Converts it again under a `watch`. If that fails, it keeps its result.
    pub(super) fn refit(&mut self, usage: &Usage, watch: &dyn Watch, cx: &Context) -> Result<()> {
        if self.fit(usage, &usage.file.spline(self.node, cx)?, Some(watch), cx)?.is_err() {
            self.result.iter_mut().for_each(|result| result.has_lapsed = true);
        }
        Ok(())
    }

    fn fit(
        &mut self,
        usage: &Usage,
        source: &SplineRecord,
        watch: Option<&dyn Watch>,
        cx: &Context,
    ) -> Result<Result<()>> {
        let fixed = self.task.options.filter(|_| self.dependent.is_some()).map(Options::at_equal_parameters);
        let task = Task { options: fixed.as_ref().or(self.task.options), ..self.task };
        let found = unless_fatal(replacement(usage, self.node, source, (task, watch), self.used, cx))?;
        Ok(found.map(|result| {
            // The ends of the range may have added knots since the fit, so the finished spline is examined.
            let both = source.spline.as_ref().ok().zip(result.as_ref());
            self.is_crowded = both.is_some_and(|(old, new)| old.is_crowded_by(&new.spline));
            self.result = result;
        }))
    }

    /// Whether more knots can bring it closer to its source.
    pub(super) fn can_tighten(&self) -> bool {
        self.task.tolerance.is_some()
    }

    /// Whether it is a surface whose sides are fitted as those of its neighbours are, whatever a watch asks.
    pub(super) fn is_watertight(&self) -> bool {
        self.degrees.len() == 2 && self.task.options.is_some_and(|options| options.watertight)
    }

    /// Leaves the spline as it was, for a `cause` that makes it a failure unless the change was optional.
    pub(super) fn withdraw(&mut self, cause: Error) {
        (self.result, self.failure, self.is_crowded) = (None, Some(cause).filter(|_| !self.is_optional), false);
    }

    /// Why its result has the old parameters, if the task would let them slide.
    fn why_parameters_stay(&self) -> Option<Reason> {
        let is_geometric = self.task.options.is_some_and(|options| options.geometric);
        let result = self.result.as_ref().filter(|result| is_geometric && result.maps.is_empty())?;
        Some(match self.dependent {
            Some(reason) => reason,
            None if result.is_trimmed => "it is trimmed",
            None if self.is_watertight() => "it must stay watertight",
            None => "sliding them gains nothing",
        })
    }

    pub(super) fn record(&self, usage: &Usage) -> Record {
        let (result, directions) = (self.result.as_ref(), self.degrees.len());
        let left = || self.failure.clone().map_or(Outcome::Unchanged, Outcome::Failed);
        let degrees = |result: &Replacement| result.spline.knots().iter().map(Knots::degree).collect();
        Record {
            number: usage.file.header(self.node).number,
            name: usage.file.name(self.node),
            in_parameter_space: usage.is_parametric(self.node),
            degree_in: self.degrees.clone(),
            degree_out: result.map_or_else(|| self.degrees.clone(), degrees),
            points_in: self.points,
            points_out: result.map_or(self.points, |result| result.spline.count()),
            outcome: result.map_or_else(left, |result| Outcome::Reduced { bound: result.bound }),
            crowded: self.is_crowded,
            maps: result.map_or_else(Vec::new, |result| result.maps.clone()),
            parameters_kept: self.why_parameters_stay().map(String::from),
            trimmed: self
                .used
                .filter(|_| result.is_some_and(|it| it.is_trimmed))
                .map(|used| used[..directions].to_vec()),
        }
    }
}

/// The box to which a spline may be trimmed. It is not sought where it cannot be of use.
fn used(users: &Users, node: EntityId, source: &SplineRecord, task: Task, cx: &Context) -> Result<Option<Region>> {
    let (Ok(spline), Some(tolerance)) = (&source.spline, task.tolerance) else { return Ok(None) };
    if !may_change(source, task) && !users.estimated(node, cx)?.is_some_and(|used| promises_saving(&spline.knots, used))
    {
        return Ok(None);
    }
    users.enclosed(node, Margin::for_fitting(tolerance), cx)
}

/// The place of an entity's item among all, which are in the file's order.
pub(super) fn place_of(items: &[Item], node: EntityId) -> Option<usize> {
    items.binary_search_by_key(&node, |item| item.node).ok()
}

/// The replacement of an entity, if it has one.
pub(super) fn result_of<'a>(items: &'a [Item], node: EntityId) -> Option<&'a Replacement> {
    items[place_of(items, node)?].result.as_ref()
}
