//! The fixed maps between polynomial control nets. One piece and a plan's arrays run the same code.

mod curve;
mod matrices;
mod patch;
mod triangle;

use std::sync::Arc;

pub(super) use self::curve::CurveMap;
use self::patch::PatchMap;
use self::triangle::TriangleMap;
pub(super) use self::triangle::triangle_products;
use super::request::Request;
use super::{End, Method};
use crate::geometry::bezier::Shape;
use crate::kernel::Axis;
use crate::kernel::simd::{Lanes, Pack, packs_per_point};
use crate::{Context, Result};

enum Stage {
    Curve(CurveMap),
    Patch(PatchMap),
    Triangle(TriangleMap),
}

/// A reduction, and then an elevation if the target asks for one. Only a perturbation with G1 ends has more stages.
pub(super) struct Operator {
    stages: Vec<Stage>,
    target_count: usize,
    /// The most points that any stage writes, and the most that it needs as working space.
    largest: usize,
    stage_work: usize,
}

impl Operator {
    /// The operator of any method but `Minimax`.
    pub(super) fn cached(request: Request, cx: &Context) -> Result<Arc<Self>> {
        cx.cached(request.key(), || Self::new(request, cx))
    }

    fn new(request: Request, cx: &Context) -> Result<Self> {
        triangle::check_work(request)?;
        let stepwise = request.method == Method::Perturbation && request.ends[0].contains(&End::G1);
        let mut operator = Self { stages: Vec::new(), target_count: request.target.count(), largest: 0, stage_work: 0 };
        let (mut source, lowest) = (request.source, request.lowest());
        while source != request.target {
            let target = if source == lowest {
                request.target
            } else if stepwise {
                let [old, low] = [source, lowest].map(Shape::degrees);
                source.with_degrees(Axis::BOTH.map(|axis| old[axis].saturating_sub(1).max(low[axis])))
            } else {
                lowest
            };
            let step = Request { source, target, ..request };
            let stage = match source {
                Shape::Curve(_) => Stage::Curve(CurveMap::new(step, cx)?),
                Shape::Patch(..) => Stage::Patch(PatchMap::new(step, cx)?),
                Shape::Triangle(_) => Stage::Triangle(TriangleMap::new(step, cx)?),
            };
            operator.stage_work = operator.stage_work.max(match &stage {
                Stage::Curve(map) => map.work(),
                Stage::Patch(map) => map.work(),
                Stage::Triangle(map) => map.work(),
            });
            operator.largest = operator.largest.max(target.count());
            operator.stages.push(stage);
            source = target;
        }
        Ok(operator)
    }

    /// The points of working space that `apply` needs.
    pub(super) fn work(&self) -> usize {
        2 * self.largest + self.stage_work
    }

    /// The only stage, if the operator is a single map of curves. Plans have a fast path for that.
    pub(super) fn single_curve_map(&self) -> Option<&CurveMap> {
        if let [Stage::Curve(map)] = &self.stages[..] { Some(map) } else { None }
    }

    /// The new control points, which lie in `work`, or in `source` if nothing changes.
    #[inline(always)]
    pub(super) fn apply<'a, L: Lanes, const D: usize>(
        &self,
        source: &'a [Pack<L, D>],
        dimension: usize,
        work: &'a mut [Pack<L, D>],
    ) -> &'a [Pack<L, D>] {
        let width = packs_per_point::<D>(dimension);
        let (mut done, work) = work.split_at_mut(self.largest * width);
        let (mut next, work) = work.split_at_mut(self.largest * width);
        for (index, stage) in self.stages.iter().enumerate() {
            let input = if index == 0 { source } else { &*done };
            match stage {
                Stage::Curve(map) => map.apply((input, width), (next, width), width, work),
                Stage::Patch(map) => map.apply(input, next, width, work),
                Stage::Triangle(map) => map.apply(input, next, width, work),
            }
            std::mem::swap(&mut done, &mut next);
        }
        if self.stages.is_empty() { source } else { &done[..self.target_count * width] }
    }

    /// Maps one net.
    pub(super) fn map(&self, points: &[f64], dimension: usize, cx: &Context) -> Result<Vec<f64>> {
        let mut space = cx.filled(self.work().saturating_mul(dimension).saturating_add(points.len()), Pack([0.0]))?;
        let (source, work) = space.split_at_mut(points.len());
        source.iter_mut().zip(points).for_each(|(pack, &value)| pack.0 = [value]);
        let mut result = cx.with_capacity(self.target_count.saturating_mul(dimension))?;
        cx.tick(points.len().saturating_mul(self.target_count))?;
        result.extend(self.apply(source, dimension, work).iter().map(|pack| pack.0[0]));
        Ok(result)
    }
}
