//! Prints bezkit's speed and memory as ratios within one run. `cargo bench -- NAME` runs one section.

mod evaluate;
mod measure;
mod methods;
mod peer;
mod plan;

const SECTIONS: &[(&str, fn())] = &[
    // One line a section.
    ("evaluate", evaluate::run),
    ("plan", plan::run),
    ("methods", methods::run),
];

fn main() {
    let wanted: Vec<String> = std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    for (name, run) in SECTIONS.iter().filter(|(name, _)| wanted.is_empty() || wanted.iter().any(|w| w == name)) {
        println!("\n== {name}");
        run();
    }
}
