//! Questions about a quantity over the regular cells of a tree.

use std::cmp::Ordering;
use std::collections::{BinaryHeap, VecDeque};

use super::{CellTree, RangeProblem, SINGULAR_WIDTH};
use crate::Result;
use crate::algebra::{Decision, Region, subdivide};
use crate::kernel::{Axis, Side};

/// The two sides of a range of values.
pub(crate) const LOW: Side = Side::Start;
pub(crate) const HIGH: Side = Side::End;

/// Proved bounds on a scalar function, rounding included, and where it comes nearest to them.
///
/// ```
/// use bezkit::{Bezier, Context, Field, Shape};
/// let arch = Field::from(&Bezier::new(Shape::Curve(2), 1, vec![0.0, 2.0, 0.0], None)?);
/// let range = arch.range(1e-9, &Context::new())?;
/// assert!((1.0..1.0 + 1e-9).contains(&range.high) && range.high_at[0] == 0.5);
/// # Ok::<(), bezkit::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Range {
    /// No value is lower.
    pub low: f64,
    /// No value is higher.
    pub high: f64,
    /// The parameters of the lowest value found. A curve has only the first.
    pub low_at: [f64; 2],
    /// The parameters of the highest value found.
    pub high_at: [f64; 2],
}

impl Range {
    /// The range that two sides make, and how far from a value the worse bound is.
    pub(crate) fn between([low, high]: &[Extreme; 2]) -> (Self, f64) {
        let range = Self { low: 0.0 - low.bound, high: high.bound, low_at: low.at, high_at: high.at };
        (range, (low.bound - low.attained).max(high.bound - high.attained))
    }

    /// The range of the function times a power of two. Bounds that underflow move outwards.
    pub(crate) fn scaled(self, factor: f64) -> Self {
        let [low, high] = [(self.low, -1.0), (self.high, 1.0)].map(|(old, outwards)| {
            let new = old * factor;
            if new / factor == old { new } else { outwards * (outwards * new).next_up() }
        });
        Self { low, high, ..self }
    }
}

/// The proved sign of a scalar function. Values within a tolerance of zero count as zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sign {
    /// Within the tolerance everywhere.
    Zero,
    /// Above zero everywhere.
    Positive,
    /// Below zero everywhere.
    Negative,
    /// Nowhere below minus the tolerance, but not proved above zero.
    NonNegative,
    /// Nowhere above the tolerance, but not proved below zero.
    NonPositive,
    /// Beyond the tolerance on both sides.
    Mixed,
    /// Too near the tolerance to tell.
    Undecided,
}

/// One side of a range. The values of the low side are negated, so that greater is always further out.
#[derive(Clone, Debug)]
pub(crate) struct Extreme {
    pub(crate) bound: f64,
    /// The quantity reaches at least this, at the parameters `at`.
    pub(crate) attained: f64,
    pub(crate) at: [f64; 2],
    /// The cells that the search ended with.
    cells: Vec<Candidate>,
}

/// A cell with its bound. The furthest bound is the greatest, and among equal ones the oldest cell.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Candidate {
    bound: f64,
    node: usize,
}

impl Eq for Candidate {}

impl Ord for Candidate {
    fn cmp(&self, other: &Self) -> Ordering {
        self.bound.total_cmp(&other.bound).then(other.node.cmp(&self.node))
    }
}

