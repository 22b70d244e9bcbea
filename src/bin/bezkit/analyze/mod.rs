//! `bezkit analyze`.

mod picture;

use std::path::PathBuf;

use bezkit::{Analysis, AnalysisOptions, Convexity, CurvatureRange, Region};
use serde_json::{Value, json};

use crate::common::CommonFlags;
use crate::fatal::{Fallible, Fatal};
use crate::input::InputFile;
use crate::terminal;
use crate::values::positive;

/// At most this many boxes of a kind are printed. The report has them all.
const PRINTED_BOXES: usize = 4;

/// Prove the curvature ranges and the convexity of surfaces, and find their umbilics and poles
#[derive(clap::Args)]
pub struct Arguments {
    /// A text, STEP or IGES file, or "-" for standard input; its curves are skipped
    #[arg(value_name = "IN")]
    input: PathBuf,
    /// Analyze only the item of this name; may be repeated
    #[arg(long, value_name = "NAME")]
    item: Vec<String>,
    /// The Gaussian curvature that counts as zero [default: 1e-6 over the surface's size squared]
    #[arg(long, value_name = "K", value_parser = positive, allow_hyphen_values = true)]
    curvature_tolerance: Option<f64>,
    /// The accuracy of the ranges, as a part of their largest magnitude
    #[arg(long, value_name = "A", default_value_t = 0.01, value_parser = positive, allow_hyphen_values = true)]
    accuracy: f64,
    #[command(flatten)]
    drawing: picture::Drawing,
    #[command(flatten)]
    common: CommonFlags,
}

pub fn run(arguments: &Arguments) -> Fallible {
    let Arguments { input, common, drawing, .. } = arguments;
    drawing.shown()?;
    common.start(&[input], drawing.pictures.svg.as_deref())?;
    let mut items = InputFile::read(input, common)?.shapes(&common.context())?.items;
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
            Ok(None) => report.add(&item.name, "skipped", json!({"message": "not a surface"})),
            Err(error) => report.fail(&item.name, error, json!({})),
        }
    }
    let count = |verdict: &str| analyzed.iter().filter(|(_, analysis)| convexity(analysis) == verdict).count();
    let (surfaces, yes, no) = (terminal::counted(analyzed.len(), "surface"), count("yes"), count("no"));
    say!("{surfaces}: {yes} convex, {no} not convex, {} undecided", count("undecided"));
    let curves = results.iter().filter(|result| matches!(result, Ok(None))).count();
    if curves > 0 {
        say!("{} skipped", terminal::counted(curves, "curve"));
    }
    drawing.write(&analyzed, common)?;
    common.finish(report)
}

fn convexity(analysis: &Analysis) -> &'static str {
    match analysis.convexity {
        Convexity::Yes => "yes",
        Convexity::No(_) => "no",
        Convexity::Undecided(_) => "undecided",
    }
}

fn class(analysis: &Analysis) -> String {
    format!("{:?}", analysis.class).to_lowercase()
}

fn ranges(analysis: &Analysis) -> [(&'static str, &CurvatureRange); 3] {
    [("gaussian", &analysis.gaussian), ("mean", &analysis.mean), ("principal", &analysis.principal)]
}

fn fields(analysis: &Analysis) -> Value {
    let mut fields = json!({"convex": convexity(analysis)});
    match &analysis.convexity {
        Convexity::Yes => {}
        Convexity::No(witness) => fields["witness"] = json!(witness),
        Convexity::Undecided(regions) => fields["doubt"] = json!(regions),
    }
    fields["class"] = json!(class(analysis));
    for (name, range) in ranges(analysis) {
        fields[name] = json!(range.bounds);
        if !analysis.singular.is_empty() {
            fields[format!("{name}_regular")] = json!([range.regular.low, range.regular.high]);
        }
    }
    fields["accurate"] = json!(ranges(analysis).iter().all(|(_, range)| range.accurate));
    fields["smallest_radius"] = json!(analysis.smallest_radius);
    fields["tolerance"] = json!(analysis.tolerance);
    fields["umbilics"] = json!(analysis.umbilics);
    fields["flat_points"] = json!(analysis.flat_points);
    fields["singular"] = json!(analysis.singular);
    fields
}

/// A number in `digits` digits, rounded down, up or to the nearest as `outwards` is −1, 1 or 0.
fn rounded(value: f64, digits: usize, outwards: f64) -> String {
    let nearest = |value: f64| format!("{value:.*e}", digits - 1).parse().unwrap_or(value) + 0.0;
    let mut shown = nearest(value);
    if (shown - value) * outwards < 0.0 {
        shown = nearest(shown + outwards * 10f64.powi(value.abs().log10().floor() as i32 + 1 - digits as i32));
    }
    if shown == 0.0 || (1e-3..1e6).contains(&shown.abs()) { format!("{shown}") } else { format!("{shown:e}") }
}

fn interval([low, high]: [f64; 2], digits: usize) -> String {
    format!("[{}, {}]", rounded(low, digits, -1.0), rounded(high, digits, 1.0))
}

fn print_boxes(title: &str, regions: &[Region]) {
    for (index, [u, v]) in regions.iter().enumerate().take(PRINTED_BOXES) {
        say!("  {:17}{} x {}", if index == 0 { title } else { "" }, interval(*u, 5), interval(*v, 5));
    }
    if regions.len() > PRINTED_BOXES {
        say!("  {:17}and {} more", "", regions.len() - PRINTED_BOXES);
    }
}

fn print(name: &str, analysis: &Analysis) {
    match &analysis.convexity {
        Convexity::Yes => say!("{name}: {}, convex", class(analysis)),
        Convexity::No(at) => {
            say!("{name}: {}, not convex at ({})", class(analysis), at.map(|t| rounded(t, 6, 0.0)).join(", "));
        }
        Convexity::Undecided(regions) => {
            say!("{name}: {}, convexity undecided", class(analysis));
            print_boxes("in doubt", regions);
        }
    }
    let outside = if analysis.singular.is_empty() { "" } else { " outside the singular places" };
    for (title, CurvatureRange { bounds, regular, accurate, .. }) in ranges(analysis) {
        let regular = [regular.low, regular.high];
        let (place, remark) =
            (if *bounds == regular { "" } else { outside }, if *accurate { "" } else { ", not tight" });
        say!("  {title:17}{}{place}{remark}", interval(regular, 4));
    }
    say!("  {:17}{}{outside}", "smallest radius", rounded(analysis.smallest_radius, 4, -1.0));
    print_boxes("umbilics", &analysis.umbilics);
    print_boxes("flat points", &analysis.flat_points);
    print_boxes("singular", &analysis.singular);
}
