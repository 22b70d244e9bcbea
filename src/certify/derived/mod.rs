//! Bounds for shapes that are derived from a spline, such as its continuation, its sweeps and its offsets.

pub(crate) mod continuation;
pub(crate) mod exact;
pub(crate) mod motion;
pub(crate) mod normals;
pub(crate) mod polygon;
pub(crate) mod region;
pub(crate) mod speeds;
