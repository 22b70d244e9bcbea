//! Reading and writing files of any format.
#![allow(dead_code, reason = "some constants serve only the header")]

use std::ffi::c_char;

use super::geometry::try_clone;
use super::{
    Buffer, Out, bezkit_context, bezkit_geometry, bezkit_status, boundary, choice, element, free, required, slice,
    string, unless_zero,
};
use crate::cad::{self, Document, DocumentItem, Format, Space};
use crate::{Result, text};

/// A file format: one of BEZKIT_FORMAT_*.
pub type bezkit_format = i32;

/// bezkit's text format.
pub const BEZKIT_FORMAT_TEXT: bezkit_format = 0;
/// ISO 10303-21, with the geometry of AP203, AP214 and AP242.
pub const BEZKIT_FORMAT_STEP: bezkit_format = 1;
/// IGES up to version 5.3, in its fixed ASCII form.
pub const BEZKIT_FORMAT_IGES: bezkit_format = 2;
/// A DXF drawing. It is read as text or binary, and a new one is written as text.
pub const BEZKIT_FORMAT_DXF: bezkit_format = 3;
/// Planar curves as SVG paths at true size. It is only written.
pub const BEZKIT_FORMAT_SVG: bezkit_format = 4;

/// The formats in the order of their constants. `Format` has the same order, so a cast gives the constant.
const FORMATS: [Format; 5] = [Format::Text, Format::Step, Format::Iges, Format::Dxf, Format::Svg];

/// The named geometries of a text, STEP, IGES or DXF file. Only bezkit_file_add() changes it.
pub struct bezkit_file(Document);

/// A file as a whole.
#[repr(C)]
pub struct bezkit_file_info {
    /// The number of items. In STEP, IGES and DXF these are the splines.
    pub count: usize,
    /// The resolution that the file states, or the smallest of several, in millimetres. It is 0 if there is none.
    pub resolution: f64,
    /// The format that was read.
    pub format: bezkit_format,
    /// 1 if some item is not valid or, in a conversion, could not be converted.
    pub has_failures: i32,
}

/// One item of a file.
#[repr(C)]
pub struct bezkit_item_info {
    /// The instance number in STEP, the number of the directory entry in IGES, or the handle in DXF. Otherwise 0.
    pub number: u64,
    /// For an item in model space, the millimetres per unit of the file, which is 1 for text. For a curve in parameter
    /// space, a bound on the millimetres that correspond to a distance of 1 in (u, v), or 0 if none is known. The bound
    /// holds near the curve: within a sixteenth of the largest coordinate that the file gives it.
    pub scale: f64,
    /// 1 for a curve in the parameters of a surface, 0 for an item in model space.
    pub in_parameter_space: i32,
    /// 1 unless bezkit_file_geometry() fails for this item.
    pub is_valid: i32,
}

impl bezkit_file_info {
    pub(super) fn new(format: Format, resolution: Option<f64>, count: usize, has_failures: bool) -> Self {
        let resolution = resolution.unwrap_or(0.0);
        Self { count, resolution, format: format as bezkit_format, has_failures: has_failures.into() }
    }
}

fn item(file: Option<&bezkit_file>, index: usize) -> Result<&DocumentItem> {
    element(&required("file", file)?.0.items, index)
}

/// Tells the format from the `length` bytes of a file. What is not STEP, IGES or DXF counts as text.
///
/// Errors: BEZKIT_UNSUPPORTED for a compressed file, or a known format that is not read.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_format_detect(
    context: Option<&bezkit_context>,
    contents: *const c_char,
    length: usize,
    format: *mut bezkit_format,
) -> bezkit_status {
    boundary(context, |_| unsafe {
        Out::new("format", format)?.set(Format::of(slice("contents", contents.cast(), length)?)? as bezkit_format)
    })
}

