//! The heading of a surface along its parameter lines. This is a check, and not a proof for the whole surface.
//!
//! A fit runs backwards where the source is slow, and its control net then shows a leg that is short or points against
//! a neighbour. Only the parameter lines through such legs go to the proof for curves.

use super::curves::Heading;
use crate::geometry::bezier::grid_index;
use crate::geometry::spline::Spline;
use crate::kernel::Axis;
use crate::kernel::rounding::{largest, normaliser};
use crate::{Context, Result};

/// A leg is short if the speed that it stands for is below this share of a neighbour's. Evenly parametrised surfaces
/// stay well above it, so they cost only the look at their legs.
const SHORT: f64 = 0.25;

/// Places `[u, v]` at which the derivative of `result` along an axis points against that of `source`, or is not proved
/// not to. Only the axes that are `fitted` are examined, and only near the doubtful legs of the result.
pub(crate) fn backward_lines(
    source: &Spline,
    result: &Spline,
    fitted: [bool; 2],
    tolerance: f64,
    cx: &Context,
) -> Result<Vec<(Axis, [f64; 2])>> {
    let (magnitude, mut found) = (largest(result.points()), Vec::new());
    let mut source_magnitude = None;
    for axis in Axis::BOTH.into_iter().filter(|&axis| fitted[axis] && result.knots[axis].degree > 0) {
        let mut legs = Legs::new(result, axis, normaliser(magnitude), cx)?;
        for line in 0..result.counts()[axis.other()] {
            let stretches = legs.doubtful_stretches(line, cx)?;
            if stretches.is_empty() {
                continue;
            }
            let across = result.knots[axis.other()].greville(line);
            let curves = [source.parameter_line(axis, across, cx)?, result.parameter_line(axis, across, cx)?];
            let magnitude = *source_magnitude.get_or_insert_with(|| magnitude.max(largest(source.points())));
            let heading = Heading::with_magnitude(&curves[0], tolerance, magnitude);
            for place in heading.backward_places(&curves[1], &stretches, cx)? {
                cx.push(&mut found, (axis, [[place, across], [across, place]][axis]))?;
            }
        }
    }
    Ok(found)
}

/// The legs of a control net along one axis.
struct Legs<'a> {
    surface: &'a Spline,
    axis: Axis,
    /// For each leg of a line, the factor that makes it a multiple of the derivative, of a size of at most about 1.
    rates: Vec<f64>,
    /// Which legs of the line in hand are doubtful.
    doubtful: Vec<bool>,
}

impl<'a> Legs<'a> {
    fn new(surface: &'a Spline, axis: Axis, scale: f64, cx: &Context) -> Result<Self> {
        let knots = &surface.knots[axis];
        let supports = (1..knots.count()).map(|i| knots.values[i + knots.degree] - knots.values[i]);
        let shortest = supports.clone().filter(|&support| support > 0.0).fold(f64::INFINITY, f64::min);
        // The leg across a tear has no support, and no part in any derivative.
        let rates = cx.collect(supports.map(|support| if support > 0.0 { shortest / support * scale } else { 0.0 }))?;
        Ok(Self { surface, axis, doubtful: cx.filled(rates.len(), false)?, rates })
    }

    /// The parameters on which the doubtful legs of a `line` act.
    fn doubtful_stretches(&mut self, line: usize, cx: &Context) -> Result<Vec<[f64; 2]>> {
        let (net, counts, axis) = (&self.surface.net, self.surface.counts(), self.axis);
        cx.tick(16 * net.dimension * self.rates.len())?;
        let point = |line: usize, i: usize| net.point(grid_index(counts, axis, line, i));
        // A whole line may be reversed beside a pole, which shows only against the line further in.
        let beside = if 2 * line + 1 < counts[axis.other()] { line + 1 } else { line.saturating_sub(1) };
        let mut square_before = 0.0;
        for (i, &rate) in self.rates.iter().enumerate() {
            let rate_before = if i > 0 { self.rates[i - 1] } else { 0.0 };
            let own = point(line, i.saturating_sub(1)).iter().zip(point(line, i)).zip(point(line, i + 1));
            let (mut square, mut along, mut across) = (0.0, 0.0, 0.0);
            for (((before, from), to), (other_from, other_to)) in
                own.zip(point(beside, i).iter().zip(point(beside, i + 1)))
            {
                let leg = (to - from) * rate;
                square += leg * leg;
                along += leg * ((from - before) * rate_before);
                across += leg * ((other_to - other_from) * rate);
            }
            self.doubtful[i] = along < 0.0 || across < 0.0 || square < SHORT * SHORT * square_before;
            if i > 0 {
                self.doubtful[i - 1] |= along < 0.0 || square_before < SHORT * SHORT * square;
            }
            square_before = square;
        }
        let (knots, mut stretches) = (&self.surface.knots[axis], Vec::<[f64; 2]>::new());
        for i in (0..self.doubtful.len()).filter(|&i| self.doubtful[i]) {
            let [start, end] = [knots.values[i + 1], knots.values[i + 1 + knots.degree]];
            match stretches.last_mut() {
                Some(last) if start <= last[1] => last[1] = end,
                _ => cx.push(&mut stretches, [start, end])?,
            }
        }
        Ok(stretches)
    }
}
