//! What the entities above one entity make of it, in the few numbers on which a bound depends.

use super::role::{Role, Units};
use crate::certify::derived::motion::{Motion, Sweep};
use crate::geometry::affine::Affine;

/// The direction in which the offsets above an entity run.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Lift {
    /// Along its normal.
    Normal,
    /// Along its tangent crossed with the velocity of a motion.
    Swept(Sweep),
}

/// The offsets above an entity.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Offsets {
    pub(super) lift: Lift,
    /// The millimetres by which they move together for each unit by which their unit direction does.
    pub(super) distance: f64,
    /// How many lie on top of each other.
    pub(super) layers: usize,
    /// The sum of the distances of all but the uppermost, in the entity's coordinates or those of the sweep.
    pub(super) inner: f64,
    /// Whether one of them takes its direction from an offset curve, which follows the tangent only in a plane.
    pub(super) needs_level: bool,
    /// Whether the entity is joined to others below them.
    pub(super) is_joined: bool,
}

/// The strictest of the uses of an entity.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Demand {
    /// How much the units count: 0 for the file's, 1 for a view's, 2 for a shape's.
    pub(super) rank: u8,
    pub(super) units: Units,
    /// The placement that enlarges most does so by a factor between these two.
    pub(super) scales: [f64; 2],
    /// How many times further than its points those of a swept surface move.
    pub(super) leverage: f64,
    pub(super) offsets: Option<Offsets>,
    pub(super) by_length: bool,
    pub(super) obstacle: Option<&'static str>,
}

pub(super) const SKEW_OFFSET: &str = "under an offset whose direction does not follow from its tangent alone";

/// A product of bounds, which stays infinite if one of them is.
fn times(a: f64, b: f64) -> f64 {
    Some(a * b).filter(|product| !product.is_nan()).unwrap_or(f64::INFINITY)
}

impl Demand {
    /// That on an entity to which nothing refers.
    pub(super) fn root(units: Units) -> Self {
        Self { rank: 0, units, scales: [1.0; 2], leverage: 1.0, offsets: None, by_length: false, obstacle: None }
    }

    /// A bound on the millimetres of a unit of the entity's coordinates.
    pub(super) fn millimetres(&self) -> f64 {
        self.units.length * self.units.scale * self.scales[1]
    }

    pub(super) fn join(self, other: Self) -> Self {
        let leader = if (other.rank, other.units.length) > (self.rank, self.units.length) { other } else { self };
        let is_disputed = self.rank == other.rank && self.units.angle != other.units.angle;
        let both = self.offsets.zip(other.offsets);
        let offsets = both.map(|(a, b)| Offsets {
            lift: a.lift,
            distance: a.distance.max(b.distance),
            layers: a.layers.max(b.layers),
            inner: a.inner.max(b.inner),
            needs_level: a.needs_level || b.needs_level,
            is_joined: a.is_joined || b.is_joined,
        });
        Self {
            rank: leader.rank,
            units: Units { angle: if is_disputed { f64::INFINITY } else { leader.units.angle }, ..leader.units },
            scales: [0, 1].map(|end| self.scales[end].max(other.scales[end])),
            leverage: self.leverage.max(other.leverage),
            offsets: offsets.or(self.offsets).or(other.offsets),
            by_length: self.by_length || other.by_length,
            obstacle: self.obstacle.or(other.obstacle).or(both.filter(|(a, b)| a.lift != b.lift).map(|_| SKEW_OFFSET)),
        }
    }

    /// The demand on an entity that is also shown as it stands.
    pub(super) fn standing(self) -> Self {
        Self { scales: self.scales.map(|scale| scale.max(1.0)), ..self }
    }

    /// The demand inside a placement.
    pub(super) fn placed(mut self, placement: Option<&Affine>) -> Self {
        let Some(placement) = placement else { return self };
        if let Some(Offsets { lift: Lift::Swept(sweep), .. }) = &mut self.offsets {
            *sweep = sweep.inside(placement);
        }
        self.scaled(placement.scales())
    }

