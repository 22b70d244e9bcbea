//! How the error of a fit depends on its knots.
//!
//! At a simple knot τ, a spline of degree d changes by a · (t − τ)₊ᵈ, where the vector a is its *jump*. So shifting the
//! knot by δ adds −d · δ · a · (t − τ)₊ᵈ⁻¹. Up to a spline on the same knots, that power is a short function, the knot's
//! *shape*. The control points make up for as much of a shape as they can, and the rest is what the shift can gain.

use std::ops::Range;

use crate::geometry::spline::Knots;
use crate::kernel::banded::Banded;
use crate::kernel::quad::{self, Quad};
use crate::kernel::simd::{specialised, vectorised};
use crate::reduce::spline::least_squares::projection::Projection;
use crate::reduce::spline::least_squares::residuals::Residuals;
use crate::reduce::spline::least_squares::solver::Solution;
use crate::reduce::spline::tuning::{COUPLED_KNOTS, DAMPING, DRAG};
use crate::{Context, Result};

/// Knots that are this many apart share one solve, since neither feels the other.
const COLOURS: usize = (2 * COUPLED_KNOTS + 8).next_multiple_of(4);

/// The length over which the knot with the indices `copies` acts, as the unit for its jump and its shape.
fn unit(knots: &Knots, copies: &Range<usize>) -> f64 {
    knots.values[copies.end] - knots.values[copies.start - 1]
}

/// Writes the jump in the first derivative that is not continuous at the knot with the indices `copies`. Returns the
/// sum of the magnitudes of its factors: the control points must move by the jump over that for the knot to go.
pub(super) fn jump(Solution { knots, net, .. }: &Solution, copies: Range<usize>, jump: &mut [Quad]) -> f64 {
    let (order, t, per_unit) = (knots.degree + 1, knots.values[copies.start], 1.0 / unit(knots, &copies));
    jump.fill(quad::ZERO);
    let factors = (copies.end - 1 - order..=copies.start).map(|i| {
        let own = &knots.values[i..=i + order];
        let product: f64 = own.iter().filter(|&&knot| knot != t).map(|knot| (knot - t) * per_unit).product();
        let factor = (own[order] - own[0]) * per_unit / product;
        quad::accumulate(jump, factor, &net[i * jump.len()..]);
        factor.abs()
    });
    factors.sum()
}

/// The knots that may move, each with numbers for the 2 · degree spans around it.
struct Shapes<'a> {
    indices: &'a [usize],
    knots: &'a Knots,
    /// The coefficients of the B-splines on each span, scaled so that the shape has the norm 1, and their products with
    /// the Gram matrix of the span.
    coefficients: Vec<f64>,
    products: Vec<f64>,
    /// Those products summed for each of the 3 · degree B-splines.
    totals: Vec<f64>,
    /// The factor that has scaled each shape.
    scales: Vec<f64>,
}

impl<'a> Shapes<'a> {
    /// By Marsden's identity, the power is a sum of B-splines that are cut off at the knot. One whose control point is
    /// `held` by a condition at the end keeps its part before the knot instead, so that the condition still holds.
    #[inline(always)]
    fn new(
        degree: usize,
        knots: &'a Knots,
        indices: &'a [usize],
        held: &[bool],
        grams: &[f64],
        cx: &Context,
    ) -> Result<Self> {
        let (order, size) = (degree + 1, 2 * degree * (degree + 1));
        let coefficients = cx.filled(indices.len().saturating_mul(size), 0.0)?;
        let mut shapes = Self {
            indices,
            knots,
            products: coefficients.clone(),
            coefficients,
            totals: cx.filled(indices.len().saturating_mul(3 * degree), 0.0)?,
            scales: cx.with_capacity(indices.len())?,
        };
        for (j, &index) in indices.iter().enumerate() {
            let (t, per_unit, spans) = (knots.values[index], 1.0 / unit(knots, &(index..index + 1)), shapes.spans(j));
            let (own, products) =
                (&mut shapes.coefficients[j * size..][..size], &mut shapes.products[j * size..][..size]);
            for i in index - degree..index {
                let others = (i + 1..=i + degree).filter(|&k| k != index);
                let factor: f64 = others.map(|k| (knots.values[k] - t) * per_unit).product();
                let (kept, sign) = if held[i] { (i..index, -1.0) } else { (index..i + order, 1.0) };
                for span in kept.filter(|span| spans.contains(span)) {
                    own[(span + degree - index) * order + i + degree - span] = sign * factor;
                }
            }
            for span in spans {
                let (gram, first) =
                    (&grams[(span - degree) * order * order..][..order * order], (span + degree - index) * order);
                for (product, row) in products[first..].iter_mut().zip(gram.chunks_exact(order)) {
                    *product = dot(row, &own[first..first + order]);
                }
            }
            let scale = 1.0 / dot(own, products).sqrt();
            own.iter_mut().for_each(|value| *value *= scale);
            for (span, products) in products.chunks_exact_mut(order).enumerate() {
                for (total, product) in shapes.totals[3 * degree * j + span..].iter_mut().zip(products) {
                    *product *= scale;
                    *total += *product;
                }
            }
            shapes.scales.push(scale);
            cx.tick(4 * size * order)?;
        }
        Ok(shapes)
    }

