//! Meshing the faces of a model, trimmed and placed.

use std::time::Instant;

use bezkit::cad::{FaceMesh, MeshFormat, Model, ModelMesh};
use serde_json::json;

use super::arguments::Arguments;
use crate::fatal::{Fallible, Fatal};
use crate::report::Report;
use crate::terminal::counted;
use crate::{describe, output};

/// Writes the output and the summary, and returns the report.
pub fn write(model: &Model, arguments: &Arguments) -> Fallible<Report> {
    let Arguments { input, output, tolerance, max_vertices, common, .. } = arguments;
    let start = Instant::now();
    let mesh = model.mesh(*tolerance, *max_vertices, &common.context()).map_err(|error| Fatal::at(input, error))?;
    let mut report = Report::new(start.elapsed().as_secs_f64());
    let bytes = mesh.write(model, arguments.format(), &common.context()).map_err(|error| Fatal::at(output, error))?;
    output::write(output, &bytes)?;
    let (mut done, mut above, mut largest) = (0, 0, 0.0_f64);
    for (part, meshed) in model.parts().iter().zip(&mesh.parts) {
        for (face, share) in part.faces().iter().zip(&meshed.faces) {
            let mut fields = json!({"kind": "face", "part": part.name()});
            match share {
                Ok(FaceMesh { triangles, bound, gap, .. }) => {
                    (done, above, largest) = (done + 1, above + usize::from(bound > tolerance), largest.max(*bound));
                    (fields["bound"], fields["gap"]) = (json!(bound), json!(gap));
                    fields["triangles"] = json!(triangles.len());
                    report.add(face.name(), "done", fields);
                }
                Err(error) => report.fail(face.name(), error, fields),
            }
        }
    }
    let placed = || model.instances().iter().map(|instance| &mesh.parts[instance.part].mesh);
    let vertices: usize = placed().map(|mesh| mesh.points.len()).sum();
    let triangles: usize = placed().map(|mesh| mesh.triangles.len()).sum();
    report.describe(json!({"vertices": vertices, "triangles": triangles}));
    let (counts, failed) = (model.counts(), report.failures);
    say!("{} meshed, {failed} failed; error at most {} mm", counted(done, "face"), describe::at_most(largest));
    say!("as placed: {}, {vertices} vertices, {}", describe::counts(&counts), counted(triangles, "triangle"));
    let faces = mesh.parts.iter().flat_map(|part| part.faces.iter().flatten());
    if let empty @ 1.. = faces.filter(|face| face.triangles.is_empty()).count() {
        say!("{} without area, and so without triangles", counted(empty, "face"));
    }
    if above > 0 {
        say!("{} above the tolerance, where the file's own edges lie off their surfaces", counted(above, "face"));
    }
    let rounding = reach(model, &mesh) * f64::from(f32::EPSILON);
    if arguments.format() != MeshFormat::Obj && rounding > *tolerance {
        let rounding = describe::at_most(rounding);
        let message = format!("single precision may move points by {rounding} mm; OBJ keeps all their digits");
        report.note(&output.to_string_lossy(), &message);
    }
    Ok(report)
}

/// An upper bound on the size of the placed coordinates.
fn reach(model: &Model, mesh: &ModelMesh) -> f64 {
    let farthest = |far: [f64; 3], point: &[f64; 3]| [0, 1, 2].map(|c| far[c].max(point[c].abs()));
    let boxes: Vec<_> = mesh.parts.iter().map(|part| part.mesh.points.iter().fold([0.0; 3], farthest)).collect();
    let reaches = model.instances().iter().flat_map(|instance| {
        let [x, y, z] = boxes[instance.part];
        instance.placement.map(|row| row[0].abs() * x + row[1].abs() * y + row[2].abs() * z + row[3].abs())
    });
    reaches.fold(0.0, f64::max)
}
