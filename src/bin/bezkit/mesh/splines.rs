//! Meshing the curves and surfaces of a file, each whole and by itself.

use bezkit::cad::{Document, DocumentItem, MeshFormat};
use bezkit::{Mesh, Polyline, Shape, obj};
use serde_json::json;

use super::arguments::Arguments;
use crate::fatal::{Fallible, Fatal};
use crate::input::InputFile;
use crate::output;
use crate::report::Report;
use crate::terminal::counted;

enum Tessellation {
    Mesh(Mesh),
    Polyline(Polyline),
    /// A curve, in a format that has only triangles.
    LeftOut,
}

/// Writes the output and the summary, and returns the report.
pub fn write(input: &InputFile<'_>, arguments: &Arguments) -> Fallible<Report> {
    let Arguments { output, tolerance, max_vertices, no_curves, common, .. } = arguments;
    let (format, Document { mut items, notes, .. }) = (arguments.format(), input.shapes(&common.context())?);
    let is_obj = format == MeshFormat::Obj;
    items.retain(|item| !(*no_curves && item.geometry().is_ok_and(|found| found.shape().directions() == 1)));
    let (tessellations, mut report) = common.each(&items, |item, cx| {
        let geometry = item.geometry()?;
        match geometry.shape() {
            Shape::Curve(_) if !is_obj => Ok(Tessellation::LeftOut),
            Shape::Curve(_) => geometry.polyline(*tolerance, *max_vertices, cx).map(Tessellation::Polyline),
            _ => geometry.mesh(*tolerance, *max_vertices, cx).map(Tessellation::Mesh),
        }
    })?;
    notes.iter().for_each(|note| report.note(&input.path.to_string_lossy(), note));
    let (mut file, mut context, mut totals) = (obj::Writer::new(), common.context(), [0; 2]);
    let (mut meshes, mut left_out) = (Vec::new(), 0);
    context.set_progress(None);
    for (DocumentItem { name, .. }, tessellation) in items.iter().zip(tessellations) {
        let written = match tessellation {
            Ok(Tessellation::Mesh(mesh)) => {
                let facts = (mesh.bound, mesh.points.len(), mesh.triangles.len());
                if is_obj {
                    file.mesh(name, &mesh, &context).map(|()| facts)
                } else {
                    meshes.push((name.as_str(), mesh));
                    Ok(facts)
                }
            }
            Ok(Tessellation::Polyline(line)) => {
                file.polyline(name, &line, &context).map(|()| (line.bound, line.parameters.len(), 0))
            }
            Ok(Tessellation::LeftOut) => {
                left_out += 1;
                report.add(name, "skipped", json!({"message": "curves are written only to OBJ"}));
                continue;
            }
            Err(error) => Err(error),
        };
        match written {
            Ok((bound, vertices, triangles)) => {
                totals = [totals[0] + vertices, totals[1] + triangles];
                report.add(name, "done", json!({"bound": bound, "vertices": vertices, "triangles": triangles}));
            }
            Err(error) => report.fail(name, error, json!({})),
        }
    }
    let meshes: Vec<_> = meshes.iter().map(|(name, mesh)| (*name, mesh)).collect();
    let bytes = if is_obj { Ok(file.finish()) } else { format.write(&meshes, &context) };
    output::write(output, &bytes.map_err(|error| Fatal::at(output, error))?)?;
    let (drawn, failed) = (counted(items.len() - report.failures - left_out, "item"), report.failures);
    let curves = if left_out > 0 { format!("; {} left out", counted(left_out, "curve")) } else { String::new() };
    say!("{drawn} drawn, {failed} failed: {} vertices, {}{curves}", totals[0], counted(totals[1], "triangle"));
    Ok(report)
}
