//! A file's model as a boundary representation: parts whose faces are bounded by loops of shared edges.
#![allow(dead_code, reason = "under construction")]

mod build;
pub(crate) mod orient;
mod region;
pub(crate) mod sew;
mod topology;
mod whole;

pub(crate) use build::{build, build_unjoined};
pub(crate) use region::{Rim, area, shift_into};
pub(crate) use topology::{Coedge, CoedgeId, Edge, Loop, SplineShape, SplineUse, Station};
pub use topology::{Face, Part};
pub use whole::{Counts, Instance, Model, Omission};
