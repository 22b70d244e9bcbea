//! The one way to allocate an array that grows with the input. It obeys the memory limit, and it fails with an error
//! where `Vec` would abort the host.

use super::context::{Context, WORK_PER_POLL};
use crate::Result;

/// The most bytes that are allocated as any fixed structure is. Most arrays of a curve are below it.
const SMALL_ARRAY: usize = 4096;

impl Context {
    /// Makes room for `additional` more items.
    #[inline]
    pub(crate) fn reserve<T>(&self, items: &mut Vec<T>, additional: usize) -> Result<()> {
        // Spare capacity beyond the limit is not used, or the limit would depend on how the array has grown.
        let room = items.capacity().min(self.memory_limit / size_of::<T>().max(1)).saturating_sub(items.len());
        if additional <= room {
            return Ok(());
        }
        if items.capacity() == 0 && self.is_small::<T>(additional) {
            *items = Vec::with_capacity(additional.max(4));
            return Ok(());
        }
        self.grow(items, additional)
    }

    #[cold]
    fn grow<T>(&self, items: &mut Vec<T>, additional: usize) -> Result<()> {
        let bytes = items.len().saturating_add(additional).saturating_mul(size_of::<T>());
        self.afford(bytes)?;
        // Growing in place would copy what the array once held.
        if items.is_empty() {
            *items = Vec::new();
        }
        items.try_reserve(additional).or_else(|_| fail!(LimitExceeded, "the system refused {bytes} bytes of memory"))
    }

    /// Holds `bytes` to the limit, for an array or for the total of many small allocations.
    pub(crate) fn afford(&self, bytes: usize) -> Result<()> {
        let limit = self.memory_limit;
        if bytes > limit {
            fail!(LimitExceeded, "the request needs an array of {bytes} bytes, above the memory limit of {limit}");
        }
        Ok(())
    }

    /// Whether an array is too small for the system to refuse it, or for filling it to delay a cancellation.
    #[inline(always)]
    fn is_small<T>(&self, count: usize) -> bool {
        count <= SMALL_ARRAY.min(self.memory_limit) / size_of::<T>().max(1)
    }

    #[inline]
    pub(crate) fn with_capacity<T>(&self, count: usize) -> Result<Vec<T>> {
        if self.is_small::<T>(count) {
            return Ok(Vec::with_capacity(count));
        }
        let mut items = Vec::new();
        self.reserve(&mut items, count)?;
        Ok(items)
    }

    #[inline]
    pub(crate) fn filled<T: Clone>(&self, count: usize, value: T) -> Result<Vec<T>> {
        if self.is_small::<T>(count) {
            return Ok(std::iter::repeat_n(value, count).collect());
        }
        let mut items = Vec::new();
        self.resize(&mut items, count, value)?;
        Ok(items)
    }

    pub(crate) fn copied<T: Clone>(&self, values: &[T]) -> Result<Vec<T>> {
        let mut items = self.with_capacity(values.len())?;
        items.extend_from_slice(values);
        Ok(items)
    }

    pub(crate) fn resize<T: Clone>(&self, items: &mut Vec<T>, count: usize, value: T) -> Result<()> {
        items.truncate(count);
        self.reserve(items, count - items.len())?;
        loop {
            items.resize(count.min(items.len() + WORK_PER_POLL), value.clone());
            if items.len() == count {
                return Ok(());
            }
            // The system is slow to hand out much memory, so the caller gets a chance to cancel in between.
            self.poll()?;
        }
    }

    #[inline]
    pub(crate) fn push<T>(&self, items: &mut Vec<T>, item: T) -> Result<()> {
        self.reserve(items, 1)?;
        items.push(item);
        Ok(())
    }

    #[inline]
    pub(crate) fn extend<T>(&self, items: &mut Vec<T>, new: impl ExactSizeIterator<Item = T>) -> Result<()> {
        self.reserve(items, new.len()).map(|()| items.extend(new))
    }

    pub(crate) fn collect<T>(&self, items: impl IntoIterator<Item = T>) -> Result<Vec<T>> {
        let mut items = items.into_iter();
        let mut collected = self.with_capacity(items.size_hint().0)?;
        items.try_for_each(|item| self.push(&mut collected, item))?;
        Ok(collected)
    }
}
