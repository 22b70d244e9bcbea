//! `bezkit reduce`.

mod afresh;
mod arguments;
mod destination;
mod file;
mod items;
mod results;
mod schedule;
mod wildcards;

use std::path::Path;

use serde_json::{Value, json};

pub use arguments::Arguments;

use crate::fatal::{Fallible, Fatal};
use crate::output;
use crate::report::{Report, merged};
use file::{Converted, convert};

pub fn run(mut arguments: Arguments) -> Fallible {
    if cfg!(windows) {
        let files = arguments.inputs.iter().map(|input| wildcards::expanded(input));
        arguments.inputs = files.collect::<Fallible<Vec<_>>>()?.concat();
    }
    if destination::is_svg(&arguments) {
        arguments.confine_to_svg()?;
    }
    let arguments = &arguments;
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

    let (several, mut report, mut done) = (inputs.len() > 1, Report::default(), Vec::new());
    for (input, result) in inputs.iter().zip(results) {
        let file = input.display().to_string();
        match result {
            Ok(converted) => {
                converted.report(&file, several, arguments, &mut report);
                done.push(converted);
            }
            Err(Fatal(message)) if several => {
                warn!("error: {message}");
                report.add(&file, "failed", json!({"message": message, "file": file}));
            }
            Err(fatal) => return Err(fatal),
        }
    }
    if arguments.dry_run {
        say!("dry run: no geometry was written");
    }
    report.describe(heading(arguments, &done));
    let lost = inputs.len() - done.len();
    let status = common.finish(report)?;
    if lost == 0 { Ok(status) } else { Err(Fatal(format!("{lost} of {} files were not converted", inputs.len()))) }
}

/// The fields of the report on the run as a whole.
fn heading(arguments: &Arguments, files: &[Converted]) -> Value {
    let bytes = |when: usize| files.iter().map(|file| file.bytes[when]).sum::<usize>();
    let items = results::totals(files.iter().flat_map(|file| &file.records));
    json!({
        "version": env!("CARGO_PKG_VERSION"), "options": arguments.fields(),
        "tolerance": files.iter().find_map(|file| file.tolerance), "unit": files.iter().find_map(|file| file.unit),
        "totals": merged(items, json!({"bytes_in": bytes(0), "bytes_out": bytes(1)})),
    })
}
