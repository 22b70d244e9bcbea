//! `bezkit inspect`.

use std::path::PathBuf;

use serde_json::json;

use crate::job::{Job, Outcome};
use crate::{input, terminal};

/// List the curves and surfaces of a file, with their degrees
#[derive(clap::Args)]
pub struct Arguments {
    /// A text, STEP or IGES file, or "-" for standard input
    #[arg(value_name = "IN")]
    input: PathBuf,
    #[command(flatten)]
    job: Job,
}

pub fn run(Arguments { input, job }: &Arguments) -> Outcome {
    job.start(&[input], None)?;
    let items = input::items(input)?;
    let (results, mut report) = job.each(&items, |item, _| {
        let shape = item.geometry.shape();
        Ok(shape.degrees()[..shape.directions()].to_vec())
    })?;
    let mut rows = Vec::new();
    for (item, result) in items.iter().zip(results) {
        match result {
            Ok(degree) => {
                rows.push([item.name.clone(), format!("{degree:?}")]);
                report.add(&item.name, "done", json!({"degree": degree}));
            }
            Err(error) => report.fail(&item.name, error, json!({})),
        }
    }
    terminal::table(["name", "degree"], rows);
    say!("{}", terminal::counted(items.len(), "item"));
    job.finish(report)
}
