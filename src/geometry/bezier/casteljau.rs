//! De Casteljau's algorithm on bare coefficients, `width` numbers to a point. Rational functions come here in
//! homogeneous form.

use super::{Shape, triangle};
use crate::kernel::Axis;
use crate::kernel::simd::vectorised;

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

impl Shape {
    /// The Bernstein basis along each row of the control net at `s`, one row after the other.
    pub(crate) fn row_bases(self, s: f64) -> Vec<f64> {
        let (mut bases, mut basis) = (Vec::with_capacity(self.count()), Vec::new());
        for row in 0..=self.degrees()[0] {
            if basis.len() != self.row_degree(row) + 1 {
                basis.resize(self.row_degree(row) + 1, 0.0);
                bernstein(s, &mut basis);
            }
            bases.extend_from_slice(&basis);
        }
        bases
    }

    /// The basis function of each control point at `t` across the rows and `s` along them. A curve ignores `s`. A
    /// triangle counts as a square with one side collapsed, on which t runs from the corner u = 1 to the opposite edge.
    pub(crate) fn basis(self, [t, s]: [f64; 2]) -> Vec<f64> {
        let mut across = vec![0.0; self.degrees()[0] + 1];
        bernstein(t, &mut across);
        if let Self::Curve(_) = self {
            return across;
        }
        let mut basis = self.row_bases(s);
        // Zipping each value with its row compiles to code in which Valgrind reports an uninitialised value.
        let mut values = basis.iter_mut();
        for (row, across) in across.iter().enumerate() {
            values.by_ref().take(self.row_degree(row) + 1).for_each(|value| *value *= across);
        }
        basis
    }
}

/// Halves a curve. `high` holds the whole curve on entry and its second half on return, and `low` receives the first.
/// Each coefficient is rounded once for each degree.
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

/// Halves consecutive curves of `count` points each. Their coordinates are independent lines, of which a few at a time
/// are gathered so that they fill vector registers.
fn halve_lines(low: &mut [f64], high: &mut [f64], count: usize, width: usize) {
    const LINES: usize = 8;
    let mut starts = (0..high.len()).step_by(count * width).flat_map(|curve| curve..curve + width).peekable();
    let mut bundle = vec![[0.0; LINES]; count];
    vectorised!(|_| {
        while let Some(&first) = starts.peek() {
            // A last bundle is filled up with copies of its first line.
            let lines: [usize; LINES] = std::array::from_fn(|_| starts.next().unwrap_or(first));
            // Lines that lie side by side are copied as one.
            let is_adjacent = lines[LINES - 1] == first + LINES - 1;
            let store = |net: &mut [f64], i: usize, point: &[f64; LINES]| match is_adjacent {
                true => net[first + i * width..][..LINES].copy_from_slice(point),
                false => (0..LINES).for_each(|k| net[lines[k] + i * width] = point[k]),
            };
            for (i, point) in bundle.iter_mut().enumerate() {
                match is_adjacent {
                    true => point.copy_from_slice(&high[first + i * width..][..LINES]),
                    false => (0..LINES).for_each(|k| point[k] = high[lines[k] + i * width]),
                }
            }
            for level in 0..count {
                store(low, level, &bundle[0]);
                let mut after = bundle[count - 1 - level];
                for point in bundle[..count - 1 - level].iter_mut().rev() {
                    let own = *point;
                    (0..LINES).for_each(|k| point[k] = 0.5 * (own[k] + after[k]));
                    after = own;
                }
            }
            for (i, point) in bundle.iter().enumerate() {
                store(high, i, point);
            }
        }
    });
}

/// Halves a net, as `halve_curve` does. A patch is cut across `axis`. A triangle ABC is cut from A to the middle M of
/// BC, into MAB and MCA, so that repeated halving shrinks it in all directions.
pub(crate) fn halve(shape: Shape, axis: Axis, low: &mut [f64], high: &mut [f64], width: usize) {
    match shape {
        Shape::Curve(_) => halve_curve(low, high, width),
        Shape::Patch(p, q) if axis == Axis::U => halve_lines(low, high, p + 1, (q + 1) * width),
        Shape::Patch(_, q) => halve_lines(low, high, q + 1, width),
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
