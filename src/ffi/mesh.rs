//! Polylines and triangle meshes.

use std::ffi::c_char;

use super::{Buffer, Out, bezkit_context, bezkit_geometry, bezkit_status, boundary, free, required, slice, string};
use crate::{Context, Mesh, Polyline, Result, obj};

/// The triangles of a surface, or the polyline of a curve. It never changes. As in an OBJ file, the corners of
/// triangles have two kinds of index: a place in space is one vertex, but on a seam, a crease or a pole it has several
/// pairs of parameters and several normals.
pub struct bezkit_mesh {
    /// It is empty for a curve, which thus has no triangles, normals or corners.
    surface: Mesh,
    curve: Option<Polyline>,
}

impl bezkit_mesh {
    pub(super) fn copy_of(mesh: &Mesh, cx: &Context) -> Result<Self> {
        let surface = Mesh {
            points: cx.copied(&mesh.points)?,
            triangles: cx.copied(&mesh.triangles)?,
            parameters: cx.copied(&mesh.parameters)?,
            normals: cx.copied(&mesh.normals)?,
            corners: cx.copied(&mesh.corners)?,
            bound: mesh.bound,
        };
        Ok(Self { surface, curve: None })
    }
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
    /// The number of triangles. A polyline has none, and its vertices are in order along the curve.
    pub triangle_count: usize,
    /// A proved bound on the distance from the geometry at equal parameters, at most the tolerance. For a part
    /// of a model, it is the largest bound of its faces.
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
        result.give(match geometry.shape().directions() {
            1 => bezkit_mesh { surface: Mesh::default(), curve: Some(geometry.polyline(tolerance, max_vertices, cx)?) },
            _ => bezkit_mesh { surface: geometry.mesh(tolerance, max_vertices, cx)?, curve: None },
        })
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
        let bezkit_mesh { surface, curve } = required("mesh", mesh)?;
        let (dimension, vertex_count, parameter_count, bound) = match curve {
            Some(Polyline { points, parameters: t, bound }) => (points.len() / t.len(), t.len(), t.len(), *bound),
            None => (3, surface.points.len(), surface.parameters.len(), surface.bound),
        };
        let (info, triangle_count) = (Out::new("info", info)?, surface.triangles.len());
        info.set(bezkit_mesh_info { dimension, vertex_count, parameter_count, triangle_count, bound })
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
        let (buffer, mesh) = (Buffer::new("points", points, capacity, size)?, required("mesh", mesh)?);
        buffer.write(mesh.curve.as_ref().map_or(mesh.surface.points.as_flattened(), |curve| &curve.points))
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
        Buffer::new("triangles", triangles, capacity, size)?
            .write(required("mesh", mesh)?.surface.triangles.as_flattened())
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
        let (buffer, mesh) = (Buffer::new("parameters", parameters, capacity, size)?, required("mesh", mesh)?);
        buffer.write(mesh.curve.as_ref().map_or(mesh.surface.parameters.as_flattened(), |curve| &curve.parameters))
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
        Buffer::new("normals", normals, capacity, size)?.write(required("mesh", mesh)?.surface.normals.as_flattened())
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
        Buffer::new("corners", corners, capacity, size)?.write(required("mesh", mesh)?.surface.corners.as_flattened())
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
        let (meshes, names) = (slice("meshes", meshes, count)?, slice("names", names, count)?);
        for i in 0..count {
            let name = string(&format!("names[{i}]"), names[i])?;
            match required(&format!("meshes[{i}]"), meshes[i].as_ref())? {
                bezkit_mesh { curve: Some(curve), .. } => file.polyline(name, curve, cx)?,
                bezkit_mesh { surface, .. } => file.mesh(name, surface, cx)?,
            }
        }
        contents.write_string(file.finish())
    })
}
