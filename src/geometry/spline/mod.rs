//! NURBS curves and surfaces.

pub(crate) mod cut;
mod geometry;
mod knots;
mod nurbs;
pub(crate) mod pieces;
mod refine;

pub use geometry::Geometry;
pub use knots::Knots;
pub use nurbs::Spline;