impl PartialOrd for Candidate {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<P: RangeProblem> CellTree<'_, P> {
    /// Halves the cell with the furthest bound until `is_enough(attained, bound)`, or the effort is spent.
    pub(crate) fn extreme(
        &mut self,
        quantity: usize,
        side: Side,
        is_enough: impl Fn(f64, f64) -> bool,
    ) -> Result<Extreme> {
        let mut found =
            Extreme { bound: f64::NEG_INFINITY, attained: f64::NEG_INFINITY, at: [f64::NAN; 2], cells: Vec::new() };
        // The corners of a new cell may reach further than all before, and its parent's bound still holds in it.
        let admit = |tree: &Self, found: &mut Extreme, node: usize, inherited: f64| {
            let (estimate, outwards) = (&tree.nodes[node].estimates[quantity], [-1.0, 1.0][side]);
            if outwards * estimate.attained[side] > found.attained {
                found.attained = outwards * estimate.attained[side];
                found.at = tree.parameters(node, estimate.places[side]);
            }
            Candidate { bound: (outwards * estimate.range[side]).min(inherited), node }
        };
        let mut open: BinaryHeap<_> =
            self.regular.iter().map(|&node| admit(self, &mut found, node, f64::INFINITY)).collect();
        let last = subdivide(&mut open, BinaryHeap::pop, |cell, spent| {
            if is_enough(found.attained, cell.bound) || spent.examined == self.effort {
                return Ok(Decision::Stop(cell));
            }
            let Some(axis) = self.axis(cell.node, quantity) else {
                // Halving cannot improve this cell, so it is set aside with its bound.
                found.cells.push(cell);
                return Ok(Decision::Settled);
            };
            Ok(Decision::Halved(self.halve(cell.node, axis)?.map(|half| admit(self, &mut found, half, cell.bound))))
        })?;
        found.cells.extend(last.into_iter().chain(open));
        found.bound = found.cells.iter().max().map_or(f64::NEG_INFINITY, |furthest| furthest.bound);
        Ok(found)
    }

    /// Searches until the quantity is proved to stay within `limit` on one side, or found beyond it.
    pub(crate) fn compare(&mut self, quantity: usize, side: Side, limit: f64) -> Result<Extreme> {
        self.extreme(quantity, side, |attained, bound| bound <= limit || attained > limit)
    }

    /// Cells around all points where a quantity is beyond a `limit` on one side. They are as narrow as singular cells
    /// across its variation, unless the effort runs out.
    pub(crate) fn narrow_down(&mut self, quantity: usize, side: Side, limit: f64) -> Result<Vec<Region>> {
        let (mut open, mut found) = (VecDeque::from(self.regular.clone()), Vec::new());
        subdivide::<_, (), _>(&mut open, VecDeque::pop_front, |node, spent| {
            if [-1.0, 1.0][side] * self.nodes[node].estimates[quantity].range[side] <= limit {
                return Ok(Decision::Settled);
            }
            match self.axis(node, quantity) {
                Some(axis) if self.width(node, axis) > SINGULAR_WIDTH && spent.halved < self.effort => {
                    self.halve(node, axis).map(Decision::Halved)
                }
                _ => self.cx.push(&mut found, self.region(node)).map(|()| Decision::Settled),
            }
        })?;
        Ok(found)
    }

    /// Makes those cells singular in which a search for a `quantity` was left with a bound beyond `limit` that no halving
    /// improves, because rounding hides their values.
    pub(crate) fn set_hidden_apart(&mut self, extreme: &Extreme, quantity: usize, side: Side, limit: f64) {
        let is_hidden = |cell: &&Candidate| cell.bound > limit && self.axis(cell.node, quantity).is_none();
        let (hidden, kept): (Vec<&Candidate>, Vec<_>) = extreme.cells.iter().partition(is_hidden);
        if hidden.is_empty() {
            return;
        }
        self.singular.extend(hidden.iter().map(|cell| cell.node));
        self.regular = kept.iter().map(|cell| cell.node).collect();
        self.regular.sort_by_key(|&node| (self.nodes[node].chart, node));
        // Later searches start from these cells, so each keeps the bound that it has inherited.
        kept.iter()
            .for_each(|cell| self.nodes[cell.node].estimates[quantity].range[side] = [-1.0, 1.0][side] * cell.bound);
    }

