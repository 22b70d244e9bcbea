//! Building curves and surfaces, and converting them between bases.

mod conic;
mod form;
mod interpolate;
mod join;
mod joint;
mod transform;
mod uniform;

pub use conic::Conic;
pub use form::Form;
pub use interpolate::{Interpolation, Spacing};
pub use joint::{Continuity, Edge, Joint, JointTolerance};

/// Numbers that differ by at most this fraction of their size are taken to differ by rounding alone.
const ROUNDING: f64 = 16.0 * f64::EPSILON;
