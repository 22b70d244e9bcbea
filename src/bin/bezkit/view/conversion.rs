//! The figures on which a conversion is signed off: those of `bezkit compare`, and the distances that were sampled.

use bezkit::cad::{Comparison, Document, EdgeChange};
use serde_json::{Value, json};

use super::scene::Scene;
use crate::common::CommonFlags;
use crate::compare::proof::{self, Proof, Terms, Verdict};
use crate::compare::{model, pairing};
use crate::comparison::{self, HARMS};
use crate::describe::{self, decimals_at_most};
use crate::edge_flags::EdgeFlags;
use crate::fatal::Fallible;
use crate::input::InputFile;
use crate::report::Report;
use crate::terminal::counted;

/// Without a tolerance, a bound at equal parameters that is this many times the sampled distance suggests that the
/// parameters have slid.
const SLID: f64 = 4.0;

/// What the page says about a conversion.
pub struct Conversion {
    /// Pairs of a label and a value.
    pub figures: Vec<[String; 2]>,
    /// Lists of rows, each with its title.
    pub groups: Vec<Value>,
    /// The same for the summary, in one line.
    pub summary: String,
}

/// Proves the distances of the splines and measures the edges. The report has both.
pub fn compare(
    inputs: &[InputFile; 2],
    scene: &Scene,
    (tolerance, edges): (Option<f64>, &EdgeFlags),
    unit: &str,
    common: &CommonFlags,
) -> Fallible<(Conversion, Report)> {
    let sampled = scene.drawings().filter_map(|drawing| Some(drawing.furthest()?.0)).reduce(f64::max);
    let matched_above = Some(tolerance.unwrap_or(SLID * sampled.unwrap_or(0.0)));
    let files = proof::documents(inputs, common)?;
    let (pairs, terms) = (pairing::pairs(&files), Terms { tolerance, geometric: false, matched_above, edges });
    let Proof { mut report, comparison, verdicts } = proof::prove(inputs, &files, &pairs, &terms, common)?;
    report.describe(json!({"distance": sampled}));
    let mut named: Vec<_> = pairs.iter().map(|pair| pair.name).zip(&verdicts).collect();
    named.iter().for_each(|(name, verdict)| verdict.add_to(&mut report, name, json!({"kind": "distance"})));
    if let Some(comparison) = &comparison {
        report.failures += model::report(comparison, inputs, edges, &mut report);
    }

    let count = |is_so: fn(&Verdict) -> bool| verdicts.iter().filter(|verdict| is_so(verdict)).count();
    let proved = verdicts.iter().filter_map(|verdict| Some(verdict.found?.upper)).reduce(f64::max);
    let length =
        |length: Option<f64>| length.map_or("none".into(), |length| format!("{}{unit}", decimals_at_most(length)));
    let (proved, sampled, unproved) = (length(proved), length(sampled), count(|verdict| verdict.found.is_none()));
    let mut figures = vec![
        ("Tolerance", tolerance.map_or("none given".into(), |given| format!("{}{unit}", describe::length(given)))),
        ("Proved bound, all splines", proved.clone()),
        ("Largest measured distance", sampled.clone()),
        ("Splines compared", (verdicts.len() - unproved).to_string()),
    ];
    let counts = [
        ("Of them, only where faces use them", count(|verdict| verdict.is_trimmed)),
        ("Of them, at matched parameters", count(|verdict| verdict.is_matched)),
        ("Splines without a proved bound", unproved),
    ];
    figures.extend(counts.into_iter().filter(|own| own.1 > 0).map(|(label, count)| (label, count.to_string())));
    figures.extend(sizes(&files));
    figures.extend(comparison.iter().flat_map(of_edges));

    let upper = |verdict: &Verdict| verdict.found.map_or(f64::INFINITY, |found| found.upper);
    named.sort_by(|a, b| upper(b.1).total_cmp(&upper(a.1)));
    let splines = model::splines(comparison.as_ref());
    let row = |&(name, verdict): &(&str, &Verdict)| {
        let text =
            verdict.cause.clone().unwrap_or_else(|| format!("at most {}{unit}", decimals_at_most(upper(verdict))));
        let (owner, faces) = splines.get(name).map_or((None, &[][..]), |own| (own.part.as_ref(), &own.faces));
        json!({"name": name, "owner": owner, "text": text, "elements": faces, "failed": verdict.cause.is_some()})
    };
    let harmed = comparison.iter().flat_map(|comparison| &comparison.edges).filter_map(harmed_edge);
    let groups = vec![
        json!({"title": "edges that got worse", "rows": harmed.collect::<Value>()}),
        json!({"title": "splines, by proved bound", "rows": named.iter().map(row).collect::<Value>()}),
    ];
    let mut summary = format!("distance of the splines at most {proved}; largest measured distance {sampled}");
    summary.extend((unproved > 0).then(|| format!("; {} without a bound", counted(unproved, "spline"))));
    let figures = figures.into_iter().map(|(label, value)| [label.into(), value]).collect();
    Ok((Conversion { figures, groups, summary }, report))
}

fn change([before, after]: [String; 2]) -> String {
    format!("{before} → {after}")
}

fn sizes(files: &[Document; 2]) -> [(&'static str, String); 2] {
    let all = files.each_ref().map(|file| file.items.iter().flat_map(|item| item.geometry()).collect::<Vec<_>>());
    let degrees = all.each_ref().map(|all| all.iter().flat_map(|own| describe::degrees(own)).max());
    let points = all.each_ref().map(|all| all.iter().map(|own| own.count()).sum::<usize>().to_string());
    let degrees = degrees.map(|degree| degree.map_or("none".into(), |degree| degree.to_string()));
    [("Highest degree", change(degrees)), ("Control points", change(points))]
}

fn measured(figures: [Option<f64>; 2], unit: &str) -> String {
    change(figures.map(|figure| figure.map_or("none".into(), decimals_at_most))) + unit
}

fn of_edges(comparison: &Comparison) -> Vec<(&'static str, String)> {
    let [gaps, kinks] = comparison::gaps_and_kinks(comparison);
    let gaps = gaps[0].map(|_| ("Largest measured gap", measured(gaps, " mm")));
    let kinks = kinks[0].map(|_| ("Largest measured kink of a smooth edge", measured(kinks, "°")));
    gaps.into_iter().chain(kinks).collect()
}

fn harmed_edge(edge: &EdgeChange) -> Option<Value> {
    let harms: Vec<_> = HARMS.iter().filter(|harm| (harm.is_done_to)(edge)).map(|harm| harm.words).collect();
    let (gap, kink) = (measured(edge.gap, " mm"), measured(edge.kink, "°"));
    let text = format!("the edge has {}: measured gap {gap}, kink {kink}", harms.join(" and "));
    (!harms.is_empty()).then(|| json!({"name": edge.name, "owner": edge.part, "text": text, "elements": edge.faces}))
}
