//! Dividing an edge into segments that suit its curve and all its faces.

use super::node::{FOR_GAPS, Request, Segment, Vertex, corner, parts_needed};
use crate::certify::facets::{Chords, Corner, Verdict};
use crate::error::near;
use crate::geometry::affine::{Point, mixed};
use crate::geometry::exact::{Surface, SurfaceForm, Uv};
use crate::geometry::vector::{distance, dot, length};
use crate::model::brep::{Coedge, Edge, Part};
use crate::tessellate::cells::too_many_vertices;
use crate::{Context, Result};

/// A division aims at this share of its limit, since the proof will find a little more than was measured.
const AIM: f64 = 0.9;
/// The most parts into which a segment is cut at once. Their bends may differ, so each is then looked at again.
const MOST_PARTS: f64 = 8.0;
/// The places of an edge can jump, where it lies off a wrinkled surface. So within a segment that is shorter than this
/// share of the tolerance, and yet further than that from the surface, they are interpolated instead.
const SHORT: f64 = 0.1;
/// The shares at which an edge is sampled for a rough length. Uneven ones do not hit a shape's symmetries.
const PROBES: [f64; 6] = [0.0, 0.19, 0.41, 0.62, 0.83, 1.0];
/// No limit on straying is below this share of the precision, since places are found little better than that.
const FINEST: f64 = 0.01;
/// A segment is not cut for straying once it is shorter than this multiple of the limit.
const SHORTEST: f64 = 16.0;
/// A segment is cut at most this often, by when its ends are a rounding apart.
const CUTS: usize = 60;

/// A point of an edge. One at which the edge passes through a pole is listed twice, since it has two places there.
#[derive(Clone)]
pub(super) struct EdgePoint {
    pub(super) share: f64,
    pub(super) point: Point,
    /// Whether it is the second of two at a pole.
    is_repeat: bool,
    /// Its place on the face of each of the edge's uses.
    pub(super) places: Vec<Corner>,
}

pub(super) struct EdgePoints(pub(super) Vec<EdgePoint>);

/// What dividing one edge needs.
struct Divider<'a> {
    edge: &'a Edge,
    /// A face that has a fault has no surface.
    uses: Vec<Option<(&'a Surface, &'a Coedge)>>,
    precision: f64,
    request: Request,
    /// How far the edge may stray from a segment on a face, if that is limited.
    straying: Option<f64>,
    chords: Chords<'a>,
}

impl<'a> Divider<'a> {
    fn new(part: &'a Part, edge: &'a Edge, request: Request, cx: &Context) -> Result<Self> {
        let uses = edge.uses.iter().map(|&id| Some((part.faces[id.face].surface.as_ref().ok()?, part.coedge(id))));
        let chords = Chords::new(&edge.path, request.most_boxes());
        let straying = request.straying.map(|share| {
            let points = PROBES.map(|at| edge.path.point(at));
            (FINEST * part.precision)
                .max(share * points.windows(2).map(|pair| distance(&pair[0], &pair[1])).sum::<f64>())
        });
        Ok(Self { edge, uses: cx.collect(uses)?, precision: part.precision, request, straying, chords })
    }

    /// For each use on a curved face, how far a `part` of a segment lies beside its straight line in the parameters:
    /// as a distance in space, and as a step in the parameters.
    fn strays(&self, [from, to]: [&EdgePoint; 2], part: f64) -> Vec<(f64, Uv)> {
        let middle = self.point(from.share + part * (to.share - from.share), false);
        let stray = |index: usize, surface: &Surface| {
            let [a, b, at] = [from, to, &middle].map(|own| own.places[index].at);
            let [_, du, dv] = surface.jet(at);
            let speeds = [length(&du), length(&dv)];
            let [chord, aside] = [b, at].map(|end| [0, 1].map(|k| (end[k] - a[k]) * speeds[k]));
            let on_chord = mixed(a, b, dot(&chord, &aside) / dot(&chord, &chord));
            let apart = [0, 1].map(|k| at[k] - on_chord[k]);
            Some((length(&[0, 1].map(|k| apart[k] * speeds[k])), apart)).filter(|stray| stray.0.is_finite())
        };
        let is_curved = |(surface, _): &(&Surface, _)| !matches!(*surface.form, SurfaceForm::Plane { .. });
        let curved = self.uses.iter().map(|used| used.filter(is_curved)).enumerate();
        curved.map(|(index, used)| used.and_then(|(surface, _)| stray(index, surface)).unwrap_or_default()).collect()
    }

