//! What STEP and IGES have in common: a graph of entities, some of which are splines, and the rules by which a change
//! of a spline moves the model.

mod demand;
mod digest;
pub(crate) mod facts;
mod graph;
mod measures;
mod offset;
mod role;
mod sensitivity;
mod shapes;
mod stretch;
mod trace;
mod usage;

pub(crate) use crate::certify::derived::continuation::continued;
pub(crate) use crate::certify::derived::motion::{Course, Motion, unit};
pub(crate) use crate::certify::derived::speeds::ball;
pub(crate) use digest::{Digest, Digests};
pub(crate) use facts::has_only_false_corners;
pub(crate) use graph::{Graph, Node, children_first};
pub(crate) use role::{Role, Units};
pub(crate) use sensitivity::Sensitivity;
pub(crate) use shapes::{Curve, Surface};
pub(crate) use stretch::Edges;
pub(crate) use usage::Usage;

use crate::certify::derived::region::{self, Region};
use crate::geometry::affine::Affine;
use crate::geometry::spline::{Knots, Spline};
use crate::kernel::Context;
use crate::{Error, Result};

/// The deepest nesting of lists, and the longest chain of units, transformations or derived geometry.
pub(crate) const MAX_NESTING: usize = 64;
const NAMES_IN_A_NOTE: usize = 5;

/// A spline as its record gives it, in the file's unit.
pub(crate) struct Stored {
    pub(crate) degrees: Vec<usize>,
    pub(crate) count: usize,
    pub(crate) rational: bool,
    /// An error here, such as a negative weight, concerns this entity alone.
    pub(crate) spline: Result<Spline>,
    /// How far `spline` may lie from a record that is in another basis.
    pub(crate) slack: f64,
    /// The parameters between which the record says that the shape runs, as far as it does.
    pub(crate) range: Region,
}

impl Stored {
    /// A spline of which nothing is known, not even its directions.
    pub(crate) fn failed(error: Error) -> Self {
        Self { degrees: Vec::new(), count: 0, rational: false, spline: Err(error), slack: 0.0, range: region::NOWHERE }
    }
}

/// A new file, and what its user should know about it.
pub(crate) struct Rewritten {
    pub(crate) bytes: Vec<u8>,
    pub(crate) notes: Vec<String>,
}

/// A parameter-space curve and the surface on which it lies.
#[derive(Clone, Copy)]
pub(crate) struct Trim {
    pub(crate) curve: Node,
    pub(crate) surface: Node,
}

/// The entities of a file and their references.
#[derive(Default)]
pub(crate) struct Outline {
    pub(crate) graph: Graph,
    /// In the file's order.
    pub(crate) splines: Vec<Node>,
    pub(crate) trims: Vec<Trim>,
    /// Sets of entities that are placed together, though none of them refers to another.
    pub(crate) peers: Vec<Vec<Node>>,
    /// The entities to which a record of an unknown type may refer.
    pub(crate) suspects: Vec<Node>,
}

/// An indexed file. Records are parsed when they are asked for, on any thread.
pub(crate) trait File: Sync {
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
    fn fault(&self, node: Node, message: &str) -> Error {
        Error::malformed(self.line(node), format!("entity {}: {message}", self.name(node)))
    }
}

/// For each entity whether it is one of `sources` or refers to one, however indirectly.
pub(crate) fn dependants(file: &dyn File, sources: impl Iterator<Item = Node>, cx: &Context) -> Result<Vec<bool>> {
    let graph = &file.outline().graph;
    let mut marks = cx.filled(graph.len(), false)?;
    sources.for_each(|node| marks[node] = true);
    for node in children_first(file, cx)?.0.into_iter().map(|node| node as Node) {
        marks[node] |= graph.children(node).any(|child| marks[child]);
    }
    Ok(marks)
}

/// None for a fault in a record that the file may well do without.
pub(crate) fn unless_malformed<T>(result: Result<T>) -> Result<Option<T>> {
    match result {
        Err(Error::Malformed(_)) => Ok(None),
        other => other.map(Some),
    }
}

/// What a table in the file's order holds for an entity.
pub(crate) fn lookup<T>(table: &[(Node, T)], node: Node) -> Option<&T> {
    table.binary_search_by_key(&node, |entry| entry.0).ok().map(|index| &table[index].1)
}

/// Whether the spline starts and ends in its first and last control points.
pub(crate) fn is_clamped(knots: &Knots) -> bool {
    knots.domain() == [knots.values[0], knots.values[knots.values.len() - 1]]
}

/// A resolution in millimetres as a number of `unit`, which is given in millimetres too.
pub(crate) fn in_unit(resolution: f64, unit: f64) -> Result<f64> {
    require!((resolution / unit).is_normal(), "resolution is {resolution:?}, which the file's unit cannot express");
    Ok(resolution / unit)
}
