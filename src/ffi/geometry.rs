//! The geometry handle: making one, and reading it.

use std::borrow::Cow;

use super::{Buffer, Out, bezkit_context, bezkit_status, boundary, copied, free, required, unknown};
use crate::kernel::{Axis, check};
use crate::{Bezier, Context, Geometry, Knots, Result, Shape, Spline};

/// A Bezier curve, patch or triangle, or a NURBS curve or surface: polynomial or rational, with values of any
/// dimension. It never changes. Control points are Cartesian, not multiplied by their weights, and lie one after the
/// other, each with `dimension` numbers.
pub struct bezkit_geometry(pub(super) Geometry);

/// The kind of domain: one of BEZKIT_SHAPE_*.
pub type bezkit_shape = i32;

/// One parameter t, in [0, 1] for a Bezier curve.
pub const BEZKIT_SHAPE_CURVE: bezkit_shape = 1;
/// Parameters (u, v) in a rectangle, the unit square for a Bezier patch. Control points have v running fastest.
pub const BEZKIT_SHAPE_SURFACE: bezkit_shape = 2;
/// Barycentric parameters (u, v, 1 - u - v). Control points (i, j, k) are listed by falling i, then falling j.
pub const BEZKIT_SHAPE_TRIANGLE: bezkit_shape = 3;

/// What a geometry is. Each array has an entry for u, then one for v.
#[repr(C)]
pub struct bezkit_geometry_info {
    /// The kind of domain.
    pub shape: bezkit_shape,
    /// 1 for a NURBS curve or surface, 0 for a Bezier function.
    pub is_spline: i32,
    /// 1 if there are weights.
    pub is_rational: i32,
    /// The number of parameters: 1 for a curve, otherwise 2.
    pub directions: i32,
    /// The number of coordinates of a value.
    pub dimension: usize,
    /// The number of control points.
    pub point_count: usize,
    /// The degrees. A curve has 0 in v, and a triangle has its degree in both.
    pub degree: [usize; 2],
    /// The number of control points along each direction. A curve has 1 in v.
    pub count: [usize; 2],
    /// The first and the last parameter. A curve has {0, 0} in v.
    pub domain: [[f64; 2]; 2],
}

impl bezkit_geometry {
    /// The geometry in a handle that must not be NULL.
    pub(super) fn get<'a>(name: &str, handle: Option<&'a Self>) -> Result<&'a Geometry> {
        Ok(&required(name, handle)?.0)
    }

    /// The handle's Bézier function, for operations that take no spline.
    pub(super) fn bezier<'a>(name: &str, handle: Option<&'a Self>) -> Result<&'a Bezier> {
        match Self::get(name, handle)? {
            Geometry::Bezier(bezier) => Ok(bezier),
            Geometry::Spline(_) => {
                fail!(Unsupported, "{name} is a spline, but must be a Bézier function; decompose it first")
            }
        }
    }

    /// The handle as a spline. A Bézier curve or patch is one span over the unit domain.
    pub(super) fn spline<'a>(name: &str, handle: Option<&'a Self>) -> Result<Cow<'a, Spline>> {
        match Self::get(name, handle)? {
            Geometry::Spline(spline) => Ok(Cow::Borrowed(spline)),
            Geometry::Bezier(bezier) => {
                Spline::from_bezier(bezier, &[[0.0, 1.0]; 2][..bezier.shape().directions()]).map(Cow::Owned)
            }
        }
    }
}

impl<T: Into<Geometry>> From<T> for bezkit_geometry {
    fn from(geometry: T) -> Self {
        Self(geometry.into())
    }
}

/// The shape that the caller names. Curves and triangles ignore `degree_v`.
pub(super) fn shape_from(shape: bezkit_shape, degree_u: usize, degree_v: usize) -> Result<Shape> {
    let shape = match shape {
        BEZKIT_SHAPE_CURVE => Shape::Curve(degree_u),
        BEZKIT_SHAPE_SURFACE => Shape::Patch(degree_u, degree_v),
        BEZKIT_SHAPE_TRIANGLE => Shape::Triangle(degree_u),
        _ => Err(unknown("shape", shape, "SHAPE"))?,
    };
    shape.degrees().into_iter().try_for_each(check::degree)?;
    Ok(shape)
}

