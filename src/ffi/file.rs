//! Reading and writing files of any format.

use std::ffi::c_char;

use super::arguments::{Buffer, Out, element, free, required, slice, string};
use super::boundary::boundary;
use super::context::bezkit_context;
use super::geometry::{bezkit_geometry, try_clone};
use super::status::bezkit_status;
use crate::cad::{self, Entity, Format, Space};
use crate::text::{self, Item};
use crate::{Context, Error, Geometry, Result};

/// A file format: one of BEZKIT_FORMAT_*.
pub type bezkit_format = i32;

/// bezkit's text format.
pub const BEZKIT_FORMAT_TEXT: bezkit_format = 0;
/// ISO 10303-21, with the geometry of AP203, AP214 and AP242.
pub const BEZKIT_FORMAT_STEP: bezkit_format = 1;
/// IGES up to version 5.3, in its fixed ASCII form.
pub const BEZKIT_FORMAT_IGES: bezkit_format = 2;

/// The named geometries of a text, STEP or IGES file. Only bezkit_file_add() changes it.
pub struct bezkit_file {
    format: Format,
    resolution: Option<f64>,
    entries: Vec<Entry>,
}

struct Entry {
    name: String,
    label: String,
    info: bezkit_item_info,
    parent: Option<text::Parent>,
    geometry: Result<Geometry>,
}

/// A file as a whole.
#[repr(C)]
pub struct bezkit_file_info {
    /// The number of items. In STEP and IGES these are the splines.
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
#[derive(Clone, Copy)]
pub struct bezkit_item_info {
    /// The instance number in STEP, or the number of the directory entry in IGES. Otherwise 0.
    pub number: u64,
    /// In model space, the millimetres per unit of the file, and 1 for text. In parameter space, a bound on the
    /// millimetres that correspond to a distance of 1 near the curve, or 0 if none is known. Near is within a sixteenth
    /// of the largest coordinate that the file gives the curve.
    pub scale: f64,
    /// 1 for a curve in the parameters of a surface, 0 for an item in model space.
    pub in_parameter_space: i32,
    /// 1 unless bezkit_file_geometry() fails for this item.
    pub is_valid: i32,
}

impl From<Item> for Entry {
    fn from(Item { name, geometry, parent }: Item) -> Self {
        let info = bezkit_item_info { number: 0, scale: 1.0, in_parameter_space: 0, is_valid: 1 };
        Self { name, label: String::new(), info, parent, geometry: Ok(geometry) }
    }
}

impl From<Entity> for Entry {
    fn from(Entity { number, name, label, space, spline, .. }: Entity) -> Self {
        let (scale, in_parameter_space) = match space {
            Space::Model { unit } => (unit, 0),
            Space::Parameter { stretch, .. } => (stretch.unwrap_or(0.0), 1),
        };
        let info = bezkit_item_info { number, scale, in_parameter_space, is_valid: spline.is_ok().into() };
        Self { name, label, info, parent: None, geometry: spline.map(Geometry::from) }
    }
}

impl Entry {
    fn geometry(&self) -> Result<Geometry> {
        try_clone(self.geometry.as_ref().map_err(Error::clone)?)
    }
}

impl bezkit_file {
    fn new(format: Format, resolution: Option<f64>, items: Vec<impl Into<Entry>>, cx: &Context) -> Result<Self> {
        let mut entries = Vec::new();
        cx.reserve(&mut entries, items.len())?;
        entries.extend(items.into_iter().map(Into::into));
        Ok(Self { format, resolution, entries })
    }

    fn read(bytes: &[u8], cx: &Context) -> Result<Self> {
        if Format::of(bytes)? == Format::Text {
            return Self::new(Format::Text, None, text::read(bytes, cx)?, cx);
        }
        let contents = cad::read(bytes, cx)?;
        Self::new(contents.format, contents.resolution, contents.entities, cx)
    }

    fn entry(file: Option<&Self>, index: usize) -> Result<&Entry> {
        element(&required("file", file)?.entries, index)
    }

