//! Evaluating, building, converting and drawing.

#[path = "../common/mod.rs"]
mod common;
mod evaluate;

#[track_caller]
fn assert_close(found: &[f64], expected: &[f64], tolerance: f64) {
    assert!(common::distance(found, expected) <= tolerance, "found {found:?}, expected {expected:?}");
}

#[track_caller]
fn assert_refused<T: std::fmt::Debug>(result: bezkit::Result<T>, cause: &str) {
    let message = result.unwrap_err().to_string();
    assert!(message.contains(cause), "{message}");
}
