//! The first fits of the commonest kind: a polynomial cubic to one smooth curve in space.
//!
//! Unlike those of `nodes`, these nodes ignore the source's knots. So they lie alike in every span, the Bernstein
//! polynomials at them come from a table, and the Gram matrix has a closed form. Should they miss a narrow feature, the
//! proof finds it, and `nodes` takes over.

use super::equations::{Equations, Problem};
use super::quadrature;
use crate::geometry::spline::{Knots, cut};
use crate::kernel::banded::Banded;
use crate::kernel::quad::{self, Quad};
use crate::kernel::rounding::larger;
use crate::kernel::simd::{QuadLanes, vectorised};
use crate::kernel::{Side, lobatto};
use crate::reduce::spline::source::bundle::{CurveBundle, LEAST_REST, Weights};
use crate::reduce::spline::source::probes::Probes;
use crate::reduce::spline::tuning::{LARGE_CELL, PIECES_PER_GROUP};
use crate::{Context, Result};

/// The integrals of the products of the cubic Bernstein polynomials over the unit interval, times 140.
const BERNSTEIN_GRAM: [Quad; 4] =
    [[20.0, 10.0, 4.0, 1.0], [10.0, 12.0, 9.0, 4.0], [4.0, 9.0, 12.0, 10.0], [1.0, 4.0, 10.0, 20.0]];
/// Up to this degree, the powers of t / (1 − t) stay finite if 1 − t counts as at least `LEAST_REST`.
const HIGHEST_DEGREE: usize = 15;
/// The most groups of nodes in a span.
const MOST_GROUPS: usize = 6;

/// Four nodes, as fractions of a span, with each Bernstein polynomial at them, plain and times their weights.
struct Group {
    at: Quad,
    basis: [Quad; 4],
    weighted: [Quad; 4],
}

/// The rules of Gauss and Lobatto for each number of groups. The node at the end is left to the next span.
struct Rules([Vec<Group>; MOST_GROUPS + 1]);

impl Rules {
    fn new() -> Self {
        let bernstein = |k: usize, t: f64| {
            (0..3).fold([1.0, 3.0, 3.0, 1.0][k], |product, i| product * if i < k { t } else { 1.0 - t })
        };
        let group = |nodes: &[(f64, f64); 4]| Group {
            at: nodes.map(|(t, _)| t),
            basis: [0, 1, 2, 3].map(|k| nodes.map(|(t, _)| bernstein(k, t))),
            weighted: [0, 1, 2, 3].map(|k| nodes.map(|(t, weight)| weight * bernstein(k, t))),
        };
        Self(std::array::from_fn(|groups| {
            lobatto::rule((4 * groups + 1).max(2)).as_chunks().0.iter().map(group).collect()
        }))
    }
}

/// The memory of such fits, which is kept from one to the next.
#[derive(Default)]
pub(super) struct CubicFit {
    /// The number of groups in each span that is not empty, and the source at the nodes of each group.
    groups: Vec<usize>,
    values: Vec<[Quad; 4]>,
    probes: Probes,
}

