//! `bezkit check`.

use std::collections::HashSet;
use std::path::PathBuf;
use std::time::Instant;

use bezkit::cad::{Check, CheckOptions, EdgeCheck, Finding, FindingKind, GapLimit, Model, ModelOptions};
use bezkit::{Geometry, MAX_DEGREE};
use serde_json::{Value, json};

use crate::common::CommonFlags;
use crate::fatal::{Fallible, Fatal};
use crate::input::InputFile;
use crate::report::{Report, merged};
use crate::terminal::counted;
use crate::{describe, values};

/// The summary shows this many findings of each kind, and this many faces of each finding.
const SHOWN: usize = 3;

/// Measure the gaps and kinks of a model's edges, and find what a receiver would reject
#[derive(clap::Args)]
#[command(after_help = "Exit status: 0 nothing was found, 1 something was found, 2 bad usage or unreadable input.")]
pub struct Arguments {
    /// A STEP or IGES file, a DXF file for its splines alone, or "-" for standard input
    #[arg(value_name = "IN")]
    input: PathBuf,
    #[command(flatten)]
    receiver: ReceiverFlags,
    /// The largest gap: in mm, with a unit as in 1e-3in, or "resolution" for the file's own
    #[arg(long, value_name = "G", value_parser = values::gap, default_value = "resolution", allow_hyphen_values = true)]
    max_gap: GapLimit,
    /// The largest angle at which faces count as tangent: in degrees, or as in 0.01rad [default: 0.1]
    #[arg(long, value_name = "A", value_parser = values::angle, allow_hyphen_values = true)]
    max_kink: Option<f64>,
    /// Take loose faces as neighbours where their edges are within this distance. Only with it are STEP's open
    /// shells joined too [default: by resolution and size]
    #[arg(long, value_name = "D", value_parser = values::length, allow_hyphen_values = true)]
    sew: Option<f64>,
    #[command(flatten)]
    common: CommonFlags,
}

/// What a receiver asks of splines and short edges.
#[derive(clap::Args)]
pub struct ReceiverFlags {
    /// Find the splines above this degree
    #[arg(short, long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=MAX_DEGREE as i64))]
    degree: Option<u32>,
    /// Find the rational splines
    #[arg(long)]
    polynomial: bool,
    /// The least length of an edge or a spline's segment [default: 0.01 mm, or less in a small part]
    #[arg(long, value_name = "L", value_parser = values::length, allow_hyphen_values = true)]
    min_segment: Option<f64>,
}

impl ReceiverFlags {
    /// The options with these limits on edges. The kink is in degrees.
    pub fn options(&self, max_gap: GapLimit, max_kink: Option<f64>) -> CheckOptions {
        let mut options = CheckOptions::default();
        options.degree = self.degree.map(|degree| degree as usize);
        (options.polynomial, options.min_segment, options.max_kink) = (self.polynomial, self.min_segment, max_kink);
        options.max_gap = if let GapLimit::Length(length) = max_gap { Some(length) } else { None };
        options
    }
}

/// A finding as the summary and the report show it.
pub struct Entry<'a> {
    pub kind: FindingKind,
    pub name: String,
    /// Its part and faces in words.
    pub place: String,
    pub message: String,
    fields: Value,
    /// A spline that shapes no face or edge has no finding of the model behind it.
    pub finding: Option<&'a Finding>,
}

impl Entry<'_> {
    pub fn add_to(&self, report: &mut Report) {
        if matches!(self.kind, FindingKind::Omission | FindingKind::FaultyFace) {
            report.fail(&self.name, &self.message, self.fields.clone());
        } else {
            report.add(&self.name, "found", merged(self.fields.clone(), json!({"message": self.message})));
        }
    }
}

pub fn run(arguments: &Arguments) -> Fallible {
    let Arguments { input, common, .. } = arguments;
    common.start(&[input], None)?;
    let options = arguments.receiver.options(arguments.max_gap, arguments.max_kink.map(f64::to_degrees));
    let mut reading = ModelOptions::default();
    reading.sewing = arguments.sew;

    let (file, start) = (InputFile::read(input, common)?, Instant::now());
    let model = Model::read(&file.bytes, &reading, &common.context()).map_err(|error| Fatal::at(input, error))?;
    let check = model.check(&options, &common.context()).map_err(|error| Fatal::at(input, error))?;
    let entries = entries(&file, &model, &check, &options, common)?;

    let (mut report, counts) = (Report::new(start.elapsed().as_secs_f64()), model.counts());
    report.describe(json!({"parts": counts.parts, "solids": counts.solids, "faces": counts.faces}));
    if counts.faces == 0 {
        report.note(&input.display().to_string(), "the file has no faces, so there are no edges to check");
    }
    summarise(&entries, &check, &model);
    entries.iter().for_each(|entry| entry.add_to(&mut report));
    report.failures = entries.len();
    check.edges.iter().for_each(|edge| report.add(&edge.name, "done", edge_fields(edge, &model)));
    common.finish(report)
}

