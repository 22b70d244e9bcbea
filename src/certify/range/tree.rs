//! The cells that searches have looked at, with what is known over each.

use std::collections::VecDeque;
use std::rc::Rc;

use super::Estimate;
use crate::algebra::span::{KnotSpan, within};
use crate::algebra::{Ball, Coefficient, Decision, Region, SpanEdge, Subpatch, subdivide};
use crate::kernel::{Axis, Side};
use crate::{Context, Result};

/// The polynomials of older cells are dropped beyond this many bytes, and derived again if needed.
const KEPT_BYTES: usize = 48 << 20;
/// No cell is halved below this width, so that its ends stay exact.
pub(crate) const NARROWEST: f64 = 1.0 / (1u64 << 50) as f64;
/// The width to which a singular place is narrowed down, as a part of its span.
pub(crate) const SINGULAR_WIDTH: f64 = 1.0 / 1024.0;
/// The halvings that one span may spend on that.
const SINGULAR_HALVINGS: usize = 3000;

/// Some numbered quantities over a set of unit squares, which are called charts. The others are divided by quantity 0,
/// so a cell is regular if that is proved positive in it, and singular otherwise.
pub(crate) trait RangeProblem {
    /// The span whose parameters a chart has, and the part of that span which a cell of the chart stands for.
    fn locate(&self, chart: usize, cell: Region) -> (KnotSpan, Region);
    /// The polynomials from which the quantities follow, over a whole chart.
    fn polynomials(&mut self, chart: usize, cx: &Context) -> Result<Subpatch>;
    /// What a `part` of those polynomials implies for each quantity.
    fn estimates(&self, chart: usize, part: &Subpatch) -> Vec<Estimate>;

    /// The width along an axis to which the singular places of a chart are narrowed down.
    fn singular_width(&self, _chart: usize, _axis: Axis) -> f64 {
        SINGULAR_WIDTH
    }
}

pub(super) struct TreeCell {
    pub(super) chart: usize,
    pub(super) cell: Region,
    /// The parent, the axis along which it was halved, and which half this is.
    origin: Option<(usize, Axis, Side)>,
    /// For each axis, the first of the two halves. They are adjacent.
    children: [Option<usize>; 2],
    pub(super) estimates: Box<[Estimate]>,
    polynomials: Option<Rc<Subpatch>>,
}

/// The cells of a problem. Searches start from `regular`, which together with `singular` covers the charts.
pub(crate) struct CellTree<'a, P> {
    pub(crate) problem: P,
    pub(super) nodes: Vec<TreeCell>,
    /// The cells in which the divisor is proved positive, in the order of their charts.
    pub(super) regular: Vec<usize>,
    /// Small cells where the divisor vanishes, or cannot be told from zero.
    pub(super) singular: Vec<usize>,
    /// The halvings that one search may spend.
    pub(super) effort: usize,
    /// The cells that still have their polynomials, the oldest first.
    kept: VecDeque<usize>,
    kept_bytes: usize,
    pub(crate) cx: &'a Context,
}

impl<'a, P: RangeProblem> CellTree<'a, P> {
    pub(crate) fn new(problem: P, charts: usize, effort: usize, cx: &'a Context) -> Result<Self> {
        let (nodes, regular, singular, kept) = Default::default();
        let mut tree = Self { problem, nodes, regular, singular, effort, kept, kept_bytes: 0, cx };
        for chart in 0..charts {
            let whole = tree.problem.polynomials(chart, cx)?;
            if !whole.polynomials.iter().flat_map(|polynomial| &polynomial.values).all(Ball::is_finite) {
                fail!(LimitExceeded, "a coefficient of the field is not finite");
            }
            let root = tree.add(chart, None, whole)?;
            tree.set_singular_apart(root)?;
        }
        Ok(tree)
    }

