//! What STEP and IGES have in common: a graph of entities, some of which are splines, and the rules by which a change
//! of a spline moves the model.

pub(super) mod affine;
mod continuation;
mod demand;
mod digest;
mod exact;
pub(super) mod facts;
mod fields;
mod graph;
mod measures;
mod motion;
mod normals;
mod offset;
mod output;
mod polygon;
pub(super) mod region;
mod role;
mod sensitivity;
mod shapes;
mod speeds;
mod stretch;
mod trace;
mod usage;

pub(super) use continuation::continued;
pub(super) use digest::{Digest, Digests};
pub(super) use graph::{Graph, Node, children_first};
pub(super) use motion::{Course, Motion, unit};
pub(super) use output::{Output, Real};
pub(super) use polygon::has_only_false_corners;
pub(super) use role::{Role, Units};
pub(super) use sensitivity::Sensitivity;
pub(super) use shapes::{Curve, Surface};
pub(super) use speeds::ball;
pub(super) use stretch::Edges;
pub(super) use usage::Usage;

use crate::kernel::Context;
use crate::spline::{Knots, Spline};
use crate::{Error, Result};
use affine::Affine;
use region::Region;

/// The longest file, in bytes, so that a position takes 32 bits.
pub(super) const MAX_FILE_SIZE: usize = u32::MAX as usize;
/// The deepest nesting of lists, and the longest chain of units, transformations or derived geometry.
pub(super) const MAX_NESTING: usize = 64;
/// The work of scanning one byte, for `Context::tick`.
pub(super) const WORK_PER_BYTE: usize = 4;
const NAMES_IN_A_NOTE: usize = 5;

/// A spline as its record gives it, in the file's unit.
pub(super) struct Stored {
    pub(super) degrees: Vec<usize>,
    pub(super) count: usize,
    pub(super) rational: bool,
    /// An error here, such as a negative weight, concerns this entity alone.
    pub(super) spline: Result<Spline>,
    /// How far `spline` may lie from a record that is in another basis.
    pub(super) slack: f64,
    /// The parameters between which the record says that the shape runs, as far as it does.
    pub(super) range: Region,
}

impl Stored {
    /// A spline of which nothing is known, not even its directions.
    pub(super) fn failed(error: Error) -> Self {
        Self { degrees: Vec::new(), count: 0, rational: false, spline: Err(error), slack: 0.0, range: region::NOWHERE }
    }
}

/// A new file, and what its user should know about it.
pub(super) struct Rewritten {
    pub(super) bytes: Vec<u8>,
    pub(super) notes: Vec<String>,
}

/// A parameter-space curve and the surface on which it lies.
#[derive(Clone, Copy)]
pub(super) struct Trim {
    pub(super) curve: Node,
    pub(super) surface: Node,
}

/// The entities of a file and their references.
#[derive(Default)]
pub(super) struct Outline {
    pub(super) graph: Graph,
    /// In the file's order.
    pub(super) splines: Vec<Node>,
    pub(super) trims: Vec<Trim>,
    /// Sets of entities that are placed together, though none of them refers to another.
    pub(super) peers: Vec<Vec<Node>>,
    /// The entities to which a record of an unknown type may refer.
    pub(super) suspects: Vec<Node>,
}

/// An indexed file. Records are parsed when they are asked for, on any thread.
pub(super) trait File: Sync {
    fn outline(&self) -> &Outline;

    /// The number by which the file refers to an entity.
    fn number(&self, node: Node) -> u64;

    /// The number as users of the format write it.
    fn name(&self, node: Node) -> String;

    /// The line on which an entity's record starts. This takes a pass over the file.
    fn line(&self, node: Node) -> usize;

    /// The text that the file attaches to a spline.
    fn label(&self, node: Node, cx: &Context) -> Result<String>;

    /// The length of a spline's record, which tells roughly how much work it is.
    fn size(&self, node: Node) -> usize;

    /// Where the file ends by its own account. More bytes may follow.
    fn end(&self) -> usize;

    /// Whether the file states how smoothly a spline meets its neighbours, with no way to state a gap instead.
    fn is_joined(&self, _: Node) -> bool {
        false
    }

    /// The units of whatever has none of its own.
    fn units(&self) -> Units;

    /// The smallest distance that the file says it resolves, in millimetres.
    fn resolution(&self) -> Option<f64>;

    /// Whether the entity is of a kind that cannot be defined in terms of itself.
    fn is_geometry(&self, node: Node) -> bool;

    /// Whether the file marks a spline as lying in parameter space, whatever refers to it.
    fn is_marked_parametric(&self, node: Node) -> bool;

    /// Whether an entity is shown as it stands, besides what others make of it.
    fn stands_alone(&self, node: Node) -> bool;

    fn role(&self, node: Node, cx: &Context) -> Result<Role>;

    /// The numbers by which an entity places those that it refers to, or derives a shape from them. The host of a
    /// trimming curve gives those of its own shape too.
    fn numbers(&self, node: Node, is_host: bool, cx: &Context) -> Result<Digest>;

    /// The numbers by which the outline's peers are placed.
    fn assembly(&self, cx: &Context) -> Result<Digest>;

    /// The transformation of an entity and of all that it is made of.
    fn placement(&self, node: Node) -> Option<&Affine>;

    fn spline(&self, node: Node, cx: &Context) -> Result<Stored>;

    fn curve(&self, node: Node, cx: &Context) -> Result<Curve>;

    /// `angle` is the radians per unit of the angles in the record.
    fn surface(&self, node: Node, angle: f64, cx: &Context) -> Result<Surface>;

