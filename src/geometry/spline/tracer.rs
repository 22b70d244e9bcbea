//! Points and derivatives along one direction of a spline, one parameter after the other.

use std::borrow::Cow;

use super::pieces::Pieces;
use crate::kernel::quad::{self, Quad};
use crate::kernel::simd::{QuadLanes, vectorised};
use crate::kernel::{Side, binomial};

/// Evaluates curves on common knots. It is fastest if each parameter is near the one before.
pub(crate) struct Tracer<'a> {
    pub(crate) pieces: &'a Pieces,
    /// The quads in one point, if the points are to be divided by their weights.
    rational_blocks: Option<usize>,
    piece: usize,
    /// Those of one degree less than the pieces have.
    binomials: Cow<'static, [f64]>,
    terms: Vec<Quad>,
}

impl<'a> Tracer<'a> {
    pub(crate) fn new(pieces: &'a Pieces, rational_blocks: Option<usize>) -> Self {
        Self {
            pieces,
            rational_blocks,
            piece: 0,
            binomials: binomial::row(pieces.degree.saturating_sub(1)),
            terms: Vec::new(),
        }
    }

    /// The Cartesian Taylor coefficients up to `order` at `t`, each as wide as the pieces. At a break they are those of the
    /// piece that has `t` at this `side`.
    #[inline]
    pub(crate) fn jet(&mut self, t: f64, side: Side, order: usize) -> &[Quad] {
        let (breaks, width) = (&self.pieces.breaks, self.pieces.width);
        if !(breaks[self.piece] < t && t < breaks[self.piece + 1]) {
            let inner = &breaks[1..breaks.len() - 1];
            self.piece = inner.partition_point(|&start| if side == Side::Start { start <= t } else { start < t });
        }
        self.terms.resize((order.max(1) + 1) * width, quad::ZERO);
        if order <= 1 && self.pieces.degree > 0 {
            vectorised!(|v| self.first_order(v, t, width), where width == 1);
        } else {
            self.any_order(t, width, order);
        }
        let terms = &mut self.terms[..(order + 1) * width];
        if let Some(blocks) = self.rational_blocks {
            (0..width).step_by(blocks).for_each(|row| divide(terms, width, row..row + blocks));
        }
        terms
    }

    /// The length of the piece on which the last jet was taken.
    pub(crate) fn piece_length(&self) -> f64 {
        self.pieces.length(self.piece)
    }

    /// The shares of the piece that lie after and before `t`, and the reciprocal of its length.
    #[inline(always)]
    fn shares(&self, t: f64) -> [f64; 3] {
        let [start, end] = [self.pieces.breaks[self.piece], self.pieces.breaks[self.piece + 1]];
        [(end - t) / (end - start), (t - start) / (end - start), 1.0 / (end - start)]
    }

    /// Horner's rule gives the last two points of de Casteljau's algorithm, and those give the point and the derivative.
    #[inline(always)]
    fn first_order<V: QuadLanes>(&mut self, v: V, t: f64, width: usize) {
        let (degree, net, [beta, alpha, rate]) = (self.pieces.degree, self.pieces.net(self.piece), self.shares(t));
        let (beta, terms) = (v.splat(beta), &mut self.terms[..2 * width]);
        for lane in 0..width {
            let (mut low, mut high, mut power) = (v.load(net[lane]), v.load(net[width + lane]), 1.0);
            for i in 1..degree {
                power *= alpha;
                let factor = v.splat(self.binomials[i] * power);
                low = low * beta + factor * v.load(net[i * width + lane]);
                high = high * beta + factor * v.load(net[(i + 1) * width + lane]);
            }
            terms[lane] = (beta * low + v.splat(alpha) * high).quad();
            terms[width + lane] = (v.splat(degree as f64 * rate) * (high - low)).quad();
        }
    }

    /// De Casteljau's algorithm. When k + 1 points are left, their highest difference gives the term of order k.
    fn any_order(&mut self, t: f64, width: usize, order: usize) {
        let (degree, net, [beta, alpha, rate]) = (self.pieces.degree, self.pieces.net(self.piece), self.shares(t));
        self.terms.fill(quad::ZERO);
        for lane in 0..width {
            let mut points: Vec<_> = net[lane..].iter().step_by(width).copied().collect();
            for k in (0..=degree).rev() {
                if k <= order {
                    let mut differences = points[..=k].to_vec();
                    for length in (1..=k).rev() {
                        (0..length).for_each(|i| differences[i] = quad::minus(differences[i + 1], differences[i]));
                    }
                    let scale = (0..k).fold(1.0, |scale, i| scale * (degree - i) as f64 * rate / (i + 1) as f64);
                    self.terms[k * width + lane] = quad::scaled(scale, differences[0]);
                }
                (0..k).for_each(|i| points[i] = quad::mix(beta, points[i], alpha, points[i + 1]));
            }
        }
    }
}

/// Divides the Taylor series of the point that takes some `lanes` of each term by that of its weight.
#[inline(always)]
fn divide(terms: &mut [Quad], width: usize, lanes: std::ops::Range<usize>) {
    let (count, last) = (terms.len() / width, lanes.end - 1);
    let factor = 1.0 / terms[last][3];
    for k in 0..count {
        for lane in lanes.clone() {
            let mut term = terms[k * width + lane];
            for i in 1..=k {
                term = quad::plus(term, -terms[i * width + last][3], terms[(k - i) * width + lane]);
            }
            // The series of the weight stays in its place until all terms have used it.
            let kept = terms[k * width + lane][3];
            terms[k * width + lane] = quad::scaled(factor, term);
            if lane == last {
                terms[k * width + lane][3] = kept;
            }
        }
    }
    (0..count).for_each(|k| terms[k * width + last][3] = if k == 0 { 1.0 } else { 0.0 });
}
