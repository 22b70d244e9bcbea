//! Keeping the ends of a spline whose record states a range other than its domain.
//!
//! The domain stays, since trimming curves and some readers go by it. The result's control points move by the least
//! amounts that bring the ends of the range, or its corners, back to those of the source.

use crate::certify::derived::continuation::continued;
use crate::certify::derived::region::{Region, domain, or_domain, union};
use crate::geometry::affine::{self, Point};
use crate::geometry::bezier::edge_indices;
use crate::geometry::spline::{Knots, Spline};
use crate::geometry::vector::{dot, length, normalise, reject};
use crate::kernel::rounding::{gamma, largest};
use crate::kernel::{Axis, Side};
use crate::reduce::End;
use crate::{Context, Result};

/// A condition cannot be met if less than this share of its factors is independent of the conditions before it.
const ROOM: f64 = 1e-6;

/// How much each control point adds to a value or a derivative, and by how much that must change.
struct Condition {
    factors: Vec<f64>,
    change: Point,
    /// A change below this is rounding.
    noise: f64,
    is_tangent: bool,
}

/// The result with the ends that the source has in `range`, unless it has them already. `read` is where the model reads
/// the source. If the result has too few points, a second try may add knots.
pub(super) fn pinned(
    [source, result]: [&Spline; 2],
    [range, read]: [Region; 2],
    ends: [End; 2],
    may_add_knots: bool,
    cx: &Context,
) -> Result<Option<Spline>> {
    let (whole, stated) = (domain(source), or_domain(range, source));
    // An end that is not read by continuation lies round the seam of a closed spline.
    let wraps = Axis::BOTH.map(|axis| stated[axis][0] < read[axis][0] || read[axis][1] < stated[axis][1]);
    let range =
        Axis::BOTH.map(|axis| if wraps[axis] { stated[axis].map(|t| wrapped(t, whole[axis])) } else { stated[axis] });
    if range == whole {
        return Ok(None);
    }
    let mut result = result.try_clone()?;
    for is_last in [!may_add_knots, true] {
        let leaders = leaders(&result, if wraps[0] { whole } else { range }, ends, cx)?;
        let conditions = conditions(source, &result, range, ends, &leaders, cx)?;
        if let Some(moves) = least_moves(conditions, is_last, cx)? {
            if moves.is_empty() {
                return Ok(None);
            }
            let Spline { knots, mut net } = result;
            for (point, leader) in net.points.chunks_exact_mut(net.dimension).zip(leaders) {
                let step = leader.map_or([0.0; 3], |leader| moves[leader]);
                point.iter_mut().zip(step).filter(|(_, step)| *step != 0.0).for_each(|(x, step)| *x += step);
            }
            return Spline::new(knots, net.dimension, net.points, net.weights).map(Some);
        }
        if is_last {
            break;
        }
        for axis in Axis::first(source.knots.len()).filter(|&axis| range[axis] != whole[axis]) {
            let [start, end] = [stated[axis][0].max(whole[axis][0]), stated[axis][1].min(whole[axis][1])];
            let [start, end] = if wraps[axis] { whole[axis] } else { [start, end] };
            let cuts = [0.25, 0.5, 0.75].map(|share| start + share * (end - start));
            let cuts = cuts.into_iter().filter(|_| start < end);
            result = result.insert_knots(axis.index(), &apart(cuts, &result.knots[axis], &source.knots[axis]), cx)?;
        }
    }
    fail!(Unattainable, "the result has too few points to keep the ends of the range that the spline's record states")
}

/// Those of `cuts` that a kernel can tell from `knots` and from each other. A knot so near serves in place of the cut.
fn apart(cuts: impl Iterator<Item = f64>, knots: &Knots, source: &Knots) -> Vec<f64> {
    let (least, mut kept) = (source.least_new_span(), Vec::new());
    for cut in cuts {
        if knots.values.iter().chain(&kept).all(|&knot| knot != cut && (knot - cut).abs() >= least) {
            kept.push(cut);
        }
    }
    kept
}

/// The parameter in the domain of a closed spline for which `t` stands.
fn wrapped(t: f64, [start, end]: [f64; 2]) -> f64 {
    if (start..=end).contains(&t) { t } else { (start + (t - start).rem_euclid(end - start)).min(end) }
}

