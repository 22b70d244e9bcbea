//! Two curves, above a plot of their distance.

use super::canvas::{Canvas, Colour, INK, Paint, TextAlign, Viewport};
use super::grid::{distances, positions, stations};
use super::scale::{label, round_levels};
use crate::algebra::span::bounding;
use crate::geometry::evaluate::{Parameters, Quantity};
use crate::geometry::spline::Geometry;
use crate::kernel::Axis;
use crate::kernel::rounding::largest;
use crate::{Context, Result};

const STEPS: [usize; 2] = [500, 3000];
const CURVES: [[f64; 2]; 2] = [[75.0, 520.0], [45.0, 310.0]];
const PLOT: [[f64; 2]; 2] = [[75.0, 610.0], [350.0, 485.0]];
const RED: Colour = [190, 30, 45];

/// The samples of two curves.
pub(super) struct Plot {
    parameters: Vec<f64>,
    curves: [Vec<[f64; 3]>; 2],
    distances: Vec<f64>,
}

impl Plot {
    pub(super) fn new(a: &Geometry, b: &Geometry, cx: &Context) -> Result<Self> {
        let parameters = stations(b, Axis::U, STEPS);
        let curves = [positions(a, &parameters, cx)?, positions(b, &parameters, cx)?];
        let [first, second] = [a, b].map(|curve| curve.sample(Parameters::List(&parameters), Quantity::Point, cx));
        Ok(Self { distances: distances(&first?, &second?, b.net().dimension), parameters, curves })
    }

    pub(super) fn largest(&self) -> f64 {
        largest(&self.distances)
    }

    /// Draws the curves, and their distance on an axis that covers `range`.
    pub(super) fn draw(&self, range: [f64; 2]) -> Canvas {
        let mut canvas = Canvas::default();
        self.draw_curves(&mut canvas);
        let (levels, domain) = (round_levels(range, 5.0), [0, self.parameters.len() - 1].map(|i| self.parameters[i]));
        let [low, high] = [levels[0], levels[levels.len() - 1]];
        let viewport = Viewport::stretched([domain, [low, high]], PLOT);
        for &level in &levels {
            let ends = domain.map(|t| viewport.pixel([t, level]));
            canvas.path(Paint::Line(if level == 0.0 { INK } else { [205; 3] }, 0.8), &ends);
            canvas.text([ends[0][0] - 6.0, ends[0][1] + 4.0], TextAlign::End, &label(level));
        }
        let samples = self.parameters.iter().zip(&self.distances);
        let plot: Vec<_> = samples.map(|(&t, distance)| viewport.pixel([t, distance.max(low).min(high)])).collect();
        canvas.path(Paint::Line(RED, 1.2), &plot);
        let ([left, right], [top, bottom]) = PLOT.into();
        let is_cut = self.distances.iter().any(|distance| !(low..=high).contains(distance));
        let remark =
            if is_cut { format!(", cut off at the axis; up to {}", label(self.largest())) } else { String::new() };
        canvas.text([left, top - 10.0], TextAlign::Start, &format!("distance{remark}"));
        for (x, text) in [(left, label(domain[0])), (0.5 * (left + right), "t".to_owned()), (right, label(domain[1]))] {
            canvas.text([x, bottom + 18.0], TextAlign::Middle, &text);
        }
        canvas
    }

    fn draw_curves(&self, canvas: &mut Canvas) {
        // The curves are seen along the coordinate axis in which they extend least.
        let sides = bounding(self.curves.concat()).map(|[low, high]| high - low);
        let axes = [[0, 1], [0, 2], [1, 2]][(0..3).min_by(|&i, &j| sides[2 - i].total_cmp(&sides[2 - j])).unwrap_or(0)];
        let seen =
            self.curves.each_ref().map(|points| points.iter().map(|point| axes.map(|k| point[k])).collect::<Vec<_>>());
        let viewport = Viewport::fitted(bounding(seen.concat()), CURVES);
        let paints = [("first", Paint::Line([150, 190, 225], 4.0), 50.0), ("second", Paint::Line(RED, 1.2), 70.0)];
        for (points, (name, paint, y)) in seen.iter().zip(paints) {
            canvas.path(paint, &points.iter().map(|&point| viewport.pixel(point)).collect::<Vec<_>>());
            canvas.path(paint, &[[540.0, y], [562.0, y]]);
            canvas.text([570.0, y + 4.0], TextAlign::Start, name);
        }
    }
}
