//! `bezkit reduce`.

mod arguments;
mod items;
mod record;

pub use arguments::Arguments;

use crate::job::Outcome;
use crate::report::Report;
use crate::{input, output};

pub fn run(arguments: &Arguments) -> Outcome {
    let Arguments { input, job, .. } = arguments;
    let options = arguments.options(arguments.tolerance);
    options.check()?;
    let output = arguments.output.as_deref().filter(|_| !arguments.dry_run);
    job.start(&[], output)?;
    let (items, records, seconds) = items::reduce(input::items(input)?, &options, &job.context())?;
    if let Some(output) = output {
        output::write(output, &bezkit::text::write(&items)?)?;
    }
    let mut report = Report::new(seconds);
    records.iter().for_each(|record| record.report(None, &mut report));
    if arguments.verbose {
        record::table(&records);
    }
    say!("{}: {}", input.display(), record::summary(&records, ""));
    job.finish(report)
}
