//! Setting apart the surroundings of places where the curvature grows without bound.
//!
//! A singular cell is narrow in parameters, and beside it the radius can be as small as rounding makes it. Such a figure
//! says nothing of the surface, so the places around it count as singular too.

use super::quantities::PRINCIPAL;
use crate::Result;
use crate::algebra::Region;
use crate::algebra::span::corners;
use crate::certify::range::{CellTree, HIGH, LOW, RangeProblem};
use crate::geometry::affine::Point;
use crate::geometry::exact::Uv;
use crate::geometry::vector::distance;
use crate::kernel::{Axis, Side};

/// The surroundings of a singular place reach about this part of the size from it.
const SURROUNDINGS: f64 = 0.003;

/// Where a surface lies, in the unit of length of its curvatures. This only chooses what is set apart, and proves nothing.
pub(crate) struct Layout<'a> {
    pub(crate) point: &'a dyn Fn(Uv) -> Point,
    pub(crate) domain: Region,
    pub(crate) size: f64,
}

impl Layout<'_> {
    /// A box around a `region` whose sides are about `SURROUNDINGS` from it in space, unless the domain ends first.
    pub(crate) fn surroundings(&self, region: Region) -> Region {
        Axis::BOTH.map(|axis| {
            Side::BOTH.map(|side| {
                let (start, end) = (region[axis][side], self.domain[axis][side]);
                let is_far = |t: &f64| {
                    corners(region).into_iter().filter(|corner| corner[axis] == start).any(|from| {
                        let mut to = from;
                        to[axis] = *t;
                        distance(&(self.point)(from), &(self.point)(to)) >= SURROUNDINGS * self.size
                    })
                };
                // The steps double, and the last is then gone through again in quarters.
                let towards = |share: f64| start + share * (end - start);
                let mut shares = (1..24).rev().map(|power| libm::scalbn(1.0, -power));
                let far = shares.find(|&share| is_far(&towards(share))).unwrap_or(1.0);
                [0.625, 0.75, 0.875, 1.0].map(|part| towards(part * far)).into_iter().find(is_far).unwrap_or(end)
            })
        })
    }
}

impl<P: RangeProblem> CellTree<'_, P> {
    /// If there is a radius below the part `cusp` of the size, all such places and all singular cells are set
    /// apart with their surroundings.
    pub(crate) fn set_cusps_apart(&mut self, layout: &Layout, cusp: f64) -> Result<()> {
        let limit = 1.0 / (cusp * layout.size);
        let sharpest = [self.compare(PRINCIPAL[LOW], LOW, limit)?, self.compare(PRINCIPAL[HIGH], HIGH, limit)?];
        if sharpest.iter().all(|found| found.attained <= limit) {
            return Ok(());
        }
        let mut places: Vec<_> = self.singular_cells().map(|(_, region, _)| region).collect();
        for side in [LOW, HIGH] {
            places.extend(self.narrow_down(PRINCIPAL[side], side, limit)?);
        }
        let around = |place| self.cx.tick(100_000).map(|()| layout.surroundings(place));
        let boxes = places.into_iter().map(around).collect::<Result<Vec<_>>>()?;
        self.set_apart(&boxes)
    }
}
