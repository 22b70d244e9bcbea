//! The `--svg` flag of `analyze` and `compare`.

use std::path::PathBuf;

use bezkit::Context;
use bezkit::svg::{self, Picture, View};

use crate::common::CommonFlags;
use crate::fatal::Fallible;
use crate::{extension, output, values};

/// More pictures than this would make a file that viewers struggle with.
const MOST_PICTURES: usize = 16;
const VIEWS: &[(&str, View)] = &[("surface", View::Surface), ("domain", View::Domain)];

#[derive(clap::Args)]
pub struct PictureFlags {
    /// Draw the items into this file, at most 16 of them
    #[arg(long, value_name = "F.svg", value_parser = extension::suiting(&["SVG"]))]
    pub svg: Option<PathBuf>,
    /// Where a surface's picture is drawn
    #[arg(long, value_parser = values::one_of(VIEWS), default_value = "surface", requires = "svg")]
    pub view: View,
}

impl PictureFlags {
    /// Writes the titled pictures of the first items, if a file is wanted.
    pub fn write<I: Sync>(
        &self,
        items: &[I],
        common: &CommonFlags,
        draw: impl Fn(&I, &Context) -> bezkit::Result<(String, Picture)> + Sync,
    ) -> Fallible<()> {
        let Some(path) = &self.svg else { return Ok(()) };
        if items.len() > MOST_PICTURES {
            warn!("warning: {} shows only {MOST_PICTURES} of the {} items", path.display(), items.len());
        }
        let pictures = common.context().map(items.iter().take(MOST_PICTURES), |cx, item| draw(item, cx))?;
        output::write(path, svg::write(&pictures).as_bytes())
    }
}