    /// The parameters of the cells in which a search could not rule out values beyond `limit`.
    pub(crate) fn beyond<'s>(&'s self, extreme: &'s Extreme, limit: f64) -> impl Iterator<Item = Region> + 's {
        extreme.cells.iter().filter(move |cell| cell.bound > limit).map(|cell| self.region(cell.node))
    }

    /// Bounds on the low side of one quantity and the high side of another, each within `absolute` of a value or
    /// within `relative` of the largest magnitude. Also returns how far from a value the worse bound is.
    pub(crate) fn range(&mut self, quantities: [usize; 2], relative: f64, absolute: f64) -> Result<(Range, f64)> {
        self.sides(quantities, relative, absolute).map(|sides| Range::between(&sides))
    }

    /// The two sides from which `range` is made.
    pub(crate) fn sides(&mut self, quantities: [usize; 2], relative: f64, absolute: f64) -> Result<[Extreme; 2]> {
        let mut magnitude = 0.0;
        for side in [LOW, HIGH] {
            magnitude = self.extreme(quantities[side], side, |_, _| true)?.attained.max(magnitude);
        }
        let mut search = |side: Side| -> Result<Extreme> {
            let allowed = |attained: f64| absolute.max(relative * attained.max(magnitude));
            let extreme = self.extreme(quantities[side], side, |value, bound| bound - value <= allowed(value))?;
            magnitude = magnitude.max(extreme.attained);
            Ok(extreme)
        };
        Ok([search(LOW)?, search(HIGH)?])
    }

    pub(crate) fn sign(&mut self, quantity: usize, tolerance: f64) -> Result<Sign> {
        let (low, high) = (self.compare(quantity, LOW, tolerance)?, self.compare(quantity, HIGH, tolerance)?);
        let (side, strict, weak) = match (low.bound <= tolerance, high.bound <= tolerance) {
            (true, true) => return Ok(Sign::Zero),
            (true, false) => (LOW, Sign::Positive, Sign::NonNegative),
            (false, true) => (HIGH, Sign::Negative, Sign::NonPositive),
            (false, false) if low.attained.min(high.attained) > tolerance => return Ok(Sign::Mixed),
            (false, false) => return Ok(Sign::Undecided),
        };
        let nearest = self.extreme(quantity, side, |attained, bound| bound < 0.0 || attained >= -tolerance)?;
        Ok(if nearest.bound < 0.0 { strict } else { weak })
    }

    /// Cells that contain all points where the quantity is at most `limit` / 4. Each has no value above `limit`, or is
    /// as narrow as `width` across the quantity's variation, or was left when its chart had spent `effort` halvings.
    pub(crate) fn cover(&mut self, quantity: usize, limit: f64, width: f64, effort: usize) -> Result<Vec<Region>> {
        let charts = self.regular.chunk_by(|&a, &b| self.chart(a) == self.chart(b));
        let (charts, mut found) = (charts.map(|nodes| VecDeque::from(nodes.to_vec())).collect::<Vec<_>>(), Vec::new());
        for mut open in charts {
            subdivide::<_, (), _>(&mut open, VecDeque::pop_front, |node, spent| {
                let estimate = self.nodes[node].estimates[quantity];
                let is_inside = estimate.range[1] <= limit;
                if !is_inside && estimate.range[0] > 0.25 * limit {
                    return Ok(Decision::Settled);
                }
                let shares = [estimate.along_u, 1.0 - estimate.along_u];
                let most = if shares[1] > shares[0] { Axis::V } else { Axis::U };
                let varying = [most, most.other()].into_iter().filter(|&axis| shares[axis] > 0.1);
                match self.axis(node, quantity).into_iter().chain(varying).find(|&axis| self.width(node, axis) > width)
                {
                    Some(axis) if !is_inside && spent.halved < effort => self.halve(node, axis).map(Decision::Halved),
                    _ => self.cx.push(&mut found, self.region(node)).map(|()| Decision::Settled),
                }
            })?;
        }
        Ok(found)
    }
}
