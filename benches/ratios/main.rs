//! Prints bezkit's speed and memory as ratios within one run. `cargo bench -- NAME` runs one section.

mod inputs;
mod measure;
mod memory;
mod peer;
mod released;

// The models for the benchmarks are written as those for the tests are.
#[path = "../../tests/common/mod.rs"]
mod common;
#[path = "../../tests/model/solids.rs"]
mod solids;
#[path = "../../tests/model/step.rs"]
mod step;

mod analysis;
mod cad;
mod cancel;
mod corpus;
mod evaluate;
mod methods;
mod model;
mod plan;
mod scaling;
mod size;

type Point = [f64; 3];

const SECTIONS: &[(&str, fn())] = &[
    ("curves", corpus::curves),
    ("surfaces", corpus::surfaces),
    ("conversion", cad::conversion),
    ("angle", cad::angle),
    ("files", cad::files),
    ("models", model::run),
    ("plan", plan::run),
    ("evaluate", evaluate::run),
    ("analysis", analysis::run),
    ("scaling", scaling::run),
    ("cancel", cancel::run),
    ("methods", methods::run),
    ("size", size::run),
];

fn main() {
    let wanted: Vec<String> = std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    for (name, run) in SECTIONS.iter().filter(|(name, _)| wanted.is_empty() || wanted.iter().any(|w| w == name)) {
        println!("\n== {name}");
        run();
    }
}
