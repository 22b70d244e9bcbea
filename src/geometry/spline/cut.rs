//! The Bézier coefficients of a spline over a part of one span, for homogeneous values of `width` quads.
//!
//! Every step is an average `β·x + α·y`. Each factor is computed from two differences of knots, never as one minus the
//! other, so it is positive and within three roundings however small it is. A whole step costs five roundings.

use super::Knots;
use crate::kernel::Side;
use crate::kernel::quad::Quad;
use crate::kernel::simd::{QuadLanes, vectorised};

/// The roundings of `to_bezier` and `restrict` together, for each degree: they take at most four levels of steps.
pub(crate) const ROUNDINGS_PER_DEGREE: usize = 20;

/// The factors β and α of the averages at `t` between each `low` and `high`.
#[inline(always)]
pub(super) fn shares<V: QuadLanes>(t: V, low: V, high: V) -> [V; 2] {
    [(high - t) / (high - low), (t - low) / (high - low)]
}

/// Four of the `knots` from `first` on. Lanes past the end of the knots are filled with copies that nothing reads.
#[inline(always)]
pub(super) fn four<V: QuadLanes>(v: V, knots: &[f64], first: usize) -> V {
    let knot = |i: usize| knots[(first + i).min(knots.len() - 1)];
    v.load(knots[first..].first_chunk().copied().unwrap_or_else(|| [knot(0), knot(1), knot(2), knot(2)]))
}

/// Averages the point `i` of `net` with the next, and stores the result in place of the one at `side`.
#[inline(always)]
fn average<V: QuadLanes>([beta, alpha]: [V; 2], net: &mut [Quad], i: usize, width: usize, side: Side) {
    let pair = &mut net[i * width..][..2 * width];
    for lane in 0..width {
        pair[side.index() * width + lane] =
            (beta * beta.load(pair[lane]) + alpha * beta.load(pair[width + lane])).quad();
    }
}

/// Turns the B-spline `coefficients` that act on `span` into its Bézier coefficients, by inserting both its ends.
pub(crate) fn to_bezier(knots: &Knots, span: usize, coefficients: &[Quad], width: usize, net: &mut [Quad]) {
    let (degree, around) = (knots.degree, &knots.values[span + 1 - knots.degree..]);
    let narrow = if width == 1 { degree } else { 0 };
    vectorised!(|v| match (around.first_chunk(), narrow) {
        (Some(around), _) if degree == 3 => cubics_to_bezier(v, around, coefficients, width, net),
        (_, 0) => insert_span_ends(v, degree, around, coefficients, width, net),
        _ => insert_span_ends(v, narrow, around, coefficients, 1, net),
    }, where narrow == 2 | 4 | 5 | 6 | 7 | 8);
}

#[inline(always)]
fn cubics_to_bezier<V: QuadLanes>(v: V, around: &[f64; 6], coefficients: &[Quad], width: usize, net: &mut [Quad]) {
    let (coefficients, net) = (&coefficients[..4 * width], &mut net[..4 * width]);
    for lane in 0..width {
        let point = |i: usize| coefficients[i * width + lane];
        let bezier =
            cubic_to_bezier(v, around, [v.load(point(0)), v.load(point(1)), v.load(point(2)), v.load(point(3))]);
        for i in 0..4 {
            net[i * width + lane] = bezier[i].quad();
        }
    }
}

/// The same in place, for any `range` within the span. `around` holds `degree` knots on each side of the span.
pub(crate) fn to_bezier_over(range: [f64; 2], around: &[f64], net: &mut [Quad], width: usize) {
    vectorised!(|v| insert_ends(v, around.len() / 2, around, (range, 0), width, net));
}

#[inline(always)]
fn insert_span_ends<V: QuadLanes>(
    v: V,
    degree: usize,
    around: &[f64],
    source: &[Quad],
    width: usize,
    net: &mut [Quad],
) {
    let net = &mut net[..(degree + 1) * width];
    net.copy_from_slice(&source[..net.len()]);
    if degree >= 2 {
        insert_ends(v, degree, around, ([around[degree - 1], around[degree]], 1), width, net);
    }
}

/// De Boor's algorithm: inserts `start` and `end`, which are among the knots `present` times already, until each is
/// there `degree` times. A step for a knot that equals the end changes nothing. Four steps share each division.
#[inline(always)]
fn insert_ends<V: QuadLanes>(
    v: V,
    degree: usize,
    around: &[f64],
    ([start, end], present): ([f64; 2], usize),
    width: usize,
    net: &mut [Quad],
) {
    if around[0] < start {
        for level in 0..degree - present {
            for group in 0..(degree + 3 - present - level) / 4 {
                let (low, high) = (four(v, around, 4 * group + level), four(v, around, degree + 4 * group));
                let [beta, alpha] = shares(v.splat(start), low, high);
                let (beta, alpha) = (beta.spread(), alpha.spread());
                for k in 0..4 {
                    if 4 * group + k + level + present < degree {
                        average([beta[k], alpha[k]], net, 4 * group + k, width, Side::Start);
                    }
                }
            }
        }
    }
    if around[2 * degree - 1] > end {
        // All steps with one knot have the same factors, and need only those with the knots before it.
        for k in (present..degree).rev() {
            let shares = shares(v.splat(end), v.splat(start), v.splat(around[degree + k]));
            for i in k..degree {
                average(shares, net, i, width, Side::End);
            }
        }
    }
}