pub(super) fn shape_code(shape: Shape) -> bezkit_shape {
    match shape {
        Shape::Curve(_) => BEZKIT_SHAPE_CURVE,
        Shape::Patch(..) => BEZKIT_SHAPE_SURFACE,
        Shape::Triangle(_) => BEZKIT_SHAPE_TRIANGLE,
    }
}

/// Copies points and optional weights. The counts are compared first, so a wrong one reads nothing.
unsafe fn control_points(
    expected: usize,
    dimension: usize,
    points: *const f64,
    weights: *const f64,
    count: usize,
    cx: &Context,
) -> Result<(Vec<f64>, Option<Vec<f64>>)> {
    require!(count == expected, "point_count is {count}, but the degrees and knots call for {expected} points");
    let points = unsafe { copied("points", points, count.saturating_mul(dimension), cx)? };
    let weights = (!weights.is_null()).then(|| unsafe { copied("weights", weights, count, cx) });
    Ok((points, weights.transpose()?))
}

/// Makes a Bezier curve, patch or triangle. Curves and triangles ignore `degree_v`. `points` has
/// `point_count * dimension` numbers. `weights` has `point_count`, or is NULL for a polynomial. Free `result` with
/// bezkit_geometry_free().
///
/// Errors: BEZKIT_INVALID_INPUT for a count that does not fit the degrees, a number that is not finite, or a weight
/// that is not positive; BEZKIT_LIMIT_EXCEEDED for a degree above 500.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_geometry_new_bezier(
    context: Option<&bezkit_context>,
    shape: bezkit_shape,
    degree_u: usize,
    degree_v: usize,
    dimension: usize,
    points: *const f64,
    weights: *const f64,
    point_count: usize,
    result: *mut *mut bezkit_geometry,
) -> bezkit_status {
    boundary(context, |cx| unsafe {
        let (shape, result) = (shape_from(shape, degree_u, degree_v)?, Out::new("result", result)?);
        let (points, weights) = control_points(shape.count(), dimension, points, weights, point_count, cx)?;
        result.give(Bezier::new(shape, dimension, points, weights)?.into())
    })
}

/// Makes a NURBS curve. `knots` are written out with their repeats, `point_count + degree + 1` of them, and may be
/// unclamped. `points` has `point_count * dimension` numbers. `weights` has `point_count`, or is NULL for a
/// polynomial. Free `result` with bezkit_geometry_free().
///
/// Errors: those of bezkit_geometry_new_bezier(); BEZKIT_INVALID_INPUT for falling knots or an empty domain.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_geometry_new_curve(
    context: Option<&bezkit_context>,
    degree: usize,
    knots: *const f64,
    knot_count: usize,
    dimension: usize,
    points: *const f64,
    weights: *const f64,
    point_count: usize,
    result: *mut *mut bezkit_geometry,
) -> bezkit_status {
    boundary(context, |cx| unsafe {
        let result = Out::new("result", result)?;
        let knots = Knots::new(degree, copied("knots", knots, knot_count, cx)?)?;
        let (points, weights) = control_points(knots.count(), dimension, points, weights, point_count, cx)?;
        result.give(Spline::new(vec![knots], dimension, points, weights)?.into())
    })
}

/// Makes a NURBS surface, as bezkit_geometry_new_curve() makes a curve. `point_count` is the number of all control
/// points, which have v running fastest. Free `result` with bezkit_geometry_free().
///
/// Errors: those of bezkit_geometry_new_curve().
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_geometry_new_surface(
    context: Option<&bezkit_context>,
    degree_u: usize,
    knots_u: *const f64,
    knot_count_u: usize,
    degree_v: usize,
    knots_v: *const f64,
    knot_count_v: usize,
    dimension: usize,
    points: *const f64,
    weights: *const f64,
    point_count: usize,
    result: *mut *mut bezkit_geometry,
) -> bezkit_status {
    boundary(context, |cx| unsafe {
        let result = Out::new("result", result)?;
        let direction = |name, degree, knots, count| match Knots::new(degree, copied(name, knots, count, cx)?) {
            Err(crate::Error::InvalidInput(message)) => fail!(InvalidInput, "{name}: {message}"),
            other => other,
        };
        let u = direction("knots_u", degree_u, knots_u, knot_count_u)?;
        let v = direction("knots_v", degree_v, knots_v, knot_count_v)?;
        let expected = u.count().saturating_mul(v.count());
        let (points, weights) = control_points(expected, dimension, points, weights, point_count, cx)?;
        result.give(Spline::new(vec![u, v], dimension, points, weights)?.into())
    })
}

