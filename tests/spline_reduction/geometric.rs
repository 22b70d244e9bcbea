//! Reductions whose parameters slide, and the matching of two shapes.

use std::f64::consts::FRAC_PI_2;

use bezkit::{Bezier, Context, Effort, End, Error, Geometry, Knots, Options, ParameterMap, Reduced, Shape, Spline};
use fastrand::Rng;

use crate::common::{distance, random_bezier, random_parameters};
use crate::judge::{angle, continuity, corner_leg, hard, hard_cases, mapped, rebuilt, with};

fn sliding(tolerance: f64, change: impl FnOnce(&mut Options)) -> Options {
    with(3, tolerance, |options| {
        options.geometric = true;
        change(options);
    })
}

fn circle() -> Spline {
    Spline::circle([0.0; 3], [0.0, 0.0, 1.0], 100.0).unwrap()
}

fn bezier(dimension: usize, points: &[f64]) -> Spline {
    let curve = Bezier::new(Shape::Curve(points.len() / dimension - 1), dimension, points.to_vec(), None).unwrap();
    Spline::from_bezier(&curve, &[[0.0, 1.0]]).unwrap()
}

fn arch() -> Spline {
    bezier(2, &[0.0, 0.0, 10.0, 30.0, 15.0, 35.0, 50.0, 20.0, 55.0, 30.0, 90.0, 0.0])
}

/// A quarter of a torus around the z axis, and half of its tube.
fn torus() -> Spline {
    let (knots, half) =
        ([vec![0.0, 0.0, 0.0, 1.0, 1.0, 1.0], vec![0.0, 0.0, 0.0, 1.0, 1.0, 2.0, 2.0, 2.0]], 0.5_f64.sqrt());
    let around = [([1.0, 0.0], 1.0), ([1.0, 1.0], half), ([0.0, 1.0], 1.0)];
    let tube =
        [([30.0, -10.0], 1.0), ([40.0, -10.0], half), ([40.0, 0.0], 1.0), ([40.0, 10.0], half), ([30.0, 10.0], 1.0)];
    let net = || around.into_iter().flat_map(|([x, y], a)| tube.map(|([out, up], b)| ([x * out, y * out, up], a * b)));
    let (points, weights) = (net().flat_map(|own| own.0).collect(), net().map(|own| own.1).collect());
    Spline::new(knots.map(|values| Knots::new(2, values).unwrap()).into(), 3, points, Some(weights)).unwrap()
}

/// Pairs of parameters that the maps make, at random in their domain.
fn pairs(maps: &[ParameterMap], count: usize) -> Vec<[Vec<f64>; 2]> {
    let mut rng = Rng::with_seed(1);
    let mut pair = || {
        let at: Vec<_> = maps.iter().map(|map| random_parameters(&mut rng, map.spline())[0]).collect();
        [at.clone(), maps.iter().zip(at).map(|(map, t)| map.forward(t).unwrap()).collect()]
    };
    (0..count).map(|_| pair()).collect()
}

fn sampled([source, result]: [&Spline; 2], maps: &[ParameterMap]) -> f64 {
    let gap = |[t, s]: &[Vec<f64>; 2]| distance(&source.evaluate(t).unwrap(), &result.evaluate(s).unwrap());
    pairs(maps, 3000).iter().map(gap).fold(0.0, f64::max)
}

/// Reduces, and checks what holds under all options. Also returns the fit at equal parameters.
#[track_caller]
fn judge(name: &str, source: &Spline, options: &Options) -> [Reduced; 2] {
    let mut plain = options.clone();
    (plain.geometric, plain.max_points) = (false, None);
    let [slid, equal] = [options, &plain].map(|options| source.reduce(options, &Context::new()).unwrap());
    let noise = 1e-13 * source.points().iter().fold(0.0, |most: f64, value| most.max(value.abs()));
    assert!(slid.spline.count() <= equal.spline.count() && equal.maps.is_empty(), "{name}");
    assert!(sampled([source, &slid.spline], &slid.maps) <= slid.bound + noise, "{name}");
    assert!(slid.bound <= options.tolerance.unwrap_or(equal.bound), "{name}");
    for ((map, old), new) in slid.maps.iter().zip(source.knots()).zip(slid.spline.knots()) {
        assert!(
            new.domain() == old.domain() && old.domain().map(|t| map.forward(t).unwrap()) == old.domain(),
            "{name}"
        );
        assert!(map.spline().points().is_sorted(), "{name}");
    }
    assert_eq!(slid.maps.len(), source.knots().len());
    [slid, equal]
}

