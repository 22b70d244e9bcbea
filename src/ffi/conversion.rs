//! Converting STEP, IGES and DXF files in place.

use std::ffi::c_char;

use super::convert_options::bezkit_convert_options;
use super::file::bezkit_file_info;
use super::map::{MapsOut, bezkit_map};
use super::options::bezkit_options;
use super::status::{message_of, status_of};
use super::{Buffer, Out, bezkit_context, bezkit_status, boundary, element, free, required, slice, unless_zero};
use crate::Error;
use crate::cad::{self, Conversion, Outcome, Record};

/// A converted STEP, IGES or DXF file with its report. It never changes.
pub struct bezkit_conversion(Conversion);

/// What became of one spline of a file.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct bezkit_record_info {
    /// The instance number in STEP, the number of the directory entry in IGES, or the handle in DXF.
    pub number: u64,
    /// A proved bound on how far the change moves the model, in millimetres. It is 0 without a change.
    pub bound: f64,
    /// The degrees before. A curve has 0 in v.
    pub degree_in: [usize; 2],
    /// The degrees after.
    pub degree_out: [usize; 2],
    /// The number of control points before.
    pub points_in: usize,
    /// The number of control points after.
    pub points_out: usize,
    /// BEZKIT_OK, or the error for which the spline was left as it was: see bezkit_conversion_message().
    pub status: bezkit_status,
    /// 1 if the spline was replaced.
    pub changed: i32,
    /// 1 for a curve, 2 for a surface, 0 for a type of spline that is not supported.
    pub directions: i32,
    /// 1 for a curve in the parameters of a surface. Its bound is a distance on that surface.
    pub in_parameter_space: i32,
}

fn failure(record: &Record) -> Option<&Error> {
    if let Outcome::Failed(error) = &record.outcome { Some(error) } else { None }
}

/// Reduces the splines in the `length` bytes of a STEP, IGES or DXF file, and copies every other byte. The tolerance of
/// `options` is in millimetres, whatever the file's unit. So is `resolution`, which replaces the one that the file
/// states, unless it is 0. A spline that cannot be converted is left as it was, and the call succeeds: check
/// `has_failures` from bezkit_conversion_describe(). Free `result` with bezkit_conversion_free().
///
/// Errors: BEZKIT_MALFORMED, with the entity and the line; BEZKIT_UNSUPPORTED for another format;
/// BEZKIT_INVALID_INPUT for a bad option; BEZKIT_CANCELLED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_cad_convert(
    context: Option<&bezkit_context>,
    contents: *const c_char,
    length: usize,
    options: *const bezkit_options,
    resolution: f64,
    result: *mut *mut bezkit_conversion,
) -> bezkit_status {
    boundary(context, |cx| unsafe {
        let (result, contents) = (Out::new("result", result)?, slice("contents", contents.cast(), length)?);
        let options = bezkit_options::read(options)?;
        result.give(bezkit_conversion(cad::convert(contents, &options, unless_zero(resolution), cx)?))
    })
}

/// As bezkit_cad_convert(), but keeps the degrees and removes the knots that `tolerance` allows. Free `result` with
/// bezkit_conversion_free().
///
/// Errors: those of bezkit_cad_convert().
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_cad_remove_knots(
    context: Option<&bezkit_context>,
    contents: *const c_char,
    length: usize,
    tolerance: f64,
    resolution: f64,
    result: *mut *mut bezkit_conversion,
) -> bezkit_status {
    boundary(context, |cx| unsafe {
        let (result, contents) = (Out::new("result", result)?, slice("contents", contents.cast(), length)?);
        result.give(bezkit_conversion(cad::remove_knots(contents, tolerance, unless_zero(resolution), cx)?))
    })
}

