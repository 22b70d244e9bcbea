//! Binomial coefficients in floating point.

/// Row `n` of Pascal's triangle: exact up to `n` = 51, and otherwise within `n` roundings. Finite up to `n` = 1000.
pub(crate) fn binomials(n: usize) -> Vec<f64> {
    let mut row = vec![1.0; n + 1];
    for k in 1..=n / 2 {
        row[k] = row[k - 1] * (n + 1 - k) as f64 / k as f64;
        row[n - k] = row[k];
    }
    row
}
