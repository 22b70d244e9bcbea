//! Builds and runs programs against the shared library that cargo has just made.

use std::env::consts::{DLL_PREFIX, DLL_SUFFIX, EXE_EXTENSION};
use std::path::{Path, PathBuf};
use std::process::Command;

pub const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// The files of a directory of the project with this extension, narrowed by `BEZKIT_ONLY`.
pub fn files_in(directory: &str, extension: &str) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(Path::new(ROOT).join(directory)).unwrap().map(|entry| entry.unwrap().path());
    let mut files: Vec<_> = entries.filter(|path| path.extension().is_some_and(|found| found == extension)).collect();
    assert!(!files.is_empty(), "{directory} has no .{extension} file");
    let only = std::env::var("BEZKIT_ONLY").unwrap_or_default();
    files.retain(|path| path.file_name().unwrap().to_string_lossy().contains(&only));
    files.sort();
    files
}

pub fn files_under(directory: &Path) -> Vec<PathBuf> {
    let paths = std::fs::read_dir(directory).into_iter().flatten().map(|entry| entry.unwrap().path());
    paths.flat_map(|path| if path.is_dir() { files_under(&path) } else { vec![path] }).collect()
}

pub fn assert_all_pass(outcomes: impl IntoIterator<Item = Result<(), String>>) {
    let failures: Vec<_> = outcomes.into_iter().filter_map(Result::err).collect();
    assert!(failures.is_empty(), "{}", failures.join("\n\n"));
}

pub struct Toolchain {
    scratch: tempfile::TempDir,
    /// Where cargo put the libraries.
    deps: PathBuf,
    /// A copy of the shared library, under the name by which the loader asks for it.
    library: PathBuf,
}

impl Toolchain {
    pub fn new() -> Self {
        let scratch = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
        let deps = std::env::current_exe().unwrap().parent().unwrap().to_owned();
        let library = scratch.path().join(match DLL_SUFFIX {
            ".dll" => "bezkit.dll",
            ".dylib" => "libbezkit.1.dylib",
            _ => "libbezkit.so.1",
        });
        std::fs::copy(deps.join(format!("{DLL_PREFIX}bezkit{DLL_SUFFIX}")), &library).unwrap();
        Self { scratch, deps, library }
    }

    /// Compiles a C99 or C++17 program without warnings, and returns the command that starts it.
    pub fn compile(&self, source: &Path) -> Result<Command, String> {
        let is_cpp = source.extension().is_some_and(|extension| extension == "cpp");
        let mut build = cc::Build::new();
        build.target(env!("BEZKIT_TARGET")).host(env!("BEZKIT_TARGET")).opt_level(0).debug(false).cargo_metadata(false);
        // Visual Studio has no C99 mode, and warns of conversions that the tests intend.
        let is_msvc = cfg!(target_env = "msvc");
        let c_standard = if is_msvc { "c11" } else { "c99" };
        build.cpp(is_cpp).std(if is_cpp { "c++17" } else { c_standard }).warnings(true).warnings_into_errors(!is_msvc);
        let compiler = build.include(Path::new(ROOT).join("include")).try_get_compiler().map_err(|e| e.to_string())?;
        let program = self.scratch.path().join(source.file_name().unwrap()).with_extension(EXE_EXTENSION);
        let mut command = compiler.to_command();
        command.arg(source);
        if is_msvc {
            command.args(["/EHsc", "/utf-8", "/D_CRT_SECURE_NO_WARNINGS"]).arg(format!("/Fe{}", program.display()));
            command.arg(self.deps.join("bezkit.dll.lib"));
        } else {
            command.args(["-pedantic", "-pthread", "-o"]).arg(&program);
            // The program that loads the library by hand must not be linked to it.
            if !source.ends_with("unload.c") {
                command.arg(&self.library).arg(format!("-Wl,-rpath,{}", self.scratch.path().display()));
            }
            command.arg("-lm").args(cfg!(target_os = "linux").then_some("-ldl"));
        }
        self.run(&mut command, self.scratch.path())?;
        Ok(Command::new(program))
    }

    pub fn compile_rust(&self, source: &Path) -> Result<Command, String> {
        let program = self.scratch.path().join("example").with_extension(EXE_EXTENSION);
        let mut rustc = Command::new(std::env::var_os("RUSTC").unwrap_or("rustc".into()));
        rustc.arg(source).args(["--edition=2024", "-L"]).arg(&self.deps).arg("-o").arg(&program);
        rustc.arg(format!("--extern=bezkit={}", self.deps.join("libbezkit.rlib").display()));
        self.run(&mut rustc, self.scratch.path())?;
        Ok(Command::new(program))
    }

    /// Runs a command in `directory`, and returns all that it printed.
    pub fn run(&self, command: &mut Command, directory: &Path) -> Result<String, String> {
        let output = command.current_dir(directory).env("BEZKIT_TEST_LIBRARY", &self.library).output();
        let name = command.get_program().display();
        let output = output.map_err(|error| format!("{name}: {error}"))?;
        let printed = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
        if output.status.success() { Ok(printed) } else { Err(format!("{name}: {}\n{printed}", output.status)) }
    }
}
