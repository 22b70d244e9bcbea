//! What each type of entity makes of those to which it refers.

use super::StepFile;
use super::kind::Kind;
use super::record::Value;
use crate::Result;
use crate::certify::derived::region::{NO_RANGE, NOWHERE, between};
use crate::kernel::Context;
use crate::model::{Curve, Digest, Motion, Node, Role, Surface, lookup, unless_malformed};

impl StepFile<'_> {
    pub(super) fn read_role(&self, node: Node, cx: &Context) -> Result<Role> {
        let kind = self.kind(node);
        Ok(match kind {
            Kind::Unknown | Kind::UnknownGeometry => Role::UNKNOWN,
            // A further type of a complex instance may change what these do.
            Kind::Map
            | Kind::Composite
            | Kind::Part
            | Kind::Replica
            | Kind::Offset
            | Kind::Extrusion
            | Kind::Revolution
            | Kind::Pcurve
                if self.has_unknown_part(node, cx)? =>
            {
                Role::UNKNOWN
            }
            Kind::Remark | Kind::Picture | Kind::Relationship | Kind::Transformation => Role::Remark,
            Kind::Representation | Kind::Shape => Role::Context {
                units: self.child(node, Kind::Context).and_then(|context| lookup(&self.contexts, context)).copied(),
                is_shape: kind == Kind::Shape,
                scale: lookup(&self.scales, node).copied().unwrap_or(1.0),
            },
            Kind::Style => Role::Style,
            Kind::Composite => Role::Chain,
            Kind::Map => Role::Scaled(self.origin_scales(node, cx)?),
            Kind::Replica => Role::Scaled([self.scale(node, cx)?; 2]),
            Kind::Extrusion | Kind::Revolution => Role::Sweep {
                factor: 1.0,
                // A faulty axis matters only under an offset.
                motion: match unless_malformed(self.read_surface(node, 1.0, cx))? {
                    Some(Surface::Extrusion { motion, .. }) => motion,
                    Some(Surface::Revolution { origin, direction, .. }) => Some(Motion::About { origin, direction }),
                    _ => None,
                },
            },
            Kind::Sweep => Role::Obstacle("part of a sweep along a curve, or of a thickened or shelled solid"),
            Kind::Boolean => Role::BOOLEAN,
            Kind::Part => {
                unless_malformed(self.part_role(node, cx))?.unwrap_or(Role::Obstacle("trimmed by a faulty record"))
            }
            Kind::Offset => self.offset_role(node, cx)?,
            Kind::Other | Kind::Geometry | Kind::Vector | Kind::Placement | Kind::Point | Kind::Context => Role::Plain,
            Kind::Operator | Kind::Pcurve | Kind::SplineCurve | Kind::SplineSurface => Role::Plain,
        })
    }

    fn has_unknown_part(&self, node: Node, cx: &Context) -> Result<bool> {
        let parts = self.record(node, cx)?.parts;
        Ok(parts.iter().any(|part| matches!(Kind::of(&part.keyword), Kind::Unknown | Kind::UnknownGeometry)))
    }

    fn part_role(&self, node: Node, cx: &Context) -> Result<Role> {
        let record = self.record(node, cx)?;
        let at = |value: Value| value.real().map(|t| between(t, t));
        if let Some(part) = record.part("POINT_ON_CURVE") {
            return Ok(Role::Part([at(part.last::<1>()?[0])?, NO_RANGE]));
        }
        if let Some(part) = record.part("POINT_ON_SURFACE") {
            let [u, v] = part.last()?;
            return Ok(Role::Part([at(u)?, at(v)?]));
        }
        let prefers_points =
            record.parts.iter().any(|part| part.attributes.last().is_some_and(|last| last.is(".CARTESIAN.")));
        Ok(Role::Part(match (self.read_curve(node, cx)?, self.read_surface(node, 1.0, cx)?) {
            (Curve::Part { points, .. }, _) if prefers_points && points.len() == 2 => NOWHERE,
            (Curve::Part { limits, .. }, _) => [limits, NO_RANGE],
            (_, Surface::Part { limits, .. }) => limits,
            _ => NOWHERE,
        }))
    }

    fn offset_role(&self, node: Node, cx: &Context) -> Result<Role> {
        for part in &self.record(node, cx)?.parts {
            let (distance, across) = match &*part.keyword {
                b"OFFSET_CURVE_3D" => {
                    let [distance, _, direction] = part.last()?;
                    (distance, Some(direction.coordinates()?.0))
                }
                b"OFFSET_CURVE_2D" => (part.last::<2>()?[0], Some([0.0, 0.0, 1.0])),
                b"OFFSET_SURFACE" => (part.last::<2>()?[0], None),
                _ => continue,
            };
            return Ok(Role::Offset { distance: distance.real()?, across, limits: NOWHERE });
        }
        Ok(Role::UNKNOWN)
    }

    pub(super) fn read_numbers(&self, node: Node, is_host: bool, cx: &Context) -> Result<Digest> {
        let derives = match self.kind(node) {
            Kind::Map
            | Kind::Replica
            | Kind::Offset
            | Kind::Extrusion
            | Kind::Revolution
            | Kind::Sweep
            | Kind::Part
            | Kind::Unknown
            | Kind::UnknownGeometry => true,
            Kind::Other => self.outline.graph.children(node).len() > 1 && self.is_swept_solid(node, cx)?,
            _ => is_host,
        };
        if derives { self.digest(node, 0, cx) } else { Ok(Digest::default()) }
    }

    fn is_swept_solid(&self, node: Node, cx: &Context) -> Result<bool> {
        Ok(self.record(node, cx)?.parts.iter().any(|part| part.keyword.ends_with(b"_SOLID")))
    }
}
