//! The loop that measures the edges, and has the splines fitted again that take one beyond a limit.
//!
//! Nothing is paid in advance. An edge that misses a limit shares out what the limit allows among its splines, and only
//! those that take more than their share are fitted again, with more knots along that edge.

use std::collections::{BTreeMap, BTreeSet};

use super::demand::{Demand, Demands};
use super::edges::{RuledEdge, Substitutes};
use super::item::{Item, place_of, result_of};
use crate::model::brep::Model;
use crate::model::check::edge::Figure;
use crate::model::graph::EntityId;
use crate::model::rules::{Breach, ConvertOptions, Rules};
use crate::model::usage::Usage;
use crate::{Context, Error, Result};

/// The splines of an edge get these shares of what its limit leaves, each time that it misses the limit again. After
/// that the edge is given up.
const ROOMS: [f64; 5] = [0.95, 0.8, 0.5, 0.25, 0.1];
/// Together they must also move it by no more than this share of what they did.
const LEAST_GAIN: f64 = 0.8;
/// A breach has another cause if their drifts explain less than this share of it.
const LEAST_CAUSE: f64 = 0.1;
/// Each round takes this share of what is left in the reports of progress.
const PROGRESS: f64 = 0.4;

/// A breach, with how far each of the edge's new splines moves that figure on its own.
struct Blame {
    breach: Breach,
    drifts: Vec<(EntityId, f64)>,
}

/// The state of the loop.
struct Tightening<'a, 'b> {
    items: &'a mut [Item<'b>],
    options: &'a ConvertOptions,
    demands: BTreeMap<EntityId, Vec<Demand>>,
    /// The splines that are to be fitted again in this round, and those that have been withdrawn in it.
    due: BTreeSet<EntityId>,
    withdrawn: BTreeSet<EntityId>,
    /// The splines that are no longer held to the usual limit on kinks, since that kept them from one that must hold.
    relieved: BTreeSet<EntityId>,
}

/// Tightens or withdraws the results of `items`. Returns the edges that still miss a limit, each with its name.
pub(super) fn tighten(
    usage: &Usage,
    model: &Model,
    items: &mut [Item],
    options: &ConvertOptions,
    cx: &Context,
) -> Result<Vec<(String, Breach)>> {
    let rules = cx.collect(model.parts.iter().map(|part| Rules::new(part, options)))?;
    let mut edges = cx.step([0.0; 2], || RuledEdge::all(model, &rules, items, options, cx))?;
    let (mut strikes, mut missed) = (cx.filled(edges.len(), 0)?, BTreeMap::new());
    let mut changed: BTreeSet<_> = items.iter().filter(|item| item.result.is_some()).map(|item| item.node).collect();
    let (demands, due, withdrawn, relieved) = Default::default();
    let (mut state, mut done) = (Tightening { items, options, demands, due, withdrawn, relieved }, 0.0);
    while !changed.is_empty() {
        let [middle, end] = [0.5, 1.0].map(|share| done + share * PROGRESS * (1.0 - done));
        let is_touched =
            |(_, edge): &(usize, &mut RuledEdge)| edge.splines.iter().any(|old| changed.contains(&old.key));
        let touched = cx.collect(edges.iter_mut().enumerate().filter(is_touched))?;
        let sources = touched.iter().flat_map(|(_, edge)| &edge.splines);
        let (items, substitutes) = (&*state.items, cx.step([done; 2], || Substitutes::new(sources, state.items, cx))?);
        let each = |cx: &Context, (index, edge)| Ok((index, blames(edge, items, &substitutes, cx)?));
        for (index, blames) in cx.step([done, middle], || cx.map(touched, each))? {
            missed.remove(&index);
            for blame in &blames {
                let room = ROOMS.get(strikes[index]);
                if !room.is_some_and(|&room| state.share_out(index, blame, room))
                    && blame.breach.now.value > blame.breach.allowed
                    && !state.relieve(blame)
                    && !state.give_up(&edges[index], blame)
                {
                    missed.insert(index, blame.breach);
                }
            }
            strikes[index] += usize::from(!blames.is_empty());
        }
        drop(substitutes);
        changed = cx.step([middle, end], || state.refit(usage, &edges, cx))?;
        done = end;
    }
    cx.collect(missed.into_iter().map(|(index, breach)| (edges[index].edge.name.clone(), breach)))
}

fn blames(edge: &mut RuledEdge, items: &[Item], substitutes: &Substitutes, cx: &Context) -> Result<Vec<Blame>> {
    let breaches = edge.breaches(substitutes, cx)?;
    let peaks: Vec<_> = breaches.iter().map(|breach| breach.share).collect();
    let mut blames: Vec<_> = breaches.into_iter().map(|breach| Blame { breach, drifts: Vec::new() }).collect();
    let nodes = edge.splines.chunk_by(|a, b| a.key == b.key).map(|same| same[0].key);
    for node in nodes.filter(|&node| !peaks.is_empty() && result_of(items, node).is_some()) {
        let drifts = edge.drifts(node, &mut |old| substitutes.of(old), &peaks, cx)?;
        for blame in &mut blames {
            let largest = drifts.iter().map(|drift| drift.figures[blame.breach.figure as usize]).fold(0.0, f64::max);
            blame.drifts.push((node, largest));
        }
    }
    // A figure that has not grown needs no budgets if its splines together cannot take it beyond the limit.
    blames.retain(|Blame { breach, drifts }| {
        breach.now.value > breach.former
            || drifts.iter().map(|(_, drift)| drift).sum::<f64>() > breach.allowed - breach.former
    });
    Ok(blames)
}

