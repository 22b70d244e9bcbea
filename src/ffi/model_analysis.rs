//! The smallest radii and the draft of a model's faces.

use std::ffi::c_char;

use super::analysis::bezkit_extremum_info;
use super::growable::Growable;
use super::model::bezkit_model;
use super::status::{message_of, status_of};
use super::{Buffer, Out, bezkit_context, bezkit_status, boundary, element, free, required, unless_zero};
use crate::Result;
use crate::cad::{FaceAnalysis, ModelAnalysis, ModelAnalysisOptions};

/// What is proved about each face of a model. It never changes.
pub struct bezkit_model_analysis(ModelAnalysis);

/// What the analysis of a model looks for. Call bezkit_model_analysis_options_init() first.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct bezkit_model_analysis_options {
    /// Set by bezkit_model_analysis_options_init().
    pub size: usize,
    /// How far apart the bounds on a radius may be, as a fraction of it. The default is 0.01.
    pub accuracy: f64,
    /// The direction of pull in the model's coordinates. With the default of three zeros, no draft is found.
    pub direction: [f64; 3],
    /// The least draft angle that a face should have, in degrees. The default is 1.
    pub min_draft: f64,
}

unsafe impl Growable for bezkit_model_analysis_options {
    const SIZES: &[usize] = &[std::mem::offset_of!(Self, min_draft) + size_of::<f64>()];

    fn defaults() -> Self {
        let ModelAnalysisOptions { accuracy, min_draft, .. } = ModelAnalysisOptions::default();
        Self { size: 0, accuracy, direction: [0.0; 3], min_draft }
    }
}

/// The totals of one part, over the faces that have not failed.
#[repr(C)]
pub struct bezkit_part_analysis_info {
    /// The smallest convex radius.
    pub convex: bezkit_extremum_info,
    /// The smallest concave radius.
    pub concave: bezkit_extremum_info,
    /// The index of the face that holds the place of the convex radius, or 0 if there is none.
    pub convex_face: usize,
    /// The same for the concave radius.
    pub concave_face: usize,
}

/// What is proved about one face within its trimming, and outside its singular places. Radii are in millimetres as the
/// part is placed, and points are in the part's own coordinates.
#[repr(C)]
pub struct bezkit_face_analysis_info {
    /// The smallest radius with which it bulges outwards. If that is absent, it has none below 1000 times its size.
    pub convex: bezkit_extremum_info,
    /// The same for a hollow.
    pub concave: bezkit_extremum_info,
    /// Its lowest draft angle in all placements, in degrees. It is negative where the face looks against the direction.
    pub lowest_draft: bezkit_extremum_info,
    /// Its highest draft angle.
    pub highest_draft: bezkit_extremum_info,
    /// 1 if it falls short of the least draft, or has angles of both signs.
    pub is_below_draft: i32,
    /// 0 if it has no area, and so no figures.
    pub has_area: i32,
    /// 1 if the bounds are as close as was asked for. They are true in any case.
    pub is_accurate: i32,
    /// BEZKIT_OK, or the error for which it has no figures: see bezkit_model_analysis_message().
    pub status: bezkit_status,
}

fn face_of(analysis: Option<&bezkit_model_analysis>, part: usize, face: usize) -> Result<&Result<FaceAnalysis>> {
    element(&element(&required("analysis", analysis)?.0.parts, part)?.faces, face)
}

/// Sets `options` to the defaults. Pass `sizeof *options` as `size`.
///
/// Errors: BEZKIT_INVALID_INPUT for a size that this library does not know.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_model_analysis_options_init(
    options: *mut bezkit_model_analysis_options,
    size: usize,
) -> bezkit_status {
    boundary(None, |_| unsafe { Ok(Growable::init(options, size)?) })
}

