//! The pointers between entities.

use super::file::IgesFile;
use super::kind;
use super::parameters::Reader;
use crate::formats::bytes::parse_integer;
use crate::geometry::affine::Affine;
use crate::model::{EntityId, Graph, MAX_NESTING, ModelFile, Outline, Trim, lookup, run_of, unless_malformed};
use crate::{Context, Result};

/// Collects the pointers of one entity after another.
struct Links<'a> {
    outline: Outline,
    /// These pair each boundary with its curves in parameter space, and with the surfaces that it lies on. A face
    /// may name another surface than its boundaries do, such as an offset of theirs.
    loop_curves: Vec<(EntityId, EntityId)>,
    loop_surfaces: Vec<(EntityId, EntityId)>,
    cx: &'a Context,
}

impl Links<'_> {
    fn child(&mut self, reader: &mut Reader) -> Result<Option<EntityId>> {
        let child = reader.pointer()?;
        child.iter().try_for_each(|&child| self.outline.graph.link(child, false, self.cx))?;
        Ok(child)
    }

    /// Takes `count` groups of a pointer and `others` parameters.
    fn children(&mut self, reader: &mut Reader, count: usize, others: usize) -> Result<()> {
        (0..count).try_for_each(|_| self.child(reader).and_then(|_| reader.skip(others).map(drop)))
    }

    /// Takes a count and as many groups.
    fn list(&mut self, reader: &mut Reader, others: usize) -> Result<()> {
        let count = reader.count()?;
        self.children(reader, count, others)
    }

    fn parameter_curve(&mut self, reader: &mut Reader) -> Result<()> {
        let Some(curve) = reader.pointer()? else { return Ok(()) };
        self.outline.graph.link(curve, true, self.cx)?;
        self.cx.push(&mut self.loop_curves, (reader.node, curve))
    }

    /// Takes the surface on which the entity lies.
    fn host(&mut self, reader: &mut Reader) -> Result<()> {
        self.child(reader)?.map_or(Ok(()), |surface| self.cx.push(&mut self.loop_surfaces, (reader.node, surface)))
    }

    /// Takes `count` boundaries of a face on `surface`.
    fn boundaries(&mut self, reader: &mut Reader, count: usize, surface: Option<EntityId>) -> Result<()> {
        for _ in 0..count {
            if let Some(pair) = self.child(reader)?.zip(surface) {
                self.cx.push(&mut self.loop_surfaces, pair)?;
            }
        }
        Ok(())
    }

    /// Follows the pointers of an annotation or an association, which a subfigure may hold and enlarge. A model is of
    /// use even if these records are faulty.
    fn read_optional(&mut self, kind: u32, form: i32, reader: &mut Reader) -> Result<()> {
        match (kind, form) {
            (kind::FLASH, 0) => self.children(reader.skip(5)?, 1, 0),
            (kind::COMPONENT, _) => self.children(reader, 1, 0),
            (kind::SYMBOL, _) => self.list(reader.skip(1)?, 0),
            (kind::SECTION, _) => self.children(reader, 1, 6).and_then(|()| self.list(reader, 0)),
            // One parent, or one matrix, comes between the count and the members.
            (kind::GROUP, 9 | 16) => reader.skip(1)?.count().and_then(|count| self.children(reader, count + 1, 0)),
            _ => Ok(()),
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
                self.host(reader.skip(2)?)?;
                for _ in 0..reader.count()? {
                    self.children(reader, 1, 1)?;
                    (0..reader.count()?).try_for_each(|_| self.parameter_curve(reader))?;
                }
            }
            kind::CURVE_ON_SURFACE => {
                self.host(reader.skip(1)?)?;
                self.parameter_curve(reader)?;
                self.child(reader)?;
            }
            kind::BOUNDED_SURFACE => {
                let (surface, count) = (self.child(reader.skip(1)?)?, reader.count()?);
                self.boundaries(reader, count, surface)?;
            }
            kind::TRIMMED_SURFACE => {
                let (surface, holes) = (self.child(reader)?, reader.skip(1)?.count()?);
                // A surface that is its own outer boundary may leave out the null pointer to that.
                let count = if holes == 0 && reader.words.has_ended { 0 } else { holes + 1 };
                self.boundaries(reader, count, surface)?;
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
            kind::GROUP if matches!(form, 1 | 7 | 14 | 15) => self.list(reader, 0)?,
            kind::EDGES => {
                for _ in 0..reader.count()? {
                    self.child(reader)?;
                    self.children(reader, 2, 1)?;
                }
            }
            kind::LOOP => {
                for _ in 0..reader.count()? {
                    self.children(reader.skip(1)?, 1, 2)?;
                    (0..reader.count()?).try_for_each(|_| self.parameter_curve(reader.skip(1)?))?;
                }
            }
            kind::FACE => {
                let (surface, count) = (self.child(reader)?, reader.count()?);
                self.boundaries(reader.skip(1)?, count, surface)?;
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
            _ => unless_malformed(self.read_optional(kind, form, reader)).map(drop)?,
        }
        Ok(())
    }
}

