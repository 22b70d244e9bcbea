//! The pass over a drawing that checks its sections, and lists its blocks, splines and inserts.

use std::collections::{HashMap, HashSet};

use super::file::{Kind, Node, Owner};
use super::groups::{Group, Groups, shown};
use super::placement::{Insertion, hatch_plane};
use super::record::{NAME, Record, TYPE, point_or, whole_or};
use super::spline::POINT;
use super::{hatch, strings, units};
use crate::formats::text::printable;
use crate::geometry::affine::{Affine, Point};
use crate::model::EntityId;
use crate::{Context, Result};

const IN_PAPER_SPACE: u16 = 67;
const EXTENDED_HANDLE: u16 = 1005;

#[derive(Default)]
pub(super) struct Scan<'a> {
    pub(super) nodes: Vec<Node>,
    /// The node and the base point of each block, by its name as it is written.
    pub(super) blocks: HashMap<&'a [u8], (EntityId, Point)>,
    /// Each node that draws a block, with the name of that block, in the file's order.
    pub(super) uses: Vec<(EntityId, &'a [u8])>,
    pub(super) unit: Option<f64>,
    /// The byte after the word EOF.
    pub(super) end: usize,
    /// The names of the blocks by the handles of their records in the tables.
    block_records: HashMap<u64, &'a [u8]>,
    /// The handles to which leaders point. They are looked up at the end, since styles come before the block records.
    pointers: Vec<(EntityId, u64)>,
    handles: HashSet<u64>,
    /// How many entities have been named.
    named: usize,
}

impl<'a> Scan<'a> {
    pub(super) fn new(mut groups: Groups<'a>, cx: &Context) -> Result<Self> {
        let (mut scan, mut head) = (Self::default(), groups.read(cx)?);
        // DOS programs put Ctrl-Z straight after the last word, and some others zero bytes.
        let is_last = |head: &Group| {
            matches!(head.value.to_ascii_uppercase()[..], [b'E', b'O', b'F'] | [b'E', b'O', b'F', 0 | 0x1a, ..])
        };
        while !(head.code == TYPE && is_last(&head)) {
            if head.code != TYPE || !head.is("SECTION") {
                return Err(head.fault(&format!("expected SECTION or EOF, but found {}", shown(head.value))));
            }
            scan.section(head, &mut groups, cx)?;
            head = groups.read(cx)?;
        }
        let named = scan.pointers.iter().filter_map(|(node, handle)| Some((*node, *scan.block_records.get(handle)?)));
        let named = cx.collect(named)?;
        cx.extend(&mut scan.uses, named.into_iter())?;
        Ok(Self { end: head.end, ..scan })
    }

    /// Reads up to the end of the section that `opening` starts.
    fn section(&mut self, opening: Group<'a>, groups: &mut Groups<'a>, cx: &Context) -> Result<()> {
        let (section, mut head) = Record::after(opening, groups, cx)?;
        let title = section.text(NAME).to_ascii_uppercase();
        if title == b"HEADER" {
            self.unit = self.unit.or(units::stated(&section)?);
        }
        let mut open_block: Option<(Group, Owner)> = None;
        loop {
            let kind = head.value.to_ascii_uppercase();
            let unclosed = |what: &str, start: Group, word: &str| {
                Err(head.fault(&format!("the {what} that starts on line {} has no {word}", start.start.line + 1)))
            };
            match (&kind[..], open_block) {
                (b"SECTION" | b"EOF", _) => return unclosed("section", opening, "ENDSEC"),
                (b"ENDSEC" | b"BLOCK", Some((start, _))) => return unclosed("block", start, "ENDBLK"),
                (b"ENDSEC", None) => return Ok(()),
                _ => {}
            }
            let record;
            (record, head) = Record::after(head, groups, cx)?;
            let end = head.start.byte;
            match (&title[..], &kind[..], open_block) {
                (b"TABLES", b"BLOCK_RECORD", _) => drop(self.block_records.insert(record.handle(), record.text(NAME))),
                (b"TABLES", b"DIMSTYLE", _) => self.leader(&record, &[341], end, cx)?,
                (b"BLOCKS", b"BLOCK", _) => open_block = Some((record.head, self.block(&record, end, cx)?)),
                (b"BLOCKS", b"ENDBLK", Some(_)) => open_block = None,
                (b"BLOCKS", _, Some((_, owner))) => self.entity(&kind, &record, owner, end, cx)?,
                (b"BLOCKS", _, None) => {
                    return Err(record.head.fault(&format!("expected BLOCK, but found {}", shown(record.head.value))));
                }
                (b"ENTITIES", ..) => self.entity(&kind, &record, Owner::ModelSpace, end, cx)?,
                (_, b"SPLINE" | b"HELIX" | b"HATCH", _) => {
                    return Err(record.head.fault("this entity lies outside the sections ENTITIES and BLOCKS"));
                }
                _ => {}
            }
        }
    }

