//! Reducing the items of a file for a new file in another format, which may not hold all of them.

use bezkit::cad::{self, Document, DocumentItem, Format, Outcome};
use bezkit::{Context, Error, Geometry, Result};

use super::results::ItemResult;
use super::{Arguments, items};

/// A curve counts as planar within this share of the tolerance, and the rounding of its path may take as much.
const SHARE_FOR_SVG: f64 = 0.1;
/// The share of the largest coordinate that is set aside for the rounding of Bézier points, and for the proof of that.
const ROUNDING: f64 = 1e-12;

pub struct Request<'a> {
    pub format: Format,
    pub tolerance: Option<f64>,
    /// What a STEP or IGES file is to state. It stands in for a tolerance that is not given.
    pub resolution: f64,
    pub arguments: &'a Arguments,
}

pub struct Written {
    pub bytes: Vec<u8>,
    pub records: Vec<ItemResult>,
    pub seconds: f64,
    /// The names of the surfaces, if the format holds only curves.
    pub left_out: Vec<String>,
    pub notes: Vec<String>,
}

impl Request<'_> {
    pub fn write(&self, mut document: Document, context: &Context) -> Result<Written> {
        let Self { format, arguments, .. } = *self;
        let (is_svg, is_drawing) = (format == Format::Svg, matches!(format, Format::Dxf | Format::Svg));
        let is_surface = |item: &mut DocumentItem| item.geometry().is_ok_and(|it| it.shape().directions() > 1);
        let left_out = document.items.extract_if(.., |item| is_drawing && is_surface(item));
        let left_out = left_out.map(|item| item.name).collect();

        // On its way to a path, a curve moves into the plane of the page, is reduced, and is rounded. The three add up.
        let (mut lifts, mut rounding) = (Vec::new(), 0.0);
        if is_svg {
            lifts = document.flatten(SHARE_FOR_SVG * self.resolution, context)?;
            rounding = (ROUNDING * largest_coordinate(&document)).min(SHARE_FOR_SVG * self.resolution);
            rounding = rounding.max(4.0 * f64::EPSILON * self.resolution);
        }
        let reserved = lifts.iter().copied().fold(0.0, f64::max) + 2.0 * rounding;
        let options = arguments.options(self.tolerance.map(|tolerance| tolerance - reserved));
        let (items, mut records, seconds) = items::reduce(document.items, &options, !is_svg, arguments, context)?;
        for (record, lift) in records.iter_mut().zip(lifts) {
            record.outcome = match record.outcome {
                Outcome::Reduced { bound } => Outcome::Reduced { bound: (bound + (lift + rounding)).next_up() },
                Outcome::Unchanged if lift > rounding => Outcome::Reduced { bound: (lift + rounding).next_up() },
                _ => continue,
            };
        }

        if is_drawing && items.is_empty() {
            return Err(nothing_to_draw(format, &records));
        }
        let bytes = cad::write(&items, format, if is_svg { rounding } else { self.resolution }, context)?;
        Ok(Written { bytes, records, seconds, left_out, notes: document.notes })
    }
}

fn largest_coordinate(document: &Document) -> f64 {
    let points = document.items.iter().filter_map(|item| match item.geometry() {
        Ok(Geometry::Spline(spline)) => Some(spline.points()),
        _ => None,
    });
    points.flatten().fold(0.0, |largest, coordinate| coordinate.abs().max(largest))
}

/// An empty drawing would pass for a result, so the reason for it is an error.
fn nothing_to_draw(format: Format, records: &[ItemResult]) -> Error {
    let message = match records.first() {
        Some(ItemResult { name, outcome: Outcome::Failed(cause), .. }) => {
            format!("no curve can be written as {format}: {name}: {cause}")
        }
        _ => format!("there is no spline curve to write, and {format} holds nothing else"),
    };
    Error::Unsupported(message.into())
}
