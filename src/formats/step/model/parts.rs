//! The parts of a file with their shells: its products, and the shapes that belong to none.

use std::collections::BTreeMap;

use super::catalogue::Catalogue;
use super::entity::{Entity, meaningful};
use super::shells::{Item, ShellReader};
use crate::formats::step::kind::Kind;
use crate::geometry::affine::Affine;
use crate::model::structure::{PartRecord, Structure};
use crate::model::{EntityId, ModelFile};
use crate::{Context, Error, Result};

/// A part that geometry puts into another, whether or not a usage says so too.
pub(super) struct Insertion {
    /// The mapped item, the replica or the relationship.
    pub(super) node: EntityId,
    pub(super) parent: usize,
    pub(super) child: usize,
    pub(super) placement: Result<Affine>,
}

pub(super) struct Parts<'a> {
    catalogue: &'a Catalogue<'a>,
    reader: ShellReader<'a>,
    pub(super) structure: Structure,
    /// The part of each product's definition, and of each representation or solid that is a part by itself.
    pub(super) indices: BTreeMap<EntityId, usize>,
    /// The first product that has each representation.
    pub(super) holders: BTreeMap<EntityId, usize>,
    /// What each part holds, until it is read.
    sources: Vec<Vec<Item>>,
    done: usize,
    pub(super) insertions: Vec<Insertion>,
}

impl<'a> Parts<'a> {
    pub(super) fn new(catalogue: &'a Catalogue<'a>, cx: &Context) -> Result<Self> {
        let (structure, indices, holders, sources, insertions) = Default::default();
        let reader = ShellReader::new(catalogue, cx)?;
        let mut parts = Self { catalogue, reader, structure, indices, holders, sources, done: 0, insertions };
        for definition in catalogue.all(Entity::Definition) {
            if catalogue.shapes.of(definition).len() + catalogue.aspects.of(definition).len() > 0 {
                parts.product(definition, cx)?;
            }
        }
        parts.read(cx)?;
        if parts.structure.parts.iter().all(|part| part.shells.is_empty()) {
            parts.add_strays(cx)?;
        }
        parts.omit_unused(cx)?;
        Ok(parts)
    }

    fn add(&mut self, node: EntityId, name: String, sources: Vec<Item>, cx: &Context) -> Result<usize> {
        self.indices.insert(node, self.sources.len());
        cx.push(&mut self.sources, sources)?;
        cx.push(&mut self.structure.parts, PartRecord { name, ..PartRecord::default() })?;
        Ok(self.sources.len() - 1)
    }

    /// The part of a product's definition.
    pub(super) fn product(&mut self, definition: EntityId, cx: &Context) -> Result<usize> {
        if let Some(&index) = self.indices.get(&definition) {
            return Ok(index);
        }
        let (catalogue, mut sources) = (self.catalogue, Vec::new());
        let is_free = |shape| catalogue.owners.of(shape).len() == 0;
        self.reader.next_round();
        self.gather(cx.collect(catalogue.shapes.of(definition))?, false, &is_free, &mut sources, cx)?;
        self.gather(cx.collect(catalogue.aspects.of(definition))?, true, &is_free, &mut sources, cx)?;
        for source in &sources {
            self.holders.entry(source.node).or_insert(self.sources.len());
        }
        self.add(definition, product_name(catalogue, definition, cx)?, sources, cx)
    }

    /// Adds some representations, and those that share their coordinates and are free to be taken.
    fn gather(
        &mut self,
        mut shapes: Vec<EntityId>,
        is_aspect: bool,
        is_free: &dyn Fn(EntityId) -> bool,
        sources: &mut Vec<Item>,
        cx: &Context,
    ) -> Result<()> {
        let mut next = 0;
        while let Some(&node) = shapes.get(next) {
            next += 1;
            if self.reader.meet(node) {
                cx.push(sources, Item { node, context: self.catalogue.file.context(node), colour: None, is_aspect })?;
                self.reader.spend(self.catalogue.neighbours.of(node).len(), cx)?;
                self.catalogue
                    .neighbours
                    .of(node)
                    .filter(|&at| is_free(at))
                    .try_for_each(|at| cx.push(&mut shapes, at))?;
            }
        }
        Ok(())
    }

