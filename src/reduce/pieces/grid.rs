//! Where to split a tensor-product surface. Every cut runs across the whole of it, so neighbours share whole edges,
//! and an edge is reduced from its own control points alone. Splitting only the pieces that fail would open cracks.

use super::Piece;
use super::job::{Job, Miss, Trial, middle};
use super::rim::Rim;
use super::rounds::{Rounds, Tally};
use crate::Result;
use crate::geometry::bezier::{Bezier, Shape};
use crate::geometry::evaluate::{Parameters, Quantity};
use crate::geometry::spline::Spline;
use crate::kernel::{Axis, Context};
use crate::reduce::Splitting;

/// A direction is halved if the error bends along it by at least this fraction of what it does along the other.
const SHARE: f64 = 0.5;

struct Grid<'a> {
    job: &'a Job<'a>,
    surface: &'a Spline,
    /// For each direction, the boundaries that run along it, if the result is to be watertight.
    rims: Vec<[Rim; 2]>,
    /// The ends of the cells, in each direction.
    cuts: [Vec<f64>; 2],
    /// The pieces that have passed, with v running fastest.
    cells: Vec<Option<Piece>>,
}

pub(super) fn split(job: &Job, surface: &Spline) -> Result<Vec<Piece>> {
    let mut grid = Grid::new(job, surface)?;
    let mut rounds = Rounds::new();
    loop {
        let mut middles = [job.cx.filled(grid.count(0), None)?, job.cx.filled(grid.count(1), None)?];
        let mut tally = Tally::default();
        let Some(worst) = grid.fill(&mut middles, &mut tally)? else {
            return Ok(grid.cells.into_iter().flatten().collect());
        };
        let [rows, columns] = middles.each_ref().map(|middles| middles.len() + middles.iter().flatten().count());
        rounds.next(&worst, &tally, rows.saturating_mul(columns), job)?;
        grid.cut(&middles)?;
    }
}

impl<'a> Grid<'a> {
    fn new(job: &'a Job<'a>, surface: &'a Spline) -> Result<Self> {
        job.admit(surface.knots[0].spans().count().saturating_mul(surface.knots[1].spans().count()))?;
        let (mut rims, mut cuts) = (Vec::<[Rim; 2]>::new(), [Vec::new(), Vec::new()]);
        for (axis, (knots, cuts)) in surface.knots.iter().zip(&mut cuts).enumerate() {
            cuts.extend(knots.inside(knots.domain()).map(|(knot, _)| knot).chain(knots.domain()));
            if job.asked.watertight {
                let clamped = surface.restrict(1 - axis, surface.knots[1 - axis].domain(), job.cx)?;
                let [first, last] =
                    [0, 1].map(|side| Rim::new(job, axis, knots, &clamped.net, edge(clamped.counts(), axis, side)));
                let pair = [first?, last?];
                cuts.extend(pair.iter().flat_map(Rim::cuts));
                rims.push(pair);
            }
            cuts.sort_by(f64::total_cmp);
            cuts.dedup();
        }
        let count = (cuts[0].len() - 1).saturating_mul(cuts[1].len() - 1);
        if job.spreads_rims() {
            let plain = |axis: usize| rims[axis].iter().map(|rim| rim.plain_count).sum::<usize>();
            job.admit_for_angle([count as f64; 2], plain(0).saturating_mul(plain(1)))?;
        }
        job.admit(count)?;
        Ok(Self { job, surface, rims, cuts, cells: job.cx.filled(count, None)? })
    }

    fn count(&self, axis: usize) -> usize {
        self.cuts[axis].len() - 1
    }

    fn range(&self, axis: usize, index: usize) -> [f64; 2] {
        [self.cuts[axis][index], self.cuts[axis][index + 1]]
    }

    /// Tries the open cells, and notes where rows and columns must be halved. Returns the worst cell that failed.
    fn fill(&mut self, middles: &mut [Vec<Option<f64>>; 2], tally: &mut Tally) -> Result<Option<Miss>> {
        let (job, columns, mut worst) = (self.job, self.count(1), None);
        for row in 0..self.count(0) {
            let strip = self.surface.restrict(Axis::U, self.range(0, row), self.job.cx)?;
            job.cx.tick(strip.net.points.len() * strip.counts()[0])?;
            for column in 0..columns {
                if self.cells[row * columns + column].is_some() || middles[0][row].or(middles[1][column]).is_some() {
                    continue;
                }
                let (place, domain) = ([row, column], vec![self.range(0, row), self.range(1, column)]);
                let part = Bezier { shape: job.shapes[0], net: strip.restrict(Axis::V, domain[1], self.job.cx)?.net };
                let trial = job.attempt(&part, domain, |fit| self.lay_rims(place, fit))?;
                tally.add(&trial, job);
                let miss = match trial {
                    Trial::Passed(piece) => {
                        self.cells[row * columns + column] = Some(piece);
                        continue;
                    }
                    Trial::Failed(miss) => miss,
                };
                let wanted = self.directions_at_fault(&part, &miss)?;
                for (axis, knots) in self.surface.knots.iter().enumerate().filter(|&(axis, _)| wanted[axis]) {
                    let [start, end] = knots.range(knots.span_at(miss.domain[axis][0]));
                    middles[axis][place[axis]] = middle(miss.domain[axis], end - start);
                }
                if middles[0][row].or(middles[1][column]).is_none() {
                    return Err(job.give_up(&miss));
                }
                worst = miss.worse(worst);
            }
        }
        Ok(worst)
    }

