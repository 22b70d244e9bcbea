//! The steps of a proof on polynomials whose coefficients are balls. Each result encloses the exact one, and no
//! coefficient appears to be exactly zero unless it is. The proofs rely on that to recognise a pole.

use super::polynomial::with_degree;
use super::{Ball, Coefficient, Polynomial, SpanEdge};
use crate::geometry::bezier::{Shape, casteljau, triangle};
use crate::kernel::Axis;
use crate::kernel::rounding::normaliser;
use crate::{Context, Result};

impl Polynomial<Ball> {
    /// A bound on the magnitude of the function.
    pub(crate) fn magnitude(&self) -> f64 {
        self.values.iter().map(|value| value.magnitude()).fold(0.0, f64::max)
    }

    /// The lower and the upper half of a patch along `axis`.
    pub(super) fn halves(&self, axis: Axis, cx: &Context) -> Result<(Self, Self)> {
        let degree = self.shape.degrees()[axis];
        cx.tick(2 * self.values.len() * degree)?;
        let mut high = self.ready_for_averaging(degree, libm::scalbn(1.0, -(degree as i32)));
        let mut low = vec![[0.0; 2]; high.len()];
        casteljau::halve(self.shape, axis, low.as_flattened_mut(), high.as_flattened_mut(), 2);
        Ok((self.with_pairs(low), self.with_pairs(high)))
    }

    /// The part of a triangle between `corners`, whose third barycentric coordinates must be exact.
    pub(crate) fn sub_triangle(&self, corners: [[f64; 2]; 3], cx: &Context) -> Result<Self> {
        let (corners, degree) = (corners.map(|[u, v]| [u, v, (1.0 - u - v).max(0.0)]), self.shape.degrees()[0]);
        let least = corners.as_flattened().iter().filter(|&&t| t > 0.0).fold(1.0, |least, &t| t.min(least));
        let pairs = self.ready_for_averaging(3 * degree, libm::pow(least, degree as f64));
        let part = triangle::restrict(pairs.as_flattened(), degree, 2, corners, |work| cx.tick(work))?;
        Ok(self.with_pairs(part.as_chunks().0.to_vec()))
    }

    /// The centres and radii, for a step that averages both as plain numbers, with at most `roundings` roundings in a
    /// term and no factor below `least_factor` other than zero. Averaging is monotone, so radii that cover its
    /// roundings beforehand cover them afterwards.
    ///
    /// An average with exact zeros can take a radius below `Ball::FLOOR`, but only by `Ball::LEAST_FACTOR`, since zeros
    /// are given up where a factor is smaller. What is left still covers underflow, and the next step adds a new floor.
    fn ready_for_averaging(&self, roundings: usize, least_factor: f64) -> Vec<[f64; 2]> {
        let widened = |mut value: Ball| {
            value.allow_roundings(roundings);
            let stays_zero = value.is_zero() && least_factor >= Ball::LEAST_FACTOR;
            [value.centre, if stays_zero { 0.0 } else { value.radius + Ball::FLOOR }]
        };
        self.values.iter().copied().map(widened).collect()
    }

    fn with_pairs(&self, pairs: Vec<[f64; 2]>) -> Self {
        Self { shape: self.shape, values: pairs.into_iter().map(|[centre, radius]| Ball { centre, radius }).collect() }
    }

    /// Widens the domain by `share` of itself past an `edge`, by de Casteljau's scheme.
    pub(crate) fn continue_past(&mut self, edge: SpanEdge, share: f64) {
        for offset in (1..=self.shape.degrees()[edge.axis]).rev().flat_map(|count| 0..count) {
            for (outer, inner) in edge.line(self.shape, offset).zip(edge.line(self.shape, offset + 1)) {
                let step = self.values[outer].plus(&self.values[inner].negated());
                self.values[outer] = self.values[outer].plus(&step.times(&Ball::number(share)));
            }
        }
    }

    /// The function divided by a `power` of the distance from an `edge`. That many lines of coefficients are dropped,
    /// so they must be zero, or the caller must account for them. The others change by a ratio of binomials.
    pub(crate) fn deflated(&self, edge: SpanEdge, power: usize) -> Self {
        let degree = self.shape.degrees()[edge.axis];
        let shape = with_degree(self.shape, edge.axis, degree.saturating_sub(power));
        let mut values = vec![Ball::number(0.0); shape.count()];
        let [old, new] = [degree, degree.saturating_sub(power)].map(Ball::binomials);
        for (offset, factor) in old.iter().skip(power).zip(&new).map(|(old, new)| old.over(new)).enumerate() {
            for (to, from) in edge.line(shape, offset).zip(edge.line(self.shape, offset + power)) {
                values[to] = self.values[from].times(&factor);
            }
        }
        Self { shape, values }
    }
}

/// A vector with the same direction inside the domain, scaled to about 1, and divided by the highest powers of u,
/// 1 − u, v and 1 − v that are exact factors of it. Its values on the boundary are then the limits of the direction.
/// None if the vector is exactly zero.
pub(crate) fn without_boundary_zeros(mut vector: Vec<Polynomial<Ball>>) -> Option<Vec<Polynomial<Ball>>> {
    debug_assert!(!matches!(vector[0].shape, Shape::Triangle(_)));
    for edge in SpanEdge::ALL {
        let shape = vector[0].shape;
        let is_zero = |place: usize| vector.iter().all(|part| part.values[place].is_zero());
        let power = (0..=shape.degrees()[edge.axis]).find(|&offset| !edge.line(shape, offset).all(is_zero))?;
        if power > 0 {
            vector = vector.iter().map(|part| part.deflated(edge, power)).collect();
        }
    }
    let scale = normaliser(vector.iter().map(Polynomial::magnitude).fold(0.0, f64::max));
    Some(vector.iter().map(|part| part.scaled(scale)).collect())
}

#[cfg(test)]
#[test]
fn halving_never_turns_a_value_into_an_exact_zero() {
    // The last coefficient of the lower half is 2⁻ⁿ of the only one that is not zero, which has the least radius.
    for degree in [3, 514, 515, 1000] {
        let mut part = Polynomial { shape: Shape::Patch(degree, 0), values: vec![Ball::number(0.0); degree + 1] };
        part.values[degree].radius = Ball::FLOOR;
        for _ in 0..4 {
            part = part.halves(Axis::U, &Context::new()).unwrap().0;
            assert!(part.values[degree].radius >= Ball::FLOOR * Ball::LEAST_FACTOR);
            assert_eq!(part.values[0].is_zero(), degree <= 514);
        }
    }
}
