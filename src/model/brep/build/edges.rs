//! The path that an edge follows on its curve, from one vertex to the other.

use super::size::Tolerances;
use super::stretch::{Stretch, around, is_collapsed};
use crate::geometry::affine::Point;
use crate::geometry::exact::{Link, Path};
use crate::geometry::vector::distance;
use crate::{Context, Result};

/// The path between two vertices, on a stretch that is said to run from the first to the second. An edge that
/// `is_closed` goes all the way round. There is no path if the vertices have the same place on an open curve.
pub(super) fn path_between(
    stretch: &Stretch,
    vertices: [Point; 2],
    is_closed: bool,
    Tolerances { precision, reach }: Tolerances,
    cx: &Context,
) -> Result<Option<Path>> {
    let (Link { curve, range }, whole) = (&stretch.link, stretch.path(None));
    let ends = stretch.is_bounded().then(|| stretch.ends());
    if let Some([start, end]) = ends {
        let are_at = |a: Point, b: Point| distance(&a, &vertices[0]).max(distance(&b, &vertices[1])) <= precision;
        let is_ring = distance(&start, &end) <= precision;
        if is_ring && is_collapsed(&whole, precision) {
            return Ok((!is_closed && start != end).then_some(whole));
        }
        // A tiny edge may lie at the seam of a closed curve.
        if are_at(start, end) && (is_closed || !is_ring) {
            return Ok(Some(whole));
        }
        if are_at(end, start) && !is_ring {
            return Ok(Some(whole.part([1.0, 0.0])));
        }
        if is_closed && !curve.domain.is_closed {
            let is_near = distance(&start, &vertices[0]).max(distance(&end, &vertices[1])) <= reach;
            return Ok(is_near.then_some(whole));
        }
    }
    let mut found = [0.0; 2];
    for side in 0..if is_closed { 1 } else { 2 } {
        let apart = ends.map_or(f64::INFINITY, |ends| distance(&ends[side], &vertices[side]));
        // Only an exact hit saves the search, since a short edge needs its parameters more finely than the precision.
        if apart <= f64::EPSILON.sqrt() * precision {
            found[side] = range[side];
            continue;
        }
        let foot = curve.foot(vertices[side], precision / 1024.0, cx)?;
        // On a curve that almost closes, the search may arrive at the wrong end.
        let is_across = (foot.at - range[side]).abs() > (foot.at - range[1 - side]).abs();
        let is_end = is_across && !curve.domain.is_closed && apart <= 2.0 * foot.distance + precision;
        found[side] = if is_end { range[side] } else { foot.at };
    }
    if is_closed {
        found[1] = found[0];
    }
    // On an open curve the vertices decide the direction, whatever the file's flag says.
    let found = curve.domain.period().map_or(found, |period| around(found, period, stretch.is_falling()));
    Ok((found[0] != found[1]).then(|| Path::new(curve.clone(), found, None)))
}
