//! A STEP file with the references between its instances resolved.

use super::index::Index;
use super::kind::Kind;
use crate::formats::bytes::Lines;
use crate::model::{EntityId, ModelFile, Outline, Trim, Units};
use crate::{Context, Result};

pub(crate) struct StepFile<'a> {
    pub(super) bytes: &'a [u8],
    pub(super) index: Index,
    pub(super) outline: Outline,
    /// Which entities depend on data outside the file, and which are parts of a composite. Either is empty if none are.
    pub(super) incomplete: Vec<bool>,
    pub(super) joined: Vec<bool>,
    /// The units of each context that has any, in the file's order.
    pub(super) contexts: Vec<(EntityId, Units)>,
    pub(super) lines: Lines,
}

impl StepFile<'_> {
    pub(super) fn kind(&self, node: EntityId) -> Kind {
        self.index.instances[node].kind
    }

    pub(super) fn all(&self, kind: Kind) -> impl Iterator<Item = EntityId> + '_ {
        (0..self.index.instances.len()).filter(move |&node| self.kind(node) == kind)
    }

    pub(super) fn children(&self, node: EntityId) -> impl ExactSizeIterator<Item = EntityId> + '_ {
        self.outline.graph.children(node)
    }

    /// The first entity of a kind to which `node` refers.
    pub(super) fn child(&self, node: EntityId, kind: Kind) -> Option<EntityId> {
        self.children(node).find(|&child| self.kind(child) == kind)
    }

    /// Fills the outline from the numbers to which the instances refer.
    pub(super) fn link(&mut self, references: Vec<u64>, cx: &Context) -> Result<()> {
        for (node, instance) in self.index.instances.iter().enumerate() {
            // A curve in parameter space names its surface first, and what follows lies in that surface's parameters.
            let (kind, mut surface) = (instance.kind, None);
            for (place, &number) in references[self.index.references(node)].iter().enumerate() {
                cx.tick(16)?;
                let Some(child) = self.index.find(number) else {
                    // Some exporters write #0 for an attribute that has no value.
                    let is_optional = kind == Kind::Operator || (kind == Kind::Placement && place > 0);
                    if number == 0 && (is_optional || !kind.is_geometry()) {
                        continue;
                    }
                    return Err(self.fault(node, &format!("it refers to #{number}, which is not in the file")));
                };
                self.outline.graph.link(child, surface.is_some(), cx)?;
                match surface {
                    Some(surface) => cx.push(&mut self.outline.trims, Trim { curve: child, surface })?,
                    None => surface = Some(child).filter(|_| kind == Kind::Pcurve),
                }
            }
            self.outline.graph.close(cx)?;
            if matches!(kind, Kind::SplineCurve | Kind::SplineSurface) || self.is_foreign(node) {
                cx.push(&mut self.outline.splines, node)?;
            }
        }
        drop(references);
        self.outline.graph.sort(|node| self.index.instances[node].kind.is_geometry(), cx)
    }
}
