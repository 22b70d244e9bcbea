//! What ten times the control points, or ten times the entities, cost.

use bezkit::cad::{self, Format};
use bezkit::{Context, Result};

use crate::inputs::{items, polynomial_cubics, waves};
use crate::measure::best_of;
use crate::memory;

/// The allocator keeps the pages of a small job for the next, but not those of a large one. Here both must get theirs
/// from the system, as a first call does.
fn on_fresh_memory<T>(job: impl FnMut() -> T) -> f64 {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: it only returns free pages.
    unsafe {
        libc::malloc_trim(0);
    }
    best_of(1, job)
}

pub fn compare<Input, Output>(name: &str, inputs: [Input; 2], job: impl Fn(&Input) -> Result<Output>) {
    let costs = |input| {
        [
            (0..5).map(|_| on_fresh_memory(|| job(input).unwrap())).fold(f64::INFINITY, f64::min),
            memory::peak(|| job(input)).0,
        ]
    };
    let [small, large] = inputs.each_ref().map(costs);
    println!("{name}: {:.1} times the time, {:.1} times the memory", large[0] / small[0], large[1] / small[1]);
}

pub fn run() {
    let (options, cx) = (&polynomial_cubics(1e-3), &Context::new());
    compare("a curve, from 10,000 points to 100,000", [waves(&[10_000]), waves(&[100_000])], |s| s.reduce(options, cx));
    compare("a curve, from 100,000 to a million", [waves(&[100_000]), waves(&[1_000_000])], |s| s.reduce(options, cx));
    compare("a surface, from 100×100 to 316×316", [waves(&[100; 2]), waves(&[316; 2])], |s| s.reduce(options, cx));
    let curves = items("curves.txt");
    for format in [Format::Step, Format::Iges] {
        let file = |copies| cad::write(&vec![&curves[..]; copies].concat(), format, 1e-3, cx).unwrap();
        let name = format!("a {format:?} file, from {} entities to {}", 2 * curves.len(), 20 * curves.len());
        compare(&name, [file(2), file(20)], |bytes| cad::convert(bytes, options, None, cx));
    }
}
