//! Polylines and triangle meshes.

use std::ffi::c_char;

use super::arguments::{Buffer, Out, free, required, slice, string};
use super::boundary::boundary;
use super::context::bezkit_context;
use super::geometry::bezkit_geometry;
use super::status::bezkit_status;
use crate::{Mesh, Polyline, obj};

/// The triangles of a surface, or the polyline of a curve. It never changes. As in an OBJ file, the corners of
/// triangles have two kinds of index: a place in space is one vertex, but on a seam, a crease or a pole it has several
/// pairs of parameters and several normals.
pub struct bezkit_mesh(Drawing);

enum Drawing {
    Mesh(Mesh),
    Polyline(Polyline),
}

/// The sizes of a mesh.
#[repr(C)]
pub struct bezkit_mesh_info {
    /// The number of coordinates of a vertex.
    pub dimension: usize,
    /// The number of vertices.
    pub vertex_count: usize,
    /// The number of pairs (u, v), each with a normal. A polyline has one t for each vertex, and no normals.
    pub parameter_count: usize,
    /// 0 for a polyline, whose vertices are in order.
    pub triangle_count: usize,
    /// A proved bound on the distance from the geometry at equal parameters, at most the tolerance.
    pub bound: f64,
}

/// Makes a polyline within `tolerance` of a curve, or triangles within `tolerance` of a surface or Bezier triangle in
/// space. These have no cracks between spans, across seams or at poles, none is without area, and points that coincide
/// are one vertex. Free `result` with bezkit_mesh_free().
///
/// Errors: BEZKIT_LIMIT_EXCEEDED if it takes more than `max_vertices`; BEZKIT_UNATTAINABLE for a tolerance below
/// rounding, or a surface without area; BEZKIT_UNSUPPORTED for a surface whose dimension is not 3; BEZKIT_CANCELLED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_mesh_new(
    context: Option<&bezkit_context>,
    geometry: Option<&bezkit_geometry>,
    tolerance: f64,
    max_vertices: usize,
    result: *mut *mut bezkit_mesh,
) -> bezkit_status {
    boundary(context, |cx| unsafe {
        let (result, geometry) = (Out::new("result", result)?, bezkit_geometry::get("geometry", geometry)?);
        result.give(bezkit_mesh(match geometry.shape().directions() {
            1 => Drawing::Polyline(geometry.polyline(tolerance, max_vertices, cx)?),
            _ => Drawing::Mesh(geometry.mesh(tolerance, max_vertices, cx)?),
        }))
    })
}

/// Frees a mesh. Never fails.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_mesh_free(mesh: *mut bezkit_mesh) {
    unsafe { free(mesh) }
}

/// Fills `info` with the sizes and the bound.
///
/// Errors: only the common ones.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_mesh_describe(
    context: Option<&bezkit_context>,
    mesh: Option<&bezkit_mesh>,
    info: *mut bezkit_mesh_info,
) -> bezkit_status {
    boundary(context, |_| unsafe {
        let (dimension, numbers, parameter_count, triangle_count, bound) = match &required("mesh", mesh)?.0 {
            Drawing::Mesh(mesh) => (3, 3 * mesh.points.len(), mesh.parameters.len(), mesh.triangles.len(), mesh.bound),
            Drawing::Polyline(Polyline { points, parameters, bound }) => {
                (points.len() / parameters.len(), points.len(), parameters.len(), 0, *bound)
            }
        };
        let vertex_count = numbers / dimension;
        Out::new("info", info)?.set(bezkit_mesh_info {
            dimension,
            vertex_count,
            parameter_count,
            triangle_count,
            bound,
        })
    })
}

/// Copies the vertices into your buffer: `vertex_count * dimension` numbers.
///
/// Errors: BEZKIT_BUFFER_TOO_SMALL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_mesh_points(
    context: Option<&bezkit_context>,
    mesh: Option<&bezkit_mesh>,
    points: *mut f64,
    capacity: usize,
    size: *mut usize,
) -> bezkit_status {
    boundary(context, |_| unsafe {
        Buffer::new("points", points, capacity, size)?.write(match &required("mesh", mesh)?.0 {
            Drawing::Mesh(mesh) => mesh.points.as_flattened(),
            Drawing::Polyline(line) => &line.points,
        })
    })
}

