//! The parts and shells of a file.
//!
//! IGES has no list of what a model consists of: it is whatever no other entity uses. Exporters get the status flags
//! wrong that should say so, and the pointers decide instead. All of that forms the first part. Each entity of which
//! there are instances is a part too, and so is a named solid outside any subfigure. A group is no part, since exporters
//! also use groups as layers, which overlap.

use std::cell::Cell;
use std::collections::BTreeMap;

use super::claims::{Claim, Class};
use super::file::IgesFile;
use super::kind;
use super::layout::Section;
use crate::geometry::affine::{Affine, scaled};
use crate::model::structure::{Colour, FaceUse, Occurrence, PartRecord, ShellKind, ShellRecord, Structure};
use crate::model::{EntityId, ModelFile, check_circles};
use crate::{Context, Error, Result};

/// How many more uses of entities a file may make than it has lines. Arrays, and shells or groups that are shared, could
/// otherwise make a small file take any amount of memory.
const SPARE_USES: usize = 1 << 20;

/// What an entity inherits from those that hold it.
#[derive(Clone, Copy, Default)]
struct Setting {
    placement: Option<Affine>,
    colour: Option<Colour>,
    group: Option<EntityId>,
}

struct Walk<'a> {
    file: &'a IgesFile<'a>,
    classes: Vec<Class>,
    claims: Vec<Claim>,
    /// Whether an entity leads to any face or omission. The symbols of a drawing do not.
    matters: Vec<bool>,
    /// The last part that took each entity.
    taken: Vec<usize>,
    structure: Structure,
    /// The entity of each part after the first, with the colour on which all its instances agree.
    sources: Vec<(EntityId, Option<Colour>)>,
    parts: BTreeMap<EntityId, usize>,
    /// The shells that gather single faces, by their part, their group and whether the faces share edges.
    gathered: BTreeMap<(usize, Option<EntityId>, bool), usize>,
    uses_left: &'a Cell<usize>,
    cx: &'a Context,
}

impl IgesFile<'_> {
    pub(super) fn read_structure(&self, cx: &Context) -> Result<Structure> {
        check_circles(self)?;
        let (graph, nodes) = (&self.outline.graph, 0..self.entries.len());
        let classes = cx.collect(nodes.clone().map(|node| self.class(node)))?;
        let sources = nodes.clone().filter(|&node| matches!(classes[node], Class::Face | Class::Unreadable));
        let mut matters = graph.dependants(sources, cx)?;
        // Groups may hold each other, and then there is no order in which to pass the marks on.
        nodes.clone().for_each(|node| matters[node] |= classes[node] == Class::Group);
        let mut walk = Walk {
            file: self,
            claims: self.claims(&classes, cx)?,
            classes,
            matters,
            taken: cx.filled(nodes.len(), usize::MAX)?,
            structure: Structure::default(),
            sources: Vec::new(),
            parts: BTreeMap::new(),
            gathered: BTreeMap::new(),
            uses_left: &Cell::new(SPARE_USES + self.layout.section(Section::Terminate).end),
            cx,
        };
        walk.structure.parts.push(PartRecord { name: self.global.product(), ..PartRecord::default() });
        // The second round finds groups that only hold each other.
        for claim in [Claim::Free, Claim::Grouped] {
            for node in nodes.clone() {
                if walk.claims[node] == claim {
                    walk.fill(0, node)?;
                }
            }
        }
        let mut part = 1;
        while let Some(&(node, _)) = walk.sources.get(part - 1) {
            walk.fill(part, node)?;
            part += 1;
        }
        for (part, &(node, inherited)) in walk.structure.parts[1..].iter_mut().zip(&walk.sources) {
            (part.name, part.colour) = (self.title(node, cx)?, self.colour(node, cx)?.or(inherited));
        }
        Ok(walk.structure)
    }
}

fn spend(left: &Cell<usize>, uses: usize, cx: &Context) -> Result<()> {
    let Some(rest) = left.get().checked_sub(uses) else {
        fail!(LimitExceeded, "the file's arrays and shared entities expand past the limit of {SPARE_USES} copies");
    };
    left.set(rest);
    cx.tick(64 * uses)
}

