//! The colours that styles give to the surfaces of solids, shells and faces.

use std::collections::BTreeMap;

use super::catalogue::Catalogue;
use super::entity::Entity;
use crate::formats::bytes::parse_real;
use crate::model::EntityId;
use crate::model::structure::Colour;
use crate::{Context, Result};

/// The chain from a styled item to its colour has seven links.
const LONGEST_CHAIN: usize = 8;

/// The colours that ISO 10303-46 names.
const NAMED: [(&str, Colour); 8] = [
    ("black", [0.0, 0.0, 0.0]),
    ("red", [1.0, 0.0, 0.0]),
    ("green", [0.0, 1.0, 0.0]),
    ("blue", [0.0, 0.0, 1.0]),
    ("yellow", [1.0, 1.0, 0.0]),
    ("magenta", [1.0, 0.0, 1.0]),
    ("cyan", [0.0, 1.0, 1.0]),
    ("white", [1.0, 1.0, 1.0]),
];

#[derive(Default)]
pub(super) struct Colours {
    items: BTreeMap<EntityId, Colour>,
    /// Many items share a style.
    styles: BTreeMap<EntityId, Option<Colour>>,
}

impl Colours {
    pub(super) fn new(catalogue: &Catalogue, cx: &Context) -> Result<Self> {
        let mut colours = Self::default();
        for styled in catalogue.all(Entity::StyledItem).chain(catalogue.all(Entity::OverridingStyle)) {
            let is_item =
                |&child: &EntityId| !(Entity::StyledItem..=Entity::SurfaceStyle).contains(&catalogue.entity(child));
            if let Some(item) = catalogue.file.children(styled).find(is_item)
                && let Some(colour) = colours.first_below(styled, LONGEST_CHAIN, catalogue, cx)?
            {
                colours.items.insert(item, colour);
            }
        }
        Ok(colours)
    }

    pub(super) fn of(&self, item: EntityId) -> Option<Colour> {
        self.items.get(&item).copied()
    }

    /// The first colour among the styles to which an entity refers. A faulty colour counts as none.
    fn first_below(
        &mut self,
        node: EntityId,
        depth: usize,
        catalogue: &Catalogue,
        cx: &Context,
    ) -> Result<Option<Colour>> {
        let file = catalogue.file;
        for child in file.children(node) {
            cx.tick(100)?;
            let colour = match (self.styles.get(&child), catalogue.entity(child)) {
                (Some(&known), _) => known,
                (_, Entity::SurfaceStyle) if depth > 0 => self.first_below(child, depth - 1, catalogue, cx)?,
                (_, Entity::Rgb) => {
                    let record = file.record(child, cx)?;
                    let values = record.part("COLOUR_RGB").and_then(|part| part.attributes.last_chunk::<3>());
                    values.and_then(|values| {
                        let [red, green, blue] = values.map(|value| parse_real(value.untyped().text()));
                        Some([red?, green?, blue?].map(|share| share.clamp(0.0, 1.0)))
                    })
                }
                (_, Entity::NamedColour) => {
                    let label = file.label(child);
                    NAMED.iter().find(|(name, _)| label.eq_ignore_ascii_case(name)).map(|&(_, colour)| colour)
                }
                _ => continue,
            };
            self.styles.insert(child, colour);
            if colour.is_some() {
                return Ok(colour);
            }
        }
        Ok(None)
    }
}
