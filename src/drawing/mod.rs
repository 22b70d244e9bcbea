//! Pictures of geometry and of the fields on it.

mod canvas;
mod curves;
mod grid;
mod key;
mod lighting;
pub(crate) mod names;
mod panel;
mod scale;
mod scene;
pub mod svg;
