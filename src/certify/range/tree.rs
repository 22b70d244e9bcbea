//! The cells that searches have looked at, with what is known over each.

use std::collections::VecDeque;
use std::rc::Rc;

use super::{Enclosure, Model};
use crate::algebra::Region;
use crate::algebra::span::{Span, UNIT_SQUARE, corners, halves};
use crate::{Context, Result};

/// The polynomials of older cells are dropped beyond this many bytes, and derived again if needed.
const KEPT_BYTES: usize = 48 << 20;
/// Cells stay wide enough for their ends to be exact.
pub(crate) const NARROWEST: f64 = 1.0 / (1u64 << 50) as f64;
/// The width to which a singular place is narrowed down, as a part of its span.
pub(crate) const SINGULAR_WIDTH: f64 = 1.0 / 1024.0;
/// The halvings that one span may spend on that.
const SINGULAR_HALVINGS: usize = 3000;

/// Some quantities over a set of unit squares, the charts. Quantity 0 is the one that the others are divided by.
pub(crate) trait Subject {
    /// The span whose parameters a chart has, and the part of that span which a cell of the chart stands for.
    fn locate(&self, chart: usize, cell: Region) -> (Span, Region);
    fn polynomials(&mut self, chart: usize, cx: &Context) -> Result<Vec<Enclosure>>;
    fn estimates(&self, cell: Region, polynomials: &[Enclosure]) -> Vec<Estimate>;

    /// The width along an axis to which the singular places of a chart are narrowed down.
    fn singular_width(&self, _chart: usize, _axis: usize) -> f64 {
        SINGULAR_WIDTH
    }
}

/// What is known of one quantity over one cell.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Estimate {
    pub(super) range: [f64; 2],
    /// The quantity is at most the first of these at one corner, and at least the second at another.
    pub(super) attained: [f64; 2],
    pub(super) corners: [u8; 2],
    /// The axis to halve for a better bound, unless only rounding is left.
    pub(super) axis: Option<u8>,
    /// How much of the quantity's variation is along u, from 0 to 1.
    pub(super) along_u: f32,
    pub(super) vanishes_at_corner: bool,
}

impl Estimate {
    pub(super) fn new(model: Model, at_corners: [[f64; 2]; 4]) -> Self {
        let lowest = (0..4).min_by(|&a, &b| at_corners[a][1].total_cmp(&at_corners[b][1])).unwrap_or(0);
        let highest = (0..4).max_by(|&a, &b| at_corners[a][0].total_cmp(&at_corners[b][0])).unwrap_or(0);
        let ([u, v], spread) = (model.bend, model.spread());
        Self {
            range: model.range,
            attained: [at_corners[lowest][1], at_corners[highest][0]],
            corners: [lowest as u8, highest as u8],
            axis: (u + v > model.noise / 8.0).then_some(u8::from(v > u)),
            along_u: (spread[0] / (spread[0] + spread[1] + f64::MIN_POSITIVE)) as f32,
            vanishes_at_corner: at_corners.iter().any(|corner| corner[0] <= 0.0),
        }
    }

    /// The estimates of the quantities that `formula` makes of the polynomials.
    pub(crate) fn of_formula<const N: usize, const M: usize>(
        cell: Region,
        polynomials: &[Enclosure],
        formula: impl Fn([Model; N]) -> [Model; M],
    ) -> Vec<Self> {
        let at_corners = [0, 1, 2, 3].map(|k| formula(std::array::from_fn(|i| polynomials[i].corner(cell, k).into())));
        let models = formula(std::array::from_fn(|i| polynomials[i].model(cell))).into_iter().enumerate();
        models.map(|(i, model)| Self::new(model, at_corners.each_ref().map(|corner| corner[i].range))).collect()
    }

    /// The estimate of a divisor that counts as vanishing all along an edge across `axis`.
    pub(crate) fn beside_pole(mut self, axis: usize) -> Self {
        (self.range[0], self.axis, self.vanishes_at_corner) = (0.0, Some(axis as u8), true);
        self
    }
}

pub(super) struct Node {
    chart: usize,
    pub(super) cell: Region,
    /// The parent, the axis along which it was halved, and which half this is.
    origin: Option<(usize, u8, u8)>,
    /// For each axis, the first of the two halves. They are adjacent.
    children: [Option<usize>; 2],
    pub(super) estimates: Box<[Estimate]>,
    polynomials: Option<Rc<[Enclosure]>>,
}

/// The cells of a subject. Searches start from `regular`, which together with `singular` covers the charts.
pub(crate) struct Tree<'a, S> {
    pub(crate) subject: S,
    pub(super) nodes: Vec<Node>,
    /// In the order of their charts.
    pub(super) regular: Vec<usize>,
    /// Small cells where the divisor vanishes, or cannot be told from zero.
    pub(super) singular: Vec<usize>,
    /// The halvings that one search may spend.
    pub(super) effort: usize,
    kept: VecDeque<usize>,
    kept_bytes: usize,
    pub(super) cx: &'a Context,
}

