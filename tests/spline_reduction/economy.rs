//! The options that save control points: high effort, simplifying, a given count and a cap.

use std::f64::consts::TAU;

use bezkit::{Context, Effort, End, Error, Knots, Options, Spline};
use fastrand::Rng;

use crate::common::{random_knots, random_spline};
use crate::judge::*;

pub fn polyline(points: impl Iterator<Item = [f64; 2]>) -> Spline {
    let points: Vec<f64> = points.flatten().collect();
    let last = points.len() / 2 - 1;
    let knots = [0].into_iter().chain(0..=last).chain([last]).map(|i| i as f64).collect();
    Spline::new(vec![Knots::new(1, knots).unwrap()], 2, points, None).unwrap()
}

/// Two waves that meet at a right angle in vertex 300, with noise of 0.02 in each coordinate.
fn scan() -> Spline {
    let mut rng = Rng::with_seed(5);
    polyline((0..=600).map(|i| {
        let along = 0.1 * f64::from(i - 300);
        let across = 2.0 * (1.0 - (0.15 * along).cos());
        if i < 300 { [along, across] } else { [across, along] }.map(|x| x + 0.04 * (rng.f64() - 0.5))
    }))
}

fn reduced(source: &Spline, options: &Options) -> Spline {
    let reduced = source.reduce(options, &Context::new()).unwrap();
    let sampled = sampled_distance(source, &reduced.spline, 4);
    let noise = 1e-14 * source.points().iter().fold(0.0, |most: f64, value| most.max(value.abs()));
    assert!(sampled <= reduced.bound + noise && reduced.bound <= options.tolerance.unwrap_or(f64::MAX));
    reduced.spline
}

fn corners(spline: &Spline) -> Vec<f64> {
    continuity(&spline.knots()[0]).into_iter().filter(|knot| knot.1 <= 0).map(|knot| knot.0).collect()
}

#[test]
fn high_effort_keeps_every_promise_with_fewer_points() {
    let mut totals = [0, 0];
    for (name, source) in hard_cases() {
        let counts = [Effort::Fast, Effort::High]
            .map(|effort| judge(&name, &source, &with(3, 1e-2, |options| options.effort = effort)).spline.count());
        assert!(counts[1] <= counts[0], "{name}");
        totals = [totals[0] + counts[0], totals[1] + counts[1]];
    }
    assert!(totals[1] * 100 < totals[0] * 92, "{totals:?}");
}

#[test]
fn high_effort_serves_any_degree_with_or_without_weights() {
    let mut rng = Rng::with_seed(2);
    for case in 0..24 {
        let knots = (0..1 + case / 18).map(|_| random_knots(&mut rng, 6 - case / 9, 2, case % 5 > 0)).collect();
        let source = random_spline(&mut rng, knots, 2 + case % 3, case % 2 == 0);
        let mut options = Options::new(1 + case % 3 + case / 18, Some(if case < 18 { 1e-2 } else { 1e-1 }));
        let fast = reduced(&source, &options).count();
        options.effort = Effort::High;
        assert!(reduced(&source, &options).count() <= fast, "case {case}");
    }
}

/// The best cubic for t⁴ over [0, 1] leaves a Chebyshev polynomial of the height 2⁻⁷. Least squares leaves 1.83 times that.
#[test]
fn a_given_count_minimises_the_largest_error() {
    let quartic = Spline::new(
        vec![Knots::new(4, [[0.0; 5], [1.0; 5]].concat()).unwrap()],
        1,
        vec![0.0, 0.0, 0.0, 0.0, 1.0],
        None,
    );
    let mut options = Options::new(3, None);
    (options.points, options.ends) = (Some([4; 2]), Some([End::Free; 2]));
    let bound = quartic.unwrap().reduce(&options, &Context::new()).unwrap().bound;
    assert!((1.0..1.25).contains(&(128.0 * bound)), "{bound}");
}

#[test]
fn a_given_count_is_met_exactly() {
    for (name, source) in hard_cases() {
        for (points, exact_degree) in [([2, 3], false), ([5, 4], true), ([19, 7], false)] {
            let mut options = Options::new(3, None);
            (options.points, options.exact_degree) = (Some(points), exact_degree);
            let counts: Vec<_> = reduced(&source, &options).knots().iter().map(Knots::count).collect();
            assert_eq!(counts, points[..counts.len()], "{name}");
        }
    }
}

#[test]
fn a_given_count_is_as_good_as_a_search_that_reaches_it() {
    for name in ["kinks", "odd_degree", "far_arc"] {
        let searched = judge(name, &hard(name), &polynomial(3, 1e-3));
        let options =
            with(3, 1e-3, |options| (options.tolerance, options.points) = (None, Some([searched.spline.count(); 2])));
        assert!(hard(name).reduce(&options, &Context::new()).unwrap().bound <= 1.05 * searched.bound, "{name}");
    }
}

#[test]
fn simplifying_smooths_noise_and_keeps_the_true_corner() {
    let result = reduced(&scan(), &with(3, 0.1, |options| options.simplify = true));
    assert_eq!(corners(&result), [300.0]);
    assert!(result.count() <= 20, "{}", result.count());
}

