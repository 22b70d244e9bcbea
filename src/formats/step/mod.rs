//! STEP files: the syntax of ISO 10303-21 and the geometry of ISO 10303-42.

mod assembly;
mod foreign;
mod geometry;
mod index;
mod keyword;
mod kind;
mod lexer;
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

pub(crate) use scan::recognise;
pub(crate) use write::write;

use super::bytes::line_at;
use crate::Result;
use crate::geometry::affine::Affine;
use crate::geometry::spline::Spline;
use crate::kernel::Context;
use crate::model::{Curve, Digest, File, Node, Outline, Rewritten, Role, Stored, Surface, Units};
use index::Index;
use kind::Kind;

pub(crate) struct StepFile<'a> {
    bytes: &'a [u8],
    index: Index,
    outline: Outline,
    /// Which entities depend on data outside the file, and which are parts of a composite. Either may be empty.
    incomplete: Vec<bool>,
    joined: Vec<bool>,
    /// The units of each context that has any, in the file's order.
    contexts: Vec<(Node, Units)>,
    /// How much the assemblies may enlarge each representation that is related to others, in the file's order.
    scales: Vec<(Node, f64)>,
    units: Units,
    resolution: Option<f64>,
}

impl<'a> StepFile<'a> {
    pub(crate) fn new(bytes: &'a [u8], cx: &Context) -> Result<Self> {
        let (index, references) = Index::new(bytes, cx)?;
        let (outline, contexts) = (Outline::default(), Vec::new());
        let (incomplete, joined) = (Vec::new(), Vec::new());
        let mut file = Self {
            bytes,
            index,
            outline,
            incomplete,
            joined,
            contexts,
            scales: Vec::new(),
            units: units::DEFAULT,
            resolution: None,
        };
        file.outline = file.link(&references, cx)?;
        (file.incomplete, file.joined) = (file.find_incomplete(cx)?, file.find_joined(cx)?);
        file.read_units(cx)?;
        file.read_assemblies(cx)?;
        Ok(file)
    }

    fn kind(&self, node: Node) -> Kind {
        self.index.instances[node].kind
    }

    fn all(&self, kind: Kind) -> impl Iterator<Item = Node> + '_ {
        (0..self.index.instances.len()).filter(move |&node| self.kind(node) == kind)
    }

    /// The first entity of a kind to which `node` refers.
    fn child(&self, node: Node, kind: Kind) -> Option<Node> {
        self.outline.graph.children(node).find(|&child| self.kind(child) == kind)
    }
}

impl File for StepFile<'_> {
    fn outline(&self) -> &Outline {
        &self.outline
    }

    fn number(&self, node: Node) -> u64 {
        self.index.instances[node].number
    }

    fn name(&self, node: Node) -> String {
        format!("#{}", self.number(node))
    }

    fn line(&self, node: Node) -> usize {
        line_at(self.bytes, self.index.instances[node].span().start)
    }

    fn label(&self, node: Node, cx: &Context) -> Result<String> {
        Ok(strings::decode(self.record(node, cx)?.label().map_or(&[], |label| label.text())))
    }

    fn size(&self, node: Node) -> usize {
        self.outline.graph.children(node).len()
    }

    fn end(&self) -> usize {
        self.index.end
    }

    fn is_joined(&self, node: Node) -> bool {
        self.joined.get(node) == Some(&true)
    }

    fn units(&self) -> Units {
        self.units
    }

    fn resolution(&self) -> Option<f64> {
        self.resolution
    }

    fn is_geometry(&self, node: Node) -> bool {
        // A property, such as a density, is a representation too. A circle through geometry has other members.
        let kind = self.kind(node);
        !matches!(kind, Kind::Other | Kind::Remark | Kind::Unknown | Kind::Style | Kind::Representation | Kind::Boolean)
            && !matches!(kind, Kind::Relationship | Kind::Transformation)
    }

    fn is_marked_parametric(&self, _: Node) -> bool {
        false
    }

    fn role(&self, node: Node, cx: &Context) -> Result<Role> {
        if self.is_incomplete(node) { self.incomplete_role(node, cx) } else { self.read_role(node, cx) }
    }

    fn stands_alone(&self, _: Node) -> bool {
        false
    }

    fn numbers(&self, node: Node, is_host: bool, cx: &Context) -> Result<Digest> {
        self.read_numbers(node, is_host, cx)
    }

    fn assembly(&self, cx: &Context) -> Result<Digest> {
        self.assembly_digest(cx)
    }

    fn placement(&self, _: Node) -> Option<&Affine> {
        None
    }

    fn spline(&self, node: Node, cx: &Context) -> Result<Stored> {
        if self.is_foreign(node) {
            self.foreign_spline(node, cx)
        } else if self.is_incomplete(node) {
            self.incomplete_spline(node, cx)
        } else {
            self.read_spline(node, cx)
        }
    }

    fn curve(&self, node: Node, cx: &Context) -> Result<Curve> {
        if self.is_incomplete(node) { Ok(Curve::Unknown) } else { self.read_curve(node, cx) }
    }

    fn surface(&self, node: Node, angle: f64, cx: &Context) -> Result<Surface> {
        if self.is_incomplete(node) { Ok(Surface::Unknown) } else { self.read_surface(node, angle, cx) }
    }

    fn rewrite(&self, changes: &[(Node, Spline)], resolution: Option<f64>, cx: &Context) -> Result<Rewritten> {
        self.splice(changes, resolution, cx)
    }
}
