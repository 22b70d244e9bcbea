//! An IGES file with its directory read and its pointers followed.

use super::global::Global;
use super::layout::{DirectoryEntry, FileLayout};
use crate::geometry::affine::Affine;
use crate::model::{EntityId, Outline, lookup};

pub(crate) struct IgesFile<'a> {
    pub(super) layout: FileLayout<'a>,
    pub(super) global: Global,
    pub(super) entries: Vec<DirectoryEntry>,
    pub(super) outline: Outline,
    /// For each matrix, the product of the chain that it starts, in the file's order.
    pub(super) matrices: Vec<(EntityId, Affine)>,
}

impl IgesFile<'_> {
    pub(super) fn placement(&self, node: EntityId) -> Option<&Affine> {
        lookup(&self.matrices, self.entries[node].matrix? as EntityId)
    }
}
