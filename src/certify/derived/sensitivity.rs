//! How far the model moves when one spline does. `docs/guarantee.md` has the argument.

use super::continuation::{amplification, beyond, continued, covered, seam};
use super::footprint::spline_box;
use super::influence::{Influence, SKEW_OFFSET, refusal};
use super::offset::OffsetBound;
use super::polygon::turning;
use super::region::{Region, WITHIN, domain, excess, or_domain};
use super::stretch::{EdgeRule, PathRange, Stretch};
use crate::geometry::affine::{Affine, scales};
use crate::geometry::spline::Spline;
use crate::geometry::vector;
use crate::kernel::{Axis, rounding};
use crate::{Context, Error, Result};

/// A curve in parameter space may move by at most this share of its largest coordinate.
const REACH_MARGIN: f64 = 1.0 / 16.0;
/// This share covers the rounding when a tolerance is converted to a spline's units, and a bound back to millimetres.
const UNIT_ROUNDING: f64 = 1e-12;
/// The most radians by which a tangent or normal may turn under an offset.
const WIDEST_ANGLE: f64 = 0.5;

/// A spline of a file, with the range that its record states and how far its control points may be from that record's.
#[derive(Clone, Copy)]
pub(crate) struct StatedSpline<'a> {
    pub(crate) spline: &'a Spline,
    pub(crate) range: Region,
    pub(crate) slack: f64,
}

/// The parameters at which the model reads a spline, and the shapes that are swept from it.
#[derive(Default)]
pub(crate) struct UsedParameters {
    pub(crate) region: Region,
    /// How many of its own widths past a rail a ruled surface is read.
    pub(crate) past_rails: f64,
    /// How many of its own lengths past an end an extrusion is read whose vector starts where the spline does.
    pub(crate) past_ends: f64,
}

impl UsedParameters {
    /// How many times further than the spline a ruled surface moves. The spline may be part of both rails.
    fn leverage(&self) -> f64 {
        1.0 + 2.0 * self.past_rails
    }

    pub(crate) fn is_outside(&self, spline: &Spline) -> bool {
        beyond(spline, self.region) != WITHIN || self.leverage() > 1.0
    }
}

/// The model moves by at most `gain` millimetres for each unit by which the spline moves within `region`, by what its
/// `offset` says for each radian by which the tangent or normal turns, and by `jump` millimetres more in any case.
pub(crate) struct Sensitivity<'a> {
    pub(crate) source: StatedSpline<'a>,
    pub(crate) gain: f64,
    pub(crate) offset: Option<OffsetBound>,
    jump: f64,
    /// The domain, and whatever the model reads outside it.
    pub(crate) region: Region,
    /// For each direction, whether the model reads it round its seam, so that it must stay closed.
    pub(crate) wraps: [bool; 2],
    /// The further millimetres for each unit by which the start of a curve moves.
    start_gain: f64,
    /// All this holds while the spline moves by no more than `reach` and its polygon turns by no more than `turning`.
    pub(crate) reach: f64,
    turning: Option<f64>,
    /// How far a trimming curve runs outside the domain of its surface, and how far a result may if the margin is kept.
    pub(crate) overshoot: f64,
    allowance: f64,
}