    fn write(&self, format: Format, resolution: f64, cx: &Context) -> Result<Vec<u8>> {
        let mut items = Vec::new();
        cx.reserve(&mut items, self.entries.len())?;
        for entry in self.entries.iter().filter(|entry| entry.info.in_parameter_space == 0) {
            items.push(Item { name: entry.name.clone(), geometry: entry.geometry()?, parent: entry.parent.clone() });
        }
        let stated = self.resolution.unwrap_or(cad::DEFAULT_TOLERANCE);
        cad::write(&items, format, if resolution == 0.0 { stated } else { resolution }, cx)
    }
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
    known.ok_or_else(|| Error::InvalidInput(format!("format is {code}, but must be one of BEZKIT_FORMAT_*").into()))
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

/// Makes an empty file, to add to and write. Free `result` with bezkit_file_free().
///
/// Errors: only the common ones.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_file_new(
    context: Option<&bezkit_context>,
    result: *mut *mut bezkit_file,
) -> bezkit_status {
    let empty = bezkit_file { format: Format::Text, resolution: None, entries: Vec::new() };
    boundary(context, |_| unsafe { Out::new("result", result)?.give(empty) })
}

/// Reads the `length` bytes of a text, STEP or IGES file, which need no final NUL. Free `result` with
/// bezkit_file_free().
///
/// Errors: BEZKIT_MALFORMED, with the line; BEZKIT_UNSUPPORTED for a compressed or binary variant; BEZKIT_CANCELLED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_file_read(
    context: Option<&bezkit_context>,
    contents: *const c_char,
    length: usize,
    result: *mut *mut bezkit_file,
) -> bezkit_status {
    boundary(context, |cx| unsafe {
        Out::new("result", result)?.give(bezkit_file::read(slice("contents", contents.cast(), length)?, cx)?)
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
        let bezkit_file { format, resolution, entries } = required("file", file)?;
        Out::new("info", info)?.set(bezkit_file_info {
            count: entries.len(),
            resolution: resolution.unwrap_or(0.0),
            format: format_code(*format),
            has_failures: entries.iter().any(|entry| entry.geometry.is_err()).into(),
        })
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
    boundary(context, |_| unsafe { Out::new("info", info)?.set(bezkit_file::entry(file, index)?.info) })
}

/// Copies the name of the item at `index` into your buffer: its length in bytes, and a NUL. In STEP and IGES it is the
/// number, as in "#307" or "D391".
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
    boundary(context, |_| unsafe {
        Buffer::new("name", name, capacity, size)?.write_string(&bezkit_file::entry(file, index)?.name)
    })
}

/// Copies the text that a STEP or IGES file attaches to the item at `index` into your buffer: its length in bytes of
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
        Buffer::new("label", label, capacity, size)?.write_string(&bezkit_file::entry(file, index)?.label)
    })
}

/// Copies the geometry of the item at `index`. From STEP and IGES it is in millimetres and after its own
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
        Out::new("result", result)?.give(bezkit_file::entry(file, index)?.geometry()?.into())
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
        let entries = &mut required("file", file)?.entries;
        let item = Item::new(string("name", name)?, try_clone(bezkit_geometry::get("geometry", geometry)?)?);
        text::check_name(&item.name)?;
        cx.reserve(entries, 1)?;
        entries.push(item.into());
        Ok(())
    })
}

/// Writes the items in model space as a new file into your buffer: its length in bytes, and a NUL. A STEP or IGES file
/// is in millimetres, holds a triangle as a patch with a collapsed edge, and states `resolution`; 0 stands for the one
/// that was read, or else 0.001. To keep all else that such a file holds, use bezkit_cad_convert().
///
/// Errors: those of bezkit_file_geometry(); BEZKIT_UNSUPPORTED for an item of more than three dimensions in STEP or
/// IGES; BEZKIT_BUFFER_TOO_SMALL.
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
        let buffer = Buffer::new("contents", contents, capacity, size)?;
        buffer.write_string(required("file", file)?.write(known_format(format)?, resolution, cx)?)
    })
}