    /// A linear map widens angles by at most `most / least`, and raises curvatures by at most `most / least²`.
    fn scaled(mut self, [least, most]: [f64; 2]) -> Self {
        let skew = times(most, 1.0 / least);
        self.scales = [if least > 0.0 { self.scales[0] * least } else { 0.0 }, times(self.scales[1], most)];
        if let Some(offsets) = self.offsets.as_mut().filter(|offsets| offsets.lift == Lift::Normal) {
            (offsets.distance, offsets.inner) = (times(offsets.distance, skew), times(offsets.inner, skew / least));
        }
        if self.by_length {
            self.leverage *= skew;
        }
        self
    }

    pub(super) fn refuse_if(&mut self, condition: bool, obstacle: &'static str) {
        self.obstacle = self.obstacle.or(condition.then_some(obstacle));
    }

    /// Whether something above depends on the entity's tangent or length, as that of a curve.
    pub(super) fn follows_tangent(&self) -> bool {
        self.by_length || self.offsets.is_some_and(|offsets| offsets.lift != Lift::Normal)
    }

    /// What an entity passes on to its `children` many children.
    pub(super) fn through(mut self, role: &Role, children: usize) -> Self {
        match *role {
            Role::Plain | Role::Part(_) | Role::Remark | Role::Offset { distance: 0.0, .. } => {}
            Role::Group => self = self.standing(),
            Role::Context { units, is_shape, scale } => {
                if let Some(units) = units {
                    (self.rank, self.units) = (1 + u8::from(is_shape), units);
                }
                self = self.standing().scaled([1.0 / scale, scale]);
            }
            Role::Style => self.rank = self.rank.min(1),
            Role::Scaled(scales) => {
                // The entity turns its children too, by a rotation that is not known here.
                self.refuse_if(self.offsets.is_some_and(|offsets| offsets.lift != Lift::Normal), SKEW_OFFSET);
                self = self.scaled(scales);
            }
            Role::Offset { distance, across, .. } => self.add_offset(distance.abs(), across.map(Motion::Along)),
            Role::Sweep { factor, motion } => {
                self.refuse_if(self.follows_tangent(), SKEW_OFFSET);
                self.refuse_if(self.offsets.is_some() && motion.is_none(), SKEW_OFFSET);
                if let Some((offsets, motion)) = self.offsets.as_mut().zip(motion) {
                    offsets.lift = Lift::Swept(Sweep::new(motion));
                }
                self.leverage *= factor;
            }
            Role::ByLength => {
                self.refuse_if(self.offsets.is_some() || self.by_length, SKEW_OFFSET);
                self.by_length = true;
            }
            Role::Chain if children < 2 => {}
            Role::Chain => {
                self.offsets.iter_mut().for_each(|offsets| offsets.is_joined = true);
                // The changes of the parts' lengths add up.
                self.leverage *= if self.by_length { children as f64 } else { 1.0 };
            }
            Role::Obstacle(obstacle) => self.refuse_if(true, obstacle),
        }
        self
    }

    fn add_offset(&mut self, distance: f64, motion: Option<Motion>) {
        let lift = motion.map_or(Lift::Normal, |motion| Lift::Swept(Sweep::new(motion)));
        let millimetres = times(distance, self.millimetres() * self.leverage);
        self.refuse_if(self.by_length, "under an offset curve whose length counts");
        self.refuse_if(self.offsets.is_some_and(|above| above.lift != lift), SKEW_OFFSET);
        let first =
            Offsets { lift, distance: millimetres, layers: 1, inner: 0.0, needs_level: false, is_joined: false };
        self.offsets = Some(self.offsets.map_or(first, |above| Offsets {
            distance: above.distance + millimetres,
            layers: above.layers + 1,
            inner: above.inner + distance,
            needs_level: motion.is_some(),
            ..above
        }));
    }
}
