//! `bezkit inspect`.

use std::path::PathBuf;

use bezkit::Geometry;
use bezkit::cad::{Document, Format, Inventory, Space};
use serde_json::json;

use crate::common::CommonFlags;
use crate::fatal::Fallible;
use crate::input::InputFile;
use crate::report::Report;
use crate::terminal::{self, counted};
use crate::{describe, values};

/// The default tolerance, relative to the largest coordinate. It covers numbers that were printed with 12 digits.
const NOISE: f64 = 1e-10;

/// List the curves and surfaces of a file, with their stated and true degrees, and count the faces of its model
#[derive(clap::Args)]
pub struct Arguments {
    /// A text, STEP, IGES or DXF file, or "-" for standard input
    #[arg(value_name = "IN")]
    input: PathBuf,
    /// How far the item may lie from one of its true degree [default: 1e-10 of its largest coordinate]
    #[arg(short, long, value_name = "T", value_parser = values::length, allow_hyphen_values = true)]
    tolerance: Option<f64>,
    #[command(flatten)]
    common: CommonFlags,
}

pub fn run(Arguments { input, tolerance, common }: &Arguments) -> Fallible {
    common.start(&[input], None)?;
    let file = InputFile::read(input, common)?;
    let Document { format, resolution, items, notes, .. } = file.parse(&common.context())?;
    let (results, mut report) = common.each(&items, |item, context| {
        let geometry = item.geometry()?;
        let noise = || NOISE * net(geometry).0.iter().fold(f64::MIN_POSITIVE, |largest, x| x.abs().max(largest));
        // The tolerance is in millimetres, which the coordinates of a trimming curve are not.
        let stretch = if let Space::Parameter { stretch, .. } = item.space { stretch } else { Some(1.0) };
        let tolerance = tolerance.zip(stretch).map_or_else(noise, |(mm, stretch)| (mm / stretch).min(f64::MAX));
        Ok((geometry, geometry.true_degree(tolerance, context)?))
    })?;
    notes.iter().for_each(|note| report.note(&input.to_string_lossy(), note));
    let (mut rows, mut highest, mut points) = (Vec::new(), 0, 0);
    for (item, result) in items.iter().zip(results) {
        let (geometry, true_degree) = match result {
            Ok(found) => found,
            Err(error) => {
                report.fail(&item.name, error, json!({}));
                continue;
            }
        };
        let degree = describe::degrees(geometry);
        highest = degree.iter().copied().fold(highest, usize::max);
        points += geometry.count();
        let (kind, (_, dimension, rational)) = (describe::kind(geometry), net(geometry));
        let space = match dimension {
            _ if item.in_parameter_space() => "trimming ".into(),
            3 => String::new(),
            _ => format!("{dimension}D "),
        };
        rows.push([
            item.name.clone(),
            format!("{}{space}{kind}", if rational { "rational " } else { "" }),
            describe::by(&degree),
            describe::by(&true_degree),
            geometry.count().to_string(),
            item.label.clone(),
        ]);
        let mut fields = json!({
            "kind": kind, "degree": degree, "true_degree": true_degree, "points": geometry.count(),
            "dimension": dimension, "rational": rational,
        });
        if format != Format::Text {
            fields["label"] = json!(item.label);
            fields["in_parameter_space"] = json!(item.in_parameter_space());
        }
        report.add(&item.name, "done", fields);
    }
    let label = if items.iter().all(|item| item.label.is_empty()) { "" } else { "label" };
    terminal::table(["name", "kind", "degree", "true degree", "points", label], rows);
    let resolution = resolution.map_or(String::new(), |mm| format!(", resolution {} mm", describe::length(mm)));
    let (items, points) = (counted(items.len(), "item"), counted(points, "control point"));
    say!("{format} file: {items}, {points}, highest degree {highest}{resolution}");
    if matches!(format, Format::Step | Format::Iges) {
        match Inventory::read(&file.bytes, &common.context()) {
            Ok(inventory) => show(inventory, &mut report),
            Err(error) => report.note(&input.to_string_lossy(), &format!("its model cannot be read: {error}")),
        }
    }
    common.finish(report)
}

fn show(Inventory { counts, face_kinds, edges, omissions, .. }: Inventory, report: &mut Report) {
    let kinds: Vec<_> = face_kinds.iter().map(|(kind, count)| format!("{count} {kind}")).collect();
    let kinds = if kinds.is_empty() { String::new() } else { format!(" ({})", kinds.join(", ")) };
    let left_out = if omissions > 0 { format!("; {}", counted(omissions, "omission")) } else { String::new() };
    say!("as placed: {}{kinds}, {}{left_out}", describe::counts(&counts), counted(edges, "edge"));
    report.describe(json!({
        "parts": counts.parts, "solids": counts.solids, "faces": counts.faces, "face_kinds": face_kinds,
        "edges": edges, "omissions": omissions,
    }));
}

/// The control points, their dimension, and whether they have weights.
fn net(geometry: &Geometry) -> (&[f64], usize, bool) {
    match geometry {
        Geometry::Spline(spline) => (spline.points(), spline.dimension(), spline.weights().is_some()),
        Geometry::Bezier(bezier) => (bezier.points(), bezier.dimension(), bezier.weights().is_some()),
    }
}
