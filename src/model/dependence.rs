//! Which splines must keep their parameters, because something in the file depends on those.

use super::file::{SplineRecord, unless_malformed};
use super::graph::EntityId;
use super::role::Role;
use super::usage::Usage;
use crate::certify::derived::region::{NO_RANGE, NOWHERE, domain, or_domain};
use crate::{Context, Result};

/// Why the parameters of a spline matter, as a clause about it.
pub(super) type Reason = &'static str;

/// For each entity, why its parameters matter if they do.
pub(super) struct Dependence(Vec<Option<Reason>>);

impl Dependence {
    /// An entity's parameters may stand for those of whatever it is made of, so each reason passes all the way down.
    pub(super) fn new(usage: &Usage, cx: &Context) -> Result<Self> {
        let outline = usage.file.outline();
        let (graph, mut pending) = (&outline.graph, Vec::new());
        for node in graph.parents_first() {
            if let Some(reason) = of_children(usage, node, cx)? {
                cx.extend(&mut pending, graph.children(node).map(|child| (child, reason)))?;
            }
        }
        // The last reason is taken first, and this one is the most telling for a surface.
        cx.extend(&mut pending, outline.trims.iter().map(|trim| (trim.surface, "a curve lies in its parameters")))?;
        let mut reasons = cx.filled(graph.len(), None)?;
        while let Some((node, reason)) = pending.pop() {
            cx.tick(16)?;
            if reasons[node].is_none() {
                reasons[node] = Some(reason);
                cx.extend(&mut pending, graph.children(node).map(|child| (child, reason)))?;
            }
        }
        Ok(Self(reasons))
    }

    /// Why the spline `node` must keep the parameters that its `record` gives it.
    pub(super) fn reason(&self, usage: &Usage, node: EntityId, record: &SplineRecord) -> Option<Reason> {
        if record.degrees.len() == 2 && usage.file.header(node).is_joined {
            return Some("it is a patch of a composite surface");
        }
        let is_partial = record.spline.as_ref().is_ok_and(|spline| or_domain(record.range, spline) != domain(spline));
        self.0[node].or(is_partial.then_some("its record gives a range of parameters other than its domain"))
    }
}

/// Why an entity depends on the parameters of its children, if it does.
fn of_children(usage: &Usage, node: EntityId, cx: &Context) -> Result<Option<Reason>> {
    let (file, graph) = (usage.file, &usage.file.outline().graph);
    // A trimmed curve that prefers its points may name parameters too, and some readers take those.
    let names_limits = || Ok(unless_malformed(file.curve(node, cx))?.is_some_and(|curve| curve.limits() != NO_RANGE));
    let role = file.role(node, cx)?;
    match role {
        Role::Trimmed(limits) if limits != NOWHERE || names_limits()? => {
            return Ok(Some("a point or a part of it is given by parameters"));
        }
        Role::Offset { .. } => return Ok(Some("it is under an offset")),
        Role::Sweep { motion: None, .. } | Role::RuledByLength => return Ok(Some("it is a rail of a ruled surface")),
        Role::Remark | Role::Group | Role::Style | Role::Representation { .. } => return Ok(None),
        _ => {}
    }
    // Readers expect a curve in space to pass each point at the same parameter as its twin on a surface does.
    let is_trim = |(child, parametric): (EntityId, bool)| parametric || graph.links(child).any(|link| link.1);
    let is_twin = |link: (EntityId, bool)| !is_trim(link) && usage.trims(link.0).is_empty();
    cx.tick(16 * graph.children(node).map(|child| 1 + graph.children(child).len()).sum::<usize>())?;
    let has_twins = graph.links(node).any(is_trim) && graph.links(node).any(is_twin);
    Ok(has_twins.then_some("it is one of two curves that run together, in space and in a surface's parameters"))
}
