//! Pictures of geometry and of the fields on it.

mod canvas;
mod curves;
mod grid;
pub(crate) mod names;
mod scale;
mod scene;
pub mod svg;
