//! What each type of entity makes of those to which it refers.

use super::file::StepFile;
use super::kind::Kind::{self, *};
use super::record::Value;
use crate::certify::derived::region::{NO_RANGE, NOWHERE, between};
use crate::model::{Curve, EntityId, Role, Surface, lookup, unless_malformed};
use crate::{Context, Result};

impl StepFile<'_> {
    pub(super) fn read_role(&self, node: EntityId, cx: &Context) -> Result<Role> {
        let kind = self.kind(node);
        Ok(match kind {
            Unknown | UnknownGeometry => Role::UNKNOWN,
            // A further type of a complex instance may change what these do.
            Map | Composite | Part | Replica | Offset | SweptSurface | Pcurve if self.has_unknown_part(node, cx)? => {
                Role::UNKNOWN
            }
            Remark | Picture | Relationship | Transformation => Role::Remark,
            Representation | Shape => Role::Representation {
                units: self.child(node, Kind::Context).and_then(|context| lookup(&self.contexts, context)).copied(),
                is_shape: kind == Shape,
            },
            Style => Role::Style,
            Composite => Role::Composite,
            Map => Role::Scaled(self.origin_scales(node, cx)?),
            Replica => Role::Scaled([self.scale(node, cx)?; 2]),
            SweptSurface => {
                // A faulty axis matters only under an offset.
                let motion = unless_malformed(self.read_surface(node, cx))?.and_then(|surface| surface.motion());
                Role::Sweep { motion, is_from_start: false }
            }
            Sweep => Role::Obstacle("part of a sweep along a curve, or of a thickened or shelled solid"),
            Boolean => Role::BOOLEAN,
            Part => unless_malformed(self.part_role(node, cx))?.unwrap_or(Role::Obstacle("trimmed by a faulty record")),
            Offset => match (self.read_curve(node, cx)?, self.read_surface(node, cx)?) {
                (Curve::Offset { distance, direction, .. }, _) => {
                    Role::Offset { distance, across: Some(direction), limits: NOWHERE }
                }
                (_, Surface::Offset { distance, .. }) => Role::Offset { distance, across: None, limits: NOWHERE },
                _ => Role::UNKNOWN,
            },
            Other | Geometry | Vector | Placement | Point | Kind::Context => Role::Plain,
            Operator | Pcurve | SplineCurve | SplineSurface => Role::Plain,
        })
    }

    fn has_unknown_part(&self, node: EntityId, cx: &Context) -> Result<bool> {
        let parts = self.record(node, cx)?.parts;
        Ok(parts.iter().any(|part| matches!(Kind::of(&part.keyword), Unknown | UnknownGeometry)))
    }

    fn part_role(&self, node: EntityId, cx: &Context) -> Result<Role> {
        let record = self.record(node, cx)?;
        let at = |value: Value| value.real().map(|t| between(t, t));
        if let Some(part) = record.part("POINT_ON_CURVE") {
            return Ok(Role::Trimmed([at(part.last::<1>()?[0])?, NO_RANGE]));
        }
        if let Some(part) = record.part("POINT_ON_SURFACE") {
            let [u, v] = part.last()?;
            return Ok(Role::Trimmed([at(u)?, at(v)?]));
        }
        let prefers_points =
            record.parts.iter().any(|part| part.attributes.last().is_some_and(|last| last.is(".CARTESIAN.")));
        Ok(Role::Trimmed(match (self.read_curve(node, cx)?, self.read_surface(node, cx)?) {
            (Curve::Trimmed { points, .. }, _) if prefers_points && points.len() == 2 => NOWHERE,
            (curve @ Curve::Trimmed { .. }, _) => [curve.limits(), NO_RANGE],
            (_, surface) => surface.limits(),
        }))
    }

    /// Whether the numbers of an entity place its children or derive a shape from them. Those of a host always count.
    pub(super) fn has_placing_numbers(&self, node: EntityId, is_host: bool, cx: &Context) -> Result<bool> {
        Ok(match self.kind(node) {
            Map | Replica | Offset | SweptSurface | Sweep | Part | Unknown | UnknownGeometry => true,
            // A solid that is extruded or revolved refers to its face and to a direction or an axis.
            Other if self.children(node).len() < 2 => false,
            Other => self.record(node, cx)?.parts.iter().any(|part| part.keyword.ends_with(b"_SOLID")),
            _ => is_host,
        })
    }
}