#[test]
fn a_required_continuity_smooths_noise_too() {
    let result = reduced(&scan(), &with(3, 0.1, |options| options.continuity = Some(2)));
    assert!(
        continuity(&result.knots()[0]).iter().all(|knot| knot.1 == 2) && result.count() <= 26,
        "{}",
        result.count()
    );
}

#[test]
fn simplifying_tells_a_divided_arc_from_a_polygon() {
    let ring = |sides: i32| {
        polyline((0..=sides).map(|i| TAU * f64::from(i % sides) / f64::from(sides)).map(|a| [a.cos(), a.sin()]))
    };
    let options = with(3, 1e-3, |options| options.simplify = true);
    let circle = reduced(&ring(300), &options);
    assert!(corners(&circle).is_empty() && circle.count() <= 16, "{}", circle.count());
    let square = polyline((0..=40).map(|i| [f64::from(i.min(20)), f64::from(i.max(20))]));
    assert_eq!(reduced(&square, &options).points(), [0.0, 20.0, 20.0, 20.0, 20.0, 40.0]);
    assert!(!ring(12).reduce(&options, &Context::new()).unwrap().changed);
}

#[test]
fn simplifying_undoes_bloating_at_any_tolerance() {
    let (mut rng, cx) = (Rng::with_seed(3), Context::new());
    for directions in [1, 2] {
        let knots = (0..directions).map(|_| random_knots(&mut rng, 3, 4, true)).collect();
        let lean = random_spline(&mut rng, knots, 3, directions == 1);
        let [start, end] = lean.knots()[0].domain();
        let added: Vec<_> = (0..40).map(|_| start + (end - start) * rng.f64()).collect();
        let mut options = Options::new(3, Some(1e-9));
        options.simplify = true;
        assert_eq!(reduced(&lean.insert_knots(0, &added, &cx).unwrap(), &options).knots(), lean.knots());
        assert!(!lean.reduce(&options, &cx).unwrap().changed);
    }
}

#[test]
fn a_cap_that_the_call_reaches_anyway_changes_nothing() {
    for (name, source) in hard_cases() {
        for (watertight, max_angle) in [(false, None), (true, None), (false, Some(0.3))] {
            let mut options =
                with(3, 1e-2, |options| (options.watertight, options.max_angle) = (watertight, max_angle));
            let Ok(free) = source.reduce(&options, &Context::new()) else { continue };
            options.max_points = Some(free.spline.count());
            assert_eq!(source.reduce(&options, &Context::new()), Ok(free), "{name}");
        }
    }
}

#[test]
fn a_cap_brings_in_high_effort_and_simplifying() {
    let source = hard("odd_degree");
    let fewest = reduced(&source, &with(3, 1e-3, |options| options.effort = Effort::High)).count();
    assert!(fewest < reduced(&source, &polynomial(3, 1e-3)).count());
    assert_eq!(reduced(&source, &with(3, 1e-3, |options| options.max_points = Some(fewest))).count(), fewest);
    let short = source.reduce(&with(3, 1e-3, |options| options.max_points = Some(fewest - 1)), &Context::new());
    assert!(matches!(short, Err(Error::LimitExceeded(message)) if message.contains(&format!("needs {fewest} "))));
    assert!(reduced(&scan(), &with(3, 0.1, |options| options.max_points = Some(20))).count() <= 20);
}

#[test]
fn a_count_that_a_direction_has_already_is_kept_at_an_exact_degree() {
    let mut rng = Rng::with_seed(4);
    let knots = [1, 4].map(|degree| random_knots(&mut rng, degree, 2, true));
    let mut options = Options::new(2, None);
    (options.points, options.exact_degree) = (Some([3, 3]), true);
    assert_eq!(reduced(&random_spline(&mut rng, knots.into(), 3, false), &options).count(), 9);
}

/// Among thousands of spans, some always miss the tolerance by chance.
#[test]
fn high_effort_also_saves_points_on_a_long_curve() {
    let (mut rng, count) = (Rng::with_seed(6), 8000);
    let knots = Knots::new(5, (0..count + 6).map(|i| f64::from(i.clamp(5, count))).collect()).unwrap();
    let points = (0..count).flat_map(|i| [f64::from(i), (0.1 * f64::from(i)).sin() + 0.05 * rng.f64()]).collect();
    let source = Spline::new(vec![knots], 2, points, None).unwrap();
    let counts = [Effort::Fast, Effort::High]
        .map(|effort| reduced(&source, &with(3, 1e-3, |options| options.effort = effort)).count());
    assert!(10 * counts[1] < 9 * counts[0], "{counts:?}");
}

/// The second derivative at the start comes from a tiny span, so the first fits are off by a huge amount.
#[test]
fn a_narrow_feature_does_not_use_up_a_cap() {
    let mut rng = Rng::with_seed(7);
    let knots = Knots::new(4, [&[0.0; 5][..], &[6e-8, 0.4], &[1.0; 5]].concat()).unwrap();
    let source = random_spline(&mut rng, vec![knots], 2, false);
    let mut options = with(2, 1e-4, |options| (options.ends, options.simplify) = (Some([End::C(2); 2]), true));
    let free = reduced(&source, &options);
    options.max_points = Some(free.count());
    assert_eq!(reduced(&source, &options), free);
}
