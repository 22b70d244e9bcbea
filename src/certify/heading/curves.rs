//! The sign of S′ · R′ over the cells of the merged knots of two curves.
//!
//! Most cells are settled by the legs of the two control polygons. In the others, the product is formed as a polynomial
//! of balls, and halved until no Bernstein coefficient is negative by more than its radius.

use super::turning_back::arc_near;
use crate::algebra::span::along;
use crate::algebra::{Ball, Decision, Subpatch, dot, subdivide};
use crate::certify::rounded_curve::{Polygon, RoundedCurve};
use crate::geometry::spline::Spline;
use crate::geometry::vector;
use crate::kernel::rounding::largest;
use crate::kernel::{Axis, Side};
use crate::{Context, Result};

/// The legs of a cell are tried on parts of it down to this many halvings. That settles a cell that turns by a full
/// circle, and still costs less than the polynomial does.
const LEG_HALVINGS: usize = 3;
/// The polynomial is halved at most this often. Its coefficients then agree with its values to within rounding, and
/// only the end of an arc that turns back can still be in question.
const DEEPEST: usize = 40;
/// A cell that takes more parts than this is reported as not proved. It allows for dozens of turns in one cell.
const MOST_PARTS: usize = 1 << 13;

/// A source curve against which results are proved, such as one piece after another.
pub(crate) struct Heading<'a> {
    source: &'a Spline,
    tolerance: f64,
    /// The largest coordinate, to which rounding is relative.
    magnitude: f64,
}

/// Parameters within `stretches` at which `result` runs against `source`, or is not proved not to. If there are none,
/// the property holds throughout the stretches. There is at most one for each cell of the merged knots.
pub(crate) fn backward_places(
    source: &Spline,
    result: &Spline,
    stretches: &[[f64; 2]],
    tolerance: f64,
    cx: &Context,
) -> Result<Vec<f64>> {
    Heading::new(source, tolerance).backward_places(result, stretches, cx)
}

impl<'a> Heading<'a> {
    pub(crate) fn new(source: &'a Spline, tolerance: f64) -> Self {
        Self::with_magnitude(source, tolerance, largest(source.points()))
    }

    /// For a curve that was computed from coordinates of up to `magnitude`.
    pub(super) fn with_magnitude(source: &'a Spline, tolerance: f64, magnitude: f64) -> Self {
        Self { source, tolerance, magnitude }
    }

    /// As [`backward_places`]. The result's domain may be a part of the source's.
    pub(crate) fn backward_places(&self, result: &Spline, stretches: &[[f64; 2]], cx: &Context) -> Result<Vec<f64>> {
        let magnitude = self.magnitude.max(largest(result.points()));
        let mut proof = Proof {
            curves: [self.source, result].map(|spline| RoundedCurve::new(spline, magnitude)),
            tolerance: self.tolerance,
            polygons: Default::default(),
            excused: Vec::new(),
            refused: None,
        };
        let knots = [self.source, result].map(|spline| &spline.knots[0]);
        let mut places = Vec::new();
        for stretch in stretches {
            let mut start = knots.iter().fold(stretch[0], |start, knots| start.max(knots.domain()[0]));
            let last = knots.iter().fold(stretch[1], |last, knots| last.min(knots.domain()[1]));
            while start < last {
                let spans = knots.map(|knots| knots.span_at(start));
                let end = last.min(knots[0].range(spans[0])[1]).min(knots[1].range(spans[1])[1]);
                if let Some(place) = proof.backward_place(spans, [start, end], cx)? {
                    cx.push(&mut places, place)?;
                }
                start = end;
            }
        }
        Ok(places)
    }
}

struct Proof<'a> {
    /// The source and the result.
    curves: [RoundedCurve<'a>; 2],
    tolerance: f64,
    polygons: [Polygon; 2],
    /// The arcs that turn back, as far as they reach the cell in hand.
    excused: Vec<[f64; 2]>,
    /// The arc around the last place that was reported. Its other cells are passed over, since following the arc again
    /// for each would take time in proportion to the square of their number.
    refused: Option<[f64; 2]>,
}

