//! Which control points of a long curve are fitted together. The influence of one falls geometrically along the
//! others, so new knots need only their surroundings refitted, and a whole curve can pass through the cache in parts.

use std::ops::Range;

use crate::geometry::spline::Knots;
use crate::kernel::quad::Quad;
use crate::reduce::spline::tuning::{WINDOW_GAP, WINDOW_LENGTH, WINDOW_MARGIN, WINDOW_OVERLAP};
use crate::{Context, Result};

/// Gives each span on `knots` the error of the last `old` span that starts no later.
pub(super) fn inherit_errors((old, old_errors): (&Knots, &[f64]), (knots, errors): (&Knots, &mut [f64])) {
    let (mut old_spans, mut errors) = (old.values.windows(2), errors.iter_mut());
    let (mut old_errors, mut old_end, mut known) = (old_errors.iter(), f64::NEG_INFINITY, 0.0);
    for ends in knots.values.windows(2).filter(|ends| ends[0] < ends[1]) {
        while old_end <= ends[0] {
            let Some((old_ends, &error)) = old_spans.find(|ends| ends[0] < ends[1]).zip(old_errors.next()) else {
                return;
            };
            (old_end, known) = (old_ends[1], error);
        }
        errors.next().into_iter().for_each(|error| *error = known);
    }
}

/// Copies the control points of `old` whose B-splines are also on `knots`, and returns the ranges of the others.
pub(super) fn inherit(
    (old, old_net): (&Knots, &[Quad]),
    (knots, net): (&Knots, &mut [Quad]),
    cx: &Context,
) -> Result<Vec<Range<usize>>> {
    let (order, width) = (knots.degree + 1, net.len() / knots.count());
    let (mut changed, mut known, mut i, mut j) = (Vec::new(), 0, 0, 0);
    while i < knots.values.len() {
        let same = knots.values[i..].iter().zip(&old.values[j..]).take_while(|(new, old)| new == old).count();
        cx.tick(8 * same + 8)?;
        if same > order {
            let length = (same - order) * width;
            net[i * width..][..length].copy_from_slice(&old_net[j * width..][..length]);
            cx.push(&mut changed, known..i)?;
            known = i + same - order;
        }
        (i, j) = (i + same, j + same);
        match (knots.values.get(i), old.values.get(j)) {
            (Some(new), Some(old)) if old < new => j += 1,
            _ => i += 1,
        }
    }
    changed.push(known..knots.count());
    changed.retain(|range| !range.is_empty());
    Ok(changed)
}

/// The ranges of control points to fit, in order, so that all that have `changed` are. Each range starts and ends at an
/// end of the curve or beside `degree` points that can be held.
pub(super) fn cover(knots: &Knots, changed: &[Range<usize>], cx: &Context) -> Result<Vec<Range<usize>>> {
    let (degree, count) = (knots.degree, knots.count());
    // Points beside an end or a corner have conditions of their own.
    let can_hold = |first: usize| {
        let is_corner = |point: usize| knots.values[point + 1] == knots.values[point + degree.max(2)];
        first > degree && first + 2 * degree < count && !(first - 2..first + degree + 2).any(is_corner)
    };
    let start_by = |start: usize| (degree..=start).rev().find(|start| can_hold(start - degree)).unwrap_or(0);
    let end_from = |end: usize| (end..count).find(|&end| can_hold(end)).unwrap_or(count);
    let (mut joined, mut windows) = (cx.with_capacity::<Range<usize>>(changed.len())?, Vec::new());
    for range in changed {
        cx.tick(100 * degree)?;
        match joined.last_mut() {
            Some(last) if range.end + WINDOW_MARGIN <= last.end => {}
            Some(last) if start_by(range.start.saturating_sub(WINDOW_MARGIN)) < last.end + WINDOW_GAP * degree => {
                last.end = end_from(range.end + WINDOW_MARGIN);
            }
            _ => joined.push(start_by(range.start.saturating_sub(WINDOW_MARGIN))..end_from(range.end + WINDOW_MARGIN)),
        }
    }
    for Range { mut start, end: last } in joined {
        let mut end = start;
        while end < last {
            end = if last - end < 2 * WINDOW_LENGTH * degree { last } else { end_from(end + WINDOW_LENGTH * degree) };
            cx.push(&mut windows, start..end)?;
            if end < last {
                start = start_by(end - WINDOW_OVERLAP * degree);
            }
        }
    }
    Ok(windows)
}
