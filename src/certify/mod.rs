//! The proofs. No other module issues a bound, and `docs/guarantee.md` has the derivations.
//!
//! Every reduction waits for a proof of distance, so that one has its own vectorised search in `hull`. The proofs of
//! angles, ranges and quotients form polynomials with `algebra`, and run on its subdivision driver.

pub(crate) mod angle;
mod composition;
mod cubic;
pub(crate) mod curvature;
pub(crate) mod derived;
mod difference;
mod distance;
mod elevation;
pub(crate) mod facets;
pub(crate) mod flatness;
pub(crate) mod heading;
mod hull;
pub(crate) mod inflections;
mod legs;
mod nodes;
mod pair;
mod quotient;
pub(crate) mod radius;
pub(crate) mod range;
mod reference;
pub(crate) mod roots;
mod rounded_curve;
mod signs;
pub(crate) mod speed;

pub(crate) use composition::Mapped;
pub(crate) use distance::{
    bezier_distance, mapped_survey, spline_distance, spline_rounding, spline_survey, triangle_distance,
};
pub use hull::Distance;
pub(crate) use hull::{Excess, Goal};
pub(crate) use nodes::NodeProof;
pub(crate) use pair::check_alike;
pub(crate) use reference::Reference;
