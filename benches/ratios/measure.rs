//! Timing, and where the corpus lies.

use std::path::PathBuf;
use std::time::Instant;

/// The shortest time of `runs` runs in seconds, which other load on the machine disturbs least.
pub fn best_of<T>(runs: usize, mut job: impl FnMut() -> T) -> f64 {
    let once = |_| {
        let start = Instant::now();
        std::hint::black_box(job());
        start.elapsed().as_secs_f64()
    };
    (0..runs).map(once).fold(f64::INFINITY, f64::min)
}

/// A file of the corpus, which lies in `BEZKIT_CORPUS` or else in `../shared/corpus`.
pub fn corpus(name: &str) -> PathBuf {
    let folder = std::env::var_os("BEZKIT_CORPUS").unwrap_or_else(|| "../shared/corpus".into());
    let path = PathBuf::from(folder).join(name);
    assert!(path.exists(), "{} is missing: set BEZKIT_CORPUS to the corpus folder", path.display());
    path
}
