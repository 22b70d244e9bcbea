//! IGES files, up to version 5.3, in the fixed ASCII form.

mod alignment;
mod attributes;
mod claims;
mod copies;
mod faces;
mod file;
mod geometry;
mod global;
mod kind;
mod layout;
mod links;
mod parameters;
mod rewrite;
mod roles;
mod spline;
mod statements;
mod structure;
mod tables;
mod tokens;
mod write;

pub(crate) use file::IgesFile;
pub(crate) use layout::{is_line, recognise};
pub(crate) use write::write;

use std::sync::OnceLock;

use super::text;
use crate::model::structure::{FaceRecord, Structure};
use crate::model::*;
use crate::{Context, Result};
use global::{Global, RESOLUTION};
use layout::{DirectoryField, FileLayout};

impl<'a> IgesFile<'a> {
    pub(crate) fn new(bytes: &'a [u8], cx: &Context) -> Result<Self> {
        let layout = FileLayout::new(bytes, cx)?;
        let (global, entries) = (Global::new(&layout, cx)?, layout.entries(cx)?);
        let (units, end) = (global.units, layout.end());
        let resolution = global.positive(RESOLUTION).map(|resolution| resolution * units.length);
        let format = || Outline { prefix: 'D', splits_curves: true, splits_shells: true, ..Outline::default() };
        let blank = || Outline { units, resolution, end, ..format() };
        let mut file =
            Self { layout, global, entries, outline: blank(), matrices: Vec::new(), tables: OnceLock::new() };
        file.matrices = file.read_matrices(cx)?;
        file.outline = file.link(blank(), cx)?;
        Ok(file)
    }
}

impl ModelFile for IgesFile<'_> {
    fn outline(&self) -> &Outline {
        &self.outline
    }

    fn header(&self, node: EntityId) -> EntityHeader<'_> {
        let (entry, status) = (&self.entries[node], self.layout.field(node, DirectoryField::Status));
        EntityHeader {
            number: 2 * node as u64 + 1,
            size: entry.lines().len(),
            placement: self.placement(node),
            is_joined: false,
            is_marked_parametric: matches!(entry.kind, kind::CURVE | kind::POWER_CURVE) && status[5] == b'5',
            // An entity that is not physically dependent on another is a shape of its own.
            stands_alone: !matches!(status[3], b'1' | b'3'),
        }
    }

    fn line(&self, node: EntityId) -> usize {
        self.layout.line_number(self.entries[node].lines().start)
    }

    fn role(&self, node: EntityId, cx: &Context) -> Result<Role> {
        self.read_role(node, cx)
    }

    fn spline(&self, node: EntityId, cx: &Context) -> Result<SplineRecord> {
        let (record, _) = self.read_spline(&mut self.parameters(node, cx)?.reader()?, cx)?;
        Ok(SplineRecord { label: text::decode(self.layout.label(node).trim_ascii()), ..record })
    }

    fn curve(&self, node: EntityId, cx: &Context) -> Result<Curve> {
        self.read_curve(node, cx)
    }

    fn surface(&self, node: EntityId, cx: &Context) -> Result<Surface> {
        self.read_surface(node, cx)
    }

    fn structure(&self, cx: &Context) -> Result<Structure> {
        self.read_structure(cx)
    }

    fn face(&self, node: EntityId, cx: &Context) -> Result<FaceRecord> {
        self.read_face(node, cx)
    }

    fn relationship_digest(&self, _: &Context) -> Result<Digest> {
        Ok(Digest::default())
    }

    fn digest(&self, node: EntityId, is_host: bool, cx: &Context) -> Result<Digest> {
        self.read_numbers(node, is_host, cx)
    }

    fn rewrite(&self, changes: &[NewSpline], resolution: Option<f64>, cx: &Context) -> Result<Rewritten> {
        self.splice(changes, resolution, cx)
    }
}
