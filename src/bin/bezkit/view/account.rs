//! Accounting for every element of a scene: what was drawn, and what failed.

use bezkit::cad::FindingKind;
use serde_json::{Value, json};

use super::scene::{Drawing, Element, Scene};
use crate::check::Entry;
use crate::describe;
use crate::report::{Report, merged};

/// A sampled distance counts as over the tolerance from this multiple on, which leaves room for its rounding.
const OVER: f64 = 1.0 + 1e-6;

/// The rows that the page lists, by what went wrong.
#[derive(Default)]
pub struct Account {
    pub drawn: usize,
    pub not_drawn: Vec<Value>,
    pub unpaired: Vec<Value>,
    pub too_far: Vec<Value>,
}

impl Account {
    /// Adds each element to the report, and each of the findings.
    pub fn new(scene: &Scene, findings: &[Entry], tolerance: Option<f64>, report: &mut Report) -> Self {
        let mut account = Self::default();
        for (index, body) in scene.bodies.iter().enumerate() {
            for (place, element) in body.elements.iter().enumerate() {
                let owner = body.part.map(|_| body.name);
                let mut fields = json!({"kind": owner.map_or(element.kind, |_| "face"), "part": owner});
                if let Ok(drawing) = &element.drawing {
                    fields = merged(fields, figures(element, drawing));
                    account.drawn += 1;
                }
                let Some((rows, cause)) = account.failure(element, tolerance) else {
                    report.add(element.name, "done", fields);
                    continue;
                };
                rows.push(json!({"name": element.name, "owner": owner, "text": cause, "element": [index, place]}));
                report.fail(element.name, cause, fields);
            }
        }
        for (name, cause) in &scene.unpaired {
            account.unpaired.push(json!({"name": name, "text": cause}));
            report.fail(name, cause, json!({"kind": "unpaired"}));
        }
        // A face that cannot be understood has failed above already.
        for entry in findings.iter().filter(|entry| entry.kind != FindingKind::FaultyFace) {
            if entry.kind == FindingKind::Omission {
                account.not_drawn.push(json!({"name": entry.name, "text": entry.message}));
            }
            entry.add_to(report);
        }
        account
    }

    /// Why an element fails, and the list in which it belongs.
    fn failure(&mut self, element: &Element, tolerance: Option<f64>) -> Option<(&mut Vec<Value>, String)> {
        let drawing = match (&element.drawing, &element.unpaired) {
            (Err(error), _) => return Some((&mut self.not_drawn, error.to_string())),
            (_, Some(cause)) => return Some((&mut self.unpaired, cause.clone())),
            (Ok(drawing), None) => drawing,
        };
        let ((distance, _), tolerance) = (drawing.furthest()?, tolerance?);
        let (measured, limit) = (describe::at_least(distance), describe::length(tolerance));
        let cause = format!("the measured distance of {measured} is over the tolerance of {limit}");
        (distance > OVER * tolerance).then_some((&mut self.too_far, cause))
    }

    pub fn groups(&self) -> [Value; 3] {
        let lists =
            [("over the tolerance", &self.too_far), ("not paired", &self.unpaired), ("not drawn", &self.not_drawn)];
        lists.map(|(title, rows)| json!({"title": title, "rows": rows}))
    }
}

fn figures(element: &Element, drawing: &Drawing) -> Value {
    json!({
        "degree": element.degrees, "bound": drawing.bound, "vertices": drawing.samples.len(),
        "curvature": drawing.curvatures(), "distance": drawing.furthest().map(|furthest| furthest.0),
    })
}
