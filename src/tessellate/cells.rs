//! Cutting the spans into cells that are flat enough. Second derivatives suggest the cuts, and the proof decides.

use std::borrow::Cow;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::lattice::{LatticeCell, LatticeNode, unit};
use crate::algebra::span::{Region, UNIT_SQUARE, within};
use crate::certify::flatness::{Flatness, MeshBudget};
use crate::geometry::bezier::{Bezier, Shape};
use crate::geometry::evaluate::{GeometryView, Parameters, Quantity};
use crate::geometry::spline::Spline;
use crate::geometry::vector::distance;
use crate::kernel::{Axis, check};
use crate::{Context, Error, Result};

/// Points coincide if they are closer than these fractions of the model's size and of the tolerance.
const WELD_OF_SIZE: f64 = 1.0 / (1 << 20) as f64;
const WELD_OF_TOLERANCE: f64 = 1.0 / 64.0;
/// The share of the tolerance that a cut aims for, which leaves some for the terms of third order.
const AIM: f64 = 0.96;
/// Equal parts waste vertices where the bend is uneven. So a cell that needs more than `FEW_PARTS` is first halved, if
/// its mean bend is below `EVEN` times its largest.
const FEW_PARTS: i64 = 12;
const EVEN: f64 = 0.65;
/// A finer cut is tried, up to `ATTEMPTS` times, while more than one in `STRAGGLERS` of the parts fail.
const ATTEMPTS: usize = 3;
const STRAGGLERS: usize = 4;
/// The bound of a cell that is sure to be cut again, so that no proof is spent on it.
const UNPROVED: f64 = f64::MAX;

/// One polynomial or rational piece, and its cells.
pub(super) struct DividedSpan {
    pub(super) piece: Bezier,
    /// The parameters that the span covers in u and v. A curve has the same range in both.
    domain: Region,
    /// Those of a curve are in order.
    pub(super) cells: Vec<LatticeCell>,
    /// The largest bound of a cell.
    worst: f64,
}

impl DividedSpan {
    /// The parameters of the whole geometry at a node.
    pub(super) fn parameters(&self, node: LatticeNode) -> [f64; 2] {
        within(self.domain, node.map(unit))
    }

    pub(super) fn sample(&self, nodes: &[LatticeNode], quantity: Quantity, cx: &Context) -> Result<Vec<f64>> {
        let directions = self.piece.shape.directions();
        let mut list = cx.with_capacity(nodes.len() * directions)?;
        list.extend(nodes.iter().flat_map(|node| &node[..directions]).map(|&coordinate| unit(coordinate)));
        self.piece.sample(Parameters::List(&list), quantity, cx)
    }
}

/// All spans, cut so that any segments or triangles within the cells are within `bound`.
pub(super) struct Division {
    pub(super) spans: Vec<DividedSpan>,
    pub(super) bound: f64,
    pub(super) budget: MeshBudget,
}

pub(super) fn too_many_vertices(tolerance: f64, max_vertices: usize) -> Error {
    let message = format!("the tolerance {tolerance:e} needs more vertices than the limit of {max_vertices}");
    Error::LimitExceeded(message.into())
}

impl Division {
    pub(super) fn new(view: &GeometryView<'_>, tolerance: f64, max_vertices: usize, cx: &Context) -> Result<Self> {
        check::positive("tolerance", tolerance)?;
        let flatness = Flatness::new(view.shape, cx)?;
        let weld = (WELD_OF_SIZE * view.net.extent()).min(WELD_OF_TOLERANCE * tolerance);
        let (budget, count) = (flatness.budget(view.net, tolerance, weld)?, AtomicUsize::new(0));
        // Each cell adds at least half a vertex, which gives an early limit. The caller checks the exact count.
        let max_cells = max_vertices.saturating_mul(2);
        let refusal = too_many_vertices(tolerance, max_vertices);
        let divider = Divider { shape: view.shape, flatness, budget, count, max_cells, refusal };
        let pieces = if view.is_triangle() {
            vec![(Bezier { shape: view.shape, net: view.net.try_clone()? }, UNIT_SQUARE)]
        } else {
            Spline { knots: view.knots.to_vec(), net: view.net.try_clone()? }
                .decompose_with(|ranges| [ranges[0], ranges[ranges.len() - 1]], cx)?
        };
        // A request that clearly needs too many cells is refused before any is cut.
        let mut forecast = 0.0;
        for (piece, _) in &pieces {
            cx.tick(5000)?;
            forecast += divider.estimate(piece, LatticeCell::SPAN, cx)?.forecast;
            if forecast > max_cells as f64 {
                return Err(divider.refusal);
            }
        }
        let spans = cx.map(pieces, |cx, (piece, domain)| divider.divide(piece, domain, cx))?;
        let bound = divider.budget.bound(spans.iter().fold(0.0, |most, span| span.worst.max(most)));
        Ok(Self { spans, bound, budget: divider.budget })
    }
}

struct Divider {
    shape: Shape,
    flatness: Flatness,
    budget: MeshBudget,
    count: AtomicUsize,
    max_cells: usize,
    refusal: Error,
}

