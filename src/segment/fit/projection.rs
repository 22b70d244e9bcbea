//! Least squares onto the splines with given knots, under the end conditions. The integrals are sums over quadrature
//! nodes, so once the λ of the G1 ends are chosen, the fit is a linear map of the source's samples.

use super::anchor::Anchor;
use super::nodes::Nodes;
use super::strand::{Probe, Strand};
use crate::Result;
use crate::kernel::Context;
use crate::kernel::banded::{Banded, Factors};
use crate::kernel::quad::{self, Quad, specialised, vectorised};
use crate::reduce::{End, LAMBDA_FLOOR};
use crate::spline::Knots;

pub(super) struct Projection {
    pub(super) knots: Knots,
    /// The quadrature nodes, then the jets of the anchors.
    pub(super) probes: Vec<Probe>,
    pub(super) nodes: Nodes,
    gram: Banded,
    factors: Factors,
    anchors: Vec<Anchor>,
}

/// The control points at the two ends of each run of spans between corners, with their conditions. Inner ends are G1,
/// and G1 gives way to C0 where a run has no room for it.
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
    pub(super) fn new(strand: &Strand, knots: Knots, ends: [End; 2], cx: &Context) -> Result<Self> {
        let order = knots.degree + 1;
        let (nodes, mut probes, gram) = Nodes::new(strand, &knots, cx)?;
        let mut anchors = Vec::new();
        for (indices, mut conditions) in runs(&knots, ends) {
            if !has_room(indices, conditions) {
                conditions = conditions.map(|end| if end == End::G1 { End::C(0) } else { end });
            }
            if !has_room(indices, conditions) {
                let count = indices[1] - indices[0] + 1;
                fail!(Unsupported, "the ends {conditions:?} need more than the {count} control points between them");
            }
            cx.reserve(&mut anchors, 2)?;
            cx.tick(500)?;
            let anchor =
                |side: usize| Anchor::new(strand, &knots, (indices[side], side), conditions[side], &mut probes);
            anchors.extend((0..2).filter_map(anchor));
        }
        let factors = specialised!(order == 4 => gram.factor(order, anchors.iter().flat_map(Anchor::fixed), cx))?;
        Ok(Self { knots, probes, nodes, gram, factors, anchors })
    }

    /// The control points for the answers to `self.probes`.
    pub(super) fn apply(&self, samples: &[Quad], cx: &Context) -> Result<Vec<Quad>> {
        self.solve(&self.moments(samples, cx)?, samples, cx)
    }

    /// As `apply`, after choosing the best λ for these samples.
    pub(super) fn tune(&mut self, samples: &[Quad], cx: &Context) -> Result<Vec<Quad>> {
        let (width, moments) = (samples.len() / self.probes.len(), self.moments(samples, cx)?);
        let mut net = self.solve(&moments, samples, cx)?;
        // Lane s tells how the points of each run follow the leg on its side s. Runs do not affect each other.
        let mut response = cx.filled(self.knots.count(), quad::ZERO)?;
        let legs = || self.anchors.iter().filter(|anchor| anchor.lambda.is_some());
        legs().for_each(|anchor| response[anchor.inward(1)][anchor.side] = 1.0);
        let mut loads = cx.filled(self.knots.count(), quad::ZERO)?;
        self.release(&mut loads, &response, 1, cx)?;
        let response = loads;

        let (mut directions, mut residual) = ([vec![quad::ZERO; width], vec![quad::ZERO; width]], Vec::new());
        let last = self.knots.count() - 1;
        for run in self.anchors.chunk_by_mut(|_, next| next.side == 1) {
            let (mut stiffness, mut pull, mut points) = ([quad::ZERO; 2], [0.0; 2], [0, last]);
            directions.iter_mut().for_each(|direction| direction.fill(quad::ZERO));
            for anchor in run.iter() {
                points[anchor.side] = anchor.index;
                if anchor.lambda.is_some() {
                    let (i, side) = (anchor.inward(1), anchor.side);
                    anchor.add_offset(1, 1.0, samples, &mut directions[side]);
                    residual.clear();
                    residual.extend_from_slice(&moments[i * width..][..width]);
                    for (j, entry) in self.gram.row(i) {
                        quad::accumulate(&mut residual, -entry, &net[j * width..]);
                        stiffness[side] = quad::plus(stiffness[side], entry, response[j]);
                    }
                    pull[side] = quad::dot(&directions[side], &residual);
                }
            }
            let entry = |a: usize, b: usize| stiffness[a][b] * quad::dot(&directions[a], &directions[b]);
            let steps = best_steps([entry(0, 0), entry(1, 1)], entry(0, 1), pull);
            for anchor in run {
                anchor.lambda = anchor.lambda.map(|lambda| lambda + steps[anchor.side]);
            }
            vectorised!(width => {
                let range = points[0]..points[1] + 1;
                for (point, response) in net[range.start * width..].chunks_exact_mut(width).zip(&response[range]) {
                    quad::accumulate(point, steps[0] * response[0], &directions[0]);
                    quad::accumulate(point, steps[1] * response[1], &directions[1]);
                }
            });
            cx.tick(16 * width * (points[1] - points[0] + 16))?;
        }
        Ok(net)
    }

    /// The integral of the samples against each B-spline.
    fn moments(&self, samples: &[Quad], cx: &Context) -> Result<Vec<Quad>> {
        let width = samples.len() / self.probes.len();
        let mut moments = cx.filled(self.knots.count().saturating_mul(width), quad::ZERO)?;
        self.nodes.integrate(samples, width, &mut moments, cx)?;
        Ok(moments)
    }

    fn solve(&self, moments: &[Quad], samples: &[Quad], cx: &Context) -> Result<Vec<Quad>> {
        let width = samples.len() / self.probes.len();
        let mut fixed = cx.filled(moments.len(), quad::ZERO)?;
        self.anchors.iter().for_each(|anchor| anchor.set_end(samples, width, &mut fixed));
        self.anchors.iter().for_each(|anchor| anchor.set_legs(samples, width, &mut fixed));
        let mut net = cx.filled(moments.len(), quad::ZERO)?;
        net.copy_from_slice(moments);
        self.release(&mut net, &fixed, width, cx)?;
        Ok(net)
    }

    /// Turns moments into control points, of which the anchored ones are those in `fixed`.
    fn release(&self, net: &mut [Quad], fixed: &[Quad], width: usize, cx: &Context) -> Result<()> {
        let order = self.gram.order;
        vectorised!(width => {
            let mut previous = None;
            for anchor in &self.anchors {
                // The point on a corner belongs to two anchors.
                for i in anchor.fixed().skip(usize::from(previous.replace(anchor.index) == Some(anchor.index))) {
                    for (j, entry) in self.gram.row(i) {
                        quad::accumulate(&mut net[j * width..], -entry, &fixed[i * width..][..width]);
                    }
                }
            }
            for i in self.anchors.iter().flat_map(Anchor::fixed) {
                net[i * width..][..width].copy_from_slice(&fixed[i * width..][..width]);
            }
            specialised!(order == 4 => self.factors.solve(order, net, width, cx))
        })
    }
}

