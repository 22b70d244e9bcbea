//! Boxes of parameters.

use crate::geometry::spline::Spline;
use crate::kernel::Axis;

pub(crate) use crate::algebra::span::Region;

/// The range that holds nothing. Its ends are the wrong way round, so that it drops out of a union.
pub(crate) const NO_RANGE: [f64; 2] = [f64::INFINITY, f64::NEG_INFINITY];
pub(crate) const NOWHERE: Region = [NO_RANGE; 2];
/// For each direction, a distance before the start of the domain and one after its end.
pub(crate) type Beyond = [[f64; 2]; 2];
pub(crate) const WITHIN: Beyond = [[0.0; 2]; 2];

/// The range between two parameters in either order.
pub(crate) fn between(a: f64, b: f64) -> [f64; 2] {
    [a.min(b), a.max(b)]
}

pub(crate) fn union(a: Region, b: Region) -> Region {
    Axis::BOTH.map(|axis| [a[axis][0].min(b[axis][0]), a[axis][1].max(b[axis][1])])
}

/// The domain of a spline. That of a curve has no second range.
pub(crate) fn domain(spline: &Spline) -> Region {
    Axis::BOTH.map(|axis| spline.knots.get(axis.index()).map_or(NO_RANGE, |knots| knots.domain()))
}

/// The range that a spline's record states, and the domain in each direction for which it states none.
pub(crate) fn or_domain(range: Region, spline: &Spline) -> Region {
    Axis::BOTH.map(|axis| if range[axis] == NO_RANGE { domain(spline)[axis] } else { range[axis] })
}

/// How far `range` reaches out of `limits` at each end.
pub(crate) fn overshoot(range: [f64; 2], limits: [f64; 2]) -> [f64; 2] {
    [limits[0] - range[0], range[1] - limits[1]].map(|excess| if excess > 0.0 { excess } else { 0.0 })
}

/// The larger of the two overshoots.
pub(crate) fn excess(range: [f64; 2], limits: [f64; 2]) -> f64 {
    overshoot(range, limits).into_iter().fold(0.0, f64::max)
}

/// The parameters for which `range` may stand on a curve that runs between `limits`. Some exporters count as the limits
/// do, and others start again from 0 to `length`. The result leaves the limits only if the range does so either way.
pub(crate) fn either_way(range: [f64; 2], limits: [f64; 2], length: f64) -> [f64; 2] {
    let restarted = excess(range, [0.0, length]) * if length > 0.0 { (limits[1] - limits[0]) / length } else { 1.0 };
    let outside = excess(range, limits).min(restarted);
    [limits[0] - outside, limits[1] + outside]
}
