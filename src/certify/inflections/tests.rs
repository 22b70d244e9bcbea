//! Curves whose inflections are known in closed form.

use super::Inflections;
use crate::Context;
use crate::geometry::spline::{Knots, Spline};

/// The graph of the polynomial with these Bernstein coefficients, whose curvature has the sign of its second
/// derivative.
fn graph(heights: &[f64]) -> Spline {
    let points = heights.iter().enumerate().flat_map(|(i, &y)| [i as f64 / (heights.len() - 1) as f64, y]).collect();
    Spline::new(vec![Knots::bezier(heights.len() - 1, [0.0, 1.0])], 2, points, None).unwrap()
}

fn polyline(points: &[f64]) -> Spline {
    let last = points.len() as i32 / 2 - 1;
    let knots = (-1..=last + 1).map(|i| f64::from(i.clamp(0, last)) / f64::from(last)).collect();
    Spline::new(vec![Knots::new(1, knots).unwrap()], 2, points.to_vec(), None).unwrap()
}

/// The same curve in a tilted plane, away from the origin.
fn tilted(curve: &Spline) -> Spline {
    let place = |p: &[f64]| [70.0 + 0.3 * p[0] - 0.7 * p[1], 0.9 * p[0] + 0.1 * p[1] - 20.0, 0.2 * p[0] + 0.6 * p[1]];
    let points = curve.points().chunks(2).flat_map(place).collect();
    Spline::new(curve.knots.clone(), 3, points, curve.net.weights.clone()).unwrap()
}

/// The places in the plane. In space there must be as many.
fn gained(source: &Spline, result: &Spline) -> Vec<f64> {
    let cx = Context::new();
    let places = |source, result| Inflections::of(source, 0.0, &cx).unwrap().unwrap().gained(result, &cx).unwrap();
    let (found, [source, result]) = (places(source, result), [source, result].map(tilted));
    assert_eq!(found.is_empty(), places(&source, &result).is_empty());
    found
}

#[test]
fn a_convex_source_keeps_its_side() {
    // The source is t⁴. Its Hermite cubic 2t³ − t² is concave up to t = 1/6.
    let source = graph(&[0.0, 0.0, 0.0, 0.0, 1.0]);
    let found = gained(&source, &graph(&[0.0, 0.0, -1.0 / 3.0, 1.0]));
    assert!(!found.is_empty() && found.iter().all(|&t| t < 1.0 / 6.0), "{found:?}");
    assert_eq!(gained(&source, &graph(&[0.0, 0.0, 0.0, 1.0])), [0.0; 0]);
    assert_eq!(gained(&source, &graph(&[0.0, 1.0])), [0.0; 0]);
    assert!(!gained(&source, &graph(&[0.0, 0.6, 1.0])).is_empty());
}

#[test]
fn a_narrow_dent_is_told_from_a_flat_point() {
    // The second derivative is 12 ((3t − 1)² − dip).
    let result = |dip: f64| graph(&[0.0, 0.0, 1.0 - dip, -3.0 * dip, 3.0 - 6.0 * dip]);
    let source = graph(&[0.0, 0.0, 1.0]);
    assert_eq!(gained(&source, &result(0.0)), [0.0; 0]);
    let found = gained(&source, &result(1e-6));
    assert!(!found.is_empty() && found.iter().all(|t| (t - 1.0 / 3.0).abs() < 1e-3), "{found:?}");
}

#[test]
fn an_inflection_may_move_but_not_multiply() {
    let source = graph(&[0.0, 1.0, -1.0, 0.0]);
    assert_eq!(gained(&source, &graph(&[0.0, 1.0, -0.5, 0.0])), [0.0; 0]);
    assert!(!gained(&source, &graph(&[0.0, 1.0, -2.0, 1.0, 0.0])).is_empty());
}

#[test]
fn corners_count_by_their_turn_and_straight_stretches_not_at_all() {
    let source = graph(&[0.0, 0.0, 1.0]);
    assert_eq!(gained(&source, &polyline(&[0.0, 0.0, 0.1, 0.01, 0.3, 0.03, 0.7, 0.4, 1.0, 1.0])), [0.0; 0]);
    assert_eq!(gained(&source, &polyline(&[0.0, 0.0, 0.25, 0.0, 0.5, 0.4, 0.75, 0.5, 1.0, 1.0])), [0.5]);
    // A repeated point does not hide the corner.
    assert_eq!(gained(&source, &polyline(&[0.0, 0.0, 0.5, 0.6, 0.5, 0.6, 0.75, 0.8, 1.0, 1.0])), [0.5]);
    let line = graph(&[0.1, 0.8]);
    let bloated = line.elevate([7, 0], &Context::new()).unwrap().insert_knots(0, &[0.3, 0.30001, 0.7], &Context::new());
    assert_eq!(gained(&line, &bloated.unwrap()), [0.0; 0]);
}

#[test]
fn weights_count() {
    // With s = t − 1/2 and the middle weight w, the height is (1/2 − 8s⁴) / (1 + 6 (w − 1) (1/4 − s²)²). That is convex
    // for w = 1, and has a dent at s = 0 for any larger w.
    let points = vec![-2.0, 0.0, -1.0, 1.0, 0.0, 0.0, 1.0, 1.0, 2.0, 0.0];
    let result = |middle: f64| {
        // The powers of two change only the parameter.
        let weights = Some(vec![1.0, 2.0, 4.0 * middle, 8.0, 16.0]);
        Spline::new(vec![Knots::bezier(4, [0.0, 1.0])], 2, points.clone(), weights).unwrap()
    };
    let source = graph(&[0.0, 1.0, 0.0]);
    assert_eq!(gained(&source, &result(1.0)), [0.0; 0]);
    assert!(!gained(&source, &result(1.01)).is_empty());
}

#[test]
fn only_planar_curves_have_inflections() {
    let twisted = |height: f64| {
        let points = vec![0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 1.0, 1.0, height, 0.0, 1.0, 0.0];
        let curve = Spline::new(vec![Knots::bezier(3, [0.0, 1.0])], 3, points, None).unwrap();
        Inflections::of(&curve, 1e-3, &Context::new()).unwrap().is_some()
    };
    assert_eq!([twisted(0.0), twisted(1e-6), twisted(0.1)], [true, true, false]);
}
