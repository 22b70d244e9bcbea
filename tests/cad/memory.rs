//! The context's memory limit, against what the allocator is asked for.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use bezkit::{Context, Error, cad};

use crate::{ARCH, iges, step};

thread_local! {
    static LARGEST: Cell<usize> = const { Cell::new(0) };
}

/// Records the largest request of each thread.
struct Watch;

// SAFETY: the system's allocator does all the work.
unsafe impl GlobalAlloc for Watch {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        LARGEST.set(LARGEST.get().max(layout.size()));
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Watch = Watch;

/// Files of which some array takes several times the bytes that the file spends on it.
fn dense_files() -> Vec<String> {
    let count = 20_000;
    let row = vec!["#100"; count].join(",");
    let knots = (0..count + 2).map(|knot| knot.to_string()).collect::<Vec<_>>().join(",");
    let (empty, patches) = (|count: usize| ",".repeat(count), 40);
    let breaks = (0..=patches).map(|knot| knot.to_string()).collect::<Vec<_>>().join(",");
    let cubics = format!(",{}1", empty(47)).replace(",,,,", ",,,1,").repeat((patches + 1) * (patches + 1));
    let entities = [
        vec![format!("126,{},1,0,0,1,0,{knots}{},1,2", count - 1, empty(4 * count))],
        vec![format!("114,3,1,{patches},{patches},{breaks},{breaks}{cubics}")],
        vec![format!("124{}", empty(12)); 3000],
    ];
    let iges =
        entities.map(|list| iges::file(iges::MILLIMETRE, &list.into_iter().map(|one| (one, 0)).collect::<Vec<_>>()));
    [step::file(&format!("#10=UNIFORM_CURVE('',1,({row}),.UNSPECIFIED.,.F.,.F.);"), &ARCH)]
        .into_iter()
        .chain(iges)
        .collect()
}

#[test]
fn no_array_of_a_reader_passes_the_limit() {
    for (index, file) in dense_files().iter().enumerate() {
        let (mut cx, mut outcomes) = (Context::new(), Vec::new());
        for limit in (14..23).flat_map(|power| [2 << power, 3 << power]) {
            cx.set_memory_limit(limit);
            LARGEST.set(0);
            let read = cad::read(file.as_bytes(), &cx);
            // An array that grows may have as much spare room as it has contents.
            assert!(LARGEST.get() <= 2 * limit, "file {index} took {} bytes under a limit of {limit}", LARGEST.get());
            let outcome = read.and_then(|read| read.entities.into_iter().try_for_each(|one| one.spline.map(drop)));
            assert!(matches!(outcome, Ok(()) | Err(Error::LimitExceeded(_))), "file {index}: {outcome:?}");
            outcomes.push(outcome.is_ok());
        }
        assert!(outcomes.is_sorted() && !outcomes[0] && outcomes[outcomes.len() - 1], "file {index}: {outcomes:?}");
    }
}
