//! A net on other knots.

use super::Net;
use crate::Result;
use crate::kernel::Context;
use crate::kernel::rounding::{largest, normaliser};
use crate::kernel::stencil::Stencil;

/// Up to this degree a stencil is cheap, and it rounds less than de Boor's algorithm. But its cost grows with the cube
/// of the degree, and that of de Boor's with the square.
const STENCIL_DEGREE: usize = 25;

impl Net {
    /// The same function with another degree and other knots along `axis`, as `Stencil::refinement` requires them. The
    /// grid is as in `combine`.
    pub(crate) fn refine(
        &self,
        counts: [usize; 2],
        axis: usize,
        [(degree, knots), (new_degree, new_knots)]: [(usize, &[f64]); 2],
        cx: &Context,
    ) -> Result<Self> {
        let by_stencil =
            |new_knots| self.combine(counts, axis, &Stencil::refinement(degree, knots, new_degree, new_knots, cx)?, cx);
        if degree <= STENCIL_DEGREE || new_degree > degree || new_knots.len() > 2 * (degree + 1) {
            return by_stencil(new_knots);
        }
        let range = [new_knots[degree], new_knots[degree + 1]];
        let first = knots.partition_point(|&knot| knot <= range[0]) - 1 - degree;
        let mut part = self.restrict(counts, axis, (first, &knots[first + 1..][..2 * degree]), range, cx)?;
        // The ends still come from the stencil, which gives neighbouring parts the same bits where they meet.
        for i in [0, degree] {
            let (end, lines) = (by_stencil(&new_knots[i..i + degree + 2])?, counts[1 - axis]);
            for line in 0..lines {
                part.put(if axis == 0 { i * lines + line } else { line * (degree + 1) + i }, &end, line);
            }
        }
        Ok(part)
    }

    /// The Bézier net over `range` of `axis`. The span that holds the range has the control points from `first` on,
    /// and is in the middle of the knots `around`, of which there are twice the degree.
    ///
    /// Each line is taken relative to its first point, so coordinates on which it agrees are kept exactly. A point
    /// meets ten roundings for each degree at the size of its line, and one at the size of its coordinates.
    fn restrict(
        &self,
        counts: [usize; 2],
        axis: usize,
        (first, around): (usize, &[f64]),
        range: [f64; 2],
        cx: &Context,
    ) -> Result<Self> {
        let (degree, dimension, width) = (around.len() / 2, self.dimension, self.dimension + 1);
        let lines = counts[1 - axis];
        let place = |line: usize, i: usize, count: usize| if axis == 0 { i * lines + line } else { line * count + i };
        let old = |line: usize, i: usize| place(line, first + i, counts[axis]);
        let mut points = cx.filled((degree + 1) * lines * dimension, 0.0)?;
        let mut weights = cx.filled((degree + 1) * lines, 0.0)?;
        let mut values = cx.filled((degree + 1) * width, 0.0)?;
        for line in 0..lines {
            cx.tick(4 * degree * degree * width)?;
            let (origin, weight_scale) = (self.point(old(line, 0)), normaliser(self.weight(old(line, 0))));
            let is_even = (0..=degree).all(|i| self.weight(old(line, i)) == self.weight(old(line, 0)));
            for (i, value) in values.chunks_exact_mut(width).enumerate() {
                (0..dimension).for_each(|c| value[c] = self.point(old(line, i))[c] - origin[c]);
                value[dimension] = 0.0;
            }
            let scale = normaliser(largest(&values));
            for (i, value) in values.chunks_exact_mut(width).enumerate() {
                let weight = self.weight(old(line, i)) * weight_scale;
                value.iter_mut().for_each(|offset| *offset = *offset * scale * weight);
                value[dimension] = weight;
            }
            insert_ends(&mut values, width, around, range);
            for (i, value) in values.chunks_exact(width).enumerate() {
                let (new, source) = (place(line, i, degree + 1), old(line, i));
                let point = &mut points[new * dimension..][..dimension];
                // A point whose knots stay keeps its bits.
                if (0..degree).all(|k| around[i + k] == range[usize::from(i + k >= degree)]) {
                    point.copy_from_slice(self.point(source));
                    weights[new] = self.weight(source);
                } else {
                    (0..dimension).for_each(|c| point[c] = origin[c] + value[c] / value[dimension] / scale);
                    weights[new] = if is_even { self.weight(source) } else { value[dimension] / weight_scale };
                }
            }
        }
        Ok(Self { dimension, points, weights: self.weights.as_ref().map(|_| weights) })
    }
}

/// Replaces the knots before the span by `start`, and then those after it by `end`. Each step is a convex combination.
fn insert_ends(values: &mut [f64], width: usize, around: &[f64], [start, end]: [f64; 2]) {
    let degree = around.len() / 2;
    let shares = |t: f64, low: f64, high: f64| [(high - t) / (high - low), (t - low) / (high - low)];
    let mut average = |[beta, alpha]: [f64; 2], i: usize, side: usize| {
        let pair = &mut values[i * width..][..2 * width];
        (0..width).for_each(|c| pair[side * width + c] = beta * pair[c] + alpha * pair[width + c]);
    };
    for level in (0..degree).take_while(|&level| around[level] < start) {
        (0..degree - level).for_each(|i| average(shares(start, around[i + level], around[degree + i]), i, 0));
    }
    for k in (0..degree).rev().take_while(|&k| around[degree + k] > end) {
        let shares = shares(end, start, around[degree + k]);
        (k..degree).for_each(|i| average(shares, i, 1));
    }
}
