//! The instances of a file, by their numbers.

use std::ops::Range;

use super::kind::Kind;
use crate::model::EntityId;
use crate::{Context, Result};

pub(super) struct Instance {
    pub(super) number: u64,
    pub(super) start: u32,
    pub(super) end: u32,
    /// Where its references end in the list of all.
    pub(super) references_end: u32,
    pub(super) kind: Kind,
}

impl Instance {
    /// The bytes from the `#` to the semicolon.
    pub(super) fn span(&self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

#[derive(Default)]
pub(super) struct Index {
    pub(super) instances: Vec<Instance>,
    /// The numbers that stand outside the instances: those to which other files may refer, and those of values.
    pub(super) anchored: Vec<u64>,
    /// The instances that lie in another file, or hold a value that another file or the schema defines.
    pub(super) external: Vec<EntityId>,
    /// The splines of types that cannot be converted.
    pub(super) foreign: Vec<EntityId>,
    /// The composite curves and surfaces.
    pub(super) composites: Vec<EntityId>,
    pub(super) is_signed: bool,
    /// Where the file ends, with its comments and signatures.
    pub(super) end: usize,
    /// Numbers that are not far above the count of instances index `dense`. The others are sorted in `sparse`.
    dense: Vec<u32>,
    sparse: Vec<(u64, u32)>,
}

const ABSENT: u32 = u32::MAX;

impl Index {
    /// Where an instance's references stand in the list of all.
    pub(super) fn references(&self, node: EntityId) -> Range<usize> {
        let end = |node: EntityId| self.instances[node].references_end as usize;
        node.checked_sub(1).map_or(0, end)..end(node)
    }

    /// Fills the tables for `find`, and returns an instance whose number is taken, if there is one.
    pub(super) fn tabulate(&mut self, cx: &Context) -> Result<Option<EntityId>> {
        let highest = self.instances.iter().map(|instance| instance.number).max().unwrap_or(0);
        self.dense = cx.filled(highest.min(12 * self.instances.len() as u64) as usize + 1, ABSENT)?;
        for (node, instance) in self.instances.iter().enumerate() {
            cx.tick(16)?;
            match usize::try_from(instance.number).ok().and_then(|number| self.dense.get_mut(number)) {
                Some(slot @ &mut ABSENT) => *slot = node as u32,
                Some(_) => return Ok(Some(node)),
                None => cx.push(&mut self.sparse, (instance.number, node as u32))?,
            }
        }
        cx.sort_by(&mut self.sparse, Ord::cmp)?;
        Ok(self.sparse.windows(2).find(|pair| pair[0].0 == pair[1].0).map(|pair| pair[1].1 as EntityId))
    }

    pub(super) fn find(&self, number: u64) -> Option<EntityId> {
        let node = match usize::try_from(number).ok().and_then(|number| self.dense.get(number)) {
            Some(&node) => node,
            None => self.sparse[self.sparse.binary_search_by_key(&number, |entry| entry.0).ok()?].1,
        };
        (node != ABSENT).then_some(node as EntityId)
    }
}
