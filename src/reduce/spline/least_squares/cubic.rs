//! The sums of `nodes` for the commonest fit: a polynomial cubic to one curve in space. The Gram matrix has a closed
//! form, each span is handled as a Bézier piece, and one pass samples the source and integrates it.

use super::equations::{Equations, Problem};
use super::quadrature::Quadrature;
use crate::geometry::spline::{Knots, cut};
use crate::kernel::Side;
use crate::kernel::banded::Banded;
use crate::kernel::quad::{self, Quad};
use crate::kernel::rounding::{larger, smaller};
use crate::kernel::simd::{QuadLanes, vectorised};
use crate::reduce::spline::source::bundle::{CurveBundle, LEAST_REST, Weights};
use crate::reduce::spline::source::probes::Probes;
use crate::{Context, Result};

/// The integrals of the products of the cubic Bernstein polynomials over the unit interval, times 140.
const BERNSTEIN_GRAM: [Quad; 4] =
    [[20.0, 10.0, 4.0, 1.0], [10.0, 12.0, 9.0, 4.0], [4.0, 9.0, 12.0, 10.0], [1.0, 4.0, 10.0, 20.0]];
const IDENTITY: [Quad; 4] = [[1.0, 0.0, 0.0, 0.0], [0.0, 1.0, 0.0, 0.0], [0.0, 0.0, 1.0, 0.0], [0.0, 0.0, 0.0, 1.0]];
/// Up to this degree, the powers of t / (1 − t) stay finite if 1 − t counts as at least `LEAST_REST`.
const HIGHEST_DEGREE: usize = 15;

/// Four nodes, as fractions of their span, and the three coordinates of the source at them.
#[derive(Clone, Copy)]
struct Group {
    at: Quad,
    values: [Quad; 3],
}

/// The memory of such fits, which is kept from one to the next.
#[derive(Default)]
pub(super) struct CubicFit {
    groups: Vec<Group>,
    probes: Probes,
}

impl CubicFit {
    pub(super) fn suits(problem: &Problem) -> bool {
        let Problem { bundle, knots, conditions, .. } = problem;
        let is_polynomial = bundle.values.weights != Weights::Kept && bundle.degree <= HIGHEST_DEGREE;
        is_polynomial && knots.degree == 3 && bundle.width == 1 && !conditions.keeps_angle && !problem.has_free_end()
    }

    /// Returns the control points, and writes the largest sampled error of each span.
    pub(super) fn solve(
        &mut self,
        problem: &Problem,
        rules: &Quadrature,
        samples: &mut Vec<Quad>,
        errors: &mut [f64],
        cx: &Context,
    ) -> Result<Vec<Quad>> {
        let Problem { bundle, knots, .. } = *problem;
        let ([start, end], count) = (knots.domain(), knots.count());
        let (mut gram, mut moments) = (cx.filled(4 * count, 0.0)?, cx.filled(2 * (count + 4), quad::ZERO)?);
        let pieces = match [start, end] == bundle.domain() {
            true => 0..bundle.count(),
            false => bundle.at(start, Side::Start)..bundle.at(end, Side::End) + 1,
        };
        self.groups.clear();
        cx.reserve(&mut self.groups, rules.most_groups(pieces.len(), count - 3))?;
        let sums = Sums { gram: gram.as_chunks_mut().0, moments: moments.as_chunks_mut().0 };
        let degree = if bundle.values.weights == Weights::Removed { 0 } else { bundle.degree };
        vectorised!(|v| self.integrate(v, degree, (bundle, pieces.start), knots, rules, sums, cx), where degree == 4 | 5 | 6 | 7 | 8)?;
        self.probes.clear();
        let mut equations = Equations::new(problem, Banded { order: 4, entries: gram }, &mut self.probes, cx)?;
        bundle.sample(&self.probes, samples, cx)?;
        let net = equations.tune((samples, 1), moments, cx)?;
        vectorised!(|v| self.measure(v, knots, &net, errors));
        Ok(net)
    }

