//! A tree of boxes that grows where triangles need it, and the proof that runs down it.

use super::enclosure::Enclosure;
use super::formulas::{Enclosed, parts, with_parameter_rounding};
use crate::algebra::{Decision, Region, subdivide};
use crate::geometry::affine::{Point, mixed};
use crate::geometry::exact::Uv;
use crate::geometry::vector::{distance, length};
use crate::kernel::Axis;
use crate::kernel::rounding::gamma;
use crate::{Context, Result};

/// A box whose radius is this share of the limit is not halved. So a triangle within 1 − 2 `FINE` of it is accepted.
const FINE: f64 = 0.1;
/// No box lies deeper. A smooth shape reaches its rounding long before.
const DEEPEST: usize = 120;
/// A triangle that is cut to a box has seven corners at most, and rounding may add some that coincide.
const MOST_CORNERS: usize = 10;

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
    /// The first of its two parts, or 0 while it has none.
    parts: usize,
}

/// The part of a triangle in a box.
#[derive(Clone, Copy)]
struct Clipped {
    chart: usize,
    depth: usize,
    corners: [Corner; MOST_CORNERS],
    count: usize,
}

pub(super) struct Atlas<'a, Shape> {
    shape: &'a Shape,
    region: Region,
    charts: Vec<Chart>,
    most_charts: usize,
    open: Vec<Clipped>,
}

impl Clipped {
    fn corners(&self) -> &[Corner] {
        &self.corners[..self.count]
    }

    /// The parts on the two sides of a cut, unless one would have too many corners.
    fn halves(&self, (axis, at): (Axis, f64), first: usize) -> Option<[Self; 2]> {
        let mut halves = [0, 1].map(|k| Self { chart: first + k, count: 0, ..*self });
        let mut add = |side: bool, corner: Corner| {
            let half = &mut halves[usize::from(side)];
            *half.corners.get_mut(half.count)? = corner;
            half.count += 1;
            Some(())
        };
        let mut from = self.corners[self.count - 1];
        for &to in self.corners() {
            if (from.at[axis] > at) != (to.at[axis] > at) {
                let share = (at - from.at[axis]) / (to.at[axis] - from.at[axis]);
                let mut crossing =
                    Corner { at: mixed(from.at, to.at, share), point: mixed(from.point, to.point, share) };
                crossing.at[axis] = at;
                add(false, crossing).and(add(true, crossing))?;
            }
            add(to.at[axis] > at, to)?;
            from = to;
        }
        Some(halves)
    }
}

impl Chart {
    fn new(shape: &impl Enclosed, region: Region) -> Self {
        let cut = shape.cut(region);
        let enclosure =
            if cut.is_some() { Enclosure::UNKNOWN } else { with_parameter_rounding(shape.formula(region), region) };
        Self { region, enclosure, cut, parts: 0 }
    }

    /// The largest distance of some corners from the affine map, and its place.
    fn furthest(&self, corners: &[Corner]) -> (f64, Uv) {
        let per_width = self.region.map(|[low, high]| if low < high { 2.0 / (high - low) } else { 0.0 });
        let apart = |corner: &Corner| {
            let local = [0, 1].map(|k| (corner.at[k] - self.region[k][0]) * per_width[k] - 1.0);
            (distance(&self.enclosure.at(local), &corner.point), corner.at)
        };
        corners.iter().map(apart).max_by(|a, b| a.0.abs().total_cmp(&b.0.abs())).unwrap_or_default()
    }
}

impl<'a, Shape: Enclosed> Atlas<'a, Shape> {
    pub(super) fn new(shape: &'a Shape, region: Region, most_charts: usize) -> Self {
        Self { shape, region, charts: Vec::new(), most_charts, open: Vec::new() }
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
        open.push(Clipped { chart: 0, depth: 0, corners: std::array::from_fn(|k| triangle[k % 3]), count: 3 });
        let beyond = subdivide(&mut open, Vec::pop, |mut part, _| {
            loop {
                let chart = &self.charts[part.chart];
                if chart.enclosure.radius <= limit {
                    let ((apart, at), radius) = (chart.furthest(part.corners()), chart.enclosure.radius + rounding);
                    if apart + radius <= limit {
                        bound = bound.max(apart + radius);
                        return Ok(Decision::Settled);
                    } else if apart - radius > limit || radius <= FINE * limit {
                        return Ok(Decision::Stop(at));
                    }
                }
                cx.tick(64)?;
                let give_up = |Corner { point: [x, y, z], .. }: Corner| {
                    fail!(Unattainable, "no bound can be proved near ({x:.6}, {y:.6}, {z:.6})")
                };
                let Some(((axis, at), first)) = self.divide(part.chart, part.depth, cx)? else {
                    return give_up(part.corners[0]);
                };
                part.depth += 1;
                if part.corners().iter().all(|corner| corner.at[axis] <= at) {
                    part.chart = first;
                } else if part.corners().iter().all(|corner| corner.at[axis] >= at) {
                    part.chart = first + 1;
                } else {
                    return part
                        .halves((axis, at), first)
                        .map_or_else(|| give_up(part.corners[0]), |halves| Ok(Decision::Halved(halves)));
                }
            }
        })?;
        self.open = open;
        Ok(beyond.map_or(Verdict::Within(bound), Verdict::Beyond))
    }

    /// The cut of a box and the first of its parts, which are made if need be. There are none past the limits.
    fn divide(&mut self, index: usize, depth: usize, cx: &Context) -> Result<Option<((Axis, f64), usize)>> {
        if self.charts[index].parts == 0 {
            let Chart { region, cut, .. } = self.charts[index];
            let halve = |cut: (Axis, f64)| (cut, parts(region, cut).map(|part| Chart::new(self.shape, part)));
            let middles = Axis::BOTH.map(|axis| (axis, 0.5 * (region[axis][0] + region[axis][1])));
            let is_inside = |&(axis, at): &(Axis, f64)| region[axis][0] < at && at < region[axis][1];
            // The halving that lowers the radii more is kept. Where that says little, the axes take turns.
            let cost = |((axis, _), halves): &((Axis, f64), [Chart; 2])| {
                let (sum, is_due) =
                    (halves[0].enclosure.radius + halves[1].enclosure.radius, axis.index() == depth % 2);
                sum.min(0.5 * f64::MAX) * if is_due { 1.0 } else { 1.1 }
            };
            let best = || middles.into_iter().filter(is_inside).map(halve).min_by(|a, b| cost(a).total_cmp(&cost(b)));
            let has_room = depth < DEEPEST && self.charts.len() < self.most_charts;
            let Some((cut, halves)) = cut.map(halve).or_else(best).filter(|_| has_room) else { return Ok(None) };
            (self.charts[index].cut, self.charts[index].parts) = (Some(cut), self.charts.len());
            cx.extend(&mut self.charts, halves.into_iter())?;
            cx.tick(8192)?;
        }
        Ok(self.charts[index].cut.map(|cut| (cut, self.charts[index].parts)))
    }
}
