//! Allocation that fails with an error, where `Vec` would abort the host.

use crate::Result;

/// The default limit on one array, in bytes, and the limit of calls that take no context.
pub(crate) const DEFAULT_LIMIT: usize = 1 << 30;

pub(super) fn within(bytes: usize, limit: usize) -> Result<()> {
    if bytes > limit {
        fail!(LimitExceeded, "the request needs an array of {bytes} bytes, above the memory limit of {limit}");
    }
    Ok(())
}

/// Makes room for `additional` more items in `items`, unless that passes `limit` bytes.
#[inline]
pub(crate) fn reserve_within<T>(items: &mut Vec<T>, additional: usize, limit: usize) -> Result<()> {
    // Spare capacity does not count, or the limit would depend on how the array has grown.
    let room = items.capacity().min(limit / size_of::<T>().max(1)).saturating_sub(items.len());
    if additional <= room { Ok(()) } else { grow(items, additional, limit) }
}

#[cold]
fn grow<T>(items: &mut Vec<T>, additional: usize, limit: usize) -> Result<()> {
    let bytes = items.len().saturating_add(additional).saturating_mul(size_of::<T>());
    if bytes <= limit && items.try_reserve(additional).is_ok() { Ok(()) } else { refuse(bytes, limit) }
}

#[cold]
fn refuse(bytes: usize, limit: usize) -> Result<()> {
    within(bytes, limit)?;
    fail!(LimitExceeded, "the system refused {bytes} bytes of memory");
}

pub(crate) fn with_capacity<T>(count: usize) -> Result<Vec<T>> {
    let mut items = Vec::new();
    reserve_within(&mut items, count, DEFAULT_LIMIT)?;
    Ok(items)
}

pub(crate) fn filled<T: Clone>(count: usize, value: T) -> Result<Vec<T>> {
    let mut items = with_capacity(count)?;
    items.resize(count, value);
    Ok(items)
}

pub(crate) fn copied<T: Clone>(values: &[T]) -> Result<Vec<T>> {
    let mut items = with_capacity(values.len())?;
    items.extend_from_slice(values);
    Ok(items)
}