    /// The spans of the domain around knot `j`, by the index of their first knot.
    fn spans(&self, j: usize) -> Range<usize> {
        let (index, degree) = (self.indices[j], self.knots.degree);
        (index - degree).max(degree)..(index + degree).min(self.knots.count())
    }

    /// Where the numbers of knot `j` for a `span` begin.
    fn start(&self, j: usize, span: usize) -> usize {
        (2 * self.knots.degree * j + span + self.knots.degree - self.indices[j]) * (self.knots.degree + 1)
    }

    /// Each control point whose B-spline meets shape `j`, with the product of the two.
    fn against_splines(&self, j: usize) -> impl Iterator<Item = (usize, f64)> + '_ {
        let (degree, spans) = (self.knots.degree, self.spans(j));
        let first = 3 * degree * j + spans.start + degree - self.indices[j];
        (spans.start - degree..spans.end).zip(self.totals[first..].iter().copied())
    }

    /// The product of shape `j` with the later one `k`.
    fn product(&self, j: usize, k: usize) -> f64 {
        let (first, end) = (self.spans(k).start, self.spans(j).end);
        if first >= end {
            return 0.0;
        }
        dot(&self.products[self.start(j, first)..self.start(j, end)], &self.coefficients[self.start(k, first)..])
    }
}

#[inline(always)]
fn dot(a: &[f64], b: &[f64]) -> f64 {
    let ((fours, rest), (other_fours, other_rest)) = (a.as_chunks(), b[..a.len()].as_chunks());
    rest.iter().zip(other_rest).fold(quad::dot(fours, other_fours), |sum, (a, b)| sum + a * b)
}

