//! Comparing a model with its conversion.

use std::ffi::c_char;

use super::convert_options::bezkit_convert_options;
use super::{Buffer, Out, bezkit_context, bezkit_status, boundary, element, free, required, slice, unknown};
use crate::cad::{self, Comparison};

/// What has become of a model in a second file, measured by sampling. Lengths are in millimetres. A part counts once,
/// however often it is placed, and places are in the coordinates of the whole model, at the first instance of their
/// part. It never changes.
pub struct bezkit_comparison(Comparison);

/// A comparison as a whole.
#[repr(C)]
pub struct bezkit_comparison_info {
    /// The number of splines in the first file.
    pub spline_count: usize,
    /// The number of edges: those of the first file, and then those that only the second has.
    pub edge_count: usize,
    /// As in bezkit_model_info, for the first file.
    pub placed_parts: usize,
    /// Likewise.
    pub placed_solids: usize,
    /// Likewise.
    pub placed_faces: usize,
    /// The number of faces whose surface holds no spline. A conversion leaves them exact.
    pub analytic_faces: usize,
    /// The number of edges whose curve holds no spline, and is exact likewise.
    pub analytic_curves: usize,
    /// The number of faces that cannot be understood, in the file that has more. No edge is measured against them.
    pub faulty_faces: usize,
    /// The millimetres in the first file's unit of length. A STEP file may give some shapes another.
    pub unit: f64,
}

/// One spline before and after.
#[repr(C)]
pub struct bezkit_spline_change_info {
    /// The number of faces that it shapes or bounds in its part. With 0, as in a wireframe, it has no part.
    pub face_count: usize,
    /// The place at which it has moved most, within the ranges that are used. It is NaN if the spline has not changed,
    /// or if its domain has and `matches_parameters` is 0.
    pub at: [f64; 3],
}

/// One edge before and after. Each pair of figures has the first file's and then the second's. A figure is NaN if that
/// file lacks the edge, or if it does not apply, such as the kink of an edge with one face.
#[repr(C)]
pub struct bezkit_edge_change_info {
    /// The number of its faces. A seam has the same face twice.
    pub face_count: usize,
    /// Its largest distance from one of its faces.
    pub gap: [f64; 2],
    /// The larger distance of its two ends from their vertices.
    pub vertex_gap: [f64; 2],
    /// The largest angle between the normals of its two faces, in degrees.
    pub kink: [f64; 2],
    /// The largest jump in curvature across it, per millimetre.
    pub curvature_jump: [f64; 2],
    /// The place of the gap in the second file.
    pub gap_at: [f64; 3],
    /// The place of the kink in the second file.
    pub kink_at: [f64; 3],
    /// 1 if its faces met at less than 0.5 degrees.
    pub was_smooth: i32,
    /// 1 if it misses the limit on kinks.
    pub has_new_kink: i32,
    /// 1 if it or one of its vertices misses the limit on gaps.
    pub has_new_gap: i32,
    /// 1 if the curvature was continuous across it and no longer is, with or without `keep_curvature`.
    pub has_lost_curvature: i32,
}

/// A text that a comparison holds: one of BEZKIT_COMPARISON_TEXT_*.
pub type bezkit_comparison_text_kind = i32;

/// The number of a spline, as in "#307" or "D391".
pub const BEZKIT_COMPARISON_TEXT_SPLINE_NAME: bezkit_comparison_text_kind = 0;
/// The name of the part that uses a spline, or of the first of several. It is empty if there is none.
pub const BEZKIT_COMPARISON_TEXT_SPLINE_PART: bezkit_comparison_text_kind = 1;
/// The number of a face of a spline.
pub const BEZKIT_COMPARISON_TEXT_SPLINE_FACE: bezkit_comparison_text_kind = 2;
/// The number of an edge, or that of its curve if it has none.
pub const BEZKIT_COMPARISON_TEXT_EDGE_NAME: bezkit_comparison_text_kind = 3;
/// The name of the part of an edge.
pub const BEZKIT_COMPARISON_TEXT_EDGE_PART: bezkit_comparison_text_kind = 4;
/// The number of a face of an edge.
pub const BEZKIT_COMPARISON_TEXT_EDGE_FACE: bezkit_comparison_text_kind = 5;

/// Reads two STEP or two IGES files as models, and measures what has become of the first in the second. Splines and
/// edges are paired by the numbers of their entities, which a conversion keeps. The edges are sewn and judged as
/// `options` say, so pass those of the conversion. NULL stands for the defaults. Free `result` with
/// bezkit_comparison_free().
///
/// Errors: those of bezkit_model_read(); BEZKIT_UNSUPPORTED for files of different formats.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_cad_compare(
    context: Option<&bezkit_context>,
    before: *const c_char,
    before_length: usize,
    after: *const c_char,
    after_length: usize,
    options: *const bezkit_convert_options,
    result: *mut *mut bezkit_comparison,
) -> bezkit_status {
    boundary(context, |cx| unsafe {
        let (result, options) = (Out::new("result", result)?, bezkit_convert_options::read(options)?);
        let before = slice("before", before.cast(), before_length)?;
        let after = slice("after", after.cast(), after_length)?;
        result.give(bezkit_comparison(cad::compare(before, after, &options, cx)?))
    })
}

