//! The B-splines at the quadrature nodes, and the sums that least squares needs from them, for any degree and width.

use super::emphasis::{Bins, bins_of};
use super::quadrature::Quadrature;
use crate::geometry::spline::Knots;
use crate::kernel::Side;
use crate::kernel::banded::Banded;
use crate::kernel::quad::{self, Quad};
use crate::kernel::simd::{QuadLanes, vectorised};
use crate::reduce::spline::source::bundle::CurveBundle;
use crate::reduce::spline::source::probes::{Probes, ValueProbe};
use crate::reduce::spline::tuning::BINS;
use crate::{Context, Result};

/// Binds `$name` to `$count` copies of `$zero`: in registers if that is known to be at most `$few`.
macro_rules! scratch {
    ($name:ident, $zero:expr, $count:expr, $few:expr) => {
        let (mut registers, mut spare, count) = ([$zero; $few], Vec::new(), $count);
        let $name = if count <= $few {
            &mut registers[..count]
        } else {
            spare.resize(count, $zero);
            &mut spare[..count]
        };
    };
}
pub(super) use scratch;

/// How the spans count in the sum of squares.
#[derive(Clone, Copy)]
pub(super) enum Weighting<'a> {
    /// By their lengths, so that the sum is an integral.
    Length,
    /// Short ones more. The larger errors of long spans then stay out of short ones, where they would be steep.
    Slope,
    /// Each part of each span by a given weight.
    Given(&'a [Bins]),
}

/// A span that is not empty.
pub(super) struct SpanNodes {
    pub(super) first_point: usize,
    pub(super) groups: usize,
}

pub(super) struct Nodes {
    pub(super) order: usize,
    pub(super) spans: Vec<SpanNodes>,
    /// For each group, the B-splines that act on it, then its weights.
    pub(super) basis: Vec<Quad>,
    /// For each group, the parts of the span that its nodes lie in, if the weights were given.
    pub(super) bins: Vec<[u8; 4]>,
}

impl Nodes {
    /// Also returns the probes of the nodes, and the Gram matrix of the B-splines on `knots`. Only a `free_end` needs
    /// a node of its own.
    pub(super) fn new(
        bundle: &CurveBundle,
        knots: &Knots,
        rules: &Quadrature,
        free_end: bool,
        weighting: Weighting,
        cx: &Context,
    ) -> Result<(Self, Probes, Banded)> {
        let (order, [start, end]) = (knots.degree + 1, knots.domain());
        let mut nodes = Self { order, spans: Vec::new(), basis: Vec::new(), bins: Vec::new() };
        let mut gram = Banded { order, entries: cx.filled(knots.count().saturating_mul(order), 0.0)? };
        let (piece, spans, mut probes) =
            (bundle.at(start, Side::Start), knots.count() - knots.degree, Probes::default());
        let most = rules.most_groups(bundle.at(end, Side::End) + 1 - piece, spans);
        cx.reserve(&mut probes.groups, most)?;
        cx.reserve(&mut nodes.basis, most.saturating_mul(order + 1))?;
        cx.reserve(&mut nodes.spans, spans)?;
        let walk = NodePlacement { bundle, knots, rules, piece, free_end, weighting };
        vectorised!(|v| nodes.place(v, order, walk, &mut probes.groups, &mut gram.entries, cx), where order == 4)?;
        Ok((nodes, probes, gram))
    }

