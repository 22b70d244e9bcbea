//! Meshing one face: adding points to its triangulation until every triangle is proved.

use std::collections::VecDeque;

use super::bridge;
use super::edges::EdgePoints;
use super::metric::Metric;
use super::node::{FOR_GAPS, Node, Request, Segment, corner, turns};
use super::outline::{self, Outliner, Polygon};
use super::sheet::{FacetId, Sheet};
use crate::certify::facets::{Corner, Facets, Verdict};
use crate::error::near;
use crate::geometry::affine::{difference, mixed};
use crate::geometry::exact::{SurfaceForm, Uv};
use crate::geometry::vector::{cross, distance, length};
use crate::kernel::Axis;
use crate::model::brep::Part;
use crate::tessellate::cells::too_many_vertices;
use crate::{Context, Result};

/// A triangle with a side that measures this share of the limit is likely to fail, and its proof would be long.
const DOOMED: f64 = 0.85;
/// A side that measures this share of the limit is halved if its triangle fails. Otherwise the fault lies inside.
const BLAMED: f64 = 0.5;

pub(super) enum Attempt {
    Done(Triangles),
    /// These segments of its edges must be halved first.
    Coarse(Vec<Segment>),
}

/// The mesh of one face. Its triangles are anticlockwise in the surface's parameters.
pub(super) struct Triangles {
    pub(super) nodes: Vec<Node>,
    pub(super) triangles: Vec<[usize; 3]>,
    /// How many of its vertices it shares with no other face.
    pub(super) own: usize,
    /// The bound for triangles whose corners are on the surface, and how far a vertex is from such a corner.
    pub(super) bound: f64,
    pub(super) gap: f64,
}

/// Meshes a face from the points of its edges. Only if it `may_untangle` does it ask for more where its polygons cross.
pub(super) fn attempt(
    part: &Part,
    face: usize,
    edges: &[Result<EdgePoints>],
    request: Request,
    may_untangle: bool,
    cx: &Context,
) -> Result<Attempt> {
    let surface = part.faces[face].surface.as_ref().map_err(Clone::clone)?;
    let mut outliner = Outliner { surface, request, own: 0 };
    let polygons = bridge::close(outliner.polygons(part, face, edges, cx)?, &mut outliner, cx)?;
    let (region, gap) = (outline::region(&polygons), outline::gap(&polygons));
    require!(gap.is_finite(), "its surface has no point at some of its edges");
    let mut facets = Facets::new(surface, region, request.most_boxes());
    let mut coarse = unproved_sides(&polygons, &mut facets, request, cx)?;
    if !coarse.is_empty() {
        return Ok(Attempt::Coarse(coarse));
    }
    let mut sheet = Sheet::new(&polygons, Metric::new(surface, region, request.tolerance), cx)?;
    if may_untangle {
        let thin = polygons.iter().filter(|polygon| polygon.nodes.len() < 3).flat_map(|polygon| &polygon.nodes);
        // More points help only where the edge leaves its chord.
        let is_curved = |segment: &Segment| {
            let Ok(EdgePoints(points)) = &edges[segment.edge] else { return false };
            let [from, to] = [&points[segment.index], &points[segment.index + 1]];
            let middle = part.edges[segment.edge].path.point(0.5 * (from.share + to.share));
            !matches!(*surface.form, SurfaceForm::Plane { .. }) && distance(&from.point, &to.point) > request.tolerance
                || distance(&middle, &mixed(from.point, to.point, 0.5)) > part.precision
        };
        let tangled = sheet.crossing.iter().map(|&node| &sheet.nodes[node]).chain(thin);
        coarse = cx.collect(tangled.filter_map(|node| node.onward).filter(is_curved))?;
        if !coarse.is_empty() {
            return Ok(Attempt::Coarse(coarse));
        }
    }
    check_windings(&mut sheet, &polygons, request.tolerance + gap, cx)?;
    let limit = (request.tolerance - gap.min(FOR_GAPS * request.tolerance)).next_down();
    let mut refiner = Refiner { outliner, facets, limit, sheet };
    refiner.refine(cx)?;
    refiner.finish(gap, cx).map(Attempt::Done)
}

