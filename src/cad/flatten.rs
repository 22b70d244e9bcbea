//! Laying planar curves into the plane of a page.

use crate::certify::derived::polygon::polygon;
use crate::geometry::affine::{Point, difference, scaled, unit};
use crate::geometry::spline::Spline;
use crate::geometry::vector::{cross, dot, length};
use crate::kernel::rounding::{gamma, largest};
use crate::{Context, Result};

/// The roundings of a direction of the page and of a coordinate along it, for all three together and with room to
/// spare.
const ROUNDINGS: usize = 64;
/// The normals of the top, the front and the right-hand view.
const VIEWS: [Point; 3] = [[0.0, 0.0, 1.0], [0.0, -1.0, 0.0], [1.0, 0.0, 0.0]];

/// A direction from which curves are seen. Curves in parallel planes all keep their true shape in it.
pub(super) struct View {
    /// Unit vectors to the right, upwards, and towards the viewer.
    axes: [Point; 3],
    tolerance: f64,
}

impl View {
    /// The view in which most of the curves are flat within `tolerance`. The top view comes first.
    pub(super) fn of(curves: &[&Spline], tolerance: f64, cx: &Context) -> Result<Self> {
        let own = |curve: &Spline| Self::along(spanned(polygon(curve)), tolerance);
        let largest = curves.iter().filter(|curve| own(curve).lift(curve) <= tolerance).max_by_key(|it| it.count());
        let common = spanned(curves.iter().flat_map(|curve| polygon(curve)));
        let normals = VIEWS.into_iter().chain([common]).chain(largest.map(|curve| spanned(polygon(curve))));
        let (mut best, mut most) = (Self::along(VIEWS[0], tolerance), 0);
        for view in normals.map(|normal| Self::along(normal, tolerance)) {
            cx.tick(32 * curves.iter().map(|curve| curve.count()).sum::<usize>())?;
            let count = curves.iter().filter(|curve| view.lift(curve) <= tolerance).count();
            if count > most {
                (best, most) = (view, count);
            }
        }
        Ok(best)
    }

    /// Looks at a plane from above, or else from the front or the right. The z axis points up the page, or else y does.
    fn along(normal: Point, tolerance: f64) -> Self {
        let facing = VIEWS.iter().map(|view| dot(view, &normal)).find(|&part| part != 0.0).unwrap_or(1.0);
        let normal = unit(scaled(facing.signum(), normal));
        let right = if normal[..2] == [0.0; 2] { VIEWS[2] } else { unit(cross(&VIEWS[0], &normal)) };
        Self { axes: [right, unit(cross(&normal, &right)), normal], tolerance }
    }

    fn thickness(&self, points: impl Iterator<Item = Point> + Clone) -> f64 {
        let heights = points.map(|point| dot(&point, &self.axes[2]));
        heights.clone().fold(f64::MIN, f64::max) - heights.fold(f64::MAX, f64::min)
    }

    /// What a user must know to find the curves in space again from the page.
    pub(super) fn notes(&self, curves: &[&Spline]) -> impl Iterator<Item = String> + use<> {
        let [right, up, _] = self.axes.map(|[x, y, z]| format!("({:.6}, {:.6}, {:.6})", x + 0.0, y + 0.0, z + 0.0));
        let turned = (self.axes[2] != VIEWS[0]).then(|| format!("the page has {right} to the right and {up} upwards"));
        let flat = curves.iter().filter(|curve| self.lift(curve) <= self.tolerance);
        let depth = self.thickness(flat.flat_map(|curve| polygon(curve)));
        let stacked = (depth > 2.0 * self.tolerance).then(|| {
            format!("the curves lie in parallel planes up to {depth:.3e} mm apart, which the page does not show")
        });
        turned.into_iter().chain(stacked)
    }

    /// A bound on how far the curve lies from its image in a plane at right angles to the view. Its weights are
    /// positive, so the control points decide that. Along the axes of space, nothing is rounded.
    fn lift(&self, curve: &Spline) -> f64 {
        let is_exact = self.axes.as_flattened().iter().all(|part| [0.0, 1.0].contains(&part.abs()));
        let rounding = if is_exact { 0.0 } else { gamma(ROUNDINGS) * largest(curve.points()) };
        let lift = (0.5 * self.thickness(polygon(curve)) + rounding) * (1.0 + gamma(4));
        // Coordinates that overflow leave no direction.
        if self.axes.as_flattened().iter().all(|part| part.is_finite()) { lift } else { f64::INFINITY }
    }

    /// The curve in the two coordinates of the page, and a bound on how far that has moved it.
    pub(super) fn flatten(&self, curve: &Spline, cx: &Context) -> Result<(Spline, f64)> {
        let (lift, tolerance) = (self.lift(curve), self.tolerance);
        if lift > tolerance {
            let own = Self::along(spanned(polygon(curve)), tolerance).lift(curve);
            if own > tolerance {
                fail!(
                    Unsupported,
                    "the curve is not planar: its control points lie up to {own:.2e} mm off a plane, and SVG allows \
                     {tolerance:.2e} mm here"
                );
            }
            fail!(Unsupported, "the curves are not planar together: this one's plane is not parallel to the others'");
        }
        let points = cx.collect(polygon(curve).flat_map(|point| [0, 1].map(|axis| dot(&point, &self.axes[axis]))))?;
        let Spline { knots, net } = curve.try_clone()?;
        Ok((Spline::new(knots, 2, points, net.weights)?, lift))
    }
}

/// The normal of a plane through three of the points that lie far apart. If all lie on a line, it is one that holds it.
fn spanned(points: impl Iterator<Item = Point> + Clone) -> Point {
    let origin = points.clone().next().unwrap_or_default();
    let spokes = points.map(|point| difference(point, origin));
    let longer = |a: &Point, b: &Point| length(a).total_cmp(&length(b));
    let Some(chord) = spokes.clone().max_by(longer).filter(|chord| length(chord) > 0.0) else { return VIEWS[0] };
    let axis = unit(chord);
    let widest = spokes.map(|spoke| cross(&axis, &spoke)).max_by(longer).unwrap_or_default();
    // Across a nearly straight curve this is mostly noise, which must at least be at right angles to the chord.
    let normal = cross(&axis, &cross(&widest, &axis));
    if length(&normal) > 0.0 {
        normal
    } else {
        VIEWS.map(|view| cross(&axis, &view)).into_iter().max_by(longer).unwrap_or(axis)
    }
}
