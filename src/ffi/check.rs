//! Checking whether a model can be delivered.

use std::ffi::c_char;

use super::growable::Growable;
use super::model::bezkit_model;
use super::{Buffer, Out, bezkit_context, bezkit_status, boundary, element, free, required, unknown, unless_zero};
use crate::cad::{Check, CheckOptions};

/// The measurements of a model's edges, and the faults that were found, worst first. It never changes.
pub struct bezkit_check(Check);

/// The limits of a receiver. Call bezkit_check_options_init() first. Each is 0 at first, which stands for the default
/// of `bezkit check`.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct bezkit_check_options {
    /// Set by bezkit_check_options_init().
    pub size: usize,
    /// The highest degree of a spline. By default any will do.
    pub degree: usize,
    /// The largest gap between an edge and its faces, in millimetres. The default is the file's resolution.
    pub max_gap: f64,
    /// The largest angle in degrees at which faces count as tangent. The default is 0.1.
    pub max_kink: f64,
    /// The length of the shortest edge or segment of a spline, in millimetres.
    pub min_segment: f64,
    /// 1 if splines must not be rational.
    pub polynomial: i32,
    /// Must be 0.
    pub reserved: i32,
}

unsafe impl Growable for bezkit_check_options {
    const SIZES: &[usize] = &[std::mem::offset_of!(Self, reserved) + size_of::<i32>()];

    fn defaults() -> Self {
        Self { size: 0, degree: 0, max_gap: 0.0, max_kink: 0.0, min_segment: 0.0, polynomial: 0, reserved: 0 }
    }
}

/// A check as a whole.
#[repr(C)]
pub struct bezkit_check_info {
    /// The number of edges. Those of a part count once, however often it is placed.
    pub edge_count: usize,
    /// The number of findings.
    pub finding_count: usize,
}

/// What was measured along one edge, by sampling. Places are in the coordinates of its part. What does not apply, such
/// as the kink of an edge with one face, is NaN.
#[repr(C)]
pub struct bezkit_edge_info {
    /// The index of its part.
    pub part: usize,
    /// Its length, in millimetres.
    pub length: f64,
    /// Its largest distance from its faces, in millimetres.
    pub gap: f64,
    /// The largest angle between the normals of its faces, in degrees. 0 is smooth.
    pub kink: f64,
    /// The largest jump in curvature across it, per millimetre.
    pub curvature_jump: f64,
    /// The place of the gap.
    pub at: [f64; 3],
    /// The place of the kink.
    pub kink_at: [f64; 3],
    /// The place of the jump.
    pub curvature_at: [f64; 3],
}

/// A fault that a receiver may reject. What does not apply is NaN.
#[repr(C)]
pub struct bezkit_finding_info {
    /// The index of its part, or -1 if it has none.
    pub part: isize,
    /// What was measured.
    pub value: f64,
    /// The limit that it breaks.
    pub limit: f64,
    /// Its place, in the coordinates of its part.
    pub at: [f64; 3],
}

/// A text that a check holds: one of BEZKIT_CHECK_TEXT_*.
pub type bezkit_check_text_kind = i32;

/// The number of an edge, as in "#307" or "D391".
pub const BEZKIT_CHECK_TEXT_EDGE_NAME: bezkit_check_text_kind = 0;
/// The name of what a finding concerns.
pub const BEZKIT_CHECK_TEXT_FINDING_NAME: bezkit_check_text_kind = 1;
/// The kind of a finding, as in the command's report. Later releases may know more.
pub const BEZKIT_CHECK_TEXT_FINDING_KIND: bezkit_check_text_kind = 2;
/// A finding in words.
pub const BEZKIT_CHECK_TEXT_FINDING_MESSAGE: bezkit_check_text_kind = 3;

/// Sets `options` to the defaults. Pass `sizeof *options` as `size`.
///
/// Errors: BEZKIT_INVALID_INPUT for a size that this library does not know.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_check_options_init(options: *mut bezkit_check_options, size: usize) -> bezkit_status {
    boundary(None, |_| unsafe { Ok(Growable::init(options, size)?) })
}

/// Measures the edges of a model, and looks for faults that receivers reject. NULL `options` stand for the defaults.
/// Free `result` with bezkit_check_free().
///
/// Errors: BEZKIT_INVALID_INPUT for a bad option; BEZKIT_CANCELLED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_model_check(
    context: Option<&bezkit_context>,
    model: Option<&bezkit_model>,
    options: *const bezkit_check_options,
    result: *mut *mut bezkit_check,
) -> bezkit_status {
    boundary(context, |cx| unsafe {
        let (result, model) = (Out::new("result", result)?, &required("model", model)?.0);
        result.give(bezkit_check(model.check(&Growable::load_or_defaults(options)?.try_into()?, cx)?))
    })
}

