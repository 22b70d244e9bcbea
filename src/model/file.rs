//! What a file format tells the model about a file.

use super::digest::Digest;
use super::graph::{EntityId, Graph};
use super::role::Role;
use super::shapes::{Curve, Surface};
use super::structure::{FaceRecord, Structure};
use crate::certify::derived::influence::Units;
use crate::certify::derived::region::{NOWHERE, Region};
use crate::geometry::affine::Affine;
use crate::geometry::spline::Spline;
use crate::{Context, Error, Result};

/// An indexed file. The methods that take a context parse a record each time they are called, on any thread, so a file
/// takes little more memory than its bytes, and a fault in a record that nothing needs does no harm.
pub(crate) trait ModelFile: Sync {
    fn outline(&self) -> &Outline;

    fn header(&self, node: EntityId) -> EntityHeader<'_>;

    /// The line on which an entity's record starts. This may take a pass over the file.
    fn line(&self, node: EntityId) -> usize;

    fn role(&self, node: EntityId, cx: &Context) -> Result<Role>;

    fn spline(&self, node: EntityId, cx: &Context) -> Result<SplineRecord>;

    fn curve(&self, node: EntityId, cx: &Context) -> Result<Curve>;

    fn surface(&self, node: EntityId, cx: &Context) -> Result<Surface>;

    /// The parts and assemblies, with the faces of each.
    fn structure(&self, cx: &Context) -> Result<Structure>;

    /// A face that the structure lists. An error concerns this face alone.
    fn face(&self, node: EntityId, cx: &Context) -> Result<FaceRecord>;

    /// The curve in parameters and its surface, if the curve of an edge has no form in space.
    fn trim(&self, _curve: EntityId) -> Option<Trim> {
        None
    }

    /// The digest of the numbers by which an entity places its children or derives a shape from them. The host of a
    /// trimming curve adds those of its own shape.
    fn digest(&self, node: EntityId, is_host: bool, cx: &Context) -> Result<Digest>;

    /// The digest of the numbers by which the outline's relationships place entities.
    fn relationship_digest(&self, cx: &Context) -> Result<Digest>;

    /// The file with other splines, which are listed in its order, and with another resolution if one is given.
    fn rewrite(&self, changes: &[NewSpline], resolution: Option<f64>, cx: &Context) -> Result<Rewritten>;

    /// An entity's number as users of the format write it.
    fn name(&self, node: EntityId) -> String {
        format!("{}{}", self.outline().prefix, self.header(node).number)
    }

    /// The error for a fault of an entity that makes the file unreadable.
    #[cold]
    fn fault(&self, node: EntityId, message: &str) -> Error {
        Error::malformed(self.line(node), format!("entity {}: {message}", self.name(node)))
    }
}

/// What holds for a file as a whole.
#[derive(Default)]
pub(crate) struct Outline {
    pub(crate) graph: Graph,
    /// The splines, in the file's order.
    pub(crate) splines: Vec<EntityId>,
    pub(crate) trims: Vec<Trim>,
    /// The pairs of entities that an assembly places together though neither refers to the other, each with the scale
    /// between them. Exporters differ on which of a pair is the part, so no scale is below 1.
    pub(crate) relationships: Vec<([EntityId; 2], f64)>,
    /// The entities to which a record of an unknown type may refer.
    pub(crate) suspects: Vec<EntityId>,
    /// The units of whatever has none of its own.
    pub(crate) units: Units,
    /// The smallest distance that the file says it resolves, in millimetres.
    pub(crate) resolution: Option<f64>,
    /// The byte at which the file ends by its own account. More may follow.
    pub(crate) end: usize,
    /// The character that users of the format write before an entity's number.
    pub(crate) prefix: char,
    /// Whether readers of the format split a curve wherever it is only C0.
    pub(crate) splits_curves: bool,
    /// Whether writers of the format put neighbours into separate shells, and leave it to readers to sew them.
    pub(crate) splits_shells: bool,
    /// What was assumed in reading it, which its user should know.
    pub(crate) notes: Vec<String>,
}

/// What is known of an entity without parsing its record.
#[derive(Default)]
pub(crate) struct EntityHeader<'a> {
    /// The number by which the file refers to it.
    pub(crate) number: u64,
    /// The length of its record in some unit, which tells roughly how much work a spline is.
    pub(crate) size: usize,
    /// The transformation of the entity and of all that it is made of.
    pub(crate) placement: Option<&'a Affine>,
    /// Whether the file states how smoothly it meets its neighbours, with no way to state a gap instead.
    pub(crate) is_joined: bool,
    /// Whether the file marks it as a curve in parameter space, whatever refers to it.
    pub(crate) is_marked_parametric: bool,
    /// Whether it is shown as it stands, besides what others make of it.
    pub(crate) stands_alone: bool,
}

/// A curve in parameter space and the surface on which it lies.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Trim {
    pub(crate) surface: EntityId,
    pub(crate) curve: EntityId,
}

/// A spline as its record gives it, in the file's unit.
pub(crate) struct SplineRecord {
    /// The text that the file attaches to it.
    pub(crate) label: String,
    /// These three are known even of some records that are no valid spline. Otherwise there are no degrees.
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

impl SplineRecord {
    pub(crate) fn new(degrees: Vec<usize>, count: usize, rational: bool, spline: Result<Spline>) -> Self {
        Self { label: String::new(), degrees, count, rational, spline, slack: 0.0, range: NOWHERE }
    }
}

/// An entity and the spline that takes its place.
pub(crate) type NewSpline = (EntityId, Spline);

/// A new file, and what its user should know about it.
pub(crate) struct Rewritten {
    pub(crate) bytes: Vec<u8>,
    pub(crate) notes: Vec<String>,
}

/// Fails if some geometry is defined in terms of itself.
pub(crate) fn check_circles(file: &dyn ModelFile) -> Result<()> {
    let Some([node, target]) = file.outline().graph.circle_through_geometry else { return Ok(()) };
    Err(file.fault(node, &format!("its reference to {} is circular", file.name(target))))
}

/// Turns a fault in a record into `None`, for records that the file may well do without.
pub(crate) fn unless_malformed<T>(result: Result<T>) -> Result<Option<T>> {
    match result {
        Err(Error::Malformed(_)) => Ok(None),
        other => other.map(Some),
    }
}

/// Passes on the errors that end the work on a file, and keeps those that concern one entity.
pub(super) fn unless_fatal<T>(result: Result<T>) -> Result<Result<T>> {
    match result {
        Err(error @ (Error::Cancelled | Error::Malformed(_))) => Err(error),
        other => Ok(other),
    }
}
