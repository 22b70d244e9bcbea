//! DXF drawings, as text or binary.
//!
//! A drawing has no faces, and nothing in it depends on the parameters of a spline. So its graph holds only splines,
//! the blocks that they lie in, and the inserts that scale those.

mod copies;
mod file;
mod groups;
mod hatch;
mod links;
mod placement;
mod record;
mod rewrite;
mod scan;
mod spline;
mod statements;
mod strings;
mod units;
mod write;
mod writer;

pub(crate) use copies::Copies;
pub(crate) use file::DxfFile;
pub(crate) use groups::recognise;
pub(crate) use write::write;

use crate::model::structure::{FaceRecord, Structure};
use crate::model::*;
use crate::{Context, Error, Result};
use file::Kind;
use groups::Groups;
use scan::Scan;

/// A number and its code take about so many bytes.
const BYTES_PER_GROUP: usize = 16;

impl<'a> DxfFile<'a> {
    pub(crate) fn new(bytes: &'a [u8], cx: &Context) -> Result<Self> {
        let groups = Groups::new(bytes)?;
        let mut scan = Scan::new(groups, cx)?;
        let unitless = "the drawing states no unit, so it counts as millimetres";
        let outline = Outline {
            graph: links::link(&mut scan, cx)?,
            splines: cx.collect((0..scan.nodes.len()).filter(|&node| scan.nodes[node].is_spline()))?,
            units: Units { length: scan.unit.unwrap_or(1.0), ..Units::default() },
            end: scan.end,
            notes: scan.unit.is_none().then(|| unitless.into()).into_iter().collect(),
            ..Outline::default()
        };
        Ok(Self { groups, nodes: scan.nodes, outline })
    }

    fn is_no(&self, node: EntityId, what: &str) -> Error {
        Error::Unsupported(format!("{} is no {what} of a model", self.name(node)).into())
    }
}

impl ModelFile for DxfFile<'_> {
    fn outline(&self) -> &Outline {
        &self.outline
    }

    fn header(&self, node: EntityId) -> EntityHeader<'_> {
        let node = &self.nodes[node];
        let size = (node.end - node.start.byte) / BYTES_PER_GROUP;
        let header = EntityHeader { number: node.handle, size, ..EntityHeader::default() };
        match &node.kind {
            // The boundary of a hatch must stay closed.
            Kind::Edge { plane, .. } => EntityHeader { placement: plane.as_deref(), is_joined: true, ..header },
            _ => header,
        }
    }

    fn name(&self, node: EntityId) -> String {
        self.nodes[node].name.clone()
    }

    fn line(&self, node: EntityId) -> usize {
        self.nodes[node].start.line + 1
    }

    fn fault(&self, node: EntityId, message: &str) -> Error {
        let noun = if let Kind::Block = self.nodes[node].kind { "" } else { "entity " };
        let place = groups::Place { line: self.line(node), ..self.nodes[node].start };
        self.groups.encoding.fault(place, &format!("{noun}{}: {message}", self.name(node)))
    }

    fn role(&self, node: EntityId, _: &Context) -> Result<Role> {
        Ok(match &self.nodes[node].kind {
            Kind::Insert(insertion) => Role::Scaled(insertion.scales()),
            Kind::Leader => Role::Obstacle("in a block that a leader draws at a size of its own"),
            _ => Role::Plain,
        })
    }

    fn spline(&self, node: EntityId, cx: &Context) -> Result<SplineRecord> {
        self.spline_groups(node, cx)?.read(cx)
    }

    fn curve(&self, node: EntityId, _: &Context) -> Result<Curve> {
        Err(self.is_no(node, "edge"))
    }

    fn surface(&self, node: EntityId, _: &Context) -> Result<Surface> {
        Err(self.is_no(node, "surface"))
    }

    fn structure(&self, _: &Context) -> Result<Structure> {
        Ok(Structure::default())
    }

    fn face(&self, node: EntityId, _: &Context) -> Result<FaceRecord> {
        Err(self.is_no(node, "face"))
    }

    fn digest(&self, node: EntityId, _: bool, _: &Context) -> Result<Digest> {
        Ok(if let Kind::Insert(insertion) = &self.nodes[node].kind { insertion.digest() } else { Digest::default() })
    }

    fn relationship_digest(&self, _: &Context) -> Result<Digest> {
        Ok(Digest::default())
    }

    fn rewrite(&self, changes: &[NewSpline], resolution: Option<f64>, cx: &Context) -> Result<Rewritten> {
        if resolution.is_some() {
            fail!(Unsupported, "a resolution is given, but a DXF drawing states none");
        }
        Ok(Rewritten { bytes: self.splice(changes, cx)?, notes: Vec::new() })
    }
}