/// The level to which the largest of some `drifts` must fall, so that all add up to no more than `total`.
fn level(mut drifts: Vec<f64>, mut total: f64) -> f64 {
    drifts.sort_by(|a, b| b.total_cmp(a));
    while let [_, .., least] = drifts[..]
        && least * drifts.len() as f64 <= total
    {
        total -= least;
        drifts.pop();
    }
    total / drifts.len() as f64
}

impl Tightening<'_, '_> {
    /// Gives the splines of an edge budgets that add up to a share `room` of what its limit leaves. Returns whether any
    /// has something to do.
    fn share_out(&mut self, edge: usize, Blame { breach, drifts }: &Blame, room: f64) -> bool {
        let figure = breach.figure as usize;
        // A spline that has failed to keep its budget would not keep a smaller one.
        let is_stuck = |&&(node, drift): &&(EntityId, f64)| {
            let Some(item) = place_of(self.items, node).map(|place| &self.items[place]) else { return true };
            let mut own = self.demands.get(&node).into_iter().flatten().filter(|demand| demand.edge == edge);
            let has_lapsed = item.result.as_ref().is_none_or(|result| result.has_lapsed);
            let is_relieved = breach.figure == Figure::Kink && self.relieved.contains(&node);
            is_relieved || !item.can_tighten() || has_lapsed && own.any(|demand| drift > demand.budgets[figure])
        };
        let (stuck, free): (Vec<(EntityId, f64)>, Vec<_>) = drifts.iter().partition(is_stuck);
        let [taken, movable] = [&stuck, &free].map(|some| some.iter().map(|(_, drift)| drift).sum::<f64>());
        let needed = if stuck.is_empty() { LEAST_CAUSE } else { 1.0 } * (breach.now.value - breach.allowed);
        if movable <= needed.max(0.0) {
            return false;
        }
        let left = room * (breach.allowed - breach.former);
        let total = (left - taken).max(ROOMS[ROOMS.len() - 1] * left).min(LEAST_GAIN * movable);
        let budget = level(free.iter().map(|(_, drift)| *drift).collect(), total);
        for (node, _) in free.into_iter().filter(|(_, drift)| *drift > budget) {
            let demands = self.demands.entry(node).or_default();
            let place = demands.iter().position(|demand| demand.edge == edge).unwrap_or_else(|| {
                demands.push(Demand { edge, budgets: [f64::INFINITY; 4], peaks: Vec::new() });
                demands.len() - 1
            });
            demands[place].budgets[figure] = demands[place].budgets[figure].min(budget);
            demands[place].peaks.push(breach.share);
            self.due.insert(node);
        }
        true
    }

    /// Has the splines of an edge fitted again without the usual limit on kinks, which must never be why one fails. Returns
    /// whether any of them will be.
    fn relieve(&mut self, Blame { breach, drifts }: &Blame) -> bool {
        if !self.options.insists_on(breach.figure) || self.options.insists_on(Figure::Kink) {
            return false;
        }
        for (node, _) in drifts {
            let demands = self.demands.get_mut(node).into_iter().flatten();
            for budget in
                demands.map(|demand| &mut demand.budgets[Figure::Kink as usize]).filter(|budget| budget.is_finite())
            {
                *budget = f64::INFINITY;
                self.relieved.insert(*node);
                self.due.insert(*node);
            }
        }
        drifts.iter().any(|(node, _)| self.relieved.contains(node) && self.due.contains(node))
    }

    /// Withdraws the result that does most harm to an edge, if the limit or the task allows. Returns whether it did.
    fn give_up(&mut self, edge: &RuledEdge, Blame { breach, drifts }: &Blame) -> bool {
        // The edge is measured again if one of its splines has just been withdrawn, and that may be enough.
        if drifts.iter().any(|(node, _)| self.withdrawn.contains(node)) {
            return true;
        }
        let culprit =
            drifts.iter().max_by(|a, b| a.1.total_cmp(&b.1)).and_then(|&(node, _)| place_of(self.items, node));
        let Some(item) = culprit.map(|place| &mut self.items[place]) else { return false };
        if !(item.is_optional || self.options.insists_on(breach.figure)) {
            return false;
        }
        let advice =
            if item.is_watertight() { ", and the sides of a watertight surface follow only the tolerance" } else { "" };
        let cause = format!("the edge {} would have {}{advice}", edge.edge.name, breach.words());
        item.withdraw(Error::Unattainable(cause.into()));
        self.withdrawn.insert(item.node)
    }

    /// Fits the splines that are due, and returns all that have changed in this round.
    fn refit(&mut self, usage: &Usage, edges: &[RuledEdge], cx: &Context) -> Result<BTreeSet<EntityId>> {
        let (due, demands) = (std::mem::take(&mut self.due), &self.demands);
        let items =
            cx.collect(self.items.iter_mut().filter(|item| due.contains(&item.node) && item.result.is_some()))?;
        cx.map(items, |cx, item| {
            let is_surface = item.result.as_ref().is_some_and(|result| result.spline.knots.len() == 2);
            item.refit(usage, &Demands { node: item.node, demands: &demands[&item.node], edges, is_surface }, cx)
        })?;
        Ok(due.into_iter().chain(std::mem::take(&mut self.withdrawn)).collect())
    }
}

#[cfg(test)]
#[test]
fn small_drifts_stay_and_the_large_ones_share_the_rest() {
    assert_eq!(level(vec![9.0, 1.0, 5.0], 7.0), 3.0);
    assert_eq!(level(vec![4.0, 4.0], 2.0), 1.0);
    assert_eq!(level(vec![0.0, 8.0], 2.0), 2.0);
}
