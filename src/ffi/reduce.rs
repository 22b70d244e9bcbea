//! Reduction of the degree and of the knots.

use std::ptr::null_mut;

use super::map::{MapsOut, bezkit_map};
use super::options::bezkit_options;
use super::pieces::{bezkit_piece_info, bezkit_pieces};
use super::status::CallResult;
use super::{Out, bezkit_context, bezkit_geometry, bezkit_status, boundary};
use crate::{Error, Geometry, Piece, Reduced, ReducedBezier, Result, Shape};

/// How a result relates to its source.
#[repr(C)]
pub struct bezkit_reduction_info {
    /// The result is proved to be nowhere further from the source at equal parameters, rounding included. After a
    /// `geometric` reduction, that holds under its maps instead.
    pub bound: f64,
    /// 0 if the source already conformed, and the result is a copy of it. Otherwise 1.
    pub changed: i32,
}

/// Checks the two outputs of a reduction, runs it, and fills them.
unsafe fn deliver(
    result: *mut *mut bezkit_geometry,
    info: *mut bezkit_reduction_info,
    reduce: impl FnOnce() -> Result<(Geometry, f64, bool)>,
) -> CallResult {
    let (result, info) = unsafe { (Out::new("result", result)?, Out::optional("info", info)?) };
    let (geometry, bound, changed) = reduce()?;
    result.give(geometry.into())?;
    info.set(bezkit_reduction_info { bound, changed: changed.into() })
}

fn parts(Reduced { spline, bound, changed, .. }: Reduced) -> (Geometry, f64, bool) {
    (spline.into(), bound, changed)
}

/// Reduces a curve or surface to one spline within the tolerance, as smooth as its degree allows and with few control
/// points. The parameters stay unless `geometric` is set: see bezkit_geometry_reduce_with_maps(). `info` may be NULL.
/// Free `result` with bezkit_geometry_free().
///
/// Errors: BEZKIT_INVALID_INPUT for a bad option; BEZKIT_UNSUPPORTED for a triangle, which needs
/// bezkit_geometry_reduce_to_pieces(), or for options that do not go together; BEZKIT_UNATTAINABLE if the tolerance or
/// another requirement cannot be met; BEZKIT_CANCELLED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_geometry_reduce(
    context: Option<&bezkit_context>,
    geometry: Option<&bezkit_geometry>,
    options: *const bezkit_options,
    result: *mut *mut bezkit_geometry,
    info: *mut bezkit_reduction_info,
) -> bezkit_status {
    unsafe { bezkit_geometry_reduce_with_maps(context, geometry, options, result, info, null_mut(), null_mut()) }
}

/// As bezkit_geometry_reduce(), and gives the maps from the source's parameters to the result's. With `geometric`, each
/// direction has one, which is the identity if sliding gains nothing. Otherwise there are none. Free `result` with
/// bezkit_geometry_free(), and each map with bezkit_map_free().
///
/// Errors: those of bezkit_geometry_reduce().
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_geometry_reduce_with_maps(
    context: Option<&bezkit_context>,
    geometry: Option<&bezkit_geometry>,
    options: *const bezkit_options,
    result: *mut *mut bezkit_geometry,
    info: *mut bezkit_reduction_info,
    map_u: *mut *mut bezkit_map,
    map_v: *mut *mut bezkit_map,
) -> bezkit_status {
    boundary(context, |cx| unsafe {
        if let Shape::Triangle(_) = bezkit_geometry::get("geometry", geometry)?.shape() {
            let advice = "a triangle has no spline form; reduce it to Bézier pieces, or as one Bézier function";
            return Err(Error::Unsupported(advice.into()).into());
        }
        let (spline, options) = (bezkit_geometry::spline("geometry", geometry)?, bezkit_options::read(options)?);
        let (outputs, mut maps) = (MapsOut::new(map_u, map_v)?, Vec::new());
        deliver(result, info, || {
            let mut reduced = spline.reduce(&options, cx)?;
            maps = std::mem::take(&mut reduced.maps);
            Ok(parts(reduced))
        })?;
        outputs.give(maps)
    })
}

