//! Maps between the parameters of two shapes.

use super::status::CallResult;
use super::{Buffer, Out, bezkit_context, bezkit_geometry, bezkit_status, boundary, free, required, slice};
use crate::{Context, Error, ParameterMap, Result, Spline};

/// A continuous rising map phi from the parameters of a source onto those of a result, in one direction. The result at
/// phi(t) stands for the source at t. It never changes.
///
/// A call returns maps through `map_u` and `map_v`, and you may pass NULL for either. It writes NULL where there is no
/// map, as for v on a curve. Without a map, the parameters have stayed as they were.
pub struct bezkit_map(ParameterMap);

/// Where the maps of the two directions go.
pub(super) struct MapsOut([Out<*mut bezkit_map>; 2]);

impl MapsOut {
    pub(super) unsafe fn new(map_u: *mut *mut bezkit_map, map_v: *mut *mut bezkit_map) -> Result<Self> {
        require!(map_u.is_null() || map_u != map_v, "map_v overlaps map_u");
        unsafe { Ok(Self([Out::optional("map_u", map_u)?, Out::optional("map_v", map_v)?])) }
    }

    pub(super) fn give(self, maps: Vec<ParameterMap>) -> CallResult {
        let mut maps = maps.into_iter();
        self.0.into_iter().try_for_each(|out| match maps.next() {
            Some(map) => out.give(bezkit_map(map)),
            None => out.set(std::ptr::null_mut()),
        })
    }

    /// Gives copies, and fails where `clone` would abort the host for lack of memory.
    pub(super) fn give_copies(self, maps: &[ParameterMap], cx: &Context) -> CallResult {
        self.give(maps.iter().map(|map| from_curve(map.spline(), cx)).collect::<Result<_>>()?)
    }
}

/// The inverse of `ParameterMap::spline`, for a spline of one parameter.
fn from_curve(curve: &Spline, cx: &Context) -> Result<ParameterMap> {
    let is_function = curve.dimension() == 1 && curve.weights().is_none();
    require!(is_function, "curve is no map: it must be a polynomial curve of dimension 1");
    let (degree, knots, values) = (curve.knots()[0].degree(), curve.knots()[0].values(), curve.points());
    let breaks = cx.collect(knots.chunk_by(|a, b| a == b).map(|repeats| repeats[0]))?;
    let repeats = |index: usize| degree + usize::from(index == 0 || index == breaks.len() - 1);
    let is_in_pieces = knots.chunk_by(|a, b| a == b).enumerate().all(|(index, own)| own.len() == repeats(index));
    require!(
        degree > 0 && is_in_pieces,
        "curve is no map: it must be clamped, and each inner knot must be repeated as often as its degree of at least 1"
    );
    let rises = values.is_sorted() && values[0] < values[values.len() - 1];
    require!(rises, "curve is no map: its control points must never fall, and must end above their start");
    ParameterMap::new(degree, &breaks, cx.copied(values)?, cx)
}

/// Takes each of the `parameters` across in one `way`. They are copied first, so the arrays may overlap.
unsafe fn carry(
    map: Option<&bezkit_map>,
    way: fn(&ParameterMap, f64) -> Result<f64>,
    (parameters, count): (*const f64, usize),
    carried: Buffer<f64>,
    cx: &Context,
) -> CallResult {
    let (map, parameters) = (&required("map", map)?.0, unsafe { slice("parameters", parameters, count)? });
    carried.write_with(count, || {
        let mut values = cx.copied(parameters)?;
        for (index, value) in values.iter_mut().enumerate() {
            cx.tick(16 * (map.knots().degree() + 1).pow(2))?;
            *value = way(map, *value).map_err(|error| error.about(&format!("parameters[{index}]")))?;
        }
        Ok(values)
    })
}

/// Carries `count` parameters of the source over to the result: your buffer gets phi(t) for each, to rounding. The ends
/// of the domain are carried over exactly. `carried` may be the same array as `parameters`.
///
/// Errors: BEZKIT_INVALID_INPUT for a parameter outside the domain; BEZKIT_BUFFER_TOO_SMALL; BEZKIT_CANCELLED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_map_forward(
    context: Option<&bezkit_context>,
    map: Option<&bezkit_map>,
    parameters: *const f64,
    count: usize,
    carried: *mut f64,
    capacity: usize,
    size: *mut usize,
) -> bezkit_status {
    boundary(context, |cx| unsafe {
        carry(map, ParameterMap::forward, (parameters, count), Buffer::new("carried", carried, capacity, size)?, cx)
    })
}

/// As bezkit_map_forward(), but carries parameters of the result back to the source.
///
/// Errors: those of bezkit_map_forward().
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_map_backward(
    context: Option<&bezkit_context>,
    map: Option<&bezkit_map>,
    parameters: *const f64,
    count: usize,
    carried: *mut f64,
    capacity: usize,
    size: *mut usize,
) -> bezkit_status {
    boundary(context, |cx| unsafe {
        carry(map, ParameterMap::backward, (parameters, count), Buffer::new("carried", carried, capacity, size)?, cx)
    })
}

/// Writes 1 to `is_identity` if the map leaves each parameter as it is, and otherwise 0.
///
/// Errors: only the common ones.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_map_is_identity(
    context: Option<&bezkit_context>,
    map: Option<&bezkit_map>,
    is_identity: *mut i32,
) -> bezkit_status {
    boundary(context, |_| unsafe {
        Out::new("is_identity", is_identity)?.set(required("map", map)?.0.is_identity().into())
    })
}

/// Makes phi itself, as a polynomial spline curve of dimension 1. A bound holds for this function in exact arithmetic.
/// Free `result` with bezkit_geometry_free().
///
/// Errors: only the common ones.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_map_spline(
    context: Option<&bezkit_context>,
    map: Option<&bezkit_map>,
    result: *mut *mut bezkit_geometry,
) -> bezkit_status {
    boundary(context, |_| unsafe {
        Out::new("result", result)?.give(required("map", map)?.0.spline().try_clone()?.into())
    })
}

/// Makes a map again from the `curve` that bezkit_map_spline() gave, for instance after you have stored it. Free
/// `result` with bezkit_map_free().
///
/// Errors: BEZKIT_INVALID_INPUT unless it is a polynomial curve of dimension 1, made of Bezier pieces that share their
/// ends, whose control points rise.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_map_new(
    context: Option<&bezkit_context>,
    curve: Option<&bezkit_geometry>,
    result: *mut *mut bezkit_map,
) -> bezkit_status {
    boundary(context, |cx| unsafe {
        let (result, directions) =
            (Out::new("result", result)?, bezkit_geometry::get("curve", curve)?.shape().directions());
        if directions != 1 {
            return Err(Error::InvalidInput("curve is no map: it has two parameters".into()).into());
        }
        result.give(bezkit_map(from_curve(&*bezkit_geometry::spline("curve", curve)?, cx)?))
    })
}

/// Frees a map. Never fails.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_map_free(map: *mut bezkit_map) {
    unsafe { free(map) }
}
