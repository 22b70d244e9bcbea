//! Converting the splines of a file, and reporting what became of each.

use std::cmp::Reverse;
use std::time::Instant;

use super::file::{ModelFile, Rewritten, unless_fatal};
use super::graph::EntityId;
pub(crate) use super::replacement::Task;
use super::replacement::replacement;
use super::usage::Usage;
use crate::geometry::spline::{Knots, Spline};
use crate::{Context, Error, Result};

/// The share of the splines in the reports of progress. The rest is writing.
const SPLINE_SHARE: f64 = 0.95;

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
    /// Whether the new spline has knots that some kernels may not tell apart, as [`crate::Reduced::crowded`] explains.
    pub crowded: bool,
}

/// Whether a spline has changed.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Outcome {
    /// It conforms already, and no simpler form was asked for or found.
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

/// Returns the new file, a record for each spline, and the seconds that the splines took.
pub(crate) fn convert(
    file: &dyn ModelFile,
    task: Task,
    resolution: Option<f64>,
    cx: &Context,
) -> Result<(Rewritten, Vec<Record>, f64)> {
    // Read the model.
    let usage = Usage::new(file, cx)?;

    // Plan, reduce and verify each spline. With the largest first, the threads finish together.
    let start = Instant::now();
    let rank = |&node: &EntityId| (Reverse(file.header(node).size.max(1).ilog2()), node);
    let mut queue = cx.collect(file.outline().splines.iter().map(rank))?;
    cx.sort_by(&mut queue, Ord::cmp)?;
    let each = |cx: &Context, (_, node)| Ok((node, convert_spline(&usage, node, task, cx)?));
    let mut results = cx.step([0.0, SPLINE_SHARE], || cx.map(queue, each))?;
    cx.sort_by(&mut results, |a, b| a.0.cmp(&b.0))?;
    let seconds = start.elapsed().as_secs_f64();

    // Splice the new splines into the file.
    let changes = cx.collect(results.iter_mut().filter_map(|(node, (_, spline))| Some((*node, spline.take()?))))?;
    let records = cx.collect(results.into_iter().map(|(_, (record, _))| record))?;
    Ok((cx.step([SPLINE_SHARE, 1.0], || file.rewrite(&changes, resolution, cx))?, records, seconds))
}

fn convert_spline(usage: &Usage, node: EntityId, task: Task, cx: &Context) -> Result<(Record, Option<Spline>)> {
    let source = usage.file.spline(node, cx)?;
    let (degree_in, points_in) = (source.degrees.clone(), source.count);
    let (outcome, result) = match unless_fatal(replacement(usage, node, &source, task, cx))? {
        Ok(None) => (Outcome::Unchanged, None),
        Ok(Some((spline, bound))) => (Outcome::Reduced { bound }, Some(spline)),
        Err(error) => (Outcome::Failed(error), None),
    };
    let degrees = |spline: &Spline| spline.knots().iter().map(Knots::degree).collect();
    let degree_out = result.as_ref().map_or_else(|| degree_in.clone(), degrees);
    let points_out = result.as_ref().map_or(points_in, Spline::count);
    // The ends of the range may have added knots since the fit, so the finished spline is examined.
    let crowded = source.spline.as_ref().ok().zip(result.as_ref()).is_some_and(|(old, new)| old.is_crowded_by(new));
    let (number, name, in_parameter_space) =
        (usage.file.header(node).number, usage.file.name(node), usage.is_parametric(node));
    let record =
        Record { number, name, in_parameter_space, degree_in, degree_out, points_in, points_out, outcome, crowded };
    Ok((record, result))
}
