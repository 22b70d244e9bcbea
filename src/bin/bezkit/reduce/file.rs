//! Converting one file, and adding what became of it to the report.

use std::path::Path;

use bezkit::Context;
use bezkit::cad::{self, Comparison, Format, GapLimit, Outcome};
use serde_json::{Value, json};

use super::results::{self, ItemResult};
use super::{Arguments, afresh, destination};
use crate::fatal::{Fallible, Fatal};
use crate::input::InputFile;
use crate::report::{Report, merged};
use crate::terminal::counted;
use crate::{comparison, describe, output};

/// What became of one file.
#[derive(Default)]
pub struct Converted {
    pub records: Vec<ItemResult>,
    seconds: f64,
    /// A text file has no unit, and that of any other is the millimetre.
    pub unit: Option<&'static str>,
    pub tolerance: Option<f64>,
    /// The resolution that the new file states.
    resolution: Option<f64>,
    /// The sizes of the input and the output.
    pub bytes: [usize; 2],
    /// What a model measures before and after, if anyone is to read that.
    comparison: Option<Comparison>,
    notes: Vec<String>,
    /// The names of the surfaces for which the format has no room.
    left_out: Vec<String>,
}

pub fn convert(input: &Path, output: Option<&Path>, arguments: &Arguments, context: &Context) -> Fallible<Converted> {
    let file = InputFile::read(input, &arguments.common)?;
    let format = destination::format(&file, output, arguments.format)?;
    let is_cad = file.format != Format::Text;
    let mut converted =
        Converted { unit: is_cad.then_some("mm"), tolerance: arguments.tolerance, ..Converted::default() };
    if arguments.tolerance.is_none() && !arguments.no_split && arguments.points.is_none() {
        if !is_cad {
            let remedy =
                if arguments.simplify { "--simplify needs --tolerance" } else { "give --tolerance or --no-split" };
            return Err(Fatal::at(input, format!("a text file has no unit, and so no default tolerance: {remedy}")));
        }
        converted.tolerance = Some(cad::DEFAULT_TOLERANCE);
        converted.notes.push(format!("no --tolerance was given, so it is {} mm", cad::DEFAULT_TOLERANCE));
    }
    if !states_resolution(format) && arguments.resolution.is_some() {
        return Err(Fatal::at(
            input,
            format!("--resolution needs STEP or IGES output, since {format} files state none"),
        ));
    }
    let bytes = match is_cad && format == file.format {
        true => converted.in_place(&file, arguments, context)?,
        false => converted.afresh(&file, format, arguments, context)?,
    };
    converted.bytes = [file.bytes.len(), bytes.len()];
    if arguments.simplify {
        let highest = arguments.options(None).degree;
        converted.records.iter_mut().for_each(|record| record.mark_if_simplified(highest));
    }
    if let Some(output) = output.filter(|_| !arguments.dry_run) {
        output::write(output, &bytes)?;
    }
    Ok(converted)
}

fn states_resolution(format: Format) -> bool {
    matches!(format, Format::Step | Format::Iges)
}

impl Converted {
    /// Replaces the splines of a model, and returns the new file.
    fn in_place(&mut self, file: &InputFile, arguments: &Arguments, context: &Context) -> Fallible<Vec<u8>> {
        if arguments.bezier {
            let cause = "--bezier cannot replace an entity by several: write a text file, with -o OUT.txt";
            return Err(Fatal::at(file.path, cause));
        }
        let (tolerance, model) = (self.tolerance, arguments.model_options());
        let conversion = match tolerance.filter(|_| arguments.remove_knots) {
            Some(tolerance) => cad::remove_knots_with(&file.bytes, tolerance, &model, context),
            None => cad::convert_with(&file.bytes, &arguments.options(tolerance), &model, context),
        };
        let conversion = conversion.map_err(|error| Fatal::at(file.path, error))?;
        self.records = conversion.records.into_iter().map(ItemResult::from).collect();
        let reach = tolerance.unwrap_or_else(|| results::largest_bound(&self.records));
        let is_above = |length: f64| conversion.resolution.filter(|resolution| length > resolution * (1.0 + 1e-9));
        let may_gape = match model.max_gap {
            GapLimit::Length(gap) => is_above(gap).is_some(),
            limit => limit == GapLimit::Off,
        };
        if let Some(resolution) = is_above(reach).filter(|_| may_gape)
            && self.records.iter().any(|record| matches!(record.outcome, Outcome::Reduced { .. }))
        {
            self.notes.push(format!(
                "the {} of {} mm is above the file's resolution of {} mm, so a strict reader may see gaps",
                if tolerance.is_some() { "tolerance" } else { "error" },
                describe::length(reach),
                describe::length(resolution),
            ));
        }
        self.notes.extend(conversion.notes);
        (self.seconds, self.resolution) = (conversion.seconds, conversion.resolution);
        if arguments.verbose || arguments.common.has_report() {
            match cad::compare(&file.bytes, &conversion.bytes, &model, context) {
                Ok(comparison) => self.comparison = Some(comparison),
                Err(error) => self.notes.push(format!("there are no figures for the faces and edges: {error}")),
            }
        }
        Ok(conversion.bytes)
    }

