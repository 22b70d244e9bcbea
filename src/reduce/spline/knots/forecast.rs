//! The errors that single spans over parts of the domain would have, estimated from the source alone. The first
//! Chebyshev coefficient past the result's degree tells the derivative that governs the error.

use super::density::{self, Density};
use crate::kernel::binomial;
use crate::kernel::quad::Quad;
use crate::kernel::rounding::larger;
use crate::kernel::simd::{QuadLanes, vectorised};
use crate::reduce::spline::source::bundle::{CurveBundle, Weights};
use crate::reduce::spline::source::probes::{Probes, ValueProbe};
use crate::reduce::spline::tuning::{
    DEGREES_PER_PART, FORECAST_FACTOR, FORECAST_PARTS, HIGHEST_ORDER, MOST_PARTS, NOISY_LENGTH,
};
use crate::{Context, Result};

pub(crate) struct Forecast {
    breaks: Vec<f64>,
    errors: Vec<f64>,
    /// The power by which these errors grow.
    order: usize,
    /// The spans of the result's degree that do the work of one span of that order.
    share: f64,
}

/// The error of each of the equal parts of a piece, as a sum over values of the piece with these factors.
struct ErrorSums {
    /// The fractions of the piece at which a quotient is sampled. The values of a polynomial are its coefficients.
    nodes: Vec<Quad>,
    /// For each part, the first value and the factors from there on.
    parts: Vec<(usize, Vec<f64>)>,
}

impl ErrorSums {
    /// The coefficient of `order` is an alternating sum over the extrema of its Chebyshev polynomial.
    fn sampled(order: usize, parts: usize) -> Self {
        let extremum = |j: usize| 0.5 - 0.5 * libm::cos(std::f64::consts::PI * j as f64 / order as f64);
        let within: Vec<_> = (0..order).map(extremum).collect();
        let node = |index: usize| (((index / order) as f64 + within[index % order]) / parts as f64).min(1.0);
        let nodes = (0..=parts * order).step_by(4).map(|first| std::array::from_fn(|i| node(first + i))).collect();
        let scale = (1..order).fold(FORECAST_FACTOR, |product, k| product * k as f64 * std::f64::consts::FRAC_2_PI);
        let factor = |j: usize| [scale, -scale][j % 2] * if j == 0 || j == order { 0.5 } else { 1.0 };
        Self { nodes, parts: (0..parts).map(|part| (part * order, (0..=order).map(factor).collect())).collect() }
    }

    /// The same sums for a polynomial of `degree`, from its Bézier coefficients.
    fn of_coefficients(self, degree: usize) -> Self {
        let (row, mut rising) = (binomial::row(degree), vec![0.0; degree + 1]);
        let convert = |(first, factors): &(usize, Vec<f64>)| {
            let mut sums = vec![0.0; degree + 1];
            for (&factor, &t) in factors.iter().zip(&self.nodes.as_flattened()[*first..]) {
                let (mut up, mut down) = (factor, 1.0);
                rising.iter_mut().zip(&*row).for_each(|(term, binomial)| (*term, up) = (binomial * up, up * t));
                sums.iter_mut()
                    .zip(&rising)
                    .rev()
                    .for_each(|(sum, term)| (*sum, down) = (*sum + term * down, down * (1.0 - t)));
            }
            (0, sums)
        };
        Self { nodes: Vec::new(), parts: self.parts.iter().map(convert).collect() }
    }
}

impl Forecast {
    /// For a result of `degree`.
    pub(super) fn new(bundle: &CurveBundle, degree: usize, cx: &Context) -> Result<Self> {
        let (order, is_quotient) = (degree.min(HIGHEST_ORDER) + 1, bundle.values.weights == Weights::Removed);
        let lost = bundle.degree.saturating_sub(degree);
        let parts = lost.div_ceil(DEGREES_PER_PART).max(FORECAST_PARTS / bundle.count()).clamp(1, MOST_PARTS);
        let sums = cx.cached([if is_quotient { 0 } else { bundle.degree + 1 }, order, parts], || {
            let sampled = ErrorSums::sampled(order, parts);
            Ok(if is_quotient { sampled } else { sampled.of_coefficients(bundle.degree) })
        })?;
        let count = bundle.count() * parts;
        let (breaks, errors) = (cx.with_capacity(count + 1)?, cx.with_capacity(count)?);
        let mut forecast = Self { breaks, errors, order, share: order as f64 / (degree + 1) as f64 };
        let (width, mut probes, mut samples) = (bundle.width, Probes::default(), Vec::new());
        let (per_part, noise) = (1.0 / parts as f64, NOISY_LENGTH * bundle.values.noise);
        vectorised!(|v| {
            for (piece, (ends, net)) in bundle.breaks.windows(2).zip(bundle.nets().chunks_exact((bundle.degree + 1) * width)).enumerate() {
                if is_quotient {
                    probes.clear();
                    probes.groups.extend(sums.nodes.iter().map(|&at| ValueProbe { at, piece }));
                    bundle.sample(&probes, &mut samples, cx)?;
                }
                let (values, step) = (if is_quotient { &samples } else { net }, (ends[1] - ends[0]) * per_part);
                let mut start = ends[0];
                for (first, factors) in &sums.parts {
                    let error = longest_sum(v, &values[first * width..], factors, width, bundle.values.blocks);
                    forecast.errors.push(larger(0.0, error - noise));
                    forecast.breaks.push(start);
                    start = ends[1].min(start + step);
                }
                cx.tick(4 * parts * net.len())?;
            }
            Ok(())
        }, where width == 1)?;
        forecast.breaks.push(bundle.domain()[1]);
        Ok(forecast)
    }

    pub(crate) fn density(&self, target: f64) -> Density<'_> {
        Density { breaks: self.breaks[..].into(), masses: density::roots(&self.errors, target, self.order, self.share) }
    }
}

/// The length of the longest row in the sum of `values` times `factors`.
#[inline(always)]
fn longest_sum<V: QuadLanes>(v: V, values: &[Quad], factors: &[f64], width: usize, blocks: usize) -> f64 {
    let (mut longest, mut square) = (0.0, 0.0);
    for lane in 0..width {
        let terms = values.chunks_exact(width).zip(factors);
        let sum = terms.fold(v, |sum, (value, &factor)| sum + v.splat(factor) * v.load(value[lane]));
        square += (sum * sum).total();
        if width == 1 || (lane + 1) % blocks == 0 {
            longest = larger(longest, std::mem::take(&mut square));
        }
    }
    longest.sqrt()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::spline::Knots;
    use crate::reduce::spline::source::bundle::ValueFormat;

    /// A cubic spline with spans of the length h misses t⁴ by h⁴ / 30, so 3.3e-6 takes ten of them.
    #[test]
    fn the_forecast_is_near_the_spans_that_a_quartic_needs() {
        let (net, cx) = ([0.0, 0.0, 0.0, 0.0, 1.0].map(|x| [x, 0.0, 0.0, 1.0]), Context::new());
        for weights in [Weights::Absent, Weights::Removed] {
            let bundle = CurveBundle::new(
                &Knots::bezier(4, [0.0, 1.0]),
                &net,
                ValueFormat { blocks: 1, weights, noise: 1e-16 },
                &cx,
            );
            let spans = Forecast::new(&bundle.unwrap(), 3, &cx).unwrap().density(1e-4 / 30.0).total();
            assert!((9.0..11.0).contains(&spans), "{spans}");
        }
    }
}