    fn point(&self, share: f64, is_repeat: bool) -> EdgePoint {
        let point = self.edge.path.point(share);
        let place = |(surface, coedge): (&Surface, &Coedge)| {
            corner(surface, coedge.place(surface, share, point, is_repeat, self.precision))
        };
        EdgePoint {
            share,
            point,
            is_repeat,
            places: self.uses.iter().map(|used| used.map(place).unwrap_or_default()).collect(),
        }
    }

    /// The point at a `part` of the way between two others.
    fn between(&self, [from, to]: [&EdgePoint; 2], part: f64) -> EdgePoint {
        let mut new = self.point(from.share + part * (to.share - from.share), false);
        if distance(&from.point, &new.point) + distance(&new.point, &to.point) < SHORT * self.request.tolerance {
            for (index, (surface, _)) in self.uses.iter().enumerate().filter_map(|(k, used)| Some((k, (*used)?))) {
                let ends = [from.places[index], to.places[index]];
                if parts_needed(surface, ends, SHORT * self.request.tolerance) > 1.0 {
                    new.places[index] = corner(surface, mixed(ends[0].at, ends[1].at, part));
                }
            }
        }
        new
    }

    /// Into how many parts a segment should be cut. It is 1 only if the segment is proved to follow the curve.
    fn parts(&mut self, [from, to]: [&EdgePoint; 2], cx: &Context) -> Result<usize> {
        let limit = (1.0 - FOR_GAPS) * self.request.tolerance;
        let middle = self.edge.path.point(0.5 * (from.share + to.share));
        let mut parts = (distance(&middle, &mixed(from.point, to.point, 0.5)) / (AIM * limit)).sqrt();
        for (index, used) in self.uses.iter().enumerate() {
            let (ends, limit) = ([from.places[index], to.places[index]], AIM * self.request.side_limit());
            parts = parts.max(used.map_or(0.0, |(surface, _)| parts_needed(surface, ends, limit)));
        }
        // Places can jump where an edge lies off its surface, and no division would end that.
        if let Some(limit) = self.straying.filter(|limit| distance(&from.point, &to.point) > SHORTEST * limit) {
            // The middle alone would overlook an inflection there.
            let strays = [0.23, 0.5, 0.79].into_iter().flat_map(|part| self.strays([from, to], part));
            parts = strays.fold(parts, |most, stray| most.max((stray.0 / limit).sqrt()));
        }
        if parts > self.request.max_vertices as f64 {
            return Err(too_many_vertices(self.request.tolerance, self.request.max_vertices));
        } else if parts > 1.0 {
            return Ok(if parts > MOST_PARTS { 2 } else { parts.ceil() as usize });
        }
        let ends = [from, to].map(|end| Corner { at: [end.share, 0.0], point: end.point });
        Ok(if let Verdict::Within(_) = self.chords.prove(ends, limit, cx)? { 1 } else { 2 })
    }

