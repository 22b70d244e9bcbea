//! The triangles of each face in the parameters of its surface, for computing over the face alone.

use super::node::{Request, Segment};
use super::refine::Triangles;
use super::{assemble, rounds};
use crate::algebra::span::bounding;
use crate::certify::curvature::Tile;
use crate::geometry::affine::difference;
use crate::geometry::exact::{Surface, Uv};
use crate::geometry::vector::{cross, length};
use crate::model::brep::Part;
use crate::{Context, Result};

/// The tolerance of the triangles, as a share of the part's size. Inside a face they need only tell which way is out.
const TOLERANCE: f64 = 1e-3;
/// The share of its length by which an edge may stray from the triangles. A circle then has some 300 segments.
const STRAYING: f64 = 1e-5;
/// At that tolerance no sound face or edge comes near this.
const MOST_VERTICES: usize = 50_000;

/// The region of a face.
pub(crate) struct Cover {
    pub(crate) tiles: Vec<Tile>,
    /// Whether the outside lies against the normal of the surface.
    pub(crate) is_reversed: bool,
    /// The diagonal of the box around the triangles in space, and their area.
    pub(crate) size: f64,
    pub(crate) area: f64,
}

impl Part {
    /// The cover of each face, or why it has none.
    pub(crate) fn covers(&self, cx: &Context) -> Result<Vec<Result<Cover>>> {
        let request =
            Request { tolerance: TOLERANCE * self.size, max_vertices: MOST_VERTICES, straying: Some(STRAYING) };
        let (edges, sheets) = cx.step([0.0, 0.8], || rounds::sheets(self, request, cx))?;
        let of_edge = |cx: &Context, index: usize| match &edges[index] {
            Ok(points) => points.strays(self, &self.edges[index], request, cx),
            Err(_) => Ok(Vec::new()),
        };
        let strays = cx.step([0.8, 1.0], || cx.map(0..edges.len(), of_edge))?;
        let faces = self.faces.iter().zip(sheets.iter().zip(assemble::sides(self, &sheets, cx)?)).enumerate();
        cx.map(faces, |cx, (index, (face, (sheet, is_reversed)))| {
            let (surface, sheet) = match (&face.surface, sheet) {
                (Ok(surface), Ok(sheet)) => (surface, sheet),
                (Err(error), _) | (_, Err(error)) => return Ok(Err(error.clone())),
            };
            let stray = |Segment { edge, index: segment }: Segment| {
                let uses = self.edges[edge].uses.iter().zip(&strays[edge][segment]);
                uses.filter(|(id, _)| id.face == index).map(|(_, &stray)| stray).next().unwrap_or_default()
            };
            let area = |triangle: &[usize; 3]| {
                let [a, b, c] = triangle.map(|node| sheet.nodes[node].corner.point);
                0.5 * length(&cross(&difference(b, a), &difference(c, a)))
            };
            Ok(Ok(Cover {
                tiles: tiles(surface, sheet, stray, cx)?,
                is_reversed,
                size: length(&bounding(sheet.nodes.iter().map(|node| node.corner.point)).map(|[low, high]| high - low)),
                area: sheet.triangles.iter().map(area).sum(),
            }))
        })
    }
}

/// The triangles of a face, and a fringe on each side that an edge strays from. A parabola lies within the triangle whose
/// tip is twice as far from its chord.
fn tiles(surface: &Surface, sheet: &Triangles, stray: impl Fn(Segment) -> Uv, cx: &Context) -> Result<Vec<Tile>> {
    let mut sides = cx.collect(sheet.triangles.iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]))?;
    cx.sort_by(&mut sides, Ord::cmp)?;
    let mut tiles = cx.with_capacity(sheet.triangles.len())?;
    for &[a, b, c] in &sheet.triangles {
        cx.tick(500)?;
        let mut slack = [0.0_f64; 2];
        for [from, to] in [[a, b], [b, c], [c, a]] {
            let is_outer = |_: &Segment| sides.binary_search(&[to, from]).is_err();
            let step = sheet.nodes[from].onward.filter(is_outer).map(&stray).unwrap_or_default().map(|t| 2.0 * t);
            if step != [0.0; 2] {
                let [from, to] = [from, to].map(|node| sheet.nodes[node].at());
                let tip = surface.clamp([0, 1].map(|k| 0.5 * (from[k] + to[k]) + step[k]));
                cx.push(&mut tiles, Tile { corners: [from, tip, to], slack: None })?;
                slack = [0, 1].map(|k| slack[k].max(step[k].abs()));
            }
        }
        cx.push(&mut tiles, Tile { corners: [a, b, c].map(|node| sheet.nodes[node].at()), slack: Some(slack) })?;
    }
    Ok(tiles)
}
