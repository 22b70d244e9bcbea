//! Measuring one edge against its faces.

use std::cell::Cell;

use super::sampling::{integral, maxima};
use super::side::{Side, Spot};
use crate::certify::derived::polygon::angle;
use crate::geometry::affine::{Point, at_share, difference, unit};
use crate::geometry::exact::{Foot, SurfaceForm, Uv, breaks};
use crate::geometry::vector::{cross, distance, dot, length};
use crate::kernel::Axis;
use crate::model::brep::{CoedgeId, Edge, Part};
use crate::{Context, Result};

/// The search starts with at least this many intervals, unless the edge is straight and its faces are planes.
const INTERVALS: usize = 6;
/// Each stretch between two knots starts as this many intervals.
const INTERVALS_PER_SPAN: usize = 2;
/// The search is not refined for a gap below this share of the part's precision, nor for an angle below this many
/// degrees, nor for a jump in curvature that would turn the normal by this many radians over the edge's length.
const GAP_NOISE: f64 = 1e-3;
const KINK_NOISE: f64 = 1e-5;
const CURVATURE_NOISE: f64 = 1e-5;
/// An edge may run on past the end of a surface. Within this share of it from a vertex, that is a gap of the vertex, as
/// kernels cover it by the vertex's tolerance and not by the edge's.
const AT_VERTEX: f64 = 0.02;
/// A search confirms a gap if it finds no place nearer than this share of it.
const CONFIRMED: f64 = 0.95;

/// The largest value that was found, and its place on the edge.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Peak {
    pub(crate) value: f64,
    pub(crate) at: Point,
}

/// What one edge measures, in millimetres and degrees.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Measures {
    pub(crate) length: f64,
    /// There is none if all its faces have faults.
    pub(crate) gap: Option<Peak>,
    /// The distance of its ends from its vertices, or by which they overshoot the surface of a face.
    pub(crate) vertex_gap: Peak,
    /// These two need exactly two uses, by faces that have normals there.
    pub(crate) kink: Option<Peak>,
    pub(crate) curvature_jump: Option<Peak>,
}

/// Measures an edge of a part whose regions are traced.
pub(crate) fn measure(part: &Part, edge: &Edge, cx: &Context) -> Result<Measures> {
    let (path, seeds) = (&edge.path, seeds(part, edge, cx)?);
    cx.tick(500 * seeds.len())?;
    let speed = |share| length(&path.slope(share)[1]);
    let edge_length: f64 = seeds.windows(2).map(|pair| integral([pair[0], pair[1]], speed)).sum();
    let noise = [GAP_NOISE * part.precision, KINK_NOISE, CURVATURE_NOISE / edge_length];
    let survey = |feet: &Feet| maxima(&seeds, noise, |share| feet.values(share, edge_length, cx), cx);
    let mut feet = Feet { part, edge, trusted: f64::INFINITY, last: Default::default() };
    let mut found = survey(&feet)?;
    if let Some((gap, share)) = found[0].filter(|&(gap, _)| gap > part.precision) {
        // A descent can stop short of the nearest point, so a gap counts only if a search of the surfaces confirms it.
        feet.trusted = CONFIRMED * gap;
        if let [Some(least), ..] = feet.values(share, edge_length, cx)?
            && least < feet.trusted
        {
            feet.trusted = least.max(part.precision);
            found = survey(&feet)?;
        }
    }
    let [gap, kink, curvature_jump] =
        found.map(|found| found.map(|(value, share)| Peak { value, at: path.point(share) }));
    let [start, end] = [0, 1].map(|side| {
        let at = path.point(side as f64);
        let overshoot = feet.overshoot(side as f64, cx)?;
        Ok(Peak { value: distance(&at, &part.vertices[edge.vertices[side]]).max(overshoot), at })
    });
    let vertex_gap = start.and_then(|start: Peak| end.map(|end| if end.value > start.value { end } else { start }))?;
    Ok(Measures { length: edge_length, gap, vertex_gap, kink, curvature_jump })
}

/// Finds the nearest places of an edge's faces.
struct Feet<'a> {
    part: &'a Part,
    edge: &'a Edge,
    /// A descent from the edge's trail is taken at its word up to this distance.
    trusted: f64,
    /// Where the last search ended for the first and for the other uses. The next place is usually close to that.
    last: [Cell<Option<Uv>>; 2],
}