    /// The chart and the parameters of each singular cell, and its part of the chart.
    pub(crate) fn singular_cells(&self) -> impl Iterator<Item = (usize, Region, Region)> + '_ {
        self.singular.iter().map(|&node| (self.chart(node), self.region(node), self.nodes[node].cell))
    }

    /// What is known of a quantity over each singular cell.
    pub(crate) fn singular_ranges(&self, quantity: usize) -> impl Iterator<Item = [f64; 2]> + '_ {
        self.singular.iter().map(move |&node| self.nodes[node].estimates[quantity].range)
    }

    pub(crate) fn has_regular_cells(&self) -> bool {
        self.regular.iter().any(|&node| self.nodes[node].estimates[0].range[1] > 0.0)
    }

    /// A bound on quantity 0 over the regular cells.
    pub(crate) fn largest_divisor(&self) -> f64 {
        self.regular.iter().map(|&node| self.nodes[node].estimates[0].range[1]).fold(0.0, f64::max)
    }

    /// Makes the cells in some `boxes` of parameters singular. They may reach out of a box by an eighth of its width.
    pub(crate) fn set_apart(&mut self, boxes: &[Region]) -> Result<()> {
        let mut open = VecDeque::from(std::mem::take(&mut self.regular));
        subdivide::<_, (), _>(&mut open, VecDeque::pop_front, |node, spent| {
            self.cx.tick(100 + 10 * boxes.len())?;
            let own = self.region(node);
            // The axis, if any, along which the cell reaches too far out of each box that it meets.
            let excess = |other: &Region| {
                let ratios = [0, 1].map(|k| (own[k][1] - own[k][0]) / (other[k][1] - other[k][0]));
                let is_too_far = |&k: &Axis| ratios[k] > 0.125 && (own[k][0] < other[k][0] || own[k][1] > other[k][1]);
                Axis::BOTH.into_iter().filter(is_too_far).max_by(|&a, &b| ratios[a].total_cmp(&ratios[b]))
            };
            let met = boxes.iter().filter(|other| (0..2).all(|k| own[k][0] < other[k][1] && other[k][0] < own[k][1]));
            match met.map(excess).reduce(Option::and) {
                None => self.regular.push(node),
                Some(Some(axis)) if spent.halved < self.effort && self.width(node, axis) > NARROWEST => {
                    return self.halve(node, axis).map(Decision::Halved);
                }
                Some(_) => self.singular.push(node),
            }
            Ok(Decision::Settled)
        })?;
        self.regular.sort_by_key(|&node| self.nodes[node].chart);
        Ok(())
    }

    pub(super) fn chart(&self, node: usize) -> usize {
        self.nodes[node].chart
    }

    pub(super) fn region(&self, node: usize) -> Region {
        let (span, cell) = self.problem.locate(self.chart(node), self.nodes[node].cell);
        span.region(cell)
    }

    pub(super) fn parameters(&self, node: usize, place: [f64; 2]) -> [f64; 2] {
        let (span, cell) = self.problem.locate(self.chart(node), self.nodes[node].cell);
        span.parameters(within(cell, place))
    }

    pub(super) fn width(&self, node: usize, axis: Axis) -> f64 {
        let [start, end] = self.nodes[node].cell[axis];
        end - start
    }

    /// The axis to halve for a better bound on `quantity`, if that can help.
    pub(super) fn axis(&self, node: usize, quantity: usize) -> Option<Axis> {
        let estimates = &self.nodes[node].estimates;
        let axis = estimates[if estimates[0].range[0] > 0.0 { quantity } else { 0 }].axis;
        axis.filter(|&axis| self.width(node, axis) > NARROWEST)
    }

    /// The halves of a cell. They are made when they are first asked for.
    pub(super) fn halve(&mut self, node: usize, axis: Axis) -> Result<[usize; 2]> {
        if let Some(first) = self.nodes[node].children[axis] {
            self.cx.tick(100)?;
            return Ok([first, first + 1]);
        }
        let first = self.nodes.len();
        for (side, half) in Side::BOTH.into_iter().zip(self.subpatch(node)?.halves(axis, self.cx)?) {
            self.add(self.chart(node), Some((node, axis, side)), half)?;
        }
        self.nodes[node].children[axis] = Some(first);
        Ok([first, first + 1])
    }

    /// The polynomials of a cell, which are derived again if they have been dropped.
    fn subpatch(&mut self, node: usize) -> Result<Rc<Subpatch>> {
        let part = match (&self.nodes[node].polynomials, self.nodes[node].origin) {
            (Some(kept), _) => return Ok(kept.clone()),
            (None, None) => self.problem.polynomials(self.chart(node), self.cx)?,
            (None, Some((parent, axis, side))) => self.subpatch(parent)?.half(SpanEdge { axis, side }, self.cx)?,
        };
        Ok(self.keep(node, part))
    }

    fn add(&mut self, chart: usize, origin: Option<(usize, Axis, Side)>, part: Subpatch) -> Result<usize> {
        self.cx.tick(5000 + bytes(&part))?;
        let (node, cell, estimates) = (self.nodes.len(), part.region, self.problem.estimates(chart, &part).into());
        let cell = TreeCell { chart, cell, origin, children: [None; 2], estimates, polynomials: None };
        self.cx.push(&mut self.nodes, cell)?;
        self.keep(node, part);
        Ok(node)
    }

    /// Stores the polynomials of a cell, after dropping those of the oldest cells if there are too many.
    fn keep(&mut self, node: usize, polynomials: Subpatch) -> Rc<Subpatch> {
        let mut root = None;
        while self.kept_bytes > KEPT_BYTES
            && let Some(oldest) = self.kept.pop_front()
        {
            // The root of the chart in hand stays, since deriving it again takes products and not just halvings.
            if self.nodes[oldest].origin.is_none() && self.chart(oldest) == self.chart(node) {
                root = Some(oldest);
                continue;
            }
            self.kept_bytes -= self.nodes[oldest].polynomials.take().map_or(0, |dropped| bytes(&dropped));
        }
        self.kept.extend(root);
        self.kept_bytes += bytes(&polynomials);
        self.kept.push_back(node);
        self.nodes[node].polynomials.insert(polynomials.into()).clone()
    }

    fn is_regular(&self, node: usize) -> bool {
        self.nodes[node].estimates[0].range[0] > 0.0
    }

    /// Sorts a chart into regular and singular cells, the large ones first in case the effort runs out.
    fn set_singular_apart(&mut self, root: usize) -> Result<()> {
        let last_node = self.nodes.len() + 2 * SINGULAR_HALVINGS;
        subdivide::<_, (), _>(&mut VecDeque::from([root]), VecDeque::pop_front, |node, _| {
            match self.axis(node, 0).filter(|_| !self.is_regular(node) && self.nodes.len() < last_node) {
                Some(axis) if self.width(node, axis) > self.problem.singular_width(self.chart(node), axis) => {
                    return self.halve(node, axis).map(Decision::Halved);
                }
                _ if self.proves_regular(node, last_node)? => self.regular.push(node),
                _ => self.singular.push(node),
            }
            Ok(Decision::Settled)
        })?;
        Ok(())
    }

    /// Whether further halving shows that the divisor is positive throughout a cell.
    fn proves_regular(&mut self, node: usize, last_node: usize) -> Result<bool> {
        let doubt = subdivide(&mut vec![node], Vec::pop, |node, _| {
            let is_hopeless = self.nodes[node].estimates[0].vanishes_at_corner || self.nodes.len() >= last_node;
            match self.axis(node, 0).filter(|_| !is_hopeless) {
                _ if self.is_regular(node) => Ok(Decision::Settled),
                Some(axis) => self.halve(node, axis).map(|[low, high]| Decision::Halved([high, low])),
                None => Ok(Decision::Stop(())),
            }
        })?;
        Ok(doubt.is_none())
    }
}

fn bytes(part: &Subpatch) -> usize {
    part.polynomials.iter().map(|polynomial| size_of_val(polynomial) + size_of_val(&polynomial.values[..])).sum()
}
