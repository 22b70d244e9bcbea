//! The largest length of a piecewise Bézier function, by branch and bound. The longest control point of a piece bounds
//! it from above, its corners bound it from below, and halving brings the two together.
//!
//! This is the inner loop of every reduction, so it does not use the subdivision driver of `algebra`. It keeps its nets
//! in one buffer of vector registers, and counts roundings where the driver would carry a radius for each number.

use crate::algebra::span::{Region, corner_places, halves};
use crate::geometry::bezier::{Shape, casteljau};
use crate::kernel::Axis;
use crate::kernel::quad::{self, Quad};
use crate::kernel::rounding::{gamma, larger, smaller};
use crate::kernel::simd::{QuadLanes, vectorised};
use crate::{Context, Result};

/// The upper bound ends within this factor of the lower one.
const TIGHTNESS: f64 = 1.04;
/// A distance within this factor below the limit may be reported as above it, since telling them apart takes long.
const FINEST: f64 = 1.001;
/// No part is halved more often than this, which is enough for the most uneven weights that a net may have.
const DEEPEST: usize = 600;

/// Proved bounds on the largest distance between two functions at equal parameters, rounding included.
///
/// ```
/// use bezkit::{Bezier, Context, Shape};
/// let arch = Bezier::new(Shape::Curve(2), 2, vec![0.0, 0.0, 1.0, 2.0, 2.0, 0.0], None)?;
/// let chord = Bezier::new(Shape::Curve(1), 2, vec![0.0, 0.0, 2.0, 0.0], None)?;
/// let distance = arch.distance(&chord, &Context::new())?;
/// assert!(distance.lower <= 1.0 && (1.0..1.05).contains(&distance.upper));
/// # Ok::<(), bezkit::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Distance {
    /// The functions are at least this far apart somewhere.
    pub lower: f64,
    /// They are nowhere further apart. This is at most 1.05 times `lower`, plus a term for rounding.
    pub upper: f64,
}

/// How much a proof has to find out.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Goal {
    /// A bound below this need not be tight.
    floor: f64,
    /// Once the distance is known to be above this, the proof may stop, with an infinite upper bound.
    limit: f64,
}

impl Goal {
    pub(crate) const TIGHT: Self = Self { floor: 0.0, limit: f64::INFINITY };

    /// A bound that is tight, or below a hundredth of the tolerance.
    pub(crate) fn tolerance(tolerance: f64) -> Self {
        Self { floor: tolerance / 100.0, limit: tolerance }
    }

    /// Any bound within the tolerance.
    pub(crate) fn decide(tolerance: f64) -> Self {
        Self { floor: tolerance, limit: tolerance }
    }
}

/// A place where a limit was not proved, and about how large the distance is there.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Excess {
    pub(crate) at: [f64; 2],
    pub(crate) distance: f64,
}

/// What a search must know about the pieces that it is given.
#[derive(Clone, Copy)]
pub(super) struct PieceFormat {
    pub(super) shape: Shape,
    pub(super) rational: bool,
    /// The scale of the frame.
    pub(super) scale: f64,
    /// The sum of the radii of the two nets in the frame.
    pub(super) radius: f64,
    /// The most roundings on the way to the length of a control point.
    pub(super) roundings: usize,
}

/// A part of a piece that waits to be halved.
#[derive(Clone, Copy)]
struct HullPart {
    ranges: Region,
    halvings: [usize; 2],
    /// How far the rounding of these halvings may have moved the function.
    drift: f64,
    upper: f64,
    /// The axis along which the longest control point stands out most from the two ends.
    axis: Axis,
}

/// The state of one proof of distance. Its lengths are in the units of the frame, where the nets have a size near 1.
pub(super) struct HullSearch {
    shape: Shape,
    rational: bool,
    scale: f64,
    /// How far rounding may have moved the pieces from the true function, apart from `relative`.
    rounding: f64,
    /// The relative error of the denominators, of a length, and of the arithmetic on bounds.
    relative: f64,
    goal: Goal,
    lower: f64,
    upper: f64,
    /// The largest length seen in the current piece, and where.
    peak: Excess,
    /// The nets of `parts`, one after the other.
    nets: Vec<Quad>,
    parts: Vec<HullPart>,
    lengths: Vec<f64>,
}

impl HullSearch {
    pub(super) fn new(PieceFormat { shape, rational, scale, radius, roundings }: PieceFormat, goal: Goal) -> Self {
        let (rounding, relative) = (rounding_term(radius, roundings), gamma(roundings + 16));
        let inner = |value: f64| (value * scale - rounding) * (1.0 - 2.0 * relative);
        let goal = Goal { floor: inner(goal.floor).max(rounding / 8.0), limit: inner(goal.limit) };
        let (peak, lengths) = (Excess { at: [0.0; 2], distance: 0.0 }, Vec::new());
        let (nets, parts) = (Vec::new(), Vec::new());
        Self { shape, rational, scale, rounding, relative, goal, lower: 0.0, upper: 0.0, peak, nets, parts, lengths }
    }

