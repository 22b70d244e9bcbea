//! Changing a file's splines and nothing else.

use std::cmp::Reverse;
use std::time::Instant;

use super::format::{Format, open};
use super::read::unless_fatal;
use super::replacement::{Task, replacement};
use super::tail;
use crate::geometry::spline::{Knots, Spline};
use crate::kernel::{Context, check};
use crate::model::{File, Node, Rewritten, Usage};
use crate::reduce::{End, Options};
use crate::{Error, Result};

/// The share of the splines in the reports of progress. The rest is writing.
const SPLINE_SHARE: f64 = 0.95;

/// A converted file and its report.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Conversion {
    /// The new file. It is the input if no spline has changed and the resolution stays.
    pub bytes: Vec<u8>,
    /// STEP or IGES.
    pub format: Format,
    /// The resolution that the new file states, or the smallest of several. With a tolerance above it, a strict reader
    /// may see gaps.
    pub resolution: Option<f64>,
    /// The time spent on the splines, without indexing the input and writing the output.
    pub seconds: f64,
    /// One for each spline, in the file's order.
    pub records: Vec<Record>,
    /// What the user should know besides, such as that a signature no longer matches. Each is one line of text.
    pub notes: Vec<String>,
}

/// What became of one spline.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Record {
    /// The instance number in STEP, or the number of the directory entry in IGES. It is the same in the new file.
    pub number: u64,
    /// The number as it is usually written: `#307` in STEP, `D391` in IGES.
    pub name: String,
    /// Whether it is a curve in the parameters of a surface.
    pub in_parameter_space: bool,
    /// The degree of each direction before. There is none for a type of spline that is not supported.
    pub degree_in: Vec<usize>,
    /// The degree of each direction after.
    pub degree_out: Vec<usize>,
    /// The number of control points before.
    pub points_in: usize,
    /// The number of control points after.
    pub points_out: usize,
    /// Whether it has changed.
    pub outcome: Outcome,
}

/// Whether a spline has changed.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Outcome {
    /// It conforms already.
    Unchanged,
    /// It was replaced.
    Reduced {
        /// A proved bound on how far that moves the model, in millimetres. It includes the effect of scales and
        /// offsets, and for a parameter-space curve it is a distance on the surface.
        bound: f64,
    },
    /// It could not be converted, and was left as it was.
    Failed(Error),
}

/// Reduces the splines of a STEP or IGES file and copies every other byte. The tolerance of `options` is in
/// millimetres. `resolution`, if given, replaces the one that the file states.
///
/// # Errors
/// Those of [`super::read`]. A spline that cannot be converted is not an error, but an [`Outcome::Failed`].
pub fn convert(bytes: &[u8], options: &Options, resolution: Option<f64>, cx: &Context) -> Result<Conversion> {
    options.check()?;
    run(bytes, Task::Reduce(options), resolution, cx)
}

/// As [`convert`], but keeps the degrees and removes the knots that `tolerance` allows.
pub fn remove_knots(bytes: &[u8], tolerance: f64, resolution: Option<f64>, cx: &Context) -> Result<Conversion> {
    check::positive("tolerance", tolerance)?;
    run(bytes, Task::RemoveKnots(tolerance), resolution, cx)
}

fn run(bytes: &[u8], task: Task, resolution: Option<f64>, cx: &Context) -> Result<Conversion> {
    resolution.iter().try_for_each(|&resolution| check::positive("resolution", resolution))?;
    let (format, file) = open(bytes, cx)?;
    let tail_note = tail::check(bytes, file.end(), cx)?;
    let usage = Usage::new(&*file, cx)?;
    let start = Instant::now();
    // With the largest first, the threads finish together.
    let mut queue = cx.collect(file.outline().splines.iter().copied())?;
    let rank = |&node: &Node| (Reverse(file.size(node).max(1).ilog2()), node);
    cx.sort_by(&mut queue, |a, b| rank(a).cmp(&rank(b)))?;
    let each = |cx: &Context, node| Ok((node, process(&*file, format, &usage, node, task, cx)?));
    let mut results = cx.step([0.0, SPLINE_SHARE], || cx.map(queue, each))?;
    cx.sort_by(&mut results, |a, b| a.0.cmp(&b.0))?;
    let seconds = start.elapsed().as_secs_f64();
    let (mut records, mut changes) = (Vec::new(), Vec::new());
    cx.reserve(&mut records, results.len())?;
    for (node, (record, spline)) in results {
        records.push(record);
        spline.into_iter().try_for_each(|spline| cx.push(&mut changes, (node, spline)))?;
    }
    let Rewritten { bytes, mut notes } = cx.step([SPLINE_SHARE, 1.0], || file.rewrite(&changes, resolution, cx))?;
    notes.extend(tail_note);
    Ok(Conversion { bytes, format, resolution: resolution.or(file.resolution()), seconds, records, notes })
}

fn process(
    file: &dyn File,
    format: Format,
    usage: &Usage,
    node: Node,
    task: Task,
    cx: &Context,
) -> Result<(Record, Option<Spline>)> {
    let stored = file.spline(node, cx)?;
    let mut record = Record {
        number: file.number(node),
        name: file.name(node),
        in_parameter_space: usage.is_parametric(node),
        degree_in: stored.degrees.clone(),
        degree_out: stored.degrees.clone(),
        points_in: stored.count,
        points_out: stored.count,
        outcome: Outcome::Unchanged,
    };
    if !task.is_met_by(&stored) {
        let joined;
        let task = match task {
            Task::Reduce(options) if file.is_joined(node) => {
                joined = keeping_joints(options);
                Task::Reduce(&joined)
            }
            other => other,
        };
        match unless_fatal(replacement(format, usage, node, stored, task, cx))? {
            Ok(None) => {}
            Ok(Some((spline, bound))) => {
                record.degree_out = spline.knots().iter().map(Knots::degree).collect();
                (record.points_out, record.outcome) = (spline.count(), Outcome::Reduced { bound });
                return Ok((record, Some(spline)));
            }
            Err(error) => record.outcome = Outcome::Failed(error),
        }
    }
    Ok((record, None))
}

/// The request for a spline that must go on meeting its neighbours.
fn keeping_joints(options: &Options) -> Options {
    let ends = options.ends.map(|ends| ends.map(End::joined));
    let can_seal = options.tolerance.is_some() && ends.is_none_or(|[start, end]| start == end);
    Options { ends, watertight: options.watertight || can_seal, ..options.clone() }
}
