//! What is left of one rational Bézier curve when its common factor is cancelled.
//!
//! The factor itself is never formed, since its roots may be multiple, complex or at infinity. The curve P equals G/g
//! if G − P·g is zero, and that is linear in the coefficients of G and g.

use nalgebra::{DMatrix, DVector};

use crate::geometry::bezier::casteljau::{bernstein, halve_curve};
use crate::geometry::bezier::{Bezier, Shape};
use crate::geometry::vector::length;
use crate::kernel::quad::{self, Quad};
use crate::kernel::rounding::{largest, normaliser};
use crate::{Context, Result};

/// A piece is halved if an inner weight is below this share of the lighter end, since its control point would lie so
/// far out that its rounding shows.
const LIGHTEST: f64 = 1e-4;
/// A denominator that still has such a weight after this many halvings all but vanishes somewhere.
const MOST_HALVINGS: usize = 8;
/// A column adds nothing to a least-squares problem if less than this share of it is independent of those before it.
const INDEPENDENT: f64 = 1e-14;

/// The curve at the lowest degree, from `least` on and below its own, that matches it to `noise` times its largest
/// coordinate. It comes as pieces with positive weights, each with the parameter of `range` at which it ends.
pub(super) fn lowest(
    curve: &Bezier,
    range: [f64; 2],
    least: usize,
    noise: f64,
    cx: &Context,
) -> Result<Option<Vec<(Bezier, f64)>>> {
    let (own, samples) = (curve.shape.degrees()[0], Samples::new(curve));
    for degree in least.max(1)..own {
        cx.tick(64 * own * degree * degree)?;
        let net = samples.fit(degree);
        if samples.are_within(&net, noise) {
            return Ok(positive_parts(net, range).and_then(|parts| samples.lower(&parts, curve)));
        }
    }
    Ok(None)
}

/// Values of the curve relative to its start, scaled so that its largest coordinate would be near 1.
struct Samples {
    parameters: Vec<f64>,
    /// Their weights are 1.
    values: Vec<Quad>,
    scale: f64,
}

impl Samples {
    fn new(curve: &Bezier) -> Self {
        let (net, count) = (&curve.net, curve.shape.count());
        let (scale, weight_scale) = (normaliser(largest(&net.points)), net.weight_scale());
        let lift = |index: usize| {
            let mut point = [0.0, 0.0, 0.0, 1.0];
            (0..net.dimension).for_each(|c| point[c] = net.point(index)[c] * scale - net.point(0)[c] * scale);
            quad::scaled(net.weight(index) * weight_scale, point)
        };
        let lifted: Vec<Quad> = (0..count).map(lift).collect();
        // Two different curves of this degree share fewer points than these. They crowd at the ends, as Chebyshev's do.
        let last = 2 * count;
        let place = |i: usize| 0.5 - 0.5 * libm::cos(std::f64::consts::PI * i as f64 / last as f64);
        let parameters: Vec<f64> = (0..=last).map(place).collect();
        let values = parameters.iter().map(|&t| value(&lifted, t)).map(|at| at.map(|x| x / at[3])).collect();
        Self { parameters, values, scale }
    }

    /// The homogeneous points of `degree` with the least G − P·g, given the end points and a first weight of 1.
    fn fit(&self, degree: usize) -> Vec<Quad> {
        let (count, mut basis) = (self.values.len(), vec![0.0; degree + 1]);
        let mut bases = vec![Vec::with_capacity(count); degree + 1];
        for &t in &self.parameters {
            bernstein(t, &mut basis);
            bases.iter_mut().zip(&basis).for_each(|(column, &value)| column.push(value));
        }
        let (end, inner) = (self.values[count - 1], LeastSquares::new(&bases[1..degree], count));
        // Each weight adds a column to P·g, less the end point that it carries. The inner points of G answer a part of
        // that, in each coordinate alike, and the weights must cancel the rest among themselves.
        let (mut answers, mut rests) = (Vec::new(), Vec::new());
        for (i, basis) in bases.iter().enumerate() {
            let carried = if i == degree { end } else { quad::ZERO };
            let column = |c: usize| basis.iter().zip(&self.values).map(move |(b, value)| b * (value[c] - carried[c]));
            let mut rest: Vec<f64> = (0..3).flat_map(column).collect();
            answers.push(rest.chunks_exact_mut(count).map(|part| inner.solve(part)).collect::<Vec<_>>());
            rests.push(rest);
        }
        // The unknowns are the weights' departures from 1, so that one which nothing decides stays there.
        let mut target: Vec<f64> = (0..3 * count).map(|row| -rests.iter().map(|rest| rest[row]).sum::<f64>()).collect();
        let departures = LeastSquares::new(&rests[1..], 3 * count).solve(&mut target);
        let weights: Vec<f64> = [0.0].iter().chain(&departures).map(|departure| 1.0 + departure).collect();

        let coordinate =
            |i: usize, c: usize| answers.iter().zip(&weights).map(|(a, weight)| weight * a[c][i - 1]).sum();
        let inner = (1..degree).map(|i| [coordinate(i, 0), coordinate(i, 1), coordinate(i, 2), weights[i]]);
        [[0.0, 0.0, 0.0, 1.0]].into_iter().chain(inner).chain([quad::scaled(weights[degree], end)]).collect()
    }