/// The cut that the second derivatives at some places of a cell suggest. It proves nothing.
struct CutEstimate {
    /// For each place the terms in x², xy and y², over a cell of width 1.
    terms: Vec<f64>,
    dimension: usize,
    counts: [i64; 2],
    is_even: bool,
    /// A low estimate of the cells that are needed.
    forecast: f64,
}

type ProvedCells = Vec<(LatticeCell, f64)>;

impl Divider {
    /// Cuts a span until each of its cells is proved to be within the budget.
    fn divide(&self, piece: Bezier, domain: Region, cx: &Context) -> Result<DividedSpan> {
        let (mut cells, mut worst) = (Vec::new(), 0.0_f64);
        let mut pending = self.prove(&piece, LatticeCell::SPAN, self.least_counts(&piece), cx)?;
        pending.reverse();
        while let Some((cell, bound)) = pending.pop() {
            if bound > self.budget.for_cell {
                cx.extend(&mut pending, self.cut(&piece, cell, bound, cx)?.into_iter().rev())?;
                continue;
            }
            if self.count.fetch_add(1, Ordering::Relaxed) >= self.max_cells {
                return Err(self.refusal.clone());
            }
            cx.push(&mut cells, cell)?;
            worst = worst.max(bound);
        }
        Ok(DividedSpan { piece, domain, cells, worst })
    }

    /// The fewest parts for each direction. Where a span comes back towards its start it takes three, so that a loop or
    /// a tube does not collapse at a coarse tolerance.
    fn least_counts(&self, piece: &Bezier) -> [i64; 2] {
        let (net, [p, q]) = (&piece.net, self.shape.degrees());
        let turns_back = |first: usize, stride: usize, degree: usize| {
            let point = |i: usize| net.point(first + i * stride);
            let length: f64 = (0..degree).map(|i| distance(point(i), point(i + 1))).sum();
            length > 16.0 * self.budget.weld && distance(point(0), point(degree)) < 0.25 * length
        };
        let turning = match self.shape {
            Shape::Triangle(_) => [false; 2],
            _ => [(0..=q).any(|j| turns_back(j, q + 1, p)), (0..=p).any(|i| turns_back(i * (q + 1), 1, q))],
        };
        turning.map(|turns| if turns { 3 } else { 1 })
    }

    /// The parts of a cell with their bounds. Each is cut from the span itself, so that rounding does not pile up.
    fn prove(&self, piece: &Bezier, cell: LatticeCell, counts: [i64; 2], cx: &Context) -> Result<ProvedCells> {
        let (mut strip, [p, q]) = (Cow::Borrowed(piece), self.shape.degrees());
        let mut parts = cx.with_capacity((counts[0] * counts[1]) as usize)?;
        for part in cell.parts(self.shape, counts) {
            let ([u, far_u], [v, far_v]) = (part.range(Axis::U), part.range(Axis::V));
            let restricted = if let Shape::Triangle(_) = self.shape {
                cx.tick(piece.points().len() * p * p * p)?;
                Cow::Owned(piece.sub_triangle([[far_u, v], [u, far_v], [u, v]], cx)?)
            } else {
                cx.tick(8 * (p + q) * (piece.points().len() + p * p + q * q))?;
                if part.origin[1] == cell.origin[1] {
                    strip = Cow::Owned(piece.refine(Axis::U, p, [u, far_u], cx)?);
                }
                if q == 0 { Cow::Borrowed(&*strip) } else { Cow::Owned(strip.refine(Axis::V, q, [v, far_v], cx)?) }
            };
            parts.push((part, self.flatness.bound(&restricted, cx)?));
        }
        Ok(parts)
    }

    /// Cuts a cell whose `bound` is too large.
    fn cut(&self, piece: &Bezier, cell: LatticeCell, bound: f64, cx: &Context) -> Result<ProvedCells> {
        let estimate = self.estimate(piece, cell, cx)?;
        let mut counts = estimate.counts;
        if counts == [1, 1] {
            return self.cut_by_trial(piece, cell, bound, cx);
        }
        if counts[0] * counts[1] > FEW_PARTS && !estimate.is_even {
            let halves = self.halves(cell, |axis| 2 * counts[axis] > counts[axis.other()])?;
            return Ok(cell.parts(self.shape, halves).map(|part| (part, UNPROVED)).collect());
        }
        let mut attempts = 1;
        loop {
            let parts = self.prove(piece, cell, counts, cx)?;
            let failures = parts.iter().filter(|part| part.1 > self.budget.for_cell).count();
            match self.best_step(&estimate, cell, counts) {
                Some((finer, _)) if failures * STRAGGLERS > parts.len() && attempts < ATTEMPTS => counts = finer,
                _ => return Ok(parts),
            }
            attempts += 1;
        }
    }

