//! Proofs. No other module issues a bound. `docs/guarantee.md` has the derivations.

pub(crate) mod angle;
pub(crate) mod derived;
mod difference;
mod distance;
pub(crate) mod flatness;
mod hull;
mod nodes;
mod pair;

pub use distance::Distance;
pub(crate) use distance::{bezier_distance, spline_distance, spline_rounding, spline_survey, triangle_distance};
pub(crate) use hull::{Excess, Goal};
pub(crate) use nodes::NodeProof;
pub(crate) use pair::check_alike;
pub(crate) mod range;
