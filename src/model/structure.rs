//! What a file format says about parts, shells and faces, in the terms that both formats share.
//!
//! These records name entities and hold no geometry. `brep` builds a model from them.

use super::graph::EntityId;
use crate::Error;
use crate::certify::derived::influence::Units;
use crate::geometry::affine::{Affine, Point};

/// Red, green and blue in sRGB, each from 0 to 1.
pub(crate) type Colour = [f64; 3];

/// The parts of a file. Those that no other places are the roots.
#[derive(Default)]
pub(crate) struct Structure {
    pub(crate) parts: Vec<PartRecord>,
    /// What belongs to the model and cannot be read, each with its name.
    pub(crate) omissions: Vec<(String, Error)>,
}

/// A part or an assembly. One may have both shells and children.
#[derive(Default)]
pub(crate) struct PartRecord {
    pub(crate) name: String,
    pub(crate) colour: Option<Colour>,
    pub(crate) shells: Vec<ShellRecord>,
    pub(crate) children: Vec<Occurrence>,
}

/// One use of a part in an assembly.
pub(crate) struct Occurrence {
    /// An index into `Structure::parts`. Nothing has yet checked that it forms no circle.
    pub(crate) part: usize,
    pub(crate) name: String,
    /// From the part's millimetres to the assembly's.
    pub(crate) placement: Affine,
}

/// What a set of faces is meant to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ShellKind {
    /// The outside of a solid. Each counts as one solid.
    Outer,
    /// The boundary of a cavity in the solid before it.
    Void,
    /// Faces that share their edges, and need not close.
    Open,
    /// Faces that each have their own copies of their edges.
    Loose,
}

pub(crate) struct ShellRecord {
    pub(crate) kind: ShellKind,
    pub(crate) units: Units,
    /// The distance that its file or context says it resolves, in millimetres.
    pub(crate) resolution: Option<f64>,
    pub(crate) faces: Vec<FaceUse>,
}

pub(crate) struct FaceUse {
    /// A face, a trimmed surface, or a surface that stands alone. `ModelFile::face` reads it.
    pub(crate) entity: EntityId,
    /// Whether the shell uses the other side than the face's record says.
    pub(crate) is_reversed: bool,
    pub(crate) colour: Option<Colour>,
    /// What solids and groups do to the face on the way up to its part, in the file's unit.
    pub(crate) placement: Option<Affine>,
}

/// A face in the file's unit. It lies before `FaceUse::placement`.
pub(crate) struct FaceRecord {
    /// The text that the file attaches to it.
    pub(crate) label: String,
    pub(crate) surface: EntityId,
    /// The face's own transformation of its surface and its loops. A surface that stands alone has none here, since
    /// each curve and surface answers for its own in `EntityHeader::placement`.
    pub(crate) placement: Option<Affine>,
    /// Whether the face's normal is opposite to the surface's.
    pub(crate) is_reversed: bool,
    pub(crate) loops: Vec<LoopRecord>,
}

pub(crate) enum LoopRecord {
    /// Edges in order, with the face on their left as seen against the face's normal.
    Edges(Vec<EdgeRecord>),
    /// A single point, such as the apex of a cone.
    Vertex(Point),
    /// The corners of a planar polygon in that same order, each with a key as in `EdgeRecord`.
    Polygon(Vec<(Key, Point)>),
    /// A closed curve that belongs to this face alone, and may run either way round.
    Curves(Vec<CurveRecord>),
    /// The boundary of the surface's own domain.
    Natural,
}

/// What identifies an edge or a vertex: its entity, and its place if the entity is a list.
pub(crate) type Key = (EntityId, usize);

/// One use of an edge that faces share.
pub(crate) struct EdgeRecord {
    pub(crate) key: Key,
    pub(crate) curve: EntityId,
    /// The start and the end of the edge, whichever way the loop uses it.
    pub(crate) vertices: [(Key, Point); 2],
    /// Whether the curve runs from the edge's end to its start.
    pub(crate) is_against_curve: bool,
    /// Whether the loop runs from the edge's end to its start.
    pub(crate) is_reversed: bool,
}

/// A stretch of a loose face's boundary. Any of its curves may be composite.
pub(crate) struct CurveRecord {
    pub(crate) in_space: Option<EntityId>,
    /// Whether the boundary runs against the curve in space.
    pub(crate) is_reversed: bool,
    /// The same stretch in the surface's parameters, in order and in the direction of the boundary. It may be empty.
    pub(crate) in_parameters: Vec<EntityId>,
    /// The transformation of the curve in space by the entity that lists it.
    pub(crate) placement: Option<Affine>,
}
