//! The layout of jets, and the step from homogeneous derivatives to Cartesian ones.

use crate::geometry::bezier::{Net, Shape, triangle};
use crate::kernel::binomial::binomials;
use crate::kernel::simd::Plain;
use crate::kernel::{MAX_DEGREE, rounding};
use crate::{Context, Result};

pub(super) fn check_order(order: usize) -> Result<()> {
    if order > MAX_DEGREE {
        fail!(LimitExceeded, "order is {order}, above the limit of {MAX_DEGREE}");
    }
    Ok(())
}

pub(super) fn check_range(derivatives: &[f64]) -> Result<()> {
    if !derivatives.iter().fold(true, |finite, value| finite & value.is_finite()) {
        fail!(LimitExceeded, "a derivative is too large for a floating-point number");
    }
    Ok(())
}

/// The number of vectors in a jet.
pub(super) fn length(shape: Shape, order: usize) -> usize {
    if shape.directions() == 1 { order + 1 } else { Shape::Triangle(order).count() }
}

/// The place of the derivative of order `a` in u and `b` in v, in the jet of a surface.
#[inline(always)]
pub(crate) fn position(a: usize, b: usize) -> usize {
    triangle::position([0, a, b])
}

/// Up to three coordinates of a net, which share a register with the weight.
#[derive(Clone, Copy)]
pub(super) struct CoordinateGroup<'a> {
    points: &'a [f64],
    pub(super) weights: Option<&'a [f64]>,
    /// The dimension of the net. It is passed apart from the net so that the compiler can treat it as a constant.
    pub(super) dimension: usize,
    first: usize,
    weight_scale: f64,
}

impl<'a> CoordinateGroup<'a> {
    #[inline(always)]
    pub(super) fn of(net: &'a Net, dimension: usize) -> impl Iterator<Item = Self> {
        let weight_scale = rounding::normaliser(net.weight(0));
        let (points, weights) = (&net.points[..], net.weights.as_deref());
        (0..dimension.div_ceil(3)).map(move |group| Self { points, weights, dimension, first: 3 * group, weight_scale })
    }

    /// A point with 0 in the last lane.
    #[inline(always)]
    pub(super) fn point(&self, index: usize) -> Plain {
        match self.points[index * self.dimension + self.first..(index + 1) * self.dimension] {
            [x, y, z, ..] => Plain([x, y, z, 0.0]),
            [x, y] => Plain([x, y, 0.0, 0.0]),
            [x] => Plain([x, 0.0, 0.0, 0.0]),
            [] => Plain::ZERO,
        }
    }

    /// A point relative to `origin` in homogeneous form. Without weights, the last lane stays 0.
    #[inline(always)]
    pub(super) fn homogeneous(&self, index: usize, origin: Plain) -> Plain {
        let offset = self.point(index) - origin;
        match self.weights {
            Some(weights) => (offset + Plain([0.0, 0.0, 0.0, 1.0])) * (weights[index] * self.weight_scale),
            None => offset,
        }
    }

    /// The sum of homogeneous points times `factors`, from the point `first` on and `stride` apart.
    #[inline(always)]
    pub(super) fn combine(&self, (first, stride): (usize, usize), origin: Plain, factors: &[f64]) -> Plain {
        let (mut sum, mut index) = (Plain::ZERO, first);
        for &factor in factors {
            (sum, index) = (sum + self.homogeneous(index, origin) * factor, index + stride);
        }
        sum
    }

    /// Writes these coordinates of a vector.
    #[inline(always)]
    pub(super) fn store(&self, value: Plain, vector: &mut [f64]) {
        match &mut vector[self.first..self.dimension] {
            [x, y, z, ..] => [*x, *y, *z] = [value.0[0], value.0[1], value.0[2]],
            [x, y] => [*x, *y] = [value.0[0], value.0[1]],
            [x] => *x = value.0[0],
            [] => {}
        }
    }

    /// What `HomogeneousJet::store` writes for a homogeneous value and its first derivatives, without its loops.
    #[inline(always)]
    pub(super) fn store_first_order(&self, &[value, in_u, in_v]: &[Plain; 3], origin: Plain, jet: &mut [f64]) {
        let (mut point, mut derivatives) = (value, [in_u, in_v]);
        if self.weights.is_some() {
            point = value / value.0[3];
            derivatives = [(in_u - point * in_u.0[3]) / value.0[3], (in_v - point * in_v.0[3]) / value.0[3]];
        }
        self.store(origin + point, jet);
        self.store(derivatives[0], &mut jet[self.dimension..]);
        self.store(derivatives[1], &mut jet[2 * self.dimension..]);
    }

    /// The Cartesian point of a homogeneous `value` that is relative to `origin`.
    #[inline(always)]
    pub(super) fn cartesian(&self, value: Plain, origin: Plain) -> Plain {
        origin + if self.weights.is_some() { value / value.0[3] } else { value }
    }
}

/// The derivatives of (weight × point, weight) at one place. A curve counts as a surface that is constant in u.
pub(super) struct HomogeneousJet {
    pub(super) order: usize,
    is_curve: bool,
    /// The orders in u and v above which the homogeneous derivatives vanish.
    degrees: [usize; 2],
    pascal: Vec<Vec<f64>>,
    homogeneous: Vec<Plain>,
    cartesian: Vec<Plain>,
}

impl HomogeneousJet {
    pub(super) fn new(shape: Shape, order: usize, cx: &Context) -> Result<Self> {
        let (is_curve, [p, q]) = (shape.directions() == 1, shape.degrees());
        let zeros = || cx.filled(length(shape, order), Plain::ZERO);
        let (degrees, pascal) = (if is_curve { [0, p] } else { [p, q] }, (0..=order).map(binomials).collect());
        Ok(Self { order, is_curve, degrees, pascal, homogeneous: zeros()?, cartesian: zeros()? })
    }

    #[inline(always)]
    fn place(&self, a: usize, b: usize) -> usize {
        if self.is_curve { b } else { position(a, b) }
    }

    #[inline(always)]
    pub(super) fn set(&mut self, a: usize, b: usize, homogeneous: Plain) {
        let place = self.place(a, b);
        self.homogeneous[place] = homogeneous;
    }

    /// Writes the Cartesian jet. Leibniz's rule for (weight × point) is solved for its highest term.
    #[inline(always)]
    pub(super) fn store(&mut self, coordinates: CoordinateGroup<'_>, origin: Plain, jet: &mut [f64]) {
        let (rational, dimension) = (coordinates.weights.is_some(), coordinates.dimension);
        for a in 0..if self.is_curve { 1 } else { self.order + 1 } {
            for b in 0..self.order + 1 - a {
                let place = self.place(a, b);
                let mut value = self.homogeneous[place];
                if rational {
                    for i in 0..a.min(self.degrees[0]) + 1 {
                        for j in usize::from(i == 0)..b.min(self.degrees[1]) + 1 {
                            let factor =
                                self.pascal[a][i] * self.pascal[b][j] * self.homogeneous[self.place(i, j)].0[3];
                            value = value - self.cartesian[self.place(a - i, b - j)] * factor;
                        }
                    }
                    value = value / self.homogeneous[0].0[3];
                    self.cartesian[place] = value;
                }
                let vector = &mut jet[place * dimension..][..dimension];
                coordinates.store(if place == 0 { origin + value } else { value }, vector);
            }
        }
    }
}
