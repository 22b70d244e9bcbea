//! The source between two corners, and where to sample it.

use super::track::Track;
use super::tuning::{LONE_SPAN, Pace, SAMPLES_PER_PIECE};
use crate::algebra::span::along;
use crate::geometry::spline::tracer::Tracer;
use crate::kernel::Side;
use crate::reduce::End;
use crate::reduce::spline::source::bundle::{CurveBundle, Weights};
use crate::{Context, Result};

/// What all stretches of one direction share.
#[derive(Clone, Copy)]
pub(super) struct Setting<'a> {
    pub(super) bundle: &'a CurveBundle<'a>,
    pub(super) degree: usize,
    pub(super) pace: &'static Pace,
    /// About the error that the result may have, in the frame.
    pub(super) budget: f64,
    pub(super) max_angle: Option<f64>,
}

impl<'a> Setting<'a> {
    pub(super) fn tracer(self) -> Tracer<'a> {
        let values = self.bundle.values;
        Tracer::new(self.bundle, (values.weights != Weights::Absent).then_some(values.blocks))
    }
}

/// A knot of the fit at equal parameters. Those knots are close together where the source is hard to follow.
#[derive(Clone, Copy)]
pub(super) struct Site {
    pub(super) t: f64,
    pub(super) repeats: usize,
}

pub(super) struct Stretch<'a> {
    pub(super) setting: Setting<'a>,
    /// The first and the last are its ends.
    pub(super) sites: Vec<Site>,
    pub(super) ends: [End; 2],
    /// Whether the source's speed jumps in it.
    pub(super) is_uneven: bool,
}

impl Stretch<'_> {
    /// The spans between its sites.
    pub(super) fn spans(&self) -> usize {
        self.sites.len() - 1
    }

    /// The parameter after so many `spans`, the last of which may be taken in part.
    pub(super) fn after(&self, spans: f64) -> f64 {
        let span = (spans as usize).min(self.spans() - 1);
        along([self.sites[span].t, self.sites[span + 1].t], spans - span as f64)
    }

    /// Samples the parts between some `marks`, which count spans. Also returns the index of the sample at each mark.
    pub(super) fn track(&self, marks: &[f64], cx: &Context) -> Result<Option<(Track, Vec<usize>)>> {
        let Setting { bundle, pace, budget, .. } = self.setting;
        let (mut parameters, mut indices) = (vec![self.after(marks[0])], cx.with_capacity(marks.len())?);
        indices.push(0);
        for pair in marks.windows(2) {
            let (part, [start, end]) = ([pair[0], pair[1]], [pair[0], pair[1]].map(|mark| self.after(mark)));
            if start >= end {
                return Ok(None);
            }
            let pieces = bundle.at(end, Side::End) + 1 - bundle.at(start, Side::Start);
            let spans = (part[1] - part[0]).ceil().max(if marks.len() == 2 { LONE_SPAN } else { 1.0 }) as usize;
            let count = (pace.samples * spans).max(SAMPLES_PER_PIECE * pieces);
            cx.extend(&mut parameters, (1..count + 1).map(|k| self.after(along(part, k as f64 / count as f64))))?;
            indices.push(parameters.len() - 1);
        }
        if !parameters.is_sorted_by(|a, b| a < b) {
            return Ok(None);
        }
        let track = Track::new((&mut self.setting.tracer(), bundle.values), parameters, self.ends, budget, cx)?;
        Ok(track.map(|track| (track, indices)))
    }
}
