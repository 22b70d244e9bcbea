//! Curves are multiplied by a known factor, which must cancel again.

use fastrand::Rng;

use super::*;
use crate::geometry::spline::Knots;
use crate::kernel::binomial::binomials;

/// A quarter of the unit circle, as homogeneous points.
const ARC: [&[f64]; 3] = [&[1.0, 0.0, 1.0], &[1.0, 1.0, 1.0], &[0.0, 2.0, 2.0]];

/// The curve whose homogeneous points are those of `net` times the polynomial with the Bézier coefficients `factor`.
fn times(net: &[impl AsRef<[f64]>], factor: &[f64]) -> Bezier {
    let (m, k, dimension) = (net.len() - 1, factor.len() - 1, net[0].as_ref().len() - 1);
    let mut product = vec![vec![0.0; dimension + 1]; m + k + 1];
    for (i, j) in (0..=m).flat_map(|i| (0..=k).map(move |j| (i, j))) {
        let share = binomials(m)[i] * binomials(k)[j] / binomials(m + k)[i + j] * factor[j];
        product[i + j].iter_mut().zip(net[i].as_ref()).for_each(|(sum, x)| *sum += share * x);
    }
    let points = product.iter().flat_map(|point| point[..dimension].iter().map(|x| x / point[dimension])).collect();
    let weights = product.iter().map(|point| point[dimension]).collect();
    Bezier::new(Shape::Curve(m + k), dimension, points, Some(weights)).unwrap()
}

fn spline(piece: &Bezier) -> Spline {
    Spline::from_bezier(piece, &[[2.0, 5.0]]).unwrap()
}

fn random_net(rng: &mut Rng, degree: usize, dimension: usize) -> Vec<Vec<f64>> {
    let mut point = |_| {
        let weight = 0.5 + 2.0 * rng.f64();
        (0..dimension).map(|_| weight * (10.0 * rng.f64() - 5.0)).chain([weight]).collect()
    };
    (0..=degree).map(&mut point).collect()
}

/// The result, which must be within `limit` of the source.
#[track_caller]
fn lowered(source: &Spline, limit: f64) -> Spline {
    let result = cancelled(source, &Context::new()).unwrap().expect("no factor was found");
    let distance = source.distance(&result, &Context::new()).unwrap().upper;
    assert!(distance <= limit, "{distance:e}");
    result
}

#[track_caller]
fn assert_close(found: &[f64], expected: &[f64]) {
    assert_eq!(found.len(), expected.len());
    assert!(found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-12), "{found:?}");
}

#[test]
fn an_arc_comes_back_whatever_the_roots_of_the_factor() {
    // The roots are simple, at infinity, double, complex, and of all kinds.
    for factor in [&[1.0, 3.0][..], &[1.0, 1.0], &[1.0, 2.0, 4.0], &[2.0, 0.25, 1.0], &[1.0, 5.0, 0.5, 2.0, 3.0]] {
        let arc = lowered(&spline(&times(&ARC, factor)), 1e-13);
        assert_eq!(arc.knots[0].values, [2.0, 2.0, 2.0, 5.0, 5.0, 5.0]);
        assert_close(arc.points(), &[1.0, 0.0, 1.0, 1.0, 0.0, 1.0]);
        assert_close(arc.weights().unwrap(), &[1.0, 1.0, 2.0]);
    }
}

#[test]
fn random_curves_keep_their_degree_and_lose_their_factor() {
    let rng = &mut Rng::with_seed(1);
    for case in 0..240 {
        let (degree, dimension) = (1 + case % 8, 2 + case / 8 % 2);
        let net = random_net(rng, degree, dimension);
        assert_eq!(cancelled(&spline(&times(&net, &[1.0])), &Context::new()).unwrap(), None);
        assert_eq!(rank::of_span(&spline(&times(&net, &[1.0])), degree, NOISE, &Context::new()).unwrap(), degree);
        let factor: Vec<f64> = (0..2 + case % 5).map(|_| 0.5 + 2.0 * rng.f64()).collect();
        let source = spline(&times(&net, &factor));
        let result = lowered(&source, 1e-10);
        assert_eq!((result.knots[0].degree, result.count()), (degree, degree + 1));
        assert_eq!(result.net.point(degree), source.net.point(source.count() - 1));
    }
}

