//! The curvature of a curve: as a field, and as proved findings.

use crate::algebra::{Bending, Enclosure, Field, PiecewiseField, ScaledCurve, dot};
use crate::certify::inflections::PlanarCurve;
use crate::certify::range::Range;
use crate::geometry::spline::Geometry;
use crate::kernel::check;
use crate::{Context, Result};

/// The tolerance for being planar, as a part of the curve's size. The control points may use a tenth of it.
const PLANAR_TOLERANCE: f64 = 1e-5;

/// What [`Geometry::analyze_curve`] has proved. Corners at knots do not count as curvature.
///
/// ```
/// use bezkit::{Bezier, Context, Geometry, Shape};
/// let parabola = Geometry::from(Bezier::new(Shape::Curve(2), 2, vec![-1.0, 1.0, 0.0, -1.0, 1.0, 1.0], None)?);
/// let analysis = parabola.analyze_curve(1e-6, &Context::new())?;
/// assert!(analysis.smallest_radius[0] <= 0.5 && 0.5 <= analysis.smallest_radius[1]);
/// assert!(analysis.curvature.low > 0.0 && analysis.inflections.is_empty());
/// # Ok::<(), bezkit::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct CurveAnalysis {
    /// The unit normal of the curve's plane, if the control points are within 1e-6 of its size from one. The largest
    /// coordinate is positive, so it is (0, 0, 1) for a curve of dimension 2.
    pub normal: Option<[f64; 3]>,
    /// The curvature outside the singular intervals. With a normal it is signed, and positive where the curve turns
    /// anticlockwise around that.
    pub curvature: Range,
    /// A lower and an upper bound on the smallest radius of curvature outside the singular intervals. The upper one is
    /// infinite if the curve may be straight, and the lower one too if it is exactly straight.
    pub smallest_radius: [f64; 2],
    /// A parameter at which the radius is at most the upper bound. At a knot, that is so on one side.
    pub smallest_radius_at: f64,
    /// With a normal, the intervals across which the curvature changes its sign. Curvature that the rounding of the
    /// coordinates could cause has no sign, so a straight stretch between opposite bends is one interval.
    pub inflections: Vec<[f64; 2]>,
    /// Intervals around the cusps, and all other points where the speed falls to about 1e-4 of that elsewhere in
    /// the span, or lower.
    pub singular: Vec<[f64; 2]>,
}

impl Geometry {
    /// Proves the curvature, the smallest radius and the inflections of a curve in the plane or in space. The bounds
    /// are within `accuracy` times the largest curvature, unless rounding or the limit on work leaves them wider.
    pub fn analyze_curve(&self, accuracy: f64, cx: &Context) -> Result<CurveAnalysis> {
        check::positive("accuracy", accuracy)?;
        let (curve, tolerance) = (ScaledCurve::new(self)?, PLANAR_TOLERANCE * self.net().extent());
        let planar = self.as_spline()?.map(|spline| PlanarCurve::of(&spline, tolerance, cx)).transpose()?.flatten();
        let normal = planar.as_ref().map(|planar| planar.normal);
        let found = curve.curvature(normal, accuracy, cx)?;
        Ok(CurveAnalysis {
            normal,
            curvature: found.range,
            smallest_radius: found.smallest_radius,
            smallest_radius_at: found.smallest_radius_at,
            inflections: planar.map_or(Vec::new(), |planar| planar.inflections),
            singular: found.singular,
        })
    }

    /// The square of a curve's curvature, as a field. The curvature itself is not a rational function. Where the
    /// tangent vanishes, so does the denominator.
    pub fn squared_curvature(&self, cx: &Context) -> Result<PiecewiseField> {
        let curve = ScaledCurve::new(self)?;
        let field = PiecewiseField::from_enclosures(self, 2, cx, |span, cx| {
            let Bending { tangent, binormal, factor } = curve.bending(span, cx)?;
            let Enclosure { field, exponent } = Enclosure::new(factor.into(), libm::ilogb(curve.scale));
            let above = Field::polynomial(binormal).product(&field, cx)?;
            Ok(Enclosure::new(above.dot(&above, cx)?.over(&dot(&tangent, &tangent, cx)?, 3)?, 2 * exponent))
        });
        field?.checked()
    }
}
