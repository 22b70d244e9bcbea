//! The curvature, the smallest radius and the inflections of curves.

use bezkit::{Bezier, Context, CurveAnalysis, Geometry, Knots, Result, RootKind, Shape, Spline};
use fastrand::Rng;

use crate::common::{distance, random_knots, random_parameters, random_spline, setting};
use crate::shapes::{CIRCLE, exported, joined_knots};

fn ellipse(a: f64, b: f64) -> Spline {
    let points = CIRCLE.iter().flat_map(|&[x, y, _]| [a * x, b * y, 0.0]).collect();
    Spline::new(vec![joined_knots(2, 9)], 3, points, Some(CIRCLE.map(|point| point[2]).into())).unwrap()
}

fn planar(points: &[[f64; 2]]) -> Geometry {
    Bezier::new(Shape::Curve(points.len() - 1), 2, points.concat(), None).unwrap().into()
}

fn analyzed(curve: &Geometry) -> CurveAnalysis {
    curve.analyze_curve(1e-5, &Context::new()).unwrap()
}

/// The curvature of a curve in the plane, with its sign, or that of one in space.
fn curvature(curve: &Geometry, at: &[f64]) -> f64 {
    let jet = curve.derivatives(at, 2).unwrap();
    let [d, e] = [1, 2].map(|order| &jet[order * jet.len() / 3..][..jet.len() / 3]);
    let minor = |i: usize, j: usize| d[i] * e[j] - d[j] * e[i];
    let turn = if d.len() == 2 { minor(0, 1) } else { minor(0, 1).hypot(minor(1, 2)).hypot(minor(0, 2)) };
    turn / distance(d, &vec![0.0; d.len()]).powi(3)
}

#[track_caller]
fn assert_radius(analysis: &CurveAnalysis, radius: f64) {
    let [least, most] = analysis.smallest_radius.map(|bound| bound / radius);
    assert!(least <= 1.0 + 1e-12 && 1.0 - 1e-12 <= most && most - least <= 2e-5, "{analysis:?}");
}

#[test]
fn conics_have_their_radii_at_any_scale() -> Result<()> {
    for scale in [1.0, 1e-200, 1e200] {
        let circle = analyzed(&ellipse(7.0 * scale, 7.0 * scale).into());
        assert_radius(&circle, 7.0 * scale);
        assert!(circle.normal == Some([0.0, 0.0, 1.0]) && circle.inflections.is_empty() && circle.singular.is_empty());
    }
    // An ellipse has the curvatures b / a² and a / b² at its vertices. This one runs clockwise.
    let clockwise = analyzed(&ellipse(5.0, -2.0).into());
    assert_radius(&clockwise, 0.8);
    assert!(clockwise.smallest_radius_at % 2.0 < 1e-3, "{clockwise:?}");
    assert!(distance(&[clockwise.curvature.low, clockwise.curvature.high], &[-1.25, -0.08]) < 3e-5, "{clockwise:?}");
    let askew = analyzed(&exported(&ellipse(5.0, 2.0), 9));
    assert!(distance(&askew.normal.unwrap(), &[6.0 / 7.0, 2.0 / 7.0, -3.0 / 7.0]) < 1e-8, "{askew:?}");

    // Its radius is 2 at one place in each quarter.
    let (cx, ellipse) = (&Context::new(), Geometry::from(ellipse(5.0, 2.0)));
    let roots = (ellipse.squared_curvature(cx)? - 0.25).roots(cx)?;
    assert!(roots.len() == 4 && roots.iter().all(|root| root.kind == RootKind::ExactlyOne), "{roots:?}");
    assert!(roots.iter().all(|root| (curvature(&ellipse, &root.interval[..1]) - 0.5).abs() < 1e-8));
    Ok(())
}

#[test]
fn inflections_lie_where_the_second_derivative_of_a_graph_changes_sign() -> Result<()> {
    // Over x = 4 t, y″ is a multiple of (4 t − 1) (4 t − 3) for the first, and of (2 t − 1)² for the second.
    let graph = |bends: [f64; 3]| {
        let y = [0.0, 0.0, bends[0], 2.0 * bends[0] + bends[1], 3.0 * bends[0] + 2.0 * bends[1] + bends[2]];
        planar(&[0, 1, 2, 3, 4].map(|i| [i as f64, y[i]]))
    };
    let found = analyzed(&graph([3.0, -5.0, 3.0])).inflections;
    assert!(distance(&found.concat(), &[0.25, 0.25, 0.75, 0.75]) < 1e-10 && found[0][0] <= 0.25 && found[0][1] >= 0.25);
    assert!(analyzed(&graph([1.0, -1.0, 1.0])).inflections.is_empty());

    // Two arcs that bend opposite ways meet at a knot, or have a straight stretch between them.
    let arcs = |points: &[[f64; 2]]| Spline::new(vec![joined_knots(2, points.len())], 2, points.concat(), None);
    let joined = arcs(&[[0.0, 0.0], [1.0, 0.0], [2.0, 1.0], [3.0, 2.0], [4.0, 2.0]])?;
    assert_eq!(analyzed(&joined.into()).inflections, [[1.0, 1.0]]);
    let apart = arcs(&[[0.0, 0.0], [1.0, 0.0], [2.0, 0.1], [3.0, 0.2], [4.0, 0.3], [5.0, 0.4], [6.0, 0.4]])?;
    assert_eq!(analyzed(&apart.into()).inflections, [[1.0, 2.0]]);
    Ok(())
}

