//! What the polynomials of a span imply for its curvatures over a cell.

use super::strips::thin_width;
use crate::algebra::forms::{ScaledSurface, minor};
use crate::algebra::span::KnotSpan;
use crate::algebra::{Ball, Coefficient, Field, Polynomial, Region, SpanEdge, Subpatch};
use crate::certify::range::{Estimate, PoleRemainder, RangeProblem, SINGULAR_WIDTH, TaylorModel};
use crate::kernel::Axis;
use crate::{Context, Result};

// The numbers of the quantities. Number 0 is D, the squared length of the normal.
pub(crate) const PRINCIPAL: [usize; 2] = [1, 2];
pub(crate) const GAUSSIAN: usize = 3;
pub(crate) const MEAN: usize = 4;
pub(crate) const UMBILIC: usize = 5;
pub(crate) const FLAT: usize = 6;

/// The orders to which D, w, LN − M², the trace, A, B and C vanish along a collapsed edge across u, if the surface is
/// smooth there. Dividing by those powers of the distance from the edge leaves every curvature as it is.
const POLE_ORDERS: [usize; 7] = [2, 0, 4, 3, 2, 3, 4];
/// An edge is collapsed if D along it is below this part of D near it, so that the normal is 1e-7 times as long.
const COLLAPSED: f64 = 1e-14;
/// Terms that change a curvature by less than this part, outside the strip along a pole, are taken for the noise of
/// rounded input. They are then dropped from the polynomials, but still count in the bounds as a remainder.
const NOISE: f64 = 1e-3;

/// What is known of one edge of a span.
#[derive(Clone, Copy, Default)]
struct EdgeFacts {
    /// Whether the normal vanishes all along it.
    is_pole: bool,
    /// The width of the strip along it that is proved thin in space. It is 0 where no singular cell can need one.
    strip: f64,
}

/// The curvatures of a surface at its scale of about 1, with a chart for each span.
pub(crate) struct Curvatures<'a> {
    pub(crate) surface: &'a ScaledSurface<'a>,
    pub(crate) spans: &'a [KnotSpan],
    /// The edges of each span, by axis and side.
    edges: Vec<[[EdgeFacts; 2]; 2]>,
    /// What the division at the poles of each span has dropped from its polynomials.
    remainders: Vec<[PoleRemainder; 7]>,
}

impl<'a> Curvatures<'a> {
    pub(crate) fn new(surface: &'a ScaledSurface<'a>, spans: &'a [KnotSpan], cx: &Context) -> Result<Self> {
        let edges = cx.filled(spans.len(), Default::default())?;
        Ok(Self { surface, spans, edges, remainders: cx.filled(spans.len(), Default::default())? })
    }

    pub(crate) fn is_pole(&self, chart: usize, edge: SpanEdge) -> bool {
        self.edges[chart][edge.axis][edge.side].is_pole
    }

    /// The edges of a span along which the normal vanishes, each with its parameters.
    pub(crate) fn poles(&self, chart: usize) -> impl Iterator<Item = (SpanEdge, Region)> + '_ {
        let poles = SpanEdge::ALL.into_iter().filter(move |&edge| self.is_pole(chart, edge));
        poles.map(move |pole| (pole, self.spans[chart].region(pole.part([0.0, 1.0]))))
    }

    /// Whether an edge of a span lies on the boundary of the whole domain.
    pub(crate) fn is_boundary(&self, chart: usize, SpanEdge { axis, side }: SpanEdge) -> bool {
        self.spans[chart].domain[axis][side] == self.spans[[0, self.spans.len() - 1][side]].domain[axis][side]
    }

    /// Whether a `part` of a span, measured across `edge`, is within a thin strip at the boundary of the whole domain.
    pub(crate) fn is_in_strip(&self, chart: usize, edge: SpanEdge, part: [f64; 2]) -> bool {
        let reach = (part[edge.side.other()] - edge.parameter()).abs();
        self.is_boundary(chart, edge) && reach <= self.edges[chart][edge.axis][edge.side].strip
    }
}

/// The quantities, from the polynomials that `SurfaceSpan::shape_operator` explains.
pub(super) fn quantities([square, w, determinant, trace, a, b, c]: [TaylorModel; 7]) -> [TaylorModel; 7] {
    let inverse = square.reciprocal();
    let factor = w * inverse * inverse.root();
    let gaussian = determinant * (w.square() * inverse).square();
    let mean = trace * factor * 0.5;
    let mut umbilic = (b.square() - a * c * 4.0) * factor.square();
    umbilic.range[0] = umbilic.range[0].max(0.0);
    let half_gap = umbilic.root() * 0.5;
    let (mut lower, mut higher) = (mean - half_gap, mean + half_gap);
    // The principal curvature nearer to zero is a difference of almost equal numbers. It is also the Gaussian curvature
    // over the other one, which may give a narrower enclosure.
    if higher.range[0] > 0.0 {
        lower = lower.or_narrower(gaussian * higher.reciprocal());
    } else if lower.range[1] < 0.0 {
        higher = higher.or_narrower(gaussian * (lower * -1.0).reciprocal() * -1.0);
    }
    [square, lower, higher, gaussian, mean, umbilic, mean.square() * 2.0 + umbilic * 0.5]
}

