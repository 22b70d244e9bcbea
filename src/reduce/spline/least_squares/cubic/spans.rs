//! The two passes over the spans: one samples the source and integrates it, and one measures the errors.

use crate::geometry::spline::{Knots, cut};
use crate::kernel::quad::{self, Quad};
use crate::kernel::rounding::larger;
use crate::kernel::simd::{QuadLanes, vectorised};
use crate::kernel::{Side, lobatto};
use crate::reduce::spline::least_squares::quadrature;
use crate::reduce::spline::source::bundle::{CurveBundle, Weights};
use crate::reduce::spline::tuning::{LARGE_CELL, MOST_GROUPS, PIECES_PER_GROUP};
use crate::{Context, Result};

/// Up to this degree, the powers of t / (1 − t) stay finite if 1 − t counts as at least `LEAST_REST`.
pub(super) const HIGHEST_DEGREE: usize = 25;
const LEAST_REST: f64 = 1e-12;
/// The integrals of the products of the cubic Bernstein polynomials over the unit interval, times 140.
const BERNSTEIN_GRAM: [Quad; 4] =
    [[20.0, 10.0, 4.0, 1.0], [10.0, 12.0, 9.0, 4.0], [4.0, 9.0, 12.0, 10.0], [1.0, 4.0, 10.0, 20.0]];
const IDENTITY: [Quad; 4] = [[1.0, 0.0, 0.0, 0.0], [0.0, 1.0, 0.0, 0.0], [0.0, 0.0, 1.0, 0.0], [0.0, 0.0, 0.0, 1.0]];

/// Four nodes, as fractions of a span, with each Bernstein polynomial at them, plain and times their weights.
struct Group {
    at: Quad,
    basis: [Quad; 4],
    weighted: [Quad; 4],
}

/// What one span contributes to the normal equations of its four B-splines.
#[derive(Clone, Copy, Default)]
pub(super) struct Span {
    pub(super) gram: [Quad; 4],
    pub(super) moments: [Quad; 4],
    /// The share of each B-spline in each Bézier coefficient.
    shares: [Quad; 4],
    /// The groups of nodes. An empty span has none.
    groups: usize,
}

/// The spans of the latest fit. The arrays only grow, so that they need no clearing.
pub(super) struct Spans {
    /// The rules of Gauss and Lobatto for each number of groups. The node at the end is left to the next span.
    rules: [Vec<Group>; MOST_GROUPS + 1],
    /// The spans, between three empty ones on each side, and how many those are together.
    padded: Vec<Span>,
    count: usize,
    /// The source at the nodes of each group.
    values: Vec<[Quad; 4]>,
}

impl Default for Spans {
    fn default() -> Self {
        let bernstein = |t: f64| {
            [(1.0 - t) * (1.0 - t) * (1.0 - t), 3.0 * t * (1.0 - t) * (1.0 - t), 3.0 * t * t * (1.0 - t), t * t * t]
        };
        let group = |nodes: &[(f64, f64); 4]| Group {
            at: nodes.map(|(t, _)| t),
            basis: [0, 1, 2, 3].map(|k| nodes.map(|(t, _)| bernstein(t)[k])),
            weighted: [0, 1, 2, 3].map(|k| nodes.map(|(t, weight)| weight * bernstein(t)[k])),
        };
        let rule = |groups: usize| lobatto::rule((4 * groups + 1).max(2)).as_chunks().0.iter().map(group).collect();
        Self { rules: std::array::from_fn(rule), padded: Vec::new(), count: 0, values: Vec::new() }
    }
}

impl Spans {
    /// The spans, with three empty ones on each side. So the B-spline `i` acts on those from `i` to `i + 3`.
    pub(super) fn sums(&self) -> &[Span] {
        &self.padded[..self.count]
    }

    pub(super) fn integrate(&mut self, bundle: &CurveBundle, knots: &Knots, cx: &Context) -> Result<()> {
        let (spans, degree) = (knots.count() - 3, bundle.degree);
        self.count = spans + 6;
        if self.padded.len() < self.count {
            cx.resize(&mut self.padded, self.count, Span::default())?;
        }
        self.padded[3 + spans..][..3].fill(Span::default());
        cx.tick(1024 * spans)?;
        vectorised!(|v| self.walk(v, degree, bundle, knots, cx), where degree == 2 | 4 | 5 | 6 | 7 | 8)
    }

