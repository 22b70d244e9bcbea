//! The quick proof of the angle over one cell, from boxes around the derivatives of the result and of its error.
//!
//! Let U and V be the derivatives of the result, and a and b those of the source minus the result. The result's normal
//! is N = U × V, and the source's is N + D with D = a × V + U × b + a × b. For a curve, N = U and D = a. The tangent of
//! the angle is |N × D| / (N · (N + D)). The boxes are taken along axes that follow the result, so an error that only
//! changes the speed hardly counts.
//!
//! This runs on every cell of every candidate, so it keeps its own loop over vector registers and allocates nothing.

use super::boxes::{IntervalBox, LaneBounds};
use super::turn::Turn;
use crate::algebra::span::{Region, UNIT_SQUARE, halves};
use crate::certify::difference::Difference;
use crate::certify::hull::halve;
use crate::certify::pair::FramedPair;
use crate::geometry::bezier::Shape;
use crate::geometry::vector;
use crate::kernel::quad::{self, Quad};
use crate::kernel::rounding::gamma;
use crate::kernel::simd::{QuadLanes, vectorised};
use crate::kernel::{Axis, Side};
use crate::{Context, Result};

/// A cell that is not settled after this many parts is left to the slower proof.
const MOST_PARTS: usize = 96;
const MOST_HALVINGS: usize = 10;
/// In a cell that exceeds the limit, the largest angle is sought to within this factor.
const ESTIMATE: f64 = 1.6;
/// This covers axes that are orthonormal only to rounding, and the last few operations.
const MARGIN: f64 = 1.0 + 1e-9;
/// The weights and their products stay far from underflow above this.
const LIGHTEST: f64 = 1e-30;

pub(super) enum Verdict {
    Proved,
    /// The limit is passed at this place, which is given in the unit square of the cell.
    Exceeded(Turn),
    /// The boxes were too wide to tell.
    Open,
}

pub(super) struct Slopes {
    /// The numbers of rows and columns in the nets of the result and of the error. Rows run along u.
    grids: [[usize; 2]; 2],
    is_surface: bool,
    /// A bound on the rounding error of a number in a turned net, relative to the largest weight.
    noise: f64,
    /// The tangent of the largest angle.
    limit: f64,
    /// The two nets of each pending part, one after the other.
    nets: Vec<Quad>,
    pending: Vec<(Region, usize)>,
}

impl Slopes {
    /// The proof for the cells of a `pair` whose result has pieces of `shape`. There is none in more than three
    /// dimensions, or for a degree of zero.
    pub(super) fn new(pair: &FramedPair, shape: Shape, limit: f64, cx: &Context) -> Result<Option<Self>> {
        let is_surface = shape.directions() == 2;
        let grids = [shape, pair.difference.shape].map(|shape| {
            let [p, q] = shape.degrees();
            if is_surface { [p + 1, q + 1] } else { [1, p + 1] }
        });
        if pair.blocks > 1 || shape.degrees()[..shape.directions()].contains(&0) {
            return Ok(None);
        }
        // The cell's numbers are within γ(K) times the radius and the weight. Moving the origin doubles that, and
        // turning the axes less than doubles it. The spare roundings cover those steps and the arithmetic on boxes.
        let halving = MOST_HALVINGS * grids[1][0].max(grids[1][1]);
        let noise = 4.0 * gamma(pair.roundings + halving + 64) * pair.radius.max(1.0);
        let nets = cx.filled(shape.count() + pair.difference.shape.count(), quad::ZERO)?;
        Ok(Some(Self { grids, is_surface, noise, limit, nets, pending: Vec::new() }))
    }

    /// Examines the cell over which the source and the result have these `pieces`.
    pub(super) fn examine(
        &mut self,
        difference: &mut Difference,
        pieces: [&[Quad]; 2],
        cx: &Context,
    ) -> Result<Verdict> {
        let (count, size) = (pieces[1].len(), pieces[1].len() + difference.shape.count());
        self.nets[..count].copy_from_slice(pieces[1]);
        difference.form(pieces, 1, &mut self.nets[count..size], cx)?;
        if !difference.rational {
            self.nets[..size].iter_mut().for_each(|point| point[3] = 1.0);
        }
        self.pending.clear();
        self.pending.push((UNIT_SQUARE, 0));
        vectorised!(|v| self.search(v, [count, size], cx))
    }

