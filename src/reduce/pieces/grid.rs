//! Where to split a tensor-product surface. Every cut runs across the whole of it, so neighbours share whole edges,
//! and an edge is reduced from its own control points alone. Splitting only the pieces that fail would open cracks.

use super::fitter::{Miss, PieceFitter, Trial, middle};
use super::rim::Rim;
use super::rounds::Rounds;
use crate::geometry::bezier::{Bezier, Shape, edge_indices};
use crate::geometry::evaluate::{Parameters, Quantity};
use crate::geometry::spline::Spline;
use crate::kernel::{Axis, Side};
use crate::reduce::{Piece, Splitting};
use crate::{Context, Result};

/// A direction is halved if the error bends along it by at least this fraction of what it does along the other.
const SHARE: f64 = 0.5;

struct PatchGrid<'a> {
    fitter: &'a PieceFitter<'a>,
    surface: &'a Spline,
    /// For each direction, the boundaries that run along it, if the result is to be watertight.
    rims: Vec<[Rim<'a>; 2]>,
    /// The ends of the cells, in each direction.
    cuts: [Vec<f64>; 2],
    /// The pieces that have passed, with v running fastest.
    cells: Vec<Option<Piece>>,
}

pub(super) fn split(fitter: &PieceFitter, surface: &Spline) -> Result<Vec<Piece>> {
    let mut grid = PatchGrid::new(fitter, surface)?;
    let mut rounds = Rounds::default();
    loop {
        let mut middles = [fitter.cx.filled(grid.count(Axis::U), None)?, fitter.cx.filled(grid.count(Axis::V), None)?];
        grid.fill(&mut middles, &mut rounds)?;
        let Some(worst) = rounds.worst.take() else {
            return Ok(grid.cells.into_iter().flatten().collect());
        };
        let [rows, columns] = middles.each_ref().map(|middles| middles.len() + middles.iter().flatten().count());
        rounds.next(&worst, rows.saturating_mul(columns), fitter)?;
        grid.cut(&middles)?;
    }
}

impl<'a> PatchGrid<'a> {
    fn new(fitter: &'a PieceFitter<'a>, surface: &'a Spline) -> Result<Self> {
        fitter.admit(surface.knots[0].spans().count().saturating_mul(surface.knots[1].spans().count()))?;
        let (mut rims, mut cuts) = (Vec::<[Rim; 2]>::new(), [Vec::new(), Vec::new()]);
        for ((knots, cuts), axis) in surface.knots.iter().zip(&mut cuts).zip(Axis::BOTH) {
            cuts.extend(knots.inside(knots.domain()).map(|(knot, _)| knot).chain(knots.domain()));
            if fitter.asked.watertight {
                let clamped = surface.clamped(axis.other(), fitter.cx)?;
                let rim = |side| {
                    Rim::new(fitter, axis, knots, &clamped.net, edge_indices(clamped.counts(), axis, side).collect())
                };
                let pair = [rim(Side::Start)?, rim(Side::End)?];
                cuts.extend(pair.iter().flat_map(Rim::cuts));
                rims.push(pair);
            }
            cuts.sort_by(f64::total_cmp);
            cuts.dedup();
        }
        let count = (cuts[0].len() - 1).saturating_mul(cuts[1].len() - 1);
        if fitter.spreads_rims() {
            let plain = |axis: Axis| rims[axis].iter().map(|rim| rim.plain_count).sum::<usize>();
            fitter.admit_for_angle([count as f64; 2], plain(Axis::U).saturating_mul(plain(Axis::V)))?;
        }
        fitter.admit(count)?;
        Ok(Self { fitter, surface, rims, cuts, cells: fitter.cx.filled(count, None)? })
    }

    fn count(&self, axis: Axis) -> usize {
        self.cuts[axis].len() - 1
    }

    fn range(&self, axis: Axis, index: usize) -> [f64; 2] {
        [self.cuts[axis][index], self.cuts[axis][index + 1]]
    }

