//! The JSON report: `{"seconds": …, "items": […]}`, with one item a line, and `"files"`, `"edges"`,
//! `"totals"` and `"notes"` if there are any.

use std::fmt::{Display, Write};

use bezkit::cad::Model;
use bezkit::text;
use serde_json::{Value, json};

use crate::terminal::counted;

/// Appends to the inside of a JSON array. Arrays are kept as text, which takes a fraction of the memory of a tree.
fn append(array: &mut String, element: Value) {
    *array += if array.is_empty() { "\n" } else { ",\n" };
    for letter in element.to_string().chars() {
        // A report may be shown in a terminal, and JSON itself escapes only the first 32 characters.
        if text::is_control(letter) {
            let _ = write!(array, "\\u{:04x}", u32::from(letter));
        } else {
            array.push(letter);
        }
    }
}

#[derive(Default)]
pub struct Report {
    pub seconds: f64,
    /// The fields that concern the file as a whole, each with a comma after it.
    fields: String,
    items: String,
    files: String,
    edges: String,
    totals: String,
    /// Each has its file and its message.
    pub notes: Vec<[String; 2]>,
    pub failures: usize,
}

impl Report {
    pub fn new(seconds: f64) -> Self {
        Self { seconds, ..Self::default() }
    }

    /// Adds an item with the fields of a JSON object. A number that is not finite is written as `null`.
    pub fn add(&mut self, name: &str, status: &str, fields: Value) {
        append(&mut self.items, merged(json!({"name": name, "status": status}), fields));
    }

    /// Adds the fields of a JSON object to the report itself. They hold no text from a file.
    pub fn describe(&mut self, fields: Value) {
        for (key, value) in fields.as_object().into_iter().flatten() {
            let _ = write!(self.fields, "\"{key}\":{value},");
        }
    }

    /// Adds the totals of one file.
    pub fn add_file(&mut self, fields: Value) {
        append(&mut self.files, fields);
    }

    /// Adds an edge of a model. It is no item, since programs take each item for a spline.
    pub fn add_edge(&mut self, fields: Value) {
        append(&mut self.edges, fields);
    }

    /// Adds the totals of one part of a model.
    pub fn add_total(&mut self, fields: Value) {
        append(&mut self.totals, fields);
    }

    /// Adds a remark on a file as a whole, and shows it on standard error.
    pub fn note(&mut self, file: &str, message: &str) {
        warn!("note: {file}: {message}");
        self.notes.push([file, message].map(String::from));
    }

    /// Adds an item that failed, and names it on standard error.
    pub fn fail(&mut self, name: &str, cause: impl Display, fields: Value) {
        match fields["file"].as_str().or(fields["part"].as_str()).filter(|owner| !owner.is_empty()) {
            Some(owner) => warn!("failed: {owner}: {name}: {cause}"),
            None => warn!("failed: {name}: {cause}"),
        }
        self.failures += 1;
        self.add(name, "failed", merged(json!({"message": cause.to_string()}), fields));
    }

    /// Adds what a model leaves out as items that failed, and counts them in the summary.
    pub fn fail_omissions(&mut self, model: &Model) {
        for omission in model.omissions() {
            self.fail(&omission.name, &omission.cause, json!({"kind": "omission"}));
        }
        if !model.omissions().is_empty() {
            say!("the model has {}", counted(model.omissions().len(), "omission"));
        }
    }

    pub fn into_json(self) -> String {
        let Self { seconds, fields, files, items, edges, totals, notes: remarks, .. } = self;
        let mut notes = String::new();
        remarks.iter().for_each(|[file, message]| append(&mut notes, json!({"file": file, "message": message})));
        let list = |key: &str, list: String| if list.is_empty() { list } else { format!(",\"{key}\":[{list}\n]") };
        let lists = [list("files", files), list("edges", edges), list("totals", totals), list("notes", notes)].concat();
        format!("{{\"seconds\":{},{fields}\"items\":[{items}\n]{lists}}}\n", json!(seconds))
    }
}

/// The fields of two JSON objects, in order.
pub fn merged(mut first: Value, second: Value) -> Value {
    if let (Value::Object(first), Value::Object(second)) = (&mut first, second) {
        first.extend(second);
    }
    first
}
