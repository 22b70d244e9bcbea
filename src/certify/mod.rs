//! Proofs. No other module issues a bound.

pub(crate) mod angle;
