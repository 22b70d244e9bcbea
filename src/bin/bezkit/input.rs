//! Reading files, whose format is recognised from their content.

use std::io::Read;
use std::path::Path;

use bezkit::text::{self, Item};

use crate::job::{Fatal, Outcome};
use crate::output::is_standard;

/// The bytes of a file, or of standard input for "-".
pub fn bytes(path: &Path) -> Outcome<Vec<u8>> {
    let mut piped = Vec::new();
    let read =
        if is_standard(path) { std::io::stdin().read_to_end(&mut piped).map(|_| piped) } else { std::fs::read(path) };
    read.map_err(|error| Fatal::at(path, format!("cannot read: {error}")))
}

/// The curves, surfaces and triangles of a file in any format.
pub fn items(path: &Path) -> Outcome<Vec<Item>> {
    text::read(&bytes(path)?).map_err(|error| Fatal::at(path, error))
}
