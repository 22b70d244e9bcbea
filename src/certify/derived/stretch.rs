//! How much a surface lengthens a path in its parameters. That turns the error of a trimming curve into a length.

use super::continuation::{growth, is_far_out};
use super::influence::Influence;
use super::motion::unless_undefined;
use super::normals::Bending;
use super::region::{Beyond, NO_RANGE, WITHIN, either_way, excess, overshoot};
use super::speeds::{Envelope, SplineBounds};
use crate::Result;
use crate::geometry::affine::{Affine, Point, difference, unit};
use crate::geometry::vector::{cross, distance, length};
use crate::kernel::{Axis, Side};

/// This factor covers the rounding of the few operations that lead to a bound.
const SAFETY: f64 = 1.0 + 1e-9;
/// A trimming curve at the edge of a spline may move past it by this share of the outermost span, over the degree and
/// the spread of the weights. The bound on the speeds then grows by about an eighth.
const PAST_THE_EDGE: f64 = 1.0 / 16.0;

/// How a bound treats the edges of a spline's domain, outside which its speeds grow quickly.
#[derive(Clone, Copy)]
pub(crate) enum EdgeRule {
    /// The margin shrinks so that a path gets only a little further outside than its box, but not below about this.
    ShrinkMargin(f64),
    /// The margin stays, and the bound holds only for paths that get no further outside than an allowance.
    KeepMargin,
}

/// The parameters of one direction that a path runs over, apart from its margin.
#[derive(Clone, Copy)]
pub(crate) struct PathRange {
    pub(crate) range: [f64; 2],
    /// A bound on their magnitude however they are counted, margin included.
    pub(crate) reach: f64,
    /// Whether they may count from 0 at the start of the curve or surface to 1 at its end, as some exporters have it.
    pub(crate) may_be_relative: bool,
}

impl PathRange {
    pub(super) fn new(range: [f64; 2], margin: f64) -> Self {
        Self { range, reach: range[0].abs().max(range[1].abs()) + margin, may_be_relative: false }
    }

    pub(super) fn widened(self, margin: f64) -> [f64; 2] {
        [self.range[0] - margin, self.range[1] + margin]
    }

    /// The range on the basis of a curve or surface that is trimmed to `limits`.
    pub(crate) fn within(self, limits: [f64; 2]) -> Self {
        if limits == NO_RANGE {
            return self;
        }
        let range = either_way(self.range, limits, limits[1] - limits[0]);
        Self { range, reach: self.reach + limits[0].abs().max(limits[1].abs()), ..self }
    }
}

/// What is known of a path that stays within `margin` of a box of a surface's parameters. Each curve or surface that
/// the surface is derived from adds to it.
pub(crate) struct Stretch {
    edges: EdgeRule,
    pub(super) margin: f64,
    /// Radians per unit of an angular parameter.
    pub(super) angle: f64,
    /// The distances of the offsets above the surface that has been reached, in its coordinates. The first is the sum of
    /// all, and the second leaves out the uppermost.
    pub(crate) offset: f64,
    inner_offset: f64,
    /// A bound on the gaps that the path may cross, added up.
    pub(super) jump: f64,
    /// How far the box reaches outside the domain of a spline, and how far a path may if the margin is kept.
    pub(super) overshoot: f64,
    pub(super) allowance: f64,
    /// Whether the box comes so near to the edge of a spline that a smaller one would give a better bound.
    pub(super) is_cramped: bool,
}

impl Stretch {
    /// The start of a walk from a surface that has this influence.
    pub(super) fn new(surface: Influence, margin: f64, edges: EdgeRule) -> Self {
        let (offset, inner_offset) =
            surface.offsets.map_or((0.0, 0.0), |all| (all.distance / surface.gain(), all.inner));
        let (angle, allowance) = (surface.units.angle, f64::INFINITY);
        Self { edges, margin, angle, offset, inner_offset, jump: 0.0, overshoot: 0.0, allowance, is_cramped: false }
    }

    pub(crate) fn has_offset(&self) -> bool {
        self.offset > 0.0
    }

    /// Steps down from an offset surface to its basis.
    pub(crate) fn add_offset(&mut self, distance: f64) {
        self.inner_offset = if self.has_offset() { self.inner_offset + distance.abs() } else { 0.0 };
        self.offset += distance.abs();
    }

    /// Steps down into the coordinates of a basis that is enlarged by a factor between `least` and `most`.
    pub(crate) fn enter_basis(&mut self, [least, most]: [f64; 2]) {
        let times = |distance: f64, factor: f64| if distance > 0.0 { unless_undefined(distance * factor) } else { 0.0 };
        self.offset = times(self.offset, 1.0 / least);
        self.inner_offset = times(self.inner_offset, most / (least * least));
    }

    /// Whether the offsets can be bounded on a surface. An offset needs a normal. An offset of an offset needs the lower
    /// one to stay short of the centres of curvature, where its normal turns round.
    pub(super) fn offsets_fit(&self, has_normal: bool, curvature: f64) -> bool {
        (self.offset == 0.0 || has_normal) && (self.inner_offset == 0.0 || self.inner_offset * curvature * SAFETY < 1.0)
    }

    /// Allows for rounding, and returns the factor by which a surface with these speeds lengthens the path at most.
    pub(super) fn finish(&mut self, [u, v]: [f64; 2]) -> f64 {
        (self.jump, self.margin) = (unless_undefined(self.jump * SAFETY), self.margin / SAFETY);
        unless_undefined(libm::hypot(u, v) * SAFETY)
    }

    /// Steps back up with the speeds of a basis that is enlarged by at most `scale`.
    pub(crate) fn leave_basis(&mut self, speeds: [f64; 2], scale: f64) -> [f64; 2] {
        self.jump *= scale;
        speeds.map(|speed| speed * scale)
    }

