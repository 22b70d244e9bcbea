use std::sync::atomic::{AtomicUsize, Ordering};

use bezkit::{Context, End, Error, Options, Spline};

use crate::common::distance;
use crate::judge::*;

#[test]
fn the_degree_is_a_maximum_unless_it_is_exact() {
    for name in ["elevated_line", "already_cubic", "far_arc", "speed_jump"] {
        let result = judge(name, &hard(name), &with(4, 1e-3, |options| options.exact_degree = true)).spline;
        assert!(result.knots().iter().all(|knots| knots.degree() == 4), "{name}");
    }
    let [arc, _] = hard("far_arc").split(0, 1.0, &Context::new()).unwrap();
    assert!(judge("arc", &arc, &polynomial(25, 1e-3)).spline.knots()[0].degree() < 12);
}

#[test]
fn a_required_continuity_rounds_corners_within_the_tolerance() {
    for (name, degree, order) in [("kinks", 3, 1), ("kinks", 3, 2), ("kinks", 5, 3), ("speed_jump", 3, 2)] {
        let result = judge(name, &hard(name), &with(degree, 1e-3, |options| options.continuity = Some(order))).spline;
        assert!(continuity(&result.knots()[0]).iter().all(|knot| knot.1 >= order as isize), "{name}");
    }
    let impossible = hard("kinks").reduce(&with(3, 1e-3, |options| options.continuity = Some(3)), &Context::new());
    assert!(matches!(impossible, Err(Error::Unsupported(_))));
}

#[test]
fn the_cap_on_points_is_met_or_reported() {
    for name in ["odd_degree", "pole"] {
        let capped =
            |most| hard(name).reduce(&with(3, 1e-3, |options| options.max_points = Some(most)), &Context::new());
        let needed = capped(usize::MAX).unwrap().spline.count();
        assert_eq!(capped(needed).unwrap().spline.count(), needed);
        for most in [0, needed / 2] {
            assert!(matches!(capped(most), Err(Error::LimitExceeded(message)) if message.contains("max_points")));
        }
    }
}

/// Knots added only where the angle fails would make the errors of the long spans beside them ever steeper.
#[test]
fn a_loose_tolerance_costs_an_angle_few_more_points_than_a_fitting_one() {
    let circle = Spline::circle([0.0; 3], [0.0, 0.0, 1.0], 1.0).unwrap();
    for source in [circle, hard("odd_degree"), hard("revolved"), hard("interior_bump")] {
        let count = |tolerance| {
            judge("angle", &source, &with(3, tolerance, |options| options.max_angle = Some(0.005))).spline.count()
        };
        assert!(count(0.3) <= 2 * count(1e-3));
    }
}

#[test]
fn the_angle_between_tangents_is_limited() {
    let source = hard("odd_degree");
    let largest = |result: &Spline| {
        let chord = |curve: &Spline, t: f64| {
            let [a, b] = [t, t + 1e-6].map(|t| curve.evaluate(&[t]).unwrap());
            (0..3).map(|c| b[c] - a[c]).collect::<Vec<_>>()
        };
        (0..1000).map(|i| i as f64 / 1000.0).map(|t| angle(&chord(&source, t), &chord(result, t))).fold(0.0, f64::max)
    };
    assert!(largest(&judge("free", &source, &polynomial(3, 0.1)).spline) > 1e-3);
    assert!(
        largest(&judge("limited", &source, &with(3, 0.1, |options| options.max_angle = Some(1e-3))).spline) <= 1e-3
    );
    let surface = hard("interior_bump");
    let limited = judge("surface", &surface, &with(3, 0.1, |options| options.max_angle = Some(1e-3))).spline;
    assert!(limited.count() > judge("surface", &surface, &polynomial(3, 0.1)).spline.count());
}

#[test]
fn parametric_ends_keep_the_derivative_and_free_ends_move() {
    let source = hard("odd_degree");
    let reduce = |ends| source.reduce(&with(3, 1e-2, |options| options.ends = Some(ends)), &Context::new());
    let result = reduce([End::C(2), End::Free]).unwrap().spline;
    let speed = |curve: &Spline| {
        let knots = &curve.knots()[0];
        let factor = knots.degree() as f64 / (knots.values()[knots.degree() + 1] - knots.values()[0]);
        corner_leg(curve, [0, 0], 0).iter().map(|x| x * factor).collect::<Vec<_>>()
    };
    assert!(distance(&speed(&source), &speed(&result)) < 1e-10);
    assert_ne!(source.evaluate(&[1.0]), result.evaluate(&[1.0]));
    assert!(sampled_distance(&source, &result, 16) <= 1e-2);
    assert!(matches!(reduce([End::C(4); 2]), Err(Error::Unsupported(_))));
}

#[test]
fn without_a_tolerance_no_knot_is_added() {
    for (name, source) in hard_cases().iter().filter(|case| case.1.count() < 100) {
        for degree in 1..=4 {
            let reduced = source.reduce(&Options::new(degree, None), &Context::new());
            let reduced = reduced.unwrap_or_else(|error| panic!("{name} at degree {degree}: {error}"));
            for (old, new) in source.knots().iter().zip(reduced.spline.knots()) {
                assert!(new.degree() <= degree && new.values().iter().all(|t| old.values().contains(t)), "{name}");
            }
            assert!(sampled_distance(source, &reduced.spline, 8) <= reduced.bound + 1e-9, "{name}");
        }
    }
}

#[test]
fn a_tolerance_below_rounding_names_one_that_works() {
    for name in ["odd_degree", "far_arc", "kinks", "uneven_weights"] {
        let Err(Error::Unattainable(message)) = hard(name).reduce(&polynomial(4, 1e-300), &Context::new()) else {
            panic!("{name} was reduced");
        };
        let possible: f64 = message.split(' ').rev().nth(2).unwrap().parse().unwrap();
        assert!(possible < 1e-7, "{message}");
        assert!(hard(name).reduce(&polynomial(4, 1.2 * possible), &Context::new()).unwrap().bound <= 1.2 * possible);
    }
}

#[test]
fn a_request_past_the_memory_limit_is_refused() {
    let mut cx = Context::new();
    cx.set_memory_limit(1 << 20);
    for (name, degree) in [("odd_degree", 1), ("pole", 3)] {
        assert!(matches!(hard(name).reduce(&polynomial(degree, 1e-9), &cx), Err(Error::LimitExceeded(_))), "{name}");
    }
}

#[test]
fn a_long_call_can_be_cancelled() {
    static POLLS: AtomicUsize = AtomicUsize::new(0);
    let mut cx = Context::new();
    cx.set_progress(Some(Box::new(|_| POLLS.fetch_add(1, Ordering::Relaxed) < 20)));
    assert_eq!(hard("pole").reduce(&polynomial(3, 1e-8), &cx), Err(Error::Cancelled));
    assert_eq!(POLLS.load(Ordering::Relaxed), 21);
}
