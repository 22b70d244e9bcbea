//! The path that an edge follows on its curve, from one vertex to the other.

use super::size::Tolerances;
use super::stretch::{Stretch, around, is_collapsed};
use crate::geometry::affine::{Point, at_share};
use crate::geometry::exact::{Link, Path, Surface};
use crate::geometry::vector::distance;
use crate::{Context, Result};

/// On an endless curve in parameters, a vertex is sought this many periods of the surface either way from its origin.
const TURNS: i32 = 2;

/// The path between two vertices, on a stretch that is said to run from the first to the second. An edge that
/// `is_closed` goes all the way round. There is no path if the vertices have the same place on an open curve.
pub(super) fn path_between(
    stretch: &Stretch,
    vertices: [Point; 2],
    is_closed: bool,
    Tolerances { precision, reach, .. }: Tolerances,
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

/// The same for a stretch in the parameters of a `surface`. It may pass a vertex more than once on a closed surface,
/// and the shortest way in its direction is then taken.
pub(super) fn path_on_surface(
    stretch: &Stretch,
    surface: &Surface,
    vertices: [Point; 2],
    is_closed: bool,
    tolerances: Tolerances,
    cx: &Context,
) -> Result<Option<Path>> {
    let (curve, is_falling) = (&stretch.link.curve, stretch.is_falling());
    let [starts, ends] = vertices.map(|vertex| passes(stretch, surface, vertex, tolerances.precision, cx));
    let (starts, ends) = (starts?, ends?);
    let ranges = starts.iter().flat_map(|&start| ends.iter().map(move |&end| [start, end]));
    let ranges = ranges.map(|range| curve.domain.period().map_or(range, |period| around(range, period, is_falling)));
    let paths = ranges.map(|range| Path::new(curve.clone(), range, Some(surface.clone())));
    let cost = |path: &Path| {
        let [start, end] = path.link.range;
        ((end < start) != is_falling, (end - start).abs().to_bits())
    };
    Ok(paths.filter(|path| !is_collapsed(path, if is_closed { tolerances.reach } else { 0.0 })).min_by_key(cost))
}

/// The parameters at which a stretch on a surface comes nearest to a vertex, to within `precision`.
fn passes(stretch: &Stretch, surface: &Surface, vertex: Point, precision: f64, cx: &Context) -> Result<Vec<f64>> {
    let Link { curve, range } = &stretch.link;
    let place = |t: f64| [0, 1].map(|axis| curve.point(t)[axis]);
    let mut found = Vec::new();
    if stretch.is_bounded() {
        let foot = stretch.path(Some(surface)).foot(vertex, 0.0, cx)?;
        found.extend([range[0], range[1], at_share(*range, foot.at)]);
    } else {
        let [u, v] = surface.beside(surface.foot(vertex, 0.0, cx)?.at, place(0.0));
        let [across, up] = surface.domain.map(|domain| domain.period().unwrap_or(0.0));
        for [i, j] in (-TURNS..=TURNS).flat_map(|i| (-TURNS..=TURNS).map(move |j| [i, j].map(f64::from))) {
            found.push(curve.foot([u + i * across, v + j * up, 0.0], 0.0, cx)?.at);
        }
        found.sort_by(f64::total_cmp);
        found.dedup();
    }
    let apart = |t: f64| distance(&surface.point(place(t)), &vertex);
    let least = found.iter().map(|&t| apart(t)).fold(f64::INFINITY, f64::min);
    found.retain(|&t| apart(t) <= least + precision);
    Ok(found)
}
