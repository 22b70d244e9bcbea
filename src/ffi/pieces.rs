//! Lists of Bézier pieces.

use super::map::{MapsOut, bezkit_map};
use super::{Out, bezkit_context, bezkit_geometry, bezkit_status, boundary, element, free, required};
use crate::ParameterMap;

/// A list of Bezier functions that together cover a geometry. It never changes.
pub struct bezkit_pieces(pub(super) Vec<(bezkit_geometry, bezkit_piece_info, Vec<ParameterMap>)>);

/// Where a piece lies in its source, and how far from it.
#[repr(C)]
#[derive(Clone, Copy, Default)]
pub struct bezkit_piece_info {
    /// For a curve or patch: the first and the last parameter in u, then in v. Otherwise zeros.
    pub domain: [[f64; 2]; 2],
    /// For a triangle: the (u, v) of its corners, as bezkit_geometry_sub_triangle() takes them. Otherwise zeros.
    pub corners: [[f64; 2]; 3],
    /// The proved bound on its distance from the source. A decomposition proves none, and has 0.
    pub bound: f64,
}

impl bezkit_piece_info {
    /// `place` has a range for each direction, or the three corners of a triangle.
    pub(super) fn new(place: &[[f64; 2]], bound: f64) -> Self {
        let mut info = Self { bound, ..Self::default() };
        match place.try_into() {
            Ok(corners) => info.corners = corners,
            Err(_) => info.domain[..place.len()].copy_from_slice(place),
        }
        info
    }
}

/// Cuts a curve or surface at its knots into Bezier pieces, with v running fastest. Free `result` with
/// bezkit_pieces_free().
///
/// Errors: BEZKIT_UNSUPPORTED for a triangle.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_geometry_decompose(
    context: Option<&bezkit_context>,
    geometry: Option<&bezkit_geometry>,
    result: *mut *mut bezkit_pieces,
) -> bezkit_status {
    boundary(context, |cx| unsafe {
        let result = Out::new("result", result)?;
        let pieces = bezkit_geometry::spline("geometry", geometry)?.decompose(cx)?.into_iter();
        let pieces = pieces.map(|(bezier, ranges)| (bezier.into(), bezkit_piece_info::new(&ranges, 0.0), Vec::new()));
        result.give(bezkit_pieces(cx.collect(pieces)?))
    })
}

/// Frees the list and the pieces in it. Never fails.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_pieces_free(pieces: *mut bezkit_pieces) {
    unsafe { free(pieces) }
}

/// Writes the number of pieces to `count`.
///
/// Errors: only the common ones.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_pieces_count(
    context: Option<&bezkit_context>,
    pieces: Option<&bezkit_pieces>,
    count: *mut usize,
) -> bezkit_status {
    boundary(context, |_| unsafe { Out::new("count", count)?.set(required("pieces", pieces)?.0.len()) })
}

/// Lends the piece at `index`, which lasts as long as the list, and fills `info`. Either output may be NULL.
///
/// Errors: BEZKIT_INVALID_INPUT for an index past the end.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_pieces_get(
    context: Option<&bezkit_context>,
    pieces: Option<&bezkit_pieces>,
    index: usize,
    geometry: *mut *const bezkit_geometry,
    info: *mut bezkit_piece_info,
) -> bezkit_status {
    boundary(context, |_| unsafe {
        let (geometry, info) = (Out::optional("geometry", geometry)?, Out::optional("info", info)?);
        let piece = element(&required("pieces", pieces)?.0, index)?;
        geometry.set(&piece.0)?;
        info.set(piece.1)
    })
}

/// Copies the maps of the piece at `index`. A piece of a curve or surface has them after a `geometric` reduction, and
/// each takes a range [a, b] of its `domain` onto itself. The source at t then corresponds to the piece at
/// (phi(t) - a) / (b - a). Free each map with bezkit_map_free().
///
/// Errors: BEZKIT_INVALID_INPUT for an index past the end.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_pieces_maps(
    context: Option<&bezkit_context>,
    pieces: Option<&bezkit_pieces>,
    index: usize,
    map_u: *mut *mut bezkit_map,
    map_v: *mut *mut bezkit_map,
) -> bezkit_status {
    boundary(context, |cx| unsafe {
        MapsOut::new(map_u, map_v)?.give_copies(&element(&required("pieces", pieces)?.0, index)?.2, cx)
    })
}
