//! Reduction to a tolerance: where to split, and which knots to use.

mod fit;
mod pieces;
mod removal;
mod stepwise;

pub(crate) use fit::CORNER_ANGLE;
pub use fit::Reduced;
pub use pieces::Piece;