    /// Returns the owner of what the block holds.
    fn block(&mut self, record: &Record<'a>, end: usize, cx: &Context) -> Result<Owner> {
        let name = record.text(NAME);
        match name.to_ascii_uppercase().as_slice() {
            [b'*' | b'$', rest @ ..] if rest == b"MODEL_SPACE" => return Ok(Owner::ModelSpace),
            [b'*' | b'$', rest @ ..] if rest.starts_with(b"PAPER_SPACE") => return Ok(Owner::PaperSpace),
            _ => {}
        }
        // Readers differ on which of two blocks with one name counts, so the inserts apply to both.
        if let Some(&(node, _)) = self.blocks.get(name) {
            return Ok(Owner::Block(node));
        }
        self.blocks.insert(name, (self.nodes.len(), point_or(&record.own, 10, [0.0; 3])?));
        let (name, start) = (format!("the block \"{}\"", printable(&strings::decode(name))), record.head.start);
        let node = Node { kind: Kind::Block, name, handle: record.handle(), start, end, owner: Owner::None };
        self.add(node, cx).map(Owner::Block)
    }

    fn entity(&mut self, kind: &[u8], record: &Record<'a>, owner: Owner, end: usize, cx: &Context) -> Result<()> {
        let kind = match kind {
            b"SPLINE" | b"HELIX" => Kind::Spline { is_level: is_level(record) },
            b"INSERT" | b"ACAD_TABLE" => Kind::Insert(Insertion::of_insert(record.before("AcDbTable"))?.into()),
            b"DIMENSION" | b"ARC_DIMENSION" | b"LARGE_RADIAL_DIMENSION" => {
                Kind::Insert(Insertion::of_dimension(&record.own)?.into())
            }
            b"HATCH" | b"MPOLYGON" => return self.hatch(record, owner, cx),
            b"MULTILEADER" | b"MLEADER" => return self.leader(record, &[341, 342, 344, 345], end, cx),
            b"LEADER" => return self.leader(record, &[EXTENDED_HANDLE], end, cx),
            _ => return Ok(()),
        };
        if let Kind::Insert(_) = kind {
            cx.push(&mut self.uses, (self.nodes.len(), record.text(NAME)))?;
        }
        let (name, handle, start) = (self.name(record), record.handle(), record.head.start);
        self.add(Node { kind, name, handle, start, end, owner: space(record, owner)? }, cx).map(drop)
    }

    fn hatch(&mut self, record: &Record<'a>, owner: Owner, cx: &Context) -> Result<()> {
        let (general, boundaries) = hatch::split(&record.own);
        let edges = cx.collect(hatch::spline_edges(boundaries))?;
        if edges.is_empty() {
            return Ok(());
        }
        let (name, label, plane) = (self.name(record), strings::label(record), hatch_plane(general)?);
        let (handle, owner) = (record.handle(), space(record, owner)?);
        for (number, edge) in (1_usize..).zip(edges) {
            let kind = Kind::Edge { label: label.clone(), plane: (plane != Affine::IDENTITY).then(|| plane.into()) };
            let (start, end) = (edge[0].start, edge[edge.len() - 1].end);
            self.add(Node { kind, name: format!("{name}:{number}"), handle, start, end, owner }, cx)?;
        }
        Ok(())
    }

    /// Notes the blocks to which the groups with some `codes` point.
    fn leader(&mut self, record: &Record<'a>, codes: &[u16], end: usize, cx: &Context) -> Result<()> {
        let node = self.nodes.len();
        for group in record.own.iter().chain(&record.extended).filter(|group| codes.contains(&group.code)) {
            cx.push(&mut self.pointers, (node, group.handle()))?;
        }
        let (name, start) = ("a leader".into(), record.head.start);
        self.add(Node { kind: Kind::Leader, name, handle: record.handle(), start, end, owner: Owner::None }, cx)
            .map(drop)
    }

    /// An entity's handle. One that has none to itself is counted instead, since a conversion changes its line.
    fn name(&mut self, record: &Record) -> String {
        self.named += 1;
        match record.handle() {
            handle if handle != 0 && self.handles.insert(handle) => format!("#{handle:X}"),
            _ => format!("{}{}", String::from_utf8_lossy(&record.head.value.to_ascii_lowercase()), self.named),
        }
    }

    fn add(&mut self, node: Node, cx: &Context) -> Result<EntityId> {
        cx.push(&mut self.nodes, node).map(|()| self.nodes.len() - 1)
    }
}

fn is_level(spline: &Record) -> bool {
    spline.before("AcDbHelix").iter().all(|group| group.code != POINT[2] || group.real() == Ok(0.0))
}

/// The section of entities holds those of one sheet of paper too.
fn space(record: &Record, owner: Owner) -> Result<Owner> {
    let is_on_paper = owner == Owner::ModelSpace && whole_or(&record.own, IN_PAPER_SPACE, 0)? == 1;
    Ok(if is_on_paper { Owner::PaperSpace } else { owner })
}