/// A damped step of Gauss and Newton for the simple knots with these `indices`, which lowers the weighted squares of
/// the error once the control points have followed. None if the equations are singular.
pub(super) fn step(
    solution: &Solution,
    projection: &Projection,
    residuals: &Residuals,
    indices: &[usize],
    cx: &Context,
) -> Result<Option<Vec<f64>>> {
    let (knots, equations) = (&solution.knots, &projection.equations);
    let (degree, order, count) = (knots.degree, knots.degree + 1, knots.count());
    let (width, mut held) = (solution.net.len() / count, cx.filled(count, false)?);
    equations.anchored_at_ends().for_each(|i| held[i] = true);
    let shapes = specialised!(degree == 3 => Shapes::new(degree, knots, indices, &held, &residuals.grams, cx))?;

    // How the free control points would follow each shape.
    let quads = indices.len().min(COLOURS).div_ceil(4);
    let mut following = cx.filled((count + degree) * quads, quad::ZERO)?;
    for j in 0..indices.len() {
        shapes
            .against_splines(j)
            .for_each(|(i, part)| following.as_flattened_mut()[4 * quads * i + j % COLOURS] += part);
    }
    equations.fixed().for_each(|i| following[i * quads..][..quads].fill(quad::ZERO));
    vectorised!(|v| equations.factors.solve(v, order, (&mut following, quads), cx), where order == 4)?;

    let mut jumps = cx.filled(indices.len().saturating_mul(width), quad::ZERO)?;
    for ((&index, own), scale) in indices.iter().zip(jumps.chunks_exact_mut(width)).zip(&shapes.scales) {
        jump(solution, index..index + 1, own);
        own.iter_mut().for_each(|value| *value = quad::scaled(-1.0 / scale, *value));
    }
    let band = indices.len().min(COUPLED_KNOTS);
    let mut matrix = Banded { order: band, entries: cx.filled(indices.len() * band, 0.0)? };
    let (mut pulls, mut made_up) = (cx.filled(indices.len() + band, quad::ZERO)?, vec![quad::ZERO; quads]);
    for (j, row) in matrix.entries.chunks_exact_mut(band).enumerate() {
        // Only the colours of the knots in the band are needed.
        for lanes in (j / 4..(j + band).min(indices.len()).div_ceil(4)).map(|lanes| lanes % quads) {
            let parts = shapes.against_splines(j);
            made_up[lanes] =
                parts.fold(quad::ZERO, |sum, (i, part)| quad::plus(sum, part, following[i * quads + lanes]));
        }
        let own = &jumps[j * width..][..width];
        for (k, entry) in (j..indices.len()).zip(row.iter_mut()) {
            *entry = quad::dot(own, &jumps[k * width..]) * (shapes.product(j, k) - made_up.as_flattened()[k % COLOURS]);
        }
        let spans = shapes.spans(j);
        let cost = residuals.costs[spans.start - degree..spans.end - degree].iter().sum::<f64>();
        row[0] = row[0].max(0.0) * (1.0 + DAMPING) + DRAG * cost + f64::MIN_POSITIVE;
        let moments = residuals.moments[(spans.start - degree) * order * width..].chunks_exact(width);
        let coefficients = &shapes.coefficients[shapes.start(j, spans.start)..shapes.start(j, spans.end)];
        pulls[j][0] = coefficients.iter().zip(moments).map(|(factor, moment)| factor * quad::dot(own, moment)).sum();
        cx.tick(16 * (band + order * order) * (width + quads))?;
    }
    let factors = matrix.factor(band, std::iter::empty(), cx)?;
    vectorised!(|v| factors.solve(v, band, (&mut pulls, 1), cx))?;
    let steps: Vec<_> =
        indices.iter().zip(pulls).map(|(&index, pull)| pull[0] * unit(knots, &(index..index + 1))).collect();
    Ok((factors.are_positive(band) && steps.iter().all(|step| step.is_finite())).then_some(steps))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::reduce::End;
    use crate::reduce::spline::least_squares::conditions::Conditions;
    use crate::reduce::spline::least_squares::solver::Solver;
    use crate::reduce::spline::source::bundle::{CurveBundle, ValueFormat, Weights};
    use crate::reduce::spline::tuning::BINS;

    fn cubic(inner: &[f64]) -> Knots {
        Knots::new(3, [&[0.0; 4], inner, &[1.0; 4]].concat()).unwrap()
    }

    #[test]
    fn the_jump_of_a_truncated_power_is_its_factor() {
        // The coefficients of 5 · (t − 0.25)₊³, whose unit is the whole domain.
        let net = [0.0, 0.0, 0.0, 0.0, 5.0 * 0.75 * 0.75 * 0.75].map(|x| [x, 0.0, 0.0, 0.0]).into();
        let mut found = [quad::ZERO];
        jump(&Solution { knots: cubic(&[0.25]), net, errors: Vec::new(), projection: None }, 4..5, &mut found);
        assert!((found[0][0] - 5.0).abs() < 1e-13, "{found:?}");
    }

    #[test]
    fn steps_find_the_knots_of_a_spline() {
        let (cx, wanted, mut inner) = (Context::new(), [0.2, 0.5, 0.7], [0.24, 0.46, 0.73]);
        let net = [0.0, 1.0, -1.0, 2.0, 0.0, 1.0, -1.0].map(|x| [x, x * x, 0.0, 1.0]);
        let bundle = CurveBundle::new(
            &cubic(&wanted),
            &net,
            ValueFormat { blocks: 1, weights: Weights::Absent, noise: 1e-16 },
            &cx,
        );
        let solver = Solver::new(bundle.unwrap(), true, false);
        let conditions = Conditions { ends: [End::C(0); 2], corner: End::G1, keeps_angle: false };
        for _ in 0..15 {
            let (solution, residuals) =
                solver.solve_weighted(cubic(&inner), conditions, &[[1.0; BINS]; 4], &cx).unwrap();
            let steps =
                step(&solution, solution.projection.as_ref().unwrap(), &residuals, &[4, 5, 6], &cx).unwrap().unwrap();
            inner.iter_mut().zip(steps).for_each(|(knot, step)| *knot += step);
        }
        assert!(inner.iter().zip(wanted).all(|(found, wanted)| (found - wanted).abs() < 1e-4), "{inner:?}");
    }
}
