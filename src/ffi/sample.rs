//! Values, derivatives, normals, curvature, grids and basis functions.

use super::{Buffer, Out, bezkit_context, bezkit_geometry, bezkit_status, boundary, copied, slice};
use crate::geometry::evaluate::GeometryView;
use crate::kernel::check;
use crate::{Knots, Parameters, Quantity, Result};

/// What to evaluate: one of BEZKIT_QUANTITY_*, or an order above 0 for the value and all derivatives up to that
/// order. A curve then gives `order + 1` vectors: C, C', C'' and so on. A surface or triangle gives
/// `(order + 1) * (order + 2) / 2`: S, Su, Sv, Suu, Suv, Svv and so on. At a knot they are those of the span after it,
/// except at the end of the domain.
pub type bezkit_quantity = i32;

/// The value: `dimension` numbers.
pub const BEZKIT_QUANTITY_POINT: bezkit_quantity = 0;
/// The unit normal, `dimension` numbers: along Su x Sv for a surface in space, to the left for a curve of dimension 2,
/// and towards the centre of curvature for other curves. At a pole it is the limit, and without a limit it is NaN.
pub const BEZKIT_QUANTITY_NORMAL: bezkit_quantity = -1;
/// For a curve one number, which in dimension 2 is negative in a right turn. For a surface in space four: the
/// Gaussian, the mean, the lower and the higher principal curvature, positive where it bends towards the normal. NaN
/// where the first derivatives span no tangent or tangent plane.
pub const BEZKIT_QUANTITY_CURVATURE: bezkit_quantity = -2;

fn quantity_from(quantity: bezkit_quantity) -> Result<Quantity> {
    Ok(match quantity {
        BEZKIT_QUANTITY_POINT => Quantity::Point,
        BEZKIT_QUANTITY_NORMAL => Quantity::Normal,
        BEZKIT_QUANTITY_CURVATURE => Quantity::Curvature,
        1.. => Quantity::Derivatives(quantity as usize),
        _ => fail!(InvalidInput, "quantity is {quantity}, but must be an order or one of BEZKIT_QUANTITY_*"),
    })
}

fn uniform_length(degree: usize, point_count: usize) -> Result<usize> {
    check::degree(degree)?;
    require!(point_count > degree, "point_count is {point_count}, but degree {degree} needs at least {}", degree + 1);
    match point_count.checked_add(degree + 1) {
        Some(length) => Ok(length),
        None => fail!(LimitExceeded, "point_count is {point_count}, so the number of knots overflows"),
    }
}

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
    let quantity = BEZKIT_QUANTITY_POINT;
    unsafe { bezkit_geometry_sample(context, geometry, quantity, parameters, count, values, capacity, size) }
}

/// As bezkit_geometry_evaluate(), for any quantity. Your buffer needs `count` times the numbers of one result.
///
/// Errors: those of bezkit_geometry_evaluate(); BEZKIT_UNSUPPORTED for normals or curvature of a curve of dimension 1,
/// or of a surface whose dimension is not 3.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_geometry_sample(
    context: Option<&bezkit_context>,
    geometry: Option<&bezkit_geometry>,
    quantity: bezkit_quantity,
    parameters: *const f64,
    count: usize,
    values: *mut f64,
    capacity: usize,
    size: *mut usize,
) -> bezkit_status {
    boundary(context, |cx| unsafe {
        let (view, quantity) =
            (GeometryView::from(bezkit_geometry::get("geometry", geometry)?), quantity_from(quantity)?);
        let places = Parameters::List(slice("parameters", parameters, count.saturating_mul(view.knots.len()))?);
        Buffer::new("values", values, capacity, size)?
            .write_with(view.sample_size(places, quantity)?, || view.sample(places, quantity, cx))
    })
}

/// As bezkit_geometry_sample(), but faster, at each `u` of a surface with each `v`. Your buffer takes
/// `count_u * count_v` results, with v running fastest.
///
/// Errors: those of bezkit_geometry_sample(); BEZKIT_INVALID_INPUT for a curve or triangle.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_geometry_sample_grid(
    context: Option<&bezkit_context>,
    geometry: Option<&bezkit_geometry>,
    quantity: bezkit_quantity,
    u: *const f64,
    count_u: usize,
    v: *const f64,
    count_v: usize,
    values: *mut f64,
    capacity: usize,
    size: *mut usize,
) -> bezkit_status {
    boundary(context, |cx| unsafe {
        let (view, quantity) =
            (GeometryView::from(bezkit_geometry::get("geometry", geometry)?), quantity_from(quantity)?);
        let grid = Parameters::Grid(slice("u", u, count_u)?, slice("v", v, count_v)?);
        Buffer::new("values", values, capacity, size)?
            .write_with(view.sample_size(grid, quantity)?, || view.sample(grid, quantity, cx))
    })
}

/// Writes `point_count + degree + 1` whole-number knots to your buffer, for the domain [0, point_count - degree]. If
/// `clamped` is not 0 the ends are repeated, so that a curve starts and ends at a control point.
///
/// Errors: BEZKIT_INVALID_INPUT unless `point_count` is above `degree`; BEZKIT_BUFFER_TOO_SMALL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_knots_uniform(
    context: Option<&bezkit_context>,
    degree: usize,
    point_count: usize,
    clamped: i32,
    knots: *mut f64,
    capacity: usize,
    size: *mut usize,
) -> bezkit_status {
    boundary(context, |cx| unsafe {
        let make = if clamped != 0 { Knots::clamped_uniform } else { Knots::uniform };
        let (knots, length) = (Buffer::new("knots", knots, capacity, size)?, uniform_length(degree, point_count)?);
        knots.write_with(length, || {
            cx.afford(length.saturating_mul(size_of::<f64>()))?;
            Ok(make(degree, point_count)?.values)
        })
    })
}

/// Writes the `degree + 1` B-spline basis functions that are not zero at `t` to your buffer, then their derivatives up
/// to `order`: `(order + 1) * (degree + 1)` numbers. `first`, which may be NULL, gets the index of the first function.
/// On clamped uniform knots for `degree + 1` points, these are the Bernstein polynomials.
///
/// Errors: BEZKIT_INVALID_INPUT for bad knots, or `t` outside their domain; BEZKIT_BUFFER_TOO_SMALL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_knots_basis(
    context: Option<&bezkit_context>,
    degree: usize,
    knots: *const f64,
    knot_count: usize,
    t: f64,
    order: usize,
    first: *mut usize,
    values: *mut f64,
    capacity: usize,
    size: *mut usize,
) -> bezkit_status {
    boundary(context, |cx| unsafe {
        let (first, values) = (Out::optional("first", first)?, Buffer::new("values", values, capacity, size)?);
        let (index, functions) =
            Knots::new(degree, copied("knots", knots, knot_count, cx)?)?.basis_functions(t, order)?;
        values.write(&functions)?;
        first.set(index)
    })
}
