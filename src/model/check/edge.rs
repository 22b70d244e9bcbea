//! Measuring one edge against its faces.

use std::cell::Cell;

use super::sampling::{integral, maxima};
use super::seeds::seeds;
use super::side::{Side, Spot};
use crate::certify::derived::polygon::angle;
use crate::geometry::affine::{Point, difference, unit};
use crate::geometry::exact::{Foot, Uv};
use crate::geometry::vector::{cross, distance, dot, length};
use crate::model::brep::{CoedgeId, Edge, Part};
use crate::{Context, Result};

/// The search is not refined for a gap below this share of the part's precision, nor for an angle below this many
/// degrees, nor for a jump in curvature that would turn the normal by this many radians over the edge's length.
const GAP_NOISE: f64 = 1e-3;
const KINK_NOISE: f64 = 1e-5;
const CURVATURE_NOISE: f64 = 1e-5;
/// An edge may run on past the end of a surface. Within this share of it from a vertex, that is a gap of the vertex, as
/// kernels cover it by the vertex's tolerance and not by the edge's.
const AT_VERTEX: f64 = 0.02;
/// A descent may stop short of the end of a surface by this share of its distance.
const AT_SIDE: f64 = 0.01;
/// The shares at which an edge gets a first look. Uneven ones do not hit a shape's symmetries.
const GLANCES: [f64; 3] = [0.48, 0.13, 0.9];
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
    /// The largest curvature across it that was seen on either face.
    pub(crate) curvature: f64,
}

/// One of the things that are measured along an edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Figure {
    Gap,
    Kink,
    CurvatureJump,
    VertexGap,
}

impl Figure {
    pub(crate) const ALL: [Self; 4] = [Self::Gap, Self::Kink, Self::CurvatureJump, Self::VertexGap];

    /// The order of the derivatives of a surface on which it depends.
    pub(crate) fn order(self) -> usize {
        [0, 1, 2, 0][self as usize]
    }
}

impl Measures {
    pub(crate) fn peak(&self, figure: Figure) -> Option<Peak> {
        [self.gap, self.kink, self.curvature_jump, Some(self.vertex_gap)][figure as usize]
    }
}

/// Measures the `wanted` figures of an edge of a part whose regions are traced.
pub(crate) fn measure(part: &Part, edge: &Edge, wanted: &[Figure], cx: &Context) -> Result<Measures> {
    measure_above(part, edge, wanted, [0.0; 3], cx)
}

/// As `measure`, but a gap, a kink or a jump counts as no less than its `floor`, so that no time goes into lower peaks.
pub(crate) fn measure_above(
    part: &Part,
    edge: &Edge,
    wanted: &[Figure],
    floor: [f64; 3],
    cx: &Context,
) -> Result<Measures> {
    let (path, seeds) = (&edge.path, seeds(part, edge, cx)?);
    cx.tick(500 * seeds.len())?;
    let speed = |share| length(&path.slope(share)[1]);
    let edge_length: f64 = seeds.windows(2).map(|pair| integral([pair[0], pair[1]], speed)).sum();
    let noise = [GAP_NOISE * part.precision, KINK_NOISE, CURVATURE_NOISE / edge_length];
    let raised =
        |values: [Option<f64>; 3]| [0, 1, 2].map(|k| values[k].map(|x| if x < floor[k] { floor[k] } else { x }));
    let survey = |feet: &Feet| maxima(&seeds, noise, |share| feet.values(share, edge_length, cx).map(raised), cx);
    let mut feet = Feet::new(part, edge, wanted, f64::INFINITY);
    let mut found = survey(&feet)?;
    if let Some((gap, share)) = found[0].filter(|&(gap, _)| gap > part.precision.max(floor[0])) {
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
        let overshoot = if wanted.contains(&Figure::VertexGap) { feet.overshoot(side as f64, cx)? } else { 0.0 };
        Ok(Peak { value: distance(&at, &part.vertices[edge.vertices[side]]).max(overshoot), at })
    });
    let vertex_gap = start.and_then(|start: Peak| end.map(|end| if end.value > start.value { end } else { start }))?;
    Ok(Measures { length: edge_length, gap, vertex_gap, kink, curvature_jump, curvature: feet.curvature.get() })
}

