//! A rough pairing of two parameters, from which the search for each foot starts.

use super::feet::Feet;
use crate::algebra::span::along;
use crate::geometry::spline::tracer::Tracer;
use crate::kernel::{Side, quad};
use crate::{Context, Result};

/// A piece is measured by this many chords, and by two more for each degree.
const CHORDS: usize = 2;
/// The two curves are sampled at different places, so one leads only if its distance is below this share of the other's.
const CLEARLY: f64 = 0.8;

/// Pairs of parameters in which neither falls, from the starts of two domains to their ends. Lines join them.
#[derive(Clone, Default)]
pub(crate) struct Guide(pub(crate) Vec<[f64; 2]>);

impl Guide {
    pub(super) fn even([first, second]: [[f64; 2]; 2]) -> Self {
        Self(vec![[first[0], second[0]], [first[1], second[1]]])
    }

    pub(crate) fn forward(&self, t: f64) -> f64 {
        self.across(0, t)
    }

    pub(crate) fn backward(&self, s: f64) -> f64 {
        self.across(1, s)
    }

    /// The parameter that the guide itself pairs with `s`, if there is one.
    pub(super) fn partner(&self, s: f64) -> Option<f64> {
        self.0.get(self.0.partition_point(|pair| pair[1] < s)).filter(|pair| pair[1] == s).map(|pair| pair[0])
    }

    fn across(&self, from: usize, value: f64) -> f64 {
        let after = self.0.partition_point(|pair| pair[from] <= value).clamp(1, self.0.len() - 1);
        let (low, high) = (self.0[after - 1], self.0[after]);
        along([low[1 - from], high[1 - from]], ((value - low[from]) / (high[from] - low[from])).max(0.0))
    }

    /// Pairs the parameters of a curve with the shares of its length. A curve without length counts as even.
    fn of_lengths(curve: &mut Tracer, cx: &Context) -> Result<Self> {
        let (pieces, chords) = (curve.pieces, CHORDS + 2 * curve.pieces.degree);
        let mut pairs = cx.with_capacity(pieces.count().saturating_mul(chords) + 1)?;
        let (mut last, mut length) = (curve.jet(pieces.breaks[0], Side::Start, 0).to_vec(), 0.0);
        pairs.push([pieces.breaks[0], length]);
        for ends in pieces.breaks.windows(2) {
            for t in (1..=chords).map(|i| along([ends[0], ends[1]], i as f64 / chords as f64)) {
                let point = curve.jet(t, Side::End, 0);
                length += quad::squared_distance(point, &last).sqrt();
                last.copy_from_slice(point);
                pairs.push([t, length]);
            }
            cx.tick(8 * pieces.width * chords * chords)?;
        }
        pairs.iter_mut().for_each(|pair| pair[1] /= length);
        Ok(if length > 0.0 { Self(pairs) } else { Self::even([pieces.domain(), [0.0, 1.0]]) })
    }

    /// The best guide that is found between two curves about which nothing is known, and the distance at its pairs. Feet
    /// stick where their curve rests or turns back, so each curve takes a turn at leading.
    pub(super) fn best(feet: &mut Feet, cx: &Context) -> Result<(Self, f64)> {
        let ahead = Self::led_by_first(feet, cx)?;
        feet.curves.reverse();
        let back = Self::led_by_first(feet, cx);
        feet.curves.reverse();
        let (Self(mut pairs), distance) = back?;
        pairs.iter_mut().for_each(|pair| pair.reverse());
        Ok(if distance < CLEARLY * ahead.1 { (Self(pairs), distance) } else { ahead })
    }

    /// The best of three ways to guess the foot of each sample of the first curve.
    fn led_by_first(feet: &mut Feet, cx: &Context) -> Result<(Self, f64)> {
        let lengths = [Self::of_lengths(&mut feet.curves[0], cx)?, Self::of_lengths(&mut feet.curves[1], cx)?];
        let domains = feet.curves.each_ref().map(|curve| curve.pieces.domain());
        let others = lengths[1].0.iter().map(|pair| lengths[0].backward(pair[1]));
        let mut own = cx.collect(lengths[0].0.iter().map(|pair| pair[0]).chain(others))?;
        cx.sort_by(&mut own, f64::total_cmp)?;
        own.dedup();
        let even = Self::even(domains);
        // Noise makes one curve longer in places. Then only the step from the last pair can be trusted.
        let onward = |t: f64, [before, foot]: [f64; 2]| {
            lengths[1].backward(lengths[1].forward(foot) + (lengths[0].forward(t) - lengths[0].forward(before)))
        };
        let guesses: [&dyn Fn(f64, [f64; 2]) -> f64; 3] =
            [&|t, _| even.forward(t), &|t, _| lengths[1].backward(lengths[0].forward(t)), &onward];
        let mut best = (even.clone(), f64::INFINITY);
        for guess in guesses {
            let (mut pairs, mut distance) = (cx.with_capacity(own.len())?, 0.0_f64);
            for (i, &t) in own.iter().enumerate() {
                let s = match pairs.last() {
                    None => domains[1][0],
                    _ if i + 1 == own.len() => domains[1][1],
                    Some(&last) => feet.forward(t, guess(t, last), [last[1], domains[1][1]], cx)?,
                };
                pairs.push([t, s]);
                distance = distance.max(feet.distance(t, s));
                if distance >= best.1 {
                    break;
                }
            }
            if distance < best.1 {
                best = (Self(pairs), distance);
            }
        }
        Ok(best)
    }
}
