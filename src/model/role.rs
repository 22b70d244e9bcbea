//! What an entity makes of its children, which are the entities to which it refers.

use crate::certify::derived::influence::{Influence, UnitSource, Units};
use crate::certify::derived::motion::Motion;
use crate::certify::derived::region::Region;
use crate::geometry::affine::Point;

pub(crate) enum Role {
    /// It moves no more than they do, and does not depend on their directions or parameters.
    Plain,
    /// It says something about them, and makes no shape of them.
    Remark,
    /// It collects them. They are shapes of their own too, wherever it is placed.
    Group,
    /// It is a shape, a view or an annotation that may give them units, and that an assembly may place.
    Representation { units: Option<Units>, is_shape: bool },
    /// It draws them, in whatever units they have elsewhere.
    Style,
    /// It copies them, and multiplies lengths by a factor between these two.
    Scaled([f64; 2]),
    /// It is the part of them between these parameters. An empty region stands for a part that is given otherwise.
    Trimmed(Region),
    /// It lies at a distance along their normal, which for a curve is at right angles to its tangent and to the
    /// direction `across`. It may run only between some `limits`.
    Offset { distance: f64, across: Option<Point>, limits: Region },
    /// It sweeps them, by a known motion or in some other way. Its vector may start where they do.
    Sweep { motion: Option<Motion>, is_from_start: bool },
    /// It joins their points of equal relative arc length.
    RuledByLength,
    /// It joins them end to end.
    Composite,
    /// It depends on them in a way that has no bound. The text completes "the spline is".
    Obstacle(&'static str),
}

impl Role {
    pub(crate) const UNKNOWN: Self = Self::Obstacle("used by an entity of a type that is not known");
    /// Where two faces meet at a small angle, their intersection moves much further than they do.
    pub(crate) const BOOLEAN: Self = Self::Obstacle("part of an operand of a Boolean operation");

    /// Whether the parameters at which the entity is read decide where its children are read.
    pub(super) fn passes_parameters(&self) -> bool {
        use Role::*;
        matches!(self, Trimmed(_) | Offset { .. } | Sweep { .. } | Scaled(_) | RuledByLength | Composite)
    }

    /// The influence of each of the entity's `children`, given its `own`. Assemblies enlarge it by up to `scale`.
    pub(super) fn pass(&self, own: Influence, children: usize, scale: impl FnOnce() -> f64) -> Influence {
        match *self {
            Self::Plain | Self::Trimmed(_) | Self::Remark | Self::Offset { distance: 0.0, .. } => own,
            Self::Group => own.standing(),
            Self::Representation { units, is_shape } => {
                let source = if is_shape { UnitSource::Shape } else { UnitSource::View };
                units.map_or(own, |units| own.with_units(source, units)).assembled(scale())
            }
            Self::Style => own.with_units(own.source.min(UnitSource::View), own.units),
            Self::Scaled(scales) => own.copied(scales),
            Self::Offset { distance, across, .. } => own.offset(distance.abs(), across.map(Motion::Along)),
            Self::Sweep { motion, is_from_start } => own.swept(motion, is_from_start),
            Self::RuledByLength => own.ruled_by_length(),
            Self::Composite if children < 2 => own,
            Self::Composite => own.chained(children),
            Self::Obstacle(obstacle) => own.refused_if(true, obstacle),
        }
    }
}
