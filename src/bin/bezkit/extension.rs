//! Refusing the name of an output whose extension promises another format than the one that is written.

use std::path::PathBuf;

use clap::builder::{PathBufValueParser, TypedValueParser};

use crate::output;

/// Each line has a format, a colon and the extensions that stand for it. Those that promise nothing, such as `txt`,
/// `dat` and `out`, are not there. The Python package reads the same list.
const FORMATS: &str = include_str!("../../../python/src/bezkit/extensions.txt");

/// Reads the name of an output that is written in one of `written`, which are spelled as in `FORMATS`.
pub fn suiting(written: &'static [&str]) -> impl TypedValueParser<Value = PathBuf> {
    PathBufValueParser::new().try_map(move |path| {
        let extension = path.extension().unwrap_or_default();
        let mut formats = FORMATS.lines().filter_map(|line| line.split_once(": "));
        let promised = formats.find(|(_, known)| known.split(' ').any(|it| extension.eq_ignore_ascii_case(it)));
        match promised {
            Some((format, _)) if !written.contains(&format) && !output::is_folder(&path) => Err(format!(
                "the extension .{} stands for {format}, but this output can only be {}",
                extension.display(),
                written.join(" or ")
            )),
            _ => Ok(path),
        }
    })
}
