//! Which entity refers to which.

use crate::{Context, Result};

/// An entity's position in its file, counted from 0.
pub(crate) type EntityId = usize;

/// The deepest nesting of lists, and the longest chain of units, transformations or derived geometry.
pub(crate) const MAX_NESTING: usize = 64;
/// This bit marks a reference that leads from model space into parameter space.
const PARAMETRIC: u32 = 1 << 31;

/// The references of all entities. A reader adds them entity by entity, and then calls `sort`.
#[derive(Default)]
pub(crate) struct Graph {
    ends: Vec<u32>,
    targets: Vec<u32>,
    /// The entities that refer to others, each after all that it refers to, unless a circle prevents that.
    children_first: Vec<u32>,
    pub(super) has_circle: bool,
    /// The first reference that was found to close a circle through geometry. The sort gives up there.
    pub(super) circle_through_geometry: Option<[EntityId; 2]>,
}

impl Graph {
    /// Adds a reference of the entity that the next `close` ends.
    pub(crate) fn link(&mut self, target: EntityId, parametric: bool, cx: &Context) -> Result<()> {
        cx.push(&mut self.targets, target as u32 | if parametric { PARAMETRIC } else { 0 })
    }

    pub(crate) fn close(&mut self, cx: &Context) -> Result<()> {
        cx.push(&mut self.ends, self.targets.len() as u32)
    }

    pub(crate) fn len(&self) -> usize {
        self.ends.len()
    }

    pub(super) fn link_count(&self) -> usize {
        self.targets.len()
    }

    fn targets(&self, node: EntityId) -> &[u32] {
        &self.targets[node.checked_sub(1).map_or(0, |before| self.ends[before]) as usize..self.ends[node] as usize]
    }

    pub(crate) fn children(&self, node: EntityId) -> impl ExactSizeIterator<Item = EntityId> + Clone + '_ {
        self.targets(node).iter().map(|target| (target & !PARAMETRIC) as EntityId)
    }

    /// The children, each with whether the reference leads into parameter space.
    pub(super) fn links(&self, node: EntityId) -> impl ExactSizeIterator<Item = (EntityId, bool)> + '_ {
        self.children(node).zip(self.targets(node).iter().map(|target| target & PARAMETRIC != 0))
    }

    /// The entities that refer to others, each before all that it refers to.
    pub(crate) fn parents_first(&self) -> impl DoubleEndedIterator<Item = EntityId> + '_ {
        self.children_first.iter().rev().map(|&node| node as EntityId)
    }

    /// For each entity, whether it is one of `sources` or refers to one, however indirectly.
    pub(crate) fn dependants(&self, sources: impl Iterator<Item = EntityId>, cx: &Context) -> Result<Vec<bool>> {
        let mut marks = cx.filled(self.len(), false)?;
        sources.for_each(|node| marks[node] = true);
        for node in self.parents_first().rev() {
            cx.tick(4 * self.targets(node).len())?;
            marks[node] |= self.children(node).any(|child| marks[child]);
        }
        Ok(marks)
    }

    /// Orders the entities by a depth-first search. `is_geometry` tells those that cannot be defined by themselves.
    pub(crate) fn sort(&mut self, is_geometry: impl Fn(EntityId) -> bool, cx: &Context) -> Result<()> {
        const NEW: u32 = u32::MAX;
        const DONE: u32 = u32::MAX - 1;
        struct Visit {
            node: u32,
            next: u32,
            /// The depth of the last geometric entity on the path up to here.
            geometry: Option<u32>,
        }
        let (mut depths, mut path) = (cx.filled(self.len(), NEW)?, Vec::<Visit>::new());
        for root in 0..self.len() {
            let mut target = Some(root);
            while target.is_some() || !path.is_empty() {
                cx.tick(16)?;
                let geometry = path.last().and_then(|visit| visit.geometry);
                match target.take().map(|node| (node, depths[node])) {
                    Some((node, NEW)) if !self.targets(node).is_empty() => {
                        depths[node] = path.len() as u32;
                        let geometry = if is_geometry(node) { Some(depths[node]) } else { geometry };
                        cx.push(&mut path, Visit { node: node as u32, next: 0, geometry })?;
                    }
                    Some((node, depth)) if geometry.is_some_and(|geometry| geometry >= depth) => {
                        self.circle_through_geometry = path.last().map(|last| [last.node as EntityId, node]);
                        return Ok(());
                    }
                    Some((_, depth)) => self.has_circle |= depth < DONE,
                    None => {}
                }
                let Some(visit) = path.last_mut() else { break };
                let next = self.targets(visit.node as EntityId).get(visit.next as usize);
                (target, visit.next) = (next.map(|next| (next & !PARAMETRIC) as EntityId), visit.next + 1);
                if target.is_none() {
                    depths[visit.node as EntityId] = DONE;
                    cx.push(&mut self.children_first, visit.node)?;
                    path.pop();
                }
            }
        }
        Ok(())
    }
}

/// What a table in the file's order holds for an entity.
pub(crate) fn lookup<T>(table: &[(EntityId, T)], node: EntityId) -> Option<&T> {
    table.binary_search_by_key(&node, |entry| entry.0).ok().map(|index| &table[index].1)
}

/// The items whose `key` is `node`, among items that are sorted by that key.
pub(crate) fn run_of<T>(items: &[T], node: EntityId, key: impl Fn(&T) -> EntityId) -> &[T] {
    let rest = &items[items.partition_point(|item| key(item) < node)..];
    &rest[..rest.partition_point(|item| key(item) == node)]
}
