//! The part of `compare` that looks at two files as models.

use std::collections::HashMap;

use bezkit::Distance;
use bezkit::cad::{self, Comparison, Format, SplineChange};
use serde_json::json;

use crate::common::CommonFlags;
use crate::comparison::{self, HARMS};
use crate::edge_flags::EdgeFlags;
use crate::fatal::{Fallible, Fatal};
use crate::input::InputFile;
use crate::report::{Report, merged};

/// Without a tolerance, an item counts as trimmed if it is this many times further off than any is where it is used.
const FAR_OFF: f64 = 4.0;

/// The comparison of two models, or why there is none. That is fatal only if a flag asks for one.
pub fn read(
    [a, b]: &[InputFile; 2],
    edges: &EdgeFlags,
    matches_parameters: bool,
    common: &CommonFlags,
) -> Fallible<bezkit::Result<Option<Comparison>>> {
    let are_models = a.format == b.format && a.format != Format::Text;
    let mut options = edges.options();
    options.matches_parameters = matches_parameters;
    let found = are_models.then(|| cad::compare(&a.bytes, &b.bytes, &options, &common.context())).transpose();
    match (found, edges.first_demand()) {
        (Ok(None), Some(flag)) => Err(Fatal(format!("{flag} needs two STEP or two IGES files"))),
        (Err(error), Some(flag)) => Err(Fatal(format!("{flag} needs the models of both files: {error}"))),
        (found, _) => Ok(found),
    }
}

pub fn splines(comparison: Option<&Comparison>) -> HashMap<&str, &SplineChange> {
    comparison.iter().flat_map(|found| &found.splines).map(|spline| (spline.name.as_str(), spline)).collect()
}

/// The distance above which an item is judged only where the models use it. Each of the `items` has its distance over
/// its whole domain, and perhaps one over the part that is used.
pub fn trimmed_above(tolerance: Option<f64>, items: impl Iterator<Item = (Distance, Option<Distance>)>) -> f64 {
    tolerance.unwrap_or_else(|| {
        FAR_OFF * items.map(|(whole, used)| used.unwrap_or(whole).upper.min(whole.upper)).fold(0.0, f64::max)
    })
}

/// Reports the edges. Those fail that break a limit which a flag has set. Returns how many do.
pub fn report(comparison: &Comparison, [a, b]: &[InputFile; 2], edges: &EdgeFlags, report: &mut Report) -> usize {
    let (options, file) = (edges.options(), b.path.display().to_string());
    let sizes = json!({"file": file, "bytes_in": a.bytes.len(), "bytes_out": b.bytes.len()});
    report.add_file(merged(sizes, comparison::totals(comparison, &options)));
    comparison::list_edges(comparison, &options, &json!({}), report);
    comparison::summarise(comparison);
    comparison::notes(comparison).for_each(|note| report.note(&file, &note));
    let mut failed = 0;
    for edge in &comparison.edges {
        if let Some(harm) = HARMS.iter().find(|harm| (harm.is_forbidden)(&options) && (harm.is_done_to)(edge)) {
            warn!("failed: {}: the edge has {}, against {}", edge.name, harm.words, harm.flag);
            failed += 1;
        }
    }
    failed
}
