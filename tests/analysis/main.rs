//! Ranges, curvature, level curves and pictures, against closed forms and pointwise evaluation.

#[path = "../common/mod.rs"]
mod common;

mod bending;
mod curves;
mod draft;
mod fields;
mod findings;
mod pictures;
mod roots;
mod shapes;
mod splines;
mod verdicts;
