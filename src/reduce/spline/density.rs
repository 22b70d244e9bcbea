//! How many spans each part of the domain needs. The error of a fit of degree m grows with the (m + 1)-th power of the
//! span's length, so a span with error e needs (e / target)^(1 / (m + 1)) spans. That number is its mass.

use super::bundle::{CurveBundle, longest_row};
use super::joints::root;
use super::probes::{JetProbe, Probes, ValueProbe};
use crate::kernel::quad::{self, Quad};
use crate::kernel::rounding::{larger, smaller};
use crate::kernel::simd::{Lanes, QuadLanes, specialised, vectorised};
use crate::kernel::{Side, rounding};
use crate::{Context, Result};

/// About how many quads are sampled at once for a forecast, so that they stay in the cache.
const BATCH: usize = 1 << 12;

/// Masses over adjoining ranges.
pub(super) struct Density {
    pub(super) breaks: Vec<f64>,
    pub(super) masses: Vec<f64>,
}

/// The errors that single spans over parts of the domain would have, estimated from the source alone.
pub(super) struct Forecast {
    breaks: Vec<f64>,
    errors: Vec<f64>,
    /// The power by which these errors grow.
    order: usize,
    /// The spans of the result's degree that do the work of one span of that order.
    share: f64,
}

impl Forecast {
    /// The first Chebyshev coefficient past the degree tells the derivative that governs the error.
    pub(super) fn new(bundle: &CurveBundle, degree: usize, samples: &mut Vec<Quad>, cx: &Context) -> Result<Self> {
        // The order is capped, since higher differences are mostly rounding noise.
        let order = degree.min(5) + 1;
        let parts = (bundle.degree.saturating_sub(degree).div_ceil(6)).max(12 / bundle.pieces()).clamp(1, 8);
        let nodes = cx.cached([order, parts], || Ok(ChebyshevNodes::new(order, parts)))?;
        let count = bundle.pieces() * parts;
        let (mut breaks, mut errors) = (cx.with_capacity(count + 1)?, cx.with_capacity(count)?);
        let constant = (1..order).fold(0.7, |product, k| product * k as f64 * std::f64::consts::FRAC_2_PI);
        let (width, each) = (bundle.width, 4 * nodes.0.len());
        let (batch, mut sum) = (BATCH.div_ceil(each * width), vec![quad::ZERO; width]);
        for first in (0..bundle.pieces()).step_by(batch) {
            let (pieces, mut probes) = (first..bundle.pieces().min(first + batch), Probes::default());
            cx.reserve(&mut probes.groups, pieces.len() * nodes.0.len())?;
            cx.reserve(&mut probes.jets, pieces.len())?;
            for piece in pieces.clone() {
                let (start, length) = (bundle.breaks[piece], bundle.length(piece));
                breaks.push(start);
                (1..parts).for_each(|part| breaks.push(start + length * part as f64 / parts as f64));
                probes.groups.extend(nodes.0.iter().map(|&at| ValueProbe { at, piece }));
                probes.add_jet(JetProbe { piece, side: Side::End, order: 0 }, cx)?;
            }
            bundle.sample(&probes, samples, cx)?;
            let (inner, ends) = samples.split_at(pieces.len() * each * width);
            vectorised!(|v| {
                let (sum, blocks) = (&mut sum[..width], if width == 1 { 1 } else { bundle.values.blocks });
                for (inner, end) in inner.chunks_exact(each * width).zip(ends.chunks_exact(width)) {
                    for part in 0..parts {
                        let own = &inner[part * order * width..][..order * width];
                        let last = if part + 1 == parts { end } else { &inner[(part + 1) * order * width..][..width] };
                        for lane in 0..width {
                            // The signs alternate, and the first and the last sample count half.
                            let mut total = v.splat(0.5) * v.load(own[lane]);
                            for j in 1..order {
                                total = v.load(own[j * width + lane]) - total;
                            }
                            sum[lane] = (v.splat(0.5) * v.load(last[lane]) - total).quad();
                        }
                        errors.push(constant * larger(0.0, longest_row(sum, blocks).sqrt() - 4.0 * bundle.values.noise));
                    }
                }
            }, where width == 1);
        }
        breaks.push(bundle.domain()[1]);
        Ok(Self { breaks, errors, order, share: order as f64 / (degree + 1) as f64 })
    }

    pub(super) fn density(&self, target: f64) -> Density {
        let mut masses = roots(&self.errors, target, self.order);
        masses.iter_mut().for_each(|mass| *mass *= self.share);
        Density { breaks: self.breaks.clone(), masses }
    }
}

/// The extrema of a Chebyshev polynomial over each of the equal parts of a piece, without the one at its end.
struct ChebyshevNodes(Vec<Quad>);

impl ChebyshevNodes {
    fn new(order: usize, parts: usize) -> Self {
        let within = |j: usize| 0.5 - 0.5 * libm::cos(std::f64::consts::PI * j as f64 / order as f64);
        let node = |index: usize| (((index / order) as f64 + within(index % order)) / parts as f64).min(1.0);
        Self((0..parts * order).step_by(4).map(|first| std::array::from_fn(|i| node(first + i))).collect())
    }
}

