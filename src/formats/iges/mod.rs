//! IGES files, up to version 5.3, in the fixed ASCII form.

mod alignment;
mod geometry;
mod global;
mod layout;
mod links;
mod parameters;
mod power;
mod rewrite;
mod roles;
mod spline;
mod statements;
mod write;

pub(crate) use layout::{is_line, recognise};
pub(crate) use write::write;

use super::text;
use crate::Result;
use crate::geometry::affine::Affine;
use crate::geometry::spline::Spline;
use crate::kernel::Context;
use crate::model::{Curve, Digest, File, Node, Outline, Rewritten, Role, Stored, Surface, Units, lookup};
use global::Global;
use layout::{Entry, Field, Layout};

/// The numbers of the entity types.
mod kind {
    pub(crate) const ARC: u32 = 100;
    pub(crate) const COMPOSITE: u32 = 102;
    pub(crate) const CONIC: u32 = 104;
    pub(crate) const POLYLINE: u32 = 106;
    pub(crate) const BOUNDED_PLANE: u32 = 108;
    pub(crate) const LINE: u32 = 110;
    pub(crate) const POWER_CURVE: u32 = 112;
    pub(crate) const POWER_SURFACE: u32 = 114;
    pub(crate) const POINT: u32 = 116;
    pub(crate) const RULED: u32 = 118;
    pub(crate) const REVOLUTION: u32 = 120;
    pub(crate) const EXTRUSION: u32 = 122;
    pub(crate) const MATRIX: u32 = 124;
    pub(crate) const FLASH: u32 = 125;
    pub(crate) const CURVE: u32 = 126;
    pub(crate) const SURFACE: u32 = 128;
    pub(crate) const OFFSET_CURVE: u32 = 130;
    pub(crate) const OFFSET_SURFACE: u32 = 140;
    pub(crate) const BOUNDARY: u32 = 141;
    pub(crate) const CURVE_ON_SURFACE: u32 = 142;
    pub(crate) const BOUNDED_SURFACE: u32 = 143;
    pub(crate) const TRIMMED_SURFACE: u32 = 144;
    pub(crate) const REVOLVED_SOLID: u32 = 162;
    pub(crate) const EXTRUDED_SOLID: u32 = 164;
    pub(crate) const BOOLEAN_TREE: u32 = 180;
    pub(crate) const COMPONENT: u32 = 182;
    pub(crate) const SOLID_ASSEMBLY: u32 = 184;
    pub(crate) const SOLID: u32 = 186;
    pub(crate) const PLANE: u32 = 190;
    pub(crate) const CYLINDER: u32 = 192;
    pub(crate) const CONE: u32 = 194;
    pub(crate) const SPHERE: u32 = 196;
    pub(crate) const TORUS: u32 = 198;
    pub(crate) const SYMBOL: u32 = 228;
    pub(crate) const SECTION: u32 = 230;
    pub(crate) const LINE_FONT: u32 = 304;
    pub(crate) const MACRO: u32 = 306;
    pub(crate) const SUBFIGURE: u32 = 308;
    pub(crate) const NETWORK: u32 = 320;
    pub(crate) const GROUP: u32 = 402;
    pub(crate) const INSTANCE: u32 = 408;
    pub(crate) const RECTANGULAR_ARRAY: u32 = 412;
    pub(crate) const CIRCULAR_ARRAY: u32 = 414;
    pub(crate) const NETWORK_INSTANCE: u32 = 420;
    pub(crate) const SOLID_INSTANCE: u32 = 430;
    pub(crate) const EDGES: u32 = 504;
    pub(crate) const LOOP: u32 = 508;
    pub(crate) const FACE: u32 = 510;
    pub(crate) const SHELL: u32 = 514;
    /// From here on, the types are instances of macros or an exporter's own.
    pub(crate) const FIRST_PRIVATE: u32 = 600;
}

pub(crate) struct IgesFile<'a> {
    layout: Layout<'a>,
    global: Global,
    entries: Vec<Entry>,
    outline: Outline,
    /// For each matrix, the product of the chain that it starts, in the file's order.
    matrices: Vec<(Node, Affine)>,
}

impl<'a> IgesFile<'a> {
    pub(crate) fn new(bytes: &'a [u8], cx: &Context) -> Result<Self> {
        let layout = Layout::new(bytes, cx)?;
        let (global, entries) = (Global::new(&layout, cx)?, layout.entries(cx)?);
        let mut file = Self { layout, global, entries, outline: Outline::default(), matrices: Vec::new() };
        file.matrices = file.read_matrices(cx)?;
        file.outline = file.link(cx)?;
        Ok(file)
    }
}

impl File for IgesFile<'_> {
    fn outline(&self) -> &Outline {
        &self.outline
    }

    fn number(&self, node: Node) -> u64 {
        2 * node as u64 + 1
    }

    fn name(&self, node: Node) -> String {
        format!("D{}", self.number(node))
    }

    fn line(&self, node: Node) -> usize {
        self.layout.line_number(self.entries[node].lines().start)
    }

    fn label(&self, node: Node, _: &Context) -> Result<String> {
        Ok(text::decode(self.layout.label(node).trim_ascii()))
    }

    fn size(&self, node: Node) -> usize {
        self.entries[node].lines().len()
    }

    fn end(&self) -> usize {
        self.layout.end()
    }

    fn units(&self) -> Units {
        self.global.units()
    }

    fn resolution(&self) -> Option<f64> {
        self.global.resolution()
    }

    fn is_geometry(&self, node: Node) -> bool {
        self.entries[node].kind != kind::GROUP
    }

    fn is_marked_parametric(&self, node: Node) -> bool {
        matches!(self.entries[node].kind, kind::CURVE | kind::POWER_CURVE)
            && self.layout.field(node, Field::Status)[5] == b'5'
    }

    fn role(&self, node: Node, cx: &Context) -> Result<Role> {
        self.read_role(node, cx)
    }

    fn stands_alone(&self, node: Node) -> bool {
        self.is_independent(node)
    }

    fn numbers(&self, node: Node, is_host: bool, cx: &Context) -> Result<Digest> {
        self.read_numbers(node, is_host, cx)
    }

    fn assembly(&self, _: &Context) -> Result<Digest> {
        Ok(Digest::default())
    }

    fn placement(&self, node: Node) -> Option<&Affine> {
        lookup(&self.matrices, self.entries[node].matrix? as Node)
    }

    fn spline(&self, node: Node, cx: &Context) -> Result<Stored> {
        self.read_spline(&mut self.parameters(node, cx)?.reader()?, cx).map(|(stored, _)| stored)
    }

    fn curve(&self, node: Node, cx: &Context) -> Result<Curve> {
        self.read_curve(node, cx)
    }

    fn surface(&self, node: Node, _: f64, cx: &Context) -> Result<Surface> {
        self.read_surface(node, cx)
    }

    fn rewrite(&self, changes: &[(Node, Spline)], resolution: Option<f64>, cx: &Context) -> Result<Rewritten> {
        self.splice(changes, resolution, cx)
    }
}
