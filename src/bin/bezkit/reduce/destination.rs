//! Where each result goes, and in which format.

use std::path::{Path, PathBuf};

use bezkit::cad::Format;

use super::Arguments;
use crate::fatal::{Fallible, Fatal};
use crate::input::InputFile;
use crate::output;

/// The first extension of each format is the one that is written.
const EXTENSIONS: &[(&str, Format)] = &[
    ("txt", Format::Text),
    ("stp", Format::Step),
    ("step", Format::Step),
    ("p21", Format::Step),
    ("igs", Format::Iges),
    ("iges", Format::Iges),
    ("dxf", Format::Dxf),
    ("svg", Format::Svg),
];

/// The output of each input; a dry run may have none. Creates the folder, if they go into one.
pub fn paths(arguments: &Arguments) -> Fallible<Vec<Option<PathBuf>>> {
    let Arguments { inputs, in_place, dry_run, format, .. } = arguments;
    let Some(target) = &arguments.output else {
        return Ok(inputs.iter().map(|input| in_place.then(|| input.clone())).collect());
    };
    if inputs.len() == 1 && !output::is_folder(target) {
        return Ok(vec![Some(target.clone())]);
    }
    let looks_like_file = output::is_standard(target) || target.exists() || by_extension(target).is_some();
    if looks_like_file && !output::is_folder(target) {
        return Err(Fatal::at(target, "with several inputs, the output must be a folder"));
    }
    let in_folder = |input: &PathBuf| {
        let name = input.file_name().filter(|_| !output::is_standard(input));
        let mut path = target.join(name.ok_or_else(|| Fatal::at(input, "this has no file name to use in a folder"))?);
        let renamed = format.filter(|&format| by_extension(input) != Some(format));
        if let Some((extension, _)) = EXTENSIONS.iter().find(|&&(_, format)| Some(format) == renamed) {
            path.set_extension(extension);
        }
        Ok(Some(path))
    };
    let paths = inputs.iter().map(in_folder).collect::<Fallible<_>>()?;
    if !dry_run {
        std::fs::create_dir_all(target).map_err(|error| Fatal::at(target, format!("cannot create: {error}")))?;
    }
    Ok(paths)
}

/// The format that was asked for, or else that of the output's extension, or else that of the input. An extension that
/// the input has too is ignored, since the input may not be what its name says. No input is SVG, though.
pub fn format(file: &InputFile, output: Option<&Path>, asked: Option<Format>) -> Fallible<Format> {
    let named = output.and_then(by_extension).filter(|&it| it == Format::Svg || by_extension(file.path) != Some(it));
    let format = asked.or(named).unwrap_or(file.format);
    if format != file.format && output.is_some_and(|output| output::is_same(file.path, output)) {
        return Err(Fatal::at(file.path, format!("a {format} file would replace this {} file", file.format)));
    }
    Ok(format)
}

/// Whether the results are SVG, which does not depend on the inputs.
pub fn is_svg(Arguments { output, format, .. }: &Arguments) -> bool {
    let file = output.as_deref().filter(|output| !output::is_folder(output));
    format.or(file.and_then(by_extension)) == Some(Format::Svg)
}

fn by_extension(path: &Path) -> Option<Format> {
    let extension = path.extension()?;
    EXTENSIONS.iter().find(|(name, _)| extension.eq_ignore_ascii_case(name)).map(|&(_, format)| format)
}
