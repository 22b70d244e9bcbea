//! Rewriting a net for other knots or a higher degree, without changing its function.

use super::{Net, grid_index};
use crate::geometry::spline::cut;
use crate::kernel::rounding::{largest, normaliser};
use crate::kernel::stencil::Stencil;
use crate::kernel::{Axis, quad};
use crate::{Context, Result};

/// Up to this degree a stencil is cheap, and it rounds less than de Boor's algorithm. But its cost grows with the cube
/// of the degree, and that of de Boor's with the square.
const STENCIL_DEGREE: usize = 25;

impl Net {
    /// The same function with another degree and other knots along `axis`, as `Stencil::refinement` requires them. The
    /// grid is as in `combine`.
    pub(crate) fn refine(
        &self,
        counts: [usize; 2],
        axis: Axis,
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
        let mut new_counts = counts;
        new_counts[axis] = degree + 1;
        for i in [0, degree] {
            let end = by_stencil(&new_knots[i..i + degree + 2])?;
            (0..end.count()).for_each(|line| part.put(grid_index(new_counts, axis, line, i), &end, line));
        }
        Ok(part)
    }

    /// The Bézier net over `range` of `axis`. The span that holds the range has the control points from `first` on,
    /// and is in the middle of the knots `around`, of which there are twice the degree.
    ///
    /// Each line is taken relative to its first point, so coordinates that are constant along it are kept exactly. A
    /// point is rounded ten times per degree at the size of its line, and only once at the size of its coordinates.
    fn restrict(
        &self,
        counts: [usize; 2],
        axis: Axis,
        (first, around): (usize, &[f64]),
        range: [f64; 2],
        cx: &Context,
    ) -> Result<Self> {
        let (degree, dimension, quads) = (around.len() / 2, self.dimension, self.dimension / 4 + 1);
        let (lines, mut new_counts) = (counts[axis.other()], counts);
        new_counts[axis] = degree + 1;
        let old = |line: usize, i: usize| grid_index(counts, axis, line, first + i);
        let mut points = cx.filled((degree + 1) * lines * dimension, 0.0)?;
        let mut weights = cx.filled((degree + 1) * lines, 0.0)?;
        let mut lifted = cx.filled((degree + 1) * quads, quad::ZERO)?;
        for line in 0..lines {
            cx.tick(4 * degree * degree * (dimension + 1))?;
            let (origin, weight_scale) = (self.point(old(line, 0)), normaliser(self.weight(old(line, 0))));
            let is_even = (0..=degree).all(|i| self.weight(old(line, i)) == self.weight(old(line, 0)));
            lifted.fill(quad::ZERO);
            let values = lifted.as_flattened_mut();
            for (i, value) in values.chunks_exact_mut(4 * quads).enumerate() {
                (0..dimension).for_each(|c| value[c] = self.point(old(line, i))[c] - origin[c]);
            }
            let scale = normaliser(largest(values));
            for (i, value) in values.chunks_exact_mut(4 * quads).enumerate() {
                let weight = self.weight(old(line, i)) * weight_scale;
                value.iter_mut().for_each(|offset| *offset = *offset * scale * weight);
                value[dimension] = weight;
            }
            cut::to_bezier_over(range, around, &mut lifted, quads);
            for (i, value) in lifted.as_flattened().chunks_exact(4 * quads).enumerate() {
                let (new, source) = (grid_index(new_counts, axis, line, i), old(line, i));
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
