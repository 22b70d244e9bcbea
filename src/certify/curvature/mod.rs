//! Proved bounds on the curvatures of a surface, and on the angles of its creases. `analysis` draws the conclusions.

mod bounds;
mod creases;
mod quantities;
mod strips;

pub use bounds::CurvatureRange;
pub(crate) use creases::{Bend, Creases};
pub(crate) use quantities::{Curvatures, FLAT, GAUSSIAN, MEAN, PRINCIPAL, UMBILIC};
