//! The constrained Delaunay triangulation of a face's polygons.
//!
//! Real boundaries touch and cross themselves. The triangles must still have exactly those polygons as their boundary,
//! or the solid would open. So each side takes whatever route the triangulation allows, and a fan of thin *fillers* closes
//! the difference. Each triangle then counts as often as the routes wind around it, which is once in a sound face.

use spade::handles::{FixedFaceHandle, FixedVertexHandle, InnerTag};
use spade::{ConstrainedDelaunayTriangulation, HasPosition, Point2, PositionInTriangulation, Triangulation};

use super::metric::Metric;
use super::node::Node;
use super::outline::Polygon;
use crate::error::near;
use crate::geometry::exact::Uv;
use crate::{Context, Error, Result};

/// The longer side of the face's box spans this many steps of the grid to which positions are rounded. Points on one
/// parameter line are then in line exactly.
const GRID: f64 = (1_u64 << 36) as f64;
/// The most detours that a side may take around others.
const DETOURS: usize = 64;
/// A little more than the triangulation keeps for each vertex, in its largest array.
const BYTES_PER_VERTEX: usize = 128;

struct Site {
    position: Point2<f64>,
    node: usize,
}

impl HasPosition for Site {
    type Scalar = f64;

    fn position(&self) -> Point2<f64> {
        self.position
    }
}

/// What is known of a triangle.
#[derive(Clone, Copy, Default)]
pub(super) struct Facet {
    pub(super) winding: i32,
    /// It is absent until the triangle is proved.
    pub(super) bound: Option<f64>,
}

pub(super) type FacetId = FixedFaceHandle<InnerTag>;

pub(super) struct Sheet {
    pub(super) nodes: Vec<Node>,
    /// Each directed edge holds how often a route runs along it.
    triangulation: ConstrainedDelaunayTriangulation<Site, i32, (), Facet>,
    pub(super) fillers: Vec<[usize; 3]>,
    /// The nodes at which those sides start that cross another.
    pub(super) crossing: Vec<usize>,
    pub(super) metric: Metric,
}

fn unplaced<T>(_: T) -> Error {
    Error::InvalidInput("its boundary has parameters that are not finite".into())
}

impl Sheet {
    /// Triangulates closed polygons.
    pub(super) fn new(polygons: &[Polygon], metric: Metric, cx: &Context) -> Result<Self> {
        let mut sheet = Self {
            nodes: cx.collect(polygons.iter().flat_map(|polygon| polygon.nodes.iter().copied()))?,
            triangulation: Triangulation::new(),
            fillers: Vec::new(),
            crossing: Vec::new(),
            metric,
        };
        cx.afford(BYTES_PER_VERTEX * sheet.nodes.len())?;
        // Of the nodes that share a position, the first stands for all.
        let mut order = cx.collect(sheet.nodes.iter().map(|node| sheet.position(node.at())).zip(0..))?;
        cx.sort_by(&mut order, |a, b| a.0.x.total_cmp(&b.0.x).then(a.0.y.total_cmp(&b.0.y)).then(a.1.cmp(&b.1)))?;
        let sites = order.chunk_by(|a, b| a.0 == b.0).map(|same| Site { position: same[0].0, node: same[0].1 });
        sheet.triangulation = Triangulation::bulk_load(cx.collect(sites)?).map_err(unplaced)?;
        let mut handles = cx.filled(order.len(), FixedVertexHandle::from_index(0))?;
        sheet.triangulation.vertices().for_each(|site| handles[site.data().node] = site.fix());
        for same in order.chunk_by(|a, b| a.0 == b.0) {
            same[1..].iter().for_each(|&(_, node)| handles[node] = handles[same[0].1]);
        }
        let (mut first, mut route) = (0, Vec::new());
        for count in polygons.iter().map(|polygon| polygon.nodes.len()) {
            for (from, to) in (0..count).map(|k| (first + k, first + (k + 1) % count)) {
                sheet.route(from, [handles[from], handles[to]], &mut route, cx)?;
                let back = std::iter::once(to).chain(route.iter().rev().copied());
                for (a, b) in back.clone().zip(back.skip(1)).filter(|&(a, b)| a != b && a != from && b != from) {
                    cx.push(&mut sheet.fillers, [from, a, b])?;
                }
            }
            first += count;
        }
        sheet.wind(cx)?;
        Ok(sheet)
    }

    fn position(&self, at: Uv) -> Point2<f64> {
        let [x, y] = self.metric.position(at).map(|x| libm::round(x / self.metric.extent() * GRID) + 0.0);
        Point2::new(x, y)
    }

