//! Arithmetic on whole functions, and their proved range and sign.

use super::geometry::{bezkit_shape, shape_code, shape_from};
use super::pieces::bezkit_piece_info;
use super::{
    Buffer, Out, bezkit_context, bezkit_geometry, bezkit_status, boundary, element, free, required, slice, unknown,
};
use crate::kernel::check;
use crate::{Context, Field, PiecewiseField, Range, Result, Shape, Sign};

/// A computed function: a numerator of any dimension over a scalar denominator, whose coefficients may be zero or
/// negative. A field of a spline has a piece for each span. It never changes.
///
/// Two operands may have different knots and degrees, but they must have the same domain, unless one is a constant.
/// Derivatives and integrals are by the spline's own parameters. A result above degree 500, or beyond 1e300, is
/// BEZKIT_LIMIT_EXCEEDED.
pub struct bezkit_field(pub(super) PiecewiseField);

/// What a field is.
#[repr(C)]
pub struct bezkit_field_info {
    /// The kind of domain.
    pub shape: bezkit_shape,
    /// 1 if some piece has a denominator.
    pub is_rational: i32,
    /// The number of coordinates of a value.
    pub dimension: usize,
    /// The number of pieces.
    pub piece_count: usize,
    /// The highest degree in u and v of any numerator or denominator.
    pub degree: [usize; 2],
}

/// An operation on two fields: one of BEZKIT_OPERATION_*.
pub type bezkit_operation = i32;

/// a + b. Both must have the same dimension.
pub const BEZKIT_OPERATION_SUM: bezkit_operation = 1;
/// a - b. Both must have the same dimension.
pub const BEZKIT_OPERATION_DIFFERENCE: bezkit_operation = 2;
/// The product by component, or that of a scalar and a vector in either order.
pub const BEZKIT_OPERATION_PRODUCT: bezkit_operation = 3;
/// a / b, where b is a scalar that vanishes nowhere in the domain.
pub const BEZKIT_OPERATION_QUOTIENT: bezkit_operation = 4;
/// The dot product.
pub const BEZKIT_OPERATION_DOT: bezkit_operation = 5;
/// The cross product: a vector in three dimensions, and a scalar in two.
pub const BEZKIT_OPERATION_CROSS: bezkit_operation = 6;

/// The geometry to make of a field: one of BEZKIT_OUTPUT_*.
pub type bezkit_field_output = i32;

/// One Bezier function. Its degree is raised if that is needed to make its weights positive.
pub const BEZKIT_OUTPUT_BEZIER: bezkit_field_output = 1;
/// A spline of the field's degree, with the knots that make its weights positive. Not for a triangle.
pub const BEZKIT_OUTPUT_SPLINE: bezkit_field_output = 2;
/// The numerator alone. It is a spline, unless the field is one piece over the unit domain.
pub const BEZKIT_OUTPUT_NUMERATOR: bezkit_field_output = 3;
/// The denominator alone, in the same way.
pub const BEZKIT_OUTPUT_DENOMINATOR: bezkit_field_output = 4;

/// Proved bounds on a scalar function, rounding included.
#[repr(C)]
pub struct bezkit_range_info {
    /// No value is lower.
    pub low: f64,
    /// No value is higher.
    pub high: f64,
    /// The parameters of the lowest value found. A curve has only the first.
    pub low_at: [f64; 2],
    /// The parameters of the highest value found.
    pub high_at: [f64; 2],
}

/// The proved sign of a scalar function: one of BEZKIT_SIGN_*.
pub type bezkit_sign = i32;

/// The values come too near the tolerance to tell.
pub const BEZKIT_SIGN_UNDECIDED: bezkit_sign = 0;
/// Every value is within the tolerance of zero.
pub const BEZKIT_SIGN_ZERO: bezkit_sign = 1;
/// Every value is above zero.
pub const BEZKIT_SIGN_POSITIVE: bezkit_sign = 2;
/// Every value is below zero.
pub const BEZKIT_SIGN_NEGATIVE: bezkit_sign = 3;
/// No value is below minus the tolerance, but not all are proved to be above zero.
pub const BEZKIT_SIGN_NON_NEGATIVE: bezkit_sign = 4;
/// No value is above the tolerance, but not all are proved to be below zero.
pub const BEZKIT_SIGN_NON_POSITIVE: bezkit_sign = 5;
/// Some values are above the tolerance, and some are below minus the tolerance.
pub const BEZKIT_SIGN_MIXED: bezkit_sign = 6;

impl From<Range> for bezkit_range_info {
    fn from(Range { low, high, low_at, high_at }: Range) -> Self {
        Self { low, high, low_at, high_at }
    }
}

