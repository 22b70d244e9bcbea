//! Splines that are reported and left unchanged: those of other types, and those whose data lie in another file.

use super::file::StepFile;
use super::kind::{Kind, is_spline};
use super::record::InstanceRecord;
use super::spline::SplineAttributes;
use crate::model::{EntityId, ModelFile, Role, SplineRecord, check_circles, unless_malformed};
use crate::{Context, Error, Result};

/// A spline of a type that cannot be converted.
pub(super) fn foreign_spline(record: &InstanceRecord) -> SplineRecord {
    let name = record.parts.iter().map(|part| &*part.keyword).rfind(|name| is_spline(name)).unwrap_or_default();
    let message = format!("splines of the type {} are not supported", String::from_utf8_lossy(name));
    // Those of a curved tessellation conform to most requests as they are.
    let degrees = match name {
        b"CUBIC_BEZIER_TESSELLATED_EDGE" => vec![3],
        b"CUBIC_BEZIER_TRIANGULATED_FACE" => vec![3, 3],
        _ => Vec::new(),
    };
    SplineRecord::new(degrees, 0, false, Err(Error::Unsupported(message.into())))
}

impl StepFile<'_> {
    pub(super) fn is_foreign(&self, node: EntityId) -> bool {
        !matches!(self.kind(node), Kind::SplineCurve | Kind::SplineSurface)
            && self.index.foreign.binary_search(&node).is_ok()
    }

    /// For each entity, whether some of its data lie outside the file. The list is empty if none do.
    pub(super) fn find_incomplete(&self, cx: &Context) -> Result<Vec<bool>> {
        if self.index.external.is_empty() {
            return Ok(Vec::new());
        }
        check_circles(self)?;
        self.outline.graph.dependants(self.index.external.iter().copied(), cx)
    }

    pub(super) fn is_incomplete(&self, node: EntityId) -> bool {
        self.incomplete.get(node) == Some(&true)
    }

    /// The degrees and the number of points, which tell whether the spline conforms without knowing its points.
    pub(super) fn incomplete_spline(&self, node: EntityId, record: &InstanceRecord) -> Result<SplineRecord> {
        let cause = match self.children(node).find(|&child| self.is_incomplete(child)) {
            Some(point) => format!("its control point {} is defined outside the file", self.name(point)),
            None => "one of its values is defined outside the file".into(),
        };
        let fields = SplineAttributes::new(record, self.kind(node))?;
        let degrees = fields.degrees.iter().map(|degree| degree.count()).collect::<Result<_>>().unwrap_or_default();
        let (count, rational) = (self.children(node).len(), fields.weights.is_some());
        Ok(SplineRecord::new(degrees, count, rational, Err(Error::Unsupported(cause.into()))))
    }

    /// An entity gives its context, transformation, axis or direction last. Without that, it may do anything to the
    /// others to which it refers.
    pub(super) fn incomplete_role(&self, node: EntityId, cx: &Context) -> Result<Role> {
        let role = unless_malformed(self.read_role(node, cx))?;
        let is_external = |node: EntityId| self.index.external.binary_search(&node).is_ok();
        let last = self.children(node).last().filter(|&last| self.is_incomplete(last));
        let is_unknown = match self.kind(node) {
            // Some links to a shape are named like a representation, but have no context.
            Kind::Representation | Kind::Shape => {
                last.is_some_and(|last| is_external(last) || self.kind(last) == Kind::Context)
            }
            Kind::Relationship => last.is_some_and(|last| !self.is_representation(last)),
            _ => {
                !matches!(role, Some(Role::Plain | Role::Style | Role::Remark | Role::Composite))
                    && (last.is_some() || is_external(node))
            }
        };
        Ok(match role {
            Some(role) if !is_unknown => role,
            _ => Role::Obstacle("used with a unit, placement or distance that is defined outside the file"),
        })
    }
}
