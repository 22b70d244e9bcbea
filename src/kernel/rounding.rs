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

/// `f64::max` in one instruction. A NaN as the second argument is dropped.
#[inline(always)]
pub(crate) fn larger(a: f64, b: f64) -> f64 {
    if b > a { b } else { a }
}

/// `f64::min` in the same way.
#[inline(always)]
pub(crate) fn smaller(a: f64, b: f64) -> f64 {
    if b < a { b } else { a }
}

/// The largest magnitude among values. A NaN is dropped.
pub(crate) fn largest(values: &[f64]) -> f64 {
    let (fours, rest) = values.as_chunks::<4>();
    let lanes = fours.iter().fold([0.0; 4], |most, four| std::array::from_fn(|i| larger(most[i], four[i].abs())));
    lanes.iter().chain(rest).fold(0.0, |most, value| larger(most, value.abs()))
}

/// The n-th root, with the same bits everywhere.
#[inline]
pub(crate) fn root(mut value: f64, mut n: usize) -> f64 {
    while n.is_multiple_of(2) {
        (value, n) = (value.sqrt(), n / 2);
    }
    match n {
        1 => value,
        3 => libm::cbrt(value),
        _ => libm::pow(value, 1.0 / n as f64),
    }
}
