//! How far the model moves when one spline does. `docs/guarantee.md` has the argument.

use super::Node;
use super::demand::{Demand, SKEW_OFFSET};
use super::offset::Offset;
use super::stretch::{Edges, Layers, Meter};
use super::trace::{Reading, spline_box};
use super::usage::Usage;
use crate::certify::derived::continuation::{amplification, beyond, continued, seam};
use crate::certify::derived::polygon::turning;
use crate::certify::derived::region::{NO_RANGE, Region, WITHIN, domain};
use crate::geometry::spline::Spline;
use crate::geometry::vector;
use crate::kernel::{Context, rounding};
use crate::{Error, Result};

/// The share of a parameter-space curve's largest coordinate by which it may move at most.
const REACH_MARGIN: f64 = 1.0 / 16.0;

/// `obstacle` completes "the spline is".
pub(super) fn refusal(obstacle: &str) -> Error {
    Error::Unsupported(format!("the spline is {obstacle}, so a change of it has no bound in the model").into())
}

/// How far the model moves at most: `gain` millimetres for each unit by which the spline moves within `region`, what its
/// `offset` says for each radian by which the tangent or normal turns, and `jump` millimetres more in any case.
pub(crate) struct Sensitivity {
    pub(crate) gain: f64,
    pub(crate) offset: Option<Offset>,
    pub(crate) jump: f64,
    /// The domain, and whatever the model reads outside it.
    pub(crate) region: Region,
    /// For each direction, whether the model reads it round its seam, so that it must stay closed.
    wraps: [bool; 2],
    /// The parameter at which a curve starts, and the further millimetres for each unit by which it moves there.
    start: f64,
    start_gain: f64,
    /// This holds while the spline moves by no more than `reach` and its polygon turns by no more than `turning`.
    pub(crate) reach: f64,
    turning: Option<f64>,
    /// How far a trimming curve runs outside the domain of its surface, and how far a result may where the edges hold.
    pub(crate) overshoot: f64,
    pub(crate) allowance: f64,
}

impl Sensitivity {
    /// Whether the edges of a surface have taken much from the reach of a trimming curve.
    pub(crate) fn is_confined(&self, curve: &Spline) -> bool {
        self.reach < 0.99 * widest_reach(curve)
    }

    pub(crate) fn is_read_outside(&self, source: &Spline) -> bool {
        self.region != domain(source)
    }

    pub(crate) fn goes_round_a_seam(&self) -> bool {
        self.wraps.contains(&true)
    }

    /// A bound on how far the start of a curve moves, if no point moves further than `distance`.
    fn start_moves(&self, splines: [&Spline; 2], distance: f64, slack: f64) -> f64 {
        let [Ok(old), Ok(new)] = splines.map(|spline| spline.evaluate(&[self.start])) else { return distance };
        let noise =
            |spline: &Spline| rounding::gamma(64 * (spline.knots[0].degree + 1)) * rounding::largest(spline.points());
        distance.min(vector::distance(&old, &new) + noise(splines[0]) + noise(splines[1]) + slack)
    }

    /// A bound in millimetres on the effect of `result`, unless that departs too far from `source` for one. Within their
    /// domain they are no more than `distance` and `angle` apart, and the source's control points may be off by `slack`.
    pub(crate) fn bound(
        &self,
        [source, result]: [&Spline; 2],
        [mut distance, slack]: [f64; 2],
        angle: f64,
        cx: &Context,
    ) -> Result<Option<f64>> {
        if self.is_read_outside(source) {
            let ((old, first), (new, second)) =
                (continued(source, self.region, cx)?, continued(result, self.region, cx)?);
            distance = distance.max(old.distance(&new, cx)?.upper + first + second);
        }
        distance += slack * amplification(source, self.region);
        if distance > self.reach || self.turning.is_some_and(|most| turning(result) > most) {
            return Ok(None);
        }
        for axis in (0..2).filter(|&axis| self.wraps[axis]) {
            if seam(result, axis, cx)?.is_none() {
                fail!(Unattainable, "the file uses the spline round its seam, and the result would not be closed");
            }
        }
        let swung = if self.start_gain > 0.0 {
            self.start_gain * self.start_moves([source, result], distance, slack)
        } else {
            0.0
        };
        let turned = |offset: &Offset| Ok::<_, Error>(offset.per_radian * angle + offset.check(source, result, cx)?);
        Ok(Some(distance * self.gain + swung + self.offset.as_ref().map_or(Ok(0.0), turned)? + self.jump))
    }
}

fn widest_reach(curve: &Spline) -> f64 {
    (rounding::largest(curve.points()) * REACH_MARGIN).max(f64::MIN_POSITIVE)
}

