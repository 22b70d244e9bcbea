//! Changing a file's splines and nothing else.

use super::format::Format;
use super::open::open;
use crate::kernel::check;
use crate::model::Rewritten;
use crate::model::convert::{self, Record, Task};
use crate::model::rules::ConvertOptions;
use crate::reduce::Options;
use crate::{Context, Result};

/// A converted file and its report. The [module](super) has an example.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Conversion {
    /// The new file. It is the input if no spline has changed and the resolution stays.
    pub bytes: Vec<u8>,
    /// STEP, IGES or DXF.
    pub format: Format,
    /// The resolution that the new file states, or the smallest of several. With a tolerance above it, a strict reader
    /// may see gaps.
    pub resolution: Option<f64>,
    /// The time spent on the splines and their edges, without indexing the input and writing the output.
    pub seconds: f64,
    /// One for each spline, in the file's order.
    pub records: Vec<Record>,
    /// What the user should know besides, such as that a signature no longer matches. Each is one line of text.
    pub notes: Vec<String>,
}

/// Reduces the splines of a STEP, IGES or DXF file and copies every other byte. The tolerance of `options` is in
/// millimetres. `resolution`, if given, replaces the one that a STEP or IGES file states, and is an error for DXF.
/// Smooth edges stay smooth, as by the default [`ConvertOptions`].
///
/// With `simplify`, a degree of [`MAX_DEGREE`](crate::MAX_DEGREE) stands for each spline's own. With `simplify` or
/// `points`, a spline that conforms already is replaced only by one with fewer control points, and stays if that fails.
/// The exception is a `watertight` surface, which must follow the edges of its neighbours.
///
/// # Errors
/// Those of [`super::read()`]. A spline that cannot be converted is not an error, but an [`super::Outcome::Failed`].
pub fn convert(bytes: &[u8], options: &Options, resolution: Option<f64>, cx: &Context) -> Result<Conversion> {
    convert_with(bytes, options, &ConvertOptions { resolution, ..ConvertOptions::default() }, cx)
}

/// As [`convert`], with the limits for the `model` as a whole. [`compare`](super::compare()) has an example.
///
/// # Errors
/// Also those of [`Model::read`](super::Model::read), if a limit is set for which a spline can fail.
pub fn convert_with(bytes: &[u8], options: &Options, model: &ConvertOptions, cx: &Context) -> Result<Conversion> {
    options.check()?;
    run(bytes, Task { options: Some(options), tolerance: options.tolerance }, model, cx)
}

/// As [`convert`], but keeps the degrees and removes the knots that `tolerance` allows.
pub fn remove_knots(bytes: &[u8], tolerance: f64, resolution: Option<f64>, cx: &Context) -> Result<Conversion> {
    remove_knots_with(bytes, tolerance, &ConvertOptions { resolution, ..ConvertOptions::default() }, cx)
}

/// As [`remove_knots`], with the limits for the `model` as a whole.
pub fn remove_knots_with(bytes: &[u8], tolerance: f64, model: &ConvertOptions, cx: &Context) -> Result<Conversion> {
    check::positive("tolerance", tolerance)?;
    run(bytes, Task { options: None, tolerance: Some(tolerance) }, model, cx)
}

fn run(bytes: &[u8], task: Task, options: &ConvertOptions, cx: &Context) -> Result<Conversion> {
    options.validate()?;
    let (format, file, tail_note) = open(bytes, cx)?;
    let (Rewritten { bytes, mut notes }, records, seconds) = convert::convert(&*file, task, options, cx)?;
    notes.extend(file.outline().notes.iter().cloned().chain(tail_note));
    notes.extend(crowding_note(&records));
    Ok(Conversion {
        bytes,
        format,
        resolution: options.resolution.or(file.outline().resolution),
        seconds,
        records,
        notes,
    })
}

/// The records of the C interface have no room for `crowded`, so a note is what tells every caller.
fn crowding_note(records: &[Record]) -> Option<String> {
    let mut crowded = records.iter().filter(|record| record.crowded);
    let first = &crowded.next()?.name;
    let others = match crowded.count() {
        0 => String::new(),
        count => format!(" and {count} more"),
    };
    Some(format!("the knots of {first}{others} are crowded, so some kernels may not tell them apart"))
}
