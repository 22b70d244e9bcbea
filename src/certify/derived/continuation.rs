//! A spline outside its domain. Readers continue the polynomials of its outermost spans there, unless it is closed.

use super::polygon::{ball, polygon};
use super::region::{Beyond, Region, domain, excess, overshoot};
use crate::geometry::bezier::grid_index;
use crate::geometry::spline::{Knots, Spline};
use crate::geometry::vector;
use crate::kernel::rounding::{gamma, largest};
use crate::kernel::{Axis, Side};
use crate::{Context, Result};

/// A direction counts as closed if its ends are within this share of the spline's size. That only decides which way
/// a parameter is read. The gap itself counts in every bound across it.
const CLOSED: f64 = 1e-6;
/// A parameter that is further outside a closed domain than this share of it goes round the seam.
const ROUND_THE_SEAM: f64 = 1.0 / 16.0;

/// The widths of the first and the last span.
pub(crate) fn outer_spans(knots: &Knots) -> [f64; 2] {
    knots.domain().map(|end| knots.range(knots.span_at(end))).map(|[start, end]| end - start)
}

/// A bound on the sum of the magnitudes of the B-splines of `degree`, at `share` of a span's width outside it. Each
/// level of de Boor's scheme takes two points with factors whose magnitudes add up to at most 1 + 2 `share`.
pub(crate) fn growth(share: f64, degree: usize) -> f64 {
    libm::pow(1.0 + 2.0 * share, degree as f64)
}

/// A bound on the gap between the two ends of a direction, if it is closed.
pub(crate) fn seam(spline: &Spline, axis: Axis, cx: &Context) -> Result<Option<f64>> {
    let clamped = spline.restrict(axis, spline.knots[axis].domain(), cx)?;
    let radius = ball(polygon(spline)).1;
    let rounding = gamma(16 * spline.knots[axis].degree) * largest(spline.points());
    let gap = gap(&clamped, axis, [0, clamped.counts()[axis] - 1], radius);
    Ok((gap <= CLOSED * radius).then_some(gap + rounding))
}

/// A bound on the gaps at the inner knots that are repeated more often than the degree, added up.
pub(crate) fn tears(spline: &Spline, radius: f64) -> f64 {
    let mut sum = 0.0;
    for (axis, knots) in Axis::BOTH.into_iter().zip(&spline.knots) {
        for (knot, repeats) in knots.inside(knots.domain()).filter(|knot| knot.1 > knots.degree) {
            let first = knots.values.partition_point(|&value| value < knot);
            sum += gap(spline, axis, [first - 1, first + repeats - knots.degree - 1], radius) + gamma(16) * radius;
        }
    }
    sum
}

/// A bound on the distance between the curves of two rows of control points across `axis`, in a net of that `radius`.
fn gap(spline: &Spline, axis: Axis, rows: [usize; 2], radius: f64) -> f64 {
    let (counts, net) = (spline.counts(), &spline.net);
    let indices = |line: usize| rows.map(|row| grid_index(counts, axis, line, row));
    let ratio = |line: usize| net.weight(indices(line)[1]) / net.weight(indices(line)[0]);
    let each = |line: usize| {
        let (mismatch, [a, b]) = ((ratio(line) / ratio(0)).max(ratio(0) / ratio(line)) - 1.0, indices(line));
        vector::distance(net.point(a), net.point(b)) + 4.0 * radius * mismatch
    };
    (0..counts[axis.other()]).map(each).fold(0.0, f64::max)
}

/// Whether `range` is so far outside the domain that on a closed spline it goes round the seam.
pub(crate) fn is_far_out(range: [f64; 2], domain: [f64; 2]) -> bool {
    excess(range, domain) > ROUND_THE_SEAM * (domain[1] - domain[0])
}

/// The domain, widened to where parameters in `used` are read by continuation.
pub(crate) fn covered(spline: &Spline, used: Region, cx: &Context) -> Result<Region> {
    let mut region = domain(spline);
    for axis in Axis::first(spline.knots.len()) {
        if !is_far_out(used[axis], region[axis]) || seam(spline, axis, cx)?.is_none() {
            region[axis] = [region[axis][0].min(used[axis][0]), region[axis][1].max(used[axis][1])];
        }
    }
    Ok(region)
}

/// How far `region` reaches out of a spline's domain.
pub(crate) fn beyond(spline: &Spline, region: Region) -> Beyond {
    Axis::BOTH
        .map(|axis| spline.knots.get(axis.index()).map_or([0.0; 2], |knots| overshoot(region[axis], knots.domain())))
}

