//! An IGES file with its directory read and its pointers followed.

use std::sync::OnceLock;

use super::global::Global;
use super::layout::{DirectoryEntry, FileLayout};
use crate::Result;
use crate::geometry::affine::{Affine, Point};
use crate::model::structure::{Colour, Key};
use crate::model::{EntityId, Outline, lookup};

pub(crate) struct IgesFile<'a> {
    pub(super) layout: FileLayout<'a>,
    pub(super) global: Global,
    pub(super) entries: Vec<DirectoryEntry>,
    pub(super) outline: Outline,
    /// For each matrix, the product of the chain that it starts, in the file's order.
    pub(super) matrices: Vec<(EntityId, Affine)>,
    /// Only a model needs these, so they are read on first use.
    pub(super) tables: OnceLock<Tables>,
}

/// The records that many faces share, each kind in the file's order. Parsing one for each face would take quadratic time.
#[derive(Default)]
pub(super) struct Tables {
    pub(super) vertices: Vec<(EntityId, Result<Vec<Point>>)>,
    pub(super) edges: Vec<(EntityId, Result<Vec<ListedEdge>>)>,
    pub(super) names: Vec<(EntityId, String)>,
    pub(super) colours: Vec<(EntityId, Colour)>,
}

/// An edge of an entity 504. Any of its pointers may be null.
pub(super) struct ListedEdge {
    pub(super) curve: Option<EntityId>,
    pub(super) vertices: [Option<Key>; 2],
}

impl IgesFile<'_> {
    pub(super) fn placement(&self, node: EntityId) -> Option<&Affine> {
        lookup(&self.matrices, self.entries[node].matrix? as EntityId)
    }
}
