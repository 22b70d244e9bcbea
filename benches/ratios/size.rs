//! How large the shared library and the command are.

use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};

pub fn run() {
    let library = std::env::current_exe().unwrap().with_file_name(format!("{DLL_PREFIX}bezkit{DLL_SUFFIX}"));
    for (name, path) in [("shared library", library), ("command", env!("CARGO_BIN_EXE_bezkit").into())] {
        println!("{name}: {:.1} MB", path.metadata().unwrap().len() as f64 / 1e6);
    }
}