#[track_caller]
fn saving(source: &Spline, options: &Options) -> Reduced {
    let [slid, equal] = judge("", source, options);
    assert!(slid.spline.count() < equal.spline.count(), "{} points", equal.spline.count());
    slid
}

fn speed(curve: &Spline, t: f64) -> f64 {
    distance(&curve.derivatives(&[t], 1).unwrap()[curve.dimension()..], &vec![0.0; curve.dimension()])
}

#[test]
fn hard_cases_keep_their_ends_tangents_and_smoothness() {
    for ((name, source), effort) in
        hard_cases().into_iter().flat_map(|case| [Effort::Fast, Effort::High].map(|e| (case.clone(), e)))
    {
        if effort == Effort::High && source.count() > 20 {
            continue;
        }
        let [slid, equal] = judge(&name, &source, &sliding(1e-3, |options| options.effort = effort));
        for sides in [[0, 0], [1, 0], [0, 1], [1, 1]].into_iter().take(2 * source.knots().len()) {
            let at: Vec<_> = source.knots().iter().zip(sides).map(|(knots, side)| knots.domain()[side]).collect();
            assert_eq!(slid.spline.evaluate(&at), equal.spline.evaluate(&at), "{name}");
            let legs = [&source, &slid.spline].map(|spline| corner_leg(spline, sides, 0));
            assert!(distance(&legs[0], &[0.0; 3]) < 1e-3 || angle(&legs[0], &legs[1]) < 1e-6, "{name}");
        }
        for (old, new) in source.knots().iter().zip(slid.spline.knots()) {
            let is_allowed =
                |&(t, order): &(f64, isize)| continuity(old).iter().any(|own| own.0 == t && own.1 <= order);
            assert!(continuity(new).iter().filter(|knot| knot.1 < 2).all(is_allowed), "{name}");
        }
    }
}

/// The best cubic with a circle's end tangents is off by 1.96e-4 of the radius over a quarter, and that falls with the
/// sixth power of the angle (Dokken, Dæhlen, Lyche and Mørken, 1990).
#[test]
fn a_circle_takes_as_few_pieces_as_theory_allows() {
    for (tolerance, count) in [(0.03, 4), (0.001, 7)] {
        let pieces = Geometry::from(circle()).reduce_to_pieces(&sliding(tolerance, |_| {}), &Context::new()).unwrap();
        assert_eq!(pieces.len(), count);
        for (piece, next) in pieces.iter().zip(pieces.iter().cycle().skip(1)) {
            let curve = Spline::from_bezier(&piece.bezier, &piece.domain).unwrap();
            assert!(sampled([&circle(), &curve], &piece.maps) <= piece.bound && piece.bound <= tolerance);
            let (own, following) = (piece.bezier.points(), next.bezier.points());
            assert_eq!(own[9..], following[..3]);
            let leg = |points: &[f64]| [0, 1, 2].map(|k| points[3 + k] - points[k]);
            assert!(angle(&leg(&own[6..]), &leg(following)) < 1e-12);
            assert!((angle(&own[..3], &own[9..]) * count as f64 / (4.0 * FRAC_PI_2) - 1.0).abs() < 0.05);
        }
    }
}

#[test]
fn a_quarter_of_a_circle_is_one_span() {
    let (points, weights) = (vec![100.0, 0.0, 100.0, 100.0, 0.0, 100.0], vec![1.0, 0.5_f64.sqrt(), 1.0]);
    let quarter = Spline::new(vec![torus().knots()[0].clone()], 2, points, Some(weights)).unwrap();
    // The textbook cubic is off by 0.027 at this radius.
    assert_eq!(saving(&quarter, &sliding(0.03, |options| options.effort = Effort::High)).spline.count(), 4);
}

#[test]
fn a_closed_curve_stays_as_smooth_across_its_seam_as_it_was() {
    let result = saving(&circle(), &sliding(1e-3, |_| {})).spline;
    let [start, end] = result.knots()[0].domain().map(|t| result.derivatives(&[t], 1).unwrap());
    assert!(start[..3] == end[..3] && distance(&start[3..], &end[3..]) < 1e-9);
    assert!(result.points().chunks(3).all(|point| point[2] == 0.0));
}

