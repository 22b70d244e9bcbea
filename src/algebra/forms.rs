//! The fundamental forms of one span, as numerators over powers of its weight function w.
//!
//! The normal Y = Xu × Xv is not normalised, so L, M and N are |Y| times those of the textbooks.

use super::span::KnotSpan;
use super::{Coefficient, Field, FirstDerivatives, Homogeneous, Polynomial, SpanEdge, SpanNet};
use crate::geometry::bezier::Shape;
use crate::geometry::spline::Geometry;
use crate::geometry::vector;
use crate::kernel::Axis;
use crate::kernel::rounding::normaliser;
use crate::{Context, Result};

/// A surface in space, with the scale at which its spans are formed.
pub(crate) struct ScaledSurface<'a> {
    pub(crate) geometry: &'a Geometry,
    /// The diagonal of the box around the control points.
    pub(crate) size: f64,
    /// The power of two that brings the size to about 1.
    pub(crate) scale: f64,
}

impl<'a> ScaledSurface<'a> {
    pub(crate) fn new(geometry: &'a Geometry) -> Result<Self> {
        let net = geometry.net();
        if geometry.shape().directions() != 2 || net.dimension != 3 {
            let (kind, dimension) = (geometry.shape().kind(), net.dimension);
            fail!(Unsupported, "this needs a surface of dimension 3, not a {kind} of dimension {dimension}");
        }
        let size = net.extent();
        Ok(Self { geometry, size, scale: normaliser(size) })
    }

    /// The origin for a span: a corner at its shortest side. If that side is a pole, the terms that vanish there then
    /// come out as exact zeros.
    pub(crate) fn origin(&self, span: &KnotSpan) -> &'a [f64] {
        let (places, net) = (span.places(self.geometry), self.geometry.net());
        let (q, last) = (self.geometry.shape().degrees()[1], places.len() - 1);
        let second = if let Shape::Triangle(_) = self.geometry.shape() { last } else { q };
        let sides =
            [[0, second], [0, last - q], [last, last - q], [last, q]].map(|ends| ends.map(|at| net.point(places[at])));
        let shortest =
            sides.into_iter().min_by(|a, b| vector::distance(a[0], a[1]).total_cmp(&vector::distance(b[0], b[1])));
        shortest.unwrap_or(sides[0])[0]
    }

    /// The control points and weights of a patch's span that lie `offset` steps in from an edge.
    fn line(&self, span: &KnotSpan, edge: SpanEdge, offset: usize) -> Vec<(&[f64], f64)> {
        let (places, net) = (span.places(self.geometry), self.geometry.net());
        edge.line(self.geometry.shape(), offset).map(|at| (net.point(places[at]), net.weight(places[at]))).collect()
    }

    /// How many lines of control points and weights repeat the one nearest to an edge of a patch's span.
    pub(crate) fn repeated_lines(&self, span: &KnotSpan, edge: SpanEdge) -> usize {
        let (first, degree) = (self.line(span, edge, 0), self.geometry.shape().degrees()[edge.axis]);
        (1..=degree).take_while(|&offset| self.line(span, edge, offset) == first).count()
    }

    /// Whether a span consists of straight lines from this edge that all pass through exactly one point.
    pub(crate) fn is_cone(&self, span: &KnotSpan, edge: SpanEdge) -> bool {
        matches!(self.geometry.shape(), Shape::Patch(p, q) if [p, q][edge.axis] == 1)
            && self.line(span, edge, 0).windows(2).all(|pair| pair[0].0 == pair[1].0)
    }

    pub(crate) fn span<C: Coefficient>(&self, span: &KnotSpan, cx: &Context) -> Result<SurfaceSpan<C>> {
        let net = SpanNet::new(self.geometry, span, self.origin(span), self.scale);
        let partials = Axis::BOTH.map(|axis| net.derivative(axis));
        let slopes = vec![homogeneous(&partials[0], cx)?, homogeneous(&partials[1], cx)?];
        Ok(SurfaceSpan { first: FirstDerivatives { position: homogeneous(&net, cx)?, slopes }, partials })
    }
}

