//! Loops whose edges and vertices the file identifies, so that faces share them.

use std::collections::HashMap;

use super::edges::{path_between, path_on_surface};
use super::size::{Tolerances, is_within_reach};
use super::stretch::{PROBES, Stretch};
use super::walk::{Walk, unless_ended};
use crate::geometry::affine::{Affine, Point};
use crate::geometry::vector::distance;
use crate::kernel::sets::{root, unite};
use crate::model::brep::topology::{Coedge, Edge, Loop, Part};
use crate::model::structure::{EdgeRecord, Key};
use crate::model::{EntityId, Trim};
use crate::{Context, Error, Result};

/// Two vertices of one edge are the same point, and not the ends of a tiny edge, within this share of the precision.
const SAME_POINT: f64 = 1e-2;

/// A part under construction, with the tables by which its faces find what they share.
pub(super) struct Topology {
    pub(super) part: Part,
    pub(super) tolerances: Tolerances,
    /// A number for each shell and placement. Keys identify things only within one of these scopes.
    scopes: HashMap<(usize, [[u64; 3]; 4]), usize>,
    scope: usize,
    vertices: HashMap<(usize, Key), usize>,
    /// An edge that is only a point has no index.
    edges: HashMap<(usize, Key), Option<usize>>,
    /// The sides of polygons, by their vertices in rising order.
    sides: HashMap<[usize; 2], usize>,
    /// The sets of vertices that have to be one.
    merged: Vec<usize>,
}

impl Topology {
    pub(super) fn new(part: Part, tolerances: Tolerances) -> Self {
        let (scopes, vertices, edges, sides) = Default::default();
        Self { part, tolerances, scopes, scope: 0, vertices, edges, sides, merged: Vec::new() }
    }

    /// Starts on a face, which shares edges with those of the same `group` and placement.
    pub(super) fn enter(&mut self, group: usize, to: &Affine) {
        let next = self.scopes.len();
        self.scope = *self.scopes.entry((group, to.bits())).or_insert(next);
    }

    pub(super) fn new_vertex(&mut self, point: Point, cx: &Context) -> Result<usize> {
        require!(is_within_reach(&point), "a vertex is too far away");
        cx.push(&mut self.merged, self.part.vertices.len())?;
        cx.push(&mut self.part.vertices, point)?;
        Ok(self.merged.len() - 1)
    }

    pub(super) fn new_edge(&mut self, edge: Edge, cx: &Context) -> Result<usize> {
        cx.push(&mut self.part.edges, edge)?;
        Ok(self.part.edges.len() - 1)
    }

    fn vertex(&mut self, (key, point): (Key, Point), to: &Affine, cx: &Context) -> Result<usize> {
        if let Some(&known) = self.vertices.get(&(self.scope, key)) {
            return Ok(known);
        }
        let new = self.new_vertex(to.apply(point), cx)?;
        self.vertices.insert((self.scope, key), new);
        Ok(new)
    }

    fn gap(&self, [a, b]: [usize; 2]) -> f64 {
        distance(&self.part.vertices[a], &self.part.vertices[b])
    }