#[test]
fn a_line_at_an_uneven_speed_is_two_points() {
    let line = bezier(2, &[0.0, 0.0, 0.0, 0.0, 1.0, 2.0, 1.5, 3.0, 8.0, 16.0, 9.0, 18.0]);
    assert_eq!(saving(&line, &sliding(1e-6, |_| {})).spline.points(), [0.0, 0.0, 9.0, 18.0]);
    assert_eq!(saving(&line, &sliding(1e-6, |options| options.exact_degree = true)).spline.count(), 4);
}

#[test]
fn a_corner_stays_where_it_is_and_a_jump_in_speed_goes() {
    let points = |turn: f64| {
        let second = [[100.0, -7.5 + turn], [140.0, 0.0], [150.0, 20.0], [170.0, 20.0], [200.0, 0.0]];
        [arch().points(), second.as_flattened()].concat()
    };
    let joined = |turn: f64| {
        let knots = Knots::new(5, [&[0.0; 6][..], &[1.0; 5], &[2.0; 6]].concat()).unwrap();
        Spline::new(vec![knots], 2, points(turn), None).unwrap()
    };
    let rough =
        |result: &Spline| continuity(&result.knots()[0]).into_iter().filter(|knot| knot.1 < 2).collect::<Vec<_>>();
    // The last leg of the arch is (35, −30), so this one continues it.
    assert_eq!(rough(&saving(&joined(7.5 - 60.0 / 7.0), &sliding(1e-3, |_| {})).spline), []);
    let cornered = saving(&joined(20.0), &sliding(1e-3, |_| {}));
    assert_eq!((rough(&cornered.spline), cornered.maps[0].forward(1.0)), (vec![(1.0, 0)], Ok(1.0)));
    assert!(distance(&cornered.spline.evaluate(&[1.0]).unwrap(), &[90.0, 0.0]) < 1e-12);
}

#[test]
fn under_a_limit_on_the_angle_a_slight_turn_is_a_corner() {
    let second = [125.0, -29.7, 140.0, -40.0, 150.0, -20.0, 170.0, -20.0, 200.0, 0.0];
    let knots = Knots::new(5, [&[0.0; 6][..], &[1.0; 5], &[2.0; 6]].concat()).unwrap();
    let source = Spline::new(vec![knots], 2, [arch().points(), &second].concat(), None).unwrap();
    let result = &judge("", &source, &sliding(0.1, |options| options.max_angle = Some(0.008)))[0].spline;
    assert!(continuity(&result.knots()[0]).contains(&(1.0, 0)));
}

#[test]
fn the_speed_stays_within_its_ratio_and_parameters_go_both_ways() {
    let mut rng = Rng::with_seed(2);
    let random = (0..30).map(|_| bezier(2, random_bezier(&mut rng, Shape::Curve(5), 2, false).points()));
    let results =
        random.chain([hard("resting_ends")]).map(|source| judge("", &source, &sliding(1e-4, |_| {}))[0].clone());
    let slid: Vec<_> = results.filter(|result| !result.maps[0].is_identity()).collect();
    assert!(slid.len() > 20);
    for Reduced { spline, maps, .. } in slid {
        let speeds = || (0..=2000).map(|step| speed(&spline, f64::from(step) / 2000.0));
        assert!(speeds().fold(0.0, f64::max) <= 20.0 * speeds().fold(f64::MAX, f64::min));
        for [_, s] in pairs(&maps, 50) {
            assert!((maps[0].forward(maps[0].backward(s[0]).unwrap()).unwrap() - s[0]).abs() < 1e-14);
        }
        assert!(maps[0].spline().points().is_sorted_by(|a, b| a < b));
        assert!(maps[0].forward(1.5).is_err() && maps[0].backward(f64::NAN).is_err());
    }
}

#[test]
fn surfaces_slide_in_both_directions_and_keep_the_weights_of_one_that_stays() {
    let off_torus = |point: &[f64]| ((point[0].hypot(point[1]) - 30.0).hypot(point[2]) - 10.0).abs();
    let both = saving(&torus(), &sliding(1e-3, |_| {}));
    assert!(both.maps.iter().all(|map| !map.is_identity()));
    let (profile, around) = (arch(), [([1.0, 0.0], 1.0), ([1.0, 1.0], 0.5_f64.sqrt()), ([0.0, 1.0], 1.0)]);
    let net = || {
        around.into_iter().flat_map(|([x, y], weight)| {
            profile.points().chunks(2).map(move |own| ([x * own[1], y * own[1], own[0]], weight))
        })
    };
    let knots = vec![torus().knots()[0].clone(), profile.knots()[0].clone()];
    let spindle =
        Spline::new(knots, 3, net().flat_map(|own| own.0).collect(), Some(net().map(|own| own.1).collect())).unwrap();
    let one = saving(&spindle, &sliding(1e-3, |options| (options.polynomial, options.degree) = (false, [2, 3])));
    assert!(one.maps[0].is_identity() && one.spline.knots()[0] == torus().knots()[0] && one.spline.weights().is_some());
    for [_, at] in pairs(&both.maps, 500) {
        assert!(off_torus(&both.spline.evaluate(&at).unwrap()) <= both.bound);
    }
    let pole = saving(&hard("pole"), &sliding(1e-3, |_| {})).spline;
    let columns = pole.knots()[1].count();
    assert!(pole.points().chunks(3).take(columns).all(|point| point == &hard("pole").points()[..3]));
}

