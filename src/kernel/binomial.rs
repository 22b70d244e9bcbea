//! Binomial coefficients in floating point.

use std::borrow::Cow;

/// The first rows of Pascal's triangle.
static LOW_ROWS: [[f64; 16]; 16] = {
    let (mut rows, mut n) = ([[1.0; 16]; 16], 2);
    while n < 16 {
        let mut k = 1;
        while k < n {
            rows[n][k] = rows[n - 1][k - 1] + rows[n - 1][k];
            k += 1;
        }
        n += 1;
    }
    rows
};

/// As `binomials`, without any work for a low degree.
pub(crate) fn row(n: usize) -> Cow<'static, [f64]> {
    LOW_ROWS.get(n).map_or_else(|| binomials(n).into(), |row| row[..=n].into())
}

/// Row `n` of Pascal's triangle: exact up to `n` = 51, and otherwise within `n` roundings. Finite up to `n` = 1000.
pub(crate) fn binomials(n: usize) -> Vec<f64> {
    let mut row = vec![1.0; n + 1];
    for k in 1..=n / 2 {
        row[k] = row[k - 1] * (n + 1 - k) as f64 / k as f64;
        row[n - k] = row[k];
    }
    row
}
