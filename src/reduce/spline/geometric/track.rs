//! Samples of the source between two corners. They stay where they are, and the result's parameters slide past them.
//!
//! All rows of a bundle slide together, so they count as one curve with many coordinates. Most of those are redundant,
//! as in a planar curve or a surface of revolution, so the curve is moved into the few axes that it spans.

use super::tuning::{FLAT_SHARE, HIGHEST_DEGREE, MOST_AXES};
use crate::geometry::spline::tracer::Tracer;
use crate::kernel::quad::{self, Quad};
use crate::kernel::{Side, binomial};
use crate::reduce::End;
use crate::reduce::spline::source::bundle::{ValueFormat, longest_row};
use crate::reduce::spline::tuning::NOISY_GAP;
use crate::{Context, Result};

pub(super) struct Track {
    /// The source's parameters, with both ends.
    pub(super) parameters: Vec<f64>,
    /// The values there, with all rows of the bundle.
    pub(super) samples: Vec<Quad>,
    /// The same along the axes, from the first sample.
    pub(super) points: Vec<f64>,
    pub(super) dimension: usize,
    pub(super) anchors: [Anchor; 2],
    /// Orthonormal, and each as wide as a sample.
    axes: Vec<Quad>,
    /// The quads in one row.
    pub(super) row_blocks: usize,
    /// Whether the axes have run out, so that the points leave out some of the error.
    pub(super) is_truncated: bool,
}

/// What an end of the result takes over from the source.
pub(super) struct Anchor {
    /// Whether the only term is a tangent, along which the leg may have any length.
    pub(super) is_tangent: bool,
    /// The orders of the Taylor coefficients that it needs beyond the point.
    pub(super) orders: std::ops::Range<usize>,
    /// Those coefficients, with all rows and along the axes.
    pub(super) samples: Vec<Quad>,
    pub(super) terms: Vec<f64>,
}

impl Track {
    /// None if the samples lie within a small share of the `budget` of one point, or if an end has no tangent.
    pub(super) fn new(
        (tracer, values): (&mut Tracer, ValueFormat),
        parameters: Vec<f64>,
        ends: [End; 2],
        budget: f64,
        cx: &Context,
    ) -> Result<Option<Self>> {
        let (width, last) = (tracer.pieces.width, parameters.len() - 1);
        let mut samples = cx.with_capacity(parameters.len().saturating_mul(width))?;
        for (i, &t) in parameters.iter().enumerate() {
            samples.extend_from_slice(tracer.jet(t, if i == last { Side::End } else { Side::Start }, 0));
            cx.tick(16 * width * (tracer.pieces.degree + 1))?;
        }
        let anchor = |side: Side| Anchor::new((tracer, values), parameters[[0, last][side]], side, ends[side]);
        let [Some(start), Some(end)] = Side::BOTH.map(anchor) else { return Ok(None) };
        let (points, axes, anchors, row_blocks) = (Vec::new(), Vec::new(), [start, end], values.blocks);
        let mut track =
            Self { parameters, samples, points, dimension: 0, anchors, axes, row_blocks, is_truncated: false };
        track.find_axes(FLAT_SHARE * budget, cx)?;
        Ok((track.dimension > 0).then_some(track))
    }

    pub(super) fn width(&self) -> usize {
        self.samples.len() / self.parameters.len()
    }

    pub(super) fn range(&self) -> [f64; 2] {
        [self.parameters[0], self.parameters[self.parameters.len() - 1]]
    }

    /// Whether a length along the axes is that of the only row.
    pub(super) fn has_one_row(&self) -> bool {
        self.width() == self.row_blocks
    }

    /// The longest row of a `vector` along the axes. `rows` is room for all of them.
    #[inline(always)]
    pub(super) fn longest_row(&self, vector: &[f64], rows: &mut [Quad]) -> f64 {
        rows.fill(quad::ZERO);
        for (axis, &factor) in self.axes.chunks_exact(rows.len()).zip(vector) {
            quad::accumulate(rows, factor, axis);
        }
        longest_row(rows, self.row_blocks).sqrt()
    }