    /// The edge of a record, unless it is a point. One that `is_alone` in its loop has to be closed.
    fn edge(&mut self, record: &EdgeRecord, is_alone: bool, to: &Affine, walk: &mut Walk) -> Result<Option<usize>> {
        if let Some(&known) = self.edges.get(&(self.scope, record.key)) {
            return Ok(known);
        }
        let (cx, precision) = (walk.cx, self.tolerances.precision);
        let vertices = [self.vertex(record.vertices[0], to, cx)?, self.vertex(record.vertices[1], to, cx)?];
        let (points, gap) = (vertices.map(|vertex| self.part.vertices[vertex]), self.gap(vertices));
        let is_closed = gap <= if is_alone { self.tolerances.reach } else { SAME_POINT * precision };
        let (mut stretch, surface) = match walk.source.file.trim(record.curve) {
            Some(Trim { surface, curve }) => {
                let sheet = walk.surface(surface, to)?;
                // The lengths of a spline in parameters mean nothing in space.
                let stretch = Stretch { splines: Vec::new(), ..walk.curve(curve, &sheet.parameter_maps()[0])? };
                (stretch, Some(sheet.surface(precision)))
            }
            None => (walk.curve(record.curve, to)?, None),
        };
        if record.is_against_curve {
            stretch.reverse();
        }
        let path = match &surface {
            Some(surface) => path_on_surface(&stretch, surface, points, is_closed, self.tolerances, cx)?,
            None => path_between(&stretch, points, is_closed, self.tolerances, cx)?,
        };
        let path = path.or_else(|| (!is_closed).then(|| Stretch::straight(points[0], points[1], 0).path(None)));
        if path.as_ref().is_some_and(|path| !PROBES[..3].iter().all(|&share| is_within_reach(&path.point(share)))) {
            return Err(walk.invalid(record.curve, "has no valid points between the vertices of its edge"));
        }
        if is_closed {
            unite(&mut self.merged, vertices);
        }
        let (entity, place) = record.key;
        let name = walk.source.file.name(if place == 0 { entity } else { record.curve });
        let edge = path.map(|path| Edge { name, path, vertices, splines: stretch.splines, uses: Vec::new() });
        let edge = edge.map(|edge| self.new_edge(edge, cx)).transpose()?;
        self.edges.insert((self.scope, record.key), edge);
        Ok(edge)
    }

    /// Adds the loop of some edges to `loops`. If one of them fails the others are still added, for their neighbours.
    pub(super) fn add_edges(
        &mut self,
        records: &[EdgeRecord],
        to: &Affine,
        walk: &mut Walk,
        loops: &mut Vec<Loop>,
    ) -> Result<()> {
        let (mut coedges, mut fault, cx) = (Vec::new(), None, walk.cx);
        for record in records {
            match unless_ended(self.edge(record, records.len() == 1, to, walk))? {
                Ok(Some(edge)) => cx.push(&mut coedges, Coedge::new(edge, record.is_reversed))?,
                Ok(None) => {}
                Err(error) => fault = fault.or(Some(error)),
            }
        }
        if let (None, [], [first, ..]) = (&fault, &coedges[..], records) {
            let vertex = Some(self.vertex(first.vertices[0], to, cx)?);
            return cx.push(loops, Loop { vertex, ..Loop::default() });
        }
        let chains = if fault.is_none() { self.chains(&coedges, cx)? } else { None };
        if chains.is_none() && fault.is_none() {
            let name = &self.part.edges[coedges[0].edge].name;
            fault = Some(Error::InvalidInput(format!("the loop with the edge {name} is not closed").into()));
        }
        let chains = chains.unwrap_or(vec![coedges]).into_iter().filter(|coedges| !coedges.is_empty());
        for coedges in chains {
            cx.push(loops, Loop { coedges, is_oriented: true, ..Loop::default() })?;
        }
        fault.map_or(Ok(()), Err)
    }

    /// The loop of a polygon. Its sides have no entities, so they take the name of the face that has them first.
    pub(super) fn polygon(
        &mut self,
        corners: &[(Key, Point)],
        face: EntityId,
        to: &Affine,
        walk: &Walk,
    ) -> Result<Loop> {
        let (mut coedges, cx) = (Vec::new(), walk.cx);
        for (&from, &next) in corners.iter().zip(corners.iter().cycle().skip(1)) {
            let [a, b] = [self.vertex(from, to, cx)?, self.vertex(next, to, cx)?];
            let vertices = [a.min(b), a.max(b)];
            if self.gap(vertices) == 0.0 {
                unite(&mut self.merged, vertices);
                continue;
            }
            if !self.sides.contains_key(&vertices) {
                let [start, end] = vertices.map(|vertex| self.part.vertices[vertex]);
                let (name, path) = (walk.source.file.name(face), Stretch::straight(start, end, face).path(None));
                let edge = self.new_edge(Edge { name, path, vertices, splines: Vec::new(), uses: Vec::new() }, cx)?;
                self.sides.insert(vertices, edge);
            }
            cx.push(&mut coedges, Coedge::new(self.sides[&vertices], b < a))?;
        }
        require!(coedges.len() >= 3, "a polygon has fewer than three corners");
        Ok(Loop { coedges, is_oriented: true, ..Loop::default() })
    }