/// As bezkit_cad_convert(), with options for the `model` as a whole. NULL stands for their defaults. Free `result` with
/// bezkit_conversion_free().
///
/// Errors: those of bezkit_cad_convert(); those of bezkit_model_read() if a limit is set for which a spline can fail.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_cad_convert_with(
    context: Option<&bezkit_context>,
    contents: *const c_char,
    length: usize,
    options: *const bezkit_options,
    model: *const bezkit_convert_options,
    result: *mut *mut bezkit_conversion,
) -> bezkit_status {
    boundary(context, |cx| unsafe {
        let (result, contents) = (Out::new("result", result)?, slice("contents", contents.cast(), length)?);
        let (options, model) = (bezkit_options::read(options)?, bezkit_convert_options::read(model)?);
        result.give(bezkit_conversion(cad::convert_with(contents, &options, &model, cx)?))
    })
}

/// As bezkit_cad_remove_knots(), with options for the `model` as a whole. NULL stands for their defaults. Free `result`
/// with bezkit_conversion_free().
///
/// Errors: those of bezkit_cad_convert_with().
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_cad_remove_knots_with(
    context: Option<&bezkit_context>,
    contents: *const c_char,
    length: usize,
    tolerance: f64,
    model: *const bezkit_convert_options,
    result: *mut *mut bezkit_conversion,
) -> bezkit_status {
    boundary(context, |cx| unsafe {
        let (result, contents) = (Out::new("result", result)?, slice("contents", contents.cast(), length)?);
        let model = bezkit_convert_options::read(model)?;
        result.give(bezkit_conversion(cad::remove_knots_with(contents, tolerance, &model, cx)?))
    })
}

/// Frees the file and its report. Never fails.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_conversion_free(conversion: *mut bezkit_conversion) {
    unsafe { free(conversion) }
}

/// Fills `info` for the new file. If the tolerance is above its resolution, a strict reader may see gaps.
///
/// Errors: only the common ones.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_conversion_describe(
    context: Option<&bezkit_context>,
    conversion: Option<&bezkit_conversion>,
    info: *mut bezkit_file_info,
) -> bezkit_status {
    boundary(context, |_| unsafe {
        let Conversion { format, resolution, records, .. } = &required("conversion", conversion)?.0;
        let has_failures = records.iter().any(|record| failure(record).is_some());
        Out::new("info", info)?.set(bezkit_file_info::new(*format, *resolution, records.len(), has_failures))
    })
}

/// Fills `info` for the spline at `index`, in the file's order.
///
/// Errors: BEZKIT_INVALID_INPUT for an index past the end.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_conversion_record(
    context: Option<&bezkit_context>,
    conversion: Option<&bezkit_conversion>,
    index: usize,
    info: *mut bezkit_record_info,
) -> bezkit_status {
    boundary(context, |_| unsafe {
        let record = element(&required("conversion", conversion)?.0.records, index)?;
        let both = |degrees: &[usize]| [0, 1].map(|axis| degrees.get(axis).copied().unwrap_or(0));
        let (changed, bound) = match record.outcome {
            Outcome::Reduced { bound } => (1, bound),
            Outcome::Unchanged | Outcome::Failed(_) => (0, 0.0),
        };
        Out::new("info", info)?.set(bezkit_record_info {
            number: record.number,
            bound,
            degree_in: both(&record.degree_in),
            degree_out: both(&record.degree_out),
            points_in: record.points_in,
            points_out: record.points_out,
            status: status_of(failure(record)),
            changed,
            directions: record.degree_in.len() as i32,
            in_parameter_space: record.in_parameter_space.into(),
        })
    })
}

/// If the spline at `index` was trimmed, copies the ranges on which its bound holds into your buffer: the start and the
/// end in u, and for a surface then those in v. The model uses no more of it. Otherwise the size is 0, and the bound
/// holds everywhere.
///
/// Errors: BEZKIT_INVALID_INPUT for an index past the end; BEZKIT_BUFFER_TOO_SMALL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_conversion_trimmed(
    context: Option<&bezkit_context>,
    conversion: Option<&bezkit_conversion>,
    index: usize,
    ranges: *mut f64,
    capacity: usize,
    size: *mut usize,
) -> bezkit_status {
    boundary(context, |_| unsafe {
        let record = element(&required("conversion", conversion)?.0.records, index)?;
        Buffer::new("ranges", ranges, capacity, size)?
            .write(record.trimmed.as_deref().unwrap_or_default().as_flattened())
    })
}

