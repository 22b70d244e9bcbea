//! Pictures of geometry and of the fields on it.

mod canvas;
mod curves;
mod grid;
mod scale;
mod scene;
pub mod svg;
