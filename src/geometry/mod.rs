//! Points and maps, Bézier functions and splines, and how to evaluate and build them.

pub(crate) mod affine;
pub(crate) mod analytic;
pub(crate) mod bezier;
pub(crate) mod construct;
pub(crate) mod evaluate;
pub(crate) mod exact;
pub(crate) mod spline;
pub(crate) mod vector;
