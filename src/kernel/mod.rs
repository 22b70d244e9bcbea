//! Numerical tools that know no geometry.

mod axis;
pub(crate) mod banded;
pub(crate) mod binomial;
pub(crate) mod check;
mod context;
pub(crate) mod lobatto;
mod memory;
mod parallel;
pub(crate) mod quad;
pub(crate) mod rounding;
pub(crate) mod sets;
pub(crate) mod simd;
pub(crate) mod stencil;
pub(crate) mod wide;

pub(crate) use axis::{Axis, Side};
pub use context::Context;
pub(crate) use parallel::WORKER_NAME;

/// The highest degree in any direction. The binomials of a product of two such functions are still finite.
pub const MAX_DEGREE: usize = 500;
