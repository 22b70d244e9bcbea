//! Asking the exact shapes of a file about single places: their derivatives, and their nearest points.

use std::sync::Arc;

use super::write::in_space;
use crate::geometry::affine::{Affine, Point};
use crate::geometry::exact::{Curve, CurveForm, Foot, Patches, Path, Surface, SurfaceForm, Uv};
use crate::kernel::Axis;
use crate::model::brep::Face;
use crate::{Context, Geometry, Result, Shape};

/// A search of the whole shape confirms a distance if it finds no less than this share of it.
const CONFIRMED: f64 = 0.99;

impl Face {
    /// The degrees of the splines of which its surface is made: those in u and v of a spline surface, or those of the
    /// curves that are swept. An analytic surface has none.
    pub fn degrees(&self) -> Vec<usize> {
        self.splines.iter().flat_map(|spline| &spline.knots).map(|knots| knots.degree()).collect()
    }

    /// The point of its surface and the derivatives there, in the order S, Su, Sv, Suu, Suv, Svv and in the coordinates
    /// of its part. The parameters are those of its [mesh](super::PartMesh::mesh), whose normal may be the opposite of
    /// Su × Sv. The second derivatives of an offset are difference quotients.
    ///
    /// # Errors
    /// Its [`fault`](Self::fault), or [`crate::Error::InvalidInput`] if the parameters are not finite.
    pub fn derivatives(&self, parameters: [f64; 2]) -> Result<[[f64; 3]; 6]> {
        require!(parameters.iter().all(|t| t.is_finite()), "the parameters {parameters:?} are not finite");
        Ok(self.surface.as_ref().map_err(Clone::clone)?.jet(parameters))
    }

    /// As [`Geometry::nearest_points`], on the whole of its surface and with the parameters of [`Self::derivatives`].
    pub fn nearest_points(&self, points: &[[f64; 3]], starts: &[[f64; 2]], cx: &Context) -> Result<Vec<[f64; 3]>> {
        on_surface(self.surface.as_ref().map_err(Clone::clone)?, points, starts, cx)
    }
}

impl Geometry {
    /// The point of this shape that is nearest to each of `points`. Each search descends from the parameters in
    /// `starts`, of which a curve ignores the second. The points that end up furthest away are sought again on the
    /// whole shape. These are searches, so they may miss a nearer point, and they prove nothing.
    ///
    /// ```
    /// let circle = bezkit::Geometry::from(bezkit::Spline::circle([0.0; 3], [0.0, 0.0, 1.0], 5.0)?);
    /// let [x, y, _] = circle.nearest_points(&[[3.3, 4.4, 0.0]], &[[0.0; 2]], &bezkit::Context::new())?[0];
    /// assert!((x - 3.0).hypot(y - 4.0) < 0.01);
    /// # Ok::<(), bezkit::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`crate::Error::InvalidInput`] unless each point has one start, and all are finite.
    /// [`crate::Error::Unsupported`] for a shape of more than three dimensions. One of fewer is filled up with zeros.
    pub fn nearest_points(&self, points: &[[f64; 3]], starts: &[[f64; 2]], cx: &Context) -> Result<Vec<[f64; 3]>> {
        if let dimension @ 4.. = self.net().dimension {
            fail!(Unsupported, "nearest points need a shape of at most 3 dimensions, not {dimension}");
        }
        let patches = Arc::new(Patches::new(&in_space(self, cx)?, 0, &Affine::IDENTITY, cx)?);
        if let Shape::Curve(_) = self.shape() {
            let [start, end] = patches.ends(Axis::U);
            let path = Path::new(Curve::new(CurveForm::Spline(patches), 0.0), [start, end], None);
            let descend = |point, [t, _]: Uv| path.foot_from(point, (t - start) / (end - start), 0.0);
            let feet = feet(points, starts, descend, |point| path.foot(point, 0.0, cx), cx)?;
            return cx.collect(feet.iter().map(|foot| path.point(foot.at)));
        }
        // A triangle has become a patch whose first row is its corner at u = 1.
        let in_patch = |&[u, v]: &Uv| match self.shape() {
            Shape::Triangle(_) => [1.0 - u, if u < 1.0 { 1.0 - v / (1.0 - u) } else { 0.0 }],
            _ => [u, v],
        };
        let surface = Surface::new(Arc::new(SurfaceForm::Spline(patches)), [None; 2], 0.0);
        on_surface(&surface, points, &cx.collect(starts.iter().map(in_patch))?, cx)
    }
}

fn on_surface(surface: &Surface, points: &[Point], starts: &[Uv], cx: &Context) -> Result<Vec<Point>> {
    let descend = |point, start| surface.foot_from(point, start, 0.0);
    let feet = feet(points, starts, descend, |point| surface.foot(point, 0.0, cx), cx)?;
    cx.collect(feet.iter().map(|foot| surface.point(foot.at)))
}

/// A descent that gets stuck ends too far away. So the furthest feet are sought again on the whole shape, until none is
/// left that is further than one which such a `search` has found.
fn feet<At: Copy>(
    points: &[Point],
    starts: &[Uv],
    descend: impl Fn(Point, Uv) -> Foot<At>,
    search: impl Fn(Point) -> Result<Foot<At>>,
    cx: &Context,
) -> Result<Vec<Foot<At>>> {
    require!(points.len() == starts.len(), "there are {} points, but {} starts", points.len(), starts.len());
    let mut numbers = points.as_flattened().iter().chain(starts.as_flattened());
    require!(numbers.all(|number| number.is_finite()), "the points and the starts must be finite");
    let mut feet = cx.with_capacity(points.len())?;
    for (&point, &start) in points.iter().zip(starts) {
        cx.tick(2048)?;
        feet.push(descend(point, start));
    }
    let (mut order, mut largest) = (cx.collect(0..feet.len())?, 0.0_f64);
    cx.sort_by(&mut order, |&a, &b| feet[b].distance.total_cmp(&feet[a].distance).then(a.cmp(&b)))?;
    for index in order {
        if CONFIRMED * feet[index].distance <= largest {
            break;
        }
        let found = search(points[index])?;
        if found.distance < feet[index].distance {
            feet[index] = found;
        }
        largest = largest.max(feet[index].distance);
    }
    Ok(feet)
}
