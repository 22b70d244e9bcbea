//! `Geometry::analyze`.

use bezkit::{Analysis, AnalysisOptions, Bezier, Class, Context, Convexity, CurvatureRange, Error, Geometry, Knots};
use bezkit::{Result, Shape, Spline};
use fastrand::Rng;

use crate::common::{distance, example, random_knots, random_spline};
use crate::fields::relief;
use crate::shapes::*;

pub fn analyze(surface: &Geometry) -> Analysis {
    surface.analyze(&AnalysisOptions::default(), &Context::new()).unwrap()
}

#[track_caller]
fn assert_tight(range: &CurvatureRange, [low, high]: [f64; 2]) {
    let (found, allowed) = (range.regular, 0.01 * low.abs().max(high.abs()));
    assert!(range.accurate && (low - allowed..=low).contains(&found.low), "{range:?}");
    assert!((high..=high + allowed).contains(&found.high), "{range:?}");
}

pub fn witness(analysis: &Analysis) -> [f64; 2] {
    let Convexity::No(at) = analysis.convexity else { panic!("{analysis:?}") };
    at
}

#[test]
fn the_example_is_not_convex_and_has_an_umbilic() {
    let patch = example("curvature_patch").into();
    let analysis = analyze(&patch);
    assert_tight(&analysis.gaussian, [-0.029_361_878, 0.25]);
    assert!(curvatures(&patch, &[witness(&analysis)])[0][0] < -0.01);
    assert_eq!(analysis.class, Class::Mixed);
    // By symmetry κ1 − κ2 grows only with the square of the distance, so it is within the tolerance for some way.
    assert!(holds(&analysis.umbilics, [0.5, 0.5]) && area(&analysis.umbilics) < 2e-4, "{analysis:?}");
    assert!(analysis.flat_points.is_empty() && analysis.singular.is_empty());
}

#[test]
fn a_torus_has_its_known_curvatures() {
    let analysis = analyze(&torus(5.0, 2.0).into());
    assert_tight(&analysis.gaussian, [-1.0 / 6.0, 1.0 / 14.0]);
    assert_tight(&analysis.mean, [(0.5 - 1.0 / 3.0) / 2.0, (0.5 + 1.0 / 7.0) / 2.0]);
    assert_tight(&analysis.principal, [-1.0 / 3.0, 0.5]);
    assert!((1.98..=2.0).contains(&analysis.smallest_radius));
    assert!((1.0..3.0).contains(&witness(&analysis)[0]) && analysis.umbilics.is_empty());
}

#[test]
fn a_sphere_is_convex_and_its_poles_are_reported() {
    for (index, surface) in
        [sphere(4.0).into(), exported(&sphere(4.0), 15), exported(&sphere(4.0), 7)].iter().enumerate()
    {
        let analysis = analyze(surface);
        assert_tight(&analysis.gaussian, [1.0 / 16.0; 2]);
        assert_eq!((analysis.class, &analysis.convexity), (Class::Elliptic, &Convexity::Yes));
        assert!((3.96..=4.0).contains(&analysis.smallest_radius));
        assert!(holds(&analysis.singular, [0.0, 1.3]) && holds(&analysis.singular, [2.0, 3.9]));
        assert!(area(&analysis.singular) < 0.02 && area(&analysis.umbilics) > 7.9, "{analysis:?}");
        // Only in exact numbers is the surface smooth at the pole itself.
        assert_eq!(analysis.gaussian.bounds[1].is_finite(), index == 0);
    }
}

#[test]
fn rounded_planes_cylinders_and_cones_get_answers() {
    let plane = extruded(joined_knots(3, 4), &[[0.0, 0.0], [1.0, 0.0], [2.5, 0.0], [3.0, 0.0]])
        .elevate([3, 3], &Context::new())
        .unwrap();
    let [cylinder, cone] = [2.0, 0.0].map(|top| revolved(1, &[[2.0, 0.0, 1.0], [top, 3.0, 1.0]]));
    for (spline, class) in [(plane, Class::Flat), (cylinder, Class::Parabolic), (cone, Class::Parabolic)] {
        let analysis = analyze(&exported(&spline, 9));
        assert_eq!((analysis.class, &analysis.convexity), (class, &Convexity::Yes), "{analysis:?}");
        assert!(analysis.gaussian.regular.high.max(-analysis.gaussian.regular.low) <= analysis.tolerance);
        assert_eq!(area(&analysis.flat_points), if class == Class::Flat { 1.0 } else { 0.0 });
    }
}

