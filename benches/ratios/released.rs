//! Builds the command of the released commit, to compare with.

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::peer::output;

const COMMIT: &str = "2c50235e0c8ca3fc8a589f6069e4699eda649826";

/// The path of that command. It needs git and tar, and a history that has the commit.
pub fn command() -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("released");
    let archive = folder.with_extension("tar");
    std::fs::create_dir_all(&folder).unwrap();
    output(Command::new("git").args(["archive", COMMIT, "--output"]).arg(&archive));
    output(Command::new("tar").arg("-xf").arg(&archive).current_dir(&folder));
    let build = ["build", "--release", "--locked", "--bin", "bezkit", "--target-dir", "target"];
    output(Command::new("cargo").args(build).current_dir(&folder));
    folder.join("target/release/bezkit")
}