/// Makes an empty file, to add to and write. Free `result` with bezkit_file_free().
///
/// Errors: only the common ones.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_file_new(
    context: Option<&bezkit_context>,
    result: *mut *mut bezkit_file,
) -> bezkit_status {
    let empty = bezkit_file(Document { format: Format::Text, resolution: None, items: Vec::new(), notes: Vec::new() });
    boundary(context, |_| unsafe { Out::new("result", result)?.give(empty) })
}

/// Reads the `length` bytes of a text, STEP, IGES or DXF file, which need no final NUL. Free `result` with
/// bezkit_file_free().
///
/// Errors: BEZKIT_MALFORMED, with the line; those of bezkit_format_detect(); BEZKIT_CANCELLED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_file_read(
    context: Option<&bezkit_context>,
    contents: *const c_char,
    length: usize,
    result: *mut *mut bezkit_file,
) -> bezkit_status {
    boundary(context, |cx| unsafe {
        Out::new("result", result)?.give(bezkit_file(Document::read(slice("contents", contents.cast(), length)?, cx)?))
    })
}

/// As bezkit_file_read(), but a DXF drawing gives its splines where its model space shows them: a spline in a block
/// comes once for each copy that the inserts make. These are the items to write into another format. Free `result` with
/// bezkit_file_free().
///
/// Errors: those of bezkit_file_read(); BEZKIT_LIMIT_EXCEEDED for more than 1,000,000 copies of splines and blocks.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_file_read_placed(
    context: Option<&bezkit_context>,
    contents: *const c_char,
    length: usize,
    result: *mut *mut bezkit_file,
) -> bezkit_status {
    boundary(context, |cx| unsafe {
        let result = Out::new("result", result)?;
        result.give(bezkit_file(Document::read_placed(slice("contents", contents.cast(), length)?, cx)?))
    })
}

/// Frees a file. Never fails.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_file_free(file: *mut bezkit_file) {
    unsafe { free(file) }
}

/// Fills `info` with the number of items, the format and the resolution.
///
/// Errors: only the common ones.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_file_describe(
    context: Option<&bezkit_context>,
    file: Option<&bezkit_file>,
    info: *mut bezkit_file_info,
) -> bezkit_status {
    boundary(context, |_| unsafe {
        let Document { format, resolution, items, .. } = &required("file", file)?.0;
        let has_failures = items.iter().any(|item| item.geometry().is_err());
        Out::new("info", info)?.set(bezkit_file_info::new(*format, *resolution, items.len(), has_failures))
    })
}

/// Fills `info` for the item at `index`, in the file's order.
///
/// Errors: BEZKIT_INVALID_INPUT for an index past the end.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_file_item(
    context: Option<&bezkit_context>,
    file: Option<&bezkit_file>,
    index: usize,
    info: *mut bezkit_item_info,
) -> bezkit_status {
    boundary(context, |_| unsafe {
        let (info, item) = (Out::new("info", info)?, item(file, index)?);
        let (scale, in_parameter_space) = match item.space {
            Space::Model { unit } => (unit, 0),
            Space::Parameter { stretch, .. } => (stretch.unwrap_or(0.0), 1),
        };
        let is_valid = item.geometry().is_ok().into();
        info.set(bezkit_item_info { number: item.number, scale, in_parameter_space, is_valid })
    })
}

/// Copies the name of the item at `index` into your buffer: its length in bytes, and a NUL. In STEP, IGES and DXF it
/// is the number, as in "#307", "D391" or "#2F".
///
/// Errors: BEZKIT_INVALID_INPUT for an index past the end; BEZKIT_BUFFER_TOO_SMALL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_file_name(
    context: Option<&bezkit_context>,
    file: Option<&bezkit_file>,
    index: usize,
    name: *mut c_char,
    capacity: usize,
    size: *mut usize,
) -> bezkit_status {
    boundary(context, |_| unsafe { Buffer::new("name", name, capacity, size)?.write_string(&item(file, index)?.name) })
}

