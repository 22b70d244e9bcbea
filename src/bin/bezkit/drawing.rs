//! The `--svg` flag of `analyze` and `compare`.

use std::path::{Path, PathBuf};

use bezkit::Context;
use bezkit::svg::{self, Picture, View};

use crate::job::{Job, Outcome};
use crate::{extension, output};

/// More would make a file that viewers struggle with.
const MOST_PICTURES: usize = 16;

#[derive(clap::Args)]
pub struct Drawing {
    /// Draw the items into this file, at most 16 of them
    #[arg(long, value_name = "F.svg", value_parser = extension::suiting(&["SVG"]))]
    svg: Option<PathBuf>,
    /// Where a surface's picture is drawn
    #[arg(long, value_enum, default_value = "surface", requires = "svg")]
    view: Place,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Place {
    Surface,
    Domain,
}

impl Drawing {
    pub fn path(&self) -> Option<&Path> {
        self.svg.as_deref()
    }

    pub fn view(&self) -> View {
        match self.view {
            Place::Surface => View::Surface,
            Place::Domain => View::Domain,
        }
    }

    /// Writes the titled pictures of the first items, if a file is wanted.
    pub fn write<I: Sync>(
        &self,
        items: &[I],
        job: &Job,
        draw: impl Fn(&I, &Context) -> bezkit::Result<(String, Picture)> + Sync,
    ) -> Outcome<()> {
        let Some(path) = self.path() else { return Ok(()) };
        if items.len() > MOST_PICTURES {
            warn!("warning: {} shows only {MOST_PICTURES} of the {} items", path.display(), items.len());
        }
        let pictures = job.context().map(items.iter().take(MOST_PICTURES), |cx, item| draw(item, cx))?;
        output::write(path, svg::write(&pictures).as_bytes())
    }
}