/// Each control point follows the move of a leader. That is mostly the point itself, but across a seam it is its twin,
/// and a point that must stay has none.
fn leaders(result: &Spline, range: Region, ends: [End; 2], cx: &Context) -> Result<Vec<Option<usize>>> {
    let (whole, [rows, columns], net) = (domain(result), result.counts(), &result.net);
    let mut leaders = cx.collect((0..result.count()).map(Some))?;
    if result.knots.len() == 1 {
        // An end of the domain stays if it is that of the range, or if a reader may stop there in its place.
        let kept = |side: Side| match range[0][side] {
            t if t == whole[0][side] => ends[side].points().min(rows.saturating_sub(2)),
            t => usize::from(t < whole[0][0] || t > whole[0][1]),
        };
        leaders[..kept(Side::Start)].fill(None);
        leaders[rows - kept(Side::End)..].fill(None);
        return Ok(leaders);
    }
    // A surface keeps its corners, its collapsed edges and its seams.
    [0, columns - 1, (rows - 1) * columns, rows * columns - 1].into_iter().for_each(|corner| leaders[corner] = None);
    for axis in [Axis::V, Axis::U] {
        let edge = |side| edge_indices([rows, columns], axis, side);
        let twins = || edge(Side::Start).zip(edge(Side::End));
        if twins().all(|(first, last)| net.point(first) == net.point(last)) {
            twins().for_each(|(first, last)| leaders[last] = leaders[first]);
        }
        for side in Side::BOTH {
            if edge(side).zip(edge(side).skip(1)).all(|(a, b)| net.point(a) == net.point(b)) {
                edge(side).for_each(|index| leaders[index] = None);
            }
        }
    }
    Ok(leaders)
}

/// The conditions at those corners of `range` that are not corners of the domain. Points come before tangents.
fn conditions(
    source: &Spline,
    result: &Spline,
    range: Region,
    ends: [End; 2],
    leaders: &[Option<usize>],
    cx: &Context,
) -> Result<Vec<Condition>> {
    let (whole, directions) = (domain(source), source.knots.len());
    let wide = union(range, whole);
    let widened = |spline: &Spline| if wide == whole { spline.try_clone() } else { Ok(continued(spline, wide, cx)?.0) };
    let (old, new, dimension) = (widened(source)?, widened(result)?, source.dimension());
    let noise = gamma(8) * largest(source.points());
    let mut all = Vec::new();
    for corner in (0..1 << directions).map(|corner: usize| [Side::BOTH[corner % 2], Side::BOTH[corner / 2]]) {
        let at = Axis::BOTH.map(|axis| range[axis][corner[axis]]);
        let is_kept = Axis::first(directions).all(|axis| ends[corner[axis]] != End::Free);
        if !is_kept || Axis::first(directions).all(|axis| at[axis] == whole[axis][corner[axis]]) {
            continue;
        }
        let (wanted, found) = (old.derivatives(&at[..directions], 1)?, new.derivatives(&at[..directions], 1)?);
        let part = |all: &[f64], order: usize| affine::point(&all[order * dimension..][..dimension]);
        let [values, _] = factors(result, at, leaders, cx)?;
        let change = affine::difference(part(&wanted, 0), part(&found, 0));
        all.push(Condition { factors: values, change, noise, is_tangent: false });
        let is_inside = at[0] > whole[0][0] && at[0] < whole[0][1];
        if directions == 1 && is_inside && ends[corner[0]].points() > 1 && result.knots[0].degree > 1 {
            // The end of a range takes its tangent from the span before it.
            let at = if corner[0] == Side::End { at[0].next_down() } else { at[0] };
            let (wanted, found) = (part(&old.derivatives(&[at], 1)?, 1), part(&new.derivatives(&[at], 1)?, 1));
            let [_, slopes] = factors(result, [at, 0.0], leaders, cx)?;
            let (slope_noise, (mut along, mut across)) = (noise * largest(&slopes), (wanted, found));
            normalise(&mut along);
            reject(&mut across, &along);
            // Where the range all but ends with the domain, the result has the tangent already, though at another speed.
            let is_met = length(&change) <= noise && length(&across) <= slope_noise && dot(&wanted, &found) > 0.0;
            let change =
                if is_met && ends[corner[0]] == End::G1 { [0.0; 3] } else { affine::difference(wanted, found) };
            all.push(Condition { factors: slopes, change, noise: slope_noise, is_tangent: true });
        }
    }
    all.sort_by_key(|condition| condition.is_tangent);
    Ok(all)
}

