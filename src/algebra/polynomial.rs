//! Scalar polynomials in Bernstein form, over any kind of coefficient.

use std::borrow::Cow;
use std::ops::Range;

use super::{Coefficient, SpanEdge};
use crate::geometry::bezier::{Shape, casteljau, triangle};
use crate::geometry::vector;
use crate::kernel::{Axis, check};
use crate::{Context, Result};

/// The coefficients are in the order of the control points of `shape`. The limit on the degree keeps one polynomial to
/// a few megabytes, so most steps allocate without asking the context.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Polynomial<C> {
    pub(crate) shape: Shape,
    pub(crate) values: Vec<C>,
}

/// The rows of a net. On every kind of domain, rows `r` and `s` of two factors contribute to row `r + s` of their
/// product, and likewise the places within the rows.
pub(crate) fn rows(shape: Shape) -> Vec<Range<usize>> {
    match shape {
        Shape::Curve(n) => std::iter::once(0..n + 1).collect(),
        Shape::Patch(p, q) => (0..=p).map(|row| row * (q + 1)..(row + 1) * (q + 1)).collect(),
        Shape::Triangle(n) => (0..=n).map(|row| row * (row + 1) / 2..(row + 1) * (row + 2) / 2).collect(),
    }
}

/// The binomial or multinomial of each place, over 2 to the power `shift`.
pub(crate) fn basis_factors<C: Coefficient>(shape: Shape, shift: usize) -> Vec<C> {
    let (rows, scale) = (rows(shape), C::number(libm::scalbn(1.0, -(shift as i32))));
    let (mut factors, mut inner) = (Vec::with_capacity(shape.count()), Vec::new());
    for (row, outer) in rows.iter().zip(C::binomials(rows.len() - 1)) {
        if inner.len() != row.len() {
            inner = C::binomials(row.len() - 1);
        }
        let outer = outer.times(&scale);
        factors.extend(inner.iter().map(|inner| outer.times(inner)));
    }
    factors
}

/// The shape whose degree in each direction is `rule` of those of `a` and `b`.
pub(super) fn combined(a: Shape, b: Shape, rule: impl Fn(usize, usize) -> usize) -> Shape {
    a.with_degrees(Axis::BOTH.map(|axis| rule(a.degrees()[axis], b.degrees()[axis])))
}

/// The legs along `axis` of a net of `shape`, whose degree there is at least 1. Each leg is a pair of neighbouring
/// places, and they are in the order of the coefficients of the derivative.
pub(crate) fn legs(shape: Shape, axis: Axis) -> Vec<[usize; 2]> {
    let lower = with_degree(shape, axis, shape.degrees()[axis] - 1);
    if let Shape::Triangle(degree) = lower {
        let leg = |[i, j, k]: [usize; 3]| [[i, j, k + 1], [[i + 1, j, k], [i, j + 1, k]][axis]];
        return triangle::indices(degree).map(|index| leg(index).map(triangle::position)).collect();
    }
    let columns = lower.degrees()[1] + 1;
    (0..lower.count()).map(|at| [[at, at + columns], [at + at / columns, at + at / columns + 1]][axis]).collect()
}

/// The shape with `degree` along `axis`.
pub(crate) fn with_degree(shape: Shape, axis: Axis, degree: usize) -> Shape {
    let mut degrees = shape.degrees();
    degrees[if matches!(shape, Shape::Triangle(_)) { Axis::U } else { axis }] = degree;
    shape.with_degrees(degrees)
}

impl<C: Coefficient> Polynomial<C> {
    /// A constant over the kind of domain that `shape` has.
    pub(crate) fn constant(shape: Shape, value: C) -> Self {
        Self { shape: shape.with_degrees([0, 0]), values: vec![value] }
    }

    pub(crate) fn map<D>(&self, change: impl Fn(&C) -> D) -> Polynomial<D> {
        Polynomial { shape: self.shape, values: self.values.iter().map(change).collect() }
    }

    pub(crate) fn scaled(&self, factor: f64) -> Self {
        let factor = C::number(factor);
        self.map(|value| value.times(&factor))
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.values.iter().all(C::is_zero)
    }

    pub(super) fn size(&self) -> usize {
        self.values.iter().map(C::size).sum()
    }

    /// Fails if the product with `other` would pass the limit on the degree of what callers get.
    pub(super) fn check_product(&self, other: &Self) -> Result<()> {
        combined(self.shape, other.shape, |a, b| a + b).degrees().into_iter().try_for_each(check::degree)
    }

