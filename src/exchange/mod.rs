//! File formats.

pub mod text;
