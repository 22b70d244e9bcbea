//! One direction of the source as a bundle of curves on common knots, ready to be sampled. The curves are called its
//! rows. A curve has one row. The rows of a surface are parameter lines on it, and one fit serves them all.

use std::borrow::Cow;

use super::probes::{JetProbe, Probes, ValueProbe, divide};
use crate::geometry::spline::Knots;
use crate::geometry::spline::pieces::Pieces;
use crate::kernel::Side;
use crate::kernel::binomial;
use crate::kernel::quad::{self, Quad};
use crate::kernel::rounding::larger;
use crate::kernel::simd::{QuadLanes, vectorised};
use crate::reduce::spline::tuning::NOISY_GAP;
use crate::{Context, Result};

/// About how many coefficients are sampled between two chances to cancel.
const BATCH: usize = 4096;
/// Up to this degree, the powers of t / (1 − t) stay finite if 1 − t counts as at least `LEAST_REST`.
const HIGHEST_BY_RATIO: usize = 14;
const LEAST_REST: f64 = 1e-20;

/// What becomes of the source's weights.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Weights {
    /// There are none, or they are equal.
    Absent,
    /// Cartesian values are fitted, so the result is polynomial.
    Removed,
    /// Homogeneous values are fitted, so the result is rational.
    Kept,
}

/// What all bundles of one source have in common.
#[derive(Clone, Copy)]
pub(crate) struct ValueFormat {
    /// The quads in one point.
    pub(crate) blocks: usize,
    pub(crate) weights: Weights,
    /// The rounding of the source's coordinates, in the frame.
    pub(crate) noise: f64,
}

/// The homogeneous Bézier pieces of all rows, and how to read their values.
pub(crate) struct CurveBundle<'a> {
    pieces: Cow<'a, Pieces>,
    pub(crate) values: ValueFormat,
    pub(crate) binomials: Cow<'static, [f64]>,
}

impl std::ops::Deref for CurveBundle<'_> {
    type Target = Pieces;

    fn deref(&self) -> &Pieces {
        &self.pieces
    }
}

impl<'a> CurveBundle<'a> {
    /// Takes the homogeneous B-spline coefficients.
    pub(crate) fn new(knots: &Knots, coefficients: &[Quad], values: ValueFormat, cx: &Context) -> Result<Self> {
        Ok(Self::of(Cow::Owned(Pieces::new(knots, coefficients, cx)?), values))
    }

    pub(crate) fn of(pieces: Cow<'a, Pieces>, values: ValueFormat) -> Self {
        Self { binomials: binomial::row(pieces.degree), pieces, values }
    }

    /// How many steps in from one side of a piece the first control point lies that is apart from the end.
    pub(crate) fn lead(&self, piece: usize, side: Side) -> Option<usize> {
        let (end, ValueFormat { blocks, noise, .. }) = (self.control(piece, side, 0), self.values);
        (1..=self.degree).find(|&steps| cartesian_gap(end, self.control(piece, side, steps), blocks) > noise * noise)
    }

    /// Whether all rows together run along one line, up to rounding.
    pub(crate) fn is_straight(&self) -> bool {
        let (blocks, first) = (self.values.blocks, self.control(0, Side::Start, 0));
        let offset = |value: &[Quad]| -> Vec<Quad> {
            let weight = |value: &[Quad], lane: usize| value[lane - lane % blocks + blocks - 1][3];
            let own = |lane: usize| {
                quad::mix(1.0 / weight(value, lane), value[lane], -1.0 / weight(first, lane), first[lane])
            };
            (0..self.width).map(own).collect()
        };
        let chord = offset(self.control(self.count() - 1, Side::End, 0));
        let squared = quad::dot(&chord, &chord);
        squared > 0.0
            && self.nets().chunks_exact(self.width).map(offset).all(|mut rest| {
                let share = quad::dot(&rest, &chord) / squared;
                quad::accumulate(&mut rest, -share, &chord);
                longest_row(&rest, blocks).sqrt() <= NOISY_GAP * self.values.noise
            })
    }

    /// The largest change in a row's fitted values across the knot `t`, which lies inside the domain.
    pub(crate) fn jump_at(&self, t: f64) -> f64 {
        let [before, after] = [Side::End, Side::Start].map(|side| self.control(self.at(t, side), side, 0));
        if self.values.weights != Weights::Kept {
            return cartesian_gap(before, after, self.values.blocks).sqrt();
        }
        let gaps: Vec<_> = before.iter().zip(after).map(|(&before, &after)| quad::minus(after, before)).collect();
        longest_row(&gaps, self.values.blocks).sqrt()
    }

    /// Answers `probes` with the values that are fitted: Cartesian ones if the weights are removed, else homogeneous.
    pub(crate) fn sample(&self, probes: &Probes, samples: &mut Vec<Quad>, cx: &Context) -> Result<()> {
        self.sample_homogeneous(probes, samples, cx)?;
        if self.values.weights == Weights::Removed {
            divide((samples, self.width), &probes.jets, &[], self.values.blocks, cx)?;
        }
        Ok(())
    }