    fn are_within(&self, net: &[Quad], limit: f64) -> bool {
        self.parameters.iter().zip(&self.values).all(|(&t, &wanted)| {
            let found = value(net, t);
            found[3] > 0.0 && length(&quad::plus(found, -found[3], wanted)) <= limit * found[3]
        })
    }

    /// The parts in the coordinates of `curve`, whose end points they get bit for bit. None if a number is out of range.
    fn lower(&self, parts: &[(Vec<Quad>, f64)], curve: &Bezier) -> Option<Vec<(Bezier, f64)>> {
        let (origin, last) = (curve.net.point(0), curve.net.point(curve.shape.count() - 1));
        let mut pieces = Vec::new();
        for (net, end) in parts {
            let place = |point: Quad| origin.iter().zip(point).map(move |(from, x)| from + x / point[3] / self.scale);
            let (points, weights) = (net.iter().copied().flat_map(place), net.iter().map(|point| point[3]));
            let shape = Shape::Curve(net.len() - 1);
            pieces.push((Bezier::new(shape, origin.len(), points.collect(), Some(weights.collect())).ok()?, *end));
        }
        pieces.first_mut()?.0.net.point_mut(0).copy_from_slice(origin);
        pieces.last_mut()?.0.net.point_mut(parts[0].0.len() - 1).copy_from_slice(last);
        Some(pieces)
    }
}

fn value(net: &[Quad], t: f64) -> Quad {
    let mut basis = vec![0.0; net.len()];
    bernstein(t, &mut basis);
    net.iter().zip(basis).fold(quad::ZERO, |sum, (&point, share)| quad::plus(sum, share, point))
}

/// Halves `net` until its weights are positive. Each part comes with the parameter at which it ends.
fn positive_parts(net: Vec<Quad>, range: [f64; 2]) -> Option<Vec<(Vec<Quad>, f64)>> {
    let (mut parts, mut waiting) = (Vec::new(), vec![(net, range, 0)]);
    while let Some((mut net, [start, end], halvings)) = waiting.pop() {
        let least = (LIGHTEST * net[0][3].min(net[net.len() - 1][3])).max(0.0);
        if net.iter().all(|point| point[3] > least) {
            parts.push((net, end));
        } else if halvings == MOST_HALVINGS {
            return None;
        } else {
            let (mut low, middle) = (net.clone(), start.midpoint(end));
            halve_curve(low.as_flattened_mut(), net.as_flattened_mut(), 4);
            waiting.extend([(net, [middle, end], halvings + 1), (low, [start, middle], halvings + 1)]);
        }
    }
    Some(parts)
}

/// A QR decomposition of some columns. Normal equations would lose half of the digits.
struct LeastSquares {
    q: DMatrix<f64>,
    r: DMatrix<f64>,
}

impl LeastSquares {
    fn new(columns: &[Vec<f64>], rows: usize) -> Self {
        let mut matrix = DMatrix::zeros(rows + columns.len(), columns.len());
        for (i, column) in columns.iter().enumerate() {
            matrix.view_mut((0, i), (rows, 1)).copy_from_slice(column);
            // A small row of its own keeps the factor of a column that adds nothing near 0.
            let size = length(column);
            matrix[(rows + i, i)] = if size > 0.0 { INDEPENDENT * size } else { 1.0 };
        }
        let (q, r) = matrix.qr().unpack();
        Self { q: q.rows(0, rows).into_owned(), r }
    }

    /// The factors of the columns that come closest to `values`, in which the residual is left.
    fn solve(&self, values: &mut [f64]) -> Vec<f64> {
        let given = DVector::from_column_slice(values);
        let parts = self.q.tr_mul(&given);
        values.copy_from_slice((given - &self.q * &parts).as_slice());
        self.r.solve_upper_triangular(&parts).map_or_else(|| vec![0.0; parts.len()], |factors| factors.data.into())
    }
}
