//! The bounded curves that edges follow.

use super::curve::{Curve, CurveForm, Link};
use super::surface::{Surface, SurfaceForm, Uv};
use crate::geometry::affine::{Point, difference, moved, scaled};
use crate::geometry::vector::{cross, dot, length};
use crate::{Context, Result};

/// The tangent of the most by which the two halves of a step between stations differ in direction, 15°. So a step
/// turns by about 30°.
const TURN_OF_HALVES: f64 = 0.27;
/// How often a step is halved at most. A corner would go on for ever. One span has few bends, so there a halving counts twice.
const HALVINGS: usize = 14;

/// A part of a curve in space, or of a curve in the parameters of a `surface`. Its own parameter is a share, from 0 to 1.
#[derive(Clone, Debug)]
pub(crate) struct Path {
    pub(crate) link: Link,
    pub(crate) surface: Option<Surface>,
}

impl Path {
    /// The curve from the first to the second of `range`, which may fall or cross the seam of a closed curve.
    pub(crate) fn new(curve: Curve, range: [f64; 2], surface: Option<Surface>) -> Self {
        Self { link: Link { curve, range }, surface }
    }

    /// The part from the first to the second of two shares. `[1.0, 0.0]` reverses the path.
    pub(crate) fn part(&self, shares: [f64; 2]) -> Self {
        let range = shares.map(|share| self.link.parameter([0.0, 1.0], share).0);
        Self::new(self.link.curve.clone(), range, self.surface.clone())
    }

    /// The curve's own point, which is a place in the surface's parameters if there is a surface.
    fn own_point(&self, share: f64) -> Point {
        self.link.curve.point(self.link.parameter([0.0, 1.0], share).0)
    }

    /// The place in the parameters of the surface. It has a meaning only if there is one.
    pub(crate) fn place(&self, share: f64) -> Uv {
        let [u, v, _] = self.own_point(share);
        [u, v]
    }

    pub(crate) fn point(&self, share: f64) -> Point {
        self.surface.as_ref().map_or_else(|| self.own_point(share), |surface| surface.point(self.place(share)))
    }

    /// The point and the derivative.
    pub(crate) fn slope(&self, share: f64) -> [Point; 2] {
        let [own, rate, _] = self.link.jet([0.0, 1.0], share);
        let Some(surface) = &self.surface else { return [own, rate] };
        let [point, du, dv] = surface.jet([own[0], own[1]]);
        [point, moved(scaled(rate[0], du), rate[1], dv)]
    }

    /// A knot or a joint of the curve strictly inside a rising range of shares.
    pub(crate) fn break_in(&self, range: [f64; 2]) -> Option<f64> {
        self.link.break_in([0.0, 1.0], range)
    }

    /// Whether the path is known to be a straight line that is run at constant speed.
    pub(crate) fn is_straight(&self) -> bool {
        let is_flat = self.surface.as_ref().is_none_or(|surface| matches!(*surface.form, SurfaceForm::Plane { .. }));
        is_flat && matches!(self.link.curve.analytic(), Some((CurveForm::Line { .. }, _)))
    }

    /// Rising shares from 0 to 1, with their points, between which the path turns by about 30° at most. They are found
    /// by sampling, and serve to start searches and refinements from. Bends within `slack` of a chord are overlooked.
    pub(crate) fn stations(&self, slack: f64, cx: &Context) -> Result<Vec<(f64, Point)>> {
        let station = |share: f64| (share, self.point(share));
        let (mut done, mut pending) = (vec![station(0.0)], vec![(station(1.0), 0)]);
        while let Some((end, depth)) = pending.pop() {
            let start = done[done.len() - 1];
            let at = |share: f64| station(start.0 + share * (end.0 - start.0));
            // The middle alone would overlook an inflection there, and round shares the whole turns of a helix.
            let is_bent = |share: f64| {
                let middle = at(share).1;
                let (a, b) = (difference(middle, start.1), difference(end.1, middle));
                let across = length(&cross(&a, &b));
                let is_far = across > slack * length(&difference(end.1, start.1)) || dot(&a, &b) < -slack * slack;
                is_far && across > TURN_OF_HALVES * dot(&a, &b)
            };
            let knot = self.break_in([start.0, end.0]);
            if depth < HALVINGS && !self.is_straight() && [0.5, 0.2137, 0.8291].into_iter().any(is_bent) {
                // Corners lie at knots, so one that is near the middle, or the only one, is the better place.
                let is_alone = |knot: f64| self.break_in([start.0, knot]).or(self.break_in([knot, end.0])).is_none();
                let is_central = |knot: &f64| (0.2..0.8).contains(&((knot - start.0) / (end.0 - start.0)));
                let middle = knot.filter(|knot| is_central(knot) || is_alone(*knot)).map_or_else(|| at(0.5), station);
                let depth = depth + if knot.is_some() { 1 } else { 2 };
                pending.extend([(end, depth), (middle, depth)]);
            } else {
                cx.push(&mut done, end)?;
            }
            cx.tick(1024)?;
        }
        Ok(done)
    }
}