    /// Samples the spans in order. `degree` is that of the bundle.
    #[inline(always)]
    fn walk<V: QuadLanes>(
        &mut self,
        v: V,
        degree: usize,
        bundle: &CurveBundle,
        knots: &Knots,
        cx: &Context,
    ) -> Result<()> {
        let first = if knots.values[3] == bundle.breaks[0] { 0 } else { bundle.at(knots.values[3], Side::Start) };
        let mut cursor = Cursor { breaks: &bundle.breaks[first..], nets: &bundle.nets()[first * (degree + 1)..] };
        let ([low, high], binomials) = (bundle.domain(), &bundle.binomials[..=degree]);
        let (per_domain, divides) = (1.0 / (high - low), bundle.values.weights == Weights::Removed);
        let finest = quadrature::exact_nodes(bundle, 3).div_ceil(4).min(MOST_GROUPS);
        let (mut carried, mut used) = (0.0, 0);
        for (around, span) in knots.values[1..knots.values.len() - 1].windows(6).zip(&mut self.padded[3..]) {
            let (start, end) = (around[2], around[3]);
            let Some(around) = around.first_chunk().filter(|_| start < end) else {
                *span = Span::default();
                continue;
            };
            let ([from, to], _) = cursor.seek(start, 0.0, degree);
            span.groups = if end - start >= LARGE_CELL * (to - from) { finest } else { 1 };
            while span.groups < MOST_GROUPS
                && cursor.breaks.get(span.groups * PIECES_PER_GROUP).is_some_and(|&t| t < end)
            {
                span.groups += 1;
            }
            if self.values.len() < used + MOST_GROUPS {
                cx.resize(&mut self.values, 2 * used + MOST_GROUPS, [quad::ZERO; 4])?;
            }
            let (rule, slots, mut totals) =
                (&self.rules[span.groups], &mut self.values[used..used + MOST_GROUPS], [v; 4]);
            for (group, slot) in rule.iter().zip(&mut *slots) {
                let values = cursor.evaluate(v, start, v.load(group.at) * v.splat(end - start), binomials, divides);
                for (total, weights) in totals.iter_mut().zip(&group.weighted) {
                    *total = *total + v.combine(*weights, values);
                }
                *slot = [values[0].quad(), values[1].quad(), values[2].quad(), values[3].quad()];
            }
            // The first node also has the weight of the last one of the span before.
            let length = (end - start) * per_domain;
            let shared =
                v.splat(std::mem::replace(&mut carried, length * rule[0].weighted[0][0])) * v.load(slots[0][0]);
            let scale = v.splat(length);
            span.set_sums(
                v,
                around,
                length,
                [scale * totals[0] + shared, scale * totals[1], scale * totals[2], scale * totals[3]],
            );
            used += span.groups;
        }
        Ok(())
    }

    /// Writes the largest error of `net` at the nodes of each span that is not empty.
    #[inline(always)]
    pub(super) fn measure<V: QuadLanes>(&self, v: V, net: &[Quad], errors: &mut [f64]) {
        let (mut values, mut errors, mut previous) = (&self.values[..], errors.iter_mut(), &mut 0.0);
        for (span, points) in self.padded[3..].iter().zip(net.windows(4)).filter(|(span, _)| span.groups > 0) {
            let [a, b, c, d] = [v.load(points[0]), v.load(points[1]), v.load(points[2]), v.load(points[3])];
            let inner = |k: usize| v.splat(span.shares[k][1]) * b + v.splat(span.shares[k][2]) * c;
            let bezier = [
                v.splat(span.shares[0][0]) * a + inner(0),
                inner(1),
                inner(2),
                inner(3) + v.splat(span.shares[3][3]) * d,
            ];
            let (mut largest, mut on_knot) = (v, 0.0);
            for (Group { basis, .. }, values) in self.rules[span.groups].iter().zip(values).rev() {
                let mut gaps = [v; 4];
                for (node, gap) in gaps.iter_mut().enumerate() {
                    *gap = v.load(values[node])
                        - v.combine([basis[0][node], basis[1][node], basis[2][node], basis[3][node]], bezier);
                }
                let [x, y, z, _] = V::transposed(gaps);
                let squares = x * x + y * y + z * z;
                (largest, on_knot) = (largest.larger(squares), squares.quad()[0]);
            }
            // The node on a knot stands for the span before it too.
            *previous = larger(*previous, on_knot).sqrt();
            let Some(error) = errors.next() else { return };
            *error = largest.largest();
            (previous, values) = (error, &values[span.groups..]);
        }
        *previous = previous.sqrt();
    }
}

