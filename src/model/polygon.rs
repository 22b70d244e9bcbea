//! How the control polygon of a curve turns.

use crate::geometry::affine::{self, Point};
use crate::geometry::spline::Spline;
use crate::geometry::vector;
use crate::reduce::CORNER_ANGLE;

pub(super) fn polygon(spline: &Spline) -> impl Iterator<Item = Point> + Clone + '_ {
    spline.points().chunks_exact(spline.dimension()).map(affine::point)
}

fn angle((a, b): (Point, Point)) -> f64 {
    libm::atan2(vector::length(&vector::cross(&a, &b)), vector::dot(&a, &b))
}

/// The angle by which the control polygon turns in all. The curve turns by no more.
pub(super) fn turning(spline: &Spline) -> f64 {
    let legs = polygon(spline).zip(polygon(spline).skip(1)).map(|(a, b)| affine::difference(b, a));
    let legs = legs.filter(|&leg| leg != [0.0; 3]);
    legs.clone().zip(legs.skip(1)).map(angle).sum()
}

/// Whether a spline is a curve that is only C0 at some knots, yet has a corner at none of them.
pub(crate) fn has_only_false_corners(spline: &Spline) -> bool {
    let [knots] = spline.knots() else { return false };
    let point = |index| affine::point(spline.net.point(index));
    let leg = |index| affine::difference(point(index + 1), point(index));
    let is_joint = |&index: &usize| knots.values[index + 1] == knots.values[index + knots.degree];
    let mut joints = (1..spline.count() - 1).filter(is_joint).peekable();
    let goes_on =
        |(back, forth): (Point, Point)| vector::dot(&back, &forth) > 0.0 && angle((back, forth)) <= CORNER_ANGLE;
    joints.peek().is_some() && joints.all(|index| goes_on((leg(index - 1), leg(index))))
}
