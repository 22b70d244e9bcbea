//! The pointers between entities.

use super::parameters::Reader;
use super::{IgesFile, kind};
use crate::Result;
use crate::exchange::model::affine::Affine;
use crate::exchange::model::{File, MAX_NESTING, Node, Outline, Trim, lookup, push};
use crate::kernel::{Context, Sort};

/// Collects the pointers of one entity after another.
struct Links<'a> {
    outline: Outline,
    /// Pairs of a loop and one of its parameter-space curves, and of a loop and the surface of a face that it bounds.
    loop_curves: Vec<(Node, Node)>,
    loop_surfaces: Vec<(Node, Node)>,
    cx: &'a Context,
}

impl Links<'_> {
    #[inline(never)]
    fn child(&mut self, reader: &mut Reader) -> Result<Option<Node>> {
        let child = reader.pointer()?;
        child.iter().try_for_each(|&child| self.outline.graph.link(child, false, self.cx))?;
        Ok(child)
    }

    /// Takes `count` groups of a pointer and `others` parameters.
    #[inline(never)]
    fn children(&mut self, reader: &mut Reader, count: usize, others: usize) -> Result<()> {
        (0..count).try_for_each(|_| self.child(reader).and_then(|_| reader.skip(others).map(drop)))
    }

    /// Takes a count and as many groups.
    #[inline(never)]
    fn list(&mut self, reader: &mut Reader, others: usize) -> Result<()> {
        let count = reader.count()?;
        self.children(reader, count, others)
    }

    #[inline(never)]
    fn parameter_curve(&mut self, reader: &mut Reader, surface: Option<Node>) -> Result<()> {
        let Some(curve) = reader.pointer()? else { return Ok(()) };
        self.outline.graph.link(curve, true, self.cx)?;
        match surface {
            Some(surface) => push(&mut self.outline.trims, Trim { curve, surface }, self.cx),
            None => push(&mut self.loop_curves, (reader.node, curve), self.cx),
        }
    }

    fn read(&mut self, kind: u32, form: i32, reader: &mut Reader) -> Result<()> {
        match kind {
            kind::COMPOSITE => self.list(reader, 0)?,
            kind::BOUNDED_PLANE if form != 0 => self.children(reader.skip(4)?, 1, 0)?,
            kind::RULED | kind::REVOLUTION => self.children(reader, 2, 0)?,
            kind::OFFSET_CURVE => {
                self.children(reader, 1, 1)?;
                self.child(reader)?;
            }
            kind::OFFSET_SURFACE => self.children(reader.skip(4)?, 1, 0)?,
            kind::BOUNDARY => {
                let surface = self.child(reader.skip(2)?)?;
                for _ in 0..reader.count()? {
                    self.children(reader, 1, 1)?;
                    (0..reader.count()?).try_for_each(|_| self.parameter_curve(reader, surface))?;
                }
            }
            kind::CURVE_ON_SURFACE => {
                let surface = self.child(reader.skip(1)?)?;
                self.parameter_curve(reader, surface)?;
                self.child(reader)?;
            }
            kind::BOUNDED_SURFACE => {
                self.child(reader.skip(1)?)?;
                self.list(reader, 0)?;
            }
            kind::TRIMMED_SURFACE => {
                self.children(reader, 1, 1)?;
                let holes = reader.count()?;
                // A surface that is its own outer boundary may leave out the null pointer to that.
                let count = if holes == 0 && reader.words.has_ended { 0 } else { holes + 1 };
                self.children(reader, count, 0)?;
            }
            kind::BOOLEAN_TREE => {
                for _ in 0..reader.count()? {
                    // An operand is a negated pointer, and an operation is positive.
                    if let operand @ ..0 = reader.integer()? {
                        self.outline.graph.link(reader.resolve(operand.saturating_abs())?, false, self.cx)?;
                    }
                }
            }
            kind::SOLID_ASSEMBLY => {
                let count = reader.count()?;
                self.children(reader, 2 * count, 0)?;
            }
            kind::SOLID => {
                self.children(reader, 1, 1)?;
                if !reader.words.has_ended {
                    self.list(reader, 1)?;
                }
            }
            kind::SUBFIGURE | kind::NETWORK => self.list(reader.skip(2)?, 0)?,
            // A group does not place its members, so they are only checked.
            kind::GROUP if matches!(form, 1 | 7 | 14 | 15) => {
                (0..reader.count()?).try_for_each(|_| reader.pointer().map(drop))?;
            }
            kind::EDGES => {
                for _ in 0..reader.count()? {
                    self.child(reader)?;
                    self.children(reader, 2, 1)?;
                }
            }
            kind::LOOP => {
                for _ in 0..reader.count()? {
                    self.children(reader.skip(1)?, 1, 2)?;
                    (0..reader.count()?).try_for_each(|_| self.parameter_curve(reader.skip(1)?, None))?;
                }
            }
            kind::FACE => {
                let (surface, count) = (self.child(reader)?, reader.count()?);
                reader.skip(1)?;
                for _ in 0..count {
                    if let Some(pair) = self.child(reader)?.zip(surface) {
                        push(&mut self.loop_surfaces, pair, self.cx)?;
                    }
                }
            }
            kind::SHELL => self.list(reader, 1)?,
            kind::EXTRUSION
            | kind::REVOLVED_SOLID
            | kind::EXTRUDED_SOLID
            | kind::PLANE..=kind::TORUS
            | kind::INSTANCE
            | kind::RECTANGULAR_ARRAY
            | kind::CIRCULAR_ARRAY
            | kind::NETWORK_INSTANCE
            | kind::SOLID_INSTANCE => self.children(reader, 1, 0)?,
            _ => {}
        }
        Ok(())
    }
}