    pub(crate) fn sample_homogeneous(&self, probes: &Probes, samples: &mut Vec<Quad>, cx: &Context) -> Result<()> {
        let (degree, width) = (self.degree, self.width);
        cx.resize(samples, probes.len().saturating_mul(width), quad::ZERO)?;
        let (plain, mut rest) = samples.split_at_mut(4 * probes.groups.len() * width);
        let batch = (BATCH / (width * (degree + 1))).max(1);
        for (groups, values) in probes.groups.chunks(batch).zip(plain.chunks_mut(4 * batch * width)) {
            cx.tick(8 * values.len() * (degree + 1))?;
            vectorised!(|v| self.evaluate(v, groups, width, values), where width == 1);
        }
        for jet in &probes.jets {
            let terms;
            (terms, rest) = rest.split_at_mut((jet.order + 1) * width);
            cx.tick(4 * terms.len() * (jet.order + 8))?;
            let order = jet.order.min(degree);
            terms[(order + 1) * width..].iter_mut().for_each(|term| *term = quad::ZERO);
            match (width, order) {
                (1, 3) => self.taylor(jet, 3, 1, terms),
                _ => self.taylor(jet, order, width, terms),
            }
        }
        Ok(())
    }

    /// Sums the Bernstein form by Horner's rule.
    #[inline(always)]
    fn evaluate<V: QuadLanes>(&self, v: V, groups: &[ValueProbe], width: usize, values: &mut [Quad]) {
        let (degree, binomials, nets) = (self.degree, &self.binomials[..=self.degree], self.nets());
        for (group, values) in groups.iter().zip(values.chunks_exact_mut(4 * width)) {
            let net = &nets[group.piece * (degree + 1) * width..][..(degree + 1) * width];
            let at = v.load(group.at);
            let rest = (v.splat(1.0) - at).larger(v.splat(LEAST_REST));
            for lane in 0..width {
                let (mut sums, mut power);
                if degree <= HIGHEST_BY_RATIO {
                    let ratios = (at / rest).spread();
                    (sums, power) = ([v.load(net[degree * width + lane]); 4], v.splat(1.0));
                    for j in (0..degree).rev() {
                        let term = v.splat(binomials[j]) * v.load(net[j * width + lane]);
                        for i in 0..4 {
                            sums[i] = sums[i] * ratios[i] + term;
                        }
                        power = power * rest;
                    }
                    let powers = power.spread();
                    for i in 0..4 {
                        sums[i] = sums[i] * powers[i];
                    }
                } else {
                    let rests = rest.spread();
                    (sums, power) = ([v.load(net[lane]); 4], at);
                    for j in 1..=degree {
                        let (factors, point) =
                            ((v.splat(binomials[j]) * power).spread(), v.load(net[j * width + lane]));
                        for i in 0..4 {
                            sums[i] = sums[i] * rests[i] + factors[i] * point;
                        }
                        power = power * at;
                    }
                }
                for i in 0..4 {
                    values[i * width + lane] = sums[i].quad();
                }
            }
        }
    }

    /// Writes the terms up to `order`, which is at most the degree.
    #[inline(always)]
    fn taylor(&self, &JetProbe { piece, side, .. }: &JetProbe, order: usize, width: usize, terms: &mut [Quad]) {
        let (degree, net, terms) = (self.degree, self.net(piece), &mut terms[..(order + 1) * width]);
        for (k, term) in terms.chunks_exact_mut(width).enumerate() {
            term.copy_from_slice(&net[if side == Side::Start { k } else { degree - k } * width..][..width]);
        }
        for level in 1..order + 1 {
            for i in (level * width..terms.len()).rev() {
                terms[i] = quad::minus(terms[i], terms[i - width]);
            }
        }
        for (term, &binomial) in terms.chunks_exact_mut(width).zip(&self.binomials[..order + 1]).skip(1) {
            term.iter_mut().for_each(|value| *value = quad::scaled(binomial, *value));
        }
    }
}

/// Replaces a list of values by their forward differences.
#[inline(always)]
pub(crate) fn difference(values: &mut Vec<Quad>, width: usize) {
    (width..values.len()).for_each(|i| values[i - width] = quad::minus(values[i], values[i - width]));
    values.truncate(values.len() - width);
}

/// The largest squared distance between the points in the same row of two homogeneous values.
#[inline(always)]
pub(crate) fn cartesian_gap(a: &[Quad], b: &[Quad], blocks: usize) -> f64 {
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
pub(crate) fn longest_row(value: &[Quad], blocks: usize) -> f64 {
    match blocks {
        1 => value.iter().map(|&row| quad::dot(&[row], &[row])).fold(0.0, larger),
        _ => value.chunks_exact(blocks).map(|row| quad::dot(row, row)).fold(0.0, larger),
    }
}