    /// Each new axis points to the sample that is furthest from those before, until all are within `flat` of them.
    fn find_axes(&mut self, flat: f64, cx: &Context) -> Result<()> {
        let (width, mut rests) = (self.width(), cx.copied(&self.samples)?);
        rests.chunks_exact_mut(width).for_each(|rest| quad::accumulate(rest, -1.0, &self.samples[..width]));
        let mut coordinates = Vec::new();
        loop {
            let lengths = rests.chunks_exact(width).map(|rest| (quad::dot(rest, rest), rest));
            let (squares, furthest) = lengths.fold((0.0, &rests[..width]), |a, b| if b.0 > a.0 { b } else { a });
            self.is_truncated = longest_row(furthest, self.row_blocks).sqrt() > flat;
            if !self.is_truncated || self.dimension == MOST_AXES {
                break;
            }
            self.axes.extend(furthest.iter().map(|&part| quad::scaled(1.0 / squares.sqrt(), part)));
            let axis = &self.axes[self.dimension * width..];
            let take_out = |rest: &mut [Quad]| {
                let coordinate = quad::dot(rest, axis);
                quad::accumulate(rest, -coordinate, axis);
                coordinate
            };
            cx.extend(&mut coordinates, rests.chunks_exact_mut(width).map(take_out))?;
            cx.tick(24 * rests.len())?;
            self.dimension += 1;
        }
        let (dimension, count) = (self.dimension, self.parameters.len());
        self.points = cx.collect((0..count * dimension).map(|i| coordinates[i % dimension * count + i / dimension]))?;
        for anchor in &mut self.anchors {
            let along_axes = |sample| self.axes.chunks_exact(width).map(move |axis| quad::dot(sample, axis));
            anchor.terms = anchor.samples.chunks_exact(width).flat_map(along_axes).collect();
        }
        Ok(())
    }
}

impl Anchor {
    fn new((tracer, values): (&mut Tracer, ValueFormat), t: f64, side: Side, end: End) -> Option<Self> {
        let (width, degree) = (tracer.pieces.width, tracer.pieces.degree);
        let orders = match end {
            End::Free => 1..1,
            End::C(order) => 1..order + 1,
            // Where the source rests, its tangent is along the first derivative that is more than rounding.
            End::G1 => {
                let is_lead = |&order: &usize| {
                    let term = longest_row(&tracer.jet(t, side, order)[order * width..], values.blocks).sqrt();
                    let factors = (0..order).map(|_| tracer.piece_length() / (2 * degree) as f64);
                    factors.fold(term, |term, factor| term * factor) > NOISY_GAP * values.noise
                };
                (1..=degree).find(is_lead).map(|order| order..order + 1)?
            }
        };
        let samples = tracer.jet(t, side, orders.end - 1)[orders.start * width..].to_vec();
        Some(Self { is_tangent: end == End::G1, orders, samples, terms: Vec::new() })
    }

    /// How many control points it sets.
    pub(super) fn points(&self) -> usize {
        self.orders.len() + 1
    }

    /// The offsets of those control points from the end, given its Taylor `terms` of `width` numbers each. A tangent is
    /// multiplied by `leg`. The knots of the result lie at `reaches` from the end.
    pub(super) fn offsets(&self, terms: &[f64], width: usize, leg: f64, reaches: &[f64]) -> Vec<f64> {
        let mut offsets = vec![0.0; self.points() * width];
        // A control point is the blossom of the Taylor polynomial: symmetric sums of its knots, over binomials.
        let (mut sums, divisors) = ([0.0; HIGHEST_DEGREE + 1], binomial::row(reaches.len()));
        let is_reversed = reaches[0] < 0.0 && !self.orders.start.is_multiple_of(2);
        sums[0] = 1.0;
        for (step, offset) in offsets.chunks_exact_mut(width).enumerate().skip(1) {
            (1..=step).rev().for_each(|k| sums[k] += reaches[step - 1] * sums[k - 1]);
            for (k, term) in (1..=step).zip(terms.chunks_exact(width)) {
                let factor =
                    if self.is_tangent { [leg, -leg][usize::from(is_reversed)] } else { sums[k] / divisors[k] };
                offset.iter_mut().zip(term).for_each(|(offset, term)| *offset += factor * term);
            }
        }
        offsets
    }
}
