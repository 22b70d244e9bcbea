//! The `--svg` flag of `analyze` and `compare`.

use std::path::PathBuf;

use bezkit::svg::{self, Panel, Picture, Style, View};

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
    view: View,
    /// The values at the ends of the colour scale [default: all but the outliers, for all pictures together]
    #[arg(long, value_name = "LOW,HIGH", value_parser = range, requires = "svg", allow_hyphen_values = true)]
    pub range: Option<[f64; 2]>,
}

fn range(text: &str) -> Result<[f64; 2], String> {
    let [low, high] = values::numbers(text)?;
    if low < high { Ok([low, high]) } else { Err("the first number must be below the second".into()) }
}

impl PictureFlags {
    pub fn style(&self) -> Style {
        let mut style = Style::new(self.view);
        style.range = self.range;
        style
    }

    /// The first items, as many as are drawn. There are none unless a file is wanted.
    pub fn drawn<'a, I>(&self, items: &'a [I]) -> &'a [I] {
        let Some(path) = &self.svg else { return &[] };
        if items.len() > MOST_PICTURES {
            warn!("warning: {} shows only {MOST_PICTURES} of the {} items", path.display(), items.len());
        }
        &items[..items.len().min(MOST_PICTURES)]
    }

    /// Writes the titled panels, if a file is wanted.
    pub fn write<'a>(
        &self,
        panels: impl IntoIterator<Item = bezkit::Result<(String, Panel<'a>)>>,
        style: &Style,
        common: &CommonFlags,
    ) -> Fallible<()> {
        let Some(path) = &self.svg else { return Ok(()) };
        let (titles, panels): (Vec<_>, Vec<_>) = panels.into_iter().collect::<bezkit::Result<_>>()?;
        let pictures = Picture::series(&panels, style, &common.context())?;
        output::write(path, svg::write(&Vec::from_iter(titles.into_iter().zip(pictures))).as_bytes())
    }
}
