//! Whether an extension is tame enough for a reader to project points onto it. This is measured on a grid.

use super::outskirts::Places;
use crate::geometry::affine::{Point, at_share, difference, point};
use crate::geometry::spline::{Knots, Spline};
use crate::geometry::vector::{cross, distance, dot, length};
use crate::kernel::{Axis, Side};
use crate::{Context, Result};

/// A point may leave the source by this share of the source's size, and by this share of its distance from the inner
/// part. So it cannot come close to that part, where a reader might take it for the nearest point.
const SHARE_OF_SIZE: f64 = 0.05;
const SHARE_OF_DISTANCE: f64 = 1.0 / 3.0;
/// A step or a normal of the grid may differ from the source's by this share of its length. So neither vanishes, and
/// neither turns by more than 45°.
const SHARE_OF_STEP: f64 = 0.7;
/// Steps below this many times the inner bound have no direction to keep, and steps with less than this sine between
/// them have no normal.
const NOISE: f64 = 8.0;
const PARALLEL: f64 = 0.05;
/// The grid has so many steps in each outer span, and across the inner domain.
const STEPS: [usize; 2] = [6, 12];

/// The parameters of the grid in one direction.
fn parameters(inner: &Knots, result: &Knots) -> Vec<f64> {
    let (whole, [start, end]) = (result.domain(), inner.domain());
    let outer = result.inside(whole).map(|(knot, _)| knot).filter(|knot| !(start..=end).contains(knot));
    let mut breaks: Vec<_> = outer.chain(whole).chain([start, end]).collect();
    breaks.sort_by(f64::total_cmp);
    breaks.dedup();
    let divided = breaks.windows(2).flat_map(|pair| {
        let (range, steps) = ([pair[0], pair[1]], STEPS[usize::from(pair[0] == start)]);
        (0..steps).map(move |step| at_share(range, step as f64 / steps as f64).min(range[1]))
    });
    divided.chain([whole[1]]).collect()
}

/// On each side, the place at which `result` is wildest, unless it is tame there. It extends `inner`, which is within
/// `bound` of `source`.
pub(super) fn wild_places([source, inner, result]: [&Spline; 3], bound: f64, cx: &Context) -> Result<Places> {
    let lines = Axis::BOTH.map(|axis| match inner.knots.get(axis.index()) {
        Some(knots) => parameters(knots, &result.knots[axis]),
        None => vec![0.0],
    });
    let points = |spline: &Spline| cx.collect(spline.grid(&lines, cx)?.chunks_exact(source.dimension()).map(point));
    let (old, new, columns) = (points(source)?, points(result)?, lines[1].len());
    let place = |index: usize| [lines[0][index / columns], lines[1][index % columns]];
    let beyond = |at: [f64; 2]| {
        Axis::BOTH.map(|axis| {
            let [start, end] = inner.knots.get(axis.index())?.domain();
            (at[axis] < start).then_some(Side::Start).or((at[axis] > end).then_some(Side::End))
        })
    };
    let used = cx.collect((0..old.len()).filter(|&index| beyond(place(index)) == [None; 2]).map(|index| old[index]))?;

    // The errors of two sides add up in the corner between them, so a corner is blamed only if all sides are tame.
    let mut worst = [[[(1.0, None); 2]; 2]; 2];
    let mut note = |at: [f64; 2], excess: f64| {
        let sides = beyond(at);
        for (axis, side) in Axis::BOTH.into_iter().filter_map(|axis| Some((axis, sides[axis]?))) {
            let known = &mut worst[usize::from(sides[axis.other()].is_some())][axis][side];
            if excess > known.0 {
                *known = (excess, Some(at[axis]));
            }
        }
    };
    let (most, noise) = (SHARE_OF_SIZE * source.net.extent(), NOISE * bound);
    let change = |old: Point, new: Point| distance(&old, &new) / (SHARE_OF_STEP * length(&old));
    for index in 0..old.len() {
        cx.tick(8 * used.len())?;
        let (at, apart) = (place(index), distance(&old[index], &new[index]));
        if apart > noise {
            let square = |other: &Point| dot(&difference(*other, old[index]), &difference(*other, old[index]));
            let away = used.iter().map(square).fold(f64::INFINITY, f64::min).sqrt();
            note(at, apart / most.min(SHARE_OF_DISTANCE * away).max(noise));
        }
        let nexts =
            [Some(index + columns).filter(|&next| next < old.len()), Some(index + 1).filter(|next| next % columns > 0)];
        let middle = Axis::BOTH.map(|axis| nexts[axis].map_or(at[axis], |next| 0.5 * (at[axis] + place(next)[axis])));
        let steps = nexts.map(|next| {
            let steps = [&old, &new].map(|points| difference(points[next.unwrap_or(index)], points[index]));
            Some(steps).filter(|[old, _]| length(old) > noise)
        });
        steps.iter().flatten().for_each(|&[old, new]| note(middle, change(old, new)));
        if let [Some([old_u, new_u]), Some([old_v, new_v])] = steps
            && length(&cross(&old_u, &old_v)) > PARALLEL * length(&old_u) * length(&old_v)
        {
            note(middle, change(cross(&old_u, &old_v), cross(&new_u, &new_v)));
        }
    }
    let [sides, corners] = worst.map(|places| places.map(|sides| sides.map(|(_, place)| place)));
    Ok(if sides == Places::default() { corners } else { sides })
}
