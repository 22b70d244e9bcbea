//! `bezkit analyze`.

mod curves;
mod figures;
mod model;
mod picture;
mod surface;

use std::path::PathBuf;

use bezkit::AnalysisOptions;
use bezkit::cad::Format;
use serde_json::json;

use crate::common::CommonFlags;
use crate::fatal::{Fallible, Fatal};
use crate::input::InputFile;
use crate::terminal;
use crate::values::positive;
use surface::{convexity, fields, print};

/// Prove the curvature and the convexity of surfaces, or the smallest radii and the draft of a model's faces
#[derive(clap::Args)]
pub struct Arguments {
    /// A text, STEP, IGES or DXF file, or "-" for standard input; its curves are skipped without --curves
    #[arg(value_name = "IN")]
    input: PathBuf,
    /// Analyze only the item of this name; may be repeated
    #[arg(long, value_name = "NAME")]
    item: Vec<String>,
    /// Also prove the smallest radius and the inflections of curves
    #[arg(long)]
    curves: bool,
    /// The Gaussian curvature that counts as zero [default: 1e-6 over the surface's size squared]
    #[arg(long, value_name = "K", value_parser = positive, allow_hyphen_values = true)]
    curvature_tolerance: Option<f64>,
    /// The accuracy of the ranges, as a part of their largest magnitude
    #[arg(long, value_name = "A", default_value_t = 0.01, value_parser = positive, allow_hyphen_values = true)]
    accuracy: f64,
    #[command(flatten)]
    model: model::ModelFlags,
    #[command(flatten)]
    drawing: picture::Drawing,
    #[command(flatten)]
    common: CommonFlags,
}

pub fn run(arguments: &Arguments) -> Fallible {
    let Arguments { input, common, drawing, .. } = arguments;
    drawing.shown()?;
    common.start(&[input], drawing.pictures.svg.as_deref())?;
    let file = InputFile::read(input, common)?;
    if arguments.model.is_wanted() {
        return common.finish(arguments.model.analyze(&file, arguments.accuracy, common)?);
    }
    let mut items = file.shapes(&common.context())?.items;
    if let Some(name) = arguments.item.iter().find(|&name| items.iter().all(|item| item.name != *name)) {
        return Err(Fatal::at(input, format!("there is no item named {name:?}")));
    }
    items.retain(|item| arguments.item.is_empty() || arguments.item.contains(&item.name));
    let mut options = AnalysisOptions::default();
    (options.tolerance, options.accuracy) = (arguments.curvature_tolerance, arguments.accuracy);
    let (results, mut report) = common.each(&items, |item, cx| {
        let geometry = item.geometry()?;
        (geometry.shape().directions() == 2).then(|| geometry.analyze(&options, cx)).transpose()
    })?;

    let mut analyzed = Vec::new();
    for (item, result) in items.iter().zip(&results) {
        match result {
            Ok(Some(analysis)) => {
                print(&item.name, analysis);
                report.add(&item.name, "done", fields(analysis));
                analyzed.push((item, analysis));
            }
            Ok(None) if arguments.curves => {}
            Ok(None) => report.add(&item.name, "skipped", json!({"message": "not a surface"})),
            Err(error) => report.fail(&item.name, error, json!({})),
        }
    }
    let with_area = || analyzed.iter().filter(|(_, analysis)| analysis.radius.is_some());
    let count = |verdict: &str| with_area().filter(|(_, analysis)| convexity(analysis) == verdict).count();
    let (surfaces, yes, no) = (terminal::counted(analyzed.len(), "surface"), count("yes"), count("no"));
    let empty = match analyzed.len() - with_area().count() {
        0 => String::new(),
        empty => format!(", {empty} without area"),
    };
    say!("{surfaces}: {yes} locally convex, {no} not convex, {} undecided{empty}", count("undecided"));
    if matches!(file.format, Format::Step | Format::Iges) {
        model::note_faces(&file, &mut report, common);
    }
    let curves = results.iter().filter(|result| matches!(result, Ok(None))).count();
    if arguments.curves {
        curves::run(&items, arguments.accuracy, common, &mut report)?;
    } else if curves > 0 {
        say!("{} skipped", terminal::counted(curves, "curve"));
    }
    drawing.write(&analyzed, common)?;
    common.finish(report)
}
