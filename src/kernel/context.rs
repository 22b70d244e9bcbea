//! What a caller grants to long calls: threads, memory, a progress callback and a cache.

use std::any::{Any, TypeId};
use std::cell::{Cell, RefCell};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::{Error, Result};

/// Arithmetic operations between two calls of the progress callback.
pub(super) const WORK_PER_POLL: usize = 1 << 17;
const CACHE_ENTRIES: usize = 256;

type Callback = Box<dyn Fn(f64) -> bool + Send>;
type Key = (TypeId, [usize; 10]);
type Cached = Arc<dyn Any + Send + Sync>;

/// The resources of long calls. A context serves one calling thread at a time, and keeps the operators that its calls
/// have built, so reuse it. No setting changes the bits of a result.
pub struct Context {
    pub(super) threads: usize,
    pub(super) memory_limit: usize,
    callback: Option<Callback>,
    /// Set while threads share a job, and raised to stop them all.
    pub(super) stop: RefCell<Option<Arc<AtomicBool>>>,
    /// The part of the whole job that the running step stands for.
    pub(super) stage: Cell<[f64; 2]>,
    pub(super) fraction: Cell<f64>,
    work: Cell<usize>,
    cache: RefCell<Vec<(Key, Cached)>>,
    scratch: Cell<Option<Box<dyn Any + Send>>>,
}

impl Default for Context {
    fn default() -> Self {
        Self::new()
    }
}

impl std::fmt::Debug for Context {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let mut fields = formatter.debug_struct("Context");
        fields.field("threads", &self.threads).field("memory_limit", &self.memory_limit).finish_non_exhaustive()
    }
}

impl Context {
    /// One thread, a memory limit of 1 GiB and no callback.
    pub fn new() -> Self {
        Self {
            threads: 1,
            memory_limit: 1 << 30,
            callback: None,
            stop: RefCell::new(None),
            stage: Cell::new([0.0, 1.0]),
            fraction: Cell::new(0.0),
            work: Cell::new(0),
            cache: RefCell::default(),
            scratch: Cell::default(),
        }
    }

    /// How many threads a call may use, the caller's included; 0 is one per core. They end before the call returns.
    pub fn set_threads(&mut self, threads: usize) {
        self.threads = match threads {
            0 => std::thread::available_parallelism().map_or(1, usize::from),
            _ => threads,
        };
    }

    /// The largest array that a call may allocate, in bytes. A request that needs more is refused beforehand.
    pub fn set_memory_limit(&mut self, bytes: usize) {
        self.memory_limit = bytes;
    }

    /// Has long calls report the fraction done, on the calling thread. Returning `false` cancels the call.
    pub fn set_progress(&mut self, callback: Option<Box<dyn Fn(f64) -> bool + Send>>) {
        self.callback = callback;
    }

    /// Accounts for about `work` arithmetic operations, and polls when enough have passed. Cheap enough for loops.
    #[inline]
    pub(crate) fn tick(&self, work: usize) -> Result<()> {
        self.work.set(self.work.get().saturating_add(work));
        if self.work.get() < WORK_PER_POLL { Ok(()) } else { self.poll() }
    }

    /// Reports how much of the running step is done, and polls.
    pub(crate) fn report(&self, fraction: f64) -> Result<()> {
        let [start, end] = self.stage.get();
        self.fraction.set(start + (end - start) * fraction);
        self.poll()
    }

    pub(super) fn poll(&self) -> Result<()> {
        self.work.set(0);
        let stop = self.stop.borrow();
        let stopped = stop.as_ref().is_some_and(|stop| stop.load(Ordering::Relaxed));
        if !stopped && self.callback.as_ref().is_none_or(|callback| callback(self.fraction.get())) {
            return Ok(());
        }
        if let Some(stop) = stop.as_ref() {
            stop.store(true, Ordering::Relaxed);
        }
        Err(Error::Cancelled)
    }

    /// Sorts a list that grows with the input. It allocates nothing, and it splits a long list at its median first, so
    /// that the caller can cancel in between. Items that compare equal may change places.
    pub(crate) fn sort_by<T>(
        &self,
        items: &mut [T],
        compare: impl Fn(&T, &T) -> std::cmp::Ordering + Copy,
    ) -> Result<()> {
        self.tick(64 * items.len())?;
        if items.len() <= WORK_PER_POLL || items.is_sorted_by(|a, b| compare(a, b).is_le()) {
            items.sort_unstable_by(compare);
            return Ok(());
        }
        let (low, _, high) = items.select_nth_unstable_by(items.len() / 2, compare);
        self.sort_by(low, compare)?;
        self.sort_by(high, compare)
    }

    /// Lends `job` the memory that the last job of its type has left, which must be small. No result may depend on what
    /// that holds.
    pub(crate) fn with_scratch<T: Any + Send + Default, R>(&self, job: impl FnOnce(&mut T) -> R) -> R {
        let mut scratch: Box<T> = self.scratch.take().and_then(|left| left.downcast().ok()).unwrap_or_default();
        let result = job(&mut scratch);
        self.scratch.set(Some(scratch));
        result
    }

    /// The value of type `T` for `key`, of at most ten numbers, built on first use.
    pub(crate) fn cached<T: Any + Send + Sync, const N: usize>(
        &self,
        key: [usize; N],
        build: impl FnOnce() -> Result<T>,
    ) -> Result<Arc<T>> {
        const { assert!(N <= 10) };
        let key = (TypeId::of::<T>(), std::array::from_fn(|i| key.get(i).copied().unwrap_or(0)));
        // Most entries differ in the first number, which is quicker to compare than the whole key.
        let is_wanted = |(known, _): &&(Key, Cached)| known.1[0] == key.1[0] && *known == key;
        if let Some(Ok(found)) = self.cache.borrow().iter().find(is_wanted).map(|(_, value)| value.clone().downcast()) {
            return Ok(found);
        }
        let built = Arc::new(build()?);
        let mut cache = self.cache.borrow_mut();
        if cache.len() >= CACHE_ENTRIES {
            cache.clear();
        }
        cache.push((key, built.clone()));
        Ok(built)
    }
}
