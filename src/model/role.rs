//! What an entity makes of those to which it refers.

use crate::certify::derived::motion::Motion;
use crate::certify::derived::region::Region;
use crate::geometry::affine::Point;

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Units {
    /// Millimetres per unit of length.
    pub(crate) length: f64,
    /// Radians per unit of angle. It is infinite where two contexts disagree.
    pub(crate) angle: f64,
    /// A bound on how much larger than that a reader may take a length to be.
    pub(crate) scale: f64,
}

pub(crate) enum Role {
    /// It moves no more than they do, and does not depend on their directions or parameters.
    Plain,
    /// It says something about them, and makes no shape of them.
    Remark,
    /// It collects them. They are shapes of their own too, wherever it is placed.
    Group,
    /// It may give them units, and an assembly may enlarge or shrink it by up to `scale`. The units of a shape prevail
    /// over those of a view or an annotation.
    Context { units: Option<Units>, is_shape: bool, scale: f64 },
    /// It draws them, in whatever units they have elsewhere.
    Style,
    /// It multiplies lengths by a factor between these two.
    Scaled([f64; 2]),
    /// It is the part of them between these parameters, or for an empty region some part of them.
    Part(Region),
    /// It lies at a distance along their normal, which for a curve is its tangent crossed with a direction. It may run
    /// only between some `limits`.
    Offset { distance: f64, across: Option<Point>, limits: Region },
    /// It sweeps them, so that its normal comes from their tangent: by a motion, or in some other way. Its points move
    /// by up to `factor` times as much as theirs.
    Sweep { factor: f64, motion: Option<Motion> },
    /// It joins their points of equal relative arc length.
    ByLength,
    /// It joins them end to end.
    Chain,
    /// It depends on them in a way that has no bound. The text completes "the spline is".
    Obstacle(&'static str),
}

impl Role {
    pub(crate) const UNKNOWN: Self = Self::Obstacle("used by an entity of a type that is not known");
    /// Where two faces meet at a small angle, their intersection moves much further than they do.
    pub(crate) const BOOLEAN: Self = Self::Obstacle("part of an operand of a Boolean operation");

    /// Whether parameters of the entity may stand for parameters of those to which it refers, or decide how far a change of
    /// those moves it.
    pub(super) fn lends_parameters(&self) -> bool {
        matches!(
            self,
            Self::Part(_) | Self::Offset { .. } | Self::Sweep { .. } | Self::Scaled(_) | Self::ByLength | Self::Chain
        )
    }
}
