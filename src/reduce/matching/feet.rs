//! The foot of a point of one shape is the nearest point of the other. The lines of a surface move together, so they
//! count as one curve with many coordinates.

use crate::geometry::spline::pieces::Pieces;
use crate::geometry::spline::tracer::Tracer;
use crate::kernel::Side;
use crate::kernel::quad::{self, Quad};
use crate::kernel::rounding::larger;
use crate::kernel::simd::specialised;
use crate::{Context, Result};

/// A foot is usually found in two steps. Where a curve rests, each step only halves the way.
const MOST_STEPS: usize = 24;
/// The search ends when the next step is expected to be below this share of the slack.
const PRECISION: f64 = 0.05;

pub(super) struct Feet<'a> {
    pub(super) curves: [Tracer<'a>; 2],
    blocks: usize,
    /// How far a point may lie from a foot, along the curve.
    pub(super) slack: f64,
}

/// How a point of a curve lies to a target.
struct Offset {
    /// The sum of the squared distances of the lines.
    squares: f64,
    /// The change of the parameter that leads to the foot, and the speed of the fastest line.
    step: f64,
    speed: f64,
}

impl<'a> Feet<'a> {
    pub(super) fn new(pieces: &'a [Pieces; 2], rational_blocks: [Option<usize>; 2], blocks: usize, slack: f64) -> Self {
        Self { curves: [0, 1].map(|which| Tracer::new(&pieces[which], rational_blocks[which])), blocks, slack }
    }

    /// The parameter within a `range` of the second curve that is nearest to the first at `t`, sought from a `guess`.
    pub(super) fn forward(&mut self, t: f64, guess: f64, range: [f64; 2], cx: &Context) -> Result<f64> {
        let [first, second] = &mut self.curves;
        foot(first.jet(t, Side::Start, 0), second, (guess, range), (self.blocks, self.slack), cx)
    }

    /// The same from the second curve to the first.
    pub(super) fn backward(&mut self, s: f64, guess: f64, range: [f64; 2], cx: &Context) -> Result<f64> {
        let [first, second] = &mut self.curves;
        foot(second.jet(s, Side::Start, 0), first, (guess, range), (self.blocks, self.slack), cx)
    }

    /// Whether the second curve at `s` is within the slack of the nearest point in a `range` to the first at `t`.
    pub(super) fn is_foot(&mut self, t: f64, s: f64, [low, high]: [f64; 2]) -> bool {
        let [first, second] = &mut self.curves;
        let Offset { step, speed, .. } =
            offset(first.jet(t, Side::Start, 0), second.jet(s, Side::Start, 1), self.blocks);
        step.max(low - s).min(high - s).abs() * speed <= self.slack
    }

    /// The largest distance between a line of the first curve at `t` and that of the second at `s`.
    pub(super) fn distance(&mut self, t: f64, s: f64) -> f64 {
        let [first, second] = &mut self.curves;
        let rows =
            first.jet(t, Side::Start, 0).chunks(self.blocks).zip(second.jet(s, Side::Start, 0).chunks(self.blocks));
        rows.map(|(a, b)| quad::squared_distance(a, b)).fold(0.0, larger).sqrt()
    }
}

/// The method of Gauss and Newton. A step that leads further from the `target` is halved.
fn foot(
    target: &[Quad],
    curve: &mut Tracer,
    (guess, [low, high]): (f64, [f64; 2]),
    (blocks, slack): (usize, f64),
    cx: &Context,
) -> Result<f64> {
    let (mut at, mut best) = (guess.max(low).min(high), (guess.max(low).min(high), f64::INFINITY));
    for _ in 0..MOST_STEPS {
        cx.tick(32 * target.len() * (curve.pieces.degree + 2))?;
        let Offset { squares, step, speed } = offset(target, curve.jet(at, Side::Start, 1), blocks);
        if squares > best.1 {
            at = 0.5 * (at + best.0);
            continue;
        }
        best = (at, squares);
        let next = (at + step).max(low).min(high);
        // What is left after a step is about its length times its share of the piece.
        if next == at || step.abs() * speed * (8.0 * step.abs() / curve.piece_length()).min(1.0) <= PRECISION * slack {
            return Ok(if step.abs() < curve.piece_length() { next } else { at });
        }
        at = next;
    }
    Ok(best.0)
}

/// Takes the point and the derivative of a curve as its `jet`.
#[inline(always)]
fn offset(target: &[Quad], jet: &[Quad], blocks: usize) -> Offset {
    let (mut squares, mut along, mut speeds, mut fastest, width) = (0.0, 0.0, 0.0, 0.0, target.len());
    specialised!(width == 1 => {
        let (point, slope, blocks) = (&jet[..width], &jet[width..2 * width], blocks.min(width));
        for row in (0..width).step_by(blocks) {
            let speed = quad::dot(&slope[row..row + blocks], &slope[row..row + blocks]);
            (speeds, fastest) = (speeds + speed, larger(fastest, speed));
        }
        for lane in 0..width {
            let gap = [quad::minus(target[lane], point[lane])];
            (squares, along) = (squares + quad::dot(&gap, &gap), along + quad::dot(&gap, &[slope[lane]]));
        }
    });
    let step = if speeds > 0.0 { along / speeds } else { 0.0 };
    Offset { squares, step, speed: fastest.sqrt() }
}
