//! `bezkit analyze --model`.

use std::time::Instant;

use bezkit::Extremum;
use bezkit::cad::{
    Draft, Face, FaceAnalysis, Inventory, Model, ModelAnalysisOptions, ModelOptions, Part, PartAnalysis,
};
use serde_json::{Value, json};

use super::figures::{self, interval};
use crate::common::CommonFlags;
use crate::fatal::{Fallible, Fatal};
use crate::input::InputFile;
use crate::report::{Report, merged};
use crate::terminal::counted;
use crate::{describe, values};

/// The summary names this many faces of a part that are below the draft angle. The report has them all.
const SHOWN: usize = 5;

#[derive(clap::Args)]
#[group(multiple = true, conflicts_with_all = ["item", "curves", "curvature_tolerance", "svg"])]
pub struct ModelFlags {
    /// Analyze every face of a STEP or IGES model within its trimming, instead of its whole spline surfaces
    #[arg(long)]
    model: bool,
    /// As --model, and find the draft of each face against this direction of pull: x, y, z, -z or X,Y,Z
    #[arg(long, value_name = "DIRECTION", value_parser = values::direction, allow_hyphen_values = true)]
    draft: Option<[f64; 3]>,
    /// List the faces with less draft than this: in degrees, or as in 0.01rad [default: 1]
    #[arg(long, value_name = "A", value_parser = values::angle, requires = "draft", allow_hyphen_values = true)]
    min_draft: Option<f64>,
}

impl ModelFlags {
    pub fn is_wanted(&self) -> bool {
        self.model || self.draft.is_some()
    }

    /// Prints the summary, and returns the report.
    pub fn analyze(&self, file: &InputFile, accuracy: f64, common: &CommonFlags) -> Fallible<Report> {
        let mut options = ModelAnalysisOptions::default();
        (options.accuracy, options.direction) = (accuracy, self.draft);
        options.min_draft = self.min_draft.map_or(options.min_draft, f64::to_degrees);
        let (start, fatal) = (Instant::now(), |error| Fatal::at(file.path, error));
        let model = Model::read(&file.bytes, &ModelOptions::default(), &common.context()).map_err(fatal)?;
        let analysis = model.analyze(&options, &common.context()).map_err(fatal)?;

        let (mut report, counts) = (Report::new(start.elapsed().as_secs_f64()), model.counts());
        report.describe(json!({"parts": counts.parts, "solids": counts.solids, "faces": counts.faces}));
        let min_draft = self.draft.map(|_| options.min_draft);
        for (part, found) in model.parts().iter().zip(&analysis.parts).filter(|(_, found)| !found.faces.is_empty()) {
            for (face, result) in part.faces().iter().zip(&found.faces) {
                let known = json!({"kind": "face", "part": part.name(), "label": face.label(), "surface": face.kind()});
                match result {
                    Ok(own) => report.add(face.name(), "done", merged(known, face_fields(own))),
                    Err(error) => report.fail(face.name(), error, known),
                }
            }
            report.add_total(summarise(part, found, min_draft));
        }
        let faces = || analysis.parts.iter().flat_map(|part| part.faces.iter().flatten());
        say!(
            "{} analyzed, {} failed; as placed: {}",
            counted(faces().count(), "face"),
            report.failures,
            describe::counts(&counts)
        );
        let remark = |applies: fn(&&FaceAnalysis) -> bool, remark: &str| {
            if let count @ 1.. = faces().filter(applies).count() {
                say!("{} {remark}", counted(count, "face"));
            }
        };
        remark(|face| !face.singular.is_empty(), "with singular places, such as an apex or a pole, that are left out");
        remark(|face| !face.has_area, "without area, and so without curvature");
        remark(|face| !face.accurate, "with bounds that are true, but are wider than the accuracy or leave much out");
        report.fail_omissions(&model);
        if counts.faces == 0 {
            report
                .note(&file.path.to_string_lossy(), "the file has no faces; without --model its splines are analyzed");
        }
        Ok(report)
    }
}