/// The changes of two λ from 1 that minimise ½·δᵀAδ − δ·pull and keep them above the floor.
fn best_steps(diagonal: [f64; 2], coupling: f64, pull: [f64; 2]) -> [f64; 2] {
    const LOWEST: f64 = LAMBDA_FLOOR - 1.0;
    let alone = |side: usize, other: f64| match diagonal[side] > 0.0 {
        true => ((pull[side] - coupling * other) / diagonal[side]).max(LOWEST),
        false => 0.0,
    };
    if !(diagonal[0] > 0.0 && diagonal[1] > 0.0) {
        return [alone(0, 0.0), alone(1, 0.0)];
    }
    let first = (pull[0] - coupling / diagonal[1] * pull[1]) / (diagonal[0] - coupling / diagonal[1] * coupling);
    let free = [first, (pull[1] - coupling * first) / diagonal[1]];
    if free.iter().all(|&step| step >= LOWEST && step.is_finite()) {
        return free;
    }
    let cost =
        |[a, b]: [f64; 2]| a * (0.5 * diagonal[0] * a + coupling * b - pull[0]) + b * (0.5 * diagonal[1] * b - pull[1]);
    let edges = [[LOWEST, alone(1, LOWEST)], [alone(0, LOWEST), LOWEST]];
    edges[usize::from(cost(edges[1]) < cost(edges[0]))]
}
