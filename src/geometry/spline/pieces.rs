//! All Bézier pieces of a spline whose homogeneous values have `width` quads.

use super::Knots;
use super::cut::{self, four, shares};
use crate::kernel::Side;
use crate::kernel::quad::{self, Quad};
use crate::kernel::simd::{QuadLanes, vectorised};
use crate::{Context, Result};

/// Up to this degree, a curve hands the steps that two pieces share from one to the next.
const HIGHEST_CARRIED: usize = 8;

#[derive(Clone)]
pub(crate) struct Pieces {
    pub(crate) degree: usize,
    pub(crate) width: usize,
    /// The ends of the pieces.
    pub(crate) breaks: Vec<f64>,
    nets: Vec<Quad>,
}

impl Pieces {
    /// Takes the B-spline coefficients.
    pub(crate) fn new(knots: &Knots, coefficients: &[Quad], cx: &Context) -> Result<Self> {
        let (degree, width) = (knots.degree, coefficients.len() / knots.count());
        let spans = knots.values[degree..=knots.count()].windows(2).filter(|ends| ends[0] < ends[1]).count();
        let nets = cx.with_capacity(spans.saturating_mul((degree + 1) * width))?;
        let mut pieces = Self { degree, width, breaks: cx.with_capacity(spans + 1)?, nets };
        let narrow = if width == 1 && degree <= HIGHEST_CARRIED { degree } else { 0 };
        vectorised!(|v| match narrow {
            0 => pieces.cut_apart(knots, coefficients, cx),
            _ => pieces.cut_in_turn(v, narrow, knots, coefficients, cx),
        }, where narrow == 3 | 4 | 5 | 6 | 7 | 8)?;
        pieces.breaks.push(knots.domain()[1]);
        Ok(pieces)
    }

    /// The most roundings of a coefficient, beyond those that `cut::to_bezier` may take. A step takes five, and a
    /// coefficient that is handed on goes through at most one for each pair of knots around it.
    pub(crate) fn extra_roundings(&self) -> usize {
        let steps = if self.degree <= HIGHEST_CARRIED { self.degree * self.degree.saturating_sub(1) / 2 } else { 0 };
        5 * steps.saturating_sub(2 * self.degree)
    }

    fn cut_apart(&mut self, knots: &Knots, coefficients: &[Quad], cx: &Context) -> Result<()> {
        let (degree, width) = (self.degree, self.width);
        for span in knots.spans() {
            let start = self.nets.len();
            self.nets.resize(start + (degree + 1) * width, quad::ZERO);
            cut::to_bezier(knots, span, &coefficients[(span - degree) * width..], width, &mut self.nets[start..]);
            self.breaks.push(knots.values[span]);
            cx.tick(4 * (degree + 1) * width * degree)?;
        }
        Ok(())
    }

    /// Inserting the simple knot at the end of one piece also gives the next piece its start, which halves the steps.
    #[inline(always)]
    fn cut_in_turn<V: QuadLanes>(
        &mut self,
        v: V,
        degree: usize,
        knots: &Knots,
        coefficients: &[Quad],
        cx: &Context,
    ) -> Result<()> {
        let (mut next, mut is_started) = ([v; HIGHEST_CARRIED + 1], false);
        let windows = knots.values[1..].windows(2 * degree + 1).zip(coefficients.windows(degree + 1));
        for (first, (around, points)) in windows.enumerate() {
            let (start, end) = (around[degree - 1], around[degree]);
            if start == end {
                is_started = false;
                continue;
            }
            self.breaks.push(start);
            cx.tick(4 * degree * degree)?;
            if !is_started && around[0] < start {
                let known = self.nets.len();
                self.nets.extend_from_slice(points);
                cut::to_bezier(knots, first + degree, points, 1, &mut self.nets[known..]);
                continue;
            }
            let mut net = next;
            net[degree] = v.load(points[degree]);
            if !is_started {
                (0..degree).for_each(|i| net[i] = v.load(points[i]));
            }
            is_started = around[2 * degree - 1] > end;
            if is_started {
                insert_end(v, degree, around, &mut net, &mut next);
            }
            self.nets.extend(net[..degree + 1].iter().map(|point| point.quad()));
        }
        Ok(())
    }

