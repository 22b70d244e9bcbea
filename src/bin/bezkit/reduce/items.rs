//! Reducing items one by one, for output that is written afresh.

use std::time::Instant;

use bezkit::text::{self, Item};
use bezkit::{Context, Geometry, Options, Result};

use super::record::{Change, Record};
use crate::describe;

/// What is written in place of an item.
struct Replacement {
    items: Vec<text::Item>,
    bound: f64,
    is_cut: bool,
}

/// Returns the items to write, among them those that failed, a record for each source, and the seconds taken.
pub fn reduce(sources: Vec<Item>, options: &Options, context: &Context) -> Result<(Vec<text::Item>, Vec<Record>, f64)> {
    let start = Instant::now();
    let results = context.map(&sources, |context, source| Ok(replace(source, options, context)))?;
    let seconds = start.elapsed().as_secs_f64();

    let (mut items, mut records) = (Vec::new(), Vec::new());
    for (source, result) in sources.into_iter().zip(results) {
        let (degrees, points) = (describe::degrees(&source.geometry), source.geometry.count());
        let mut record = Record {
            name: source.name.clone(),
            change: Change::Unchanged,
            degrees: [degrees.clone(), degrees],
            points: [points; 2],
            pieces: None,
            in_parameter_space: false,
        };
        match result {
            Ok(Some(Replacement { items: written, bound, is_cut })) => {
                let degrees = written.iter().map(|item| describe::degrees(&item.geometry));
                let higher = |a: Vec<usize>, b: Vec<usize>| a.into_iter().zip(b).map(|(a, b)| a.max(b)).collect();
                record.change = Change::Reduced { bound };
                record.degrees[1] = degrees.reduce(higher).unwrap_or_default();
                record.points[1] = written.iter().map(|item| item.geometry.count()).sum();
                record.pieces = is_cut.then_some(written.len());
                items.extend(written);
            }
            kept => {
                record.change = kept.err().map_or(Change::Unchanged, Change::Failed);
                items.push(source);
            }
        }
        records.push(record);
    }
    Ok((items, records, seconds))
}

/// `None` if the item conforms as it is.
fn replace(source: &Item, options: &Options, context: &Context) -> Result<Option<Replacement>> {
    let whole = |geometry: Geometry, bound| {
        let mut item = text::Item::new(&source.name, geometry);
        item.parent = source.parent.clone();
        Replacement { items: vec![item], bound, is_cut: false }
    };
    Ok(match &source.geometry {
        Geometry::Spline(spline) => {
            let reduced = spline.reduce(options, context)?;
            reduced.changed.then(|| whole(reduced.spline.into(), reduced.bound))
        }
        Geometry::Bezier(bezier) => {
            let reduced = bezier.reduce(options, context)?;
            reduced.changed.then(|| whole(reduced.bezier.into(), reduced.bound))
        }
    })
}
