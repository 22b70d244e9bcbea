//! Which knots of one direction to remove. A surface is a curve whose coefficients are whole rows of points.
//!
//! Sweeps with a rising threshold take the cheapest knots first. The error is that of the coefficients on the source's
//! own knots: summed while that is enough, and otherwise measured, so errors that cancel are not counted.

use super::step::Step;
use crate::Result;
use crate::geometry::bezier::Net;
use crate::geometry::spline::{Knots, Spline};
use crate::geometry::vector;
use crate::kernel::Context;
use crate::kernel::rounding::{UNIT, largest, normaliser};
use crate::kernel::stencil::Stencil;

/// One removal may move a control point by this many allowances, since the function moves less than its points.
const LARGEST_STEP: f64 = 16.0;

/// A clamped spline, or its beginning.
#[derive(Default)]
struct Chain {
    knots: Vec<f64>,
    /// Homogeneous, and relative to the first point, if the spline is rational.
    rows: Vec<f64>,
    marks: Vec<Mark>,
}

/// What is known about one row.
#[derive(Clone, Copy)]
struct Mark {
    /// The source's row that it still is.
    original: Option<usize>,
    /// The error of the source's coefficients whose support starts in the knot interval of this index.
    error: f64,
}

struct Remover<'a> {
    source: &'a Chain,
    degree: usize,
    dimension: usize,
    rational: bool,
    /// The numbers in a row.
    width: usize,
    allowance: f64,
    /// The size of rounding errors in the points.
    noise: f64,
    /// The length of a typical control leg.
    reach: f64,
    cx: &'a Context,
    step: Step,
    new_rows: Vec<f64>,
    residual: Vec<f64>,
}

