//! A layout of knots together with its least-squares solution.

use std::ops::Range;

use super::density::Density;
use super::layout::KnotLayout;
use crate::kernel::rounding;
use crate::reduce::spline::least_squares::solver::Solution;
use crate::reduce::spline::tuning::{CAUSE_LENGTH, CAUSE_REACH, CAUSE_SHARE, DECAY};

/// One fit of a bundle.
pub(crate) struct Fit {
    pub(crate) layout: KnotLayout,
    pub(crate) solution: Solution,
}

impl Fit {
    /// The largest sampled error.
    pub(crate) fn error(&self) -> f64 {
        self.solution.error()
    }

    pub(crate) fn points(&self) -> usize {
        self.solution.knots.count()
    }

    pub(crate) fn degree(&self) -> usize {
        self.solution.knots.degree
    }

    /// How many spans each span needs for an error of `target`.
    pub(super) fn density(&self, target: f64) -> Density<'static> {
        Density::measured(self.layout.breaks(), &self.solution.errors, self.degree(), target)
    }

    /// The ranges of the spans whose errors are above `target`.
    pub(super) fn spans_above(&self, target: f64) -> impl Iterator<Item = [f64; 2]> {
        let spans = self.layout.sites.windows(2).zip(&self.solution.errors);
        spans.filter(move |&(_, &error)| error > target).map(|(ends, _)| [ends[0].t, ends[1].t])
    }

    /// The span that holds `t`, and those beside it if `t` is a knot.
    pub(super) fn spans_at(&self, t: f64) -> Range<usize> {
        self.layout.span_from(t).max(1) - 1..self.layout.span_from(t.next_up()).min(self.layout.spans())
    }

    /// Whether `t` is an end or a corner, where the fit takes over the source's point and derivative.
    pub(crate) fn is_anchored(&self, t: f64) -> bool {
        let (degree, values) = (self.degree(), &self.solution.knots.values);
        degree > 1 && values.get(values.partition_point(|&knot| knot < t) + degree - 1) == Some(&t)
    }

    /// The sampled error around `t`.
    pub(crate) fn error_at(&self, t: f64) -> f64 {
        rounding::largest(&self.solution.errors[self.spans_at(t)])
    }

    /// A span, and the longer ones near it whose errors reach it. Its own error falls only with theirs, while a
    /// shorter span would make that error steeper.
    pub(super) fn causes<'a>(&'a self, span: usize, breaks: &'a [f64]) -> impl Iterator<Item = usize> + 'a {
        let (reach, length) = (CAUSE_REACH * self.degree(), |span: usize| breaks[span + 1] - breaks[span]);
        let errors = &self.solution.errors;
        (span.saturating_sub(reach)..errors.len().min(span + reach + 1)).filter(move |&other| {
            let arriving = (0..other.abs_diff(span)).fold(errors[other], |error, _| DECAY * error);
            other == span || (length(other) > CAUSE_LENGTH * length(span) && arriving > CAUSE_SHARE * errors[span])
        })
    }
}
