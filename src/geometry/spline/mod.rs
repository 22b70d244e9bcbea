//! NURBS curves and surfaces.

pub(crate) mod cut;
mod geometry;
mod knots;
mod map;
mod nurbs;
pub(crate) mod pieces;
mod refine;
pub(crate) mod tracer;

pub use geometry::Geometry;
pub use knots::Knots;
pub use map::ParameterMap;
pub use nurbs::Spline;
