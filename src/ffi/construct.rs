//! Building geometry, and converting between bases.
#![allow(dead_code, reason = "some constants serve only the header")]

use super::geometry::{bezkit_shape, shape_from};
use super::{Buffer, Out, bezkit_context, bezkit_geometry, bezkit_status, boundary, choice, slice, vector};
use crate::{Conic, Form, Geometry, Interpolation, Result, Spacing, Spline};

/// A basis for a polynomial over [0, 1]: one of BEZKIT_FORM_*.
pub type bezkit_form = i32;

/// The coefficients of 1, t, t^2 and so on.
pub const BEZKIT_FORM_MONOMIAL: bezkit_form = 0;
/// For cubics: the values at 0 and 1, then the derivatives at 0 and 1.
pub const BEZKIT_FORM_HERMITE: bezkit_form = 1;
/// Bezier control points.
pub const BEZKIT_FORM_BEZIER: bezkit_form = 2;
/// The control points of one span of a B-spline whose knots are the integers.
pub const BEZKIT_FORM_UNIFORM_BSPLINE: bezkit_form = 3;

/// A kind of conic: one of BEZKIT_CONIC_*.
pub type bezkit_conic = i32;

/// origin + x cos t + y sin t. A circle, if x and y are perpendicular and equally long.
pub const BEZKIT_CONIC_ELLIPSE: bezkit_conic = 0;
/// origin + x t^2 + 2 y t.
pub const BEZKIT_CONIC_PARABOLA: bezkit_conic = 1;
/// origin + x cosh t + y sinh t.
pub const BEZKIT_CONIC_HYPERBOLA: bezkit_conic = 2;

/// How far the parameter advances from one interpolated point to the next: one of BEZKIT_SPACING_*.
pub type bezkit_spacing = i32;

/// The step is their distance. In a grid it is the mean over the rows or columns.
pub const BEZKIT_SPACING_CHORD: bezkit_spacing = 0;
/// The step is the square root of that distance.
pub const BEZKIT_SPACING_CENTRIPETAL: bezkit_spacing = 1;
/// The step is 1, so points may repeat.
pub const BEZKIT_SPACING_UNIFORM: bezkit_spacing = 2;

/// How to interpolate along one direction. With only `count` set, it is the open C2 spline by chord length.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct bezkit_interpolation {
    /// The number of points.
    pub count: usize,
    /// If not 0, each point takes the slope of the chord between its neighbours, which gives C1 instead of C2.
    pub local: i32,
    /// If not 0, the spline returns smoothly to the first point. The list may end with that point, or leave it out.
    pub closed: i32,
    /// The parameters of the points, which start at 0 and become the knots.
    pub spacing: bezkit_spacing,
    /// Must be 0.
    pub reserved: i32,
}

/// Rewrites the `count` coefficients of a polynomial curve or patch, `dimension` numbers each with v running fastest,
/// in another basis. Your buffer takes as many numbers. Between the Bezier form and the monomial or uniform form,
/// rounding errors grow quickly with the degree: about threefold for each degree.
///
/// Errors: BEZKIT_INVALID_INPUT for a count that does not fit the degrees, or a Hermite form that is not cubic;
/// BEZKIT_UNSUPPORTED for a triangle; BEZKIT_BUFFER_TOO_SMALL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_form_convert(
    context: Option<&bezkit_context>,
    source: bezkit_form,
    target: bezkit_form,
    shape: bezkit_shape,
    degree_u: usize,
    degree_v: usize,
    dimension: usize,
    coefficients: *const f64,
    count: usize,
    converted: *mut f64,
    capacity: usize,
    size: *mut usize,
) -> bezkit_status {
    boundary(context, |cx| unsafe {
        let forms = [Form::Monomial, Form::Hermite, Form::Bezier, Form::UniformBSpline];
        let (source, target) = (choice("source", source, "FORM", &forms)?, choice("target", target, "FORM", &forms)?);
        let shape = shape_from(shape, degree_u, degree_v)?;
        require_count("count", count, shape.count())?;
        let given = slice("coefficients", coefficients, count.saturating_mul(dimension))?;
        Buffer::new("converted", converted, capacity, size)?
            .write_with(given.len(), || source.convert(target, shape, dimension, given, cx))
    })
}

