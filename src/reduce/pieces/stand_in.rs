//! One polynomial that follows a curve across knots, so that the methods for one piece can reduce several spans.
//! It only shapes the fit: the proof is against the curve itself.

use nalgebra::DMatrix;

use super::fitter::PieceFitter;
use crate::Result;
use crate::geometry::bezier::{Bezier, Shape};
use crate::geometry::evaluate::GeometryView;
use crate::geometry::spline::Spline;
use crate::geometry::vector;
use crate::kernel::Side;
use crate::kernel::rounding::largest;

/// How far the stand-in's degree lies above the target.
const EXTRA_DEGREES: usize = 4;
/// Above this target, the interpolation would lose too many digits.
const HIGHEST_TARGET: usize = 12;
/// A knot is a corner if the unit tangents on its two sides are further apart than this.
const CORNER: f64 = 1e-6;

/// Whether a stand-in has all that the pieces need: it is polynomial, and C1 with the curve at its ends.
pub(super) fn serves(fitter: &PieceFitter) -> bool {
    let ends_fit = fitter.joined.ends.is_none_or(|ends| ends.iter().all(|end| end.points() <= 2));
    let target = fitter.shapes[1].degrees()[0];
    ends_fit && !fitter.stays_rational() && target <= HIGHEST_TARGET
}

/// Whether a piece may run across `knot`.
pub(super) fn is_smooth_at(curve: &Spline, knot: f64) -> bool {
    let (knots, dimension) = (&curve.knots[0], curve.dimension());
    if knots.values[knots.span_at(knot) + 1 - knots.degree.max(1)] < knot {
        return true;
    }
    let [before, after] = [true, false].map(|before| GeometryView::from(curve).jet(&[knot], [before, false], 1));
    // Derivatives overflow on the tiniest spans.
    let (Ok(mut before), Ok(mut after)) = (before, after) else { return false };
    let ((point_before, before), (point_after, after)) =
        (before.split_at_mut(dimension), after.split_at_mut(dimension));
    vector::normalise(before);
    vector::normalise(after);
    point_before == point_after && vector::distance(before, after) <= CORNER
}

/// Interpolation at Chebyshev nodes, given the first two and the last two control points.
struct ChebyshevInterpolation {
    nodes: Vec<f64>,
    /// The Bernstein basis, a row for each node.
    basis: DMatrix<f64>,
    /// The inverse of its inner columns.
    inverse: DMatrix<f64>,
}

impl ChebyshevInterpolation {
    fn new(degree: usize) -> Result<Self> {
        let count = degree - 3;
        let node = |i: usize| 0.5 - 0.5 * libm::cos(std::f64::consts::PI * (i as f64 + 1.5) / (count + 2) as f64);
        let nodes: Vec<_> = (0..count).map(node).collect();
        let rows = nodes.iter().flat_map(|&t| Shape::Curve(degree).basis([t, 0.0]));
        let basis = DMatrix::from_row_iterator(count, degree + 1, rows);
        let Some(inverse) = basis.columns(2, count).lu().try_inverse() else {
            fail!(Unsupported, "interpolation at degree {degree} is singular");
        };
        Ok(Self { nodes, basis, inverse })
    }
}

/// The stand-in over `range`. None if it could not keep a tangent at an end.
pub(super) fn over(curve: &Spline, range @ [start, end]: [f64; 2], fitter: &PieceFitter) -> Result<Option<Bezier>> {
    let (degree, dimension) = (fitter.shapes[1].degrees()[0] + EXTRA_DEGREES, curve.dimension());
    let interpolation = fitter.cx.cached([degree], || ChebyshevInterpolation::new(degree))?;
    let mut points = fitter.cx.filled((degree + 1) * dimension, 0.0)?;
    let knots = &curve.knots[0];
    for (side, corner, inner) in [(Side::Start, 0, 1), (Side::End, degree, degree - 1)] {
        let jet = GeometryView::from(curve).jet(&[range[side]], [side == Side::End, false], 1);
        let Some(jet) = jet.ok().filter(|jet| largest(&jet[dimension..]).is_normal()) else { return Ok(None) };
        // The end comes from the restriction, to have the bits of the neighbouring piece.
        let mut inside = knots.inside(range).map(|(knot, _)| knot);
        let outermost = if side == Side::Start {
            [start, inside.next().unwrap_or(end)]
        } else {
            [inside.last().unwrap_or(start), end]
        };
        let part = fitter.part(&[outermost])?;
        let step = (range[side.other()] - range[side]) / degree as f64;
        for (i, &value) in part.net.point([0, knots.degree][side]).iter().enumerate() {
            points[corner * dimension + i] = value;
            points[inner * dimension + i] = value + step * jet[dimension + i];
        }
    }
    // The inner points are found relative to the first, so that a constant coordinate stays exact.
    let origin = points[..dimension].to_vec();
    for (row, node) in interpolation.nodes.iter().enumerate() {
        let value = curve.evaluate(&[(start + (end - start) * node).min(end)])?;
        for (i, origin) in origin.iter().enumerate() {
            let known =
                [1, degree - 1, degree].map(|j| interpolation.basis[(row, j)] * (points[j * dimension + i] - origin));
            let rest = value[i] - origin - known.iter().sum::<f64>();
            (2..degree - 1).for_each(|j| points[j * dimension + i] += interpolation.inverse[(j - 2, row)] * rest);
        }
    }
    for point in points[2 * dimension..(degree - 1) * dimension].chunks_exact_mut(dimension) {
        point.iter_mut().zip(&origin).for_each(|(value, origin)| *value += origin);
    }
    Ok(Bezier::new(Shape::Curve(degree), dimension, points, None).ok())
}