impl<'a, S: Subject> Tree<'a, S> {
    pub(crate) fn new(subject: S, charts: usize, effort: usize, cx: &'a Context) -> Result<Self> {
        let (nodes, regular, singular, kept) = Default::default();
        let mut tree = Self { subject, nodes, regular, singular, effort, kept, kept_bytes: 0, cx };
        for chart in 0..charts {
            let polynomials = tree.subject.polynomials(chart, cx)?;
            let root = tree.add(chart, UNIT_SQUARE, None, polynomials)?;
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
        !self.regular.is_empty()
    }

    pub(super) fn chart(&self, node: usize) -> usize {
        self.nodes[node].chart
    }

    pub(super) fn region(&self, node: usize) -> Region {
        let (span, cell) = self.subject.locate(self.chart(node), self.nodes[node].cell);
        span.region(cell)
    }

    pub(super) fn parameters(&self, node: usize, corner: u8) -> [f64; 2] {
        let (span, cell) = self.subject.locate(self.chart(node), self.nodes[node].cell);
        span.parameters(corners(cell)[usize::from(corner)])
    }

    pub(super) fn width(&self, node: usize, axis: usize) -> f64 {
        let [start, end] = self.nodes[node].cell[axis];
        end - start
    }

    /// The axis to halve for a better bound on `quantity`, if that can help.
    pub(super) fn axis(&self, node: usize, quantity: usize) -> Option<usize> {
        let estimates = &self.nodes[node].estimates;
        let axis = estimates[if estimates[0].range[0] > 0.0 { quantity } else { 0 }].axis;
        axis.map(usize::from).filter(|&axis| self.width(node, axis) > NARROWEST)
    }

    pub(super) fn halve(&mut self, node: usize, axis: usize) -> Result<[usize; 2]> {
        if let Some(first) = self.nodes[node].children[axis] {
            self.cx.tick(100)?;
            return Ok([first, first + 1]);
        }
        let (first, cells) = (self.nodes.len(), halves(self.nodes[node].cell, axis));
        for (half, polynomials) in self.halved_polynomials(node, axis)?.into_iter().enumerate() {
            self.add(self.chart(node), cells[half], Some((node, axis as u8, half as u8)), polynomials)?;
        }
        self.nodes[node].children[axis] = Some(first);
        Ok([first, first + 1])
    }

    fn halved_polynomials(&mut self, node: usize, axis: usize) -> Result<[Vec<Enclosure>; 2]> {
        let polynomials = match (self.nodes[node].polynomials.clone(), self.nodes[node].origin) {
            (Some(kept), _) => kept,
            (None, None) => {
                let polynomials = self.subject.polynomials(self.chart(node), self.cx)?;
                self.keep(node, polynomials)
            }
            (None, Some((parent, axis, half))) => {
                let [low, high] = self.halved_polynomials(parent, axis.into())?;
                self.keep(node, if half == 0 { low } else { high })
            }
        };
        let pairs = polynomials.iter().map(|polynomial| polynomial.halves(axis, self.cx).map(<(_, _)>::from));
        pairs.collect::<Result<(Vec<_>, Vec<_>)>>().map(Into::into)
    }

    fn add(
        &mut self,
        chart: usize,
        cell: Region,
        origin: Option<(usize, u8, u8)>,
        polynomials: Vec<Enclosure>,
    ) -> Result<usize> {
        self.cx.tick(5000 + polynomials.iter().map(Enclosure::bytes).sum::<usize>())?;
        let (node, estimates) = (self.nodes.len(), self.subject.estimates(cell, &polynomials).into());
        self.cx.reserve(&mut self.nodes, 1)?;
        self.nodes.push(Node { chart, cell, origin, children: [None; 2], estimates, polynomials: None });
        self.keep(node, polynomials);
        Ok(node)
    }

    fn keep(&mut self, node: usize, polynomials: Vec<Enclosure>) -> Rc<[Enclosure]> {
        let bytes = |polynomials: &[Enclosure]| polynomials.iter().map(Enclosure::bytes).sum::<usize>();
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
        let (mut open, last_node) = (VecDeque::from([root]), self.nodes.len() + 2 * SINGULAR_HALVINGS);
        while let Some(node) = open.pop_front() {
            match self.axis(node, 0).filter(|_| !self.is_regular(node) && self.nodes.len() < last_node) {
                Some(axis) if self.width(node, axis) > self.subject.singular_width(self.chart(node), axis) => {
                    open.extend(self.halve(node, axis)?)
                }
                _ if self.proves_regular(node, last_node)? => self.regular.push(node),
                _ => self.singular.push(node),
            }
        }
        Ok(())
    }

    fn proves_regular(&mut self, node: usize, last_node: usize) -> Result<bool> {
        if self.is_regular(node) {
            return Ok(true);
        }
        let is_hopeless = self.nodes[node].estimates[0].vanishes_at_corner || self.nodes.len() >= last_node;
        let Some(axis) = self.axis(node, 0).filter(|_| !is_hopeless) else { return Ok(false) };
        let [low, high] = self.halve(node, axis)?;
        Ok(self.proves_regular(low, last_node)? && self.proves_regular(high, last_node)?)
    }
}
