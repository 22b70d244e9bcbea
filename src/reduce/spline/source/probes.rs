//! Which values and derivatives to sample from a bundle of curves, and the division of the samples by their weights.

use crate::geometry::spline::pieces::Pieces;
use crate::kernel::Side;
use crate::kernel::quad::{self, Quad};
use crate::kernel::simd::{QuadLanes, specialised, vectorised};
use crate::{Context, Result};

/// Asks for the values at four fractions of one piece.
#[derive(Clone, Copy)]
pub(crate) struct ValueProbe {
    pub(crate) at: Quad,
    pub(crate) piece: usize,
}

impl ValueProbe {
    /// Asks four times for the value at the parameter `t`, or at the end of the domain that is nearest to it.
    pub(crate) fn single(pieces: &Pieces, t: f64) -> Self {
        let [start, end] = pieces.domain();
        let t = t.clamp(start, end);
        let piece = pieces.at(t, Side::Start).min(pieces.count() - 1);
        Self { at: [(t - pieces.breaks[piece]) / pieces.length(piece); 4], piece }
    }
}

/// Asks for the value at one end of a piece, and for the Taylor coefficients there up to `order`. Their parameter runs
/// from 0 at that end to 1 at the other.
#[derive(Clone, Copy)]
pub(crate) struct JetProbe {
    pub(crate) piece: usize,
    pub(crate) side: Side,
    pub(crate) order: usize,
}

/// The answers to the groups come first.
#[derive(Default)]
pub(crate) struct Probes {
    pub(crate) groups: Vec<ValueProbe>,
    pub(crate) jets: Vec<JetProbe>,
    terms: usize,
}

impl Probes {
    /// The number of answers.
    pub(crate) fn len(&self) -> usize {
        4 * self.groups.len() + self.terms
    }

    pub(crate) fn clear(&mut self) {
        self.groups.clear();
        self.jets.clear();
        self.terms = 0;
    }

    pub(crate) fn add_jet(&mut self, jet: JetProbe, cx: &Context) -> Result<()> {
        self.terms += jet.order + 1;
        cx.push(&mut self.jets, jet)
    }

    /// The order of the derivative in each answer.
    pub(crate) fn orders(&self) -> impl Iterator<Item = usize> + '_ {
        std::iter::repeat_n(0, 4 * self.groups.len()).chain(self.jets.iter().flat_map(|jet| 0..=jet.order))
    }
}

/// Turns homogeneous samples into Cartesian ones, dividing Taylor series where the probes ask for them. `samples` has
/// `width` quads for each plain value, and then for each term of the `jets`. The rows of a value are derivatives of the
/// orders `across`, or are plain values if there are none.
pub(crate) fn divide(
    (samples, width): (&mut [Quad], usize),
    jets: &[JetProbe],
    across: &[usize],
    blocks: usize,
    cx: &Context,
) -> Result<()> {
    let terms: usize = jets.iter().map(|jet| jet.order + 1).sum();
    let (plain, mut rest) = samples.split_at_mut(samples.len() - terms * width);
    let mut weights = Vec::new();
    if across.is_empty() {
        for part in plain.chunks_mut(4096 * blocks) {
            cx.tick(8 * part.len())?;
            vectorised!(|v| divide_points(v, part, blocks), where blocks == 1);
        }
    } else {
        plain
            .chunks_exact_mut(width)
            .try_for_each(|value| divide_jet(value, width, across, blocks, &mut weights, cx))?;
    }
    for jet in jets {
        let own;
        (own, rest) = rest.split_at_mut((jet.order + 1) * width);
        divide_jet(own, width, across, blocks, &mut weights, cx)?;
    }
    Ok(())
}

#[inline(always)]
fn divide_points<V: QuadLanes>(v: V, points: &mut [Quad], blocks: usize) {
    for point in points.chunks_exact_mut(blocks) {
        let weight = v.splat(quad::weight(point));
        for value in point {
            *value = (v.load(*value) / weight).quad();
        }
    }
}

/// A jet is divided as a whole, since its later terms need the weights of the earlier ones.
fn divide_jet(
    jet: &mut [Quad],
    width: usize,
    across: &[usize],
    blocks: usize,
    weights: &mut Vec<f64>,
    cx: &Context,
) -> Result<()> {
    let (terms, rows) = (jet.len() / width, width / blocks);
    cx.tick(8 * jet.len() * terms)?;
    weights.clear();
    weights.extend(jet.chunks_exact(blocks).map(quad::weight));
    specialised!(blocks == 1 => for k in 0..terms {
        for b in 0..rows {
            let l = across.get(b).copied().unwrap_or(0);
            let (earlier, own) = jet.split_at_mut((k * rows + b) * blocks);
            for i in 0..=k {
                for j in usize::from(i == 0)..=l {
                    let term = &earlier[((k - i) * rows + b - j) * blocks..][..blocks];
                    quad::accumulate(&mut own[..blocks], -weights[i * rows + b - l + j], term);
                }
            }
            let factor = 1.0 / weights[b - l];
            own[..blocks].iter_mut().for_each(|value| *value = quad::scaled(factor, *value));
        }
    });
    Ok(())
}
