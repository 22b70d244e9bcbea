use bezkit::{Context, Knots, Options, Shape, Spline};
use fastrand::Rng;

use crate::common::*;
use crate::judge::*;

#[test]
fn hard_cases_hold_over_decades_of_tolerance() {
    for (name, source) in hard_cases().iter().filter(|case| case.1.knots().len() == 1) {
        for exponent in if source.count() > 100 { 3..=3 } else { -1..=7 } {
            judge(&format!("{name} at 1e-{exponent}"), source, &polynomial(3, 10f64.powi(-exponent)));
        }
    }
}

#[test]
fn random_curves_hold_at_any_degree_and_dimension() {
    let mut rng = Rng::with_seed(11);
    for case in 0..400 {
        let (degree, spans, clamped) =
            (if case % 40 == 0 { 64 } else { rng.usize(1..=12) }, rng.usize(1..=6), rng.bool());
        let (knots, dimension, rational) =
            (random_knots(&mut rng, degree, spans, clamped), rng.usize(1..=5), rng.bool());
        let source = random_spline(&mut rng, vec![knots], dimension, rational);
        let offset = if rng.bool() { 1e5 } else { 0.0 };
        let source = mapped(&source, |point| point.iter().map(|x| x + offset).collect());
        let target = [1, 2, 3, 3, 3, 4, 5, 7, 11, 25][rng.usize(..10)];
        let mut options = Options::new(target, Some(10f64.powf(-rng.f64() * (1.5 + target as f64).min(7.0))));
        options.polynomial = rng.bool();
        judge(&format!("case {case}"), &source, &options);
    }
}

#[test]
fn extreme_weights_and_crowded_knots_hold() {
    let mut rng = Rng::with_seed(12);
    for case in 0..120 {
        let (degree, count) = (rng.usize(4..=7), rng.usize(0..=8));
        let mut t = 0.0;
        let mut step = |rng: &mut Rng| {
            t += if rng.bool() { 1.0 } else { 10f64.powf(-10.0 * rng.f64()) };
            t
        };
        let mut values = vec![0.0; degree + 1];
        values.extend((0..count).map(|_| step(&mut rng)).collect::<Vec<_>>());
        values.extend(vec![step(&mut rng); degree + 1]);
        let count = count + degree + 1;
        let weights = (case % 2 == 0).then(|| (0..count).map(|_| 10f64.powf(5.0 * rng.f64())).collect());
        let source = Spline::new(vec![Knots::new(degree, values).unwrap()], 3, numbers(&mut rng, 3 * count), weights);
        let mut options = Options::new(3, Some(1e-3));
        options.polynomial = rng.bool();
        judge(&format!("case {case}"), &source.unwrap(), &options);
    }
}

#[test]
fn one_span_is_the_optimal_reduction_of_a_piece() {
    let piece = example("curve");
    let expected = piece.reduce(&Options::new(3, None), &Context::new()).unwrap();
    let source = Spline::from_bezier(&piece, &[[2.0, 5.0]]).unwrap();
    let found = judge("example", &source, &Options::new(3, Some(1e3 * expected.bound))).spline;
    assert!(distance(found.points(), expected.bezier.points()) < 1e-11);
}

#[test]
fn conforming_input_is_untouched() {
    let source = hard("already_cubic");
    let reduced = judge("cubic", &source, &polynomial(3, 10.0));
    assert!(reduced.spline == source && reduced.bound == 0.0 && !reduced.changed);
    let arc = hard("far_arc");
    assert_eq!(judge("arc", &arc, &Options::new(3, Some(1.0))).spline, arc);
}

#[test]
fn an_elevation_is_undone() {
    let mut rng = Rng::with_seed(13);
    for case in 0..60 {
        let (degree, spans) = (1 + case % 3, rng.usize(1..=6));
        let knots = random_knots(&mut rng, degree, spans, true);
        let original = random_spline(&mut rng, vec![knots], 3, case % 2 == 0);
        let elevated = original.elevate([rng.usize(4..=9); 2], &Context::new()).unwrap();
        let found = judge(&format!("case {case}"), &elevated, &Options::new(3, Some(1e-6))).spline;
        assert_eq!(found.knots(), original.knots(), "case {case}");
        assert!(distance(found.points(), original.points()) < 1e-10, "case {case}");
    }
    let printed =
        mapped(&hard("elevated_cubic"), |point| point.iter().map(|x| format!("{x:.11e}").parse().unwrap()).collect());
    assert_eq!(judge("printed", &printed, &polynomial(3, 1e-7)).spline.count(), 4);
}