impl Density {
    /// From the `errors` of a fit of `degree` in the spans between `breaks`.
    pub(super) fn measured(breaks: Vec<f64>, errors: &[f64], degree: usize, target: f64) -> Self {
        // A small error says little about a much longer span, so masses have a floor. An infinite one halves it.
        let mut masses = roots(errors, target, degree + 1);
        for (mass, error) in masses.iter_mut().zip(errors) {
            *mass = if error.is_finite() { larger(0.3, *mass) } else { 2.0 };
        }
        // A sliver has the error of the long span beside it, and splitting it would not help.
        let length = |span: usize| breaks[span + 1] - breaks[span];
        let longest = (0..masses.len()).map(length).fold(0.0, larger);
        for span in (0..masses.len()).filter(|&span| longest > 4.0 * length(span)) {
            let near = span.saturating_sub(degree)..masses.len().min(span + degree + 1);
            let mut culprits =
                near.filter(|&other| length(other) > 4.0 * length(span) && errors[other] > 0.9 * errors[span]);
            if let Some(culprit) = culprits.next() {
                masses[culprit] = masses[culprit].max(masses[span]);
                masses[span] *= 4.0 * length(span) / length(culprit);
            }
        }
        Self { breaks, masses }
    }

    pub(super) fn total(&self) -> f64 {
        self.masses.iter().sum()
    }

    /// The range that holds `t`; a break belongs to the range after it.
    pub(super) fn index(&self, t: f64) -> usize {
        self.breaks.partition_point(|&start| start <= t).clamp(1, self.masses.len()) - 1
    }

    pub(super) fn length(&self, index: usize) -> f64 {
        self.breaks[index + 1] - self.breaks[index]
    }

    /// As `index`, for a `t` that lies no earlier than the range `from`.
    pub(super) fn index_from(&self, from: usize, t: f64) -> usize {
        from + self.breaks[from + 1..self.masses.len()].iter().take_while(|&&start| start <= t).count()
    }

    /// The parts of the ranges within `range`, each as its start, length and mass.
    fn within(&self, [low, high]: [f64; 2]) -> impl Iterator<Item = (f64, f64, f64)> + '_ {
        let first = self.index(low);
        let ranges = self.breaks[first..].windows(2).zip(&self.masses[first..]);
        ranges.take_while(move |(ends, _)| ends[0] < high).filter(|(ends, _)| ends[0] < ends[1]).map(
            move |(ends, &mass)| {
                let (start, whole) = (larger(ends[0], low), ends[1] - ends[0]);
                let length = smaller(ends[1], high) - start;
                (start, length, if length == whole { mass } else { mass * (length / whole) })
            },
        )
    }

    pub(super) fn mass(&self, range: [f64; 2]) -> f64 {
        self.within(range).map(|(_, _, mass)| mass).sum()
    }

    /// Calls `place` in order with the parameters that cut `range`, which has `mass`, into `count` spans of equal mass.
    pub(super) fn divide(
        &self,
        range: [f64; 2],
        mass: f64,
        count: usize,
        mut place: impl FnMut(f64) -> Result<()>,
    ) -> Result<()> {
        let (origin, extent) = (self.breaks[0], self.breaks[self.masses.len()] - self.breaks[0]);
        // A little mass everywhere spreads the knots evenly where there is none.
        let (even, step) = (1e-3 / (range[1] - range[0]), (mass + 1e-3) / count as f64);
        let (mut before, mut next, mut previous, per_extent) = (0.0, 1, range[0], 1.0 / extent);
        for (start, length, mass) in self.within(range) {
            let mass = mass + even * length;
            while next < count && next as f64 * step <= before + mass {
                let per_mass = length / mass;
                let t = start + per_mass * (next as f64 * step - before);
                // Knots are snapped to a coarse grid, so that sources that differ only by rounding get the same ones.
                let room = smaller(smaller(per_mass * step, t - previous), range[1] - t);
                let grid = 256.0 * rounding::normaliser(1.37 * room * per_extent);
                let t = origin + extent * (nearest_whole((t - origin) * per_extent * grid) / grid);
                if t > previous && t < range[1] {
                    place(t)?;
                    previous = t;
                }
                next += 1;
            }
            before += mass;
        }
        Ok(())
    }
}

/// The roots of this `order` of the errors over the target.
fn roots(errors: &[f64], target: f64, order: usize) -> Vec<f64> {
    specialised!(order == 4 => errors.iter().map(|error| root(error / target, order)).collect())
}

/// `round` of a number that is not negative, without a call to the system's library.
fn nearest_whole(value: f64) -> f64 {
    const FIRST_WITHOUT_FRACTION: f64 = 1.0 / f64::EPSILON;
    if value < FIRST_WITHOUT_FRACTION { (value + FIRST_WITHOUT_FRACTION) - FIRST_WITHOUT_FRACTION } else { value }
}