fn require_count(name: &str, count: usize, expected: usize) -> Result<()> {
    require!(count == expected, "{name} is {count}, but must be {expected}");
    Ok(())
}

/// Joins `piece_count` Bezier curves, or a grid of patches with v running fastest, into a spline. `breaks_u` and
/// `breaks_v` are the rising parameters at which the pieces start and end; curves have no `breaks_v`. The pieces are
/// elevated to a common degree, and none moves by more than `tolerance`. Free `result` with bezkit_geometry_free().
///
/// Errors: BEZKIT_INVALID_INPUT for a wider gap, unlike pieces, or breaks that do not fit them; BEZKIT_UNSUPPORTED for
/// triangles and splines.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_geometry_join(
    context: Option<&bezkit_context>,
    pieces: *const *const bezkit_geometry,
    piece_count: usize,
    breaks_u: *const f64,
    break_count_u: usize,
    breaks_v: *const f64,
    break_count_v: usize,
    tolerance: f64,
    result: *mut *mut bezkit_geometry,
) -> bezkit_status {
    boundary(context, |cx| unsafe {
        let (result, handles) = (Out::new("result", result)?, slice("pieces", pieces, piece_count)?);
        let breaks = [slice("breaks_u", breaks_u, break_count_u)?, slice("breaks_v", breaks_v, break_count_v)?];
        let mut pieces = cx.with_capacity(piece_count)?;
        for (index, handle) in handles.iter().enumerate() {
            pieces.push(bezkit_geometry::bezier(&format!("pieces[{index}]"), handle.as_ref())?);
        }
        result.give(Spline::join(&pieces, &breaks[..1 + usize::from(break_count_v > 0)], tolerance, cx)?.into())
    })
}

/// Makes the cubic spline through `point_count` points of `dimension` numbers each: a curve if `direction_count` is 1,
/// and if it is 2 a surface through a grid with v running fastest. Open ends have no second derivative. Free `result`
/// with bezkit_geometry_free().
///
/// Errors: BEZKIT_INVALID_INPUT for fewer than 2 points in a direction, or 3 if it is closed, and for a point that
/// repeats its neighbour unless the spacing is uniform.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_geometry_interpolate(
    context: Option<&bezkit_context>,
    directions: *const bezkit_interpolation,
    direction_count: usize,
    dimension: usize,
    points: *const f64,
    point_count: usize,
    result: *mut *mut bezkit_geometry,
) -> bezkit_status {
    boundary(context, |cx| unsafe {
        let (result, directions) = (Out::new("result", result)?, read_directions(directions, direction_count)?);
        let expected = directions.iter().fold(1, |count: usize, how| count.saturating_mul(how.count));
        require_count("point_count", point_count, expected)?;
        let points = slice("points", points, point_count.saturating_mul(dimension))?;
        result.give(Spline::interpolate(&directions, dimension, points, cx)?.into())
    })
}

unsafe fn read_directions(directions: *const bezkit_interpolation, count: usize) -> Result<Vec<Interpolation>> {
    require!(matches!(count, 1 | 2), "direction_count is {count}, but must be 1 or 2");
    let read = |(i, given): (usize, &bezkit_interpolation)| {
        require!(given.reserved == 0, "directions[{i}].reserved is {}, but must be 0", given.reserved);
        let spacings = [Spacing::Chord, Spacing::Centripetal, Spacing::Uniform];
        let spacing = choice(&format!("directions[{i}].spacing"), given.spacing, "SPACING", &spacings)?;
        Ok(Interpolation { count: given.count, local: given.local != 0, closed: given.closed != 0, spacing })
    };
    unsafe { slice("directions", directions, count)? }.iter().enumerate().map(read).collect()
}