fn homogeneous<C: Coefficient>(net: &SpanNet<C>, cx: &Context) -> Result<Homogeneous<C>> {
    Ok(Homogeneous::new(net.polynomials(cx)?, 3))
}

/// A span with its first derivatives, and the nets from which the second ones follow.
pub(crate) struct SurfaceSpan<C> {
    pub(crate) first: FirstDerivatives<C>,
    partials: [SpanNet<C>; 2],
}

impl<C: Coefficient> SurfaceSpan<C> {
    /// The values along one `edge`. If the derivative across the edge vanishes there to some `order`, its first
    /// derivative that does not vanish stands in for it, so that the normal has the direction of its limit.
    pub(crate) fn along_edge(&self, edge: SpanEdge, order: usize) -> FirstDerivatives<C> {
        let restricted = |values: &Homogeneous<C>, order: usize| {
            let inwards = [1.0, -1.0][edge.side] / values.point.shape().degrees()[edge.axis].max(1) as f64;
            let differentiated = |part: Polynomial<C>, _| part.derivative(edge.axis).scaled(inwards);
            let parts = values.parts().map(|part| (0..order).fold(part.clone(), differentiated).edge(edge));
            Homogeneous::new(parts.collect(), 3)
        };
        let slopes =
            Axis::BOTH.map(|axis| restricted(&self.first.slopes[axis], if axis == edge.axis { order } else { 0 }));
        FirstDerivatives { position: restricted(&self.first.position, 0), slopes: slopes.into() }
    }

    /// E, F and G, times w⁴.
    pub(crate) fn first_form(&self, cx: &Context) -> Result<[Field<C>; 3]> {
        let (u, v) = (self.first.tangent(Axis::U, cx)?, self.first.tangent(Axis::V, cx)?);
        Ok([u.dot(&u, cx)?, u.dot(&v, cx)?, v.dot(&v, cx)?])
    }

    /// L, M and N, times w⁴: the determinants of the homogeneous point, its slopes and a second derivative.
    pub(crate) fn second_form(&self, normal: &Field<C>, cx: &Context) -> Result<[Field<C>; 3]> {
        let (p, [u, v]) = (&self.first.position, Axis::BOTH.map(|axis| &self.first.slopes[axis].point));
        let volume = p.weight.as_ref().map(|_| p.point.dot(&u.cross(v, cx)?, cx)).transpose()?;
        let entry = |first: Axis, second: Axis| {
            let bend = homogeneous(&self.partials[first].derivative(second), cx)?;
            let product = bend.point.dot(normal, cx)?;
            let (Some(weight), Some(volume)) = (&bend.weight, &volume) else { return Ok(product) };
            product.difference(&weight.product(volume, cx)?, cx)
        };
        Ok([entry(Axis::U, Axis::U)?, entry(Axis::U, Axis::V)?, entry(Axis::V, Axis::V)?])
    }

    /// Numerators of the shape operator, from the second form: its trace T, and its deviations A, B and C from a
    /// multiple of the identity.
    ///
    /// With D = Y · Y, the mean curvature is w T / (2 D^1.5), and (κ1 − κ2)² is w² (B² − 4 A C) / D³. Since A, B and C
    /// all vanish on a sphere, the latter is not a small difference of large numbers there.
    pub(crate) fn shape_operator(&self, [l, m, n]: &[Field<C>; 3], cx: &Context) -> Result<[Field<C>; 4]> {
        let [e, f, g] = &self.first_form(cx)?;
        let (en, gl) = (e.product(n, cx)?, g.product(l, cx)?);
        let trace = en.sum(&gl, cx)?.difference(&(f * 2.0).product(m, cx)?, cx)?;
        Ok([trace, minor([e, m, f, l], cx)?, en.difference(&gl, cx)?, minor([f, n, g, m], cx)?])
    }
}

/// a b − c d.
pub(crate) fn minor<C: Coefficient>([a, b, c, d]: [&Field<C>; 4], cx: &Context) -> Result<Field<C>> {
    a.product(b, cx)?.difference(&c.product(d, cx)?, cx)
}
