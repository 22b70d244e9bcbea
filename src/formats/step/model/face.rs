//! One face, with its loops, edges and vertices.
//!
//! The references of topology stand in the same order in simple and in complex instances, so they are taken from the
//! file's graph, and few records have to be parsed.

use super::entity::Entity;
use crate::formats::step::file::StepFile;
use crate::formats::step::kind::Kind;
use crate::geometry::affine::{Point, difference, moved};
use crate::geometry::analytic::{Axes, ElementarySurface};
use crate::geometry::vector::{cross, length};
use crate::model::structure::{CurveRecord, EdgeRecord, FaceRecord, Key, LoopRecord};
use crate::model::{EntityId, MAX_NESTING, ModelFile, Surface, Trim};
use crate::{Context, Error, Result};

impl StepFile<'_> {
    pub(in crate::formats::step) fn read_face(&self, node: EntityId, cx: &Context) -> Result<FaceRecord> {
        if self.is_incomplete(node) {
            fail!(Unsupported, "entity {}: some of its data are in another file, which is missing", self.name(node));
        }
        let (label, loops) = (self.label(node), Vec::new());
        let mut face = FaceRecord { label, surface: node, placement: None, is_reversed: false, loops };
        match self.entity(node) {
            Entity::Face | Entity::Subface => {
                let parent = self.innermost(node, Entity::Subface)?.0;
                let (parent, is_turned) = self.innermost(parent, Entity::OrientedFace)?;
                // A facet needs no surface, and then stands for its own plane.
                face.surface = self.children(parent).find(|&child| !self.is_bound(child)).unwrap_or(parent);
                face.is_reversed = self.is_reversed(parent) != is_turned;
                for bound in self.children(node).filter(|&child| self.is_bound(child)) {
                    cx.push(&mut face.loops, self.read_bound(bound, cx)?)?;
                }
            }
            Entity::CurveBoundedSurface => {
                let record = self.record(node, cx)?;
                let part = record.part("CURVE_BOUNDED_SURFACE").ok_or_else(|| self.unexpected(node, "a surface"))?;
                let [basis, boundaries, has_implicit_outer] = part.last()?;
                face.surface = basis.node()?;
                face.loops.extend(has_implicit_outer.is(".T.").then_some(LoopRecord::Natural));
                for boundary in boundaries.items()? {
                    cx.push(&mut face.loops, self.read_boundary(boundary.node()?, cx)?)?;
                }
            }
            _ if self.is_bounded_surface(node) => {}
            _ => return Err(self.unexpected(node, "a face")),
        }
        if face.loops.is_empty() {
            face.loops.push(LoopRecord::Natural);
        }
        Ok(face)
    }

    pub(super) fn unexpected(&self, node: EntityId, wanted: &str) -> Error {
        self.fault(node, &format!("expected {wanted}, but its type is {}", self.type_name(node)))
    }

    fn is_bound(&self, node: EntityId) -> bool {
        self.kind(node) == Kind::Geometry && self.entity(node) == Entity::Bound
    }

    /// Whether it is a surface of finite size. An endless one that stands alone is an aid to construction.
    pub(super) fn is_bounded_surface(&self, mut node: EntityId) -> bool {
        for _ in 0..MAX_NESTING {
            match (self.entity(node), self.children(node).next()) {
                (Entity::DerivedSurface, Some(profile)) if self.kind(node) == Kind::SweptSurface => {
                    return self.entity(profile) != Entity::Line;
                }
                (Entity::DerivedSurface, Some(basis)) => node = basis,
                (Entity::BoundedSurface | Entity::CurveBoundedSurface, _) => return true,
                _ => return self.kind(node) == Kind::SplineSurface,
            }
        }
        // The face is then named with its fault.
        true
    }

    /// The entity to which one refers last.
    pub(super) fn last_child(&self, node: EntityId) -> Result<EntityId> {
        self.children(node).last().ok_or_else(|| self.fault(node, "a reference is missing"))
    }

    /// What lies inside any entities of the type `wrapper`, and whether they reverse it.
    pub(super) fn innermost(&self, outermost: EntityId, wrapper: Entity) -> Result<(EntityId, bool)> {
        let (mut node, mut is_reversed) = (outermost, false);
        for _ in 0..MAX_NESTING {
            if self.entity(node) != wrapper {
                return Ok((node, is_reversed));
            }
            (node, is_reversed) = (self.last_child(node)?, is_reversed != self.is_reversed(node));
        }
        Err(self.fault(outermost, &format!("its definition is circular, or longer than {MAX_NESTING} steps")))
    }

    fn read_bound(&self, bound: EntityId, cx: &Context) -> Result<LoopRecord> {
        let (node, is_reversed) = (self.last_child(bound)?, self.is_reversed(bound));
        match self.entity(node) {
            Entity::EdgeLoop if self.children(node).len() == 0 => Err(self.fault(node, "the loop has no edges")),
            Entity::EdgeLoop => {
                let edges = self.in_order(node, is_reversed, |edge| self.read_edge(edge, is_reversed), cx)?;
                Ok(LoopRecord::Edges(edges))
            }
            Entity::PolyLoop => Ok(LoopRecord::Polygon(self.in_order(node, is_reversed, |at| self.vertex(at), cx)?)),
            Entity::VertexLoop => Ok(LoopRecord::Vertex(self.vertex(self.last_child(node)?)?.1)),
            _ => Err(self.unexpected(node, "a loop")),
        }
    }

    /// Reads the members of a loop, forwards or backwards.
    fn in_order<T>(
        &self,
        node: EntityId,
        is_reversed: bool,
        read: impl Fn(EntityId) -> Result<T>,
        cx: &Context,
    ) -> Result<Vec<T>> {
        let mut members = cx.with_capacity(self.children(node).len())?;
        for child in self.children(node) {
            cx.tick(1000)?;
            members.push(read(child)?);
        }
        if is_reversed {
            members.reverse();
        }
        Ok(members)
    }

    fn read_edge(&self, oriented: EntityId, is_loop_reversed: bool) -> Result<EdgeRecord> {
        let (edge, is_reversed) = self.innermost(oriented, Entity::OrientedEdge)?;
        let (parent, is_turned) = self.innermost(self.innermost(edge, Entity::Subedge)?.0, Entity::OrientedEdge)?;
        if self.entity(parent) != Entity::Edge {
            return Err(self.unexpected(parent, "an edge with a curve"));
        }
        let mut children = self.children(edge);
        let (Some(start), Some(end), 3) = (children.next(), children.next(), self.children(parent).len()) else {
            return Err(self.fault(edge, "an edge needs two vertices and a curve"));
        };
        Ok(EdgeRecord {
            key: (edge, 0),
            curve: self.last_child(parent)?,
            vertices: [self.vertex(start)?, self.vertex(end)?],
            is_against_curve: self.is_reversed(parent) != is_turned,
            is_reversed: is_reversed != is_loop_reversed,
        })
    }

    /// What a `PCURVE` refers to, also if a surface curve has it in the place of its curve in space.
    pub(in crate::formats::step) fn read_trim(&self, curve: EntityId) -> Option<Trim> {
        let pcurve = [curve, self.children(curve).next()?].into_iter().find(|&at| self.kind(at) == Kind::Pcurve)?;
        let wrappers = ["SURFACE_CURVE", "SEAM_CURVE", "INTERSECTION_CURVE", "BOUNDED_SURFACE_CURVE"];
        (pcurve == curve || wrappers.contains(&&*self.type_name(curve))).then_some(())?;
        let mut items = self.children(self.child(pcurve, Kind::Representation)?);
        let curve = items.find(|&item| !matches!(self.kind(item), Kind::Point | Kind::Placement))?;
        Some(Trim { surface: self.children(pcurve).next()?, curve })
    }

    /// A vertex, or a point that serves as one.
    fn vertex(&self, node: EntityId) -> Result<(Key, Point)> {
        let point = if self.kind(node) == Kind::Point { node } else { self.last_child(node)? };
        if self.kind(point) != Kind::Point {
            return Err(self.unexpected(point, "a CARTESIAN_POINT"));
        }
        Ok(((node, 0), self.read_coordinates(point)?.0))
    }

    /// A boundary of a `CURVE_BOUNDED_SURFACE`, whose segments lie in space or in the surface's parameters.
    fn read_boundary(&self, boundary: EntityId, cx: &Context) -> Result<LoopRecord> {
        let (mut curves, mut pending) = (Vec::new(), vec![(boundary, false)]);
        // Composites that share their parts can have exponentially many.
        for _ in 0..2 * self.index.instances.len() {
            cx.tick(500)?;
            let Some((node, is_reversed)) = pending.pop() else { return Ok(LoopRecord::Curves(curves)) };
            let mut curve = CurveRecord { in_space: None, is_reversed, in_parameters: Vec::new(), placement: None };
            match self.kind(node) {
                Kind::Composite => {
                    let read = |segment| Ok((self.last_child(segment)?, is_reversed != self.is_reversed(segment)));
                    cx.extend(&mut pending, self.in_order(node, !is_reversed, read, cx)?.into_iter())?;
                    continue;
                }
                Kind::Pcurve => curve.in_parameters.extend(self.child(node, Kind::Representation)),
                _ => curve.in_space = Some(node),
            }
            cx.push(&mut curves, curve)?;
        }
        Err(self.fault(boundary, "its parts are nested and shared beyond the limit"))
    }

    /// The plane of a face that has polygons and no surface. The largest polygon is the outer one, and gives the
    /// normal.
    pub(in crate::formats::step) fn plane_of_facet(&self, face: EntityId, cx: &Context) -> Result<Surface> {
        let (mut plane, mut largest) = (Surface::Unknown, 0.0);
        for bound in self.children(face).filter(|&child| self.is_bound(child)) {
            let LoopRecord::Polygon(corners) = self.read_bound(bound, cx)? else { return Ok(Surface::Unknown) };
            let Some(&(_, origin)) = corners.first() else { continue };
            let area = |pair: &[(Key, Point)]| cross(&difference(pair[0].1, origin), &difference(pair[1].1, origin));
            let normal = corners.windows(2).fold([0.0; 3], |sum, pair| moved(sum, 1.0, area(pair)));
            if length(&normal) > largest {
                let axes = Axes { origin, directions: [None, None, Some(normal)] };
                (plane, largest) = (Surface::Elementary(ElementarySurface::Plane, Some(axes)), length(&normal));
            }
        }
        Ok(plane)
    }
}
