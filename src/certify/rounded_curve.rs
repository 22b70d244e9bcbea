//! A curve whose control points are known only to within rounding, as the proofs of shape see it.
//!
//! Those proofs ask for the sign of something that is often zero in theory, such as the curvature of a straight
//! stretch. So each coordinate becomes a ball, and a value counts as zero if its ball holds zero.

use crate::algebra::{Ball, Coefficient, FirstDerivatives, Homogeneous, Polynomial, SpanNet, unless_bezier};
use crate::geometry::spline::{Spline, cut};
use crate::kernel::Axis;
use crate::kernel::rounding::{gamma, largest, normaliser};
use crate::{Context, Result};

/// A stored coordinate may be off by this many roundings of the largest one. That covers what a fit or a change of
/// basis leaves in points that should be equal or in line.
const STORED_ROUNDINGS: usize = 32;

#[derive(Clone, Copy)]
pub(super) struct RoundedCurve<'a> {
    pub(super) spline: &'a Spline,
    /// The power of two by which all coordinates are multiplied. None is then above 1.
    pub(super) scale: f64,
    /// The radius of each scaled coordinate.
    noise: f64,
}

/// The Bézier points of a part of a curve, in its scaled coordinates. It is kept from one part to the next for its
/// memory.
#[derive(Default)]
pub(super) struct Polygon {
    /// Each point is followed by a place for its weight, and padded to whole groups of four.
    groups: Vec<[f64; 4]>,
    stride: usize,
    dimension: usize,
    /// A bound on the rounding error of each coordinate.
    pub(super) error: f64,
}

impl<'a> RoundedCurve<'a> {
    /// No coordinate of the `spline`, or of what it was computed from, may be above `magnitude`.
    pub(super) fn new(spline: &'a Spline, magnitude: f64) -> Self {
        let scale = normaliser(magnitude);
        Self { spline, scale, noise: gamma(STORED_ROUNDINGS) * (magnitude * scale) }
    }

    /// A positive multiple of the derivative over a `range` within one span, scaled to about 1.
    pub(super) fn tangent(&self, range: [f64; 2], cx: &Context) -> Result<Vec<Polynomial<Ball>>> {
        let (knots, net, shape) = (&self.spline.knots[0], &self.spline.net, self.spline.shape());
        let span = knots.span_at(range[0]);
        let places = span - knots.degree..=span;
        cx.tick(256 * net.dimension * shape.count())?;
        let weights = net.weights.as_ref().map(|weights| &weights[places.clone()]);
        let weights = weights.filter(|weights| weights.iter().any(|&weight| weight != weights[0])).map(|weights| {
            let unit = normaliser(largest(weights));
            Polynomial { shape, values: weights.iter().map(|weight| Ball::number(weight * unit)).collect() }
        });
        let coordinate = |k: usize| {
            let origin = Ball::number(-net.point(span)[k] * self.scale);
            let values = places.clone().enumerate().map(|(i, place)| {
                let offset = Ball { centre: net.point(place)[k] * self.scale, radius: self.noise }.plus(&origin);
                weights.as_ref().map_or(offset, |weights| offset.times(&weights.values[i]))
            });
            Polynomial { shape, values: values.collect() }
        };
        let nets = (0..net.dimension).map(coordinate).chain(weights.clone()).collect();
        let local = unless_bezier(&knots.values[span - knots.degree..=span + knots.degree + 1], range);
        let position = SpanNet { nets, knots: [local, Vec::new()], cell: [range, [0.0, 1.0]] };
        let mut tangent = position.derivative(Axis::U).polynomials(cx)?;
        if weights.is_some() {
            let [position, slope] =
                [position.polynomials(cx)?, tangent].map(|parts| Homogeneous::new(parts, net.dimension));
            tangent = FirstDerivatives { position, slopes: vec![slope] }.direction(cx)?;
        }
        let unit = normaliser(tangent.iter().map(Polynomial::magnitude).fold(0.0, f64::max));
        Ok(tangent.iter().map(|part| part.scaled(unit)).collect())
    }

    /// Writes the control polygon over a `range` within `span`. It is far cheaper than `tangent`, and every tangent
    /// over the range is a sum of its legs with factors that are not negative, with or without weights.
    pub(super) fn cut(&self, span: usize, range: [f64; 2], polygon: &mut Polygon, cx: &Context) -> Result<()> {
        let (knots, net) = (&self.spline.knots[0], &self.spline.net);
        let (degree, dimension, width) = (knots.degree, net.dimension, net.dimension / 4 + 1);
        cx.tick(8 * width * (degree + 1) * (degree + 1))?;
        cx.resize(&mut polygon.groups, (degree + 1) * width, [0.0; 4])?;
        (polygon.stride, polygon.dimension) = (4 * width, dimension);
        // Numerator and denominator each take the roundings of a cut, and sums over the coordinates add theirs.
        polygon.error = gamma(2 * cut::ROUNDINGS_PER_DEGREE * degree + dimension + STORED_ROUNDINGS);
        let weights = net.weights.as_ref().map(|weights| &weights[span - degree..=span]);
        let unit = weights.map_or(1.0, |weights| normaliser(largest(weights)));
        for (i, point) in polygon.groups.as_flattened_mut().chunks_exact_mut(4 * width).enumerate() {
            let weight = weights.map_or(1.0, |weights| weights[i] * unit);
            point.iter_mut().zip(net.point(span - degree + i)).for_each(|(to, x)| *to = x * self.scale * weight);
            point[dimension] = weight;
        }
        if degree > 0 {
            cut::to_bezier_over(range, &knots.values[span + 1 - degree..=span + degree], &mut polygon.groups, width);
        }
        if weights.is_some() {
            for point in polygon.groups.as_flattened_mut().chunks_exact_mut(4 * width) {
                let weight = point[dimension];
                point[..dimension].iter_mut().for_each(|x| *x /= weight);
            }
        }
        Ok(())
    }
}

impl Polygon {
    pub(super) fn points(&self) -> impl DoubleEndedIterator<Item = &[f64]> + Clone {
        self.groups.as_flattened().chunks_exact(self.stride).map(|point| &point[..self.dimension])
    }

    /// Replaces the points by the legs between them, and returns the largest sum of magnitudes in a leg.
    pub(super) fn take_legs(&mut self) -> f64 {
        let (count, values) = (self.groups.len() - self.stride / 4, self.groups.as_flattened_mut());
        let mut longest = 0.0;
        for first in (0..4 * count).step_by(self.stride) {
            let (leg, next) = values[first..].split_at_mut(self.stride);
            let mut length = 0.0;
            for (from, to) in leg[..self.dimension].iter_mut().zip(next) {
                *from = *to - *from;
                length += from.abs();
            }
            longest = length.max(longest);
        }
        self.groups.truncate(count);
        longest
    }
}
