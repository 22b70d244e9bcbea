//! The flags of `bezkit view`.

use std::path::PathBuf;

use crate::check::ReceiverFlags;
use crate::common::CommonFlags;
use crate::edge_flags::EdgeFlags;
use crate::{extension, values};

/// This many vertices take up to about 14 MB of a page.
pub const MAX_VERTICES: usize = 250_000;

/// Write a web page that shows a file in 3D with its findings, or the distance between two files
#[derive(clap::Args)]
#[command(
    after_help = "Exit status: 0 all done, 1 something is not drawn, not paired or over a limit of the conversion, \
                        2 bad usage or unreadable input. The findings of the check do not change it."
)]
pub struct Arguments {
    /// A text, STEP, IGES or DXF file, or "-" for standard input
    pub file: PathBuf,
    /// A conversion of that file. It is shown in its place, with the distance between the two
    pub other: Option<PathBuf>,
    /// The page to write, or "-" for standard output
    #[arg(short, long, value_name = "PAGE.html", value_parser = extension::suiting(&["HTML"]))]
    pub output: PathBuf,
    /// Fail what is not within this distance of the first file: in mm, or with a unit as in 1e-4in
    #[arg(short, long, value_name = "T", value_parser = values::length, allow_hyphen_values = true, requires = "other")]
    pub tolerance: Option<f64>,
    /// Mesh more coarsely rather than put more vertices than this into the page
    #[arg(long, value_name = "N", default_value_t = MAX_VERTICES as u32)]
    #[arg(value_parser = clap::value_parser!(u32).range(1..=10_000_000))]
    pub max_vertices: u32,
    #[command(flatten)]
    pub receiver: ReceiverFlags,
    #[command(flatten)]
    pub edges: EdgeFlags,
    #[command(flatten)]
    pub common: CommonFlags,
}
