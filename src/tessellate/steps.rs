//! Points at evenly stepped parameters, by the two classic ways of drawing a polynomial.

use crate::geometry::bezier::{Bezier, Shape};
use crate::geometry::construct::Form;
use crate::kernel::rounding;
use crate::{Context, Result};

/// How to step along a curve. Both ways start from the monomial form, and share its loss of accuracy.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stepping {
    /// One multiplication and one addition for each degree and coordinate.
    Horner,
    /// One addition for each degree and coordinate. The error also grows with the number of steps.
    ForwardDifferences,
}

impl Bezier {
    /// The `steps + 1` points of a curve at t = 0, 1 / `steps`, …, 1. [`Self::sample`] is more accurate.
    pub fn step(&self, steps: usize, stepping: Stepping, cx: &Context) -> Result<Vec<f64>> {
        let Shape::Curve(degree) = self.shape else {
            fail!(Unsupported, "only a curve can be stepped along, not a {}", self.shape.kind());
        };
        require!(steps > 0, "steps is 0, but must be at least 1");
        let (net, dimension) = (&self.net, self.dimension());
        let (origin, scale) = (net.point(0), rounding::normaliser(net.weight(0)));
        let mut points = cx.filled(steps.saturating_add(1).saturating_mul(dimension), 0.0)?;
        let mut denominators = cx.filled(if net.weights.is_some() { steps + 1 } else { 0 }, 0.0)?;
        let run = |ordinate: &dyn Fn(usize) -> f64, values: &mut dyn Iterator<Item = &mut f64>| -> Result<()> {
            let ordinates: Vec<f64> = (0..=degree).map(ordinate).collect();
            let mut table = Form::Bezier.convert(Form::Monomial, self.shape, 1, &ordinates, cx)?;
            if stepping == Stepping::ForwardDifferences {
                table = forward_differences(&table, 1.0 / steps as f64);
            }
            for (step, value) in values.enumerate() {
                if stepping == Stepping::Horner {
                    let t = step as f64 / steps as f64;
                    *value = table.iter().rfold(0.0, |sum, coefficient| sum * t + coefficient);
                } else {
                    *value = table[0];
                    (0..degree).for_each(|order| table[order] += table[order + 1]);
                }
                cx.tick(2 * degree + 4)?;
            }
            Ok(())
        };
        let weight = |i: usize| net.weights.as_ref().map_or(1.0, |weights| weights[i] * scale);
        run(&weight, &mut denominators.iter_mut())?;
        for c in 0..dimension {
            run(&|i| (net.point(i)[c] - origin[c]) * weight(i), &mut points[c..].iter_mut().step_by(dimension))?;
        }
        for (step, point) in points.chunks_exact_mut(dimension).enumerate() {
            let denominator = denominators.get(step).unwrap_or(&1.0);
            point.iter_mut().zip(origin).for_each(|(value, origin)| *value = origin + *value / denominator);
        }
        points[steps * dimension..].copy_from_slice(net.point(degree));
        Ok(points)
    }
}

/// The differences of each order at 0. Subtracting values would cancel, so this is Horner's rule on whole tables:
/// Δᵏ(t · f) = k · step · (Δᵏf + Δᵏ⁻¹f).
fn forward_differences(monomials: &[f64], step: f64) -> Vec<f64> {
    let mut table = vec![0.0; monomials.len()];
    for &coefficient in monomials.iter().rev() {
        for order in (1..table.len()).rev() {
            table[order] = order as f64 * step * (table[order] + table[order - 1]);
        }
        table[0] = coefficient;
    }
    table
}
