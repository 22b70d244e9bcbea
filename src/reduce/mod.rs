//! All reduction of degrees and knots. The code here searches for a result, and `certify` proves its bound.
//!
//! - `spline` is the main job: it fits one spline of a lower degree within a tolerance.
//! - `pieces` meets a tolerance with separate Bézier pieces instead.
//! - `piece` reduces one Bézier piece without splitting it, by any of the methods.
//! - `plan` applies one such reduction to whole arrays. It shares the linear maps in `operator` with `piece`.
//! - `removal` keeps the degree and removes knots.
//! - `watch` is how a caller adds limits along curves to `spline` and `removal`.
//! - `extension` continues a result for a part of the source over the rest of its domain.
//! - `matching` finds the maps between the parameters of two shapes, on the `lines` that stand for each direction.
//! - `factor` cancels what the numerator and the denominator of a rational curve share.

pub(crate) mod extension;
mod factor;
mod lines;
mod matching;
mod operator;
mod options;
mod piece;
mod pieces;
mod plan;
mod reduced;
mod removal;
mod request;
mod spline;
pub(crate) mod watch;

pub use matching::Matching;
pub use options::{Effort, End, Method, Options, Splitting};
pub use piece::{ReducedBezier, SquaredError};
pub use plan::Plan;
pub use reduced::{Piece, Reduced};
pub(crate) use spline::CORNER_ANGLE;