#[test]
fn a_smooth_joint_of_a_direction_that_stays_gets_no_crease() {
    // The middle row is the mean of its neighbours in homogeneous space, and the weights are no products.
    let row = |i: usize| {
        (0..6).map(move |j| {
            let (own, weight) = ([arch().points()[2 * j], arch().points()[2 * j + 1]], 1.0 + 0.001 * (i * j) as f64);
            [own[0] * weight, (own[1] + 3.0 * (i % 4 / 3 + i / 4) as f64) * weight, 10.0 * i as f64 * weight, weight]
        })
    };
    let mean = row(1).zip(row(3)).map(|(a, b)| [0, 1, 2, 3].map(|k| 0.5 * (a[k] + b[k])));
    let net: Vec<_> = row(0).chain(row(1)).chain(mean).chain(row(3)).chain(row(4)).collect();
    let (points, weights) = (net.iter().flat_map(|h| [0, 1, 2].map(|k| h[k] / h[3])), net.iter().map(|h| h[3]));
    let knots = vec![torus().knots()[1].clone(), arch().knots()[0].clone()];
    let source = Spline::new(knots, 3, points.collect(), Some(weights.collect())).unwrap();
    let result = &judge("", &source, &sliding(0.05, |options| options.polynomial = false))[0].spline;
    for v in [0.3, 0.6, 0.9] {
        let [before, after] = [1.0_f64.next_down(), 1.0].map(|u| result.derivatives(&[u, v], 1).unwrap());
        assert!(angle(&before[3..6], &after[3..6]) < 1e-9);
    }
}

#[test]
fn patches_share_their_edges() {
    let [slid, equal] = [true, false].map(|geometric| {
        let options = sliding(1e-3, |options| options.geometric = geometric);
        Geometry::from(torus()).reduce_to_pieces(&options, &Context::new()).unwrap()
    });
    assert!(4 * slid.len() < equal.len());
    for piece in &slid {
        let patch = Spline::from_bezier(&piece.bezier, &piece.domain).unwrap();
        assert!(sampled([&torus(), &patch], &piece.maps) <= piece.bound && piece.bound <= 1e-3);
        for next in
            slid.iter().filter(|next| next.domain[1] == piece.domain[1] && next.domain[0][0] == piece.domain[0][1])
        {
            assert_eq!(piece.bezier.points()[36..], next.bezier.points()[..12]);
        }
    }
}

#[test]
fn the_other_options_hold_too() {
    let source = arch();
    let turned = saving(&source, &sliding(1e-2, |options| options.max_angle = Some(0.002)));
    for [t, s] in pairs(&turned.maps, 2000) {
        assert!(
            angle(&source.derivatives(&t, 1).unwrap()[2..], &turned.spline.derivatives(&s, 1).unwrap()[2..]) <= 0.002
        );
    }
    let held = saving(&source, &sliding(1e-4, |options| options.ends = Some([End::C(2), End::C(1)]))).spline;
    for (t, order) in [(0.0, 2), (1.0, 1)] {
        assert!(distance(&held.derivatives(&[t], order).unwrap(), &source.derivatives(&[t], order).unwrap()) < 1e-8);
    }
    let convex = saving(&circle(), &sliding(1e-2, |options| options.keep_convex = true)).spline;
    let bend = |jet: Vec<f64>| jet[3] * jet[7] - jet[4] * jet[6];
    assert!((0..=500).all(|step| bend(convex.derivatives(&[f64::from(step) / 500.0], 2).unwrap()) > 0.0));
    for degree in [2, 4] {
        assert_eq!(
            saving(&source, &sliding(1e-4, |options| options.degree = [degree; 2])).spline.knots()[0].degree(),
            degree
        );
    }
    let cubic = source.reduce(&with(3, 1e-6, |_| {}), &Context::new()).unwrap().spline;
    assert!(!judge("", &cubic, &sliding(1e-3, |_| {}))[0].changed);
    saving(&cubic, &sliding(1e-3, |options| options.simplify = true));
    let sealed = &judge("", &torus(), &sliding(1e-3, |options| options.watertight = true))[0];
    assert!(sealed.maps.iter().all(ParameterMap::is_identity));
}

