//! Reduction to a tolerance: where to split, and which knots to use.

mod fit;

pub use fit::Reduced;
