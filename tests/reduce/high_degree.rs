//! Degrees at which a method of cubic or higher cost would make a small input slow.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use bezkit::{AnalysisOptions, Bezier, Class, Context, Error, Geometry, Options, Shape, Spline};
use fastrand::Rng;

use crate::common::{distance, random_bezier, random_knots, random_spline};

/// A context that cancels its calls after so many polls. They come with the work done, whatever the machine's speed.
fn within_polls(most: usize) -> Context {
    let (mut cx, polls) = (Context::new(), Arc::new(AtomicUsize::new(0)));
    cx.set_progress(Some(Box::new(move |_| polls.fetch_add(1, Ordering::Relaxed) < most)));
    cx
}

#[test]
fn an_elevation_is_recognised_below_and_above_the_scanned_degrees() {
    let rng = &mut Rng::with_seed(51);
    for (shape, high, expected) in [
        (Shape::Curve(5), 500, 5),
        (Shape::Curve(20), 300, 20),
        (Shape::Triangle(6), 50, 6),
        (Shape::Triangle(24), 25, 24),
    ] {
        let source = random_bezier(rng, shape, 3, false).elevate([high; 2], &Context::new()).unwrap();
        assert_eq!(Geometry::from(source).true_degree(1e-11, &within_polls(30_000)).unwrap(), [expected]);
    }
    // At this degree a curve is within the tolerance of some lower ones, so only an upper limit is known.
    let source = random_bezier(rng, Shape::Curve(190), 3, false).elevate([200; 2], &Context::new()).unwrap();
    assert!(Geometry::from(source).true_degree(1e-10, &within_polls(30_000)).unwrap()[0] <= 190);
}

#[test]
fn the_true_degree_of_noise_takes_little_work() {
    let rng = &mut Rng::with_seed(52);
    for (shape, rational) in [(Shape::Curve(500), false), (Shape::Curve(500), true), (Shape::Triangle(60), false)] {
        let found = Geometry::from(random_bezier(rng, shape, 3, rational)).true_degree(1e-10, &within_polls(30_000));
        assert!(found.unwrap()[0] > shape.degrees()[0] / 2);
    }
}

#[test]
fn pieces_follow_their_spline_and_meet_bit_for_bit() {
    let (rng, cx) = (&mut Rng::with_seed(53), &Context::new());
    for (degrees, rational, clamped) in
        [(&[26][..], false, true), (&[90], true, false), (&[30, 2], true, true), (&[1, 40], false, false)]
    {
        let knots = degrees.iter().map(|&degree| random_knots(rng, degree, 3, clamped)).collect();
        let spline = random_spline(rng, knots, 3, rational);
        for (piece, domain) in spline.decompose(cx).unwrap() {
            let part = Spline::from_bezier(&piece, &domain).unwrap().into();
            assert!(Geometry::from(spline.clone()).distance_from_part(&part, None, cx).unwrap().upper < 1e-11);
        }
    }
    let curve = random_bezier(rng, Shape::Curve(500), 3, true);
    let [first, second] = curve.split(0, 0.3, &within_polls(100)).unwrap();
    assert_eq!(first.points()[..3], curve.points()[..3]);
    assert_eq!(first.points()[1500..], second.points()[..3]);
    assert!(distance(&second.evaluate(&[0.5]).unwrap(), &curve.evaluate(&[0.65]).unwrap()) < 1e-13);
    assert_eq!(curve.elevate([500, 0], cx).unwrap(), curve);
}

#[test]
fn a_sub_triangle_has_the_values_of_its_triangle() {
    let triangle = random_bezier(&mut Rng::with_seed(54), Shape::Triangle(80), 3, false);
    let part = triangle.sub_triangle([[0.5, 0.25], [0.0, 0.75], [0.25, 0.0]], &within_polls(100)).unwrap();
    for [u, v] in [[0.25, 0.5], [0.0, 0.125], [0.875, 0.0625]] {
        let whole = triangle.evaluate(&[0.5 * u + 0.25 * (1.0 - u - v), 0.25 * u + 0.75 * v]).unwrap();
        assert!(distance(&part.evaluate(&[u, v]).unwrap(), &whole) < 1e-14);
    }
}

#[test]
fn a_saddle_of_high_degree_is_analysed() {
    // z = u v has the Gaussian curvature −1 / (1 + u² + v²)².
    let corners = vec![0.0, 0.0, 0.0, 0.0, 1.0, 0.0, 1.0, 0.0, 0.0, 1.0, 1.0, 1.0];
    let saddle = Bezier::new(Shape::Patch(1, 1), 3, corners, None).unwrap().elevate([20, 20], &Context::new());
    let found = Geometry::from(saddle.unwrap()).analyze(&AnalysisOptions::default(), &Context::new()).unwrap();
    let [low, high] = found.gaussian.bounds;
    assert!((-1.01..=-1.0).contains(&low) && (-1.0 / 9.0..-0.1).contains(&high), "{found:?}");
    assert_eq!(found.class, Class::Hyperbolic);
}

#[test]
fn what_would_take_minutes_is_refused_before_the_work() {
    let (rng, cx) = (&mut Rng::with_seed(55), &within_polls(0));
    let reduced = random_bezier(rng, Shape::Triangle(80), 3, false).reduce(&Options::new(60, None), cx);
    assert!(matches!(reduced, Err(Error::LimitExceeded(_))), "{reduced:?}");
    let patch = Geometry::from(random_bezier(rng, Shape::Patch(60, 60), 3, false));
    assert!(matches!(patch.analyze(&AnalysisOptions::default(), cx), Err(Error::LimitExceeded(_))));
}
