//! The uses of parts in assemblies.
//!
//! A usage says which product is used in which. Where it lies is said by a relationship between their representations,
//! or by a mapped item. A file may have either without a usage, and some have both for one.

use std::collections::BTreeSet;

use super::catalogue::Catalogue;
use super::entity::{Entity, meaningful};
use super::external::Documents;
use super::parts::{Insertion, Parts};
use super::shells::missing;
use crate::formats::step::file::StepFile;
use crate::geometry::affine::Affine;
use crate::model::structure::{Occurrence, Structure};
use crate::model::{EntityId, ModelFile};
use crate::{Context, Error, Result};

pub(in crate::formats::step) fn structure(file: &StepFile, cx: &Context) -> Result<Structure> {
    let catalogue = Catalogue::new(file, cx)?;
    let parts = Parts::new(&catalogue, cx)?;
    let (unplaced, placed, claimed) = Default::default();
    let mut assembler = Assembler { catalogue: &catalogue, parts, unplaced, placed, claimed };
    catalogue.all(Entity::Usage).try_for_each(|usage| assembler.add_usage(usage, cx))?;
    assembler.add_insertions(cx)?;
    assembler.omit_external(cx)?;
    Ok(assembler.parts.structure)
}

/// The indices of an assembly and of a part in it.
type Pair = [usize; 2];

struct Assembler<'a> {
    catalogue: &'a Catalogue<'a>,
    parts: Parts<'a>,
    /// The usages that do not say where they lie, each with its place among the assembly's children.
    unplaced: BTreeSet<(Pair, usize)>,
    /// The pairs that a relationship places, and the mapped items that a usage names as its own, with their assembly.
    placed: BTreeSet<Pair>,
    claimed: BTreeSet<(usize, EntityId)>,
}

impl Assembler<'_> {
    fn add_usage(&mut self, usage: EntityId, cx: &Context) -> Result<()> {
        let (catalogue, file) = (self.catalogue, self.catalogue.file);
        let record = file.record(usage, cx)?;
        let attributes = record.part("PRODUCT_DEFINITION_RELATIONSHIP").or(record.parts.first());
        let attributes = attributes.map_or(&[][..], |part| &part.attributes);
        // Its name is the second attribute, and its reference designator the sixth.
        let mut names = [1, 5].into_iter().filter_map(|at| attributes.get(at)).map(|value| meaningful(value.text()));
        let name = names.find(|name| !name.is_empty()).unwrap_or_default();
        let definitions = [3, 4].map(|at| attributes.get(at).and_then(|value| value.target()));
        let cause = match definitions.map(|at| at.map(|at| (at, catalogue.entity(at)))) {
            [Some((assembly, Entity::Definition)), Some((component, Entity::Definition))] => {
                let pair = [self.parts.product(assembly, cx)?, self.parts.product(component, cx)?];
                let placement = self.placement(usage, pair, cx);
                if placement.is_none() {
                    self.unplaced.insert((pair, self.parts.structure.parts[pair[0]].children.len()));
                }
                return self.add(usage, pair, name, placement.unwrap_or(Ok(Affine::IDENTITY)), cx);
            }
            [_, Some((component, Entity::External))] => Error::Unsupported(missing(file, component).into()),
            // The assembly in the other file is not a part of this one.
            [Some((_, Entity::External)), _] => return Ok(()),
            _ => file.fault(usage, "expected the definitions of two products"),
        };
        cx.push(&mut self.parts.structure.omissions, (if name.is_empty() { file.name(usage) } else { name }, cause))
    }

    /// Where a usage lies by its own account.
    fn placement(&mut self, usage: EntityId, pair: Pair, cx: &Context) -> Option<Result<Affine>> {
        let catalogue = self.catalogue;
        if let Some(relationship) = catalogue.placements.of(usage).next() {
            // The first representation is meant to be the component's, but some exporters have the assembly's there.
            let holders = catalogue.pair(relationship)?.map(|shape| self.parts.holders.get(&shape).copied());
            let matches = |parts: Pair| (0..2).filter(|&i| holders[i] == Some(parts[i])).count();
            let is_swapped = matches(pair) > matches([pair[1], pair[0]]);
            self.placed.insert(pair);
            return Some(catalogue.relation(relationship, is_swapped, cx));
        }
        let shape = catalogue.shapes.of(usage).find(|&shape| catalogue.mapped.of(shape).len() == 1)?;
        let item = catalogue.mapped.of(shape).next()?;
        self.claimed.insert((pair[0], item));
        Some(catalogue.mapping(item, catalogue.file.context(shape), cx))
    }

    /// A placement, or none if it is faulty, which is then named.
    fn unless_faulty(&mut self, node: EntityId, placement: Result<Affine>, cx: &Context) -> Result<Affine> {
        match placement {
            Err(cause @ (Error::Malformed(_) | Error::Unsupported(_))) => {
                let name = format!("the placement of {}", self.catalogue.file.name(node));
                cx.push(&mut self.parts.structure.omissions, (name, cause)).map(|()| Affine::IDENTITY)
            }
            other => other,
        }
    }

    fn add(&mut self, node: EntityId, pair: Pair, name: String, placement: Result<Affine>, cx: &Context) -> Result<()> {
        let placement = self.unless_faulty(node, placement, cx)?;
        cx.push(&mut self.parts.structure.parts[pair[0]].children, Occurrence { part: pair[1], name, placement })
    }

    /// Has each insertion place the next usage of its pair that lacks a place, or stand alone if no usage repeats it.
    fn add_insertions(&mut self, cx: &Context) -> Result<()> {
        for Insertion { node, parent, child, placement } in std::mem::take(&mut self.parts.insertions) {
            cx.tick(200)?;
            let pair = [parent, child];
            if self.claimed.contains(&(parent, node)) {
                continue;
            }
            if let Some(&entry) = self.unplaced.range((pair, 0)..=(pair, usize::MAX)).next() {
                self.unplaced.remove(&entry);
                self.parts.structure.parts[parent].children[entry.1].placement =
                    self.unless_faulty(node, placement, cx)?;
            } else if !self.placed.contains(&pair) {
                self.add(node, pair, self.catalogue.file.label(node), placement, cx)?;
            }
        }
        Ok(())
    }

    /// Names the products that are empty here and refer to another file.
    fn omit_external(&mut self, cx: &Context) -> Result<()> {
        let (catalogue, documents) = (self.catalogue, Documents::new(self.catalogue, cx)?);
        let children = self.parts.structure.parts.iter().flat_map(|part| &part.children);
        let components: BTreeSet<usize> = children.map(|child| child.part).collect();
        for definition in catalogue.all(Entity::Definition) {
            let Some(&index) = self.parts.indices.get(&definition) else { continue };
            let part = &self.parts.structure.parts[index];
            if part.shells.is_empty()
                && part.children.is_empty()
                && let Some(name) = documents.file_of(definition, components.contains(&index), catalogue, cx)?
            {
                let cause =
                    Error::Unsupported(format!("it is missing: its shape is in the external file {name}").into());
                let omission = (part.name.clone(), cause);
                cx.push(&mut self.parts.structure.omissions, omission)?;
            }
        }
        Ok(())
    }
}
