//! Building a model from the records of a file.
//!
//! `curves` and `surfaces` turn entities into exact geometry. `shared` makes the loops of faces that share their edges,
//! and `loose` those of faces that have their own. `part` puts them together, and `instances` expands the assemblies.

mod analytic;
mod boundary;
mod curves;
mod edges;
mod instances;
mod loose;
mod offsets;
mod part;
mod shared;
mod sheet;
mod size;
mod stretch;
mod surfaces;
mod sweeps;
mod walk;

pub(crate) use part::{build, build_unjoined};
