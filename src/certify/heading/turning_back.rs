//! The one exception to the proof of the heading: the places where the source itself turns back.
//!
//! An arc of the source *turns back* if it lies within two tolerances of one of its points, and two of its tangents
//! are more than a right angle apart. That is so at a cusp, at a sharp corner, in a hairpin and in noise. The tolerance
//! lets a result cut across such an arc, so it need not share the arc's direction.

use crate::certify::rounded_curve::{Polygon, RoundedCurve};
use crate::geometry::vector::{distance, dot, normalise};
use crate::kernel::Side;
use crate::{Context, Result};

/// The radius of the ball around the arc, in tolerances. A result may be one tolerance off on either side of a turn.
const RADIUS: f64 = 2.0;
/// The arc ends at the first part that leaves the ball and is smaller than this share of its radius.
const RESOLUTION: f64 = 1.0 / 16.0;
/// A span is halved at most this often, which is as far as its parameters have digits.
const DEEPEST: usize = 53;

/// The arc of the source that stays near one of its points.
pub(super) struct NearArc {
    pub(super) range: [f64; 2],
    /// Whether two of its tangents were found to be more than a right angle apart.
    pub(super) turns_back: bool,
}

/// A unit vector, and a bound on the angle by which rounding has turned it.
#[derive(Clone)]
struct Tangent {
    unit: Vec<f64>,
    error: f64,
}

/// Follows the source from one point, for as long as it stays in the ball around that point.
struct Walk<'a> {
    source: RoundedCurve<'a>,
    centre: Vec<f64>,
    radius: f64,
    /// The two tangents seen so far that are furthest apart. In space others may be further, which only makes the
    /// exception rarer.
    widest: Option<[Tangent; 2]>,
    polygon: Polygon,
}

/// The arc around the parameter `at`.
pub(super) fn arc_near(source: RoundedCurve, at: f64, tolerance: f64, cx: &Context) -> Result<NearArc> {
    let centre = source.spline.evaluate(&[at])?.iter().map(|x| x * source.scale).collect();
    let radius = RADIUS * tolerance * source.scale;
    let mut walk = Walk { source, centre, radius, widest: None, polygon: Polygon::default() };
    let range = [walk.towards(Side::Start, at, cx)?, walk.towards(Side::End, at, cx)?];
    Ok(NearArc { range, turns_back: walk.has_turned() })
}

impl Tangent {
    /// A bound from above on the cosine of the angle between the exact vectors.
    fn cosine(&self, other: &Self) -> f64 {
        dot(&self.unit, &other.unit) + self.error + other.error
    }
}

impl Walk<'_> {
    /// The parameter up to which the source stays in the ball, going from `at` towards one `side`.
    fn towards(&mut self, side: Side, mut at: f64, cx: &Context) -> Result<f64> {
        let knots = &self.source.spline.knots[0];
        let mut ends = Vec::new();
        while at != knots.domain()[side] {
            let span = match side {
                Side::Start => knots.values.partition_point(|&knot| knot < at) - 1,
                Side::End => knots.span_at(at),
            };
            ends.push((knots.range(span)[side], 0));
            while let Some((end, depth)) = ends.pop() {
                self.source.cut(span, [at.min(end), at.max(end)], &mut self.polygon, cx)?;
                let middle = 0.5 * at + 0.5 * end;
                let can_halve = depth < DEEPEST && middle != at && middle != end;
                if self.lies_within(&self.centre, self.radius) {
                    // A turn may hide between the ends of a part, and only the outer legs are tangents.
                    if self.has_turned() || self.note_tangents() || !can_halve {
                        at = end;
                        continue;
                    }
                } else if !can_halve || self.polygon.points().any(|own| self.lies_within(own, RESOLUTION * self.radius))
                {
                    return Ok(at);
                }
                ends.extend([(end, depth + 1), (middle, depth + 1)]);
            }
        }
        Ok(at)
    }

    /// Whether the control polygon, and so the part in hand, is within `radius` of a point, up to rounding.
    fn lies_within(&self, centre: &[f64], radius: f64) -> bool {
        self.polygon.points().all(|point| distance(point, centre) <= radius + self.leg_error())
    }

    fn leg_error(&self) -> f64 {
        2.0 * self.polygon.error * (self.centre.len() as f64).sqrt()
    }

    fn has_turned(&self) -> bool {
        self.widest.as_ref().is_some_and(|[a, b]| a.cosine(b) < 0.0)
    }

    /// Notes the tangents at the ends of the part in hand, and returns whether the part is too straight to hide a
    /// turn. A leg that is mostly rounding counts as zero, so that the next one is the tangent.
    fn note_tangents(&mut self) -> bool {
        self.polygon.take_legs();
        let tangent = |leg: &[f64]| {
            let mut unit = leg.to_vec();
            let error = 2.0 * self.leg_error() / normalise(&mut unit);
            (error < 1.0).then_some(Tangent { unit, error })
        };
        let legs: Vec<_> = self.polygon.points().filter_map(tangent).collect();
        for new in legs.first().into_iter().chain(legs.last()) {
            let widest = self.widest.get_or_insert_with(|| [new.clone(), new.clone()]);
            let kept = usize::from(new.cosine(&widest[1]) < new.cosine(&widest[0]));
            if new.cosine(&widest[kept]) < widest[0].cosine(&widest[1]) {
                widest[1 - kept] = new.clone();
            }
        }
        legs.iter().all(|a| legs.iter().all(|b| a.cosine(b) >= 0.0))
    }
}
