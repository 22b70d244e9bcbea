//! Meshing the trimmed faces of a model, so that neighbours share their points.
//!
//! Each edge is divided once, finely enough for its curve and for all its faces (`edges`). A face then takes those
//! points as polygons in its parameters (`outline`), cut open if they go around a closed surface (`bridge`). The polygons
//! are stretched (`metric`) and triangulated (`sheet`), and points are added until `certify` has proved every triangle (`refine`). Where the
//! polygons turn out too coarse, the face asks for more points on those edges, and all faces on them start again.
//! `assemble` numbers the vertices of a part, and turns its closed shells outwards.

mod assemble;
mod bridge;
mod edges;
mod metric;
mod node;
mod outline;
mod refine;
mod sheet;

use super::model_mesh::{ModelMesh, PartMesh};
use crate::error::unless_cancelled;
use crate::kernel::check;
use crate::model::brep::{Model, Part};
use crate::{Context, Error, Result};
use edges::EdgePoints;
use node::Request;
use refine::Attempt;

/// How often a face may ask for more points where its polygons cross. Edges that really cross would go on for ever.
const ROUNDS_FOR_CROSSINGS: usize = 6;
/// How often it may ask at all. Each round halves a segment.
const ROUNDS: usize = 30;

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
        let total: usize = self.parts.iter().map(|part| part.faces.len() + 1).sum();
        let (mut parts, mut done) = (cx.with_capacity(self.parts.len())?, 0);
        for (part, scale) in self.parts.iter().zip(scales) {
            let (scale, share) = (if scale > 0.0 { scale } else { 1.0 }, [done, done + part.faces.len() + 1]);
            let request =
                Request { tolerance: tolerance / scale, max_vertices: max_vertices.min(u32::MAX as usize / 16) };
            parts
                .push(cx.step(share.map(|faces| faces as f64 / total as f64), || mesh_part(part, request, scale, cx))?);
            done = share[1];
        }
        Ok(ModelMesh { parts })
    }
}

fn mesh_part(part: &Part, request: Request, scale: f64, cx: &Context) -> Result<PartMesh> {
    let divide = |cx: &Context, edge| unless_cancelled(EdgePoints::new(part, edge, request, cx));
    let mut edges = cx.step([0.0, 0.2], || cx.map(&part.edges, divide))?;
    let mut sheets = cx.collect(part.faces.iter().map(|_| None))?;
    let mut asking = cx.collect(0..part.faces.len())?;
    for round in 0.. {
        // The faces that asked come first, so that their neighbours start again only once.
        let faces = if asking.is_empty() {
            cx.collect((0..sheets.len()).filter(|&face| sheets[face].is_none()))?
        } else {
            asking
        };
        if faces.is_empty() {
            break;
        }
        let attempt = |cx: &Context, &face: &usize| {
            unless_cancelled(refine::attempt(part, face, &edges, request, round < ROUNDS_FOR_CROSSINGS, cx))
        };
        let attempts = cx.step(if round == 0 { [0.2, 0.95] } else { [0.95; 2] }, || cx.map(&faces, attempt))?;
        let mut wanted = Vec::new();
        asking = Vec::new();
        for (face, attempt) in faces.into_iter().zip(attempts) {
            match attempt {
                Ok(Attempt::Coarse(segments)) if round < ROUNDS => {
                    cx.extend(&mut wanted, segments.into_iter())?;
                    cx.push(&mut asking, face)?;
                }
                Ok(Attempt::Coarse(segments)) => {
                    let message =
                        format!("no bound can be proved along its edge {}", part.edges[segments[0].edge].name);
                    sheets[face] = Some(Err(Error::Unattainable(message.into())));
                }
                Ok(Attempt::Done(mesh)) => sheets[face] = Some(Ok(mesh)),
                Err(error) => sheets[face] = Some(Err(error)),
            }
        }
        cx.sort_by(&mut wanted, Ord::cmp)?;
        wanted.dedup();
        for segments in wanted.chunk_by(|a, b| a.edge == b.edge) {
            let (edge, points) = (&part.edges[segments[0].edge], &mut edges[segments[0].edge]);
            if let Ok(old) = points {
                *points = unless_cancelled(old.halved(part, edge, segments, request, cx))?;
            }
            edge.uses.iter().for_each(|id| sheets[id.face] = None);
        }
    }
    assemble::assemble(part, &edges, cx.collect(sheets.into_iter().flatten())?, scale, cx)
}
