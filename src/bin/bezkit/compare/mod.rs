//! `bezkit compare`.

mod cover;
mod pairing;

use std::path::PathBuf;

use bezkit::cad::{DocumentItem, Placement};
use bezkit::svg::{Picture, View};
use bezkit::{Context, Distance, Error, Geometry, Result};
use serde_json::json;

use crate::common::CommonFlags;
use crate::describe::{at_least, at_most};
use crate::fatal::{Fallible, Fatal};
use crate::input::InputFile;
use crate::pictures::PictureFlags;
use crate::terminal::{self, counted};
use crate::{describe, output, values};
use pairing::Counterparts;

/// The most parts of one spline that are examined while the tolerance lies between the two bounds.
const MOST_PARTS: usize = 4096;

/// Prove how far apart the items of two files are, at equal parameters
#[derive(clap::Args)]
pub struct Arguments {
    /// A text, STEP or IGES file, or "-" for standard input
    a: PathBuf,
    /// A file with the same items, or with their Bézier pieces
    b: PathBuf,
    /// Fail an item unless it is proved to be within this distance: in mm, or with a unit as in 1e-4in
    #[arg(short, long, value_name = "T", value_parser = values::length, allow_hyphen_values = true)]
    tolerance: Option<f64>,
    #[command(flatten)]
    pictures: PictureFlags,
    #[command(flatten)]
    common: CommonFlags,
}

pub fn run(Arguments { a, b, tolerance, pictures, common }: &Arguments) -> Fallible {
    if output::is_standard(a) && output::is_standard(b) {
        return Err(Fatal("only one file can come from standard input".into()));
    }
    common.start(&[a, b], pictures.svg.as_deref())?;
    let read = |path| InputFile::read(path, common)?.parse(&common.context());
    let files = [read(a)?, read(b)?];
    let pairs = pairing::pairs(&files);
    let same_format = files[0].format == files[1].format;
    let (results, mut report) =
        common.each(&pairs, |pair, context| distance(pair, same_format, *tolerance, context))?;
    for (path, file) in [a, b].into_iter().zip(&files).filter(|_| !same_format) {
        if file.items.iter().any(|item| !item.in_parameter_space() && is_placed(item)) {
            let message = "between formats only the splines are compared, not the placements that this file gives them";
            report.note(&path.display().to_string(), message);
        }
    }

    let (mut rows, mut measured) = (Vec::new(), Vec::new());
    for (pair, result) in pairs.iter().zip(results) {
        let found = match result {
            Ok(found) => found,
            Err(error) => {
                report.fail(pair.name, error, json!({}));
                continue;
            }
        };
        let mut fields = json!({"lower": found.lower, "upper": found.upper});
        if pair.in_parameter_space() {
            fields["in_parameter_space"] = true.into();
        }
        match tolerance.and_then(|tolerance| excess(found, tolerance)) {
            Some(cause) => report.fail(pair.name, cause, fields),
            None => report.add(pair.name, "done", fields),
        }
        rows.push([pair.name.to_owned(), at_least(found.lower), at_most(found.upper)]);
        measured.push((pair, found.upper));
    }
    // The items that are furthest apart come first, since only the first few are drawn.
    measured.sort_by(|a, b| b.1.total_cmp(&a.1));
    terminal::table(["name", "at least", "at most"], rows);
    let largest = match measured.first() {
        Some(&(pair, upper)) if upper > 0.0 => format!("; distance at most {}, in {}", at_most(upper), pair.name),
        Some(_) => "; distance 0".into(),
        None => String::new(),
    };
    say!("{}, {} failed{largest}", counted(pairs.len(), "item"), report.failures);
    if pictures.svg.is_some() {
        let matched = measured.iter().filter_map(|(pair, _)| pair.whole_and_parts().ok());
        let parts: Vec<_> = matched.flat_map(|(whole, parts)| parts.iter().map(move |&part| (whole, part))).collect();
        pictures.write(&parts, common, |&(whole, part), context| picture(whole, part, pictures.view, context))?;
    }
    common.finish(report)
}

fn picture(whole: &DocumentItem, part: &DocumentItem, view: View, context: &Context) -> Result<(String, Picture)> {
    let corners = part.parent.as_ref().filter(|_| whole.parent.is_none()).and_then(|parent| parent.corners);
    let source = match (whole.geometry()?, corners) {
        (Geometry::Bezier(triangle), Some(corners)) => &triangle.sub_triangle(corners, &Context::new())?.into(),
        (geometry, _) => geometry,
    };
    Ok((format!("{}: distance", part.name), Picture::distance(source, part.geometry()?, view, context)?))
}

fn is_placed(item: &DocumentItem) -> bool {
    item.placement.is_some_and(|placement| placement.digest != 0)
}

