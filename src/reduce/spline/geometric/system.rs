//! The normal equations of one step of a slide. `N` is the degree plus one.
//!
//! An error along the tangent can be undone by moving the sample's place, so it counts only as much as the damping says.
//! That couples the coordinates of a control point. The unknowns are these coordinates, each followed by the shift of a knot
//! if knots move, so the matrix is a band. The code has plain loops, since closures would lose the vector instructions.

use super::basis::{self, Powers};
use super::slide::{Slide, Stride};
use super::track::Track;
use super::tuning::{FREE_RATIO, KNOT_DAMPING, LEAST_DAMPING, LEAST_EMPHASIS, MOST_AXES, SPEED_PULL};
use crate::geometry::vector::dot;
use crate::kernel::Side;
use crate::kernel::banded::Banded;
use crate::kernel::quad::{self, Quad};
use crate::kernel::rounding::{larger, smaller};
use crate::kernel::simd::QuadLanes;
use crate::{Context, Result};

/// The most unknowns that belong to one control point.
const MOST_UNKNOWNS: usize = MOST_AXES + 1;
/// A control point is held by a spring so stiff that nothing else counts. One that may move along a tangent has a softer
/// spring, in multiples of its own diagonal, since the rounding of that spring acts along the tangent too.
const POINT_STIFFNESS: f64 = 1e40;
const LEG_STIFFNESS: f64 = 1e3;

/// What a step has found.
pub(super) struct Solution {
    /// For each span and coordinate, the coefficients of the powers of its share.
    pub(super) powers: Vec<f64>,
    /// The factor on the tangent at each end that has one.
    pub(super) legs: [f64; 2],
    /// The shift of each inner knot, if they move.
    pub(super) shifts: Vec<f64>,
}

struct System<'a, const N: usize> {
    slide: &'a Slide,
    track: &'a Track,
    dimension: usize,
    /// The unknowns of one control point.
    size: usize,
    matrix: Banded,
    /// Only the first lane is used.
    right: Vec<Quad>,
    /// For each control point, the jump in the leading coefficient at its knot.
    jumps: Vec<f64>,
    /// For each span, the B-splines and the effects of the shifts.
    bases: Vec<[Powers<N>; 2]>,
}

/// What the samples of one span add. Entry [a][c][i][j] is for unknown a of its control point i, and unknown c of point j.
struct SpanSums<const N: usize> {
    matrix: [[[[f64; N]; N]; MOST_UNKNOWNS]; MOST_UNKNOWNS],
    right: [[f64; N]; MOST_UNKNOWNS],
}

/// How the error e of one sample counts: as `weight` · |e|² − `slack` · (e · `velocity`)².
#[derive(Clone, Copy)]
struct Metric<'a> {
    weight: f64,
    slack: f64,
    velocity: &'a [f64],
}

/// None if the equations are singular, or if the solution reverses an end.
#[inline(always)]
pub(super) fn solve<const N: usize, V: QuadLanes>(
    v: V,
    (slide, track, dimension): (&Slide, &Track, usize),
    stride: Stride,
    cx: &Context,
) -> Result<Option<Solution>> {
    let (size, count) = (dimension + usize::from(stride.shifts), slide.spans() + N - 1);
    let mut system = System::<N> {
        slide,
        track,
        dimension,
        size,
        matrix: Banded { order: N * size, entries: cx.filled(count * size * N * size, 0.0)? },
        right: cx.filled((count + N) * size, quad::ZERO)?,
        jumps: if stride.shifts { jumps(slide, dimension, cx)? } else { Vec::new() },
        bases: cx.with_capacity(slide.spans())?,
    };
    system.add_spans(stride, cx)?;
    let tangents = [
        hold(&mut system.matrix, &mut system.right, slide, track, Side::Start),
        hold(&mut system.matrix, &mut system.right, slide, track, Side::End),
    ];
    let factors = system.matrix.factor(N * size, std::iter::empty(), cx)?;
    if !factors.are_positive(N * size) {
        return Ok(None);
    }
    factors.solve(v, N * size, (&mut system.right, 1), cx)?;
    let mut legs = [1.0; 2];
    for side in Side::BOTH {
        let (Some(tangent), [end, next]) = (&tangents[side], [[0, 1], [count - 1, count - 2]][side]) else { continue };
        let parts =
            (0..dimension).map(|a| tangent[a] * (system.right[next * size + a][0] - system.right[end * size + a][0]));
        legs[side] = parts.sum::<f64>() / dot(tangent, tangent);
    }
    if !(legs[0] > 0.0 && legs[1] > 0.0) {
        return Ok(None);
    }
    let shifted = if stride.shifts { N - N / 2..count - N / 2 } else { 0..0 };
    let shifts = cx.collect(shifted.map(|i| system.right[i * size + dimension][0]))?;
    Ok(Some(Solution { powers: system.powers(stride.shifts, cx)?, legs, shifts }))
}