    fn lay_rims(&self, place: [usize; 2], fit: &mut Bezier) -> Result<()> {
        let counts = fit.shape.degrees().map(|degree| degree + 1);
        if self.job.spreads_rims() {
            self.follow_rims(place, fit)?;
        }
        for (axis, pair) in self.rims.iter().enumerate() {
            for (side, rim) in pair.iter().enumerate() {
                if place[1 - axis] == side * (self.count(1 - axis) - 1) {
                    rim.lay_edge(self.range(axis, place[axis]), fit, edge(counts, axis, side), self.job.cx)?;
                }
            }
        }
        Ok(())
    }

    fn follow_rims(&self, place: [usize; 2], fit: &mut Bezier) -> Result<()> {
        let degrees = fit.shape.degrees();
        for (index, point) in fit.net.points.chunks_exact_mut(fit.net.dimension).enumerate() {
            let steps = [index / (degrees[1] + 1), index % (degrees[1] + 1)];
            let at = [0, 1].map(|axis| {
                let ([start, end], share) =
                    (self.range(axis, place[axis]), steps[axis] as f64 / degrees[axis].max(1) as f64);
                ((1.0 - share) * start + share * end).clamp(start, end)
            });
            for (axis, [first, last]) in self.rims.iter().enumerate() {
                let [start, end] = self.surface.knots[1 - axis].domain();
                let across = (at[1 - axis] - start) / (end - start);
                first.pull(at[axis], 1.0 - across, point)?;
                last.pull(at[axis], across, point)?;
            }
        }
        Ok(())
    }

    /// The error of a reduction oscillates along the direction that causes it, which second differences show.
    fn directions_at_fault(&self, part: &Bezier, miss: &Miss) -> Result<[bool; 2]> {
        // A rim has weights of its own, whose effect inwards only narrow pieces confine.
        let has_foreign_weights = self.job.asked.watertight && self.job.stays_rational();
        let reduced = self.job.reduces.map(|own| own || (has_foreign_weights && self.job.reduces.contains(&true)));
        if self.job.spreads_rims() && reduced.contains(&true) {
            return Ok([true; 2]);
        }
        let chooses = reduced == [true; 2] && self.job.asked.splitting == Splitting::Longest;
        let (Some(fit), true) = (&miss.fit, chooses) else { return Ok(reduced) };
        let Shape::Patch(p, q) = fit.shape else { return Ok(reduced) };
        let steps = (2 * p.max(q) + 4).min(64);
        let nodes: Vec<_> = (0..=steps).map(|i| i as f64 / steps as f64).collect();
        // A context of its own keeps this short step out of the caller's progress.
        let sample =
            |bezier: &Bezier| bezier.sample(Parameters::Grid(&nodes, &nodes), Quantity::Point, &Context::new());
        let mut errors = sample(part)?;
        errors.iter_mut().zip(sample(fit)?).for_each(|(error, value)| *error -= value);
        let bend = |errors: &[f64], stride: usize| {
            let triples = errors.iter().zip(&errors[stride..]).zip(&errors[2 * stride..]);
            triples.map(|((a, b), c)| ((a - b) + (c - b)).abs()).fold(0.0, f64::max)
        };
        let row = nodes.len() * fit.dimension();
        let along_v = errors.chunks_exact(row).map(|errors| bend(errors, fit.dimension())).fold(0.0, f64::max);
        let along_u = bend(&errors, row);
        Ok([along_u >= SHARE * along_v, along_v >= SHARE * along_u])
    }

    /// Adds the cuts, and keeps the pieces that they do not cross.
    fn cut(&mut self, middles: &[Vec<Option<f64>>; 2]) -> Result<()> {
        for (cuts, middles) in self.cuts.iter_mut().zip(middles) {
            cuts.extend(middles.iter().flatten());
            cuts.sort_by(f64::total_cmp);
        }
        let mut cells = self.job.cx.filled(self.count(0) * self.count(1), None)?;
        for piece in std::mem::take(&mut self.cells).into_iter().flatten() {
            let place = [0, 1].map(|axis| self.cuts[axis].partition_point(|&cut| cut < piece.domain[axis][0]));
            if (0..2).all(|axis| self.range(axis, place[axis]) == piece.domain[axis]) {
                cells[place[0] * self.count(1) + place[1]] = Some(piece);
            }
        }
        self.cells = cells;
        Ok(())
    }
}

/// The indices of the first or last line of control points that runs along `axis`.
fn edge([rows, columns]: [usize; 2], axis: usize, side: usize) -> Vec<usize> {
    match axis {
        0 => (0..rows).map(|row| row * columns + side * (columns - 1)).collect(),
        _ => (0..columns).map(|column| side * (rows - 1) * columns + column).collect(),
    }
}
