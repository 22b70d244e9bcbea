//! Proved bounds on the curvatures of a surface, and on the angles of its creases. `analysis` draws the conclusions.
//!
//! A whole spline has its `quantities` as exact products, in which poles can be divided out. A model's `face` may lie on
//! a surface that is no spline, so `surfaces` forms the same quantities cell by cell, from the `jets` of its parts.

mod bounds;
mod creases;
mod cusps;
mod face;
mod jets;
mod quantities;
mod strips;
mod surfaces;

pub use bounds::CurvatureRange;
pub(crate) use creases::{Bend, Creases};
pub(crate) use cusps::Layout;
pub(crate) use face::{DRAFT, FaceCurvatures, Tile, Trimmed};
pub(crate) use quantities::{Curvatures, FLAT, GAUSSIAN, MEAN, PRINCIPAL, UMBILIC};
