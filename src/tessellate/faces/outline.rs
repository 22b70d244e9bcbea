//! The boundary of a face as polygons in its parameters.

use super::edges::EdgePoints;
use super::node::{Node, Request, Segment, Vertex, corner, parts_needed};
use crate::algebra::Region;
use crate::algebra::span::{bounding, corners};
use crate::certify::facets::{Corner, Facets, Verdict};
use crate::error::near;
use crate::geometry::affine::mixed;
use crate::geometry::exact::{Surface, Uv};
use crate::geometry::vector::distance;
use crate::model::brep::{CoedgeId, Part, Rim};
use crate::tessellate::cells::too_many_vertices;
use crate::{Context, Result};

/// A pole is given this many nodes for each turn, so that the triangles around it can form a fan.
const NODES_ON_POLE: f64 = 12.0;
/// A line across a face is halved at most this often.
const HALVINGS: usize = 40;

/// A closed polygon, or one that ends where it started after some periods.
pub(super) struct Polygon {
    pub(super) nodes: Vec<Node>,
    pub(super) advance: Uv,
}

impl Polygon {
    /// A node, by an index that may go on into the next round.
    pub(super) fn node(&self, index: usize) -> Node {
        let node = self.nodes[index % self.nodes.len()];
        if index < self.nodes.len() { node } else { node.shifted(self.advance) }
    }

    pub(super) fn places(&self) -> impl Iterator<Item = Uv> + Clone + '_ {
        self.nodes.iter().map(Node::at)
    }

    pub(super) fn shift(&mut self, by: Uv) {
        self.nodes.iter_mut().for_each(|node| *node = node.shifted(by));
    }
}

/// Makes the polygons of one face, and the nodes that belong to it alone.
pub(super) struct Outliner<'a> {
    pub(super) surface: &'a Surface,
    pub(super) request: Request,
    /// How many vertices of its own the face has.
    pub(super) own: usize,
}

