//! Reading files, whose format is recognised from their content.

use std::fs;
use std::io::{self, Read};
use std::path::Path;

use bezkit::Context;
use bezkit::cad::{Document, Format};

use crate::common::CommonFlags;
use crate::fatal::{Fallible, Fatal};
use crate::output::is_standard;

/// Without `--memory-limit` a file is read whatever its size. A stream may never end, so it stops at the size of the
/// largest CAD file.
const LONGEST_STREAM: u64 = 1 << 32;

/// The bytes of a file, or of standard input for "-".
pub struct InputFile<'a> {
    pub path: &'a Path,
    pub format: Format,
    pub bytes: Vec<u8>,
}

impl<'a> InputFile<'a> {
    pub fn read(path: &'a Path, common: &CommonFlags) -> Fallible<Self> {
        let bytes = contents(path, common.memory_limit);
        let bytes = bytes.map_err(|error| Fatal::at(path, format!("cannot read: {error}")))?;
        if bytes.trim_ascii().is_empty() {
            return Err(Fatal::at(path, "the file is empty"));
        }
        Ok(Self { path, format: Format::of(&bytes).map_err(|error| Fatal::at(path, error))?, bytes })
    }

    pub fn parse(&self, context: &Context) -> Fallible<Document> {
        Document::read(&self.bytes, context).map_err(|error| Fatal::at(self.path, error))
    }

    /// As `parse`, but with the splines of a drawing where its inserts place them.
    pub fn placed(&self, context: &Context) -> Fallible<Document> {
        Document::read_placed(&self.bytes, context).map_err(|error| Fatal::at(self.path, error))
    }

    /// The placed items that are shapes in their own right, which trimming curves are not.
    pub fn shapes(&self, context: &Context) -> Fallible<Document> {
        let mut document = self.placed(context)?;
        document.items.retain(|item| !item.in_parameter_space());
        Ok(document)
    }
}

/// Reads no more than the limit, and nothing of a file that is known to pass it.
fn contents(path: &Path, mebibytes: Option<u32>) -> io::Result<Vec<u8>> {
    let (source, size): (Box<dyn Read>, u64) = if is_standard(path) {
        (Box::new(io::stdin()), 0)
    } else {
        let file = fs::File::open(path)?;
        let size = file.metadata()?.len();
        (Box::new(file), size)
    };
    let most = mebibytes.map_or(size.max(LONGEST_STREAM), |limit| u64::from(limit) << 20);
    let mut bytes = Vec::new();
    if size <= most {
        bytes.try_reserve_exact(usize::try_from(size).unwrap_or(usize::MAX))?;
        source.take(most + 1).read_to_end(&mut bytes)?;
    }
    if size.max(bytes.len() as u64) > most {
        let cause = format!("the input is larger than the memory limit of {} MiB: raise --memory-limit", most >> 20);
        return Err(io::Error::other(cause));
    }
    Ok(bytes)
}
