//! The least or the greatest value of something, between two bounds.

use crate::algebra::Region;
use crate::algebra::span::bounding;
use crate::certify::curvature::Layout;
use crate::certify::radius::radii;
use crate::certify::range::Extreme;

/// A smallest radius or an extreme angle: proved bounds on it, and where it was found.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Extremum {
    /// The true figure is at least this.
    pub low: f64,
    /// The true figure is at most this. It is infinite for a radius if nothing is proved to bend.
    pub high: f64,
    /// The parameters of a place whose figure lies between the two bounds.
    pub parameters: [f64; 2],
    /// The point there.
    pub point: [f64; 3],
    /// Whether that place is next to a singular one, such as the apex of a cone. The figure may then go on changing
    /// towards it, and says more about where the search stops than about the shape.
    pub is_beside_singular: bool,
}

impl Extremum {
    pub(super) fn new([low, high]: [f64; 2], parameters: [f64; 2], layout: &Layout, singular: &[Region]) -> Self {
        let is_beside_singular = !singular.is_empty() && {
            let near = layout.surroundings(bounding([parameters]));
            singular.iter().any(|other| (0..2).all(|k| near[k][0] <= other[k][1] && other[k][0] <= near[k][1]))
        };
        Self { low, high, parameters, point: (layout.point)(parameters), is_beside_singular }
    }

    /// The radius that belongs to the `extreme` of a curvature.
    pub(super) fn radius(extreme: &Extreme, layout: &Layout, singular: &[Region]) -> Self {
        Self::new(radii([extreme.attained, extreme.bound]), extreme.at, layout, singular)
    }

    /// A positive figure times a factor between two bounds. Factors that are equal must be a power of two.
    pub(super) fn scaled(self, [least, most]: [f64; 2]) -> Self {
        let [low, high] = [self.low * least, self.high * most];
        let [low, high] = if least == most { [low, high] } else { [low.next_down().max(0.0), high.next_up()] };
        Self { low, high, ..self }
    }

    /// The smaller of two figures. The place is that of the smaller upper bound.
    pub(super) fn least(self, other: Self) -> Self {
        Self { low: self.low.min(other.low), ..if other.high < self.high { other } else { self } }
    }

    /// The greater of two figures.
    pub(super) fn greatest(self, other: Self) -> Self {
        Self { high: self.high.max(other.high), ..if other.low > self.low { other } else { self } }
    }
}
