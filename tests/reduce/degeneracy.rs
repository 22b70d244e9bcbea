//! The invariants and the true degree.

use bezkit::{Bezier, Context, Geometry, Shape, Spline};
use fastrand::Rng;

use crate::common::{random_bezier, random_knots, random_spline};
use crate::curve;

#[test]
fn the_invariants_are_the_top_coefficients_in_powers() {
    assert_eq!(curve(1, &[1.0, 2.0, 4.0, 9.0]).degeneracy_invariants().unwrap(), [2.0]);
    let patch = Bezier::new(Shape::Patch(2, 1), 1, vec![0.0, 1.0, 2.0, 5.0, 7.0, 4.0], None).unwrap();
    assert_eq!(patch.degeneracy_invariants().unwrap(), [3.0, -5.0, 1.0, 3.0, -3.0]);
    // 5 u³ + 3 · 2 u² v + 3 · 7 u v² − v³.
    let heights = vec![5.0, 2.0, 0.0, 7.0, 0.0, 0.0, -1.0, 0.0, 0.0, 0.0];
    let triangle = Bezier::new(Shape::Triangle(3), 1, heights, None).unwrap();
    assert_eq!(triangle.degeneracy_invariants().unwrap(), [-1.0, 7.0, 2.0, 5.0]);
}

#[test]
fn the_invariants_vanish_after_an_elevation() {
    let rng = &mut Rng::with_seed(41);
    for (shape, rational) in
        [Shape::Curve(4), Shape::Patch(4, 4), Shape::Triangle(4)].into_iter().flat_map(|s| [(s, false), (s, true)])
    {
        let source = random_bezier(rng, shape, 3, rational);
        let largest =
            |bezier: &Bezier| bezier.degeneracy_invariants().unwrap().iter().fold(0.0, |most, x| x.abs().max(most));
        assert!(largest(&source) > 0.1 && largest(&source.elevate([5, 5], &Context::new()).unwrap()) < 1e-13);
    }
}

fn printed(values: &[f64]) -> Vec<f64> {
    values.iter().map(|value| format!("{value:.11e}").parse().unwrap()).collect()
}

#[test]
fn an_elevation_printed_with_12_digits_is_recognised() {
    let (rng, cx) = (&mut Rng::with_seed(42), &Context::new());
    for rational in [false, true] {
        for (shape, expected) in [
            (Shape::Curve(1), &[1][..]),
            (Shape::Curve(7), &[7]),
            (Shape::Patch(2, 5), &[2, 5]),
            (Shape::Triangle(3), &[3]),
        ] {
            let high = random_bezier(rng, shape, 3, rational).elevate([14, 9], cx).unwrap();
            let high = Bezier::new(high.shape(), 3, printed(high.points()), high.weights().map(printed)).unwrap();
            assert_eq!(Geometry::from(high).true_degree(1e-9, cx).unwrap(), expected);
        }
        let knots = vec![random_knots(rng, 3, 4, true), random_knots(rng, 2, 3, false)];
        let high = random_spline(rng, knots, 3, rational).elevate([7, 2], cx).unwrap();
        let high = Spline::new(high.knots().to_vec(), 3, printed(high.points()), high.weights().map(printed)).unwrap();
        assert_eq!(Geometry::from(high).true_degree(1e-9, cx).unwrap(), [3, 2]);
    }
}

#[test]
fn the_true_degree_falls_as_the_tolerance_rises() {
    // The parabola's distance from its chord is 1/2.
    let (parabola, cx) =
        (Geometry::from(curve(1, &[0.0, 1.0, 0.0]).elevate([6, 0], &Context::new()).unwrap()), &Context::new());
    assert_eq!([1e-30, 0.49, 0.51].map(|tolerance| parabola.true_degree(tolerance, cx).unwrap()[0]), [6, 2, 1]);
    assert!(parabola.true_degree(f64::NAN, cx).is_err());
}

#[test]
fn a_common_factor_does_not_count() {
    // The quarter circle (1 − t², 2t) / (1 + t²), with 1 + 2t multiplied into its numerator and its denominator.
    let points = vec![1.0, 0.0, 1.0, 0.4, 0.75, 1.0, 0.0, 1.0];
    let mut weights = vec![3.0, 5.0, 8.0, 18.0];
    let degree = |weights: &[f64], tolerance| {
        let arc = Bezier::new(Shape::Curve(3), 2, points.clone(), Some(weights.to_vec())).unwrap();
        Geometry::from(arc).true_degree(tolerance, &Context::new()).unwrap()[0]
    };
    assert_eq!([degree(&weights, 1e-12), degree(&weights, 1e-30)], [2, 3]);
    weights[1] += 1e-6;
    assert_eq!(degree(&weights, 1e-12), 3);
}
