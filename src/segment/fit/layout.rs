//! The result's knots in one direction: pins, which the source's joints dictate, and simple knots between them.

use super::density::Density;
use super::joints::Joint;
use super::projection::{has_room, runs};
use crate::Result;
use crate::kernel::{Context, Sort};
use crate::reduce::End;
use crate::spline::Knots;

/// What every layout of one direction obeys.
#[derive(Clone, Copy)]
pub(super) struct Rules {
    pub(super) degree: usize,
    pub(super) ends: [End; 2],
    /// The highest multiplicity that the required continuity allows.
    pub(super) most_repeats: usize,
    pub(super) most_points: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Site {
    pub(super) t: f64,
    pub(super) repeats: usize,
    pub(super) pinned: bool,
}

/// The distinct knots in order, with the ends of the domain, which are pinned.
#[derive(Clone, PartialEq)]
pub(super) struct Layout {
    sites: Vec<Site>,
}

impl Layout {
    /// Pins the (value, multiplicity) pairs that lie inside `domain`.
    pub(super) fn new(domain: [f64; 2], pins: impl Iterator<Item = (f64, usize)>) -> Self {
        let mut layout = Self { sites: domain.map(|t| Site { t, repeats: 0, pinned: true }).to_vec() };
        layout.pin(pins);
        layout
    }

    pub(super) fn pin(&mut self, pins: impl Iterator<Item = (f64, usize)>) {
        let [start, end] = self.domain();
        let inside = pins.filter(|&(t, repeats)| t > start && t < end && repeats > 0);
        self.sites.extend(inside.map(|(t, repeats)| Site { t, repeats, pinned: true }));
        self.sites.arrange(|a, b| a.t.total_cmp(&b.t));
        self.sites.dedup_by(|later, kept| {
            let same = later.t == kept.t;
            if same {
                (kept.repeats, kept.pinned) = (kept.repeats.max(later.repeats), true);
            }
            same
        });
    }

    fn domain(&self) -> [f64; 2] {
        [self.sites[0].t, self.sites[self.sites.len() - 1].t]
    }

    pub(super) fn breaks(&self) -> Vec<f64> {
        self.sites.iter().map(|site| site.t).collect()
    }

    pub(super) fn points(&self, degree: usize) -> usize {
        self.sites.iter().map(|site| site.repeats).sum::<usize>() + degree + 1
    }

    pub(super) fn knots(&self, degree: usize) -> Result<Knots> {
        let interior = self.sites[1..self.sites.len() - 1].iter().map(|site| (site.t, site.repeats));
        Knots::clamped(degree, self.domain(), interior)
    }

    /// The layout that is as smooth at a degree that is `steps` lower, if each knot is pinned and repeats that often.
    pub(super) fn lowered(&self, steps: usize) -> Option<Self> {
        let interior = &self.sites[1..self.sites.len() - 1];
        let possible = interior.iter().all(|site| site.pinned && site.repeats > steps);
        possible.then(|| Self::new(self.domain(), interior.iter().map(|site| (site.t, site.repeats - steps))))
    }

    /// The same pins, with as many knots between them as `density` asks for, times `margin`.
    pub(super) fn respread(&self, density: &Density, margin: f64, rules: Rules, cx: &Context) -> Result<Self> {
        let pins: Vec<_> = self.sites.iter().filter(|site| site.pinned).collect();
        let mut sites = vec![*pins[0]];
        for pair in pins.windows(2) {
            let count = (density.mass([pair[0].t, pair[1].t]) * margin).ceil();
            extend(&mut sites, *pair[1], count as usize, density, rules, cx)?;
        }
        Self { sites }.with_room(rules, cx)
    }

