//! What the polynomials of a span imply for its curvatures over a cell.

use super::forms::{ShapeOperator, Surface, minor, scalar};
use super::strips::thin_width;
use crate::algebra::span::{Span, UNIT_SQUARE};
use crate::algebra::{Ball, Coefficient, Field, Polynomial, Region};
use crate::certify::range::{Enclosure, Estimate, Model, SINGULAR_WIDTH, Subject};
use crate::{Context, Result};

// The quantities. Number 0 is the squared length of the normal.
pub(super) const GAUSSIAN: usize = 1;
pub(super) const MEAN: usize = 2;
pub(super) const PRINCIPAL: [usize; 2] = [3, 4];
pub(super) const UMBILIC: usize = 5;
pub(super) const FLAT: usize = 6;

/// The orders to which D, w, LN − M², the trace, A, B and C vanish along a collapsed edge across u, if the surface is
/// smooth there. Dividing by those powers of the distance from the edge leaves every curvature as it is.
const POLE_ORDERS: [usize; 7] = [2, 0, 4, 3, 2, 3, 4];
/// An edge is collapsed if D along it is below this part of D near it: normals in the ratio 1e-7.
const COLLAPSED: f64 = 1e-14;
/// Terms that change a curvature by less than this part, outside the strip along a pole, are taken for the noise of
/// rounded input. It still counts in bounds.
const NOISE: f64 = 1e-3;

/// The axis and the end of each edge of a span.
pub(super) const EDGES: [(usize, usize); 4] = [(0, 0), (0, 1), (1, 0), (1, 1)];

/// What is known of one edge of a span.
#[derive(Clone, Copy, Default)]
pub(super) struct Edge {
    /// Whether the normal vanishes all along it.
    pub(super) is_pole: bool,
    /// The width of the strip along it that is proved thin in space. It is 0 where no singular cell can need one.
    strip: f64,
}

/// The curvatures of a surface at its scale of about 1, with a chart for each span.
pub(super) struct Curvatures<'a> {
    pub(super) surface: &'a Surface<'a>,
    pub(super) spans: &'a [Span],
    /// For each span, axis and end.
    pub(super) edges: Vec<[[Edge; 2]; 2]>,
}

impl<'a> Curvatures<'a> {
    pub(super) fn new(surface: &'a Surface<'a>, spans: &'a [Span], cx: &Context) -> Result<Self> {
        Ok(Self { surface, spans, edges: cx.filled(spans.len(), Default::default())? })
    }

    pub(super) fn is_boundary(&self, chart: usize, (axis, end): (usize, usize)) -> bool {
        self.spans[chart].domain[axis][end] == self.spans[end * (self.spans.len() - 1)].domain[axis][end]
    }

    /// Whether a `part` of a span along `axis` is within a thin strip at that `end` of the whole domain.
    pub(super) fn is_in_strip(&self, chart: usize, (axis, end): (usize, usize), part: [f64; 2]) -> bool {
        self.is_boundary(chart, (axis, end)) && (part[1 - end] - end as f64).abs() <= self.edges[chart][axis][end].strip
    }
}

fn quantities([square, w, determinant, trace, a, b, c]: [Model; 7]) -> [Model; 7] {
    let inverse = square.reciprocal();
    let factor = w * inverse * inverse.root();
    let gaussian = determinant * (w.square() * inverse).square();
    let mean = trace * factor * 0.5;
    let mut umbilic = (b.square() - a * c * 4.0) * factor.square();
    umbilic.range[0] = umbilic.range[0].max(0.0);
    let half_gap = umbilic.root() * 0.5;
    let (mut lower, mut higher) = (mean - half_gap, mean + half_gap);
    // The one nearer to zero is a difference of almost equal numbers, but also the Gaussian over the other.
    if higher.range[0] > 0.0 {
        lower = lower.or_narrower(gaussian * higher.reciprocal());
    } else if lower.range[1] < 0.0 {
        higher = higher.or_narrower(gaussian * (lower * -1.0).reciprocal() * -1.0);
    }
    [square, gaussian, mean, lower, higher, umbilic, mean.square() * 2.0 + umbilic * 0.5]
}

