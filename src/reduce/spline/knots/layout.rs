//! The result's knots in one direction. A *pin* is a knot that must stay where it is, because the source is less smooth
//! there. The simple knots between the pins are free to move.

use super::density::{Density, Stretch};
use super::spacing::Spacing;
use crate::geometry::spline::Knots;
use crate::reduce::spline::least_squares::conditions::{Conditions, has_room};
use crate::reduce::spline::tuning::{LOCAL_MARGIN, MOVING_NEIGHBOURS};
use crate::{Context, Result};

/// Room for so many more knots is made at once, which is enough for most curves.
const SPARE_SITES: usize = 16;

/// What every layout of one direction obeys.
#[derive(Clone, Copy)]
pub(crate) struct KnotRules<'a> {
    pub(super) degree: usize,
    pub(super) conditions: Conditions,
    /// The highest multiplicity that the required continuity allows.
    pub(super) most_repeats: usize,
    /// A search that needs more control points is given up.
    pub(super) most_points: usize,
    pub(super) spacing: Spacing<'a>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Site {
    pub(crate) t: f64,
    pub(crate) repeats: usize,
    pub(crate) pinned: bool,
}

impl Site {
    fn free(t: f64) -> Self {
        Self { t, repeats: 1, pinned: false }
    }
}

/// The distinct knots in order, with the ends of the domain, which are pinned.
#[derive(Clone, PartialEq)]
pub(crate) struct KnotLayout {
    pub(super) sites: Vec<Site>,
}

impl KnotLayout {
    /// Pins the (value, multiplicity) pairs that lie inside `domain`.
    pub(crate) fn new(domain: [f64; 2], pins: impl Iterator<Item = (f64, usize)>) -> Self {
        let mut layout = Self { sites: domain.map(|t| Site { t, repeats: 0, pinned: true }).to_vec() };
        layout.pin(pins);
        layout
    }

