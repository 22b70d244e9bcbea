//! B-splines as polynomials in the share x of one span, which is the fastest form to evaluate at sliding parameters.
//! `N` is the degree plus one.

use super::tuning::HIGHEST_DEGREE;

/// Row m holds the coefficients of xᵐ, with a column for each function.
pub(super) type Powers<const N: usize> = [[f64; N]; N];

/// The B-splines that act on a `span` of the `knots`.
#[inline(always)]
pub(super) fn of_span<const N: usize>(knots: &[f64], span: usize) -> Powers<N> {
    let (around, mut rows) = (&knots[span + 1 - N..span + N], [[0.0; N]; N]);
    let (start, length) = (around[N - 1], knots[span + 1] - knots[span]);
    rows[0][N - 1] = 1.0;
    for degree in 1..N {
        // Each function hands a rising share of itself to its own column, and the rest to the one before.
        let (mut offsets, mut slopes) = ([0.0; N], [0.0; N]);
        for i in N - degree..N {
            let rate = 1.0 / (around[i + degree] - around[i]);
            (offsets[i], slopes[i]) = ((start - around[i]) * rate, length * rate);
        }
        for m in (0..degree + 1).rev() {
            let (own, lower, mut rising) = (rows[m], if m > 0 { rows[m - 1] } else { [0.0; N] }, [0.0; N]);
            for i in 0..N {
                rising[i] = offsets[i] * own[i] + slopes[i] * lower[i];
            }
            for i in 0..N {
                rows[m][i] = if i + 1 < N { rising[i] + (own[i + 1] - rising[i + 1]) } else { rising[i] };
            }
        }
    }
    rows
}

/// What shifting the knot of each control point on a `span` does to a spline, per unit of the shift and of the jump in the
/// leading coefficient there. Apart from a change of the control points, it is a B-spline in which that knot is doubled.
/// The knot of control point i has the index i + `N` / 2. One at an end of the domain has no function.
#[inline(always)]
#[allow(clippy::needless_range_loop, reason = "the index is a column of every row")]
pub(super) fn of_shifts<const N: usize>(knots: &[f64], span: usize) -> Powers<N> {
    let mut rows = [[0.0; N]; N];
    // The function of the first control point ends before the span.
    for column in 1..N {
        let (i, count) = (span + 1 - N + column, knots.len() - N);
        let j = i + N / 2;
        if j < N || j >= count {
            continue;
        }
        // The knots of the B-spline stand in the middle, and copies of its outer ones fill up both sides.
        let mut local = [0.0; 3 * HIGHEST_DEGREE + 2];
        for (place, knot) in local[..3 * N - 1].iter_mut().enumerate() {
            let own = i + place.saturating_sub(N - 1).min(N);
            *knot = knots[if own > j { own - 1 } else { own }];
        }
        let within = span - i + usize::from(span >= j);
        let powers = of_span::<N>(&local, N - 1 + within);
        let others = (i..i + N).filter(|&other| other != j).map(|other| knots[other] - knots[j]);
        let scale = -others.product::<f64>() / (knots[i + N - 1] - knots[i]);
        (0..N).for_each(|m| rows[m][column] = scale * powers[m][N - 1 - within]);
    }
    rows
}

/// The values of the functions at the share `x`.
#[inline(always)]
pub(super) fn values<const N: usize>(powers: &Powers<N>, x: f64) -> [f64; N] {
    let mut sums = powers[N - 1];
    for m in (0..N - 1).rev() {
        for i in 0..N {
            sums[i] = sums[i] * x + powers[m][i];
        }
    }
    sums
}

/// Their derivatives, if the share grows at a `rate`.
pub(super) fn slopes<const N: usize>(powers: &Powers<N>, x: f64, rate: f64) -> [f64; N] {
    std::array::from_fn(|i| rate * (1..N).rev().fold(0.0, |sum, m| sum * x + m as f64 * powers[m][i]))
}
