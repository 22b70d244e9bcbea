//! The values that one parameter can take.

use crate::{Context, Result};

/// A range of a parameter, whose ends may be infinite. A closed one repeats, so that any value is valid.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Domain {
    pub(crate) ends: [f64; 2],
    pub(crate) is_closed: bool,
}

impl Domain {
    pub(crate) const ENDLESS: Self = Self::open([f64::NEG_INFINITY, f64::INFINITY]);
    pub(crate) const TURN: Self = Self { ends: [0.0, std::f64::consts::TAU], is_closed: true };

    pub(crate) const fn open(ends: [f64; 2]) -> Self {
        Self { ends, is_closed: false }
    }

    pub(crate) fn width(self) -> f64 {
        self.ends[1] - self.ends[0]
    }

    /// It is not finite if the domain is endless.
    pub(crate) fn middle(self) -> f64 {
        self.ends[0] + 0.5 * self.width()
    }

    pub(crate) fn period(self) -> Option<f64> {
        self.is_closed.then_some(self.width())
    }

    /// The valid value that is nearest to `t`.
    pub(crate) fn clamp(self, t: f64) -> f64 {
        if self.is_closed { t } else { t.max(self.ends[0]).min(self.ends[1]) }
    }

    /// The multiple of the period by which `t` lies beyond the ends.
    pub(crate) fn excess(self, t: f64) -> f64 {
        let is_beyond = self.is_closed && (t < self.ends[0] || t > self.ends[1]);
        if is_beyond { ((t - self.ends[0]) / self.width()).floor() * self.width() } else { 0.0 }
    }

    /// The value between the ends that stands for `t`.
    pub(crate) fn wrap(self, t: f64) -> f64 {
        (t - self.excess(t)).max(self.ends[0]).min(self.ends[1])
    }

    /// The range between the ends that stands for one which does not cross them.
    pub(crate) fn reduced(self, range: [f64; 2]) -> [f64; 2] {
        range.map(|t| self.clamp(t) - self.excess(0.5 * (range[0] + range[1])))
    }

    /// The multiple of the period that is nearest to `distance`. An open domain has only 0.
    pub(crate) fn periods_in(self, distance: f64) -> f64 {
        self.period().map_or(0.0, |period| libm::round(distance / period) * period)
    }

    /// One of the rising `breaks`, or a seam, that lies strictly inside `range`. It halves their number, or the periods.
    pub(super) fn break_in(self, breaks: &[f64], range: [f64; 2]) -> Option<f64> {
        let is_inside = |t: &f64| range[0] < *t && *t < range[1];
        let middle = 0.5 * (range[0] + range[1]);
        let seam = self.is_closed.then(|| self.ends[0] + self.periods_in(middle - self.ends[0]));
        seam.filter(is_inside).or_else(|| {
            let (shift, inner) = (self.excess(middle), &breaks[1..breaks.len() - 1]);
            let inner = &inner[inner.partition_point(|t| t + shift <= range[0])..];
            let inner = &inner[..inner.partition_point(|t| t + shift < range[1])];
            inner.get(inner.len() / 2).map(|t| t + shift)
        })
    }
}

/// The interval between rising `breaks` that holds `t`, or else the nearest.
pub(crate) fn interval(breaks: &[f64], t: f64) -> usize {
    breaks[1..breaks.len() - 1].partition_point(|&start| start <= t)
}

/// The rising ends of the parts of a `range`, which is cut at its breaks, and then `per_span` times evenly between them.
/// Both give way so that the parts number about `least` to `most`.
pub(crate) fn divided(
    range: [f64; 2],
    break_in: impl Fn([f64; 2]) -> Option<f64>,
    [least, most]: [usize; 2],
    per_span: usize,
) -> Vec<f64> {
    let mut ends = range.to_vec();
    while per_span * ends.len() < most {
        let new: Vec<_> = ends.windows(2).filter_map(|pair| break_in([pair[0], pair[1]])).collect();
        if new.is_empty() {
            break;
        }
        ends.extend(new);
        ends.sort_by(f64::total_cmp);
    }
    let spans = ends.len() - 1;
    let count = least.div_ceil(spans).max(per_span.min(most / spans)).max(1);
    let within = |pair: &[f64], k: usize| pair[0] + k as f64 / count as f64 * (pair[1] - pair[0]);
    ends.windows(2).flat_map(|pair| (0..count).map(move |k| within(pair, k))).chain([range[1]]).collect()
}

/// The ends of a rising `range` with all breaks between them, in order. `break_in` gives any one inside a range.
pub(crate) fn breaks(range: [f64; 2], break_in: impl Fn([f64; 2]) -> Option<f64>, cx: &Context) -> Result<Vec<f64>> {
    let (mut done, mut pending) = (vec![range[0]], vec![range[1]]);
    while let Some(&end) = pending.last() {
        cx.tick(100)?;
        match break_in([done[done.len() - 1], end]) {
            Some(inner) => cx.push(&mut pending, inner)?,
            None => cx.extend(&mut done, pending.pop().into_iter())?,
        }
    }
    Ok(done)
}
