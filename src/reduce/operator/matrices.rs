//! Each method's linear map between the control points of curves, in wide precision.
//!
//! The Bernstein coefficients of Jacobi polynomials are orthogonal under a discrete weight. So least squares and the
//! Chebyshev series, like the generalised inverse, are weighted least squares on the control points. That avoids the
//! Gram matrix of the Bernstein basis, whose condition grows like 4ⁿ.

use crate::kernel::Side;
use crate::kernel::wide::{Matrix, Wide};
use crate::reduce::Method;
use crate::{Context, Result};

/// The highest degree at which a surface's interior follows its boundaries in the L2 sense. The control points that do
/// so grow like 2ⁿ times the boundary's error, and beyond this degree their rounding would cost more than it gains.
pub(super) const OPTIMAL_INTERIOR: usize = 25;

/// A squared distance between a target `b` and a source `a`: bᵀ·gram·b − 2·bᵀ·cross·a, plus a constant.
pub(super) struct Metric {
    pub(super) gram: Matrix,
    pub(super) cross: Matrix,
}

impl Metric {
    /// The weighted sum over the source's control points, once `elevation` has brought the target to their degree.
    pub(super) fn on_points(elevation: &Matrix, weight: impl Fn(usize) -> Wide, cx: &Context) -> Result<Self> {
        let cross = Matrix::from_fn(elevation.columns(), elevation.rows(), |k, i| elevation[i][k] * weight(i), cx)?;
        Ok(Self { gram: cross.times(elevation, cx)?, cross })
    }

    /// The plain sum, for curves from degree `n` to `m`.
    pub(super) fn unweighted(n: usize, m: usize, cx: &Context) -> Result<Self> {
        Self::on_points(&elevation(m, n, cx)?, |_| Wide::ONE, cx)
    }

    /// The change of least norm that moves control point `index` of a curve by 1, and no other of the first `start`
    /// and the last `end`.
    pub(super) fn response(&self, index: usize, [start, end]: [usize; 2], cx: &Context) -> Result<Vec<Wide>> {
        let count = self.gram.rows();
        let mut column = Matrix::zeros(count, 1, cx)?;
        column[index][0] = Wide::ONE;
        column.solve_rows(&(start..count - end).collect::<Vec<_>>(), &self.gram, None, cx)?;
        Ok((0..count).map(|i| column[i][0]).collect())
    }

    pub(super) fn inner(&self, x: &[Wide], y: &[Wide]) -> Wide {
        (0..x.len() * y.len())
            .map(|k| (k / y.len(), k % y.len()))
            .fold(Wide::ZERO, |sum, (i, j)| sum + x[i] * self.gram[i][j] * y[j])
    }
}

/// Elevation from degree `low` to `high`.
pub(super) fn elevation(low: usize, high: usize, cx: &Context) -> Result<Matrix> {
    let [old, added, new] = [low, high - low, high].map(Wide::binomials);
    let entry = |i: usize, k| i.checked_sub(k).and_then(|d| added.get(d)).map_or(Wide::ZERO, |&d| old[k] * d / new[i]);
    Matrix::from_fn(high + 1, low + 1, entry, cx)
}

/// The Bernstein coefficients, at `degree`, of t^start (1 − t)^end P(t), where P is the Jacobi polynomial for the
/// weight t^β (1 − t)^α that fills the degree. The first that is not zero is 1.
fn jacobi(degree: usize, [start, end]: [usize; 2], [beta, alpha]: [f64; 2]) -> Vec<Wide> {
    let mut coefficients = vec![Wide::ZERO; degree + 1];
    coefficients[start] = Wide::ONE;
    for i in start..degree - end {
        let (k, rest) = ((i - start) as f64, (degree - end - i) as f64);
        let step =
            Wide::ratio((rest + alpha) * rest * (i + 1) as f64, (k + 1.0) * (k + 1.0 + beta) * (degree - i) as f64);
        coefficients[i + 1] = -coefficients[i] * step;
    }
    coefficients
}

/// The change of least L2 norm that moves control point `index` by 1, and neither those before it nor the last `end`.
pub(super) fn l2_response(degree: usize, index: usize, end: usize) -> Vec<Wide> {
    jacobi(degree, [index, end], [(2 * index + 1) as f64, (2 * end) as f64])
}

/// The map from degree `n` to `m` that matches derivatives with the first and last `fixed` control points.
pub(super) fn curve(method: Method, n: usize, m: usize, fixed: [usize; 2], cx: &Context) -> Result<Matrix> {
    if m >= n {
        return elevation(n, m, cx);
    }
    if !matches!(method, Method::Perturbation | Method::Forrest | Method::Farin) {
        return least_squares(method, n, m, fixed, cx);
    }
    let step = |low: usize| match method {
        Method::Forrest => blend(low, |i| Wide::ratio(f64::from((2 * i).cmp(&low) as i8 + 1), 2.0), cx),
        Method::Farin => blend(low, |i| Wide::ratio(i as f64, low as f64), cx),
        _ => least_squares(method, low + 1, low, fixed, cx),
    };
    (m + 1..n).try_fold(step(m)?, |map, low| map.times(&step(low)?, cx))
}

/// Undoes one elevation from each end, down to degree `m`. Point i takes `share(i)` of the one from the far end.
fn blend(m: usize, share: impl Fn(usize) -> Wide, cx: &Context) -> Result<Matrix> {
    let (old, new) = (Wide::binomials(m + 1), Wide::binomials(m));
    let entry = |i: usize, j: usize| {
        let term = (if j <= i { Wide::ONE - share(i) } else { -share(i) }) * old[j] / new[i];
        if (i + j).is_multiple_of(2) { term } else { -term }
    };
    Matrix::from_fn(m + 1, m + 2, entry, cx)
}

fn least_squares(method: Method, n: usize, m: usize, fixed: [usize; 2], cx: &Context) -> Result<Matrix> {
    let raise = elevation(m, n, cx)?;
    let mut map = Matrix::zeros(m + 1, n + 1, cx)?;
    for (count, side) in fixed.into_iter().zip(Side::BOTH) {
        let place = |i: usize, degree: usize| if side == Side::Start { i } else { degree - i };
        for i in 0..count {
            map[place(i, m)][place(i, n)] = Wide::ONE;
            (0..i).try_for_each(|k| map.add_row(place(i, m), -raise[i][k], place(k, m), cx))?;
            map.divide_row(place(i, m), raise[i][i]);
        }
    }
    let exponents = match method {
        Method::Perturbation | Method::PseudoInverse => None,
        Method::Chebyshev => Some([-0.5; 2]),
        _ => Some(fixed.map(|count| 2.0 * count as f64)),
    };
    // The weights make the top polynomial of the series orthogonal to all of lower degree, whose n-th difference is 0.
    let (top, binomials) = (exponents.map(|exponents| jacobi(n, fixed, exponents)), Wide::binomials(n));
    let weight = |i: usize| match &top {
        None => Wide::ONE,
        Some(top) if top[i] == Wide::ZERO => Wide::ZERO,
        Some(top) if (i + fixed[0]).is_multiple_of(2) => binomials[i] / top[i],
        Some(top) => -binomials[i] / top[i],
    };
    let metric = Metric::on_points(&raise, weight, cx)?;
    let free: Vec<usize> = (fixed[0]..m + 1 - fixed[1]).collect();
    map.solve_rows(&free, &metric.gram, Some(&metric.cross), cx)?;
    Ok(map)
}