fn covers(outer: [f64; 2], inner: [f64; 2]) -> bool {
    outer[0] <= inner[0] && inner[1] <= outer[1]
}

/// Whether a value is below zero by more than rounding. One that is not a number counts too.
fn is_negative(value: &Ball) -> bool {
    let highest = value.centre + value.radius;
    highest < 0.0 || !highest.is_finite()
}

impl Proof<'_> {
    fn backward_place(&mut self, spans: [usize; 2], cell: [f64; 2], cx: &Context) -> Result<Option<f64>> {
        self.excused.retain(|arc| arc[1] >= cell[0]);
        let is_known = self.is_excused(cell) || self.refused.is_some_and(|arc| covers(arc, cell));
        if is_known || self.legs_agree(spans, cell, LEG_HALVINGS, cx)? {
            return Ok(None);
        }
        let product = dot(&self.curves[0].tangent(cell, cx)?, &self.curves[1].tangent(cell, cx)?, cx)?;
        subdivide(&mut vec![Subpatch::whole([product], cx)?], Vec::pop, |part, spent| {
            let (values, range) = (&part.polynomials[0].values, part.region[0].map(|share| along(cell, share)));
            if !values.iter().any(is_negative) || self.is_excused(range) {
                return Ok(Decision::Settled);
            }
            for side in Side::BOTH {
                if is_negative(&values[side.index() * (values.len() - 1)]) && !self.excuse([range[side]; 2], cx)? {
                    return Ok(Decision::Stop(range[side]));
                }
            }
            if part.depth >= DEEPEST || spent.examined >= MOST_PARTS {
                let is_excused = part.depth >= DEEPEST && self.excuse(range, cx)?;
                return Ok(if is_excused { Decision::Settled } else { Decision::Stop(along(range, 0.5)) });
            }
            let [low, high] = part.halves(Axis::U, cx)?;
            Ok(Decision::Halved([high, low]))
        })
    }

    /// Whether each leg of one polygon makes an acute angle with each leg of the other, on `range` or on its parts.
    fn legs_agree(&mut self, spans: [usize; 2], range: [f64; 2], halvings: usize, cx: &Context) -> Result<bool> {
        let [a, b] = &mut self.polygons;
        self.curves[0].cut(spans[0], range, a, cx)?;
        self.curves[1].cut(spans[1], range, b, cx)?;
        // A leg has the errors of two points, and the third share covers the rounding of the product.
        let [error_a, error_b] = [3.0 * a.error, 3.0 * b.error];
        let dimension = self.curves[0].spline.dimension() as f64;
        let margin = a.take_legs() * error_b + b.take_legs() * error_a + dimension * error_a * error_b;
        if a.points().all(|a| b.points().all(|b| vector::dot(a, b) > margin)) {
            return Ok(true);
        }
        let middle = along(range, 0.5);
        Ok(halvings > 0
            && range[0] < middle
            && middle < range[1]
            && self.legs_agree(spans, [range[0], middle], halvings - 1, cx)?
            && self.legs_agree(spans, [middle, range[1]], halvings - 1, cx)?)
    }

    fn is_excused(&self, range: [f64; 2]) -> bool {
        self.excused.iter().any(|&arc| covers(arc, range))
    }

    /// Whether `range` lies on an arc that turns back. If no known arc holds it, the one around its middle is tried.
    fn excuse(&mut self, range: [f64; 2], cx: &Context) -> Result<bool> {
        if self.is_excused(range) {
            return Ok(true);
        }
        let arc = arc_near(self.curves[0], along(range, 0.5), self.tolerance, cx)?;
        if !(arc.turns_back && covers(arc.range, range)) {
            self.refused = Some(arc.range);
            return Ok(false);
        }
        // Arcs that overlap are joined, so that a part across both needs no halving.
        let mut joined = arc.range;
        self.excused.retain(|other| {
            let is_apart = other[1] < joined[0] || joined[1] < other[0];
            if !is_apart {
                joined = [joined[0].min(other[0]), joined[1].max(other[1])];
            }
            is_apart
        });
        cx.push(&mut self.excused, joined)?;
        Ok(true)
    }
}
