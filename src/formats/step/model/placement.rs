//! The transformations between representations, from the millimetres of one to those of the other.

use super::catalogue::Catalogue;
use crate::formats::step::file::StepFile;
use crate::formats::step::geometry::placement_axes;
use crate::formats::step::kind::Kind;
use crate::geometry::affine::{Affine, scaled};
use crate::geometry::analytic::Axes;
use crate::model::{EntityId, ModelFile, Units, lookup};
use crate::{Context, Result};

impl StepFile<'_> {
    /// The context of a representation, which it names last.
    pub(super) fn context(&self, shape: EntityId) -> Option<EntityId> {
        self.children(shape).last().filter(|&last| self.kind(last) == Kind::Context)
    }

    pub(super) fn units(&self, context: Option<EntityId>) -> Units {
        *context.and_then(|context| lookup(&self.contexts, context)).unwrap_or(&self.outline.units)
    }

    /// The transformation from the coordinates of a placement or an operator to those of its context.
    pub(super) fn transformation(&self, item: EntityId, context: Option<EntityId>, cx: &Context) -> Result<Affine> {
        let (axes, scale) = match self.kind(item) {
            _ if self.is_incomplete(item) => fail!(Unsupported, "entity {} depends on another file", self.name(item)),
            Kind::Operator => (self.operator_axes(item, cx)?, self.factor(item, cx)?),
            _ if self.type_name(item).starts_with("AXIS2_PLACEMENT") => (placement_axes(&self.record(item, cx)?), 1.0),
            _ => return Err(self.unexpected(item, "a placement")),
        };
        let Some(own) = axes.as_ref().and_then(Axes::placement).filter(|_| (scale * scale).is_normal()) else {
            return Err(self.fault(item, "its origin, one of its directions or its scale is faulty"));
        };
        let rows = own.rows.map(|row| scaled(scale, row));
        Ok(Affine { rows, shift: scaled(self.units(context).length, own.shift) })
    }

    /// The transformation that takes one item onto another. Each comes with its context.
    fn onto(&self, [from, to]: [(EntityId, Option<EntityId>); 2], cx: &Context) -> Result<Affine> {
        Ok(self.transformation(from.0, from.1, cx)?.inverse_of_similar().then(&self.transformation(to.0, to.1, cx)?))
    }
}

impl Catalogue<'_> {
    /// The origin and the representation of a mapped item's map.
    pub(super) fn source(&self, item: EntityId) -> Option<[EntityId; 2]> {
        self.pair(self.pair(item)?[0])
    }

    /// Where a mapped item puts its representation in a context.
    pub(super) fn mapping(&self, item: EntityId, context: Option<EntityId>, cx: &Context) -> Result<Affine> {
        let file = self.file;
        let [origin, shape] = self.source(item).ok_or_else(|| file.fault(item, "a reference is missing"))?;
        file.onto([(origin, file.context(shape)), (file.last_child(item)?, context)], cx)
    }

    /// Where a relationship puts its first representation in its second, or the reverse.
    pub(super) fn relation(&self, relationship: EntityId, is_swapped: bool, cx: &Context) -> Result<Affine> {
        let file = self.file;
        let (Some(shapes), Some(operator)) = (self.pair(relationship), file.children(relationship).nth(2)) else {
            return Ok(Affine::IDENTITY);
        };
        let [first, second] = shapes.map(|shape| file.context(shape));
        let forward = match self.pair(operator).filter(|_| file.kind(operator) == Kind::Transformation) {
            Some(mut items) => {
                // The items are meant to come in the order of their representations, but their lists are a safer guide.
                let matches = |items: [EntityId; 2]| (0..2).filter(|&i| self.axes.has(shapes[i], items[i])).count();
                if matches([items[1], items[0]]) > matches(items) {
                    items.reverse();
                }
                file.onto([(items[0], first), (items[1], second)], cx)?
            }
            None => file.transformation(operator, second, cx)?,
        };
        Ok(if is_swapped { forward.inverse_of_similar() } else { forward })
    }
}
