//! Enclosures of a spline and its derivatives over a box within one of its pieces, from the convex hull.

use super::enclosure::Enclosure;
use crate::algebra::Region;
use crate::algebra::span::bounding;
use crate::geometry::affine::{Point, difference, mixed, moved, point, scaled};
use crate::geometry::exact::Patches;
use crate::geometry::spline::cut::{ROUNDINGS_PER_DEGREE, restrict};
use crate::geometry::vector::{dot, length};
use crate::kernel::Axis;
use crate::kernel::quad::{self, Quad};
use crate::kernel::rounding::{gamma, larger, smaller};

/// The homogeneous Bézier net of a spline over a box.
pub(super) struct BoxNet<'a> {
    patches: &'a Patches,
    region: Region,
    net: Vec<Quad>,
}

/// A polynomial lies within the hull of its control points, and an affine map has its own values as control points. So
/// the differences of the two bound their distance. Any affine map would give a true bound.
fn hull([p, q]: [usize; 2], control: impl Fn(usize, usize) -> Point) -> Enclosure {
    let corners = [control(0, 0), control(0, q), control(p, 0), control(p, q)];
    let side = |a: usize, b: usize| mixed(corners[a], corners[b], 0.5);
    let slopes = [difference(side(2, 3), side(0, 1)), difference(side(1, 3), side(0, 2))].map(|s| scaled(0.5, s));
    let steps = [p, q].map(|degree| 2.0 / degree.max(1) as f64);
    let mut rests = Vec::with_capacity((p + 1) * (q + 1));
    for i in 0..=p {
        let row = scaled(i as f64 * steps[0] - 1.0, slopes[0]);
        rests.extend((0..=q).map(|j| difference(control(i, j), moved(row, j as f64 * steps[1] - 1.0, slopes[1]))));
    }
    let centre = bounding(rests.iter().copied()).map(|[low, high]| 0.5 * (low + high));
    let squares = rests.iter().map(|&rest| difference(rest, centre)).map(|apart| dot(&apart, &apart));
    // The sum is undefined if any square is, which the largest alone would hide.
    let (largest, sum) = squares.fold((0.0, 0.0), |(largest, sum), square| (larger(largest, square), sum + square));
    let radius = if sum.is_finite() { (largest + f64::MIN_POSITIVE).sqrt() } else { f64::INFINITY };
    Enclosure { centre, slopes, radius }
}

impl<'a> BoxNet<'a> {
    /// A box that reaches out of its piece, by rounding or past the domain, is cut back to it.
    pub(super) fn new(patches: &'a Patches, region: Region) -> Self {
        let ([p, q], (piece, whole)) = (patches.degrees, patches.piece_at(region.map(|[a, b]| 0.5 * (a + b))));
        let region = [0, 1].map(|k| region[k].map(|t| smaller(larger(whole[k][0], t), whole[k][1])));
        let mut net = vec![quad::ZERO; 2 * piece.len()];
        let (rows, strip) = net.split_at_mut(piece.len());
        restrict(p, piece, q + 1, [whole[0], region[0]], strip);
        for (row, source) in rows.chunks_exact_mut(q + 1).zip(strip.chunks_exact(q + 1)) {
            restrict(q, source, 1, [whole[1], region[1]], row);
        }
        net.truncate(piece.len());
        Self { patches, region, net }
    }

    fn control(&self, i: usize, j: usize) -> Quad {
        self.net[i * (self.patches.degrees[1] + 1) + j]
    }

    /// The relative error of a control point. It is an average with positive factors, first for the piece and then for
    /// the box, and `hull` adds a few roundings at the size of the net.
    fn rounding(&self) -> f64 {
        let [p, q] = self.patches.degrees;
        gamma(4 * ROUNDINGS_PER_DEGREE * (p + q) + 256)
    }

    /// The largest difference of neighbouring weights along each axis, and the least and the greatest weight.
    fn weights(&self) -> ([f64; 2], [f64; 2]) {
        let step = |apart: usize, net: &[Quad]| {
            net.iter().zip(&net[apart..]).fold(0.0, |most, (a, b)| larger(most, (a[3] - b[3]).abs()))
        };
        let columns = self.patches.degrees[1] + 1;
        let along_v = self.net.chunks_exact(columns).map(|row| step(1, row)).fold(0.0, larger);
        ([step(columns, &self.net), along_v], bounding(self.net.iter().map(|control| [control[3]]))[0])
    }

    /// The spline itself.
    ///
    /// With weights, the control points' own affine values average to the map's value at a shifted place. The shift is
    /// Σ wᵢ Bᵢ(x) (i / p − x) / w = x (1 − x) w′ / (p w), as a share of the box's width, which is 2.
    pub(super) fn position(&self) -> Enclosure {
        let cartesian = |i: usize, j: usize| scaled(1.0 / self.control(i, j)[3], point(&self.control(i, j)));
        let (own, (steps, [least, _])) = (hull(self.patches.degrees, cartesian), self.weights());
        let shift = (steps[0] * length(&own.slopes[0]) + steps[1] * length(&own.slopes[1])) / (2.0 * least);
        let own = own.widened((1.0 + gamma(16)) * shift + 8.0 * self.rounding() * self.patches.reach);
        own.plus(1.0, Enclosure::constant(self.patches.origin))
    }

    /// The derivative along an axis. With H = w S it is (H′ − w′ S) / w, for any origin of S.
    pub(super) fn derivative(&self, axis: Axis) -> Enclosure {
        let (degrees, [start, end]) = (self.patches.degrees, self.region[axis]);
        let (mut lower, step) = (degrees, if axis == Axis::U { [1, 0] } else { [0, 1] });
        lower[axis] = lower[axis].saturating_sub(1);
        if degrees[axis] == 0 || start >= end {
            return Enclosure::UNKNOWN;
        }
        let (rate, origin) = (degrees[axis] as f64 / (end - start), scaled(1.0 / self.net[0][3], point(&self.net[0])));
        let slope = |i: usize, j: usize| {
            quad::scaled(rate, quad::minus(self.control(i + step[0], j + step[1]), self.control(i, j)))
        };
        let noise = self.rounding() * self.weights().1[1];
        let of_point = hull(lower, |i, j| moved(point(&slope(i, j)), -slope(i, j)[3], origin));
        let of_weight = hull(lower, |i, j| [slope(i, j)[3], 0.0, 0.0]).widened(2.0 * rate * noise);
        let weight = hull(degrees, |i, j| [self.control(i, j)[3], 0.0, 0.0]).widened(noise);
        let local = self.position().plus(-1.0, Enclosure::constant(moved(self.patches.origin, 1.0, origin)));
        let numerator = of_point.widened(16.0 * rate * noise * self.patches.reach).plus(-1.0, local.times(of_weight));
        numerator.times(weight.reciprocal())
    }
}