    /// The part that stands for a representation, or for a solid in a context, where `parent` places it.
    fn shape(&mut self, item: Item, parent: Option<usize>, cx: &Context) -> Result<usize> {
        let (catalogue, node) = (self.catalogue, item.node);
        let holder = self.holders.get(&node).filter(|&&holder| Some(holder) != parent);
        if let Some(&index) = holder.or(self.indices.get(&node)) {
            return Ok(index);
        }
        let mut sources = Vec::new();
        if catalogue.file.is_representation(node) {
            let holders = std::mem::take(&mut self.holders);
            self.reader.next_round();
            self.gather(vec![node], false, &|shape| !holders.contains_key(&shape), &mut sources, cx)?;
            self.holders = holders;
        } else {
            sources.push(item);
        }
        self.add(node, catalogue.file.title(node), sources, cx)
    }

    /// Reads the parts that are not read yet, and those that they place.
    fn read(&mut self, cx: &Context) -> Result<()> {
        let (catalogue, file) = (self.catalogue, self.catalogue.file);
        while let Some(sources) = self.sources.get_mut(self.done).map(std::mem::take) {
            let (parent, mut items) = (self.done, Vec::new());
            self.done += 1;
            for &source in &sources {
                if file.is_representation(source.node) {
                    self.reader.unpack(source, &mut items, cx)?;
                } else {
                    cx.push(&mut items, source)?;
                }
                self.reader.spend(catalogue.insertions.of(source.node).len(), cx)?;
                for node in catalogue.insertions.of(source.node) {
                    let Some([first, second]) = catalogue.pair(node) else { continue };
                    let (shape, is_swapped) = if second == source.node { (first, false) } else { (second, true) };
                    let child = self.shape(Item { node: shape, ..source }, Some(parent), cx)?;
                    let placement = catalogue.relation(node, is_swapped, cx);
                    cx.push(&mut self.insertions, Insertion { node, parent, child, placement })?;
                }
            }
            let contents = self.reader.read(items, cx)?;
            for copy in contents.copies {
                self.add_copy(copy, parent, cx)?;
            }
            for (node, cause) in contents.omissions {
                let name = format!("{} in {}", file.name(node), self.structure.parts[parent].name);
                cx.push(&mut self.structure.omissions, (name, cause))?;
            }
            // A part has a colour if its representation has one, or if all its faces agree.
            let mut colours = contents.shells.iter().flat_map(|shell| &shell.faces).map(|face| face.colour);
            let shared = colours.next().flatten().filter(|&first| colours.all(|other| other == Some(first)));
            let part = &mut self.structure.parts[parent];
            part.colour = sources.iter().find_map(|source| self.reader.colours.of(source.node)).or(shared);
            part.shells = contents.shells;
        }
        Ok(())
    }

    fn add_copy(&mut self, copy: Item, parent: usize, cx: &Context) -> Result<()> {
        let (catalogue, file, node) = (self.catalogue, self.catalogue.file, copy.node);
        let found = match catalogue.pair(node) {
            Some([solid, operator]) if catalogue.is(node, Entity::SolidReplica) => {
                Some((solid, file.transformation(operator, copy.context, cx)))
            }
            Some([map, _]) if catalogue.is(map, Entity::External) => Some((map, Ok(Affine::IDENTITY))),
            _ => catalogue.source(node).map(|[_, shape]| (shape, catalogue.mapping(node, copy.context, cx))),
        };
        let Some((source, placement)) = found else {
            return cx
                .push(&mut self.structure.omissions, (file.name(node), file.fault(node, "a reference is missing")));
        };
        if catalogue.is(source, Entity::Auxiliary) {
            return Ok(());
        }
        let child = self.shape(Item { node: source, ..copy }, Some(parent), cx)?;
        cx.push(&mut self.insertions, Insertion { node, parent, child, placement })
    }

