//! A spline as a function of another shape's parameters: its composition with a map in each direction.
//!
//! Over one piece of a map, let x and y = 1 − x be the shares of a span that lie before and after its value. Their
//! Bernstein coefficients are not negative. So neither are those of the products C(p, j) xʲ yᵖ⁻ʲ, by which the span's
//! control points are multiplied, and each control point of the composition is an average of them.

use std::borrow::Cow;

use crate::geometry::bezier::frame::{LocalFrame, SubNet};
use crate::geometry::spline::{Knots, ParameterMap, Spline, cut};
use crate::kernel::quad::{self, Quad};
use crate::kernel::simd::{QuadLanes, vectorised};
use crate::kernel::{Axis, binomial, check};
use crate::{Context, Result};

/// A spline with its maps. Without any, it is taken at its own parameters.
#[derive(Clone, Copy)]
pub(crate) struct Mapped<'a> {
    pub(crate) spline: &'a Spline,
    pub(crate) maps: &'a [ParameterMap],
}

impl<'a> From<&'a Spline> for Mapped<'a> {
    fn from(spline: &'a Spline) -> Self {
        Self { spline, maps: &[] }
    }
}

impl<'a> Mapped<'a> {
    /// The map of a direction, unless it changes nothing.
    pub(super) fn map(self, axis: Axis) -> Option<&'a ParameterMap> {
        self.maps.get(axis.index()).filter(|map| !map.is_identity())
    }

    /// The knots between which the composition is one piece.
    pub(super) fn knots(self, axis: Axis) -> &'a Knots {
        self.map(axis).map_or(&self.spline.knots[axis], ParameterMap::knots)
    }

    /// The degree of the composition.
    pub(super) fn degree(self, axis: Axis) -> usize {
        self.spline.knots[axis].degree * self.map(axis).map_or(1, |map| map.knots().degree)
    }

    /// The most roundings that composing adds to a control point, after the span has been brought to Bézier form.
    pub(super) fn roundings(self) -> usize {
        let own = |axis: Axis| {
            let (k, p) = (self.map(axis)?.knots().degree, self.spline.knots[axis].degree);
            // Each factor of a product has four roundings, and adds a sum of k + 1 terms. The last product has a longer
            // sum, the two binomials may be inexact, and the average has p + 1 terms.
            Some(p * (k + 6) + (p * k + 1) + (p + p * k + 3) + (p + 1))
        };
        Axis::first(self.spline.knots.len()).filter_map(own).sum()
    }

    /// Fails unless each map runs through the whole domain of the spline, with each of its pieces in one span.
    pub(super) fn check(self) -> Result<()> {
        for axis in Axis::first(self.spline.knots.len()) {
            let (Some(map), knots) = (self.map(axis), &self.spline.knots[axis]) else { continue };
            check::degree(self.degree(axis))?;
            let is_in_span = |piece: &[f64]| piece[piece.len() - 1] <= knots.range(knots.span_at(piece[0]))[1];
            let fits = map.range() == knots.domain() && map.knots().spans().all(|span| is_in_span(map.piece(span)));
            require!(fits, "the map of the parameters does not follow the knots of its spline");
        }
        Ok(())
    }

    /// What can take the place of the source in a face or an edge. An edge is a range of its curve's parameters, so a curve
    /// is composed. A surface is only searched for nearest points, and its own normals are sound even where a map is slow.
    pub(crate) fn stand_in(self, cx: &Context) -> Result<Cow<'a, Spline>> {
        let is_composed = self.spline.knots.len() == 1 && self.map(Axis::U).is_some();
        Ok(if is_composed { Cow::Owned(self.composed(cx)?) } else { Cow::Borrowed(self.spline) })
    }

    /// The composition as a spline of its own. It is rounded, so it serves to measure and not to bound a distance.
    pub(crate) fn composed(self, cx: &Context) -> Result<Spline> {
        self.check()?;
        let whole = SubNet::whole(&self.spline.net);
        let (frame, mut knots) = (LocalFrame::new(self.spline.net.point(0), &[&whole]), self.spline.knots.clone());
        let weight_scale = whole.is_rational().then(|| whole.weight_scale());
        let mut net = frame.lift(&whole, weight_scale, cx)?.0;
        for axis in Axis::first(knots.len()) {
            if let Some(map) = self.map(axis) {
                (knots[axis], net) = composed_along(&knots[axis], &net, map, cx)?;
            }
            let mut transposed = cx.filled(net.len(), quad::ZERO)?;
            quad::transpose(&net, knots[axis].count(), frame.blocks(), &mut transposed);
            net = transposed;
        }
        Ok(Spline { knots, net: frame.lower(&net, weight_scale, cx)? })
    }
}

