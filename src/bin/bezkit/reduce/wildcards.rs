//! Expanding `*` and `?` in the names of inputs, which the shells of Windows leave to the program.

use std::path::{Path, PathBuf};

use crate::fatal::{Fallible, Fatal};

/// The files that a name stands for, of which there must be one at least.
pub fn expanded(input: &Path) -> Fallible<Vec<PathBuf>> {
    // The prefix of a long path, `\\?\`, is no wildcard.
    let pattern = input.to_str().filter(|name| name.trim_start_matches(r"\\?\").contains(['*', '?']));
    let Some(pattern) = pattern else { return Ok(vec![input.into()]) };
    let options = glob::MatchOptions { case_sensitive: false, ..Default::default() };
    // Brackets are common in the names of downloaded files, and mean nothing to Windows.
    let matches =
        glob::glob_with(&pattern.replace('[', "[[]"), options).map_err(|error| Fatal::at(input, error.msg))?;
    let found: Vec<_> = matches.collect::<Result<_, _>>().map_err(|error| Fatal::at(input, error))?;
    if found.is_empty() { Err(Fatal::at(input, "no file has such a name")) } else { Ok(found) }
}
