//! Sharing independent tasks among the threads that a context allows.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Condvar, Mutex, PoisonError};
use std::thread::{Builder, JoinHandle};
use std::time::Duration;

use super::Context;
use crate::{Error, Result};

/// The name of the threads that a call starts.
pub(crate) const WORKER_NAME: &str = "bezkit";
/// How often the progress callback runs while the calling thread waits for the others.
const POLL_INTERVAL: Duration = Duration::from_millis(10);

/// Waits until its threads have left the library's code, also when the caller panics.
struct Joined(Vec<JoinHandle<()>>);

impl Drop for Joined {
    fn drop(&mut self) {
        self.0.drain(..).for_each(|thread| drop(thread.join()));
    }
}

/// Puts the context back as `map` or `step` found it, also when a task fails or panics.
struct Restore<'a> {
    context: &'a Context,
    stage: [f64; 2],
    stop: Option<Arc<AtomicBool>>,
}

impl Drop for Restore<'_> {
    fn drop(&mut self) {
        self.context.stage.set(self.stage);
        self.context.stop.replace(self.stop.take());
        if self.stage == [0.0, 1.0] {
            self.context.fraction.set(0.0);
        }
    }
}

impl Context {
    /// Runs `task` on each item, on the allowed threads, and returns the results in order, or else the error of the
    /// first item that failed. Each task gets a context for its own thread. Progress counts the items.
    ///
    /// Use it to work through many splines under one thread count, memory limit and progress callback.
    ///
    /// ```
    /// use bezkit::{Context, Options, text};
    ///
    /// let mut cx = Context::new();
    /// cx.set_threads(2);
    /// let file = b"curve low 2 3 0  0 0 0 1 1 1  0 0 0  1 1 0  2 0 0\ncurve high 2 3 0  0 0 0 1 1 1  0 0 0  1 9 0  2 0 0";
    /// let items = text::read(file, &cx)?;
    /// let chords = cx.map(&items, |cx, item| item.geometry.reduce_to_pieces(&Options::new(1, Some(0.01)), cx))?;
    /// assert!(chords[0].len() < chords[1].len());
    /// # Ok::<(), bezkit::Error>(())
    /// ```
    pub fn map<I: Send, T: Send>(
        &self,
        items: impl IntoIterator<Item = I, IntoIter: ExactSizeIterator + Send>,
        task: impl Fn(&Context, I) -> Result<T> + Sync,
    ) -> Result<Vec<T>> {
        let items = items.into_iter();
        let count = items.len();
        let restore = Restore { context: self, stage: self.stage.get(), stop: self.stop.borrow().clone() };
        let [start, end] = restore.stage;
        let run = |context: &Context, index: usize, item: I| {
            context.stage.set([index, index + 1].map(|i| start + (end - start) * i as f64 / count as f64));
            context.report(0.0)?;
            task(context, item)
        };
        let mut results = self.with_capacity(count)?;
        if self.threads.min(count) <= 1 || restore.stop.is_some() {
            for (index, item) in items.enumerate() {
                results.push(run(self, index, item)?);
            }
        } else {
            let mut slots = self.with_capacity(count)?;
            slots.resize_with(count, || Err(Error::Cancelled));
            // The items are handed out in order, until one fails.
            let (queue, failed) = (Mutex::new(items.zip(&mut slots).enumerate()), AtomicBool::new(false));
            let next = || queue.lock().unwrap_or_else(PoisonError::into_inner).next();
            self.on_threads(self.threads.min(count) - 1, |context| {
                while !failed.load(Ordering::Relaxed) {
                    let Some((index, (item, slot))) = next() else { break };
                    *slot = run(context, index, item);
                    failed.fetch_or(slot.is_err(), Ordering::Relaxed);
                }
            })?;
            for slot in slots {
                results.push(slot?);
            }
        }
        self.stage.set(restore.stage);
        self.report(1.0)?;
        Ok(results)
    }

    /// Runs one of several steps, which stands for the fractions `share` of the whole in the reports of progress.
    pub(crate) fn step<T>(&self, share: [f64; 2], run: impl FnOnce() -> Result<T>) -> Result<T> {
        let restore = Restore { context: self, stage: self.stage.get(), stop: self.stop.borrow().clone() };
        let [start, end] = restore.stage;
        self.stage.set(share.map(|fraction| start + (end - start) * fraction));
        self.report(0.0)?;
        run()
    }

    /// Runs `work` on this thread and on further ones.
    fn on_threads(&self, extra_threads: usize, work: impl Fn(&Context) + Sync) -> Result<()> {
        let (stop, memory_limit) = (Arc::new(AtomicBool::new(false)), self.memory_limit);
        self.stop.replace(Some(stop.clone()));
        let (finished, signal) = (Mutex::new(0), Condvar::new());
        let count = || finished.lock().unwrap_or_else(PoisonError::into_inner);
        let worker = || {
            let mut context = Context::new();
            context.memory_limit = memory_limit;
            context.stop.replace(Some(stop.clone()));
            work(&context);
            *count() += 1;
            signal.notify_one();
        };
        // `thread::scope` would allocate a handle for the host's own thread and never free it, which leak checkers
        // report. So the threads are started without a scope.
        let mut threads = Joined(Vec::with_capacity(extra_threads));
        // SAFETY: `threads` is dropped before anything that `worker` borrows, and waits for each thread then.
        #[allow(unsafe_code)]
        let spawn = |_| unsafe { Builder::new().name(WORKER_NAME.into()).spawn_unchecked(worker) }.ok();
        // If the system refuses a thread, the others do its share.
        threads.0.extend((0..extra_threads).map_while(spawn));
        work(self);
        let is_running = |finished: &mut usize| *finished < threads.0.len();
        while signal.wait_timeout_while(count(), POLL_INTERVAL, is_running).is_ok_and(|(_, wait)| wait.timed_out())
            && !threads.0.iter().all(JoinHandle::is_finished)
        {
            // A cancellation raises `stop`, which is read below.
            let _ = self.poll();
        }
        while let Some(thread) = threads.0.pop() {
            thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
        }
        if stop.load(Ordering::Relaxed) { Err(Error::Cancelled) } else { Ok(()) }
    }
}