/// What is integrated, and the sums: the rows of the Gram matrix, and the moments with room for `Equations::tune`.
struct Sums<'a> {
    bundle: &'a CurveBundle<'a>,
    knots: &'a Knots,
    rules: &'a Rules,
    gram: &'a mut [Quad],
    moments: &'a mut [[Quad; 2]],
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
        samples: &mut Vec<Quad>,
        errors: &mut [f64],
        cx: &Context,
    ) -> Result<Vec<Quad>> {
        let Problem { bundle, knots, .. } = *problem;
        let (count, rules) = (knots.count(), &*cx.cached([], || Ok(Rules::new()))?);
        let (mut gram, mut moments) = (cx.filled(4 * count, 0.0)?, cx.filled(2 * (count + 4), quad::ZERO)?);
        self.groups.clear();
        self.values.clear();
        cx.reserve(&mut self.groups, count - 3)?;
        cx.reserve(&mut self.values, 2 * (count - 3))?;
        let sums = Sums { bundle, knots, rules, gram: gram.as_chunks_mut().0, moments: moments.as_chunks_mut().0 };
        let degree = bundle.degree;
        vectorised!(|v| self.integrate(v, degree, sums, cx), where degree == 2 | 4 | 5 | 6 | 7 | 8)?;
        self.probes.clear();
        let mut equations = Equations::new(problem, Banded { order: 4, entries: gram }, &mut self.probes, cx)?;
        bundle.sample(&self.probes, samples, cx)?;
        let net = equations.tune((samples, 1), moments, cx)?;
        vectorised!(|v| self.measure(v, knots, rules, &net, errors));
        Ok(net)
    }

    /// Samples the spans in order, and adds their shares to the sums. `degree` is that of the bundle.
    #[inline(always)]
    fn integrate<V: QuadLanes>(&mut self, v: V, degree: usize, sums: Sums, cx: &Context) -> Result<()> {
        let Sums { bundle, knots, rules, gram, moments } = sums;
        let ([first, last], breaks) = (bundle.domain(), &bundle.breaks[..]);
        let (per_domain, finest) =
            (1.0 / (last - first), quadrature::exact_nodes(bundle, 3).div_ceil(4).min(MOST_GROUPS));
        let (mut piece, mut carried) = (bundle.at(knots.domain()[0], Side::Start), 0.0);
        for (index, around) in knots.values[1..knots.values.len() - 1].windows(6).enumerate() {
            let (start, end) = (around[2], around[3]);
            let Some(around) = around.first_chunk().filter(|_| start < end) else { continue };
            piece += breaks[piece + 1..].iter().take_while(|&&t| t <= start).count();
            let inner =
                breaks[piece + 1..].iter().take(PIECES_PER_GROUP * MOST_GROUPS - 1).take_while(|&&t| t < end).count();
            let is_large = end - start >= LARGE_CELL * (breaks[piece + 1] - breaks[piece]);
            let rule = &rules.0[(inner + 1).div_ceil(PIECES_PER_GROUP).max(if is_large { finest } else { 1 })];
            let (mut totals, length, known) = ([v; 4], (end - start) * per_domain, self.values.len());
            for group in rule {
                let nodes = (v.splat(start) + v.load(group.at) * v.splat(end - start)).quad();
                let values = evaluate(v, degree, bundle, &mut piece, nodes, end);
                for (total, weights) in totals.iter_mut().zip(&group.weighted) {
                    let first = v.splat(weights[0]) * values[0] + v.splat(weights[1]) * values[1];
                    *total = *total + (first + (v.splat(weights[2]) * values[2] + v.splat(weights[3]) * values[3]));
                }
                cx.push(&mut self.values, [values[0].quad(), values[1].quad(), values[2].quad(), values[3].quad()])?;
            }
            let scale = v.splat(length);
            let shared = v.splat(std::mem::replace(&mut carried, length * rule[0].weighted[0][0]))
                * v.load(self.values[known][0]);
            let totals = [scale * totals[0] + shared, scale * totals[1], scale * totals[2], scale * totals[3]];
            add_span(v, around, length, totals, &mut gram[index..][..4], &mut moments[index..][..4]);
            self.groups.push(rule.len());
            cx.tick(1024)?;
        }
        Ok(())
    }

    /// Writes the largest error of `net` at the nodes of each span.
    #[inline(always)]
    fn measure<V: QuadLanes>(&self, v: V, knots: &Knots, rules: &Rules, net: &[Quad], errors: &mut [f64]) {
        let (mut values, mut spans) = (self.values.iter(), errors.iter_mut().zip(&self.groups));
        let mut previous = &mut 0.0;
        for (around, points) in knots.values[1..].windows(6).zip(net.windows(4)) {
            let Some(around) = around.first_chunk().filter(|_| around[2] < around[3]) else { continue };
            let Some((error, &groups)) = spans.next() else { break };
            let points = [v.load(points[0]), v.load(points[1]), v.load(points[2]), v.load(points[3])];
            let [a, b, c, d] = cut::cubic_to_bezier(v, around, points);
            let (mut largest, mut on_knot) = (v, 0.0);
            for (index, (Group { basis, .. }, values)) in rules.0[groups].iter().zip(values.by_ref()).enumerate() {
                let mut gaps = [v; 4];
                for node in 0..4 {
                    let first = v.splat(basis[0][node]) * a + v.splat(basis[1][node]) * b;
                    gaps[node] =
                        v.load(values[node]) - (first + (v.splat(basis[2][node]) * c + v.splat(basis[3][node]) * d));
                }
                let [x, y, z, _] = V::transposed(gaps);
                let squares = x * x + y * y + z * z;
                (largest, on_knot) = (largest.larger(squares), if index == 0 { squares.quad()[0] } else { on_knot });
            }
            // The node on a knot stands for the span before it too.
            *previous = larger(*previous, on_knot).sqrt();
            *error = largest.largest();
            previous = error;
        }
        *previous = previous.sqrt();
    }
}