    /// Cuts a cell for which the second derivatives suggest no cut. It tries halving each direction and takes the
    /// better one, or halves both if neither helps much.
    fn cut_by_trial(&self, piece: &Bezier, cell: LatticeCell, bound: f64, cx: &Context) -> Result<ProvedCells> {
        if bound == UNPROVED {
            return self.prove(piece, cell, [1, 1], cx);
        }
        if let Shape::Patch(..) = self.shape {
            let trial = |axis: Axis| self.prove(piece, cell, self.halves(cell, |other| other == axis)?, cx);
            let worst = |parts: &ProvedCells| parts.iter().fold(0.0, |most, part| part.1.max(most));
            let (along_u, along_v) = (trial(Axis::U)?, trial(Axis::V)?);
            let better = if worst(&along_u) <= worst(&along_v) { along_u } else { along_v };
            if worst(&better) < (0.9 * bound).max(self.budget.for_cell) {
                return Ok(better);
            }
        }
        self.prove(piece, cell, self.halves(cell, |_| true)?, cx)
    }

    /// The smallest cut of the chosen directions.
    fn halves(&self, cell: LatticeCell, is_chosen: impl Fn(Axis) -> bool) -> Result<[i64; 2]> {
        let mut counts = [1, 1];
        for axis in self.shape.axes().filter(|&axis| is_chosen(axis)) {
            let Some(finer) = cell.finer(self.shape, [1, 1], axis) else {
                fail!(Unattainable, "the {} moves too far within a rounding of its parameters", self.shape.kind());
            };
            counts = [counts[0].max(finer[0]), counts[1].max(finer[1])];
        }
        Ok(counts)
    }

    fn estimate(&self, piece: &Bezier, cell: LatticeCell, cx: &Context) -> Result<CutEstimate> {
        const SHARES: [f64; 4] = [0.02, 0.34, 0.66, 0.98];
        let (directions, n) = (self.shape.directions(), piece.dimension());
        let ([u, far_u], [v, far_v]) = (cell.range(Axis::U), cell.range(Axis::V));
        let (x, y, mut places) = (far_u - u, far_v - v, Vec::new());
        for (a, b) in SHARES.iter().flat_map(|a| SHARES.iter().map(move |b| (a, b))) {
            match self.shape {
                Shape::Curve(_) if *b == SHARES[0] => places.push(u + x * a),
                Shape::Patch(..) => places.extend([u + x * a, v + y * b]),
                Shape::Triangle(_) if a + b < 1.01 => places.extend([u + x * a * 0.99, v + y * b * 0.99]),
                _ => {}
            }
        }
        let (samples, mut terms) = (piece.sample(Parameters::List(&places), Quantity::Derivatives(2), cx)?, Vec::new());
        for derivatives in samples.chunks(3 * directions * n) {
            let second = derivatives[(directions + 1) * n..].iter().chain(std::iter::repeat(&0.0));
            let factors = [0.5 * x * x, x * y, 0.5 * y * y].into_iter().flat_map(|f| std::iter::repeat_n(f, n));
            terms.extend(factors.zip(second).map(|(factor, value)| factor * value));
        }
        let mut estimate = CutEstimate { terms, dimension: n, counts: [1, 1], is_even: false, forecast: 0.0 };
        let mut worst = self.errors(&estimate, [1, 1]).fold(0.0, f64::max);
        while worst > AIM * self.budget.for_cell {
            let Some(step) = self.best_step(&estimate, cell, estimate.counts) else { break };
            (estimate.counts, worst) = step;
            cx.tick(64 * estimate.terms.len())?;
        }
        let mut errors: Vec<f64> = self.errors(&estimate, estimate.counts).collect();
        errors.sort_by(f64::total_cmp);
        let (parts, low) =
            ((estimate.counts[0] * estimate.counts[1]) as f64, errors[errors.len() / 4] / self.budget.for_cell);
        estimate.forecast = parts * low.min(low.sqrt());
        estimate.is_even =
            worst <= self.budget.for_cell && errors.iter().sum::<f64>() >= EVEN * worst * errors.len() as f64;
        Ok(estimate)
    }

    /// The error that each sampled place predicts for a cut into `counts` parts.
    fn errors<'a>(&'a self, estimate: &'a CutEstimate, counts: [i64; 2]) -> impl Iterator<Item = f64> + 'a {
        let (widths, mut scratch) = (counts.map(|count| 1.0 / count as f64), vec![0.0; estimate.dimension]);
        let places = estimate.terms.chunks_exact(3 * estimate.dimension);
        places.map(move |terms| self.flatness.quadratic_bound(terms, widths, &mut scratch))
    }

    /// The next finer cut that gains most for the parts that it adds, and its error.
    fn best_step(&self, estimate: &CutEstimate, cell: LatticeCell, counts: [i64; 2]) -> Option<([i64; 2], f64)> {
        let worst = |counts| self.errors(estimate, counts).fold(0.0, f64::max);
        let now = worst(counts);
        let gain = |(finer, error): &([i64; 2], f64)| {
            (now / error - 1.0) / ((finer[0] * finer[1]) as f64 / (counts[0] * counts[1]) as f64 - 1.0)
        };
        let steps = self.shape.axes().filter_map(|axis| cell.finer(self.shape, counts, axis));
        let useful = steps.map(|finer| (finer, worst(finer))).filter(|step| gain(step) > 0.05);
        useful.max_by(|a, b| gain(a).total_cmp(&gain(b)))
    }
}
