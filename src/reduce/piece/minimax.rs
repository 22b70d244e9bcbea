//! The least largest error, from a good start.
//!
//! The error is linear in the control points, so its largest length on a set of samples is a convex function of them.
//! A barrier method minimises it on a few samples; the peaks of a fine grid then join these, until none stands out.
//! The grid loses at most 0.43% (Ehlich and Zeller), the barrier 0.2% and the last peak 0.2%.

use nalgebra::{DMatrix, DVector};

use super::homogeneous::{leg, tangent};
use super::samples::{self, lobatto};
use crate::geometry::bezier::{Bezier, Shape};
use crate::geometry::vector::{dot, length, normalise};
use crate::kernel::rounding::{largest, normaliser};
use crate::kernel::{Axis, Side};
use crate::reduce::End;
use crate::reduce::options::LAMBDA_FLOOR;
use crate::reduce::request::Request;
use crate::{Context, Result};

/// The intervals of the fine grid for each degree, and how many of them lie between two of the first samples.
const FINE: usize = 24;
const COARSE: usize = 12;
/// The fraction by which the barrier method, and the last peak, may each exceed the least error.
const SLACK: f64 = 0.002;
const MOST_UNKNOWNS: usize = 1000;
const ROUNDS: usize = 30;
const NEWTON_STEPS: usize = 400;
/// Errors and basis functions below this fraction of their scale are rounding.
const NOISE: f64 = 1e-14;

/// A control point that may move: freely, or along a unit tangent by no less than a given length.
struct Freedom {
    place: usize,
    slide: Option<(Vec<f64>, f64)>,
}

/// The free points first, then the sliding ones.
fn freedoms(source: &Bezier, start: &Bezier, request: Request) -> Vec<Freedom> {
    let free = |place| Freedom { place, slide: None };
    let Shape::Curve(m) = start.shape else { return request.interior().into_iter().map(free).collect() };
    let ends = request.ends[0];
    let sliding = Side::BOTH.into_iter().filter(|&side| ends[side] == End::G1).filter_map(|side| {
        let (mut unit, own) = (tangent(&source.net, side)?.1, leg(&start.net, side, 1));
        let least = (LAMBDA_FLOOR * normalise(&mut unit) - dot(&own, &unit)).min(0.0);
        (largest(&own) > 0.0).then_some(Freedom { place: [1, m - 1][side], slide: Some((unit, least)) })
    });
    (ends[0].points()..m + 1 - ends[1].points()).map(free).chain(sliding).collect()
}

/// One scalar unknown: it adds `shape`, a combination of the freedoms' basis functions, times a unit direction.
struct Unknown {
    shape: usize,
    direction: Vec<f64>,
    least: Option<f64>,
}

/// The problem on a set of samples, with errors of about 1.
struct SampledProblem<'a> {
    dimension: usize,
    errors: &'a [f64],
    /// The values of each shape at the samples. They are orthonormal, since the Bernstein basis is ill-conditioned.
    shapes: Vec<Vec<f64>>,
    unknowns: Vec<Unknown>,
}