impl TryFrom<bezkit_check_options> for CheckOptions {
    type Error = crate::Error;

    fn try_from(given: bezkit_check_options) -> crate::Result<Self> {
        require!(given.reserved == 0, "options.reserved is {}, but must be 0", given.reserved);
        let [max_gap, max_kink, min_segment] = [given.max_gap, given.max_kink, given.min_segment].map(unless_zero);
        let (degree, polynomial) = (unless_zero(given.degree), given.polynomial != 0);
        Ok(Self { degree, polynomial, max_gap, max_kink, min_segment })
    }
}

/// Frees a check. Never fails.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_check_free(check: *mut bezkit_check) {
    unsafe { free(check) }
}

/// Fills `info` with the counts.
///
/// Errors: only the common ones.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_check_describe(
    context: Option<&bezkit_context>,
    check: Option<&bezkit_check>,
    info: *mut bezkit_check_info,
) -> bezkit_status {
    boundary(context, |_| unsafe {
        let Check { edges, findings, .. } = &required("check", check)?.0;
        Out::new("info", info)?.set(bezkit_check_info { edge_count: edges.len(), finding_count: findings.len() })
    })
}

/// Fills `info` for the edge at `index`, and copies the indices of its faces in their part into your buffer.
///
/// Errors: BEZKIT_INVALID_INPUT for an index past the end; BEZKIT_BUFFER_TOO_SMALL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_check_edge(
    context: Option<&bezkit_context>,
    check: Option<&bezkit_check>,
    index: usize,
    info: *mut bezkit_edge_info,
    faces: *mut usize,
    capacity: usize,
    size: *mut usize,
) -> bezkit_status {
    boundary(context, |_| unsafe {
        let (info, edge) = (Out::new("info", info)?, element(&required("check", check)?.0.edges, index)?);
        Buffer::new("faces", faces, capacity, size)?.write(&edge.faces)?;
        let [kink, curvature_jump] = [edge.kink, edge.curvature_jump].map(|value| value.unwrap_or(f64::NAN));
        let [kink_at, curvature_at] = [edge.kink_at, edge.curvature_at].map(|place| place.unwrap_or([f64::NAN; 3]));
        let (part, length, gap, at) = (edge.part, edge.length, edge.gap, edge.at);
        info.set(bezkit_edge_info { part, length, gap, kink, curvature_jump, at, kink_at, curvature_at })
    })
}

/// Fills `info` for the finding at `index`, and copies the indices of its faces in their part into your buffer.
///
/// Errors: BEZKIT_INVALID_INPUT for an index past the end; BEZKIT_BUFFER_TOO_SMALL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_check_finding(
    context: Option<&bezkit_context>,
    check: Option<&bezkit_check>,
    index: usize,
    info: *mut bezkit_finding_info,
    faces: *mut usize,
    capacity: usize,
    size: *mut usize,
) -> bezkit_status {
    boundary(context, |_| unsafe {
        let (info, finding) = (Out::new("info", info)?, element(&required("check", check)?.0.findings, index)?);
        Buffer::new("faces", faces, capacity, size)?.write(&finding.faces)?;
        let [value, limit] = [finding.value, finding.limit].map(|value| value.unwrap_or(f64::NAN));
        let (part, at) = (finding.part.map_or(-1, usize::cast_signed), finding.at.unwrap_or([f64::NAN; 3]));
        info.set(bezkit_finding_info { part, value, limit, at })
    })
}

/// Copies a text of the edge or finding at `index` into your buffer: its length in bytes of UTF-8, and a NUL.
///
/// Errors: BEZKIT_INVALID_INPUT for an index past the end; BEZKIT_BUFFER_TOO_SMALL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_check_text(
    context: Option<&bezkit_context>,
    check: Option<&bezkit_check>,
    kind: bezkit_check_text_kind,
    index: usize,
    text: *mut c_char,
    capacity: usize,
    size: *mut usize,
) -> bezkit_status {
    boundary(context, |_| unsafe {
        let (text, check) = (Buffer::new("text", text, capacity, size)?, &required("check", check)?.0);
        text.write_string(match kind {
            BEZKIT_CHECK_TEXT_EDGE_NAME => element(&check.edges, index)?.name.as_str(),
            BEZKIT_CHECK_TEXT_FINDING_NAME => &element(&check.findings, index)?.name,
            BEZKIT_CHECK_TEXT_FINDING_KIND => element(&check.findings, index)?.kind.name(),
            BEZKIT_CHECK_TEXT_FINDING_MESSAGE => &element(&check.findings, index)?.message,
            _ => return Err(unknown("kind", kind, "CHECK_TEXT").into()),
        })
    })
}
