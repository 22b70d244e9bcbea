//! Polynomial and rational functions over an interval, a rectangle or a triangle.

pub(crate) mod casteljau;
pub(crate) mod frame;
mod function;
mod net;
mod refine;
mod shape;
pub(crate) mod triangle;

pub use function::Bezier;
pub(crate) use net::{EDGES, Net, edge_indices, grid_index};
pub use shape::Shape;
