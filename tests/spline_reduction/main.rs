//! Reduction to one spline, judged by samples and by the knots and control points of the result.

#[path = "../common/mod.rs"]
mod common;
mod curves;
mod economy;
mod geometric;
mod judge;
mod options;
mod shape;
mod surfaces;
