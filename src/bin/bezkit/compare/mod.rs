//! `bezkit compare`.

mod cover;
pub mod distance;
pub mod model;
pub mod pairing;
pub mod proof;

use std::borrow::Cow;
use std::path::PathBuf;

use bezkit::cad::DocumentItem;
use bezkit::svg::{Panel, Subject};
use bezkit::{Context, Geometry, Result};
use serde_json::json;

use crate::common::CommonFlags;
use crate::describe::{at_least, at_most};
use crate::edge_flags::EdgeFlags;
use crate::fatal::{Fallible, Fatal};
use crate::input::InputFile;
use crate::pictures::PictureFlags;
use crate::terminal::{self, counted};
use crate::{output, values};
use proof::{Proof, Terms};

/// Prove how far apart the items of two files are
#[derive(clap::Args)]
pub struct Arguments {
    /// A text, STEP, IGES or DXF file, or "-" for standard input
    a: PathBuf,
    /// A file with the same items, or with their Bézier pieces
    b: PathBuf,
    /// Fail an item unless it is proved to be within this distance: in mm, or with a unit as in 1e-4in
    #[arg(short, long, value_name = "T", value_parser = values::length, allow_hyphen_values = true)]
    tolerance: Option<f64>,
    /// Pair nearby points rather than equal parameters, whatever the domains are
    #[arg(long, conflicts_with = "svg")]
    geometric: bool,
    #[command(flatten)]
    pictures: PictureFlags,
    #[command(flatten)]
    edges: EdgeFlags,
    #[command(flatten)]
    common: CommonFlags,
}

pub fn run(arguments: &Arguments) -> Fallible {
    let Arguments { a, b, tolerance, geometric, pictures, edges, common } = arguments;
    if output::is_standard(a) && output::is_standard(b) {
        return Err(Fatal("only one file can come from standard input".into()));
    }
    common.start(&[a, b], pictures.svg.as_deref())?;
    let inputs = [InputFile::read(a, common)?, InputFile::read(b, common)?];
    let files = proof::documents(&inputs, common)?;
    let pairs = pairing::pairs(&files);
    let terms = Terms { tolerance: *tolerance, geometric: *geometric, matched_above: None, edges };
    let Proof { mut report, comparison, verdicts } = proof::prove(&inputs, &files, &pairs, &terms, common)?;
    let (mut rows, mut measured) = (Vec::new(), Vec::new());
    for (pair, verdict) in pairs.iter().zip(&verdicts) {
        verdict.add_to(&mut report, pair.name, json!({}));
        if let Some(found) = verdict.found {
            rows.push([pair.name.to_owned(), at_least(found.lower), at_most(found.upper)]);
            measured.push((pair, found.upper));
        }
    }
    let trimmed = verdicts.iter().filter(|verdict| verdict.is_trimmed).count();
    // The items that are furthest apart come first, since only the first few are drawn.
    measured.sort_by(|a, b| b.1.total_cmp(&a.1));
    terminal::table(["name", "at least", "at most"], rows);
    let largest = match measured.first() {
        Some(&(pair, upper)) if upper > 0.0 => format!("; distance at most {}, in {}", at_most(upper), pair.name),
        Some(_) => "; distance 0".into(),
        None => String::new(),
    };
    let harmed = comparison.map_or(0, |comparison| model::report(&comparison, &inputs, edges, &mut report));
    let mut remarks = String::new();
    remarks.extend((trimmed > 0).then(|| format!("; {trimmed} compared only where faces and edges use them")));
    remarks.extend((harmed > 0).then(|| format!("; {} failed", counted(harmed, "edge"))));
    say!("{}, {} failed{largest}{remarks}", counted(pairs.len(), "item"), report.failures);
    report.failures += harmed;
    if pictures.svg.is_some() {
        let matched = measured.iter().filter_map(|(pair, _)| pair.whole_and_parts().ok());
        let parts: Vec<_> = matched.flat_map(|(whole, parts)| parts.iter().map(move |&part| (whole, part))).collect();
        draw(pictures.drawn(&parts), pictures, common)?;
    }
    common.finish(report)
}

/// Draws the distance of each part from the whole that it is compared with.
fn draw(parts: &[(&DocumentItem, &DocumentItem)], pictures: &PictureFlags, common: &CommonFlags) -> Fallible<()> {
    let sources = parts.iter().map(|(whole, part)| source(whole, part)).collect::<Result<Vec<_>>>()?;
    let panels = parts.iter().zip(&sources).map(|((_, part), source)| {
        Ok((format!("{}: distance", part.name), Panel::new(part.geometry()?, Subject::Distance(source))))
    });
    pictures.write(panels, &pictures.style(), common)
}

/// The geometry of `whole`, over the parameters of `part`.
fn source<'a>(whole: &'a DocumentItem, part: &DocumentItem) -> Result<Cow<'a, Geometry>> {
    let corners = part.parent.as_ref().filter(|_| whole.parent.is_none()).and_then(|parent| parent.corners);
    Ok(match (whole.geometry()?, corners) {
        (Geometry::Bezier(triangle), Some(corners)) => {
            Cow::Owned(triangle.sub_triangle(corners, &Context::new())?.into())
        }
        (geometry, _) => Cow::Borrowed(geometry),
    })
}
