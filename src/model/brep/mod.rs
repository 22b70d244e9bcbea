//! A file's model as a boundary representation: parts whose faces are bounded by loops of shared edges.

mod build;
mod excerpt;
mod orient;
mod region;
mod sew;
mod topology;
mod whole;

pub(crate) use build::{build, build_unjoined};
pub(crate) use region::{Rim, area, shift_into};
pub(crate) use sew::check_sewing;
pub(crate) use topology::{Coedge, CoedgeId, Edge, SplineShape, SplineUse};
pub use topology::{Face, Part};
pub use whole::{Counts, Instance, Model, Omission};