/// Copies the vertex indices of the triangles, anticlockwise about the normal, into your buffer: `3 * triangle_count`.
///
/// Errors: BEZKIT_BUFFER_TOO_SMALL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_mesh_triangles(
    context: Option<&bezkit_context>,
    mesh: Option<&bezkit_mesh>,
    triangles: *mut u32,
    capacity: usize,
    size: *mut usize,
) -> bezkit_status {
    boundary(context, |_| unsafe {
        Buffer::new("triangles", triangles, capacity, size)?.write(match &required("mesh", mesh)?.0 {
            Drawing::Mesh(mesh) => mesh.triangles.as_flattened(),
            Drawing::Polyline(_) => &[],
        })
    })
}

/// Copies the parameters into your buffer: `2 * parameter_count` numbers, or `parameter_count` for a polyline.
///
/// Errors: BEZKIT_BUFFER_TOO_SMALL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_mesh_parameters(
    context: Option<&bezkit_context>,
    mesh: Option<&bezkit_mesh>,
    parameters: *mut f64,
    capacity: usize,
    size: *mut usize,
) -> bezkit_status {
    boundary(context, |_| unsafe {
        Buffer::new("parameters", parameters, capacity, size)?.write(match &required("mesh", mesh)?.0 {
            Drawing::Mesh(mesh) => mesh.parameters.as_flattened(),
            Drawing::Polyline(line) => &line.parameters,
        })
    })
}

/// Copies the unit normals into your buffer: `3 * parameter_count` numbers, or none for a polyline.
///
/// Errors: BEZKIT_BUFFER_TOO_SMALL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_mesh_normals(
    context: Option<&bezkit_context>,
    mesh: Option<&bezkit_mesh>,
    normals: *mut f64,
    capacity: usize,
    size: *mut usize,
) -> bezkit_status {
    boundary(context, |_| unsafe {
        Buffer::new("normals", normals, capacity, size)?.write(match &required("mesh", mesh)?.0 {
            Drawing::Mesh(mesh) => mesh.normals.as_flattened(),
            Drawing::Polyline(_) => &[],
        })
    })
}

/// Copies the indices of the parameters and normals of the triangles into your buffer: `3 * triangle_count`.
///
/// Errors: BEZKIT_BUFFER_TOO_SMALL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_mesh_corners(
    context: Option<&bezkit_context>,
    mesh: Option<&bezkit_mesh>,
    corners: *mut u32,
    capacity: usize,
    size: *mut usize,
) -> bezkit_status {
    boundary(context, |_| unsafe {
        Buffer::new("corners", corners, capacity, size)?.write(match &required("mesh", mesh)?.0 {
            Drawing::Mesh(mesh) => mesh.corners.as_flattened(),
            Drawing::Polyline(_) => &[],
        })
    })
}

/// Writes `count` meshes, each with its name, to your buffer as the text of one OBJ file with a final NUL. Texture
/// coordinates are the parameters.
///
/// Errors: BEZKIT_UNSUPPORTED for a polyline of dimension above 3; BEZKIT_BUFFER_TOO_SMALL; BEZKIT_CANCELLED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_mesh_write_obj(
    context: Option<&bezkit_context>,
    meshes: *const *const bezkit_mesh,
    names: *const *const c_char,
    count: usize,
    contents: *mut c_char,
    capacity: usize,
    size: *mut usize,
) -> bezkit_status {
    boundary(context, |cx| unsafe {
        let (contents, mut file) = (Buffer::new("contents", contents, capacity, size)?, obj::Writer::new());
        for (i, (mesh, &name)) in slice("meshes", meshes, count)?.iter().zip(slice("names", names, count)?).enumerate()
        {
            let name = string(&format!("names[{i}]"), name)?;
            match &required(&format!("meshes[{i}]"), mesh.as_ref())?.0 {
                Drawing::Mesh(mesh) => file.mesh(name, mesh, cx)?,
                Drawing::Polyline(line) => file.polyline(name, line, cx)?,
            }
        }
        contents.write_string(file.finish())
    })
}
