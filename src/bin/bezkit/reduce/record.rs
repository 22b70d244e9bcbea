//! What became of each item, for the report and the summary.

use bezkit::cad;
use serde_json::json;

use crate::describe;
use crate::report::Report;
use crate::terminal::{self, counted};

pub enum Change {
    Unchanged,
    Reduced { bound: f64 },
    Failed(bezkit::Error),
}

pub struct Record {
    pub name: String,
    pub change: Change,
    /// Before and after.
    pub degrees: [Vec<usize>; 2],
    pub points: [usize; 2],
    /// How many Bézier pieces were written, if the item was cut into some.
    pub pieces: Option<usize>,
    pub in_parameter_space: bool,
}

impl From<cad::Record> for Record {
    fn from(record: cad::Record) -> Self {
        let change = match record.outcome {
            cad::Outcome::Reduced { bound } => Change::Reduced { bound },
            cad::Outcome::Failed(error) => Change::Failed(error),
            _ => Change::Unchanged,
        };
        Self {
            name: record.name,
            change,
            degrees: [record.degree_in, record.degree_out],
            points: [record.points_in, record.points_out],
            pieces: None,
            in_parameter_space: record.in_parameter_space,
        }
    }
}

impl Record {
    pub fn is_reduced(&self) -> bool {
        matches!(self.change, Change::Reduced { .. })
    }

    fn status(&self) -> &'static str {
        match self.change {
            Change::Unchanged => "unchanged",
            Change::Reduced { .. } => "reduced",
            Change::Failed(_) => "failed",
        }
    }

    /// A failed item has none, so that no program takes it for one within the tolerance.
    fn bound(&self) -> Option<f64> {
        match self.change {
            Change::Unchanged => Some(0.0),
            Change::Reduced { bound } => Some(bound),
            Change::Failed(_) => None,
        }
    }

    pub fn report(&self, file: Option<&str>, report: &mut Report) {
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
        if let Some(file) = file {
            fields["file"] = file.into();
        }
        match &self.change {
            Change::Failed(error) => report.fail(&self.name, error, fields),
            _ => report.add(&self.name, self.status(), fields),
        }
    }
}

pub fn largest_bound(records: &[Record]) -> f64 {
    records.iter().filter_map(Record::bound).fold(0.0, f64::max)
}

pub fn table(records: &[Record]) {
    let row = |record: &Record| {
        let pieces = record.pieces.map_or(String::new(), |pieces| format!(" in {}", counted(pieces, "piece")));
        [
            record.name.clone(),
            record.status().into(),
            record.degrees.each_ref().map(|degrees| describe::by(degrees)).join(" -> "),
            format!("{} -> {}{pieces}", record.points[0], record.points[1]),
            record.bound().map_or(String::new(), describe::at_most),
        ]
    };
    terminal::table(["name", "status", "degree", "points", "bound"], records.iter().map(row));
}

pub fn summary(records: &[Record], unit: &str) -> String {
    if records.is_empty() {
        return "no splines".into();
    }
    let count = |status| format!("{} {status}", records.iter().filter(|record| record.status() == status).count());
    let counts = ["reduced", "unchanged", "failed"].map(count).join(", ");
    let [before, after] = [0, 1].map(|side| records.iter().map(|record| record.points[side]).sum::<usize>());
    format!(
        "{counts}; {before} -> {after} control points; error at most {}{unit}",
        describe::at_most(largest_bound(records))
    )
}
