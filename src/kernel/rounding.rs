//! The standard model of rounding errors.

/// The unit roundoff: one operation is off by at most this fraction of its result, barring underflow.
pub(crate) const UNIT: f64 = f64::EPSILON / 2.0;

/// A bound on the relative error of `count` successive roundings. Valid below 1e13 of them.
pub(crate) fn gamma(count: usize) -> f64 {
    1.01 * UNIT * count as f64
}

/// The power of two that brings `magnitude` into [1/2, 1), as far as exponents reach. Scaling by it is exact.
pub(crate) fn normaliser(magnitude: f64) -> f64 {
    let exponent = ((magnitude.to_bits() >> 52) & 0x7ff) as i64 - 1022;
    f64::from_bits(((1023 - exponent.clamp(-1000, 1000)) as u64) << 52)
}

/// The largest magnitude among finite values.
pub(crate) fn largest(values: &[f64]) -> f64 {
    values.iter().fold(0.0, |most, value| if value.abs() > most { value.abs() } else { most })
}
