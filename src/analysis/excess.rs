//! The polynomial whose zeros are the level curves of one piece of a field.
//!
//! It is the numerator of the field minus the level. Where the denominator vanishes, as at a pole or along a fold of a
//! surface, the numerator usually does too, whatever the level. Those zeros are no level curves.

use super::marching::Segment;
use crate::algebra::span::{UNIT_SQUARE, corner_places, corners};
use crate::algebra::{Ball, Coefficient, Field, Polynomial, Region, SpanEdge};
use crate::kernel::binomial::binomials;
use crate::kernel::check;
use crate::kernel::rounding::{gamma, largest, normaliser};
use crate::{Context, Result};

/// The polynomial is raised by this many roundings, which keeps curves off the corners and edges of cells, and leaves
/// none where the field equals the level throughout.
const RAISE: usize = 256;
/// Where the denominator is below this many roundings of its terms, that raise changes the field by 1% or more.
const LOST: usize = 128 * RAISE;
/// A defect of this relative size at a pole is taken for the rounding of the input. The squared length of a normal
/// has its square.
pub(super) const DEFECT: f64 = 1e-7;
/// A curve that stays this near to a pole, as a part of the span, is the pole itself.
const POLE_WIDTH: f64 = 1.0 / 16384.0;

pub(super) struct Excess {
    pub(super) polynomial: Polynomial<f64>,
    /// The boxes around the edges and corners at which the denominator vanishes.
    poles: Vec<Region>,
    /// The denominator and the magnitudes of its coefficients, unless they have one sign.
    denominator: Option<[Polynomial<f64>; 2]>,
}

impl Excess {
    pub(super) fn new(field: &Field, errors: Option<&Field>, level: f64, cx: &Context) -> Result<Self> {
        field.check_scalar("the field")?;
        require!(field.shape().directions() == 2, "level curves need a field over a patch or triangle, not a curve");
        let (numerator, denominator) = (&field.components[0], field.expanded_denominator(cx)?);
        let offset = denominator.scaled(level);
        let sizes = absolute(numerator).sum(&absolute(&offset), cx)?;
        require!(largest(&sizes.values) <= check::LARGEST, "level is {level:?}, too large for this field");
        let mut polynomial = numerator.difference(&offset, cx)?.sum(&sizes.scaled(gamma(RAISE)), cx)?;
        if let Some(errors) = errors {
            polynomial = polynomial.sum(&errors.components[0], cx)?;
        }
        let (mut polynomial, mut sizes, mut poles) = (polynomial.into_patch(cx)?, sizes.into_patch(cx)?, Vec::new());
        let bases = field.factors.iter().map(|(base, power)| Ok((base.clone().into_patch(cx)?, *power)));
        let bases = bases.collect::<Result<Vec<_>>>()?;
        for edge in SpanEdge::ALL {
            let order: usize = bases.iter().map(|(base, power)| power * vanishing_order(base, edge)).sum();
            if order > 0 {
                // The zeros along the edge are divided out, as far as the polynomial shares them with the denominator.
                let order = order.min(sizes.shape.degrees()[edge.axis]);
                let least = DEFECT * largest(&terms(&sizes, edge)[..=order]);
                let power = terms(&polynomial, edge)[..order].iter().take_while(|&&term| term <= least).count();
                [polynomial, sizes] = [&polynomial, &sizes].map(|own| deflated(own, edge, power));
                poles.push(edge.part([0.0, 1.0]));
            }
        }
        for (base, _) in &bases {
            let least = DEFECT * DEFECT * largest(&base.values);
            let places = corners(UNIT_SQUARE).into_iter().zip(corner_places(base.shape));
            poles.extend(
                places.filter(|&(_, place)| base.values[place].abs() <= least).map(|(at, _)| at.map(|t| [t; 2])),
            );
        }
        let has_one_sign = [1.0, -1.0].iter().any(|sign| denominator.values.iter().all(|value| sign * value > 0.0));
        let denominator = (!has_one_sign).then(|| denominator.into_patch(cx)).transpose()?;
        Ok(Self { polynomial, poles, denominator: denominator.map(|own| [absolute(&own), own]) })
    }

    /// Whether a `segment` of the polynomial's zeros is a part of a level curve. It may end at a pole.
    pub(super) fn is_level(&self, segment: Segment, cx: &Context) -> Result<bool> {
        let holds = |pole: &Region, at: [f64; 2]| {
            pole.iter().zip(at).all(|([start, end], t)| (start - POLE_WIDTH..=end + POLE_WIDTH).contains(&t))
        };
        if self.poles.iter().any(|pole| segment.iter().all(|&at| holds(pole, at))) {
            return Ok(false);
        }
        let Some([sizes, denominator]) = &self.denominator else { return Ok(true) };
        cx.tick(8 * sizes.values.len())?;
        let has_value = |at| denominator.value_at(at).abs() > gamma(LOST) * sizes.value_at(at);
        Ok(segment.into_iter().all(|at| has_value(at) || self.poles.iter().any(|pole| holds(pole, at))))
    }
}

pub(super) fn absolute(polynomial: &Polynomial<f64>) -> Polynomial<f64> {
    polynomial.map(|value| value.abs())
}

/// The largest magnitude in each line of coefficients beside an `edge`.
fn lines(polynomial: &Polynomial<f64>, edge: SpanEdge) -> Vec<f64> {
    let line = |offset| edge.line(polynomial.shape, offset).map(|place| polynomial.values[place].abs());
    (0..=polynomial.shape.degrees()[edge.axis]).map(|offset| line(offset).fold(0.0, f64::max)).collect()
}

/// The size of what each of those lines adds to the function, over that power of the distance from the edge.
fn terms(polynomial: &Polynomial<f64>, edge: SpanEdge) -> Vec<f64> {
    let factors = binomials(polynomial.shape.degrees()[edge.axis]);
    lines(polynomial, edge).into_iter().zip(factors).map(|(line, factor)| line * factor).collect()
}

/// The highest power of the distance from an `edge` that is a factor of a polynomial, but for a defect.
fn vanishing_order(base: &Polynomial<f64>, edge: SpanEdge) -> usize {
    let lines = lines(base, edge);
    let is_order = |&order: &usize| {
        // The lines of a squared length start with the square of the defect, and grow evenly from there.
        let share = |offset: usize| libm::pow(DEFECT, 2.0 * (order - offset) as f64 / order as f64);
        lines[order] > 0.0 && (0..order).all(|offset| lines[offset] <= share(offset) * lines[order])
    };
    (1..lines.len()).rfind(is_order).unwrap_or(0)
}

fn deflated(polynomial: &Polynomial<f64>, edge: SpanEdge, power: usize) -> Polynomial<f64> {
    let scale = normaliser(largest(&polynomial.values));
    polynomial.map(|value| Ball::number(value * scale)).deflated(edge, power).map(|value| value.centre / scale)
}