    /// Adds knots around the spans that `density`, which has one mass for each, finds too long. The others stay.
    pub(super) fn repair(&self, density: &Density, rules: Rules, cx: &Context) -> Result<Self> {
        const NEIGHBOURS: usize = 2;
        let failing = |span: &usize| density.masses[*span] > 1.0;
        let mut moves = cx.filled(self.sites.len(), false)?;
        for span in (0..density.masses.len()).filter(failing) {
            let free = |site: &usize| !self.sites[*site].pinned;
            let before = (0..=span).rev().take(NEIGHBOURS).take_while(free);
            before.chain((span + 1..).take(NEIGHBOURS).take_while(free)).for_each(|site| moves[site] = true);
        }
        let (mut sites, mut first) = (vec![self.sites[0]], 0);
        for (last, &site) in self.sites.iter().enumerate().skip(1).filter(|(last, _)| !moves[*last]) {
            let needed = (1.05 * density.masses[first..last].iter().sum::<f64>()).ceil() as usize;
            let count = if (first..last).any(|span| failing(&span)) { needed.max(last - first + 1) } else { 1 };
            extend(&mut sites, site, count, density, rules, cx)?;
            first = last;
        }
        Ok(Self { sites })
    }

    /// Halves spans until the conditions at the two ends of each run do not overlap.
    pub(super) fn with_room(mut self, rules: Rules, cx: &Context) -> Result<Self> {
        if 2 * rules.ends[0].points().max(rules.ends[1].points()).max(2) <= rules.degree + 1 {
            return Ok(self);
        }
        let knots = self.knots(rules.degree)?;
        let mut added = Vec::new();
        for ([first, last], ends) in runs(&knots, rules.ends).filter(|(indices, ends)| !has_room(*indices, *ends)) {
            let lacking = ends[0].points() + ends[1].points() - (last - first + 1);
            let length = |span: &usize| knots.values[span + 1] - knots.values[*span];
            let longest = (first + rules.degree..=last).max_by(|a, b| length(a).total_cmp(&length(b))).unwrap_or(last);
            cx.reserve(&mut added, lacking)?;
            added.extend(
                (1..=lacking).map(|i| knots.values[longest] + length(&longest) * i as f64 / (lacking + 1) as f64),
            );
        }
        self.sites.extend(added.into_iter().map(|t| Site { t, repeats: 1, pinned: false }));
        self.sites.arrange(|a, b| a.t.total_cmp(&b.t).then(b.pinned.cmp(&a.pinned)));
        self.sites.dedup_by_key(|site| site.t);
        Ok(self)
    }
}

/// Continues `sites` up to `end` with `count` spans.
fn extend(sites: &mut Vec<Site>, end: Site, count: usize, density: &Density, rules: Rules, cx: &Context) -> Result<()> {
    // Early estimates can be well above the final count, so only a hopeless one is refused.
    if sites.len().saturating_add(count) / 4 > rules.most_points {
        fail!(LimitExceeded, "the tolerance needs more control points than max_points, {}", rules.most_points);
    }
    cx.reserve(sites, count.max(1))?;
    cx.tick(count.saturating_mul(50))?;
    if count > 1 {
        let start = sites[sites.len() - 1].t;
        density.divide([start, end.t], count, |t| sites.push(Site { t, repeats: 1, pinned: false }));
    }
    sites.push(end);
    Ok(())
}

/// The knots that let the result follow a jump in derivative `order` at `joint` within `error`. Where the source's
/// multiplicity or the required continuity forbids repeating one knot, they are simple and close together.
pub(super) fn pins(
    joint: &Joint,
    order: usize,
    error: f64,
    rules: Rules,
) -> impl Iterator<Item = (f64, usize)> + use<> {
    let (needed, [first, last]) = (rules.degree + 1 - order, joint.range);
    let repeated = needed == 1 || (joint.declared.is_some() && needed <= rules.most_repeats);
    let reach = if repeated || order == 0 { f64::INFINITY } else { joint.reach(order, error) };
    let width = (reach.min(joint.unit) / 8.0).max(last - first);
    let (count, middle) = (if repeated { 1 } else { needed }, first + 0.5 * (last - first));
    (0..count).map(move |i| match repeated {
        true => (middle, needed),
        false => (middle + width * (i as f64 / (needed - 1) as f64 - 0.5), 1),
    })
}
