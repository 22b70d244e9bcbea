//! Bounds on the position and the derivatives of one spline, from its control points.

use super::affine::{self, Point};
use super::polygon::polygon;
use crate::Result;
use crate::evaluate::vector;
use crate::kernel::Context;
use crate::spline::{Knots, Spline};

/// The range of each parameter to which a bound is confined.
#[derive(Clone, Copy)]
pub(super) struct Window([[f64; 2]; 2]);

impl Window {
    /// Holds all that lies within `margin` of a curve in parameter space.
    pub(super) fn around(curve: &Spline, margin: f64) -> Self {
        // The excess covers the rounding of the sums.
        let margin = 1.01 * margin;
        let (low, high) = bounding_box(polygon(curve));
        Self([0, 1].map(|axis| [low[axis] - margin, high[axis] + margin]))
    }

    /// Whether it may meet a span, also by running over the seam of a closed surface.
    fn meets(self, axis: usize, knots: &Knots, span: usize) -> bool {
        let ([low, high], [start, end], [first, last]) = (self.0[axis], knots.domain(), knots.range(span));
        let is_far_out = low > end || high < start;
        let (wrapped_low, wrapped_high) = (end - (start - low), start + (high - end));
        is_far_out || (low <= last && first <= high) || wrapped_low <= last || first <= wrapped_high
    }
}

/// The least and the greatest of each coordinate.
fn bounding_box(points: impl Iterator<Item = Point>) -> (Point, Point) {
    let (mut low, mut high) = ([f64::INFINITY; 3], [f64::NEG_INFINITY; 3]);
    for point in points {
        (low, high) = (std::array::from_fn(|i| low[i].min(point[i])), std::array::from_fn(|i| high[i].max(point[i])));
    }
    (low, high)
}

/// The centre and the radius of a ball around the points.
pub(crate) fn ball(points: impl Iterator<Item = Point>) -> (Point, f64) {
    let (low, high) = bounding_box(points);
    (std::array::from_fn(|i| (low[i] + high[i]) / 2.0), vector::distance(&low, &high) / 2.0)
}

/// Bounds on the derivatives of a spline S with denominator W. On each span, W S' is a convex combination of
/// `p (w₁ (P₁ − P₀) + (w₁ − w₀) (P₀ − S)) / Δ` over neighbouring points, whose supports have Δ in common, and S lies in
/// the hull of that span's points.
pub(super) fn spline_speeds(spline: &Spline, window: Option<Window>, cx: &Context) -> Result<[f64; 2]> {
    let (net, columns, [p, q]) = (&spline.net, spline.counts()[1], spline.shape().degrees());
    let point = |index| affine::point(net.point(index));
    let mut speeds = [0.0_f64; 2];
    let mut cover = |first: [usize; 2], last: [usize; 2]| {
        let cell = (first[0]..=last[0]).flat_map(|i| (first[1]..=last[1]).map(move |j| ([i, j], i * columns + j)));
        let diameter = 2.0 * ball(cell.clone().map(|(_, index)| point(index))).1;
        let lightest = cell.clone().map(|(_, index)| net.weight(index)).fold(f64::INFINITY, f64::min);
        for (place, index) in cell {
            for (axis, knots) in spline.knots.iter().enumerate().filter(|(axis, _)| place[*axis] < last[*axis]) {
                let next = index + if axis == 0 { columns } else { 1 };
                let width = knots.values[place[axis] + knots.degree + 1] - knots.values[place[axis] + 1];
                let (w0, w1) = (net.weight(index) / lightest, net.weight(next) / lightest);
                let leg = w1 * vector::distance(&point(next), &point(index)) + (w1 - w0).abs() * diameter;
                if width > 0.0 {
                    speeds[axis] = speeds[axis].max(knots.degree as f64 * leg / width);
                }
            }
        }
        cx.tick(40 * (last[0] - first[0] + 1) * (last[1] - first[1] + 1))
    };
    if net.has_uneven_weights() || window.is_some() {
        let spans = |axis: usize| -> Vec<usize> {
            let Some(knots) = spline.knots.get(axis) else { return vec![0] };
            knots.spans().filter(|&span| window.is_none_or(|window| window.meets(axis, knots, span))).collect()
        };
        let across = spans(1);
        for i in spans(0) {
            across.iter().try_for_each(|&j| cover([i - p, j - q], [i, j]))?;
        }
    } else {
        cover([0, 0], spline.counts().map(|count| count - 1))?;
    }
    Ok(speeds)
}
