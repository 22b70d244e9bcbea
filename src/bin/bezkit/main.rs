//! The `bezkit` command.
#![forbid(unsafe_code)]
#![cfg_attr(not(test), deny(clippy::disallowed_methods))]

#[macro_use]
mod terminal;

mod common;
mod comparison;
mod describe;
mod edge_flags;
mod extension;
mod fatal;
mod input;
mod interrupt;
mod output;
mod pictures;
mod report;
mod values;

mod analyze;
mod check;
mod compare;
mod inspect;
mod mesh;
mod reduce;
mod view;

use std::process::ExitCode;

use bezkit::text::printable;
use clap::Parser;

use fatal::Fatal;

const EXIT_STATUSES: &str = "Exit status: 0 all done, 1 some item failed, 2 bad usage or unreadable input.";

/// Reduces Bézier and NURBS geometry to a lower degree within a proved tolerance.
#[derive(Parser)]
#[command(version, after_help = EXIT_STATUSES)]
enum Command {
    Reduce(Box<reduce::Arguments>),
    Compare(compare::Arguments),
    Inspect(inspect::Arguments),
    Check(check::Arguments),
    Analyze(analyze::Arguments),
    Mesh(mesh::Arguments),
    View(view::Arguments),
}

/// Parses the arguments. A message on bad usage repeats an argument, which may be a file name with control characters,
/// so the message comes from a second parse in which those are spelled out.
fn arguments() -> Command {
    Command::try_parse().unwrap_or_else(|error| {
        let shown = std::env::args_os().map(|argument| printable(&argument.to_string_lossy()));
        Command::try_parse_from(shown).err().unwrap_or(error).exit()
    })
}

fn main() -> ExitCode {
    interrupt::watch();
    let outcome = match arguments() {
        Command::Reduce(arguments) => reduce::run(*arguments),
        Command::Compare(arguments) => compare::run(&arguments),
        Command::Inspect(arguments) => inspect::run(&arguments),
        Command::Check(arguments) => check::run(&arguments),
        Command::Mesh(arguments) => mesh::run(&arguments),
        Command::View(arguments) => view::run(&arguments),
        Command::Analyze(arguments) => analyze::run(&arguments),
    };
    // A signal that came during the last write ends the command here, so that the caller learns of it.
    drop(interrupt::delay());
    outcome.and_then(|status| terminal::check().map(|()| status)).unwrap_or_else(|Fatal(message)| {
        warn!("error: {message}");
        ExitCode::from(2)
    })
}
