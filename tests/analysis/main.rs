//! Ranges, curvature, level curves and pictures, against closed forms and pointwise evaluation.

#[path = "../common/mod.rs"]
mod common;

mod curves;
mod fields;
mod findings;
mod pictures;
mod shapes;
mod verdicts;
