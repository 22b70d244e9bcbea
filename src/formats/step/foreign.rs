//! Splines that are named and left: those of other types, and those whose data lie in another file.

use super::StepFile;
use super::kind::Kind;
use super::spline::Fields;
use crate::kernel::Context;
use crate::model::{File, Node, Role, Stored, dependants, unless_malformed};
use crate::{Error, Result};

/// Whether a type is some kind of spline, going by its name. That covers volumes, locally refined splines, curved
/// tessellations, and the splines of other schemas and of exporters.
pub(super) fn is_spline(name: &[u8]) -> bool {
    let is_named = name.windows(5).any(|letters| matches!(letters, b"SPLIN" | b"BEZIE" | b"NURBS"));
    // The two exceptions are basis functions, which a spline lists.
    (is_named || name.ends_with(b"UNIFORM_VOLUME")) && !matches!(name, b"LOCAL_B_SPLINE" | b"B_SPLINE_BASIS")
}

impl StepFile<'_> {
    pub(super) fn is_foreign(&self, node: Node) -> bool {
        !matches!(self.kind(node), Kind::SplineCurve | Kind::SplineSurface)
            && self.index.foreign.binary_search(&node).is_ok()
    }

    pub(super) fn foreign_spline(&self, node: Node, cx: &Context) -> Result<Stored> {
        let record = self.record(node, cx)?;
        let name = record.parts.iter().map(|part| &*part.keyword).rfind(|name| is_spline(name)).unwrap_or_default();
        let message = format!("splines of the type {} are not supported", String::from_utf8_lossy(name));
        let mut stored = Stored::failed(Error::Unsupported(message.into()));
        // Those of a curved tessellation conform to most requests as they are.
        match name {
            b"CUBIC_BEZIER_TESSELLATED_EDGE" => stored.degrees = vec![3],
            b"CUBIC_BEZIER_TRIANGULATED_FACE" => stored.degrees = vec![3, 3],
            _ => {}
        }
        Ok(stored)
    }

    /// For each entity whether some of its data lie outside the file, or nothing if none do.
    pub(super) fn find_incomplete(&self, cx: &Context) -> Result<Vec<bool>> {
        if self.index.external.is_empty() {
            return Ok(Vec::new());
        }
        dependants(self, self.index.external.iter().copied(), cx)
    }

    pub(super) fn is_incomplete(&self, node: Node) -> bool {
        self.incomplete.get(node) == Some(&true)
    }

    /// The degrees and the number of points, which tell whether the spline conforms without knowing its points.
    pub(super) fn incomplete_spline(&self, node: Node, cx: &Context) -> Result<Stored> {
        let record = self.record(node, cx)?;
        let cause = match self.outline.graph.children(node).find(|&child| self.is_incomplete(child)) {
            Some(point) => format!("its control point {} is defined outside the file", self.name(point)),
            None => "one of its values is defined outside the file".into(),
        };
        let mut stored = Stored::failed(Error::Unsupported(cause.into()));
        let fields = Fields::new(&record, self.kind(node))?;
        stored.degrees = fields.degrees.iter().map(|degree| degree.count()).collect::<Result<_>>().unwrap_or_default();
        (stored.count, stored.rational) = (self.size(node), fields.weights.is_some());
        Ok(stored)
    }

    /// An entity gives its context, transformation, axis or direction last. Without that, it may do anything to the
    /// others to which it refers.
    pub(super) fn incomplete_role(&self, node: Node, cx: &Context) -> Result<Role> {
        let role = unless_malformed(self.read_role(node, cx))?;
        let is_external = |node: Node| self.index.external.binary_search(&node).is_ok();
        let last = self.outline.graph.children(node).last().filter(|&last| self.is_incomplete(last));
        let is_unknown = match self.kind(node) {
            // Some links to a shape are named like a representation, but have no context.
            Kind::Representation | Kind::Shape => {
                last.is_some_and(|last| is_external(last) || self.kind(last) == Kind::Context)
            }
            Kind::Relationship => last.is_some_and(|last| !self.is_representation(last)),
            _ => {
                !matches!(role, Some(Role::Plain | Role::Style | Role::Remark | Role::Chain))
                    && (last.is_some() || is_external(node))
            }
        };
        Ok(match role {
            Some(role) if !is_unknown => role,
            _ => Role::Obstacle("used with a unit, placement or distance that is defined outside the file"),
        })
    }
}
