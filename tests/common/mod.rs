//! Seeded geometry and the reference data, for all tests.
#![allow(dead_code)]

pub mod iges;
pub mod mutants;

use bezkit::{Bezier, Knots, Shape, Spline};
use fastrand::Rng;

/// A number from the environment, by which a seeded test runs longer or repeats one case.
pub fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |text| text.parse().unwrap())
}

pub fn distance(a: &[f64], b: &[f64]) -> f64 {
    assert_eq!(a.len(), b.len());
    a.iter().zip(b).map(|(a, b)| (a - b) * (a - b)).sum::<f64>().sqrt()
}

/// Numbers between -1 and 1.
pub fn numbers(rng: &mut Rng, count: usize) -> Vec<f64> {
    (0..count).map(|_| 2.0 * rng.f64() - 1.0).collect()
}

fn weights(rng: &mut Rng, count: usize, rational: bool) -> Option<Vec<f64>> {
    rational.then(|| (0..count).map(|_| 0.5 + 1.5 * rng.f64()).collect())
}

pub fn random_bezier(rng: &mut Rng, shape: Shape, dimension: usize, rational: bool) -> Bezier {
    let points = numbers(rng, shape.count() * dimension);
    Bezier::new(shape, dimension, points, weights(rng, shape.count(), rational)).unwrap()
}

/// Uneven knots with random multiplicities up to the degree.
pub fn random_knots(rng: &mut Rng, degree: usize, spans: usize, clamped: bool) -> Knots {
    let mut t = 4.0 * rng.f64() - 2.0;
    let mut values = Vec::new();
    for index in 0..=spans {
        let end = index == 0 || index == spans;
        for repeat in 0..if end { degree + 1 } else { rng.usize(1..=degree.max(1)) } {
            if repeat == 0 || (end && !clamped) {
                t += 0.1 + rng.f64();
            }
            values.push(t);
        }
    }
    Knots::new(degree, values).unwrap()
}

pub fn random_spline(rng: &mut Rng, knots: Vec<Knots>, dimension: usize, rational: bool) -> Spline {
    let count: usize = knots.iter().map(Knots::count).product();
    Spline::new(knots, dimension, numbers(rng, count * dimension), weights(rng, count, rational)).unwrap()
}

pub fn random_parameters(rng: &mut Rng, spline: &Spline) -> Vec<f64> {
    spline.knots().iter().map(Knots::domain).map(|[a, b]| (a + (b - a) * rng.f64()).min(b)).collect()
}

/// The papers' tables, recomputed in exact arithmetic.
pub fn published() -> serde_json::Value {
    serde_json::from_str(include_str!("../data/published.json")).unwrap()
}

/// The papers' "curve", "patch", "triangle" or "curvature_patch".
pub fn example(name: &str) -> Bezier {
    fn flatten(value: &serde_json::Value) -> Vec<f64> {
        match value.get("point").unwrap_or(value) {
            serde_json::Value::Array(items) => items.iter().flat_map(flatten).collect(),
            number => vec![number.as_f64().unwrap()],
        }
    }
    let examples: serde_json::Value = serde_json::from_str(include_str!("../data/examples.json")).unwrap();
    let (shape, dimension) = match name {
        "curve" => (Shape::Curve(10), 2),
        "patch" => (Shape::Patch(10, 10), 3),
        "triangle" => (Shape::Triangle(10), 3),
        _ => (Shape::Patch(3, 3), 3),
    };
    Bezier::new(shape, dimension, flatten(&examples[name]), None).unwrap()
}
