//! What has become of a model, as `reduce` and `compare` both show it.

use bezkit::cad::{Comparison, ConvertOptions, EdgeChange, GapLimit, KinkLimit, SplineChange};
use serde_json::{Value, json};

use crate::describe::at_most;
use crate::report::{Report, merged};
use crate::terminal::counted;

/// One way in which an edge can have got worse.
pub struct Harm {
    /// Its name in a report, and the flag that forbids it.
    name: &'static str,
    pub flag: &'static str,
    /// What follows "the edge has".
    pub words: &'static str,
    pub is_done_to: fn(&EdgeChange) -> bool,
    /// Without a limit there is no verdict, and a report must not say that all is well.
    has_limit: fn(&ConvertOptions) -> bool,
    /// Whether its flag was given, so that it is a failure and not just a note.
    pub is_forbidden: fn(&ConvertOptions) -> bool,
}

pub const HARMS: [Harm; 3] = [
    Harm {
        name: "new_kink",
        flag: "--max-kink",
        words: "a new kink",
        is_done_to: |edge| edge.has_new_kink,
        has_limit: |options| options.max_kink != KinkLimit::Off,
        is_forbidden: |options| matches!(options.max_kink, KinkLimit::Degrees(_)),
    },
    Harm {
        name: "new_gap",
        flag: "--max-gap",
        words: "a new gap",
        is_done_to: |edge| edge.has_new_gap,
        has_limit: |options| options.max_gap != GapLimit::Off,
        is_forbidden: |options| options.max_gap != GapLimit::Off,
    },
    Harm {
        name: "lost_curvature",
        flag: "--keep-curvature",
        words: "a new jump in curvature",
        is_done_to: |edge| edge.has_lost_curvature,
        has_limit: |_| true,
        is_forbidden: |options| options.keep_curvature,
    },
];

impl Harm {
    fn count(&self, comparison: &Comparison) -> usize {
        comparison.edges.iter().filter(|edge| (self.is_done_to)(edge)).count()
    }

    /// The note on the edges that have suffered it, if there are any.
    fn note(&self, comparison: &Comparison) -> Option<String> {
        let first = &comparison.edges.iter().find(|edge| (self.is_done_to)(edge))?.name;
        Some(match self.count(comparison) - 1 {
            0 => format!("the edge {first} has {}", self.words),
            more => format!("the edges {first} and {more} more have {}", self.words),
        })
    }
}

/// The largest of a figure before and after.
fn largest<'a>(figures: impl Iterator<Item = &'a [Option<f64>; 2]> + Clone) -> [Option<f64>; 2] {
    [0, 1].map(|when| figures.clone().filter_map(|figure| figure[when]).reduce(f64::max))
}

/// The largest gaps of all edges, and the largest kinks of those that were smooth.
pub fn gaps_and_kinks(Comparison { edges, .. }: &Comparison) -> [[Option<f64>; 2]; 2] {
    let smooth = edges.iter().filter(|edge| edge.was_smooth);
    [largest(edges.iter().map(|edge| &edge.gap)), largest(smooth.map(|edge| &edge.kink))]
}

fn is_unpaired(edge: &EdgeChange) -> bool {
    edge.vertex_gap.contains(&None)
}

/// The notes on the edges that have got worse, and on those that could not be compared.
pub fn notes(comparison: &Comparison) -> impl Iterator<Item = String> {
    let unpaired = Some(comparison.edges.iter().filter(|edge| is_unpaired(edge)).count()).filter(|&count| count > 0);
    let unpaired =
        unpaired.map(|count| format!("the files are joined differently, with {} in one only", counted(count, "edge")));
    HARMS.iter().filter_map(|harm| harm.note(comparison)).chain(unpaired)
}

/// The fields of a report on a model as a whole.
pub fn totals(comparison: &Comparison, options: &ConvertOptions) -> Value {
    let Comparison { counts, unit, analytic_faces, analytic_curves, faulty_faces, edges, .. } = comparison;
    let [gaps, kinks] = gaps_and_kinks(comparison);
    let vertex_gaps = largest(edges.iter().map(|edge| &edge.vertex_gap));
    let mut fields = json!({
        "file_unit": unit, "parts": counts.parts, "solids": counts.solids, "faces": counts.faces,
        "analytic_faces": analytic_faces, "analytic_curves": analytic_curves, "faulty_faces": faulty_faces,
        "edges": edges.len(), "smooth_edges": edges.iter().filter(|edge| edge.was_smooth).count(),
        "unpaired_edges": edges.iter().filter(|edge| is_unpaired(edge)).count(),
        "gap_before": gaps[0], "gap_after": gaps[1], "vertex_gap_before": vertex_gaps[0],
        "vertex_gap_after": vertex_gaps[1], "kink_before": kinks[0], "kink_after": kinks[1],
    });
    HARMS.iter().for_each(|harm| fields[harm.name] = (harm.has_limit)(options).then(|| harm.count(comparison)).into());
    fields
}

/// Lists the edges whose figures have changed. `more` has further fields for each.
pub fn list_edges(comparison: &Comparison, options: &ConvertOptions, more: &Value, report: &mut Report) {
    for edge in &comparison.edges {
        let EdgeChange { name, part, faces, gap, vertex_gap, kink, curvature_jump: jump, gap_at, kink_at, .. } = edge;
        if [gap, vertex_gap, kink, jump].iter().all(|[before, after]| before == after) {
            continue;
        }
        let mut fields = json!({
            "name": name, "part": part, "faces": faces, "smooth": edge.was_smooth,
            "gap_before": gap[0], "gap_after": gap[1], "gap_at": gap_at,
            "vertex_gap_before": vertex_gap[0], "vertex_gap_after": vertex_gap[1],
            "kink_before": kink[0], "kink_after": kink[1], "kink_at": kink_at,
            "curvature_jump_before": jump[0], "curvature_jump_after": jump[1],
        });
        HARMS
            .iter()
            .for_each(|harm| fields[harm.name] = (harm.has_limit)(options).then(|| (harm.is_done_to)(edge)).into());
        report.add_edge(merged(fields, more.clone()));
    }
}

/// The fields that say where an item belongs.
pub fn place(SplineChange { part, faces, at, .. }: &SplineChange) -> Value {
    json!({"part": part, "faces": faces, "at": at})
}

/// Prints the measured figures, unless the model has no edges.
pub fn summarise(comparison: &Comparison) {
    let Comparison { edges, analytic_faces, analytic_curves, faulty_faces, .. } = comparison;
    if edges.is_empty() {
        return;
    }
    let change = |figures: [Option<f64>; 2]| figures.map(|figure| figure.map_or("none".into(), at_most)).join(" -> ");
    let ([gaps, kinks], smooth) = (gaps_and_kinks(comparison), edges.iter().filter(|edge| edge.was_smooth).count());
    let mut line = format!("{}: largest measured gap {} mm", counted(edges.len(), "edge"), change(gaps));
    if smooth > 0 {
        line += &format!("; {smooth} smooth, with a largest measured kink of {}°", change(kinks));
    }
    let unpaired = edges.iter().filter(|edge| is_unpaired(edge)).count();
    line.extend((unpaired > 0).then(|| format!("; {unpaired} in one file only")));
    line.extend((*faulty_faces > 0).then(|| format!("; {} not understood", counted(*faulty_faces, "face"))));
    say!("{line}");
    say!(
        "without splines: {} and {}",
        counted(*analytic_faces, "analytic face"),
        counted(*analytic_curves, "analytic curve")
    );
}
