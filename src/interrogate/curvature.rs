//! What the polynomials of a span imply for its curvatures over a cell.

use super::forms::{ShapeOperator, Surface, minor, scalar};
use crate::arithmetic::span::Span;
use crate::arithmetic::{Ball, Coefficient, Field, Polynomial, Region};
use crate::certify::range::{Enclosure, Estimate, Model, Subject};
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
/// Coefficients below this part of the others are taken for the noise of rounded input. It still counts in bounds.
const NOISE: f64 = 1e-6;

/// The curvatures of a surface at its scale of about 1, with a chart for each span.
pub(super) struct Curvatures<'a> {
    surface: &'a Surface<'a>,
    spans: &'a [Span],
    /// For each span, axis and end, whether the normal vanishes all along that edge.
    pub(super) poles: Vec<[[bool; 2]; 2]>,
}

impl<'a> Curvatures<'a> {
    pub(super) fn new(surface: &'a Surface<'a>, spans: &'a [Span], cx: &Context) -> Result<Self> {
        Ok(Self { surface, spans, poles: cx.filled(spans.len(), [[false; 2]; 2])? })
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

/// Divides out the zeros along a collapsed edge, if the polynomials have them.
fn deflate(polynomials: &mut [Enclosure], axis: usize, end: usize) {
    let mut orders = POLE_ORDERS;
    if axis == 1 {
        orders.swap(4, 6);
    }
    // The size that each polynomial has where the curvature is about 1.
    let square = polynomials[0].magnitude();
    let usual = |index: usize| square * [1.0, 0.0, square].get(index).copied().unwrap_or(square.sqrt());
    let is_smooth = polynomials.iter().zip(orders).enumerate().all(|(index, (polynomial, order))| {
        let noise = NOISE * polynomial.magnitude().max(usual(index));
        (0..order).all(|offset| polynomial.line_magnitude(axis, end, offset) <= noise)
    });
    for (polynomial, order) in polynomials.iter_mut().zip(orders).filter(|(_, order)| is_smooth && *order > 0) {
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
        let one = || Field::from(Polynomial::constant(normal.shape(), Ball::number(1.0)));
        let weight = jet.position.weight.unwrap_or_else(one);
        let fields = [normal.dot(&normal, cx)?, weight, minor([l, n, m, m], cx)?, trace, a, b, c];
        let enclosures = fields.into_iter().map(|field| Enclosure::new(scalar(field), cx));
        let mut polynomials = enclosures.collect::<Result<Vec<_>>>()?;
        for (axis, end) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
            let [edge, near] = [0, 2].map(|offset| polynomials[0].line_magnitude(axis, end, offset));
            self.poles[chart][axis][end] = near > 0.0 && edge <= COLLAPSED * near;
            if self.poles[chart][axis][end] {
                deflate(&mut polynomials, axis, end);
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
}