/// Says what an analysis of a file's splines alone leaves out.
pub fn note_faces(file: &InputFile, report: &mut Report, common: &CommonFlags) {
    // A file whose splines could be analysed does not fail for the sake of a note.
    let Ok(Inventory { counts, face_kinds, .. }) = Inventory::read(&file.bytes, &common.context()) else { return };
    if counts.faces > 0 {
        let left_out = counts.faces - face_kinds.get("spline").unwrap_or(&0);
        report.describe(json!({"faces_left_out": left_out}));
        let message = format!(
            "{left_out} of {} left out for not lying on a spline surface, and splines are analyzed without their \
             trimming; --model analyzes every face",
            counted(counts.faces, "face")
        );
        report.note(&file.path.to_string_lossy(), &message);
    }
}

fn face_fields(face: &FaceAnalysis) -> Value {
    let [convex, concave] = [face.convex, face.concave].map(|radius| radius.as_ref().map(figures::fields));
    let mut fields = json!({
        "convex_radius": convex, "concave_radius": concave, "singular": face.singular, "has_area": face.has_area,
        "accurate": face.accurate,
    });
    if let Some(Draft { lowest, highest, is_below, .. }) = &face.draft {
        fields["draft"] = json!({"lowest": figures::fields(lowest), "highest": figures::fields(highest)});
        fields["below_draft"] = json!(is_below);
    }
    fields
}

/// Prints the totals of a part, and returns them for the report.
fn summarise(part: &Part, found: &PartAnalysis, min_draft: Option<f64>) -> Value {
    let done = || part.faces().iter().zip(&found.faces).filter_map(|(face, own)| Some((face, own.as_ref().ok()?)));
    let (count, failed) = (found.faces.len(), found.faces.len() - done().count());
    let mut fields = json!({"part": part.name(), "faces": count, "failed": failed});
    let name = if part.name().is_empty() { "unnamed part" } else { part.name() };
    say!("{name}: {}{}", counted(count, "face"), if failed > 0 { format!(", {failed} failed") } else { String::new() });

    let print = |title: &str, face: &Face, radius: &Extremum| {
        say!("  {title:25}{} {}: {}", face.kind(), face.name(), figures::radius(radius, " mm"));
    };
    for (index, (side, smallest)) in [("convex", found.convex), ("concave", found.concave)].into_iter().enumerate() {
        let of_face = |face: &FaceAnalysis| [face.convex, face.concave][index];
        let (title, key) = (format!("smallest {side} radius"), format!("{side}_radius"));
        let Some((radius, face)) = smallest else {
            say!("  {title:25}none");
            fields[key] = Value::Null;
            continue;
        };
        print(&title, &part.faces()[face], &radius);
        fields[key] = merged(figures::fields(&radius), json!({"face": part.faces()[face].name()}));
        // The apex of one countersink would otherwise hide the smallest fillet.
        let others = done().filter_map(|(face, own)| Some((face, of_face(own).filter(|own| !own.is_beside_singular)?)));
        if radius.is_beside_singular
            && let Some((face, radius)) = others.min_by(|a, b| a.1.high.total_cmp(&b.1.high))
        {
            print("  on the other faces", face, &radius);
        }
    }

    if let Some(angle) = min_draft {
        let below: Vec<_> =
            done().filter_map(|(face, own)| Some((face, own.draft.filter(|draft| draft.is_below)?))).collect();
        fields["below_draft"] = below.iter().map(|(face, _)| face.name()).collect();
        say!(
            "  {:25}{}",
            format!("draft below {}°", describe::length(angle).trim_end_matches(".0")),
            counted(below.len(), "face")
        );
        for (face, Draft { lowest, highest, .. }) in below.iter().take(SHOWN) {
            // Angles are shown to a thousandth of a degree, so that the rounding of a wall reads as 0.
            let angles = [lowest.low, highest.high].map(|angle| libm::round(1e3 * angle) / 1e3);
            say!("    {} {}: about {}°", face.kind(), face.name(), interval(angles, 5));
        }
        if below.len() > SHOWN {
            say!("    and {} more", below.len() - SHOWN);
        }
    }
    fields
}
