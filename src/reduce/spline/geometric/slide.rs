//! A fit whose parameters slide. Each sample of its track has a *place*, which is a parameter of the result.

use std::rc::Rc;

use super::track::Track;
use super::tuning::{HIGHEST_DEGREE, SAMPLED_RATIO};
use crate::kernel::Side;
use crate::kernel::rounding::larger;
use crate::{Context, Result};

#[derive(Clone)]
pub(super) struct Slide {
    pub(super) degree: usize,
    /// They are clamped to 0 and 1, and simple in between.
    pub(super) knots: Vec<f64>,
    pub(super) places: Vec<f64>,
    /// The factor on the squared error of each sample.
    pub(super) emphasis: Vec<f64>,
    /// The error at each sample, and the derivative of the result there. Both outlast a change of the knots.
    pub(super) distances: Vec<f64>,
    pub(super) velocities: Vec<f64>,
    /// The lowest and the highest speed at the samples, or zeros before the first step.
    pub(super) speeds: [f64; 2],
    /// The largest error in each span, and its polynomials. There are none until a step has been taken on these knots.
    pub(super) errors: Vec<f64>,
    pub(super) powers: Vec<f64>,
    /// The factor on the tangent at each end that has one.
    pub(super) legs: [f64; 2],
}

/// How far one step may go.
#[derive(Clone, Copy)]
pub(super) struct Stride {
    pub(super) target: f64,
    /// A slide along a whole span counts as this many times the error there.
    pub(super) damping: f64,
    /// Whether the knots shift too. The errors are then only a forecast.
    pub(super) shifts: bool,
}

/// A part of a direction and its fit. Neighbours share a control point.
#[derive(Clone)]
pub(super) struct Run {
    pub(super) track: Rc<Track>,
    pub(super) slide: Rc<Slide>,
}

impl Run {
    pub(super) fn error_of(runs: &[Self]) -> f64 {
        runs.iter().map(|run| run.slide.error()).fold(0.0, larger)
    }
}

impl Slide {
    /// A fit of one span that has not been solved yet. Each velocity is that of the parabola through three samples.
    pub(super) fn new(track: &Track, degree: usize, places: Vec<f64>, cx: &Context) -> Result<Self> {
        let (dimension, count) = (track.dimension, places.len());
        let mut velocities = cx.filled(count * dimension, 0.0)?;
        for (k, velocity) in velocities.chunks_exact_mut(dimension).enumerate() {
            let first = k.saturating_sub(1).min(count - 3);
            let ([a, b, c], points) = ([0, 1, 2].map(|i| places[first + i]), &track.points[first * dimension..]);
            let bend = (2.0 * places[k] - a - b) / (c - a);
            let factors = [(1.0 - bend) / (b - a), bend / (c - b)];
            for (axis, velocity) in velocity.iter_mut().enumerate() {
                let [low, middle, high] = [0, 1, 2].map(|i| points[i * dimension + axis]);
                *velocity = factors[0] * (middle - low) + factors[1] * (high - middle);
            }
        }
        let (emphasis, distances, [knots, errors, powers]) =
            (cx.filled(count, 1.0)?, cx.filled(count, 0.0)?, Default::default());
        let (speeds, legs) = ([0.0; 2], [0.0; 2]);
        Ok(Self { degree, knots, places, emphasis, distances, velocities, speeds, errors, powers, legs }
            .with_knots(&[]))
    }

    /// The same places under other knots between 0 and 1.
    pub(super) fn with_knots(self, inner: &[f64]) -> Self {
        let knots =
            [&[0.0; HIGHEST_DEGREE + 1][..=self.degree], inner, &[1.0; HIGHEST_DEGREE + 1][..=self.degree]].concat();
        Self { knots, errors: Vec::new(), powers: Vec::new(), ..self }
    }

    pub(super) fn spans(&self) -> usize {
        self.knots.len() - 2 * self.degree - 1
    }

    /// The distinct knots.
    pub(super) fn breaks(&self) -> &[f64] {
        &self.knots[self.degree..self.knots.len() - self.degree]
    }

    /// The largest error.
    pub(super) fn error(&self) -> f64 {
        self.errors.iter().copied().fold(0.0, larger)
    }

    /// Whether its speed is even enough for a result.
    pub(super) fn is_even(&self) -> bool {
        self.speeds[1] <= SAMPLED_RATIO * self.speeds[0]
    }

    /// The source's parameters at the knots beside an end, less that at the end itself.
    pub(super) fn reaches(&self, track: &Track, side: Side) -> Vec<f64> {
        let ([start, end], last) = (track.range(), self.knots.len() - 1);
        let share = |i: usize| if side == Side::Start { self.knots[i] } else { self.knots[last - i] - 1.0 };
        (self.degree + 1..=2 * self.degree).map(|i| share(i) * (end - start)).collect()
    }

    /// The weight of a sample in the least squares, times the length of its span.
    #[inline(always)]
    pub(super) fn weight(&self, sample: usize) -> f64 {
        let [before, after] = [sample.saturating_sub(1), (sample + 1).min(self.places.len() - 1)];
        self.emphasis[sample] * (self.places[after] - self.places[before])
    }

    /// Finds the errors of the spans from the distances. A peak between samples is that of the parabola through three.
    pub(super) fn find_peaks(&mut self, cx: &Context) -> Result<()> {
        let (mut errors, breaks, mut span) = (cx.filled(self.spans(), 0.0)?, self.breaks(), 0);
        for (three, &place) in self.distances.windows(3).zip(&self.places[1..]) {
            while span + 1 < errors.len() && place >= breaks[span + 1] {
                span += 1;
            }
            let (own, slope) = (three[1], three[0] - three[2]);
            let bend = 2.0 * own - three[0] - three[2];
            let peak = if bend > slope.abs() { own + slope * slope / (8.0 * bend) } else { own };
            errors[span] = if peak.is_nan() { f64::INFINITY } else { larger(errors[span], peak) };
        }
        self.errors = errors;
        Ok(())
    }
}
