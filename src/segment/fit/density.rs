//! How many spans each part of the domain needs. The error of a fit of degree m grows with the (m + 1)-th power of the
//! span's length, so a span with error e needs (e / target)^(1 / (m + 1)) spans. That number is its mass.

use super::joints::root;
use super::strand::{Probe, Strand, longest_row};
use crate::Result;
use crate::kernel::quad::{self, vectorised};
use crate::kernel::{Context, rounding};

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
    pub(super) fn new(strand: &Strand, degree: usize, cx: &Context) -> Result<Self> {
        // Higher differences are mostly rounding.
        let order = degree.min(5) + 1;
        let parts = (strand.degree.saturating_sub(degree).div_ceil(6)).max(12 / strand.pieces()).clamp(1, 8);
        let nodes = cx.cached([order], || {
            let node = |j: usize| 0.5 - 0.5 * libm::cos(std::f64::consts::PI * j as f64 / order as f64);
            Ok(ChebyshevNodes((0..=order).map(node).collect()))
        })?;
        let (mut breaks, mut probes) = (Vec::new(), Vec::new());
        cx.reserve(&mut breaks, strand.pieces() * parts + 1)?;
        cx.reserve(&mut probes, strand.pieces() * parts * (order + 1))?;
        for (piece, part) in (0..strand.pieces()).flat_map(|piece| (0..parts).map(move |part| (piece, part as f64))) {
            breaks.push(strand.breaks[piece] + strand.length(piece) * part / parts as f64);
            let probe = |node: &f64| Probe { at: (part + node) / parts as f64, piece: piece as u32, order: 0 };
            probes.extend(nodes.0.iter().map(probe));
        }
        breaks.push(strand.domain()[1]);
        let (samples, width) = (strand.sample(&probes, cx)?, strand.width);
        let constant = (1..order).fold(0.7, |product, k| product * k as f64 * std::f64::consts::FRAC_2_PI);
        let mut sum = vec![quad::ZERO; width];
        let mut errors = cx.filled(breaks.len() - 1, 0.0)?;
        vectorised!(width => {
            let (sum, blocks) = (&mut sum[..width], if width == 1 { 1 } else { strand.values.blocks });
            for (error, samples) in errors.iter_mut().zip(samples.chunks_exact((order + 1) * width)) {
                sum.fill(quad::ZERO);
                for (j, sample) in samples.chunks_exact(width).enumerate() {
                    let size = if j == 0 || j == order { 0.5 } else { 1.0 };
                    quad::accumulate(sum, if j % 2 == 0 { size } else { -size }, sample);
                }
                *error = constant * (longest_row(sum, blocks).sqrt() - 4.0 * strand.values.noise).max(0.0);
            }
        });
        Ok(Self { breaks, errors, order, share: order as f64 / (degree + 1) as f64 })
    }

    pub(super) fn density(&self, target: f64) -> Density {
        let masses = self.errors.iter().map(|error| self.share * root(error / target, self.order)).collect();
        Density { breaks: self.breaks.clone(), masses }
    }
}

struct ChebyshevNodes(Vec<f64>);

impl Density {
    /// From the `errors` of a fit of `degree` in the spans between `breaks`.
    pub(super) fn measured(breaks: Vec<f64>, errors: &[f64], degree: usize, target: f64) -> Self {
        // A small error says little about a much longer span, and an infinite one nothing.
        let mass = |error: &f64| if error.is_finite() { root(error / target, degree + 1).max(0.3) } else { 2.0 };
        let mut masses: Vec<_> = errors.iter().map(mass).collect();
        // A sliver has the error of the long span beside it, and splitting it would not help.
        let length = |span: usize| breaks[span + 1] - breaks[span];
        for span in 0..masses.len() {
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

    /// The parts of the ranges within `range`, each as its start, length and mass.
    fn within(&self, [low, high]: [f64; 2]) -> impl Iterator<Item = (f64, f64, f64)> + '_ {
        let indices = (self.index(low)..self.masses.len()).take_while(move |&index| self.breaks[index] < high);
        indices.filter(|&index| self.length(index) > 0.0).map(move |index| {
            let start = self.breaks[index].max(low);
            let length = self.breaks[index + 1].min(high) - start;
            (start, length, self.masses[index] * (length / self.length(index)))
        })
    }

    pub(super) fn mass(&self, range: [f64; 2]) -> f64 {
        self.within(range).map(|(_, _, mass)| mass).sum()
    }

    /// Calls `place` with the parameters that cut `range` into `count` spans of equal mass, in order.
    pub(super) fn divide(&self, range: [f64; 2], count: usize, mut place: impl FnMut(f64)) {
        let (origin, extent) = (self.breaks[0], self.breaks[self.masses.len()] - self.breaks[0]);
        // A little mass everywhere spreads the knots evenly where there is none.
        let even = |length: f64| 1e-3 * (length / (range[1] - range[0]));
        let step = (self.mass(range) + 1e-3) / count as f64;
        let (mut before, mut next, mut previous) = (0.0, 1, range[0]);
        for (start, length, mass) in self.within(range) {
            let mass = mass + even(length);
            while next < count && next as f64 * step <= before + mass {
                let t = start + length * ((next as f64 * step - before) / mass);
                // On a coarse grid, sources that differ by rounding get the same knots.
                let grid = 256.0
                    * rounding::normaliser(1.37 * (length * step / mass).min(t - previous).min(range[1] - t) / extent);
                let t = origin + extent * (((t - origin) / extent * grid).round() / grid);
                if t > previous && t < range[1] {
                    place(t);
                    previous = t;
                }
                next += 1;
            }
            before += mass;
        }
    }
}