#[test]
fn an_s_shaped_extrusion_is_not_convex() {
    let surface = extruded(joined_knots(3, 4), &[[0.0, 0.0], [1.0, 1.0], [2.0, -1.0], [3.0, 0.0]]).into();
    let analysis = analyze(&surface);
    assert_eq!(analysis.class, Class::Parabolic);
    assert!(curvatures(&surface, &[witness(&analysis)])[0][1].abs() > 1e-3);
    assert!(holds(&analysis.flat_points, [0.5, 0.77]) && area(&analysis.flat_points) < 0.005, "{analysis:?}");
}

/// The same surface with u and v exchanged.
pub fn transposed(spline: &Spline) -> Spline {
    let [rows, columns] = [0, 1].map(|axis| spline.knots()[axis].count());
    let places = (0..columns).flat_map(|j| (0..rows).map(move |i| 3 * (i * columns + j)));
    let points = places.clone().flat_map(|at| spline.points()[at..at + 3].to_vec()).collect();
    let weights = spline.weights().map(|weights| places.map(|at| weights[at / 3]).collect());
    Spline::new(spline.knots().iter().rev().cloned().collect(), 3, points, weights).unwrap()
}

#[test]
fn creases_and_seams_count() {
    let roof = [[0.0, 0.0], [1.0, 1.0], [2.0, 1.5], [3.0, 1.0], [4.0, 0.0]];
    let arches = [[0.0, 0.0], [1.0, 1.0], [2.0, 0.5], [3.0, 1.0], [4.0, 0.0]];
    let heart = [[0.0, 0.0], [2.0, 1.0], [0.0, -3.0], [-2.0, 1.0], [0.0, 0.0]];
    let cases =
        [(1, roof, None), (2, roof, None), (2, arches, Some(1.0)), (1, heart, Some(4.0)), (2, heart, Some(2.0))];
    for (degree, profile, crease) in cases {
        let spline = extruded(joined_knots(degree, 5), &profile);
        for (axis, spline) in [spline.clone(), transposed(&spline)].into_iter().enumerate() {
            let analysis = analyze(&spline.into());
            match crease {
                Some(knot) => assert_eq!(witness(&analysis)[axis], knot),
                None => assert_eq!(analysis.convexity, Convexity::Yes),
            }
        }
    }
    let steps = Knots::new(1, vec![0.0, 0.0, 1.0, 1.0, 2.0, 2.0]).unwrap();
    let torn = analyze(&extruded(steps, &[[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [2.0, 1.0]]).into());
    assert_eq!(torn.convexity, Convexity::Undecided(vec![[[1.0, 1.0], [0.0, 1.0]]]));
}

#[test]
fn a_dent_between_the_samples_is_found() -> Result<()> {
    let [u, v] = coordinates(false);
    let cx = Context::new();
    let bowl = u.product(&u, &cx)?.sum(&v.product(&v, &cx)?, &cx)?;
    let Geometry::Bezier(bowl) = surface([&u, &v, &bowl]) else { unreachable!() };
    let knots = [0.304, 0.305, 0.306, 0.307, 0.308];
    let smooth = Spline::from_bezier(&bowl.elevate([3, 3], &cx)?, &[[0.0, 1.0]; 2])?;
    let smooth = smooth.insert_knots(0, &knots, &cx)?.insert_knots(1, &knots, &cx)?;
    let mut points = smooth.points().to_vec();
    points[3 * (4 * 9 + 4) + 2] += 1e-5;
    let dented = Spline::new(smooth.knots().to_vec(), 3, points, None)?.into();
    assert!(curvatures(&dented, &grid(&dented, 100)).iter().all(|k| k[0] > 0.04));
    assert_eq!(analyze(&smooth.into()).convexity, Convexity::Yes);
    assert!(distance(&witness(&analyze(&dented)), &[0.306, 0.306]) < 0.003);
    Ok(())
}

#[test]
fn saddles_flat_points_and_vanishing_normals() -> Result<()> {
    let cx = Context::new();
    for triangle in [false, true] {
        let [u, v] = coordinates(triangle);
        let (x, y) = (&u - 0.3, &v - 0.4);
        let (xx, yy) = (x.product(&x, &cx)?, y.product(&y, &cx)?);
        let saddle = analyze(&surface([&x, &y, &x.product(&y, &cx)?]));
        assert_eq!(saddle.class, Class::Hyperbolic);
        assert_tight(&saddle.gaussian, [-1.0, -(if triangle { 1.65f64 } else { 1.85 }).powi(-2)]);

        let monkey = analyze(&surface([&x, &y, &x.product(&xx.difference(&(&yy * 3.0), &cx)?, &cx)?]));
        assert!(holds(&monkey.flat_points, [0.3, 0.4]) && area(&monkey.flat_points) < 1e-4, "{monkey:?}");

        let umbrella = analyze(&surface([&x, &x.product(&y, &cx)?, &yy]));
        assert!(holds(&umbrella.singular, [0.3, 0.4]) && area(&umbrella.singular) < 1e-4, "{umbrella:?}");
        assert_eq!(umbrella.gaussian.bounds[0], f64::NEG_INFINITY);

        // A plane that is folded along a diagonal.
        let diagonal = x.sum(&y, &cx)?;
        let folded = diagonal.product(&diagonal, &cx)?;
        let folded = analyze(&surface([&folded, &y, &(&folded * 0.7)]));
        assert!(holds(&folded.singular, [0.1, 0.6]) && area(&folded.singular) < 0.02);
        assert!(matches!(folded.convexity, Convexity::Undecided(_)));
    }
    Ok(())
}

#[test]
fn ranges_enclose_samples_and_are_attained() {
    let mut rng = Rng::with_seed(5);
    let shapes = [Shape::Patch(2, 2), Shape::Patch(3, 4), Shape::Triangle(3), Shape::Patch(1, 5)];
    let mut surfaces: Vec<_> = (0..12).map(|case| relief(&mut rng, shapes[case % 4], case % 3 == 0)).collect();
    surfaces.push(relief(&mut rng, Shape::Patch(10, 10), true));
    let knots = [3, 2].map(|degree| random_knots(&mut rng, degree, 2, false)).to_vec();
    surfaces.push(random_spline(&mut rng, knots, 3, true).into());
    for surface in &surfaces {
        let (analysis, samples) = (analyze(surface), curvatures(surface, &grid(surface, 60)));
        for (range, [low, high]) in [(analysis.gaussian, [0, 0]), (analysis.mean, [1, 1]), (analysis.principal, [2, 3])]
        {
            assert!(samples.iter().all(|k| range.bounds[0] <= k[low] && k[high] <= range.bounds[1]));
            if let Geometry::Bezier(_) = surface {
                let found = curvatures(surface, &[range.regular.low_at, range.regular.high_at]);
                assert_tight(&range, [found[0][low], found[1][high]]);
            }
        }
    }
}

#[test]
fn findings_scale_with_the_model() -> Result<()> {
    let patch = example("curvature_patch");
    let plain = analyze(&patch.clone().into());
    for factor in [2f64.powi(-300), 2f64.powi(300)] {
        let scaled =
            analyze(&Bezier::new(patch.shape(), 3, patch.points().iter().map(|x| x * factor).collect(), None)?.into());
        assert_eq!(scaled.gaussian.bounds.map(|k| k * factor * factor), plain.gaussian.bounds);
        assert_eq!((&scaled.convexity, &scaled.umbilics), (&plain.convexity, &plain.umbilics));
    }
    Ok(())
}

#[test]
fn what_is_no_surface_is_refused_or_all_singular() -> Result<()> {
    let (options, mut cx) = (AnalysisOptions::default(), Context::new());
    assert!(matches!(Geometry::from(example("curve")).analyze(&options, &cx), Err(Error::Unsupported(_))));
    let point = Geometry::from(Bezier::new(Shape::Patch(1, 1), 3, vec![1.0; 12], None)?);
    assert!(point.analyze(&options, &cx).unwrap_err().to_string().contains("no normal"));
    let [u, v] = coordinates(false);
    let along = u.product(&v, &cx)?.sum(&u, &cx)?;
    let line = analyze(&surface([&along, &(&along * 0.3), &(&along * 0.7)]));
    assert_eq!((line.class, area(&line.singular)), (Class::Undecided, 1.0));
    assert!(matches!(line.convexity, Convexity::Undecided(_)));
    cx.set_progress(Some(Box::new(|_| false)));
    assert_eq!(Geometry::from(example("patch")).analyze(&options, &cx), Err(Error::Cancelled));
    Ok(())
}

#[test]
fn the_smallest_radius_has_two_bounds_and_a_place() {
    // The parabola z = x² has the radius 1/2 at its vertex.
    let trough = extruded(joined_knots(2, 3), &[[-1.0, 1.0], [0.5, -2.0], [2.0, 4.0]]).into();
    let analysis = analyze(&trough);
    let radius = analysis.radius.unwrap();
    assert!(radius.low <= 0.5 && 0.5 <= radius.high && radius.high <= 1.01 * radius.low, "{radius:?}");
    assert!(radius.low == analysis.smallest_radius && !radius.is_beside_singular);
    let [x, _, z] = radius.point;
    assert!((3.0 * radius.parameters[0] - 1.0 - x).abs() < 1e-12 && (z - x * x).abs() < 1e-12);
    assert!(0.5 * (1.0 + 4.0 * x * x).powf(1.5) <= radius.high);
}

#[test]
fn the_surroundings_of_a_cusp_are_singular() {
    // The parabola (t², ε t) for t from −1 to 1 has the radius ε² / 2 at its vertex, and 4 |t|³ / ε far from that.
    let profile = [[1.0, -1e-6], [-1.0, 0.0], [1.0, 1e-6]];
    let analysis = analyze(&extruded(joined_knots(2, 3), &profile).into());
    let radius = analysis.radius.unwrap();
    assert!(holds(&analysis.singular, [0.5, 0.5]) && analysis.singular.len() == 1, "{analysis:?}");
    assert!(radius.low > 100.0 && radius.high <= 1.01 * radius.low && radius.is_beside_singular, "{radius:?}");
    // What is left out reaches about 0.4% of the size 2.83 from the vertex.
    assert!(analysis.singular[0][0].iter().all(|u| (2.0 * u - 1.0).powi(2) < 0.006 * 2.83), "{analysis:?}");
}

#[test]
fn each_umbilic_of_an_ellipsoid_has_one_box() {
    // With the half axes 3, 2 and 1, the umbilics lie at x² = 45/8, y = 0, z² = 3/8. The turn takes them off the seam.
    let ball = sphere(1.0);
    let turned = |p: &[f64]| [3.0 * (0.8 * p[0] - 0.6 * p[1]), 2.0 * (0.6 * p[0] + 0.8 * p[1]), p[2]];
    let points = ball.points().chunks(3).flat_map(turned).collect();
    let ellipsoid = Spline::new(ball.knots().to_vec(), 3, points, ball.weights().map(<[f64]>::to_vec)).unwrap();
    let umbilics = analyze(&ellipsoid.clone().into()).umbilics;
    assert_eq!(umbilics.len(), 4, "{umbilics:?}");
    for region in umbilics {
        let point = ellipsoid.evaluate(&region.map(|[start, end]| 0.5 * (start + end))).unwrap();
        let truth = [45.0 / 8.0, 0.0, 3.0 / 8.0].map(f64::sqrt);
        assert!(distance(&point.iter().map(|x| x.abs()).collect::<Vec<_>>(), &truth) < 0.02, "{point:?}");
    }
}

#[test]
fn a_rounded_line_has_no_area() {
    let line =
        Spline::new(vec![joined_knots(2, 3); 2], 3, (0..9).flat_map(|k| [f64::from(k), 0.0, 0.0]).collect(), None);
    let analysis = analyze(&exported(&line.unwrap(), 11));
    assert_eq!((analysis.radius, analysis.class, area(&analysis.singular)), (None, Class::Undecided, 1.0));
}

#[test]
fn uneven_weights_take_no_area_away() {
    let corners = vec![0.0, 0.0, 0.0, 0.0, 1.0, 0.0, 1.0, 0.0, 0.0, 1.0, 1.0, 1.0];
    let saddle = Bezier::new(Shape::Patch(1, 1), 3, corners, Some(vec![1.0, 1e-5, 1e-5, 1e-10])).unwrap();
    let analysis = analyze(&saddle.into());
    assert!(analysis.class == Class::Hyperbolic && analysis.radius.is_some(), "{analysis:?}");
}