/// The gap, the kink or the jump in curvature at one `share` of an edge that is about `edge_length` long.
pub(crate) fn value_at(
    part: &Part,
    edge: &Edge,
    figure: Figure,
    share: f64,
    edge_length: f64,
    cx: &Context,
) -> Result<Option<f64>> {
    let trusted = if figure == Figure::Gap { part.precision } else { f64::INFINITY };
    let values = Feet::new(part, edge, &[figure], trusted).values(share, edge_length, cx)?;
    Ok(values.get(figure as usize).copied().flatten())
}

/// The kinks at a few places of an edge, which tell most sharp edges from smooth ones.
pub(crate) fn glances(part: &Part, edge: &Edge, cx: &Context) -> impl Iterator<Item = Result<f64>> {
    let length = 2.0 * distance(&edge.path.point(0.0), &edge.path.point(0.5));
    GLANCES.into_iter().filter_map(move |share| value_at(part, edge, Figure::Kink, share, length, cx).transpose())
}

/// Finds the nearest places of an edge's faces.
struct Feet<'a> {
    part: &'a Part,
    edge: &'a Edge,
    wanted: &'a [Figure],
    /// A descent from the edge's trail is taken at its word up to this distance.
    trusted: f64,
    /// Where the last search ended for the first and for the other uses. The next place is usually close to that.
    last: [Cell<Option<Uv>>; 2],
    /// The largest curvature across the edge so far.
    curvature: Cell<f64>,
}

impl<'a> Feet<'a> {
    fn new(part: &'a Part, edge: &'a Edge, wanted: &'a [Figure], trusted: f64) -> Self {
        Self { part, edge, wanted, trusted, last: Default::default(), curvature: Cell::new(0.0) }
    }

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
        let [on, du, dv] = surface.jet(foot.at);
        let is_at_side = surface.domain.iter().zip(foot.at).zip([du, dv]).any(|((own, t), slope)| {
            !own.is_closed && own.ends.iter().any(|end| (end - t).abs() * length(&slope) <= AT_SIDE * foot.distance)
        });
        if is_at_side { dot(&difference(point, on), &unit(tangent)).abs().max(0.0) } else { 0.0 }
    }

    /// The distance of a spot from its foot, without the part that belongs to a vertex.
    fn across(&self, place: usize, foot: Foot, &Spot { share, point, tangent, .. }: &Spot) -> f64 {
        let along = if share.min(1.0 - share) < AT_VERTEX { self.along(place, foot, [point, tangent]) } else { 0.0 };
        if along > 0.0 { (foot.distance * foot.distance - along * along).max(0.0).sqrt() } else { foot.distance }
    }

    /// How far one end of the edge runs on past the surfaces of its faces.
    fn overshoot(&self, share: f64, cx: &Context) -> Result<f64> {
        let (slope, mut most) = (self.edge.path.slope(share), 0.0_f64);
        let searching = Feet::new(self.part, self.edge, self.wanted, self.part.precision);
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
        let wants = |figure| self.wanted.contains(&figure);
        for (place, &id) in uses.iter().enumerate() {
            cx.tick(1000)?;
            let Some(foot) = self.foot(place, share, point, cx)? else { continue };
            if wants(Figure::Gap) {
                let across = self.across(place, foot, &spot).max(self.slit(id, share, point, cx)?);
                gap = Some(gap.map_or(across, |gap| gap.max(across)));
            }
            if uses.len() == 2 && (wants(Figure::Kink) || wants(Figure::CurvatureJump)) {
                sides[place] = Side::new(self.part, id, &spot, foot);
            }
        }
        let [Some(a), Some(b)] = sides else { return Ok([gap, None, None]) };
        let b = b.facing_like(&a, self.part);
        self.curvature.set(self.curvature.get().max(a.curvature.abs()).max(b.curvature.abs()));
        let kink = wants(Figure::Kink).then(|| angle((a.normal, b.normal)).to_degrees());
        Ok([gap, kink, wants(Figure::CurvatureJump).then_some((a.curvature - b.curvature).abs())])
    }
}
