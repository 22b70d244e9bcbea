//! Proved distances against known values and dense samples.

mod common;

use bezkit::{Bezier, Context, Error, Geometry, Knots, Shape, Spline};
use common::*;
use fastrand::Rng;

fn grid(directions: usize) -> Vec<Vec<f64>> {
    match directions {
        1 => (0..=3000).map(|i| vec![i as f64 / 3000.0]).collect(),
        _ => (0..65 * 65).map(|i| vec![(i / 65) as f64 / 64.0, (i % 65) as f64 / 64.0]).collect(),
    }
}

#[test]
fn one_moved_control_point_gives_the_peak_of_its_basis_function() {
    // B(2, 5) peaks at 2/5, with 10 · 0.4² · 0.6³.
    let flat = Bezier::new(Shape::Curve(1), 1, vec![7.0; 2], None).unwrap();
    let bump = Bezier::new(Shape::Curve(5), 1, vec![7.0, 7.0, 8.0, 7.0, 7.0, 7.0], None).unwrap();
    let found = flat.distance(&bump, &Context::new()).unwrap();
    assert!(found.lower <= 0.3456 && 0.3456 <= found.upper && found.upper <= 1.05 * found.lower, "{found:?}");
}

#[test]
fn bezier_distances_enclose_the_samples() {
    let (mut rng, cx) = (Rng::with_seed(1), Context::new());
    for case in 0..90 {
        let dimension = rng.usize(1..=6);
        let [a, b] = [0, 1].map(|_| {
            let (p, q, rational) = (rng.usize(0..=5), rng.usize(0..=5), rng.bool());
            let shape = [Shape::Curve(p + q), Shape::Patch(p, q), Shape::Triangle(p)][case % 3];
            random_bezier(&mut rng, shape, dimension, rational)
        });
        let inside = |at: &&Vec<f64>| case % 3 != 2 || at[0] + at[1] <= 1.0;
        let gap = |at: &Vec<f64>| distance(&a.evaluate(at).unwrap(), &b.evaluate(at).unwrap());
        let sampled = grid(a.shape().directions()).iter().filter(inside).map(gap).fold(0.0, f64::max);
        let found = a.distance(&b, &cx).unwrap();
        assert!(sampled <= found.upper && found.lower <= 1.01 * sampled, "{case}: {sampled} {found:?}");
        assert!(found.upper <= 1.05 * found.lower, "{case}: {found:?}");
    }
}

#[test]
fn spline_distances_enclose_the_samples() {
    let (mut rng, cx) = (Rng::with_seed(2), Context::new());
    for case in 0..60 {
        let (directions, dimension) = (1 + case % 2, rng.usize(1..=5));
        let [a, b] = [0, 1].map(|_| {
            let mut axis = |_| {
                let (degree, spans, clamped) = (rng.usize(1..=5), rng.usize(1..=3), rng.bool());
                let knots = random_knots(&mut rng, degree, spans, clamped);
                let [start, end] = knots.domain();
                Knots::new(degree, knots.values().iter().map(|t| (t - start) / (end - start)).collect()).unwrap()
            };
            let (knots, rational) = ((0..directions).map(&mut axis).collect(), rng.bool());
            random_spline(&mut rng, knots, dimension, rational)
        });
        let gap = |at: &Vec<f64>| distance(&a.evaluate(at).unwrap(), &b.evaluate(at).unwrap());
        let sampled = grid(directions).iter().map(gap).fold(0.0, f64::max);
        let found = a.distance(&b, &cx).unwrap();
        assert!(sampled <= found.upper && found.lower <= 1.2 * sampled, "{case}: {sampled} {found:?}");
        assert!(found.upper <= 1.05 * found.lower, "{case}: {found:?}");

        let [start, end] = a.knots()[0].domain();
        let same = a.elevate([6, 7], &cx).unwrap().insert_knots(0, &[0.7 * start + 0.3 * end], &cx).unwrap();
        let found = a.distance(&same, &cx).unwrap();
        assert!(found.lower == 0.0 && found.upper < 1e-12, "{case}: {found:?}");
    }
}

#[test]
fn unlike_geometry_has_no_distance() {
    let (mut rng, cx) = (Rng::with_seed(3), Context::new());
    let curve = random_bezier(&mut rng, Shape::Curve(2), 3, false);
    for other in [(Shape::Patch(2, 0), 3), (Shape::Curve(2), 2)] {
        let other = random_bezier(&mut rng, other.0, other.1, false);
        assert!(matches!(curve.distance(&other, &cx), Err(Error::InvalidInput(_))));
    }
    let [a, b] = [1.0, 2.0].map(|end| Spline::from_bezier(&curve, &[[0.0, end]]).unwrap());
    assert!(a.distance(&b, &cx).unwrap_err().to_string().contains("domains differ"));
}

#[test]
fn a_nearest_point_is_found_from_the_wrong_arm_of_a_hairpin() {
    // The arms run along y = 0 and y = 1, and each point starts on the one that is further away.
    let corners = vec![0.0, 0.0, 10.0, 0.0, 10.0, 1.0, 0.0, 1.0];
    let hairpin = Geometry::from(Spline::new(vec![Knots::clamped_uniform(1, 4).unwrap()], 2, corners, None).unwrap());
    let (points, cx) = ([[2.0, 0.9, 0.0], [3.0, -0.2, 0.5]], &Context::new());
    let found = hairpin.nearest_points(&points, &[[0.0; 2], [1.0; 2]], cx).unwrap();
    assert!(distance(found.as_flattened(), &[2.0, 1.0, 0.0, 3.0, 0.0, 0.0]) < 1e-12, "{found:?}");
    for starts in [&[[0.0; 2]][..], &[[0.0; 2], [f64::NAN; 2]]] {
        assert!(matches!(hairpin.nearest_points(&points, starts, cx), Err(Error::InvalidInput(_))));
    }
}

#[test]
fn the_nearest_points_of_a_triangle_stay_within_it() {
    let corners = vec![4.0, 0.0, 0.0, 0.0, 4.0, 0.0, 0.0, 0.0, 0.0];
    let triangle = Geometry::from(Bezier::new(Shape::Triangle(1), 3, corners, None).unwrap());
    let found = triangle.nearest_points(&[[1.0, 2.0, 0.01], [3.0, 3.0, 0.0]], &[[0.3; 2]; 2], &Context::new()).unwrap();
    assert!(distance(found.as_flattened(), &[1.0, 2.0, 0.0, 2.0, 2.0, 0.0]) < 2e-3, "{found:?}");
}