/// A spline that is clamped along `axis`, with the knots removed that move no coefficient by more than `allowance`.
/// None if its numbers are out of range.
pub(super) fn remove(spline: &Spline, axis: usize, allowance: f64, cx: &Context) -> Result<Option<Spline>> {
    let (net, counts, degree) = (&spline.net, spline.counts(), spline.knots[axis].degree);
    let (dimension, rational, across) = (net.dimension, net.has_uneven_weights(), counts[1 - axis]);
    let (size, origin) = (dimension + usize::from(rational), net.point(0));
    let scale = net.weights.as_deref().map_or(1.0, |weights| normaliser(largest(weights)));
    let index =
        |row: usize, column: usize, rows: usize| if axis == 0 { row * across + column } else { column * rows + row };

    let mut source = Chain { knots: spline.knots[axis].values.clone(), ..Chain::default() };
    cx.reserve(&mut source.rows, net.count() * size)?;
    cx.reserve(&mut source.marks, counts[axis])?;
    for row in 0..counts[axis] {
        source.marks.push(Mark { original: Some(row), error: 0.0 });
        for at in (0..across).map(|column| index(row, column, counts[axis])) {
            if rational {
                let local = net.point(at).iter().zip(origin).map(|(x, origin)| x - origin);
                source.rows.extend(local.chain([1.0]).map(|x| x * (net.weight(at) * scale)));
            } else {
                source.rows.extend(net.point(at));
            }
        }
    }
    let (width, noise) = (across * size, 16.0 * UNIT * largest(&net.points));
    let legs = (1..counts[axis])
        .flat_map(|row| (0..across).map(move |column| [row - 1, row].map(|row| index(row, column, counts[axis]))));
    let reach = legs.map(|[from, to]| vector::distance(net.point(from), net.point(to)) / net.count() as f64).sum();
    let (step, new_rows, residual) = Default::default();
    let remover = Remover {
        source: &source,
        degree,
        dimension,
        rational,
        width,
        allowance,
        noise,
        reach,
        cx,
        step,
        new_rows,
        residual,
    };
    let Chain { knots, rows, marks } = remover.run()?;

    let count = marks.len() * across;
    let (mut points, mut weights) = (cx.filled(count * dimension, 0.0)?, cx.filled(count, net.weight(0))?);
    for (place, value) in rows.chunks_exact(size).enumerate() {
        let (row, column) = (place / across, place % across);
        let to = index(row, column, marks.len());
        let point = &mut points[to * dimension..][..dimension];
        if let Some(from) = marks[row].original.map(|row| index(row, column, counts[axis])) {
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
    fn run(mut self) -> Result<Chain> {
        let ceiling = LARGEST_STEP * self.allowance;
        let mut threshold = self.noise.max(f64::MIN_POSITIVE).min(ceiling);
        // Rounding cannot tell which of two close knots is the idle one, until both are repeated equally often.
        let most =
            self.source.knots[self.degree + 1..self.source.marks.len()].chunk_by(|a, b| a == b).map(<[_]>::len).max();
        let mut chain = self.sweep(self.source, threshold, most.unwrap_or(1))?;
        for least in (2..most.unwrap_or(1)).rev() {
            chain = self.sweep(&chain, threshold, least)?;
        }
        loop {
            let before = chain.marks.len();
            chain = self.sweep(&chain, threshold, 1)?;
            // A sweep that takes next to nothing is not repeated, so the time stays about linear.
            if 64 * (before - chain.marks.len()) < before {
                if threshold >= ceiling {
                    return Ok(chain);
                }
                threshold = (threshold * if 256.0 * threshold < ceiling { 16.0 } else { 2.0 }).min(ceiling);
            }
        }
    }

    /// Copies `old` row by row, and removes knots just behind the end of the copy, where that is cheap. Only knots with
    /// at `least` so many repeats are tried.
    fn sweep(&mut self, old: &Chain, threshold: f64, least: usize) -> Result<Chain> {
        let (degree, width, mut new) = (self.degree, self.width, Chain::default());
        self.cx.reserve(&mut new.knots, old.knots.len())?;
        self.cx.reserve(&mut new.rows, old.rows.len())?;
        self.cx.reserve(&mut new.marks, old.marks.len())?;
        new.knots.extend(&old.knots[..=degree]);
        let (mut copied, mut place, mut rests) = (0, degree + 1, false);
        loop {
            while copied < old.marks.len() && new.marks.len() <= place + 2 * degree + 2 {
                new.knots.push(old.knots[copied + degree + 1]);
                new.rows.extend(&old.rows[copied * width..][..width]);
                new.marks.push(old.marks[copied]);
                copied += 1;
            }
            self.cx.tick(4 * width)?;
            if place >= new.marks.len() {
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

    /// Removes `chain.knots[last]`, the last of `repeats` equal knots, if the threshold and the allowance permit.
    fn take(&mut self, chain: &mut Chain, last: usize, repeats: usize, threshold: f64) -> Result<bool> {
        let (degree, width) = (self.degree, self.width);
        self.cx.tick(8 * (degree + 2) * width)?;
        let (first, count, change) = self.propose(chain, last, repeats);
        let mut points = self.new_rows.chunks_exact(self.dimension + 1);
        let cheap = change <= threshold && (!self.rational || points.all(|point| point[self.dimension] > 0.0));
        if !cheap {
            return Ok(false);
        }
        let (knot, mark) = (chain.knots.remove(last), chain.marks.remove(first));
        let old_rows: Vec<_> =
            chain.rows.splice(first * width..(first + count) * width, self.new_rows.iter().copied()).collect();
        let intervals = first..(first + count + degree - 1).min(chain.marks.len());
        let mut error =
            change + chain.marks[intervals.clone()].iter().fold(mark.error, |most, mark| mark.error.max(most));
        if error > self.allowance {
            error = self.measure(chain, [chain.knots[first], chain.knots[intervals.end]])?;
        }
        if error <= self.allowance {
            chain.marks[first..first + count - 1].iter_mut().for_each(|mark| mark.original = None);
            chain.marks[intervals].iter_mut().for_each(|mark| mark.error = error);
            return Ok(true);
        }
        chain.knots.insert(last, knot);
        chain.marks.insert(first, mark);
        chain.rows.splice(first * width..(first + count - 1) * width, old_rows);
        Ok(false)
    }

    /// Fills `new_rows`. Returns the first and the number of the rows that they replace, and how far those move.
    fn propose(&mut self, chain: &Chain, last: usize, repeats: usize) -> (usize, usize, f64) {
        let (degree, width) = (self.degree, self.width);
        let row = |index: usize| &chain.rows[index * width..][..width];
        if repeats > degree {
            // The two sides of a jump meet in the middle.
            let (before, after) = (row(last - repeats), row(last - degree));
            self.new_rows.clear();
            self.new_rows.extend(before.iter().zip(after).map(|(a, b)| 0.5 * (a + b)));
            return (last - repeats, 2, self.apart(before, &self.new_rows));
        }
        // A leg at an end or a joint keeps its direction, unless it is too short to have one.
        let (first, end) = (last - degree, last - repeats + 1);
        let pinned = [(first - 1, first), (end, end - 1)].map(|(outer, inner)| {
            degree > 1
                && chain.knots[outer + 1] == chain.knots[outer + degree]
                && self.apart(row(outer), row(inner)) > self.allowance.min(1e6 * self.noise)
        });
        let keeps_tangents = self.step.set(&chain.knots, degree, last, repeats, pinned);
        self.step.solve(&chain.rows, width, &mut self.new_rows, &mut self.residual);
        let (index, share) = self.step.most_changed();
        self.residual.iter_mut().zip(row(index)).for_each(|(value, old)| *value = old - share * *value);
        let change = self.apart(row(index), &self.residual);
        (first, self.step.count(), if keeps_tangents || change <= 64.0 * self.noise { change } else { f64::INFINITY })
    }

    /// The largest error among the source's coefficients whose support starts within `range`.
    fn measure(&self, chain: &Chain, range: [f64; 2]) -> Result<f64> {
        let (degree, width, source) = (self.degree, self.width, self.source);
        let [start, end] = range.map(|t| source.knots.partition_point(|&knot| knot < t));
        let (mut row, mut error) = (vec![0.0; width], 0.0);
        for first in (start..end).step_by(64) {
            let count = (end - first).min(64);
            self.cx.tick(count * (degree + 1) * (8 * degree + width))?;
            let stencil = Stencil::refinement(
                degree,
                &chain.knots,
                degree,
                &source.knots[first..=first + count + degree],
                self.cx,
            )?;
            for (index, wanted) in source.rows[first * width..].chunks_exact(width).take(count).enumerate() {
                row.copy_from_slice(wanted);
                for &(from, factor) in stencil.row(index) {
                    let terms = chain.rows[from * width..].iter().zip(wanted);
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