    /// Goes through the cells in order, from the `piece` at the start. `degree` is that of the bundle, or 0.
    #[inline(always)]
    #[allow(clippy::too_many_arguments, reason = "the degree stands apart so that the loop is compiled for it")]
    fn integrate<V: QuadLanes>(
        &mut self,
        v: V,
        degree: usize,
        (bundle, piece): (&CurveBundle, usize),
        knots: &Knots,
        rules: &Quadrature,
        Sums { gram, moments }: Sums,
        cx: &Context,
    ) -> Result<()> {
        let (divides, order) = (
            degree == 0 && bundle.values.weights == Weights::Removed,
            if degree == 0 { bundle.degree } else { degree } + 1,
        );
        let ([first, last], binomials) = (bundle.domain(), &bundle.binomials[..order]);
        let mut pieces = bundle.breaks[piece..].windows(2).zip(bundle.nets()[piece * order..].chunks_exact(order));
        let (mut piece, per_domain, mut carried) = (pieces.next(), 1.0 / (last - first), v);
        for (index, around) in knots.values[1..knots.values.len() - 1].windows(6).enumerate() {
            let (start, end) = (around[2], around[3]);
            let Some(around) = around.first_chunk().filter(|_| start < end) else { continue };
            let (mut low, per_span, mut sums) = (start, v.splat(1.0 / (end - start)), [[v; 3]; 4]);
            while let Some((ends, net)) = piece.filter(|_| low < end) {
                let high = smaller(end, ends[1]);
                let rule = rules.rule(high - low, end - start, ends[1] - ends[0]);
                let (cell, per_piece) = (v.splat(high - low), v.splat(1.0 / (ends[1] - ends[0])));
                let share = cell * v.splat(per_domain);
                let mut extra = std::mem::replace(&mut carried, v.load(rule[0][1]) * v.load(IDENTITY[0]) * share);
                for &[nodes, weights] in rule {
                    let offset = v.load(nodes) * cell;
                    let values = evaluate(v, net, binomials, (v.splat(low - ends[0]) + offset) * per_piece, divides);
                    let at = (v.splat(low - start) + offset) * per_span;
                    let weight = v.load(weights) * share + std::mem::replace(&mut extra, v);
                    for (sums, basis) in sums.iter_mut().zip(bernstein(v, at)) {
                        let factor = weight * basis;
                        (0..3).for_each(|c| sums[c] = sums[c] + factor * values[c]);
                    }
                    self.groups
                        .push(Group { at: at.quad(), values: [values[0].quad(), values[1].quad(), values[2].quad()] });
                }
                low = high;
                if high == ends[1] {
                    piece = pieces.next();
                    cx.tick(64 * order)?;
                }
            }
            add_span(v, around, (end - start) * per_domain, sums, &mut gram[index..][..4], &mut moments[index..][..4]);
            cx.tick(256)?;
        }
        Ok(())
    }

    /// Writes the largest error of `net` at the nodes of each span.
    #[inline(always)]
    fn measure<V: QuadLanes>(&self, v: V, knots: &Knots, net: &[Quad], errors: &mut [f64]) {
        let spans = knots.values[1..].windows(6).zip(net.windows(4)).filter(|(around, _)| around[2] < around[3]);
        let (mut groups, mut previous) = (self.groups.iter().peekable(), &mut 0.0);
        for ((around, points), error) in spans.zip(errors) {
            let Some(around) = around.first_chunk() else { continue };
            let points = [v.load(points[0]), v.load(points[1]), v.load(points[2]), v.load(points[3])];
            let [a, b, c, d] = cut::cubic_to_bezier(v, around, points);
            let bezier = [a.spread(), b.spread(), c.spread(), d.spread()];
            let Some(first) = groups.next() else { break };
            let mut largest = squared_gaps(v, &bezier, first);
            // The node on a knot stands for the span before it too.
            *previous = larger(*previous, largest.quad()[0].sqrt());
            // Only the first group of a span starts at 0.
            while let Some(group) = groups.next_if(|group| group.at[0] > 0.0) {
                largest = largest.larger(squared_gaps(v, &bezier, group));
            }
            *error = largest.largest().sqrt();
            previous = error;
        }
    }
}

