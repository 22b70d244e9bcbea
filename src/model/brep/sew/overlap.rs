//! The stretches along which two open edges coincide.

use super::strand::{PROBES, Strand, rough_length};
use crate::geometry::affine::{Point, at_share, mixed};
use crate::geometry::vector::distance;
use crate::model::brep::topology::Part;
use crate::{Context, Result};

/// Gaps below this share of the sewing distance count as equal, so that rounding does not choose among partners.
const NEGLIGIBLE: f64 = 1e-4;
/// Two anchors within the sewing distance are still distinct if this share of an edge lies between them. The edge is
/// then short, or closed.
const DISTINCT: f64 = 0.25;
/// Judged by the chords alone, they are surely the same within this share.
const SAME_CORNER: f64 = 0.02;
/// Two closed edges have four anchors. More arise only if an edge winds about within the sewing distance.
const MOST_ANCHORS: usize = 8;
/// A stretch is compared at no more points than this, since each of them is sought along all of the other.
const MOST_PROBES: usize = 128;

/// A stretch of one strand that coincides with a stretch of another.
#[derive(Clone, Copy)]
pub(super) struct Overlap {
    pub(super) strands: [usize; 2],
    /// The shares of each strand, which rise.
    pub(super) ranges: [[f64; 2]; 2],
    pub(super) is_opposed: bool,
    /// The largest distance between the two that was measured.
    pub(super) gap: f64,
    /// Whether it is shorter than the sewing distance.
    pub(super) is_short: bool,
}

/// A place where one strand ends on the other. An overlap runs from one of these to another.
#[derive(Clone, Copy)]
struct Anchor {
    shares: [f64; 2],
    point: Point,
    gap: f64,
}

/// The overlaps of a pair of strands. They may exclude each other.
pub(super) fn find(
    part: &Part,
    strands: &[Strand],
    pair: [usize; 2],
    reach: f64,
    cx: &Context,
) -> Result<Vec<Overlap>> {
    let (both, mut overlaps) = (pair.map(|index| &strands[index]), Vec::new());
    let anchors = if meet_at_one_corner(both, reach) { Vec::new() } else { anchors(both, reach) };
    cx.tick(1024 * (both[0].chords.len() + both[1].chords.len()) * (1 + anchors.len()))?;
    for (index, from) in anchors.iter().enumerate() {
        for to in &anchors[..index] {
            let ranges = [0, 1].map(|k| [from.shares[k].min(to.shares[k]), from.shares[k].max(to.shares[k])]);
            let is_opposed = (from.shares[0] < to.shares[0]) != (from.shares[1] < to.shares[1]);
            if !ranges.iter().all(|range| range[0] < range[1]) {
                continue;
            }
            let Some(gap) = gap_along(both, ranges, is_opposed, reach) else { continue };
            let gap = gap.max(from.gap).max(to.gap).max(NEGLIGIBLE * reach);
            let [a, b] = [0, 1].map(|k| rough_length(&both[k].path, ranges[k]));
            // A short edge is within reach of all that passes by, but it coincides only with what runs along it.
            let runs_along = a.max(b) <= 2.0 * a.min(b) && (2.0 * gap <= a.min(b) || a.min(b) > 2.0 * reach);
            let overlap = Overlap { strands: pair, ranges, is_opposed, gap, is_short: a.min(b) < reach };
            if runs_along && (both[0].user.face != both[1].user.face || is_seam(part, both, &overlap, reach, cx)?) {
                cx.push(&mut overlaps, overlap)?;
            }
        }
    }
    Ok(overlaps)
}

/// Whether two strands only touch with one end each, as most neighbours do. Their chords are enough to tell that.
fn meet_at_one_corner(both: [&Strand; 2], reach: f64) -> bool {
    let mut corner = None;
    for side in 0..2 {
        for (point, end) in both[side].ends().into_iter().zip([0.0, 1.0]) {
            for share in both[1 - side].passes(point, reach) {
                let shares = if side == 0 { [end, share] } else { [share, end] };
                let (first, place): ([f64; 2], Point) = *corner.get_or_insert((shares, point));
                if distance(&place, &point) > reach || (0..2).any(|k| (first[k] - shares[k]).abs() > SAME_CORNER) {
                    return false;
                }
            }
        }
    }
    true
}

fn anchors(both: [&Strand; 2], reach: f64) -> Vec<Anchor> {
    let mut anchors = Vec::<Anchor>::new();
    for side in 0..2 {
        for (point, end) in both[side].ends().into_iter().zip([0.0, 1.0]) {
            for foot in both[1 - side].feet(point, [0.0, 1.0], reach, NEGLIGIBLE * reach) {
                let shares = if side == 0 { [end, foot.at] } else { [foot.at, end] };
                let new = Anchor { shares, point, gap: foot.distance };
                let same = anchors.iter().position(|old| {
                    (0..2).all(|k| (old.shares[k] - shares[k]).abs() < DISTINCT)
                        && distance(&old.point, &point) <= reach
                });
                match same {
                    Some(old) if new.gap < anchors[old].gap => anchors[old] = new,
                    None if anchors.len() < MOST_ANCHORS => anchors.push(new),
                    _ => {}
                }
            }
        }
    }
    anchors
}

/// The largest distance of either stretch from the other, if they stay within `reach` and run as `is_opposed` says.
fn gap_along(both: [&Strand; 2], ranges: [[f64; 2]; 2], is_opposed: bool, reach: f64) -> Option<f64> {
    let mut gap: f64 = 0.0;
    for (own, other) in [(0, 1), (1, 0)] {
        let mut foot = |point: Point| {
            let feet = both[other].feet(point, ranges[other], reach, NEGLIGIBLE * reach);
            let foot = feet.min_by(|a, b| a.distance.total_cmp(&b.distance))?;
            gap = gap.max(foot.distance);
            Some(foot.at)
        };
        let mut probe = |index: usize| foot(both[own].path.point(at_share(ranges[own], PROBES[index])));
        // The ends of two closed edges do not tell their directions.
        let (_, first, last) = (probe(1)?, probe(0)?, probe(2)?);
        if (last < first) != is_opposed {
            return None;
        }
        let is_inside = |share: f64| ranges[own][0] < share && share < ranges[own][1];
        let inside = both[own].chords.iter().filter(|chord| is_inside(chord.shares[0]));
        for chord in inside.clone().step_by(inside.count() / MOST_PROBES + 1) {
            foot(chord.ends[0])?;
        }
    }
    Some(gap)
}

/// Whether two edges of one face are the sides of a seam or a slit. Those of a narrow face have the face between them.
fn is_seam(part: &Part, both: [&Strand; 2], overlap: &Overlap, reach: f64, cx: &Context) -> Result<bool> {
    let Ok(surface) = &part.faces[both[0].user.face].surface else { return Ok(false) };
    if overlap.gap <= NEGLIGIBLE * reach {
        return Ok(true);
    }
    let [Some(first), Some(second)] = both.map(|strand| part.coedge(strand.user).trim.as_ref()) else {
        return Ok(surface.domain.iter().any(|domain| domain.is_closed));
    };
    let point = both[0].path.point(at_share(overlap.ranges[0], PROBES[1]));
    let [from, to] = [first, second].map(|trim| trim.foot(point, overlap.gap, cx).map(|foot| trim.place(foot.at)));
    // Halfway between the sides of a seam lies the far side of the surface.
    Ok(distance(&surface.point(mixed(from?, to?, 0.5)), &point) > 4.0 * overlap.gap)
}
