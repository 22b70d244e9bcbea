//! Each module uses only those that `lib.rs` lists before it.

use std::path::{Path, PathBuf};

const ROOT: &str = include_str!("../src/lib.rs");

fn sources(path: PathBuf) -> Vec<PathBuf> {
    match std::fs::read_dir(&path) {
        Ok(entries) => entries.flat_map(|entry| sources(entry.unwrap().path())).collect(),
        Err(_) => vec![path.with_extension("rs")],
    }
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|letter: char| !letter.is_alphanumeric() && letter != '_').filter(|word| !word.is_empty())
}

/// The module that `crate::name` lies in, also if `lib.rs` only exports it.
fn home(name: &str) -> &str {
    let exports = ROOT.split("pub use ").skip(1).map(|rest| rest.split(';').next().unwrap());
    exports.filter(|export| words(export).any(|word| word == name)).flat_map(words).next().unwrap_or(name)
}

#[test]
fn no_module_uses_a_later_one() {
    let layers: Vec<_> = ROOT.lines().filter_map(|line| line.strip_prefix("mod ")?.strip_suffix(';')).collect();
    assert!(layers.len() > 10);
    for (level, layer) in layers.iter().enumerate() {
        let files = sources(Path::new(env!("CARGO_MANIFEST_DIR")).join("src").join(layer));
        for file in files.iter().filter(|file| !file.ends_with("tests.rs")) {
            let text = std::fs::read_to_string(file).unwrap();
            let code: String = text.lines().filter(|line| !line.trim_start().starts_with("//")).collect();
            for path in code.split("crate::").skip(1) {
                let count = if path.starts_with('{') { words(path.split('}').next().unwrap()).count() } else { 1 };
                for used in words(path).take(count).map(home) {
                    assert!(!layers[level + 1..].contains(&used), "{} uses {used}", file.display());
                }
            }
        }
    }
}
