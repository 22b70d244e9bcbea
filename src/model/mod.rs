//! What STEP and IGES have in common: a graph of entities, some of which are splines.
//!
//! A format presents its file as a `ModelFile`. `Usage` follows the references to find out what depends on each spline,
//! and asks `certify` what that does to a bound. On these two stand the jobs of `read` and `convert`.

pub(crate) mod assembly;
pub(crate) mod brep;
mod cache;
pub(crate) mod check;
pub(crate) mod convert;
mod digest;
pub(crate) mod facts;
mod file;
mod graph;
mod parameters;
mod pin;
mod placements;
pub(crate) mod read;
mod replacement;
mod role;
mod sensitivity;
mod shapes;
mod stretch;
pub(crate) mod structure;
mod usage;

pub(crate) use crate::certify::derived::influence::Units;
pub(crate) use digest::Digest;
pub(crate) use file::{
    EntityHeader, ModelFile, NewSpline, Outline, Rewritten, SplineRecord, Trim, check_circles, unless_malformed,
};
pub(crate) use graph::{EntityId, Graph, MAX_NESTING, lookup, run_of};
pub(crate) use role::Role;
pub(crate) use shapes::{Curve, Surface};
