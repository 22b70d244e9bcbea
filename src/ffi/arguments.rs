//! Checked views of the pointers that C passes. A function takes all of them before it does any work, and writes its
//! outputs last, so that a failure writes nothing.

use std::ffi::{CStr, c_char};

use super::status::{BEZKIT_BUFFER_TOO_SMALL, CallError, CallResult};
use crate::{Context, Error, Result};

/// Unwraps a handle that must not be NULL.
pub(super) fn required<T>(name: &str, handle: Option<T>) -> Result<T> {
    handle.ok_or_else(|| Error::InvalidInput(format!("{name} is NULL").into()))
}

/// C has no optional numbers, so 0 stands for none.
pub(super) fn unless_zero<T: Default + PartialEq>(value: T) -> Option<T> {
    (value != T::default()).then_some(value)
}

/// The choice that a constant of the `family` stands for. The constants count from 0.
pub(super) fn choice<T: Copy>(name: &str, value: i32, family: &str, choices: &[T]) -> Result<T> {
    let found = usize::try_from(value).ok().and_then(|index| choices.get(index));
    found.copied().ok_or_else(|| unknown(name, value, family))
}

/// The error for a value that is none of the constants of its `family`.
pub(super) fn unknown(name: &str, value: i32, family: &str) -> Error {
    Error::InvalidInput(format!("{name} is {value}, but must be one of BEZKIT_{family}_*").into())
}

/// Checks that `length` elements can lie at `pointer`.
pub(super) fn check_array<T>(name: &str, pointer: *const T, length: usize) -> Result<()> {
    require!(!pointer.is_null(), "{name} is NULL");
    require!(pointer.is_aligned(), "{name} is not aligned to {} bytes", align_of::<T>());
    let fits = std::alloc::Layout::array::<T>(length).is_ok();
    require!(fits, "the length of {name} overflows: {length} elements do not fit in memory");
    Ok(())
}

/// Checks that no two of the (name, start, length) arrays overlap. NULL ones do not count.
pub(super) fn check_apart<T, const N: usize>(arrays: [(&str, *const T, usize); N]) -> Result<()> {
    let end = |start: *const T, length: usize| start.addr().saturating_add(length.saturating_mul(size_of::<T>()));
    for (index, &(name, start, length)) in arrays.iter().enumerate().filter(|(_, array)| !array.1.is_null()) {
        for &(other, other_start, other_length) in arrays[..index].iter().filter(|array| !array.1.is_null()) {
            let shared = start.addr().max(other_start.addr())..end(start, length).min(end(other_start, other_length));
            require!(shared.is_empty(), "{name} overlaps {other}");
        }
    }
    Ok(())
}

/// An input array, which may be NULL only if it is empty.
pub(super) unsafe fn slice<'a, T>(name: &str, pointer: *const T, length: usize) -> Result<&'a [T]> {
    if length == 0 {
        return Ok(&[]);
    }
    check_array(name, pointer, length)?;
    Ok(unsafe { std::slice::from_raw_parts(pointer, length) })
}

/// A copy of an input array, within the context's memory limit.
pub(super) unsafe fn copied<T: Copy>(name: &str, pointer: *const T, length: usize, cx: &Context) -> Result<Vec<T>> {
    cx.copied(unsafe { slice(name, pointer, length)? })
}

/// An input point or direction in space.
pub(super) unsafe fn vector(name: &str, pointer: *const f64) -> Result<[f64; 3]> {
    Ok(unsafe { slice(name, pointer.cast(), 1)?[0] })
}

/// An input string in UTF-8.
pub(super) unsafe fn string<'a>(name: &str, pointer: *const c_char) -> Result<&'a str> {
    check_array(name, pointer, 1)?;
    match unsafe { CStr::from_ptr(pointer) }.to_str() {
        Ok(text) => Ok(text),
        Err(error) => fail!(InvalidInput, "{name}[{}] is not valid UTF-8", error.valid_up_to()),
    }
}

/// Releases a handle that `Out::give` made.
pub(super) unsafe fn free<T>(handle: *mut T) {
    if !handle.is_null() {
        drop(unsafe { Box::from_raw(handle) });
    }
}