/// Copies the text that a CAD file attaches to the item at `index` into your buffer: its length in bytes of
/// UTF-8, and a NUL.
///
/// Errors: BEZKIT_INVALID_INPUT for an index past the end; BEZKIT_BUFFER_TOO_SMALL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_file_label(
    context: Option<&bezkit_context>,
    file: Option<&bezkit_file>,
    index: usize,
    label: *mut c_char,
    capacity: usize,
    size: *mut usize,
) -> bezkit_status {
    boundary(context, |_| unsafe {
        Buffer::new("label", label, capacity, size)?.write_string(&item(file, index)?.label)
    })
}

/// Copies the geometry of the item at `index`. From a CAD file it is in millimetres and after its own
/// transformation, or else in the two parameters of its surface. Free `result` with bezkit_geometry_free().
///
/// Errors: BEZKIT_INVALID_INPUT for an index past the end, or a record that is no valid spline, such as one with a
/// negative weight; BEZKIT_LIMIT_EXCEEDED for a degree above 500.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_file_geometry(
    context: Option<&bezkit_context>,
    file: Option<&bezkit_file>,
    index: usize,
    result: *mut *mut bezkit_geometry,
) -> bezkit_status {
    boundary(context, |_| unsafe {
        Out::new("result", result)?.give(try_clone(item(file, index)?.geometry()?)?.into())
    })
}

/// Appends a copy of `geometry` under `name`, one word in UTF-8. No other call may use `file` meanwhile.
///
/// Errors: BEZKIT_INVALID_INPUT for a name that the text format cannot hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_file_add(
    context: Option<&bezkit_context>,
    file: Option<&mut bezkit_file>,
    name: *const c_char,
    geometry: Option<&bezkit_geometry>,
) -> bezkit_status {
    boundary(context, |cx| unsafe {
        let items = &mut required("file", file)?.0.items;
        let item = text::Item::new(string("name", name)?, try_clone(bezkit_geometry::get("geometry", geometry)?)?);
        text::check_name(&item.name)?;
        Ok(cx.push(items, DocumentItem::from_text(item))?)
    })
}

/// Writes the items in model space as a new file into your buffer: its length in bytes, and a NUL. A STEP or IGES file
/// is in millimetres, holds a triangle as a patch with a collapsed edge, and states `resolution`; 0 stands for the one
/// that was read, or else 0.001. To keep all else that such a file holds, use bezkit_cad_convert(). DXF holds curves,
/// in millimetres. SVG holds planar curves as paths at true size, which are proved to be within `resolution` of them,
/// and reduces those that are rational or above degree 3.
///
/// Errors: those of bezkit_file_geometry(); BEZKIT_UNSUPPORTED for an item of more than three dimensions in any format
/// but text, for a surface in DXF or SVG, and for a curve in SVG that is not planar; BEZKIT_BUFFER_TOO_SMALL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_file_write(
    context: Option<&bezkit_context>,
    file: Option<&bezkit_file>,
    format: bezkit_format,
    resolution: f64,
    contents: *mut c_char,
    capacity: usize,
    size: *mut usize,
) -> bezkit_status {
    boundary(context, |cx| unsafe {
        let (buffer, file) = (Buffer::new("contents", contents, capacity, size)?, &required("file", file)?.0);
        let (format, mut items) = (choice("format", format, "FORMAT", &FORMATS)?, cx.with_capacity(file.items.len())?);
        for item in file.items.iter().filter(|item| !item.in_parameter_space()) {
            let geometry = try_clone(item.geometry()?)?;
            items.push(text::Item { name: item.name.clone(), geometry, parent: item.parent.clone() });
        }
        let resolution = unless_zero(resolution).or(file.resolution).unwrap_or(cad::DEFAULT_TOLERANCE);
        buffer.write_string(cad::write(&items, format, resolution, cx)?)
    })
}
