//! One Bézier piece to a lower degree.

mod approximate;
mod degeneracy;
mod halvings;
mod homogeneous;
mod interpolant;
mod minimax;
mod operator;
mod options;
mod piece;
mod plan;
mod request;
mod runner;
mod samples;
mod squared_error;

pub(crate) use approximate::approximate;
pub(crate) use options::LAMBDA_FLOOR;
pub use options::{End, Method, Options, Splitting};
pub use piece::ReducedBezier;
pub use plan::Plan;
pub use squared_error::SquaredError;
