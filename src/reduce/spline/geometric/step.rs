//! One step of Gauss and Newton on a slide. It solves for the control points, and then moves each place to the foot of
//! its sample.

use super::equations::Equations;
use super::slide::{Slide, Stride};
use super::system::{self, Solution};
use super::track::Track;
use super::tuning::{HIGHEST_DEGREE, LEAST_SPAN_RATIO, LONGEST_SHIFT, MOST_AXES};
use crate::geometry::vector::dot;
use crate::kernel::quad;
use crate::kernel::rounding::{larger, smaller};
use crate::kernel::simd::{QuadLanes, portably, vectorised};
use crate::{Context, Result};

/// Returns whether the step was taken. If not, the slide is as it was.
pub(super) fn step(slide: &mut Slide, track: &Track, stride: Stride, cx: &Context) -> Result<bool> {
    let (dimension, [fixed, shifting]) = (track.dimension, [false, true].map(|shifts| Stride { shifts, ..stride }));
    let shifts = match slide.degree {
        3 => vectorised!(|v| match stride.shifts {
            true => advance::<4, _>(v, slide, (track, dimension), shifting, cx),
            false => advance::<4, _>(v, slide, (track, dimension), fixed, cx),
        }, where dimension == 2 | 3),
        degree => portably(|v| match degree {
            1 => advance::<2, _>(v, slide, (track, dimension), stride, cx),
            2 => advance::<3, _>(v, slide, (track, dimension), stride, cx),
            4 => advance::<5, _>(v, slide, (track, dimension), stride, cx),
            5 => advance::<6, _>(v, slide, (track, dimension), stride, cx),
            6 => advance::<7, _>(v, slide, (track, dimension), stride, cx),
            _ => advance::<{ HIGHEST_DEGREE + 1 }, _>(v, slide, (track, dimension), stride, cx),
        }),
    };
    let Some(shifts) = shifts? else { return Ok(false) };
    if track.is_truncated && !stride.shifts {
        slide.distances = Equations::new(track, slide, cx)?.distances(cx)?;
    }
    slide.find_peaks(cx)?;
    shift_knots(slide, &shifts);
    Ok(true)
}

/// Returns the shifts that the knots should make.
#[inline(always)]
fn advance<const N: usize, V: QuadLanes>(
    v: V,
    slide: &mut Slide,
    (track, dimension): (&Track, usize),
    stride: Stride,
    cx: &Context,
) -> Result<Option<Vec<f64>>> {
    let Some(Solution { powers, legs, shifts }) = system::solve::<N, V>(v, (slide, track, dimension), stride, cx)?
    else {
        return Ok(None);
    };
    (slide.powers, slide.legs) = (powers, legs);
    project::<N>(slide, track, dimension, false);
    project::<N>(slide, track, dimension, true);
    cx.tick(32 * N * slide.velocities.len())?;
    Ok(Some(shifts))
}

/// Takes one step of each place towards its foot, in which the places keep their order. If it `measures`, it also notes the
/// distances that are left, and the speeds.
#[inline(always)]
fn project<const N: usize>(slide: &mut Slide, track: &Track, dimension: usize, measures: bool) {
    let (spans, last, has_one_row) = (slide.spans(), slide.places.len() - 1, track.has_one_row());
    let (breaks, mut rows) = (
        &slide.knots[N - 1..][..spans + 1],
        vec![quad::ZERO; if measures && !has_one_row { track.width() } else { 0 }],
    );
    let (mut span, mut rate, mut before, mut speeds) = (0, 1.0 / breaks[1], 0.0, [f64::INFINITY, 0.0]);
    for sample in 0..last + 1 {
        let place = slide.places[sample];
        while span + 1 < spans && place >= breaks[span + 1] {
            (span, rate) = (span + 1, 1.0 / (breaks[span + 2] - breaks[span + 1]));
        }
        let (x, powers) = ((place - breaks[span]) * rate, &slide.powers[span * dimension * N..][..dimension * N]);
        let (point, mut gap, mut velocity) =
            (&track.points[sample * dimension..][..dimension], [0.0; MOST_AXES], [0.0; MOST_AXES]);
        let (gap, velocity) = (&mut gap[..dimension], &mut velocity[..dimension]);
        for a in 0..dimension {
            let (mut value, mut slope) = (powers[a * N + N - 1] * x + powers[a * N + N - 2], powers[a * N + N - 1]);
            for m in (0..N - 2).rev() {
                (value, slope) = (value * x + powers[a * N + m], slope * x + value);
            }
            (gap[a], velocity[a]) = (point[a] - value, slope * rate);
        }
        let squared = dot(velocity, velocity);
        let wanted = if sample == 0 || sample == last { place } else { place + dot(gap, velocity) / squared };
        before = smaller(1.0, larger(before, wanted));
        slide.places[sample] = before;
        if measures {
            for a in 0..dimension {
                gap[a] -= (before - place) * velocity[a];
            }
            slide.distances[sample] =
                if has_one_row { dot(gap, gap).sqrt() } else { track.longest_row(gap, &mut rows) };
            slide.velocities[sample * dimension..][..dimension].copy_from_slice(velocity);
            speeds = [smaller(speeds[0], squared), larger(speeds[1], squared)];
        }
    }
    if measures {
        slide.speeds = [speeds[0].sqrt(), speeds[1].sqrt()];
    }
}

/// Moves the inner knots by `shifts`, as far as the spans beside them allow.
fn shift_knots(slide: &mut Slide, shifts: &[f64]) {
    let old = if shifts.is_empty() { Vec::new() } else { slide.knots.clone() };
    for (j, shift) in (slide.degree + 1..).zip(shifts) {
        let spare = |first: usize| {
            let [before, own, after] = [first - 1, first, first + 1].map(|i| old[i + 1] - old[i]);
            LONGEST_SHIFT * (own - LEAST_SPAN_RATIO * before.max(after)).max(0.0)
        };
        slide.knots[j] += shift.max(-spare(j - 1)).min(spare(j));
    }
}