/// The angle by which a curve turns at `t`.
fn turn(curve: &Spline, t: f64) -> f64 {
    let [before, after] = curve.split(0, t, &Context::new()).unwrap();
    std::f64::consts::PI - angle(&corner_leg(&before, [1, 0], 0), &corner_leg(&after, [0, 0], 0))
}

#[test]
fn corners_stay_and_tangent_joints_stay_tangent() {
    let source = hard("kinks");
    for tolerance in [1.0, 1e-2, 1e-5] {
        let result = judge("kinks", &source, &polynomial(3, tolerance)).spline;
        for (t, _) in continuity(&source.knots()[0]) {
            assert!(turn(&source, t) > 0.1 && (turn(&result, t) - turn(&source, t)).abs() < 1e-9);
        }
    }
    // The second piece starts along the first one's tangent, at three times its speed.
    let knots = Knots::new(4, [[0.0; 5].as_slice(), &[1.0; 4], &[2.0; 5]].concat()).unwrap();
    let points = vec![0., 0., 1., 2., 2., -1., 3., 1., 4., 1., 7., 1., 8., 4., 9., -2., 11., 0.];
    let result = judge("joint", &Spline::new(vec![knots], 2, points, None).unwrap(), &polynomial(3, 1e-4)).spline;
    assert!(continuity(&result.knots()[0]).contains(&(1.0, 0)) && turn(&result, 1.0) < 1e-6);
}

#[test]
fn a_gap_in_the_source_stays_where_it_is() {
    let knots = Knots::new(4, [[0.0; 5], [1.0; 5], [2.0; 5]].concat()).unwrap();
    let source = random_spline(&mut Rng::with_seed(14), vec![knots], 2, false);
    let result = judge("gap", &source, &polynomial(3, 1e-4)).spline;
    assert!(continuity(&result.knots()[0]).contains(&(1.0, -1)));
}

#[test]
fn a_smooth_seam_stays_smooth() {
    let result = judge("periodic", &hard("periodic"), &polynomial(3, 1e-2)).spline;
    let [start, end] = result.knots()[0].domain();
    // One-sided differences of a cubic span, exact for the second derivative at their middle, are extrapolated.
    let second = |t: f64, h: f64| {
        let at = |i: usize| result.evaluate(&[t + h * i as f64]).unwrap();
        (0..3).map(|c| (2.0 * at(0)[c] - 5.0 * at(1)[c] + 4.0 * at(2)[c] - at(3)[c]) / (h * h)).collect::<Vec<_>>()
    };
    let h = 1e-3 * (end - start);
    assert!(distance(&second(start, h), &second(end, -h)) < 1e-6 * distance(&second(start, h), &[0.0; 3]));
    let closed = judge("seam", &hard("g1_seam"), &polynomial(3, 1e-2)).spline;
    assert_eq!(closed.points()[..3], closed.points()[closed.points().len() - 3..]);
}

#[test]
fn a_resting_end_keeps_the_direction_in_which_it_leaves() {
    let source = hard("resting_ends");
    let result = judge("resting", &source, &polynomial(3, 1e-3)).spline;
    let away: Vec<_> = (0..3).map(|c| source.points()[9 + c] - source.points()[c]).collect();
    assert!(angle(&corner_leg(&result, [0, 0], 0), &away) < 1e-6);
}

#[test]
fn scaling_by_a_power_of_two_scales_the_bits() {
    for (name, source) in hard_cases().iter().filter(|case| case.1.count() < 100) {
        let plain = source.reduce(&polynomial(3, 1e-2), &Context::new()).unwrap();
        for factor in [2f64.powi(-600), 2f64.powi(700)] {
            let scale = |point: &[f64]| point.iter().map(|x| x * factor).collect();
            let scaled = mapped(source, scale).reduce(&polynomial(3, 1e-2 * factor), &Context::new()).unwrap();
            assert!(scaled.spline == mapped(&plain.spline, scale) && scaled.bound == plain.bound * factor, "{name}");
        }
    }
}

