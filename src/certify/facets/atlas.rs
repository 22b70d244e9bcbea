//! A tree of boxes that grows where triangles need it, and the proof that runs down it.

use std::ops::Range;

use super::enclosure::Enclosure;
use super::formulas::{Enclosed, parts, with_parameter_rounding};
use crate::algebra::{Decision, Region, subdivide};
use crate::error::near;
use crate::geometry::affine::{Point, difference, mixed};
use crate::geometry::exact::Uv;
use crate::geometry::vector::{dot, length};
use crate::kernel::Axis;
use crate::kernel::rounding::gamma;
use crate::{Context, Result};

/// A box whose radius is this share of the limit is not halved. So a triangle within 1 − 2 `FINE` of it is accepted.
const FINE: f64 = 0.1;
/// No box lies deeper. A smooth shape reaches its rounding long before.
const DEEPEST: usize = 120;
/// A halving that leaves more than this share of the radius is followed by one in the other direction.
const USELESS: f64 = 0.9;

/// A corner of a triangle: a place in parameters, and a point that stands for it.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Corner {
    pub(crate) at: Uv,
    pub(crate) point: Point,
}

pub(crate) enum Verdict {
    /// A proved bound, which is at most the limit.
    Within(f64),
    /// The triangle is too far off, or nearly so, at this place.
    Beyond(Uv),
}

#[derive(Clone, Copy)]
struct Chart {
    region: Region,
    /// It is unknown for a box with a knot, which is cut there without a look.
    enclosure: Enclosure,
    cut: Option<(Axis, f64)>,
    /// The direction of the halving that made it, if that did not help.
    in_vain: Option<Axis>,
    /// The first of its two parts, or 0 while it has none.
    parts: usize,
}

/// The part of a triangle in a box.
struct Clipped {
    chart: usize,
    depth: usize,
    /// Its place in `Atlas::corners`.
    corners: Range<usize>,
}

pub(super) struct Atlas<'a, Shape> {
    shape: &'a Shape,
    region: Region,
    charts: Vec<Chart>,
    most_charts: usize,
    /// The parts of the present triangle that wait, and their corners in the same order.
    open: Vec<Clipped>,
    corners: Vec<Corner>,
}

/// Appends the corners of the part of a `polygon` that lies above a cut, or else below it.
fn clip(corners: &mut Vec<Corner>, polygon: Range<usize>, (axis, at): (Axis, f64), above: bool) -> Range<usize> {
    let (start, mut from) = (corners.len(), corners[polygon.end - 1]);
    for index in polygon {
        let to = corners[index];
        if (from.at[axis] > at) != (to.at[axis] > at) {
            let share = (at - from.at[axis]) / (to.at[axis] - from.at[axis]);
            let mut crossing = Corner { at: mixed(from.at, to.at, share), point: mixed(from.point, to.point, share) };
            crossing.at[axis] = at;
            corners.push(crossing);
        }
        if (to.at[axis] > at) == above {
            corners.push(to);
        }
        from = to;
    }
    start..corners.len()
}

impl Chart {
    fn new(shape: &impl Enclosed, region: Region) -> Self {
        let cut = shape.cut(region);
        let enclosure =
            if cut.is_some() { Enclosure::UNKNOWN } else { with_parameter_rounding(shape.formula(region), region) };
        Self { region, enclosure, cut, in_vain: None, parts: 0 }
    }

    /// The largest distance of some corners from the affine map, and its place.
    fn furthest(&self, corners: &[Corner]) -> (f64, Uv) {
        let per_width = self.region.map(|[low, high]| if low < high { 2.0 / (high - low) } else { 0.0 });
        let mut furthest = (0.0, corners[0].at);
        for corner in corners {
            let local = [0, 1].map(|k| (corner.at[k] - self.region[k][0]) * per_width[k] - 1.0);
            let apart = difference(self.enclosure.at(local), corner.point);
            let square = dot(&apart, &apart);
            if square > furthest.0 || square.is_nan() {
                furthest = (square, corner.at);
            }
        }
        ((furthest.0 + f64::MIN_POSITIVE).sqrt(), furthest.1)
    }
}

