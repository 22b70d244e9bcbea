//! What a result must not gain: a stretch that runs backwards, an inflection, or knots that are all but equal.

use bezkit::{Context, Effort, Error, Knots, Options, Spline};
use fastrand::Rng;

use crate::judge::*;

fn bezier(points: &[[f64; 2]], weights: Option<Vec<f64>>) -> Spline {
    let knots = Knots::new(points.len() - 1, [vec![0.0; points.len()], vec![1.0; points.len()]].concat()).unwrap();
    Spline::new(vec![knots], 2, points.concat(), weights).unwrap()
}

/// The sides of an inscribed polygon, which point along the curve and turn as it does.
fn chords(curve: &Spline) -> Vec<[f64; 2]> {
    let points: Vec<_> = (0..=500).map(|i| curve.evaluate(&[f64::from(i) / 500.0]).unwrap()).collect();
    points.windows(2).map(|ends| [ends[1][0] - ends[0][0], ends[1][1] - ends[0][1]]).collect()
}

/// A control polygon that turns left by less than a right angle in all, with legs of very different lengths or none.
fn convex_polygon(rng: &mut Rng, legs: usize) -> Vec<[f64; 2]> {
    let (mut points, mut angle) = (vec![[0.0; 2]], 0.0f64);
    for leg in 0..legs {
        let length = if leg == legs / 2 || rng.u8(..3) > 0 { 1.0 + 30.0 * rng.f64() } else { 0.0 };
        angle += if rng.bool() { 1.5 * rng.f64() / legs as f64 } else { 0.0 };
        points.push([points[leg][0] + length * angle.cos(), points[leg][1] + length * angle.sin()]);
    }
    points
}

#[test]
fn a_result_never_runs_against_a_source_that_rests() {
    let mut rng = Rng::with_seed(1);
    for case in 0..120 {
        let source = bezier(&convex_polygon(&mut rng, 5 + case % 5), None);
        let effort = if case % 4 == 0 { Effort::High } else { Effort::Fast };
        let result =
            judge(&format!("case {case}"), &source, &with(3, [1.0, 0.01][case % 2], |options| options.effort = effort));
        let mut pairs = chords(&source).into_iter().zip(chords(&result.spline));
        assert!(pairs.all(|(a, b)| a[0] * b[0] + a[1] * b[1] >= -1e-13), "case {case}");
    }
}

#[test]
fn a_surface_does_not_fold_at_an_edge_where_it_rests() {
    let profile = [0.0, 0.0, 0.0, 0.0, 20.0, 100.0];
    let points = profile.iter().flat_map(|&x| [x, 0.0, 0.0, x, 10.0, 0.0]).collect();
    let knots =
        [5, 1].map(|degree| Knots::new(degree, [vec![0.0; degree + 1], vec![1.0; degree + 1]].concat()).unwrap());
    let result = judge("strip", &Spline::new(knots.into(), 3, points, None).unwrap(), &polynomial(3, 0.01)).spline;
    assert!((0..=2000).map(|i| result.evaluate(&[f64::from(i) / 2000.0, 0.5]).unwrap()[0]).is_sorted());
}

#[test]
fn a_convex_curve_stays_convex_on_request() {
    let (mut rng, mut spoilt) = (Rng::with_seed(2), 0);
    let is_convex = |curve: &Spline| chords(curve).windows(2).all(|c| c[0][0] * c[1][1] - c[0][1] * c[1][0] >= -1e-11);
    for case in 0..90 {
        let polygon = convex_polygon(&mut rng, 5 + case % 5);
        let source = bezier(&polygon, (case % 3 == 0).then(|| polygon.iter().map(|_| 0.5 + rng.f64()).collect()));
        let mut options = Options::new(3, Some([0.1, 0.001][case % 2]));
        spoilt += usize::from(!is_convex(&judge("plain", &source, &options).spline));
        options.keep_convex = true;
        assert!(is_convex(&judge(&format!("case {case}"), &source, &options).spline), "case {case}");
    }
    assert!(spoilt > 10, "only {spoilt} cases need the option");
}

/// The closest distinct knots of the `result`, over the least distance that they must have.
fn clearance(source: &Spline, result: &Spline) -> f64 {
    let closest = |knots: &Knots| {
        knots.values().windows(2).map(|t| t[1] - t[0]).filter(|&gap| gap > 0.0).fold(f64::MAX, f64::min)
    };
    let least = |knots: &Knots| (1e-6 * (knots.domain()[1] - knots.domain()[0])).min(0.1 * closest(knots));
    source.knots().iter().zip(result.knots()).map(|(old, new)| closest(new) / least(old)).fold(f64::MAX, f64::min)
}

#[test]
fn new_knots_are_well_apart() {
    for (name, source) in hard_cases() {
        for (watertight, continuity) in [(false, None), (true, None), (false, Some(2))] {
            let options = with(3, 1e-3, |options| (options.watertight, options.continuity) = (watertight, continuity));
            match source.reduce(&options, &Context::new()) {
                Ok(reduced) => assert!(clearance(&source, &reduced.spline) >= 1.0 && !reduced.crowded, "{name}"),
                Err(error) => assert!(continuity.is_some(), "{name}: {error}"),
            }
        }
    }
}

/// The two edges are one curve turned by half a circle, so each is reduced in the other direction than the other.
#[test]
fn the_edges_of_a_watertight_surface_share_knots_that_only_rounding_would_part() {
    let heights = [0.0, 3.0, -2.0, -2.0, 3.0, 0.0];
    let points = (0..6).flat_map(|i| [i as f64, 0.0, heights[i], -(i as f64), 9.0, heights[i]]).collect();
    for [start, end] in [[0.1, 0.7], [-1.3, 2.9], [1000.1, 1000.4]] {
        let knots =
            [5, 1].map(|degree| Knots::new(degree, [vec![start; degree + 1], vec![end; degree + 1]].concat()).unwrap());
        let source = Spline::new(knots.into(), 3, Vec::clone(&points), None).unwrap();
        let result = judge("twisted", &source, &with(3, 1e-4, |options| options.watertight = true)).spline;
        assert!(clearance(&source, &result) >= 1.0);
    }
}

/// A corner between legs of the length 1 takes spans of about the tolerance to be rounded off within it.
#[test]
fn a_continuity_is_not_met_in_name_only() {
    let corner = crate::economy::polyline([[0.0, 0.0], [1.0, 0.0], [1.0, 1.0]].into_iter());
    let smooth =
        |tolerance| corner.reduce(&with(3, tolerance, |options| options.continuity = Some(2)), &Context::new());
    assert!(clearance(&corner, &smooth(1e-5).unwrap().spline) >= 1.0);
    assert!(matches!(smooth(1e-8), Err(Error::Unattainable(message)) if message.contains("tell apart")));
}

/// With a middle weight of 10⁶, the arc runs along half of its first leg within 10⁻⁶ of the domain.
#[test]
fn a_result_says_if_the_tolerance_has_forced_its_knots_closer() {
    let arc = bezier(&[[0.0, 0.0], [1.0, 1.0], [2.0, 0.0]], Some(vec![1.0, 1e6, 1.0]));
    let reduced = judge("sharp", &arc, &polynomial(3, 1e-4));
    assert!(reduced.crowded && (1e-4..1.0).contains(&clearance(&arc, &reduced.spline)));
}
