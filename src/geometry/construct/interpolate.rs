//! Cubic splines through a list or a grid of points. A grid is interpolated along one direction after the other.

use super::ROUNDING;
use crate::geometry::bezier::Net;
use crate::geometry::spline::{Knots, Spline};
use crate::geometry::vector::distance;
use crate::kernel::{Axis, check, rounding};
use crate::{Context, Result};

/// A point's pull on the slopes of a C2 spline at least halves from one point to the next. So a closed list can be
/// solved as an open one that goes on for this many points at both ends.
const OVERLAP: usize = 64;

/// How far the parameter advances from one point to the next. It starts at 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Spacing {
    /// By 1. Points may repeat.
    Uniform,
    /// By their distance, in a grid the mean over its lines.
    Chord,
    /// By the root of that distance, which overshoots less at sharp turns.
    Centripetal,
}

/// How to interpolate along one direction. At an open end the second derivative is zero.
///
/// ```
/// # use bezkit::{Context, Interpolation, Spline};
/// let curve = Spline::interpolate(&[Interpolation::c1(3)], 2, &[0.0, 0.0, 3.0, 3.0, 6.0, 0.0], &Context::new())?;
/// assert_eq!(curve.evaluate(&[1.0])?, [3.0, 3.0]);
/// # Ok::<(), bezkit::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Interpolation {
    /// The number of points.
    pub count: usize,
    /// Gives each point the slope of the chord between its neighbours. The result is C1 instead of C2, but a point
    /// bears only on the four spans around it.
    pub local: bool,
    /// Returns to the first point, as smoothly as it passes the others. The list may end with that point or omit it.
    pub closed: bool,
    /// The parameters of the points, which become the knots.
    pub spacing: Spacing,
}

impl Interpolation {
    /// The open C2 spline through `count` points, spaced by chord length.
    pub fn c2(count: usize) -> Self {
        Self { count, local: false, closed: false, spacing: Spacing::Chord }
    }

    /// The open, local C1 spline through `count` points, spaced uniformly.
    pub fn c1(count: usize) -> Self {
        Self { count, local: true, closed: false, spacing: Spacing::Uniform }
    }
}

impl Spline {
    /// The clamped cubic curve or surface through `points` of `dimension` numbers each, with v running fastest.
    /// `directions` has one entry for a curve and two for a surface.
    pub fn interpolate(directions: &[Interpolation], dimension: usize, points: &[f64], cx: &Context) -> Result<Self> {
        require!(matches!(directions.len(), 1 | 2), "a spline has 1 or 2 directions, not {}", directions.len());
        require!(dimension > 0, "dimension is 0, but must be at least 1");
        for how in directions {
            require!(how.count >= 2, "too few points: count is {}, but interpolation needs at least 2", how.count);
        }
        let count = directions.iter().fold(1, |count: usize, how| count.saturating_mul(how.count));
        Net::check_points(count, dimension, points)?;
        let (mut knots, mut net) = (Vec::new(), Vec::new());
        for (how, axis) in directions.iter().zip(Axis::BOTH) {
            let width = dimension * directions.get(axis.index() + 1).map_or(1, |v| v.count);
            let noun = if directions.len() == 1 { "point" } else { ["row", "column"][axis] };
            let parameters = how.parameters(points, [width, dimension], noun, cx)?;
            let inner = parameters[1..parameters.len() - 1].iter().map(|&t| (t, 1 + usize::from(how.local)));
            knots.push(Knots::from_breaks(3, [0.0, parameters[parameters.len() - 1]], inner, cx)?);
            let mut controls = Vec::new();
            for list in if axis == Axis::U { points } else { &net }.chunks_exact(how.count * width) {
                cx.reserve(&mut controls, knots[axis].count() * width)?;
                PointList { how, parameters: &parameters, list, width }.control_points(&mut controls, cx)?;
            }
            net = controls;
        }
        Self::new(knots, dimension, net, None)
    }
}