impl Feet<'_> {
    fn foot(&self, place: usize, share: f64, point: Point, cx: &Context) -> Result<Option<Foot>> {
        let (id, last) = (self.edge.uses[place], &self.last[place.min(1)]);
        let (Some(mut foot), Ok(surface)) = (self.part.foot(id, share, point), &self.part.faces[id.face].surface)
        else {
            return Ok(None);
        };
        let nearer = |a: Foot, b: Foot| if b.distance < a.distance { b } else { a };
        if foot.distance > self.trusted {
            foot = last.get().map_or(foot, |start| nearer(foot, surface.foot_from(point, start, 0.0)));
            if foot.distance > self.trusted {
                foot = nearer(foot, surface.foot(point, GAP_NOISE * self.part.precision, cx)?);
            }
            last.set(Some(foot.at));
        }
        Ok(Some(foot))
    }

    /// How far a point of the edge, with its tangent, lies from a foot in the direction of the edge. That is nothing
    /// unless the surface ends before the edge does.
    fn along(&self, place: usize, foot: Foot, [point, tangent]: [Point; 2]) -> f64 {
        let Ok(surface) = &self.part.faces[self.edge.uses[place].face].surface else { return 0.0 };
        let is_at_side = surface.domain.iter().zip(foot.at).any(|(own, t)| !own.is_closed && own.ends.contains(&t));
        if is_at_side { dot(&difference(point, surface.point(foot.at)), &unit(tangent)).abs().max(0.0) } else { 0.0 }
    }

    /// How far one end of the edge runs on past the surfaces of its faces.
    fn overshoot(&self, share: f64, cx: &Context) -> Result<f64> {
        let (slope, mut most) = (self.edge.path.slope(share), 0.0_f64);
        let searching = Feet { trusted: self.part.precision, last: Default::default(), ..*self };
        for place in 0..self.edge.uses.len() {
            let along = |feet: &Feet| {
                feet.foot(place, share, slope[0], cx)
                    .map(|foot| foot.map_or(0.0, |foot| self.along(place, foot, slope)))
            };
            let first = along(self)?;
            most = most.max(if first > self.part.precision { along(&searching)? } else { first });
        }
        Ok(most)
    }

    /// How far a point of a sewn edge is from a face's own curve for it. Two faces in one plane have no other gap.
    fn slit(&self, id: CoedgeId, share: f64, point: Point, cx: &Context) -> Result<f64> {
        let Some(copy) = &self.part.coedge(id).copy else { return Ok(0.0) };
        let mut foot = copy.foot_from(point, share, 0.0);
        if foot.distance > self.trusted {
            foot = copy.foot(point, 0.0, cx)?;
        }
        // What lies past the end of that curve belongs to the vertex.
        let [on, tangent] = copy.slope(foot.at);
        Ok(foot.distance.min(length(&cross(&difference(point, on), &unit(tangent)))))
    }

    /// The gap, the kink and the jump in curvature at a share.
    fn values(&self, share: f64, edge_length: f64, cx: &Context) -> Result<[Option<f64>; 3]> {
        let ([point, tangent], uses) = (self.edge.path.slope(share), &self.edge.uses);
        let (spot, mut gap, mut sides) = (Spot { share, point, tangent, edge_length }, None::<f64>, [None, None]);
        for (place, &id) in uses.iter().enumerate() {
            cx.tick(1000)?;
            let Some(foot) = self.foot(place, share, point, cx)? else { continue };
            let along =
                if share.min(1.0 - share) < AT_VERTEX { self.along(place, foot, [point, tangent]) } else { 0.0 };
            let across = if along > 0.0 {
                (foot.distance * foot.distance - along * along).max(0.0).sqrt()
            } else {
                foot.distance
            };
            let across = across.max(self.slit(id, share, point, cx)?);
            gap = Some(gap.map_or(across, |gap| gap.max(across)));
            if uses.len() == 2 {
                sides[place] = Side::new(self.part, id, &spot, foot);
            }
        }
        let [Some(a), Some(b)] = sides else { return Ok([gap, None, None]) };
        Ok([gap, Some(angle((a.normal, b.normal)).to_degrees()), Some((a.curvature - b.curvature).abs())])
    }
}

/// Rising shares from 0 to 1: the edge's knots, about where it crosses those of its faces, and some more between them.
fn seeds(part: &Part, edge: &Edge, cx: &Context) -> Result<Vec<f64>> {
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