/// Reduces any geometry to separate Bezier pieces, each within the tolerance. With `geometric`, see
/// bezkit_pieces_maps(). Free `result` with bezkit_pieces_free().
///
/// Errors: those of bezkit_geometry_reduce(), except that it takes a triangle too, and gives BEZKIT_UNSUPPORTED for
/// `points`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_geometry_reduce_to_pieces(
    context: Option<&bezkit_context>,
    geometry: Option<&bezkit_geometry>,
    options: *const bezkit_options,
    result: *mut *mut bezkit_pieces,
) -> bezkit_status {
    boundary(context, |cx| unsafe {
        let (geometry, result) = (bezkit_geometry::get("geometry", geometry)?, Out::new("result", result)?);
        let pieces = geometry.reduce_to_pieces(&bezkit_options::read(options)?, cx)?.into_iter();
        let place =
            |Piece { bezier, domain, bound, maps }| (bezier.into(), bezkit_piece_info::new(&domain, bound), maps);
        result.give(bezkit_pieces(cx.collect(pieces.map(place))?))
    })
}

/// Reduces a Bezier curve, patch or triangle to a single one. It never splits, so the tolerance may stay 0, and the
/// bound then tells the error. `info` may be NULL. Free `result` with bezkit_geometry_free().
///
/// Errors: those of bezkit_geometry_reduce(), except that it takes a triangle and no spline, and gives
/// BEZKIT_UNSUPPORTED for `points`, `simplify` and `geometric`. For a single piece whose parameters slide, call
/// bezkit_geometry_reduce_to_pieces() with `no_split`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_geometry_reduce_bezier(
    context: Option<&bezkit_context>,
    geometry: Option<&bezkit_geometry>,
    options: *const bezkit_options,
    result: *mut *mut bezkit_geometry,
    info: *mut bezkit_reduction_info,
) -> bezkit_status {
    boundary(context, |cx| unsafe {
        let (source, options) =
            (bezkit_geometry::bezier("geometry", geometry)?, bezkit_options::read_unsplit(options)?);
        deliver(result, info, || {
            let ReducedBezier { bezier, bound, changed } = source.reduce(&options, cx)?;
            Ok((bezier.into(), bound, changed))
        })
    })
}

/// Removes the knots that a curve or surface can spare within `tolerance`, at the same degree. `info` may be NULL.
/// Free `result` with bezkit_geometry_free().
///
/// Errors: BEZKIT_INVALID_INPUT unless the tolerance is positive; BEZKIT_UNSUPPORTED for a triangle; BEZKIT_CANCELLED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_geometry_remove_knots(
    context: Option<&bezkit_context>,
    geometry: Option<&bezkit_geometry>,
    tolerance: f64,
    result: *mut *mut bezkit_geometry,
    info: *mut bezkit_reduction_info,
) -> bezkit_status {
    boundary(context, |cx| unsafe {
        deliver(result, info, || bezkit_geometry::spline("geometry", geometry)?.remove_knots(tolerance, cx).map(parts))
    })
}

/// Finds the lowest degrees that represent the geometry within `tolerance` without more spans, so it sees through a
/// degree elevation. A curve has 0 in v, and a triangle its degree in both. `degree_v` may be NULL.
///
/// Errors: BEZKIT_INVALID_INPUT for a tolerance that is not positive; BEZKIT_CANCELLED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_geometry_true_degree(
    context: Option<&bezkit_context>,
    geometry: Option<&bezkit_geometry>,
    tolerance: f64,
    degree_u: *mut usize,
    degree_v: *mut usize,
) -> bezkit_status {
    boundary(context, |cx| unsafe {
        let geometry = bezkit_geometry::get("geometry", geometry)?;
        let (degree_u, degree_v) = (Out::new("degree_u", degree_u)?, Out::optional("degree_v", degree_v)?);
        let found = geometry.true_degree(tolerance, cx)?;
        let [u, v] = geometry.shape().with_degrees([found[0], found[found.len() - 1]]).degrees();
        degree_u.set(u)?;
        degree_v.set(v)
    })
}
