//! Proving the distance within each pair of items, and judging it against the tolerance.

use bezkit::Distance;
use bezkit::cad::{Comparison, Document, Format};
use serde_json::{Value, json};

use super::distance::{Scope, distance, is_placed};
use super::model;
use super::pairing::Counterparts;
use crate::common::CommonFlags;
use crate::describe::{at_least, at_most};
use crate::edge_flags::EdgeFlags;
use crate::fatal::Fallible;
use crate::input::InputFile;
use crate::report::{Report, merged};
use crate::{comparison, describe};

/// The distance over the whole domain, and perhaps one over the part that is used.
type Distances = (Distance, Option<Distance>);

/// What two files are held to, and which of their points are paired.
pub struct Terms<'a> {
    pub tolerance: Option<f64>,
    /// Whether nearby points are paired, rather than equal parameters.
    pub geometric: bool,
    /// A pair that is not within this distance at equal parameters is tried at nearby points as well.
    pub matched_above: Option<f64>,
    pub edges: &'a EdgeFlags,
}

pub struct Proof {
    /// It has the terms and the notes, but no items yet.
    pub report: Report,
    pub comparison: Option<Comparison>,
    /// One for each pair.
    pub verdicts: Vec<Verdict>,
}

/// What was proved of one pair.
#[derive(Default)]
pub struct Verdict {
    pub found: Option<Distance>,
    /// Why the pair fails, if it does.
    pub cause: Option<String>,
    /// Whether the distance holds only where the models use the item.
    pub is_trimmed: bool,
    /// Whether nearby points took the place of equal parameters, under `Terms::matched_above`.
    pub is_matched: bool,
    fields: Value,
}

impl Verdict {
    /// `more` has further fields for the item.
    pub fn add_to(&self, report: &mut Report, name: &str, more: Value) {
        let fields = merged(more, self.fields.clone());
        match &self.cause {
            Some(cause) => report.fail(name, cause, fields),
            None => report.add(name, "done", fields),
        }
    }
}

/// The items of both files. A change of format expands the inserts of a drawing.
pub fn documents([a, b]: &[InputFile; 2], common: &CommonFlags) -> Fallible<[Document; 2]> {
    let read = if a.format == b.format { InputFile::parse } else { InputFile::placed };
    Ok([read(a, &common.context())?, read(b, &common.context())?])
}

pub fn prove(
    inputs: &[InputFile; 2],
    files: &[Document; 2],
    pairs: &[Counterparts],
    terms: &Terms,
    common: &CommonFlags,
) -> Fallible<Proof> {
    let &Terms { tolerance, geometric, matched_above, edges } = terms;
    let models = model::read(inputs, edges, geometric, common)?;
    let splines = model::splines(models.as_ref().ok().and_then(Option::as_ref));
    let same_format = files[0].format == files[1].format;
    let (results, mut report) = common.each(pairs, |pair, context| {
        let over = |scope| distance(pair, same_format, scope, tolerance, context);
        let first = over(if geometric { Scope::Matched } else { Scope::Whole }).and_then(|whole| {
            let used = splines.get(pair.name).and_then(|spline| spline.used.as_deref());
            let used = used.filter(|_| tolerance.is_none_or(|tolerance| whole.upper > tolerance));
            Ok((whole, used.map(|used| over(Scope::Used(used))).transpose()?))
        });
        let least = first.as_ref().map_or(f64::INFINITY, |(whole, used)| used.unwrap_or(*whole).upper.min(whole.upper));
        let matched = matched_above.filter(|&limit| least > limit).and_then(|_| over(Scope::Matched).ok());
        match matched.filter(|matched| matched.upper < least) {
            Some(matched) => Ok(((matched, None), true)),
            None => Ok((first?, false)),
        }
    })?;
    let unit = files.iter().any(|file| file.format != Format::Text).then_some("mm");
    let version = env!("CARGO_PKG_VERSION");
    let options = merged(edges.fields(), json!({"geometric": geometric}));
    report.describe(json!({"version": version, "options": options, "tolerance": tolerance, "unit": unit}));
    let names = inputs.each_ref().map(|input| input.path.display().to_string());
    if let Err(error) = &models {
        report.note(&names[1], &format!("only the splines are compared, not the models: {error}"));
    }
    for (name, file) in names.iter().zip(files) {
        file.notes.iter().for_each(|note| report.note(name, note));
        if !same_format && file.items.iter().any(|item| !item.in_parameter_space() && is_placed(item)) {
            let message = "between formats only the splines are compared, not the placements that this file gives them";
            report.note(name, message);
        }
    }

    let far_off = model::trimmed_above(tolerance, results.iter().flatten().map(|result| result.0));
    let verdict = |(pair, result): (&Counterparts, bezkit::Result<(Distances, bool)>)| {
        let ((whole, used), is_matched) = match result {
            Ok(found) => found,
            Err(error) => return Verdict { cause: Some(error.to_string()), ..Verdict::default() },
        };
        let spline = splines.get(pair.name);
        let used = used.filter(|used| whole.upper > far_off && (!geometric || used.upper < whole.upper));
        let found = used.unwrap_or(whole);
        let place = spline.map_or(json!({}), |spline| comparison::place(spline));
        let mut fields = merged(json!({"lower": found.lower, "upper": found.upper}), place);
        if used.is_some() {
            fields = merged(fields, json!({"trimmed": spline.map(|spline| &spline.used), "upper_whole": whole.upper}));
        }
        if is_matched {
            // The place was sought at equal parameters.
            fields = merged(fields, json!({"geometric": true, "at": null}));
        }
        if pair.in_parameter_space() {
            fields["in_parameter_space"] = true.into();
        }
        let cause = tolerance.and_then(|tolerance| excess(found, tolerance));
        Verdict { found: Some(found), cause, is_trimmed: used.is_some(), is_matched, fields }
    };
    let verdicts = pairs.iter().zip(results).map(verdict).collect();
    Ok(Proof { report, comparison: models.ok().flatten(), verdicts })
}

/// Why the distance is not proved to be within the tolerance.
fn excess(Distance { lower, upper }: Distance, tolerance: f64) -> Option<String> {
    (upper > tolerance).then(|| {
        let verdict = if lower > tolerance { "is" } else { "may be" };
        let (lower, upper, tolerance) = (at_least(lower), at_most(upper), describe::length(tolerance));
        format!("the distance, between {lower} and {upper}, {verdict} over the tolerance of {tolerance}")
    })
}