/// Whether the standard defines the type, so that it is known to make no shape of an entity other than through the
/// pointers that are followed here. A line font's template is scaled in ways that are not.
fn is_known(kind: u32, form: i32) -> bool {
    match kind {
        kind::GROUP => form < 5001,
        kind::LINE_FONT => form != 1,
        0 | 123 | 125 | 141 | 143 | 213 => true,
        100..=164 | 168 | 180..=186 | 190..=198 | 202..=222 | 228 | 230 | 302..=316 | 320 | 322 | 404..=422 | 430 => {
            kind.is_multiple_of(2)
        }
        _ => matches!(kind, 502 | 504 | 508 | 510 | 514),
    }
}

impl IgesFile<'_> {
    /// Adds the pointers of all entities to an outline.
    pub(super) fn link(&self, outline: Outline, cx: &Context) -> Result<Outline> {
        let mut links = Links { outline, loop_curves: Vec::new(), loop_surfaces: Vec::new(), cx };
        for (node, entry) in self.entries.iter().enumerate() {
            match entry.kind {
                kind::POWER_CURVE | kind::POWER_SURFACE | kind::CURVE | kind::SURFACE => {
                    cx.push(&mut links.outline.splines, node)?;
                }
                // The records of macros and of an exporter's own types have no known syntax.
                0 | kind::MACRO | kind::FIRST_PRIVATE.. => {}
                _ => links.read(entry.kind, entry.form, &mut self.parameters(node, cx)?.reader()?)?,
            }
            links.outline.graph.close(cx)?;
        }
        links.outline.suspects = self.suspects(&links.outline.graph, cx)?;
        cx.sort_by(&mut links.loop_surfaces, Ord::cmp)?;
        links.loop_surfaces.dedup();
        for (boundary, curve) in links.loop_curves {
            let surfaces = run_of(&links.loop_surfaces, boundary, |pair| pair.0);
            if surfaces.len() > MAX_NESTING {
                return Err(self.fault(boundary, &format!("it bounds more faces than the limit of {MAX_NESTING}")));
            }
            surfaces.iter().try_for_each(|&(_, surface)| cx.push(&mut links.outline.trims, Trim { curve, surface }))?;
        }
        links.outline.graph.sort(|node| self.entries[node].kind != kind::GROUP, cx)?;
        Ok(links.outline)
    }

    /// A record of an unknown type may hold a pointer anywhere.
    /// These are the entities to which its whole numbers would point.
    fn suspects(&self, graph: &Graph, cx: &Context) -> Result<Vec<EntityId>> {
        let is_unknown = |&node: &EntityId| !is_known(self.entries[node].kind, self.entries[node].form);
        // A member of a group may point back to that. These are the pairs of a group and such a member.
        let groups = (0..self.entries.len()).filter(|&node| self.entries[node].kind == kind::GROUP);
        let pairs = groups.flat_map(|group| graph.children(group).filter(is_unknown).map(move |node| (group, node)));
        let mut memberships = cx.collect(pairs)?;
        cx.sort_by(&mut memberships, Ord::cmp)?;
        let mut suspects = Vec::new();
        for node in (0..self.entries.len()).filter(is_unknown) {
            let parameters = self.parameters(node, cx)?;
            let Some(reader) = unless_malformed(parameters.reader())? else { continue };
            // A line font starts with a flag.
            let words = reader.words.skip(usize::from(self.entries[node].kind == kind::LINE_FONT));
            let numbers = words.filter(|word| !word.contains(&b'.')).filter_map(parse_integer);
            for target in numbers.filter_map(|number| self.layout.target(number.saturating_abs())) {
                if memberships.binary_search(&(target, node)).is_err() {
                    cx.push(&mut suspects, target)?;
                }
            }
        }
        Ok(suspects)
    }

    pub(super) fn read_matrices(&self, cx: &Context) -> Result<Vec<(EntityId, Affine)>> {
        let mut own = Vec::new();
        for node in (0..self.entries.len()).filter(|&node| self.entries[node].kind == kind::MATRIX) {
            let values = self.parameters(node, cx)?.reader()?.reals(12, cx)?;
            let rows = [0, 4, 8].map(|row| [values[row], values[row + 1], values[row + 2]]);
            cx.push(&mut own, (node, Affine { rows, shift: [values[3], values[7], values[11]] }))?;
        }
        let mut chained = cx.with_capacity(own.len())?;
        for &(node, first) in &own {
            let outer = |&inner: &EntityId| self.entries[inner].matrix.map(|outer| outer as EntityId);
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
