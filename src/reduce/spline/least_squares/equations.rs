//! The normal equations of a fit, with the control points that its conditions set taken out. Once the λ of the G1 ends
//! are chosen, their solution is a linear map of the source's samples.

use super::anchor::EndAnchor;
use super::conditions::{Conditions, Ties, has_room};
use super::legs;
use crate::geometry::spline::Knots;
use crate::kernel::Side;
use crate::kernel::banded::{Banded, Factors};
use crate::kernel::quad::{self, Quad};
use crate::kernel::simd::{QuadLanes, specialised, vectorised};
use crate::reduce::End;
use crate::reduce::spline::source::bundle::CurveBundle;
use crate::reduce::spline::source::probes::{Probes, ValueProbe};
use crate::{Context, Result};

/// One fit that is to be solved.
#[derive(Clone, Copy)]
pub(super) struct Problem<'a> {
    pub(super) bundle: &'a CurveBundle<'a>,
    pub(super) knots: &'a Knots,
    pub(super) conditions: Conditions,
    pub(super) ties: &'a Ties,
    /// At an end where the knots are a part of longer ones, the `degree` control points that stay as they are.
    pub(super) held: [Option<&'a [Quad]>; 2],
}

impl Problem<'_> {
    pub(super) fn has_free_end(&self) -> bool {
        self.conditions.ends[1] == End::Free && self.held[1].is_none()
    }
}

pub(crate) struct Equations {
    /// The number of control points.
    pub(super) count: usize,
    gram: Banded,
    pub(crate) factors: Factors,
    anchors: Vec<EndAnchor>,
    /// The control points that are tied to the source, each with its sample.
    tied: Vec<[usize; 2]>,
    /// Whether the λ may differ from 1.
    is_tunable: bool,
}

impl Equations {
    /// Adds the probes that the conditions need.
    pub(super) fn new(problem: &Problem, gram: Banded, probes: &mut Probes, cx: &Context) -> Result<Self> {
        let (order, count) = (gram.order, problem.knots.count());
        let mut tied = if problem.ties.is_empty() { Vec::new() } else { Self::tied(problem, probes, cx)? };
        let is_tunable = tied.is_empty() && !problem.conditions.keeps_angle;
        let anchors = Self::anchors(problem, probes, cx)?;
        if !tied.is_empty() {
            let mut is_anchored = cx.filled(count, false)?;
            anchors.iter().flat_map(EndAnchor::indices).for_each(|index| is_anchored[index] = true);
            tied.retain(|&[index, _]| !is_anchored[index]);
        }
        let fixed = anchors.iter().map(EndAnchor::indices).chain(tied.iter().map(|&[index, _]| index..index + 1));
        let factors = specialised!(order == 4 => gram.factor(order, fixed, cx))?;
        Ok(Self { count, gram, factors, anchors, tied, is_tunable })
    }

    fn tied(
        &Problem { bundle, knots, ties, .. }: &Problem,
        probes: &mut Probes,
        cx: &Context,
    ) -> Result<Vec<[usize; 2]>> {
        let mut tied = Vec::new();
        for index in 0..knots.count() {
            let abscissa = knots.greville(index);
            if ties.hold(abscissa) {
                cx.push(&mut tied, [index, probes.len()])?;
                cx.push(&mut probes.groups, ValueProbe::single(bundle, abscissa))?;
            }
        }
        Ok(tied)
    }

    fn anchors(
        &Problem { bundle, knots, conditions, held, .. }: &Problem,
        probes: &mut Probes,
        cx: &Context,
    ) -> Result<Vec<EndAnchor>> {
        let (count, keeps_angle) = (knots.count(), conditions.keeps_angle);
        let ends = Side::BOTH.map(|side| held[side].map_or(conditions.ends[side], |_| End::C(knots.degree - 1)));
        let mut anchors = Vec::<EndAnchor>::with_capacity(2);
        for (indices, mut conditions) in (Conditions { ends, ..conditions }).runs(knots) {
            if !has_room(indices, conditions) {
                conditions = conditions.map(|end| if end == End::G1 { End::C(0) } else { end });
            }
            let points = indices[1] - indices[0] + 1;
            if !has_room(indices, conditions) {
                fail!(Unsupported, "the ends {conditions:?} need more than the {points} control points between them");
            }
            cx.reserve(&mut anchors, 2)?;
            cx.tick(500)?;
            for (index, side) in indices.into_iter().zip(Side::BOTH) {
                let room = if keeps_angle { (points / 2).min(points - conditions[side.other()].points()) } else { 0 };
                let anchor = match held[side].filter(|_| index == [0, count - 1][side]) {
                    Some(points) => Some(EndAnchor::held((index, side), points, bundle.width)),
                    None => EndAnchor::new(bundle, knots, (index, side), (conditions[side], room), probes, cx)?,
                };
                if let Some((before, after)) = anchors.last_mut().zip(anchor.as_ref())
                    && before.index == after.index
                {
                    before.end = after.end;
                }
                anchors.extend(anchor);
            }
        }
        Ok(anchors)
    }

