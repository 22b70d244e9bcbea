//! What every subcommand shares: its flags, the timed run over the items, and how it ends.

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Instant;

use bezkit::Context;

use crate::fatal::Fallible;
use crate::report::Report;
use crate::terminal::{self, Summary};
use crate::{extension, output};

/// The flags of every subcommand.
#[derive(clap::Args)]
#[command(next_help_heading = "General")]
pub struct CommonFlags {
    /// Write a JSON report to this file, or to standard output with "-"
    #[arg(long, value_name = "R.json", value_parser = extension::suiting(&["JSON"]))]
    report: Option<PathBuf>,
    /// Threads to use, 0 for one per core; the result is the same for any number
    #[arg(long, value_name = "N", default_value_t = 0)]
    threads: usize,
    /// Refuse an input or an array that is larger than this, in MiB [default: 1024 for an array]
    #[arg(long, value_name = "MIB", value_parser = clap::value_parser!(u32).range(1..))]
    pub memory_limit: Option<u32>,
    /// Print only errors and warnings
    #[arg(short, long)]
    quiet: bool,
}

impl CommonFlags {
    /// Applies the flags, and must be called before any work. It checks that the outputs and the report can be written,
    /// and that none of them would replace another, or one of the files to `keep`.
    pub fn start<'a>(&'a self, keep: &[&Path], outputs: impl IntoIterator<Item = &'a Path>) -> Fallible<()> {
        let outputs: Vec<_> = outputs.into_iter().chain(self.report.as_deref()).collect();
        terminal::direct(match outputs.iter().any(|path| output::is_standard(path)) {
            _ if self.quiet => Summary::Nowhere,
            true => Summary::Stderr,
            false => Summary::Stdout,
        });
        output::check(keep, &outputs)
    }

    pub fn has_report(&self) -> bool {
        self.report.is_some()
    }

    pub fn threads(&self) -> usize {
        if self.threads > 0 { self.threads } else { std::thread::available_parallelism().map_or(1, usize::from) }
    }

    /// A context with the user's threads and limit, which draws a progress bar until it is dropped.
    pub fn context(&self) -> Context {
        let mut context = Context::new();
        context.set_threads(self.threads());
        if let Some(mebibytes) = self.memory_limit {
            context.set_memory_limit((mebibytes as usize).saturating_mul(1 << 20));
        }
        context.set_progress(terminal::progress());
        context
    }

    /// Runs `task` on every item, whether or not others fail. Returns the results in order, and an empty report that
    /// holds the time taken.
    pub fn each<'a, I: Sync, T: Send>(
        &self,
        items: &'a [I],
        task: impl Fn(&'a I, &Context) -> bezkit::Result<T> + Sync,
    ) -> Fallible<(Vec<bezkit::Result<T>>, Report)> {
        let (context, start) = (self.context(), Instant::now());
        let results = context.map(items, |context, item| Ok(task(item, context)))?;
        Ok((results, Report::new(start.elapsed().as_secs_f64())))
    }

    /// Writes the report if one is wanted, and returns the exit status, which is 1 if an item failed.
    pub fn finish(&self, report: Report) -> Fallible {
        let status = if report.failures == 0 { ExitCode::SUCCESS } else { ExitCode::from(1) };
        if let Some(path) = &self.report {
            output::write(path, report.into_json().as_bytes())?;
        }
        Ok(status)
    }
}
