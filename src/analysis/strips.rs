//! How much of a span lies so near to an edge in space that convexity may leave it out.

use super::forms::{Homogeneous, Surface};
use crate::algebra::span::UNIT_SQUARE;
use crate::algebra::{Ball, Coefficient, Polynomial};
use crate::certify::range::{Enclosure, NARROWEST, SINGULAR_WIDTH};
use crate::geometry::bezier::Shape;
use crate::geometry::vector;
use crate::{Context, Result};

/// No point of a strip is further from its edge than this part of the surface's size: 0.4%, with room for rounding.
const THIN: f64 = 0.0039;

/// The width of a strip along an edge that is proved thin, as a part of the span, or else 0. A small weight can put
/// most of a surface into very few parameters.
pub(super) fn thin_width(
    surface: &Surface,
    position: &Homogeneous<Ball>,
    (axis, end): (usize, usize),
    cx: &Context,
) -> Result<f64> {
    let weight = match &position.weight {
        Some(weight) => weight.components[0].clone().into_patch(cx)?,
        None => Polynomial::constant(Shape::Patch(0, 0), Ball::number(1.0)),
    };
    // The velocity across the edge times w², and then w.
    let (rate, mut parts) = (weight.derivative(axis), Vec::new());
    for coordinate in &position.point.components {
        let coordinate = coordinate.clone().into_patch(cx)?;
        let velocity = coordinate.derivative(axis).product(&weight, cx)?;
        parts.push(Enclosure::new(velocity.difference(&coordinate.product(&rate, cx)?, cx)?, cx)?);
    }
    parts.push(Enclosure::new(weight, cx)?);
    let mut width = 1.0;
    while width > NARROWEST {
        width *= 0.5;
        for part in &mut parts {
            let [low, high] = part.halves(axis, cx)?;
            *part = if end == 0 { low } else { high };
        }
        let speed = vector::length(&[0, 1, 2].map(|k| parts[k].magnitude()));
        let least = parts[3].model(UNIT_SQUARE).range[0].max(0.0);
        if width <= 2.0 * SINGULAR_WIDTH && speed * width < THIN * surface.size * surface.scale * least * least {
            return Ok(width);
        }
    }
    Ok(0.0)
}
