//! Reading and writing STEP and IGES files.

use std::ffi::c_char;

use super::arguments::{Buffer, Out, element, free, required, slice};
use super::boundary::boundary;
use super::context::bezkit_context;
use super::geometry::bezkit_geometry;
use super::status::bezkit_status;
use super::text::bezkit_text;
use crate::cad::{self, Contents, Format, Space};
use crate::{Error, Geometry, Result};

/// A file format: one of the values that follow.
pub type bezkit_format = i32;

/// bezkit's text format.
pub const BEZKIT_FORMAT_TEXT: bezkit_format = 0;
/// ISO 10303-21, with the geometry of AP203, AP214 and AP242.
pub const BEZKIT_FORMAT_STEP: bezkit_format = 1;
/// IGES up to version 5.3, in its fixed ASCII form.
pub const BEZKIT_FORMAT_IGES: bezkit_format = 2;

/// The splines of a STEP or IGES file. It never changes.
pub struct bezkit_cad(Contents);

/// A STEP or IGES file as a whole.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct bezkit_cad_info {
    /// The number of splines.
    pub count: usize,
    /// The resolution that the file states, or the smallest of several, in millimetres. It is 0 if there is none.
    pub resolution: f64,
    /// STEP or IGES.
    pub format: bezkit_format,
    /// 1 if some spline is not valid or, in a conversion, could not be converted.
    pub has_failures: i32,
}

/// One spline of a STEP or IGES file.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct bezkit_entity_info {
    /// The instance number in STEP, or the number of the directory entry in IGES.
    pub number: u64,
    /// In model space, the millimetres per unit of the file. In parameter space, a bound on the millimetres that
    /// correspond to a distance of 1 near the curve, or 0 if none is known.
    pub scale: f64,
    /// 1 for a curve in the parameters of a surface, 0 for a spline in model space.
    pub in_parameter_space: i32,
    /// 1 unless bezkit_cad_geometry() fails for this entity.
    pub is_valid: i32,
}

pub(super) fn format_code(format: Format) -> bezkit_format {
    match format {
        Format::Text => BEZKIT_FORMAT_TEXT,
        Format::Step => BEZKIT_FORMAT_STEP,
        Format::Iges => BEZKIT_FORMAT_IGES,
    }
}

fn known_format(code: bezkit_format) -> Result<Format> {
    let known = [Format::Text, Format::Step, Format::Iges].into_iter().find(|&format| format_code(format) == code);
    known.ok_or_else(|| Error::InvalidInput(format!("format is {code}, which is not a BEZKIT_FORMAT_ value")))
}

/// Tells the format from the `length` bytes of a file. What is neither STEP nor IGES counts as text.
///
/// Errors: BEZKIT_UNSUPPORTED for a compressed or binary variant.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_format_detect(
    context: Option<&bezkit_context>,
    contents: *const c_char,
    length: usize,
    format: *mut bezkit_format,
) -> bezkit_status {
    boundary(context, |_| unsafe {
        Out::new("format", format)?.set(format_code(Format::of(slice("contents", contents.cast(), length)?)?))
    })
}

/// Reads the splines in the `length` bytes of a STEP or IGES file. Free `result` with bezkit_cad_free().
///
/// Errors: BEZKIT_MALFORMED, with the entity and the line; BEZKIT_UNSUPPORTED for another format.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_cad_read(
    context: Option<&bezkit_context>,
    contents: *const c_char,
    length: usize,
    result: *mut *mut bezkit_cad,
) -> bezkit_status {
    boundary(context, |cx| unsafe {
        Out::new("result", result)?.give(bezkit_cad(cad::read(slice("contents", contents.cast(), length)?, cx)?))
    })
}

/// Frees the splines of a file. Never fails.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_cad_free(cad: *mut bezkit_cad) {
    unsafe { free(cad) }
}

/// Fills `info`.
///
/// Errors: only the common ones.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_cad_describe(
    context: Option<&bezkit_context>,
    cad: Option<&bezkit_cad>,
    info: *mut bezkit_cad_info,
) -> bezkit_status {
    boundary(context, |_| unsafe {
        let Contents { format, resolution, entities } = &required("cad", cad)?.0;
        Out::new("info", info)?.set(bezkit_cad_info {
            count: entities.len(),
            resolution: resolution.unwrap_or(0.0),
            format: format_code(*format),
            has_failures: entities.iter().any(|entity| entity.spline.is_err()).into(),
        })
    })
}

/// Fills `info` for the spline at `index`, in the file's order.
///
/// Errors: BEZKIT_INVALID_INPUT for an index past the end.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_cad_entity(
    context: Option<&bezkit_context>,
    cad: Option<&bezkit_cad>,
    index: usize,
    info: *mut bezkit_entity_info,
) -> bezkit_status {
    boundary(context, |_| unsafe {
        let entity = element(&required("cad", cad)?.0.entities, index)?;
        let (scale, in_parameter_space) = match entity.space {
            Space::Model { unit } => (unit, 0),
            Space::Parameter { stretch } => (stretch.unwrap_or(0.0), 1),
        };
        let (number, is_valid) = (entity.number, entity.spline.is_ok().into());
        Out::new("info", info)?.set(bezkit_entity_info { number, scale, in_parameter_space, is_valid })
    })
}

/// Copies the text that the file attaches to the spline at `index` into your buffer: its length in bytes of UTF-8,
/// and a NUL.
///
/// Errors: BEZKIT_INVALID_INPUT for an index past the end; BEZKIT_BUFFER_TOO_SMALL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_cad_label(
    context: Option<&bezkit_context>,
    cad: Option<&bezkit_cad>,
    index: usize,
    label: *mut c_char,
    capacity: usize,
    size: *mut usize,
) -> bezkit_status {
    boundary(context, |_| unsafe {
        let entity = element(&required("cad", cad)?.0.entities, index)?;
        Buffer::new("label", label, capacity, size)?.write_string(&entity.label)
    })
}

/// Copies the spline at `index`: in millimetres and after its own transformation, or else in the two parameters of
/// its surface. Free `result` with bezkit_geometry_free().
///
/// Errors: BEZKIT_INVALID_INPUT for an index past the end, or a record that is no valid spline, such as one with a
/// negative weight; BEZKIT_LIMIT_EXCEEDED for a degree above the limit.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_cad_geometry(
    context: Option<&bezkit_context>,
    cad: Option<&bezkit_cad>,
    index: usize,
    result: *mut *mut bezkit_geometry,
) -> bezkit_status {
    boundary(context, |_| unsafe {
        let result = Out::new("result", result)?;
        let spline = element(&required("cad", cad)?.0.entities, index)?.spline.as_ref().map_err(Error::clone)?;
        result.give(Geometry::from(spline.try_clone()?).into())
    })
}

/// Writes the items of `text` as a new file in millimetres into your buffer: its length in bytes, and a NUL. A STEP or
/// IGES file states `resolution`, and holds a triangle as a patch with a collapsed edge.
///
/// Errors: BEZKIT_UNSUPPORTED for an item of more than three dimensions; BEZKIT_BUFFER_TOO_SMALL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_cad_write(
    context: Option<&bezkit_context>,
    text: Option<&bezkit_text>,
    format: bezkit_format,
    resolution: f64,
    contents: *mut c_char,
    capacity: usize,
    size: *mut usize,
) -> bezkit_status {
    boundary(context, |cx| unsafe {
        let buffer = Buffer::new("contents", contents, capacity, size)?;
        buffer.write_string(cad::write(&required("text", text)?.0, known_format(format)?, resolution, cx)?)
    })
}
