//! Checks of arguments that many functions share.

use super::MAX_DEGREE;
use crate::Result;

/// The largest magnitude of a coordinate, knot or weight, so that sums and differences cannot overflow.
pub(crate) const LARGEST: f64 = 1e300;

/// Every value is finite and at most `LARGEST` in magnitude.
pub(crate) fn finite(name: &str, values: &[f64]) -> Result<()> {
    // A loop without an exit runs on vector registers.
    if values.iter().fold(true, |all, value| all & (value.abs() <= LARGEST)) {
        return Ok(());
    }
    match values.iter().position(|value| value.is_nan() || value.abs() > LARGEST) {
        Some(i) => fail!(InvalidInput, "{name}[{i}] is {:?}, but must be finite and within ±{LARGEST:e}", values[i]),
        None => Ok(()),
    }
}

pub(crate) fn positive(name: &str, value: f64) -> Result<()> {
    require!(value > 0.0 && value.is_finite(), "{name} is {value:?}, but must be positive and finite");
    Ok(())
}

pub(crate) fn degree(degree: usize) -> Result<()> {
    if degree > MAX_DEGREE {
        fail!(LimitExceeded, "degree {degree} is above the limit of {MAX_DEGREE}");
    }
    Ok(())
}
