//! Linear least squares for the control points of one run, once its knots and places are known.

use super::slide::Slide;
use super::track::Track;
use crate::geometry::spline::Knots;
use crate::kernel::Side;
use crate::kernel::banded::{Banded, Factors};
use crate::kernel::quad::{self, Quad};
use crate::kernel::simd::vectorised;
use crate::reduce::spline::source::bundle::longest_row;
use crate::{Context, Result};

pub(super) struct Equations<'a> {
    pub(super) track: &'a Track,
    pub(super) slide: &'a Slide,
    gram: Banded,
    factors: Factors,
    /// For each sample, its first control point and its weight, and then its B-splines.
    firsts: Vec<(usize, f64)>,
    shares: Vec<f64>,
}

impl<'a> Equations<'a> {
    pub(super) fn new(track: &'a Track, slide: &'a Slide, cx: &Context) -> Result<Self> {
        let order = slide.degree + 1;
        let (knots, count) =
            (Knots { degree: slide.degree, values: cx.copied(&slide.knots)? }, slide.spans() + slide.degree);
        let mut gram = Banded { order, entries: cx.filled(count * order, 0.0)? };
        let (mut firsts, mut shares) =
            (cx.with_capacity(slide.places.len())?, cx.filled(slide.places.len() * order, 0.0)?);
        let mut first = 0;
        for (sample, (&place, shares)) in slide.places.iter().zip(shares.chunks_exact_mut(order)).enumerate() {
            while first + order < count && place >= knots.values[first + order] {
                first += 1;
            }
            knots.basis(first + slide.degree, place, shares);
            let weight = slide.weight(sample) / (knots.values[first + order] - knots.values[first + slide.degree]);
            for i in 0..order {
                let (row, factor) = (&mut gram.entries[(first + i) * order..][..order], weight * shares[i]);
                row.iter_mut().zip(&shares[i..]).for_each(|(entry, share)| *entry += factor * share);
            }
            firsts.push((first, weight));
        }
        let [start, end] = track.anchors.each_ref().map(|anchor| anchor.points());
        let factors = gram.factor(order, [0..start, count - end..count].into_iter(), cx)?;
        Ok(Self { track, slide, gram, factors, firsts, shares })
    }

    /// The control points for some `samples`, and for the `terms` at the two ends.
    pub(super) fn solve(&self, samples: &[Quad], terms: [&[Quad]; 2], width: usize, cx: &Context) -> Result<Vec<Quad>> {
        let (track, slide, order) = (self.track, self.slide, self.gram.order);
        let count = slide.spans() + slide.degree;
        let mut held = Vec::new();
        for side in Side::BOTH {
            let end = &samples[[0, samples.len() - width][side]..][..width];
            let offsets = track.anchors[side].offsets(
                terms[side].as_flattened(),
                4 * width,
                slide.legs[side],
                &slide.reaches(track, side),
            );
            for (step, offset) in offsets.as_chunks().0.chunks_exact(width).enumerate() {
                let point: Vec<_> = end.iter().zip(offset).map(|(&end, &offset)| quad::sum(end, offset)).collect();
                held.push(([step, count - 1 - step][side], point));
            }
        }
        let mut net = cx.filled((count + order).saturating_mul(width), quad::ZERO)?;
        cx.tick(8 * order * samples.len())?;
        vectorised!(|v| {
            for ((sample, &(first, weight)), shares) in samples.chunks_exact(width).zip(&self.firsts).zip(self.shares.chunks_exact(order)) {
                for (moment, &share) in net[first * width..].chunks_exact_mut(width).zip(shares) {
                    quad::accumulate(moment, weight * share, sample);
                }
            }
            held.iter().for_each(|(index, point)| self.gram.subtract_column(v, order, *index, point, &mut net));
            held.iter().for_each(|(index, point)| net[index * width..][..width].copy_from_slice(point));
            self.factors.solve(v, order, (&mut net, width), cx)
        }, where width == 1)?;
        net.truncate(count * width);
        Ok(net)
    }

    /// The control points for the samples of the track itself.
    pub(super) fn solve_track(&self, cx: &Context) -> Result<Vec<Quad>> {
        let terms = self.track.anchors.each_ref().map(|anchor| &anchor.samples[..]);
        self.solve(&self.track.samples, terms, self.track.width(), cx)
    }

    /// The error of that solution at each sample, in the row where it is largest.
    pub(super) fn distances(&self, cx: &Context) -> Result<Vec<f64>> {
        let (net, width, mut gap) = (self.solve_track(cx)?, self.track.width(), Vec::new());
        let samples = self.track.samples.chunks_exact(width).zip(self.shares.chunks_exact(self.gram.order));
        cx.collect(samples.zip(&self.firsts).map(|((sample, shares), &(first, _))| {
            sample.clone_into(&mut gap);
            let points = net[first * width..].chunks_exact(width).zip(shares);
            points.for_each(|(point, &share)| quad::accumulate(&mut gap, -share, point));
            longest_row(&gap, self.track.row_blocks).sqrt()
        }))
    }
}
