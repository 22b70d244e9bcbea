//! Plans: one reduction applied to whole arrays.

use super::arguments::check_apart;
use super::geometry::{bezkit_shape, shape_from};
use super::options::bezkit_options;
use super::{Buffer, Out, bezkit_context, bezkit_status, boundary, free, required, slice};
use crate::{Plan, Result};

/// The prepared reduction of polynomial Bezier functions of one shape, degree and dimension. It never changes.
pub struct bezkit_plan(Plan);

/// The sizes of a plan's input and output.
#[repr(C)]
pub struct bezkit_plan_info {
    /// The degrees of each result in u and v. A curve has 0 in v, and a triangle its degree in both.
    pub degree: [usize; 2],
    /// How many numbers each source has: its control points times the dimension.
    pub input_length: usize,
    /// How many numbers each result has.
    pub output_length: usize,
}

impl bezkit_plan {
    fn info(&self) -> bezkit_plan_info {
        let [input_length, output_length] = [self.0.source(), self.0.target()].map(|s| s.count() * self.0.dimension());
        bezkit_plan_info { degree: self.0.target().degrees(), input_length, output_length }
    }

    /// How many sources an input of `length` numbers holds.
    fn count(&self, length: usize) -> Result<usize> {
        let each = self.info().input_length;
        require!(length.is_multiple_of(each), "length is {length}, but each source has {each} numbers");
        Ok(length / each)
    }
}

/// Prepares the degree, method and ends of `options` for sources of the given shape, degrees and dimension. Curves and
/// triangles ignore `degree_v`. A plan never splits, so leave the tolerance at 0. Free `result` with
/// bezkit_plan_free().
///
/// Errors: BEZKIT_INVALID_INPUT for a bad option; BEZKIT_UNSUPPORTED for options that have no fixed operator, such as
/// a tolerance or BEZKIT_METHOD_MINIMAX; BEZKIT_CANCELLED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_plan_new(
    context: Option<&bezkit_context>,
    shape: bezkit_shape,
    degree_u: usize,
    degree_v: usize,
    dimension: usize,
    options: *const bezkit_options,
    result: *mut *mut bezkit_plan,
) -> bezkit_status {
    boundary(context, |cx| unsafe {
        let (shape, options) = (shape_from(shape, degree_u, degree_v)?, bezkit_options::read_unsplit(options)?);
        Out::new("result", result)?.give(bezkit_plan(Plan::new(shape, dimension, &options, cx)?))
    })
}

/// Frees a plan. Never fails.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_plan_free(plan: *mut bezkit_plan) {
    unsafe { free(plan) }
}

/// Fills `info` with the degrees of the results and the lengths of one source and one result.
///
/// Errors: only the common ones.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_plan_describe(
    context: Option<&bezkit_context>,
    plan: Option<&bezkit_plan>,
    info: *mut bezkit_plan_info,
) -> bezkit_status {
    boundary(context, |_| unsafe { Out::new("info", info)?.set(required("plan", plan)?.info()) })
}

/// Reduces the sources whose control points follow each other in the `length` numbers of `input`. Your buffer `output`
/// gets `output_length` numbers for each. `bounds` gets a proved bound for each, so it needs a capacity of
/// `length / input_length`; NULL skips the proofs. `size` concerns `output` alone.
/// The three arrays must not overlap. On one thread, nothing is allocated.
///
/// Errors: BEZKIT_INVALID_INPUT for a length that is no multiple of `input_length`, a number that is not finite, or an
/// overlap; BEZKIT_BUFFER_TOO_SMALL, also for a short `bounds`, whose size only the message then tells;
/// BEZKIT_CANCELLED, which alone leaves the outputs partly written.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_plan_apply(
    context: Option<&bezkit_context>,
    plan: Option<&bezkit_plan>,
    input: *const f64,
    length: usize,
    output: *mut f64,
    capacity: usize,
    size: *mut usize,
    bounds: *mut f64,
    bounds_capacity: usize,
) -> bezkit_status {
    boundary(context, |cx| unsafe {
        let (plan, input) = (required("plan", plan)?, slice("input", input, length)?);
        let count = plan.count(length)?;
        let needed = count.saturating_mul(plan.info().output_length);
        check_apart([
            ("input", input.as_ptr(), length),
            ("output", output, needed.min(capacity)),
            ("bounds", bounds, count.min(bounds_capacity)),
        ])?;
        Buffer::new("output", output, capacity, size)?.fill(needed, |output| {
            if bounds.is_null() {
                return Ok(plan.0.apply(input, output, None, cx)?);
            }
            Buffer::new("bounds", bounds, bounds_capacity, std::ptr::null_mut())?
                .fill(count, |bounds| Ok(plan.0.apply(input, output, Some(bounds), cx)?))
        })
    })
}