    /// The control points that the conditions at the end of a run set.
    pub(crate) fn anchored_at_ends(&self) -> impl Iterator<Item = usize> + '_ {
        self.anchors.iter().filter(|anchor| anchor.side == Side::End).flat_map(EndAnchor::indices)
    }

    /// The control points that no condition leaves free.
    pub(crate) fn fixed(&self) -> impl Iterator<Item = usize> + '_ {
        self.anchors.iter().flat_map(EndAnchor::indices).chain(self.tied.iter().map(|tie| tie[0]))
    }

    /// The control points for the `samples` and their `moments`, with the λ as they are. The moments are `stride`
    /// apart, and have a row of padding for each order.
    pub(super) fn apply(
        &self,
        samples: (&[Quad], usize),
        mut moments: Vec<Quad>,
        stride: usize,
        cx: &Context,
    ) -> Result<Vec<Quad>> {
        self.solve(samples, &mut moments, stride, cx)?;
        Ok(self.finish(samples, moments, stride))
    }

    /// As `apply`, after choosing the best λ. The stride must be one more than the width.
    pub(super) fn tune(
        &mut self,
        (samples, width): (&[Quad], usize),
        mut net: Vec<Quad>,
        cx: &Context,
    ) -> Result<Vec<Quad>> {
        let stride = width + 1;
        self.solve((samples, width), &mut net, stride, cx)?;
        if self.is_tunable {
            vectorised!(|_| self.slide_legs((samples, width), &mut net, cx), where width == 1)?;
        }
        Ok(self.finish((samples, width), net, stride))
    }

    #[inline(always)]
    fn slide_legs(&mut self, (samples, width): (&[Quad], usize), net: &mut [Quad], cx: &Context) -> Result<()> {
        let stride = width + 1;
        for run in self.anchors.chunk_by_mut(|_, next| next.side == Side::End) {
            let (mut free, mut tangents) = (0..self.count, [None; 2]);
            for anchor in run.iter() {
                let inner = anchor.inward(anchor.count - 1);
                free = if anchor.side == Side::Start { inner + 1..free.end } else { free.start..inner };
                tangents[anchor.side] = anchor.tangent(samples, width).map(|tangent| (inner, tangent));
            }
            let steps = legs::slide(&self.gram, &free, tangents, net, stride);
            run.iter_mut().for_each(|anchor| anchor.add_to_lambda(steps[anchor.side]));
            let rows = &mut net[free.start * stride..free.end * stride];
            for side in Side::BOTH {
                let Some((_, (factor, tangent))) = tangents[side] else { continue };
                for row in rows.chunks_exact_mut(stride) {
                    let response = row[width][side];
                    quad::accumulate(&mut row[..width], steps[side] * factor * response, &tangent[..width]);
                }
            }
            cx.tick(16 * width * (free.len() + 16))?;
        }
        Ok(())
    }

    /// Closes up the rows that `solve` gives, and puts in the control points that the conditions set.
    fn finish(&self, (samples, width): (&[Quad], usize), mut net: Vec<Quad>, stride: usize) -> Vec<Quad> {
        specialised!(width == 1 => {
            if stride > width {
                (1..self.count).for_each(|i| net.copy_within(i * stride..i * stride + width, i * width));
            }
            for anchor in &self.anchors {
                (0..anchor.count).for_each(|steps| anchor.set(steps, samples, &mut net[anchor.inward(steps) * width..][..width]));
            }
        });
        for &[index, sample] in &self.tied {
            net[index * width..][..width].copy_from_slice(&samples[sample * width..][..width]);
        }
        net.truncate(self.count * width);
        net
    }

    /// Solves for the free control points, which lie `stride` apart in the result. The row of an anchored point holds
    /// its moment instead, less what all anchored points contribute to that. If the stride leaves room for a further
    /// quad, its first two lanes tell how the point follows the G1 legs at the start and the end of its run. Runs of
    /// spans do not affect each other.
    fn solve(&self, (samples, width): (&[Quad], usize), net: &mut [Quad], stride: usize, cx: &Context) -> Result<()> {
        let order = self.gram.order;
        let is_common = (order, width, stride) == (4, 1, 2);
        vectorised!(|v| {
            let (order, width, stride) = if is_common { (4, 1, 2) } else { (order, width, stride) };
            let (rows, point) = net.split_at_mut((self.count + order - 1) * stride);
            self.subtract_fixed(v, order, (samples, width), rows, &mut point[..stride]);
            self.factors.solve(v, order, (rows, stride), cx)
        }, where is_common == true)
    }

    #[inline(always)]
    fn subtract_fixed<V: QuadLanes>(
        &self,
        v: V,
        order: usize,
        (samples, width): (&[Quad], usize),
        rows: &mut [Quad],
        point: &mut [Quad],
    ) {
        let mut previous = None;
        for anchor in &self.anchors {
            // The point on a corner belongs to two anchors.
            for steps in usize::from(previous.replace(anchor.index) == Some(anchor.index))..anchor.count {
                anchor.set(steps, samples, &mut point[..width]);
                if let Some(response) = point.get_mut(width) {
                    let is_leg = steps == 1 && anchor.tangent(samples, width).is_some();
                    *response = if is_leg {
                        [f64::from(anchor.side == Side::Start), f64::from(anchor.side == Side::End), 0.0, 0.0]
                    } else {
                        quad::ZERO
                    };
                }
                self.gram.subtract_column(v, order, anchor.inward(steps), point, rows);
            }
        }
        for &[index, sample] in &self.tied {
            point[..width].copy_from_slice(&samples[sample * width..][..width]);
            self.gram.subtract_column(v, order, index, point, rows);
        }
    }
}
