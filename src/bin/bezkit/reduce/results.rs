//! What became of each item, for the report and the summary.

use bezkit::ParameterMap;
use bezkit::cad::{self, Outcome};
use serde_json::{Value, json};

use crate::describe;
use crate::report::{Report, merged};
use crate::terminal::{self, counted};

pub struct ItemResult {
    pub name: String,
    pub outcome: Outcome,
    /// The degrees before and after, and likewise the numbers of control points.
    pub degrees: [Vec<usize>; 2],
    pub points: [usize; 2],
    /// How many Bézier pieces were written, if the item was cut into some.
    pub pieces: Option<usize>,
    pub in_parameter_space: bool,
    /// Whether its degree was low enough already, and it was replaced by one with fewer control points.
    pub is_simplified: bool,
    /// Whether it now has knots that some kernels may not tell apart.
    pub is_crowded: bool,
    /// The ranges of its parameters on which its bound holds, if that is not all of them.
    pub trimmed: Option<Vec<[f64; 2]>>,
    /// If its parameters have changed, the maps of the result or of each of its pieces.
    pub maps: Vec<Vec<ParameterMap>>,
    /// Why a spline of a model has kept its parameters, though they were allowed to slide.
    pub parameters_kept: Option<String>,
}

impl From<cad::Record> for ItemResult {
    fn from(record: cad::Record) -> Self {
        Self {
            name: record.name,
            outcome: record.outcome,
            degrees: [record.degree_in, record.degree_out],
            points: [record.points_in, record.points_out],
            pieces: None,
            in_parameter_space: record.in_parameter_space,
            is_simplified: false,
            is_crowded: record.crowded,
            trimmed: record.trimmed,
            maps: Vec::from_iter((!record.maps.is_empty()).then_some(record.maps)),
            parameters_kept: record.parameters_kept,
        }
    }
}

impl ItemResult {
    /// `highest` holds the degrees that were allowed.
    pub fn mark_if_simplified(&mut self, highest: [usize; 2]) {
        let was_low_enough = self.degrees[0].iter().zip(highest).all(|(&degree, most)| degree <= most);
        self.is_simplified = was_low_enough && self.points[1] < self.points[0];
    }

    /// The status for people. Programs that read the report know only those of `status`.
    fn word(&self) -> &'static str {
        if self.is_simplified { "simplified" } else { self.status() }
    }

    fn status(&self) -> &'static str {
        match self.outcome {
            Outcome::Reduced { .. } => "reduced",
            Outcome::Failed(_) => "failed",
            _ => "unchanged",
        }
    }

    /// A failed item has no bound, so that no program takes it for one within the tolerance.
    fn bound(&self) -> Option<f64> {
        match self.outcome {
            Outcome::Reduced { bound } => Some(bound),
            Outcome::Failed(_) => None,
            _ => Some(0.0),
        }
    }

    /// `more` has further fields for it.
    pub fn report(&self, more: Value, report: &mut Report) {
        let mut fields = json!({
            "bound": self.bound(), "points_in": self.points[0], "points_out": self.points[1],
            "degree_in": self.degrees[0], "degree_out": self.degrees[1],
        });
        if let Some(pieces) = self.pieces {
            fields["pieces"] = pieces.into();
        }
        if self.in_parameter_space {
            fields["in_parameter_space"] = true.into();
        }
        if self.is_simplified {
            fields["simplified"] = true.into();
        }
        if self.is_crowded {
            fields["crowded"] = true.into();
        }
        if let Some(ranges) = &self.trimmed {
            fields["trimmed"] = json!(ranges);
        }
        if !self.maps.is_empty() {
            fields["reparameterised"] = true.into();
            fields["maps"] = self.maps.iter().map(|own| describe::maps(own)).collect();
        }
        if let Some(reason) = &self.parameters_kept {
            fields["parameters_kept"] = reason.as_str().into();
        }
        let fields = merged(fields, more);
        match &self.outcome {
            Outcome::Failed(error) => report.fail(&self.name, error, fields),
            _ => report.add(&self.name, self.status(), fields),
        }
    }
}

pub fn largest_bound(records: &[ItemResult]) -> f64 {
    records.iter().filter_map(ItemResult::bound).fold(0.0, f64::max)
}

/// The fields of a report on some items together.
pub fn totals<'a>(records: impl Iterator<Item = &'a ItemResult> + Clone) -> Value {
    let count = |status| records.clone().filter(|record| record.status() == status).count();
    let points = |when: usize| records.clone().map(|record| record.points[when]).sum::<usize>();
    json!({
        "reduced": count("reduced"), "unchanged": count("unchanged"), "failed": count("failed"),
        "trimmed": records.clone().filter(|record| record.trimmed.is_some()).count(),
        "reparameterised": records.clone().filter(|record| !record.maps.is_empty()).count(),
        "points_in": points(0), "points_out": points(1),
        "bound": records.clone().filter_map(ItemResult::bound).fold(0.0, f64::max),
    })
}

pub fn table(records: &[ItemResult]) {
    let row = |record: &ItemResult| {
        let pieces = record.pieces.map_or(String::new(), |pieces| format!(" in {}", counted(pieces, "piece")));
        let crowded = if record.is_crowded { ", crowded" } else { "" };
        let trimmed = if record.trimmed.is_some() { ", trimmed" } else { "" };
        let slid = if record.maps.is_empty() { "" } else { ", reparameterised" };
        [
            record.name.clone(),
            format!("{}{slid}{trimmed}{crowded}", record.word()),
            record.degrees.each_ref().map(|degrees| describe::by(degrees)).join(" -> "),
            format!("{} -> {}{pieces}", record.points[0], record.points[1]),
            record.bound().map_or(String::new(), describe::at_most),
        ]
    };
    terminal::table(["name", "status", "degree", "points", "bound"], records.iter().map(row));
}

pub fn summary(records: &[ItemResult], unit: &str, may_simplify: bool) -> String {
    if records.is_empty() {
        return "no splines".into();
    }
    let count = |status| format!("{} {status}", records.iter().filter(|record| record.word() == status).count());
    let counts = ["reduced", "simplified", "unchanged", "failed"]
        .into_iter()
        .filter(|&word| may_simplify || word != "simplified");
    let counts = counts.map(count).collect::<Vec<_>>().join(", ");
    let remark = |words: &str, applies: fn(&&ItemResult) -> bool| match records.iter().filter(applies).count() {
        0 => String::new(),
        count => format!("; {count} {words}"),
    };
    let trimmed = remark("trimmed", |record| record.trimmed.is_some());
    let slid = remark("reparameterised", |record| !record.maps.is_empty());
    let kept = remark("with their parameters kept", |record| record.parameters_kept.is_some());
    let crowded = remark("with crowded knots", |record| record.is_crowded);
    let [before, after] = [0, 1].map(|when| records.iter().map(|record| record.points[when]).sum::<usize>());
    format!(
        "{counts}; {before} -> {after} control points; error at most {}{unit}{slid}{kept}{trimmed}{crowded}",
        describe::at_most(largest_bound(records))
    )
}
