//! Conversions between fields of numbers and the geometry types.

use super::{Coefficient, Field, Polynomial, divisor};
use crate::geometry::bezier::{Bezier, Net, Shape};
use crate::geometry::spline::{Knots, Spline};
use crate::kernel::{Axis, MAX_DEGREE};
use crate::{Context, Result};

/// How often `to_spline` halves a span, at most.
const MOST_HALVINGS: usize = 40;

impl From<&Bezier> for Field {
    fn from(bezier: &Bezier) -> Self {
        let (shape, net) = (bezier.shape, &bezier.net);
        let weights = net.weights.as_ref().filter(|_| net.has_uneven_weights());
        let weights =
            weights.map(|values| Polynomial { shape, values: values.clone() }.scaled(f64::normaliser(values)));
        let weight = |index: usize| weights.as_ref().map_or(1.0, |weights| weights.values[index]);
        let coordinate = |k: usize| (0..net.count()).map(|index| net.point(index)[k] * weight(index)).collect();
        let components = (0..net.dimension).map(|k| Polynomial { shape, values: coordinate(k) }).collect();
        Self { components, factors: weights.into_iter().map(|weights| (weights, 1)).collect() }
    }
}

/// Polynomials of one shape as the coordinates of one function.
fn interleaved(components: &[Polynomial<f64>]) -> Result<Bezier> {
    let shape = components[0].shape;
    // Some callers have no context, so the default memory limit applies.
    let mut points = Context::new().with_capacity(shape.count().saturating_mul(components.len()))?;
    points.extend((0..shape.count()).flat_map(|index| components.iter().map(move |c| c.values[index])));
    Bezier::new(shape, components.len(), points, None)
}

/// Cartesian points and weights, from points whose last coordinate is the weight.
fn projected(homogeneous: &Net) -> (Vec<f64>, Option<Vec<f64>>) {
    let (points, last) = (homogeneous.points.chunks_exact(homogeneous.dimension), homogeneous.dimension - 1);
    let weights = points.clone().map(|point| point[last].abs()).collect();
    (points.flat_map(|point| point[..last].iter().map(move |x| x / point[last])).collect(), Some(weights))
}

/// The points whose weight has the wrong sign, or is so far below its neighbours' that the point is flung away.
fn poor_weights(homogeneous: &Net) -> impl Iterator<Item = usize> + '_ {
    let weight = |index: usize| homogeneous.point(index)[homogeneous.dimension - 1];
    let last = homogeneous.count() - 1;
    (0..=last).filter(move |&index| {
        let neighbours = weight(index.saturating_sub(1)).abs().min(weight((index + 1).min(last)).abs());
        weight(index) * weight(0).signum() <= 1e-9 * neighbours
    })
}

impl Field {
    /// The numerator, as a polynomial.
    pub fn numerator(&self) -> Result<Bezier> {
        interleaved(&self.components)
    }

    /// The denominator, as a scalar polynomial. It is 1 if the field is not rational.
    pub fn denominator(&self, cx: &Context) -> Result<Bezier> {
        interleaved(&[self.expanded_denominator(cx)?])
    }

    /// The value at `[t]` or `[u, v]`, which must lie in the domain.
    pub fn evaluate(&self, parameters: &[f64]) -> Result<Vec<f64>> {
        let mut value = self.numerator()?.evaluate(parameters)?;
        for (base, power) in &self.factors {
            let divisor = interleaved(std::slice::from_ref(base))?.evaluate(parameters)?[0];
            (0..*power).for_each(|_| value.iter_mut().for_each(|x| *x /= divisor));
        }
        require!(value.iter().all(|x| x.is_finite()), "the denominator vanishes at {parameters:?}");
        Ok(value)
    }

    /// The field as one Bézier function, ready for reduction. The degree is raised if the weights are not positive
    /// otherwise. Where the limit on the degree does not suffice, [`Field::to_spline`] does.
    pub fn to_bezier(&self, cx: &Context) -> Result<Bezier> {
        if !self.is_rational() {
            return self.numerator();
        }
        let (mut shape, denominator) = (self.shape(), self.sound_denominator(cx)?);
        while poor_weights(&interleaved(&[denominator.elevated(shape, cx)?.into_owned()])?.net).next().is_some() {
            let higher = shape.with_degrees(shape.degrees().map(|n| (n + n.div_ceil(4)).min(MAX_DEGREE)));
            if higher == shape {
                fail!(LimitExceeded, "the field has no positive weights up to degree {MAX_DEGREE}; it must be split");
            }
            shape = higher;
        }
        let (points, weights) = projected(&self.homogeneous(shape, &denominator, cx)?.net);
        Bezier::new(shape, self.dimension(), points, weights)
    }

    /// A field over an interval or a square as a spline of the same degree, ready for reduction. It has the simple
    /// knots that it takes to make the weights positive.
    pub fn to_spline(&self, cx: &Context) -> Result<Spline> {
        let domain = &[[0.0, 1.0]; 2][..self.shape().directions()];
        if !self.is_rational() {
            return Spline::from_bezier(&self.numerator()?, domain);
        }
        let denominator = self.sound_denominator(cx)?;
        with_positive_weights(Spline::from_bezier(&self.homogeneous(self.shape(), &denominator, cx)?, domain)?, cx)
    }

    fn sound_denominator(&self, cx: &Context) -> Result<Polynomial<f64>> {
        self.factors.iter().try_for_each(|(base, _)| divisor::check(base.shape, &base.values, cx))?;
        self.expanded_denominator(cx)
    }

    fn homogeneous(&self, shape: Shape, denominator: &Polynomial<f64>, cx: &Context) -> Result<Bezier> {
        let mut components = self.numerator_at(shape, cx)?;
        components.push(denominator.elevated(shape, cx)?.into_owned());
        interleaved(&components)
    }
}

/// The rational spline whose homogeneous form is `spline`, with the knots that it takes to make its weights positive.
pub(super) fn with_positive_weights(mut spline: Spline, cx: &Context) -> Result<Spline> {
    for _ in 0..MOST_HALVINGS {
        let columns = spline.counts()[1];
        let poor: Vec<_> = poor_weights(&spline.net).map(|index| [index / columns, index % columns]).collect();
        if poor.is_empty() {
            let (points, weights) = projected(&spline.net);
            return Spline::new(spline.knots, spline.net.dimension - 1, points, weights);
        }
        for axis in Axis::first(spline.knots.len()) {
            spline = halve_supports(&spline, axis, poor.iter().map(|place| place[axis]), cx)?;
        }
    }
    fail!(Unattainable, "the denominator is too near zero for positive weights")
}

/// Halves the spans of `axis` on which the control points at `places` act.
fn halve_supports(spline: &Spline, axis: Axis, places: impl Iterator<Item = usize>, cx: &Context) -> Result<Spline> {
    let old = &spline.knots[axis];
    if old.degree == 0 {
        return spline.try_clone();
    }
    let mut marked = cx.filled(old.values.len(), false)?;
    places.for_each(|place| marked[place..=place + old.degree].fill(true));
    let mut values = old.values.clone();
    values.extend(old.spans().filter(|&span| marked[span]).map(|span| old.range(span)).map(|[a, b]| 0.5 * (a + b)));
    values.sort_by(f64::total_cmp);
    cx.afford(2 * size_of_val(spline.points()))?;
    cx.tick(spline.points().len() * old.degree)?;
    spline.refine(axis, Knots { degree: old.degree, values }, cx)
}
