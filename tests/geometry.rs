//! Evaluation and the exact changes of representation.

mod common;

use bezkit::{Bezier, Context, Error, Knots, Shape, Spline};
use common::*;
use fastrand::Rng;

fn assert_same(rng: &mut Rng, part: &Spline, whole: &Spline) {
    for _ in 0..10 {
        let at = random_parameters(rng, part);
        assert!(distance(&part.evaluate(&at).unwrap(), &whole.evaluate(&at).unwrap()) < 1e-13);
    }
}

#[test]
fn values_match_closed_forms() {
    let arc = Bezier::new(Shape::Curve(2), 2, vec![1., 0., 1., 1., 0., 1.], Some(vec![1., 1., 2.])).unwrap();
    assert!(distance(&arc.evaluate(&[0.5]).unwrap(), &[0.6, 0.8]) < 1e-15);
    // u² + 2·(2uv) + 3·(2uw) + 4v² + 5·(2vw) + 6w² at (1/2, 1/8, 3/8).
    let triangle = Bezier::new(Shape::Triangle(2), 1, vec![1., 2., 3., 4., 5., 6.], None).unwrap();
    assert!((triangle.evaluate(&[0.5, 0.125]).unwrap()[0] - 3.0).abs() < 1e-15);
    let uniform = Knots::new(3, (0..8).map(f64::from).collect()).unwrap();
    let spline = Spline::new(vec![uniform], 1, vec![6., 12., 0., 60.], None).unwrap();
    assert!((spline.evaluate(&[3.0]).unwrap()[0] - 9.0).abs() < 1e-14);
    assert!((spline.evaluate(&[4.0]).unwrap()[0] - 12.0).abs() < 1e-14);
}

#[test]
fn refinement_keeps_the_function() {
    let rng = &mut Rng::with_seed(1);
    for case in 0..200 {
        let degrees = [rng.usize(1..9), rng.usize(1..5)];
        let knots = degrees[..1 + case % 2].iter().map(|&n| random_knots(rng, n, 4, case % 3 > 0)).collect();
        let spline = random_spline(rng, knots, 1 + case % 5, case % 4 > 1);
        let axis = rng.usize(..spline.knots().len());
        let at = random_parameters(rng, &spline)[axis];
        assert_same(rng, &spline.insert_knots(axis, &vec![at; 1 + case % 12], &Context::new()).unwrap(), &spline);
        assert_same(rng, &spline.elevate([degrees[0] + case % 7, degrees[1] + 1], &Context::new()).unwrap(), &spline);
        for part in spline.split(axis, at, &Context::new()).unwrap() {
            assert_same(rng, &part, &spline);
        }
        for (piece, domain) in spline.decompose(&bezkit::Context::new()).unwrap() {
            assert_same(rng, &Spline::from_bezier(&piece, &domain).unwrap(), &spline);
        }
    }
}

#[test]
fn halves_meet_and_ends_keep_their_bits() {
    let rng = &mut Rng::with_seed(2);
    for degree in [1, 2, 7, 64] {
        let curve = random_bezier(rng, Shape::Curve(degree), 3, true);
        let [low, high] = curve.split(0, 0.3, &Context::new()).unwrap();
        assert_eq!(low.points()[3 * degree..], high.points()[..3]);
        assert_eq!(high.points()[3 * degree..], curve.points()[3 * degree..]);
        assert_eq!(curve.elevate([degree + 5, 0], &Context::new()).unwrap().points()[..3], curve.points()[..3]);
        assert!(distance(&low.evaluate(&[0.5]).unwrap(), &curve.evaluate(&[0.15]).unwrap()) < 1e-14);
    }
}

#[test]
fn triangles_elevate_and_restrict() {
    let rng = &mut Rng::with_seed(3);
    for rational in [false, true] {
        let triangle = random_bezier(rng, Shape::Triangle(6), 3, rational);
        let expected = triangle.evaluate(&[0.25, 0.3125]).unwrap();
        let part = triangle.sub_triangle([[0.5, 0.5], [0.0, 0.5], [0.25, 0.125]], &Context::new()).unwrap();
        assert!(distance(&part.evaluate(&[0.25, 0.25]).unwrap(), &expected) < 1e-14);
        assert!(
            distance(&triangle.elevate([9, 9], &Context::new()).unwrap().evaluate(&[0.25, 0.3125]).unwrap(), &expected)
                < 1e-14
        );
    }
}

#[test]
fn bad_input_is_named() {
    let line = |points: Vec<f64>, weights| Bezier::new(Shape::Curve(1), 1, points, weights).unwrap_err().to_string();
    assert!(line(vec![0., f64::NAN], None).contains("points[1] is NaN"));
    assert!(line(vec![0.], None).contains("2 points"));
    assert!(line(vec![0., 1.], Some(vec![1., 0.])).contains("weights[1] is 0.0"));
    assert!(Knots::new(1, vec![0., 1., 0.5, 2.]).unwrap_err().to_string().contains("knots[2] is 0.5"));
    assert!(Knots::new(1, vec![0., 1., 1., 2.]).unwrap_err().to_string().contains("empty"));
    assert!(matches!(Knots::new(usize::MAX, vec![]), Err(Error::LimitExceeded(_))));
}

#[test]
fn shared_work_keeps_its_order_and_can_be_cancelled() {
    for threads in [1, 3] {
        let mut context = Context::new();
        context.set_threads(threads);
        assert_eq!(context.map(0..100, |_, i| Ok(2 * i)).unwrap(), (0..200).step_by(2).collect::<Vec<_>>());
        let failing =
            context.map(0..100, |_, i| if i < 40 { Ok(i) } else { Err(Error::Unsupported(i.to_string().into())) });
        assert_eq!(failing, Err(Error::Unsupported("40".into())));
        context.set_progress(Some(Box::new(|fraction| fraction < 0.5)));
        assert_eq!(context.map(0..100, |_, i| Ok(i)), Err(Error::Cancelled));
    }
}

#[test]
fn refinement_obeys_the_memory_limit_and_can_be_cancelled() {
    let knots = vec![Knots::clamped_uniform(3, 20_000).unwrap()];
    let curve = random_spline(&mut Rng::with_seed(1), knots, 3, false);
    let (mut small, mut impatient) = (Context::new(), Context::new());
    small.set_memory_limit(100_000);
    impatient.set_progress(Some(Box::new(|_| false)));
    let calls = |cx: &Context| {
        let identity: Vec<_> = (0..16).map(|i| f64::from(i % 5 == 0)).collect();
        [
            curve.elevate([9, 0], cx).err(),
            curve.insert_knots(0, &[0.5], cx).err(),
            curve.split(0, 0.5, cx).err(),
            curve.halve(0, cx).err(),
            curve.transform(&identity, cx).err(),
            curve.revolve([0.0; 3], [0.0, 0.0, 1.0], 1.0, cx).err(),
        ]
    };
    assert!(calls(&small).iter().all(|error| matches!(error, Some(Error::LimitExceeded(_)))));
    assert!(calls(&impatient).iter().all(|error| *error == Some(Error::Cancelled)));
}