    /// The envelope of a curve after it is placed.
    pub(crate) fn placed(&mut self, curve: Envelope, placement: &Affine) -> Envelope {
        let scale = placement.scales()[1];
        self.jump *= scale.max(1.0);
        Envelope::of_curve(placement.apply(curve.centre), curve.radius * scale, curve.speeds[0] * scale, curve.span)
    }

    /// A straight segment goes on past its ends, whether its parameter counts to 1 or by its length.
    pub(crate) fn prolonged(&self, segment: Envelope, path: PathRange) -> Envelope {
        let outside = excess(path.range, [0.0, 1.0]) + self.margin;
        Envelope { radius: segment.radius + segment.speeds[0] * outside, ..segment }
    }

    /// The speeds of a ruled surface, which is read at `across` from one rail to the other.
    pub(crate) fn ruled(&self, [a, b]: [Envelope; 2], across: PathRange) -> [f64; 2] {
        let along = speed_either_way(a).max(speed_either_way(b));
        let outside = excess(across.widened(self.margin), [0.0, 1.0]);
        [along * growth(outside, 1), distance(&a.centre, &b.centre) + a.radius + b.radius]
    }

    /// The speeds of a profile that is revolved about an axis.
    pub(crate) fn revolved(&self, profile: Envelope, origin: Point, direction: Point) -> [f64; 2] {
        let arm = length(&cross(&unit(direction), &difference(profile.centre, origin)));
        [self.angle * (arm + profile.radius + self.offset), profile.speeds[0]]
    }

    /// What offsets add to the speeds of a spline surface or a swept spline, if the turning of its normal has a bound.
    pub(crate) fn offset_speeds(
        &mut self,
        bending: Bending,
        curvature: impl FnOnce() -> Result<f64>,
    ) -> Result<Option<[f64; 2]>> {
        self.jump += self.offset * bending.jump;
        let has_normal = (bending.rates[0] + bending.rates[1] + bending.jump).is_finite();
        let curvature = if self.inner_offset > 0.0 { curvature()? } else { 0.0 };
        Ok(self.offsets_fit(has_normal, curvature).then(|| bending.rates.map(|rate| self.offset * rate)))
    }

    /// The envelope of a spline curve over its domain and the range that its record states.
    pub(crate) fn whole_spline(&mut self, spline: &SplineBounds) -> Envelope {
        self.jump += spline.tears;
        spline.continued(None, [overshoot(spline.range[0], spline.domain[0]), [0.0; 2]])
    }

    /// The envelope of a spline near the path, and how far the path may run outside its domain. `seam` bounds the gap
    /// between the two ends of a direction, if that is closed.
    pub(crate) fn spline(
        &mut self,
        spline: &SplineBounds,
        paths: &[PathRange],
        has_offset: bool,
        seam: impl Fn(Axis) -> Result<Option<f64>>,
    ) -> Result<(Envelope, Beyond)> {
        self.jump += spline.tears;
        let (mut window, mut beyond) = (spline.domain, WITHIN);
        let (least, may_shrink) =
            if let EdgeRule::ShrinkMargin(least) = self.edges { (least, true) } else { (0.0, false) };
        for (axis, path) in Axis::BOTH.into_iter().zip(paths) {
            let ([start, end], stated) = (spline.domain[axis], spline.range[axis]);
            let range = if path.may_be_relative { either_way(path.range, stated, 1.0) } else { path.range };
            let pace = if path.may_be_relative { (stated[1] - stated[0]).max(1.0) } else { 1.0 };
            self.overshoot = self.overshoot.max(excess(range, [start, end]));
            if is_far_out(range, [start, end])
                && let Some(gap) = seam(axis)?
            {
                if has_offset {
                    fail!(Unsupported, "the curve runs round the seam of an offset surface, which has no bound there");
                }
                (self.jump, self.is_cramped, self.allowance) = (self.jump + gap, true, 0.0);
                continue;
            }
            for (side, room) in [(Side::Start, range[0] - start), (Side::End, end - range[1])] {
                let spread = spline.degrees[axis].max(1) as f64 * spline.spread;
                let step = (PAST_THE_EDGE * spline.outer_spans[axis][side] / spread).max(2.0 * least * pace);
                if room < self.margin * pace && (room < step || !may_shrink) {
                    // Rounding up to a power of two leaves few different distances, so one proof serves many curves.
                    beyond[axis][side] = step * libm::exp2(libm::ceil(libm::log2((0.5 - room / step).max(1.0))));
                    (self.allowance, self.is_cramped) = (self.allowance.min(beyond[axis][side]), true);
                }
                if may_shrink {
                    self.margin = self.margin.min((room + beyond[axis][side]) / pace);
                }
            }
            window[axis] = [(range[0] - self.margin * pace).next_down(), (range[1] + self.margin * pace).next_up()];
        }
        Ok((spline.continued(Some(window), beyond), beyond))
    }
}

/// Exporters differ on whether a sweep takes the curve's own parameter or scales it to [0, 1]. This holds for both.
fn speed_either_way(curve: Envelope) -> f64 {
    curve.speeds[0] * curve.span.max(1.0)
}

/// The speeds of a profile that is extruded along a vector. Some readers take its magnitude as 1.
pub(crate) fn extruded(profile: Envelope, magnitude: f64) -> [f64; 2] {
    [profile.speeds[0], magnitude.abs().max(1.0)]
}

/// The speeds of a profile that is extruded until its start arrives at `to`.
pub(crate) fn tabulated(profile: Envelope, to: Point) -> [f64; 2] {
    [speed_either_way(profile), (distance(&profile.centre, &to) + profile.radius).max(1.0)]
}