impl SampledProblem<'_> {
    fn residual(&self, sample: usize, x: &[f64], residual: &mut [f64]) {
        residual.copy_from_slice(&self.errors[sample * self.dimension..][..self.dimension]);
        for (unknown, x) in self.unknowns.iter().zip(x) {
            let amount = x * self.shapes[unknown.shape][sample];
            residual.iter_mut().zip(&unknown.direction).for_each(|(value, direction)| *value -= amount * direction);
        }
    }

    /// The barrier at `x`, whose last entry is the ceiling on the error. Infinite where a constraint is broken.
    fn barrier(&self, x: &[f64], pressure: f64) -> f64 {
        let (ceiling, mut residual) = (x[self.unknowns.len()], vec![0.0; self.dimension]);
        let penalty = |room: f64| if room > 0.0 && ceiling > 0.0 { -libm::log(room) } else { f64::INFINITY };
        let floors = self.unknowns.iter().zip(x).filter_map(|(unknown, x)| Some(penalty(x - unknown.least?)));
        let mut sum = pressure * ceiling + floors.sum::<f64>();
        for sample in 0..self.errors.len() / self.dimension {
            self.residual(sample, x, &mut residual);
            sum += penalty(ceiling * ceiling - dot(&residual, &residual));
        }
        sum
    }

    /// By how much Newton's step promises to lower the barrier, and the step.
    fn newton(&self, x: &[f64], pressure: f64, cx: &Context) -> Result<Option<(f64, DVector<f64>)>> {
        let (last, unknowns) = (self.unknowns.len(), &self.unknowns);
        let (mut gradient, mut hessian) = (DVector::zeros(last + 1), DMatrix::zeros(last + 1, last + 1));
        let (mut residual, mut slope) = (vec![0.0; self.dimension], vec![0.0; last + 1]);
        let cosines = DMatrix::from_fn(last, last, |k, l| dot(&unknowns[k].direction, &unknowns[l].direction));
        let mut values = vec![0.0; last];
        gradient[last] = pressure;
        for sample in 0..self.errors.len() / self.dimension {
            self.residual(sample, x, &mut residual);
            let steepness = 2.0 / (x[last] * x[last] - dot(&residual, &residual));
            for (k, unknown) in unknowns.iter().enumerate() {
                values[k] = self.shapes[unknown.shape][sample];
                slope[k] = steepness * values[k] * dot(&residual, &unknown.direction);
            }
            slope[last] = steepness * x[last];
            for k in 0..last {
                for l in k..last {
                    hessian[(l, k)] += slope[k] * slope[l] + steepness * values[k] * values[l] * cosines[(l, k)];
                }
                hessian[(last, k)] += slope[k] * slope[last];
            }
            hessian[(last, last)] += slope[last] * slope[last] - steepness;
            gradient.iter_mut().zip(&slope).for_each(|(gradient, slope)| *gradient -= slope);
            cx.tick(last * last)?;
        }
        for (k, room) in unknowns.iter().enumerate().filter_map(|(k, unknown)| Some((k, x[k] - unknown.least?))) {
            gradient[k] -= 1.0 / room;
            hessian[(k, k)] += 1.0 / (room * room);
        }
        let step = hessian.cholesky().map(|factors| -factors.solve(&gradient));
        Ok(step.map(|step| (-dot(step.as_slice(), gradient.as_slice()), step)))
    }

    /// The unknowns, followed by a ceiling on the error that is within `SLACK` of the least.
    fn minimise(&self, cx: &Context) -> Result<Vec<f64>> {
        let mut x: Vec<f64> =
            self.unknowns.iter().map(|u| u.least.map_or(0.0, |least| (least + 0.1).max(0.0))).collect();
        x.push(2.0 * (self.dimension as f64).sqrt());
        // At the barrier's minimum, the ceiling exceeds the least possible one by at most `gap / pressure`.
        let gap = (2 * self.errors.len() / self.dimension + 2) as f64;
        let mut pressure = gap;
        for _ in 0..NEWTON_STEPS {
            let Some((gain, step)) = self.newton(&x, pressure, cx)? else { break };
            if gain < 0.01 {
                if gap / pressure <= SLACK * x[self.unknowns.len()] {
                    break;
                }
                pressure *= 6.0;
                continue;
            }
            let now = self.barrier(&x, pressure);
            let better = std::iter::successors(Some(1.0), |length| Some(0.5 * length)).take(40).find_map(|length| {
                let next: Vec<f64> = x.iter().zip(&step).map(|(x, step)| x + length * step).collect();
                (self.barrier(&next, pressure) <= now - 0.1 * length * gain).then_some(next)
            });
            let Some(next) = better else { break };
            x = next;
        }
        Ok(x)
    }
}

/// The moves of the `freedoms`, a vector each, that minimise the largest of `errors` at `nodes`, and that error.
fn best_moves(
    start: &Bezier,
    freedoms: &[Freedom],
    nodes: &[[f64; 2]],
    (errors, scale): (&[f64], f64),
    cx: &Context,
) -> Result<(Vec<f64>, f64)> {
    let (dimension, count) = (start.dimension(), freedoms.len());
    // Each shape is its values at the nodes, followed by its coefficients.
    let mut shapes = (0..count).map(|_| cx.filled(nodes.len() + count, 0.0)).collect::<Result<Vec<_>>>()?;
    for (sample, &node) in nodes.iter().enumerate() {
        let mut basis = start.shape.basis(node);
        basis.iter_mut().enumerate().for_each(|(place, value)| *value *= start.net.weight(place));
        let total: f64 = basis.iter().sum();
        shapes.iter_mut().zip(freedoms).for_each(|(shape, freedom)| shape[sample] = basis[freedom.place] / total);
        cx.tick(basis.len())?;
    }
    let (mut unknowns, free) = (Vec::new(), freedoms.iter().filter(|freedom| freedom.slide.is_none()).count());
    for (k, freedom) in freedoms.iter().enumerate() {
        let (earlier, shape) = shapes.split_at_mut(k);
        let (shape, before) = (&mut shape[0], &earlier[..k.min(free)]);
        shape[nodes.len() + k] = 1.0;
        // Gram–Schmidt runs twice, because one pass leaves rounding errors in proportion to what it removed.
        for other in before.iter().chain(before) {
            let share = dot(&shape[..nodes.len()], other);
            shape.iter_mut().zip(other).for_each(|(value, other)| *value -= share * other);
        }
        cx.tick(k * shape.len())?;
        let norm = length(&shape[..nodes.len()]);
        if norm <= NOISE * largest(&shape[nodes.len()..]) {
            shape.fill(0.0);
            continue;
        }
        shape.iter_mut().for_each(|value| *value /= norm);
        let axis = |c| (0..dimension).map(|d| f64::from(c == d)).collect();
        match &freedom.slide {
            Some((unit, least)) => {
                unknowns.push(Unknown { shape: k, direction: unit.clone(), least: Some(least * scale * norm) });
            }
            None => unknowns.extend((0..dimension).map(|c| Unknown { shape: k, direction: axis(c), least: None })),
        }
    }
    let problem = SampledProblem { dimension, errors, shapes, unknowns };
    let x = problem.minimise(cx)?;
    let mut moves = vec![0.0; count * dimension];
    for (unknown, x) in problem.unknowns.iter().zip(&x) {
        for (point, share) in moves.chunks_exact_mut(dimension).zip(&problem.shapes[unknown.shape][nodes.len()..]) {
            for (value, direction) in point.iter_mut().zip(&unknown.direction) {
                *value += x * share * direction / scale;
            }
        }
    }
    Ok((moves, x[problem.unknowns.len()]))
}

