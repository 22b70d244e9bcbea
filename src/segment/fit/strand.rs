//! One direction of the source as a curve of wide values, ready to be sampled. A curve is a strand of one row. A
//! surface gives a strand whose rows are curves on it, so one fit serves them all.

use crate::Result;
use crate::kernel::Context;
use crate::kernel::binomial::binomials;
use crate::kernel::quad::{self, Quad, vectorised};
use crate::spline::{Knots, cut};

/// About how many coefficients are sampled between two chances to cancel.
const BATCH: usize = 4096;

/// What becomes of the source's weights.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Weights {
    /// There are none, or they are equal.
    Absent,
    /// Cartesian values are fitted, so the result is polynomial.
    Removed,
    /// Homogeneous values are fitted, so the result is rational.
    Kept,
}

/// What all strands of one source have in common.
#[derive(Clone, Copy)]
pub(super) struct Values {
    /// The quads in one point.
    pub(super) blocks: usize,
    pub(super) weights: Weights,
    /// The rounding of the source's coordinates, in the frame.
    pub(super) noise: f64,
}

/// A question to a strand: its value at the fraction `at` of a piece, if `order` is 0. Otherwise `at` is 0 or 1, the
/// probe follows that of the order below, and it asks for the Taylor coefficient into the piece, per length of it.
#[derive(Clone, Copy)]
pub(super) struct Probe {
    pub(super) at: f64,
    pub(super) piece: u32,
    pub(super) order: u32,
}

impl Probe {
    /// The probes of orders 0 to `order` at the start (`side` 0) or the end (1) of a piece.
    pub(super) fn jet(piece: usize, side: usize, order: usize) -> impl Iterator<Item = Self> {
        (0..=order as u32).map(move |order| Self { at: side as f64, piece: piece as u32, order })
    }
}

pub(super) struct Strand {
    pub(super) degree: usize,
    /// The quads in one value, for all rows.
    pub(super) width: usize,
    pub(super) values: Values,
    /// The ends of the pieces.
    pub(super) breaks: Vec<f64>,
    /// The homogeneous Bézier coefficients of each piece.
    nets: Vec<Quad>,
    binomials: Vec<f64>,
}

impl Strand {
    /// Takes the homogeneous B-spline coefficients.
    pub(super) fn new(knots: &Knots, coefficients: &[Quad], values: Values, cx: &Context) -> Result<Self> {
        let (degree, width, count) = (knots.degree, coefficients.len() / knots.count(), knots.spans().count());
        let size = (degree + 1) * width;
        let mut nets = cx.filled(count.saturating_mul(size), quad::ZERO)?;
        let mut breaks = cx.filled(count + 1, knots.domain()[1])?;
        vectorised!(width => {
            for ((span, net), start) in knots.spans().zip(nets.chunks_exact_mut(size)).zip(&mut breaks) {
                *start = knots.values[span];
                net.copy_from_slice(&coefficients[(span - degree) * width..][..size]);
                cut::to_bezier(knots, span, net, width);
                cx.tick(4 * size * degree)?;
            }
            Ok(())
        })?;
        Ok(Self { degree, width, values, breaks, nets, binomials: binomials(degree) })
    }

    pub(super) fn pieces(&self) -> usize {
        self.breaks.len() - 1
    }

    pub(super) fn domain(&self) -> [f64; 2] {
        [self.breaks[0], self.breaks[self.pieces()]]
    }

    pub(super) fn length(&self, piece: usize) -> f64 {
        self.breaks[piece + 1] - self.breaks[piece]
    }

    pub(super) fn net(&self, piece: usize) -> &[Quad] {
        let size = (self.degree + 1) * self.width;
        &self.nets[piece * size..][..size]
    }

    /// The control point that lies `steps` in from one side of a piece.
    pub(super) fn control(&self, piece: usize, side: usize, steps: usize) -> &[Quad] {
        &self.net(piece)[if side == 0 { steps } else { self.degree - steps } * self.width..][..self.width]
    }

    /// How many steps in from one side of a piece the first control point lies that is apart from the end.
    pub(super) fn lead(&self, piece: usize, side: usize) -> Option<usize> {
        let (end, Values { blocks, noise, .. }) = (self.control(piece, side, 0), self.values);
        (1..=self.degree).find(|&steps| cartesian_gap(end, self.control(piece, side, steps), blocks) > noise * noise)
    }

    /// The answers to `probes` in the values that are fitted.
    pub(super) fn sample(&self, probes: &[Probe], cx: &Context) -> Result<Vec<Quad>> {
        let mut samples = self.sample_homogeneous(probes, cx)?;
        if self.values.weights == Weights::Removed {
            divide(&mut samples, probes, &[], self.values.blocks, cx)?;
        }
        Ok(samples)
    }

    pub(super) fn sample_homogeneous(&self, probes: &[Probe], cx: &Context) -> Result<Vec<Quad>> {
        let (degree, width) = (self.degree, self.width);
        let mut samples = cx.filled(probes.len().next_multiple_of(4).saturating_mul(width), quad::ZERO)?;
        let batch = (BATCH / width / (degree + 1)).max(1) * 4;
        for (probes, values) in probes.chunks(batch).zip(samples.chunks_mut(batch * width)) {
            cx.tick(8 * values.len() * (degree + 1))?;
            match width {
                1 => vectorised!(low degree => self.evaluate(probes, degree, 1, values)),
                _ => vectorised!(self.evaluate(probes, degree, width, values)),
            }
        }
        let mut differences = Vec::new();
        for (index, probe) in probes.iter().enumerate().filter(|(_, probe)| probe.order > 0) {
            cx.tick(4 * (degree + 1) * width * probe.order as usize)?;
            self.taylor(probe, width, &mut differences, &mut samples[index * width..][..width]);
        }
        samples.truncate(probes.len() * width);
        Ok(samples)
    }

