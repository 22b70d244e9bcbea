//! Reading the entities 112 and 114, whose segments are cubic polynomials in the power basis.

use super::parameters::Reader;
use crate::Result;
use crate::certify::derived::region::NOWHERE;
use crate::geometry::affine::Point;
use crate::geometry::spline::{Knots, Spline};
use crate::geometry::vector;
use crate::kernel::{Context, rounding};
use crate::model::Stored;

/// The coefficients of one coordinate of a segment in one direction.
const ORDER: usize = 4;
const BINOMIALS: [&[f64]; ORDER] = [&[1.0], &[1.0, 1.0], &[1.0, 2.0, 1.0], &[1.0, 3.0, 3.0, 1.0]];

/// The segments of a curve or surface. A curve has one segment of one coefficient in v.
struct Segments {
    breaks: Vec<Vec<f64>>,
    /// By segment with v running fastest, then by coordinate, then by power with that of u running fastest.
    coefficients: Vec<f64>,
    /// The coefficients of one coordinate of one segment.
    block: usize,
}

pub(super) fn read(reader: &mut Reader, directions: usize, cx: &Context) -> Result<Stored> {
    reader.skip(4 - directions)?;
    let counts = (0..directions).map(|_| reader.count()).collect::<Result<Vec<_>>>()?;
    if counts.contains(&0) {
        return Err(reader.fault("it has no segment"));
    }
    let breaks = counts.iter().map(|count| reader.reals(count + 1, cx)).collect::<Result<Vec<_>>>()?;
    let block = ORDER.pow(directions as u32);
    let mut coefficients = Vec::new();
    for row in 0..counts[0] {
        // A surface has the placeholders of one more patch after each row, and of one more row at the end.
        reader.skip(if row > 0 && directions == 2 { 3 * block } else { 0 })?;
        let values = reader.reals(3 * block * counts.get(1).unwrap_or(&1), cx)?;
        cx.reserve(&mut coefficients, values.len())?;
        coefficients.extend(values);
    }
    let placeholders = counts.get(1).map_or(1, |columns| columns + 2) * 3 * block;
    reader.words.by_ref().take(placeholders).for_each(drop);
    let segments = Segments { breaks, coefficients, block };
    let degrees = segments.degrees();
    let count = degrees.iter().zip(&counts).map(|(degree, count)| degree * count + 1).product();
    let (spline, slack) =
        segments.spline(degrees, cx).map_or_else(|error| (Err(error), 0.0), |(spline, slack)| (Ok(spline), slack));
    Ok(Stored { degrees: degrees[..directions].to_vec(), count, rational: false, spline, slack, range: NOWHERE })
}

impl Segments {
    /// The highest power that occurs in each direction, and at least 1.
    fn degrees(&self) -> [usize; 2] {
        let used = self.coefficients.iter().enumerate().filter(|(_, value)| **value != 0.0);
        let least = [1, self.breaks.len() - 1];
        used.fold(least, |[p, q], (index, _)| [p.max(index % ORDER), q.max(index % self.block / ORDER)])
    }

    /// The segments joined, and a bound on the distance from them, which covers their gaps and the rounding.
    fn spline(&self, [p, q]: [usize; 2], cx: &Context) -> Result<(Spline, f64)> {
        let knots = self.breaks.iter().zip([p, q]).map(|(breaks, degree)| {
            require!(breaks.is_sorted_by(|a, b| a < b), "the breakpoints do not increase");
            let inner = breaks[1..breaks.len() - 1].iter().map(|&knot| (knot, degree));
            Knots::new(degree, Knots::clamped(degree, [breaks[0], breaks[breaks.len() - 1]], inner)?.values)
        });
        let knots = knots.collect::<Result<Vec<_>>>()?;
        let columns = knots.get(1).map_or(1, Knots::count);
        let patches_per_row = self.breaks.get(1).map_or(1, |breaks| breaks.len() - 1);
        let mut points = cx.filled(knots[0].count() * columns, None::<Point>)?;
        let mut slack = 0.0_f64;
        for (index, patch) in self.coefficients.chunks_exact(3 * self.block).enumerate() {
            cx.tick(4000)?;
            let place = [index / patches_per_row, index % patches_per_row];
            let widths = [0, 1]
                .map(|axis| self.breaks.get(axis).map_or(1.0, |breaks| breaks[place[axis] + 1] - breaks[place[axis]]));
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