/// Frees a comparison. Never fails.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_comparison_free(comparison: *mut bezkit_comparison) {
    unsafe { free(comparison) }
}

/// Fills `info` with the counts and the unit.
///
/// Errors: only the common ones.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_comparison_describe(
    context: Option<&bezkit_context>,
    comparison: Option<&bezkit_comparison>,
    info: *mut bezkit_comparison_info,
) -> bezkit_status {
    boundary(context, |_| unsafe {
        let comparison = &required("comparison", comparison)?.0;
        Out::new("info", info)?.set(bezkit_comparison_info {
            spline_count: comparison.splines.len(),
            edge_count: comparison.edges.len(),
            placed_parts: comparison.counts.parts,
            placed_solids: comparison.counts.solids,
            placed_faces: comparison.counts.faces,
            analytic_faces: comparison.analytic_faces,
            analytic_curves: comparison.analytic_curves,
            faulty_faces: comparison.faulty_faces,
            unit: comparison.unit,
        })
    })
}

/// Fills `info` for the spline at `index`, in the first file's order. If it has changed and the two models use only a
/// part of it, your buffer gets ranges that enclose that part, laid out as by bezkit_conversion_trimmed(). Otherwise
/// the size is 0.
///
/// Errors: BEZKIT_INVALID_INPUT for an index past the end; BEZKIT_BUFFER_TOO_SMALL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_comparison_spline(
    context: Option<&bezkit_context>,
    comparison: Option<&bezkit_comparison>,
    index: usize,
    info: *mut bezkit_spline_change_info,
    used: *mut f64,
    capacity: usize,
    size: *mut usize,
) -> bezkit_status {
    boundary(context, |_| unsafe {
        let (info, spline) = (Out::new("info", info)?, element(&required("comparison", comparison)?.0.splines, index)?);
        Buffer::new("used", used, capacity, size)?.write(spline.used.as_deref().unwrap_or_default().as_flattened())?;
        info.set(bezkit_spline_change_info { face_count: spline.faces.len(), at: spline.at.unwrap_or([f64::NAN; 3]) })
    })
}

/// Fills `info` for the edge at `index`.
///
/// Errors: BEZKIT_INVALID_INPUT for an index past the end.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_comparison_edge(
    context: Option<&bezkit_context>,
    comparison: Option<&bezkit_comparison>,
    index: usize,
    info: *mut bezkit_edge_change_info,
) -> bezkit_status {
    boundary(context, |_| unsafe {
        let edge = element(&required("comparison", comparison)?.0.edges, index)?;
        let or_nan = |figures: [Option<f64>; 2]| figures.map(|figure| figure.unwrap_or(f64::NAN));
        Out::new("info", info)?.set(bezkit_edge_change_info {
            face_count: edge.faces.len(),
            gap: or_nan(edge.gap),
            vertex_gap: or_nan(edge.vertex_gap),
            kink: or_nan(edge.kink),
            curvature_jump: or_nan(edge.curvature_jump),
            gap_at: edge.gap_at.unwrap_or([f64::NAN; 3]),
            kink_at: edge.kink_at.unwrap_or([f64::NAN; 3]),
            was_smooth: edge.was_smooth.into(),
            has_new_kink: edge.has_new_kink.into(),
            has_new_gap: edge.has_new_gap.into(),
            has_lost_curvature: edge.has_lost_curvature.into(),
        })
    })
}

/// Copies a text of the spline or edge at `index` into your buffer: its length in bytes of UTF-8, and a NUL. For the
/// number of one of its faces, `face` is below its `face_count`. Otherwise `face` is ignored.
///
/// Errors: BEZKIT_INVALID_INPUT for an index past the end; BEZKIT_BUFFER_TOO_SMALL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_comparison_text(
    context: Option<&bezkit_context>,
    comparison: Option<&bezkit_comparison>,
    kind: bezkit_comparison_text_kind,
    index: usize,
    face: usize,
    text: *mut c_char,
    capacity: usize,
    size: *mut usize,
) -> bezkit_status {
    boundary(context, |_| unsafe {
        let (text, comparison) = (Buffer::new("text", text, capacity, size)?, &required("comparison", comparison)?.0);
        let (spline, edge) = (|| element(&comparison.splines, index), || element(&comparison.edges, index));
        text.write_string(match kind {
            BEZKIT_COMPARISON_TEXT_SPLINE_NAME => spline()?.name.as_str(),
            BEZKIT_COMPARISON_TEXT_SPLINE_PART => spline()?.part.as_deref().unwrap_or_default(),
            BEZKIT_COMPARISON_TEXT_SPLINE_FACE => element(&spline()?.faces, face)?,
            BEZKIT_COMPARISON_TEXT_EDGE_NAME => &edge()?.name,
            BEZKIT_COMPARISON_TEXT_EDGE_PART => &edge()?.part,
            BEZKIT_COMPARISON_TEXT_EDGE_FACE => element(&edge()?.faces, face)?,
            _ => return Err(unknown("kind", kind, "COMPARISON_TEXT").into()),
        })
    })
}