/// The body of the functions that make one field from another.
unsafe fn derive(
    context: Option<&bezkit_context>,
    field: Option<&bezkit_field>,
    result: *mut *mut bezkit_field,
    operation: impl FnOnce(&PiecewiseField, &Context) -> Result<PiecewiseField>,
) -> bezkit_status {
    boundary(context, |cx| unsafe {
        let result = Out::new("result", result)?;
        result.give(bezkit_field(operation(&required("field", field)?.0, cx)?))
    })
}

/// Makes a field with the values of a geometry. Free `result` with bezkit_field_free().
///
/// Errors: only the common ones.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_field_new(
    context: Option<&bezkit_context>,
    geometry: Option<&bezkit_geometry>,
    result: *mut *mut bezkit_field,
) -> bezkit_status {
    boundary(context, |cx| unsafe {
        let result = Out::new("result", result)?;
        result.give(bezkit_field(PiecewiseField::new(bezkit_geometry::get("geometry", geometry)?, cx)?))
    })
}

/// Makes a constant field from the `dimension` numbers at `value`. As an operand it suits any domain of its `shape`.
/// Free `result` with bezkit_field_free().
///
/// Errors: BEZKIT_INVALID_INPUT for dimension 0 or a number that is not finite.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_field_new_constant(
    context: Option<&bezkit_context>,
    shape: bezkit_shape,
    dimension: usize,
    value: *const f64,
    result: *mut *mut bezkit_field,
) -> bezkit_status {
    boundary(context, |_| unsafe {
        let (shape, result) = (shape_from(shape, 0, 0)?, Out::new("result", result)?);
        result.give(bezkit_field(Field::constant(shape, slice("value", value, dimension)?)?.into()))
    })
}

/// Frees the field. Never fails.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_field_free(field: *mut bezkit_field) {
    unsafe { free(field) }
}

/// Fills `info` with the shape, the dimension, the degrees and the number of pieces.
///
/// Errors: only the common ones.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_field_describe(
    context: Option<&bezkit_context>,
    field: Option<&bezkit_field>,
    info: *mut bezkit_field_info,
) -> bezkit_status {
    boundary(context, |_| unsafe {
        let (field, info) = (&required("field", field)?.0, Out::new("info", info)?);
        let (pieces, shape) = (&field.pieces, field.shape());
        info.set(bezkit_field_info {
            shape: shape_code(shape),
            is_rational: pieces.iter().any(|piece| piece.1.is_rational()).into(),
            dimension: field.dimension(),
            piece_count: pieces.len(),
            degree: shape.degrees(),
        })
    })
}

/// Copies the piece at `index`, as a field over the unit domain, and tells in `info` which parameters it stands for.
/// Pieces are listed with v running fastest. Either output may be NULL. Free `result` with bezkit_field_free().
///
/// Errors: BEZKIT_INVALID_INPUT for an index past the end.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_field_piece(
    context: Option<&bezkit_context>,
    field: Option<&bezkit_field>,
    index: usize,
    result: *mut *mut bezkit_field,
    info: *mut bezkit_piece_info,
) -> bezkit_status {
    boundary(context, |_| unsafe {
        let (result, info) = (Out::optional("result", result)?, Out::optional("info", info)?);
        let (span, piece) = element(&required("field", field)?.0.pieces, index)?;
        result.give(bezkit_field(piece.clone().into()))?;
        info.set(match piece.shape() {
            Shape::Triangle(_) => bezkit_piece_info::new(&[[1.0, 0.0], [0.0, 1.0], [0.0; 2]], 0.0),
            shape => bezkit_piece_info::new(&span.domain[..shape.directions()], 0.0),
        })
    })
}

/// Writes the values at `count` places to your buffer: `count * dimension` numbers. `parameters` has one t for each
/// place on a curve, and a pair (u, v) otherwise.
///
/// Errors: BEZKIT_INVALID_INPUT for a place outside the domain, or where the denominator is zero;
/// BEZKIT_BUFFER_TOO_SMALL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_field_evaluate(
    context: Option<&bezkit_context>,
    field: Option<&bezkit_field>,
    parameters: *const f64,
    count: usize,
    values: *mut f64,
    capacity: usize,
    size: *mut usize,
) -> bezkit_status {
    boundary(context, |cx| unsafe {
        let (field, values) = (&required("field", field)?.0, Buffer::new("values", values, capacity, size)?);
        let (shape, dimension) = (field.pieces[0].1.shape(), field.pieces[0].1.dimension());
        let places = slice("parameters", parameters, count.saturating_mul(shape.directions()))?;
        values.write_with(count.saturating_mul(dimension), || {
            let mut found = cx.with_capacity(count.saturating_mul(dimension))?;
            for place in places.chunks_exact(shape.directions()) {
                cx.tick(100 + shape.count() * dimension * (16 + shape.degrees()[0]))?;
                found.extend_from_slice(&field.evaluate(place)?);
            }
            Ok(found)
        })
    })
}

