//! Prints bezkit's speed and memory as ratios within one run. `cargo bench -- NAME` runs one section.

mod inputs;
mod measure;
mod memory;
mod peer;

mod analysis;
mod cad;
mod cancel;
mod corpus;
mod evaluate;
mod methods;
mod plan;
mod scaling;
mod size;

const SECTIONS: &[(&str, fn())] = &[
    ("curves", corpus::curves),
    ("surfaces", corpus::surfaces),
    ("conversion", cad::conversion),
    ("angle", cad::angle),
    ("files", cad::files),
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
