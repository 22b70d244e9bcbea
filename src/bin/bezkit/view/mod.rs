//! `bezkit view`.
//!
//! The `contents` of the files become a `scene`, of a model's `parts` or of single `items`. `sampling` takes its
//! normals, curvatures and distances from the `exact` shapes. The `findings`, the figures of a `conversion` and an
//! `account` of what failed are listed beside it. `buffers` and `html` pack all that for the script in the folder
//! `page`.

mod account;
mod arguments;
mod buffers;
mod contents;
mod conversion;
mod counterpart;
mod exact;
mod findings;
mod html;
mod items;
mod parts;
mod sampling;
mod scene;

use std::time::Instant;

use bezkit::cad::{Document, Format, KinkLimit};
use serde_json::{Value, json};

use crate::compare::pairing;
use crate::fatal::{Fallible, Fatal};
use crate::input::InputFile;
use crate::report::Report;
use crate::terminal::counted;
use crate::{check, describe, output};
use account::Account;
pub use arguments::Arguments;
use contents::Contents;
use scene::Scene;

pub fn run(arguments: &Arguments) -> Fallible {
    let Arguments { output, tolerance, receiver, edges, common, .. } = arguments;
    let (inputs, start) = (read(arguments)?, Instant::now());
    let (shown, contents) = (&inputs[inputs.len() - 1], Contents::read(&inputs, arguments)?);
    let pairs = <&[Document; 2]>::try_from(&contents.documents[..]).map(pairing::pairs).unwrap_or_default();
    let scene = contents.scene(&pairs, arguments).map_err(|error| Fatal::at(shown.path, error))?;

    let (model, limits) = (contents.model(), edges.options());
    let max_kink = if let KinkLimit::Degrees(degrees) = limits.max_kink { Some(degrees) } else { None };
    let options = receiver.options(limits.max_gap, max_kink);
    let check = model.check(&options, &common.context()).map_err(|error| Fatal::at(shown.path, error))?;
    let entries = check::entries(shown, model, &check, &options, common)?;

    let unit = if inputs.iter().all(|input| input.format == Format::Text) { "" } else { " mm" };
    let both = <&[InputFile; 2]>::try_from(&inputs[..]).ok();
    let compared = both.map(|both| conversion::compare(both, &scene, (*tolerance, edges), unit, common));
    let (conversion, report) = compared.transpose()?.unzip();
    let mut report = report.unwrap_or_default();
    let account = Account::new(&scene, &entries, *tolerance, &mut report);
    let name = shown.path.display().to_string();
    for note in notes(&contents, &scene, arguments) {
        if !report.notes.contains(&[name.clone(), note.clone()]) {
            report.note(&name, &note);
        }
    }

    let bound = scene.drawings().map(|drawing| drawing.bound).reduce(f64::max);
    let noun = if contents.documents.is_empty() { "face" } else { "item" };
    let size = if noun == "face" { describe::counts(&model.counts()) } else { counted(scene.elements().count(), noun) };
    let (bodies, arrays) = buffers::encode(&scene);
    let facts = json!({
        "version": env!("CARGO_PKG_VERSION"), "files": inputs.iter().map(identity).collect::<Value>(), "size": size,
        "unit": unit, "bound": bound.map(describe::decimals_at_most), "remark": contents.remark(),
        "notes": without_paths(&report.notes, &name),
        "problems": account.groups(), "findings": findings::groups(&entries, &check, &scene),
        "edges": findings::edges(&check), "bodies": bodies,
        "conversion": conversion.as_ref().map(|conversion| json!({
            "tolerance": tolerance, "failures": report.failures, "figures": conversion.figures,
            "groups": conversion.groups,
        })),
    });
    let page = html::page(facts, &arrays);
    report.seconds = start.elapsed().as_secs_f64();
    output::write(output, page.as_bytes())?;

    conversion.iter().for_each(|conversion| say!("{}", conversion.summary));
    let unpaired = if both.is_some() { format!(", {} not paired", account.unpaired.len()) } else { String::new() };
    let (drawn, found) = (counted(account.drawn, noun), counted(entries.len(), "finding"));
    say!("{drawn} drawn, {} not drawn{unpaired}; {found}; {} kB", account.not_drawn.len(), page.len().div_ceil(1000));
    describe_page(&mut report, &scene, &account, entries.len(), page.len());
    common.finish(report)
}

/// Checks the arguments, and reads the one or two files.
fn read(Arguments { file, other, output, edges, common, .. }: &Arguments) -> Fallible<Vec<InputFile<'_>>> {
    let paths: Vec<_> = std::iter::once(file.as_path()).chain(other.as_deref()).collect();
    if paths.iter().filter(|path| output::is_standard(path)).count() > 1 {
        return Err(Fatal("only one file can come from standard input".into()));
    }
    if other.is_none() && edges.options().keep_curvature {
        return Err(Fatal("--keep-curvature needs a second file".into()));
    }
    common.start(&paths, [output.as_path()])?;
    paths.into_iter().map(|path| InputFile::read(path, common)).collect()
}

/// What a page says of a file. It is sent to others, so it has the name without the folders.
fn identity(input: &InputFile) -> Value {
    let name = input.path.file_name().filter(|_| !output::is_standard(input.path));
    let name = name.map_or("standard input".into(), |name| name.to_string_lossy());
    json!({"name": name, "bytes": input.bytes.len(), "checksum": html::checksum(&input.bytes)})
}

/// The notes for the page, on which a file's path must not stand. The `shown` file needs no mention.
fn without_paths(notes: &[[String; 2]], shown: &str) -> Vec<String> {
    let mut messages = Vec::new();
    for [file, message] in notes {
        let message = if file == shown { message.clone() } else { format!("in the first file, {message}") };
        messages.extend((!messages.contains(&message)).then_some(message));
    }
    messages
}

fn notes(contents: &Contents, scene: &Scene, Arguments { max_vertices, .. }: &Arguments) -> Vec<String> {
    let mut notes = contents.documents.last().map(|document| document.notes.clone()).unwrap_or_default();
    if scene.coarseness > 1.0 {
        let outcome = if scene.load() > *max_vertices as usize { ", and still has more" } else { "" };
        let factor = scene.coarseness;
        notes.push(format!(
            "the model is too large for {max_vertices} vertices, so it is meshed {factor} times more coarsely{outcome}"
        ));
    }
    if scene.bodies.is_empty() {
        notes.push("the file has no faces and no splines, so there is nothing to draw".into());
    }
    notes
}

fn describe_page(report: &mut Report, scene: &Scene, account: &Account, findings: usize, bytes: usize) {
    let vertices: usize = scene.drawings().map(|drawing| drawing.samples.len()).sum();
    report.describe(json!({
        "drawn": account.drawn, "not_drawn": account.not_drawn.len(), "unpaired": account.unpaired.len(),
        "findings": findings, "vertices": vertices, "coarseness": scene.coarseness, "bytes": bytes,
    }));
}
