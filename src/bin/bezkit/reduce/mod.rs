//! `bezkit reduce`.

mod arguments;
mod destination;
mod items;
mod results;
mod schedule;

use std::path::Path;

use bezkit::Context;
use bezkit::cad::{self, Format, Outcome};
use serde_json::json;

pub use arguments::Arguments;

use crate::fatal::{Fallible, Fatal};
use crate::input::InputFile;
use crate::report::Report;
use crate::{describe, output};
use results::ItemResult;

/// What became of one file.
struct Converted {
    records: Vec<ItemResult>,
    seconds: f64,
    /// The unit of the bounds, with a space before it, or nothing for text.
    unit: &'static str,
    notes: Vec<String>,
}

pub fn run(arguments: &Arguments) -> Fallible {
    let Arguments { inputs, common, .. } = arguments;
    arguments.check()?;
    let outputs = destination::paths(arguments)?;
    let files: Vec<_> = inputs.iter().zip(&outputs).map(|(input, output)| (&**input, output.as_deref())).collect();
    let written = files.iter().filter_map(|&(_, output)| output).filter(|_| !arguments.dry_run);
    let replaced = |input, output: Option<&Path>| output.is_some_and(|output| output::is_same(input, output));
    let kept = files.iter().filter(|&&(input, output)| arguments.dry_run || !replaced(input, output));
    common.start(&kept.map(|&(input, _)| input).collect::<Vec<_>>(), written)?;

    let sizes: Vec<_> = inputs.iter().map(|input| input.metadata().map_or(0, |found| found.len())).collect();
    let results =
        schedule::run(&sizes, common, |index, context| convert(files[index].0, files[index].1, arguments, context))?;

    let (several, mut report, mut lost) = (inputs.len() > 1, Report::default(), 0);
    for (input, result) in inputs.iter().zip(results) {
        let file = input.display().to_string();
        match result {
            Ok(converted) => {
                report.seconds += converted.seconds;
                converted.notes.iter().for_each(|note| report.note(&file, note));
                converted.records.iter().for_each(|record| record.report(several.then_some(&file), &mut report));
                if arguments.verbose {
                    results::table(&converted.records);
                }
                say!("{file}: {}", results::summary(&converted.records, converted.unit, arguments.simplify));
            }
            Err(Fatal(message)) if several => {
                warn!("error: {message}");
                report.add(&file, "failed", json!({"message": message, "file": file}));
                lost += 1;
            }
            Err(fatal) => return Err(fatal),
        }
    }
    if arguments.dry_run {
        say!("dry run: no geometry was written");
    }
    let status = common.finish(report)?;
    if lost == 0 { Ok(status) } else { Err(Fatal(format!("{lost} of {} files were not converted", inputs.len()))) }
}

fn convert(input: &Path, output: Option<&Path>, arguments: &Arguments, context: &Context) -> Fallible<Converted> {
    let file = InputFile::read(input, &arguments.common)?;
    let format = destination::format(&file, output, arguments.format)?;
    let is_cad = file.format != Format::Text;
    let mut notes = Vec::new();
    let mut tolerance = arguments.tolerance;
    if tolerance.is_none() && !arguments.no_split && arguments.points.is_none() {
        if !is_cad {
            let remedy =
                if arguments.simplify { "--simplify needs --tolerance" } else { "give --tolerance or --no-split" };
            return Err(Fatal::at(input, format!("a text file has no unit, and so no default tolerance: {remedy}")));
        }
        tolerance = Some(cad::DEFAULT_TOLERANCE);
        notes.push(format!("no --tolerance was given, so it is {} mm", cad::DEFAULT_TOLERANCE));
    }
    if format == Format::Text && arguments.resolution.is_some() {
        return Err(Fatal::at(input, "--resolution needs STEP or IGES output, since a text file states none"));
    }
    let options = arguments.options(tolerance);
    let output = output.filter(|_| !arguments.dry_run);
    let fatal = |error| Fatal::at(input, error);

    let (bytes, mut records, seconds);
    if is_cad && format == file.format {
        if arguments.bezier {
            let cause = "--bezier cannot replace an entity by several: write a text file, with -o OUT.txt";
            return Err(Fatal::at(input, cause));
        }
        let conversion = match tolerance.filter(|_| arguments.remove_knots) {
            Some(tolerance) => cad::remove_knots(&file.bytes, tolerance, arguments.resolution, context),
            None => cad::convert(&file.bytes, &options, arguments.resolution, context),
        };
        let conversion = conversion.map_err(fatal)?;
        records = conversion.records.into_iter().map(ItemResult::from).collect::<Vec<_>>();
        let reach = tolerance.unwrap_or_else(|| results::largest_bound(&records));
        if let Some(resolution) = conversion.resolution
            && reach > resolution * (1.0 + 1e-9)
            && records.iter().any(|record| matches!(record.outcome, Outcome::Reduced { .. }))
        {
            notes.push(format!(
                "the {} of {} mm is above the file's resolution of {} mm, so a strict reader may see gaps",
                if tolerance.is_some() { "tolerance" } else { "error" },
                describe::length(reach),
                describe::length(resolution),
            ));
        }
        notes.extend(conversion.notes);
        (bytes, seconds) = (conversion.bytes, conversion.seconds);
    } else {
        if is_cad {
            notes.push("the output holds only the splines in space, without trimming, faces or assembly".into());
        }
        let reduced;
        (reduced, records, seconds) = items::reduce(file.shapes(context)?, &options, arguments, context)?;
        let resolution = arguments.resolution.or(tolerance).unwrap_or(cad::DEFAULT_TOLERANCE);
        bytes = cad::write(&reduced, format, resolution, context).map_err(fatal)?;
    }
    if arguments.simplify {
        records.iter_mut().for_each(|record| record.mark_if_simplified(options.degree));
    }
    if let Some(output) = output {
        output::write(output, &bytes)?;
    }
    Ok(Converted { records, seconds, unit: if is_cad { " mm" } else { "" }, notes })
}