/// Makes the exact arc of a conic for t from `start` to `end`. `origin`, `x` and `y` have `dimension` numbers each. The
/// spline's parameter agrees with t at its knots and midway between them. Free `result` with bezkit_geometry_free().
///
/// Errors: BEZKIT_INVALID_INPUT if x and y are zero or parallel, or the range is empty or more than a full turn.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_geometry_new_conic(
    context: Option<&bezkit_context>,
    kind: bezkit_conic,
    dimension: usize,
    origin: *const f64,
    x: *const f64,
    y: *const f64,
    start: f64,
    end: f64,
    result: *mut *mut bezkit_geometry,
) -> bezkit_status {
    boundary(context, |_| unsafe {
        let kind = choice("kind", kind, "CONIC", &[Conic::Ellipse, Conic::Parabola, Conic::Hyperbola])?;
        let (origin, x, y) =
            (slice("origin", origin, dimension)?, slice("x", x, dimension)?, slice("y", y, dimension)?);
        Out::new("result", result)?.give(Spline::conic(kind, origin, x, y, [start, end])?.into())
    })
}

/// Makes an exact circle in space over [0, 2 pi], anticlockwise about `normal`. `centre` and `normal` have 3 numbers.
/// Free `result` with bezkit_geometry_free().
///
/// Errors: BEZKIT_INVALID_INPUT for a normal of length zero, or a radius that is not positive.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_geometry_new_circle(
    context: Option<&bezkit_context>,
    centre: *const f64,
    normal: *const f64,
    radius: f64,
    result: *mut *mut bezkit_geometry,
) -> bezkit_status {
    boundary(context, |_| unsafe {
        let (centre, normal) = (vector("centre", centre)?, vector("normal", normal)?);
        Out::new("result", result)?.give(Spline::circle(centre, normal, radius)?.into())
    })
}

/// Makes the exact surface that a curve in space sweeps as it turns anticlockwise by `angle` radians, which may be
/// negative, about the line through `origin` along `axis`, 3 numbers each. u runs from 0 to |angle|, and v is the
/// curve's parameter. Free `result` with bezkit_geometry_free().
///
/// Errors: BEZKIT_INVALID_INPUT for an axis of length zero, an angle of zero or above a full turn, or a profile that is
/// no curve of dimension 3.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_geometry_revolve(
    context: Option<&bezkit_context>,
    profile: Option<&bezkit_geometry>,
    origin: *const f64,
    axis: *const f64,
    angle: f64,
    result: *mut *mut bezkit_geometry,
) -> bezkit_status {
    boundary(context, |cx| unsafe {
        let (origin, axis) = (vector("origin", origin)?, vector("axis", axis)?);
        Out::new("result", result)?
            .give(bezkit_geometry::spline("profile", profile)?.revolve(origin, axis, angle, cx)?.into())
    })
}

/// Makes the same spline with each span of `axis` (0 for t or u, 1 for v) cut in two. Uniform knots stay uniform, and
/// others become clamped. Free `result` with bezkit_geometry_free().
///
/// Errors: BEZKIT_INVALID_INPUT for an axis that does not exist; BEZKIT_UNSUPPORTED for a triangle.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_geometry_halve(
    context: Option<&bezkit_context>,
    geometry: Option<&bezkit_geometry>,
    axis: usize,
    result: *mut *mut bezkit_geometry,
) -> bezkit_status {
    boundary(context, |cx| unsafe {
        Out::new("result", result)?.give(bezkit_geometry::spline("geometry", geometry)?.halve(axis, cx)?.into())
    })
}

/// Makes the image under a homogeneous `matrix` of `rows * columns` numbers, row by row, which multiplies the column
/// (point, 1). So `columns` is `dimension + 1`, and the image has dimension `rows - 1`. With a last row of
/// (0, ..., 0, 1) the map is affine, and the weights stay. Free `result` with bezkit_geometry_free().
///
/// Errors: BEZKIT_INVALID_INPUT for the wrong size, or a last row that is zero or changes sign at the control points.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_geometry_transform(
    context: Option<&bezkit_context>,
    geometry: Option<&bezkit_geometry>,
    matrix: *const f64,
    rows: usize,
    columns: usize,
    result: *mut *mut bezkit_geometry,
) -> bezkit_status {
    boundary(context, |cx| unsafe {
        let geometry = bezkit_geometry::get("geometry", geometry)?;
        require_count("columns", columns, geometry.net().dimension + 1)?;
        let matrix = slice("matrix", matrix, rows.saturating_mul(columns))?;
        Out::new("result", result)?.give(match geometry {
            Geometry::Spline(spline) => spline.transform(matrix, cx)?.into(),
            Geometry::Bezier(bezier) => bezier.transform(matrix, cx)?.into(),
        })
    })
}
