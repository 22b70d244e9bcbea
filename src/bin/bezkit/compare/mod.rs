//! `bezkit compare`.

mod cover;
mod distance;
mod model;
mod pairing;

use std::path::PathBuf;

use bezkit::cad::{DocumentItem, Format};
use bezkit::svg::{Picture, View};
use bezkit::{Context, Distance, Geometry, Result};
use serde_json::json;

use crate::common::CommonFlags;
use crate::describe::{at_least, at_most};
use crate::edge_flags::EdgeFlags;
use crate::fatal::{Fallible, Fatal};
use crate::input::InputFile;
use crate::pictures::PictureFlags;
use crate::report::merged;
use crate::terminal::{self, counted};
use crate::{comparison, describe, output, values};
use distance::{Scope, distance, is_placed};

/// Prove how far apart the items of two files are
#[derive(clap::Args)]
pub struct Arguments {
    /// A text, STEP, IGES or DXF file, or "-" for standard input
    a: PathBuf,
    /// A file with the same items, or with their Bézier pieces
    b: PathBuf,
    /// Fail an item unless it is proved to be within this distance: in mm, or with a unit as in 1e-4in
    #[arg(short, long, value_name = "T", value_parser = values::length, allow_hyphen_values = true)]
    tolerance: Option<f64>,
    /// Pair nearby points rather than equal parameters, whatever the domains are
    #[arg(long, conflicts_with = "svg")]
    geometric: bool,
    #[command(flatten)]
    pictures: PictureFlags,
    #[command(flatten)]
    edges: EdgeFlags,
    #[command(flatten)]
    common: CommonFlags,
}

pub fn run(arguments: &Arguments) -> Fallible {
    let Arguments { a, b, tolerance, geometric, pictures, edges, common } = arguments;
    if output::is_standard(a) && output::is_standard(b) {
        return Err(Fatal("only one file can come from standard input".into()));
    }
    common.start(&[a, b], pictures.svg.as_deref())?;
    let inputs = [InputFile::read(a, common)?, InputFile::read(b, common)?];
    // A change of format expands the inserts of a drawing.
    let read = if inputs[0].format == inputs[1].format { InputFile::parse } else { InputFile::placed };
    let files = [read(&inputs[0], &common.context())?, read(&inputs[1], &common.context())?];
    let models = model::read(&inputs, edges, *geometric, common)?;
    let comparison = models.as_ref().ok().and_then(Option::as_ref);
    let splines = model::splines(comparison);
    let pairs = pairing::pairs(&files);
    let same_format = files[0].format == files[1].format;
    let (results, mut report) = common.each(&pairs, |pair, context| {
        let scope = if *geometric { Scope::Matched } else { Scope::Whole };
        let whole = distance(pair, same_format, scope, *tolerance, context)?;
        let used = splines.get(pair.name).and_then(|spline| spline.used.as_deref());
        let used = used.filter(|_| tolerance.is_none_or(|tolerance| whole.upper > tolerance));
        Ok((whole, used.map(|used| distance(pair, same_format, Scope::Used(used), *tolerance, context)).transpose()?))
    })?;
    let unit = files.iter().any(|file| file.format != Format::Text).then_some("mm");
    let version = env!("CARGO_PKG_VERSION");
    let options = merged(edges.fields(), json!({"geometric": geometric}));
    report.describe(json!({"version": version, "options": options, "tolerance": tolerance, "unit": unit}));
    if let Err(error) = &models {
        report.note(&b.display().to_string(), &format!("only the splines are compared, not the models: {error}"));
    }
    for (path, file) in [a, b].into_iter().zip(&files) {
        file.notes.iter().for_each(|note| report.note(&path.display().to_string(), note));
        if !same_format && file.items.iter().any(|item| !item.in_parameter_space() && is_placed(item)) {
            let message = "between formats only the splines are compared, not the placements that this file gives them";
            report.note(&path.display().to_string(), message);
        }
    }

    let far_off = model::trimmed_above(*tolerance, results.iter().flatten().copied());
    let (mut rows, mut measured, mut trimmed) = (Vec::new(), Vec::new(), 0);
    for (pair, result) in pairs.iter().zip(results) {
        let (whole, used) = match result {
            Ok(found) => found,
            Err(error) => {
                report.fail(pair.name, error, json!({}));
                continue;
            }
        };
        let (spline, used) = (
            splines.get(pair.name),
            used.filter(|used| whole.upper > far_off && (!geometric || used.upper < whole.upper)),
        );
        let found = used.unwrap_or(whole);
        let place = spline.map_or(json!({}), |spline| comparison::place(spline));
        let mut fields = merged(json!({"lower": found.lower, "upper": found.upper}), place);
        if used.is_some() {
            fields = merged(fields, json!({"trimmed": spline.map(|spline| &spline.used), "upper_whole": whole.upper}));
            trimmed += 1;
        }
        if pair.in_parameter_space() {
            fields["in_parameter_space"] = true.into();
        }
        match tolerance.and_then(|tolerance| excess(found, tolerance)) {
            Some(cause) => report.fail(pair.name, cause, fields),
            None => report.add(pair.name, "done", fields),
        }
        rows.push([pair.name.to_owned(), at_least(found.lower), at_most(found.upper)]);
        measured.push((pair, found.upper));
    }
    // The items that are furthest apart come first, since only the first few are drawn.
    measured.sort_by(|a, b| b.1.total_cmp(&a.1));
    terminal::table(["name", "at least", "at most"], rows);
    let largest = match measured.first() {
        Some(&(pair, upper)) if upper > 0.0 => format!("; distance at most {}, in {}", at_most(upper), pair.name),
        Some(_) => "; distance 0".into(),
        None => String::new(),
    };
    let harmed = comparison.map_or(0, |comparison| model::report(comparison, &inputs, edges, &mut report));
    let mut remarks = String::new();
    remarks.extend((trimmed > 0).then(|| format!("; {trimmed} compared only where faces and edges use them")));
    remarks.extend((harmed > 0).then(|| format!("; {} failed", counted(harmed, "edge"))));
    say!("{}, {} failed{largest}{remarks}", counted(pairs.len(), "item"), report.failures);
    report.failures += harmed;
    if pictures.svg.is_some() {
        let matched = measured.iter().filter_map(|(pair, _)| pair.whole_and_parts().ok());
        let parts: Vec<_> = matched.flat_map(|(whole, parts)| parts.iter().map(move |&part| (whole, part))).collect();
        pictures.write(&parts, common, |&(whole, part), context| picture(whole, part, pictures.view, context))?;
    }
    common.finish(report)
}

fn picture(whole: &DocumentItem, part: &DocumentItem, view: View, context: &Context) -> Result<(String, Picture)> {
    let corners = part.parent.as_ref().filter(|_| whole.parent.is_none()).and_then(|parent| parent.corners);
    let source = match (whole.geometry()?, corners) {
        (Geometry::Bezier(triangle), Some(corners)) => &triangle.sub_triangle(corners, &Context::new())?.into(),
        (geometry, _) => geometry,
    };
    Ok((format!("{}: distance", part.name), Picture::distance(source, part.geometry()?, view, context)?))
}

/// Why the distance is not proved to be within the tolerance.
fn excess(Distance { lower, upper }: Distance, tolerance: f64) -> Option<String> {
    (upper > tolerance).then(|| {
        let verdict = if lower > tolerance { "is" } else { "may be" };
        let (lower, upper, tolerance) = (at_least(lower), at_most(upper), describe::length(tolerance));
        format!("the distance, between {lower} and {upper}, {verdict} over the tolerance of {tolerance}")
    })
}