/// The Bézier coefficients of a cubic span, from the three knots on each side of it and the `points` that act on it.
/// It takes two levels of steps.
#[inline(always)]
pub(crate) fn cubic_to_bezier<V: QuadLanes>(v: V, around: &[f64; 6], points: [V; 4]) -> [V; 4] {
    let [t0, t1, t2, t3, t4, t5] = *around;
    let ends = v.load([t2, t3, t2, t3]);
    let [beta, alpha] = shares(ends, v.load([t1, t1, t0, t2]), v.load([t4, t4, t3, t5]));
    let (beta, alpha) = (beta.spread(), alpha.spread());
    let inner = [beta[0] * points[1] + alpha[0] * points[2], beta[1] * points[1] + alpha[1] * points[2]];
    let outer = [beta[2] * points[0] + alpha[2] * points[1], beta[3] * points[2] + alpha[3] * points[3]];
    let [beta, alpha] = shares(ends, v.load([t1, t2, t1, t2]), v.load([t3, t4, t3, t4]));
    let (beta, alpha) = (beta.spread(), alpha.spread());
    [beta[0] * outer[0] + alpha[0] * inner[0], inner[0], inner[1], beta[1] * inner[1] + alpha[1] * outer[1]]
}

/// The steps that restrict Bézier coefficients from one range to a part of it.
#[derive(Clone, Copy)]
pub(crate) struct Restriction<V> {
    /// The factors at each end that moves.
    start: Option<[V; 2]>,
    end: Option<[V; 2]>,
}

impl<V: QuadLanes> Restriction<V> {
    #[inline(always)]
    pub(crate) fn new(v: V, whole: [f64; 2], part: [f64; 2]) -> Self {
        let ([low, high], [from, to]) = (whole, part);
        let start = if from > low { Some(shares(v.splat(from), v.splat(low), v.splat(high))) } else { None };
        Self { start, end: if to < high { Some(shares(v.splat(to), v.splat(from), v.splat(high))) } else { None } }
    }

    /// Restricts a narrow `net` in place. If its length is known, it stays in registers.
    #[inline(always)]
    pub(crate) fn apply(self, net: &mut [V]) {
        let degree = net.len() - 1;
        if let Some([beta, alpha]) = self.start {
            for level in 0..degree {
                for i in 0..degree - level {
                    net[i] = beta * net[i] + alpha * net[i + 1];
                }
            }
        }
        if let Some([beta, alpha]) = self.end {
            for level in 0..degree {
                for i in 0..degree - level {
                    net[degree - i] = beta * net[degree - i - 1] + alpha * net[degree - i];
                }
            }
        }
    }

    /// As `apply`, and writes the coefficients of what lies after the part to `rest`, if anything does.
    #[inline(always)]
    pub(crate) fn split(self, net: &mut [V], rest: &mut [V]) {
        let degree = net.len() - 1;
        Self { end: None, ..self }.apply(net);
        let Some([beta, alpha]) = self.end else { return };
        rest[degree] = net[degree];
        for level in 0..degree {
            for i in 0..degree - level {
                net[degree - i] = beta * net[degree - i - 1] + alpha * net[degree - i];
            }
            rest[degree - 1 - level] = net[degree];
        }
    }

    /// Restricts one lane of `source` after the other, in the room of `points`.
    #[inline(always)]
    fn apply_to_lanes(self, v: V, source: &[Quad], width: usize, points: &mut [V], result: &mut [Quad]) {
        let (source, result) = (&source[..points.len() * width], &mut result[..points.len() * width]);
        for lane in 0..width {
            for (i, point) in points.iter_mut().enumerate() {
                *point = v.load(source[i * width + lane]);
            }
            self.apply(points);
            for (i, point) in points.iter().enumerate() {
                result[i * width + lane] = point.quad();
            }
        }
    }
}

/// Restricts the Bézier coefficients `net` from the first of `ranges` to the second, which is a part of it.
pub(crate) fn restrict(degree: usize, net: &[Quad], width: usize, [whole, part]: [[f64; 2]; 2], result: &mut [Quad]) {
    const FEW: usize = 9;
    vectorised!(|v| {
        let restriction = Restriction::new(v, whole, part);
        match degree < FEW {
            true => restriction.apply_to_lanes(v, net, width, &mut [v; FEW][..degree + 1], result),
            false => restriction.apply_to_lanes(v, net, width, &mut vec![v; degree + 1], result),
        }
    }, where degree == 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8);
}

/// A range of parameters that lies within one span of each of two knot vectors.
#[derive(Clone, Copy)]
pub(crate) struct CommonSpan {
    pub(crate) range: [f64; 2],
    pub(crate) spans: [usize; 2],
}

/// The common spans that cover the domain of the second knot vector, which must lie within that of the first.
pub(crate) fn cells(knots: [&Knots; 2]) -> impl Iterator<Item = CommonSpan> + Clone + '_ {
    let [mut start, last] = knots[1].domain();
    let mut spans = knots.map(|knots| knots.span_at(start));
    std::iter::from_fn(move || {
        if start >= last {
            return None;
        }
        for (span, knots) in spans.iter_mut().zip(knots) {
            while knots.values[*span + 1] <= start {
                *span += 1;
            }
        }
        let range = [start, knots[0].values[spans[0] + 1].min(knots[1].values[spans[1] + 1])];
        start = range[1];
        Some(CommonSpan { range, spans })
    })
}
