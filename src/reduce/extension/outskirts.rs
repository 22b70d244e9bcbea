//! The knots and the control points of an extension.

use crate::certify::derived::continuation::seam;
use crate::geometry::bezier::{EDGES, Net, edge_indices};
use crate::geometry::spline::{Knots, Spline};
use crate::kernel::stencil::Stencil;
use crate::kernel::{Axis, Side};
use crate::{Context, Result};

/// How often the outer control points are moved by what the extension misses at their Greville abscissae. Each time
/// brings it closer to interpolating the source there, and a few are enough for a tame shape.
const CORRECTIONS: usize = 6;
/// A regular pattern has fewer knots than this. A side that needs more has details that no pattern would hit.
const MOST_REGULAR: usize = 8;

/// For each direction and each side, a parameter outside the inner domain, if there is one.
pub(super) type Places = [[Option<f64>; 2]; 2];

#[derive(Clone)]
pub(super) struct Outskirts<'a> {
    source: &'a Spline,
    inner: &'a Spline,
    /// For each direction and side, the knots from the end of the inner domain outwards, without the end of the source's.
    /// Without any, the outermost span of the inner spline is continued.
    knots: [[Vec<f64>; 2]; 2],
    /// The directions in which the source is closed, and its edges that are one point, with that point.
    closed: Vec<Axis>,
    poles: Vec<((Axis, Side), Vec<f64>)>,
}

impl<'a> Outskirts<'a> {
    pub(super) fn new(source: &'a Spline, inner: &'a Spline, cx: &Context) -> Result<Self> {
        let mut outskirts = Self { source, inner, knots: Default::default(), closed: Vec::new(), poles: Vec::new() };
        // A seam or a pole needs control points of its own, which a continued span does not have.
        let (borders, mut held) = (outskirts.borders(), Places::default());
        for axis in Axis::first(source.knots.len()) {
            if seam(source, axis, cx)?.is_some() {
                outskirts.closed.push(axis);
                held[axis] = borders[axis];
            }
        }
        for (axis, side) in EDGES.into_iter().filter(|_| source.knots.len() == 2) {
            let edge = source.parameter_line(axis, source.knots[axis.other()].domain()[side], cx)?;
            if edge.net.extent() == 0.0 {
                outskirts.poles.push(((axis, side), edge.net.point(0).to_vec()));
                held[axis.other()][side] = borders[axis.other()][side];
            }
        }
        outskirts.refine(held);
        Ok(outskirts)
    }

    /// The ends of the inner domain that are not those of the source's.
    pub(super) fn borders(&self) -> Places {
        Axis::BOTH.map(|axis| {
            let ends = |spline: &Spline, side: Side| spline.knots.get(axis.index()).map(|knots| knots.domain()[side]);
            Side::BOTH.map(|side| ends(self.inner, side).filter(|&end| Some(end) != ends(self.source, side)))
        })
    }

    fn counts(&self) -> [usize; 2] {
        Axis::BOTH.map(|axis| self.inner.counts()[axis] + self.knots[axis].iter().map(Vec::len).sum::<usize>())
    }

    pub(super) fn points(&self) -> usize {
        self.counts()[0].saturating_mul(self.counts()[1])
    }

    /// Halves the span that holds each place. Returns whether any could be.
    pub(super) fn refine(&mut self, places: Places) -> bool {
        let (borders, mut has_changed) = (self.borders(), false);
        for (axis, side) in EDGES {
            let (Some(place), Some(border)) = (places[axis][side], borders[axis][side]) else { continue };
            let (whole, knots) = (&self.source.knots[axis], &mut self.knots[axis][side]);
            let next = knots.partition_point(|knot| (knot - border).abs() <= (place - border).abs());
            let end = knots.get(next).copied().unwrap_or(whole.domain()[side]);
            let new = next.checked_sub(1).map_or(border, |before| 0.5 * (knots[before] + end));
            if (end - new).abs() >= whole.least_new_span() {
                knots.insert(next, new);
                has_changed = true;
            }
        }
        has_changed
    }

    /// Copies with fewer knots on one side, the fewest first. They are evenly spaced, or closer near the inner domain.
    pub(super) fn thinner(&self, axis: Axis, side: Side) -> Vec<Self> {
        let Some(&border) = self.knots[axis][side].first() else { return Vec::new() };
        let (whole, mut copies) = (&self.source.knots[axis], Vec::new());
        for count in 1..self.knots[axis][side].len().min(MOST_REGULAR) {
            for bias in [0.0, 0.5].into_iter().take(count) {
                let shares = (0..count).map(|k| k as f64 / count as f64).map(|x| x * (1.0 - bias + bias * x));
                let knots: Vec<_> = shares.map(|share| border + share * (whole.domain()[side] - border)).collect();
                if knots.windows(2).all(|pair| (pair[1] - pair[0]).abs() >= whole.least_new_span()) {
                    let mut copy = self.clone();
                    copy.knots[axis][side] = knots;
                    copies.push(copy);
                }
            }
        }
        copies
    }

