//! Joining the meshes of a part's faces into one.

use super::edges::EdgePoints;
use super::node::{Node, Vertex};
use super::refine::Triangles;
use crate::geometry::affine::{Point, difference, mixed, scaled, unit};
use crate::geometry::exact::Surface;
use crate::geometry::vector::{cross, dot};
use crate::model::brep::Part;
use crate::model::structure::ShellKind;
use crate::tessellate::model_mesh::{FaceMesh, PartMesh};
use crate::{Context, Result};

const UNNUMBERED: u32 = u32::MAX;

/// The mesh of a part, whose bounds are for a placement that enlarges it by `scale`.
pub(super) fn assemble(
    part: &Part,
    edges: &[Result<EdgePoints>],
    sheets: Vec<Result<Triangles>>,
    scale: f64,
    cx: &Context,
) -> Result<PartMesh> {
    let is_reversed = sides(part, &sheets, cx)?;
    // The shared vertices have their slots first: those of the part, and then those of each edge.
    let mut shared = part.vertices.len();
    let counts = edges.iter().map(|points| points.as_ref().map_or(0, |points| points.0.len()));
    let starts = cx.collect(counts.map(|count| {
        shared += count;
        shared - count
    }))?;
    let (mut numbers, mut corners, mut whole) = (cx.filled(shared, UNNUMBERED)?, Vec::new(), PartMesh::default());
    for ((face, sheet), is_reversed) in part.faces.iter().zip(sheets).zip(is_reversed) {
        let (sheet, surface) = match sheet.and_then(|sheet| Ok((sheet, face.surface.as_ref().map_err(Clone::clone)?))) {
            Ok(both) => both,
            Err(error) => {
                cx.push(&mut whole.faces, Err(error))?;
                continue;
            }
        };
        let (first_triangle, mesh) = (whole.mesh.triangles.len(), &mut whole.mesh);
        if mesh.normals.len() + sheet.nodes.len() >= UNNUMBERED as usize {
            fail!(LimitExceeded, "the mesh of the part {} has more than {UNNUMBERED} vertices", part.name);
        }
        numbers.truncate(shared);
        corners.clear();
        cx.resize(&mut numbers, shared + sheet.own, UNNUMBERED)?;
        cx.resize(&mut corners, sheet.nodes.len(), UNNUMBERED)?;
        let slot = |node: usize| match sheet.nodes[node].vertex {
            Vertex::Corner(vertex) => vertex,
            Vertex::OnEdge(segment) => starts[segment.edge] + segment.index,
            Vertex::Own(own) => shared + own,
        };
        for &[a, b, c] in
            sheet.triangles.iter().filter(|&&[a, b, c]| slot(a) != slot(b) && slot(b) != slot(c) && slot(c) != slot(a))
        {
            for node in [a, b, c] {
                if numbers[slot(node)] == UNNUMBERED {
                    numbers[slot(node)] = mesh.points.len() as u32;
                    cx.push(&mut mesh.points, sheet.nodes[node].point)?;
                }
                if corners[node] == UNNUMBERED {
                    corners[node] = mesh.normals.len() as u32;
                    let normal = normal(surface, &sheet.nodes[node], [a, b, c].map(|node| &sheet.nodes[node]));
                    cx.push(&mut mesh.normals, scaled(if is_reversed { -1.0 } else { 1.0 }, normal))?;
                    cx.push(&mut mesh.parameters, sheet.nodes[node].at())?;
                }
            }
            let triangle = if is_reversed { [a, c, b] } else { [a, b, c] };
            cx.push(&mut mesh.triangles, triangle.map(|node| numbers[slot(node)]))?;
            cx.push(&mut mesh.corners, triangle.map(|node| corners[node]))?;
            cx.tick(512)?;
        }
        let (bound, triangles) = (scale * (sheet.bound + sheet.gap), first_triangle..mesh.triangles.len());
        mesh.bound = mesh.bound.max(bound);
        cx.push(&mut whole.faces, Ok(FaceMesh { triangles, bound, gap: scale * sheet.gap }))?;
    }
    for (_, points) in part.edges.iter().zip(edges).filter(|(edge, _)| !edge.uses.is_empty()) {
        let points = points.as_ref().map_or(&[][..], |points| &points.0);
        cx.push(&mut whole.edges, cx.collect(points.iter().map(|own| own.point))?)?;
    }
    Ok(whole)
}

/// The surface's normal at a node. At a pole it is that a little way into a `triangle`, or else the triangle's own.
fn normal(surface: &Surface, node: &Node, triangle: [&Node; 3]) -> Point {
    let [a, b, c] = triangle;
    let inside = || surface.normal(mixed(node.at(), mixed(mixed(a.at(), b.at(), 0.5), c.at(), 1.0 / 3.0), 1e-3));
    let own = || {
        Some(unit(cross(&difference(b.point, a.point), &difference(c.point, a.point))))
            .filter(|n| dot(n, n).is_finite())
    };
    surface.normal(node.at()).or_else(inside).or_else(own).unwrap_or([0.0, 0.0, 1.0])
}

/// Whether each face looks the other way than its surface. A closed set of faces that encloses a volume of the wrong
/// sign is turned over: a void faces inwards, and anything else outwards.
pub(super) fn sides(part: &Part, sheets: &[Result<Triangles>], cx: &Context) -> Result<Vec<bool>> {
    let mut is_reversed = cx.collect(part.faces.iter().map(|face| face.is_reversed))?;
    for set in part.connected(cx)?.into_iter().filter(|set| set.is_closed) {
        let Some(sheets) = set.faces.iter().map(|&face| sheets[face].as_ref().ok()).collect::<Option<Vec<_>>>() else {
            continue;
        };
        let origin = sheets[0].nodes[0].point;
        let volume = |(&face, sheet): (&usize, &&Triangles)| {
            let cone = |triangle: &[usize; 3]| {
                let [a, b, c] = triangle.map(|node| difference(sheet.nodes[node].point, origin));
                dot(&a, &cross(&b, &c))
            };
            sheet.triangles.iter().map(cone).sum::<f64>() * if is_reversed[face] { -1.0 } else { 1.0 }
        };
        let volume: f64 = set.faces.iter().zip(&sheets).map(volume).sum();
        if (volume < 0.0) != (part.shells[part.faces[set.faces[0]].shell] == ShellKind::Void) {
            set.faces.iter().for_each(|&face| is_reversed[face] = !is_reversed[face]);
        }
    }
    Ok(is_reversed)
}
