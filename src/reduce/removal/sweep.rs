//! Which knots of one direction to remove. A surface is a curve whose coefficients are whole rows of points.
//!
//! Sweeps with a rising threshold take the cheapest knots first. The error is that of the coefficients on the source's
//! own knots: summed while that is enough, and otherwise measured, so errors that cancel are not counted.

use super::allowance::Shares;
use super::equations::KnotEquations;
use crate::geometry::bezier::{Net, grid_index};
use crate::geometry::spline::{Knots, Spline};
use crate::geometry::vector;
use crate::kernel::Axis;
use crate::kernel::rounding::{UNIT, largest};
use crate::kernel::stencil::Stencil;
use crate::{Context, Result};

/// One removal may move a control point by this many allowances, since the function moves less than its points.
const LARGEST_STEP: f64 = 16.0;

/// A clamped curve whose coefficients are whole rows of control points. During a sweep, it is only the part so far.
#[derive(Default)]
struct RowCurve {
    knots: Vec<f64>,
    /// Homogeneous, and relative to the first point, if the spline is rational.
    rows: Vec<f64>,
    states: Vec<RowState>,
}

/// What is known about one row.
#[derive(Clone, Copy)]
struct RowState {
    /// Its index in the source, as long as no removal has changed it.
    original: Option<usize>,
    /// The error of the source's coefficients whose support starts in the knot interval of this index.
    error: f64,
}

struct Remover<'a> {
    source: &'a RowCurve,
    degree: usize,
    dimension: usize,
    rational: bool,
    /// The numbers in a row.
    width: usize,
    allowance: f64,
    shares: &'a Shares,
    /// The size of rounding errors in the points.
    noise: f64,
    /// The length of a typical control leg.
    reach: f64,
    cx: &'a Context,
    /// The removal that is under test.
    trial: KnotEquations,
}

/// A spline that is clamped along `axis`, with the knots removed that move no coefficient by more than its share of
/// the `allowance`. None if its numbers are out of range.
pub(crate) fn remove(
    spline: &Spline,
    axis: Axis,
    (allowance, shares): (f64, &Shares),
    cx: &Context,
) -> Result<Option<Spline>> {
    let (net, counts, degree) = (&spline.net, spline.counts(), spline.knots[axis].degree);
    let (dimension, rational, across) = (net.dimension, net.has_uneven_weights(), counts[axis.other()]);
    let (size, origin) = (dimension + usize::from(rational), net.point(0));
    let scale = net.weight_scale();

    let mut source = RowCurve { knots: spline.knots[axis].values.clone(), ..RowCurve::default() };
    cx.reserve(&mut source.rows, net.count() * size)?;
    cx.reserve(&mut source.states, counts[axis])?;
    for row in 0..counts[axis] {
        source.states.push(RowState { original: Some(row), error: 0.0 });
        for at in (0..across).map(|column| grid_index(counts, axis, column, row)) {
            if rational {
                let local = net.point(at).iter().zip(origin).map(|(x, origin)| x - origin);
                source.rows.extend(local.chain([1.0]).map(|x| x * (net.weight(at) * scale)));
            } else {
                source.rows.extend(net.point(at));
            }
        }
    }
    let (width, noise) = (across * size, 16.0 * UNIT * largest(&net.points));
    let leg = |row: usize, column: usize| [row - 1, row].map(|row| grid_index(counts, axis, column, row));
    let legs = (1..counts[axis]).flat_map(|row| (0..across).map(move |column| leg(row, column)));
    let reach = legs.map(|[from, to]| vector::distance(net.point(from), net.point(to)) / net.count() as f64).sum();
    let trial = KnotEquations::default();
    let remover =
        Remover { source: &source, degree, dimension, rational, width, allowance, shares, noise, reach, cx, trial };
    let RowCurve { knots, rows, states } = remover.run()?;

    let (count, mut new_counts) = (states.len() * across, counts);
    new_counts[axis] = states.len();
    let (mut points, mut weights) = (cx.filled(count * dimension, 0.0)?, cx.filled(count, net.weight(0))?);
    for (place, value) in rows.chunks_exact(size).enumerate() {
        let (row, column) = (place / across, place % across);
        let to = grid_index(new_counts, axis, column, row);
        let point = &mut points[to * dimension..][..dimension];
        if let Some(from) = states[row].original.map(|row| grid_index(counts, axis, column, row)) {
            point.copy_from_slice(net.point(from));
            weights[to] = net.weight(from);
        } else if rational {
            (0..dimension).for_each(|i| point[i] = origin[i] + value[i] / value[dimension]);
            weights[to] = value[dimension] / scale;
        } else {
            point.copy_from_slice(value);
        }
    }
    let mut all_knots = spline.knots.clone();
    all_knots[axis] = Knots { degree, values: knots };
    let net = Net::new(count, dimension, points, net.weights.is_some().then_some(weights));
    Ok(net.ok().map(|net| Spline { knots: all_knots, net }))
}