/// The segments of edges that are too far from the surface for the triangles beside them ever to be accepted.
fn unproved_sides(polygons: &[Polygon], facets: &mut Facets, request: Request, cx: &Context) -> Result<Vec<Segment>> {
    let mut coarse = Vec::new();
    for polygon in polygons {
        for (index, from) in polygon.nodes.iter().enumerate() {
            let (Some(segment), to) = (from.onward, polygon.node(index + 1).corner) else { continue };
            if let Verdict::Beyond(_) = facets.prove([from.corner, to, to], request.side_limit(), cx)? {
                cx.push(&mut coarse, segment)?;
            }
        }
    }
    Ok(coarse)
}

/// Fails if the polygons overlap or turn over by more than a strip of `width` along them would explain.
fn check_windings(sheet: &mut Sheet, polygons: &[Polygon], width: f64, cx: &Context) -> Result<()> {
    let sides = |polygon: &Polygon| {
        (0..polygon.nodes.len()).map(|k| distance(&polygon.nodes[k].point, &polygon.node(k + 1).point)).sum::<f64>()
    };
    let mut allowed = width * polygons.iter().map(sides).sum::<f64>();
    for id in cx.collect(sheet.facets())? {
        if sheet.facet(id).winding != 1 {
            let [a, b, c] = sheet.triangle(id).0.map(|node| sheet.nodes[node].point);
            allowed -= 0.5 * length(&cross(&difference(b, a), &difference(c, a)));
            require!(allowed >= 0.0, "its loops cross each other {}", near(a));
        }
    }
    Ok(())
}

struct Refiner<'a> {
    outliner: Outliner<'a>,
    facets: Facets<'a>,
    limit: f64,
    sheet: Sheet,
}

