//! `bezkit mesh`.

mod arguments;
mod faces;
mod splines;

use bezkit::cad::{Format, Inventory, MeshFormat, Model, ModelOptions};
use serde_json::json;

use crate::fatal::{Fallible, Fatal};
use crate::input::InputFile;
use crate::terminal::counted;
pub use arguments::Arguments;

pub fn run(arguments: &Arguments) -> Fallible {
    let Arguments { input, output, sew, common, .. } = arguments;
    let wants_model = arguments.model || arguments.format() != MeshFormat::Obj;
    if sew.is_some() && !wants_model {
        return Err(Fatal("--sew needs --model, or an STL or GLB file as the output".into()));
    }
    common.start(&[input], [output.as_path()])?;
    let file = InputFile::read(input, common)?;
    if file.format == Format::Text {
        return common.finish(splines::write(&file, arguments)?);
    }
    if !wants_model {
        let mut report = splines::write(&file, arguments)?;
        // A file whose splines could be drawn does not fail for the sake of a note.
        let faces = Inventory::read(&file.bytes, &common.context()).map_or(0, |found| found.counts.faces);
        if faces > 0 {
            let faces = counted(faces, "face");
            let message = format!(
                "only splines are drawn, without trimming or placements; --model meshes the file's {faces} instead"
            );
            report.note(&input.to_string_lossy(), &message);
        }
        return common.finish(report);
    }
    let mut options = ModelOptions::default();
    options.sewing = *sew;
    let model = Model::read(&file.bytes, &options, &common.context()).map_err(|error| Fatal::at(input, error))?;
    let mut report =
        if model.counts().faces > 0 { faces::write(&model, arguments)? } else { splines::write(&file, arguments)? };
    report.fail_omissions(&model);
    let counts = model.counts();
    report.describe(json!({"parts": counts.parts, "solids": counts.solids, "faces": counts.faces}));
    common.finish(report)
}
