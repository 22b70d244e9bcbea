//! Expanding `*` and `?` in the names of inputs, which the shells of Windows leave to the program.

use std::path::{Path, PathBuf};

/// The files that a name stands for. If it matches none it stays, so that it is reported like any missing file.
pub fn expanded(input: &Path) -> Vec<PathBuf> {
    let pattern = input.to_str().filter(|name| name.contains(['*', '?']) && !input.exists());
    let options = glob::MatchOptions { case_sensitive: false, ..Default::default() };
    // Brackets are common in the names of downloaded files, and mean nothing to Windows.
    let matches = pattern.and_then(|pattern| glob::glob_with(&pattern.replace('[', "[[]"), options).ok());
    // A folder that cannot be searched stays in the list, and so it gets an error of its own.
    let found = matches.into_iter().flatten().map(|path| path.unwrap_or_else(|error| error.path().into()));
    let found: Vec<_> = found.collect();
    if found.is_empty() { vec![input.into()] } else { found }
}
