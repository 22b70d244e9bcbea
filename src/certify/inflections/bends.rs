//! The sides to which a curve in the plane turns, in order along it.
//!
//! If T is a positive multiple of the derivative, T × T′ has the sign of the curvature. A polynomial changes its sign
//! no more often than its Bernstein coefficients do, and its first and last coefficient are values of it. So the
//! coefficients give a count from above, the ends one from below, and halving brings the two together.

use crate::algebra::span::along;
use crate::algebra::{Ball, Coefficient, Decision, Polynomial, Subpatch, subdivide, wedge};
use crate::certify::rounded_curve::RoundedCurve;
use crate::geometry::vector::{dot, normalise};
use crate::kernel::Axis;
use crate::{Context, Result};

/// A span is halved this often around an inflection, which places it well enough to tell a repair where to go.
const PLACING: usize = 6;
/// After this many halvings the coefficients agree with the values to within rounding.
const DEEPEST: usize = 32;
/// A span is cut into no more parts than this. The counts from above and below stay valid without further halving.
const MOST_PARTS: usize = 1 << 13;

/// The side from which the changes of sign are counted.
#[derive(Clone, Copy)]
pub(super) enum Count {
    /// Each bend is proved to be there.
    AtLeast,
    /// No bend is left out, unless its curvature is within this many times the bound on its rounding.
    AtMost { roundings: f64 },
}

/// A stretch or a corner that turns to one side.
#[derive(Clone, Copy)]
pub(super) struct Bend {
    pub(super) is_left: bool,
    pub(super) range: [f64; 2],
    /// A parameter at which the turn is pronounced.
    pub(super) at: f64,
}

type Tangent = [Ball; 2];

/// A place where the tangent jumps.
pub(super) struct Corner {
    /// More than one parameter if the curve rests there.
    pub(super) range: [f64; 2],
    pub(super) tangents: [Tangent; 2],
}

/// Whether a `tangent` is less than a right angle from the bisector of two others.
pub(super) fn is_near_bisector(tangent: Tangent, others: [Tangent; 2]) -> bool {
    let unit = |tangent: Tangent| {
        let mut unit = tangent.map(|value| value.centre);
        normalise(&mut unit);
        unit
    };
    others.iter().map(|&other| dot(&unit(other), &unit(tangent))).sum::<f64>() > 0.0
}

pub(super) struct Bends {
    count: Count,
    list: Vec<Bend>,
    /// The first and the latest tangent. There are none for as long as the curve has been at rest.
    pub(super) tangents: Option<[Tangent; 2]>,
    /// The parameter of the latest tangent.
    reached: f64,
    pub(super) corners: Vec<Corner>,
}

impl Bends {
    pub(super) fn new(count: Count) -> Self {
        Self { count, list: Vec::new(), tangents: None, reached: f64::NEG_INFINITY, corners: Vec::new() }
    }

    /// The groups of consecutive bends to one side. There is an inflection between each two.
    pub(super) fn runs(&self) -> impl Iterator<Item = &[Bend]> {
        self.list.chunk_by(|a, b| a.is_left == b.is_left)
    }

    /// Adds the bends of a `curve` over a range of its domain, and the corner that leads to it.
    pub(super) fn follow(&mut self, curve: RoundedCurve, [mut start, last]: [f64; 2], cx: &Context) -> Result<()> {
        let knots = &curve.spline.knots[0];
        while start < last {
            let cell = [start, knots.range(knots.span_at(start))[1].min(last)];
            let tangent = curve.tangent(cell, cx)?;
            // At an end that is at rest, the first coefficient that is not zero has the direction of the limit.
            let coefficients = tangent[0].values.iter().zip(&tangent[1].values).map(|(&x, &y)| [x, y]);
            let mut moving = coefficients.filter(|vector| vector.iter().any(|value| self.side(value).is_some()));
            if let Some(first) = moving.next() {
                let latest = moving.next_back().unwrap_or(first);
                self.turn_to([first, latest], start, cx)?;
                self.reached = cell[1];
                let slope: Vec<_> = tangent.iter().map(|part| part.derivative(Axis::U)).collect();
                self.add_signs(wedge(&tangent, &slope, cx)?, cell, cx)?;
            }
            start = cell[1];
        }
        Ok(())
    }

    /// Adds the corner `at` which a stretch starts that has these tangents at its two ends.
    pub(super) fn turn_to(&mut self, [first, latest]: [Tangent; 2], at: f64, cx: &Context) -> Result<()> {
        let [earliest, before] = self.tangents.unwrap_or([first; 2]);
        self.tangents = Some([earliest, latest]);
        let turn = before[0].times(&first[1]).plus(&before[1].times(&first[0]).negated());
        let Some(is_left) = self.side(&turn) else { return Ok(()) };
        cx.push(&mut self.corners, Corner { range: [self.reached, at], tangents: [before, first] })?;
        cx.push(&mut self.list, Bend { is_left, range: [at; 2], at })
    }

    /// Whether a value is positive. None if it is zero up to rounding.
    fn side(&self, value: &Ball) -> Option<bool> {
        let roundings = if let Count::AtMost { roundings } = self.count { roundings } else { 1.0 };
        (value.centre.abs() > roundings * value.radius).then_some(value.centre > 0.0)
    }

    /// Adds the signs that the one polynomial in `curvature` takes over a `cell`.
    fn add_signs(&mut self, curvature: Vec<Polynomial<Ball>>, cell: [f64; 2], cx: &Context) -> Result<()> {
        let needs_values = matches!(self.count, Count::AtLeast);
        subdivide::<_, (), _>(&mut vec![Subpatch::whole(curvature, cx)?], Vec::pop, |part, spent| {
            let (values, range) = (&part.polynomials[0].values, part.region[0].map(|share| along(cell, share)));
            let signed = values.iter().enumerate().filter_map(|(i, value)| Some((i, self.side(value)?)));
            let mut signs: Vec<_> = signed.collect();
            let is_end = |&(i, _): &(usize, bool)| i == 0 || i == values.len() - 1;
            let ends = signs.iter().filter(|sign| is_end(sign)).count();
            let is_decided = match signs.chunk_by(|a, b| a.1 == b.1).count() {
                0 => true,
                1 => ends > 0 || !needs_values,
                2 => ends == 2 && part.depth >= PLACING,
                _ => false,
            };
            if !is_decided && part.depth < DEEPEST && spent.examined < MOST_PARTS {
                let [low, high] = part.halves(Axis::U, cx)?;
                return Ok(Decision::Halved([high, low]));
            }
            signs.retain(|sign| !needs_values || is_end(sign));
            for run in signs.chunk_by(|a, b| a.1 == b.1) {
                // The middle of the coefficient's share of the part is never on a knot, so it names one span.
                let size = |&(i, _): &(usize, bool)| values[i].centre.abs();
                let strongest =
                    run.iter().fold(&run[0], |best, sign| if size(sign) > size(best) { sign } else { best });
                let at = along(range, (strongest.0 as f64 + 0.5) / values.len() as f64);
                cx.push(&mut self.list, Bend { is_left: strongest.1, range, at })?;
            }
            Ok(Decision::Settled)
        })?;
        Ok(())
    }
}