#[test]
fn a_number_of_points_is_met_with_a_lower_bound() {
    let [slid, equal] =
        judge("", &arch(), &sliding(1.0, |options| (options.tolerance, options.points) = (None, Some([8; 2]))));
    assert!(slid.spline.count() == 8 && slid.bound < 0.5 * equal.bound);
    let fewest = saving(&arch(), &sliding(1e-4, |options| options.effort = Effort::High)).spline.count();
    assert!(
        saving(&arch(), &sliding(1e-4, |options| options.max_points = Some(fewest + 1))).spline.count() <= fewest + 1
    );
    let refusal = arch().reduce(&sliding(1e-4, |options| options.max_points = Some(5)), &Context::new());
    assert!(matches!(refusal, Err(Error::LimitExceeded(why)) if why.contains("max_points")));
}

#[test]
fn a_power_of_two_scales_the_result() {
    let scaled = |spline: &Spline| mapped(spline, |point| point.iter().map(|x| x * 2.0_f64.powi(-70)).collect());
    for source in [arch(), torus()] {
        let small = scaled(&source).reduce(&sliding(1e-3 * 2.0_f64.powi(-70), |_| {}), &Context::new()).unwrap();
        assert_eq!(small.spline, scaled(&saving(&source, &sliding(1e-3, |_| {})).spline));
    }
}

#[test]
fn a_matching_confirms_a_reduction_whatever_its_domain() {
    for (name, source) in
        hard_cases().into_iter().filter(|case| case.1.count() < 100).chain([("torus".into(), torus())])
    {
        let result = source.reduce(&sliding(1e-3, |_| {}), &Context::new()).unwrap().spline;
        let moved =
            |knots: &Knots| Knots::new(knots.degree(), knots.values().iter().map(|t| 4.0 * t).collect()).unwrap();
        let other = rebuilt(&result, result.knots().iter().map(moved).collect(), result.points().to_vec());
        for pair in [[&source, &other], [&other, &source]] {
            let found = pair[0].matching(pair[1], Some(1e-3), &Context::new()).unwrap();
            assert!(sampled(pair, &found.maps) <= found.bound + 1e-9 && found.bound <= 1e-3, "{name}: {}", found.bound);
        }
    }
}

#[test]
fn a_matching_follows_a_very_uneven_speed() {
    let (arch, with_loop) = ([0.0, 0.0, 1.0, 2.0, 3.0, 2.0, 4.0, 0.0], [0.0, 0.0, 2.0, 1.0, -1.0, 1.0, 1.0, 0.0]);
    for (points, ratio) in [(arch, 30.0_f64), (with_loop, 10.0)] {
        // Weights that are the powers of one number only change the parameter.
        let (plain, weights) = (bezier(2, &points), (0..4).map(|i| ratio.powi(i)).collect());
        let hasty = Spline::new(plain.knots().to_vec(), 2, points.into(), Some(weights)).unwrap();
        for [a, b] in [[&plain, &hasty], [&hasty, &plain]] {
            let bound = a.matching(b, None, &Context::new()).unwrap().bound;
            assert!(bound < 1e-6, "{bound}");
        }
    }
}

#[test]
fn a_matching_sees_a_curve_that_runs_back_or_the_other_way() {
    let knots = Knots::new(1, vec![0.0, 0.0, 1.0, 2.0, 3.0, 3.0]).unwrap();
    let zigzag = Spline::new(vec![knots], 1, vec![0.0, 7.0, 3.0, 10.0], None).unwrap();
    let (line, cx) = (bezier(1, &[0.0, 10.0]), &Context::new());
    // All three are the same set of points. The Fréchet distances are 2 and 10.
    assert!((2.0..4.5).contains(&line.matching(&zigzag, None, cx).unwrap().bound));
    assert!((10.0..10.5).contains(&line.matching(&bezier(1, &[10.0, 0.0]), None, cx).unwrap().bound));
    assert!(line.matching(&torus(), None, cx).is_err());
}