fn checked(demand: Demand) -> Result<Demand> {
    demand.obstacle.map_or(Ok(demand), |obstacle| Err(refusal(obstacle)))
}

impl Usage<'_> {
    /// `range` is the one that the spline's record states.
    pub(crate) fn sensitivity(
        &self,
        node: Node,
        (spline, range): (&Spline, Region),
        edges: Edges,
        cx: &Context,
    ) -> Result<Sensitivity> {
        let (demand, hosts) = (checked(self.demand(node))?, self.hosts(node));
        if self.is_only_parametric(node) && hosts.is_empty() {
            return Err(refusal("in the parameters of a surface that the file does not name"));
        }
        let Reading { region, leverage, overhang, wraps } = Reading::new(self, node, spline, range, cx)?;
        let outside = beyond(spline, region);
        let offset = demand.offsets.map(|offsets| Offset::new(offsets, spline, outside, cx)).transpose()?;
        let direct =
            if self.is_only_parametric(node) { 0.0 } else { demand.millimetres() * demand.leverage * leverage };
        let gain = direct + offset.as_ref().map_or(0.0, |offset| offset.per_unit);
        let mut result = Sensitivity {
            gain,
            offset,
            jump: 0.0,
            region,
            wraps,
            start: if range[0] == NO_RANGE { domain(spline) } else { range }[0][0],
            start_gain: if overhang > 0.0 { direct * overhang } else { 0.0 },
            reach: f64::INFINITY,
            turning: None,
            overshoot: 0.0,
            allowance: f64::INFINITY,
        };
        if demand.by_length {
            if spline.knots.len() != 1 || outside != WITHIN {
                return Err(refusal("part of a rail whose length does not follow from its control points"));
            }
            // Curves within d of each other that turn by at most K differ in length by at most d (2 + K), on any
            // part (Fáry). Points of equal relative length then lie within d + 2 d (2 + K).
            let most = 2.0 * turning(spline) + std::f64::consts::PI;
            (result.gain, result.turning) = (gain * (5.0 + 2.0 * most), Some(most));
        }
        if !(result.gain + result.offset.as_ref().map_or(0.0, |offset| offset.per_radian)).is_finite() {
            fail!(Unsupported, "the scale at which the model uses the spline has no bound");
        }
        if !hosts.is_empty() {
            self.add_hosts(&mut result, node, (spline, range), edges, cx)?;
        }
        Ok(result)
    }

    /// Takes account of the surfaces in whose parameters the spline lies.
    fn add_hosts(
        &self,
        result: &mut Sensitivity,
        node: Node,
        curve: (&Spline, Region),
        edges: Edges,
        cx: &Context,
    ) -> Result<()> {
        result.reach = widest_reach(curve.0);
        // A part of the curve may be read outside the range that its own record states.
        let curve = (curve.0, if result.region == domain(curve.0) { curve.1 } else { result.region });
        for host in self.hosts(node) {
            if !host.is_direct || curve.0.knots.len() != 1 {
                fail!(Unsupported, "the spline is under an offset or a replica in parameter space, which has no bound");
            }
            let demand = checked(self.demand(host.surface))?;
            if demand.follows_tangent() {
                return Err(refusal(SKEW_OFFSET));
            }
            let millimetres = demand.millimetres() * demand.leverage;
            let layers = demand.offsets.map_or(Layers { total: 0.0, inner: 0.0 }, |offsets| Layers {
                total: offsets.distance / millimetres,
                inner: offsets.inner,
            });
            let (placement, surface) = (host.placement.as_deref(), (host.surface, demand.units.angle, layers));
            let scale = placement.map_or(1.0, |placement| placement.scales()[1]);
            let edges = if let Edges::Leave(least) = edges { Edges::Leave(least * scale) } else { edges };
            let measure = |is_close| {
                let window = spline_box(curve, placement, is_close, cx)?;
                Meter::stretch(&self.measures, surface, (window, result.reach * scale, edges), cx)
            };
            let stretch = match measure(false) {
                Ok(stretch) if !stretch.is_cramped => stretch,
                Ok(_) | Err(Error::Unsupported(_)) => measure(true)?,
                Err(error) => return Err(error),
            };
            let gain = scale * stretch.factor * millimetres;
            if !(gain + stretch.jump).is_finite() {
                return Err(self.measures.unknown(host.surface));
            }
            result.reach = result.reach.min(stretch.margin / scale);
            result.overshoot = result.overshoot.max(stretch.overshoot);
            result.allowance = result.allowance.min(stretch.allowance);
            (result.gain, result.jump) = (result.gain.max(gain), result.jump.max(stretch.jump * millimetres));
        }
        Ok(())
    }
}
