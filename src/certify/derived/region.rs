//! Boxes of parameters.

use crate::geometry::spline::Spline;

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
    [0, 1].map(|axis| [a[axis][0].min(b[axis][0]), a[axis][1].max(b[axis][1])])
}

/// A curve has no second range.
pub(crate) fn domain(spline: &Spline) -> Region {
    [0, 1].map(|axis| spline.knots.get(axis).map_or(NO_RANGE, |knots| knots.domain()))
}

/// How far `range` reaches out of `limits` at each end.
pub(crate) fn overshoot(range: [f64; 2], limits: [f64; 2]) -> [f64; 2] {
    [limits[0] - range[0], range[1] - limits[1]].map(|excess| if excess > 0.0 { excess } else { 0.0 })
}

/// The parameters within `limits` for which `range` may stand, where exporters differ on whether it counts as they do
/// or from 0 to `length`. It leaves the limits only if it does so either way.
pub(crate) fn either_way(range: [f64; 2], limits: [f64; 2], length: f64) -> [f64; 2] {
    let most = |[before, after]: [f64; 2]| before.max(after);
    let restarted =
        most(overshoot(range, [0.0, length])) * if length > 0.0 { (limits[1] - limits[0]) / length } else { 1.0 };
    let excess = most(overshoot(range, limits)).min(restarted);
    [limits[0] - excess, limits[1] + excess]
}