    /// Reduces the splines alone, and returns a new file in a `format` with those.
    fn afresh(
        &mut self,
        file: &InputFile,
        format: Format,
        arguments: &Arguments,
        context: &Context,
    ) -> Fallible<Vec<u8>> {
        if let Some(flag) = arguments.trim.then_some("--trim").or(arguments.edges.first_demand()) {
            let cause = "needs faces and edges, which only a STEP or IGES file keeps that is written in its own format";
            return Err(Fatal::at(file.path, format!("{flag} {cause}")));
        }
        let document = file.shapes(context)?;
        let lost = match file.format {
            Format::Text => None,
            Format::Dxf => {
                Some("the output holds only the splines, without the drawing's lines, arcs or other entities")
            }
            _ => Some("the output holds only the splines in space, without trimming, faces or assembly"),
        };
        self.notes.extend(lost.map(String::from));
        let resolution = arguments.resolution.or(self.tolerance).unwrap_or(cad::DEFAULT_TOLERANCE);
        self.resolution = states_resolution(format).then_some(resolution);
        let request = afresh::Request { format, tolerance: self.tolerance, resolution, arguments };
        let written = request.write(document, context).map_err(|error| Fatal::at(file.path, error))?;
        (self.records, self.seconds, self.left_out) = (written.records, written.seconds, written.left_out);
        self.notes.extend(written.notes);
        Ok(written.bytes)
    }

    /// Adds it to the report and prints its summary. Its items name the `file` if that is one of `several`.
    pub fn report(&self, file: &str, several: bool, arguments: &Arguments, report: &mut Report) {
        let (named, comparison) = (if several { json!({"file": file}) } else { json!({}) }, self.comparison.as_ref());
        report.seconds += self.seconds;
        self.notes.iter().for_each(|note| report.note(file, note));
        for (index, record) in self.records.iter().enumerate() {
            let place = comparison.and_then(|comparison| comparison.splines.get(index)).map(comparison::place);
            record.report(merged(named.clone(), place.unwrap_or(Value::Null)), report);
        }
        for name in &self.left_out {
            report.add(name, "skipped", merged(json!({"message": "DXF and SVG hold only curves"}), named.clone()));
        }
        let mut fields = merged(
            json!({
                "file": file, "tolerance": self.tolerance, "unit": self.unit, "resolution": self.resolution,
                "bytes_in": self.bytes[0], "bytes_out": self.bytes[1],
            }),
            results::totals(self.records.iter()),
        );
        if arguments.verbose {
            results::table(&self.records);
        }
        if let Some(comparison) = comparison {
            let options = &arguments.model_options();
            fields = merged(fields, comparison::totals(comparison, options));
            comparison::list_edges(comparison, options, &named, report);
            comparison::notes(comparison).for_each(|note| report.note(file, &note));
            if arguments.verbose {
                comparison::summarise(comparison);
            }
        }
        report.add_file(fields);
        let unit = self.unit.map_or(String::new(), |unit| format!(" {unit}"));
        let left_out = match self.left_out.len() {
            0 => String::new(),
            count => format!("; {} left out", counted(count, "surface")),
        };
        say!("{file}: {}{left_out}", results::summary(&self.records, &unit, arguments.simplify));
    }
}
