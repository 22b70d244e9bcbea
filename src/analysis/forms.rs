//! The fundamental forms of one span, as numerators over powers of its weight function w.
//!
//! The normal Y = Xu × Xv is not normalised, so L, M and N are |Y| times those of the textbooks.

use crate::algebra::span::{Span, Window};
use crate::algebra::{Coefficient, Field, Polynomial};
use crate::geometry::bezier::Shape;
use crate::geometry::spline::Geometry;
use crate::geometry::vector;
use crate::kernel::rounding::normaliser;
use crate::{Context, Result};

/// A surface in space, with the scale at which it is computed with.
pub(super) struct Surface<'a> {
    pub(super) geometry: &'a Geometry,
    /// The diagonal of the box around the control points.
    pub(super) size: f64,
    /// The power of two that brings the size to about 1.
    pub(super) scale: f64,
}

impl<'a> Surface<'a> {
    pub(super) fn new(geometry: &'a Geometry) -> Result<Self> {
        let net = geometry.net();
        if geometry.shape().directions() != 2 || net.dimension != 3 {
            let (kind, dimension) = (geometry.shape().kind(), net.dimension);
            fail!(Unsupported, "this needs a surface of dimension 3, not a {kind} of dimension {dimension}");
        }
        let coordinates = |k: usize| net.points[k..].iter().step_by(3).copied();
        let sides =
            [0, 1, 2].map(|k| coordinates(k).fold(f64::MIN, f64::max) - coordinates(k).fold(f64::MAX, f64::min));
        let size = vector::length(&sides);
        Ok(Self { geometry, size, scale: normaliser(size) })
    }

    /// The corner control point that is nearest to another. At a pole, that origin makes small terms exact zeros.
    pub(super) fn origin(&self, span: &Span) -> &'a [f64] {
        let (places, net) = (span.places(self.geometry), self.geometry.net());
        let (q, last) = (self.geometry.shape().degrees()[1], places.len() - 1);
        let second = if let Shape::Triangle(_) = self.geometry.shape() { last } else { q };
        let sides =
            [[0, second], [0, last - q], [last, last - q], [last, q]].map(|ends| ends.map(|at| net.point(places[at])));
        let shortest =
            sides.into_iter().min_by(|a, b| vector::distance(a[0], a[1]).total_cmp(&vector::distance(b[0], b[1])));
        shortest.unwrap_or(sides[0])[0]
    }

    /// The indices of the control points of a patch's span in the line at `offset` from an edge.
    fn line(&self, span: &Span, (axis, end): (usize, usize), offset: usize) -> Vec<usize> {
        let (places, degrees) = (span.places(self.geometry), self.geometry.shape().degrees());
        let (line, strides) = (if end == 0 { offset } else { degrees[axis] - offset }, [degrees[1] + 1, 1]);
        (0..=degrees[1 - axis]).map(|i| places[line * strides[axis] + i * strides[1 - axis]]).collect()
    }

    /// How many lines of control points and weights repeat the one nearest to an edge of a patch's span.
    pub(super) fn repeated_lines(&self, span: &Span, edge: (usize, usize)) -> usize {
        let (net, first) = (self.geometry.net(), self.line(span, edge, 0));
        let is_same = |(a, &b): (usize, &usize)| net.point(a) == net.point(b) && net.weight(a) == net.weight(b);
        let offsets = 1..=self.geometry.shape().degrees()[edge.0];
        offsets.take_while(|&offset| self.line(span, edge, offset).into_iter().zip(&first).all(is_same)).count()
    }

    /// Whether a span consists of straight lines from this edge that all pass through exactly one point.
    pub(super) fn is_cone(&self, span: &Span, edge: (usize, usize)) -> bool {
        let (net, shape) = (self.geometry.net(), self.geometry.shape());
        matches!(shape, Shape::Patch(..))
            && shape.degrees()[edge.0] == 1
            && self.line(span, edge, 0).windows(2).all(|pair| net.point(pair[0]) == net.point(pair[1]))
    }

    pub(super) fn tangents<C: Coefficient>(&self, span: &Span, cx: &Context) -> Result<Tangents<C>> {
        let window = Window::new(self.geometry, span, self.origin(span), self.scale);
        let partials = [0, 1].map(|axis| window.derivative(axis));
        let slopes = [Homogeneous::new(&partials[0], cx)?, Homogeneous::new(&partials[1], cx)?];
        Ok(Tangents { position: Homogeneous::new(&window, cx)?, slopes, partials })
    }
}

/// The point times w, and w if the span is rational; or a derivative of both.
pub(super) struct Homogeneous<C> {
    pub(super) point: Field<C>,
    pub(super) weight: Option<Field<C>>,
}

impl<C: Coefficient> Homogeneous<C> {
    fn new(window: &Window<C>, cx: &Context) -> Result<Self> {
        let mut components = window.polynomials(cx)?;
        let weight = components.drain(3..).next().map(Field::from);
        Ok(Self { point: Field { components, factors: Vec::new() }, weight })
    }

