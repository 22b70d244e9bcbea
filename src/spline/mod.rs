//! NURBS curves and surfaces.

mod geometry;
mod knots;
mod nurbs;
mod refine;

pub use geometry::Geometry;
pub use knots::Knots;
pub use nurbs::Spline;
