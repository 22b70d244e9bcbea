//! The shells that the items of a part's representations hold.

use std::collections::BTreeMap;

use super::catalogue::Catalogue;
use super::colours::Colours;
use super::entity::Entity;
use crate::formats::step::file::StepFile;
use crate::formats::step::kind::Kind;
use crate::model::structure::{Colour, FaceUse, ShellKind, ShellRecord};
use crate::model::{EntityId, ModelFile, unless_malformed};
use crate::{Context, Error, Result};

/// An entity that a part lists, with what it inherits from the representation and the sets that hold it.
#[derive(Clone, Copy)]
pub(super) struct Item {
    pub(super) node: EntityId,
    pub(super) context: Option<EntityId>,
    pub(super) colour: Option<Colour>,
    /// Whether it only belongs to an aspect of the part. A surface there is a datum or the like.
    pub(super) is_aspect: bool,
}

/// What the items of one part amount to.
#[derive(Default)]
pub(super) struct Contents {
    pub(super) shells: Vec<ShellRecord>,
    /// The mapped items and the replicas of solids.
    pub(super) copies: Vec<Item>,
    pub(super) omissions: Vec<(EntityId, Error)>,
}

pub(super) struct ShellReader<'a> {
    file: &'a StepFile<'a>,
    pub(super) colours: Colours,
    resolutions: BTreeMap<EntityId, Option<f64>>,
    /// For each entity, the last round that met it, or 0. Each part is one round.
    met: Vec<u32>,
    round: u32,
    /// How many more references may be followed.
    budget: usize,
}

impl<'a> ShellReader<'a> {
    pub(super) fn new(catalogue: &Catalogue<'a>, cx: &Context) -> Result<Self> {
        let (file, colours) = (catalogue.file, Colours::new(catalogue, cx)?);
        let count = file.index.instances.len();
        // Products may share their shapes, and a small file could then ask for the square of its size.
        let budget = 16 * count + (1 << 22);
        Ok(Self { file, colours, resolutions: BTreeMap::new(), met: cx.filled(count, 0)?, round: 0, budget })
    }

    pub(super) fn spend(&mut self, references: usize, cx: &Context) -> Result<()> {
        let Some(rest) = self.budget.checked_sub(references) else {
            fail!(LimitExceeded, "the file's products share their shapes beyond the limit");
        };
        self.budget = rest;
        cx.tick(200 * references)
    }

    pub(super) fn next_round(&mut self) {
        self.round += 1;
    }

    /// Whether this round meets an entity for the first time.
    pub(super) fn meet(&mut self, node: EntityId) -> bool {
        std::mem::replace(&mut self.met[node], self.round) != self.round
    }

    pub(super) fn is_used(&self, node: EntityId) -> bool {
        self.met[node] > 0
    }

    /// Adds the entities to which an item or a representation refers.
    pub(super) fn unpack(&mut self, item: Item, items: &mut Vec<Item>, cx: &Context) -> Result<()> {
        self.spend(self.file.children(item.node).len(), cx)?;
        let colour = self.colours.of(item.node).or(item.colour);
        cx.extend(items, self.file.children(item.node).map(|node| Item { node, colour, ..item }))
    }

    pub(super) fn read(&mut self, mut items: Vec<Item>, cx: &Context) -> Result<Contents> {
        let (file, mut contents, mut next) = (self.file, Contents::default(), 0);
        let (mut shells, mut faces) = (Vec::new(), Vec::new());
        self.next_round();
        while let Some(&item) = items.get(next) {
            next += 1;
            let mut omit =
                |cause: String| cx.push(&mut contents.omissions, (item.node, Error::Unsupported(cause.into())));
            match file.entity(item.node) {
                Entity::Face | Entity::Subface | Entity::OrientedFace => {
                    cx.push(&mut faces, (ShellKind::Open, item))?
                }
                _ if file.is_bounded_surface(item.node) => cx.push(&mut faces, (ShellKind::Loose, item))?,
                Entity::Shell | Entity::OrientedShell => cx.push(&mut shells, item)?,
                _ if !self.meet(item.node) => {}
                Entity::Collection | Entity::Patch => self.unpack(item, &mut items, cx)?,
                Entity::Solid => self.add_solid(item, &mut contents, cx)?,
                Entity::MappedItem | Entity::SolidReplica if !item.is_aspect => cx.push(&mut contents.copies, item)?,
                Entity::External => omit(missing(file, item.node))?,
                // A tessellation that names an exact shape only repeats it.
                Entity::Tessellated if file.children(item.node).any(|child| is_exact(file, child)) => {}
                Entity::Tessellated | Entity::Procedural => {
                    omit(format!("shapes of the type {} are not supported", file.type_name(item.node)))?;
                }
                _ => {}
            }
        }
        // These come after the solids, so that a face which a solid has too is counted there.
        for item in shells {
            self.add_shell(ShellKind::Open, item, &mut contents, cx)?;
        }
        faces.retain(|(_, item)| !item.is_aspect);
        for run in faces.chunk_by(|a, b| (a.0, a.1.context) == (b.0, b.1.context)) {
            let members = cx.collect(run.iter().map(|&(_, item)| item))?;
            self.add_faces(run[0].0, &members, false, &mut contents, cx)?;
        }
        Ok(contents)
    }