/// The distance in the model between the items of a pair. A change of format carries only the splines over, so between
/// formats the placements count only if both items have one.
fn distance(pair: &Counterparts, same_format: bool, tolerance: Option<f64>, context: &Context) -> Result<Distance> {
    let (whole, parts) = pair.whole_and_parts()?;
    let placements =
        whole.placement.zip(parts[0].placement).filter(|_| same_format || (is_placed(whole) && is_placed(parts[0])));
    if placements.is_some_and(|(first, second)| first.digest != second.digest) {
        let cause = "the placements differ: the files give it other transformations, offsets, sweeps or ranges";
        return Err(Error::InvalidInput(cause.into()));
    }
    let in_model = |found| in_model(found, pair.in_parameter_space(), placements);
    let mut found = Distance { lower: 0.0, upper: 0.0 };
    for part in parts {
        let (source, result) = (whole.geometry()?, part.geometry()?);
        let mut next = match &part.parent {
            Some(parent) if whole.parent.is_none() => source.distance_from_part(result, parent.corners, context)?,
            _ => source.distance(result, context)?,
        };
        if let (Some(tolerance), Geometry::Spline(_)) = (tolerance, source) {
            let is_within = |upper| in_model(Distance { lower: 0.0, upper }).is_ok_and(|it| it.upper <= tolerance);
            if !is_within(next.upper) {
                next = narrowed([source, result], next, is_within, context)?;
            }
        }
        found = Distance { lower: found.lower.max(next.lower), upper: found.upper.max(next.upper) };
    }
    in_model(found)
}

/// Tightens the bounds `found` on the distance of `result` from `source`, until both are within the tolerance or both
/// are beyond it. A smaller part of a spline lies closer to its control points, so undecided parts are halved.
fn narrowed(
    [source, result]: [&Geometry; 2],
    found: Distance,
    is_within: impl Fn(f64) -> bool,
    context: &Context,
) -> Result<Distance> {
    let Geometry::Spline(whole) = result else { return Ok(found) };
    let (mut lower, mut settled) = (found.lower, 0.0_f64);
    let mut open = vec![(whole.clone(), found.upper, 0)];
    for _ in 0..MOST_PARTS {
        let Some((part, upper, depth)) = open.pop_if(|_| is_within(lower)) else { break };
        let axis = depth % part.knots().len();
        let [start, end] = part.knots()[axis].domain();
        let middle = start / 2.0 + end / 2.0;
        if is_within(upper) || middle <= start || middle >= end {
            settled = settled.max(upper);
            continue;
        }
        for half in part.split(axis, middle, context)? {
            // Splitting moves the half by rounding, so that amount is added to its bounds by the triangle inequality.
            let from = |whole: &Geometry| whole.distance_from_part(&half.clone().into(), None, context);
            let (near, rounding) = (from(source)?, from(result)?.upper);
            lower = lower.max((near.lower - rounding).next_down());
            open.push((half, upper.min((near.upper + rounding).next_up()), depth + 1));
        }
    }
    Ok(Distance { lower, upper: open.iter().map(|part| part.1).fold(settled, f64::max) })
}

/// What the distance of two splines amounts to in the model.
fn in_model(found: Distance, in_parameter_space: bool, placements: Option<(Placement, Placement)>) -> Result<Distance> {
    if found.upper == 0.0 {
        return Ok(found);
    }
    if !in_parameter_space {
        return placements.map_or(Ok(found), |(first, second)| scaled(found, [first.scale, second.scale]));
    }
    // A step in (u, v) moves the point on the surface by at most the stretch, and at a pole not at all.
    let Some(upper) = placements.and_then(|(first, second)| first.distance_on_surface(&second, found.upper)) else {
        let cause = format!("the trimming curves are up to {} apart in (u, v)", at_most(found.upper));
        return Err(Error::Unsupported((cause + ", and their surface gives no bound on that in space").into()));
    };
    Ok(Distance { lower: 0.0, upper })
}

/// The distance in the model, from the bounds that each file gives on its scale.
fn scaled(found: Distance, [first, second]: [[f64; 2]; 2]) -> Result<Distance> {
    /// Covers the rounding of a product of scales.
    const MARGIN: f64 = 1e-12;
    let [least, most] = [first[0].min(second[0]), first[1].max(second[1])];
    if [least, most] == [1.0; 2] {
        return Ok(found);
    }
    if !most.is_finite() {
        let cause = format!("the splines are up to {} apart", at_most(found.upper));
        return Err(Error::Unsupported((cause + ", and the scale at which the model uses them has no bound").into()));
    }
    Ok(Distance { lower: found.lower * least * (1.0 - MARGIN), upper: found.upper * most * (1.0 + MARGIN) })
}

/// Why the distance is not proved to be within the tolerance.
fn excess(Distance { lower, upper }: Distance, tolerance: f64) -> Option<String> {
    (upper > tolerance).then(|| {
        let verdict = if lower > tolerance { "is" } else { "may be" };
        let (lower, upper, tolerance) = (at_least(lower), at_most(upper), describe::length(tolerance));
        format!("the distance, between {lower} and {upper}, {verdict} over the tolerance of {tolerance}")
    })
}
