//! The entities that tie shapes to products and to each other, in tables that lead against the file's references.

use super::entity::Entity;
use crate::formats::step::file::StepFile;
use crate::formats::step::kind::Kind;
use crate::model::{EntityId, run_of};
use crate::{Context, Result};

/// The entities that belong to each of some others, in the file's order.
#[derive(Default)]
pub(super) struct Table(Vec<(EntityId, EntityId)>);

impl Table {
    pub(super) fn new(mut pairs: Vec<(EntityId, EntityId)>, cx: &Context) -> Result<Self> {
        cx.sort_by(&mut pairs, Ord::cmp)?;
        pairs.dedup();
        Ok(Self(pairs))
    }

    pub(super) fn of(&self, key: EntityId) -> impl ExactSizeIterator<Item = EntityId> + '_ {
        run_of(&self.0, key, |pair| pair.0).iter().map(|pair| pair.1)
    }

    pub(super) fn has(&self, key: EntityId, value: EntityId) -> bool {
        self.0.binary_search(&(key, value)).is_ok()
    }
}

pub(super) struct Catalogue<'a> {
    pub(super) file: &'a StepFile<'a>,
    /// The type of each entity that is not plain geometry or topology.
    types: Vec<Entity>,
    /// The representations of each product's definition and of each usage, and the reverse for definitions.
    pub(super) shapes: Table,
    pub(super) owners: Table,
    /// The representations of the aspects of each definition.
    pub(super) aspects: Table,
    /// The representations that share their coordinates with each.
    pub(super) neighbours: Table,
    /// The relationships that place each usage.
    pub(super) placements: Table,
    /// The other relationships with a transformation, by the representation in which they place another.
    pub(super) insertions: Table,
    /// The coordinate systems that each representation lists.
    pub(super) axes: Table,
    /// The mapped items that each representation lists.
    pub(super) mapped: Table,
}

impl<'a> Catalogue<'a> {
    pub(super) fn new(file: &'a StepFile<'a>, cx: &Context) -> Result<Self> {
        let mut types = cx.filled(file.index.instances.len(), Entity::Other)?;
        for (node, entity) in types.iter_mut().enumerate() {
            use Kind::*;
            if !matches!(file.kind(node), Point | Vector | Placement | Geometry | SplineCurve | SplineSurface) {
                cx.tick(200)?;
                *entity = file.entity(node);
            }
        }
        let (shapes, owners, aspects, neighbours, placements, insertions, axes, mapped) = Default::default();
        let mut catalogue =
            Self { file, types, shapes, owners, aspects, neighbours, placements, insertions, axes, mapped };
        catalogue.tabulate_products(cx)?;
        catalogue.tabulate_relationships(cx)?;
        let listed = |is_wanted: &dyn Fn(EntityId) -> bool| {
            let items = |shape| file.children(shape).filter(|&item| is_wanted(item)).map(move |item| (shape, item));
            Table::new(cx.collect(file.all(Kind::Shape).flat_map(items))?, cx)
        };
        catalogue.axes = listed(&|item| file.kind(item) == Kind::Placement)?;
        catalogue.mapped = listed(&|item| catalogue.is(item, Entity::MappedItem))?;
        Ok(catalogue)
    }

    pub(super) fn entity(&self, node: EntityId) -> Entity {
        self.types[node]
    }

    pub(super) fn is(&self, node: EntityId, entity: Entity) -> bool {
        self.types[node] == entity
    }

    pub(super) fn all(&self, entity: Entity) -> impl Iterator<Item = EntityId> + '_ {
        (0..self.types.len()).filter(move |&node| self.is(node, entity))
    }

    /// The first two entities to which one refers.
    pub(super) fn pair(&self, node: EntityId) -> Option<[EntityId; 2]> {
        let mut children = self.file.children(node);
        Some([children.next()?, children.next()?])
    }

    /// Whether it is the representation of a shape, or may be one in another file.
    pub(super) fn is_shape(&self, node: EntityId) -> bool {
        self.is(node, Entity::External) || (self.file.kind(node) == Kind::Shape && !self.is(node, Entity::Auxiliary))
    }

    /// That of which something is a property. Some exporters leave the property out, and name its subject directly.
    pub(super) fn subject(&self, node: EntityId) -> EntityId {
        self.file.children(node).next().filter(|_| self.is(node, Entity::Property)).unwrap_or(node)
    }

    fn tabulate_products(&mut self, cx: &Context) -> Result<()> {
        let [mut shapes, mut owners, mut aspects, mut placements] = Default::default();
        for [property, shape] in self.all(Entity::ShapeLink).filter_map(|link| self.pair(link)) {
            let subject = self.subject(property);
            match self.entity(subject) {
                _ if !self.is_shape(shape) => {}
                Entity::Definition => {
                    cx.push(&mut shapes, (subject, shape))?;
                    cx.push(&mut owners, (shape, subject))?;
                }
                Entity::Usage => cx.push(&mut shapes, (subject, shape))?,
                Entity::Aspect => {
                    let definition = self.file.children(subject).next().map_or(subject, |whole| self.subject(whole));
                    cx.push(&mut aspects, (definition, shape))?;
                }
                _ => {}
            }
        }
        for [relationship, property] in self.all(Entity::PlacementLink).filter_map(|link| self.pair(link)) {
            cx.push(&mut placements, (self.subject(property), relationship))?;
        }
        [self.shapes, self.owners] = [Table::new(shapes, cx)?, Table::new(owners, cx)?];
        [self.aspects, self.placements] = [Table::new(aspects, cx)?, Table::new(placements, cx)?];
        Ok(())
    }

    fn tabulate_relationships(&mut self, cx: &Context) -> Result<()> {
        let of_usages = self.placements.0.iter().filter(|pair| self.is(pair.0, Entity::Usage));
        let usages = Table::new(cx.collect(of_usages.map(|&(usage, relationship)| (relationship, usage)))?, cx)?;
        let [mut neighbours, mut insertions] = Default::default();
        for node in self.all(Entity::Relationship).filter(|&node| usages.of(node).len() == 0) {
            let Some([first, second]) = self.pair(node).filter(|pair| pair.iter().all(|&at| self.is_shape(at))) else {
                continue;
            };
            if self.file.children(node).len() == 2 {
                cx.extend(&mut neighbours, [(first, second), (second, first)].into_iter())?;
            } else {
                // The second is meant to hold the first, but a product is not a part of what belongs to none.
                let is_swapped = self.owners.of(first).len() > 0 && self.owners.of(second).len() == 0;
                cx.push(&mut insertions, (if is_swapped { first } else { second }, node))?;
            }
        }
        [self.neighbours, self.insertions] = [Table::new(neighbours, cx)?, Table::new(insertions, cx)?];
        Ok(())
    }
}
