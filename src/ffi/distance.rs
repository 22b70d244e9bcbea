//! The proved distance.

use super::map::{MapsOut, bezkit_map};
use super::{Out, bezkit_context, bezkit_geometry, bezkit_status, boundary, unless_zero};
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

/// Finds maps from the parameters of a curve or surface onto those of another, and proves a `bound` on the distance
/// between `geometry` at t and `other` at phi(t). Domains, degrees, knots and weights may differ. The maps rise, so
/// both shapes must run the same way from the same start. If the bound is just above `tolerance`, the proof works
/// harder to bring it below; pass 0 for none. Triangles have no maps, and are taken at equal parameters. Free each map
/// with bezkit_map_free().
///
/// Errors: BEZKIT_INVALID_INPUT if the shapes or dimensions differ, or for a bad tolerance; BEZKIT_UNATTAINABLE if no
/// map is found; BEZKIT_CANCELLED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_geometry_matching(
    context: Option<&bezkit_context>,
    geometry: Option<&bezkit_geometry>,
    other: Option<&bezkit_geometry>,
    tolerance: f64,
    bound: *mut f64,
    map_u: *mut *mut bezkit_map,
    map_v: *mut *mut bezkit_map,
) -> bezkit_status {
    boundary(context, |cx| unsafe {
        let (geometry, other) = (bezkit_geometry::get("geometry", geometry)?, bezkit_geometry::get("other", other)?);
        let (bound, maps) = (Out::new("bound", bound)?, MapsOut::new(map_u, map_v)?);
        let found = geometry.matching(other, unless_zero(tolerance), cx)?;
        maps.give(found.maps)?;
        bound.set(found.bound)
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
