//! Timing.

use std::time::Instant;

use bezkit::Context;

/// The shortest time of `runs` runs in seconds, which other load on the machine disturbs least.
pub fn best_of<T>(runs: usize, mut job: impl FnMut() -> T) -> f64 {
    let once = |_| {
        let start = Instant::now();
        std::hint::black_box(job());
        start.elapsed().as_secs_f64()
    };
    (0..runs).map(once).fold(f64::INFINITY, f64::min)
}

/// The speed of one run on two threads, in percent of what two runs on one thread each reach side by side.
pub fn two_threads(runs: usize, mut job: impl FnMut(&Context), mut twin: impl FnMut(&Context) + Send) -> f64 {
    let mut both = Context::new();
    both.set_threads(2);
    let shared = best_of(runs, || job(&both));
    let apart = best_of(runs, || {
        std::thread::scope(|scope| {
            scope.spawn(|| twin(&Context::new()));
            job(&Context::new());
        })
    });
    50.0 * apart / shared
}
