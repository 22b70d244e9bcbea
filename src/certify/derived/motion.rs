//! How a profile is swept, which decides how the normal of the surface follows the profile's tangent.

use super::exact::{self, BallVector};
use crate::algebra::{Ball, Coefficient};
use crate::geometry::affine::{Affine, Point, unit};
use crate::geometry::vector::length;

/// The motion that sweeps a profile. The surface's normal is the profile's tangent crossed with its velocity.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Motion {
    /// A translation along a fixed vector.
    Along(Point),
    /// A translation along the vector from the profile's start to a fixed point, which changes when the start moves.
    FromStart(Point),
    /// A rotation about an axis.
    About { origin: Point, direction: Point },
}

/// The shape of an analytic profile, as far as it decides how the swept surface bends.
#[derive(Clone, Copy)]
pub(crate) enum ProfileShape {
    /// It lies on a line.
    Straight { origin: Point, direction: Point },
    /// It lies in a plane, and has a curvature of at most `curvature`.
    Planar { origin: Point, normal: Point, curvature: f64 },
}

/// A motion, and the map from the coordinates of its profile to its own.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Sweep {
    pub(crate) motion: Motion,
    pub(crate) frame: Affine,
}

impl Sweep {
    pub(crate) fn new(motion: Motion) -> Self {
        Self { motion, frame: Affine::IDENTITY }
    }

    /// The same sweep for a curve that `placement` turns into the profile.
    pub(crate) fn inside(self, placement: &Affine) -> Self {
        Self { frame: placement.then(&self.frame), ..self }
    }

    pub(crate) fn direction(&self) -> Point {
        let (Motion::Along(direction) | Motion::FromStart(direction) | Motion::About { direction, .. }) = self.motion;
        direction
    }

    /// A vector of the profile in the motion's coordinates.
    pub(crate) fn turned(&self, vector: BallVector) -> BallVector {
        self.frame.rows.map(|row| exact::dot(exact::vector(row), vector))
    }

    /// The vector from `origin` to a point of the profile, in the motion's coordinates.
    fn arm(&self, origin: Point, point: Point) -> BallVector {
        exact::sum(self.turned(exact::vector(point)), exact::difference(self.frame.shift, origin))
    }

    /// The velocity of a point of the profile, times the length of the motion's direction.
    fn scaled_velocity(&self, point: Point) -> BallVector {
        let direction = exact::vector(self.direction());
        match self.motion {
            Motion::About { origin, .. } => exact::cross(direction, self.arm(origin, point)),
            _ => direction,
        }
    }

    /// The velocity of a point of the profile, for one unit of length or one radian in unit time.
    pub(crate) fn velocity(&self, point: Point) -> BallVector {
        let size = Ball::rounded(length(&self.direction()), 8);
        self.scaled_velocity(point).map(|component| component.over(&size))
    }

    /// The direction in which all these control points move, if they lie exactly in a plane across it. For a revolution
    /// that is a half plane which ends at the axis. The normal then turns as the tangent does.
    pub(crate) fn level(&self, mut points: impl Iterator<Item = Point> + Clone) -> Option<BallVector> {
        let velocities = points.clone().map(|point| self.scaled_velocity(point));
        let fastest = velocities.max_by(|a, b| exact::lengths(*a)[0].total_cmp(&exact::lengths(*b)[0]))?;
        let first = points.clone().next()?;
        let is_level = |point| match self.motion {
            Motion::About { .. } => {
                let velocity = self.scaled_velocity(point);
                exact::is_zero(exact::cross(velocity, fastest)) && exact::dot(velocity, fastest).ends()[0] >= 0.0
            }
            _ => exact::dot(self.turned(exact::difference(point, first)), fastest).is_zero(),
        };
        (exact::lengths(fastest)[0] > 0.0 && points.all(is_level)).then_some(fastest)
    }

    /// For a profile within `radius` of `centre`: a bound on the radians by which the normal turns for each unit of the
    /// profile's length, and one on the curvatures of the surface. Either may be infinite.
    pub(crate) fn bending(&self, profile: ProfileShape, centre: Point, radius: f64) -> [f64; 2] {
        let ([least, most], axis) = (self.frame.scales(), exact::vector(self.direction()));
        let size = length(&self.direction());
        let (start, across, curvature) = match profile {
            ProfileShape::Straight { origin, direction } => (origin, self.turned(exact::vector(direction)), None),
            ProfileShape::Planar { origin, normal, curvature } => {
                // The matrix of cofactors maps normals.
                let [a, b, c] = self.frame.rows.map(exact::vector);
                let cofactors = [exact::cross(b, c), exact::cross(c, a), exact::cross(a, b)];
                let normal = cofactors.map(|row| exact::dot(row, exact::vector(normal)));
                (origin, normal, Some(curvature * most / (least * least)))
            }
        };
        let (length_of, bend) = (exact::lengths(across), curvature.unwrap_or(0.0));
        let Motion::About { origin, .. } = self.motion else {
            // The sine between the tangent and the motion is at least this.
            let sine = match curvature {
                Some(_) => exact::lengths([exact::dot(across, axis), Ball::number(0.0), Ball::number(0.0)])[0],
                None => exact::lengths(exact::cross(across, axis))[0],
            } / (length_of[1] * size);
            let rate = if curvature.is_some() { bend / sine } else { 0.0 };
            return [rate * most, rate / sine].map(unless_undefined);
        };
        // This bounds the velocity's component along the tangent, which vanishes in a plane through the axis.
        let part = |vector: BallVector| exact::dot(across, vector).magnitude() / length_of[0];
        let twist = match curvature {
            None => part(self.scaled_velocity(start)) / size,
            Some(_) => {
                let furthest = exact::lengths(self.arm(origin, centre))[1] + most * radius;
                furthest * part(axis) / size + part(self.arm(origin, start))
            }
        };
        let clearance = match profile {
            ProfileShape::Straight { direction, .. } => self.clearance(centre, direction, radius),
            _ => exact::lengths(self.velocity(centre))[0] - most * radius,
        };
        let sine = if clearance > twist { (1.0 - twist / clearance).sqrt() } else { 0.0 };
        let rate = if twist == 0.0 { bend } else { (bend + 1.0 / clearance.max(0.0)) / sine };
        [rate * most, (rate + 1.0 / clearance.max(0.0)) / sine].map(unless_undefined)
    }

    /// A lower bound on how far from the axis a line runs within `radius` of `centre`, which lies on it.
    fn clearance(&self, centre: Point, direction: Point, radius: f64) -> f64 {
        let along = self.turned(unit(direction).map(|component| Ball::rounded(component, 8)));
        let change = exact::cross(unit(self.direction()).map(|component| Ball::rounded(component, 8)), along);
        let (velocity, most) = (self.velocity(centre), exact::lengths(change)[1]);
        let closest = if most > 0.0 { exact::lengths(exact::cross(velocity, change))[0] / most } else { 0.0 };
        closest.max(exact::lengths(velocity)[0] - most * radius)
    }
}

/// A bound that came out as NaN proves nothing, so it becomes infinite.
pub(crate) fn unless_undefined(bound: f64) -> f64 {
    if bound.is_nan() { f64::INFINITY } else { bound }
}
