//! The C interface, used from C: the header, the programs in `c_tests/`, and the examples in the docs.

mod toolchain;

use std::path::Path;

use toolchain::{ROOT, Toolchain, files_in};

#[test]
fn header_is_current() {
    let (generated, path) =
        (include_str!(concat!(env!("OUT_DIR"), "/bezkit.h")), Path::new(ROOT).join("include/bezkit.h"));
    if std::env::var_os("BEZKIT_UPDATE").is_some() {
        std::fs::write(&path, generated).unwrap();
    }
    let committed = std::fs::read_to_string(path).unwrap();
    assert!(committed.lines().eq(generated.lines()), "run: BEZKIT_UPDATE=1 cargo test --test c header");
}

/// Set `BEZKIT_ONLY` to a part of a file's name to run only that.
#[test]
fn programs_pass() {
    let toolchain = Toolchain::new();
    let failures = files_in("c_tests", "c").into_iter().filter_map(|source| {
        let run = || toolchain.run(&mut toolchain.compile(&source)?, Path::new(ROOT));
        match run() {
            // The programs print only on failure, so this is the library's doing.
            Ok(output) if !output.is_empty() => Some(format!("{} printed:\n{output}", source.display())),
            outcome => outcome.err(),
        }
    });
    let failures: Vec<_> = failures.collect();
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}