impl Remover<'_> {
    fn run(mut self) -> Result<RowCurve> {
        let ceiling = LARGEST_STEP * self.allowance;
        let mut threshold = self.noise.max(f64::MIN_POSITIVE).min(ceiling);
        // Of two close knots, rounding hides which is the removable one. So those with most repeats go first.
        let most =
            self.source.knots[self.degree + 1..self.source.states.len()].chunk_by(|a, b| a == b).map(<[_]>::len).max();
        let mut curve = self.sweep(self.source, threshold, most.unwrap_or(1))?;
        for least in (2..most.unwrap_or(1)).rev() {
            curve = self.sweep(&curve, threshold, least)?;
        }
        loop {
            let before = curve.states.len();
            curve = self.sweep(&curve, threshold, 1)?;
            // A sweep that takes next to nothing is not repeated, so the time stays about linear.
            if 64 * (before - curve.states.len()) < before {
                if threshold >= ceiling {
                    return Ok(curve);
                }
                threshold = (threshold * if 256.0 * threshold < ceiling { 16.0 } else { 2.0 }).min(ceiling);
            }
        }
    }

    /// Copies `old` row by row, and removes knots just behind the end of the copy, where that is cheap. Only knots with
    /// at `least` so many repeats are tried.
    fn sweep(&mut self, old: &RowCurve, threshold: f64, least: usize) -> Result<RowCurve> {
        let (degree, width, mut new) = (self.degree, self.width, RowCurve::default());
        self.cx.reserve(&mut new.knots, old.knots.len())?;
        self.cx.reserve(&mut new.rows, old.rows.len())?;
        self.cx.reserve(&mut new.states, old.states.len())?;
        new.knots.extend(&old.knots[..=degree]);
        let (mut copied, mut place, mut rests) = (0, degree + 1, false);
        loop {
            while copied < old.states.len() && new.states.len() <= place + 2 * degree + 2 {
                new.knots.push(old.knots[copied + degree + 1]);
                new.rows.extend(&old.rows[copied * width..][..width]);
                new.states.push(old.states[copied]);
                copied += 1;
            }
            self.cx.tick(4 * width)?;
            if place >= new.states.len() {
                return Ok(new);
            }
            let mut repeats = new.knots[place..].iter().take_while(|&&knot| knot == new.knots[place]).count();
            while repeats >= least && !rests && self.take(&mut new, place + repeats - 1, repeats, threshold)? {
                repeats -= 1;
            }
            // The knot after one that is gone waits for the next sweep, so that spans grow evenly.
            (place, rests) = (place + repeats, repeats == 0);
        }
    }

    /// Removes `curve.knots[last]`, the last of `repeats` equal knots, if the threshold and the allowance permit.
    fn take(&mut self, curve: &mut RowCurve, last: usize, repeats: usize, threshold: f64) -> Result<bool> {
        let (degree, width) = (self.degree, self.width);
        self.cx.tick(8 * (degree + 2) * width)?;
        let (first, count, change) = self.propose(curve, last, repeats);
        let mut points = self.trial.new_rows.chunks_exact(self.dimension + 1);
        let cheap = change <= threshold && (!self.rational || points.all(|point| point[self.dimension] > 0.0));
        if !cheap {
            return Ok(false);
        }
        let (knot, state) = (curve.knots.remove(last), curve.states.remove(first));
        let old_rows: Vec<_> =
            curve.rows.splice(first * width..(first + count) * width, self.trial.new_rows.iter().copied()).collect();
        let intervals = first..(first + count + degree - 1).min(curve.states.len());
        let mut error =
            change + curve.states[intervals.clone()].iter().fold(state.error, |most, state| state.error.max(most));
        let range = [curve.knots[first], curve.knots[intervals.end]];
        let allowance = (self.allowance * self.shares.least(range)).max(self.noise.min(self.allowance));
        if error > allowance {
            error = self.measure(curve, range)?;
        }
        if error <= allowance {
            curve.states[first..first + count - 1].iter_mut().for_each(|state| state.original = None);
            curve.states[intervals].iter_mut().for_each(|state| state.error = error);
            return Ok(true);
        }
        curve.knots.insert(last, knot);
        curve.states.insert(first, state);
        curve.rows.splice(first * width..(first + count - 1) * width, old_rows);
        Ok(false)
    }

    /// Fills `trial.new_rows`. Returns the first and the number of the rows that they replace, and how far those move.
    fn propose(&mut self, curve: &RowCurve, last: usize, repeats: usize) -> (usize, usize, f64) {
        let (degree, width) = (self.degree, self.width);
        let row = |index: usize| &curve.rows[index * width..][..width];
        if repeats > degree {
            // The two sides of a jump meet in the middle.
            let (before, after) = (row(last - repeats), row(last - degree));
            self.trial.new_rows.clear();
            self.trial.new_rows.extend(before.iter().zip(after).map(|(a, b)| 0.5 * (a + b)));
            return (last - repeats, 2, self.apart(before, &self.trial.new_rows));
        }
        // A leg at an end or a joint keeps its direction, unless it is too short to have one.
        let (first, end) = (last - degree, last - repeats + 1);
        let pinned = [(first - 1, first), (end, end - 1)].map(|(outer, inner)| {
            degree > 1
                && curve.knots[outer + 1] == curve.knots[outer + degree]
                && self.apart(row(outer), row(inner)) > self.allowance.min(1e6 * self.noise)
        });
        let keeps_tangents = self.trial.set(&curve.knots, degree, last, repeats, pinned);
        let most_changed = self.trial.solve(&curve.rows, width);
        let change = self.apart(row(most_changed), &self.trial.moved_row);
        (first, end - first, if keeps_tangents || change <= 64.0 * self.noise { change } else { f64::INFINITY })
    }

    /// The largest error among the source's coefficients whose support starts within `range`.
    fn measure(&self, curve: &RowCurve, range: [f64; 2]) -> Result<f64> {
        let (degree, width, source) = (self.degree, self.width, self.source);
        let [start, end] = range.map(|t| source.knots.partition_point(|&knot| knot < t));
        let (mut row, mut error) = (vec![0.0; width], 0.0);
        for first in (start..end).step_by(64) {
            let count = (end - first).min(64);
            self.cx.tick(count * (degree + 1) * (8 * degree + width))?;
            let finer = &source.knots[first..=first + count + degree];
            let stencil = Stencil::refinement(degree, &curve.knots, degree, finer, self.cx)?;
            for (index, wanted) in source.rows[first * width..].chunks_exact(width).take(count).enumerate() {
                row.copy_from_slice(wanted);
                for &(from, factor) in stencil.row(index) {
                    let terms = curve.rows[from * width..].iter().zip(wanted);
                    row.iter_mut().zip(terms).for_each(|(sum, (value, wanted))| *sum += factor * (value - wanted));
                }
                error = self.apart(wanted, &row).max(error);
            }
            if error > self.allowance {
                break;
            }
        }
        Ok(error)
    }

    /// About how far the function moves where row `to` replaces row `from`. Infinite if the numbers overflow.
    fn apart(&self, from: &[f64], to: &[f64]) -> f64 {
        let (dimension, size) = (self.dimension, self.dimension + usize::from(self.rational));
        let lengths = from.chunks_exact(size).zip(to.chunks_exact(size)).map(|(from, to)| {
            if !self.rational {
                return vector::distance(from, to);
            }
            // A change of weight alone moves the function too, in proportion to the legs around it.
            let (old, new) = (from[dimension], to[dimension]);
            let shift = vector::root_of_squares((0..dimension).map(|i| to[i] / new - from[i] / old));
            shift + self.reach * (new - old).abs() / old.min(new).max(0.0)
        });
        lengths.fold(0.0, |most, length| if length.is_nan() { f64::INFINITY } else { length.max(most) })
    }
}
