//! Triangle meshes.

use super::cells::{Division, too_many_vertices};
use super::{stitch, triangulate, weld};
use crate::geometry::evaluate::{GeometryView, Quantity};
use crate::geometry::spline::Geometry;
use crate::geometry::vector::{cross, distance, dot, length, normalise};
use crate::{Context, Result};

/// Triangles that follow a surface. As in an OBJ file, their corners have two kinds of index: a place in space is one
/// vertex, but on a seam, a crease or a pole it has several pairs of parameters and several normals.
///
/// ```
/// let cx = &bezkit::Context::new();
/// let square = bezkit::text::read(b"surface s 1 1 2 2 0  0 0 1 1  0 0 1 1  0 0 0  0 1 0  1 0 0  1 1 0", cx)?;
/// let mesh = square[0].geometry.mesh(1e-3, 1000, cx)?;
/// assert!(mesh.points.len() == 4 && mesh.triangles.len() == 2 && mesh.bound <= 1e-3);
/// # Ok::<(), bezkit::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Mesh {
    /// The vertices, no two of which coincide.
    pub points: Vec<[f64; 3]>,
    /// Indices into `points`, anticlockwise about the normal.
    pub triangles: Vec<[u32; 3]>,
    /// The pairs (u, v) that the corners of triangles have.
    pub parameters: Vec<[f64; 2]>,
    /// The unit normal at each of `parameters`. Where the surface has none, it is that of a triangle there.
    pub normals: Vec<[f64; 3]>,
    /// For each triangle, the indices of its corners in `parameters` and `normals`.
    pub corners: Vec<[u32; 3]>,
    /// A proved bound on the distance from the surface at equal parameters, at most the tolerance.
    pub bound: f64,
}

impl Geometry {
    /// A mesh within `tolerance` of a surface or Bézier triangle in space, or an error if that takes more than
    /// `max_vertices`. It has no cracks between spans, across seams or at poles, and no triangles without area.
    ///
    /// Points coincide if they are closer than both 2⁻²⁰ of the model's size and 1/64 of the tolerance. A part that is
    /// thinner than that gets no triangles, and a surface that is so thin all over is an error.
    pub fn mesh(&self, tolerance: f64, max_vertices: usize, cx: &Context) -> Result<Mesh> {
        let (view, dimension) = (GeometryView::from(self), self.net().dimension);
        if view.knots.len() != 2 {
            fail!(Unsupported, "a curve has a polyline, not a mesh");
        }
        if dimension != 3 {
            fail!(Unsupported, "a mesh needs a surface of dimension 3, not {dimension}");
        }
        // A vertex may have several corners, and their indices must fit as well.
        let max_vertices = max_vertices.min(u32::MAX as usize / 16);
        let Division { spans, bound, budget } = Division::new(&view, tolerance, max_vertices, cx)?;
        let mut draft = MeshDraft::default();
        for (span, nodes) in spans.iter().zip(stitch::nodes(&spans, budget.weld, cx)?) {
            let (points, first) = (span.sample(&nodes, Quantity::Point, cx)?, draft.points.len());
            let triangles = triangulate::triangles(span, &nodes, points.as_chunks().0, cx)?;
            cx.extend(&mut draft.triangles, triangles.iter().map(|triangle| triangle.map(|node| first + node)))?;
            cx.extend(&mut draft.points, points.as_chunks().0.iter().copied())?;
            cx.extend(&mut draft.normals, span.sample(&nodes, Quantity::Normal, cx)?.as_chunks().0.iter().copied())?;
            cx.extend(&mut draft.parameters, nodes.iter().map(|&node| span.parameters(node)))?;
        }
        draft.vertices = weld::representatives(&draft.points, budget.weld, cx)?;
        draft.remove_flat_triangles(budget.noise, cx)?;
        let mesh = draft.finish(bound, cx)?;
        if mesh.triangles.is_empty() {
            fail!(Unattainable, "the {} has no area: it is nowhere wider than {:.1e}", view.shape.kind(), budget.weld);
        }
        if mesh.points.len() > max_vertices {
            return Err(too_many_vertices(tolerance, max_vertices));
        }
        Ok(mesh)
    }
}

/// A mesh before its vertices are numbered. Its triangles are made of nodes, each of which has a point, a normal and
/// parameters. Of the nodes that coincide, one lends its point to all, and `vertices` tells which.
#[derive(Default)]
struct MeshDraft {
    triangles: Vec<[usize; 3]>,
    points: Vec<[f64; 3]>,
    normals: Vec<[f64; 3]>,
    parameters: Vec<[f64; 2]>,
    vertices: Vec<usize>,
}

