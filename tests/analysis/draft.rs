//! Isophotes, silhouettes and sections, and level curves beside places without a normal.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_6, PI, TAU};

use bezkit::{Context, Geometry, Knots, LevelCurve, Light, Parameters, Quantity, Result, Shape, SurfaceField};
use fastrand::Rng;

use crate::common::{distance, numbers};
use crate::fields::relief;
use crate::shapes::{coordinates, exported, extruded, revolved, sphere, surface, torus};

const X: [f64; 3] = [1.0, 0.0, 0.0];
const Z: [f64; 3] = [0.0, 0.0, 1.0];
/// Where `exported` turns the z axis to.
const ASKEW: [f64; 3] = [6.0, 2.0, -3.0];

fn points(surface: &Geometry, curves: &[LevelCurve]) -> Vec<Vec<[f64; 3]>> {
    curves.iter().map(|curve| curve.points(surface, &Context::new()).unwrap().as_chunks().0.to_vec()).collect()
}

/// The length of the curves in space. None of their steps may stay at one point.
#[track_caller]
fn length(surface: &Geometry, curves: &[LevelCurve]) -> f64 {
    let mut total = 0.0;
    for (curve, points) in curves.iter().zip(points(surface, curves)) {
        for (at, ends) in curve.parameters.windows(2).zip(points.windows(2)) {
            assert!(distance(&ends[0], &ends[1]) >= 1e-3 * distance(&at[0], &at[1]), "{at:?}");
            total += distance(&ends[0], &ends[1]);
        }
    }
    total
}

#[track_caller]
fn assert_length(surface: &Geometry, curves: &[LevelCurve], expected: f64) {
    let total = length(surface, curves);
    assert!((total - expected).abs() <= 4e-3 * expected, "{total} in {} curves, not {expected}", curves.len());
}

#[test]
fn a_sphere_has_one_circle_at_each_angle() -> Result<()> {
    // The normal of this sphere points outwards.
    let (cx, ball) = (&Context::new(), Geometry::from(sphere(2.0)));
    for direction in [Z, X, [0.6, 0.0, 0.8]] {
        for angle in [FRAC_PI_6, -FRAC_PI_6, 0.0, 1e-3, -1e-5, 1e-9, 0.8f64.asin(), 1.2] {
            let curves = ball.isophotes(direction, angle, 0.002, cx)?;
            assert_length(&ball, &curves, 2.0 * TAU * angle.cos());
            let height = |point: &[f64; 3]| (0..3).map(|k| point[k] * direction[k]).sum::<f64>();
            let worst = points(&ball, &curves)
                .concat()
                .iter()
                .map(|p| (height(p) - 2.0 * angle.sin()).abs())
                .fold(0.0, f64::max);
            assert!(worst < 1e-7, "{direction:?}, {angle}: {worst}");
        }
        assert_eq!(ball.isophotes(direction, FRAC_PI_2, 0.01, cx)?, []);
    }
    Ok(())
}

#[test]
fn a_cone_has_its_draft_all_over() -> Result<()> {
    let (cx, draft) = (&Context::new(), 3f64.to_radians());
    let wall = |angle: f64| revolved(1, &[[5.0 - 10.0 * angle.tan(), 10.0, 1.0], [5.0, 0.0, 1.0]]);
    let cone = exported(&wall(draft), 16);
    let range = cone.squared_draft_sine(ASKEW, cx)?.range(1e-12, cx)?;
    assert!([range.low, range.high].iter().all(|square| (square.sqrt().asin() - draft).abs() < 1e-10), "{range:?}");
    for angle in [draft, -draft, 0.0, 2.0 * draft] {
        assert_eq!(cone.isophotes(ASKEW, angle, 0.01, cx)?, []);
    }
    assert_eq!(exported(&wall(0.0), 16).isophotes(ASKEW, 0.0, 0.01, cx)?, []);
    // From the side, its outline is two of its straight lines.
    assert_length(&cone, &cone.isophotes([1.0, 0.0, 2.0], 0.0, 0.01, cx)?, 20.0 / draft.cos());
    Ok(())
}

#[test]
fn random_patches_and_triangles_agree_with_their_normals_and_points() -> Result<()> {
    let (rng, cx, mut vertices) = (&mut Rng::with_seed(1), &Context::new(), [0; 2]);
    for case in 0..12 {
        let surface = relief(rng, [Shape::Patch(3, 2), Shape::Triangle(4)][case % 2], case % 3 == 0);
        let (turn, angle) = (TAU * rng.f64(), 0.2 * numbers(rng, 1)[0]);
        let (direction, origin) = ([turn.cos(), turn.sin(), 0.0], [2.0, 1.0, 0.0]);
        let along = |vector: &[f64]| (0..3).map(|k| vector[k] * direction[k]).sum::<f64>();
        let square = surface.squared_draft_sine(direction.map(|x| 3.0 * x), cx)?;
        for at in surface.isophotes(direction, angle, 0.01, cx)?.iter().flat_map(|curve| &curve.parameters) {
            let sine = along(&surface.sample(Parameters::List(at), Quantity::Normal, cx)?);
            assert!((sine - angle.sin()).abs() < 1e-9 && (square.evaluate(at)?[0] - sine * sine).abs() < 1e-12);
            vertices[0] += 1;
        }
        for point in points(&surface, &surface.sections(origin, direction, 0.01, cx)?).concat() {
            assert!((along(&point) - along(&origin)).abs() < 1e-10);
            vertices[1] += 1;
        }
    }
    assert!(vertices.iter().all(|&count| count > 1000), "{vertices:?}");
    Ok(())
}

