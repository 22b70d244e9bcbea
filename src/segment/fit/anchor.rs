//! The control points that an end condition sets, at the ends of the domain and on each side of a corner.

use super::strand::{Probe, Strand};
use crate::kernel::binomial::binomials;
use crate::kernel::quad::{self, Quad};
use crate::reduce::End;
use crate::spline::Knots;

/// Where the source rests, the result's first leg follows the first derivative that is not zero. The leg is scaled down
/// by this, since its best length is zero and the floor on λ would cost accuracy.
const RESTING_LEG: f64 = 0.01;

pub(super) struct Anchor {
    /// The control point on the end.
    pub(super) index: usize,
    /// 0 at the start of a run of spans, 1 at its end.
    pub(super) side: usize,
    /// The first probe of the source's jet there.
    probe: usize,
    /// For each further control point, the factors of the jet's terms from the first on, in its offset from the end.
    offsets: Vec<Vec<f64>>,
    /// Scales the offset of a G1 end.
    pub(super) lambda: Option<f64>,
}

impl Anchor {
    /// Adds the probes that the condition needs. A free end has no anchor.
    pub(super) fn new(
        strand: &Strand,
        knots: &Knots,
        (index, side): (usize, usize),
        end: End,
        probes: &mut Vec<Probe>,
    ) -> Option<Self> {
        let (degree, t) = (knots.degree, knots.values[index + knots.degree]);
        let piece = strand.breaks.partition_point(|&start| if side == 0 { start <= t } else { start < t }) - 1;
        // How far the knot that enters with each further control point lies, in lengths of the piece.
        let reach = |step: usize| {
            let knot = knots.values[if side == 0 { index + degree + step } else { index + 1 - step }];
            (knot - t).abs() / strand.length(piece)
        };
        let offsets = match end {
            End::Free => return None,
            End::G1 => {
                let mut factors = vec![0.0; strand.lead(piece, side).unwrap_or(1)];
                let order = factors.len();
                let resting = || (0..order).fold(RESTING_LEG, |factor, _| factor * reach(1).min(1.0));
                factors[order - 1] = if order == 1 { reach(1) } else { resting() } / degree as f64;
                vec![factors]
            }
            // A control point is the blossom of the Taylor polynomial: symmetric sums of its knots, over binomials.
            End::C(order) => {
                let (mut sums, divisors) = (vec![1.0], binomials(degree));
                let offset = |step: usize| {
                    sums.push(0.0);
                    (1..=step).rev().for_each(|k| sums[k] += reach(step) * sums[k - 1]);
                    (1..=step).map(|k| sums[k] / divisors[k]).collect()
                };
                (1..=order).map(offset).collect()
            }
        };
        let probe = probes.len();
        probes.extend(Probe::jet(piece, side, offsets.last().map_or(0, Vec::len)));
        Some(Self { index, side, probe, offsets, lambda: (end == End::G1).then_some(1.0) })
    }

    /// The control point that lies `steps` in from the end.
    pub(super) fn inward(&self, steps: usize) -> usize {
        if self.side == 0 { self.index + steps } else { self.index - steps }
    }

    pub(super) fn fixed(&self) -> impl Iterator<Item = usize> + '_ {
        (0..=self.offsets.len()).map(|steps| self.inward(steps))
    }

    pub(super) fn set_end(&self, samples: &[Quad], width: usize, net: &mut [Quad]) {
        net[self.index * width..][..width].copy_from_slice(&samples[self.probe * width..][..width]);
    }

    /// Comes after `set_end` of all anchors, since two of them share the point at a corner.
    pub(super) fn set_legs(&self, samples: &[Quad], width: usize, net: &mut [Quad]) {
        for steps in 1..=self.offsets.len() {
            let start = self.inward(steps) * width;
            net.copy_within(self.index * width..(self.index + 1) * width, start);
            self.add_offset(steps, self.lambda.unwrap_or(1.0), samples, &mut net[start..start + width]);
        }
    }

    pub(super) fn add_offset(&self, steps: usize, factor: f64, samples: &[Quad], point: &mut [Quad]) {
        let terms = samples.chunks_exact(point.len()).skip(self.probe + 1);
        for (share, term) in self.offsets[steps - 1].iter().zip(terms) {
            quad::accumulate(point, factor * share, term);
        }
    }
}
