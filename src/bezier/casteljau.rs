//! De Casteljau's algorithm on bare coefficients, `width` numbers to a point. Rational functions come here in
//! homogeneous form.

use super::{Shape, triangle};

/// The Bernstein basis of degree `values.len() - 1` at `t`.
pub(crate) fn bernstein(t: f64, values: &mut [f64]) {
    values[0] = 1.0;
    for degree in 1..values.len() {
        values[degree] = t * values[degree - 1];
        for i in (1..degree).rev() {
            values[i] = (1.0 - t) * values[i] + t * values[i - 1];
        }
        values[0] *= 1.0 - t;
    }
}

/// Halves a curve: `high` holds it on entry and its second half on return. One rounding per degree.
#[inline(always)]
pub(crate) fn halve_curve(low: &mut [f64], high: &mut [f64], width: usize) {
    let mut length = high.len();
    for point in low.chunks_exact_mut(width) {
        point.copy_from_slice(&high[..width]);
        length -= width;
        for i in 0..length {
            high[i] = 0.5 * (high[i] + high[i + width]);
        }
    }
}

/// Halves a net, as `halve_curve` does. A patch is cut across `axis`. A triangle ABC is cut from A to the middle M of
/// BC, into MAB and MCA, so that repeated halving shrinks it in all directions.
pub(crate) fn halve(shape: Shape, axis: usize, low: &mut [f64], high: &mut [f64], width: usize) {
    match shape {
        Shape::Curve(_) => halve_curve(low, high, width),
        Shape::Patch(_, q) if axis == 0 => halve_curve(low, high, (q + 1) * width),
        Shape::Patch(_, q) => {
            let row = (q + 1) * width;
            for (low, high) in low.chunks_exact_mut(row).zip(high.chunks_exact_mut(row)) {
                halve_curve(low, high, width);
            }
        }
        Shape::Triangle(degree) => {
            let (mut abm, mut amc) = (vec![0.0; high.len()], high.to_vec());
            for row in 0..=degree {
                let range = row * (row + 1) / 2 * width..(row + 1) * (row + 2) / 2 * width;
                halve_curve(&mut abm[range.clone()], &mut amc[range], width);
            }
            for (place, [i, j, k]) in triangle::indices(degree).enumerate() {
                low[place * width..][..width].copy_from_slice(&abm[triangle::position([j, k, i]) * width..][..width]);
                high[place * width..][..width].copy_from_slice(&amc[triangle::position([k, i, j]) * width..][..width]);
            }
        }
    }
}