    fn add_solid(&mut self, solid: Item, contents: &mut Contents, cx: &Context) -> Result<()> {
        let mut shells = Vec::new();
        self.unpack(solid, &mut shells, cx)?;
        // The voids come first in a complex instance, whose parts are in the order of the alphabet.
        if shells.len() > 1 && self.file.record(solid.node, cx)?.is_complex {
            shells.rotate_right(1);
        }
        if shells.is_empty() {
            cx.push(&mut contents.omissions, (solid.node, self.file.fault(solid.node, "the solid has no shell")))?;
        }
        let before = contents.shells.len();
        for shell in shells {
            let kind = if contents.shells.len() == before { ShellKind::Outer } else { ShellKind::Void };
            self.add_shell(kind, shell, contents, cx)?;
            // Without the outer shell, a void would be taken for the solid.
            if contents.shells.len() == before {
                break;
            }
        }
        Ok(())
    }

    fn add_shell(&mut self, kind: ShellKind, item: Item, contents: &mut Contents, cx: &Context) -> Result<()> {
        let file = self.file;
        let found =
            file.innermost(item.node, Entity::OrientedShell).and_then(|(node, is_reversed)| match file.entity(node) {
                Entity::Shell if file.children(node).len() == 0 => Err(file.fault(node, "the shell has no faces")),
                Entity::Shell => Ok((node, is_reversed)),
                Entity::External => Err(Error::Unsupported(missing(file, node).into())),
                _ => Err(file.unexpected(node, "a shell")),
            });
        let (node, is_reversed) = match found {
            Ok(found) => found,
            Err(cause) => return cx.push(&mut contents.omissions, (item.node, cause)),
        };
        let mut faces = Vec::new();
        if self.meet(node) || kind != ShellKind::Open {
            self.unpack(Item { node, colour: self.colours.of(item.node).or(item.colour), ..item }, &mut faces, cx)?;
        }
        // A subset also names the set from which it is taken.
        faces.retain(|face| file.entity(face.node) != Entity::Shell);
        self.add_faces(kind, &faces, is_reversed, contents, cx)
    }

    /// Adds a shell of faces that have one context.
    fn add_faces(
        &mut self,
        kind: ShellKind,
        items: &[Item],
        is_reversed: bool,
        contents: &mut Contents,
        cx: &Context,
    ) -> Result<()> {
        let mut faces = Vec::new();
        for item in items {
            // A faulty entity is listed as it is, and gives its fault when it is read as a face.
            let (entity, is_turned) =
                self.file.innermost(item.node, Entity::OrientedFace).unwrap_or((item.node, false));
            if self.meet(entity) || matches!(kind, ShellKind::Outer | ShellKind::Void) {
                let colour = self.colours.of(item.node).or(self.colours.of(entity)).or(item.colour);
                cx.push(
                    &mut faces,
                    FaceUse { entity, is_reversed: is_reversed != is_turned, colour, placement: None },
                )?;
            }
        }
        let Some(&Item { context, .. }) = items.first().filter(|_| !faces.is_empty()) else { return Ok(()) };
        let (units, resolution) = (self.file.units(context), self.resolution(context, cx)?);
        cx.push(&mut contents.shells, ShellRecord { kind, units, resolution, faces })
    }

    /// What a context says it resolves, or else the file.
    fn resolution(&mut self, context: Option<EntityId>, cx: &Context) -> Result<Option<f64>> {
        let fallback = self.file.outline.resolution;
        let Some(context) = context else { return Ok(fallback) };
        if !self.resolutions.contains_key(&context) {
            let assigned = unless_malformed(self.file.assigned(context, cx))?;
            self.resolutions.insert(context, assigned.and_then(|assigned| assigned.resolution()));
        }
        Ok(self.resolutions[&context].or(fallback))
    }
}

fn is_exact(file: &StepFile, node: EntityId) -> bool {
    matches!(file.entity(node), Entity::Solid | Entity::Shell | Entity::Face) || file.kind(node) == Kind::SplineSurface
}

/// What is said of an entity that the file only names.
pub(super) fn missing(file: &StepFile, node: EntityId) -> String {
    format!("it is missing: it is defined in another file, as {}", file.address(node))
}