    /// Adds `target` to `points`, after as many points as the way there needs.
    fn reach(&mut self, target: EdgePoint, points: &mut Vec<EdgePoint>, cx: &Context) -> Result<()> {
        let mut pending = vec![(target, 0)];
        while let Some((to, cuts)) = pending.pop() {
            let from = points.last().filter(|from| from.share < to.share);
            match from.map(|from| self.parts([from, &to], cx).map(|parts| (from, parts))).transpose()? {
                Some((from, parts @ 2..)) => {
                    if cuts == CUTS {
                        fail!(Unattainable, "its edge {} jumps {}", self.edge.name, near(to.point));
                    }
                    let inner = (1..parts).rev().map(|k| self.between([from, &to], k as f64 / parts as f64));
                    let inner = cx.collect(inner)?;
                    pending.extend([to].into_iter().chain(inner).map(|point| (point, cuts + 1)));
                }
                _ => cx.push(points, to)?,
            }
            if points.len() > self.request.max_vertices {
                return Err(too_many_vertices(self.request.tolerance, self.request.max_vertices));
            }
            cx.tick(4096)?;
        }
        Ok(())
    }
}

impl EdgePoints {
    pub(super) fn new(part: &Part, edge: &Edge, request: Request, cx: &Context) -> Result<Self> {
        let mut divider = Divider::new(part, edge, request, cx)?;
        let mut shares =
            cx.collect(edge.path.stations(part.precision, cx)?.into_iter().map(|(share, _)| (share, false)))?;
        for (_, coedge) in divider.uses.iter().flatten() {
            for pole in coedge.trail.windows(2).filter(|pair| pair[0].share == pair[1].share) {
                // A station within rounding of the pole would have any place along it.
                let (share, point) = (pole[0].share, edge.path.point(pole[0].share));
                let is_apart = |other: f64| distance(&edge.path.point(other), &point) > part.precision;
                shares.retain(|&(other, _)| {
                    other == 0.0 || other == 1.0 || (other - share).abs() > 0.01 || is_apart(other)
                });
                cx.extend(&mut shares, [(share, false), (share, true)].into_iter())?;
            }
        }
        shares.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        shares.dedup();
        let mut points = Vec::new();
        for (share, is_repeat) in shares {
            divider.reach(divider.point(share, is_repeat), &mut points, cx)?;
        }
        Ok(Self(points))
    }

    /// The same points, with more in the middles of some `segments`, which are sorted.
    pub(super) fn halved(
        &self,
        part: &Part,
        edge: &Edge,
        segments: &[Segment],
        request: Request,
        cx: &Context,
    ) -> Result<Self> {
        let (mut divider, mut points) = (Divider::new(part, edge, request, cx)?, vec![self.0[0].clone()]);
        for (index, pair) in self.0.windows(2).enumerate() {
            if segments.binary_search_by_key(&index, |segment| segment.index).is_ok() && !pair[1].is_repeat {
                divider.reach(divider.between([&pair[0], &pair[1]], 0.5), &mut points, cx)?;
                divider.reach(pair[1].clone(), &mut points, cx)?;
            } else {
                cx.push(&mut points, pair[1].clone())?;
            }
        }
        Ok(Self(points))
    }

    /// For each segment and each use of the edge, the step in parameters from it to the middle of the edge.
    pub(super) fn strays(&self, part: &Part, edge: &Edge, request: Request, cx: &Context) -> Result<Vec<Vec<Uv>>> {
        let divider = Divider::new(part, edge, request, cx)?;
        let of_segment = |pair: &[EdgePoint]| {
            cx.tick(4096)?;
            let strays = divider.strays([&pair[0], &pair[1]], 0.5).into_iter();
            Ok(strays.map(|(_, apart)| if pair[1].is_repeat { [0.0; 2] } else { apart }).collect())
        };
        self.0.windows(2).map(of_segment).collect()
    }

    /// The vertex at one of the points of an edge, and where it lies.
    pub(super) fn vertex(&self, part: &Part, Segment { edge, index }: Segment) -> (Vertex, Point) {
        let index = index - usize::from(self.0[index].is_repeat);
        match [0, self.0.len() - 1].iter().position(|&end| end == index).map(|end| part.edges[edge].vertices[end]) {
            Some(vertex) => (Vertex::Corner(vertex), part.vertices[vertex]),
            None => (Vertex::OnEdge(Segment { edge, index }), self.0[index].point),
        }
    }
}