/// The source at four rising `nodes` before `end`, of which the first lies in `piece` or later. Sums the Bernstein form
/// by Horner's rule, and leaves `piece` at that of the last node.
#[inline(always)]
fn evaluate<V: QuadLanes>(
    v: V,
    degree: usize,
    bundle: &CurveBundle,
    piece: &mut usize,
    nodes: Quad,
    end: f64,
) -> [V; 4] {
    let (breaks, binomials) = (&bundle.breaks[..], &bundle.binomials[..=degree]);
    let (mut nets, mut ends) = ([&[][..]; 4], [quad::ZERO; 2]);
    for node in 0..4 {
        while breaks[*piece + 1] <= nodes[node] && breaks[*piece + 1] < end {
            *piece += 1;
        }
        (ends[0][node], ends[1][node]) = (breaks[*piece], breaks[*piece + 1]);
        nets[node] = &bundle.nets()[*piece * (degree + 1)..][..=degree];
    }
    let at = (v.load(nodes) - v.load(ends[0])) / (v.load(ends[1]) - v.load(ends[0]));
    let rest = (v.splat(1.0) - at).larger(v.splat(LEAST_REST));
    let (ratios, mut power) = ((at / rest).spread(), v.splat(1.0));
    let mut sums = [v.load(nets[0][degree]), v.load(nets[1][degree]), v.load(nets[2][degree]), v.load(nets[3][degree])];
    for j in (0..degree).rev() {
        for node in 0..4 {
            sums[node] = sums[node] * ratios[node] + v.splat(binomials[j]) * v.load(nets[node][j]);
        }
        power = power * rest;
    }
    if bundle.values.weights == Weights::Removed {
        power = v.splat(1.0) / V::transposed(sums)[3];
    }
    let factors = power.spread();
    [sums[0] * factors[0], sums[1] * factors[1], sums[2] * factors[2], sums[3] * factors[3]]
}

/// Adds what a span of this `length` contributes. `totals` are its moments against the Bernstein polynomials.
#[inline(always)]
fn add_span<V: QuadLanes>(
    v: V,
    around: &[f64; 6],
    length: f64,
    totals: [V; 4],
    gram: &mut [Quad],
    moments: &mut [[Quad; 2]],
) {
    // The Bézier coefficients of the four B-splines. The outer two have only one each.
    let unit = |i: usize| std::array::from_fn(|j| f64::from(i == j));
    let bezier = cut::cubic_to_bezier(v, around, [v.load(unit(0)), v.load(unit(1)), v.load(unit(2)), v.load(unit(3))]);
    let (mut products, scale) = ([v; 4], v.splat(length * (1.0 / 140.0)));
    for (product, row) in products.iter_mut().zip(BERNSTEIN_GRAM) {
        let first = v.splat(row[0]) * bezier[0] + v.splat(row[1]) * bezier[1];
        *product = scale * (first + (v.splat(row[2]) * bezier[2] + v.splat(row[3]) * bezier[3]));
    }
    let shares = [bezier[0].spread(), bezier[1].spread(), bezier[2].spread(), bezier[3].spread()];
    for (i, acting) in [0..1, 0..4, 0..4, 3..4].into_iter().enumerate() {
        let (mut moment, mut row) =
            (shares[acting.start][i] * totals[acting.start], shares[acting.start][i] * products[acting.start]);
        for k in acting.start + 1..acting.end {
            (moment, row) = (moment + shares[k][i] * totals[k], row + shares[k][i] * products[k]);
        }
        moments[i][0] = (v.load(moments[i][0]) + moment).quad();
        for j in i..4 {
            gram[i][j - i] += row.quad()[j];
        }
    }
}
