//! Whether a model can be delivered: what its edges measure, and what receivers would reject.
//!
//! `edge` measures one edge, with `sampling` to find the maxima and `side` for what each face says at one place.
//! `drift` measures how other splines change an edge. `splines` looks at knots and segments. `judge` holds both against the `limits`. Nothing here is proved.

pub(crate) mod drift;
pub(crate) mod edge;
mod judge;
mod limits;
mod results;
mod sampling;
mod seeds;
mod side;
mod splines;

pub use limits::CheckOptions;
pub(crate) use limits::{KINK, Limits};
pub(crate) use results::rounded;
pub use results::{Check, EdgeCheck, Finding, FindingKind};
