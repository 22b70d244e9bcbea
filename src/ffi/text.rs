//! The text format.

use std::ffi::c_char;

use super::arguments::{Buffer, Out, element, free, required, slice, string};
use super::boundary::boundary;
use super::context::bezkit_context;
use super::geometry::{bezkit_geometry, try_clone};
use super::status::bezkit_status;
use crate::text::{self, Item};

/// The named geometries of a file in bezkit's text format.
pub struct bezkit_text(pub(super) Vec<Item>);

/// Makes an empty list, to add to and write. Free `result` with bezkit_text_free().
///
/// Errors: only the common ones.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_text_new(
    context: Option<&bezkit_context>,
    result: *mut *mut bezkit_text,
) -> bezkit_status {
    boundary(context, |_| unsafe { Out::new("result", result)?.give(bezkit_text(Vec::new())) })
}

/// Reads the `length` bytes of a file, which need no final NUL. Free `result` with bezkit_text_free().
///
/// Errors: BEZKIT_MALFORMED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_text_read(
    context: Option<&bezkit_context>,
    contents: *const c_char,
    length: usize,
    result: *mut *mut bezkit_text,
) -> bezkit_status {
    boundary(context, |_| unsafe {
        Out::new("result", result)?.give(bezkit_text(text::read(slice("contents", contents.cast(), length)?)?))
    })
}

/// Frees the list and the geometries in it. Never fails.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_text_free(text: *mut bezkit_text) {
    unsafe { free(text) }
}

/// Writes the number of items to `count`.
///
/// Errors: only the common ones.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_text_count(
    context: Option<&bezkit_context>,
    text: Option<&bezkit_text>,
    count: *mut usize,
) -> bezkit_status {
    boundary(context, |_| unsafe { Out::new("count", count)?.set(required("text", text)?.0.len()) })
}

/// Copies the name of the item at `index` into your buffer: its length in bytes, and a NUL.
///
/// Errors: BEZKIT_INVALID_INPUT for an index past the end; BEZKIT_BUFFER_TOO_SMALL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_text_name(
    context: Option<&bezkit_context>,
    text: Option<&bezkit_text>,
    index: usize,
    name: *mut c_char,
    capacity: usize,
    size: *mut usize,
) -> bezkit_status {
    boundary(context, |_| unsafe {
        Buffer::new("name", name, capacity, size)?.write_string(&element(&required("text", text)?.0, index)?.name)
    })
}

/// Copies the geometry of the item at `index`. Free `result` with bezkit_geometry_free().
///
/// Errors: BEZKIT_INVALID_INPUT for an index past the end.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_text_geometry(
    context: Option<&bezkit_context>,
    text: Option<&bezkit_text>,
    index: usize,
    result: *mut *mut bezkit_geometry,
) -> bezkit_status {
    boundary(context, |_| unsafe {
        Out::new("result", result)?.give(try_clone(&element(&required("text", text)?.0, index)?.geometry)?.into())
    })
}

/// Appends a copy of `geometry` under `name`, one word in UTF-8. No other call may use `text` meanwhile.
///
/// Errors: BEZKIT_INVALID_INPUT for a name that the format cannot hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_text_add(
    context: Option<&bezkit_context>,
    text: Option<&mut bezkit_text>,
    name: *const c_char,
    geometry: Option<&bezkit_geometry>,
) -> bezkit_status {
    boundary(context, |cx| unsafe {
        let items = &mut required("text", text)?.0;
        let item = Item::new(string("name", name)?, try_clone(bezkit_geometry::get("geometry", geometry)?)?);
        text::check_name(&item.name)?;
        cx.reserve(items, 1)?;
        items.push(item);
        Ok(())
    })
}

/// Writes the file into your buffer: its length in bytes, and a NUL. Every number keeps its bits.
///
/// Errors: BEZKIT_BUFFER_TOO_SMALL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_text_write(
    context: Option<&bezkit_context>,
    text: Option<&bezkit_text>,
    contents: *mut c_char,
    capacity: usize,
    size: *mut usize,
) -> bezkit_status {
    boundary(context, |_| unsafe {
        Buffer::new("contents", contents, capacity, size)?.write_string(text::write(&required("text", text)?.0)?)
    })
}