impl Span {
    /// Takes the `length` of the span, and its moments against the Bernstein polynomials.
    #[inline(always)]
    fn set_sums<V: QuadLanes>(&mut self, v: V, around: &[f64; 6], length: f64, totals: [V; 4]) {
        let identity = [v.load(IDENTITY[0]), v.load(IDENTITY[1]), v.load(IDENTITY[2]), v.load(IDENTITY[3])];
        let (bezier, mut products) = (cut::cubic_to_bezier(v, around, identity), [v; 4]);
        for k in 0..4 {
            self.shares[k] = bezier[k].quad();
            products[k] = v.splat(length * (1.0 / 140.0)) * v.combine(BERNSTEIN_GRAM[k], bezier);
        }
        // The outer two B-splines have only one Bézier coefficient each.
        for i in [0, 3] {
            let share = v.splat(self.shares[i][i]);
            (self.gram[i], self.moments[i]) = ((share * products[i]).quad(), (share * totals[i]).quad());
        }
        for i in [1, 2] {
            let shares = [self.shares[0][i], self.shares[1][i], self.shares[2][i], self.shares[3][i]];
            (self.gram[i], self.moments[i]) = (v.combine(shares, products).quad(), v.combine(shares, totals).quad());
        }
    }
}

/// The source's pieces from the one that was sampled last.
struct Cursor<'a> {
    breaks: &'a [f64],
    nets: &'a [Quad],
}

impl<'a> Cursor<'a> {
    /// Goes on to the piece that holds the parameter `t` past `start`, and returns its range and its coefficients.
    #[inline(always)]
    fn seek(&mut self, start: f64, t: f64, degree: usize) -> ([f64; 2], &'a [Quad]) {
        while self.breaks[1] - start <= t && self.breaks.len() > 2 {
            (self.breaks, self.nets) = (&self.breaks[1..], &self.nets[degree + 1..]);
        }
        ([self.breaks[0], self.breaks[1]], &self.nets[..degree + 1])
    }

    /// The source at four rising `nodes`, from its Bernstein form by Horner's rule. They count from `start`, since the
    /// parameters themselves may have too few digits left for a short span.
    #[inline(always)]
    fn evaluate<V: QuadLanes>(&mut self, v: V, start: f64, nodes: V, binomials: &[f64], divides: bool) -> [V; 4] {
        let (degree, t) = (binomials.len() - 1, nodes.quad());
        let (a, b, c, d) = (
            self.seek(start, t[0], degree),
            self.seek(start, t[1], degree),
            self.seek(start, t[2], degree),
            self.seek(start, t[3], degree),
        );
        let [from, to] = [v.load([a.0[0], b.0[0], c.0[0], d.0[0]]), v.load([a.0[1], b.0[1], c.0[1], d.0[1]])];
        let [from, to] = [from - v.splat(start), to - v.splat(start)];
        let left = (to - nodes).larger(v.splat(LEAST_REST) * (to - from));
        let (ratios, rest, nets) =
            (((nodes - from) / left).spread(), left / ((nodes - from) + left), [a.1, b.1, c.1, d.1]);
        let mut sums = [v.load(a.1[degree]), v.load(b.1[degree]), v.load(c.1[degree]), v.load(d.1[degree])];
        let mut power = v.splat(1.0);
        for j in (0..degree).rev() {
            for node in 0..4 {
                sums[node] = sums[node] * ratios[node] + v.splat(binomials[j]) * v.load(nets[node][j]);
            }
            power = power * rest;
        }
        let factors = if divides { v.splat(1.0) / V::transposed(sums)[3] } else { power }.spread();
        [sums[0] * factors[0], sums[1] * factors[1], sums[2] * factors[2], sums[3] * factors[3]]
    }
}
