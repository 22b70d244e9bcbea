//! Boxes around the curves that lie in the parameters of a surface.

use super::continuation::{continued, covered};
use super::polygon::polygon;
use super::region::{NO_RANGE, Region, domain, excess};
use crate::algebra::span::bounding;
use crate::geometry::affine::{Affine, Point, placed, scales};
use crate::geometry::spline::Spline;
use crate::kernel::Axis;
use crate::kernel::rounding::{gamma, largest};
use crate::{Context, Result};

/// A tight box comes from a control polygon that is refined to at least this many spans.
const TIGHT_SPANS: usize = 64;

pub(crate) fn box_around(points: impl IntoIterator<Item = Point>, placement: Option<&Affine>) -> Region {
    let [u, v, _] = bounding(points.into_iter().map(|point| placed(point, placement)));
    [u, v]
}

/// A box around a placed curve, over the `range` that its record states. A tight one takes longer to find.
pub(crate) fn spline_box(
    spline: &Spline,
    range: Region,
    placement: Option<&Affine>,
    is_tight: bool,
    cx: &Context,
) -> Result<Region> {
    let whole = covered(spline, range, cx)?;
    let wider = (whole != domain(spline)).then(|| continued(spline, whole, cx)).transpose()?;
    let (curve, slack) = wider.as_ref().map_or((spline, 0.0), |(curve, slack)| (curve, *slack));
    let scale = scales(placement)[1];
    let widened = |region: Region, by: f64| region.map(|[low, high]| [low - by * scale, high + by * scale]);
    let hull = widened(box_around(polygon(curve), placement), slack);
    if !is_tight {
        return Ok(hull);
    }
    let is_part = range[0] != NO_RANGE && excess(range[0], spline.knots[0].domain()) == 0.0;
    let part = curve.restrict(Axis::U, if is_part { range[0] } else { whole[0] }, cx)?;
    let knots = &part.knots[0];
    let parts = TIGHT_SPANS.div_ceil(knots.spans().count()).max(2);
    let cuts = knots.spans().map(|span| knots.range(span)).flat_map(|[start, end]| {
        (1..parts).map(move |cut| (start + (end - start) * (cut as f64 / parts as f64)).min(end))
    });
    let fine = part.insert_knots(0, &cx.collect(cuts)?, cx)?;
    let rounding = gamma(64 * (knots.degree + 1)) * largest(curve.points());
    let tight = widened(box_around(polygon(&fine), placement), slack + rounding);
    Ok(Axis::BOTH.map(|axis| [tight[axis][0].max(hull[axis][0]), tight[axis][1].min(hull[axis][1])]))
}