/// The rows of the Gram matrix, and the moments with room for what `Equations::tune` adds.
struct Sums<'a> {
    gram: &'a mut [Quad],
    moments: &'a mut [[Quad; 2]],
}

#[inline(always)]
fn bernstein<V: QuadLanes>(v: V, at: V) -> [V; 4] {
    let rest = v.splat(1.0) - at;
    let inner = v.splat(3.0) * at * rest;
    [rest * rest * rest, inner * rest, inner * at, at * at * at]
}

/// The coordinates of a piece `at` four fractions of it, as a polynomial in t / (1 − t).
#[inline(always)]
fn evaluate<V: QuadLanes>(v: V, net: &[Quad], binomials: &[f64], at: V, divides: bool) -> [V; 3] {
    let (rest, degree) = ((v.splat(1.0) - at).larger(v.splat(LEAST_REST)), net.len() - 1);
    let (ratio, mut power, mut factor) = (at / rest, v.splat(1.0), v.splat(1.0));
    let mut sums = [v.splat(net[0][0]), v.splat(net[0][1]), v.splat(net[0][2]), v.splat(net[0][3])];
    for j in 1..degree + 1 {
        (power, factor) = (power * ratio, factor * rest);
        let share = power * v.splat(binomials[j]);
        (0..3 + usize::from(divides)).for_each(|c| sums[c] = sums[c] + share * v.splat(net[j][c]));
    }
    let factor = if divides { v.splat(1.0) / sums[3] } else { factor };
    [sums[0] * factor, sums[1] * factor, sums[2] * factor]
}

/// Adds what a span of this `length` contributes. `sums` are its moments against the Bernstein polynomials.
#[inline(always)]
fn add_span<V: QuadLanes>(
    v: V,
    around: &[f64; 6],
    length: f64,
    sums: [[V; 3]; 4],
    gram: &mut [Quad],
    moments: &mut [[Quad; 2]],
) {
    // The Bézier coefficients of the four B-splines. Each of them misses some, so `ACTING` lists the others.
    const ACTING: [std::ops::Range<usize>; 4] = [0..1, 0..4, 0..4, 3..4];
    let identity = [v.load(IDENTITY[0]), v.load(IDENTITY[1]), v.load(IDENTITY[2]), v.load(IDENTITY[3])];
    let bezier = cut::cubic_to_bezier(v, around, identity);
    let (mut products, mut totals, scale) = ([v; 4], [v; 4], v.splat(length / 140.0));
    for k in 0..4 {
        let row = BERNSTEIN_GRAM[k];
        let first = v.splat(row[0]) * bezier[0] + v.splat(row[1]) * bezier[1];
        products[k] = scale * (first + (v.splat(row[2]) * bezier[2] + v.splat(row[3]) * bezier[3]));
        // The weight of each point is 1, and each Bernstein polynomial has the integral 1/4.
        let [a, b, c, d] = V::transposed([sums[k][0], sums[k][1], sums[k][2], v.splat(length / 16.0)]);
        totals[k] = (a + b) + (c + d);
    }
    let shares = [bezier[0].quad(), bezier[1].quad(), bezier[2].quad(), bezier[3].quad()];
    for i in 0..4 {
        let (mut moment, mut row) = (v.load(moments[i][0]), v);
        for k in ACTING[i].clone() {
            (moment, row) = (moment + v.splat(shares[k][i]) * totals[k], row + v.splat(shares[k][i]) * products[k]);
        }
        moments[i][0] = moment.quad();
        (i..4).for_each(|j| gram[i][j - i] += row.quad()[j]);
    }
}

/// The squared distances between a `group` and the cubic whose coordinates are spread over `bezier`.
#[inline(always)]
fn squared_gaps<V: QuadLanes>(v: V, bezier: &[[V; 4]; 4], group: &Group) -> V {
    let (basis, mut squares) = (bernstein(v, v.load(group.at)), v);
    for c in 0..3 {
        let found =
            (basis[0] * bezier[0][c] + basis[1] * bezier[1][c]) + (basis[2] * bezier[2][c] + basis[3] * bezier[3][c]);
        let gap = v.load(group.values[c]) - found;
        squares = if c == 0 { gap * gap } else { squares + gap * gap };
    }
    squares
}
