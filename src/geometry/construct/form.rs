//! The bases in which one polynomial piece can be written.

use self::RowOperation::{Mix, Swap};
use crate::geometry::bezier::{Net, Shape};
use crate::kernel::binomial::binomials;
use crate::kernel::{Axis, check};
use crate::{Context, Result};

/// A basis for a polynomial over [0, 1]. A patch has the same basis in u and v, and v runs fastest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Form {
    /// The coefficients of 1, t, t², ….
    Monomial,
    /// For cubics: the values at 0 and 1, then the derivatives at 0 and 1.
    Hermite,
    /// Bézier control points.
    Bezier,
    /// The control points of one span of a B-spline whose knots are the integers.
    UniformBSpline,
}

/// An elementary, invertible change of a list of coefficients. A change of basis is a sequence of these.
#[derive(Clone, Copy)]
enum RowOperation {
    Swap(usize, usize),
    /// With a target, a source and the factors [own, other, divisor]:
    /// x[target] = (own · x[target] + other · x[source]) / divisor.
    Mix(usize, usize, [f64; 3]),
}

impl RowOperation {
    fn inverse(self) -> Self {
        match self {
            Swap(..) => self,
            Mix(target, source, [own, other, divisor]) => Mix(target, source, [divisor, -other, own]),
        }
    }

    fn apply(self, list: &mut [f64], width: usize) {
        for c in 0..width {
            match self {
                Swap(a, b) => list.swap(a * width + c, b * width + c),
                Mix(target, source, [own, other, divisor]) => {
                    list[target * width + c] =
                        (own * list[target * width + c] + other * list[source * width + c]) / divisor;
                }
            }
        }
    }
}

impl Form {
    /// Rewrites the `coefficients` of a polynomial curve or patch, `dimension` numbers each, in the form `to`.
    ///
    /// The monomial form is ill-conditioned: on the way from Bézier points and back, rounding errors grow by up to 3ⁿ
    /// for each direction of degree n. The uniform B-spline form loses as much or more.
    pub fn convert(
        self,
        to: Self,
        shape: Shape,
        dimension: usize,
        coefficients: &[f64],
        cx: &Context,
    ) -> Result<Vec<f64>> {
        if let Shape::Triangle(_) = shape {
            fail!(Unsupported, "a triangle has only the Bézier form");
        }
        let degrees = shape.degrees();
        degrees.into_iter().try_for_each(check::degree)?;
        check::finite("coefficients", coefficients)?;
        let mut values = cx.copied(coefficients)?;
        Net::check_points(shape.count(), dimension, &values)?;
        for (axis, degree) in shape.axes().zip(degrees) {
            let width = if axis == Axis::U { (degrees[1] + 1) * dimension } else { dimension };
            let (there, back) = (self.steps_to_bezier(degree)?, to.steps_to_bezier(degree)?);
            for step in
                there.into_iter().chain(back.into_iter().rev().map(RowOperation::inverse)).filter(|_| self != to)
            {
                values.chunks_exact_mut((degree + 1) * width).for_each(|list| step.apply(list, width));
                cx.tick(4 * values.len() / (degree + 1))?;
            }
        }
        if check::finite("", &values).is_err() {
            fail!(LimitExceeded, "the coefficients of the {to:?} form are too large for floating-point numbers");
        }
        Ok(values)
    }

    fn steps_to_bezier(self, n: usize) -> Result<Vec<RowOperation>> {
        let mut steps = Vec::new();
        match self {
            Self::Bezier => {}
            Self::Hermite => {
                require!(n == 3, "the Hermite form is cubic, but the degree is {n}");
                let inner_points = [Mix(2, 0, [1.0, 3.0, 3.0]), Mix(3, 1, [-1.0, 3.0, 3.0])];
                steps.extend(inner_points.into_iter().chain([Swap(1, 2), Swap(2, 3)]));
            }
            // Coefficient k is C(n, k) times the forward difference of order k of the control points.
            Self::Monomial => {
                steps.extend(binomials(n).into_iter().enumerate().map(|(k, c)| Mix(k, k, [1.0, 0.0, c])));
                steps.extend((1..=n).rev().flat_map(|order| order..=n).map(|i| Mix(i, i - 1, [1.0; 3])));
            }
            // Inserts the knot 0 until it has full multiplicity, then the knot 1.
            Self::UniformBSpline => {
                for left in (1..n).rev() {
                    let factors = |i: usize| [i + 1, left - i, left + 1].map(|k| k as f64);
                    steps.extend((0..left).map(|i| Mix(i, i + 1, factors(i))));
                }
                for round in 1..n {
                    let factors = |i: usize| [1, i - round, i - round + 1].map(|k| k as f64);
                    steps.extend((round + 1..=n).rev().map(|i| Mix(i, i - 1, factors(i))));
                }
            }
        }
        Ok(steps)
    }
}