/// Moves the control points of `start` that the request leaves free. Its weights stay, and so do the boundaries of a
/// surface. Returns the result with its largest error on the grid.
pub(super) fn refine(source: &Bezier, start: Bezier, request: Request, cx: &Context) -> Result<(Bezier, f64)> {
    let (dimension, weighted) = (source.dimension(), source.net.has_uneven_weights());
    let [old, new] = [source.shape, start.shape].map(Shape::degrees);
    // With weights the error is no polynomial, and has more peaks.
    let degrees = Axis::BOTH.map(|axis| if weighted { old[axis] + new[axis] } else { old[axis].max(new[axis]) });
    let [across, along] = degrees.map(|degree| lobatto(FINE * degree));
    let node = |sample: usize| [across[sample / along.len()], along[sample % along.len()]];
    let mut errors = samples::differences(source, &start, [&across, &along], cx)?;
    let (size, scale) = (largest(&errors), normaliser(largest(&errors)));
    errors.iter_mut().for_each(|value| *value *= scale);
    let lengths =
        |errors: &[f64], scale: f64| errors.chunks_exact(dimension).map(|e| length(e) * scale).collect::<Vec<_>>();
    let freedoms = freedoms(source, &start, request);
    let mut best = (start.clone(), largest(&lengths(&errors, 1.0)) / scale);
    if freedoms.is_empty() || size <= NOISE * largest(source.points()).max(f64::MIN_POSITIVE) {
        return Ok(best);
    }
    let unknowns = freedoms.len().saturating_mul(dimension);
    if unknowns > MOST_UNKNOWNS {
        fail!(LimitExceeded, "minimax would move {unknowns} coordinates, above its limit of {MOST_UNKNOWNS}");
    }
    let coarse =
        |sample: &usize| (sample / along.len()).is_multiple_of(COARSE) && (sample % along.len()).is_multiple_of(COARSE);
    let mut chosen: Vec<usize> = (0..across.len() * along.len()).filter(coarse).collect();
    for _ in 0..ROUNDS {
        let nodes: Vec<[f64; 2]> = chosen.iter().map(|&sample| node(sample)).collect();
        let picked: Vec<f64> = chosen.iter().flat_map(|i| &errors[i * dimension..][..dimension]).copied().collect();
        let (moves, ceiling) = best_moves(&start, &freedoms, &nodes, (&picked, scale), cx)?;
        let mut moved = start.clone();
        for (freedom, step) in freedoms.iter().zip(moves.chunks_exact(dimension)) {
            moved.net.points[freedom.place * dimension..].iter_mut().zip(step).for_each(|(value, step)| *value += step);
        }
        let now = lengths(&samples::differences(source, &moved, [&across, &along], cx)?, scale);
        if now.iter().all(|length| length / scale < best.1) {
            best = (moved, largest(&now) / scale);
        }
        // Only the rounding of the moved points lifts a chosen sample over the ceiling. More samples do not cure it.
        let rounding = chosen.iter().map(|&i| now[i] - ceiling).fold(0.0, f64::max);
        let enough = ceiling + (SLACK * ceiling).max(2.0 * rounding);
        let peak = |&i: &usize| {
            let beside = [i.wrapping_sub(1), i + 1, i.wrapping_sub(along.len()), i + along.len()];
            let same_line = |j: &usize| j.abs_diff(i) == along.len() || j / along.len() == i / along.len();
            now[i] > enough
                && beside.into_iter().filter(same_line).all(|j| now.get(j).is_none_or(|&other| other <= now[i]))
        };
        let peaks: Vec<usize> = (0..now.len()).filter(peak).filter(|i| !chosen.contains(i)).collect();
        if peaks.is_empty() {
            break;
        }
        chosen.extend(peaks);
    }
    Ok(best)
}
