//! Builds and runs the programs in `tools/` that call Open CASCADE.

use std::path::Path;
use std::process::Command;

/// Compiles `tools/NAME.cpp` against the toolkits `libraries`, and returns the command that runs it.
pub fn build(name: &str, libraries: &[&str]) -> Command {
    let program = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    let mut compiler = Command::new("g++");
    compiler.args(["-O2", "-std=c++17", "-w", "-I/usr/include/opencascade"]).arg(format!("tools/{name}.cpp"));
    output(compiler.arg("-o").arg(&program).args(libraries.iter().map(|library| format!("-l{library}"))));
    Command::new(program)
}

/// What a command prints. It must succeed.
pub fn output(command: &mut Command) -> String {
    let output = command.output().unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"));
    assert!(output.status.success(), "{command:?} failed:\n{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8_lossy(&output.stdout).into_owned()
}
