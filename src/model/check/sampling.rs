//! The maxima of several functions of one parameter that are evaluated together.

use crate::{Context, Result};

/// An interval is halved while its middle departs from the mean of its ends by this share of the largest value.
const UNEVEN: f64 = 0.25;
const HALVINGS: usize = 3;
/// This many local maxima are refined, if they reach this share of the largest sample.
const PEAKS: usize = 3;
const PROMISING: f64 = 0.7;
/// A refinement takes at most this many steps, and ends when the three best values agree to this share.
const STEPS: usize = 16;
const SETTLED: f64 = 1e-3;
/// Many peaks lie at an end. One look this share of an interval inside tells whether the function falls from there.
const BESIDE_END: f64 = 0.02;
/// The share of an interval at which a golden section cuts it.
const GOLDEN: f64 = 0.381_966_011_250_105;

/// A parameter with the values there. A function may have none.
type Sample<const N: usize> = (f64, [Option<f64>; N]);

/// The largest value that was found of each function, and its parameter. The search starts from rising `seeds`, and
/// spends nothing on a function's changes below its `noise`.
pub(super) fn maxima<const N: usize>(
    seeds: &[f64],
    noise: [f64; N],
    evaluate: impl Fn(f64) -> Result<[Option<f64>; N]>,
    cx: &Context,
) -> Result<[Option<(f64, f64)>; N]> {
    let sample = |at: f64| {
        cx.tick(2000)?;
        evaluate(at).map(|values| (at, values.map(|value| value.filter(|x| x.is_finite()))))
    };
    let (mut first, mut largest) = (cx.with_capacity(seeds.len())?, [0.0_f64; N]);
    let mut note = |new: &Sample<N>| {
        largest = std::array::from_fn(|k| largest[k].max(new.1[k].unwrap_or(0.0)));
        largest
    };
    for &seed in seeds {
        first.push(sample(seed).inspect(|new| _ = note(new))?);
    }
    let mut pending = cx.collect(first.into_iter().rev().map(|seed| (seed, 0)))?;
    let mut done: Vec<Sample<N>> = Vec::new();
    while let Some((end, depth)) = pending.pop() {
        if let Some(&start) = done.last().filter(|_| depth < HALVINGS) {
            let middle = sample(0.5 * (start.0 + end.0))?;
            let largest = note(&middle);
            let is_uneven = |k: usize| match [start, middle, end].map(|sample| sample.1[k]) {
                [Some(a), Some(b), Some(c)] => (b - 0.5 * (a + c)).abs() > noise[k].max(UNEVEN * largest[k]),
                values => values.iter().any(Option::is_some),
            };
            let depth = if (0..N).any(is_uneven) { depth + 1 } else { HALVINGS };
            cx.extend(&mut pending, [(end, depth), (middle, depth)].into_iter())?;
        } else {
            cx.push(&mut done, end)?;
        }
    }
    let mut maxima = [None; N];
    for (k, maximum) in maxima.iter_mut().enumerate() {
        let known = cx.collect(done.iter().filter_map(|(at, values)| Some((values[k]?, *at))))?;
        let around = |i: usize| [i.saturating_sub(1), i, (i + 1).min(known.len() - 1)].map(|i| known[i]);
        let is_peak = |[a, b, c]: &[(f64, f64); 3]| b.0 >= a.0.max(c.0).max(PROMISING * largest[k]);
        let mut peaks = cx.collect((0..known.len()).map(around).filter(is_peak))?;
        cx.sort_by(&mut peaks, |a, b| b[1].0.total_cmp(&a[1].0).then(a[1].1.total_cmp(&b[1].1)))?;
        for peak in peaks.into_iter().take(PEAKS) {
            let found = refined(peak, noise[k], |at| Ok(sample(at)?.1[k].unwrap_or(0.0)))?;
            *maximum = maximum.filter(|best: &(f64, f64)| best.0 >= found.0).or(Some(found));
        }
    }
    Ok(maxima)
}

/// A golden-section search from three pairs of a value and its parameter, of which the middle one is the highest.
fn refined(
    [mut left, mut best, mut right]: [(f64, f64); 3],
    noise: f64,
    value: impl Fn(f64) -> Result<f64>,
) -> Result<(f64, f64)> {
    for _ in 0..STEPS {
        if best.0 - left.0.min(right.0) <= noise.max(SETTLED * best.0) {
            break;
        }
        let is_left_wider = best.1 - left.1 > right.1 - best.1;
        let (wider, other) = if is_left_wider { (&mut left, &mut right) } else { (&mut right, &mut left) };
        let is_at_end = other.1 == best.1;
        let at = best.1 + if is_at_end { BESIDE_END } else { GOLDEN } * (wider.1 - best.1);
        let new = (value(at)?, at);
        if new.0 > best.0 {
            (*other, best) = (best, new);
        } else if is_at_end {
            break;
        } else {
            *wider = new;
        }
    }
    Ok(best)
}

/// The integral of a smooth function over a range, by Gauss's rule with three points.
pub(super) fn integral([start, end]: [f64; 2], function: impl Fn(f64) -> f64) -> f64 {
    let (middle, half) = (0.5 * (start + end), 0.5 * (end - start));
    let offset = half * 0.6_f64.sqrt();
    half * (8.0 * function(middle) + 5.0 * (function(middle - offset) + function(middle + offset))) / 9.0
}