    pub(crate) fn product(&self, other: &Self, cx: &Context) -> Result<Self> {
        self.check_product(other)?;
        self.long_product(other, cx)
    }

    /// The product without that check, since a step of a proof may need a higher degree.
    pub(super) fn long_product(&self, other: &Self, cx: &Context) -> Result<Self> {
        let shape = combined(self.shape, other.shape, |a, b| a + b);
        // Beyond this the binomial coefficients overflow.
        let degrees = shape.degrees();
        if degrees[0] + degrees[1] > 1000 {
            fail!(LimitExceeded, "the proof needs a product of degrees {degrees:?}, which add up to more than 1000");
        }
        let sizes = [self.size(), other.size()];
        if sizes[0].saturating_mul(sizes[1]) > C::WORK_LIMIT {
            fail!(LimitExceeded, "operands of sizes {sizes:?} have a product above the limit of {}", C::WORK_LIMIT);
        }
        // The inner loop runs along the longer rows.
        let swap = self.shape.degrees()[1] > other.shape.degrees()[1];
        let (a, b) = if swap { (other, self) } else { (self, other) };
        if a.values.len() == 1 {
            cx.tick(sizes[0] * sizes[1] * C::COST)?;
            return Ok(b.map(|value| value.times(&a.values[0])));
        }
        // With the binomials folded in, the product is a convolution. The shift centres their range on 1,
        // which keeps the terms of a high degree away from overflow.
        let shifts = [a, b].map(|factor| factor.shape.degrees().iter().sum::<usize>() / 2);
        let [mut left, right] = [(a, shifts[0]), (b, shifts[1])].map(|(factor, shift)| {
            let factors = basis_factors::<C>(factor.shape, shift);
            factor.values.iter().zip(&factors).map(|(value, factor)| value.times(factor)).collect::<Vec<_>>()
        });
        let terms = left.len().min(right.len());
        left.iter_mut().for_each(|value| value.allow_roundings(terms));
        let mut values = cx.filled(shape.count(), C::number(0.0))?;
        if !C::convolve([(a.shape, &left), (b.shape, &right)], &mut values, cx)? {
            let (sum_rows, right_rows, right_size) = (rows(shape), rows(b.shape), sizes[usize::from(!swap)]);
            for (r, left_row) in rows(a.shape).into_iter().enumerate() {
                for (place, x) in left[left_row].iter().enumerate().filter(|(_, x)| !x.is_zero()) {
                    cx.tick(x.size() * right_size * C::COST)?;
                    for (sum_row, right_row) in sum_rows[r..].iter().zip(&right_rows) {
                        let sums = values[sum_row.start + place..].iter_mut();
                        sums.zip(&right[right_row.clone()]).for_each(|(sum, y)| sum.add_product(x, y));
                    }
                }
            }
        }
        for (value, factor) in values.iter_mut().zip(basis_factors::<C>(shape, shifts[0] + shifts[1])) {
            *value = value.over(&factor);
        }
        Ok(Self { shape, values })
    }