impl IgesFile<'_> {
    pub(super) fn link(&self, cx: &Context) -> Result<Outline> {
        let mut links = Links { outline: Outline::default(), loop_curves: Vec::new(), loop_surfaces: Vec::new(), cx };
        for (node, entry) in self.entries.iter().enumerate() {
            match entry.kind {
                kind::POWER_CURVE | kind::POWER_SURFACE | kind::CURVE | kind::SURFACE => {
                    push(&mut links.outline.splines, node, cx)?;
                }
                // The records of macros and of an exporter's own types have no known syntax.
                0 | 306 | 600.. => {}
                _ => links.read(entry.kind, entry.form, &mut self.parameters(node, cx)?.reader()?)?,
            }
            links.outline.graph.close(cx)?;
        }
        links.loop_surfaces.arrange_within(|a, b| a.0.cmp(&b.0), cx)?;
        for (boundary, curve) in links.loop_curves {
            let rest = &links.loop_surfaces[links.loop_surfaces.partition_point(|pair| pair.0 < boundary)..];
            let surfaces = &rest[..rest.partition_point(|pair| pair.0 == boundary)];
            if surfaces.len() > MAX_NESTING {
                return Err(self.fault(boundary, &format!("it bounds more faces than the limit of {MAX_NESTING}")));
            }
            surfaces
                .iter()
                .try_for_each(|&(_, surface)| push(&mut links.outline.trims, Trim { curve, surface }, cx))?;
        }
        Ok(links.outline)
    }

    pub(super) fn read_matrices(&self, cx: &Context) -> Result<Vec<(Node, Affine)>> {
        let mut own = Vec::new();
        for node in (0..self.entries.len()).filter(|&node| self.entries[node].kind == kind::MATRIX) {
            let values = self.parameters(node, cx)?.reader()?.reals(12, cx)?;
            let rows = [0, 4, 8].map(|row| [values[row], values[row + 1], values[row + 2]]);
            push(&mut own, (node, Affine { rows, shift: [values[3], values[7], values[11]] }), cx)?;
        }
        let mut chained = cx.with_capacity(own.len())?;
        for &(node, first) in &own {
            let outer = |&inner: &Node| self.entries[inner].matrix.map(|outer| outer as Node);
            let mut chain = std::iter::successors(outer(&node), outer);
            let outers = chain.by_ref().take(MAX_NESTING).filter_map(|outer| lookup(&own, outer));
            let product = outers.fold(first, |product, outer| product.then(outer));
            if chain.next().is_some() {
                let message = format!("its chain of transformations is circular, or longer than {MAX_NESTING}");
                return Err(self.layout.entry_fault(node, &message));
            }
            cx.tick(1000)?;
            chained.push((node, product));
        }
        Ok(chained)
    }
}