    /// The vertices at which a coedge starts and ends.
    fn ends(&mut self, coedge: &Coedge) -> [usize; 2] {
        let [a, b] = self.part.edges[coedge.edge].vertices.map(|vertex| root(&mut self.merged, vertex));
        if coedge.is_reversed { [b, a] } else { [a, b] }
    }

    /// The closed chains that some coedges form, if they do. The file's order and directions hold as far as they can.
    fn chains(&mut self, coedges: &[Coedge], cx: &Context) -> Result<Option<Vec<Vec<Coedge>>>> {
        let count = coedges.len();
        let joints = (0..count).map(|k| [self.ends(&coedges[k])[1], self.ends(&coedges[(k + 1) % count])[0]]);
        let mut joints = cx.collect(joints)?;
        joints.retain(|[a, b]| a != b);
        // A vertex at which the loop neither goes on nor turns back is a copy of its neighbour.
        let mut at: HashMap<usize, Vec<usize>> = HashMap::new();
        for (place, coedge) in coedges.iter().enumerate().rev().filter(|_| !joints.is_empty()) {
            self.ends(coedge).into_iter().for_each(|vertex| at.entry(vertex).or_default().push(place));
        }
        let Tolerances { precision, reach, .. } = self.tolerances;
        let limit = |joint: &[usize; 2]| if joint.iter().all(|end| at[end].len() % 2 == 1) { reach } else { precision };
        let before = joints.len();
        joints.retain(|joint| self.gap(*joint) <= limit(joint));
        joints.iter().for_each(|&joint| unite(&mut self.merged, joint));
        if joints.len() == before { Ok(Some(vec![cx.copied(coedges)?])) } else { self.reordered(coedges, cx) }
    }

    /// The same, by following the vertices.
    fn reordered(&mut self, coedges: &[Coedge], cx: &Context) -> Result<Option<Vec<Vec<Coedge>>>> {
        let ends = cx.collect(coedges.iter().map(|coedge| self.ends(coedge)))?;
        // The coedges that start and that end at each vertex, with the first at the back.
        let mut at: HashMap<usize, [Vec<usize>; 2]> = HashMap::new();
        for (place, ends) in ends.iter().enumerate().rev() {
            (0..2).for_each(|side| at.entry(ends[side]).or_default()[side].push(place));
        }
        let (mut is_used, mut chains) = (cx.filled(coedges.len(), false)?, Vec::new());
        for first in 0..coedges.len() {
            let (mut chain, mut turned, mut reached) = (Vec::new(), 0, ends[first][0]);
            let mut next = (!is_used[first]).then_some((first, 0));
            while let Some((place, side)) = next {
                (is_used[place], turned, reached) = (true, turned + side, ends[place][1 - side]);
                cx.push(&mut chain, Coedge::new(coedges[place].edge, coedges[place].is_reversed != (side == 1)))?;
                let waiting = at.entry(reached).or_default();
                next = (0..2).find_map(|side| {
                    std::iter::from_fn(|| waiting[side].pop()).find(|&place| !is_used[place]).map(|place| (place, side))
                });
            }
            if reached != ends[first][0] {
                return Ok(None);
            }
            // Most of the file's directions are taken to be right.
            let mut chain = Loop { coedges: chain, ..Loop::default() };
            if 2 * turned > chain.coedges.len() {
                chain.reverse();
            }
            cx.push(&mut chains, chain.coedges)?;
        }
        Ok(Some(chains))
    }

    /// The part, with one vertex for each set of merged ones.
    pub(super) fn finish(mut self) -> Part {
        let ends = self.part.edges.iter_mut().flat_map(|edge| &mut edge.vertices);
        let loops = self.part.faces.iter_mut().flat_map(|face| &mut face.loops);
        for vertex in ends.chain(loops.filter_map(|own| own.vertex.as_mut())) {
            *vertex = root(&mut self.merged, *vertex);
        }
        self.part
    }
}