    fn all_knots(&self, axis: Axis, cx: &Context) -> Result<Knots> {
        let (own, [before, after]) = (&self.inner.knots[axis], &self.knots[axis]);
        let simple = |&knot: &f64| (knot, 1);
        let interior = before.iter().rev().map(simple).chain(own.inside(own.domain())).chain(after.iter().map(simple));
        Knots::from_breaks(own.degree, self.source.knots[axis].domain(), interior, cx)
    }

    /// The extension, unless continuing the inner spline gives a weight that is not positive.
    pub(super) fn build(&self, cx: &Context) -> Result<Option<Spline>> {
        let Some(mut result) = self.continued(cx)? else { return Ok(None) };
        let (counts, dimension) = (result.counts(), result.dimension());
        let abscissae = Axis::BOTH.map(|axis| {
            let knots = result.knots.get(axis.index());
            knots.map_or(Vec::new(), |knots| (0..knots.count()).map(|index| knots.greville(index)).collect())
        });
        let outer = cx.collect((0..result.count()).filter(|&index| self.is_outer(index)))?;
        let wanted = self.source.grid(&abscissae, cx)?;
        let coordinates = || outer.iter().flat_map(|index| index * dimension..(index + 1) * dimension);
        coordinates().for_each(|k| result.net.points[k] = wanted[k]);
        for _ in 0..if outer.is_empty() { 0 } else { CORRECTIONS } {
            let found = result.grid(&abscissae, cx)?;
            coordinates().for_each(|k| result.net.points[k] += wanted[k] - found[k]);
        }
        for &((axis, side), ref pole) in &self.poles {
            let is_kept = |&index: &usize| self.is_outer(index) || self.inner_has_pole(axis, side, pole);
            let indices = edge_indices(counts, axis, side).filter(is_kept);
            indices.for_each(|index| result.net.point_mut(index).copy_from_slice(pole));
        }
        for &axis in &self.closed {
            let [first, last] = Side::BOTH.map(|side| edge_indices(counts, axis.other(), side));
            for (first, last) in first.zip(last).filter(|&(first, last)| self.is_outer(first) || self.is_outer(last)) {
                let (from, to) = if self.is_outer(last) { (first, last) } else { (last, first) };
                result.net.points.copy_within(from * dimension..(from + 1) * dimension, to * dimension);
                result.net.weights.iter_mut().for_each(|weights| weights[to] = weights[from]);
            }
        }
        let Spline { knots, net } = result;
        Ok(Spline::new(knots, dimension, net.points, net.weights).ok())
    }

    /// Whether one edge of the inner spline is that `pole`.
    fn inner_has_pole(&self, axis: Axis, side: Side, pole: &[f64]) -> bool {
        edge_indices(self.inner.counts(), axis, side).all(|index| self.inner.net.point(index) == pole)
    }

    /// Whether a control point of the extension has no effect on the inner domain.
    fn is_outer(&self, index: usize) -> bool {
        let columns = self.counts()[1];
        Axis::BOTH.into_iter().zip([index / columns, index % columns]).any(|(axis, i)| {
            i.checked_sub(self.knots[axis][Side::Start].len()).is_none_or(|i| i >= self.inner.counts()[axis])
        })
    }

    /// The inner spline on the new knots. The outer control points are copies of their nearest neighbours.
    fn continued(&self, cx: &Context) -> Result<Option<Spline>> {
        let mut result = self.inner.try_clone()?;
        for axis in Axis::first(result.knots.len()) {
            let (old, new) = (&self.inner.knots[axis], self.all_knots(axis, cx)?);
            let (shift, degree, mut stencil) = (self.knots[axis][Side::Start].len(), old.degree, Stencil::default());
            for index in (0..new.count()).map(|index| index.clamp(shift, shift + old.count() - 1) - shift) {
                // A control point is the blossom, at its own knots, of any span on which it acts.
                let arguments = &new.values[index + shift + 1..][..degree];
                let span = if arguments.first() < Some(&old.domain()[0]) { degree } else { old.count() - 1 };
                if *arguments == old.values[index + 1..][..degree] {
                    stencil.push([(index, 1.0)], cx)?;
                } else {
                    stencil.push((span - degree..).zip(old.blossom(span, arguments)), cx)?;
                }
            }
            let Net { dimension, points, weights } = result.net.combine(result.counts(), axis, &stencil, cx)?;
            let Ok(net) = Net::new(points.len() / dimension, dimension, points, weights) else { return Ok(None) };
            (result.knots[axis], result.net) = (new, net);
        }
        Ok(Some(result))
    }
}