/// Returns where the foot of `point` lies on the line from `start` (0) to `end` (1), and a normal to the plane of the
/// three points whose length is the distance of `point` from that line.
fn foot(start: &[f64; 3], end: &[f64; 3], point: &[f64; 3]) -> (f64, [f64; 3]) {
    let [mut along, offset] = [end, point].map(|to| [0, 1, 2].map(|c| to[c] - start[c]));
    let length = normalise(&mut along);
    (dot(&along, &offset) / length, cross(&along, &offset))
}

impl MeshDraft {
    fn point(&self, node: usize) -> &[f64; 3] {
        &self.points[self.vertices[node]]
    }

    /// A normal of the triangle whose length is the triangle's least height.
    fn height(&self, triangle: [usize; 3]) -> [f64; 3] {
        let point = |corner: usize| self.point(triangle[corner % 3]);
        let sides = [0, 1, 2].map(|corner| distance(point(corner), point(corner + 1)));
        let longest = (0..3).fold(0, |longest, corner| if sides[corner] > sides[longest] { corner } else { longest });
        foot(point(longest), point(longest + 1), point(longest + 2)).1
    }

    /// Drops the triangles with a repeated vertex or with three in a line. The latter would leave a vertex in the
    /// middle of a neighbour's edge, so that neighbour is cut there.
    fn remove_flat_triangles(&mut self, noise: f64, cx: &Context) -> Result<()> {
        let (mut pending, mut loose) = (Vec::new(), Vec::new());
        for triangle in std::mem::take(&mut self.triangles).into_iter().rev() {
            let [a, b, c] = triangle.map(|node| self.vertices[node]);
            if a != b && b != c && c != a {
                match length(&self.height(triangle)) > noise {
                    true => cx.push(&mut pending, triangle)?,
                    false => cx.extend(&mut loose, [a, b, c].into_iter())?,
                }
            }
            cx.tick(128)?;
        }
        cx.sort_by(&mut loose, Ord::cmp)?;
        loose.dedup();
        while let Some(triangle) = pending.pop() {
            let mut cut = None;
            for [a, b, c] in (0..3).map(|turn| [0, 1, 2].map(|corner| triangle[(corner + turn) % 3])) {
                if cut.is_none() && [a, b].iter().all(|&node| loose.binary_search(&self.vertices[node]).is_ok()) {
                    cx.tick(64 * loose.len())?;
                    let others = loose.iter().filter(|&&vertex| triangle.iter().all(|&n| self.vertices[n] != vertex));
                    let mut feet =
                        others.map(|&vertex| (vertex, foot(self.point(a), self.point(b), self.point(vertex))));
                    let on_edge = feet.find(|(_, (share, off))| *share > 0.0 && *share < 1.0 && length(off) <= noise);
                    cut = on_edge.map(|(vertex, (share, _))| ([a, b, c], vertex, share));
                }
            }
            let Some(([a, b, c], vertex, share)) = cut else {
                cx.push(&mut self.triangles, triangle)?;
                continue;
            };
            let (node, nearer) = (self.vertices.len(), if share < 0.5 { a } else { b });
            let (start, end, normal) = (self.parameters[a], self.parameters[b], self.normals[nearer]);
            cx.push(&mut self.parameters, [0, 1].map(|i| start[i] + share * (end[i] - start[i])))?;
            cx.push(&mut self.normals, normal)?;
            cx.push(&mut self.vertices, vertex)?;
            pending.extend([[a, node, c], [node, b, c]].into_iter().filter(|&part| length(&self.height(part)) > 0.0));
        }
        Ok(())
    }

    /// Numbers the vertices and nodes that are in use, in the order of their first use.
    fn finish(self, bound: f64, cx: &Context) -> Result<Mesh> {
        let mut mesh = Mesh { bound, ..Mesh::default() };
        let mut numbers = cx.filled(self.vertices.len(), [u32::MAX; 2])?;
        cx.reserve(&mut mesh.triangles, self.triangles.len())?;
        cx.reserve(&mut mesh.corners, self.triangles.len())?;
        for &triangle in &self.triangles {
            for node in triangle {
                let vertex = self.vertices[node];
                if numbers[vertex][0] == u32::MAX {
                    numbers[vertex][0] = mesh.points.len() as u32;
                    cx.push(&mut mesh.points, self.points[vertex])?;
                }
                if numbers[node][1] == u32::MAX {
                    numbers[node][1] = mesh.normals.len() as u32;
                    let mut normal = self.normals[node];
                    if normal[0].is_nan() {
                        normal = self.height(triangle);
                        normalise(&mut normal);
                    }
                    cx.push(&mut mesh.normals, normal)?;
                    cx.push(&mut mesh.parameters, self.parameters[node])?;
                }
            }
            mesh.triangles.push(triangle.map(|node| numbers[self.vertices[node]][0]));
            mesh.corners.push(triangle.map(|node| numbers[node][1]));
            cx.tick(64)?;
        }
        Ok(mesh)
    }
}
