//! Bounds for shapes that are derived from a spline, such as its continuation, its sweeps and its offsets.
//!
//! Nothing here knows about files. `model` walks from entity to entity, and asks for the bound of each step.

pub(crate) mod analytic;
pub(crate) mod assembly;
pub(crate) mod continuation;
pub(crate) mod exact;
pub(crate) mod footprint;
pub(crate) mod influence;
pub(crate) mod motion;
pub(crate) mod normals;
pub(crate) mod offset;
pub(crate) mod polygon;
pub(crate) mod power;
pub(crate) mod region;
pub(crate) mod sensitivity;
pub(crate) mod speeds;
pub(crate) mod stretch;