#[test]
fn a_factor_of_one_coordinate_alone_stays() {
    let mut source = spline(&times(&ARC, &[1.0, 3.0]));
    source.net.points[3] += 1e-6;
    assert_eq!(cancelled(&source, &Context::new()).unwrap(), None);
}

#[test]
fn size_place_and_twelve_digits_do_not_hide_a_factor() {
    for (scale, shift) in [(1e-100, 0.0), (1e100, 0.0), (1.0, 1e4), (1.0, 0.0)] {
        let mut source = spline(&times(&ARC, &[0.7, 3.1]));
        source.net.points.iter_mut().for_each(|x| *x = format!("{:.11e}", *x * scale + shift).parse().unwrap());
        assert_eq!(lowered(&source, 2e-11 * (scale + shift)).count(), 3);
    }
}

#[test]
fn weights_that_cancel_altogether_are_dropped() {
    let parabola = lowered(&spline(&times(&[[0.0, 0.0, 1.0], [1.0, 2.0, 1.0], [2.0, 0.0, 1.0]], &[1.0, 4.0])), 1e-13);
    assert_eq!(parabola.weights(), None);
    assert_close(parabola.points(), &[0.0, 0.0, 1.0, 2.0, 2.0, 0.0]);
}

#[test]
fn half_a_circle_is_split_to_keep_its_weights_positive() {
    let half = lowered(&spline(&times(&[[1.0, 0.0, 1.0], [0.0, 1.0, 0.0], [-1.0, 0.0, 1.0]], &[1.0, 2.0])), 1e-13);
    assert_eq!(half.knots[0].values, [2.0, 2.0, 2.0, 3.5, 3.5, 5.0, 5.0, 5.0]);
    assert_close(half.points(), &[1.0, 0.0, 1.0, 1.0, 0.0, 1.0, -1.0, 1.0, -1.0, 0.0]);
}

#[test]
fn each_span_may_have_a_factor_of_its_own() {
    let cx = &Context::new();
    let knots = Knots::new(2, vec![0.0, 0.0, 0.0, 1.0, 2.5, 2.5, 4.0, 4.0, 4.0]).unwrap();
    let points = vec![0.0, 0.0, 1.0, 2.0, 3.0, 2.0, 4.0, 0.0, 6.0, 1.0, 7.0, -2.0];
    let plain = Spline::new(vec![knots], 2, points, Some(vec![1.0, 2.0, 0.5, 1.0, 3.0, 1.0])).unwrap();
    let disguise = |factors: [&[f64]; 3]| {
        let pieces = plain.decompose(cx).unwrap().into_iter().zip(factors).map(|((Bezier { net, .. }, _), factor)| {
            let lift = |i: usize| [net.point(i)[0], net.point(i)[1], 1.0].map(|x| x * net.weight(i));
            times(&[0, 1, 2].map(lift), factor)
        });
        Spline::join(&pieces.collect::<Vec<_>>(), &[&[0.0, 1.0, 2.5, 4.0]], 1e-12, cx).unwrap()
    };
    let mut source = disguise([&[1.0, 2.0], &[3.0, 1.0, 2.0], &[1.0, 0.25]]);
    let result = lowered(&source, 1e-12);
    assert_eq!(result.knots, plain.knots);
    assert_close(result.points(), plain.points());

    // One span of the full degree is enough to keep it.
    source.net.point_mut(10)[0] += 0.5;
    source.net.point_mut(11)[1] += 0.5;
    assert_eq!(cancelled(&source, cx).unwrap(), None);
}

#[test]
fn inserted_knots_go_with_the_factor() {
    let source = spline(&times(&ARC, &[1.0, 3.0])).insert_knots(0, &[2.5, 3.0, 4.25], &Context::new()).unwrap();
    assert_close(lowered(&source, 1e-12).points(), &[1.0, 0.0, 1.0, 1.0, 0.0, 1.0]);
}

#[test]
fn a_single_point_becomes_a_line() {
    let point = Bezier::new(Shape::Curve(3), 2, [2.0, 3.0].repeat(4), Some(vec![1.0, 2.0, 5.0, 1.0])).unwrap();
    assert_eq!(lowered(&spline(&point), 1e-13).points(), [2.0, 3.0, 2.0, 3.0]);
}
