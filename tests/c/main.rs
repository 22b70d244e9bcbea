//! The C interface, used from C: the header, the programs in `c_tests/`, and the examples in the docs.

mod bindings;
mod examples;
mod toolchain;

use std::path::{Path, PathBuf};

use toolchain::{ROOT, Toolchain, assert_all_pass, files_in};

const HEADER: &str = include_str!(concat!(env!("OUT_DIR"), "/bezkit.h"));

#[test]
fn header_is_current() {
    let path = Path::new(ROOT).join("include/bezkit.h");
    if std::env::var_os("BEZKIT_UPDATE").is_some() {
        std::fs::write(&path, HEADER).unwrap();
    }
    let committed = std::fs::read_to_string(path).unwrap();
    assert!(committed.lines().eq(HEADER.lines()), "run: BEZKIT_UPDATE=1 cargo test --test c header");
}

#[test]
fn header_says_what_each_function_owns_and_how_it_fails() {
    assert!(HEADER.is_ascii(), "some compilers warn about {:?}", HEADER.lines().find(|line| !line.is_ascii()));
    let functions: Vec<_> = HEADER.split("\n\n").filter_map(|item| item.split_once("\nBEZKIT_API")).collect();
    assert_eq!(functions.len(), HEADER.matches("\nBEZKIT_API").count(), "a function has no comment");
    assert_all_pass(functions.into_iter().map(|(comment, declaration)| {
        let comment = comment.replace("\n/// ", " ");
        let gives_handle = declaration.split(['(', ',']).any(|p| p.contains("**") && !p.contains("const "));
        if !comment.contains("Errors:") && !comment.contains("Never fails") {
            Err(format!("no errors are listed for {declaration}"))
        } else if gives_handle && !comment.contains("_free()") {
            Err(format!("nothing says how to free the result of {declaration}"))
        } else {
            Ok(())
        }
    }));
}

/// Set `BEZKIT_ONLY` to a part of a file's name to run only that.
#[test]
fn programs_pass() {
    run_silently(files_in("c_tests", "c"));
}

#[test]
#[ignore = "needs a C++ compiler"]
fn cpp_programs_pass() {
    run_silently(files_in("c_tests", "cpp"));
}

fn run_silently(sources: Vec<PathBuf>) {
    let toolchain = Toolchain::new();
    assert_all_pass(sources.iter().map(|source| {
        let printed = toolchain.compile(source).and_then(|mut program| toolchain.run(&mut program, Path::new(ROOT)))?;
        // The programs print only when they fail, so this would be the library's doing.
        if printed.is_empty() { Ok(()) } else { Err(format!("{} printed:\n{printed}", source.display())) }
    }));
}