    /// A bound that needs no more halving, once the distance is known to reach about `seen`.
    #[inline(always)]
    pub(super) fn enough(&self, seen: f64) -> f64 {
        smaller(self.goal.limit, larger(TIGHTNESS * larger(self.lower, seen), self.goal.floor))
    }

    /// Takes in a bound that was proved for other pieces.
    pub(super) fn include(&mut self, upper: f64) {
        self.upper = larger(self.upper, upper);
    }

    /// Where the next piece is to be written.
    #[inline(always)]
    pub(super) fn piece(&mut self, blocks: usize, cx: &Context) -> Result<&mut [Quad]> {
        if self.lengths.is_empty() {
            self.lengths = vec![0.0; self.shape.count()];
        }
        let size = self.lengths.len() * blocks;
        self.make_room(size, cx)?;
        Ok(&mut self.nets[..size])
    }

    #[inline(always)]
    fn make_room(&mut self, size: usize, cx: &Context) -> Result<()> {
        if self.nets.len() < size {
            cx.reserve(&mut self.nets, 3 * size)?;
            self.nets.resize(3 * size, quad::ZERO);
        }
        Ok(())
    }

    /// Takes in the piece, whose parameters run over `ranges`. Returns its peak if it may be above the limit.
    pub(super) fn examine(&mut self, ranges: Region, blocks: usize, cx: &Context) -> Result<Option<Excess>> {
        let (shape, is_common) = (self.shape, matches!(self.shape, Shape::Curve(_)) && blocks == 1);
        vectorised!(|v| match (is_common, blocks) {
            (true, _) => self.narrow(v, Shape::Curve(shape.degrees()[0]), ranges, 1, cx),
            (false, 1) => self.narrow(v, shape, ranges, 1, cx),
            _ => self.narrow(v, shape, ranges, blocks, cx),
        }, or self.narrow(v, shape, ranges, blocks, cx))
    }

    /// Halves the piece until its bounds are close enough.
    #[inline(always)]
    fn narrow<V: QuadLanes>(
        &mut self,
        v: V,
        shape: Shape,
        ranges: Region,
        blocks: usize,
        cx: &Context,
    ) -> Result<Option<Excess>> {
        let size = self.lengths.len() * blocks;
        self.peak = Excess { at: [ranges[0][0], ranges[1][0]], distance: -1.0 };
        let mut upper: f64 = 0.0;
        let whole = HullPart { ranges, halvings: [0; 2], drift: 0.0, upper, axis: Axis::U };
        let mut next = Some(self.measure(v, shape, 0, blocks, whole));
        while let Some(mut part) = next.take().or_else(|| self.parts.pop()) {
            let nearly = self.peak.distance * if self.peak.distance > self.goal.limit { TIGHTNESS } else { FINEST };
            let tight = smaller(self.goal.limit, TIGHTNESS * self.lower);
            // A part's two bounds stay twice its drift apart however often it is halved, so the goal allows for that.
            let enough = larger(larger(tight, nearly) + 3.0 * part.drift, self.goal.floor);
            let depth = part.halvings[0] + part.halvings[1];
            if part.upper <= enough || depth >= DEEPEST {
                upper = larger(upper, part.upper);
                continue;
            }
            // The other axis gets a turn now and then, in case the longest point misleads. Each turn can double the
            // parts along an edge where uneven weights need hundreds of halvings, so turns grow rare.
            let starved = part.halvings[part.axis.other()] < (depth / 4).min((depth + 1).ilog2() as usize);
            let is_patch = matches!(shape, Shape::Patch(..));
            let axis = if is_patch && (part.axis == Axis::V) != starved { Axis::V } else { Axis::U };
            let slot = self.parts.len();
            self.make_room((slot + 2) * size, cx)?;
            let (high, low) = self.nets[slot * size..(slot + 2) * size].split_at_mut(size);
            halve(v, shape, axis, low, high, blocks);
            let degree = shape.degrees()[axis];
            cx.tick(size * (2 * degree + 8))?;
            part.drift += 2.0 * gamma(degree + 1) * part.upper;
            part.halvings[axis] += 1;
            let [lower_half, upper_half] = halves(part.ranges, axis);
            let (low, high) = (HullPart { ranges: lower_half, ..part }, HullPart { ranges: upper_half, ..part });
            let mut halves =
                [self.measure(v, shape, slot, blocks, high), self.measure(v, shape, slot + 1, blocks, low)];
            // The larger half goes first, since it may raise the lower bound enough to clear the other.
            if halves[0].upper > halves[1].upper {
                let (high, low) = self.nets[slot * size..(slot + 2) * size].split_at_mut(size);
                high.swap_with_slice(low);
                halves.swap(0, 1);
            }
            self.parts.push(halves[0]);
            next = Some(halves[1]);
        }
        self.upper = larger(self.upper, upper);
        Ok((upper > self.goal.limit).then(|| Excess { at: self.peak.at, distance: upper / self.scale }))
    }

