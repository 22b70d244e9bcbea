//! Comparing a model with its conversion.

use super::open::open;
use crate::model::compare::{self, Comparison};
use crate::model::rules::ConvertOptions;
use crate::{Context, Result};

/// Reads two STEP or two IGES files as models, and measures what has become of the first in the second. Splines and edges
/// are paired by the numbers of their entities, which a conversion keeps. The edges are held against the limits of
/// `options`. With the [records](super::Conversion::records) of a conversion, this is what its delivery is signed off on.
/// Two DXF drawings have only splines to compare.
///
/// ```no_run
/// use bezkit::cad::{self, ConvertOptions, GapLimit};
/// use bezkit::{Context, Options};
///
/// let (file, cx, mut solid) = (std::fs::read("part.stp")?, &Context::new(), ConvertOptions::default());
/// (solid.trim, solid.max_gap) = (true, GapLimit::Resolution);
/// let conversion = cad::convert_with(&file, &Options::new(3, Some(1e-3)), &solid, cx)?;
/// let comparison = cad::compare(&file, &conversion.bytes, &solid, cx)?;
/// assert!(comparison.edges.iter().all(|edge| !edge.has_new_gap));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// Those of [`Model::read`](super::Model::read), and [`crate::Error::Unsupported`] for files of different formats.
pub fn compare(before: &[u8], after: &[u8], options: &ConvertOptions, cx: &Context) -> Result<Comparison> {
    options.validate()?;
    let ((format, before, _), (other, after, _)) = (open(before, cx)?, open(after, cx)?);
    if format != other {
        fail!(Unsupported, "one file is {format} and the other {other}, so their faces and edges cannot be paired");
    }
    compare::compare([&*before, &*after], options, cx)
}
