//! The mesh of a whole model.
#![allow(dead_code, reason = "some constants serve only the header")]

use std::ffi::c_char;
use std::sync::Arc;

use super::mesh::bezkit_mesh;
use super::model::bezkit_model;
use super::status::{message_of, status_of};
use super::{Buffer, Out, bezkit_context, bezkit_status, boundary, choice, element, free, required};
use crate::Result;
use crate::cad::{FaceMesh, MeshFormat, Model, ModelMesh};

/// The meshes of a model's parts, each once and in its own coordinates. It never changes.
pub struct bezkit_model_mesh {
    mesh: ModelMesh,
    /// It has the names, colours and instances that a file needs.
    model: Arc<Model>,
}

/// The mesh of a model as a whole.
#[repr(C)]
pub struct bezkit_model_mesh_info {
    /// The number of faces that have failed. Those of a part count once, however often it is placed.
    pub failure_count: usize,
    /// The largest bound of the other faces.
    pub bound: f64,
}

/// The share of one face in the mesh of its part. The numbers are 0 if it has failed.
#[repr(C)]
pub struct bezkit_face_mesh_info {
    /// The index of its first triangle.
    pub first_triangle: usize,
    /// The number of its triangles, which follow each other.
    pub triangle_count: usize,
    /// A proved bound on their distance from the face's surface. It includes `gap`, and is above the tolerance only if
    /// that is more than an eighth of the tolerance.
    pub bound: f64,
    /// The largest distance from the surface of a vertex that lies on one of the face's edges.
    pub gap: f64,
    /// BEZKIT_OK, or the error for which it has no triangles: see bezkit_model_mesh_message().
    pub status: bezkit_status,
    /// Always 0.
    pub reserved: i32,
}

/// A file format for meshes: one of BEZKIT_MESH_FORMAT_*.
pub type bezkit_mesh_format = i32;

/// Wavefront OBJ, with an object for each instance and a group for each face.
pub const BEZKIT_MESH_FORMAT_OBJ: bezkit_mesh_format = 0;
/// Binary STL.
pub const BEZKIT_MESH_FORMAT_STL: bezkit_mesh_format = 1;
/// Binary glTF 2.0, with names, colours and instances.
pub const BEZKIT_MESH_FORMAT_GLB: bezkit_mesh_format = 2;

/// The formats in the order of their constants.
const MESH_FORMATS: [MeshFormat; 3] = [MeshFormat::Obj, MeshFormat::Stl, MeshFormat::Glb];

fn share_of(mesh: Option<&bezkit_model_mesh>, part: usize, face: usize) -> Result<&Result<FaceMesh>> {
    element(&element(&required("mesh", mesh)?.mesh.parts, part)?.faces, face)
}

/// Meshes every face of a model within `tolerance` millimetres of its surface. Neighbours share their vertices, so a
/// closed solid gives a closed mesh that faces outwards. The call succeeds even if some faces fail, as one does that
/// needs more than `max_vertices`: check `failure_count`. Free `result` with bezkit_model_mesh_free().
///
/// Errors: BEZKIT_INVALID_INPUT for a tolerance that is not positive; BEZKIT_CANCELLED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_model_mesh_new(
    context: Option<&bezkit_context>,
    model: Option<&bezkit_model>,
    tolerance: f64,
    max_vertices: usize,
    result: *mut *mut bezkit_model_mesh,
) -> bezkit_status {
    boundary(context, |cx| unsafe {
        let (result, model) = (Out::new("result", result)?, required("model", model)?.0.clone());
        result.give(bezkit_model_mesh { mesh: model.mesh(tolerance, max_vertices, cx)?, model })
    })
}

/// Frees the mesh of a model. Never fails.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_model_mesh_free(mesh: *mut bezkit_model_mesh) {
    unsafe { free(mesh) }
}

