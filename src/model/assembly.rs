//! The sets of entities that relationships connect, and that are therefore placed together.

use super::graph::EntityId;
use crate::certify::derived::assembly::scales;
use crate::kernel::sets::{root, unite};
use crate::{Context, Result};

pub(super) struct Assemblies {
    /// The members of each assembly, in the file's order.
    pub(super) sets: Vec<Vec<EntityId>>,
    /// A bound on how much its assembly enlarges each member, in the file's order.
    pub(super) scales: Vec<(EntityId, f64)>,
}

impl Assemblies {
    pub(super) fn new(relationships: &[([EntityId; 2], f64)], cx: &Context) -> Result<Self> {
        let members = members(relationships, cx)?;
        let index = |node: EntityId| members.partition_point(|&member| member < node);
        let relationships = cx.collect(relationships.iter().map(|&(pair, scale)| (pair.map(index), scale)))?;
        let mut roots = cx.collect(0..members.len())?;
        for (pair, _) in &relationships {
            cx.tick(200)?;
            unite(&mut roots, *pair);
        }
        let mut sets = cx.filled(members.len(), Vec::new())?;
        for (member, &node) in members.iter().enumerate() {
            roots[member] = root(&mut roots, member);
            cx.push(&mut sets[roots[member]], node)?;
        }
        sets.retain(|set| !set.is_empty());
        Ok(Self { sets, scales: cx.collect(members.iter().copied().zip(scales(&relationships, &roots, cx)?))? })
    }
}

/// The entities that any relationship names, in the file's order.
pub(crate) fn members(relationships: &[([EntityId; 2], f64)], cx: &Context) -> Result<Vec<EntityId>> {
    let mut members = cx.collect(relationships.iter().flat_map(|(pair, _)| *pair))?;
    cx.sort_by(&mut members, Ord::cmp)?;
    members.dedup();
    Ok(members)
}
