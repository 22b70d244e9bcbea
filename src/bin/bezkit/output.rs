//! Writing files whole or not at all.

use std::collections::HashMap;
use std::fs;
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::fatal::{Fallible, Fatal};
use crate::interrupt;

/// The most symbolic links that one name may lead through.
const MOST_LINKS: usize = 40;

/// Whether the path stands for standard input or output.
pub fn is_standard(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// Whether the path is a folder, or ends as the name of one does.
pub fn is_folder(path: &Path) -> bool {
    path.is_dir() || path.to_string_lossy().ends_with(std::path::is_separator)
}

/// Whether both paths lead to one existing file.
pub fn is_same(a: &Path, b: &Path) -> bool {
    matches!([a, b].map(|path| resolved(path).map(identity)), [Ok(a), Ok(b)] if a == b)
}

/// Checks that each output can be written, and would replace neither another one nor a file to `keep`.
pub fn check(keep: &[&Path], outputs: &[&Path]) -> Fallible<()> {
    if outputs.iter().filter(|path| is_standard(path)).count() > 1 {
        return Err(Fatal("only one file can go to standard output".into()));
    }
    let kept = keep.iter().filter_map(|path| Some((identity(resolved(path).ok()?), "the input")));
    let mut taken: HashMap<_, _> = kept.collect();
    for path in outputs.iter().filter(|path| !is_standard(path)) {
        let Some(target) = target(path).map_err(unwritable(path))? else { continue };
        with_draft(&target, |_| Ok(())).map_err(unwritable(path))?;
        if let Some(owner) = taken.insert(identity(target), "another output") {
            return Err(Fatal::at(path, format!("writing this file would replace {owner}")));
        }
    }
    Ok(())
}

/// The path of an existing file, without links. Some drives of Windows cannot tell that, and there the name must do.
fn resolved(path: &Path) -> io::Result<PathBuf> {
    fs::canonicalize(path)
        .or_else(|error| if cfg!(windows) && path.exists() { std::path::absolute(path) } else { Err(error) })
}

/// What all names of one file have in common, even before it exists. Windows and macOS usually ignore their case.
fn identity(path: PathBuf) -> PathBuf {
    if cfg!(any(windows, target_os = "macos")) { path.to_string_lossy().to_lowercase().into() } else { path }
}

/// Replaces the file in one step, so that an interruption leaves either the old or the new one.
pub fn write(path: &Path, bytes: &[u8]) -> Fallible<()> {
    let written = if is_standard(path) {
        io::stdout().write_all(bytes).and_then(|()| io::stdout().flush())
    } else {
        let into_device = || fs::File::options().write(true).open(path)?.write_all(bytes);
        target(path).and_then(|target| target.map_or_else(into_device, |file| replace(&file, bytes)))
    };
    match written {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(unwritable(path)(error)),
        _ => Ok(()),
    }
}

fn unwritable(path: &Path) -> impl Fn(io::Error) -> Fatal {
    move |error| Fatal::at(path, format!("cannot write: {error}"))
}

fn replace(target: &Path, bytes: &[u8]) -> io::Result<()> {
    with_draft(target, |mut draft| {
        if let Ok(old) = fs::metadata(target) {
            draft.as_file().set_permissions(old.permissions())?;
        }
        draft.as_file_mut().write_all(bytes)?;
        draft.as_file().sync_all()?;
        draft.persist(target)?;
        Ok(())
    })
}

/// The file that a name leads to through symbolic links, or `None` for a device or a pipe, which cannot be replaced.
fn target(path: &Path) -> io::Result<Option<PathBuf>> {
    let mut absolute = std::path::absolute(path)?;
    match fs::metadata(path) {
        _ if is_folder(path) => return Err(io::Error::other("it is a folder")),
        // Windows keeps no metadata for devices such as NUL, but it puts them in no folder.
        _ if absolute.parent().is_none() => return Ok(None),
        // A file that has no name any more, such as a temporary one behind /dev/stdout, can only be written into too.
        Ok(found) if !found.is_file() || resolved(path).is_err() => return Ok(None),
        Ok(found) if found.permissions().readonly() => return Err(io::Error::other("it is read-only")),
        Err(error) if error.kind() != ErrorKind::NotFound => return Err(error),
        _ => (),
    }
    for _ in 0..MOST_LINKS {
        let Ok(link) = fs::read_link(&absolute) else { break };
        absolute.pop();
        absolute.push(link);
    }
    let (folder, name) = absolute.parent().zip(absolute.file_name()).ok_or(ErrorKind::InvalidFilename)?;
    // An existing file may have a further name in its own folder, as the short ones of Windows are.
    Ok(Some(resolved(path).or_else(|_| resolved(folder).map(|folder| folder.join(name)))?))
}

/// Hands `finish` an empty file beside the target, with the permissions of any new file. It is removed unless `finish`
/// renames it, and no signal ends the command in between.
fn with_draft(target: &Path, finish: impl FnOnce(NamedTempFile) -> io::Result<()>) -> io::Result<()> {
    let folder = target.parent().ok_or(ErrorKind::InvalidFilename)?;
    let _delay = interrupt::delay();
    finish(tempfile::Builder::new().prefix(".bezkit-").make_in(folder, |path| fs::File::create_new(path))?)
}