#[test]
fn sections_of_round_shapes_are_circles() -> Result<()> {
    let (cx, ring, ball) = (&Context::new(), Geometry::from(torus(3.0, 1.0)), Geometry::from(sphere(2.0)));
    let level = ring.sections([9.0, 9.0, 0.6], Z, 0.01, cx)?;
    assert_eq!(level.len(), 2);
    assert_length(&ring, &level, TAU * (3.8 + 2.2));
    assert_length(&ball, &ball.sections([0.0; 3], [1.0, 2.0, 0.0], 0.01, cx)?, 4.0 * PI);
    assert_eq!(ball.sections([0.0, 0.0, 2.0], Z, 0.01, cx)?, []);
    let disc = exported(&revolved(1, &[[1.0, 0.0, 1.0], [2.0, 0.0, 1.0]]), 16);
    assert_eq!(disc.sections([10.0; 3], ASKEW, 0.01, cx)?, []);
    Ok(())
}

#[test]
fn a_pole_is_no_level_curve() -> Result<()> {
    let cx = &Context::new();
    // The lines beside the poles of this sphere are a rounding short of level, as exporters write them.
    let (height, w) = (9.999999999999998, std::f64::consts::FRAC_1_SQRT_2);
    let profile = |tip| [[tip, -10.0, 1.0], [10.0, -height, w], [10.0, 0.0, 1.0], [10.0, height, w], [tip, 10.0, 1.0]];
    for ball in [revolved(2, &profile(0.0)).into(), revolved(2, &profile(6e-16)).into(), exported(&sphere(10.0), 9)] {
        for kind in [SurfaceField::Gaussian, SurfaceField::Umbilic, SurfaceField::Flat] {
            let field = Geometry::field(&ball, kind, cx)?;
            for level in [1.0, 0.0101, 0.005, -1.0] {
                assert_eq!(field.level_curves(level, 0.01, cx)?.len(), 0, "{kind:?} at {level}");
            }
        }
    }
    // The light, the eye and the axis lie in one plane, so the reflection line runs through the pole.
    let (ball, light) = (Geometry::from(sphere(2.0)), Light { point: [0.0, 0.0, 9.0], direction: [1.0, 1.0, 0.0] });
    let lines = ball.reflection_lines([0.0, 0.0, 20.0], &light, 0.01, cx)?;
    assert!(length(&ball, &lines) > 1.0 && lines.iter().flat_map(|line| &line.parameters).any(|at| at[0] < 1e-6));

    // The paraboloid z = r² has the Gaussian curvature 4 / (1 + 4 r²)², so it has true curves near its pole too.
    let bowl = Geometry::from(revolved(2, &[[0.0, 0.0, 1.0], [0.5, 0.0, 1.0], [1.0, 1.0, 1.0]]));
    for radius in [0.5f64, 0.002] {
        let level = 4.0 / (1.0 + 4.0 * radius * radius).powi(2);
        let curves = bowl.field(SurfaceField::Gaussian, cx)?.level_curves(level, 0.01, cx)?;
        assert_length(&bowl, &curves, TAU * radius);
    }
    Ok(())
}

#[test]
fn a_fold_or_a_halt_is_no_level_curve() -> Result<()> {
    let (cx, [u, v]) = (&Context::new(), coordinates(false));
    // With s = u − 0.4, the bowl z = x² + y² is run through as x = s², which folds it, and as x = s³, which halts.
    let square = (&u - 0.4).product(&(&u - 0.4), cx)?;
    for x in [square.clone(), square.product(&(&u - 0.4), cx)?] {
        let bowl = surface([&x, &v, &x.product(&x, cx)?.sum(&v.product(&v, cx)?, cx)?]);
        assert_eq!(bowl.field(SurfaceField::Gaussian, cx)?.level_curves(5.0, 0.01, cx)?, []);
        assert_eq!(bowl.isophotes(Z, 0.0, 0.01, cx)?, []);
        assert_eq!(bowl.isophotes(Z, 0.1, 0.01, cx)?, []);
    }
    // A plane whose control points are repeated at a knot has no normal there.
    let knots = Knots::new(2, vec![0.0, 0.0, 0.0, 1.0, 2.0, 2.0, 2.0])?;
    let plane = Geometry::from(extruded(knots, &[[0.0, 0.0], [1.0, 0.1], [1.0, 0.1], [2.0, 0.2]]));
    let light = Light { point: [50.0, 0.0, 4.0], direction: [0.0, 1.0, 0.0] };
    assert_eq!(plane.reflection_lines([1.0, 1.0, 4.0], &light, 0.01, cx)?, []);
    assert_length(&plane, &plane.sections([1.0, 0.0, 0.0], X, 0.01, cx)?, 2.0);
    Ok(())
}
