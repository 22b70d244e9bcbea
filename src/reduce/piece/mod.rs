//! One Bézier piece to one of a lower degree.

mod approximate;
mod degeneracy;
mod halvings;
mod homogeneous;
mod interpolant;
mod minimax;
mod reduced;
mod samples;
mod squared_error;
mod straighten;

pub(crate) use approximate::approximate;
pub use reduced::ReducedBezier;
pub use squared_error::SquaredError;
pub(crate) use straighten::straightened;
