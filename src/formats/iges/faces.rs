//! Reading faces, and the surfaces that count as faces.

use super::file::IgesFile;
use super::kind;
use super::layout::DirectoryField;
use super::parameters::Reader;
use super::tables::key;
use crate::geometry::affine::Point;
use crate::model::structure::{CurveRecord, EdgeRecord, FaceRecord, Key, LoopRecord};
use crate::model::{EntityId, ModelFile, lookup};
use crate::{Context, Result};

/// The form of an association of one parent with its children, such as a plane with its holes.
pub(super) const SINGLE_PARENT: i32 = 9;

impl IgesFile<'_> {
    /// Whether an entity is a face, provided that nothing else is built on it. An endless surface is none.
    pub(super) fn is_face(&self, node: EntityId) -> bool {
        let entry = &self.entries[node];
        match entry.kind {
            kind::FACE | kind::TRIMMED_SURFACE | kind::BOUNDED_SURFACE => true,
            kind::SURFACE | kind::POWER_SURFACE | kind::OFFSET_SURFACE | kind::SPHERE | kind::TORUS => true,
            kind::RULED | kind::REVOLUTION | kind::EXTRUSION => true,
            // A plane that is marked as annotation clips a view.
            kind::BOUNDED_PLANE => entry.form == 1 && self.layout.field(node, DirectoryField::Status)[5] != b'1',
            kind::GROUP if entry.form == SINGLE_PARENT => {
                let mut planes = self.outline.graph.children(node).map(|plane| &self.entries[plane]);
                planes.len() > 0 && planes.all(|plane| plane.kind == kind::BOUNDED_PLANE && plane.form != 0)
            }
            _ => false,
        }
    }

    pub(super) fn read_face(&self, node: EntityId, cx: &Context) -> Result<FaceRecord> {
        let (kind, mut loops) = (self.entries[node].kind, Vec::new());
        let mut placement = self.placement(node).copied();
        let surface = match kind {
            kind::FACE | kind::TRIMMED_SURFACE | kind::BOUNDED_SURFACE => self.bounded(node, &mut loops, cx)?,
            kind::GROUP => {
                let mut planes = self.outline.graph.children(node);
                planes.clone().try_for_each(|plane| cx.push(&mut loops, self.own_boundary(plane)))?;
                self.required(planes.next(), node, "plane")?
            }
            _ => {
                placement = None;
                node
            }
        };
        if loops.is_empty() {
            loops.push(self.own_boundary(surface));
        }
        Ok(FaceRecord { label: self.title(node, cx)?, surface, placement, is_reversed: false, loops })
    }

    /// The error has no line, since finding that for each of many faces would take quadratic time.
    fn required<T>(&self, found: Option<T>, node: EntityId, what: &str) -> Result<T> {
        found.map_or_else(|| fail!(Malformed, "entity {}: it has no {what}", self.name(node)), Ok)
    }

    /// Adds the loops of an entity 143, 144 or 510, and returns its surface.
    fn bounded(&self, node: EntityId, loops: &mut Vec<LoopRecord>, cx: &Context) -> Result<EntityId> {
        let (kind, parameters) = (self.entries[node].kind, self.parameters(node, cx)?);
        let reader = &mut parameters.reader()?;
        let surface = reader.skip(usize::from(kind == kind::BOUNDED_SURFACE))?.pointer()?;
        let surface = self.required(surface, node, "surface")?;
        let count = reader.skip(usize::from(kind == kind::TRIMMED_SURFACE))?.count()?;
        if kind == kind::TRIMMED_SURFACE {
            // Exporters get the flag for an outer boundary wrong, so the pointer decides.
            let outer = if reader.words.has_ended { None } else { reader.pointer()? };
            loops.push(outer.map_or_else(|| Ok(self.own_boundary(surface)), |outer| self.boundary(outer, cx))?);
        }
        reader.skip(usize::from(kind == kind::FACE))?;
        for _ in 0..count {
            let boundary = self.required(reader.pointer()?, node, "entity for one of its boundaries")?;
            cx.push(loops, self.boundary(boundary, cx)?)?;
        }
        Ok(surface)
    }

    /// The boundary that a surface has without being trimmed.
    fn own_boundary(&self, surface: EntityId) -> LoopRecord {
        match (self.entries[surface].kind, self.outline.graph.children(surface).next()) {
            (kind::BOUNDED_PLANE, Some(curve)) => LoopRecord::Curves(vec![self.stretch(Some(curve), surface)]),
            _ => LoopRecord::Natural,
        }
    }

    fn stretch(&self, in_space: Option<EntityId>, owner: EntityId) -> CurveRecord {
        CurveRecord {
            in_space,
            is_reversed: false,
            in_parameters: Vec::new(),
            placement: self.placement(owner).copied(),
        }
    }

    fn boundary(&self, node: EntityId, cx: &Context) -> Result<LoopRecord> {
        let parameters = self.parameters(node, cx)?;
        let (reader, mut curves) = (&mut parameters.reader()?, Vec::new());
        match self.entries[node].kind {
            kind::LOOP => return self.edge_loop(reader, cx),
            kind::CURVE_ON_SURFACE => {
                let in_parameters = reader.skip(2)?.pointer()?.into_iter().collect();
                curves.push(CurveRecord { in_parameters, ..self.stretch(reader.pointer()?, node) });
            }
            kind::BOUNDARY => {
                for _ in 0..reader.skip(3)?.count()? {
                    let mut curve = self.stretch(reader.pointer()?, node);
                    curve.is_reversed = reader.code()? == 2;
                    for _ in 0..reader.count()? {
                        cx.extend(&mut curve.in_parameters, reader.pointer()?.into_iter())?;
                    }
                    cx.push(&mut curves, curve)?;
                }
            }
            // Some exporters point straight to the curve in space.
            _ => curves.push(CurveRecord { placement: None, ..self.stretch(Some(node), node) }),
        }
        curves.retain(|curve| curve.in_space.is_some() || !curve.in_parameters.is_empty());
        self.required(curves.first(), node, "curve")?;
        Ok(LoopRecord::Curves(curves))
    }

    /// An entity 508. A vertex among its edges stands for a pole, where the edges meet anyway.
    fn edge_loop(&self, reader: &mut Reader, cx: &Context) -> Result<LoopRecord> {
        let (node, tables) = (reader.node, self.tables(cx)?);
        let vertex = |key: Option<Key>, user: EntityId| -> Result<(Key, Point)> {
            let key = self.required(key, user, "list for one of its vertices")?;
            Ok((key, *self.listed(&tables.vertices, key, "vertex")?))
        };
        let (mut edges, mut pole) = (Vec::new(), None);
        for _ in 0..reader.count()? {
            let (is_vertex, key, is_reversed) = (reader.code()? == 1, key(reader)?, reader.code()? == 0);
            let parameter_curves = reader.count()?;
            reader.skip(2 * parameter_curves)?;
            if is_vertex {
                pole = Some(vertex(key, node)?.1);
                continue;
            }
            let key = self.required(key, node, "list for one of its edges")?;
            let edge = self.listed(&tables.edges, key, "edge")?;
            let vertices = [vertex(edge.vertices[0], key.0)?, vertex(edge.vertices[1], key.0)?];
            if edge.curve.is_none() && vertices[0].0 == vertices[1].0 {
                pole = Some(vertices[0].1);
                continue;
            }
            let curve = self.required(edge.curve, key.0, "curve for one of its edges")?;
            cx.push(&mut edges, EdgeRecord { key, curve, vertices, is_against_curve: false, is_reversed })?;
        }
        Ok(if edges.is_empty() {
            LoopRecord::Vertex(self.required(pole, node, "edge")?)
        } else {
            LoopRecord::Edges(edges)
        })
    }

    fn listed<'a, T>(&self, lists: &'a [(EntityId, Result<Vec<T>>)], (list, place): Key, what: &str) -> Result<&'a T> {
        let items = lookup(lists, list).map(Result::as_ref).transpose().map_err(Clone::clone)?;
        match items.and_then(|items| items.get(place.checked_sub(1)?)) {
            Some(item) => Ok(item),
            None => self.required(None, list, &format!("{what} number {place}")),
        }
    }
}
