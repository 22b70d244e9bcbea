//! Which knots the source dictates: at its corners, at jumps in its derivatives that the spans would not follow, and, as
//! a last resort, at its own knots.

use super::density::Density;
use super::fit::Fit;
use super::layout::{KnotLayout, KnotRules};
use crate::geometry::spline::Knots;
use crate::reduce::spline::source::bundle::CurveBundle;
use crate::reduce::spline::source::joints::Discontinuity;
use crate::reduce::spline::tuning::{FEW_KNOTS, PACKED_STEPS, PIN_REACH, PIN_WIDTH};

/// A knot and its multiplicity.
pub(super) type Pin = (f64, usize);

/// What is known about one direction of the source, and the rules of its result.
#[derive(Clone, Copy)]
pub(super) struct Pins<'a> {
    pub(super) bundle: &'a CurveBundle<'a>,
    pub(super) knots: &'a Knots,
    pub(super) joints: &'a [Discontinuity],
    /// A smaller gap between two pieces of the source is closed.
    pub(super) least_jump: f64,
    pub(super) rules: &'a KnotRules<'a>,
}

impl<'a> Pins<'a> {
    /// The knots that let the result follow a jump in derivative `order` at `joint` within `error`. Where the source's
    /// multiplicity or the required continuity forbids repeating one knot, they are simple and close together.
    pub(super) fn at(self, joint: &Discontinuity, order: usize, error: f64) -> impl Iterator<Item = Pin> + use<'a> {
        let (rules, is_knot) = (self.rules, joint.declared.is_some());
        let (needed, [first, last]) = (rules.degree + 1 - order, joint.range);
        let repeated = needed == 1 || (is_knot && needed <= rules.most_repeats);
        let reach = if repeated || order == 0 { f64::INFINITY } else { joint.reach(order, error) };
        let width = (PIN_WIDTH * reach.min(joint.unit))
            .max(last - first)
            .max(rules.spacing.longest_step() * (needed - 1) as f64);
        let (count, middle) = (if repeated { 1 } else { needed }, first + 0.5 * (last - first));
        (0..count).map(move |i| match repeated {
            true => (if is_knot { first } else { rules.spacing.place(middle, 0.0) }, needed),
            false => (rules.spacing.place(middle + width * (i as f64 / (needed - 1) as f64 - 0.5), 0.0), 1),
        })
    }

    /// The layout with only the corners, and the gaps that are wider than `target`.
    pub(super) fn corners(self, target: f64) -> KnotLayout {
        let order = move |joint: &Discontinuity| joint.rough_order(0.0, target).or(joint.corner.then_some(1));
        let pins = self.joints.iter().filter_map(|joint| Some(self.at(joint, order(joint)?, target)));
        KnotLayout::new(self.bundle.domain(), pins.flatten())
    }

    /// Pins for the jumps that spans of the forecast length would not follow. Jumps that are too close together for
    /// that to be clear are added to the density instead.
    pub(super) fn forecast(self, density: &mut Density, target: f64) -> Vec<Pin> {
        let (mut found, [start, end], mut index) = (Vec::new(), self.bundle.domain(), 0);
        for joint in self.joints {
            index = density.index_from(index, joint.range[0]);
            let sides = [index.saturating_sub(1), density.index_from(index, joint.range[1])];
            let length = sides.iter().map(|&i| density.length(i) / density.masses[i]).fold(end - start, f64::min);
            if let Some(order) = joint.rough_order(length.min(PIN_REACH * joint.unit), target) {
                found.extend(self.at(joint, order, target));
            } else if let Some(order) = joint.rough_order(length, target) {
                let reach = joint.reach(order, target);
                for i in sides {
                    density.masses[i] = density.masses[i].max(density.length(i).min(reach) / reach);
                }
            }
        }
        found
    }

    /// Pins for the jumps that explain the error of a span that failed.
    pub(super) fn blamed(self, fit: &Fit, density: &Density, target: f64) -> Vec<Pin> {
        let mut span = 0;
        let blamed = |joint: &Discontinuity| {
            span = density.index_from(span, joint.range[0]);
            let length = (fit.solution.errors[span] > target).then(|| density.length(span) / density.masses[span])?;
            Some(self.at(joint, joint.rough_order(length, target)?, target))
        };
        self.joints.iter().filter_map(blamed).flatten().collect()
    }

    /// The spans that are above `target`, but too short to be split.
    pub(super) fn unsplittable(self, fit: &Fit, target: f64) -> impl Iterator<Item = [f64; 2]> {
        let spacing = self.rules.spacing;
        fit.spans_above(target).filter(move |&[start, end]| !spacing.can_split(start, end))
    }

    /// Knots as close as they may be on both sides of those spans. Only they can lower the error there, and splitting
    /// the long spans beside it would leave a long trail of knots on the way to them.
    pub(super) fn packed(self, fit: &Fit, target: f64) -> Vec<Pin> {
        let spacing = &self.rules.spacing;
        let reaches = (0..=PACKED_STEPS).map(|steps| steps as f64 * spacing.longest_step());
        let beside = |[start, end]: [f64; 2]| reaches.clone().flat_map(move |reach| [start - reach, end + reach]);
        self.unsplittable(fit, target).flat_map(beside).map(|t| (spacing.place(t, 0.0), 1)).collect()
    }

    /// The source's knots in the spans that have `failed`, at `most` so often each. Errors that new knots do not lower
    /// come from what happens at these.
    pub(super) fn own(self, failed: impl Iterator<Item = [f64; 2]>, most: usize) -> Vec<Pin> {
        let most = self.rules.most_repeats.min(most).max(1);
        let inside = failed.map(|[start, end]| self.knots.inside([start.next_down(), end.next_up()]));
        let few = inside.filter(|knots| knots.clone().nth(FEW_KNOTS).is_none());
        few.flatten().map(|(t, own)| (t, self.repeats(t, own).clamp(1, most))).collect()
    }

    /// The source's knots, repeated so that the result is as smooth as the source or as the degree allows. A knot that
    /// needs no repeat at all, since the source is smoother than that, is kept `kept` times: 0 or 1.
    pub(super) fn own_layout(self, kept: usize) -> KnotLayout {
        let (domain, most) = (self.bundle.domain(), self.rules.most_repeats);
        KnotLayout::new(domain, self.knots.inside(domain).map(|(t, own)| (t, self.repeats(t, own).clamp(kept, most))))
    }

    /// The multiplicity at which the result is as smooth as the source is at the knot `t`, which it has `own` times.
    /// Readers refuse a knot that lets a spline jump, so it gets one only if the source does jump there.
    fn repeats(self, t: f64, own: usize) -> usize {
        let [start, end] = self.bundle.domain();
        let jumps = own > self.bundle.degree && start < t && t < end && self.bundle.jump_at(t) > self.least_jump;
        (own + self.rules.degree).saturating_sub(self.bundle.degree).min(self.rules.degree + usize::from(jumps))
    }
}
