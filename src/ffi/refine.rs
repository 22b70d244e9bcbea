//! Exact changes of a geometry's representation.

use super::{Out, bezkit_context, bezkit_geometry, bezkit_status, boundary, slice};
use crate::Geometry;

/// Makes the same geometry at higher degrees. Curves and triangles ignore `degree_v`. Free `result` with
/// bezkit_geometry_free().
///
/// Errors: BEZKIT_INVALID_INPUT for a degree below the present one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_geometry_elevate(
    context: Option<&bezkit_context>,
    geometry: Option<&bezkit_geometry>,
    degree_u: usize,
    degree_v: usize,
    result: *mut *mut bezkit_geometry,
) -> bezkit_status {
    boundary(context, |cx| unsafe {
        Out::new("result", result)?.give(match bezkit_geometry::get("geometry", geometry)? {
            Geometry::Spline(spline) => spline.elevate([degree_u, degree_v], cx)?.into(),
            Geometry::Bezier(bezier) => bezier.elevate([degree_u, degree_v], cx)?.into(),
        })
    })
}

/// Makes the parts before and after parameter `at` of `axis` (0 for t or u, 1 for v). The parts of a spline keep their
/// parameters; those of a Bezier function each get the unit domain. Free both with bezkit_geometry_free().
///
/// Errors: BEZKIT_INVALID_INPUT unless `at` lies strictly inside the axis; BEZKIT_UNSUPPORTED for a triangle.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_geometry_split(
    context: Option<&bezkit_context>,
    geometry: Option<&bezkit_geometry>,
    axis: usize,
    at: f64,
    before: *mut *mut bezkit_geometry,
    after: *mut *mut bezkit_geometry,
) -> bezkit_status {
    boundary(context, |cx| unsafe {
        let (before, after) = (Out::new("before", before)?, Out::new("after", after)?);
        let [first, second] = match bezkit_geometry::get("geometry", geometry)? {
            Geometry::Spline(spline) => spline.split(axis, at, cx)?.map(Into::into),
            Geometry::Bezier(bezier) => bezier.split(axis, at, cx)?.map(Into::into),
        };
        before.give(first)?;
        after.give(second)
    })
}

/// Makes the part of a triangle between three points (u, v) of its domain, the 6 numbers in `corners`, which become
/// (1, 0), (0, 1) and (0, 0). Free `result` with bezkit_geometry_free().
///
/// Errors: BEZKIT_INVALID_INPUT for a corner outside the domain; BEZKIT_UNSUPPORTED for any other shape.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_geometry_sub_triangle(
    context: Option<&bezkit_context>,
    geometry: Option<&bezkit_geometry>,
    corners: *const f64,
    result: *mut *mut bezkit_geometry,
) -> bezkit_status {
    boundary(context, |cx| unsafe {
        let corners = slice("corners", corners.cast::<[[f64; 2]; 3]>(), 1)?[0];
        Out::new("result", result)?
            .give(bezkit_geometry::bezier("geometry", geometry)?.sub_triangle(corners, cx)?.into())
    })
}

/// Makes the same geometry as a clamped spline with `knot_count` more knots in `axis` (0 for t or u, 1 for v), given
/// in any order. No knot is repeated more than degree + 1 times. Free `result` with bezkit_geometry_free().
///
/// Errors: BEZKIT_INVALID_INPUT for a knot outside the domain; BEZKIT_UNSUPPORTED for a triangle.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_geometry_insert_knots(
    context: Option<&bezkit_context>,
    geometry: Option<&bezkit_geometry>,
    axis: usize,
    knots: *const f64,
    knot_count: usize,
    result: *mut *mut bezkit_geometry,
) -> bezkit_status {
    boundary(context, |cx| unsafe {
        let (spline, knots) = (bezkit_geometry::spline("geometry", geometry)?, slice("knots", knots, knot_count)?);
        Out::new("result", result)?.give(spline.insert_knots(axis, knots, cx)?.into())
    })
}
