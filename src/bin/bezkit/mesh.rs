//! `bezkit mesh`.

use std::path::PathBuf;

use bezkit::{Mesh, Polyline, Shape, obj};
use serde_json::json;

use crate::common::CommonFlags;
use crate::fatal::Fallible;
use crate::input::InputFile;
use crate::terminal::counted;
use crate::{extension, output, values};

/// Write surfaces as triangle meshes and curves as polylines, within a proved distance
#[derive(clap::Args)]
pub struct Arguments {
    /// A text, STEP or IGES file, or "-" for standard input; surfaces are meshed whole, without their trimming
    #[arg(value_name = "IN")]
    input: PathBuf,
    /// The OBJ file to write, or "-" for standard output
    #[arg(short, long, value_name = "OUT.obj", value_parser = extension::suiting(&["OBJ"]))]
    output: PathBuf,
    /// The largest distance from the geometry: in mm, or with a unit as in 1e-3in
    #[arg(short, long, value_name = "T", value_parser = values::length, allow_hyphen_values = true)]
    tolerance: f64,
    /// Leave out an item that needs more vertices than this
    #[arg(long, value_name = "N", default_value_t = 2_000_000)]
    max_vertices: usize,
    /// Leave out the curves
    #[arg(long)]
    no_curves: bool,
    #[command(flatten)]
    common: CommonFlags,
}

enum Tessellation {
    Mesh(Mesh),
    Polyline(Polyline),
}

pub fn run(Arguments { input, output, tolerance, max_vertices, no_curves, common }: &Arguments) -> Fallible {
    common.start(&[input], [output.as_path()])?;
    let mut items = InputFile::read(input, common)?.shapes(&common.context())?;
    items.retain(|item| !(*no_curves && item.geometry().is_ok_and(|found| found.shape().directions() == 1)));
    let (tessellations, mut report) = common.each(&items, |item, cx| {
        let geometry = item.geometry()?;
        match geometry.shape() {
            Shape::Curve(_) => geometry.polyline(*tolerance, *max_vertices, cx).map(Tessellation::Polyline),
            _ => geometry.mesh(*tolerance, *max_vertices, cx).map(Tessellation::Mesh),
        }
    })?;
    let (mut file, mut context, mut totals) = (obj::Writer::new(), common.context(), [0; 2]);
    context.set_progress(None);
    for (item, tessellation) in items.iter().zip(tessellations) {
        let written = tessellation.and_then(|tessellation| match tessellation {
            Tessellation::Mesh(mesh) => {
                file.mesh(&item.name, &mesh, &context).map(|()| (mesh.bound, mesh.points.len(), mesh.triangles.len()))
            }
            Tessellation::Polyline(line) => {
                file.polyline(&item.name, &line, &context).map(|()| (line.bound, line.parameters.len(), 0))
            }
        });
        match written {
            Ok((bound, vertices, triangles)) => {
                totals = [totals[0] + vertices, totals[1] + triangles];
                report.add(&item.name, "done", json!({"bound": bound, "vertices": vertices, "triangles": triangles}));
            }
            Err(error) => report.fail(&item.name, error, json!({})),
        }
    }
    output::write(output, &file.finish())?;
    let (drawn, failed) = (counted(items.len() - report.failures, "item"), report.failures);
    say!("{drawn} drawn, {failed} failed: {} vertices, {}", totals[0], counted(totals[1], "triangle"));
    common.finish(report)
}
