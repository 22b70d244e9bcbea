//! The mesh of a whole model.

use std::ops::Range;

use super::mesh::Mesh;
use crate::Result;

/// The meshes of a model's parts, each once and in its own coordinates. The model's instances place them.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct ModelMesh {
    /// One for each of the model's parts, in their order.
    pub parts: Vec<PartMesh>,
}

/// The mesh of one part.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct PartMesh {
    /// The triangles of all its faces, which share their vertices along the edges. Parameters are in millimetres and
    /// radians. Normals point out of a solid. The bound is the largest of the faces'.
    pub mesh: Mesh,
    /// For each of the part's faces, what it became or why it has no triangles.
    pub faces: Vec<Result<FaceMesh>>,
    /// The points that divide each of the part's edges, in the order in which a [`Check`](crate::cad::Check) lists those.
    /// An edge that could not be divided has none.
    pub edges: Vec<Vec<[f64; 3]>>,
}

/// The share of one face in the mesh of its part.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct FaceMesh {
    /// Its triangles among those of the part.
    pub triangles: Range<usize>,
    /// A proved bound on their distance from the face's surface, in the model. It includes the `gap`, and is above the
    /// tolerance only if that is more than an eighth of the tolerance.
    pub bound: f64,
    /// The largest distance from the surface of a vertex that lies on one of the face's edges.
    pub gap: f64,
}
