//! Operations on the polynomial fields of one span, with their rounding.

use crate::Result;
use crate::algebra::{Ball, Coefficient, Field, Polynomial};
use crate::geometry::bezier::casteljau::halve;
use crate::geometry::vector;
use crate::kernel::Context;
use crate::kernel::rounding::{gamma, largest};

/// The search for one bound gives up after this many cells. The normal then all but vanishes.
const MOST_CELLS: usize = 1 << 12;
const MOST_HALVINGS: usize = 64;
/// The direction and the end of each edge of a span.
pub(crate) const SIDES: [[usize; 2]; 4] = [[0, 0], [0, 1], [1, 0], [1, 1]];

pub(crate) type Vector = Field<Ball>;

/// Widens the domain of a polynomial by `share` of it past one edge, by de Casteljau's scheme.
pub(crate) fn continue_past(polynomial: &mut Polynomial<Ball>, [axis, end]: [usize; 2], share: f64) {
    let degrees = polynomial.shape.degrees();
    let (degree, strides, share) = (degrees[axis], [degrees[1] + 1, 1], Ball::number(share));
    for line in 0..=degrees[1 - axis] {
        let place = |steps: usize| line * strides[1 - axis] + steps.abs_diff(end * degree) * strides[axis];
        for steps in (1..=degree).rev().flat_map(|count| 0..count) {
            let [near, far] = [steps, steps + 1].map(|steps| polynomial.values[place(steps)]);
            polynomial.values[place(steps)] = near.plus(&near.plus(&far.negated()).times(&share));
        }
    }
}

pub(crate) fn each(field: &Vector, change: &dyn Fn(&Polynomial<Ball>) -> Polynomial<Ball>) -> Vector {
    Field { components: field.components.iter().map(change).collect(), factors: Vec::new() }
}

/// A polynomial of `degree` along `axis`, of the coefficients that `keep` makes from each old one and its number of
/// steps from the edge at `end`.
fn select(
    old: &Polynomial<Ball>,
    [axis, end]: [usize; 2],
    degree: usize,
    keep: &dyn Fn(Ball, usize) -> Option<Ball>,
) -> Polynomial<Ball> {
    let mut degrees = old.shape.degrees();
    let steps = |at: usize| [at / (degrees[1] + 1), at % (degrees[1] + 1)][axis].abs_diff(end * degrees[axis]);
    let values = old.values.iter().enumerate().filter_map(|(at, &value)| keep(value, steps(at))).collect();
    degrees[axis] = degree;
    Polynomial { shape: old.shape.with_degrees(degrees), values }
}

pub(crate) fn edge(polynomial: &Polynomial<Ball>, axis: usize, end: usize) -> Polynomial<Ball> {
    select(polynomial, [axis, end], 0, &|value, steps| (steps == 0).then_some(value))
}

/// Divides by the distance from each edge along which the field is exactly zero. Its direction stays.
pub(crate) fn deflated(mut field: Vector) -> Vector {
    for [axis, end] in SIDES {
        while let degree @ 1.. = field.shape().degrees()[axis]
            && field.components.iter().all(|component| edge(component, axis, end).is_zero())
        {
            let divided = |value: Ball, steps: usize| {
                (steps > 0).then(|| value.times(&Ball::rounded(degree as f64 / steps as f64, 1)))
            };
            field = each(&field, &|component| select(component, [axis, end], degree - 1, &divided));
        }
    }
    field
}

/// A bound on the length of `numerator` over the scalar `denominator`, which is infinite unless that is proved positive.
/// At one degree, the coefficients bound such a quotient.
pub(crate) fn ratio(numerator: Vector, denominator: &Vector, cx: &Context) -> Result<f64> {
    let degrees = [0, 1].map(|axis| numerator.shape().degrees()[axis].max(denominator.shape().degrees()[axis]));
    let (shape, width) = (denominator.shape().with_degrees(degrees), numerator.dimension() + 1);
    let (mut values, mut errors) = (cx.filled(shape.count() * width, 0.0)?, [0.0_f64; 2]);
    for (k, component) in denominator.components.iter().chain(&numerator.components).enumerate() {
        let component = component.elevated(shape, cx)?;
        let size = component.values.iter().fold(0.0, |most, ball| ball.magnitude().max(most));
        // Each halving rounds once for each degree.
        let rounding = gamma(MOST_HALVINGS * degrees[0].max(degrees[1])) * size;
        for (value, ball) in values[k..].iter_mut().step_by(width).zip(&component.values) {
            if !ball.is_finite() {
                return Ok(f64::INFINITY);
            }
            *value = ball.centre;
            errors[k.min(1)] = errors[k.min(1)].max(ball.radius + rounding);
        }
    }
    let (mut pending, mut most, mut visited) = (vec![(values, 0)], 0.0_f64, 0);
    while let Some((mut high, halvings)) = pending.pop() {
        cx.tick(high.len() * (16 + degrees[0] + degrees[1]))?;
        let divisors: Vec<f64> = high.iter().step_by(width).map(|value| value - errors[0]).collect();
        let least = divisors.iter().copied().fold(f64::INFINITY, f64::min);
        let quotient = |(point, divisor): (&[f64], &f64)| (vector::length(&point[1..]) + 2.0 * errors[1]) / divisor;
        let bound = high.chunks_exact(width).zip(&divisors).map(quotient).fold(0.0, f64::max);
        if least > 0.0 && (bound <= most || 4.0 * least >= largest(&divisors)) {
            most = most.max(bound);
            continue;
        }
        visited += 1;
        if visited > MOST_CELLS || halvings == MOST_HALVINGS || divisors[0].min(divisors[divisors.len() - 1]) <= 0.0 {
            return Ok(f64::INFINITY);
        }
        // Across the direction in which the denominator changes most.
        let columns = degrees[1] + 1;
        let change = |at: usize, step: usize| divisors.get(at + step).map_or(0.0, |next| (next - divisors[at]).abs());
        let along_u: f64 = (0..divisors.len()).map(|at| change(at, columns)).sum();
        let along_v: f64 = (0..divisors.len()).filter(|at| at % columns < degrees[1]).map(|at| change(at, 1)).sum();
        let axis = usize::from(along_v * degrees[1] as f64 > along_u * degrees[0] as f64);
        let mut low = cx.filled(high.len(), 0.0)?;
        halve(shape, axis, &mut low, &mut high, width);
        pending.extend([(low, halvings + 1), (high, halvings + 1)]);
    }
    Ok(most)
}