    /// The same function with the degrees of `shape`, which must not be lower. That is its product with 1.
    pub(crate) fn elevated(&self, shape: Shape, cx: &Context) -> Result<Cow<'_, Self>> {
        if shape == self.shape {
            return Ok(Cow::Borrowed(self));
        }
        let step = combined(shape, self.shape, |a, b| a - b);
        self.product(&Self { shape: step, values: vec![C::number(1.0); step.count()] }, cx).map(Cow::Owned)
    }

    pub(crate) fn sum(&self, other: &Self, cx: &Context) -> Result<Self> {
        let shape = combined(self.shape, other.shape, usize::max);
        let (a, b) = (self.elevated(shape, cx)?, other.elevated(shape, cx)?);
        cx.tick((a.size() + b.size()) * C::COST)?;
        Ok(Self { shape, values: a.values.iter().zip(&b.values).map(|(a, b)| a.plus(b)).collect() })
    }

    pub(crate) fn difference(&self, other: &Self, cx: &Context) -> Result<Self> {
        self.sum(&other.map(C::negated), cx)
    }

    pub(crate) fn derivative(&self, axis: Axis) -> Self {
        let degree = self.shape.degrees()[axis];
        if degree == 0 {
            return self.map(|_| C::number(0.0));
        }
        let (shape, factor) = (with_degree(self.shape, axis, degree - 1), C::number(degree as f64));
        let slope =
            |[behind, ahead]: [usize; 2]| self.values[ahead].plus(&self.values[behind].negated()).times(&factor);
        Self { shape, values: legs(self.shape, axis).into_iter().map(slope).collect() }
    }

    /// The antiderivative that is zero where the parameter of `axis` is.
    pub(super) fn antiderivative(&self, axis: Axis) -> Result<Self> {
        let degree = self.shape.degrees()[axis] + 1;
        check::degree(degree)?;
        let (shape, divisor) = (with_degree(self.shape, axis, degree), C::number(degree as f64));
        let mut values = vec![C::number(0.0); shape.count()];
        let mut steps: Vec<_> = legs(shape, axis).into_iter().zip(&self.values).collect();
        // The start of each leg must be known first, and a triangle's legs point to earlier places.
        if let Shape::Triangle(_) = shape {
            steps.reverse();
        }
        for ([behind, ahead], slope) in steps {
            values[ahead] = values[behind].plus(&slope.over(&divisor));
        }
        Ok(Self { shape, values })
    }

    /// The integral over the domain. All basis functions have the same one, and a triangle has the area 1/2.
    pub(super) fn integral(&self) -> C {
        let per_area = if matches!(self.shape, Shape::Triangle(_)) { 2 } else { 1 };
        let divisor = C::number((per_area * self.values.len()) as f64);
        self.values.iter().fold(C::number(0.0), |sum, value| sum.plus(&value.over(&divisor)))
    }

    /// The curve along one edge of a patch.
    pub(crate) fn edge(&self, edge: SpanEdge) -> Self {
        let values: Vec<_> = edge.line(self.shape, 0).map(|place| self.values[place].clone()).collect();
        Self { shape: Shape::Curve(values.len() - 1), values }
    }

    /// The function over the unit square. A triangle's rows become the lines of constant s, so that (s, t) stands
    /// for its point (1 − s, s (1 − t)).
    pub(crate) fn into_patch(self, cx: &Context) -> Result<Self> {
        let [p, q] = self.shape.degrees();
        if !matches!(self.shape, Shape::Triangle(_)) {
            return Ok(Self { shape: Shape::Patch(p, q), values: self.values });
        }
        let mut values = Vec::with_capacity((p + 1) * (p + 1));
        for row in rows(self.shape) {
            let row = Self { shape: Shape::Curve(row.len() - 1), values: self.values[row].to_vec() };
            values.extend_from_slice(&row.elevated(Shape::Curve(p), cx)?.values);
        }
        Ok(Self { shape: Shape::Patch(p, p), values })
    }
}

impl Polynomial<f64> {
    /// The value of a patch or curve.
    pub(crate) fn value_at(&self, at: [f64; 2]) -> f64 {
        let [mut along_u, mut along_v] = self.shape.degrees().map(|degree| vec![0.0; degree + 1]);
        casteljau::bernstein(at[0], &mut along_u);
        casteljau::bernstein(at[1], &mut along_v);
        self.values.chunks(along_v.len()).zip(along_u).map(|(row, share)| share * vector::dot(row, &along_v)).sum()
    }
}

/// The dot product of two vectors of polynomials.
pub(crate) fn dot<C: Coefficient>(a: &[Polynomial<C>], b: &[Polynomial<C>], cx: &Context) -> Result<Polynomial<C>> {
    a.iter().zip(b).skip(1).try_fold(a[0].long_product(&b[0], cx)?, |sum, (a, b)| sum.sum(&a.long_product(b, cx)?, cx))
}

/// The exterior product, which has a coordinate for each pair of axes. In space it is the cross product.
pub(crate) fn wedge<C: Coefficient>(
    a: &[Polynomial<C>],
    b: &[Polynomial<C>],
    cx: &Context,
) -> Result<Vec<Polynomial<C>>> {
    let minor = |(i, j): (usize, usize)| a[i].long_product(&b[j], cx)?.difference(&a[j].long_product(&b[i], cx)?, cx);
    if a.len() == 3 {
        return [(1, 2), (2, 0), (0, 1)].into_iter().map(minor).collect();
    }
    let (count, shape) = (a.len().saturating_mul(a.len() - 1) / 2, combined(a[0].shape, b[0].shape, |a, b| a + b));
    cx.afford(count.saturating_mul(shape.count() * size_of::<C>()))?;
    (0..a.len()).flat_map(|i| (i + 1..a.len()).map(move |j| (i, j))).map(minor).collect()
}