/// Applies an operation to two fields of any degrees and knots. Free `result` with bezkit_field_free().
///
/// Errors: BEZKIT_INVALID_INPUT for different domains, dimensions that do not fit the operation, or a divisor that
/// vanishes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_field_combine(
    context: Option<&bezkit_context>,
    a: Option<&bezkit_field>,
    operation: bezkit_operation,
    b: Option<&bezkit_field>,
    result: *mut *mut bezkit_field,
) -> bezkit_status {
    boundary(context, |cx| unsafe {
        let (a, b) = (&required("a", a)?.0, &required("b", b)?.0);
        let result = Out::new("result", result)?;
        let combined = match operation {
            BEZKIT_OPERATION_SUM => a.sum(b, cx),
            BEZKIT_OPERATION_DIFFERENCE => a.difference(b, cx),
            BEZKIT_OPERATION_PRODUCT => a.product(b, cx),
            BEZKIT_OPERATION_QUOTIENT => a.quotient(b, cx),
            BEZKIT_OPERATION_DOT => a.dot(b, cx),
            BEZKIT_OPERATION_CROSS => a.cross(b, cx),
            _ => Err(unknown("operation", operation, "OPERATION")),
        };
        result.give(bezkit_field(combined?))
    })
}

/// Multiplies every coordinate by `factor` and adds `term`. Free `result` with bezkit_field_free().
///
/// Errors: BEZKIT_INVALID_INPUT for a number that is not finite.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_field_scale(
    context: Option<&bezkit_context>,
    field: Option<&bezkit_field>,
    factor: f64,
    term: f64,
    result: *mut *mut bezkit_field,
) -> bezkit_status {
    let scale = |field: &PiecewiseField, cx: &Context| {
        check::finite("factor", &[factor])?;
        check::finite("term", &[term])?;
        (field * factor).sum(&Field::constant(field.shape(), &vec![term; field.dimension()])?.into(), cx)
    };
    unsafe { derive(context, field, result, scale) }
}

/// Takes one coordinate, as a scalar field. Free `result` with bezkit_field_free().
///
/// Errors: BEZKIT_INVALID_INPUT for an index past the dimension.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_field_component(
    context: Option<&bezkit_context>,
    field: Option<&bezkit_field>,
    index: usize,
    result: *mut *mut bezkit_field,
) -> bezkit_status {
    unsafe { derive(context, field, result, |field, _| field.component(index)) }
}

/// Raises the degrees. Curves and triangles ignore `degree_v`. Free `result` with bezkit_field_free().
///
/// Errors: BEZKIT_INVALID_INPUT for a degree below the field's.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_field_elevate(
    context: Option<&bezkit_context>,
    field: Option<&bezkit_field>,
    degree_u: usize,
    degree_v: usize,
    result: *mut *mut bezkit_field,
) -> bezkit_status {
    unsafe { derive(context, field, result, |field, cx| field.elevate([degree_u, degree_v], cx)) }
}

/// Takes a partial derivative. Each order raises the power of the denominator by one. Free `result` with
/// bezkit_field_free().
///
/// Errors: BEZKIT_INVALID_INPUT if a curve has an `order_v`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_field_derivative(
    context: Option<&bezkit_context>,
    field: Option<&bezkit_field>,
    order_u: usize,
    order_v: usize,
    result: *mut *mut bezkit_field,
) -> bezkit_status {
    unsafe { derive(context, field, result, |field, cx| field.derivative([order_u, order_v], cx)) }
}

/// Takes the derivative along `direction`, which has a number for each parameter and is not normalised. Free `result`
/// with bezkit_field_free().
///
/// Errors: BEZKIT_INVALID_INPUT for a wrong count or a number that is not finite.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_field_directional_derivative(
    context: Option<&bezkit_context>,
    field: Option<&bezkit_field>,
    direction: *const f64,
    direction_count: usize,
    result: *mut *mut bezkit_field,
) -> bezkit_status {
    unsafe {
        derive(context, field, result, |field, cx| {
            field.directional_derivative(slice("direction", direction, direction_count)?, cx)
        })
    }
}