    pub(crate) fn pin(&mut self, pins: impl Iterator<Item = (f64, usize)>) {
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

    pub(super) fn with_pins(&self, pins: Vec<(f64, usize)>) -> Self {
        let mut layout = self.clone();
        layout.pin(pins.into_iter());
        layout
    }

    fn domain(&self) -> [f64; 2] {
        [self.sites[0].t, self.sites[self.sites.len() - 1].t]
    }

    pub(crate) fn breaks(&self) -> Vec<f64> {
        self.sites.iter().map(|site| site.t).collect()
    }

    /// The number of spans.
    pub(crate) fn spans(&self) -> usize {
        self.sites.len() - 1
    }

    /// Whether every knot is pinned, so that there can be no fewer.
    pub(crate) fn is_pinned(&self) -> bool {
        self.sites.iter().all(|site| site.pinned)
    }

    /// The first span that starts at `t` or later.
    pub(crate) fn span_from(&self, t: f64) -> usize {
        self.sites.partition_point(|site| site.t < t)
    }

    pub(crate) fn points(&self, degree: usize) -> usize {
        self.sites.iter().map(|site| site.repeats).sum::<usize>() + degree + 1
    }

    pub(crate) fn knots(&self, degree: usize, cx: &Context) -> Result<Knots> {
        let (count, [start, end]) = (self.points(degree) + degree + 1, self.domain());
        let mut values = cx.with_capacity(count)?;
        values.resize(degree + 1, start);
        for site in &self.sites {
            match site.repeats {
                1 => values.push(site.t),
                repeats => values.extend(std::iter::repeat_n(site.t, repeats)),
            }
        }
        values.resize(count, end);
        cx.tick(8 * count)?;
        Ok(Knots { degree, values })
    }

    /// The layout that is as smooth at a degree that is `steps` lower, if each knot is pinned and repeats that often.
    pub(crate) fn lowered(&self, steps: usize) -> Option<Self> {
        let interior = &self.sites[1..self.sites.len() - 1];
        let possible = interior.iter().all(|site| site.pinned && site.repeats > steps);
        possible.then(|| Self::new(self.domain(), interior.iter().map(|site| (site.t, site.repeats - steps))))
    }

    /// The stretches of `density` between the pins, each with the pin at its end.
    fn stretches<'a>(&'a self, density: &'a Density) -> impl Iterator<Item = (Stretch, Site)> + 'a {
        let (mut first, mut start) = (0, self.sites[0].t);
        self.sites[1..].iter().filter(|site| site.pinned).map(move |&pin| {
            let stretch = density.stretch(first, [start, pin.t]);
            (first, start) = (stretch.first, pin.t);
            (stretch, pin)
        })
    }

    /// The same pins, with as many knots between them as `density` asks for, times `margin`.
    pub(super) fn respread(&self, density: &Density, margin: f64, rules: &KnotRules, cx: &Context) -> Result<Self> {
        let mut spread = Self { sites: cx.with_capacity(self.sites.len() + SPARE_SITES)? };
        spread.sites.push(self.sites[0]);
        for (stretch, pin) in self.stretches(density) {
            spread.extend(density, stretch, whole_spans(stretch.mass * margin), rules, cx)?;
            spread.sites.push(pin);
        }
        spread.with_room(rules, cx)
    }

    /// About how many control points `respread` would give.
    pub(super) fn points_if_spread(&self, density: &Density, margin: f64, degree: usize) -> usize {
        let points =
            |(stretch, pin): (Stretch, Site)| (whole_spans(stretch.mass * margin) - 1).saturating_add(pin.repeats);
        self.stretches(density).map(points).fold(degree + 1, usize::saturating_add)
    }

    /// As `respread`, with the largest margin that gives no more than so many `points`, if the pins allow that.
    pub(super) fn respread_to(
        &self,
        density: &Density,
        points: usize,
        rules: &KnotRules,
        cx: &Context,
    ) -> Result<Self> {
        let masses = cx.collect(self.stretches(density).map(|(stretch, _)| stretch.mass))?;
        let free = self.sites.iter().filter(|site| !site.pinned).count();
        let spans = (points + free + masses.len()).saturating_sub(self.points(rules.degree));
        let (mut margin, mut step) = (0.0, spans as f64 / density.total());
        for _ in 0..f32::MANTISSA_DIGITS {
            if masses.iter().map(|mass| whole_spans(mass * (margin + step))).sum::<usize>() <= spans {
                margin += step;
            }
            step *= 0.5;
            cx.tick(8 * masses.len())?;
        }
        self.respread(density, margin, rules, cx)
    }

    /// Adds knots around the spans that `density`, which has one mass for each, finds too long. The others stay.
    pub(super) fn refined(&self, density: &Density, rules: &KnotRules, cx: &Context) -> Result<Self> {
        let mut moves = cx.filled(self.sites.len(), false)?;
        for (span, _) in density.masses.iter().enumerate().filter(|(_, mass)| **mass > 1.0) {
            let free = |site: &usize| !self.sites[*site].pinned;
            let before = (0..=span).rev().take(MOVING_NEIGHBOURS).take_while(free);
            before.chain((span + 1..).take(MOVING_NEIGHBOURS).take_while(free)).for_each(|site| moves[site] = true);
        }
        let (mut refined, mut first) = (Self { sites: cx.with_capacity(self.sites.len() + SPARE_SITES)? }, 0);
        refined.sites.push(self.sites[0]);
        for (last, &site) in self.sites.iter().enumerate().skip(1).filter(|(last, _)| !moves[*last]) {
            if last > first + 1 || density.masses[first] > 1.0 {
                let mass = density.masses[first..last].iter().sum();
                let stretch = Stretch { first, range: [self.sites[first].t, site.t], mass };
                refined.extend(density, stretch, whole_spans(LOCAL_MARGIN * mass).max(last - first + 1), rules, cx)?;
            }
            cx.push(&mut refined.sites, site)?;
            first = last;
        }
        cx.tick(16 * self.sites.len())?;
        Ok(refined)
    }

    /// Adds the knots that cut a `stretch` into `count` spans, and makes room for the one at its end.
    fn extend(
        &mut self,
        density: &Density,
        stretch: Stretch,
        count: usize,
        rules: &KnotRules,
        cx: &Context,
    ) -> Result<()> {
        if self.sites.len().saturating_add(count) > rules.most_points {
            fail!(LimitExceeded, "the tolerance needs far more control points than max_points");
        }
        // No more knots than these can be told apart.
        let count = count.min(whole_spans(2.0 * (stretch.range[1] - stretch.range[0]) / rules.spacing.step));
        cx.reserve(&mut self.sites, count)?;
        if count > 1 {
            density.divide(stretch, count, &rules.spacing, |t| self.sites.push(Site::free(t)));
        }
        cx.tick(count.saturating_mul(64))
    }

    /// Adds simple knots at `places`, where there are none yet.
    pub(super) fn insert(&mut self, places: impl Iterator<Item = f64>) {
        self.sites.extend(places.map(Site::free));
        self.sites.sort_by(|a, b| a.t.total_cmp(&b.t).then(b.pinned.cmp(&a.pinned)));
        self.sites.dedup_by_key(|site| site.t);
    }

    /// Divides spans until the conditions at the two ends of each run do not overlap.
    pub(super) fn with_room(mut self, rules: &KnotRules, cx: &Context) -> Result<Self> {
        if rules.conditions.most_points() <= rules.degree + 1 {
            return Ok(self);
        }
        let (knots, mut added) = (self.knots(rules.degree, cx)?, Vec::new());
        for ([first, last], ends) in rules.conditions.runs(&knots).filter(|(indices, ends)| !has_room(*indices, *ends))
        {
            let lacking = ends[0].points() + ends[1].points() - (last - first + 1);
            let length = |span: &usize| knots.values[span + 1] - knots.values[*span];
            let longest = (first + rules.degree..=last).max_by(|a, b| length(a).total_cmp(&length(b))).unwrap_or(last);
            let room = length(&longest) / (lacking + 1) as f64;
            cx.extend(
                &mut added,
                (1..lacking + 1).map(|i| rules.spacing.place(knots.values[longest] + room * i as f64, room)),
            )?;
        }
        self.insert(added.into_iter());
        Ok(self)
    }
}

/// The number of spans for a mass: at least one. This is `ceil` without a call to the system's library.
fn whole_spans(mass: f64) -> usize {
    (mass.next_down() as usize).saturating_add(1)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::reduce::End;

    fn rules(source: &Knots, end: End) -> KnotRules<'_> {
        let conditions = Conditions { ends: [end; 2], corner: End::G1, keeps_angle: false };
        KnotRules { degree: 3, conditions, most_repeats: 4, most_points: 100, spacing: Spacing::new(source, false) }
    }

