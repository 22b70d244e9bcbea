//! What STEP, IGES and DXF have in common: a graph of entities, some of which are splines.
//!
//! A format presents its file as a `ModelFile`. `Usage` follows the references to find out what depends on each spline,
//! and asks `certify` what that does to a bound. On these two stand the jobs of `read` and `convert`.
//! `brep` is the same file as faces and edges. `rules` says what a conversion may do to those, `used` which part of a
//! spline they need, and `compare` what has become of them.

pub(crate) mod assembly;
pub(crate) mod brep;
mod cache;
pub(crate) mod check;
pub(crate) mod compare;
pub(crate) mod convert;
mod dependence;
mod digest;
pub(crate) mod facts;
mod file;
mod graph;
mod parameters;
mod placements;
pub(crate) mod read;
mod role;
pub(crate) mod rules;
mod sensitivity;
mod shapes;
mod stretch;
pub(crate) mod structure;
mod usage;
mod used;

pub(crate) use crate::certify::derived::influence::Units;
pub(crate) use digest::Digest;
pub(crate) use file::{
    EntityHeader, ModelFile, NewSpline, Outline, Rewritten, SplineRecord, Trim, check_circles, unless_malformed,
};
pub(crate) use graph::{EntityId, Graph, MAX_NESTING, lookup, run_of};
pub(crate) use role::Role;
pub(crate) use shapes::{Curve, Surface};
