//! Evaluating, building, converting and drawing.

#[path = "../common/mod.rs"]
mod common;

mod build;
mod draw;
mod evaluate;
mod joint;

use std::f64::consts::{FRAC_PI_2, TAU};

use bezkit::Context;
use bezkit::{Conic, Spline};

/// About the origin, with u the longitude and v the latitude.
fn sphere(radius: f64) -> Spline {
    let (x, z) = ([radius, 0.0, 0.0], [0.0, 0.0, radius]);
    let meridian = Spline::conic(Conic::Ellipse, &[0.0; 3], &x, &z, [-FRAC_PI_2, FRAC_PI_2]).unwrap();
    meridian.revolve([0.0; 3], z, TAU, &Context::new()).unwrap()
}

fn steps([start, end]: [f64; 2], count: usize) -> Vec<f64> {
    (0..count).map(|i| start + (end - start) * i as f64 / count as f64).chain([end]).collect()
}

#[track_caller]
fn assert_close(found: &[f64], expected: &[f64], tolerance: f64) {
    assert!(common::distance(found, expected) <= tolerance, "found {found:?}, expected {expected:?}");
}

#[track_caller]
fn assert_refused<T: std::fmt::Debug>(result: bezkit::Result<T>, cause: &str) {
    let message = result.unwrap_err().to_string();
    assert!(message.contains(cause), "{message}");
}
