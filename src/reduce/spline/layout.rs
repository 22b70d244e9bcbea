//! The result's knots in one direction. A *pin* is a knot that must stay where it is, because the source is less smooth
//! there. The simple knots between the pins are free to move.

use super::density::Density;
use super::joints::Discontinuity;
use super::projection::{has_room, runs};
use crate::geometry::spline::Knots;
use crate::reduce::End;
use crate::{Context, Result};

/// What every layout of one direction obeys.
#[derive(Clone, Copy)]
pub(super) struct KnotRules {
    pub(super) degree: usize,
    pub(super) ends: [End; 2],
    /// The highest multiplicity that the required continuity allows.
    pub(super) most_repeats: usize,
    pub(super) most_points: usize,
    /// Whether there is a limit on the angle. A G1 end then keeps its speed too, since the direction beside a pole or a
    /// short leg depends on that, and short spans weigh more in the least squares.
    pub(super) keeps_angle: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Site {
    pub(super) t: f64,
    pub(super) repeats: usize,
    pub(super) pinned: bool,
}

/// The distinct knots in order, with the ends of the domain, which are pinned.
#[derive(Clone, PartialEq)]
pub(super) struct KnotLayout {
    sites: Vec<Site>,
}

impl KnotLayout {
    /// Pins the (value, multiplicity) pairs that lie inside `domain`.
    pub(super) fn new(domain: [f64; 2], pins: impl Iterator<Item = (f64, usize)>) -> Self {
        let mut layout = Self { sites: domain.map(|t| Site { t, repeats: 0, pinned: true }).to_vec() };
        layout.pin(pins);
        layout
    }