#[test]
fn motion_reversal_and_a_new_domain_change_the_count_by_little() {
    let mut rng = Rng::with_seed(15);
    for case in 0..40 {
        let (degree, spans) = (rng.usize(4..=9), rng.usize(1..=6));
        let knots = random_knots(&mut rng, degree, spans, true);
        let source = random_spline(&mut rng, vec![knots.clone()], 3, false);
        let moved = mapped(&source, |p| vec![0.6 * p[0] - 0.8 * p[2] + 1e4, p[1] - 77.0, 0.8 * p[0] + 0.6 * p[2]]);
        let on = |values: Vec<f64>| vec![Knots::new(degree, values).unwrap()];
        let backwards = on(knots.values().iter().rev().map(|t| 1.0 - t).collect());
        let reversed = rebuilt(&source, backwards, source.points().rchunks(3).flatten().copied().collect());
        let shifted =
            rebuilt(&source, on(knots.values().iter().map(|t| 1e3 + 1e-3 * t).collect()), source.points().to_vec());
        let counts = [source, moved, reversed, shifted]
            .map(|s| judge(&format!("case {case}"), &s, &polynomial(3, 1e-4)).spline.count());
        assert!(counts.iter().all(|count| count.abs_diff(counts[0]) <= 1 + counts[0] / 10), "case {case}: {counts:?}");
    }
}

#[test]
fn weights_stay_where_they_save_points() {
    // A quartic circle's arc is nearly a rational cubic, and far from a polynomial one.
    let arc = bezkit::Bezier::new(
        Shape::Curve(2),
        2,
        vec![1.0, 0.0, 1.0, 1.0, 0.0, 1.0],
        Some(vec![1.0, 0.5f64.sqrt(), 1.0]),
    );
    let quartic = Spline::from_bezier(&arc.unwrap().elevate([4, 0], &Context::new()).unwrap(), &[[0.0, 1.0]]).unwrap();
    let source = mapped(&quartic, |p| vec![p[0] + 1e-5 * p[1] * p[1], p[1]]);
    let rational = judge("kept", &source, &Options::new(3, Some(1e-6))).spline;
    assert!(
        rational.weights().is_some()
            && rational.count() < judge("removed", &source, &polynomial(3, 1e-6)).spline.count()
    );
}

/// These are fitted in parts, whose borders must avoid the corners, and repaired in small windows.
#[test]
fn long_curves_hold_at_any_degree_with_and_without_corners() {
    let rng = &mut Rng::with_seed(12);
    for (degree, corners, rational) in
        [(3, 0, false), (3, 40, false), (3, 2, true), (2, 9, false), (1, 30, false), (4, 300, false)]
    {
        let mut values = vec![0.0; 6];
        while values.len() < 2500 {
            let (t, is_corner) = (values[values.len() - 1] + 0.1 + rng.f64(), corners > 0 && rng.usize(..corners) == 0);
            values.extend(std::iter::repeat_n(t, if is_corner { 5 } else { 1 }));
        }
        values.extend([values[values.len() - 1] + 1.0; 6]);
        let source = random_spline(rng, vec![Knots::new(5, values).unwrap()], 2, rational);
        let result = judge("long", &source, &Options::new(degree, Some(0.01))).spline;
        assert!(result.count() > 800 * degree && result.count() < 8 * source.count(), "{}", result.count());
    }
}

/// The speed jumps at knots that are a thousand roundings apart, without a turn, so simple knots cannot follow.
#[test]
fn a_jump_in_speed_within_a_cluster_keeps_the_knots_of_the_source() {
    let inner = [0.0, 1e-10, 2e-10].into_iter().flat_map(|step| [1000.5 + step; 4]);
    let knots = Knots::new(4, [1000.0; 5].into_iter().chain(inner).chain([1001.0; 5]).collect()).unwrap();
    let points = (0..17).flat_map(|i| [f64::from(i * i) + f64::from(i % 3), 0.0]).collect();
    judge("cluster", &Spline::new(vec![knots], 2, points, None).unwrap(), &polynomial(3, 1e-3));
}

#[test]
fn a_million_control_points_are_reduced() {
    let count = 1_000_000;
    let knots = Knots::new(4, (0..count + 5).map(|i| i as f64).collect()).unwrap();
    let points = (0..count).flat_map(|i| [0.001 * i as f64, (0.001 * i as f64).sin()]).collect();
    let source = Spline::new(vec![knots], 2, points, None).unwrap();
    let reduced = source.reduce(&polynomial(3, 1e-4), &Context::new()).unwrap();
    // Spans of h radians miss a sine by h⁴/720 at most, so 1930 equal ones would do.
    assert!(reduced.bound <= 1e-4 && reduced.spline.count() < 2100, "{}", reduced.spline.count());
}
