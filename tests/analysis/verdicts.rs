//! Class and convexity where curvature alone misleads: repeated points, small creases, small weights and poles.

use bezkit::{Class, Convexity, Geometry, Knots, Spline};

use crate::findings::{analyze, transposed, witness};
use crate::shapes::*;

const STAIR: [[f64; 2]; 4] = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [2.0, 1.0]];

/// An extrusion over simple knots 0, 1, 2 and so on.
fn uniform(degree: usize, profile: &[[f64; 2]]) -> Spline {
    let knots = (0..=profile.len() + degree).map(|i| (i.clamp(degree, profile.len()) - degree) as f64);
    extruded(Knots::new(degree, knots.collect()).unwrap(), profile)
}

fn both_ways(spline: &Spline) -> impl Iterator<Item = (usize, Geometry)> {
    [spline.clone().into(), transposed(spline).into()].into_iter().enumerate()
}

#[test]
fn corners_of_repeated_points_are_creases() {
    let stair = |picks: &[usize]| picks.iter().map(|&i| STAIR[i]).collect::<Vec<_>>();
    let arc_then_corner = [[-1.0, 1.0], [-1.0, 0.0], [0.0, 0.0], [1.0, 0.0], [1.0, 0.0], [1.0, 0.0], [1.0, -1.0]];
    let cases = [
        (uniform(1, &stair(&[0, 1, 1, 2, 3])), vec![1.0, 3.0]),
        (uniform(2, &stair(&[0, 1, 1, 2, 2, 3])), vec![1.0, 3.0]),
        (uniform(2, &stair(&[0, 1, 1, 1, 2, 2, 3])), vec![1.0, 4.0]),
        (uniform(3, &stair(&[0, 1, 1, 1, 2, 2, 2, 3])), vec![1.0, 4.0]),
        (extruded(joined_knots(3, 10), &stair(&[0, 0, 1, 1, 1, 2, 2, 2, 3, 3])), vec![1.0, 2.0]),
        (extruded(joined_knots(2, 7), &arc_then_corner), vec![2.0]),
    ];
    for (spline, corners) in cases {
        for (axis, surface) in both_ways(&spline) {
            assert!(corners.contains(&witness(&analyze(&surface))[axis]), "{spline:?}");
        }
    }
    // Both corners of a U turn the same way, whichever side stands still there and to whatever order.
    let [a, b, c, d] = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]];
    for profile in [[a, a, b, b, b, c, c, c, d, d], [a, a, a, b, b, b, c, [0.7, 1.0], [0.3, 1.0], d]] {
        for (_, surface) in both_ways(&extruded(joined_knots(3, 10), &profile)) {
            assert!(!matches!(analyze(&surface).convexity, Convexity::No(_)));
        }
    }
}

#[test]
fn a_fold_is_in_doubt_but_a_slow_start_is_not() {
    // x = 4u − 3u² turns back at u = 2/3.
    let Convexity::Undecided(doubt) = analyze(&uniform(2, &[[0.0, 0.0], [2.0, 0.0], [1.0, 0.0]]).into()).convexity
    else {
        panic!()
    };
    assert!(holds(&doubt, [2.0 / 3.0, 0.5]));
    let slow = uniform(3, &[[0.0, 0.0], [0.0, 0.0], [0.0, 0.0], [1.0, 0.0]]);
    assert_eq!(analyze(&slow.into()).convexity, Convexity::Yes);
}

#[test]
fn small_creases_add_up() {
    // Each half of z = a x³ turns through 3a, and 0.001 is tolerated.
    for (a, is_convex) in [(0.015, false), (0.0005, false), (0.0002, true)] {
        let profile: Vec<_> = (-100..=100).map(|i| f64::from(i) / 100.0).map(|x| [x, a * x * x * x]).collect();
        for (_, surface) in both_ways(&uniform(1, &profile)) {
            let found = analyze(&surface).convexity;
            assert!(if is_convex { found == Convexity::Yes } else { matches!(found, Convexity::No(_)) }, "{a}");
        }
    }
}

#[test]
fn noise_makes_no_class() {
    let stair = uniform(3, &[0, 1, 1, 1, 2, 2, 2, 3].map(|i| STAIR[i]));
    let class = analyze(&exported(&stair, 17)).class;
    assert!(matches!(class, Class::Flat | Class::Undecided), "{class:?}");
}

#[test]
fn a_small_weight_hides_nothing_beside_an_edge() {
    for weight in [1.0, 0.1, 1e-4, 1e-9] {
        let dimple = revolved(3, &[[0.0, 0.7, weight], [0.3, 1.0, 1.0], [1.0, 1.0, 1.0], [1.0, 0.0, 1.0]]);
        for (_, surface) in both_ways(&dimple) {
            let analysis = analyze(&surface);
            assert_eq!(analysis.class, Class::Mixed, "{weight}");
            assert!(curvatures(&surface, &[witness(&analysis)])[0][0] < 0.0);
        }
        let wave = uniform(3, &[[-1.0, 1.0], [0.0, 1.0], [0.5, -1.0], [1.5, 0.0]]);
        let weights = [vec![weight; 2], vec![1.0; 6]].concat();
        let wave = Spline::new(wave.knots().to_vec(), 3, wave.points().to_vec(), Some(weights)).unwrap();
        witness(&analyze(&wave.into()));
        // A conic arc from the axis, whose control polygon bends one way.
        let dome = revolved(2, &[[0.0, 1.0, weight.max(1e-4)], [1.0, 1.0, 1.0], [1.0, 0.0, 1.0]]);
        assert_eq!(analyze(&dome.into()).convexity, Convexity::Yes, "{weight}");
    }
}

#[test]
fn a_cone_has_no_gaussian_curvature_up_to_its_apex() {
    for height in [0.0, 2.0] {
        let analysis = analyze(&exported(&revolved(1, &[[0.0, height, 1.0], [1.0, 0.0, 1.0]]), 12));
        assert_eq!((analysis.gaussian.bounds, analysis.convexity), ([0.0; 2], Convexity::Yes));
    }
}
