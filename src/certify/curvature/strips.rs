//! How much of a span lies so near to an edge in space that convexity may leave it out.

use crate::algebra::forms::ScaledSurface;
use crate::algebra::{Ball, Coefficient, FirstDerivatives, Polynomial, SpanEdge, Subpatch};
use crate::certify::range::{NARROWEST, PoleRemainder, SINGULAR_WIDTH, TaylorModel};
use crate::geometry::bezier::Shape;
use crate::geometry::vector;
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
    let weight = match &span.position.weight {
        Some(weight) => weight.components[0].clone().into_patch(cx)?,
        None => Polynomial::constant(Shape::Patch(0, 0), Ball::number(1.0)),
    };
    // The velocity across the edge times w², and then w. The span's own tangents would not serve for a triangle, since
    // the edge is one of the square that stands for it.
    let (rate, mut parts) = (weight.derivative(edge.axis), Vec::new());
    for coordinate in &span.position.point.components {
        let coordinate = coordinate.clone().into_patch(cx)?;
        let velocity = coordinate.derivative(edge.axis).product(&weight, cx)?;
        parts.push(velocity.difference(&coordinate.product(&rate, cx)?, cx)?);
    }
    let (mut strip, mut width) = (Subpatch::whole(parts.into_iter().chain([weight]), cx)?, 1.0);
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
