//! The `bezkit` command.
#![forbid(unsafe_code)]

#[macro_use]
mod terminal;

mod describe;
mod drawing;
mod extension;
mod input;
mod interrupt;
mod job;
mod output;
mod report;
mod values;

mod analyze;
mod compare;
mod inspect;
mod mesh;
mod reduce;

use std::process::ExitCode;

use bezkit::text::printable;
use clap::{Parser, Subcommand};

use job::{Fatal, Status};

const EXIT_STATUSES: &str = "Exit status: 0 all done, 1 some item failed, 2 bad usage or unreadable input.";

/// Reduces Bézier and NURBS geometry to a lower degree within a proved tolerance.
#[derive(Parser)]
#[command(version, after_help = EXIT_STATUSES)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Reduce(Box<reduce::Arguments>),
    Compare(compare::Arguments),
    Inspect(inspect::Arguments),
    Analyze(analyze::Arguments),
    Mesh(mesh::Arguments),
}

/// A message on bad usage repeats an argument, which may be any file's name. So it is made from printable arguments.
fn arguments() -> Cli {
    Cli::try_parse().unwrap_or_else(|error| {
        let shown = std::env::args_os().map(|argument| printable(&argument.to_string_lossy()));
        Cli::try_parse_from(shown).err().unwrap_or(error).exit()
    })
}

fn main() -> ExitCode {
    interrupt::watch();
    let outcome = match arguments().command {
        Command::Reduce(arguments) => reduce::run(&arguments),
        Command::Compare(arguments) => compare::run(&arguments),
        Command::Inspect(arguments) => inspect::run(&arguments),
        Command::Mesh(arguments) => mesh::run(&arguments),
        Command::Analyze(arguments) => analyze::run(&arguments),
    };
    // A signal that came during the last write ends the command here, so that the caller learns of it.
    drop(interrupt::delay());
    match outcome.and_then(|status| terminal::check().map(|()| status)) {
        Ok(Status::Done) => ExitCode::SUCCESS,
        Ok(Status::SomeFailed) => ExitCode::from(1),
        Err(Fatal(message)) => {
            warn!("error: {message}");
            ExitCode::from(2)
        }
    }
}
