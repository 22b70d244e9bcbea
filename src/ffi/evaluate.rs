//! Values and derivatives.

use super::arguments::{Buffer, slice};
use super::boundary::boundary;
use super::context::bezkit_context;
use super::geometry::bezkit_geometry;
use super::status::bezkit_status;
use crate::evaluate::View;
use crate::{Parameters, Quantity};

/// Writes the values at `count` places to your buffer: `count * dimension` numbers. `parameters` has one t for each
/// place on a curve, and a pair (u, v) otherwise.
///
/// Errors: BEZKIT_INVALID_INPUT for a place outside the domain; BEZKIT_BUFFER_TOO_SMALL; BEZKIT_CANCELLED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_geometry_evaluate(
    context: Option<&bezkit_context>,
    geometry: Option<&bezkit_geometry>,
    parameters: *const f64,
    count: usize,
    values: *mut f64,
    capacity: usize,
    size: *mut usize,
) -> bezkit_status {
    unsafe { bezkit_geometry_derivatives(context, geometry, parameters, count, 0, values, capacity, size) }
}

/// As bezkit_geometry_evaluate(), with all derivatives up to `order` after each value. A curve gives `order + 1`
/// vectors for each place: C, C', C'' and so on. A surface or triangle gives `(order + 1) * (order + 2) / 2`: S, Su,
/// Sv, Suu, Suv, Svv and so on. At a knot they are those of the span after it, except at the end of the domain.
///
/// Errors: those of bezkit_geometry_evaluate().
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_geometry_derivatives(
    context: Option<&bezkit_context>,
    geometry: Option<&bezkit_geometry>,
    parameters: *const f64,
    count: usize,
    order: usize,
    values: *mut f64,
    capacity: usize,
    size: *mut usize,
) -> bezkit_status {
    boundary(context, |cx| unsafe {
        let geometry = bezkit_geometry::get("geometry", geometry)?;
        let list = slice("parameters", parameters, count.saturating_mul(geometry.shape().directions()))?;
        let (view, places, quantity) = (View::from(geometry), Parameters::List(list), Quantity::Derivatives(order));
        Buffer::new("values", values, capacity, size)?
            .write_with(view.sample_size(places, quantity)?, || view.sample(places, quantity, cx))
    })
}