    #[inline(always)]
    fn search<V: QuadLanes>(&mut self, v: V, [count, size]: [usize; 2], cx: &Context) -> Result<Verdict> {
        let (mut worst, mut visited) = (None::<Turn>, 0);
        while let Some((region, halvings)) = self.pending.pop() {
            let first = self.pending.len() * size;
            let (result, error) = self.nets[first..first + size].split_at(count);
            cx.tick(64 * size)?;
            visited += 1;
            let bound = self.bound(v, [result, error]) * MARGIN / self.limit;
            if bound <= 1.0 {
                continue;
            }
            // The corners of the whole cell are seen again in its parts.
            if halvings > 0 {
                self.measure_corners([result, error], region, &mut worst);
            }
            if worst.is_some_and(|worst| bound <= ESTIMATE * worst.excess) {
                continue;
            }
            if visited >= MOST_PARTS || (halvings == MOST_HALVINGS && worst.is_none()) {
                return Ok(worst.map_or(Verdict::Open, Verdict::Exceeded));
            }
            // The cell has failed already, so its other parts only improve the estimate.
            if halvings == MOST_HALVINGS {
                continue;
            }
            let axis = if self.is_surface { Axis::BOTH[halvings % 2] } else { Axis::U };
            if self.nets.len() < first + 2 * size {
                cx.resize(&mut self.nets, first + 2 * size, quad::ZERO)?;
            }
            let (high, low) = self.nets[first..first + 2 * size].split_at_mut(size);
            for ([rows, columns], net) in self.grids.into_iter().zip([0..count, count..size]) {
                // The nets are transposed, so the axes change places.
                halve(v, Shape::Patch(rows - 1, columns - 1), axis.other(), &mut low[net.clone()], &mut high[net], 1);
            }
            let [low, high] = halves(region, axis);
            self.pending.extend([(high, halvings + 1), (low, halvings + 1)]);
        }
        Ok(worst.map_or(Verdict::Proved, Verdict::Exceeded))
    }

    /// A bound on the tangent of the angle over a part. It is infinite or NaN if the boxes are too wide to tell.
    #[inline(always)]
    fn bound<V: QuadLanes>(&self, v: V, [result, error]: [&[Quad]; 2]) -> f64 {
        let Some(axes) = self.axes(result) else { return f64::INFINITY };
        let axes = V::transposed([v.load(axes[0]), v.load(axes[1]), v.load(axes[2]), v.load([0.0, 0.0, 0.0, 1.0])]);
        let Some([u, w]) = self.derivatives(axes, result, self.grids[0]) else { return f64::INFINITY };
        let Some([a, b]) = self.derivatives(axes, error, self.grids[1]) else { return f64::INFINITY };
        let (normal, change) = match self.is_surface {
            true => (u.cross(w), a.cross(w.plus(b)).plus(u.cross(b))),
            false => (u, a),
        };
        let across = normal.cross(change).magnitudes().quad();
        let along = normal.times(normal.plus(change));
        let along = (along.centre - along.radius).quad();
        let along = along[0] + along[1] + along[2];
        // The noise in each box keeps a true length far from underflow.
        if along > 0.0 { quad::squared_length(&[across]).sqrt() / along } else { f64::INFINITY }
    }

    /// Orthonormal axes, of which the first follows u and the third is about normal to a surface.
    #[inline(always)]
    fn axes(&self, net: &[Quad]) -> Option<[Quad; 3]> {
        let (columns, last) = (self.grids[0][1], net.len() - 1);
        let [a, b, c, d] = [point(net[0]), point(net[columns - 1]), point(net[last + 1 - columns]), point(net[last])];
        let first = unit(quad::sum(quad::minus(b, a), quad::minus(d, c)))?;
        let other = match self.is_surface {
            true => quad::sum(quad::minus(c, a), quad::minus(d, b)),
            false if first[2].abs() < 0.7 => [0.0, 0.0, 1.0, 0.0],
            false => [1.0, 0.0, 0.0, 0.0],
        };
        let third = unit(cross(first, other))?;
        // The first and the third are perpendicular only as far as the cross product kept its digits.
        let second = cross(third, first);
        (quad::squared_length(&[second]) > 0.5).then_some(())?;
        let second = unit(second)?;
        Some([first, second, cross(first, second)])
    }

    /// Boxes around the derivatives along u and v, in the coordinates that the `axes` give.
    #[inline(always)]
    fn derivatives<V: QuadLanes>(
        &self,
        axes: [V; 4],
        net: &[Quad],
        [rows, columns]: [usize; 2],
    ) -> Option<[IntervalBox<V>; 2]> {
        let v = axes[0];
        // The weight carries the move of the origin to the first control point, which keeps P small.
        let last = axes[3] - turned(point(net[0]), axes);
        let axes = [axes[0], axes[1], axes[2], last];
        let (mut values, mut steps) = (LaneBounds::new(v), [LaneBounds::new(v); 2]);
        for row in net.chunks_exact(columns) {
            let mut before = turned(row[0], axes);
            values.include(before);
            for &point in &row[1..] {
                let value = turned(point, axes);
                values.include(value);
                steps[0].include(value - before);
                before = value;
            }
        }
        for (&before, &after) in net.iter().zip(&net[columns..]) {
            steps[1].include(turned(quad::minus(after, before), axes));
        }
        let [lightest, heaviest] = [-values.negated.quad()[3], values.high.quad()[3]];
        let noise = self.noise * heaviest;
        let [lightest, heaviest] = [lightest - noise, heaviest + noise];
        if lightest < LIGHTEST {
            return None;
        }
        let reciprocal = LaneBounds { high: v.splat(1.0 / lightest), negated: v.splat(-1.0 / heaviest) }.widened(0.0);
        let points = values.widened(noise).times(reciprocal);
        let along = derivative(steps[0].widened(2.0 * noise), columns - 1, points, reciprocal);
        if !self.is_surface {
            return Some([along; 2]);
        }
        Some([along, derivative(steps[1].widened(2.0 * noise), rows - 1, points, reciprocal)])
    }

