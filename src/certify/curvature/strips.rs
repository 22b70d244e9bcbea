//! How much of a span lies so near to an edge in space that convexity may leave it out.

use crate::algebra::forms::ScaledSurface;
use crate::algebra::{Ball, Coefficient, FirstDerivatives, Homogeneous, Polynomial, SpanEdge, Subpatch};
use crate::certify::range::{NARROWEST, PoleRemainder, SINGULAR_WIDTH, TaylorModel};
use crate::geometry::bezier::Shape;
use crate::geometry::vector;
use crate::kernel::Axis;
use crate::{Context, Result};

/// No point of a strip is further from its edge than this part of the surface's size: 0.4%, with room for rounding.
const THIN: f64 = 0.0039;

/// The width of a strip along an edge that is proved thin, as a part of the span, or else 0. A small weight can put
/// most of a surface into very few parameters, so the width is halved until it times the speed is small enough.
pub(super) fn thin_width(
    surface: &ScaledSurface,
    span: &FirstDerivatives<Ball>,
    edge: SpanEdge,
    cx: &Context,
) -> Result<f64> {
    // The edge is one of the unit square, so a triangle becomes a patch before it is differentiated.
    let parts = span.position.parts().map(|part| part.clone().into_patch(cx)).collect::<Result<Vec<_>>>()?;
    let slopes = Axis::BOTH.map(|axis| Homogeneous::new(parts.iter().map(|part| part.derivative(axis)).collect(), 3));
    let weight = parts.get(3).cloned().unwrap_or(Polynomial::constant(Shape::Patch(0, 0), Ball::number(1.0)));
    let patch = FirstDerivatives { position: Homogeneous::new(parts, 3), slopes: slopes.into() };
    // The polynomials are the velocity across the edge times w², and then w.
    let parts = patch.tangent(edge.axis, cx)?.components.into_iter().chain([weight]);
    let (mut strip, mut width) = (Subpatch::whole(parts, cx)?, 1.0);
    while width > NARROWEST {
        strip = strip.half(edge, cx)?;
        width *= 0.5;
        let speed = vector::length(&[0, 1, 2].map(|k| strip.polynomials[k].magnitude()));
        let least = TaylorModel::of(&strip.polynomials[3], &PoleRemainder::default(), strip.region).range[0].max(0.0);
        if width <= 2.0 * SINGULAR_WIDTH && speed * width < THIN * surface.size * surface.scale * least * least {
            return Ok(width);
        }
    }
    Ok(0.0)
}
