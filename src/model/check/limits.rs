//! The limits of a receiver, and those that hold without one.

use crate::Result;
use crate::algebra::span::bounding;
use crate::geometry::vector::distance;
use crate::kernel::rounding::largest;
use crate::model::brep::Part;

/// Faces count as tangent up to this angle in degrees, as is usual in the exchange of car bodies.
pub(crate) const KINK: f64 = 0.1;
/// An edge is taken to be sharp on purpose from this angle in degrees, or from twice the limit on kinks.
const SHARP: f64 = 5.0;
/// Edges and segments below this length in millimetres, or below the file's resolution, are tiny.
const TINY: f64 = 0.01;
/// In a small part they must also be below this share of its size.
const TINY_SHARE: f64 = 1e-3;
/// A gap below this share of the part's largest coordinate is the rounding of numbers printed with 12 digits.
const ROUNDING: f64 = 1e-11;

/// What the receiver of a model accepts. The default is a receiver that trusts the file's resolution.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct CheckOptions {
    /// The highest degree of a spline. Without one, any will do.
    pub degree: Option<usize>,
    /// Whether splines must be without weights.
    pub polynomial: bool,
    /// The largest gap in millimetres. Without one, it is the resolution that the file states for each part.
    pub max_gap: Option<f64>,
    /// The largest angle in degrees at which faces count as tangent. Without one, it is 0.1. From 5 degrees on, or from
    /// twice this angle if that is more, an edge counts as sharp on purpose.
    pub max_kink: Option<f64>,
    /// The least length of an edge or of a spline's segment, in millimetres. Without one, it is 0.01 or the file's
    /// resolution, whichever is more, but at most a thousandth of the part's size.
    pub min_segment: Option<f64>,
}

impl CheckOptions {
    pub(crate) fn validate(&self) -> Result<()> {
        require!(self.degree != Some(0), "degree is 0, but must be at least 1");
        for (name, value) in [("max_gap", self.max_gap), ("max_kink", self.max_kink), ("min_segment", self.min_segment)]
        {
            let Some(value) = value else { continue };
            require!(value > 0.0 && value.is_finite(), "{name} is {value}, but must be positive and finite");
        }
        let kink = self.max_kink.unwrap_or(KINK);
        require!(kink < 90.0, "max_kink is {kink}, but must be below 90 degrees");
        Ok(())
    }
}

/// The limits for one part.
pub(crate) struct Limits {
    pub(super) degree: Option<usize>,
    pub(super) polynomial: bool,
    /// The diagonal of the box around its edges, roughly.
    pub(crate) size: f64,
    pub(crate) gap: f64,
    /// The words for where that limit comes from.
    pub(super) gap_source: &'static str,
    /// An edge is nearly tangent between these angles.
    pub(super) kink: f64,
    pub(super) sharp: f64,
    pub(super) segment: f64,
}

impl Limits {
    pub(crate) fn new(part: &Part, options: &CheckOptions) -> Self {
        // A closed edge has one vertex, which says nothing about its size.
        let middles = part.edges.iter().map(|edge| edge.path.point(0.5));
        let ranges = bounding(part.vertices.iter().copied().chain(middles));
        let [low, high] = [0, 1].map(|end| ranges.map(|range| if range[0] <= range[1] { range[end] } else { 0.0 }));
        let (size, noise) = (distance(&low, &high), ROUNDING * largest(&low).max(largest(&high)));
        let (gap, gap_source) = match (options.max_gap, part.resolution) {
            (Some(limit), _) => (limit, "the limit"),
            (None, Some(resolution)) if resolution >= noise => (resolution, "the file's resolution"),
            (None, Some(_)) => (noise, "the rounding"),
            (None, None) => (part.precision.max(noise), "the assumed resolution"),
        };
        let tiny = TINY.max(part.resolution.unwrap_or(0.0)).min(TINY_SHARE * size);
        let (kink, segment) = (options.max_kink.unwrap_or(KINK), options.min_segment.unwrap_or(tiny));
        let CheckOptions { degree, polynomial, .. } = *options;
        Self { degree, polynomial, size, gap, gap_source, kink, sharp: SHARP.max(2.0 * kink), segment }
    }
}
