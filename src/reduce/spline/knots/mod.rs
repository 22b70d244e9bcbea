//! The choice of knots in one direction. Sampled errors steer it; the proof comes afterwards and decides.

mod degree;
pub(crate) mod density;
pub(crate) mod fit;
pub(crate) mod forecast;
mod free;
mod ladder;
pub(crate) mod layout;
pub(crate) mod mend;
mod pins;
pub(crate) mod search;
mod shifts;
mod spacing;