    /// Lays the side that starts at the node `from` between two sites, and lists the nodes of the sites on its way.
    fn route(
        &mut self,
        from: usize,
        [mut here, end]: [FixedVertexHandle; 2],
        route: &mut Vec<usize>,
        cx: &Context,
    ) -> Result<()> {
        let all = &mut self.triangulation;
        let (mut targets, mut detours) = (vec![end], 0);
        *route = vec![all.vertex(here).data().node];
        while let Some(&target) = targets.last() {
            cx.tick(512)?;
            let edges = if here == target { Vec::new() } else { all.try_add_constraint(here, target) };
            if here == target || !edges.is_empty() {
                for edge in edges {
                    *all.directed_edge_data_mut(edge) += 1;
                    cx.push(route, all.directed_edge(edge).to().data().node)?;
                }
                (here, _) = (target, targets.pop());
                continue;
            }
            let way = |via: Point2<f64>| {
                [here, target].map(|end| all.vertex(end).position().distance_2(via).sqrt()).iter().sum::<f64>()
            };
            let obstacle = all.get_conflicting_edges_between_vertices(here, target).next().map(|edge| edge.vertices());
            let Some([a, b]) = obstacle.filter(|_| detours < DETOURS) else {
                fail!(InvalidInput, "its loops cross each other {}", near(self.nodes[from].point));
            };
            // Either end may be where the other side starts.
            cx.extend(&mut self.crossing, [from, a.data().node.min(b.data().node)].into_iter())?;
            if a.data().node.abs_diff(b.data().node) > 1 {
                cx.push(&mut self.crossing, a.data().node.max(b.data().node))?;
            }
            targets.push(if way(a.position()) <= way(b.position()) { a.fix() } else { b.fix() });
            detours += 1;
        }
        Ok(())
    }

    /// Finds the winding numbers, by spreading inwards from the convex hull.
    fn wind(&mut self, cx: &Context) -> Result<()> {
        let all = &mut self.triangulation;
        let mut is_reached = cx.filled(all.num_all_faces(), false)?;
        let mut pending = cx.collect(all.convex_hull().map(|edge| (edge.rev().fix(), 0)))?;
        while let Some((edge, outside)) = pending.pop() {
            let edge = all.directed_edge(edge);
            let Some(face) = edge.face().as_inner().filter(|face| !is_reached[face.index()]) else { continue };
            let (winding, face) = (outside + edge.data() - edge.rev().data(), face.fix());
            cx.extend(&mut pending, [edge.next(), edge.prev()].map(|next| (next.rev().fix(), winding)).into_iter())?;
            (is_reached[face.index()], all.face_data_mut(face).winding) = (true, winding);
        }
        Ok(())
    }

    /// The triangles that belong to the face.
    pub(super) fn facets(&self) -> impl Iterator<Item = FacetId> + '_ {
        self.triangulation.inner_faces().filter(|face| face.data().winding != 0).map(|face| face.fix())
    }

    pub(super) fn facet(&mut self, id: FacetId) -> &mut Facet {
        self.triangulation.face_data_mut(id)
    }

    /// The nodes of a triangle, anticlockwise, and whether the side that starts at each is on the boundary.
    pub(super) fn triangle(&self, id: FacetId) -> ([usize; 3], [bool; 3]) {
        let edges = self.triangulation.face(id).adjacent_edges();
        (edges.map(|edge| edge.from().data().node), edges.map(|edge| edge.is_constraint_edge()))
    }

    /// Whether a place can become a node: it lies in a triangle that is wound like `near`, and on no boundary.
    pub(super) fn has_room(&self, at: Uv, near: FacetId) -> bool {
        let (all, near) = (&self.triangulation, self.triangulation.face(near));
        if !(self.position(at).x + self.position(at).y).is_finite() {
            return false;
        }
        let is_alike = |facet: &Facet| facet.winding == near.data().winding;
        match all.locate_with_hint(self.position(at), near.vertices()[0].fix()) {
            PositionInTriangulation::OnFace(face) => is_alike(all.face(face).data()),
            PositionInTriangulation::OnEdge(edge) => {
                !all.directed_edge(edge).is_constraint_edge() && is_alike(all.directed_edge(edge).face().data())
            }
            _ => false,
        }
    }

    /// Adds a node for which there is room, and lists the triangles that have changed.
    pub(super) fn insert(
        &mut self,
        node: Node,
        near: FacetId,
        changed: &mut impl Extend<FacetId>,
        cx: &Context,
    ) -> Result<()> {
        let site = Site { position: self.position(node.at()), node: self.nodes.len() };
        cx.push(&mut self.nodes, node)?;
        cx.afford(BYTES_PER_VERTEX * self.nodes.len())?;
        let all = &mut self.triangulation;
        let (winding, hint) = (all.face(near).data().winding, all.face(near).vertices()[0].fix());
        let site = all.insert_with_hint(site, hint).map_err(unplaced)?;
        let around = cx.collect(all.vertex(site).out_edges().filter_map(|edge| Some(edge.face().as_inner()?.fix())))?;
        around.iter().for_each(|&face| *all.face_data_mut(face) = Facet { winding, bound: None });
        changed.extend(around);
        Ok(())
    }
}
