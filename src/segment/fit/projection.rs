//! Least squares onto the splines with given knots, under the end conditions. The integrals are sums over quadrature
//! nodes, so once the λ of the G1 ends are chosen, the fit is a linear map of the source's samples.

use std::sync::Arc;

use super::anchor::Anchor;
use super::strand::{Probe, Strand, Weights, cartesian_gap, longest_row};
use crate::Result;
use crate::kernel::banded::{Banded, Factors};
use crate::kernel::quad::{self, Quad, vectorised};
use crate::kernel::{Context, lobatto};
use crate::reduce::{End, LAMBDA_FLOOR};
use crate::spline::Knots;

/// Evaluates `$body` in a copy of its own for cubics, whose loops over `$order` then unroll.
macro_rules! unrolled {
    ($order:ident => $body:expr) => {
        if $order == 4 {
            let $order = 4;
            $body
        } else {
            $body
        }
    };
}

pub(super) struct Projection {
    pub(super) knots: Knots,
    /// The quadrature nodes, then the jets of the anchors.
    pub(super) probes: Vec<Probe>,
    /// For each span that is not empty, its first control point and its nodes.
    spans: Vec<(usize, std::ops::Range<usize>)>,
    /// For each node, the B-splines that act on it, then its weight.
    basis: Vec<f64>,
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

/// Quadrature rules for a cell that is a small part of the result's span, for any cell, and for one that is most of
/// the source's piece too. Their counts are odd, so they hold the ends and the middle, where errors peak.
struct Rules([Vec<(f64, f64)>; 3]);

impl Rules {
    fn new(source: usize, degree: usize, cx: &Context) -> Result<Arc<Self>> {
        let counts = [degree / 2 + 2, degree + 2, (degree + 2).max((source + degree + 4) / 2)];
        cx.cached([source, degree], || Ok(Self(counts.map(|count| lobatto::rule(count | 1)))))
    }
}

impl Projection {
    pub(super) fn new(strand: &Strand, knots: Knots, ends: [End; 2], cx: &Context) -> Result<Self> {
        let order = knots.degree + 1;
        let (mut probes, mut spans, mut basis) = (Vec::new(), Vec::new(), Vec::new());
        let mut gram = Banded { order, entries: cx.filled(knots.count().saturating_mul(order), 0.0)? };
        let rules = Rules::new(
            strand.degree.max(if strand.values.weights == Weights::Removed { 9 } else { 0 }),
            order - 1,
            cx,
        )?;
        let most = (strand.pieces() + knots.count()).saturating_mul(rules.0[1].len());
        cx.reserve(&mut probes, most)?;
        cx.reserve(&mut basis, most.saturating_mul(order + 1))?;
        cx.reserve(&mut spans, knots.count())?;
        let mut nodes = Nodes { strand, knots: &knots, rules: &rules, probes: &mut probes, basis: &mut basis };
        let once = 1;
        vectorised!(once => unrolled!(order => nodes.place(order * once, &mut spans, &mut gram.entries, cx)))?;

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
        let factors = unrolled!(order => gram.factor(order, anchors.iter().flat_map(Anchor::fixed), cx))?;
        Ok(Self { knots, probes, spans, basis, gram, factors, anchors })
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
        let (width, order) = (samples.len() / self.probes.len(), self.gram.order);
        let mut moments = cx.filled(self.knots.count().saturating_mul(width), quad::ZERO)?;
        vectorised!(width => unrolled!(order => {
            for (first, nodes) in &self.spans {
                let sums = &mut moments[first * width..][..order * width];
                let basis = self.basis[nodes.start * (order + 1)..nodes.end * (order + 1)].chunks_exact(order + 1);
                for (basis, sample) in basis.zip(samples[nodes.start * width..].chunks_exact(width)) {
                    for (sum, factor) in sums.chunks_exact_mut(width).zip(basis) {
                        quad::accumulate(sum, factor * basis[order], sample);
                    }
                    cx.tick(8 * order * width)?;
                }
            }
            Ok(())
        }))?;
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
            unrolled!(order => self.factors.solve(order, net, width, cx))
        })
    }

    /// The largest error of `net` at the nodes of each span, over all rows. A weight that is not positive counts as an
    /// infinite error.
    pub(super) fn errors(&self, strand: &Strand, samples: &[Quad], net: &[Quad], cx: &Context) -> Result<Vec<f64>> {
        let (width, order, blocks) = (strand.width, self.gram.order, strand.values.blocks);
        let rational = strand.values.weights == Weights::Kept;
        let (mut errors, mut wide) = (cx.filled(self.spans.len(), 0.0f64)?, vec![quad::ZERO; width]);
        vectorised!(width => unrolled!(order => {
            let (mut narrow, blocks) = ([quad::ZERO], blocks.min(width));
            let value = if width == 1 { &mut narrow[..] } else { &mut wide[..] };
            for (span, (first, nodes)) in self.spans.iter().enumerate() {
                let (points, mut largest) = (&net[first * width..][..order * width], 0.0);
                let basis = self.basis[nodes.start * (order + 1)..nodes.end * (order + 1)].chunks_exact(order + 1);
                for (node, (basis, sample)) in basis.zip(samples[nodes.start * width..].chunks_exact(width)).enumerate() {
                    if rational { value.fill(quad::ZERO) } else { value.copy_from_slice(sample) }
                    for (point, factor) in points.chunks_exact(width).zip(basis) {
                        quad::accumulate(value, -factor, point);
                    }
                    let error = if rational { cartesian_gap(value, sample, blocks) } else { longest_row(value, blocks) };
                    largest = if error > largest { error } else { largest };
                    // The node on a knot stands for the span before it too.
                    if node == 0 && span > 0 && error > errors[span - 1] {
                        errors[span - 1] = error;
                    }
                    cx.tick(8 * order * width)?;
                }
                let sound = !rational || points.chunks_exact(blocks).all(|point| quad::weight(point) > 0.0);
                errors[span] = if sound { largest } else { f64::INFINITY };
            }
            Ok(())
        }))?;
        errors.iter_mut().for_each(|error| *error = error.sqrt());
        Ok(errors)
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

/// Places quadrature nodes in the cells of the merged knots.
struct Nodes<'a> {
    strand: &'a Strand,
    knots: &'a Knots,
    rules: &'a Rules,
    probes: &'a mut Vec<Probe>,
    basis: &'a mut Vec<f64>,
}