    /// Reads the shapes of a file whose products have none: its representations, and what nothing refers to.
    fn add_strays(&mut self, cx: &Context) -> Result<()> {
        let (catalogue, file) = (self.catalogue, self.catalogue.file);
        let stray = |node| Item { node, context: None, colour: None, is_aspect: false };
        let mut is_held = cx.filled(file.index.instances.len(), false)?;
        for node in 0..is_held.len() {
            cx.tick(16 * file.children(node).len())?;
            if !matches!(file.kind(node), Kind::Remark | Kind::Style | Kind::Relationship) {
                file.children(node).for_each(|child| is_held[child] = true);
            }
        }
        for relationship in file.all(Kind::Shape).flat_map(|shape| catalogue.insertions.of(shape)) {
            file.children(relationship).take(1).for_each(|inserted| is_held[inserted] = true);
        }
        // Those that others place come last. One that is still left then is part of a circle, or only drawings show it.
        for held in [false, true] {
            for shape in file.all(Kind::Shape).filter(|&shape| catalogue.is_shape(shape) && is_held[shape] == held) {
                if !self.reader.is_used(shape) {
                    self.shape(stray(shape), None, cx)?;
                    self.read(cx)?;
                }
            }
        }
        let is_loose = |&node: &EntityId| {
            !is_held[node]
                && !matches!(file.kind(node), Kind::Point | Kind::Vector | Kind::Replica)
                && (file.is_bounded_surface(node)
                    || (Entity::Procedural..=Entity::OrientedFace).contains(&file.entity(node)))
        };
        // They have no context, unless the file has only one.
        let context = Some(&file.contexts).filter(|all| all.len() == 1).map(|all| all[0].0);
        let loose = cx.collect((0..is_held.len()).filter(is_loose).map(|node| Item { context, ..stray(node) }))?;
        if let Some(first) = loose.first() {
            self.add(first.node, "geometry".into(), loose, cx)?;
        }
        self.read(cx)
    }

    /// Names the solids and surface models that a representation lists and no part has.
    fn omit_unused(&mut self, cx: &Context) -> Result<()> {
        let (catalogue, file) = (self.catalogue, self.catalogue.file);
        self.reader.next_round();
        for item in
            file.all(Kind::Shape).filter(|&shape| catalogue.is_shape(shape)).flat_map(|shape| file.children(shape))
        {
            cx.tick(200)?;
            let is_lost = |shell| file.entity(shell) == Entity::Shell && !self.reader.is_used(shell);
            let is_body = !self.reader.is_used(item) && matches!(file.entity(item), Entity::Solid | Entity::Collection);
            if is_body && file.children(item).any(is_lost) && self.reader.meet(item) {
                let cause = Error::Unsupported("it belongs to none of the file's products".into());
                cx.push(&mut self.structure.omissions, (file.name(item), cause))?;
            }
        }
        Ok(())
    }
}

/// The name of a definition's product, or else its part number.
fn product_name(catalogue: &Catalogue, definition: EntityId, cx: &Context) -> Result<String> {
    let file = catalogue.file;
    let formation = file.children(definition).next();
    let product = formation.and_then(|at| file.children(at).next()).filter(|&at| catalogue.is(at, Entity::Product));
    let record = product.map(|product| file.record(product, cx)).transpose()?;
    let attributes = record.as_ref().and_then(|record| record.part("PRODUCT")).map_or(&[][..], |part| &part.attributes);
    let mut names = attributes.iter().take(2).rev().map(|value| meaningful(value.text()));
    Ok(names.find(|name| !name.is_empty()).unwrap_or_else(|| file.name(definition)))
}