impl Outliner<'_> {
    /// A node on the surface with a new vertex.
    pub(super) fn own_node(&mut self, corner: Corner) -> Result<Node> {
        self.own += 1;
        if self.own > self.request.max_vertices {
            return Err(too_many_vertices(self.request.tolerance, self.request.max_vertices));
        }
        Ok(Node { corner, vertex: Vertex::Own(self.own - 1), point: corner.point, onward: None })
    }

    /// A polygon for each loop of edges and each rim.
    pub(super) fn polygons(
        &mut self,
        part: &Part,
        face: usize,
        edges: &[Result<EdgePoints>],
        cx: &Context,
    ) -> Result<Vec<Polygon>> {
        let (loops, mut polygons) = (&part.faces[face].loops, Vec::new());
        for (in_loop, ring) in loops.iter().enumerate().filter(|(_, ring)| !ring.coedges.is_empty()) {
            let mut nodes = Vec::new();
            for (place, coedge) in ring.coedges.iter().enumerate() {
                let (edge, id) = (coedge.edge, CoedgeId { face, in_loop, place });
                let points = edges[edge].as_ref().map_err(Clone::clone)?;
                let (used, last) = (part.edges[edge].uses.iter().position(|&own| own == id), points.0.len() - 1);
                for step in 0..=last {
                    let index = if coedge.is_reversed { last - step } else { step };
                    let (vertex, point) = points.vertex(part, Segment { edge, index });
                    let onward =
                        (step < last).then(|| Segment { edge, index: index - usize::from(coedge.is_reversed) });
                    let corner = points.0[index].places[used.unwrap_or_default()];
                    self.append(&mut nodes, Node { corner, vertex, point, onward }, cx)?;
                }
            }
            let first = nodes[0];
            self.append(&mut nodes, first.shifted(ring.advance), cx)?;
            nodes.truncate(nodes.len().max(2) - 1);
            cx.push(&mut polygons, Polygon { nodes, advance: ring.advance })?;
        }
        if polygons.is_empty() && self.surface.is_point {
            // It gets no triangles, provided that the proof agrees.
            let [first, second, last, third] = corners(self.surface.domain.map(|domain| domain.ends));
            let node = self.own_node(corner(self.surface, first))?;
            let nodes = [first, last, third, second].map(|at| Node { corner: corner(self.surface, at), ..node });
            return Ok(vec![Polygon { nodes: nodes.into(), advance: [0.0; 2] }]);
        }
        for rim in Rim::of(loops, self.surface)? {
            let polygon = match polygons.last().filter(|last| !rim.is_pole && last.advance != [0.0; 2]) {
                Some(other) => {
                    let shift = [0, 1].map(|k| rim.start[k] - other.nodes[0].at()[k]);
                    Polygon {
                        nodes: cx.collect(other.nodes.iter().rev().map(|node| node.shifted(shift)))?,
                        advance: rim.advance,
                    }
                }
                None => self.rim(rim, cx)?,
            };
            cx.push(&mut polygons, polygon)?;
        }
        Ok(polygons)
    }

    fn rim(&mut self, rim: Rim, cx: &Context) -> Result<Polygon> {
        let first = self.own_node(corner(self.surface, rim.start))?;
        let (mut nodes, last) = (vec![first], first.shifted(rim.advance));
        match rim.is_pole {
            true => self.along_pole(first, last.at(), &mut nodes, cx)?,
            false => self.across(first.corner, last.corner, &mut nodes, cx)?,
        }
        Ok(Polygon { nodes, advance: rim.advance })
    }

    /// Adds a node of an edge. If the polygon is at that vertex already, it either stays or travels along a pole.
    fn append(&mut self, nodes: &mut Vec<Node>, node: Node, cx: &Context) -> Result<()> {
        if let Some(last) = nodes.last_mut().filter(|last| last.vertex == node.vertex && last.onward.is_none()) {
            let is_same = |k: usize| {
                (last.at()[k] - node.at()[k]).abs()
                    <= 1e-12 * (node.at()[k].abs() + self.surface.domain[k].period().unwrap_or(0.0))
            };
            if is_same(0) && is_same(1) {
                last.onward = node.onward;
                return Ok(());
            }
            let last = *last;
            self.along_pole(last, node.at(), nodes, cx)?;
        }
        cx.push(nodes, node)
    }

    /// Adds nodes with the vertex of `from`, strictly between that node and the place `to`.
    fn along_pole(&mut self, from: Node, to: Uv, nodes: &mut Vec<Node>, cx: &Context) -> Result<()> {
        let share = (0..2).map(|k| (to[k] - from.at()[k]).abs() / self.surface.domain[k].width()).fold(0.0, f64::max);
        let count = (share.min(2.0) * NODES_ON_POLE).ceil() as usize;
        let node =
            |k: usize| Node { corner: corner(self.surface, mixed(from.at(), to, k as f64 / count as f64)), ..from };
        cx.extend(nodes, (1..count).map(node))
    }

    /// Adds new vertices strictly between two places, until the sides between them are proved.
    pub(super) fn across(&mut self, mut from: Corner, to: Corner, nodes: &mut Vec<Node>, cx: &Context) -> Result<()> {
        let (surface, limit) = (self.surface, self.request.side_limit());
        let mut facets = Facets::new(surface, bounding([from.at, to.at]), self.request.most_boxes());
        let mut pending = vec![(to, 0)];
        while let Some((to, depth)) = pending.pop() {
            let needed = parts_needed(surface, [from, to], limit);
            if needed <= 1.0 && matches!(facets.prove([from, to, to], limit, cx)?, Verdict::Within(_)) {
                from = to;
                if !pending.is_empty() {
                    cx.push(nodes, self.own_node(to)?)?;
                }
                continue;
            }
            if depth == HALVINGS {
                fail!(Unattainable, "its surface jumps {}", near(to.point));
            }
            let parts = if needed <= 8.0 { needed.ceil().max(2.0) as usize } else { 2 };
            pending.push((to, depth + 1));
            pending.extend(
                (1..parts).rev().map(|k| (corner(surface, mixed(from.at, to.at, k as f64 / parts as f64)), depth + 1)),
            );
        }
        Ok(())
    }
}

/// The box around all polygons.
pub(super) fn region(polygons: &[Polygon]) -> Region {
    bounding(polygons.iter().flat_map(Polygon::places))
}

/// The largest distance of a vertex from the surface's point for it.
pub(super) fn gap(polygons: &[Polygon]) -> f64 {
    let nodes = polygons.iter().flat_map(|polygon| &polygon.nodes);
    nodes
        .map(|node| distance(&node.point, &node.corner.point))
        .fold(0.0, |most, gap| if gap <= most || most.is_nan() { most } else { gap })
}
