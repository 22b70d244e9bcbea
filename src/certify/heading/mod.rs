//! The proof that a result never runs against its source: S′ · R′ ≥ 0 at equal parameters, up to rounding.
//!
//! `curves` proves it, with the one exception that `turning_back` defines. `surfaces` applies that proof to some
//! parameter lines.

mod curves;
mod surfaces;
#[cfg(test)]
mod tests;
mod turning_back;

pub(crate) use self::curves::{Heading, backward_places};
pub(crate) use self::surfaces::backward_lines;