/// The findings of the model and of the file's other splines, worst first.
pub fn entries<'a>(
    file: &InputFile,
    model: &Model,
    check: &'a Check,
    options: &CheckOptions,
    common: &CommonFlags,
) -> Fallible<Vec<Entry<'a>>> {
    let mut entries: Vec<_> = check.findings.iter().map(|finding| entry(finding, model)).collect();
    if options.degree.is_some() || options.polynomial {
        entries.extend(other_splines(file, check, options, common)?);
        entries.sort_by_key(|entry| entry.kind);
    }
    Ok(entries)
}

fn face_names<'a>(model: &'a Model, part: usize, faces: &[usize]) -> Vec<&'a str> {
    faces.iter().map(|&face| model.parts()[part].faces()[face].name()).collect()
}

fn edge_fields(edge: &EdgeCheck, model: &Model) -> Value {
    let part = &model.parts()[edge.part];
    let is_measured = edge.faces.iter().any(|&face| part.faces()[face].fault().is_none());
    json!({
        "kind": "edge", "part": part.name(), "faces": face_names(model, edge.part, &edge.faces), "length": edge.length,
        "gap": is_measured.then_some(edge.gap), "at": edge.at, "kink": edge.kink, "kink_at": edge.kink_at,
        "curvature_jump": edge.curvature_jump, "curvature_at": edge.curvature_at,
    })
}

fn entry<'a>(finding: &'a Finding, model: &Model) -> Entry<'a> {
    let Finding { kind, part, name, faces, value, limit, at, message, .. } = finding;
    let fields = json!({
        "kind": kind.name(), "part": part.map(|part| model.parts()[part].name()),
        "faces": part.map_or(Vec::new(), |part| face_names(model, part, faces)),
        "value": value, "limit": limit, "at": at,
    });
    let place = part.map_or(String::new(), |part| {
        let part = &model.parts()[part];
        let mut names: Vec<_> = (faces.iter().take(SHOWN).map(|&face| &part.faces()[face]))
            .map(|face| match face.label() {
                "" => face.name().to_owned(),
                label => format!("{} \"{label}\"", face.name()),
            })
            .collect();
        names.extend((faces.len() > SHOWN).then(|| format!("{} more", faces.len() - SHOWN)));
        let owner = if part.name().is_empty() { String::new() } else { format!("{}, ", part.name()) };
        format!("{owner}face{} {}: ", if faces.len() == 1 { "" } else { "s" }, names.join(", "))
    });
    Entry { kind: *kind, name: name.clone(), place, message: message.clone(), fields, finding: Some(finding) }
}

/// A receiver also has to read the splines that shape no face or edge, such as trimming curves and wireframes.
fn other_splines(
    file: &InputFile,
    check: &Check,
    options: &CheckOptions,
    common: &CommonFlags,
) -> Fallible<Vec<Entry<'static>>> {
    let known: HashSet<_> = check.findings.iter().map(|finding| (finding.kind, finding.name.as_str())).collect();
    let mut entries = Vec::new();
    for item in file.parse(&common.context())?.items {
        let Ok(geometry @ Geometry::Spline(spline)) = item.geometry() else { continue };
        let noun = if item.in_parameter_space() { "trimming curve" } else { describe::kind(geometry) };
        let mut add = |kind: FindingKind, value: Option<usize>, limit: Option<usize>, words: String| {
            let fields = json!({
                "kind": kind.name(), "part": null, "faces": [], "value": value, "limit": limit, "at": null,
                "in_parameter_space": item.in_parameter_space(),
            });
            if !known.contains(&(kind, item.name.as_str())) {
                let (name, message) = (item.name.clone(), format!("the {noun} {words}"));
                entries.push(Entry { kind, name, place: String::new(), message, fields, finding: None });
            }
        };
        let degree = describe::degrees(geometry).into_iter().max().unwrap_or(0);
        if let Some(limit) = options.degree.filter(|&limit| degree > limit) {
            let words = format!("has degree {degree}, above the limit of {limit}");
            add(FindingKind::Degree, Some(degree), Some(limit), words);
        }
        if options.polynomial && spline.weights().is_some() {
            add(FindingKind::Rational, None, None, "is rational".into());
        }
    }
    Ok(entries)
}

fn summarise(entries: &[Entry], check: &Check, model: &Model) {
    for run in entries.chunk_by(|a, b| a.kind == b.kind) {
        let rest = if run.len() > SHOWN { format!(", of which the worst {SHOWN} are") } else { String::new() };
        say!("{}: {}{rest}", run[0].kind.name().replace('_', " "), counted(run.len(), "finding"));
        for Entry { name, place, message, .. } in run.iter().take(SHOWN) {
            say!("  {place}{name}: {message}");
        }
    }
    let gap = check.edges.iter().map(|edge| edge.gap).reduce(f64::max);
    let gap = gap.map_or(String::new(), |gap| format!(", largest measured gap {} mm", describe::at_most(gap)));
    let verdict = if entries.is_empty() { "nothing found".into() } else { counted(entries.len(), "finding") };
    say!("{}, {}{gap}: {verdict}", describe::counts(&model.counts()), counted(check.edges.len(), "edge"));
}
