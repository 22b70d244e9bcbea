//! Where the curvature of a planar curve changes its sign.

use super::plane::Plane;
use crate::algebra::wedge;
use crate::certify::signs::follow;
use crate::geometry::spline::Spline;
use crate::kernel::Axis;
use crate::{Context, Result};

/// The unit normal of a planar curve, and the intervals on whose two sides it is proved to bend opposite ways.
pub(crate) struct PlanarCurve {
    pub(crate) normal: [f64; 3],
    pub(crate) inflections: Vec<[f64; 2]>,
}

impl PlanarCurve {
    /// None unless a curve of dimension 2 or 3 is planar, as `Inflections::of` judges that.
    pub(crate) fn of(curve: &Spline, tolerance: f64, cx: &Context) -> Result<Option<Self>> {
        let Some(plane) = Plane::of(curve, tolerance, cx)? else { return Ok(None) };
        let (flat, mut stretches) = (plane.project(curve, cx)?, Vec::new());
        let (rounded, knots) = (plane.rounded(&flat), &flat.knots[0]);
        for range in knots.spans().map(|span| knots.range(span)) {
            let tangent = rounded.tangent(range, cx)?;
            let slope: Vec<_> = tangent.iter().map(|part| part.derivative(Axis::U)).collect();
            follow(wedge(&tangent, &slope, cx)?.remove(0), range, &mut stretches, cx)?;
        }
        stretches.retain(|stretch| stretch.is_clear);
        let changes = stretches.windows(2).filter(|pair| pair[0].is_positive != pair[1].is_positive);
        let inflections = cx.collect(changes.map(|pair| [pair[0].ends[1][0], pair[1].ends[0][1]]))?;
        Ok(Some(Self { normal: plane.normal(), inflections }))
    }
}