/// A bound on how many times further a spline moves within `region` than its control points do.
pub(crate) fn amplification(spline: &Spline, region: Region) -> f64 {
    let each = |(knots, outside): (&Knots, [f64; 2])| {
        let sides = outside.into_iter().zip(outer_spans(knots));
        sides.map(|(past, span)| growth(past / span, knots.degree)).product::<f64>()
    };
    spline.knots.iter().zip(beyond(spline, region)).map(each).product()
}

/// The continuation of a spline to `region`, which holds its domain, and a bound on how far rounding has moved that.
pub(crate) fn continued(spline: &Spline, region: Region, cx: &Context) -> Result<(Spline, f64)> {
    let (dimension, net, outside) = (spline.dimension(), &spline.net, beyond(spline, region));
    let (origin, width) = (net.point(0), dimension + 1);
    let mut values = cx.with_capacity(net.count() * width)?;
    for index in 0..net.count() {
        values.extend(net.point(index).iter().zip(origin).map(|(x, origin)| (x - origin) * net.weight(index)));
        values.push(net.weight(index));
    }
    let is_rational = net.has_uneven_weights();
    let heaviest = (0..net.count()).map(|index| net.weight(index)).fold(0.0, f64::max);
    let (mut knots, counts, mut roundings) = (spline.knots.clone(), spline.counts(), 4);
    for (axis, knots) in Axis::BOTH.into_iter().zip(&mut knots) {
        for side in Side::BOTH.into_iter().filter(|&side| outside[axis][side] > 0.0) {
            roundings += 5 * knots.degree;
            cx.tick(values.len() * (knots.degree + 8))?;
            let strides = if axis == Axis::U { [counts[1] * width, width] } else { [width, counts[1] * width] };
            move_end(knots, side, region[axis][side], &mut values, strides, counts[axis.other()]);
        }
    }
    let (mut points, mut weights) = (cx.with_capacity(net.points.len())?, cx.with_capacity(net.count())?);
    for value in values.chunks_exact(width) {
        let weight = if is_rational { value[dimension] } else { heaviest };
        points.extend(value.iter().zip(origin).map(|(x, origin)| x / weight + origin));
        weights.push(weight);
    }
    // Each homogeneous coordinate is off by this share of the largest that went into it.
    let share = gamma(roundings) * amplification(spline, region) * heaviest
        / weights.iter().copied().fold(f64::INFINITY, f64::min);
    if !(share > 0.0 && share < 0.5) {
        fail!(Unsupported, "the file uses the spline so far outside its domain that it has no proved values there");
    }
    let reach = |points: &[f64]| points.chunks(dimension).map(|x| vector::distance(x, origin)).fold(0.0, f64::max);
    let slack = 4.0 * share * (reach(&net.points) + reach(&points)) + gamma(8) * largest(&points);
    Ok((Spline::new(knots, dimension, points, net.weights.as_ref().map(|_| weights))?, slack))
}

/// Moves one end of the domain outwards to `to`, by de Boor's scheme on each of `lines` lines of control points. The
/// first of `strides` leads along a line, and the second to the next line.
fn move_end(knots: &mut Knots, side: Side, to: f64, values: &mut [f64], strides: [usize; 2], lines: usize) {
    let (degree, span, width) = (knots.degree, knots.span_at(knots.domain()[side]), strides[0].min(strides[1]));
    let first = span - degree;
    for level in 1..=degree {
        for step in 0..=degree - level {
            // The point `kept` is replaced by a mix of the points `low` and `low + 1`, which are of the level before.
            let (low, kept, ends) = match side {
                Side::Start => (first + step, first + step, [first + step + level, span + step + 1]),
                Side::End => (span - step - 1, span - step, [span - step, span - step + degree + 1 - level]),
            };
            let [a, b] = ends.map(|index| knots.values[index]);
            let (before, after) = ((b - to) / (b - a), (to - a) / (b - a));
            for at in (0..lines).flat_map(|line| line * strides[1]..line * strides[1] + width) {
                let [x, y] = [low, low + 1].map(|index| values[at + index * strides[0]]);
                values[at + kept * strides[0]] = before * x + after * y;
            }
        }
    }
    if side == Side::Start { &mut knots.values[..=span] } else { &mut knots.values[span + 1..] }.fill(to);
}