impl Interpolation {
    /// One parameter for each point, and if closed one for the return. Along this direction, neighbours lie `width`
    /// numbers apart.
    fn parameters(&self, points: &[f64], [width, dimension]: [usize; 2], noun: &str, cx: &Context) -> Result<Vec<f64>> {
        let (count, noise) = (self.count, ROUNDING * rounding::largest(points));
        let chord = |from: usize| {
            let pairs = points.chunks_exact(count * width).flat_map(|list| {
                let at = |i: usize| list[i % count * width..][..width].chunks_exact(dimension);
                at(from).zip(at(from + 1))
            });
            pairs.map(|(a, b)| distance(a, b)).sum::<f64>() / (points.len() / count / dimension) as f64
        };
        let spans = if self.closed && chord(count - 1) > noise { count } else { count - 1 };
        require!(!self.closed || spans >= 3, "too few points: a closed spline needs 3 different ones, not {spans}");
        let mut parameters = cx.filled(spans + 1, 0.0)?;
        for i in 0..spans {
            let length = chord(i);
            parameters[i + 1] = parameters[i]
                + match self.spacing {
                    Spacing::Uniform => 1.0,
                    Spacing::Chord => length,
                    Spacing::Centripetal => length.sqrt(),
                };
            require!(
                self.spacing == Spacing::Uniform || (length > noise && parameters[i + 1] > parameters[i]),
                "{noun} {} repeats {noun} {i}: leave it out, or use uniform spacing",
                (i + 1) % count
            );
            cx.tick(4 * points.len() / count)?;
        }
        check::finite("the parameters", &parameters)?;
        Ok(parameters)
    }
}

/// One list of points to interpolate, of `width` numbers each.
struct PointList<'a> {
    how: &'a Interpolation,
    parameters: &'a [f64],
    list: &'a [f64],
    width: usize,
}

impl PointList<'_> {
    fn spans(&self) -> usize {
        self.parameters.len() - 1
    }

    fn step(&self, span: usize) -> f64 {
        self.parameters[span % self.spans() + 1] - self.parameters[span % self.spans()]
    }

    fn value(&self, point: usize, c: usize) -> f64 {
        self.list[if self.how.closed { point % self.spans() } else { point } * self.width + c]
    }

    /// The derivative at each point, from a tridiagonal system that is diagonally dominant.
    fn slopes(&self, cx: &Context) -> Result<Vec<f64>> {
        let (spans, width) = (self.spans(), self.width);
        let overlap = if self.how.closed { OVERLAP } else { 0 };
        let (rows, first) = (spans + 1 + 2 * overlap, overlap * spans - overlap);
        let (mut slopes, mut above) = (cx.filled(rows * width, 0.0)?, cx.filled(rows, 0.0)?);
        for row in 0..rows {
            let (before, after) = ((first + row).saturating_sub(1), (first + row).min(first + rows - 2));
            let share = self.step(after) / (self.step(before) + self.step(after));
            // Equation: lower · previous + 2 · slope + upper · next = left · secant before + right · secant after.
            let [lower, upper, left, right] = match row {
                0 => [0.0, 1.0, 0.0, 3.0],
                _ if row == rows - 1 => [1.0, 0.0, 3.0, 0.0],
                _ if self.how.local => [0.0, 0.0, 2.0 * (1.0 - share), 2.0 * share],
                _ => [share, 1.0 - share, 3.0 * share, 3.0 * (1.0 - share)],
            };
            let previous = row.saturating_sub(1);
            let pivot = 2.0 - lower * above[previous];
            above[row] = upper / pivot;
            for c in 0..width {
                let secant = |span: usize| (self.value(span + 1, c) - self.value(span, c)) / self.step(span);
                let known = left * secant(before) + right * secant(after);
                slopes[row * width + c] = (known - lower * slopes[previous * width + c]) / pivot;
            }
            cx.tick(32 * width)?;
        }
        for i in (0..(rows - 1) * width).rev() {
            slopes[i] -= above[i / width] * slopes[i + width];
        }
        slopes.drain(..overlap * width);
        Ok(slopes)
    }

    fn control_points(&self, controls: &mut Vec<f64>, cx: &Context) -> Result<()> {
        let (spans, width, slopes) = (self.spans(), self.width, self.slopes(cx)?);
        // The inner Bézier points of a span.
        let early = |span: usize, c: usize| self.value(span, c) + slopes[span * width + c] * self.step(span) / 3.0;
        let late =
            |span: usize, c: usize| self.value(span + 1, c) - slopes[(span + 1) * width + c] * self.step(span) / 3.0;
        let mut push = |point: &dyn Fn(usize) -> f64| controls.extend((0..width).map(point));
        push(&|c| self.value(0, c));
        push(&|c| early(0, c));
        for span in 1..spans {
            let (before, after) = (self.step(span - 1), self.step(span));
            // A C2 control point lies on the line through the inner points of either span. Extrapolating
            // from the longer span magnifies rounding errors less.
            if self.how.local {
                push(&|c| late(span - 1, c));
                push(&|c| early(span, c));
            } else if before >= after {
                push(&|c| late(span - 1, c) + (late(span - 1, c) - early(span - 1, c)) * (after / before));
            } else {
                push(&|c| early(span, c) + (early(span, c) - late(span, c)) * (before / after));
            }
            cx.tick(32 * width)?;
        }
        push(&|c| late(spans - 1, c));
        push(&|c| self.value(spans, c));
        Ok(())
    }
}
