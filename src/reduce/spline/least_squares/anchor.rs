//! The control points that an end condition sets, at the ends of the domain and on each side of a corner.

use crate::geometry::spline::Knots;
use crate::kernel::quad::{self, Quad};
use crate::kernel::{Side, binomial};
use crate::reduce::End;
use crate::reduce::spline::source::bundle::CurveBundle;
use crate::reduce::spline::source::probes::{JetProbe, Probes};
use crate::reduce::spline::tuning::{RESTING_LEG, RESTING_REACH};
use crate::{Context, Result};

pub(super) struct EndAnchor {
    /// The control point on the end.
    pub(super) index: usize,
    /// Which end of a run of spans it is.
    pub(super) side: Side,
    /// How many control points it sets.
    pub(super) count: usize,
    /// The sample that the control point on the end takes. The two anchors of a corner share one.
    pub(super) end: usize,
    legs: EndLegs,
}

enum EndLegs {
    /// One leg, which is λ · `factor` times a sample.
    Tangent { sample: usize, factor: f64, lambda: f64 },
    /// For each further control point, the factors of the samples from `first` on, in its offset from the end.
    Taylor { first: usize, offsets: Vec<Vec<f64>> },
    /// The control points themselves, from the end inwards.
    Held(Vec<Quad>),
}

impl EndAnchor {
    /// Adds the probes that the condition needs. A free end has no anchor. A G1 end at which the source rests may set
    /// as many control points as there is `room` for.
    pub(super) fn new(
        bundle: &CurveBundle,
        knots: &Knots,
        (index, side): (usize, Side),
        (end, room): (End, usize),
        probes: &mut Probes,
        cx: &Context,
    ) -> Result<Option<Self>> {
        let (degree, t) = (knots.degree, knots.values[index + knots.degree]);
        let (piece, sample) = (bundle.at(t, side), probes.len());
        // How far the knot that enters with each further control point lies, in lengths of the piece.
        let reach = |step: usize| {
            let knot = knots.values[if side == Side::Start { index + degree + step } else { index + 1 - step }];
            (knot - t).abs() / bundle.length(piece)
        };
        let (order, legs) = match end {
            End::Free => return Ok(None),
            End::G1 => {
                let order = bundle.lead(piece, side).unwrap_or(1);
                let abscissa = |steps: usize| {
                    let own =
                        &knots.values[if side == Side::Start { index + steps } else { index - steps } + 1..][..degree];
                    own.iter().map(|knot| (knot - t).abs()).sum::<f64>() / degree as f64 / bundle.length(piece)
                };
                if let Some(offsets) = offsets_at_rest(order, room, abscissa) {
                    (order + 1, EndLegs::Taylor { first: sample + 1, offsets })
                } else {
                    let resting = || (0..order).fold(RESTING_LEG, |factor, _| factor * reach(1).min(1.0));
                    let factor = if order == 1 { reach(1) } else { resting() } / degree as f64;
                    (order, EndLegs::Tangent { sample: sample + order, factor, lambda: 1.0 })
                }
            }
            // A control point is the blossom of the Taylor polynomial: symmetric sums of its knots, over binomials.
            End::C(order) => {
                let (mut sums, divisors) = (vec![1.0], binomial::row(degree));
                let offset = |step: usize| {
                    sums.push(0.0);
                    (1..=step).rev().for_each(|k| sums[k] += reach(step) * sums[k - 1]);
                    (1..=step).map(|k| sums[k] / divisors[k]).collect()
                };
                (order, EndLegs::Taylor { first: sample + 1, offsets: (1..=order).map(offset).collect() })
            }
        };
        probes.add_jet(JetProbe { piece, side, order }, cx)?;
        let count = if let EndLegs::Taylor { offsets, .. } = &legs { offsets.len() + 1 } else { end.points() };
        Ok(Some(Self { index, side, count, end: sample, legs }))
    }

    /// Keeps the `points` of `width` quads at one end as they are.
    pub(super) fn held((index, side): (usize, Side), points: &[Quad], width: usize) -> Self {
        let inwards =
            if side == Side::Start { points.to_vec() } else { points.rchunks(width).flatten().copied().collect() };
        Self { index, side, count: points.len() / width, end: 0, legs: EndLegs::Held(inwards) }
    }

    /// The control point that lies `steps` in from the end.
    pub(super) fn inward(&self, steps: usize) -> usize {
        if self.side == Side::Start { self.index + steps } else { self.index - steps }
    }

    /// The control points that it sets.
    pub(super) fn indices(&self) -> std::ops::Range<usize> {
        let inner = self.inward(self.count - 1);
        self.index.min(inner)..self.index.max(inner) + 1
    }

    /// The leg of a G1 end at λ = 1, as a factor and a sample.
    pub(super) fn tangent<'a>(&self, samples: &'a [Quad], width: usize) -> Option<(f64, &'a [Quad])> {
        let EndLegs::Tangent { sample, factor, .. } = self.legs else { return None };
        Some((factor, &samples[sample * width..][..width]))
    }

    pub(super) fn add_to_lambda(&mut self, step: f64) {
        if let EndLegs::Tangent { lambda, .. } = &mut self.legs {
            *lambda += step;
        }
    }

    /// Writes the control point that lies `steps` in from the end.
    #[inline(always)]
    pub(super) fn set(&self, steps: usize, samples: &[Quad], point: &mut [Quad]) {
        let width = point.len();
        if let EndLegs::Held(points) = &self.legs {
            return point.copy_from_slice(&points[steps * width..][..width]);
        }
        point.copy_from_slice(&samples[self.end * width..][..width]);
        match &self.legs {
            _ if steps == 0 => {}
            EndLegs::Tangent { sample, factor, lambda } => {
                quad::accumulate(point, lambda * factor, &samples[sample * width..]);
            }
            EndLegs::Taylor { first, offsets } => {
                for (sample, &share) in (*first..).zip(&offsets[steps - 1]) {
                    quad::accumulate(point, share, &samples[sample * width..]);
                }
            }
            EndLegs::Held(_) => {}
        }
    }
}

/// The offsets of the first control points at an end where the source's first derivative other than zero has an `order`
/// above 2. Least squares would start backwards there, however short the spans are. So these points lie on the source,
/// each at its Greville `abscissa`, in lengths of the piece. None at any other end, or without `room` for three points.
fn offsets_at_rest(order: usize, room: usize, abscissa: impl Fn(usize) -> f64) -> Option<Vec<Vec<f64>>> {
    if order <= 2 {
        return None;
    }
    // Two terms of the Taylor series stand for the source near the end.
    let offset = |x: f64, shares: [f64; 2]| {
        let power = (0..order).fold(1.0, |power, _| power * x);
        [vec![0.0; order - 1], vec![shares[0] * power, shares[1] * power * x]].concat()
    };
    let abscissae: Vec<_> = (2..room.min(order + 1)).map(abscissa).take_while(|&x| x < RESTING_REACH).collect();
    // The first leg follows the tangent exactly, and is as long as it can be, since rounding turns a short one.
    let first = offset(*abscissae.first()?, [1.0 / 3.0, 0.0]);
    Some([first].into_iter().chain(abscissae.into_iter().map(|x| offset(x, [1.0; 2]))).collect())
}