    pub(crate) fn count(&self) -> usize {
        self.breaks.len() - 1
    }

    pub(crate) fn domain(&self) -> [f64; 2] {
        [self.breaks[0], self.breaks[self.count()]]
    }

    /// The piece that holds `t`. At a break, it is the piece that has `t` at this `side`.
    pub(crate) fn at(&self, t: f64, side: Side) -> usize {
        self.breaks.partition_point(|&start| if side == Side::Start { start <= t } else { start < t }) - 1
    }

    pub(crate) fn length(&self, piece: usize) -> f64 {
        self.breaks[piece + 1] - self.breaks[piece]
    }

    /// The coefficients of all pieces, one after the other.
    pub(crate) fn nets(&self) -> &[Quad] {
        &self.nets
    }

    pub(crate) fn net(&self, piece: usize) -> &[Quad] {
        let size = (self.degree + 1) * self.width;
        &self.nets[piece * size..][..size]
    }

    /// The control point that lies `steps` in from one side of a piece.
    pub(crate) fn control(&self, piece: usize, side: Side, steps: usize) -> &[Quad] {
        let index = piece * (self.degree + 1) + if side == Side::Start { steps } else { self.degree - steps };
        &self.nets[index * self.width..][..self.width]
    }
}

/// Inserts the end of a span into a `net` whose start is inserted already. The first `degree` points of `next` become
/// those of the next span in that state, provided that the knot between the two is simple.
#[inline(always)]
fn insert_end<V: QuadLanes>(
    v: V,
    degree: usize,
    around: &[f64],
    net: &mut [V; HIGHEST_CARRIED + 1],
    next: &mut [V; HIGHEST_CARRIED + 1],
) {
    let (start, end) = (v.splat(around[degree - 1]), v.splat(around[degree]));
    let mut factors = [[quad::ZERO; 2]; 2];
    #[allow(clippy::needless_range_loop, reason = "the index also picks the knots, and fills both rows")]
    for group in 0..(degree + 2) / 4 {
        let [beta, alpha] = shares(end, start, four(v, around, degree + 1 + 4 * group));
        (factors[0][group], factors[1][group]) = (beta.quad(), alpha.quad());
    }
    let [beta, alpha] = [factors[0].as_flattened(), factors[1].as_flattened()];
    next[degree - 1] = net[degree];
    for level in 1..degree {
        for i in 0..degree - level {
            let (k, knot) = (degree - i, degree - i - level - 1);
            net[k] = v.splat(beta[knot]) * net[k - 1] + v.splat(alpha[knot]) * net[k];
        }
        next[degree - 1 - level] = net[degree];
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pieces_that_are_handed_on_equal_those_that_are_cut_alone() {
        let (cx, mut random) = (Context::new(), fastrand::Rng::with_seed(1));
        for degree in (1..=9).cycle().take(400) {
            // Steps of zero repeat knots, and the ends are clamped only by chance.
            let step = |t: &mut f64, i: usize| {
                *t += if i == degree + 1 || random.u8(..4) > 0 { 0.1 + random.f64() } else { 0.0 };
                Some(*t)
            };
            let mut values: Vec<_> = (0..2 * degree + 12).scan(0.0, step).collect();
            if random.bool() {
                let start = values[degree];
                values[..degree].fill(start);
            }
            let knots = Knots::new(degree, values).unwrap();
            let points: Vec<Quad> = (0..knots.count()).map(|_| std::array::from_fn(|_| random.f64())).collect();
            let (pieces, mut alone) = (Pieces::new(&knots, &points, &cx).unwrap(), vec![quad::ZERO; degree + 1]);
            assert_eq!(pieces.count(), knots.spans().count());
            for (piece, span) in knots.spans().enumerate() {
                cut::to_bezier(&knots, span, &points[span - degree..], 1, &mut alone);
                let mut pairs = pieces.net(piece).as_flattened().iter().zip(alone.as_flattened());
                assert!(pairs.all(|(found, expected)| (found - expected).abs() < 1e-14), "{knots:?}");
            }
        }
    }
}