/// Takes the antiderivative along `axis` that is zero at the start of the domain, and continuous across the knots. Free
/// `result` with bezkit_field_free().
///
/// Errors: BEZKIT_UNSUPPORTED for a rational field; BEZKIT_INVALID_INPUT for an axis that it does not have.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_field_antiderivative(
    context: Option<&bezkit_context>,
    field: Option<&bezkit_field>,
    axis: usize,
    result: *mut *mut bezkit_field,
) -> bezkit_status {
    unsafe { derive(context, field, result, |field, cx| field.antiderivative(axis, cx)) }
}

/// Writes the integral over the domain, which takes `dimension` numbers. A triangle has the area 1/2.
///
/// Errors: BEZKIT_UNSUPPORTED for a rational field.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_field_integral(
    context: Option<&bezkit_context>,
    field: Option<&bezkit_field>,
    value: *mut f64,
    capacity: usize,
    size: *mut usize,
) -> bezkit_status {
    boundary(context, |_| unsafe {
        Buffer::new("value", value, capacity, size)?.write(&required("field", field)?.0.integral()?)
    })
}

/// Makes a geometry of the field, to read its control points or to reduce it. Free `result` with
/// bezkit_geometry_free().
///
/// Errors: BEZKIT_INVALID_INPUT if the denominator vanishes; BEZKIT_LIMIT_EXCEEDED or BEZKIT_UNATTAINABLE if its
/// weights cannot be made positive in this form; BEZKIT_UNSUPPORTED for a triangle as a spline, and for a Bezier
/// function of a field that is not one piece over the unit domain.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_field_to_geometry(
    context: Option<&bezkit_context>,
    field: Option<&bezkit_field>,
    output: bezkit_field_output,
    result: *mut *mut bezkit_geometry,
) -> bezkit_status {
    boundary(context, |cx| unsafe {
        let (result, field) = (Out::new("result", result)?, &required("field", field)?.0);
        let not_single = || fail!(Unsupported, "the field is not one piece over the unit domain; ask for a spline");
        result.give(match (output, field.single()) {
            (BEZKIT_OUTPUT_BEZIER, Some(piece)) => piece.to_bezier(cx)?.into(),
            (BEZKIT_OUTPUT_BEZIER, None) => not_single()?,
            (BEZKIT_OUTPUT_SPLINE, _) => field.to_spline(cx)?.into(),
            (BEZKIT_OUTPUT_NUMERATOR, Some(piece)) => piece.numerator()?.into(),
            (BEZKIT_OUTPUT_NUMERATOR, None) => field.numerator(cx)?.into(),
            (BEZKIT_OUTPUT_DENOMINATOR, Some(piece)) => piece.denominator(cx)?.into(),
            (BEZKIT_OUTPUT_DENOMINATOR, None) => field.denominator(cx)?.into(),
            _ => Err(unknown("output", output, "OUTPUT"))?,
        })
    })
}

/// Proves bounds on a scalar field of any number of pieces, each within `accuracy` of a value that it takes.
///
/// Errors: BEZKIT_INVALID_INPUT if the field is not scalar or its denominator vanishes; BEZKIT_UNATTAINABLE if the
/// accuracy is out of reach.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_field_range(
    context: Option<&bezkit_context>,
    field: Option<&bezkit_field>,
    accuracy: f64,
    range: *mut bezkit_range_info,
) -> bezkit_status {
    boundary(context, |cx| unsafe {
        Out::new("range", range)?.set(required("field", field)?.0.range(accuracy, cx)?.into())
    })
}

/// Proves the sign of a scalar field of any number of pieces. Values within `tolerance` of zero, which may be 0, count
/// as zero.
///
/// Errors: BEZKIT_INVALID_INPUT if the field is not scalar or its denominator vanishes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_field_sign(
    context: Option<&bezkit_context>,
    field: Option<&bezkit_field>,
    tolerance: f64,
    sign: *mut bezkit_sign,
) -> bezkit_status {
    boundary(context, |cx| unsafe {
        Out::new("sign", sign)?.set(match required("field", field)?.0.sign(tolerance, cx)? {
            Sign::Undecided => BEZKIT_SIGN_UNDECIDED,
            Sign::Zero => BEZKIT_SIGN_ZERO,
            Sign::Positive => BEZKIT_SIGN_POSITIVE,
            Sign::Negative => BEZKIT_SIGN_NEGATIVE,
            Sign::NonNegative => BEZKIT_SIGN_NON_NEGATIVE,
            Sign::NonPositive => BEZKIT_SIGN_NON_POSITIVE,
            Sign::Mixed => BEZKIT_SIGN_MIXED,
        })
    })
}
