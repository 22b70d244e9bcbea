//! How large things are, and what counts as small against that.

use crate::algebra::span::bounding;
use crate::geometry::affine::Point;
use crate::geometry::vector::distance;

/// No coordinate is larger than this, in millimetres, so that products of several stay finite.
const FURTHEST: f64 = 1e30;
/// A part's precision is the file's resolution, but stays between these shares of its size. Files state anything from
/// below their own rounding to above their smallest features.
const PRECISION: [f64; 2] = [1e-7, 1e-4];
/// The share for a file that states no resolution.
const USUAL_PRECISION: f64 = 1e-6;
/// Points that the topology needs to be one may be this share of the part's size apart.
const REACH: f64 = 1e-3;

pub(super) fn is_within_reach(point: &Point) -> bool {
    point.iter().all(|coordinate| coordinate.abs() <= FURTHEST)
}

/// The box around some points.
#[derive(Clone, Copy, Default)]
pub(super) struct Extent(Option<[Point; 2]>);

impl Extent {
    pub(super) fn add(&mut self, points: impl IntoIterator<Item = Point>) {
        let ranges = bounding(self.0.into_iter().flatten().chain(points).filter(is_within_reach));
        self.0 = Some([0, 1].map(|end| ranges.map(|range| range[end]))).filter(|[low, _]| is_within_reach(low));
    }

    pub(super) fn diagonal(self) -> f64 {
        self.0.map_or(0.0, |[low, high]| distance(&low, &high))
    }
}

/// The distances by which one part is built.
#[derive(Clone, Copy)]
pub(super) struct Tolerances {
    /// Points within it count as one.
    pub(super) precision: f64,
    /// Points within it are taken as one where the topology says that they are.
    pub(super) reach: f64,
    /// The length of which both are shares.
    pub(super) size: f64,
}

impl Tolerances {
    pub(super) fn new(extent: Extent, resolution: Option<f64>) -> Self {
        let size = Some(extent.diagonal()).filter(|&size| size > 1.0 / FURTHEST).unwrap_or(1.0);
        let precision = resolution.unwrap_or(USUAL_PRECISION * size).max(PRECISION[0] * size).min(PRECISION[1] * size);
        Self { precision, reach: REACH * size, size }
    }
}
