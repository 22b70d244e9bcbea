//! Values of Bézier functions on grids over the unit square.
//!
//! The parameters are those of `Shape::basis`. In each of them, the degree of a triangle is at most its own.

use crate::geometry::bezier::casteljau::bernstein;
use crate::geometry::bezier::{Bezier, Shape};
use crate::{Context, Result};

/// The `intervals + 1` extrema of a Chebyshev polynomial on [0, 1], the ends included.
pub(super) fn lobatto(intervals: usize) -> Vec<f64> {
    let sine = |k: usize| libm::sin(std::f64::consts::FRAC_PI_2 * k as f64 / intervals.max(1) as f64);
    (0..=intervals).map(|k| sine(k) * sine(k)).collect()
}

/// The row of each control point.
fn rows(shape: Shape) -> impl Iterator<Item = usize> {
    (0..=shape.degrees()[0]).flat_map(move |row| std::iter::repeat_n(row, shape.row_degree(row) + 1))
}

/// The values less `origin` at all pairs of the `nodes` for t and s, with s running fastest.
pub(super) fn grid(bezier: &Bezier, origin: &[f64], nodes: [&[f64]; 2], cx: &Context) -> Result<Vec<f64>> {
    let (dimension, degree, net) = (bezier.dimension(), bezier.shape.degrees()[0], &bezier.net);
    let scale = net.weight_scale();
    let mut values = cx.filled((nodes[0].len() * nodes[1].len()).saturating_mul(dimension), 0.0)?;
    let mut across = cx.filled(nodes[0].len() * (degree + 1), 0.0)?;
    for (basis, &t) in across.chunks_exact_mut(degree + 1).zip(nodes[0]) {
        bernstein(t, basis);
        cx.tick(degree * degree)?;
    }
    // The homogeneous curve at one s: a coordinate after the other, and the weights last.
    let mut curve = cx.filled((degree + 1) * (dimension + 1), 0.0)?;
    for (j, &s) in nodes[1].iter().enumerate() {
        curve.fill(0.0);
        for (place, (row, along)) in rows(bezier.shape).zip(bezier.shape.row_bases(s)).enumerate() {
            let mass = along * (net.weight(place) * scale);
            for (c, (value, origin)) in net.point(place).iter().zip(origin).enumerate() {
                curve[c * (degree + 1) + row] += mass * (value - origin);
            }
            curve[dimension * (degree + 1) + row] += mass;
        }
        let (coordinates, weights) = curve.split_at(dimension * (degree + 1));
        for (i, basis) in across.chunks_exact(degree + 1).enumerate() {
            let sum = |coefficients: &[f64]| basis.iter().zip(coefficients).map(|(a, b)| a * b).sum::<f64>();
            let weight = if net.weights.is_some() { sum(weights) } else { 1.0 };
            let point = &mut values[(i * nodes[1].len() + j) * dimension..][..dimension];
            point.iter_mut().zip(coordinates.chunks_exact(degree + 1)).for_each(|(x, curve)| *x = sum(curve) / weight);
        }
        cx.tick((net.count() + across.len()) * dimension)?;
    }
    Ok(values)
}

/// `a` less `b` on a grid, as in `grid`.
pub(super) fn differences(a: &Bezier, b: &Bezier, nodes: [&[f64]; 2], cx: &Context) -> Result<Vec<f64>> {
    let mut values = grid(a, a.net.point(0), nodes, cx)?;
    values.iter_mut().zip(grid(b, a.net.point(0), nodes, cx)?).for_each(|(a, b)| *a -= b);
    Ok(values)
}
