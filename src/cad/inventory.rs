//! Counting what a model holds, without the cost of making it whole.

use std::collections::BTreeMap;

use super::open::open;
use crate::model::brep::{Counts, build_unjoined};
use crate::{Context, Result};

/// What the model of a STEP or IGES file holds. A part that is placed twice counts twice.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Inventory {
    /// The parts, solids and faces.
    pub counts: Counts,
    /// The number of faces of each [kind](super::Face::kind) that occurs.
    pub face_kinds: BTreeMap<&'static str, usize>,
    /// The edges as the file states them, so each loose face has its own.
    pub edges: usize,
    /// The number of [omissions](super::Model::omissions).
    pub omissions: usize,
}

impl Inventory {
    /// Counts a file. It is quicker than [`Model::read`](super::Model::read), and has the same errors.
    pub fn read(bytes: &[u8], cx: &Context) -> Result<Self> {
        let model = build_unjoined(&*open(bytes, cx)?.1, cx)?;
        let mut copies = cx.filled(model.parts.len(), 0_usize)?;
        model.instances.iter().for_each(|instance| copies[instance.part] += 1);
        let mut inventory = Self { counts: model.counts(), omissions: model.omissions.len(), ..Self::default() };
        for (part, copies) in model.parts.iter().zip(copies) {
            inventory.edges = copies.saturating_mul(part.edge_count()).saturating_add(inventory.edges);
            for face in &part.faces {
                let count = inventory.face_kinds.entry(face.kind()).or_default();
                *count = copies.saturating_add(*count);
            }
        }
        Ok(inventory)
    }
}
