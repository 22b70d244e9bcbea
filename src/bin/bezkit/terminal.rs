//! What people read: lines, tables and the progress bar. Control characters are spelled out, and a closed pipe is no
//! error.

use std::io::{ErrorKind, Write};
use std::sync::OnceLock;
use std::time::Duration;

use bezkit::text::printable;
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressFinish, ProgressStyle};

use crate::fatal::{Fallible, Fatal};

/// The bar appears only after this time, so that short runs show none.
const PROGRESS_DELAY: Duration = Duration::from_millis(300);
const PROGRESS_STEPS: u64 = 1000;
/// A longer cell pushes its own row aside rather than widening all rows.
const WIDEST_COLUMN: usize = 48;

/// Prints one line of the summary.
macro_rules! say {
    ($($line:tt)+) => { $crate::terminal::say(&format!($($line)+)) };
}

/// Prints one line on standard error, even under `--quiet`.
macro_rules! warn {
    ($($line:tt)+) => { $crate::terminal::warn(&format!($($line)+)) };
}

/// Where the summary goes.
#[derive(Clone, Copy)]
pub enum Summary {
    Stdout,
    /// For when standard output carries a file.
    Stderr,
    Nowhere,
}

static SUMMARY: OnceLock<Summary> = OnceLock::new();
static WRITE_FAULT: OnceLock<String> = OnceLock::new();

pub fn direct(summary: Summary) {
    SUMMARY.get_or_init(|| summary);
}

pub fn say(line: &str) {
    match SUMMARY.get().unwrap_or(&Summary::Stdout) {
        Summary::Stdout => match writeln!(std::io::stdout(), "{}", printable(line)) {
            Err(error) if error.kind() != ErrorKind::BrokenPipe => drop(WRITE_FAULT.set(error.to_string())),
            _ => (),
        },
        Summary::Stderr => warn(line),
        Summary::Nowhere => (),
    }
}

pub fn warn(line: &str) {
    // There is nowhere left to report a failure of standard error.
    let _ = std::io::stderr().write_all((printable(line) + "\n").as_bytes());
}

/// Fails if some of the summary was lost, as on a full disk.
pub fn check() -> Fallible<()> {
    WRITE_FAULT.get().map_or(Ok(()), |cause| Err(Fatal(format!("cannot write to standard output: {cause}"))))
}

/// Prints the rows in aligned columns under a header, or nothing if there are none.
pub fn table<const N: usize>(header: [&str; N], rows: impl IntoIterator<Item = [String; N]>) {
    let rows = rows.into_iter().map(|row| row.map(|cell| printable(&cell)));
    let rows: Vec<_> = [header.map(str::to_owned)].into_iter().chain(rows).collect();
    if rows.len() == 1 {
        return;
    }
    let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
    let widths: [usize; N] = std::array::from_fn(|column| width(column).min(WIDEST_COLUMN));
    for row in &rows {
        let line: String = row.iter().zip(widths).map(|(cell, width)| format!("{cell:width$}  ")).collect();
        say(line.trim_end());
    }
}

/// "1 curve" or "2 curves".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// A progress callback, if standard error is a terminal. The bar disappears with the callback.
pub fn progress() -> Option<Box<dyn Fn(f64) -> bool + Send>> {
    let target = ProgressDrawTarget::stderr();
    if target.is_hidden() || matches!(SUMMARY.get(), Some(Summary::Nowhere)) {
        return None;
    }
    let style = ProgressStyle::with_template("{wide_bar} {percent:>3}% {elapsed:>3}").ok()?;
    let bar = ProgressBar::with_draw_target(Some(PROGRESS_STEPS), target);
    let bar = bar.with_style(style).with_finish(ProgressFinish::AndClear);
    Some(Box::new(move |fraction| {
        if bar.elapsed() > PROGRESS_DELAY {
            bar.set_position((fraction * PROGRESS_STEPS as f64) as u64);
        }
        true
    }))
}