    /// Tries the open cells, and notes where rows and columns must be halved. Failures are added to `rounds`.
    fn fill(&mut self, middles: &mut [Vec<Option<f64>>; 2], rounds: &mut Rounds) -> Result<()> {
        let (fitter, columns) = (self.fitter, self.count(Axis::V));
        for row in 0..self.count(Axis::U) {
            let strip = self.surface.restrict(Axis::U, self.range(Axis::U, row), fitter.cx)?;
            fitter.cx.tick(strip.net.points.len() * strip.counts()[0])?;
            for column in 0..columns {
                if self.cells[row * columns + column].is_some() || middles[0][row].or(middles[1][column]).is_some() {
                    continue;
                }
                let (place, domain) = ([row, column], vec![self.range(Axis::U, row), self.range(Axis::V, column)]);
                let part = Bezier { shape: fitter.shapes[0], net: strip.restrict(Axis::V, domain[1], fitter.cx)?.net };
                let miss = match fitter.attempt(&fitter.joined, &part, domain, |fit| self.lay_rims(place, fit))? {
                    Trial::Passed(piece) => {
                        self.cells[row * columns + column] = Some(piece);
                        continue;
                    }
                    Trial::Failed(miss) => miss,
                };
                let wanted = self.directions_at_fault(&part, &miss)?;
                for axis in Axis::BOTH.into_iter().filter(|&axis| wanted[axis]) {
                    let knots = &self.surface.knots[axis];
                    let [start, end] = knots.range(knots.span_at(miss.domain[axis][0]));
                    middles[axis][place[axis]] = middle(miss.domain[axis], end - start);
                }
                if middles[0][row].or(middles[1][column]).is_none() {
                    return Err(fitter.give_up(&miss));
                }
                rounds.add(miss, fitter);
            }
        }
        Ok(())
    }

    /// Makes the edges of the cell at `place` that lie on the boundary follow the rims.
    fn lay_rims(&self, place: [usize; 2], fit: &mut Bezier) -> Result<()> {
        let counts = fit.shape.degrees().map(|degree| degree + 1);
        if self.fitter.spreads_rims() {
            self.follow_rims(place, fit)?;
        }
        for (pair, axis) in self.rims.iter().zip(Axis::BOTH) {
            for (rim, side) in pair.iter().zip(Side::BOTH) {
                if place[axis.other()] == [0, self.count(axis.other()) - 1][side] {
                    let indices = edge_indices(counts, axis, side).collect();
                    rim.lay_edge(self.range(axis, place[axis]), fit, indices)?;
                }
            }
        }
        Ok(())
    }

    fn follow_rims(&self, place: [usize; 2], fit: &mut Bezier) -> Result<()> {
        let degrees = fit.shape.degrees();
        for (index, point) in fit.net.points.chunks_exact_mut(fit.net.dimension).enumerate() {
            let steps = [index / (degrees[1] + 1), index % (degrees[1] + 1)];
            let at = Axis::BOTH.map(|axis| {
                let ([start, end], share) =
                    (self.range(axis, place[axis]), steps[axis] as f64 / degrees[axis].max(1) as f64);
                ((1.0 - share) * start + share * end).clamp(start, end)
            });
            for ([first, last], axis) in self.rims.iter().zip(Axis::BOTH) {
                let [start, end] = self.surface.knots[axis.other()].domain();
                let across = (at[axis.other()] - start) / (end - start);
                first.pull(at[axis], 1.0 - across, point)?;
                last.pull(at[axis], across, point)?;
            }
        }
        Ok(())
    }

    /// The error of a reduction oscillates along the direction that causes it, which second differences show.
    fn directions_at_fault(&self, part: &Bezier, miss: &Miss) -> Result<[bool; 2]> {
        // A rim has weights of its own, which distort the pieces beside it. Only cuts along the rim confine that.
        let has_foreign_weights = self.fitter.asked.watertight && self.fitter.stays_rational();
        let reduced =
            self.fitter.reduces.map(|own| own || (has_foreign_weights && self.fitter.reduces.contains(&true)));
        if self.fitter.spreads_rims() && reduced.contains(&true) {
            return Ok([true; 2]);
        }
        let chooses = reduced == [true; 2] && self.fitter.asked.splitting == Splitting::Longest;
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
        let mut cells = self.fitter.cx.filled(self.count(Axis::U) * self.count(Axis::V), None)?;
        for piece in std::mem::take(&mut self.cells).into_iter().flatten() {
            let place = Axis::BOTH.map(|axis| self.cuts[axis].partition_point(|&cut| cut < piece.domain[axis][0]));
            if Axis::BOTH.into_iter().all(|axis| self.range(axis, place[axis]) == piece.domain[axis]) {
                cells[place[0] * self.count(Axis::V) + place[1]] = Some(piece);
            }
        }
        self.cells = cells;
        Ok(())
    }
}
