//! File formats.

pub mod cad;
mod iges;
mod model;
pub mod obj;
mod step;
pub mod svg;
pub mod text;
