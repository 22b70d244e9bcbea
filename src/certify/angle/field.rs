//! Polynomial vector fields in Bézier form that carry a bound on their rounding error.

use crate::Result;
use crate::bezier::{Shape, triangle};
use crate::kernel::Context;
use crate::kernel::binomial::binomials;
use crate::kernel::rounding::{gamma, largest};
use crate::kernel::stencil::Stencil;

/// Covers underflow, also that of squares. Fields are scaled so that what matters is near 1.
pub(super) const UNDERFLOW: f64 = 1e-150;

/// One term of a product: which coordinates of the factors it multiplies, where it goes, and with what sign.
pub(super) struct Term {
    pub(super) left: usize,
    pub(super) right: usize,
    pub(super) target: usize,
    pub(super) sign: f64,
}

pub(super) struct Field {
    pub(super) shape: Shape,
    /// The number of coordinates of a coefficient.
    pub(super) width: usize,
    pub(super) values: Vec<f64>,
    /// No value is further than this from the exact one.
    pub(super) error: f64,
}

impl Field {
    /// A bound on the length of the exact field.
    pub(super) fn longest(&self) -> f64 {
        (largest(&self.values) + self.error) * (self.width as f64).sqrt() * (1.0 + gamma(4))
    }

    /// Accounts for a map by convex combinations with at most `roundings` on the path of each term.
    pub(super) fn error_after(&self, roundings: usize) -> f64 {
        self.error + gamma(roundings) * largest(&self.values) + UNDERFLOW
    }

    /// Applies the change of knots `stencil`, which keeps the degree, along `axis` of a curve or patch.
    pub(super) fn refined(self, axis: usize, stencil: &Stencil, cx: &Context) -> Result<Self> {
        let counts = self.shape.degrees().map(|degree| degree + 1);
        let stride = self.width * if axis == 0 { counts[1] } else { 1 };
        cx.tick(self.values.len() * counts[axis])?;
        let mut values = cx.filled(self.values.len(), 0.0)?;
        for (old, new) in self.values.chunks(stride * counts[axis]).zip(values.chunks_mut(stride * counts[axis])) {
            for (row, sums) in new.chunks_exact_mut(stride).enumerate() {
                for &(index, factor) in stencil.row(row) {
                    sums.iter_mut().zip(&old[index * stride..]).for_each(|(sum, value)| *sum += factor * value);
                }
            }
        }
        // Five roundings per degree in a factor, and one per term in the sum.
        Ok(Self { error: self.error_after(6 * counts[axis]), values, ..self })
    }

    /// The bilinear product that `terms` describe, with `width` coordinates.
    pub(super) fn product(&self, other: &Self, width: usize, terms: &[Term], cx: &Context) -> Result<Self> {
        let ([p, q], [r, s]) = (self.shape.degrees(), other.shape.degrees());
        let shape = self.shape.with_degrees([p + r, q + s]);
        let columns = q + s + 1;
        let [left, right, both] = [self.shape, other.shape, shape].map(|shape| monomials(shape, columns));
        if (p + r).max(q + s) > 1000 || both.iter().any(|&(_, multiplier)| multiplier > 1e280) {
            fail!(LimitExceeded, "the proof of max_angle needs degrees {} and {}, which are too high", p + r, q + s);
        }
        let mut grid = cx.filled((p + r + 1) * columns * width, 0.0)?;
        for (&(first, outer), a) in left.iter().zip(self.values.chunks_exact(self.width)) {
            cx.tick(right.len() * terms.len())?;
            for term in terms {
                let factor = term.sign * outer * a[term.left];
                for (&(second, inner), b) in right.iter().zip(other.values.chunks_exact(other.width)) {
                    grid[(first + second) * width + term.target] += factor * (inner * b[term.right]);
                }
            }
        }
        let mut values = cx.filled(both.len() * width, 0.0)?;
        for (&(place, multiplier), point) in both.iter().zip(values.chunks_exact_mut(width)) {
            point.iter_mut().zip(&grid[place * width..]).for_each(|(value, sum)| *value = sum / multiplier);
        }
        // For each term, a coefficient is a convex combination of products. The multipliers bring their own roundings.
        let per_target = terms.len().div_ceil(width);
        let roundings = per_target * left.len().min(right.len()) + 2 * (p + q + r + s) + 8;
        let (a, b) = (largest(&self.values), largest(&other.values));
        let each = gamma(roundings) * a * b + self.error * (b + other.error) + other.error * a;
        Ok(Self { shape, width, values, error: per_target as f64 * each * (1.0 + gamma(8)) + UNDERFLOW })
    }

    /// The same field at the degrees of `shape`, which are no lower.
    pub(super) fn elevated(self, shape: Shape, cx: &Context) -> Result<Self> {
        if shape == self.shape {
            return Ok(self);
        }
        let ([p, q], [r, s]) = (self.shape.degrees(), shape.degrees());
        let step = shape.with_degrees([r - p, s - q]);
        let one = Self { shape: step, width: 1, values: vec![1.0; step.count()], error: 0.0 };
        self.product(&one, self.width, &scaling(self.width, 0, 1.0), cx)
    }

    pub(super) fn plus(mut self, other: &Self) -> Self {
        self.values.iter_mut().zip(&other.values).for_each(|(value, other)| *value += other);
        self.error = self.error_after(1) + other.error;
        self
    }
}

/// The first `width` coordinates of the left factor, times coordinate `scalar` of the right.
pub(super) fn scaling(width: usize, scalar: usize, sign: f64) -> Vec<Term> {
    (0..width).map(|i| Term { left: i, right: scalar, target: i, sign }).collect()
}

/// The exterior product of two vectors: the cross product in three dimensions, up to the order and signs of its
/// coordinates. Each coordinate has two terms.
pub(super) fn wedge(dimension: usize) -> Vec<Term> {
    let pairs = (0..dimension).flat_map(|i| (i + 1..dimension).map(move |j| (i, j)));
    let terms = pairs.enumerate().flat_map(|(target, (i, j))| {
        [Term { left: i, right: j, target, sign: 1.0 }, Term { left: j, right: i, target, sign: -1.0 }]
    });
    terms.collect()
}

/// For each basis function, the place of its exponents in a grid with `columns`, and its constant multiplier.
fn monomials(shape: Shape, columns: usize) -> Vec<(usize, f64)> {
    if let Shape::Triangle(degree) = shape {
        let places = triangle::indices(degree).map(|[_, j, k]| j * columns + k);
        return places.zip(triangle::multinomials(degree)).collect();
    }
    let [outer, inner] = shape.degrees().map(binomials);
    let rows = outer.iter().enumerate();
    rows.flat_map(|(i, a)| inner.iter().enumerate().map(move |(j, b)| (i * columns + j, a * b))).collect()
}
