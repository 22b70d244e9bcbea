//! The faces, loops, edges and vertices of one part, in millimetres and in the part's own coordinates.

use crate::Error;
use crate::geometry::affine::Point;
use crate::geometry::exact::{Path, Surface, Uv};
use crate::model::EntityId;
use crate::model::structure::{Colour, ShellKind};

/// A part or an assembly as the file defines it, once, however often it is placed.
#[derive(Clone, Debug, Default)]
pub struct Part {
    pub(crate) name: String,
    pub(crate) colour: Option<Colour>,
    pub(crate) shells: Vec<ShellKind>,
    pub(crate) faces: Vec<Face>,
    pub(crate) edges: Vec<Edge>,
    pub(crate) vertices: Vec<Point>,
    /// The distance that the file says it resolves in this part.
    pub(crate) resolution: Option<f64>,
    /// The distance within which points count as one. It is positive, and small against the part.
    pub(crate) precision: f64,
}

/// A bounded region of one surface.
#[derive(Clone, Debug)]
pub struct Face {
    /// The entity's number as users write it.
    pub(crate) name: String,
    pub(crate) label: String,
    /// Its own colour, or else that of its solid.
    pub(crate) colour: Option<Colour>,
    /// An index into `Part::shells`.
    pub(crate) shell: usize,
    /// The splines of which its surface is made.
    pub(crate) splines: Vec<SplineUse>,
    /// Whether it faces the other way than its surface.
    pub(crate) is_reversed: bool,
    /// The surface, or why the face cannot be understood. Such a face may still have loops, so that its neighbours'
    /// edges are not taken for open ones.
    pub(crate) surface: Result<Surface, Error>,
    pub(crate) loops: Vec<Loop>,
}

/// A spline of the file on which a face or an edge is built.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct SplineUse {
    pub(crate) entity: EntityId,
}

/// A closed chain of coedges.
///
/// It is built with the face on its left as seen against the face's normal, as far as `is_oriented` says that the file
/// tells. Once `region` has traced it, the face lies on its left in the surface's parameters.
#[derive(Clone, Debug, Default)]
pub(crate) struct Loop {
    pub(crate) coedges: Vec<Coedge>,
    pub(crate) is_oriented: bool,
    /// The vertex of a loop that has no edges.
    pub(crate) vertex: Option<usize>,
    /// The periods by which it advances if it goes around a closed surface.
    pub(crate) advance: Uv,
}

/// The use of an edge by one loop.
#[derive(Clone, Debug)]
pub(crate) struct Coedge {
    pub(crate) edge: usize,
    /// Whether the loop runs from the edge's end to its start.
    pub(crate) is_reversed: bool,
    /// The same stretch on the face's surface, in the direction of the edge, if the file's curve for it can be trusted.
    /// Its shares need not match the edge's.
    pub(crate) trim: Option<Path>,
    /// Places of the edge in the surface's parameters, by rising share. `region` fills them in.
    pub(crate) trail: Vec<Station>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Station {
    pub(crate) share: f64,
    /// It runs on past the seam of a closed surface.
    pub(crate) at: Uv,
    /// The share of the coedge's `trim`, if it has one.
    pub(crate) on_trim: f64,
    /// An edge that passes through a pole has two stations there, one on each side.
    pub(crate) is_pole: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Edge {
    /// The number of its entity, or of its curve if it has none.
    pub(crate) name: String,
    pub(crate) path: Path,
    /// Indices into `Part::vertices`, for the shares 0 and 1.
    pub(crate) vertices: [usize; 2],
    /// The splines of which its curve is made.
    pub(crate) splines: Vec<SplineUse>,
    /// One for an open edge, and two for a seam or between two faces. `Part::list_uses` fills them in.
    pub(crate) uses: Vec<CoedgeId>,
}

/// Where a coedge stands in its part.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct CoedgeId {
    pub(crate) face: usize,
    pub(crate) in_loop: usize,
    pub(crate) place: usize,
}

impl Part {
    pub(crate) fn coedge(&self, id: CoedgeId) -> &Coedge {
        &self.faces[id.face].loops[id.in_loop].coedges[id.place]
    }

    /// Brings the `uses` of all edges up to date with the loops.
    pub(crate) fn list_uses(&mut self) {
        self.edges.iter_mut().for_each(|edge| edge.uses.clear());
        for (face, Face { loops, .. }) in self.faces.iter().enumerate() {
            for (in_loop, Loop { coedges, .. }) in loops.iter().enumerate() {
                for (place, coedge) in coedges.iter().enumerate() {
                    self.edges[coedge.edge].uses.push(CoedgeId { face, in_loop, place });
                }
            }
        }
    }
}
