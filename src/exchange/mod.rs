//! File formats.

pub mod cad;
mod iges;
mod model;
mod step;
pub mod obj;
pub mod text;
