//! Where the sampling of an edge starts.

use crate::geometry::affine::at_share;
use crate::geometry::exact::{SurfaceForm, breaks};
use crate::kernel::Axis;
use crate::model::brep::{Edge, Part};
use crate::{Context, Result};

/// The search starts with at least this many intervals, unless the edge is straight and its faces are planes.
const INTERVALS: usize = 6;
/// Each stretch between two knots starts as this many intervals.
const INTERVALS_PER_SPAN: usize = 2;

/// Rising shares from 0 to 1: the edge's knots, about where it crosses those of its faces, and some more between them.
pub(super) fn seeds(part: &Part, edge: &Edge, cx: &Context) -> Result<Vec<f64>> {
    let own = breaks([0.0, 1.0], |range| edge.path.break_in(range), cx)?;
    let (mut crossings, mut is_plain) = (Vec::new(), edge.path.is_straight());
    for &id in &edge.uses {
        let Ok(surface) = &part.faces[id.face].surface else { continue };
        is_plain &= matches!(*surface.form, SurfaceForm::Plane { .. });
        for pair in part.coedge(id).trail.windows(2).filter(|pair| pair[0].share < pair[1].share) {
            for axis in Axis::BOTH {
                let [from, to] = [pair[0].at[axis], pair[1].at[axis]];
                if surface.break_in(axis, [from.min(to), from.max(to)]).is_none() {
                    continue;
                }
                let knots = breaks([from.min(to), from.max(to)], |range| surface.break_in(axis, range), cx)?;
                let share = |knot: &f64| at_share([pair[0].share, pair[1].share], (knot - from) / (to - from));
                cx.extend(&mut crossings, knots[1..knots.len() - 1].iter().map(share))?;
            }
        }
    }
    cx.sort_by(&mut crossings, f64::total_cmp)?;
    // An edge mostly has the knots of its faces, so a crossing counts only where it is well away from those before it.
    let apart = 0.25 / (own.len() + crossings.len()) as f64;
    let (mut ends, mut crossings) = (vec![0.0], crossings.into_iter().peekable());
    for &knot in &own[1..] {
        while let Some(crossing) = crossings.next_if(|&crossing| crossing < knot) {
            if crossing - ends[ends.len() - 1] > apart && knot - crossing > apart {
                cx.push(&mut ends, crossing)?;
            }
        }
        cx.push(&mut ends, knot)?;
    }
    let divided = ends.windows(2).flat_map(|pair| {
        let width = pair[1] - pair[0];
        let count = if is_plain { 1 } else { INTERVALS_PER_SPAN.max((INTERVALS as f64 * width).ceil() as usize) };
        (0..count).map(move |step| pair[0] + width * step as f64 / count as f64)
    });
    cx.collect(divided.chain([1.0]))
}