/// Where one output goes. Writing cannot fail; it returns `Ok` so that it can end a body.
pub(super) struct Out<T>(*mut T);

impl<T> Out<T> {
    pub(super) unsafe fn new(name: &str, pointer: *mut T) -> Result<Self> {
        check_array(name, pointer, 1).map(|()| Self(pointer))
    }

    /// An output that the caller may decline with NULL.
    pub(super) unsafe fn optional(name: &str, pointer: *mut T) -> Result<Self> {
        if pointer.is_null() { Ok(Self(pointer)) } else { unsafe { Self::new(name, pointer) } }
    }

    pub(super) fn set(self, value: T) -> CallResult {
        if !self.0.is_null() {
            // SAFETY: the constructor's caller vouched for the pointer.
            unsafe { self.0.write(value) };
        }
        Ok(())
    }
}

impl<T> Out<*mut T> {
    /// Hands a new handle to the caller.
    pub(super) fn give(self, value: T) -> CallResult {
        if self.0.is_null() { Ok(()) } else { self.set(Box::into_raw(Box::new(value))) }
    }
}

/// An output array, which C passes as `buffer, capacity, size`. A NULL buffer asks for the size alone.
pub(super) struct Buffer<T> {
    name: &'static str,
    start: *mut T,
    capacity: usize,
    size: Out<usize>,
}

impl<T: Copy> Buffer<T> {
    pub(super) unsafe fn new(name: &'static str, start: *mut T, capacity: usize, size: *mut usize) -> Result<Self> {
        require!(!start.is_null() || !size.is_null(), "{name} and size are both NULL");
        if !start.is_null() {
            check_array(name, start, 0)?;
        }
        Ok(Self { name, start, capacity, size: unsafe { Out::optional("size", size)? } })
    }

    /// Whether `length` elements may be written at `start`. Every write must ask this first.
    fn has_room(&self, length: usize) -> bool {
        !self.start.is_null() && self.capacity >= length
    }

    pub(super) fn write(self, values: &[T]) -> CallResult {
        if self.has_room(values.len()) {
            // SAFETY: the constructor's caller vouched for `capacity` elements.
            unsafe { self.start.copy_from(values.as_ptr(), values.len()) };
        }
        self.report(values.len())
    }

    /// Calls `compute` for the `length` elements only if there is room for them, so that a size query is cheap.
    pub(super) fn write_with(self, length: usize, compute: impl FnOnce() -> Result<Vec<T>>) -> CallResult {
        if self.has_room(length) { self.write(&compute()?) } else { self.report(length) }
    }

    /// Lends `length` elements to `compute`, if there is room for them.
    ///
    /// # Safety
    /// They must not overlap anything else that `compute` uses. `check_apart` makes sure of that.
    pub(super) unsafe fn fill(self, length: usize, compute: impl FnOnce(&mut [T]) -> CallResult) -> CallResult {
        if self.has_room(length) {
            check_array(self.name, self.start, length)?;
            // SAFETY: the constructor's caller vouched for `capacity` elements.
            compute(unsafe { std::slice::from_raw_parts_mut(self.start, length) })?;
        }
        self.report(length)
    }

    /// Tells the caller the size, and fails if a buffer was given that is too short.
    fn report(self, length: usize) -> CallResult {
        self.size.set(length)?;
        if self.start.is_null() || self.capacity >= length {
            return Ok(());
        }
        let message = format!("{} has room for {} elements, but needs {length}", self.name, self.capacity);
        Err(CallError { status: BEZKIT_BUFFER_TOO_SMALL, message })
    }
}

impl Buffer<c_char> {
    /// Writes the text and a final NUL.
    pub(super) fn write_string(self, text: impl AsRef<[u8]>) -> CallResult {
        let text = text.as_ref();
        if self.has_room(text.len() + 1) {
            // SAFETY: as in `write`, and `c_char` is a byte.
            unsafe {
                self.start.copy_from(text.as_ptr().cast(), text.len());
                self.start.add(text.len()).write(0);
            }
        }
        self.report(text.len() + 1)
    }
}

/// The element of a container that the caller asks for.
pub(super) fn element<T>(items: &[T], index: usize) -> Result<&T> {
    require!(index < items.len(), "index is {index}, but the count is {}", items.len());
    Ok(&items[index])
}