    /// Goes through the cells in order, and evaluates the B-splines by the recurrence of Cox and de Boor.
    #[inline(always)]
    fn place<V: QuadLanes>(
        &mut self,
        v: V,
        order: usize,
        NodePlacement { bundle, knots, rules, mut piece, free_end, weighting }: NodePlacement,
        groups: &mut Vec<ValueProbe>,
        gram: &mut [f64],
        cx: &Context,
    ) -> Result<()> {
        let (degree, [first, last], last_knot) = (order - 1, bundle.domain(), knots.domain()[1]);
        let (per_domain, mut carried) = (1.0 / (last - first), v);
        scratch!(local, 0.0, 2 * degree, 6);
        scratch!(reciprocals, 0.0, order * degree / 2, 6);
        scratch!(sums, v, order * order, 16);
        scratch!(values, v, order, 4);
        scratch!(record, quad::ZERO, order + 1, 5);
        for (first_point, around) in knots.values[1..knots.values.len() - 1].windows(2 * degree).enumerate() {
            let (start, end) = (around[degree - 1], around[degree]);
            if start == end {
                continue;
            }
            let (length, per_span, before) = (end - start, 1.0 / (end - start), groups.len());
            for i in 0..2 * degree {
                local[i] = (around[i] - start) * per_span;
            }
            for level in 1..order {
                for i in 0..level {
                    reciprocals[level * (level - 1) / 2 + i] = 1.0 / (local[degree + i] - local[degree + i - level]);
                }
            }
            sums.fill(v);
            let (per_cell, given) = match weighting {
                Weighting::Length => (per_domain, None),
                Weighting::Slope => (per_span * slope_weight(around, per_domain), None),
                Weighting::Given(weights) => (per_span, Some(&weights[self.spans.len()])),
            };
            let (mut low, mut closes) = (start, free_end && end == last_knot);
            loop {
                let [from, to] = [bundle.breaks[piece], bundle.breaks[piece + 1]];
                let high = if to < end { to } else { end };
                let cell = high - low;
                let rule = rules.rule(cell, length, to - from);
                // The node at a free end is a cell without length, which has only the weight that is carried to it.
                let rule = if low == end { &rule[..1] } else { rule };
                let (per_piece, share) = (v.splat(1.0 / (to - from)), cell * per_cell);
                // Zeros in place of the product would compile to an instruction that Valgrind 3.19 does not know.
                let first_weight = v.load(rule[0][1]) * v.load([1.0, 0.0, 0.0, 0.0]) * v.splat(share);
                let mut extra = std::mem::replace(&mut carried, first_weight);
                for &[nodes, weights] in rule {
                    let offset = v.load(nodes) * v.splat(cell);
                    groups.push(ValueProbe { at: ((v.splat(low - from) + offset) * per_piece).quad(), piece });
                    let x = (v.splat(low - start) + offset) * v.splat(per_span);
                    let mut weight = v.load(weights) * v.splat(share) + std::mem::replace(&mut extra, v);
                    if let Some(given) = given {
                        let bins = bins_of(x.quad());
                        let part = |node: usize| given[usize::from(bins[node]) % BINS];
                        weight = weight * v.load([part(0), part(1), part(2), part(3)]);
                        self.bins.push(bins);
                    }
                    values[0] = v.splat(1.0);
                    for level in 1..order {
                        let mut carry = v;
                        for i in 0..level {
                            let value = values[i] * v.splat(reciprocals[level * (level - 1) / 2 + i]);
                            let falling = value * (v.splat(local[degree + i]) - x);
                            values[i] = if i == 0 { falling } else { carry + falling };
                            carry = value * (x - v.splat(local[degree + i - level]));
                        }
                        values[level] = carry;
                    }
                    for i in 0..order {
                        let weighted = weight * values[i];
                        for j in 0..order - i {
                            sums[i * order + j] = sums[i * order + j] + weighted * values[i + j];
                        }
                        record[i] = values[i].quad();
                    }
                    record[order] = weight.quad();
                    self.basis.extend_from_slice(record);
                }
                cx.tick(16 * order * order * rule.len())?;
                low = high;
                piece += usize::from(high == to && high < last_knot);
                if low == end && !std::mem::take(&mut closes) {
                    break;
                }
            }
            self.spans.push(SpanNodes { first_point, groups: groups.len() - before });
            let gram = &mut gram[first_point * order..][..order * order];
            for i in 0..order {
                for entry in i * order..i * order + order - i {
                    gram[entry] += sums[entry].total();
                }
            }
        }
        Ok(())
    }

    /// Adds the integral of the samples against each B-spline to `moments`, whose rows are `stride` apart.
    pub(super) fn integrate(
        &self,
        (samples, width): (&[Quad], usize),
        (moments, stride): (&mut [Quad], usize),
        cx: &Context,
    ) -> Result<()> {
        let order = self.order;
        vectorised!(|v| match (order, width, stride) {
            (4, 1, 2) => self.add_all(v, [4, 1, 2], samples, moments, cx),
            (4, ..) => self.add_all(v, [4, width, stride], samples, moments, cx),
            _ => self.add_all(v, [order, width, stride], samples, moments, cx),
        }, or self.add_all(v, [order, width, stride], samples, moments, cx))
    }

    #[inline(always)]
    fn add_all<V: QuadLanes>(
        &self,
        v: V,
        [order, width, stride]: [usize; 3],
        samples: &[Quad],
        moments: &mut [Quad],
        cx: &Context,
    ) -> Result<()> {
        let mut groups = self.basis.chunks_exact(order + 1).zip(samples.chunks_exact(4 * width));
        for span in &self.spans {
            let sums = &mut moments[span.first_point * stride..][..order * stride];
            for (basis, samples) in groups.by_ref().take(span.groups) {
                add_moments(v, basis, samples, sums, stride);
            }
            cx.tick(32 * order * width * span.groups)?;
        }
        Ok(())
    }
}

/// The weight of the middle span of the knots `around`: its error over its length is about the error of the slope. The
/// length includes its neighbours, since a sliver that outweighed them by far would make the equations singular.
fn slope_weight(around: &[f64], per_domain: f64) -> f64 {
    let degree = around.len() / 2;
    let reach = (around[(degree + 1).min(2 * degree - 1)] - around[degree.max(2) - 2]) * per_domain;
    1.0 / (reach * reach).max(1e-30)
}

/// What the nodes are placed for, and the piece of the bundle at which that starts.
struct NodePlacement<'a> {
    bundle: &'a CurveBundle<'a>,
    knots: &'a Knots,
    rules: &'a Quadrature,
    piece: usize,
    free_end: bool,
    weighting: Weighting<'a>,
}

/// Adds the weighted `samples` at one group of nodes, times each B-spline, to `sums`, whose rows are `stride` apart.
#[inline(always)]
pub(super) fn add_moments<V: QuadLanes>(v: V, basis: &[Quad], samples: &[Quad], sums: &mut [Quad], stride: usize) {
    let (order, width) = (basis.len() - 1, samples.len() / 4);
    for i in 0..order {
        let [a, b, c, d] = (v.load(basis[i]) * v.load(basis[order])).spread();
        for (lane, sum) in sums[i * stride..][..width].iter_mut().enumerate() {
            let first = a * v.load(samples[lane]) + b * v.load(samples[width + lane]);
            let second = c * v.load(samples[2 * width + lane]) + d * v.load(samples[3 * width + lane]);
            *sum = (v.load(*sum) + (first + second)).quad();
        }
    }
}
