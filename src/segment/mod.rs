//! Reduction to a tolerance: where to split, and which knots to use.

mod fit;
mod pieces;
mod removal;

pub use fit::Reduced;
pub use pieces::Piece;