impl<const N: usize> System<'_, N> {
    #[inline(always)]
    fn add_spans(&mut self, stride: Stride, cx: &Context) -> Result<()> {
        let (slide, dimension, size, mut first) = (self.slide, self.dimension, self.size, 0);
        let mut sums =
            SpanSums::<N> { matrix: [[[[0.0; N]; N]; MOST_UNKNOWNS]; MOST_UNKNOWNS], right: [[0.0; N]; MOST_UNKNOWNS] };
        // The squared speeds between which the result is left alone.
        let middle = slide.speeds[0] * slide.speeds[1];
        let corridor = if middle > 0.0 { [middle / FREE_RATIO, middle * FREE_RATIO] } else { [0.0, f64::INFINITY] };
        for span in 0..slide.spans() {
            let (start, end) = (slide.knots[span + N - 1], slide.knots[span + N]);
            let own = basis::of_span::<N>(&slide.knots, span + N - 1);
            let shifted = if stride.shifts { basis::of_shifts::<N>(&slide.knots, span + N - 1) } else { [[0.0; N]; N] };
            self.bases.push([own, shifted]);
            let (mut last, mut error, rate) = (first, stride.target, 1.0 / (end - start));
            while last < slide.places.len() && slide.places[last] < end {
                (error, last) = (larger(error, slide.distances[last]), last + 1);
            }
            // A slide is measured against the span, and an error against the larger of the target and the span's own.
            let (damping, mut total) = (stride.damping * error * rate, 0.0);
            sums.clear(size);
            for sample in first..last {
                let (x, weight) = ((slide.places[sample] - start) * rate, slide.weight(sample) * rate);
                let velocity = &slide.velocities[sample * dimension..][..dimension];
                let (point, squared) = (&self.track.points[sample * dimension..][..dimension], dot(velocity, velocity));
                let inverse = 1.0 / squared;
                let share = smaller(1.0, larger(LEAST_DAMPING, damping * damping * inverse));
                let (metric, values) =
                    (Metric { weight, slack: weight * (1.0 - share) * inverse, velocity }, basis::values(&own, x));
                sums.add_sample(metric, &values, point);
                if stride.shifts {
                    sums.add_shifts(
                        metric,
                        [&values, &basis::values(&shifted, x)],
                        &self.jumps[span * dimension..],
                        point,
                    );
                }
                if squared < corridor[0] || squared > corridor[1] {
                    let wanted = smaller(corridor[1], larger(corridor[0], squared));
                    let pull = SPEED_PULL * weight / slide.emphasis[sample] * (error * error / wanted) * inverse;
                    sums.add_speed(
                        Metric { weight: 0.0, slack: -pull, velocity },
                        &basis::slopes(&own, x, rate),
                        (wanted * inverse).sqrt(),
                    );
                }
                total += weight;
            }
            self.take(&sums, span);
            for knot in if stride.shifts { span + N - 1..span + N + 1 } else { 0..0 } {
                self.matrix.entries[((knot - N / 2) * size + dimension) * N * size] +=
                    larger(LEAST_EMPHASIS, total) * (KNOT_DAMPING * damping) * (KNOT_DAMPING * damping);
            }
            cx.tick(N * N * size * size * (last - first))?;
            first = last;
        }
        // The control points beside the ends have no knot that could move.
        let count = slide.spans() + N - 1;
        for i in (0..N - N / 2).chain(count - N / 2..count).filter(|_| stride.shifts) {
            self.matrix.entries[(i * size + dimension) * N * size] = 1.0;
        }
        Ok(())
    }

    #[inline(always)]
    fn take(&mut self, sums: &SpanSums<N>, span: usize) {
        let (size, order) = (self.size, N * self.size);
        let (band, right) =
            (&mut self.matrix.entries[span * size * order..][..order * order], &mut self.right[span * size..][..order]);
        for i in 0..N {
            for a in 0..size {
                let row = i * size + a;
                right[row][0] += sums.right[a][i];
                for j in i..N {
                    for c in if i == j { a } else { 0 }..size {
                        band[row * order + j * size + c - row] +=
                            if a <= c { sums.matrix[a][c][i][j] } else { sums.matrix[c][a][j][i] };
                    }
                }
            }
        }
    }

    /// The solved spans. If the knots `shift`, that includes the first-order effect of the shifts.
    #[inline(always)]
    fn powers(&self, shift: bool, cx: &Context) -> Result<Vec<f64>> {
        let (dimension, size) = (self.dimension, self.size);
        let mut powers = cx.filled(self.bases.len() * dimension * N, 0.0)?;
        for (span, [own, shifted]) in self.bases.iter().enumerate() {
            let (solved, powers) =
                (&self.right[span * size..][..N * size], &mut powers[span * dimension * N..][..dimension * N]);
            for a in 0..dimension {
                for m in 0..N {
                    for i in 0..N {
                        powers[a * N + m] += own[m][i] * solved[i * size + a][0];
                        if shift {
                            powers[a * N + m] += shifted[m][i]
                                * solved[i * size + dimension][0]
                                * self.jumps[(span + i) * dimension + a];
                        }
                    }
                }
            }
        }
        Ok(powers)
    }
}

