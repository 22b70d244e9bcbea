//! Coefficients that carry a bound on their own rounding error.

use std::array::from_fn;

use super::Coefficient;
use crate::geometry::bezier::Shape;
use crate::geometry::vector;
use crate::kernel::binomial::binomials;
use crate::kernel::rounding::{UNIT, gamma};
use crate::kernel::simd::vectorised;
use crate::{Context, Result};

/// A number known to lie within `radius` of `centre`. An exact zero stays exact, which is how a pole is recognised.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Ball {
    pub(crate) centre: f64,
    pub(crate) radius: f64,
}

/// A radius is computed in rounded arithmetic too. This factor makes up for that.
const OUTWARD: f64 = 1.0 + 16.0 * UNIT;

/// The sums of a convolution that stay in registers at a time.
const BLOCK: usize = 8;

impl Ball {
    /// The least radius of a product. It covers underflow, and its square does not underflow. Callers scale their
    /// data to about 1 first, so it is relative to the data.
    pub(crate) const FLOOR: f64 = 1e-145;
    /// The least factor by which a radius of `FLOOR` may be multiplied and still be far from underflow.
    pub(super) const LEAST_FACTOR: f64 = 1e-155;

    /// A value that is `count` roundings from the truth.
    pub(crate) fn rounded(centre: f64, count: usize) -> Self {
        Self { centre, radius: gamma(count) * centre.abs() }
    }

    pub(crate) fn magnitude(self) -> f64 {
        (self.centre.abs() + self.radius) * OUTWARD
    }

    /// A bound on the length of a vector. It does not lose a coordinate whose square underflows.
    pub(crate) fn length(coordinates: impl ExactSizeIterator<Item = Self> + Clone) -> f64 {
        (1.0 + gamma(coordinates.len() + 4)) * vector::root_of_squares(coordinates.map(Self::magnitude))
    }

    /// The least and the greatest possible value.
    pub(crate) fn ends(self) -> [f64; 2] {
        let radius = (self.radius + 2.0 * UNIT * self.centre.abs()) * OUTWARD;
        [self.centre - radius, self.centre + radius]
    }

    fn after_rounding(centre: f64, radius: f64) -> Self {
        Self { centre, radius: (radius + UNIT * centre.abs()) * OUTWARD }
    }
}

impl Coefficient for Ball {
    const COST: usize = 3;

    fn number(centre: f64) -> Self {
        Self { centre, radius: 0.0 }
    }

    fn plus(&self, other: &Self) -> Self {
        Self::after_rounding(self.centre + other.centre, self.radius + other.radius)
    }

    fn times(&self, other: &Self) -> Self {
        let mut product = Self::number(0.0);
        if self.is_zero() || other.is_zero() {
            return product;
        }
        product.add_product(self, other);
        Self::after_rounding(product.centre, product.radius + Self::FLOOR)
    }

    fn over(&self, divisor: &Self) -> Self {
        if self.is_zero() {
            return *self;
        }
        let (centre, least) = (self.centre / divisor.centre, (divisor.centre.abs() - divisor.radius).max(0.0));
        Self::after_rounding(centre, (self.radius + centre.abs() * divisor.radius) / least + Self::FLOOR)
    }

    fn negated(&self) -> Self {
        Self { centre: -self.centre, radius: self.radius }
    }

    fn is_zero(&self) -> bool {
        self.centre == 0.0 && self.radius == 0.0
    }

    fn binomials(n: usize) -> Vec<Self> {
        binomials(n).into_iter().map(|value| Self::rounded(value, if n <= 51 { 0 } else { n })).collect()
    }

    #[inline(always)]
    fn add_product(&mut self, a: &Self, b: &Self) {
        self.centre += a.centre * b.centre;
        self.radius += (a.centre.abs() + a.radius) * b.radius + a.radius * b.centre.abs();
    }

    /// The centres and the radii are taken apart, so that they fill vector registers.
    fn convolve(
        [(first, left), (second, right)]: [(Shape, &[Self]); 2],
        sums: &mut [Self],
        cx: &Context,
    ) -> Result<bool> {
        let ([m, n], [p, q]) = match (first, second) {
            (Shape::Patch(m, n), Shape::Patch(p, q)) if 2 * (n + q) > BLOCK => ([m, n], [p, q]),
            _ => return Ok(false),
        };
        // Each row of the second has zeros on both sides, so that a block may reach over its ends.
        let stride = q + 2 * BLOCK - 1;
        let [mut centres, mut radii] = [cx.filled((p + 1) * stride, 0.0)?, cx.filled((p + 1) * stride, 0.0)?];
        for (row, balls) in right.chunks_exact(q + 1).enumerate() {
            for (ball, place) in balls.iter().zip(row * stride + BLOCK - 1..) {
                (centres[place], radii[place]) = (ball.centre, ball.radius);
            }
        }
        for (row, sums) in sums.chunks_exact_mut(n + q + 1).enumerate() {
            let rows = row.saturating_sub(p)..row.min(m) + 1;
            for (start, sums) in (0_usize..).step_by(BLOCK).zip(sums.chunks_mut(BLOCK)) {
                let [from, to] = [start.saturating_sub(q), (start + BLOCK).min(n + 1)];
                cx.tick(rows.len() * (to - from) * BLOCK * Ball::COST)?;
                let [centre, radius] = vectorised!(|_| {
                    let [mut centre, mut radius] = [[0.0; BLOCK]; 2];
                    for own in rows.clone() {
                        let offset = (row - own) * stride + start + BLOCK - to;
                        let [others, widths] = [&centres, &radii].map(|all| &all[offset..][..to - from + BLOCK - 1]);
                        let blocks = others.windows(BLOCK).zip(widths.windows(BLOCK)).rev();
                        for (ball, (others, widths)) in left[own * (n + 1)..][from..to].iter().zip(blocks) {
                            let most = ball.centre.abs() + ball.radius;
                            centre = from_fn(|k| centre[k] + ball.centre * others[k]);
                            radius = from_fn(|k| radius[k] + (most * widths[k] + ball.radius * others[k].abs()));
                        }
                    }
                    [centre, radius]
                });
                sums.iter_mut().enumerate().for_each(|(k, sum)| *sum = Ball { centre: centre[k], radius: radius[k] });
            }
        }
        Ok(true)
    }

    fn allow_roundings(&mut self, count: usize) {
        let error = gamma(count + 8);
        self.radius = (self.radius + error * self.centre.abs()) * (1.0 + error);
    }

    fn allow_underflow(&mut self) {
        self.radius += Self::FLOOR;
    }

    fn is_finite(&self) -> bool {
        Coefficient::is_finite(&self.magnitude())
    }
}