    /// The file with other splines, which are listed in its order, and with another resolution if one is given.
    fn rewrite(&self, changes: &[(Node, Spline)], resolution: Option<f64>, cx: &Context) -> Result<Rewritten>;

    /// A note that names the first of the entities which it concerns and counts the others, if there are any.
    fn note(&self, nodes: &[Node], text: &str) -> Option<String> {
        let names: Vec<_> = nodes.iter().take(NAMES_IN_A_NOTE).map(|&node| self.name(node)).collect();
        let others = match nodes.len() - names.len() {
            0 => String::new(),
            count => format!(" and {count} more"),
        };
        (!nodes.is_empty()).then(|| format!("{}{others}: {text}", names.join(", ")))
    }

    /// A fault of an entity that makes the file unreadable.
    #[cold]
    #[inline(never)]
    fn fault(&self, node: Node, message: &str) -> Error {
        Error::malformed(self.line(node), format!("entity {}: {message}", self.name(node)))
    }
}

/// For each entity whether it is one of `sources` or refers to one, however indirectly.
pub(super) fn dependants(file: &dyn File, sources: impl Iterator<Item = Node>, cx: &Context) -> Result<Vec<bool>> {
    let graph = &file.outline().graph;
    let mut marks = cx.filled(graph.len(), false)?;
    sources.for_each(|node| marks[node] = true);
    for node in children_first(file, cx)?.0.into_iter().map(|node| node as Node) {
        marks[node] |= graph.children(node).any(|child| marks[child]);
    }
    Ok(marks)
}

/// Where `word` first stands in `bytes`, in any case.
pub(super) fn find(bytes: &[u8], word: &[u8]) -> Option<usize> {
    bytes.windows(word.len()).position(|letters| letters.eq_ignore_ascii_case(word))
}

/// The line of the byte at `position`, counted from 1.
#[inline(never)]
pub(super) fn line_at(bytes: &[u8], position: usize) -> usize {
    let ends_line = |i: &usize| bytes[*i] == b'\n' || (bytes[*i] == b'\r' && bytes.get(i + 1) != Some(&b'\n'));
    1 + (0..position.min(bytes.len())).filter(ends_line).count()
}

pub(super) fn is_line_break(byte: u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

/// The line break with which `bytes` start, if they do.
pub(super) fn leading_break(bytes: &[u8]) -> &[u8] {
    match bytes {
        [b'\r', b'\n', ..] => &bytes[..2],
        [b'\r' | b'\n', ..] => &bytes[..1],
        _ => &[],
    }
}

/// The length of the byte order mark with which `bytes` start, or 0.
pub(super) fn mark_length(bytes: &[u8]) -> usize {
    if bytes.starts_with(b"\xef\xbb\xbf") { 3 } else { 0 }
}

/// A finite real, whose exponent may start with D as in Fortran, and which line breaks may interrupt.
#[inline(never)]
pub(super) fn parse_real(word: &[u8]) -> Option<f64> {
    let parse = |word: &[u8]| std::str::from_utf8(word).ok()?.parse::<f64>().ok();
    let cleaned = || {
        let (mut letters, mut length) = ([0; 128], 0);
        for &byte in word.iter().filter(|byte| !is_line_break(**byte)) {
            *letters.get_mut(length)? = if matches!(byte, b'D' | b'd') { b'E' } else { byte };
            length += 1;
        }
        parse(&letters[..length])
    };
    parse(word).or_else(cleaned).filter(|value| value.is_finite())
}

/// A whole number, which some exporters write as a real.
#[inline(never)]
pub(super) fn parse_integer(word: &[u8]) -> Option<i64> {
    let whole = || parse_real(word).filter(|value| value.abs() < 1e15 && *value == *value as i64 as f64);
    std::str::from_utf8(word).ok()?.parse().ok().or_else(|| whole().map(|value| value as i64))
}

/// Appends within the memory limit.
#[inline]
pub(super) fn push<T>(items: &mut Vec<T>, item: T, cx: &Context) -> Result<()> {
    if items.len() == items.capacity() {
        cx.reserve(items, 1)?;
    }
    items.push(item);
    Ok(())
}

/// Collects within the memory limit.
pub(super) fn collect<T>(items: impl IntoIterator<Item = T>, cx: &Context) -> Result<Vec<T>> {
    let mut items = items.into_iter();
    let mut collected = cx.with_capacity(items.size_hint().0)?;
    items.try_for_each(|item| push(&mut collected, item, cx))?;
    Ok(collected)
}

/// None for a fault in a record that the file may well do without.
pub(super) fn unless_malformed<T>(result: Result<T>) -> Result<Option<T>> {
    match result {
        Err(Error::Malformed(_)) => Ok(None),
        other => other.map(Some),
    }
}

/// What a table in the file's order holds for an entity.
pub(super) fn lookup<T>(table: &[(Node, T)], node: Node) -> Option<&T> {
    table.binary_search_by_key(&node, |entry| entry.0).ok().map(|index| &table[index].1)
}

/// Whether the spline starts and ends in its first and last control points.
pub(super) fn is_clamped(knots: &Knots) -> bool {
    knots.domain() == [knots.values[0], knots.values[knots.values.len() - 1]]
}

/// A resolution in millimetres as a number of `unit`, which is given in millimetres too.
pub(super) fn in_unit(resolution: f64, unit: f64) -> Result<f64> {
    require!((resolution / unit).is_normal(), "resolution is {resolution:?}, which the file's unit cannot express");
    Ok(resolution / unit)
}