    #[test]
    fn spreading_keeps_the_pins_and_meets_a_count() {
        let (source, cx) = (Knots::bezier(5, [0.0, 3.0]), Context::new());
        let (rules, layout) = (rules(&source, End::G1), KnotLayout::new([0.0, 3.0], [(1.0, 2), (7.0, 1)].into_iter()));
        let density = Density { breaks: vec![0.0, 3.0].into(), masses: vec![5.9] };
        let knots = layout.respread(&density, 1.0, &rules, &cx).unwrap().knots(3, &cx).unwrap();
        assert_eq!(knots.values[3..11], [0.0, 0.5, 1.0, 1.0, 1.5, 2.0, 2.5, 3.0]);
        assert_eq!(layout.respread_to(&density, 13, &rules, &cx).unwrap().points(3), 13);
        assert!(layout.respread(&density, 20.0, &rules, &cx).is_err());
    }

    #[test]
    fn refining_leaves_distant_knots_alone() {
        let (source, cx) = (Knots::bezier(5, [0.0, 10.0]), Context::new());
        let mut layout = KnotLayout::new([0.0, 10.0], std::iter::empty());
        layout.insert((1..10).map(f64::from));
        let mut density = Density { breaks: layout.breaks().into(), masses: vec![0.8; 10] };
        density.masses[0] = 1.5;
        let breaks = layout.refined(&density, &rules(&source, End::G1), &cx).unwrap().breaks();
        assert_eq!(breaks[4..], layout.breaks()[3..]);
    }

    #[test]
    fn end_conditions_get_room() {
        let source = Knots::bezier(5, [0.0, 3.0]);
        let layout =
            KnotLayout::new([0.0, 3.0], std::iter::empty()).with_room(&rules(&source, End::C(2)), &Context::new());
        assert_eq!(layout.unwrap().breaks(), [0.0, 1.0, 2.0, 3.0]);
    }
}
