//! Cubic segments in the power basis as one spline, with a bound on how far it lies from them.

use crate::geometry::affine::Point;
use crate::geometry::spline::{Knots, Spline};
use crate::geometry::vector;
use crate::kernel::{Axis, rounding};
use crate::{Context, Result};

/// The number of coefficients of one coordinate of a segment in one direction.
pub(crate) const ORDER: usize = 4;
const BINOMIALS: [&[f64]; ORDER] = [&[1.0], &[1.0, 1.0], &[1.0, 2.0, 1.0], &[1.0, 3.0, 3.0, 1.0]];

/// The segments of a curve or surface. A curve has one segment of one coefficient in v.
pub(crate) struct PowerSegments {
    pub(crate) breaks: Vec<Vec<f64>>,
    /// They are ordered by segment with v running fastest, then by coordinate, then by power with u running fastest.
    pub(crate) coefficients: Vec<f64>,
    /// The number of coefficients of one coordinate of one segment.
    pub(crate) block: usize,
}

impl PowerSegments {
    /// The highest power that occurs in each direction, and at least 1.
    pub(crate) fn degrees(&self) -> [usize; 2] {
        let used = self.coefficients.iter().enumerate().filter(|(_, value)| **value != 0.0);
        let least = [1, self.breaks.len() - 1];
        used.fold(least, |[p, q], (index, _)| [p.max(index % ORDER), q.max(index % self.block / ORDER)])
    }

    /// The segments joined, and a bound on the distance from them, which covers their gaps and the rounding.
    pub(crate) fn spline(&self, [p, q]: [usize; 2], cx: &Context) -> Result<(Spline, f64)> {
        let knots = self.breaks.iter().zip([p, q]).map(|(breaks, degree)| {
            require!(breaks.is_sorted_by(|a, b| a < b), "the breakpoints do not increase");
            let inner = breaks[1..breaks.len() - 1].iter().map(|&knot| (knot, degree));
            Knots::new(degree, Knots::from_breaks(degree, [breaks[0], breaks[breaks.len() - 1]], inner, cx)?.values)
        });
        let knots = knots.collect::<Result<Vec<_>>>()?;
        let columns = knots.get(1).map_or(1, Knots::count);
        let patches_per_row = self.breaks.get(1).map_or(1, |breaks| breaks.len() - 1);
        let mut points = cx.filled(knots[0].count() * columns, None::<Point>)?;
        let mut slack = 0.0_f64;
        for (index, patch) in self.coefficients.chunks_exact(3 * self.block).enumerate() {
            cx.tick(4000)?;
            let place = [index / patches_per_row, index % patches_per_row];
            let widths = Axis::BOTH
                .map(|axis| self.breaks.get(axis.index()).map_or(1.0, |at| at[place[axis] + 1] - at[place[axis]]));
            // The share of power k in control point i of degree n is C(i, k) / C(n, k).
            let share = |n: usize, i: usize, k: usize, width: f64| {
                (0..k).fold(BINOMIALS[i][k] / BINOMIALS[n][k], |share, _| share * width)
            };
            for (i, j) in (0..=p).flat_map(|i| (0..=q).map(move |j| (i, j))) {
                let (mut point, mut size) = ([0.0; 3], 0.0);
                for (k, l) in (0..=i).flat_map(|k| (0..=j).map(move |l| (k, l))) {
                    let factor = share(p, i, k, widths[0]) * share(q, j, l, widths[1]);
                    for (sum, coefficients) in point.iter_mut().zip(patch.chunks_exact(self.block)) {
                        let term = factor * coefficients[l * ORDER + k];
                        (*sum, size) = (*sum + term, size + term.abs());
                    }
                }
                let shared = points[(place[0] * p + i) * columns + place[1] * q + j].get_or_insert(point);
                slack = slack.max(vector::distance(shared, &point) + rounding::gamma(48) * size);
            }
        }
        let mut coordinates = cx.with_capacity(3 * points.len())?;
        coordinates.extend(points.into_iter().flatten().flatten());
        Ok((Spline::new(knots, 3, coordinates, None)?, slack))
    }
}