#[test]
fn cusps_are_set_apart_and_lines_have_no_radius() -> Result<()> {
    // (3 s², s³) for s from −1 to 1. Its radius is |s| (4 + s²)^1.5 · 1.5.
    let cusp = analyzed(&planar(&[[3.0, -1.0], [-1.0, 1.0], [-1.0, -1.0], [3.0, 1.0]]));
    let [[start, end]] = cusp.singular[..] else { panic!("{cusp:?}") };
    assert!(start < 0.5 && 0.5 < end && end - start <= 1.0 / 256.0 && cusp.inflections.is_empty(), "{cusp:?}");
    let s = 2.0 * (end - 0.5).min(0.5 - start);
    assert_radius(&cusp, 1.5 * s * (4.0 + s * s).powf(1.5));

    // Rounded coordinates turn a cusp into a hairpin.
    let hairpin = analyzed(&planar(&[[3.0, -1.0], [-1.0, 1.0], [-1.0, -0.999999], [3.0, 1.0]]));
    assert!(hairpin.singular.len() == 1 && hairpin.smallest_radius[0] > 1e-3, "{hairpin:?}");

    let line = analyzed(&planar(&[[0.1, 0.2], [0.7, 0.3]]));
    assert!(line.smallest_radius == [f64::INFINITY; 2] && line.curvature.high == 0.0, "{line:?}");
    let uneven =
        Spline::new(vec![Knots::clamped_uniform(3, 5)?], 3, [0.0, 1.0, 1.5, 4.0, 5.0].map(|x| [x; 3]).concat(), None)?;
    let rounded = analyzed(&exported(&uneven, 16));
    assert!(rounded.smallest_radius[0] > 1e12 && rounded.inflections.is_empty(), "{rounded:?}");
    assert!(planar(&[[1.0, 2.0]; 3]).analyze_curve(0.01, &Context::new()).unwrap_err().to_string().contains("tangent"));
    Ok(())
}

#[test]
fn random_curves_agree_with_pointwise_curvature() -> Result<()> {
    for seed in 0..setting("BEZKIT_CASES", 60) {
        let (rng, dimension) = (&mut Rng::with_seed(seed), 2 + seed as usize % 2);
        let (degree, clamped, rational) = (rng.usize(3..6), rng.bool(), rng.bool());
        let knots = random_knots(rng, degree, 3, clamped);
        let spline = random_spline(rng, vec![knots], dimension, rational);
        let mut places: Vec<_> = (0..300).map(|_| random_parameters(rng, &spline)[0]).collect();
        places.sort_by(f64::total_cmp);
        let curve = Geometry::from(spline);
        let (analysis, square) = (analyzed(&curve), curve.squared_curvature(&Context::new())?);
        assert_eq!(analysis.normal.is_some(), dimension == 2, "{seed}");
        // Now and then a random curve all but stops.
        let speed = |t: f64| distance(&curve.derivatives(&[t], 1).unwrap()[dimension..], &[0.0; 3][..dimension]);
        let fastest = places.iter().map(|&t| speed(t)).fold(0.0, f64::max);
        assert!(analysis.singular.iter().all(|at| speed(at[0]) < 0.01 * fastest), "{seed}");
        places.retain(|t| analysis.singular.iter().all(|at| !(at[0]..=at[1]).contains(t)));
        let values: Vec<_> = places.iter().map(|&t| curvature(&curve, &[t])).collect();
        for (&t, &k) in places.iter().zip(&values) {
            assert!(analysis.curvature.low <= k && k <= analysis.curvature.high, "{seed}");
            assert!(analysis.smallest_radius[0] * k.abs() <= 1.0, "{seed}");
            assert!((square.evaluate(&[t])?[0] - k * k).abs() <= 1e-6 * (1.0 + k * k), "{seed}");
        }
        let at = analysis.smallest_radius_at;
        let sides = [at, at.next_down().max(square.domain()[0][0])].map(|t| curvature(&curve, &[t]).abs());
        assert!(analysis.smallest_radius[0] * sides[0].max(sides[1]) >= 1.0 - 2e-5, "{seed}: {analysis:?}");
        for (ends, values) in places.windows(2).zip(values.windows(2)) {
            let between = analysis.inflections.iter().filter(|at| ends[0] < at[0] && at[0] < ends[1]).count();
            assert_eq!(between % 2 == 1, values[0] * values[1] < 0.0, "{seed}: {ends:?}");
        }
    }
    Ok(())
}
