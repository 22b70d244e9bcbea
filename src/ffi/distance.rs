//! The proved distance.

use super::{Out, bezkit_context, bezkit_geometry, bezkit_status, boundary};
use crate::Distance;

/// Proved bounds on the largest distance at equal parameters, rounding included.
#[repr(C)]
pub struct bezkit_distance_info {
    /// The two are at least this far apart somewhere.
    pub lower: f64,
    /// They are nowhere further apart.
    pub upper: f64,
}

/// Fills `info` with the distance between two geometries over the same domain. Their degrees, knots and weights may
/// differ.
///
/// Errors: BEZKIT_INVALID_INPUT if the shapes, dimensions or domains differ; BEZKIT_CANCELLED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_geometry_distance(
    context: Option<&bezkit_context>,
    geometry: Option<&bezkit_geometry>,
    other: Option<&bezkit_geometry>,
    info: *mut bezkit_distance_info,
) -> bezkit_status {
    boundary(context, |cx| unsafe {
        let (geometry, info) = (bezkit_geometry::get("geometry", geometry)?, Out::new("info", info)?);
        let Distance { lower, upper } = geometry.distance(bezkit_geometry::get("other", other)?, cx)?;
        info.set(bezkit_distance_info { lower, upper })
    })
}

/// Makes the squared distance between two Bezier functions of one shape, as a Bezier function of dimension 1, and
/// gives its integral over the domain. Either output may be NULL. Free `result` with bezkit_geometry_free().
///
/// Errors: BEZKIT_INVALID_INPUT if the shapes or dimensions differ; BEZKIT_UNSUPPORTED for a spline; BEZKIT_CANCELLED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_geometry_squared_error(
    context: Option<&bezkit_context>,
    geometry: Option<&bezkit_geometry>,
    other: Option<&bezkit_geometry>,
    result: *mut *mut bezkit_geometry,
    integral: *mut f64,
) -> bezkit_status {
    boundary(context, |cx| unsafe {
        let (result, integral) = (Out::optional("result", result)?, Out::optional("integral", integral)?);
        let (own, other) = (bezkit_geometry::bezier("geometry", geometry)?, bezkit_geometry::bezier("other", other)?);
        let error = own.squared_error(other, cx)?;
        result.give(error.function.into())?;
        integral.set(error.integral)
    })
}
