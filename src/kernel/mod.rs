//! Numerical tools that know no geometry.

pub(crate) mod banded;
pub(crate) mod binomial;
pub(crate) mod check;
mod context;
pub(crate) mod lanes;
pub(crate) mod lobatto;
pub(crate) mod memory;
mod parallel;
pub(crate) mod quad;
pub(crate) mod rounding;
mod sort;
pub(crate) mod stencil;
pub(crate) mod vector;
pub(crate) mod wide;

pub use context::Context;
pub(crate) use parallel::WORKER_NAME;
pub(crate) use sort::Sort;

/// The highest degree in any direction. The binomials of a product of two such functions are still finite.
pub const MAX_DEGREE: usize = 500;
