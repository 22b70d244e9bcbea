//! The faces, loops, edges and vertices of one part, in millimetres and in the part's own coordinates.

use std::sync::Arc;

use crate::Error;
use crate::geometry::affine::{Affine, Point};
use crate::geometry::exact::{Curve, Path, Surface, Uv};
use crate::geometry::spline::Knots;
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
    /// About the diagonal of the box around it.
    pub(crate) size: f64,
    /// Whether faces count as tangent whichever way their normals point. Only the excerpt of an edge is so.
    pub(crate) is_two_sided: bool,
}

/// A bounded region of one surface.
#[derive(Clone, Debug)]
pub struct Face {
    pub(crate) entity: EntityId,
    /// The entity of its surface, and the likeliest map from the file's parameters on that to those of `surface`.
    pub(crate) host: Option<(EntityId, Affine)>,
    /// The entity's number as users write it.
    pub(crate) name: String,
    pub(crate) label: String,
    /// Its own colour, or else that of its solid.
    pub(crate) colour: Option<Colour>,
    /// An index into `Part::shells`.
    pub(crate) shell: usize,
    pub(crate) kind: &'static str,
    /// The splines of which its surface is made.
    pub(crate) splines: Vec<Arc<SplineUse>>,
    /// Whether it faces the other way than its surface.
    pub(crate) is_reversed: bool,
    /// The surface, or why the face cannot be understood. Such a face may still have loops, so that its neighbours'
    /// edges are not taken for open ones.
    pub(crate) surface: Result<Surface, Error>,
    pub(crate) loops: Vec<Loop>,
}

/// A spline of the file on which a face or an edge is built.
#[derive(Debug)]
pub(crate) struct SplineUse {
    pub(crate) entity: EntityId,
    /// The entity's number as users write it.
    pub(crate) name: String,
    /// The knots of each direction, as the file has them.
    pub(crate) knots: Vec<Knots>,
    /// Whether the file gives it weights.
    pub(crate) rational: bool,
    /// The parameters between which the file says that it runs, or else its domain.
    pub(crate) range: [[f64; 2]; 2],
    pub(crate) shape: SplineShape,
}

/// A spline in its part's millimetres, with the parameters that the file gives it.
#[derive(Debug)]
pub(crate) enum SplineShape {
    Curve(Curve),
    Surface(Surface),
}

impl SplineUse {
    /// The point at a place in its domain. A curve ignores the second parameter.
    pub(crate) fn point(&self, at: Uv) -> Point {
        match &self.shape {
            SplineShape::Curve(curve) => curve.point(at[0]),
            SplineShape::Surface(surface) => surface.point(at),
        }
    }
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
    /// The face's own curve for the edge, in the direction of the edge, if sewing has put a neighbour's in its place.
    pub(crate) copy: Option<Path>,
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
    pub(crate) splines: Vec<Arc<SplineUse>>,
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

impl Loop {
    /// Makes it run the other way.
    pub(crate) fn reverse(&mut self) {
        self.coedges.reverse();
        self.coedges.iter_mut().for_each(|coedge| coedge.is_reversed ^= true);
        self.advance = self.advance.map(|t| -t);
    }
}

impl Coedge {
    pub(crate) fn new(edge: usize, is_reversed: bool) -> Self {
        Self { edge, is_reversed, trim: None, copy: None, trail: Vec::new() }
    }
}

impl Face {
    /// The number of its entity as it is usually written: `#307` in STEP, `D391` in IGES.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The text that the file attaches to it. It may be empty, and may hold any character.
    pub fn label(&self) -> &str {
        &self.label
    }

    /// Its own colour or else that of its solid, as red, green and blue in sRGB from 0 to 1.
    pub fn colour(&self) -> Option<[f64; 3]> {
        self.colour
    }

    /// The kind of its surface: "plane", "cylinder", "cone", "sphere", "torus", "extrusion", "revolution", "ruled",
    /// "offset" or "spline", or "unknown" if the surface cannot be read. More may be added.
    pub fn kind(&self) -> &'static str {
        self.kind
    }

    /// Why it cannot be understood, if that is so.
    pub fn fault(&self) -> Option<&Error> {
        self.surface.as_ref().err()
    }
}

impl Part {
    /// The name that the file gives it. It may hold any character.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Red, green and blue in sRGB, each from 0 to 1.
    pub fn colour(&self) -> Option<[f64; 3]> {
        self.colour
    }

    /// Its faces, with those that cannot be understood. An assembly may have none.
    pub fn faces(&self) -> &[Face] {
        &self.faces
    }

    /// The number of its solids.
    pub fn solids(&self) -> usize {
        self.shells.iter().filter(|&&kind| kind == ShellKind::Outer).count()
    }

    /// The number of its edges. One that faces share counts once.
    pub fn edge_count(&self) -> usize {
        self.edges.iter().filter(|edge| !edge.uses.is_empty()).count()
    }

    pub(crate) fn coedge(&self, id: CoedgeId) -> &Coedge {
        &self.faces[id.face].loops[id.in_loop].coedges[id.place]
    }

    /// Whether an edge comes from a loose face or from sewing, so that its ends and its vertices are not the file's.
    pub(crate) fn is_loose(&self, edge: &Edge) -> bool {
        let is_loose = |face: usize| self.shells[self.faces[face].shell] == ShellKind::Loose;
        edge.uses.iter().any(|&id| is_loose(id.face) || self.coedge(id).copy.is_some())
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
