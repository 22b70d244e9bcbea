//! Reducing items one by one, for output that is written afresh.

use std::time::Instant;

use bezkit::cad::{DocumentItem, Outcome};
use bezkit::text::{self, Parent};
use bezkit::{Context, Geometry, Options, ParameterMap, Piece, Result, Spline};

use super::Arguments;
use super::results::ItemResult;
use crate::describe;

/// What is written in place of an item: its reduced form, or several pieces.
struct Replacement {
    items: Vec<text::Item>,
    bound: f64,
    is_crowded: bool,
    /// Those of each item.
    maps: Vec<Vec<ParameterMap>>,
}

/// Returns the items to write, the result for each source, and the seconds taken. An item that fails is written as it
/// was, if the format `keeps_failures`.
pub fn reduce(
    sources: Vec<DocumentItem>,
    options: &Options,
    keeps_failures: bool,
    arguments: &Arguments,
    context: &Context,
) -> Result<(Vec<text::Item>, Vec<ItemResult>, f64)> {
    let start = Instant::now();
    let results = context.map(&sources, |context, source| Ok(replace(source, options, arguments, context)))?;
    let seconds = start.elapsed().as_secs_f64();

    let (mut items, mut records) = (Vec::new(), Vec::new());
    for (source, result) in sources.into_iter().zip(results) {
        let (degrees, points) =
            source.geometry().map(|found| (describe::degrees(found), found.count())).unwrap_or_default();
        let mut record = ItemResult {
            name: source.name.clone(),
            outcome: Outcome::Unchanged,
            degrees: [degrees.clone(), degrees],
            points: [points; 2],
            pieces: None,
            in_parameter_space: false,
            is_simplified: false,
            is_crowded: false,
            trimmed: None,
            maps: Vec::new(),
            parameters_kept: None,
        };
        match result {
            Ok(Some(Replacement { items: written, bound, is_crowded, maps })) => {
                let degrees = written.iter().map(|item| describe::degrees(&item.geometry));
                let higher = |a: Vec<usize>, b: Vec<usize>| a.into_iter().zip(b).map(|(a, b)| a.max(b)).collect();
                record.outcome = Outcome::Reduced { bound };
                record.degrees[1] = degrees.reduce(higher).unwrap_or_default();
                record.points[1] = written.iter().map(|item| item.geometry.count()).sum();
                record.pieces = (written.len() > 1).then_some(written.len());
                record.is_crowded = is_crowded;
                if !maps.iter().flatten().all(ParameterMap::is_identity) {
                    record.maps = maps;
                }
                items.extend(written);
            }
            Err(error) if !keeps_failures => (record.outcome, record.points[1]) = (Outcome::Failed(error), 0),
            kept => {
                record.outcome = kept.err().map_or(Outcome::Unchanged, Outcome::Failed);
                items.extend(source.into_item().ok());
            }
        }
        records.push(record);
    }
    Ok((items, records, seconds))
}

/// Reduces one item. Returns `None` if it already conforms.
fn replace(
    source: &DocumentItem,
    options: &Options,
    arguments: &Arguments,
    context: &Context,
) -> Result<Option<Replacement>> {
    let whole = |geometry: Geometry, bound, is_crowded, maps| {
        let mut item = text::Item::new(&source.name, geometry);
        item.parent = source.parent.clone();
        Replacement { items: vec![item], bound, is_crowded, maps }
    };
    let geometry = source.geometry()?;
    let mut options = options.clone();
    if arguments.keeps_degrees() {
        options.degree.iter_mut().zip(describe::degrees(geometry)).for_each(|(limit, own)| *limit = own.max(1));
    }
    if let (Geometry::Spline(spline), false) = (geometry, arguments.bezier) {
        let reduced = match options.tolerance {
            Some(tolerance) if arguments.remove_knots => spline.remove_knots(tolerance, context)?,
            _ => spline.reduce(&options, context)?,
        };
        return Ok(reduced
            .changed
            .then(|| whole(reduced.spline.into(), reduced.bound, reduced.crowded, vec![reduced.maps])));
    }

    // There are no splines of triangles, so a triangle that must be split becomes pieces in any case.
    let mut pieces = geometry.reduce_to_pieces(&options, context)?;
    let maps = pieces.iter_mut().map(|piece| std::mem::take(&mut piece.maps)).collect();
    let bound = pieces.iter().map(|piece| piece.bound).fold(0.0, f64::max);
    let cut = |(index, Piece { bezier, domain, .. })| -> Result<text::Item> {
        let (piece, corners): (Geometry, _) = match domain[..] {
            [a, b, c] => (bezier.into(), Some([a, b, c])),
            _ => (Spline::from_bezier(&bezier, &domain)?.into(), None),
        };
        let mut item = text::Item::new(format!("{}/{index}", source.name), piece);
        item.parent = Some(Parent { name: source.name.clone(), corners });
        Ok(item)
    };
    let mut items = (1_usize..).zip(pieces).map(cut).collect::<Result<Vec<_>>>()?;
    Ok(match &items[..] {
        [only] if only.geometry == *geometry => None,
        [_] => items.pop().map(|only| whole(only.geometry, bound, false, maps)),
        _ => Some(Replacement { items, bound, is_crowded: false, maps }),
    })
}
