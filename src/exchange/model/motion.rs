//! How a profile is swept, which decides how the normal of the surface follows the profile's tangent.

use super::PRINTED_PRECISION;
use super::affine::{self, Affine, Point};
use crate::evaluate::vector::{cross, dot, length};

/// The normal is the profile's tangent crossed with the velocity of this motion.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Motion {
    Along(Point),
    /// Along this vector from the profile's start to a fixed point, so that it changes when the start moves.
    FromStart(Point),
    About {
        origin: Point,
        direction: Point,
    },
}

/// The shape of a profile that is no spline.
#[derive(Clone, Copy)]
pub(crate) enum Course {
    Straight {
        origin: Point,
        direction: Point,
    },
    /// In a plane, with a curvature of at most `curvature`.
    Flat {
        origin: Point,
        normal: Point,
        curvature: f64,
    },
    Unknown,
}

impl Course {
    /// That of a polyline.
    pub(crate) fn through(points: &[Point]) -> Self {
        match *points {
            [origin, end] => Self::Straight { origin, direction: affine::difference(end, origin) },
            _ => Self::Unknown,
        }
    }
}

pub(super) fn unit(vector: Point) -> Point {
    vector.map(|coordinate| coordinate / length(&vector))
}

impl Motion {
    /// The motion in the coordinates that `placement`, a scaled rotation, takes to the present ones.
    pub(super) fn inside(self, placement: &Affine) -> Self {
        let back = |vector: Point| {
            let column = |j: usize| placement.rows.map(|row| row[j]);
            std::array::from_fn(|j| dot(&column(j), &vector) / dot(&column(j), &column(j)))
        };
        match self {
            Self::Along(direction) => Self::Along(back(direction)),
            Self::FromStart(direction) => Self::FromStart(back(direction)),
            Self::About { origin, direction } => {
                Self::About { origin: back(affine::difference(origin, placement.shift)), direction: back(direction) }
            }
        }
    }

    /// The velocity of a point, for one unit of length or one radian in unit time.
    pub(super) fn velocity(self, point: Point) -> Point {
        match self {
            Self::Along(direction) | Self::FromStart(direction) => unit(direction),
            Self::About { origin, direction } => cross(&unit(direction), &affine::difference(point, origin)),
        }
    }

    /// The direction in which all these control points move, if they lie in a plane across it. For a revolution that
    /// is a half plane which ends at the axis. The normal then turns exactly as the tangent does.
    pub(super) fn level_direction(self, points: &[Point]) -> Option<Point> {
        let velocities = points.iter().map(|&point| self.velocity(point));
        let fastest = velocities.clone().max_by(|a, b| length(a).total_cmp(&length(b)))?;
        let (direction, noise) = (unit(fastest), PRINTED_PRECISION * length(&fastest));
        let chords = points.iter().map(|&point| affine::difference(point, points[0]));
        let is_level = match self {
            Self::About { .. } => {
                velocities.into_iter().all(|v| length(&cross(&v, &direction)) <= noise && dot(&v, &direction) >= -noise)
            }
            _ => {
                let size = chords.clone().map(|chord| length(&chord)).fold(0.0, f64::max);
                chords.into_iter().all(|chord| dot(&chord, &direction).abs() <= PRINTED_PRECISION * size)
            }
        };
        is_level.then_some(direction)
    }

    /// A bound on the radians by which the normal turns for each unit of a profile's length. It may be infinite.
    pub(super) fn curvature(self, course: Course) -> f64 {
        match (course, self) {
            (Course::Unknown, _) => f64::INFINITY,
            (Course::Straight { origin: start, direction: along }, Self::About { origin, direction }) => {
                // At a distance s from the start, the normal is a + s b. It turns fastest where that is shortest.
                let (along, velocity) = (unit(along), self.velocity(start));
                let (a, b) = (cross(&along, &velocity), cross(&along, &cross(&unit(direction), &along)));
                let size = length(&affine::difference(start, origin));
                let is_in_plane = dot(&along, &velocity).abs() <= PRINTED_PRECISION * size;
                if is_in_plane { 0.0 } else { dot(&b, &b) / length(&cross(&a, &b)) }
            }
            (Course::Straight { .. }, _) => 0.0,
            (Course::Flat { origin: centre, normal, curvature }, Self::About { origin, direction }) => {
                let (normal, arm) = (unit(normal), affine::difference(centre, origin));
                let holds_axis = dot(&normal, &unit(direction)).abs() <= PRINTED_PRECISION
                    && dot(&normal, &arm).abs() <= PRINTED_PRECISION * (length(&arm) + 1.0 / curvature);
                if holds_axis { curvature } else { f64::INFINITY }
            }
            (Course::Flat { origin, normal, curvature }, _) => {
                curvature / dot(&unit(normal), &self.velocity(origin)).abs()
            }
        }
    }
}
