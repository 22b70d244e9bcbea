//! The curves and surfaces of a file, exactly as it defines them, in the terms that both formats share.
//!
//! Lengths and angles are in the file's units, and coordinates are those before the entity's own placement. A shape
//! that is derived from others refers to them.

use super::graph::EntityId;
use crate::certify::derived::motion::Motion;
use crate::certify::derived::region::{NO_RANGE, NOWHERE, Region, between};
use crate::geometry::affine::{Point, difference};
use crate::geometry::analytic::{AnalyticCurve, Axes, ElementarySurface};
use crate::kernel::{Axis, Side};

#[derive(Debug, PartialEq)]
pub(crate) enum Curve {
    /// `ModelFile::spline` reads it.
    Spline,
    /// A line, a polyline or a conic.
    Analytic(AnalyticCurve),
    /// A part of another curve, or all of it. Each end may be given by a parameter, by a point or by both.
    Trimmed { basis: EntityId, parameters: Vec<(Side, f64)>, points: Vec<(Side, Point)>, is_reversed: bool },
    /// Curves that are joined end to end.
    Composite(Vec<EntityId>),
    /// Another curve, moved at right angles to its tangent and to `direction`. It may run only between `limits`.
    Offset { basis: EntityId, distance: f64, direction: Point, limits: [f64; 2] },
    /// A copy of another curve that is enlarged and then moved to `axes`, if those can be read.
    Replica { basis: EntityId, scale: f64, axes: Option<Axes> },
    /// It is of a type that is not known, or some of its data lie in another file.
    Unknown,
}

impl Curve {
    /// All of another curve.
    pub(crate) fn same_as(basis: EntityId, is_reversed: bool) -> Self {
        Self::Trimmed { basis, parameters: Vec::new(), points: Vec::new(), is_reversed }
    }

    /// The least and the greatest parameter of its basis that a trimmed curve names.
    pub(crate) fn limits(&self) -> [f64; 2] {
        let Self::Trimmed { parameters, .. } = self else { return NO_RANGE };
        parameters.iter().fold(NO_RANGE, |[low, high], &(_, t)| [low.min(t), high.max(t)])
    }
}

#[derive(Debug, PartialEq)]
pub(crate) enum Surface {
    /// `ModelFile::spline` reads it.
    Spline,
    /// It lacks its axes if they cannot be read. That is no error, since no bound depends on them.
    Elementary(ElementarySurface, Option<Axes>),
    /// A curve that moves by `magnitude` along `direction` for each unit of v.
    Extrusion { profile: EntityId, direction: Point, magnitude: f64 },
    /// A curve that moves from its `start`, if that is known, to the point `to`. Both parameters run from 0 to 1.
    Tabulated { profile: EntityId, start: Option<Point>, to: Point },
    /// The parameter `along` is that of the profile. The other is the angle, which may run only between `angles`.
    Revolution { profile: EntityId, origin: Point, direction: Point, along: Axis, angles: Option<[f64; 2]> },
    /// The lines between points of equal relative parameter or arc length. Opposed rails run in opposite senses.
    Ruled { rails: [EntityId; 2], by_length: bool, are_opposed: bool },
    /// Another surface, moved along its normal. IGES says by an `indicator` which side is the positive one.
    Offset { basis: EntityId, distance: f64, indicator: Option<Point> },
    /// A part of another surface: between the first and the second of `ends` in each direction, or else inside curves.
    Trimmed { basis: EntityId, ends: Option<Region>, is_reversed: [bool; 2] },
    /// A copy of another surface that is enlarged and then moved to `axes`, if those can be read.
    Replica { basis: EntityId, scale: f64, axes: Option<Axes> },
    /// It is of a type that is not known, or some of its data lie in another file.
    Unknown,
}

impl Surface {
    /// The least and the greatest parameters of its basis that a trimmed surface names.
    pub(crate) fn limits(&self) -> Region {
        let Self::Trimmed { ends: Some(ends), .. } = self else { return NOWHERE };
        ends.map(|[first, second]| between(first, second))
    }

    /// The rigid motion that sweeps the profile, if there is one and it is known.
    pub(crate) fn motion(&self) -> Option<Motion> {
        match *self {
            Self::Extrusion { direction, .. } => Some(Motion::Along(direction)),
            Self::Tabulated { start, to, .. } => Some(Motion::FromStart(difference(to, start?))),
            Self::Revolution { origin, direction, .. } => Some(Motion::About { origin, direction }),
            _ => None,
        }
    }
}
