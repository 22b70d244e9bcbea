//! Least squares onto the splines with given knots, under the end conditions. The integrals are sums over quadrature
//! nodes, so once the λ of the G1 ends are chosen, the fit is a linear map of the source's samples.

use std::ops::Range;

use super::anchor::EndAnchor;
use super::bundle::CurveBundle;
use super::nodes::{Nodes, Quadrature};
use super::probes::Probes;
use crate::geometry::spline::Knots;
use crate::kernel::Side;
use crate::kernel::banded::{Banded, Factors};
use crate::kernel::quad::{self, Quad};
use crate::kernel::simd::{QuadLanes, specialised, vectorised};
use crate::reduce::End;
use crate::reduce::options::LAMBDA_FLOOR;
use crate::{Context, Result};

pub(super) struct Projection {
    /// The number of control points.
    pub(super) count: usize,
    /// The quadrature nodes, then the jets of the anchors.
    pub(super) probes: Probes,
    pub(super) nodes: Nodes,
    gram: Banded,
    factors: Factors,
    anchors: Vec<EndAnchor>,
}

/// The control points at the two ends of each run of spans between corners, with their conditions. The ends at a
/// corner are G1, except in a polyline.
pub(super) fn runs(knots: &Knots, ends: [End; 2]) -> impl Iterator<Item = ([usize; 2], [End; 2])> + '_ {
    let (degree, last) = (knots.degree, knots.count() - 1);
    let mut next = Some(0);
    std::iter::from_fn(move || {
        let first = next?;
        // Every knot of a polyline is a corner, which needs no condition.
        let repeats = degree.max(2);
        let end = (first + degree..last).find(|&i| knots.values[i + 1] == knots.values[i + repeats]);
        next = end.map(|i| if knots.values[i + 1] == knots.values[i + 1 + degree] { i + 1 } else { i });
        let inner = if degree > 1 { End::G1 } else { End::C(0) };
        let conditions = [if first == 0 { ends[0] } else { inner }, if end.is_none() { ends[1] } else { inner }];
        Some(([first, end.unwrap_or(last)], conditions))
    })
}

pub(super) fn has_room([first, last]: [usize; 2], ends: [End; 2]) -> bool {
    ends[0].points().saturating_add(ends[1].points()) <= last - first + 1
}

impl Projection {
    /// At an end where `knots` are a part of longer ones, `degree` control points are `held`. A fit that
    /// `keeps_angle` gives up some distance for its tangents.
    pub(super) fn new(
        bundle: &CurveBundle,
        (knots, rules): (&Knots, &Quadrature),
        ends: [End; 2],
        held: [Option<&[Quad]>; 2],
        keeps_angle: bool,
        cx: &Context,
    ) -> Result<Self> {
        let (order, count) = (knots.degree + 1, knots.count());
        let ends = Side::BOTH.map(|side| held[side].map_or(ends[side], |_| End::C(knots.degree - 1)));
        let (nodes, mut probes, gram) = Nodes::new(bundle, knots, rules, [ends[1] == End::Free, keeps_angle], cx)?;
        let mut anchors = Vec::<EndAnchor>::new();
        for (indices, mut conditions) in runs(knots, ends) {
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
                    None => EndAnchor::new(bundle, knots, (index, side), (conditions[side], room), &mut probes, cx)?,
                };
                if let Some((before, after)) = anchors.last_mut().zip(anchor.as_ref())
                    && before.index == after.index
                {
                    before.end = after.end;
                }
                anchors.extend(anchor);
            }
        }
        let fixed = anchors.iter().flat_map(|anchor| (0..anchor.count).map(|steps| anchor.inward(steps)));
        let factors = specialised!(order == 4 => gram.factor(order, fixed, cx))?;
        Ok(Self { count, probes, nodes, gram, factors, anchors })
    }

    /// The control points for the answers to `self.probes`.
    pub(super) fn apply(&self, samples: &[Quad], cx: &Context) -> Result<Vec<Quad>> {
        let width = samples.len() / self.probes.len();
        let mut net = self.solve(samples, width, width, cx)?;
        self.finish(samples, width, &mut net);
        Ok(net)
    }

    /// As `apply`, after choosing the best λ for these samples.
    pub(super) fn tune(&mut self, samples: &[Quad], width: usize, cx: &Context) -> Result<Vec<Quad>> {
        let (stride, mut net) = (width + 1, self.solve(samples, width, width + 1, cx)?);
        for run in self.anchors.chunk_by_mut(|_, next| next.side == Side::End) {
            let (mut free, mut tangents) = (0..self.count, [None; 2]);
            for anchor in run.iter() {
                let inner = anchor.inward(anchor.count - 1);
                free = if anchor.side == Side::Start { inner + 1..free.end } else { free.start..inner };
                tangents[anchor.side] = anchor.tangent(samples, width).map(|tangent| (inner, tangent));
            }
            let steps = slide(&self.gram, &free, tangents, &net, stride);
            run.iter_mut().for_each(|anchor| anchor.add_to_lambda(steps[anchor.side]));
            let rows = &mut net[free.start * stride..free.end * stride];
            for (side, (_, (factor, tangent))) in
                Side::BOTH.into_iter().filter_map(|side| Some((side, tangents[side]?)))
            {
                vectorised!(|_| for row in rows.chunks_exact_mut(width + 1) {
                    let response = row[width][side];
                    quad::accumulate(&mut row[..width], steps[side] * factor * response, &tangent[..width]);
                }, where width == 1);
            }
            cx.tick(16 * width * (free.len() + 16))?;
        }
        specialised!(width == 1 => for i in 1..self.count {
            net.copy_within(i * (width + 1)..i * (width + 1) + width, i * width);
        });
        self.finish(samples, width, &mut net);
        Ok(net)
    }

    fn finish(&self, samples: &[Quad], width: usize, net: &mut Vec<Quad>) {
        net.truncate(self.count * width);
        for anchor in &self.anchors {
            for steps in 0..anchor.count {
                anchor.set(steps, samples, &mut net[anchor.inward(steps) * width..][..width]);
            }
        }
    }

    /// Solves for the free control points, which lie `stride` apart in the result. The row of an anchored point holds
    /// its moment instead, less what all anchored points contribute to that. If the stride leaves room for a further
    /// quad, its first two lanes tell how the point follows the G1 legs at the start and the end of its run. Runs of
    /// spans do not affect each other.
    fn solve(&self, samples: &[Quad], width: usize, stride: usize, cx: &Context) -> Result<Vec<Quad>> {
        let order = self.gram.order;
        let mut net = cx.filled((self.count + order).saturating_mul(stride), quad::ZERO)?;
        self.nodes.integrate((samples, width), (&mut net, stride), cx)?;
        let is_common = (order, width, stride) == (4, 1, 2);
        vectorised!(|v| {
            let (order, width, stride) = if is_common { (4, 1, 2) } else { (order, width, stride) };
            let (rows, point) = net.split_at_mut((self.count + order - 1) * stride);
            self.subtract_anchored(v, (samples, width), rows, &mut point[..stride]);
            self.factors.solve(v, order, (rows, stride), cx)
        }, where is_common == true)?;
        Ok(net)
    }

    #[inline(always)]
    fn subtract_anchored<V: QuadLanes>(
        &self,
        v: V,
        (samples, width): (&[Quad], usize),
        rows: &mut [Quad],
        point: &mut [Quad],
    ) {
        let (stride, mut previous) = (point.len(), None);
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
                let i = anchor.inward(steps);
                for j in self.gram.near(i, &(0..self.count)) {
                    let entry = v.splat(self.gram.entry(i, j));
                    for (value, &term) in rows[j * stride..][..stride].iter_mut().zip(&*point) {
                        *value = (v.load(*value) - entry * v.load(term)).quad();
                    }
                }
            }
        }
    }
}