/// Proves the smallest convex and concave radius of every face of a model, and its draft if `options` give a direction.
/// NULL `options` stand for the defaults. The call succeeds even if some faces fail: check the `status` of each. Free
/// `result` with bezkit_model_analysis_free().
///
/// Errors: BEZKIT_INVALID_INPUT for a bad option; BEZKIT_CANCELLED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_model_analyze(
    context: Option<&bezkit_context>,
    model: Option<&bezkit_model>,
    options: *const bezkit_model_analysis_options,
    result: *mut *mut bezkit_model_analysis,
) -> bezkit_status {
    boundary(context, |cx| unsafe {
        let (result, model) = (Out::new("result", result)?, &required("model", model)?.0);
        let bezkit_model_analysis_options { accuracy, direction, min_draft, .. } = Growable::load_or_defaults(options)?;
        let options = ModelAnalysisOptions { accuracy, direction: unless_zero(direction), min_draft };
        result.give(bezkit_model_analysis(model.analyze(&options, cx)?))
    })
}

/// Frees the analysis of a model. Never fails.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_model_analysis_free(analysis: *mut bezkit_model_analysis) {
    unsafe { free(analysis) }
}

/// Fills `info` for the model's part at `index`.
///
/// Errors: BEZKIT_INVALID_INPUT for an index past the end.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_model_analysis_part(
    context: Option<&bezkit_context>,
    analysis: Option<&bezkit_model_analysis>,
    index: usize,
    info: *mut bezkit_part_analysis_info,
) -> bezkit_status {
    boundary(context, |_| unsafe {
        let part = element(&required("analysis", analysis)?.0.parts, index)?;
        let [(convex, convex_face), (concave, concave_face)] = [part.convex, part.concave]
            .map(Option::unzip)
            .map(|(radius, face)| (radius.into(), face.unwrap_or_default()));
        Out::new("info", info)?.set(bezkit_part_analysis_info { convex, concave, convex_face, concave_face })
    })
}

/// Fills `info` for a face of a part, and writes x, y and z of a point of each of its singular places.
///
/// Errors: BEZKIT_INVALID_INPUT for an index past the end; BEZKIT_BUFFER_TOO_SMALL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_model_analysis_face(
    context: Option<&bezkit_context>,
    analysis: Option<&bezkit_model_analysis>,
    part: usize,
    face: usize,
    info: *mut bezkit_face_analysis_info,
    singular: *mut f64,
    capacity: usize,
    size: *mut usize,
) -> bezkit_status {
    boundary(context, |_| unsafe {
        let (info, result, none) = (Out::new("info", info)?, face_of(analysis, part, face)?, FaceAnalysis::default());
        let found = result.as_ref().unwrap_or(&none);
        Buffer::new("singular", singular, capacity, size)?.write(found.singular.as_flattened())?;
        info.set(bezkit_face_analysis_info {
            convex: found.convex.into(),
            concave: found.concave.into(),
            lowest_draft: found.draft.map(|draft| draft.lowest).into(),
            highest_draft: found.draft.map(|draft| draft.highest).into(),
            is_below_draft: found.draft.is_some_and(|draft| draft.is_below).into(),
            has_area: found.has_area.into(),
            is_accurate: found.accurate.into(),
            status: status_of(result.as_ref().err()),
        })
    })
}

/// Copies why a face of a part has no figures into your buffer: its length in bytes, and a NUL. The message is empty if
/// the face has not failed.
///
/// Errors: BEZKIT_INVALID_INPUT for an index past the end; BEZKIT_BUFFER_TOO_SMALL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_model_analysis_message(
    context: Option<&bezkit_context>,
    analysis: Option<&bezkit_model_analysis>,
    part: usize,
    face: usize,
    message: *mut c_char,
    capacity: usize,
    size: *mut usize,
) -> bezkit_status {
    boundary(context, |_| unsafe {
        let buffer = Buffer::new("message", message, capacity, size)?;
        buffer.write_string(message_of(face_of(analysis, part, face)?.as_ref().err()))
    })
}
