//! Where the control points of a spline lie, and how their polygon turns.

use crate::algebra::span::bounding;
use crate::geometry::affine::{self, Point};
use crate::geometry::spline::Spline;
use crate::geometry::vector;

pub(crate) fn polygon(spline: &Spline) -> impl Iterator<Item = Point> + Clone + '_ {
    spline.points().chunks_exact(spline.dimension()).map(affine::point)
}

/// The centre and the radius of a ball around the points.
pub(super) fn ball(points: impl Iterator<Item = Point>) -> (Point, f64) {
    let sides = bounding(points);
    (sides.map(|[low, high]| (low + high) / 2.0), vector::length(&sides.map(|[low, high]| high - low)) / 2.0)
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