    pub(super) fn pin(&mut self, pins: impl Iterator<Item = (f64, usize)>) {
        let ([start, end], known) = (self.domain(), self.sites.len());
        let inside = pins.filter(|&(t, repeats)| t > start && t < end && repeats > 0);
        self.sites.extend(inside.map(|(t, repeats)| Site { t, repeats, pinned: true }));
        if self.sites.len() == known {
            return;
        }
        self.sites.sort_by(|a, b| a.t.total_cmp(&b.t));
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

    /// The number of spans.
    pub(super) fn spans(&self) -> usize {
        self.sites.len() - 1
    }

    /// Whether every knot is pinned, so that there can be no fewer.
    pub(super) fn is_pinned(&self) -> bool {
        self.sites.iter().all(|site| site.pinned)
    }

    /// The first span that starts at `t` or later.
    pub(super) fn span_from(&self, t: f64) -> usize {
        self.sites.partition_point(|site| site.t < t)
    }

    /// For each span, the last of the `earlier` layout that starts no later.
    pub(super) fn spans_in<'a>(&'a self, earlier: &'a Self) -> impl Iterator<Item = usize> + 'a {
        self.sites[..self.spans()].iter().scan(0, |span, site| {
            while earlier.sites[*span + 1].t <= site.t {
                *span += 1;
            }
            Some(*span)
        })
    }

    pub(super) fn points(&self, degree: usize) -> usize {
        self.sites.iter().map(|site| site.repeats).sum::<usize>() + degree + 1
    }

    pub(super) fn knots(&self, degree: usize, cx: &Context) -> Result<Knots> {
        let mut values = cx.filled(self.points(degree) + degree + 1, self.domain()[1])?;
        values[..=degree].fill(self.domain()[0]);
        let mut slots = values[degree + 1..].iter_mut();
        for site in &self.sites {
            slots.by_ref().take(site.repeats).for_each(|slot| *slot = site.t);
        }
        cx.tick(8 * values.len())?;
        Ok(Knots { degree, values })
    }

    /// The layout that is as smooth at a degree that is `steps` lower, if each knot is pinned and repeats that often.
    pub(super) fn lowered(&self, steps: usize) -> Option<Self> {
        let interior = &self.sites[1..self.sites.len() - 1];
        let possible = interior.iter().all(|site| site.pinned && site.repeats > steps);
        possible.then(|| Self::new(self.domain(), interior.iter().map(|site| (site.t, site.repeats - steps))))
    }

    /// The same pins, with as many knots between them as `density` asks for, times `margin`.
    pub(super) fn respread(&self, density: &Density, margin: f64, rules: KnotRules, cx: &Context) -> Result<Self> {
        let mut sites = cx.with_capacity(self.sites.len() + 16)?;
        sites.push(self.sites[0]);
        for &pin in self.sites[1..].iter().filter(|site| site.pinned) {
            let mass = density.mass([sites[sites.len() - 1].t, pin.t]);
            extend(&mut sites, pin, (mass * margin).ceil() as usize, (density, mass), rules, cx)?;
        }
        Self { sites }.with_room(rules, cx)
    }

    /// Adds knots around the spans that `density`, which has one mass for each, finds too long. The others stay.
    pub(super) fn repair(&self, density: &Density, rules: KnotRules, cx: &Context) -> Result<Self> {
        const NEIGHBOURS: usize = 2;
        let failing = |span: &usize| density.masses[*span] > 1.0;
        let mut moves = cx.filled(self.sites.len(), false)?;
        for span in (0..density.masses.len()).filter(failing) {
            let free = |site: &usize| !self.sites[*site].pinned;
            let before = (0..=span).rev().take(NEIGHBOURS).take_while(free);
            before.chain((span + 1..).take(NEIGHBOURS).take_while(free)).for_each(|site| moves[site] = true);
        }
        let (mut sites, mut first) = (cx.with_capacity(self.sites.len() + 16)?, 0);
        sites.push(self.sites[0]);
        for (last, &site) in self.sites.iter().enumerate().skip(1).filter(|(last, _)| !moves[*last]) {
            if (first..last).any(|span| failing(&span)) {
                let mass = density.masses[first..last].iter().sum::<f64>();
                let count = ((1.05 * mass).ceil() as usize).max(last - first + 1);
                extend(&mut sites, site, count, (density, mass), rules, cx)?;
            } else {
                cx.push(&mut sites, site)?;
                cx.tick(16)?;
            }
            first = last;
        }
        Ok(Self { sites })
    }

    /// Halves spans until the conditions at the two ends of each run do not overlap.
    pub(super) fn with_room(mut self, rules: KnotRules, cx: &Context) -> Result<Self> {
        if 2 * rules.ends[0].points().max(rules.ends[1].points()).max(2) <= rules.degree + 1 {
            return Ok(self);
        }
        let knots = self.knots(rules.degree, cx)?;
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
        self.sites.sort_by(|a, b| a.t.total_cmp(&b.t).then(b.pinned.cmp(&a.pinned)));
        self.sites.dedup_by_key(|site| site.t);
        Ok(self)
    }
}

/// Continues `sites` up to `end` with `count` spans, over which the density has `mass`.
fn extend(
    sites: &mut Vec<Site>,
    end: Site,
    count: usize,
    (density, mass): (&Density, f64),
    rules: KnotRules,
    cx: &Context,
) -> Result<()> {
    // Early estimates can be well above the final count, so only a hopeless one is refused.
    if sites.len().saturating_add(count) / 4 > rules.most_points {
        fail!(LimitExceeded, "the tolerance needs more control points than max_points, {}", rules.most_points);
    }
    cx.reserve(sites, count.max(1))?;
    cx.tick(count.saturating_mul(16))?;
    if count > 1 {
        let start = sites[sites.len() - 1].t;
        density.divide([start, end.t], mass, count, |t| {
            sites.push(Site { t, repeats: 1, pinned: false });
            cx.tick(50)
        })?;
    }
    sites.push(end);
    Ok(())
}

/// The knots that let the result follow a jump in derivative `order` at `joint` within `error`. Where the source's
/// multiplicity or the required continuity forbids repeating one knot, they are simple and close together.
pub(super) fn pins(
    joint: &Discontinuity,
    order: usize,
    error: f64,
    rules: KnotRules,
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
