//! The errors that end the command with exit status 2.

use std::path::Path;
use std::process::ExitCode;

/// Bad usage, or a file that cannot be read or written. An item that fails is not fatal: it goes into the report.
pub struct Fatal(pub String);

pub type Fallible<T = ExitCode> = Result<T, Fatal>;

impl Fatal {
    /// A fault of one file.
    pub fn at(path: &Path, cause: impl std::fmt::Display) -> Self {
        Self(format!("{}: {cause}", path.display()))
    }
}

impl From<bezkit::Error> for Fatal {
    fn from(error: bezkit::Error) -> Self {
        Self(error.to_string())
    }
}