    /// The direction in which the values approach an edge where they vanish to the given `order`.
    fn along_edge(&self, axis: usize, end: usize, order: usize) -> Self {
        let inwards = (1.0 - 2.0 * end as f64) / self.point.components[0].shape.degrees()[axis].max(1) as f64;
        let edge = |field: &Field<C>| {
            let leading = |component: &Polynomial<C>| {
                (0..order).fold(component.clone(), |part, _| part.derivative(axis).scaled(inwards)).edge(axis, end)
            };
            Field { components: field.components.iter().map(leading).collect(), factors: Vec::new() }
        };
        Self { point: edge(&self.point), weight: self.weight.as_ref().map(edge) }
    }
}

/// A span with its first derivatives.
pub(super) struct Tangents<C> {
    pub(super) position: Homogeneous<C>,
    slopes: [Homogeneous<C>; 2],
    partials: [Window<C>; 2],
}

impl<C: Coefficient> Tangents<C> {
    /// Keeps only the values where the parameter of `axis` is at its `end`. The second form is then not available.
    /// If the derivative across vanishes there to some `order`, the normal has the direction of its limit.
    pub(super) fn along_edge(self, axis: usize, end: usize, order: usize) -> Self {
        let slopes = [0, 1].map(|k| self.slopes[k].along_edge(axis, end, if k == axis { order } else { 0 }));
        Self { position: self.position.along_edge(axis, end, 0), slopes, partials: self.partials }
    }

    /// `field` times a power of w.
    pub(super) fn weighted(&self, field: Field<C>, power: usize, cx: &Context) -> Result<Field<C>> {
        let Some(weight) = &self.position.weight else { return Ok(field) };
        (0..power).try_fold(field, |field, _| field.product(weight, cx))
    }

    /// `field` over a power of w.
    pub(super) fn unweighted(&self, field: Field<C>, power: usize) -> Result<Field<C>> {
        match &self.position.weight {
            Some(weight) => field.over(&weight.components[0], power),
            None => Ok(field),
        }
    }

    /// Xu or Xv, times w².
    pub(super) fn tangent(&self, axis: usize, cx: &Context) -> Result<Field<C>> {
        let (position, slope) = (&self.position, &self.slopes[axis]);
        let (Some(weight), Some(rate)) = (&position.weight, &slope.weight) else { return Ok(slope.point.clone()) };
        slope.point.product(weight, cx)?.difference(&position.point.product(rate, cx)?, cx)
    }

    /// Y times w³.
    pub(super) fn normal(&self, cx: &Context) -> Result<Field<C>> {
        let (p, [u, v]) = (&self.position, &self.slopes);
        let cross = u.point.cross(&v.point, cx)?;
        let (Some(w), Some(wu), Some(wv)) = (&p.weight, &u.weight, &v.weight) else { return Ok(cross) };
        let mixed = u.point.product(wv, cx)?.difference(&v.point.product(wu, cx)?, cx)?;
        cross.product(w, cx)?.sum(&p.point.cross(&mixed, cx)?, cx)
    }

    /// E, F and G, times w⁴.
    pub(super) fn first_form(&self, cx: &Context) -> Result<[Field<C>; 3]> {
        let (u, v) = (self.tangent(0, cx)?, self.tangent(1, cx)?);
        Ok([u.dot(&u, cx)?, u.dot(&v, cx)?, v.dot(&v, cx)?])
    }

    /// L, M and N, times w⁴: the determinants of the homogeneous point, its slopes and a second derivative.
    pub(super) fn second_form(&self, normal: &Field<C>, cx: &Context) -> Result<[Field<C>; 3]> {
        let (p, [u, v]) = (&self.position, &self.slopes);
        let volume = p.weight.as_ref().map(|_| p.point.dot(&u.point.cross(&v.point, cx)?, cx)).transpose()?;
        let entry = |first: usize, second: usize| {
            let bend = Homogeneous::new(&self.partials[first].derivative(second), cx)?;
            let product = bend.point.dot(normal, cx)?;
            let (Some(weight), Some(volume)) = (&bend.weight, &volume) else { return Ok(product) };
            product.difference(&weight.product(volume, cx)?, cx)
        };
        Ok([entry(0, 0)?, entry(0, 1)?, entry(1, 1)?])
    }
}

/// a b − c d.
pub(super) fn minor<C: Coefficient>([a, b, c, d]: [&Field<C>; 4], cx: &Context) -> Result<Field<C>> {
    a.product(b, cx)?.difference(&c.product(d, cx)?, cx)
}

/// With D = Y · Y, the mean curvature is w `trace` / (2 D^1.5), and (κ1 − κ2)² is w² (B² − 4 A C) / D³. Formed thus,
/// the latter does not come from cancellation on a sphere, where A, B and C all vanish.
pub(super) struct ShapeOperator<C> {
    pub(super) trace: Field<C>,
    pub(super) deviation: [Field<C>; 3],
}

impl<C: Coefficient> ShapeOperator<C> {
    pub(super) fn new([e, f, g]: &[Field<C>; 3], [l, m, n]: &[Field<C>; 3], cx: &Context) -> Result<Self> {
        let (en, gl) = (e.product(n, cx)?, g.product(l, cx)?);
        Ok(Self {
            trace: en.sum(&gl, cx)?.difference(&(f * 2.0).product(m, cx)?, cx)?,
            deviation: [minor([e, m, f, l], cx)?, en.difference(&gl, cx)?, minor([f, n, g, m], cx)?],
        })
    }
}

/// The only component of a scalar polynomial field.
pub(super) fn scalar<C>(mut field: Field<C>) -> Polynomial<C> {
    field.components.swap_remove(0)
}
