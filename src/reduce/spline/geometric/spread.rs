//! New knots from old ones. The *mass* of a span is the number of spans that it should become.

use super::tuning::{LEAST_REFINED_MASS, MASS_MARGIN};

/// The inner knots of so many `spans`, which share the `masses` between the `breaks` evenly.
pub(super) fn spread(breaks: &[f64], masses: &[f64], spans: usize) -> Vec<f64> {
    let (each, mut span, mut before) = (masses.iter().sum::<f64>() / spans as f64, 0, 0.0);
    let knot = |i: usize| {
        while span + 1 < masses.len() && before + masses[span] < i as f64 * each {
            (before, span) = (before + masses[span], span + 1);
        }
        breaks[span] + (breaks[span + 1] - breaks[span]) * ((i as f64 * each - before) / masses[span])
    };
    (1..spans).map(knot).collect()
}

/// The inner knots after the spans around those with a mass above 1 have been spread afresh, with at least one more.
pub(super) fn refined(breaks: &[f64], masses: &[f64]) -> Vec<f64> {
    let is_near =
        |span: usize| masses[span.saturating_sub(1)..masses.len().min(span + 2)].iter().any(|&mass| mass > 1.0);
    let window = |first: usize| {
        let own = &masses[first..][..(first..masses.len()).take_while(|&span| is_near(span)).count()];
        let wanted = own.iter().map(|mass| mass.max(LEAST_REFINED_MASS)).sum::<f64>() * MASS_MARGIN;
        (!own.is_empty()).then(|| (own.len(), (wanted.ceil() as usize).clamp(own.len() + 1, 4 * own.len())))
    };
    respread(breaks, masses, window)
}

/// The inner knots after one has been taken from each of the `count` lightest windows of so many `spans`.
pub(super) fn thinned(breaks: &[f64], masses: &[f64], count: usize, spans: usize) -> Vec<f64> {
    let spans = spans.min(masses.len());
    let mut windows: Vec<_> = masses.windows(spans).map(|own| own.iter().sum::<f64>()).enumerate().collect();
    windows.sort_by(|a, b| a.1.total_cmp(&b.1));
    let (mut is_taken, mut left) = (vec![false; masses.len()], count);
    for (first, _) in windows {
        if left > 0 && !is_taken[first..first + spans].contains(&true) {
            is_taken[first..first + spans].fill(true);
            left -= 1;
        }
    }
    respread(breaks, masses, |first| is_taken[first].then_some((spans, spans - 1)))
}

/// Keeps the knots, except in each `window` that starts at a span. That gives its old and its new number of spans.
fn respread(breaks: &[f64], masses: &[f64], window: impl Fn(usize) -> Option<(usize, usize)>) -> Vec<f64> {
    let (mut inner, mut first) = (Vec::with_capacity(breaks.len()), 0);
    while first < masses.len() {
        let (old, new) = window(first).unwrap_or((1, 1));
        if new > 1 {
            inner.extend(spread(&breaks[first..=first + old], &masses[first..first + old], new));
        }
        first += old;
        inner.push(breaks[first]);
    }
    inner.pop();
    inner
}
