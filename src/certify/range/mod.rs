//! Proved ranges and signs of scalar functions, by halving their domain.
//!
//! A `RangeProblem` supplies polynomials, and says what they imply for some quantities over a cell. A `CellTree` keeps
//! the cells, so that all questions about those quantities share the halvings.

mod bicubic;
mod estimate;
mod field;
mod remainder;
mod search;
mod taylor;
#[cfg(test)]
mod tests;
mod tree;

pub(super) use estimate::Estimate;
pub(super) use remainder::PoleRemainder;
pub(crate) use search::{Extreme, HIGH, LOW};
pub use search::{Range, Sign};
pub(super) use taylor::{EVERYTHING, TaylorModel};
pub(crate) use tree::CellTree;
pub(super) use tree::{NARROWEST, RangeProblem, SINGULAR_WIDTH};
