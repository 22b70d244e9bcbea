//! How far the segments and triangles of a model's mesh are from its curves and surfaces.
//!
//! A trimmed face has triangles of any shape, which lie across knots and seams. So the surface is enclosed instead of
//! the triangles: over a box of parameters it stays within a radius of an affine map (`enclosure`, `nets`, `formulas`).
//! A triangle is affine too, so on its part in that box the two are furthest apart at a corner. `atlas` halves the
//! boxes until that settles the question. Cylinders, cones, spheres and tori have a sharper bound of their own in `round`.
//! The same enclosures prove the `clearance` between an edge and the line at which a surface is trimmed.

mod atlas;
mod clearance;
mod enclosure;
mod formulas;
mod nets;
mod round;
#[cfg(test)]
mod tests;

pub(crate) use atlas::{Corner, Verdict};
pub(crate) use clearance::is_clear;
pub(super) use nets::derivative_net;

use crate::algebra::Region;
use crate::geometry::affine::mixed;
use crate::geometry::exact::{Path, Surface};
use crate::geometry::vector::distance;
use crate::{Context, Result};
use atlas::Atlas;

/// The proofs for the triangles of one face.
pub(crate) struct Facets<'a> {
    surface: &'a Surface,
    atlas: Atlas<'a, Surface>,
}

impl<'a> Facets<'a> {
    /// All corners must lie in `region`. The proof gives up after `most_boxes`.
    pub(crate) fn new(surface: &'a Surface, region: Region, most_boxes: usize) -> Self {
        Self { surface, atlas: Atlas::new(surface, region, most_boxes) }
    }

    /// Decides whether a triangle, which may be a mere segment, is within `limit` of the surface.
    pub(crate) fn prove(&mut self, corners: [Corner; 3], limit: f64, cx: &Context) -> Result<Verdict> {
        match round::bound(self.surface, &corners) {
            Some(bound) if bound <= limit => Ok(Verdict::Within(bound)),
            Some(_) => Ok(Verdict::Beyond(mixed(mixed(corners[0].at, corners[1].at, 0.5), corners[2].at, 1.0 / 3.0))),
            None => self.atlas.prove(corners, limit, cx),
        }
    }

    /// About what the bound of a segment would be. It is measured in the middle, and proves nothing.
    pub(crate) fn estimate(surface: &Surface, [a, b]: [Corner; 2]) -> f64 {
        let measured = || distance(&surface.point(mixed(a.at, b.at, 0.5)), &mixed(a.point, b.point, 0.5));
        round::bound(surface, &[a, b]).unwrap_or_else(measured)
    }
}

/// The proofs for the segments of one edge. A corner's first parameter is its share of the path, and the second is 0.
pub(crate) struct Chords<'a>(Atlas<'a, Path>);

impl<'a> Chords<'a> {
    pub(crate) fn new(path: &'a Path, most_boxes: usize) -> Self {
        Self(Atlas::new(path, [[0.0, 1.0], [0.0; 2]], most_boxes))
    }

    pub(crate) fn prove(&mut self, [a, b]: [Corner; 2], limit: f64, cx: &Context) -> Result<Verdict> {
        self.0.prove([a, b, b], limit, cx)
    }
}
