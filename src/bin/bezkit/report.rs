//! The JSON report: `{"seconds": …, "items": […]}`, with one item a line, and `"notes"` if there are any.

use std::fmt::{Display, Write};

use bezkit::text;
use serde_json::{Value, json};

/// The inside of a JSON array. It is kept as text, which takes a fraction of the memory of a tree.
#[derive(Default)]
struct List {
    items: String,
}

impl List {
    fn push(&mut self, item: Value) {
        self.items += if self.items.is_empty() { "\n" } else { ",\n" };
        for letter in item.to_string().chars() {
            // A report may be shown in a terminal, and JSON itself escapes only the first 32 characters.
            if text::is_control(letter) {
                let _ = write!(self.items, "\\u{:04x}", u32::from(letter));
            } else {
                self.items.push(letter);
            }
        }
    }
}

pub struct Report {
    pub seconds: f64,
    items: List,
    notes: List,
    failures: usize,
}

impl Report {
    pub fn new(seconds: f64) -> Self {
        Self { seconds, items: List::default(), notes: List::default(), failures: 0 }
    }

    /// Adds an item with the fields of a JSON object. A number that is not finite is written as `null`.
    pub fn add(&mut self, name: &str, status: &str, fields: Value) {
        self.items.push(merged(json!({"name": name, "status": status}), fields));
    }

    /// Adds a remark on a file as a whole, and shows it on standard error.
    pub fn note(&mut self, file: &str, message: &str) {
        warn!("note: {file}: {message}");
        self.notes.push(json!({"file": file, "message": message}));
    }

    /// Adds an item that failed, and names it on standard error.
    pub fn fail(&mut self, name: &str, cause: impl Display, fields: Value) {
        match fields["file"].as_str() {
            Some(file) => warn!("failed: {file}: {name}: {cause}"),
            None => warn!("failed: {name}: {cause}"),
        }
        self.failures += 1;
        self.add(name, "failed", merged(json!({"message": cause.to_string()}), fields));
    }

    pub fn failures(&self) -> usize {
        self.failures
    }

    pub fn into_json(self) -> String {
        let (List { items }, List { items: notes }) = (self.items, self.notes);
        let notes = if notes.is_empty() { notes } else { format!(",\"notes\":[{notes}\n]") };
        format!("{{\"seconds\":{},\"items\":[{items}\n]{notes}}}\n", json!(self.seconds))
    }
}

/// The fields of two JSON objects, in order.
pub fn merged(mut first: Value, second: Value) -> Value {
    if let (Value::Object(first), Value::Object(second)) = (&mut first, second) {
        first.extend(second);
    }
    first
}
