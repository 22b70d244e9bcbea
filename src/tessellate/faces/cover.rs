//! The triangles of each face in the parameters of its surface, for computing over the face alone.

use super::node::{Request, Segment};
use super::{assemble, rounds};
use crate::algebra::span::bounding;
use crate::certify::curvature::Tile;
use crate::geometry::affine::difference;
use crate::geometry::exact::Uv;
use crate::geometry::vector::{cross, length};
use crate::model::brep::Part;
use crate::{Context, Result};

/// The tolerance of the triangles, as a share of the part's size. Inside a face they need only tell which way is out.
const TOLERANCE: f64 = 1e-3;
/// The share of its length by which an edge may stray from the triangles. A circle then has some 200 segments.
const STRAYING: f64 = 2e-5;
const MOST_VERTICES: usize = 2_000_000;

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
        let (is_reversed, mut covers) = (assemble::sides(self, &sheets, cx)?, cx.with_capacity(sheets.len())?);
        for (face, sheet) in sheets.into_iter().enumerate() {
            let sheet = match sheet {
                Ok(sheet) => sheet,
                Err(error) => {
                    covers.push(Err(error));
                    continue;
                }
            };
            cx.tick(200 * sheet.triangles.len())?;
            let beside = |Segment { edge, index }: Segment| {
                let uses = self.edges[edge].uses.iter().zip(&strays[edge][index]);
                uses.filter(|(id, _)| id.face == face).map(|(_, &stray)| stray)
            };
            let tile = |triangle: &[usize; 3]| {
                let strays = triangle.iter().filter_map(|&node| sheet.nodes[node].onward).flat_map(beside);
                // The middle of a segment need not be where its edge strays most, so there is room to spare.
                let slack = strays.fold([0.0; 2], |most: Uv, stray| [0, 1].map(|k| most[k].max(1.5 * stray[k])));
                Tile { corners: triangle.map(|node| sheet.nodes[node].at()), slack }
            };
            let area = |triangle: &[usize; 3]| {
                let [a, b, c] = triangle.map(|node| sheet.nodes[node].corner.point);
                0.5 * length(&cross(&difference(b, a), &difference(c, a)))
            };
            covers.push(Ok(Cover {
                tiles: cx.collect(sheet.triangles.iter().map(tile))?,
                is_reversed: is_reversed[face],
                size: length(&bounding(sheet.nodes.iter().map(|node| node.corner.point)).map(|[low, high]| high - low)),
                area: sheet.triangles.iter().map(area).sum(),
            }));
        }
        Ok(covers)
    }
}
