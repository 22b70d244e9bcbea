//! Meshing the trimmed faces of a model, so that neighbours share their points.
//!
//! Each edge is divided once, finely enough for its curve and for all its faces (`edges`). A face then takes those
//! points as polygons in its parameters (`outline`), cut open if they go around a closed surface (`bridge`). The polygons
//! are stretched (`metric`) and triangulated (`sheet`), and points are added until `certify` has proved every triangle (`refine`). Where the
//! polygons turn out too coarse, the face asks for more points on those edges, and all faces on them start again
//! (`rounds`). `assemble` numbers the vertices of a part, and turns its closed shells outwards. `cover` keeps the triangles in
//! the parameters instead, for the analysis of a face.

mod assemble;
mod bridge;
mod cover;
mod edges;
mod metric;
mod node;
mod outline;
mod refine;
mod rounds;
mod sheet;

pub(crate) use cover::Cover;

use super::model_mesh::ModelMesh;
use crate::kernel::check;
use crate::model::brep::{Model, Part};
use crate::{Context, Result};
use node::Request;

impl Model {
    /// A mesh of each part whose triangles are proved to be within `tolerance` of their faces' surfaces, wherever the part
    /// is placed. Neighbouring faces share their points along an edge, so a closed solid gives a closed mesh, which faces
    /// outwards. A face that has a fault, or needs more than `max_vertices`, gets an error, and the others are still done.
    ///
    /// The shared points lie on the edges' curves. Where the file has a gap between an edge and its face, the triangles
    /// beside it are that much further from the surface, which the face's [bound](crate::cad::FaceMesh::bound) includes.
    pub fn mesh(&self, tolerance: f64, max_vertices: usize, cx: &Context) -> Result<ModelMesh> {
        check::positive("tolerance", tolerance)?;
        let mut scales = cx.filled(self.parts.len(), 0.0_f64)?;
        for instance in &self.instances {
            scales[instance.part] = scales[instance.part].max(instance.affine().scales()[1]);
        }
        let max_vertices = max_vertices.min(u32::MAX as usize / 16);
        let mesh_part = |index: usize, part: &Part| {
            let scale = if scales[index] > 0.0 { scales[index] } else { 1.0 };
            let request = Request { tolerance: tolerance / scale, max_vertices, straying: None };
            let (edges, sheets) = rounds::sheets(part, request, cx)?;
            assemble::assemble(part, &edges, sheets, scale, cx)
        };
        self.each_part(cx, mesh_part).map(|parts| ModelMesh { parts })
    }
}