/// The knots and the rows of a continuous spline after a `map`.
fn composed_along(knots: &Knots, rows: &[Quad], map: &ParameterMap, cx: &Context) -> Result<(Knots, Vec<Quad>)> {
    let (width, mut composer) = (rows.len() / knots.count(), Composer::new(knots, map));
    let (degree, domain) = (composer.degree(), map.knots().domain());
    let new = Knots::from_breaks(degree, domain, map.knots().inside(domain).map(|(t, _)| (t, degree)), cx)?;
    let mut net = cx.filled(new.count().saturating_mul(width), quad::ZERO)?;
    for (piece, span) in map.knots().spans().enumerate() {
        composer.compose(span, rows, width, &mut net[piece * degree * width..][..(degree + 1) * width]);
        cx.tick(4 * width * degree * knots.degree)?;
    }
    Ok((new, net))
}

/// Composes one direction of a spline with the pieces of a map that has passed `Mapped::check`.
pub(super) struct Composer<'a> {
    knots: &'a Knots,
    map: &'a ParameterMap,
    /// The span of the spline that was used last, and its Bézier form.
    span: Option<usize>,
    bezier: Vec<Quad>,
    /// Those of the degrees of the spline, the map and the composition.
    binomials: [Cow<'static, [f64]>; 3],
    /// The powers of x, those of y, and their products. Each has a row of its own, and its binomials multiplied in.
    table: Vec<f64>,
}

impl<'a> Composer<'a> {
    pub(super) fn new(knots: &'a Knots, map: &'a ParameterMap) -> Self {
        let (p, k) = (knots.degree, map.knots().degree);
        let (binomials, table) = ([p, k, p * k].map(binomial::row), vec![0.0; 3 * (p + 1) * (p * k + 1)]);
        Self { knots, map, span: None, bezier: Vec::new(), binomials, table }
    }

    fn degree(&self) -> usize {
        self.knots.degree * self.map.knots().degree
    }

    /// Has the next call read its `rows` afresh.
    pub(super) fn forget(&mut self) {
        self.span = None;
    }

    /// Writes the Bézier coefficients over one `span` of the map to `net`. The spline has `rows` of `width` quads.
    pub(super) fn compose(&mut self, span: usize, rows: &[Quad], width: usize, net: &mut [Quad]) {
        let (piece, p, k) = (self.map.piece(span), self.knots.degree, self.map.knots().degree);
        let own = self.knots.span_at(piece[0]);
        if self.span.replace(own) != Some(own) {
            self.bezier.resize((p + 1) * width, quad::ZERO);
            cut::to_bezier(self.knots, own, &rows[(own - p) * width..], width, &mut self.bezier);
        }
        let range = self.knots.range(own);
        vectorised!(|v| match (p, k, width) {
            (3, 4, 1) => self.average(v, [3, 4, 1], piece, range, net),
            _ => self.average(v, [p, k, width], piece, range, net),
        });
    }

    #[inline(always)]
    fn average<V: QuadLanes>(&mut self, v: V, sizes: [usize; 3], piece: &[f64], range: [f64; 2], net: &mut [Quad]) {
        let ([p, k, width], [low, high]) = (sizes, range);
        let (row, bezier) = (p * k + 1, &self.bezier[..(p + 1) * width]);
        let (xs, rest) = self.table[..3 * (p + 1) * row].split_at_mut((p + 1) * row);
        let (ys, products) = rest.split_at_mut((p + 1) * row);
        (xs[0], ys[0]) = (1.0, 1.0);
        for i in 0..if p > 0 { k + 1 } else { 0 } {
            xs[row + i] = self.binomials[1][i] * ((piece[i] - low) / (high - low));
            ys[row + i] = self.binomials[1][i] * ((high - piece[i]) / (high - low));
        }
        for powers in [&mut *xs, &mut *ys] {
            for j in 2..p + 1 {
                let (lower, own) = powers.split_at_mut(j * row);
                convolve(&lower[row..][..k + 1], &lower[(j - 1) * row..][..(j - 1) * k + 1], &mut own[..j * k + 1]);
            }
        }
        for j in 0..p + 1 {
            let product = &mut products[j * row..][..row];
            convolve(&xs[j * row..][..j * k + 1], &ys[(p - j) * row..][..(p - j) * k + 1], product);
            let factors = product.iter_mut().zip(&self.binomials[2][..row]);
            factors.for_each(|(factor, divisor)| *factor = *factor * self.binomials[0][j] / divisor);
        }
        for (i, point) in net[..row * width].chunks_exact_mut(width).enumerate() {
            for (lane, value) in point.iter_mut().enumerate() {
                let mut sum = v.splat(products[i]) * v.load(bezier[lane]);
                for j in 1..p + 1 {
                    sum = sum + v.splat(products[j * row + i]) * v.load(bezier[j * width + lane]);
                }
                *value = sum.quad();
            }
        }
    }
}

#[inline(always)]
fn convolve(a: &[f64], b: &[f64], product: &mut [f64]) {
    product.fill(0.0);
    for (i, a) in a.iter().enumerate() {
        product[i..].iter_mut().zip(b).for_each(|(sum, b)| *sum += a * b);
    }
}
