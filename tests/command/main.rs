//! The command as a user runs it.
#![cfg(feature = "cli")]

#[path = "../common/mod.rs"]
mod common;
#[path = "../common/dxf.rs"]
mod drawing;
#[path = "../model/sheets.rs"]
mod sheets;
#[path = "../model/solids.rs"]
mod bodies;
#[path = "../model/step.rs"]
mod step;

mod analyze;
mod analyze_flags;
mod cad;
mod check;
mod compare;
mod drawings;
mod files;
mod fitting;
mod geometric;
mod mesh;
mod reduce;
mod solids;
mod view;

use std::path::PathBuf;
use std::process::{Command, Stdio};

use bezkit::Context;
use bezkit::text::{self, Item};
use bezkit::{Geometry, Spline};
use serde_json::Value;

type Point = [f64; 3];

const SHAPES: &str = include_str!("../../samples/shapes.txt");
/// y = 16 t² (1 − t)² over x = 4 t.
const BUMP: &str = "curve bump 4 5 0  0 0 0 0 0 1 1 1 1 1  0 0 0  1 0 0  2 2.6666666666666665 0  3 0 0  4 0 0\n";
const LINE: &str = "curve line 1 2 0  0 0 1 1  0 0 0  4 0 0\n";

/// A scratch folder, which holds `shapes.txt` at first.
struct Desk(tempfile::TempDir);

struct Run {
    stdout: String,
    stderr: String,
}

impl Desk {
    fn new() -> Self {
        let desk = Self(tempfile::tempdir().unwrap());
        desk.write("shapes.txt", SHAPES);
        desk
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), contents).unwrap();
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    fn items(&self, name: &str) -> Vec<Item> {
        text::read(self.read(name).as_bytes(), &Context::new()).unwrap()
    }

    fn names(&self) -> Vec<String> {
        let entries = std::fs::read_dir(self.0.path()).unwrap();
        let mut names: Vec<_> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_bezkit"));
        command.args(line.split_whitespace()).current_dir(self.0.path()).stdin(Stdio::null());
        command
    }

    /// Runs the command, which must end with `status`.
    #[track_caller]
    fn run(&self, line: &str, status: i32) -> Run {
        let output = self.command(line).output().unwrap();
        let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        assert_eq!(output.status.code(), Some(status), "{line}\n{stdout}{stderr}");
        Run { stdout, stderr }
    }

    /// The items of the command's report.
    #[track_caller]
    fn report(&self, line: &str, status: i32) -> Vec<Value> {
        let report: Value = serde_json::from_str(&self.run(&format!("{line} --report -"), status).stdout).unwrap();
        assert!(number(&report["seconds"]) >= 0.0);
        report["items"].as_array().unwrap().clone()
    }

    /// The command must end with status 2 and this in its message, and leave no file behind.
    #[track_caller]
    fn refuses(&self, line: &str, cause: &str) {
        let before = self.names();
        let stderr = self.run(line, 2).stderr;
        assert!(stderr.contains(cause), "{line}\n{stderr}");
        assert_eq!(self.names(), before, "{line}");
    }
}

#[track_caller]
fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

fn column<'a>(items: &'a [Value], field: &str) -> Vec<&'a Value> {
    items.iter().map(|item| &item[field]).collect()
}

fn spline(item: &Item) -> &Spline {
    let Geometry::Spline(spline) = &item.geometry else { panic!("{} is no spline", item.name) };
    spline
}

/// The largest distance at random parameters of `result`.
fn sampled(source: &Item, result: &Item) -> f64 {
    let (source, result, mut rng) = (spline(source), spline(result), fastrand::Rng::with_seed(1));
    let places = (0..2000).map(|_| common::random_parameters(&mut rng, result));
    places
        .map(|at| common::distance(&source.evaluate(&at).unwrap(), &result.evaluate(&at).unwrap()))
        .fold(0.0, f64::max)
}
