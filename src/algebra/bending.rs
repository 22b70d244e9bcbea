//! The polynomials from which the curvature of one span of a curve follows.
//!
//! A rational span is X = H / w. Its tangent T = H′ w − H w′ is X′ w², and T′ is H″ w − H w″. So X′ × X″ is
//! T × T′ / w⁴, and the curvature is |T × T′| w² / |T|³.

use super::span::KnotSpan;
use super::{Ball, Coefficient, FirstDerivatives, Homogeneous, Polynomial, SpanNet, wedge};
use crate::geometry::spline::Geometry;
use crate::kernel::Axis;
use crate::kernel::rounding::normaliser;
use crate::{Context, Result};

/// A curve in the plane or in space, with the scale at which its spans are formed.
pub(crate) struct ScaledCurve<'a> {
    pub(crate) geometry: &'a Geometry,
    /// The power of two that brings the size to about 1.
    pub(crate) scale: f64,
}

/// The curvature of the scaled curve is |`binormal`| · `factor` / |`tangent`|³.
pub(crate) struct Bending {
    pub(crate) tangent: Vec<Polynomial<Ball>>,
    /// It has one coordinate for a curve in the plane.
    pub(crate) binormal: Vec<Polynomial<Ball>>,
    pub(crate) factor: Polynomial<Ball>,
}

impl<'a> ScaledCurve<'a> {
    pub(crate) fn new(geometry: &'a Geometry) -> Result<Self> {
        let (shape, net) = (geometry.shape(), geometry.net());
        if shape.directions() != 1 || !matches!(net.dimension, 2 | 3) {
            let (kind, dimension) = (shape.kind(), net.dimension);
            fail!(Unsupported, "this needs a curve of dimension 2 or 3, not a {kind} of dimension {dimension}");
        }
        Ok(Self { geometry, scale: normaliser(net.extent()) })
    }

    pub(crate) fn bending(&self, span: &KnotSpan, cx: &Context) -> Result<Bending> {
        let origin = self.geometry.net().point(span.first[0]);
        let net = SpanNet::<Ball>::new(self.geometry, span, origin, self.scale);
        let homogeneous = |net: &SpanNet<Ball>| net.polynomials(cx).map(|parts| Homogeneous::new(parts, origin.len()));
        let slope = net.derivative(Axis::U);
        let mut first = FirstDerivatives { position: homogeneous(&net)?, slopes: vec![homogeneous(&slope)?] };
        let tangent = first.direction(cx)?;
        first.slopes = vec![homogeneous(&slope.derivative(Axis::U))?];
        // The cube of a short span's tangent could underflow.
        let longest = tangent.iter().map(Polynomial::magnitude).fold(0.0, f64::max);
        let unit = if longest > 0.0 { normaliser(longest) } else { 1.0 };
        let [tangent, change] = [tangent, first.direction(cx)?]
            .map(|vector| vector.iter().map(|coordinate| coordinate.scaled(unit)).collect::<Vec<_>>());
        let factor = Polynomial::constant(self.geometry.shape(), Ball::number(unit));
        let factor = first.weighted(factor.into(), 2, cx)?.into_scalar();
        Ok(Bending { binormal: wedge(&tangent, &change, cx)?, tangent, factor })
    }
}