impl Walk<'_> {
    /// Adds an entity to a part, with all that it holds.
    fn fill(&mut self, part: usize, top: EntityId) -> Result<()> {
        let (file, cx) = (self.file, self.cx);
        if !self.matters[top] {
            return Ok(());
        }
        let mut pending = vec![(top, Setting::default())];
        while let Some((node, outer)) = pending.pop() {
            if std::mem::replace(&mut self.taken[node], part) == part {
                continue;
            }
            let placement = Affine::nested(file.placement(node), outer.placement);
            let inner = Setting { placement, colour: file.colour(node, cx)?.or(outer.colour), ..outer };
            let is_own_part = match self.classes[node] {
                _ if part > 0 && node == top => false,
                Class::Solid => part == 0 && file.given_name(node, cx)?.is_some(),
                class => class == Class::Definition || file.entries[node].kind == kind::SOLID_ASSEMBLY,
            };
            match self.classes[node] {
                _ if is_own_part => self.place(part, node, String::new(), outer)?,
                Class::Face => self.gather(part, node, outer)?,
                Class::Shell => self.shell(part, node, ShellKind::Open, false, outer)?,
                Class::Solid => self.solid(part, node, inner)?,
                Class::Group | Class::Definition => {
                    let (members, first) = (file.outline.graph.children(node), pending.len());
                    spend(self.uses_left, members.len() / 16, cx)?;
                    // A layer may list what belongs to a subfigure, and either may list the surfaces of its faces.
                    let most = if part == 0 { Claim::Grouped } else { Claim::Defined };
                    for member in members.filter(|&member| self.matters[member] && self.claims[member] <= most) {
                        cx.push(&mut pending, (member, Setting { group: Some(node), ..inner }))?;
                    }
                    pending[first..].reverse();
                }
                Class::Copies => {
                    let is_assembly = file.entries[node].kind == kind::SOLID_ASSEMBLY;
                    let (name, left) =
                        (if is_assembly { String::new() } else { file.title(node, cx)? }, self.uses_left);
                    let place = &mut |base: EntityId, own: Affine| {
                        let setting = Setting { placement: Affine::nested(Some(&own), placement), ..inner };
                        self.place(part, base, name.clone(), setting)
                    };
                    file.copies(
                        node,
                        &|positions| spend(left, positions.saturating_mul(1 + name.len() / 64), cx),
                        place,
                        cx,
                    )?;
                }
                Class::Unreadable => cx.push(&mut self.structure.omissions, file.omission(node, cx)?)?,
                Class::Other => {}
            }
        }
        Ok(())
    }

    /// Adds an occurrence of the part that `node` defines.
    fn place(&mut self, parent: usize, node: EntityId, name: String, setting: Setting) -> Result<()> {
        if !self.matters[node] {
            return Ok(());
        }
        let part = *self.parts.entry(node).or_insert(self.structure.parts.len());
        if part == self.structure.parts.len() {
            self.cx.push(&mut self.structure.parts, PartRecord::default())?;
            self.cx.push(&mut self.sources, (node, setting.colour))?;
        }
        self.sources[part - 1].1.take_if(|colour| Some(*colour) != setting.colour);
        let mut placement = setting.placement.unwrap_or(Affine::IDENTITY);
        placement.shift = scaled(self.file.outline.units.length, placement.shift);
        self.cx.push(&mut self.structure.parts[parent].children, Occurrence { part, name, placement })
    }

    fn solid(&mut self, part: usize, node: EntityId, setting: Setting) -> Result<()> {
        let parameters = self.file.parameters(node, self.cx)?;
        let reader = &mut parameters.reader()?;
        let mut shells = vec![(reader.pointer()?, reader.code()?, ShellKind::Outer)];
        for _ in 0..if reader.words.has_ended { 0 } else { reader.count()? } {
            self.cx.push(&mut shells, (reader.pointer()?, reader.code()?, ShellKind::Void))?;
        }
        let is_shell = |shell: &EntityId| self.classes[*shell] == Class::Shell;
        if !shells.iter().all(|(shell, ..)| shell.as_ref().is_some_and(is_shell)) {
            let cause = Error::Malformed("one of the solid's shells is no entity of type 514".into());
            return self.cx.push(&mut self.structure.omissions, (self.file.name(node), cause));
        }
        let mut shells = shells.into_iter().filter_map(|(shell, agrees, kind)| Some((shell?, agrees, kind)));
        shells.try_for_each(|(shell, agrees, kind)| self.shell(part, shell, kind, agrees == 0, setting))
    }

    fn shell(&mut self, part: usize, node: EntityId, kind: ShellKind, is_reversed: bool, outer: Setting) -> Result<()> {
        let (file, cx) = (self.file, self.cx);
        let placement = Affine::nested(file.placement(node), outer.placement);
        let setting = Setting { placement, colour: file.colour(node, cx)?.or(outer.colour), ..outer };
        let (shell, parameters) = (self.new_shell(part, kind)?, file.parameters(node, cx)?);
        let reader = &mut parameters.reader()?;
        for _ in 0..reader.count()? {
            if let (Some(face), agrees) = (reader.pointer()?, reader.code()? != 0) {
                self.face([part, shell], face, agrees == is_reversed, setting)?;
            }
        }
        Ok(())
    }

    /// Adds a face that is in no shell to the others of its group.
    fn gather(&mut self, part: usize, node: EntityId, setting: Setting) -> Result<()> {
        let shares_edges = self.file.entries[node].kind == kind::FACE;
        let count = self.structure.parts[part].shells.len();
        let shell = *self.gathered.entry((part, setting.group, shares_edges)).or_insert(count);
        if shell == count {
            self.new_shell(part, if shares_edges { ShellKind::Open } else { ShellKind::Loose })?;
        }
        self.face([part, shell], node, false, setting)
    }

    fn new_shell(&mut self, part: usize, kind: ShellKind) -> Result<usize> {
        let (outline, shells) = (&self.file.outline, &mut self.structure.parts[part].shells);
        let shell = ShellRecord { kind, units: outline.units, resolution: outline.resolution, faces: Vec::new() };
        self.cx.push(shells, shell).map(|()| shells.len() - 1)
    }

    fn face(&mut self, [part, shell]: [usize; 2], entity: EntityId, is_reversed: bool, setting: Setting) -> Result<()> {
        let (file, cx) = (self.file, self.cx);
        spend(self.uses_left, 1, cx)?;
        // Some exporters colour the surface of a face instead of the face.
        let surface = file.outline.graph.children(entity).next().filter(|&child| self.classes[child] == Class::Face);
        let colour = file.colour(entity, cx)?.or(setting.colour).or(file.colour(surface.unwrap_or(entity), cx)?);
        let face = FaceUse { entity, is_reversed, colour, placement: setting.placement };
        cx.push(&mut self.structure.parts[part].shells[shell].faces, face)
    }
}
