//! How a change of one entity passes through the scales, sweeps and offsets above it to the finished model.

use super::motion::{Motion, Sweep, unless_undefined};
use crate::geometry::affine::Affine;
use crate::{Error, Result};

pub(crate) const SKEW_OFFSET: &str = "under an offset whose direction does not follow from its tangent alone";

/// The error for a spline whose changes have no bound. `obstacle` completes "the spline is".
pub(crate) fn refusal(obstacle: &str) -> Error {
    Error::Unsupported(format!("the spline is {obstacle}, so a change of it has no bound in the model").into())
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Units {
    /// Millimetres per unit of length.
    pub(crate) length: f64,
    /// Radians per unit of angle. It is infinite where two contexts disagree.
    pub(crate) angle: f64,
    /// Readers that interpret the file differently take a length to be at most this many times larger.
    pub(crate) scale: f64,
}

impl Default for Units {
    fn default() -> Self {
        Self { length: 1.0, angle: 1.0, scale: 1.0 }
    }
}

/// Where an entity's units come from. A later source overrides an earlier one.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum UnitSource {
    File,
    View,
    Shape,
}

/// The offsets above an entity.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Offsets {
    /// They run along the entity's tangent crossed with the velocity of this sweep, or else along its own normal.
    pub(super) sweep: Option<Sweep>,
    /// The millimetres by which they move together for each unit by which their unit direction does.
    pub(super) distance: f64,
    /// How many lie on top of each other.
    pub(crate) count: usize,
    /// The sum of the distances of all but the uppermost, in the entity's coordinates or those of the sweep.
    pub(super) inner: f64,
    /// Whether one of them takes its direction from an offset curve, which follows the tangent only in a plane.
    pub(super) needs_plane: bool,
    /// Whether the entity is joined to others below the offsets.
    pub(crate) is_joined: bool,
}

/// What the entities above one entity make of it, in the few numbers on which a bound depends. If it has several uses,
/// each number is that of the strictest.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Influence {
    pub(crate) source: UnitSource,
    pub(crate) units: Units,
    /// The placement that enlarges most does so by a factor between these two.
    pub(crate) scales: [f64; 2],
    /// The points of a surface that is swept from the entity move at most this many times further than its own.
    leverage: f64,
    pub(super) offsets: Option<Offsets>,
    /// Whether it is part of a rail of a surface that is ruled by arc length.
    pub(super) by_length: bool,
    /// A use that has no bound, in the words that `refusal` takes.
    pub(crate) obstacle: Option<&'static str>,
}

/// A product of bounds, which stays infinite if one of them is.
fn times(a: f64, b: f64) -> f64 {
    unless_undefined(a * b)
}

impl Influence {
    /// The influence of an entity to which nothing refers.
    pub(crate) fn root(units: Units) -> Self {
        let source = UnitSource::File;
        Self { source, units, scales: [1.0; 2], leverage: 1.0, offsets: None, by_length: false, obstacle: None }
    }

    /// A bound on the millimetres by which the model moves when the entity moves by one unit of its coordinates.
    pub(super) fn gain(&self) -> f64 {
        self.units.length * self.units.scale * self.scales[1] * self.leverage
    }

    /// Fails if a use has no bound.
    pub(crate) fn checked(self) -> Result<Self> {
        self.obstacle.map_or(Ok(self), |obstacle| Err(refusal(obstacle)))
    }

    /// The influence of an entity that is used in both ways.
    pub(crate) fn join(self, other: Self) -> Self {
        let leader = if (other.source, other.units.length) > (self.source, self.units.length) { other } else { self };
        let is_disputed = self.source == other.source && self.units.angle != other.units.angle;
        let both = self.offsets.zip(other.offsets);
        let offsets = both.map(|(a, b)| Offsets {
            sweep: a.sweep,
            distance: a.distance.max(b.distance),
            count: a.count.max(b.count),
            inner: a.inner.max(b.inner),
            needs_plane: a.needs_plane || b.needs_plane,
            is_joined: a.is_joined || b.is_joined,
        });
        let is_skew = both.is_some_and(|(a, b)| a.sweep != b.sweep);
        Self {
            source: leader.source,
            units: Units { angle: if is_disputed { f64::INFINITY } else { leader.units.angle }, ..leader.units },
            scales: [0, 1].map(|i| self.scales[i].max(other.scales[i])),
            leverage: self.leverage.max(other.leverage),
            offsets: offsets.or(self.offsets).or(other.offsets),
            by_length: self.by_length || other.by_length,
            obstacle: self.obstacle.or(other.obstacle).or(is_skew.then_some(SKEW_OFFSET)),
        }
    }

