//! A drawing with its splines found and its inserts followed.

use super::groups::{Group, Groups, Place};
use super::placement::Insertion;
use crate::geometry::affine::Affine;
use crate::model::{EntityId, Outline};
use crate::{Context, Result};

pub(crate) struct DxfFile<'a> {
    pub(super) groups: Groups<'a>,
    /// The blocks, the splines, and the entities that draw blocks. No other entity bears on a bound.
    pub(super) nodes: Vec<Node>,
    pub(super) outline: Outline,
}

pub(super) struct Node {
    pub(super) kind: Kind,
    pub(super) name: String,
    /// That of its entity, or 0.
    pub(super) handle: u64,
    /// Where its groups start, and the byte at which they end.
    pub(super) start: Place,
    pub(super) end: usize,
    pub(super) owner: Owner,
}

pub(super) enum Kind {
    /// A `SPLINE` or a `HELIX`, which is level if it lies in the xy plane.
    Spline {
        is_level: bool,
    },
    /// A spline edge of a hatch, with the label and the plane of that hatch.
    Edge {
        label: String,
        plane: Option<Box<Affine>>,
    },
    Block,
    Insert(Box<Insertion>),
    /// What draws a block as an arrowhead or as the content of a leader, at a size that its style has a say in.
    Leader,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Owner {
    ModelSpace,
    PaperSpace,
    Block(EntityId),
    /// Blocks and styles lie in no space.
    None,
}

impl Node {
    pub(super) fn is_spline(&self) -> bool {
        matches!(self.kind, Kind::Spline { .. } | Kind::Edge { .. })
    }
}

impl<'a> DxfFile<'a> {
    /// All groups of a node.
    pub(super) fn groups_of(&self, node: EntityId, cx: &Context) -> Result<Vec<Group<'a>>> {
        let (mut groups, mut found) = (self.groups.from(self.nodes[node].start), Vec::new());
        while groups.place.byte < self.nodes[node].end {
            cx.push(&mut found, groups.read(cx)?)?;
        }
        Ok(found)
    }
}
