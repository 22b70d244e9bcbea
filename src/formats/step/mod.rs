//! STEP files: the syntax of ISO 10303-21 and the geometry of ISO 10303-42.

mod assembly;
mod file;
mod foreign;
mod geometry;
mod index;
mod keyword;
mod kind;
mod lexer;
mod model;
mod numbers;
mod record;
mod rewrite;
mod roles;
mod scan;
mod spline;
mod strings;
mod transitions;
mod units;
mod vocabulary;
mod write;

pub(crate) use file::StepFile;
pub(crate) use scan::recognise;
pub(crate) use write::write;

use crate::model::structure::{FaceRecord, Structure};
use crate::model::*;
use crate::{Context, Result};
use kind::Kind;

impl<'a> StepFile<'a> {
    pub(crate) fn new(bytes: &'a [u8], cx: &Context) -> Result<Self> {
        let (index, references) = scan::scan(bytes, cx)?;
        let outline = Outline { prefix: '#', end: index.end, ..Outline::default() };
        let (incomplete, joined, contexts, lines) = Default::default();
        let mut file = Self { bytes, index, outline, incomplete, joined, contexts, lines };
        file.link(references, cx)?;
        (file.incomplete, file.joined) = (file.find_incomplete(cx)?, file.find_joined(cx)?);
        file.read_units(cx)?;
        file.outline.relationships = file.read_relationships(cx)?;
        Ok(file)
    }
}

impl ModelFile for StepFile<'_> {
    fn outline(&self) -> &Outline {
        &self.outline
    }

    fn header(&self, node: EntityId) -> EntityHeader<'_> {
        let (number, size) = (self.index.instances[node].number, self.index.references(node).len());
        EntityHeader { number, size, is_joined: self.joined.get(node) == Some(&true), ..EntityHeader::default() }
    }

    fn line(&self, node: EntityId) -> usize {
        self.lines.at(self.bytes, self.index.instances[node].span().start)
    }

    fn role(&self, node: EntityId, cx: &Context) -> Result<Role> {
        if self.is_incomplete(node) { self.incomplete_role(node, cx) } else { self.read_role(node, cx) }
    }

    fn spline(&self, node: EntityId, cx: &Context) -> Result<SplineRecord> {
        let record = self.record(node, cx)?;
        let spline = if self.is_foreign(node) {
            foreign::foreign_spline(&record)
        } else if self.is_incomplete(node) {
            self.incomplete_spline(node, &record)?
        } else {
            self.read_spline(node, &record, cx)?
        };
        Ok(SplineRecord { label: strings::decode(record.label().map_or(&[], |label| label.text())), ..spline })
    }

    fn curve(&self, node: EntityId, cx: &Context) -> Result<Curve> {
        match self.kind(node) {
            _ if self.is_incomplete(node) => Ok(Curve::Unknown),
            // No bound uses the geometry of these, so a fault in one fails only the splines that depend on it.
            Kind::Offset | Kind::Replica => Ok(unless_malformed(self.read_curve(node, cx))?.unwrap_or(Curve::Unknown)),
            _ => self.read_curve(node, cx),
        }
    }

    fn surface(&self, node: EntityId, cx: &Context) -> Result<Surface> {
        if self.is_incomplete(node) { Ok(Surface::Unknown) } else { self.read_surface(node, cx) }
    }

    fn structure(&self, cx: &Context) -> Result<Structure> {
        model::structure(self, cx)
    }

    fn trim(&self, curve: EntityId) -> Option<Trim> {
        self.read_trim(curve)
    }

    fn face(&self, node: EntityId, cx: &Context) -> Result<FaceRecord> {
        self.read_face(node, cx)
    }

    fn relationship_digest(&self, cx: &Context) -> Result<Digest> {
        self.assembly_digest(cx)
    }

    fn digest(&self, node: EntityId, is_host: bool, cx: &Context) -> Result<Digest> {
        if self.has_placing_numbers(node, is_host, cx)? { self.numbers(node, 0, cx) } else { Ok(Digest::default()) }
    }

    fn rewrite(&self, changes: &[NewSpline], resolution: Option<f64>, cx: &Context) -> Result<Rewritten> {
        self.splice(changes, resolution, cx)
    }
}
