//! Level curves, reflection lines, isophotes and plane sections.

use super::field::bezkit_field;
use super::{Buffer, Out, bezkit_context, bezkit_geometry, bezkit_status, boundary, element, free, required, vector};
use crate::{LevelCurve, Light};

/// Polylines in the domain of a surface. A closed one ends with its first vertex. They never change.
pub struct bezkit_level_curves(Vec<LevelCurve>);

/// Finds the curves along which a scalar field over a surface's domain crosses `level`. No closed loop is missed that
/// extends over more than `loop_size` of the domain in u or in v. Free `result` with bezkit_level_curves_free().
///
/// Errors: BEZKIT_INVALID_INPUT for a field that is not scalar or is over a curve, or a `loop_size` outside 1e-7 to 1;
/// BEZKIT_LIMIT_EXCEEDED if that size needs too many cells.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_field_level_curves(
    context: Option<&bezkit_context>,
    field: Option<&bezkit_field>,
    level: f64,
    loop_size: f64,
    result: *mut *mut bezkit_level_curves,
) -> bezkit_status {
    boundary(context, |cx| unsafe {
        let result = Out::new("result", result)?;
        result.give(bezkit_level_curves(required("field", field)?.0.level_curves(level, loop_size, cx)?))
    })
}

/// Finds the curves along which a surface of dimension 3 mirrors an endless straight light into the eye. `eye`,
/// `light_point` and `light_direction` have three numbers each. Free `result` with bezkit_level_curves_free().
///
/// Errors: those of bezkit_field_level_curves(); BEZKIT_INVALID_INPUT for a zero direction; BEZKIT_UNSUPPORTED for a
/// curve or another dimension.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_geometry_reflection_lines(
    context: Option<&bezkit_context>,
    surface: Option<&bezkit_geometry>,
    eye: *const f64,
    light_point: *const f64,
    light_direction: *const f64,
    loop_size: f64,
    result: *mut *mut bezkit_level_curves,
) -> bezkit_status {
    boundary(context, |cx| unsafe {
        let (surface, result) = (bezkit_geometry::get("surface", surface)?, Out::new("result", result)?);
        let light = Light {
            point: vector("light_point", light_point)?,
            direction: vector("light_direction", light_direction)?,
        };
        result.give(bezkit_level_curves(surface.reflection_lines(vector("eye", eye)?, &light, loop_size, cx)?))
    })
}

/// Computes the squared sine of the draft angle of a surface of dimension 3. That is the angle between the tangent
/// plane and `direction`, which has three numbers. Free `result` with bezkit_field_free().
///
/// Errors: BEZKIT_INVALID_INPUT for a zero direction; BEZKIT_UNSUPPORTED for a curve or another dimension;
/// BEZKIT_LIMIT_EXCEEDED for a field above degree 500.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_geometry_squared_draft_sine(
    context: Option<&bezkit_context>,
    surface: Option<&bezkit_geometry>,
    direction: *const f64,
    result: *mut *mut bezkit_field,
) -> bezkit_status {
    boundary(context, |cx| unsafe {
        let (surface, result) = (bezkit_geometry::get("surface", surface)?, Out::new("result", result)?);
        result.give(bezkit_field(surface.squared_draft_sine(vector("direction", direction)?, cx)?))
    })
}

/// Finds the curves along which a surface of dimension 3 has this draft `angle`, in radians. It is positive where
/// Xu x Xv leans towards `direction`, and 0 gives the silhouette. Free `result` with bezkit_level_curves_free().
///
/// Errors: those of bezkit_field_level_curves() and bezkit_geometry_squared_draft_sine(); BEZKIT_INVALID_INPUT for an
/// angle beyond a right angle.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_geometry_isophotes(
    context: Option<&bezkit_context>,
    surface: Option<&bezkit_geometry>,
    direction: *const f64,
    angle: f64,
    loop_size: f64,
    result: *mut *mut bezkit_level_curves,
) -> bezkit_status {
    boundary(context, |cx| unsafe {
        let (surface, result) = (bezkit_geometry::get("surface", surface)?, Out::new("result", result)?);
        result.give(bezkit_level_curves(surface.isophotes(vector("direction", direction)?, angle, loop_size, cx)?))
    })
}

/// Finds the curves along which a surface of dimension 3 crosses the plane through `point` with this `normal`. Both
/// have three numbers. Free `result` with bezkit_level_curves_free().
///
/// Errors: those of bezkit_field_level_curves(); BEZKIT_INVALID_INPUT for a zero normal; BEZKIT_UNSUPPORTED for a curve
/// or another dimension.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_geometry_sections(
    context: Option<&bezkit_context>,
    surface: Option<&bezkit_geometry>,
    point: *const f64,
    normal: *const f64,
    loop_size: f64,
    result: *mut *mut bezkit_level_curves,
) -> bezkit_status {
    boundary(context, |cx| unsafe {
        let (surface, result) = (bezkit_geometry::get("surface", surface)?, Out::new("result", result)?);
        let (point, normal) = (vector("point", point)?, vector("normal", normal)?);
        result.give(bezkit_level_curves(surface.sections(point, normal, loop_size, cx)?))
    })
}

/// Frees the curves. Never fails.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_level_curves_free(curves: *mut bezkit_level_curves) {
    unsafe { free(curves) }
}

/// Writes the number of curves to `count`.
///
/// Errors: only the common ones.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_level_curves_count(
    context: Option<&bezkit_context>,
    curves: Option<&bezkit_level_curves>,
    count: *mut usize,
) -> bezkit_status {
    boundary(context, |_| unsafe { Out::new("count", count)?.set(required("curves", curves)?.0.len()) })
}

/// Writes the vertices of the curve at `index`: the points on `surface`, or pairs (u, v) if `surface` is NULL.
///
/// Errors: BEZKIT_INVALID_INPUT for an index past the end, or a surface whose domain does not hold the curve.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_level_curves_vertices(
    context: Option<&bezkit_context>,
    curves: Option<&bezkit_level_curves>,
    index: usize,
    surface: Option<&bezkit_geometry>,
    vertices: *mut f64,
    capacity: usize,
    size: *mut usize,
) -> bezkit_status {
    boundary(context, |cx| unsafe {
        let vertices = Buffer::new("vertices", vertices, capacity, size)?;
        let curve = element(&required("curves", curves)?.0, index)?;
        match surface {
            Some(surface) => vertices.write(&curve.points(&surface.0, cx)?),
            None => vertices.write(curve.parameters.as_flattened()),
        }
    })
}
