//! The curvature of a curve, and the roots of a field over one.

use super::field::{bezkit_field, bezkit_range_info};
use super::{Buffer, Out, bezkit_context, bezkit_geometry, bezkit_status, boundary, free, required, unknown};
use crate::{CurveAnalysis, RootKind};

/// How many roots an interval is proved to hold: one of BEZKIT_ROOT_*.
pub type bezkit_root_kind = i32;

/// The field cannot be told from zero here, but it may have no root. A double root is usually of this kind.
pub const BEZKIT_ROOT_POSSIBLE: bezkit_root_kind = 0;
/// There is a root, and there may be more.
pub const BEZKIT_ROOT_AT_LEAST_ONE: bezkit_root_kind = 1;
/// There is one root, and no other.
pub const BEZKIT_ROOT_EXACTLY_ONE: bezkit_root_kind = 2;
/// The field is zero throughout, except perhaps at the last parameter, if it jumps there.
pub const BEZKIT_ROOT_EVERYWHERE: bezkit_root_kind = 3;

/// An interval of parameters in which a field is zero, or may be.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct bezkit_root_info {
    /// The first and the last parameter. They are equal if the root is known exactly.
    pub interval: [f64; 2],
    /// What is proved about the interval.
    pub kind: bezkit_root_kind,
    /// Always 0.
    pub reserved: i32,
}

/// What an analysis has found out about one curve. It never changes.
pub struct bezkit_curve_analysis(CurveAnalysis);

/// What is proved about a curve outside its singular intervals. Corners at knots do not count as curvature.
#[repr(C)]
pub struct bezkit_curve_analysis_info {
    /// The unit normal of the curve's plane, whose largest coordinate is positive. NaN if the curve is not planar.
    pub normal: [f64; 3],
    /// The curvature. For a planar curve it is signed, and positive where that turns anticlockwise around the normal.
    pub curvature: bezkit_range_info,
    /// A lower and an upper bound on the smallest radius of curvature. The upper one is infinite if the curve may be
    /// straight, and the lower one too if it is exactly straight.
    pub smallest_radius: [f64; 2],
    /// A parameter at which the radius is at most the upper bound.
    pub smallest_radius_at: f64,
}

/// A list of intervals that the analysis of a curve has found: one of BEZKIT_INTERVALS_*.
pub type bezkit_intervals = i32;

/// The intervals across which the curvature of a planar curve changes its sign.
pub const BEZKIT_INTERVALS_INFLECTIONS: bezkit_intervals = 1;
/// The intervals hold the cusps, and all other points where the tangent vanishes, or nearly.
pub const BEZKIT_INTERVALS_SINGULAR: bezkit_intervals = 2;

/// Writes separate intervals, in rising order, that hold all roots of a scalar field over a curve's domain. They are
/// as narrow as rounding allows. A jump across zero is no root. Asking for the size takes as long as the search.
///
/// Errors: BEZKIT_INVALID_INPUT if the field is not scalar, is over a surface, or has a denominator that vanishes;
/// BEZKIT_BUFFER_TOO_SMALL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_field_roots(
    context: Option<&bezkit_context>,
    field: Option<&bezkit_field>,
    roots: *mut bezkit_root_info,
    capacity: usize,
    size: *mut usize,
) -> bezkit_status {
    boundary(context, |cx| unsafe {
        let roots = Buffer::new("roots", roots, capacity, size)?;
        let found = required("field", field)?.0.roots(cx)?.into_iter().map(|root| {
            let kind = match root.kind {
                RootKind::Possible => BEZKIT_ROOT_POSSIBLE,
                RootKind::AtLeastOne => BEZKIT_ROOT_AT_LEAST_ONE,
                RootKind::ExactlyOne => BEZKIT_ROOT_EXACTLY_ONE,
                RootKind::Everywhere => BEZKIT_ROOT_EVERYWHERE,
            };
            bezkit_root_info { interval: root.interval, kind, reserved: 0 }
        });
        roots.write(&cx.collect(found)?)
    })
}

/// Computes the square of the curvature of a curve of dimension 2 or 3. Where the tangent vanishes, so does the
/// denominator. Free `result` with bezkit_field_free().
///
/// Errors: BEZKIT_UNSUPPORTED for a surface or another dimension; BEZKIT_LIMIT_EXCEEDED for a field above degree 500.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_geometry_squared_curvature(
    context: Option<&bezkit_context>,
    curve: Option<&bezkit_geometry>,
    result: *mut *mut bezkit_field,
) -> bezkit_status {
    boundary(context, |cx| unsafe {
        let (curve, result) = (bezkit_geometry::get("curve", curve)?, Out::new("result", result)?);
        result.give(bezkit_field(curve.squared_curvature(cx)?))
    })
}

/// Proves the curvature, the smallest radius and the inflections of a curve of dimension 2 or 3. The bounds are within
/// `accuracy` times the largest curvature, unless rounding or the limit on work leaves them wider. Free `result` with
/// bezkit_curve_analysis_free().
///
/// Errors: BEZKIT_UNSUPPORTED for a surface or another dimension; BEZKIT_INVALID_INPUT for an accuracy that is not
/// positive, or a curve that is one point; BEZKIT_LIMIT_EXCEEDED for a rational curve above degree 250.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_geometry_analyze_curve(
    context: Option<&bezkit_context>,
    curve: Option<&bezkit_geometry>,
    accuracy: f64,
    result: *mut *mut bezkit_curve_analysis,
) -> bezkit_status {
    boundary(context, |cx| unsafe {
        let (curve, result) = (bezkit_geometry::get("curve", curve)?, Out::new("result", result)?);
        result.give(bezkit_curve_analysis(curve.analyze_curve(accuracy, cx)?))
    })
}

/// Frees the analysis. Never fails.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_curve_analysis_free(analysis: *mut bezkit_curve_analysis) {
    unsafe { free(analysis) }
}

/// Fills `info` with the plane, the range of curvature and the smallest radius.
///
/// Errors: only the common ones.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_curve_analysis_describe(
    context: Option<&bezkit_context>,
    analysis: Option<&bezkit_curve_analysis>,
    info: *mut bezkit_curve_analysis_info,
) -> bezkit_status {
    boundary(context, |_| unsafe {
        let &CurveAnalysis { normal, curvature, smallest_radius, smallest_radius_at, .. } =
            &required("analysis", analysis)?.0;
        let (normal, curvature) = (normal.unwrap_or([f64::NAN; 3]), curvature.into());
        Out::new("info", info)?.set(bezkit_curve_analysis_info {
            normal,
            curvature,
            smallest_radius,
            smallest_radius_at,
        })
    })
}

/// Writes a list of intervals in rising order, two numbers to each: the first and the last parameter.
///
/// Errors: only the common ones.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_curve_analysis_intervals(
    context: Option<&bezkit_context>,
    analysis: Option<&bezkit_curve_analysis>,
    kind: bezkit_intervals,
    intervals: *mut f64,
    capacity: usize,
    size: *mut usize,
) -> bezkit_status {
    boundary(context, |_| unsafe {
        let CurveAnalysis { inflections, singular, .. } = &required("analysis", analysis)?.0;
        let list = match kind {
            BEZKIT_INTERVALS_INFLECTIONS => inflections,
            BEZKIT_INTERVALS_SINGULAR => singular,
            _ => Err(unknown("kind", kind, "INTERVALS"))?,
        };
        Buffer::new("intervals", intervals, capacity, size)?.write(list.as_flattened())
    })
}