impl<'a> Sensitivity<'a> {
    /// The sensitivity to a spline, apart from its uses in the parameters of a surface.
    pub(crate) fn new(
        source: StatedSpline<'a>,
        influence: Influence,
        used: UsedParameters,
        is_in_space: bool,
        cx: &Context,
    ) -> Result<Self> {
        let spline = source.spline;
        let region = covered(spline, used.region, cx)?;
        let goes_round = |axis: Axis| excess(used.region[axis], region[axis]) > 0.0;
        let wraps = [goes_round(Axis::U), spline.knots.len() == 2 && goes_round(Axis::V)];
        let outside = beyond(spline, region);
        let offset = influence.offsets.map(|offsets| OffsetBound::new(offsets, spline, outside, cx)).transpose()?;
        let direct = if is_in_space { influence.gain() * used.leverage() } else { 0.0 };
        let mut gain = direct + offset.as_ref().map_or(0.0, |offset| offset.per_unit);
        let turning = influence.by_length.then(|| 2.0 * turning(spline) + std::f64::consts::PI);
        if let Some(most) = turning {
            if spline.knots.len() != 1 || outside != WITHIN {
                return Err(refusal("part of a rail whose length does not follow from its control points"));
            }
            // Curves within d of each other that turn by at most K differ in length by at most d (2 + K), on any
            // part (Fáry). Points of equal relative length then lie within d + 2 d (2 + K).
            gain *= 5.0 + 2.0 * most;
        }
        if !(gain + offset.as_ref().map_or(0.0, |offset| offset.per_radian)).is_finite() {
            fail!(Unsupported, "the scale at which the model uses the spline has no bound");
        }
        let start_gain = if used.past_ends > 0.0 { direct * used.past_ends } else { 0.0 };
        let (jump, overshoot, reach, allowance) = (0.0, 0.0, f64::INFINITY, f64::INFINITY);
        Ok(Self { source, gain, offset, jump, region, wraps, start_gain, reach, turning, overshoot, allowance })
    }

    /// Adds a use of the curve in the parameters of a surface, where `placement` puts it. `speeds` bounds the derivatives
    /// of that surface near a path. Returns whether the effect of this use is finite.
    pub(crate) fn add_host(
        &mut self,
        surface: Influence,
        placement: Option<&Affine>,
        edges: EdgeRule,
        speeds: impl Fn(&mut Stretch, [PathRange; 2]) -> Result<[f64; 2]>,
        cx: &Context,
    ) -> Result<bool> {
        if surface.follows_tangent() {
            return Err(refusal(SKEW_OFFSET));
        }
        self.reach = self.reach.min(self.widest_reach());
        // A part of the curve may be read outside the range that its own record states.
        let range = if self.is_read_outside() { self.region } else { self.source.range };
        let (millimetres, scale) = (surface.gain(), scales(placement)[1]);
        let edges =
            if let EdgeRule::ShrinkMargin(least) = edges { EdgeRule::ShrinkMargin(least * scale) } else { edges };
        let measure = |is_tight| {
            let mut stretch = Stretch::new(surface, self.reach * scale, edges);
            let window = spline_box(self.source.spline, range, placement, is_tight, cx)?;
            let paths = window.map(|range| PathRange::new(range, stretch.margin));
            speeds(&mut stretch, paths).map(|speeds| (stretch.finish(speeds), stretch))
        };
        let (factor, stretch) = match measure(false) {
            Ok(found) if !found.1.is_cramped => found,
            Ok(_) | Err(Error::Unsupported(_)) => measure(true)?,
            Err(error) => return Err(error),
        };
        let gain = scale * factor * millimetres;
        self.reach = self.reach.min(stretch.margin / scale);
        (self.overshoot, self.allowance) =
            (self.overshoot.max(stretch.overshoot), self.allowance.min(stretch.allowance));
        (self.gain, self.jump) = (self.gain.max(gain), self.jump.max(stretch.jump * millimetres));
        Ok((gain + stretch.jump).is_finite())
    }

    fn widest_reach(&self) -> f64 {
        (rounding::largest(self.source.spline.points()) * REACH_MARGIN).max(f64::MIN_POSITIVE)
    }

    /// Whether the edges of a surface have taken much from the reach of a trimming curve.
    pub(crate) fn is_confined(&self) -> bool {
        self.reach < 0.99 * self.widest_reach()
    }

    pub(crate) fn is_read_outside(&self) -> bool {
        self.region != domain(self.source.spline)
    }

    /// The millimetres of `tolerance` that are left for the movement of the spline. Under an offset that is half, and
    /// the other half goes to the turning of its normal.
    pub(crate) fn budget(&self, tolerance: f64) -> Result<f64> {
        if self.jump >= tolerance {
            let cause = "the curve lies on a surface whose seam, tears or offset creases leave gaps";
            fail!(Unattainable, "{cause} of {:e} mm", self.jump);
        }
        Ok((tolerance * (1.0 - 4.0 * UNIT_ROUNDING) - self.jump) / if self.offset.is_some() { 2.0 } else { 1.0 })
    }