    /// Bounds the net in `slot`, and lets its corners raise the lower bound.
    #[inline(always)]
    fn measure<V: QuadLanes>(
        &mut self,
        v: V,
        shape: Shape,
        slot: usize,
        blocks: usize,
        mut part: HullPart,
    ) -> HullPart {
        let count = self.lengths.len();
        let points = &self.nets[slot * count * blocks..][..count * blocks];
        let longest = squared_lengths(v, points, blocks, self.rational, &mut self.lengths);
        part.upper = longest.sqrt() + part.drift;
        // A corner that is clearly below both the lower bound and the limit changes nothing.
        let least = 0.99 * smaller(self.goal.limit, self.lower);
        for (i, corner) in corner_places(shape).into_iter().enumerate().step_by(3 - shape.directions()) {
            if self.lengths[corner] >= least * least.abs() {
                let seen = self.lengths[corner].sqrt() - part.drift;
                if seen > self.peak.distance {
                    self.peak = Excess { at: [part.ranges[0][i / 2], part.ranges[1][i % 2]], distance: seen };
                    self.lower = larger(self.lower, seen);
                }
            }
        }
        if let (Shape::Patch(p, q), true) = (shape, part.upper > self.enough(0.0)) {
            let place = self.lengths.iter().position(|&length| length == longest).unwrap_or(0);
            let (column, row_start) = (place % (q + 1), place - place % (q + 1));
            let ends = |first: usize, last: usize| larger(self.lengths[first], self.lengths[last]);
            let stands_out_of_row = ends(row_start, row_start + q) < ends(column, p * (q + 1) + column);
            part.axis = if stands_out_of_row { Axis::V } else { Axis::U };
        }
        part
    }

    /// The bounds in the caller's units. Unless every piece was examined, there is no upper one.
    pub(super) fn finish(&self, complete: bool) -> Distance {
        let lower = (self.lower * (1.0 - self.relative) - self.rounding) / self.scale;
        let upper = (self.upper * (1.0 + self.relative) + self.rounding) / self.scale;
        // Dividing by a power of two rounds only when it underflows.
        let upper = if self.rounding > 0.0 { upper.next_up() } else { upper };
        Distance { lower: lower.next_down().max(0.0), upper: if complete { upper } else { f64::INFINITY } }
    }
}

/// How far `roundings` roundings can move a difference of points that lie within `radius` of the origin together.
pub(super) fn rounding_term(radius: f64, roundings: usize) -> f64 {
    // Underflow costs less than the constant, because products of weights are above 1e-122 in a frame.
    if radius > 0.0 { gamma(roundings + 4) * radius + 1e-38 } else { 0.0 }
}

/// Writes the squared length of each homogeneous point, and returns the largest.
#[inline(always)]
fn squared_lengths<V: QuadLanes>(v: V, points: &[Quad], blocks: usize, rational: bool, lengths: &mut [f64]) -> f64 {
    if blocks > 1 || points.len() < 4 {
        let mut longest = 0.0;
        for (length, point) in lengths.iter_mut().zip(points.chunks_exact(blocks)) {
            let weight = if rational { quad::weight(point) } else { 1.0 };
            *length = quad::squared_length(point) / (weight * weight);
            longest = larger(longest, *length);
        }
        return longest;
    }
    let (lengths, mut longest) = (&mut lengths[..points.len()], v);
    for group in 0..points.len().div_ceil(4) {
        // The last four overlap those before.
        let first = (4 * group).min(points.len() - 4);
        let four = &points[first..first + 4];
        let [x, y, z, weight] = v.across([four[0], four[1], four[2], four[3]]);
        let squares = x * x + y * y + z * z;
        let squares = if rational { squares / (weight * weight) } else { squares };
        lengths[first..first + 4].copy_from_slice(&squares.quad());
        longest = squares.larger(longest);
    }
    longest.largest()
}

/// As `casteljau::halve`, on quads.
#[inline(always)]
pub(super) fn halve<V: QuadLanes>(v: V, shape: Shape, axis: Axis, low: &mut [Quad], high: &mut [Quad], blocks: usize) {
    #[inline(always)]
    fn along<V: QuadLanes>(v: V, low: &mut [Quad], mut high: &mut [Quad], width: usize) {
        for point in low.chunks_exact_mut(width) {
            point.copy_from_slice(&high[..width]);
            let length = high.len() - width;
            for i in 0..length {
                high[i] = (v.splat(0.5) * (v.load(high[i]) + v.load(high[i + width]))).quad();
            }
            high = &mut high[..length];
        }
    }
    let row = (shape.degrees()[1] + 1) * blocks;
    match shape {
        Shape::Triangle(_) => {
            casteljau::halve(shape, Axis::U, low.as_flattened_mut(), high.as_flattened_mut(), 4 * blocks)
        }
        Shape::Curve(_) => along(v, low, high, blocks),
        Shape::Patch(..) if axis == Axis::U => along(v, low, high, row),
        Shape::Patch(..) => {
            for (low, high) in low.chunks_exact_mut(row).zip(high.chunks_exact_mut(row)) {
                along(v, low, high, blocks);
            }
        }
    }
}