    /// Sums the Bernstein form by Horner's rule, for four probes at once. Exact at both ends of a piece.
    #[inline(always)]
    fn evaluate(&self, probes: &[Probe], degree: usize, width: usize, values: &mut [Quad]) {
        let (binomials, size) = (&self.binomials[..=degree], (degree + 1) * width);
        let (groups, last) = probes.as_chunks::<4>();
        let padded = last.first().map(|&first| std::array::from_fn(|i| last.get(i).copied().unwrap_or(first)));
        for (index, values) in values.chunks_exact_mut(4 * width).enumerate() {
            let Some(four) = groups.get(index).or(padded.as_ref()) else { return };
            let at = [four[0].at, four[1].at, four[2].at, four[3].at];
            let net = |i: usize| &self.nets[four[i].piece as usize * size..][..size];
            let (nets, rest) = ([net(0), net(1), net(2), net(3)], quad::minus([1.0; 4], at));
            for lane in 0..width {
                let (mut sums, mut power) = ([nets[0][lane], nets[1][lane], nets[2][lane], nets[3][lane]], at);
                for j in 1..degree + 1 {
                    let factors = quad::scaled(binomials[j], power);
                    for i in 0..4 {
                        sums[i] = quad::mix(rest[i], sums[i], factors[i], nets[i][j * width + lane]);
                    }
                    power = quad::product(power, at);
                }
                for i in 0..4 {
                    values[i * width + lane] = sums[i];
                }
            }
        }
    }

    #[inline(always)]
    fn taylor(&self, probe: &Probe, width: usize, differences: &mut Vec<Quad>, value: &mut [Quad]) {
        let (piece, order) = (probe.piece as usize, probe.order as usize);
        value.fill(quad::ZERO);
        if order <= self.degree {
            differences.clear();
            (0..=order).for_each(|i| differences.extend(self.control(piece, probe.at as usize, i)));
            (0..order).for_each(|_| difference(differences, width));
            quad::accumulate(value, self.binomials[order], differences);
        }
    }
}

/// Replaces a list of values by their forward differences.
#[inline(always)]
pub(super) fn difference(values: &mut Vec<Quad>, width: usize) {
    (width..values.len()).for_each(|i| values[i - width] = quad::minus(values[i], values[i - width]));
    values.truncate(values.len() - width);
}

/// The largest squared distance between the points in the same row of two homogeneous values.
#[inline(always)]
pub(super) fn cartesian_gap(a: &[Quad], b: &[Quad], blocks: usize) -> f64 {
    a.chunks_exact(blocks).zip(b.chunks_exact(blocks)).fold(0.0, |largest, (a, b)| {
        let (left, right) = (1.0 / quad::weight(a), -1.0 / quad::weight(b));
        let squared = |(&a, &b): (&Quad, &Quad)| {
            let gap = quad::mix(left, a, right, b);
            quad::dot(&[gap], &[gap])
        };
        a.iter().zip(b).map(squared).sum::<f64>().max(largest)
    })
}

/// The largest squared length of a row's numbers.
#[inline(always)]
pub(super) fn longest_row(value: &[Quad], blocks: usize) -> f64 {
    let longer = |largest: f64, squared: f64| if squared > largest { squared } else { largest };
    match blocks {
        1 => value.iter().map(|&row| quad::dot(&[row], &[row])).fold(0.0, longer),
        _ => value.chunks_exact(blocks).map(|row| quad::dot(row, row)).fold(0.0, longer),
    }
}

/// Turns homogeneous samples into Cartesian ones, dividing Taylor series where the probes ask for them. `samples` has
/// a value for each probe of `along`. Its rows answer the probes `across`, or are plain values if there are none.
pub(super) fn divide(
    samples: &mut [Quad],
    along: &[Probe],
    across: &[Probe],
    blocks: usize,
    cx: &Context,
) -> Result<()> {
    let rows = samples.len() / along.len() / blocks;
    let place = |a: usize, b: usize| (a * rows + b) * blocks;
    vectorised!(blocks => {
        let mut weights = Vec::new();
        let mut a = 0;
        // A jet is divided as a whole, since its later terms need the weights of the earlier ones.
        for jet in along.chunk_by(|_, next| next.order > 0) {
            let jet_samples = &mut samples[place(a, 0)..place(a + jet.len(), 0)];
            a += jet.len();
            cx.tick(8 * jet_samples.len() * jet.len())?;
            if jet.len() == 1 && across.is_empty() {
                for point in jet_samples.chunks_exact_mut(blocks) {
                    let factor = 1.0 / quad::weight(point);
                    point.iter_mut().for_each(|value| *value = quad::scaled(factor, *value));
                }
                continue;
            }
            weights.clear();
            weights.extend(jet_samples.chunks_exact(blocks).map(quad::weight));
            for (k, b) in (0..jet.len()).flat_map(|k| (0..rows).map(move |b| (k, b))) {
                let l = across.get(b).map_or(0, |probe| probe.order as usize);
                let (earlier, own) = jet_samples.split_at_mut(place(k, b));
                for (i, j) in (0..=k).flat_map(|i| (0..=l).map(move |j| (i, j))).skip(1) {
                    let term = &earlier[place(k - i, b - j)..][..blocks];
                    quad::accumulate(own, -weights[i * rows + b - l + j], term);
                }
                let factor = 1.0 / weights[b - l];
                own[..blocks].iter_mut().for_each(|value| *value = quad::scaled(factor, *value));
            }
        }
        Ok(())
    })
}