    /// How far the spline may move in its own units within `budget`. Its slack counts against that.
    pub(crate) fn distance_limit(&self, budget: f64) -> Result<f64> {
        let slack = self.source.slack;
        let (limit, apart) = ((budget / self.gain).min(self.reach).min(f64::MAX) - slack, slack * self.gain);
        if limit <= 0.0 {
            fail!(Unattainable, "the segments are up to {apart:e} mm apart, which leaves none of the tolerance");
        }
        Ok(limit)
    }

    /// How many radians the spline may turn within `budget`, if that matters.
    pub(crate) fn angle_limit(&self, budget: f64) -> Option<f64> {
        self.offset.as_ref().map(|offset| (budget / offset.per_radian).min(WIDEST_ANGLE))
    }

    /// A bound on how far the start of a curve moves, if no point moves further than `distance`.
    fn start_moves(&self, result: &Spline, distance: f64) -> f64 {
        let StatedSpline { spline: source, range, slack } = self.source;
        let start = [or_domain(range, source)[0][0]];
        let (Ok(old), Ok(new)) = (source.evaluate(&start), result.evaluate(&start)) else { return distance };
        let noise =
            |spline: &Spline| rounding::gamma(64 * (spline.knots[0].degree + 1)) * rounding::largest(spline.points());
        distance.min(vector::distance(&old, &new) + noise(source) + noise(result) + slack)
    }

    /// A bound in millimetres on the effect of `result`, unless that departs too far from the source for one. Within
    /// their domain the two are no more than `distance` and `angle` apart.
    pub(crate) fn bound(&self, result: &Spline, mut distance: f64, angle: f64, cx: &Context) -> Result<Option<f64>> {
        let StatedSpline { spline: source, slack, .. } = self.source;
        if self.is_read_outside() {
            let (old, old_rounding) = continued(source, self.region, cx)?;
            let (new, new_rounding) = continued(result, self.region, cx)?;
            distance = distance.max(old.distance(&new, cx)?.upper + old_rounding + new_rounding);
        }
        distance += slack * amplification(source, self.region);
        if distance > self.reach || self.turning.is_some_and(|most| turning(result) > most) {
            return Ok(None);
        }
        for axis in Axis::BOTH.into_iter().filter(|&axis| self.wraps[axis]) {
            if seam(result, axis, cx)?.is_none() {
                fail!(Unattainable, "the file uses the spline round its seam, and the result would not be closed");
            }
        }
        let swung = if self.start_gain > 0.0 { self.start_gain * self.start_moves(result, distance) } else { 0.0 };
        let turned = self.offset.as_ref().map_or(Ok(0.0), |offset| offset.bound([source, result], angle, cx))?;
        Ok(Some((distance * self.gain + swung + turned + self.jump) * (1.0 + UNIT_ROUNDING)))
    }

    /// The bound for a trimming curve after its own `placement`, unless it is infinite or has a gap above `widest_gap`.
    /// `edges` is the rule with which its hosts were added.
    pub(crate) fn for_trim(&self, placement: Option<&Affine>, edges: EdgeRule, widest_gap: f64) -> Option<TrimBound> {
        let (shrinkage, gap) = (scales(placement)[0], self.jump);
        let (factor, reach) = (self.gain / shrinkage, self.reach * shrinkage);
        let allowance = if matches!(edges, EdgeRule::KeepMargin) { self.allowance } else { f64::INFINITY };
        (factor.is_finite() && gap <= widest_gap).then_some(TrimBound { factor, gap, reach, allowance })
    }
}

/// What a distance from a trimming curve amounts to on its surface.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct TrimBound {
    pub(crate) factor: f64,
    gap: f64,
    pub(crate) reach: f64,
    allowance: f64,
}

impl TrimBound {
    /// The millimetres for a curve within `distance` that runs `overshoot` outside the domain, if the bound covers it.
    pub(crate) fn on_surface(&self, distance: f64, overshoot: f64) -> Option<f64> {
        let is_covered = distance <= self.reach && overshoot <= self.allowance;
        is_covered.then(|| ((distance * self.factor).next_up() + self.gap).next_up())
    }
}