/// Copies a geometry, for instance to keep a borrowed one. Free `result` with bezkit_geometry_free().
///
/// Errors: only the common ones.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_geometry_copy(
    context: Option<&bezkit_context>,
    geometry: Option<&bezkit_geometry>,
    result: *mut *mut bezkit_geometry,
) -> bezkit_status {
    boundary(context, |_| unsafe {
        Out::new("result", result)?.give(try_clone(bezkit_geometry::get("geometry", geometry)?)?.into())
    })
}

/// Copies a geometry, and fails where `clone` would abort the host for lack of memory.
pub(super) fn try_clone(geometry: &Geometry) -> Result<Geometry> {
    Ok(match geometry {
        Geometry::Spline(spline) => spline.try_clone()?.into(),
        Geometry::Bezier(bezier) => Bezier { shape: bezier.shape, net: bezier.net.try_clone()? }.into(),
    })
}

/// Frees a geometry that you own. Never fails.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_geometry_free(geometry: *mut bezkit_geometry) {
    unsafe { free(geometry) }
}

/// Fills `info` with the shape, the degrees, the counts and the domain.
///
/// Errors: only the common ones.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_geometry_describe(
    context: Option<&bezkit_context>,
    geometry: Option<&bezkit_geometry>,
    info: *mut bezkit_geometry_info,
) -> bezkit_status {
    boundary(context, |_| unsafe {
        let geometry = bezkit_geometry::get("geometry", geometry)?;
        let (shape, net) = (geometry.shape(), geometry.net());
        let (mut count, mut domain) = (shape.degrees().map(|degree| degree + 1), [[0.0; 2]; 2]);
        domain[..shape.directions()].fill([0.0, 1.0]);
        if let Geometry::Spline(spline) = geometry {
            for (axis, knots) in Axis::BOTH.into_iter().zip(spline.knots()) {
                (count[axis], domain[axis]) = (knots.count(), knots.domain());
            }
        }
        Out::new("info", info)?.set(bezkit_geometry_info {
            shape: shape_code(shape),
            is_spline: matches!(geometry, Geometry::Spline(_)).into(),
            is_rational: net.weights.is_some().into(),
            directions: shape.directions() as i32,
            dimension: net.dimension,
            point_count: net.count(),
            degree: shape.degrees(),
            count,
            domain,
        })
    })
}

/// Copies the control points into your buffer: `point_count * dimension` numbers.
///
/// Errors: BEZKIT_BUFFER_TOO_SMALL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_geometry_points(
    context: Option<&bezkit_context>,
    geometry: Option<&bezkit_geometry>,
    points: *mut f64,
    capacity: usize,
    size: *mut usize,
) -> bezkit_status {
    boundary(context, |_| unsafe {
        Buffer::new("points", points, capacity, size)?.write(&bezkit_geometry::get("geometry", geometry)?.net().points)
    })
}

/// Copies the weights into your buffer: `point_count` numbers, or none for a polynomial.
///
/// Errors: BEZKIT_BUFFER_TOO_SMALL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_geometry_weights(
    context: Option<&bezkit_context>,
    geometry: Option<&bezkit_geometry>,
    weights: *mut f64,
    capacity: usize,
    size: *mut usize,
) -> bezkit_status {
    boundary(context, |_| unsafe {
        let net = bezkit_geometry::get("geometry", geometry)?.net();
        Buffer::new("weights", weights, capacity, size)?.write(net.weights.as_deref().unwrap_or_default())
    })
}

/// Copies the knots of `axis` (0 for t or u, 1 for v) into your buffer, with their repeats:
/// `count[axis] + degree[axis] + 1` numbers. A Bezier curve or patch has those of one span over [0, 1].
///
/// Errors: BEZKIT_INVALID_INPUT for an axis that does not exist; BEZKIT_UNSUPPORTED for a triangle;
/// BEZKIT_BUFFER_TOO_SMALL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_geometry_knots(
    context: Option<&bezkit_context>,
    geometry: Option<&bezkit_geometry>,
    axis: usize,
    knots: *mut f64,
    capacity: usize,
    size: *mut usize,
) -> bezkit_status {
    boundary(context, |_| unsafe {
        let spline = bezkit_geometry::spline("geometry", geometry)?;
        Buffer::new("knots", knots, capacity, size)?.write(spline.knots()[spline.check_axis(axis)?].values())
    })
}
