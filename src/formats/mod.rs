//! File formats: from bytes to a document and back, and nothing else.

pub(crate) mod bytes;
pub(crate) mod dxf;
pub(crate) mod iges;
pub(crate) mod meshes;
pub mod obj;
mod output;
mod periodic;
pub(crate) mod step;
pub(crate) mod svg;
pub mod text;