/// The second control point at a G1 end, and its leg as a factor and a vector.
type Tangent<'a> = Option<(usize, (f64, &'a [Quad]))>;

/// The best changes of the two λ of a run, from the `rows` that `solve` gives.
fn slide(gram: &Banded, free: &Range<usize>, tangents: [Tangent; 2], rows: &[Quad], stride: usize) -> [f64; 2] {
    let (mut stiffness, mut pull) = ([quad::ZERO; 2], [0.0; 2]);
    for side in Side::BOTH {
        let Some((i, (factor, tangent))) = tangents[side] else { continue };
        let mut add = |j: usize, share: f64| {
            pull[side] += share * factor * quad::dot(tangent, &rows[j * stride..]);
            stiffness[side] = quad::plus(stiffness[side], -share, rows[j * stride + stride - 1]);
        };
        add(i, 1.0);
        gram.near(i, free).for_each(|j| add(j, -gram.entry(i, j)));
    }
    let entry = |a: usize, b: usize| match (tangents[a], tangents[b]) {
        (Some((_, first)), Some((_, second))) => stiffness[a][b] * (first.0 * second.0) * quad::dot(first.1, second.1),
        _ => 0.0,
    };
    best_steps([entry(0, 0), entry(1, 1)], entry(0, 1), pull)
}

/// The changes of two λ from 1 that minimise ½·δᵀAδ − δ·pull and keep them above the floor.
fn best_steps(diagonal: [f64; 2], coupling: f64, pull: [f64; 2]) -> [f64; 2] {
    const LOWEST: f64 = LAMBDA_FLOOR - 1.0;
    let alone = |side: Side, other: f64| match diagonal[side] > 0.0 {
        true => ((pull[side] - coupling * other) / diagonal[side]).max(LOWEST),
        false => 0.0,
    };
    if !(diagonal[0] > 0.0 && diagonal[1] > 0.0) {
        return [alone(Side::Start, 0.0), alone(Side::End, 0.0)];
    }
    let first = (pull[0] - coupling / diagonal[1] * pull[1]) / (diagonal[0] - coupling / diagonal[1] * coupling);
    let free = [first, (pull[1] - coupling * first) / diagonal[1]];
    if free.iter().all(|&step| step >= LOWEST && step.is_finite()) {
        return free;
    }
    let cost =
        |[a, b]: [f64; 2]| a * (0.5 * diagonal[0] * a + coupling * b - pull[0]) + b * (0.5 * diagonal[1] * b - pull[1]);
    let edges = [[LOWEST, alone(Side::End, LOWEST)], [alone(Side::Start, LOWEST), LOWEST]];
    edges[usize::from(cost(edges[1]) < cost(edges[0]))]
}