impl Nodes<'_> {
    /// Also sums the Gram matrix. Neighbouring cells share a node, which the later one holds.
    #[inline(always)]
    fn place(
        &mut self,
        order: usize,
        spans: &mut Vec<(usize, std::ops::Range<usize>)>,
        gram: &mut [f64],
        cx: &Context,
    ) -> Result<()> {
        let (strand, knots, degree) = (self.strand, self.knots, order - 1);
        let [first, last] = knots.domain();
        let (mut piece, mut carried) = (0, 0.0);
        let (mut local, mut reciprocals) = (vec![0.0; 2 * degree], vec![0.0; order * degree / 2]);
        for span in knots.spans() {
            let ([start, end], begin) = (knots.range(span), self.probes.len());
            let (length, local) = (end - start, &mut local[..2 * degree]);
            local
                .iter_mut()
                .zip(&knots.values[span + 1 - degree..])
                .for_each(|(local, t)| *local = (t - start) / length);
            for level in 1..order {
                for i in 0..level {
                    reciprocals[level * (level - 1) / 2 + i] = 1.0 / (local[degree + i] - local[degree + i - level]);
                }
            }
            let (gram, reciprocals) =
                (&mut gram[(span - degree) * order..][..order * order], &reciprocals[..order * degree / 2]);
            let mut low = start;
            while low < end {
                let (high, whole) = (end.min(strand.breaks[piece + 1]), strand.length(piece));
                let cell = high - low;
                let rule = match (4.0 * cell < length, 2.0 * cell >= length && 2.0 * cell >= whole) {
                    (true, _) => &self.rules.0[0],
                    (_, most) => &self.rules.0[1 + usize::from(most)],
                };
                let count = rule.len() - usize::from(high < last);
                cx.tick(4 * count * order * order)?;
                if self.probes.capacity() - self.probes.len() < count {
                    cx.reserve(self.probes, count)?;
                    cx.reserve(self.basis, (self.probes.capacity() - self.probes.len()) * (order + 1))?;
                }
                let (in_piece, in_span) =
                    ([(low - strand.breaks[piece]) / whole, cell / whole], [(low - start) / length, cell / length]);
                let (share, filled) = (cell / (last - first), self.basis.len());
                self.basis.resize(filled + count * (order + 1), 0.0);
                for (&(node, weight), values) in rule.iter().zip(self.basis[filled..].chunks_exact_mut(order + 1)) {
                    self.probes.push(Probe { at: in_piece[0] + node * in_piece[1], piece: piece as u32, order: 0 });
                    let (x, weight) = (in_span[0] + node * in_span[1], weight * share + std::mem::take(&mut carried));
                    values[0] = 1.0;
                    for level in 1..order {
                        let mut carry = 0.0;
                        for i in 0..level {
                            let value = values[i] * reciprocals[level * (level - 1) / 2 + i];
                            values[i] = carry + value * (local[degree + i] - x);
                            carry = value * (x - local[degree + i - level]);
                        }
                        values[level] = carry;
                    }
                    values[order] = weight;
                    for i in 0..order {
                        let weighted = weight * values[i];
                        (i..order).for_each(|j| gram[i * order + j - i] += weighted * values[j]);
                    }
                }
                carried = rule[0].1 * share;
                piece += usize::from(high == strand.breaks[piece + 1]);
                low = high;
            }
            spans.push((span - degree, begin..self.probes.len()));
        }
        Ok(())
    }
}
