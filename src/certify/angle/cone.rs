//! Bounds the angle between two polynomial fields A and B, by subdivision.
//!
//! In a cell, take a unit vector d between them, and scale B to about the length of A. Write A = a d + A⊥ and
//! B − A = e d + E⊥. The rays of A and B meet the plane at distance 1 along d in two points that lie
//!
//! ```text
//! g = |E⊥ − e A⊥ / a| / (a + e)
//! ```
//!
//! apart, and the angle is at most 2 atan(g / 2). The quotients |A⊥| / a, −e / a and (|E⊥| + s |e|) / a have a convex
//! numerator and a linear denominator, so the coefficients bound them. No product of A and B is needed, and a
//! difference in speed alone costs little.

use super::field::{Field, UNDERFLOW};
use crate::Result;
use crate::bezier::casteljau::halve;
use crate::bezier::{Shape, triangle};
use crate::kernel::Context;
use crate::kernel::rounding::{largest, normaliser};

/// The proof gives up after this many cells. It then has an angle very near the limit, or a fold.
const MOST_CELLS: usize = 1 << 13;
const MOST_HALVINGS: usize = 90;
/// Covers the roundings of the few operations that combine the bounds, and of the tangent function.
const MARGIN: f64 = 1.0 + 1e-12;

struct Cell {
    fields: [Field; 2],
    ranges: [[f64; 2]; 2],
    halvings: usize,
}

/// A place at which A is longer than `floor` and the angle is not proved to be within `max_angle`.
pub(super) fn first_excess(a: Field, b: Field, floor: f64, max_angle: f64, cx: &Context) -> Result<Option<[f64; 2]>> {
    let shape = a.shape.with_degrees([0, 1].map(|axis| a.shape.degrees()[axis].max(b.shape.degrees()[axis])));
    let floor = floor * normaliser(largest(&a.values));
    let fields = [normalised(a).elevated(shape, cx)?, normalised(b).elevated(shape, cx)?];
    let half_tangent = libm::tan(max_angle / 2.0);
    let mut pending = vec![Cell { fields, ranges: [[0.0, 1.0]; 2], halvings: 0 }];
    let mut visited = 0;
    while let Some(cell) = pending.pop() {
        visited += 1;
        cx.tick(cell.fields[0].values.len() * (32 + shape.degrees()[0] + shape.degrees()[1]))?;
        if cell.fields[0].longest() <= floor || cell.gap(floor).is_some_and(|gap| gap * MARGIN <= 2.0 * half_tangent) {
            continue;
        }
        if visited >= MOST_CELLS || cell.halvings >= MOST_HALVINGS || cell.fails_at_a_corner(floor, half_tangent) {
            return Ok(Some(cell.ranges.map(|[start, end]| 0.5 * (start + end))));
        }
        pending.extend(cell.halves(cx)?);
    }
    Ok(None)
}

fn normalised(mut field: Field) -> Field {
    let scale = normaliser(largest(&field.values));
    field.values.iter_mut().for_each(|value| *value *= scale);
    field.error = field.error * scale + UNDERFLOW;
    field
}

fn length(vector: impl IntoIterator<Item = f64>) -> f64 {
    vector.into_iter().map(|x| x * x).sum::<f64>().sqrt()
}

/// One coefficient of A and B in the frame of d.
struct Parts {
    whole: f64,
    along: f64,
    across: f64,
    extra_along: f64,
    extra_across: f64,
}