/// The factor of the move of each control point in the value at `at`, and in the derivative by the first parameter.
fn factors(spline: &Spline, at: [f64; 2], leaders: &[Option<usize>], cx: &Context) -> Result<[Vec<f64>; 2]> {
    let ((first, u, du), columns) = (basis(&spline.knots[0], at[0]), spline.counts()[1]);
    let (left, v, _) = spline.knots.get(1).map_or((0, vec![1.0], Vec::new()), |knots| basis(knots, at[1]));
    let (mut values, mut slopes) = (cx.filled(spline.count(), 0.0)?, cx.filled(spline.count(), 0.0)?);
    for (i, j) in (0..u.len()).flat_map(|i| (0..v.len()).map(move |j| (i, j))) {
        let index = (first + i) * columns + left + j;
        (values[index], slopes[index]) =
            (u[i] * v[j] * spline.net.weight(index), du[i] * v[j] * spline.net.weight(index));
    }
    let (weight, rate): (f64, f64) = (values.iter().sum(), slopes.iter().sum());
    let mut led = [cx.filled(spline.count(), 0.0)?, cx.filled(spline.count(), 0.0)?];
    for (index, leader) in leaders.iter().enumerate().filter_map(|(index, leader)| Some((index, (*leader)?))) {
        let share = values[index] / weight;
        led[0][leader] += share;
        led[1][leader] += (slopes[index] - share * rate) / weight;
    }
    Ok(led)
}

/// The first B-spline that acts at `t`, and the values and derivatives from it on.
fn basis(knots: &Knots, t: f64) -> (usize, Vec<f64>, Vec<f64>) {
    let ([start, end], degree) = (knots.domain(), knots.degree);
    let span = knots.span_at(t.clamp(start, end));
    let (mut values, mut slopes) = (vec![0.0; degree + 1], vec![0.0; degree + 1]);
    if degree > 0 {
        knots.basis(span, t, &mut values[..degree]);
    }
    for i in 0..degree {
        let slope = degree as f64 * values[i] / (knots.values[span + 1 + i] - knots.values[span + 1 + i - degree]);
        (slopes[i], slopes[i + 1]) = (slopes[i] - slope, slope);
    }
    knots.basis(span, t, &mut values);
    (span - degree, values, slopes)
}

/// The least moves of the control points that meet the conditions, which are none at all if those are met already. Each
/// condition moves them only in ways that leave those before it alone. There is no answer if one cannot be met,
/// except that at the last try a tangent is given up.
fn least_moves(conditions: Vec<Condition>, is_last: bool, cx: &Context) -> Result<Option<Vec<Point>>> {
    let (mut moves, mut earlier) = (Vec::<Point>::new(), Vec::<Vec<f64>>::new());
    for Condition { factors, change, noise, is_tangent } in conditions {
        cx.tick(64 * factors.len())?;
        let done = |k: usize| factors.iter().zip(&moves).map(|(factor, step)| factor * step[k]).sum::<f64>();
        let left: Point = std::array::from_fn(|k| change[k] - done(k));
        let mut own = cx.copied(&factors)?;
        // The second round removes the rounding of the first.
        earlier.iter().chain(&earlier).for_each(|other| reject(&mut own, other));
        let has_room = length(&own) > ROOM * length(&factors);
        if !has_room && length(&left) > noise && !(is_tangent && is_last) {
            return Ok(None);
        }
        if has_room {
            let size = normalise(&mut own);
            if length(&left) > noise {
                cx.resize(&mut moves, own.len(), [0.0; 3])?;
                for (step, factor) in moves.iter_mut().zip(&own) {
                    *step = std::array::from_fn(|k| step[k] + left[k] * (factor / size));
                }
            }
            earlier.push(own);
        }
    }
    Ok(Some(moves))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cuts_keep_their_distance_from_knots_and_from_each_other() {
        let knots = |inner: &[f64]| Knots::new(1, [&[0.0; 2], inner, &[1.0; 2]].concat()).unwrap();
        let cuts = [0.25, 0.25 + 1e-7, 0.5_f64.next_up(), 0.75, 1.0 - 1e-7];
        assert_eq!(apart(cuts.into_iter(), &knots(&[0.5]), &knots(&[])), [0.25, 0.75]);
        // This source has knots 1e-7 apart, so a tenth of that is enough.
        let allowed = [0.25, 0.25 + 1e-7, 0.75, 1.0 - 1e-7];
        assert_eq!(apart(cuts.into_iter(), &knots(&[0.5]), &knots(&[1e-7])), allowed);
    }
}
