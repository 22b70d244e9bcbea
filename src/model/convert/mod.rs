//! Converting the splines of a file, so that its model stays as good as it was.
//!
//! Each spline first gets a `replacement` of its own, which `trim` may confine to the part that is used. `tighten` then
//! measures the `edges` of the model with those replacements, and has the splines at fault fitted again under a `demand`.

mod demand;
mod edges;
mod item;
mod notes;
mod pin;
mod plan;
mod record;
mod replacement;
mod tighten;
mod trim;

use std::cmp::Reverse;
use std::time::Instant;

use item::Item;
pub(crate) use plan::Task;
pub use record::{Outcome, Record};

use super::brep::{Model, build};
use super::dependence::Dependence;
use super::file::{ModelFile, Rewritten};
use super::graph::EntityId;
use super::rules::{ConvertOptions, GapLimit, Rules};
use super::usage::Usage;
use super::used::Users;
use crate::error::unless_cancelled;
use crate::{Context, Result};

/// Where the stages end in the reports of progress: reading the model if the fits need it, the fits, reading it
/// otherwise, and tightening. The rest is writing.
const STAGES: [f64; 4] = [0.1, 0.6, 0.7, 0.95];
/// A trimming curve may move by this share of the limit on gaps. It is not an edge, but readers may make it one.
const TRIM_SHARE: f64 = 0.25;

/// Returns the new file, a record for each spline, and the seconds that the splines took.
pub(crate) fn convert(
    file: &dyn ModelFile,
    task: Task,
    options: &ConvertOptions,
    cx: &Context,
) -> Result<(Rewritten, Vec<Record>, f64)> {
    require!(!options.trim || task.tolerance.is_some(), "trim needs a tolerance, but there is none");

    // Read the model. Its faces and edges can wait until a spline has changed, unless they shape the first fits.
    let (usage, mut notes) = (Usage::new(file, cx)?, Vec::new());
    let is_early = options.trim || options.max_gap != GapLimit::Off;
    let mut model = Model::default();
    if is_early {
        model = cx.step([0.0, STAGES[0]], || read_model(file, options, &mut notes, cx))?;
    }

    // Plan, reduce and verify each spline.
    let start = Instant::now();
    let mut items = cx.step([STAGES[0], STAGES[1]], || first_fits(&usage, &model, task, options, cx))?;

    // Measure the edges, and tighten where they have got worse.
    if items.iter().any(|item| item.result.is_some()) {
        if !is_early {
            model = cx.step([STAGES[1], STAGES[2]], || read_model(file, options, &mut notes, cx))?;
        }
        let missed = cx.step([STAGES[2], STAGES[3]], || tighten::tighten(&usage, &model, &mut items, options, cx))?;
        notes.extend(notes::unchecked(&model).into_iter().chain(notes::missed(&missed)));
        if !options.trim && task.tolerance.is_some() {
            notes.extend(notes::saving(&usage, &model, &items, cx)?);
        }
    }
    drop(model);
    let seconds = start.elapsed().as_secs_f64();

    // Splice the new splines into the file.
    let records = cx.collect(items.iter().map(|item| item.record(&usage)))?;
    let changes = cx.collect(items.into_iter().filter_map(|item| Some((item.node, item.result?.spline))))?;
    let mut rewritten = cx.step([STAGES[3], 1.0], || file.rewrite(&changes, options.resolution, cx))?;
    rewritten.notes.extend(notes);
    Ok((rewritten, records, seconds))
}

/// The model of a file. One that cannot be read counts as empty, unless the caller insists on its edges.
fn read_model(file: &dyn ModelFile, options: &ConvertOptions, notes: &mut Vec<String>, cx: &Context) -> Result<Model> {
    unless_cancelled(build(file, options.sewing, cx))?.or_else(|error| {
        if options.insists_on_any() {
            return Err(error);
        }
        notes.push(format!("the model cannot be read, so each spline was converted on its own: {error}"));
        Ok(Model::default())
    })
}

/// An item for each spline, in the file's order.
fn first_fits<'a>(
    usage: &Usage,
    model: &Model,
    task: Task<'a>,
    options: &ConvertOptions,
    cx: &Context,
) -> Result<Vec<Item<'a>>> {
    let users = options.trim.then(|| Users::new(usage, model, cx)).transpose()?;
    let may_slide = task.options.is_some_and(|options| options.geometric);
    let dependence = may_slide.then(|| Dependence::new(usage, cx)).transpose()?;
    let faced = model.parts.iter().filter(|part| !part.faces.is_empty());
    let gap = faced.filter_map(|part| Rules::new(part, options).gap).fold(f64::INFINITY, f64::min);
    let each = |cx: &Context, (_, node)| {
        let most = if usage.is_parametric(node) { TRIM_SHARE * gap } else { f64::INFINITY };
        let task = Task { tolerance: task.tolerance.map(|tolerance| tolerance.min(most)), ..task };
        Item::new(usage, node, task, (users.as_ref(), dependence.as_ref()), cx)
    };
    // With the largest first, the threads finish together.
    let rank = |&node: &EntityId| (Reverse(usage.file.header(node).size.max(1).ilog2()), node);
    let mut queue = cx.collect(usage.file.outline().splines.iter().map(rank))?;
    cx.sort_by(&mut queue, Ord::cmp)?;
    let mut items = cx.map(queue, each)?;
    cx.sort_by(&mut items, |a, b| a.node.cmp(&b.node))?;
    Ok(items)
}
