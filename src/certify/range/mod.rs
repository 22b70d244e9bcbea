//! Proved ranges and signs of scalar functions, by halving their domain.
//!
//! A `Subject` supplies polynomials, and says what they imply for some quantities over a cell. A `Tree` keeps the
//! cells, so that all questions about those quantities share the halvings.

mod enclosure;
mod field;
mod model;
mod search;
mod tree;

pub(crate) use enclosure::Enclosure;
pub(crate) use model::Model;
pub(crate) use search::{HIGH, LOW};
pub use search::{Range, Sign};
pub(crate) use tree::{Estimate, NARROWEST, SINGULAR_WIDTH, Subject, Tree};