/// Divides out the zeros along a collapsed edge, if the polynomials have them. No halving shrinks what that leaves
/// over, so it must be noise even at `rim`, the least distance from the edge at which regular cells are needed.
fn deflate(polynomials: &mut [Polynomial<Ball>], remainders: &mut [PoleRemainder], edge: SpanEdge, rim: f64) {
    let mut orders = POLE_ORDERS;
    if edge.axis == Axis::V {
        orders.swap(4, 6);
    }
    let leading = |index: usize| polynomials[index].term(edge, orders[index]);
    let (square, w) = (leading(0), leading(1));
    // A flat pole has no leading terms to compare with, so those of a slight curvature stand in.
    let bend = leading(3).max(NOISE * square * square.sqrt() / w);
    let usual =
        |index: usize| [0.0, 0.0, NOISE * (square / (w * w)) * (square / (w * w))].get(index).map_or(bend, |&x| x);
    let is_smooth = polynomials.iter().zip(orders).enumerate().all(|(index, (polynomial, order))| {
        let remainder = (0..order).fold(0.0, |sum, offset| (sum + polynomial.term(edge, offset)) / rim);
        remainder <= NOISE * leading(index).max(usual(index))
    });
    if !is_smooth {
        // Only rounding keeps the normal from zero on this edge, so the search must not find a witness there.
        return polynomials[0].blur_edge(edge);
    }
    for index in (0..orders.len()).filter(|&index| orders[index] > 0) {
        remainders[index].deflate(&mut polynomials[index], edge, orders[index]);
    }
}

impl RangeProblem for Curvatures<'_> {
    fn locate(&self, chart: usize, cell: Region) -> (KnotSpan, Region) {
        (self.spans[chart], cell)
    }

    fn polynomials(&mut self, chart: usize, cx: &Context) -> Result<Subpatch> {
        let span = self.surface.span::<Ball>(&self.spans[chart], cx)?;
        let normal = span.first.normal(cx)?;
        let second_form = span.second_form(&normal, cx)?;
        let [trace, a, b, c] = span.shape_operator(&second_form, cx)?;
        let [l, m, n] = &second_form;
        let constant = |value: f64| Field::from(Polynomial::constant(normal.shape(), Ball::number(value)));
        let weight = span.first.position.weight.clone().unwrap_or_else(|| constant(1.0));
        // A cone has no Gaussian curvature, though near its apex no bound on the rounding would show that.
        let is_cone = SpanEdge::ALL.into_iter().any(|edge| self.surface.is_cone(&self.spans[chart], edge));
        let determinant = if is_cone { constant(0.0) } else { minor([l, n, m, m], cx)? };
        let fields = [normal.dot(&normal, cx)?, weight, determinant, trace, a, b, c];
        let mut whole = Subpatch::whole(fields.map(Field::into_scalar), cx)?;
        let mut remainders: [PoleRemainder; 7] = Default::default();
        let may_vanish = TaylorModel::of(&whole.polynomials[0], &remainders[0], whole.region).range[0] <= 0.0;
        for edge in SpanEdge::ALL {
            let [along, near] = [0, 2].map(|offset| whole.polynomials[0].line_magnitude(edge, offset));
            let is_collapsed = |reach: f64| near > 0.0 && along <= COLLAPSED * near * reach * reach;
            if is_collapsed(1.0) || (may_vanish && self.is_boundary(chart, edge)) {
                let strip = thin_width(self.surface, &span.first, edge, cx)?;
                // D is also small where the weight is. There the strip is narrow, so the test is as much stricter.
                let rim = strip.min(SINGULAR_WIDTH);
                let is_pole = is_collapsed(rim / SINGULAR_WIDTH);
                self.edges[chart][edge.axis][edge.side] = EdgeFacts { is_pole, strip };
                if is_pole {
                    deflate(&mut whole.polynomials, &mut remainders, edge, rim);
                }
            }
        }
        self.remainders[chart] = remainders;
        Ok(whole)
    }

    fn estimates(&self, chart: usize, part: &Subpatch) -> Vec<Estimate> {
        Estimate::of_formula(part, &self.remainders[chart], quantities)
    }

    fn singular_width(&self, chart: usize, axis: Axis) -> f64 {
        let strips = self.edges[chart][axis].iter().map(|edge| edge.strip);
        strips.filter(|&strip| strip > 0.0).fold(SINGULAR_WIDTH, f64::min)
    }
}