/// Divides out the zeros along a collapsed edge, if the polynomials have them. No halving shrinks what that leaves
/// over, so it must be noise even at `rim`, the least distance from the edge at which regular cells are needed.
fn deflate(polynomials: &mut [Enclosure], axis: usize, end: usize, rim: f64) {
    let mut orders = POLE_ORDERS;
    if axis == 1 {
        orders.swap(4, 6);
    }
    let leading = |index: usize| polynomials[index].term(axis, end, orders[index]);
    let (square, w) = (leading(0), leading(1));
    // A flat pole has no leading terms to compare with, so those of a slight curvature stand in.
    let bend = leading(3).max(NOISE * square * square.sqrt() / w);
    let usual =
        |index: usize| [0.0, 0.0, NOISE * (square / (w * w)) * (square / (w * w))].get(index).map_or(bend, |&x| x);
    let is_smooth = polynomials.iter().zip(orders).enumerate().all(|(index, (polynomial, order))| {
        let remainder = (0..order).fold(0.0, |sum, offset| (sum + polynomial.term(axis, end, offset)) / rim);
        remainder <= NOISE * leading(index).max(usual(index))
    });
    if !is_smooth {
        // What rounding has left of the edge is not to be searched for witnesses.
        return polynomials[0].blur_edge(axis, end);
    }
    for (polynomial, order) in polynomials.iter_mut().zip(orders).filter(|(_, order)| *order > 0) {
        *polynomial = polynomial.deflated(axis, end, order);
    }
}

impl Subject for Curvatures<'_> {
    fn locate(&self, chart: usize, cell: Region) -> (Span, Region) {
        (self.spans[chart], cell)
    }

    fn polynomials(&mut self, chart: usize, cx: &Context) -> Result<Vec<Enclosure>> {
        let jet = self.surface.tangents::<Ball>(&self.spans[chart], cx)?;
        let normal = jet.normal(cx)?;
        let second_form = jet.second_form(&normal, cx)?;
        let ShapeOperator { trace, deviation: [a, b, c] } = ShapeOperator::new(&jet.first_form(cx)?, &second_form, cx)?;
        let [l, m, n] = &second_form;
        let constant = |value: f64| Field::from(Polynomial::constant(normal.shape(), Ball::number(value)));
        let weight = jet.position.weight.clone().unwrap_or_else(|| constant(1.0));
        // A cone has no Gaussian curvature, though near its apex no bound on the rounding would show that.
        let is_cone = EDGES.into_iter().any(|edge| self.surface.is_cone(&self.spans[chart], edge));
        let determinant = if is_cone { constant(0.0) } else { minor([l, n, m, m], cx)? };
        let mut polynomials = Vec::new();
        for field in [normal.dot(&normal, cx)?, weight, determinant, trace, a, b, c] {
            polynomials.push(Enclosure::new(scalar(field), cx)?);
        }
        let may_vanish = polynomials[0].model(UNIT_SQUARE).range[0] <= 0.0;
        for (axis, end) in EDGES {
            let [edge, near] = [0, 2].map(|offset| polynomials[0].line_magnitude(axis, end, offset));
            let is_collapsed = |reach: f64| near > 0.0 && edge <= COLLAPSED * near * reach * reach;
            if is_collapsed(1.0) || (may_vanish && self.is_boundary(chart, (axis, end))) {
                let strip = thin_width(self.surface, &jet.position, (axis, end), cx)?;
                // D is also small where the weight is. There the strip is narrow, and "near" is as much nearer.
                let rim = strip.min(SINGULAR_WIDTH);
                let is_pole = is_collapsed(rim / SINGULAR_WIDTH);
                self.edges[chart][axis][end] = Edge { is_pole, strip };
                if is_pole {
                    deflate(&mut polynomials, axis, end, rim);
                }
            }
        }
        Ok(polynomials)
    }

    fn estimates(&self, cell: Region, polynomials: &[Enclosure]) -> Vec<Estimate> {
        let mut estimates = Estimate::of_formula(cell, polynomials, quantities);
        if let Some(axis) = polynomials.iter().find_map(|polynomial| polynomial.pole_axis(cell)) {
            estimates[0] = estimates[0].beside_pole(axis);
        }
        estimates
    }

    fn singular_width(&self, chart: usize, axis: usize) -> f64 {
        self.edges[chart][axis]
            .iter()
            .filter(|edge| edge.strip > 0.0)
            .fold(SINGULAR_WIDTH, |least, edge| least.min(edge.strip))
    }
}