    /// For an entity whose units come from `source`.
    pub(crate) fn with_units(self, source: UnitSource, units: Units) -> Self {
        Self { source, units, ..self }
    }

    pub(crate) fn refused_if(self, condition: bool, obstacle: &'static str) -> Self {
        Self { obstacle: self.obstacle.or(condition.then_some(obstacle)), ..self }
    }

    fn has_swept_offset(&self) -> bool {
        self.offsets.is_some_and(|offsets| offsets.sweep.is_some())
    }

    /// Whether something above treats the entity as a curve, and depends on its tangent or its length.
    pub(super) fn follows_tangent(&self) -> bool {
        self.by_length || self.has_swept_offset()
    }

    /// For an entity that is also shown at its own size.
    pub(crate) fn standing(self) -> Self {
        Self { scales: self.scales.map(|scale| scale.max(1.0)), ..self }
    }

    /// For an entity in an assembly that may enlarge or shrink it by up to `scale`.
    pub(crate) fn assembled(self, scale: f64) -> Self {
        self.standing().scaled([1.0 / scale, scale])
    }

    /// For an entity in its own coordinates, before `placement` is applied.
    pub(crate) fn placed(mut self, placement: Option<&Affine>) -> Self {
        let Some(placement) = placement else { return self };
        if let Some(Offsets { sweep: Some(sweep), .. }) = &mut self.offsets {
            *sweep = sweep.inside(placement);
        }
        self.scaled(placement.scales())
    }

    /// For the original of a copy. The copy is also turned, by a rotation that is not known here.
    pub(crate) fn copied(self, scales: [f64; 2]) -> Self {
        self.refused_if(self.has_swept_offset(), SKEW_OFFSET).scaled(scales)
    }

    /// A linear map widens angles by at most `most / least`, and raises curvatures by at most `most / least²`.
    fn scaled(mut self, [least, most]: [f64; 2]) -> Self {
        let skew = times(most, 1.0 / least);
        self.scales = [if least > 0.0 { self.scales[0] * least } else { 0.0 }, times(self.scales[1], most)];
        if let Some(offsets) = self.offsets.as_mut().filter(|offsets| offsets.sweep.is_none()) {
            (offsets.distance, offsets.inner) = (times(offsets.distance, skew), times(offsets.inner, skew / least));
        }
        Self { leverage: if self.by_length { self.leverage * skew } else { self.leverage }, ..self }
    }

    /// For the profile of a sweep. If the sweep's vector starts where the profile does, that moves as well.
    pub(crate) fn swept(self, motion: Option<Motion>, is_from_start: bool) -> Self {
        let is_skew = self.follows_tangent() || (self.offsets.is_some() && motion.is_none());
        let sweep = motion.map(Sweep::new);
        let offsets = self.offsets.map(|above| Offsets { sweep: sweep.or(above.sweep), ..above });
        let leverage = self.leverage * if is_from_start { 2.0 } else { 1.0 };
        Self { offsets, leverage, ..self.refused_if(is_skew, SKEW_OFFSET) }
    }

    /// For a rail of a surface that is ruled by arc length.
    pub(crate) fn ruled_by_length(self) -> Self {
        Self { by_length: true, ..self.refused_if(self.offsets.is_some() || self.by_length, SKEW_OFFSET) }
    }

    /// For one of `count` parts that are joined end to end. The changes of their lengths add up.
    pub(crate) fn chained(self, count: usize) -> Self {
        let offsets = self.offsets.map(|above| Offsets { is_joined: true, ..above });
        Self { offsets, leverage: self.leverage * if self.by_length { count as f64 } else { 1.0 }, ..self }
    }

    /// For the basis of an offset. That of a curve runs at right angles to the direction of a `motion`.
    pub(crate) fn offset(self, distance: f64, motion: Option<Motion>) -> Self {
        let (sweep, millimetres) = (motion.map(Sweep::new), times(distance, self.gain()));
        let first =
            Offsets { sweep, distance: millimetres, count: 1, inner: 0.0, needs_plane: false, is_joined: false };
        let offsets = self.offsets.map_or(first, |above| Offsets {
            distance: above.distance + millimetres,
            count: above.count + 1,
            inner: above.inner + distance,
            needs_plane: motion.is_some(),
            ..above
        });
        Self { offsets: Some(offsets), ..self }
            .refused_if(self.by_length, "under an offset curve whose length counts")
            .refused_if(self.offsets.is_some_and(|above| above.sweep != sweep), SKEW_OFFSET)
    }
}