    /// Notes the largest angle above the limit at the corners of a part, unless rounding could explain it.
    ///
    /// This stays outside the vector code, where it compiles to an instruction that Valgrind 3.19 cannot decode.
    #[inline(never)]
    fn measure_corners(&self, nets: [&[Quad]; 2], region: Region, worst: &mut Option<Turn>) {
        use Side::{End, Start};
        let corners = [[Start, Start], [End, Start], [Start, End], [End, End]];
        for sides in corners.into_iter().take(if self.is_surface { 4 } else { 2 }) {
            let derivative = |net: usize, axis: Axis| {
                let [rows, columns] = self.grids[net];
                let (corner, step) =
                    ([0, (rows - 1) * columns][sides[1]] + [0, columns - 1][sides[0]], [1, columns][axis]);
                let (inner, sign) = if sides[axis] == Start { (corner + step, 1.0) } else { (corner - step, -1.0) };
                let (here, next) = (nets[net][corner], nets[net][inner]);
                let factor = sign * ([columns, rows][axis] - 1) as f64 / here[3];
                quad::scaled(factor, quad::plus(next, -next[3] / here[3], here))
            };
            let length = |vector: Quad| quad::squared_length(&[vector]).sqrt();
            let (u, a) = (derivative(0, Axis::U), derivative(1, Axis::U));
            let (normal, changes, reach) = if self.is_surface {
                let (w, b) = (derivative(0, Axis::V), derivative(1, Axis::V));
                (cross(u, w), [cross(a, quad::sum(w, b)), cross(u, b)], length(u) + length(w))
            } else {
                (u, [a, quad::ZERO], 1.0)
            };
            let tilts = changes.map(|change| cross(normal, change));
            let wanted = cleared(quad::sum(normal, quad::sum(changes[0], changes[1])));
            let along = quad::dot(&[normal], &[wanted]);
            let across = length(quad::sum(tilts[0], tilts[1]));
            let excess = if along > 0.0 { across / (along * self.limit) } else { f64::INFINITY };
            if excess > 1.0 && length(normal).min(length(wanted)) * self.limit > 16.0 * self.noise * reach {
                let at = Axis::BOTH.map(|axis| region[axis][sides[axis]]);
                let (known, tilts) = (worst.and_then(|worst| worst.parts).unwrap_or([0.0; 2]), tilts.map(length));
                let parts = Some(Axis::BOTH.map(|axis| known[axis].max(excess * (tilts[axis] / across).min(1.0))));
                let turn = worst.filter(|worst| worst.excess >= excess).unwrap_or(Turn { at, excess, parts });
                *worst = Some(Turn { parts, ..turn });
            }
        }
    }
}

/// A homogeneous point in the coordinates that the `axes` give.
#[inline(always)]
fn turned<V: QuadLanes>([x, y, z, w]: Quad, axes: [V; 4]) -> V {
    let v = axes[0];
    (v.splat(x) * axes[0] + v.splat(y) * axes[1]) + (v.splat(z) * axes[2] + v.splat(w) * axes[3])
}

/// The derivative of a function of `degree`, from boxes around the `steps` between its homogeneous control points,
/// around its `points`, and around the `reciprocal` of its weight. With H = w P, it is (H′ − P w′) / w.
#[inline(always)]
fn derivative<V: QuadLanes>(
    steps: IntervalBox<V>,
    degree: usize,
    points: IntervalBox<V>,
    reciprocal: IntervalBox<V>,
) -> IntervalBox<V> {
    let v = steps.centre;
    let loss = IntervalBox { centre: v.splat(-steps.centre.quad()[3]), radius: v.splat(steps.radius.quad()[3]) };
    let IntervalBox { centre, radius } = steps.plus(points.times(loss)).times(reciprocal);
    IntervalBox { centre: centre * v.splat(degree as f64), radius: radius * v.splat(degree as f64) }
}

#[inline(always)]
fn cleared([x, y, z, _]: Quad) -> Quad {
    [x, y, z, 0.0]
}

/// The Cartesian form of a homogeneous point.
#[inline(always)]
fn point(homogeneous: Quad) -> Quad {
    cleared(quad::scaled(1.0 / homogeneous[3], homogeneous))
}

#[inline(always)]
fn cross(a: Quad, b: Quad) -> Quad {
    let [x, y, z] = vector::cross(&a, &b);
    [x, y, z, 0.0]
}

#[inline(always)]
fn unit(vector: Quad) -> Option<Quad> {
    let squared = quad::squared_length(&[vector]);
    (squared > 1e-200).then(|| quad::scaled(1.0 / squared.sqrt(), vector))
}
