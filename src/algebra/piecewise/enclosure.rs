//! One piece of a field while it is computed with: balls of about 1, and a power of two that gives them their size.

use crate::algebra::{Ball, Coefficient, Field, Polynomial, Region};
use crate::kernel::Axis;
use crate::kernel::rounding::normaliser;
use crate::{Context, Result};

/// The exponent of a function that is exactly zero. It is below that of any other, so that it never sets a sum's.
const NO_SIZE: i32 = -4000;

/// The function is `field` times 2 to the power `exponent`. Balls count underflow as if their data were about 1, so
/// this keeps their radii relative at any scale.
#[derive(Clone)]
pub(crate) struct Enclosure {
    pub(crate) field: Field<Ball>,
    pub(crate) exponent: i32,
}

/// A ball times a power of two. That is exact unless it underflows.
fn shifted(ball: Ball, by: i32) -> Ball {
    let [centre, radius] = [ball.centre, ball.radius].map(|x| libm::scalbn(x, by));
    let is_exact = [centre, radius].map(|x| libm::scalbn(x, -by)) == [ball.centre, ball.radius];
    Ball { centre, radius: if is_exact { radius } else { radius.next_up().next_up() } }
}

/// The field whose coefficients are `above` and `below` of those of the numerator and the denominator.
fn mapped<C: Coefficient, D>(field: &Field<C>, above: impl Fn(&C) -> D, below: impl Fn(&C) -> D) -> Field<D> {
    let components = field.components.iter().map(|component| component.map(&above)).collect();
    Field { components, factors: field.factors.iter().map(|(base, power)| (base.map(&below), *power)).collect() }
}

/// `b` − `a`, for two parameters.
fn gap([a, b]: [f64; 2], scale: f64) -> Ball {
    Ball::number(b - a).times(&Ball::rounded(scale, 1))
}

impl Field<Ball> {
    /// The balls around some `values`. Without `errors` they are exact, but for the one rounding with which a point was
    /// multiplied by its weight.
    pub(crate) fn around(values: &Field, errors: Option<&Field>) -> Self {
        let roundings = usize::from(values.is_rational());
        let mut field = mapped(values, |&value| Ball::rounded(value, roundings), |&value| Ball::number(value));
        if let Some(errors) = errors {
            let radii = errors.components.iter().chain(errors.factors.iter().map(|factor| &factor.0));
            for (part, radii) in field.parts_mut().zip(radii) {
                part.values.iter_mut().zip(&radii.values).for_each(|(value, &radius)| value.radius = radius);
            }
        }
        field
    }

    fn parts_mut(&mut self) -> impl Iterator<Item = &mut Polynomial<Ball>> {
        self.components.iter_mut().chain(self.factors.iter_mut().map(|factor| &mut factor.0))
    }
}

impl Enclosure {
    /// `field` times 2 to the power `exponent`, with the numerator scaled to about 1.
    pub(crate) fn new(field: Field<Ball>, exponent: i32) -> Self {
        let magnitude = field.components.iter().map(Polynomial::magnitude).fold(0.0, f64::max);
        let own = if magnitude == 0.0 { NO_SIZE } else { exponent + libm::frexp(magnitude).1 };
        Self { field, exponent }.with_exponent(own)
    }

    pub(super) fn with_exponent(mut self, exponent: i32) -> Self {
        for value in self.field.components.iter_mut().flat_map(|component| &mut component.values) {
            *value = shifted(*value, self.exponent - exponent);
            if !value.is_zero() && value.magnitude() < Ball::FLOOR {
                value.allow_underflow();
            }
        }
        Self { exponent, ..self }
    }

    /// The coefficients at their true size, and the bounds on their errors.
    pub(super) fn unscaled(&self) -> [Field; 2] {
        let field = mapped(&self.field, |&value| shifted(value, self.exponent), |&value| value);
        let parts: [fn(&Ball) -> f64; 2] = [|ball| ball.centre, |ball| ball.radius];
        parts.map(|part| mapped(&field, part, part))
    }

    pub(super) fn is_zero(&self) -> bool {
        self.exponent == NO_SIZE
    }

    /// The result of an `operation` that is linear in the function.
    pub(super) fn linear(&self, operation: impl FnOnce(&Field<Ball>) -> Result<Field<Ball>>) -> Result<Self> {
        Ok(Self::new(operation(&self.field)?, self.exponent))
    }

    pub(super) fn sum(self, other: Self, cx: &Context) -> Result<Self> {
        let exponent = self.exponent.max(other.exponent);
        self.with_exponent(exponent).linear(|field| field.sum(&other.with_exponent(exponent).field, cx))
    }

    pub(super) fn negated(self) -> Self {
        Self { field: mapped(&self.field, Ball::negated, |&value| value), ..self }
    }

    /// The function times a `factor`, and times the width of a `range` to the `power` 1 or −1, if that is given.
    pub(super) fn scaled(&self, factor: f64, width: Option<([f64; 2], i32)>) -> Self {
        let (fraction, mut exponent) = libm::frexp(factor);
        let mut factor = Ball::number(fraction);
        if let Some(([start, end], power)) = width {
            let (fraction, shift) = libm::frexp(end - start);
            let width = Ball::rounded(fraction, 1);
            factor = if power < 0 { factor.over(&width) } else { factor.times(&width) };
            exponent += power * shift;
        }
        Self::new(mapped(&self.field, |value| value.times(&factor), |&value| value), self.exponent + exponent)
    }

    /// The function over a `part` of the parameters for which it stands. The part may reach a little outside them.
    pub(super) fn restricted(mut self, whole: Region, part: Region, cx: &Context) -> Result<Self> {
        for axis in Axis::BOTH {
            let ([start, end], [from, to]) = (whole[axis], part[axis]);
            for polynomial in self.field.parts_mut() {
                cx.tick(16 * polynomial.values.len() * polynomial.shape.degrees()[axis])?;
                if to != end {
                    polynomial.move_end(axis, [start, end], to);
                }
                if from != start {
                    polynomial.move_end(axis, [to, start], from);
                }
            }
        }
        Ok(Self::new(self.field, self.exponent))
    }
}

impl Polynomial<Ball> {
    /// Moves one end of the range along `axis` from `old` to `new` by de Casteljau's scheme, while the other is `fixed`.
    fn move_end(&mut self, axis: Axis, [fixed, old]: [f64; 2], new: f64) {
        let scale = normaliser((old - fixed).abs());
        let shares = [[new, old], [fixed, new]].map(|part| gap(part, scale).over(&gap([fixed, old], scale)));
        let (degrees, strides) = (self.shape.degrees(), [self.shape.degrees()[1] + 1, 1]);
        let degree = degrees[axis];
        for line in 0..=degrees[axis.other()] {
            let place = |steps: usize| {
                line * strides[axis.other()] + strides[axis] * if fixed < old { steps } else { degree - steps }
            };
            for steps in (1..=degree).flat_map(|level| (level..=degree).rev()) {
                let [near, far] = [steps - 1, steps].map(|steps| self.values[place(steps)]);
                self.values[place(steps)] = near.times(&shares[0]).plus(&far.times(&shares[1]));
            }
        }
    }
}
