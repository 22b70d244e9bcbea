//! The largest length of a piecewise Bézier function, by branch and bound. The longest control point of a piece bounds
//! it from above, its corners bound it from below, and halving brings the two together.

use super::Distance;
use crate::Result;
use crate::bezier::{Shape, casteljau};
use crate::kernel::Context;
use crate::kernel::quad::{self, Quad};
use crate::kernel::rounding::gamma;

/// The upper bound ends within this factor of the lower one.
const TIGHTNESS: f64 = 1.04;
/// A distance this close below the limit need not be told from it.
const FINEST: f64 = 1.001;
/// Enough halvings in two directions for the most uneven weights.
const DEEPEST: usize = 600;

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

/// A part of a piece that waits to be halved.
#[derive(Clone, Copy)]
struct Part {
    ranges: [[f64; 2]; 2],
    halvings: [usize; 2],
    /// How far the rounding of these halvings may have moved the function.
    drift: f64,
    upper: f64,
    /// The axis along which halving lowers the longest control point most.
    axis: usize,
}

/// The state of one proof, in the units of a frame.
pub(super) struct Search {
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
    parts: Vec<Part>,
    lengths: Vec<f64>,
}

impl Search {
    /// Each term of a piece has met at most `roundings` roundings, and its operands lie within `radius` of the origin
    /// together.
    pub(super) fn new(shape: Shape, rational: bool, scale: f64, radius: f64, roundings: usize, goal: Goal) -> Self {
        let rounding = rounding_term(radius, roundings);
        let relative = gamma(roundings + 16);
        let inner = |value: f64| (value * scale - rounding) * (1.0 - 2.0 * relative);
        let goal = Goal { floor: inner(goal.floor).max(rounding / 8.0), limit: inner(goal.limit) };
        let (peak, lengths) = (Excess { at: [0.0; 2], distance: 0.0 }, vec![0.0; shape.count()]);
        let (nets, parts) = (Vec::new(), Vec::new());
        Self { shape, rational, scale, rounding, relative, goal, lower: 0.0, upper: 0.0, peak, nets, parts, lengths }
    }

    /// Where the next piece is to be written.
    #[inline(always)]
    pub(super) fn piece(&mut self, blocks: usize, cx: &Context) -> Result<&mut [Quad]> {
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
    #[inline(always)]
    pub(super) fn examine(&mut self, ranges: [[f64; 2]; 2], blocks: usize, cx: &Context) -> Result<Option<Excess>> {
        let size = self.lengths.len() * blocks;
        self.peak.distance = -1.0;
        let mut upper: f64 = 0.0;
        let whole = self.measure(0, blocks, Part { ranges, halvings: [0; 2], drift: 0.0, upper, axis: 0 });
        self.parts.push(whole);
        while let Some(mut part) = self.parts.pop() {
            let nearly = self.peak.distance * if self.peak.distance > self.goal.limit { TIGHTNESS } else { FINEST };
            let enough = (TIGHTNESS * self.lower).min(self.goal.limit).max(self.goal.floor).max(nearly);
            let depth = part.halvings[0] + part.halvings[1];
            if part.upper <= enough.max(16.0 * part.drift) || depth >= DEEPEST {
                upper = upper.max(part.upper);
                continue;
            }
            // The other axis gets a turn now and then, in case the longest point misleads.
            let starved = matches!(self.shape, Shape::Patch(..)) && part.halvings[1 - part.axis] < depth / 4;
            let (axis, slot) = (if starved { 1 - part.axis } else { part.axis }, self.parts.len());
            self.make_room((slot + 2) * size, cx)?;
            let (high, low) = self.nets[slot * size..(slot + 2) * size].split_at_mut(size);
            halve(self.shape, axis, low, high, blocks);
            let degree = self.shape.degrees()[axis];
            cx.tick(size * (2 * degree + 8))?;
            part.drift += 2.0 * gamma(degree + 1) * part.upper;
            part.halvings[axis] += 1;
            let (mut high, mut low) = (part, part);
            let middle = 0.5 * (part.ranges[axis][0] + part.ranges[axis][1]);
            (low.ranges[axis][1], high.ranges[axis][0]) = (middle, middle);
            let mut halves = [self.measure(slot, blocks, high), self.measure(slot + 1, blocks, low)];
            // The larger half goes first, since it may raise the lower bound enough to clear the other.
            if halves[0].upper > halves[1].upper {
                let (high, low) = self.nets[slot * size..(slot + 2) * size].split_at_mut(size);
                high.swap_with_slice(low);
                halves.swap(0, 1);
            }
            self.parts.extend(halves);
        }
        self.upper = self.upper.max(upper);
        Ok((upper > self.goal.limit).then(|| Excess { at: self.peak.at, distance: upper / self.scale }))
    }

    /// Bounds the net in `slot`, and lets its corners raise the lower bound.
    #[inline(always)]
    fn measure(&mut self, slot: usize, blocks: usize, mut part: Part) -> Part {
        let (count, mut longest, mut place) = (self.lengths.len(), 0.0, 0);
        let points = self.nets[slot * count * blocks..].chunks_exact(blocks);
        for (index, (length, point)) in self.lengths.iter_mut().zip(points).enumerate() {
            *length = quad::squared_length(point);
            if self.rational {
                *length /= quad::weight(point) * quad::weight(point);
            }
            (longest, place) = if *length > longest { (*length, index) } else { (longest, place) };
        }
        part.upper = longest.sqrt() + part.drift;
        let [p, q] = self.shape.degrees();
        let corners = match self.shape {
            Shape::Triangle(_) => [0, 0, count - 1 - p, count - 1],
            _ => [0, q, count - 1 - q, count - 1],
        };
        let corner =
            (1..4).fold(0, |best, i| if self.lengths[corners[i]] > self.lengths[corners[best]] { i } else { best });
        let seen = self.lengths[corners[corner]].sqrt() - part.drift;
        if seen > self.peak.distance {
            self.peak = Excess { at: [part.ranges[0][corner / 2], part.ranges[1][corner % 2]], distance: seen };
            self.lower = self.lower.max(seen);
        }
        if let Shape::Patch(..) = self.shape {
            let bend = |index: usize, degree: usize, step: usize| match index > 0 && index < degree {
                true => 2.0 * longest - self.lengths[place - step] - self.lengths[place + step],
                false => -1.0,
            };
            part.axis = usize::from(bend(place % (q + 1), q, 1) > bend(place / (q + 1), p, q + 1));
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

/// As `casteljau::halve`, on quads.
#[inline(always)]
fn halve(shape: Shape, axis: usize, low: &mut [Quad], high: &mut [Quad], blocks: usize) {
    #[inline(always)]
    fn along(low: &mut [Quad], mut high: &mut [Quad], width: usize) {
        for point in low.chunks_exact_mut(width) {
            point.copy_from_slice(&high[..width]);
            (width..high.len()).for_each(|i| high[i - width] = quad::scaled(0.5, quad::sum(high[i - width], high[i])));
            let length = high.len() - width;
            high = &mut high[..length];
        }
    }
    let row = (shape.degrees()[1] + 1) * blocks;
    match shape {
        Shape::Triangle(_) => casteljau::halve(shape, 0, low.as_flattened_mut(), high.as_flattened_mut(), 4 * blocks),
        Shape::Curve(_) => along(low, high, blocks),
        Shape::Patch(..) if axis == 0 => along(low, high, row),
        Shape::Patch(..) => {
            for (low, high) in low.chunks_exact_mut(row).zip(high.chunks_exact_mut(row)) {
                along(low, high, blocks);
            }
        }
    }
}
