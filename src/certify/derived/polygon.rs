//! Where the control points of a spline lie, and how their polygon turns.

use crate::geometry::affine::{self, Point};
use crate::geometry::spline::Spline;
use crate::geometry::vector;

pub(crate) fn polygon(spline: &Spline) -> impl Iterator<Item = Point> + Clone + '_ {
    spline.points().chunks_exact(spline.dimension()).map(affine::point)
}

/// The least and the greatest of each coordinate.
pub(super) fn bounding_box(points: impl Iterator<Item = Point>) -> (Point, Point) {
    let (mut low, mut high) = ([f64::INFINITY; 3], [f64::NEG_INFINITY; 3]);
    for point in points {
        (low, high) = (std::array::from_fn(|i| low[i].min(point[i])), std::array::from_fn(|i| high[i].max(point[i])));
    }
    (low, high)
}

/// The centre and the radius of a ball around the points.
pub(super) fn ball(points: impl Iterator<Item = Point>) -> (Point, f64) {
    let (low, high) = bounding_box(points);
    (std::array::from_fn(|i| (low[i] + high[i]) / 2.0), vector::distance(&low, &high) / 2.0)
}

pub(crate) fn angle((a, b): (Point, Point)) -> f64 {
    libm::atan2(vector::length(&vector::cross(&a, &b)), vector::dot(&a, &b))
}

/// The angle by which the control polygon turns in all. The curve turns by no more.
pub(crate) fn turning(spline: &Spline) -> f64 {
    let legs = polygon(spline).zip(polygon(spline).skip(1)).map(|(a, b)| affine::difference(b, a));
    let legs = legs.filter(|&leg| leg != [0.0; 3]);
    legs.clone().zip(legs.skip(1)).map(angle).sum()
}