impl Refiner<'_> {
    fn corners(&self, triangle: [usize; 3]) -> [Corner; 3] {
        triangle.map(|node| self.sheet.nodes[node].corner)
    }

    fn unproved<T>(&self, triangle: [usize; 3]) -> Result<T> {
        fail!(Unattainable, "no bound can be proved {}", near(self.sheet.nodes[triangle[0]].point))
    }

    /// Measuring is cheaper than proving, and most of the triangles that are made on the way are replaced again. So
    /// all are measured first.
    fn refine(&mut self, cx: &Context) -> Result<()> {
        let (mut unmeasured, mut unproved) = (VecDeque::from(cx.collect(self.sheet.facets())?), Vec::new());
        let is_flat = matches!(*self.outliner.surface.form, SurfaceForm::Plane { .. });
        while let Some((id, is_measured)) =
            unmeasured.pop_front().map(|id| (id, false)).or_else(|| unproved.pop().map(|id| (id, true)))
        {
            cx.tick(2048)?;
            if self.sheet.facet(id).bound.is_some() {
                continue;
            }
            let (triangle, is_boundary) = self.sheet.triangle(id);
            let corners = self.corners(triangle);
            if !is_measured && !is_flat {
                let worst = self.cut_of_worst_side(corners, is_boundary, DOOMED);
                if !self.split(id, worst, &mut unmeasured, cx)? {
                    cx.push(&mut unproved, id)?;
                }
                continue;
            }
            match self.facets.prove(corners, self.limit, cx)? {
                Verdict::Within(bound) => self.sheet.facet(id).bound = Some(bound),
                Verdict::Beyond(at) => {
                    let middle = self.cut_of_worst_side(corners, is_boundary, BLAMED);
                    let metric = &self.sheet.metric;
                    let middles = [0, 1, 2].map(|k| metric.between([corners[k].at, corners[(k + 1) % 3].at], 0.5));
                    let centre = metric.between([middles[0], corners[2].at], 1.0 / 3.0);
                    // A point right beside a corner or a side would only cut off a sliver.
                    let inner = [metric.between([at, centre], 0.4), centre];
                    if !self.split(id, middle.into_iter().chain(inner).chain(middles), &mut unmeasured, cx)? {
                        return self.unproved(triangle);
                    }
                }
            }
        }
        Ok(())
    }

    /// The place at which to cut the side that is furthest off, if that measures more than a `share` of the limit.
    fn cut_of_worst_side(&self, corners: [Corner; 3], is_boundary: [bool; 3], share: f64) -> Option<Uv> {
        let surface = self.outliner.surface;
        let side = |k: usize| {
            let ends = [corners[k], corners[(k + 1) % 3]];
            let turns = turns(surface, ends.map(|end| end.at));
            ((Facets::estimate(surface, ends) / self.limit).max(turns * turns), ends)
        };
        let (worst, ends) = (0..3).filter(|&k| !is_boundary[k]).map(side).max_by(|a, b| a.0.total_cmp(&b.0))?;
        (worst > share).then(|| self.cut(ends))
    }

    /// The middle of a side, or else the place where it crosses a knot line if the surface is further from it there. So
    /// the vertices gather on a crease, and the triangles soon have their sides along it.
    fn cut(&self, [from, to]: [Corner; 2]) -> Uv {
        let (surface, metric, ends) = (self.outliner.surface, &self.sheet.metric, [from.at, to.at]);
        let apart =
            |share: f64| distance(&surface.point(mixed(from.at, to.at, share)), &mixed(from.point, to.point, share));
        let crossing = |axis: Axis| {
            let [start, end] = ends.map(|at| at[axis]);
            let knot = surface.break_in(axis, [start.min(end), start.max(end)])?;
            Some((apart((knot - start) / (end - start)), axis, knot))
        };
        match Axis::BOTH.into_iter().filter_map(crossing).max_by(|a, b| a.0.total_cmp(&b.0)) {
            Some((worst, axis, knot)) if worst > apart(0.5) => metric.crossing(ends, axis, knot),
            _ => metric.between(ends, 0.5),
        }
    }

    /// Adds a node at the first of `places` that has room, and tells whether there was one.
    fn split(
        &mut self,
        id: FacetId,
        places: impl IntoIterator<Item = Uv>,
        changed: &mut VecDeque<FacetId>,
        cx: &Context,
    ) -> Result<bool> {
        let Some(at) = places.into_iter().find(|&at| self.sheet.has_room(at, id)) else { return Ok(false) };
        let node = self.outliner.own_node(corner(self.outliner.surface, at))?;
        self.sheet.insert(node, id, changed, cx)?;
        // Rounding may have put the node into a neighbour, and left this triangle as it was.
        changed.push_back(id);
        Ok(true)
    }

    fn finish(mut self, gap: f64, cx: &Context) -> Result<Triangles> {
        let (mut triangles, mut bound, request) = (Vec::new(), 0.0_f64, self.outliner.request);
        if self.sheet.nodes.len() > request.max_vertices {
            return Err(too_many_vertices(request.tolerance, request.max_vertices));
        }
        for id in cx.collect(self.sheet.facets())? {
            let (([a, b, c], _), facet) = (self.sheet.triangle(id), *self.sheet.facet(id));
            let Some(own) = facet.bound else { return self.unproved([a, b, c]) };
            let triangle = if facet.winding > 0 { [a, b, c] } else { [a, c, b] };
            cx.extend(&mut triangles, std::iter::repeat_n(triangle, facet.winding.unsigned_abs() as usize))?;
            bound = bound.max(own);
        }
        for filler in std::mem::take(&mut self.sheet.fillers) {
            let Verdict::Within(own) = self.facets.prove(self.corners(filler), self.limit, cx)? else {
                return self.unproved(filler);
            };
            cx.push(&mut triangles, filler)?;
            bound = bound.max(own);
        }
        Ok(Triangles { nodes: self.sheet.nodes, triangles, own: self.outliner.own, bound, gap })
    }
}
