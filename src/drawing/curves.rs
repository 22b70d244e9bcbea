//! Two curves, above a plot of their distance.

use super::canvas::{Canvas, Colour, INK, Paint, TextAlign, Viewport};
use super::grid::{distances, positions, stations};
use super::scale::{label, round_levels};
use crate::algebra::span::{bounding, domain};
use crate::geometry::evaluate::{Parameters, Quantity};
use crate::geometry::spline::Geometry;
use crate::kernel::Axis;
use crate::{Context, Result};

const STEPS: [usize; 2] = [500, 3000];
const CURVES: [[f64; 2]; 2] = [[75.0, 520.0], [45.0, 310.0]];
const PLOT: [[f64; 2]; 2] = [[75.0, 610.0], [350.0, 485.0]];
const RED: Colour = [190, 30, 45];

pub(super) fn draw(a: &Geometry, b: &Geometry, cx: &Context) -> Result<Canvas> {
    let (parameters, mut canvas) = (stations(b, Axis::U, STEPS), Canvas::default());
    let curves = [positions(a, &parameters, cx)?, positions(b, &parameters, cx)?];
    // The curves are seen along the coordinate axis in which they extend least.
    let sides = bounding(curves.concat()).map(|[low, high]| high - low);
    let axes = [[0, 1], [0, 2], [1, 2]][(0..3).min_by(|&i, &j| sides[2 - i].total_cmp(&sides[2 - j])).unwrap_or(0)];
    let seen = curves.map(|points| points.into_iter().map(|point| axes.map(|k| point[k])).collect::<Vec<_>>());
    let viewport = Viewport::fitted(bounding(seen.concat()), CURVES);
    let paints = [("first", Paint::Line([150, 190, 225], 4.0), 50.0), ("second", Paint::Line(RED, 1.2), 70.0)];
    for (points, (name, paint, y)) in seen.iter().zip(paints) {
        canvas.path(paint, &points.iter().map(|&point| viewport.pixel(point)).collect::<Vec<_>>());
        canvas.path(paint, &[[540.0, y], [562.0, y]]);
        canvas.text([570.0, y + 4.0], TextAlign::Start, name);
    }

    let [first, second] = [a, b].map(|curve| curve.sample(Parameters::List(&parameters), Quantity::Point, cx));
    let errors = distances(&first?, &second?, b.net().dimension);
    let largest = errors.iter().copied().fold(0.0, f64::max);
    let (levels, range) = (round_levels([0.0, if largest > 0.0 { largest } else { 1.0 }], 5.0), domain(b)[0]);
    let viewport = Viewport::stretched([range, [0.0, levels[levels.len() - 1]]], PLOT);
    for &level in &levels {
        let ends = range.map(|t| viewport.pixel([t, level]));
        canvas.path(Paint::Line(if level == 0.0 { INK } else { [205; 3] }, 0.8), &ends);
        canvas.text([ends[0][0] - 6.0, ends[0][1] + 4.0], TextAlign::End, &label(level));
    }
    let plot: Vec<_> = parameters.iter().zip(errors).map(|(&t, error)| viewport.pixel([t, error])).collect();
    canvas.path(Paint::Line(RED, 1.2), &plot);
    let ([left, right], [top, bottom]) = PLOT.into();
    canvas.text([left, top - 10.0], TextAlign::Start, "distance");
    for (x, text) in [(left, label(range[0])), (0.5 * (left + right), "t".to_owned()), (right, label(range[1]))] {
        canvas.text([x, bottom + 18.0], TextAlign::Middle, &text);
    }
    Ok(canvas)
}