/// Fills `info` with the number of failures and the bound.
///
/// Errors: only the common ones.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_model_mesh_describe(
    context: Option<&bezkit_context>,
    mesh: Option<&bezkit_model_mesh>,
    info: *mut bezkit_model_mesh_info,
) -> bezkit_status {
    boundary(context, |_| unsafe {
        let parts = &required("mesh", mesh)?.mesh.parts;
        let failure_count = parts.iter().flat_map(|part| &part.faces).filter(|face| face.is_err()).count();
        let bound = parts.iter().map(|part| part.mesh.bound).fold(0.0, f64::max);
        Out::new("info", info)?.set(bezkit_model_mesh_info { failure_count, bound })
    })
}

/// Copies the mesh of the model's part at `index`, whose arrays bezkit_mesh_points() and its like return. It is empty
/// for a part without faces. Free `result` with bezkit_mesh_free().
///
/// Errors: BEZKIT_INVALID_INPUT for an index past the end.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_model_mesh_part(
    context: Option<&bezkit_context>,
    mesh: Option<&bezkit_model_mesh>,
    index: usize,
    result: *mut *mut bezkit_mesh,
) -> bezkit_status {
    boundary(context, |cx| unsafe {
        let part = element(&required("mesh", mesh)?.mesh.parts, index)?;
        Out::new("result", result)?.give(bezkit_mesh::copy_of(&part.mesh, cx)?)
    })
}

/// Fills `info` for a face of a part.
///
/// Errors: BEZKIT_INVALID_INPUT for an index past the end.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_model_mesh_face(
    context: Option<&bezkit_context>,
    mesh: Option<&bezkit_model_mesh>,
    part: usize,
    face: usize,
    info: *mut bezkit_face_mesh_info,
) -> bezkit_status {
    boundary(context, |_| unsafe {
        let share = share_of(mesh, part, face)?.as_ref();
        let (run, bound, gap) = share.map_or((0..0, 0.0, 0.0), |face| (face.triangles.clone(), face.bound, face.gap));
        let (first_triangle, triangle_count, status) = (run.start, run.len(), status_of(share.err()));
        let info = Out::new("info", info)?;
        info.set(bezkit_face_mesh_info { first_triangle, triangle_count, bound, gap, status, reserved: 0 })
    })
}

/// Copies why a face of a part has no triangles into your buffer: its length in bytes, and a NUL. The message is empty
/// if the face has not failed.
///
/// Errors: BEZKIT_INVALID_INPUT for an index past the end; BEZKIT_BUFFER_TOO_SMALL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_model_mesh_message(
    context: Option<&bezkit_context>,
    mesh: Option<&bezkit_model_mesh>,
    part: usize,
    face: usize,
    message: *mut c_char,
    capacity: usize,
    size: *mut usize,
) -> bezkit_status {
    boundary(context, |_| unsafe {
        let buffer = Buffer::new("message", message, capacity, size)?;
        buffer.write_string(message_of(share_of(mesh, part, face)?.as_ref().err()))
    })
}

/// Writes a file with every instance of the model into your buffer: its bytes, without a final NUL. Asking for the size
/// takes as long as writing.
///
/// Errors: BEZKIT_LIMIT_EXCEEDED if the file could pass the memory limit or a limit of its format;
/// BEZKIT_BUFFER_TOO_SMALL; BEZKIT_CANCELLED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_model_mesh_write(
    context: Option<&bezkit_context>,
    mesh: Option<&bezkit_model_mesh>,
    format: bezkit_mesh_format,
    contents: *mut u8,
    capacity: usize,
    size: *mut usize,
) -> bezkit_status {
    boundary(context, |cx| unsafe {
        let buffer = Buffer::new("contents", contents, capacity, size)?;
        let bezkit_model_mesh { mesh, model } = required("mesh", mesh)?;
        buffer.write(&mesh.write(model, choice("format", format, "MESH_FORMAT", &MESH_FORMATS)?, cx)?)
    })
}