impl<'a, Shape: Enclosed> Atlas<'a, Shape> {
    pub(super) fn new(shape: &'a Shape, region: Region, most_charts: usize) -> Self {
        Self { shape, region, charts: Vec::new(), most_charts, open: Vec::new(), corners: Vec::new() }
    }

    /// Decides whether a triangle is within `limit` of the shape at equal parameters.
    pub(super) fn prove(&mut self, triangle: [Corner; 3], limit: f64, cx: &Context) -> Result<Verdict> {
        if self.charts.is_empty() {
            self.charts.push(Chart::new(self.shape, self.region));
        }
        // Each cut on the way down moves a corner by a few roundings, and measuring it adds a few more.
        let rounding = gamma(8 * DEEPEST) * triangle.iter().map(|corner| length(&corner.point)).sum::<f64>();
        let (mut open, mut bound) = (std::mem::take(&mut self.open), 0.0_f64);
        open.clear();
        open.push(Clipped { chart: 0, depth: 0, corners: 0..3 });
        self.corners.splice(.., triangle);
        let beyond = subdivide(&mut open, Vec::pop, |mut part, _| {
            self.corners.truncate(part.corners.end);
            loop {
                let chart = &self.charts[part.chart];
                if chart.enclosure.radius <= limit {
                    let ((apart, at), radius) =
                        (chart.furthest(&self.corners[part.corners.clone()]), chart.enclosure.radius + rounding);
                    if apart + radius <= limit {
                        bound = bound.max(apart + radius);
                        return Ok(Decision::Settled);
                    } else if apart - radius > limit || radius <= FINE * limit {
                        return Ok(Decision::Stop(at));
                    }
                }
                cx.tick(64)?;
                let Some((cut @ (axis, at), first)) = self.divide(part.chart, part.depth, cx)? else {
                    fail!(Unattainable, "no bound can be proved {}", near(self.corners[part.corners.start].point));
                };
                let places = self.corners[part.corners.clone()].iter().map(|corner| corner.at[axis]);
                let (is_below, is_above) = (places.clone().all(|t| t <= at), places.clone().all(|t| t >= at));
                if !is_below && !is_above {
                    return Ok(Decision::Halved([0, 1].map(|side| {
                        let corners = clip(&mut self.corners, part.corners.clone(), cut, side == 1);
                        Clipped { chart: first + side, depth: part.depth + 1, corners }
                    })));
                }
                (part.chart, part.depth) = (first + usize::from(!is_below), part.depth + 1);
            }
        })?;
        self.open = open;
        Ok(beyond.map_or(Verdict::Within(bound), Verdict::Beyond))
    }

    /// The cut of a box and the first of its parts, which are made if need be. There are none past the limits.
    fn divide(&mut self, index: usize, depth: usize, cx: &Context) -> Result<Option<((Axis, f64), usize)>> {
        if self.charts[index].parts == 0 {
            let Chart { region, cut, in_vain, enclosure, .. } = self.charts[index];
            let halving = || {
                let first = in_vain.map_or_else(|| self.shape.more_bent(region), Axis::other);
                let middles = [first, first.other()].map(|axis| (axis, 0.5 * (region[axis][0] + region[axis][1])));
                middles.into_iter().find(|&(axis, at)| region[axis][0] < at && at < region[axis][1])
            };
            let has_room = depth < DEEPEST && self.charts.len() < self.most_charts;
            let Some(new) = cut.or_else(halving).filter(|_| has_room) else { return Ok(None) };
            let halves = parts(region, new).map(|part| {
                let half = Chart::new(self.shape, part);
                let has_helped = cut.is_some() || half.enclosure.radius < USELESS * enclosure.radius;
                Chart { in_vain: Some(new.0).filter(|_| !has_helped), ..half }
            });
            (self.charts[index].cut, self.charts[index].parts) = (Some(new), self.charts.len());
            cx.extend(&mut self.charts, halves.into_iter())?;
            cx.tick(8192)?;
        }
        Ok(self.charts[index].cut.map(|cut| (cut, self.charts[index].parts)))
    }
}
