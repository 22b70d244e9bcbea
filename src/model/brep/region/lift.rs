//! Joining the trails of a loop into one line in parameters.
//!
//! On a closed surface each trail may lie in any period. At an ordinary vertex the next one is moved to where the last
//! one ends. At a pole the loop travels along a parameter line that is a single point, so the distance is known only up to
//! whole periods. It follows from the side on which the face lies, or else from the need to close the loop.

use std::ops::Range;

use super::side::is_compact;
use crate::algebra::span::bounding;
use crate::error::near;
use crate::geometry::affine::mixed;
use crate::geometry::exact::{Pole, Surface, Uv};
use crate::geometry::vector::distance;
use crate::kernel::Axis;
use crate::model::brep::topology::{Loop, Station};
use crate::{Context, Result};

/// Trails that leave a pole within this share of a period of each other are the two sides of a seam.
const SEAM: f64 = 1e-3;
/// Within this share they may be those of a sharp corner too, and only closing the loop tells which.
const SHARP: f64 = 0.05;
/// The ends of two trails at a vertex become one if they are within this share of the loop's extent.
const JOINED: f64 = 0.02;

/// A part of a trail that passes through no pole.
struct Run {
    coedge: usize,
    stations: Range<usize>,
    /// The first and the last station in the direction of the loop, and a place in between.
    ends: [Station; 2],
    inner: Uv,
    is_trimmed: bool,
    /// The periods by which it moves.
    shift: Uv,
}

impl Loop {
    /// The places of all stations, in order.
    pub(super) fn places(&self) -> impl Iterator<Item = Uv> + Clone + '_ {
        self.coedges.iter().flat_map(|coedge| {
            let last = coedge.trail.len() - 1;
            (0..=last).map(move |k| coedge.trail[if coedge.is_reversed { last - k } else { k }].at)
        })
    }
}

fn runs(ring: &Loop, cx: &Context) -> Result<Vec<Run>> {
    let mut runs = Vec::new();
    for (index, coedge) in ring.coedges.iter().enumerate() {
        let (first, mut start) = (runs.len(), 0);
        for stations in coedge.trail.chunk_by(|a, b| a.share != b.share) {
            let mut ends = [stations[0], stations[stations.len() - 1]];
            ends.rotate_left(usize::from(coedge.is_reversed));
            let inner = mixed(stations[(stations.len() - 1) / 2].at, stations[stations.len() / 2].at, 0.5);
            let (stations, is_trimmed) = (start..start + stations.len(), coedge.trim.is_some());
            start = stations.end;
            cx.push(&mut runs, Run { coedge: index, stations, ends, inner, is_trimmed, shift: [0.0; 2] })?;
        }
        if coedge.is_reversed {
            runs[first..].reverse();
        }
    }
    Ok(runs)
}

/// Moves the trails of a loop into line, and sets its advance.
pub(super) fn lift(ring: &mut Loop, surface: &Surface, precision: f64, cx: &Context) -> Result<()> {
    let mut runs = runs(ring, cx)?;
    // The pole whose travel closes the loop, as the run that follows it.
    let (mut shift, mut closing) = ([0.0; 2], None);
    for next in 1..=runs.len() {
        let (before, after) = (&runs[next - 1], &runs[next % runs.len()]);
        let (from, to) = (before.ends[1], after.ends[0]);
        let mut step = Axis::BOTH.map(|axis| surface.domain[axis].periods_in(from.at[axis] - to.at[axis]));
        let joint = surface.point(from.at);
        let away = |at: Uv| distance(&surface.point(at), &joint);
        let is_still = || away(mixed(from.at, to.at, 0.37)) <= (16.0 * precision).min(away(before.inner) / 16.0);
        if before.is_trimmed && after.is_trimmed && step != [0.0; 2] && is_still() {
            // The file's own curves say how far the loop travels along a collapsed side.
            step = [0.0; 2];
        } else if let Some(pole) = pole_between(surface, from, to).filter(|_| !(before.is_trimmed && after.is_trimmed))
        {
            let (along, period) = (pole.along, surface.domain[pole.along].width());
            let is_beyond = from.at[along.other()] > before.inner[along.other()];
            let sense = if is_beyond == (along == Axis::V) { 1.0 } else { -1.0 };
            let travel = sense * (to.at[along] + step[along] - from.at[along]) / period;
            if travel.abs() < SEAM || (travel < 0.0 && ring.is_oriented) {
                step[along] += sense * period;
            }
            if travel.abs() < SHARP || !(ring.is_oriented && is_compact(surface)) {
                closing = Some((next, along));
            }
        }
        // Two places of one vertex with a long way between them are on different sheets, as on two turns of a thread.
        let (next_place, size) = ([to.at[0] + step[0], to.at[1] + step[1]], away(before.inner).max(away(after.inner)));
        if away(mixed(from.at, next_place, 0.37)) > (16.0 * (precision + away(next_place))).max(0.5 * size) {
            fail!(InvalidInput, "its edges meet {}, but not on its surface", near(joint));
        }
        shift = [shift[0] + step[0], shift[1] + step[1]];
        if let Some(run) = runs.get_mut(next) {
            run.shift = shift;
        }
    }
    if let Some((next, along)) = closing {
        runs[next..].iter_mut().for_each(|run| run.shift[along] -= shift[along]);
        shift[along] = 0.0;
    }
    ring.advance = Axis::BOTH.map(|axis| surface.domain[axis].periods_in(shift[axis]));
    for run in &runs {
        for station in &mut ring.coedges[run.coedge].trail[run.stations.clone()] {
            station.at = [station.at[0] + run.shift[0], station.at[1] + run.shift[1]];
        }
    }
    join_ends(ring);
    Ok(())
}

/// The pole at which two stations meet, if its parameter line is closed.
fn pole_between(surface: &Surface, from: Station, to: Station) -> Option<&Pole> {
    let station = [from, to].into_iter().find(|station| station.is_pole)?;
    let away = |pole: &&Pole| distance(&pole.point, &surface.point(station.at));
    surface.poles.iter().min_by(|a, b| away(a).total_cmp(&away(b))).filter(|pole| surface.domain[pole.along].is_closed)
}

/// Gives each vertex one place, where the curves that meet there miss each other a little.
fn join_ends(ring: &mut Loop) {
    let (extent, count) = (bounding(ring.places()).map(|[low, high]| high - low), ring.coedges.len());
    for before in 0..count {
        let (after, advance) = ((before + 1) % count, if before + 1 == count { ring.advance } else { [0.0; 2] });
        let end = |index: usize, is_last: bool| {
            let coedge = &ring.coedges[index];
            if is_last == coedge.is_reversed { 0 } else { coedge.trail.len() - 1 }
        };
        let (last, first) = (end(before, true), end(after, false));
        let (from, to) = (ring.coedges[before].trail[last].at, ring.coedges[after].trail[first].at);
        let to = [to[0] + advance[0], to[1] + advance[1]];
        if (0..2).all(|k| (to[k] - from[k]).abs() <= JOINED * extent[k].max(1e-6 * extent[1 - k])) {
            let middle = mixed(from, to, 0.5);
            ring.coedges[before].trail[last].at = middle;
            ring.coedges[after].trail[first].at = [middle[0] - advance[0], middle[1] - advance[1]];
        }
    }
}