#[allow(clippy::needless_range_loop, reason = "each index serves several arrays")]
impl<const N: usize> SpanSums<N> {
    #[inline(always)]
    fn clear(&mut self, size: usize) {
        for a in 0..size {
            self.right[a] = [0.0; N];
            for c in a..size {
                self.matrix[a][c] = [[0.0; N]; N];
            }
        }
    }

    /// Asks that the control points times some `values` give a `point`.
    #[inline(always)]
    fn add_sample(&mut self, Metric { weight, slack, velocity }: Metric, values: &[f64; N], point: &[f64]) {
        let (along, mut products) = (slack * dot(velocity, point), [[0.0; N]; N]);
        for i in 0..N {
            for j in 0..N {
                products[i][j] = values[i] * values[j];
            }
        }
        for a in 0..velocity.len() {
            for c in a..velocity.len() {
                let factor = if a == c { weight } else { 0.0 } - slack * velocity[a] * velocity[c];
                for i in 0..N {
                    add(&mut self.matrix[a][c][i], factor, &products[i]);
                }
            }
            add(&mut self.right[a], weight * point[a] - along * velocity[a], values);
        }
    }

    /// Asks that the derivative, which the control points give with some `slopes`, change its length by a `factor`.
    #[inline(always)]
    fn add_speed(&mut self, metric: Metric, slopes: &[f64; N], factor: f64) {
        let mut wanted = [0.0; MOST_AXES];
        for a in 0..metric.velocity.len() {
            wanted[a] = factor * metric.velocity[a];
        }
        self.add_sample(metric, slopes, &wanted[..metric.velocity.len()]);
    }