/// If a `geometric` conversion has changed the parameters of the spline at `index`, copies the maps from the old to the
/// new. Otherwise there are none. Free each map with bezkit_map_free().
///
/// Errors: BEZKIT_INVALID_INPUT for an index past the end.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_conversion_maps(
    context: Option<&bezkit_context>,
    conversion: Option<&bezkit_conversion>,
    index: usize,
    map_u: *mut *mut bezkit_map,
    map_v: *mut *mut bezkit_map,
) -> bezkit_status {
    boundary(context, |cx| unsafe {
        let record = element(&required("conversion", conversion)?.0.records, index)?;
        MapsOut::new(map_u, map_v)?.give_copies(&record.maps, cx)
    })
}

/// If a `geometric` conversion has replaced the spline at `index` and kept its parameters, copies the reason into your
/// buffer, as in "a curve lies in its parameters": its length in bytes, and a NUL. Otherwise the reason is empty.
///
/// Errors: BEZKIT_INVALID_INPUT for an index past the end; BEZKIT_BUFFER_TOO_SMALL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_conversion_parameters_kept(
    context: Option<&bezkit_context>,
    conversion: Option<&bezkit_conversion>,
    index: usize,
    reason: *mut c_char,
    capacity: usize,
    size: *mut usize,
) -> bezkit_status {
    boundary(context, |_| unsafe {
        let record = element(&required("conversion", conversion)?.0.records, index)?;
        Buffer::new("reason", reason, capacity, size)?
            .write_string(record.parameters_kept.as_deref().unwrap_or_default())
    })
}

/// Copies why the spline at `index` could not be converted into your buffer: its length in bytes, and a NUL. The
/// message is empty if the spline has not failed.
///
/// Errors: BEZKIT_INVALID_INPUT for an index past the end; BEZKIT_BUFFER_TOO_SMALL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_conversion_message(
    context: Option<&bezkit_context>,
    conversion: Option<&bezkit_conversion>,
    index: usize,
    message: *mut c_char,
    capacity: usize,
    size: *mut usize,
) -> bezkit_status {
    boundary(context, |_| unsafe {
        let buffer = Buffer::new("message", message, capacity, size)?;
        buffer.write_string(message_of(failure(element(&required("conversion", conversion)?.0.records, index)?)))
    })
}

/// Copies what the user should know about the new file into your buffer, such as that its signature no longer matches:
/// the length in bytes, and a NUL. Each note is one line and ends with a line feed. Most files have none.
///
/// Errors: BEZKIT_BUFFER_TOO_SMALL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_conversion_notes(
    context: Option<&bezkit_context>,
    conversion: Option<&bezkit_conversion>,
    notes: *mut c_char,
    capacity: usize,
    size: *mut usize,
) -> bezkit_status {
    boundary(context, |_| unsafe {
        let lines = required("conversion", conversion)?.0.notes.iter().flat_map(|note| [note, "\n"]);
        Buffer::new("notes", notes, capacity, size)?.write_string(lines.collect::<String>())
    })
}

/// Copies the new file into your buffer: its length in bytes, and a NUL.
///
/// Errors: BEZKIT_BUFFER_TOO_SMALL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_conversion_write(
    context: Option<&bezkit_context>,
    conversion: Option<&bezkit_conversion>,
    contents: *mut c_char,
    capacity: usize,
    size: *mut usize,
) -> bezkit_status {
    boundary(context, |_| unsafe {
        Buffer::new("contents", contents, capacity, size)?.write_string(&required("conversion", conversion)?.0.bytes)
    })
}