impl Cell {
    /// A bound on g, wherever A is longer than `floor`.
    fn gap(&self, floor: f64) -> Option<f64> {
        let ([first, second], width) = (&self.fields, self.fields[0].width);
        let total =
            |field: &Field| -> Vec<f64> { (0..width).map(|i| field.values[i..].iter().step_by(width).sum()).collect() };
        let (sum_a, sum_b) = (total(first), total(second));
        let scale = length(sum_a.iter().copied()) / length(sum_b.iter().copied());
        let mut d: Vec<_> = sum_a.iter().zip(&sum_b).map(|(a, b)| a + scale * b).collect();
        let norm = length(d.iter().copied());
        if !(norm > 1e-100 && scale > 0.0 && scale < 1e100) {
            return None;
        }
        d.iter_mut().for_each(|x| *x /= norm);
        let split = |vector: &dyn Fn(usize) -> f64| {
            let along: f64 = (0..width).map(|i| vector(i) * d[i]).sum();
            (along, length((0..width).map(|i| vector(i) - along * d[i])))
        };
        let pairs = first.values.chunks_exact(width).zip(second.values.chunks_exact(width));
        let parts: Vec<_> = pairs
            .map(|(a, b)| {
                let ((along, across), (extra_along, extra_across)) =
                    (split(&|i| a[i]), split(&|i| scale * b[i] - a[i]));
                Parts { whole: length(a.iter().copied()), along, across, extra_along, extra_across }
            })
            .collect();
        // Each part is this near to that of the exact fields, in the frame of d scaled to length 1 exactly.
        let roundings = 3 * width + 16;
        let noise = (width as f64).sqrt() * (first.error_after(roundings) + scale * second.error_after(roundings));

        // Finds r and δ such that f ≤ r a + δ. Coefficients at which A all but vanishes go into δ.
        let line = |f: &dyn Fn(&Parts) -> f64| {
            let (sound, faint) = (|p: &&Parts| p.along - noise >= floor / 4.0 && p.along > noise, parts.iter());
            let slope = parts.iter().filter(sound).map(|p| f(p) / (p.along - noise)).fold(0.0, f64::max);
            let offsets = faint.filter(|p| !sound(p)).map(|p| f(p) - slope * (p.along - noise));
            (slope, offsets.fold(0.0, f64::max))
        };
        let (slope, offset) = line(&|p| p.whole + noise);
        if !((1.0..=4.0).contains(&slope) && offset < floor / 2.0) {
            return None;
        }
        // Where |A| is above the floor, a is above this.
        let least = (floor - offset) / slope;
        let quotient = |f: &dyn Fn(&Parts) -> f64| {
            let (slope, offset) = line(f);
            slope + offset / least
        };
        let spread = quotient(&|p| p.across + noise);
        let shortfall = quotient(&|p| noise - p.extra_along);
        let gap = quotient(&|p| p.extra_across + noise + spread * (p.extra_along.abs() + noise));
        (shortfall < 0.9 && spread.is_finite()).then(|| gap / (1.0 - shortfall))
    }

    /// The coefficients at the corners are values, so they can end a hopeless proof early.
    fn fails_at_a_corner(&self, floor: f64, half_tangent: f64) -> bool {
        let Field { shape, width, .. } = self.fields[0];
        let ([_, q], last) = (shape.degrees(), shape.count() - 1);
        let corners = match shape {
            Shape::Triangle(n) => [0, triangle::position([0, n, 0]), last, last],
            _ => [0, q, last - q, last],
        };
        corners.into_iter().any(|corner| {
            let [a, b] = self.fields.each_ref().map(|field| &field.values[corner * width..][..width]);
            let [size_a, size_b] = [a, b].map(|vector| length(vector.iter().copied()));
            let diagonal = |sign: f64| length(a.iter().zip(b).map(|(a, b)| a * size_b + sign * b * size_a));
            size_a > floor && diagonal(-1.0) >= half_tangent * diagonal(1.0)
        })
    }

    fn halves(mut self, cx: &Context) -> Result<[Self; 2]> {
        let shape = self.fields[0].shape;
        let axis = if shape.directions() == 2 { self.halvings % 2 } else { 0 };
        let [a, b] = self.fields.each_mut().map(|high| -> Result<Field> {
            high.error = high.error_after(shape.degrees()[axis]);
            let mut values = cx.filled(high.values.len(), 0.0)?;
            halve(shape, axis, &mut values, &mut high.values, high.width);
            Ok(Field { values, ..*high })
        });
        self.halvings += 1;
        let mut low = Self { fields: [a?, b?], ranges: self.ranges, halvings: self.halvings };
        let middle = 0.5 * (self.ranges[axis][0] + self.ranges[axis][1]);
        (low.ranges[axis][1], self.ranges[axis][0]) = (middle, middle);
        Ok([self, low])
    }
}
