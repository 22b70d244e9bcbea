//! The removal of knots within a tolerance.

mod common;

use bezkit::{Context, Knots, Reduced, Spline};
use common::*;
use fastrand::Rng;

/// Removes knots, and checks the bound, the degrees, the domain and the corners.
fn checked(source: &Spline, tolerance: f64) -> Reduced {
    let (result, mut rng) = (source.remove_knots(tolerance, &Context::new()).unwrap(), Rng::with_seed(0));
    assert!(result.bound <= tolerance);
    assert_eq!(result.changed, result.spline.count() < source.count());
    for (old, new) in source.knots().iter().zip(result.spline.knots()) {
        assert_eq!((old.degree(), old.domain()), (new.degree(), new.domain()));
    }
    let gap = |at: &[f64]| distance(&source.evaluate(at).unwrap(), &result.spline.evaluate(at).unwrap());
    assert!((0..300).all(|_| gap(&random_parameters(&mut rng, source)) <= result.bound + 1e-14));
    for side in 0..2 {
        assert_eq!(gap(&source.knots().iter().map(|knots| knots.domain()[side]).collect::<Vec<_>>()), 0.0);
    }
    result
}

/// Control points on a smooth curve or surface, with uniform clamped knots.
fn dense(degree: usize, counts: &[usize], point: impl Fn(f64, f64) -> [f64; 3]) -> Spline {
    let uniform = |count: usize| {
        (0..=count + degree).map(move |i| (i.clamp(degree, count) - degree) as f64 / (count - degree) as f64)
    };
    let knots: Vec<_> = counts.iter().map(|&count| Knots::new(degree, uniform(count).collect()).unwrap()).collect();
    let places = |axis: usize| match knots.get(axis) {
        Some(knots) => knots.values()[1..=knots.count() + degree - 1]
            .windows(degree)
            .map(|w| w.iter().sum::<f64>() / degree as f64)
            .collect(),
        None => vec![0.0],
    };
    let (us, vs): (Vec<_>, Vec<_>) = (places(0), places(1));
    let points = us.iter().flat_map(|&u| vs.iter().map(move |&v| (u, v))).flat_map(|(u, v)| point(u, v)).collect();
    Spline::new(knots, 3, points, None).unwrap()
}

#[test]
fn inserted_knots_of_any_multiplicity_go_again() {
    let mut rng = Rng::with_seed(1);
    for case in 0..600 {
        let (degree, directions) = (1 + case % 12, if case % 5 == 0 { 2 } else { 1 });
        let knots = (0..directions).map(|_| random_knots(&mut rng, degree, 3, true)).collect();
        let source = random_spline(&mut rng, knots, 3, case % 7 < 3);
        let mut bloated = source.clone();
        for _ in 0..rng.usize(1..5) {
            let axis = rng.usize(..directions);
            let old = source.knots()[axis].values();
            let knot =
                if rng.bool() { random_parameters(&mut rng, &source)[axis] } else { old[rng.usize(..old.len())] };
            bloated = bloated.insert_knots(axis, &vec![knot; rng.usize(1..=degree + 1)], &Context::new()).unwrap();
        }
        let result = checked(&bloated, 1e-9).spline;
        assert_eq!(result.knots(), source.knots(), "case {case}");
        assert!(distance(result.points(), source.points()) < 1e-7, "case {case}");
    }
}

#[test]
fn a_spline_that_needs_its_knots_comes_back_untouched() {
    let mut rng = Rng::with_seed(2);
    let knots = vec![random_knots(&mut rng, 3, 6, false)];
    let source = random_spline(&mut rng, knots, 2, true);
    for tolerance in [1e-6, 1e-300] {
        let result = source.remove_knots(tolerance, &Context::new()).unwrap();
        assert_eq!((&result.spline, result.bound, result.changed), (&source, 0.0, false));
    }
    assert!(source.remove_knots(0.0, &Context::new()).unwrap_err().to_string().contains("tolerance is 0.0"));
}

#[test]
fn a_dense_circle_keeps_few_points_its_plane_and_its_tangents() {
    let turn = std::f64::consts::TAU;
    let circle = dense(3, &[5000], |t, _| [(turn * t).cos(), (turn * t).sin(), 0.3]);
    for tolerance in [1e-2, 1e-4, 1e-6] {
        let result = checked(&circle, tolerance).spline;
        // A cubic spline with spans of the angle h can follow a circle to h⁴ / 720. Removal leaves knots where
        // they are and doubles a span at once, so it may need twice as many, and its fit is not the best.
        let best = turn / (720.0 * tolerance).powf(0.25) + 3.0;
        assert!((result.count() as f64) < 2.5 * best, "{} points at {tolerance}", result.count());
        assert!(result.points().chunks(3).all(|point| point[2] == 0.3));
        for t in [0.0, 1.0] {
            assert!(distance(&result.derivatives(&[t], 1).unwrap(), &circle.derivatives(&[t], 1).unwrap()) < 1e-9);
        }
    }
}

#[test]
fn a_dense_polyline_keeps_few_points() {
    let parabola = dense(1, &[3000], |t, _| [t, t * t, 0.0]);
    // A chord of length h misses the parabola by h² / 4.
    assert!(checked(&parabola, 1e-4).spline.count() < 2 * 50);
}

#[test]
fn a_dense_dome_keeps_few_points_and_its_pole() {
    let dome = dense(3, &[60, 80], |u, v| [u.sin() * (3.0 * v).cos(), u.sin() * (3.0 * v).sin(), u.cos()]);
    let result = checked(&dome, 1e-4).spline;
    assert!(result.count() < 200, "{}", result.count());
    assert!(result.points().chunks(3).take(result.knots()[1].count()).all(|point| point == [0.0, 0.0, 1.0]));
}