    /// Adds to a sample what the shifts of the knots do there, which is their `effects` times their `jumps`.
    #[inline(always)]
    fn add_shifts(&mut self, metric: Metric, [values, effects]: [&[f64; N]; 2], jumps: &[f64], point: &[f64]) {
        let (Metric { weight, slack, velocity }, dimension) = (metric, point.len());
        let (mut moves, mut along) = ([[0.0; N]; MOST_AXES], [0.0; N]);
        for a in 0..dimension {
            for i in 0..N {
                moves[a][i] = effects[i] * jumps[i * dimension + a];
            }
            add(&mut along, velocity[a], &moves[a]);
        }
        for a in 0..dimension {
            let mut pulls = [0.0; N];
            add(&mut pulls, weight, &moves[a]);
            add(&mut pulls, -slack * velocity[a], &along);
            for i in 0..N {
                add(&mut self.matrix[a][dimension][i], values[i], &pulls);
                add(&mut self.matrix[dimension][dimension][i], moves[a][i], &pulls);
            }
            add(&mut self.right[dimension], point[a], &pulls);
        }
    }
}

#[inline(always)]
fn add<const N: usize>(sums: &mut [f64; N], factor: f64, terms: &[f64; N]) {
    for i in 0..N {
        sums[i] += factor * terms[i];
    }
}

/// The jumps of a slide that has been solved on nearly the same knots.
fn jumps(slide: &Slide, dimension: usize, cx: &Context) -> Result<Vec<f64>> {
    let (order, breaks) = (slide.degree + 1, slide.breaks());
    let mut jumps = cx.filled((slide.spans() + slide.degree) * dimension, 0.0)?;
    for knot in 1..slide.spans() {
        for (span, sign) in [(knot - 1, -1.0), (knot, 1.0)] {
            let factor = (0..slide.degree).fold(sign, |factor, _| factor / (breaks[span + 1] - breaks[span]));
            let own = jumps[(knot + slide.degree - order / 2) * dimension..][..dimension].iter_mut();
            let powers = slide.powers[span * dimension * order..].chunks_exact(order);
            own.zip(powers).for_each(|(jump, powers)| *jump += factor * powers[slide.degree]);
        }
    }
    Ok(jumps)
}

/// Holds the control points that the anchor at one `side` sets. Returns its tangent if it has one.
fn hold(matrix: &mut Banded, right: &mut [Quad], slide: &Slide, track: &Track, side: Side) -> Option<Vec<f64>> {
    let (anchor, dimension, order, count) =
        (&track.anchors[side], track.dimension, matrix.order, slide.spans() + slide.degree);
    let end = &track.points[[0, track.points.len() - dimension][side]..][..dimension];
    let offsets = anchor.offsets(&anchor.terms, dimension, 1.0, &slide.reaches(track, side));
    for (step, offset) in offsets.chunks_exact(dimension).enumerate() {
        let first = [step, count - 1 - step][side] * order / (slide.degree + 1);
        let (stiffness, freedom) = match anchor.is_tangent && step == 1 {
            true => (
                LEG_STIFFNESS * (0..dimension).map(|a| matrix.entry(first + a, first + a)).sum::<f64>(),
                1.0 / dot(offset, offset),
            ),
            false => (POINT_STIFFNESS, 0.0),
        };
        for a in 0..dimension {
            for c in 0..dimension {
                let spring = stiffness * (if a == c { 1.0 } else { 0.0 } - freedom * offset[a] * offset[c]);
                right[first + a][0] += spring * if freedom == 0.0 { end[c] + offset[c] } else { end[c] };
                if a <= c {
                    matrix.entries[(first + a) * order + c - a] += spring;
                }
            }
        }
    }
    anchor.is_tangent.then(|| offsets[dimension..].to_vec())
}
