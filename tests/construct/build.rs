use std::f64::consts::{FRAC_PI_2, PI, TAU};

use bezkit::{Bezier, Conic, Context, Form, Interpolation, Knots, Parameters, Quantity, Shape, Spacing, Spline};
use fastrand::Rng;

use crate::common::*;
use crate::{assert_close, assert_refused, sphere, steps};

const FORMS: [Form; 4] = [Form::Monomial, Form::Hermite, Form::Bezier, Form::UniformBSpline];

/// Four control points that are the unit vectors, so that a linear map returns its own matrix, transposed.
fn identity() -> Vec<f64> {
    (0..16).map(|i| f64::from(i % 5 == 0)).collect()
}

fn transposed<const N: usize>(rows: [[i32; N]; 4], divisor: f64) -> Vec<f64> {
    (0..N).flat_map(|column| rows.map(|row| f64::from(row[column]) / divisor)).collect()
}

#[test]
fn the_basis_matrices_are_those_of_the_slides() {
    let convert = |from: Form, to| from.convert(to, Shape::Curve(3), 4, &identity(), &Context::new()).unwrap();
    for (form, matrix, divisor) in [
        (Form::Hermite, [[2, -3, 0, 1], [-2, 3, 0, 0], [1, -2, 1, 0], [1, -1, 0, 0]], 1.0),
        (Form::Bezier, [[-1, 3, -3, 1], [3, -6, 3, 0], [-3, 3, 0, 0], [1, 0, 0, 0]], 1.0),
        (Form::UniformBSpline, [[-1, 3, -3, 1], [3, -6, 0, 4], [-3, 3, 3, 1], [1, 0, 0, 0]], 6.0),
    ] {
        // The slides list the powers from t³ down.
        let falling: Vec<f64> = convert(form, Form::Monomial).rchunks(4).flatten().copied().collect();
        assert_close(&falling, &transposed(matrix, divisor), 2e-15);
    }
    let to_hermite = [[1, 0, -3, 0], [0, 0, 3, 0], [0, 0, 0, -3], [0, 1, 0, 3]];
    assert_eq!(convert(Form::Bezier, Form::Hermite), transposed(to_hermite, 1.0));
}

#[test]
fn the_subdivision_matrices_are_those_of_the_slides() {
    let [left, right] =
        Bezier::new(Shape::Curve(3), 4, identity(), None).unwrap().split(0, 0.5, &Context::new()).unwrap();
    assert_eq!(left.points(), transposed([[8, 4, 2, 1], [0, 4, 4, 3], [0, 0, 2, 3], [0, 0, 0, 1]], 8.0));
    assert_eq!(right.points(), transposed([[1, 0, 0, 0], [3, 2, 0, 0], [3, 4, 4, 0], [1, 2, 4, 8]], 8.0));
    let halved = Spline::new(vec![Knots::uniform(3, 4).unwrap()], 4, identity(), None)
        .unwrap()
        .halve(0, &Context::new())
        .unwrap();
    assert_eq!(halved.points(), transposed([[4, 1, 0, 0, 0], [4, 6, 4, 1, 0], [0, 1, 4, 6, 4], [0, 0, 0, 1, 4]], 8.0));
    assert_eq!(halved.knots()[0].values(), [-1.5, -1.0, -0.5, 0.0, 0.5, 1.0, 1.5, 2.0, 2.5]);
}

#[test]
fn halving_keeps_the_surface() {
    let mut rng = Rng::with_seed(1);
    for degree in 0..7 {
        let knots = vec![Knots::uniform(degree, 9).unwrap(), random_knots(&mut rng, 3, 3, false)];
        let surface = random_spline(&mut rng, knots, 2, true);
        let halved = surface.halve(0, &Context::new()).unwrap().halve(1, &Context::new()).unwrap();
        assert_eq!(
            halved.decompose(&bezkit::Context::new()).unwrap().len(),
            4 * surface.decompose(&bezkit::Context::new()).unwrap().len()
        );
        for at in (0..20).map(|_| random_parameters(&mut rng, &surface)) {
            assert_close(&halved.evaluate(&at).unwrap(), &surface.evaluate(&at).unwrap(), 1e-14);
        }
    }
}

#[test]
fn basis_functions_are_those_of_the_texts() {
    let notes = Knots::clamped_uniform(3, 6).unwrap();
    assert_eq!(notes.values(), [0.0, 0.0, 0.0, 0.0, 1.0, 2.0, 3.0, 3.0, 3.0, 3.0]);
    assert_eq!(notes.basis_functions(3.0, 0).unwrap(), (2, vec![0.0, 0.0, 0.0, 1.0]));
    let (first, uniform) = Knots::uniform(3, 6).unwrap().basis_functions(1.0, 4).unwrap();
    let sixths = [[1, 4, 1, 0], [-3, 0, 3, 0], [6, -12, 6, 0], [-6, 18, -18, 6], [0; 4]];
    assert_eq!(first, 1);
    assert_close(&uniform, &sixths.concat().iter().map(|&n| f64::from(n) / 6.0).collect::<Vec<_>>(), 1e-15);
    let bernstein = Knots::clamped_uniform(3, 4).unwrap().basis_functions(0.25, 1).unwrap().1;
    assert_eq!(bernstein, [27.0, 27.0, 9.0, 1.0, -108.0, 36.0, 60.0, 12.0].map(|n| n / 64.0));
    assert_eq!(Knots::uniform(0, 2).unwrap().basis_functions(1.0, 0).unwrap(), (1, vec![1.0]));
    assert_refused(Knots::uniform(3, 3), "at least 4");
    assert_refused(Knots::uniform(3, usize::MAX), "memory");
}

#[test]
fn conversions_return_what_went_in() {
    let (mut rng, cx) = (Rng::with_seed(2), Context::new());
    for shape in [Shape::Curve(3), Shape::Patch(3, 3)] {
        for (from, to) in FORMS.into_iter().flat_map(|from| FORMS.map(|to| (from, to))) {
            let given = numbers(&mut rng, 3 * shape.count());
            let there = from.convert(to, shape, 3, &given, &cx).unwrap();
            assert_close(&to.convert(from, shape, 3, &there, &cx).unwrap(), &given, 1e-12);
        }
    }
    for (degree, shape) in (0..=30).map(|n| (n, Shape::Curve(n))) {
        let given = numbers(&mut rng, degree + 1);
        let monomials = Form::Bezier.convert(Form::Monomial, shape, 1, &given, &cx).unwrap();
        let back = Form::Monomial.convert(Form::Bezier, shape, 1, &monomials, &cx).unwrap();
        assert_close(&back, &given, 2.0 * f64::EPSILON * 3_f64.powi(degree as i32));
    }
    assert_refused(Form::Hermite.convert(Form::Bezier, Shape::Curve(2), 1, &[0.0; 3], &cx), "cubic");
    assert_refused(Form::Monomial.convert(Form::Bezier, Shape::Curve(2), 1, &[0.0; 4], &cx), "4 numbers");
}

#[test]
fn converted_patches_are_the_same_function() {
    let (mut rng, cx, shape) = (Rng::with_seed(3), Context::new(), Shape::Patch(5, 2));
    let spline = random_spline(&mut rng, vec![Knots::uniform(5, 6).unwrap(), Knots::uniform(2, 3).unwrap()], 1, false);
    let convert = |to| Form::UniformBSpline.convert(to, shape, 1, spline.points(), &cx).unwrap();
    assert_close(&convert(Form::Bezier), spline.decompose(&bezkit::Context::new()).unwrap()[0].0.points(), 1e-15);
    let term = |(i, factor): (i32, f64)| factor * 0.3_f64.powi(i / 3) * 0.8_f64.powi(i % 3);
    assert_close(&[(0..).zip(convert(Form::Monomial)).map(term).sum()], &spline.evaluate(&[0.3, 0.8]).unwrap(), 1e-14);
}

#[test]
fn joining_undoes_decomposition() {
    let (mut rng, cx) = (Rng::with_seed(4), Context::new());
    for degrees in [&[4][..], &[2, 3]] {
        let knots = degrees.iter().map(|&degree| random_knots(&mut rng, degree, 3, true)).collect();
        let spline = random_spline(&mut rng, knots, 3, true);
        let mut breaks: Vec<Vec<f64>> = spline.knots().iter().map(|knots| knots.values().to_vec()).collect();
        breaks.iter_mut().for_each(Vec::dedup);
        let rescaled = |(i, (piece, _)): (usize, (Bezier, _))| {
            let weights = piece.weights().unwrap().iter().map(|weight| weight * (1 + i) as f64).collect();
            let piece = Bezier::new(piece.shape(), 3, piece.points().to_vec(), Some(weights)).unwrap();
            piece.elevate([4 + i % 2, 3], &cx).unwrap()
        };
        let pieces: Vec<Bezier> =
            spline.decompose(&bezkit::Context::new()).unwrap().into_iter().enumerate().map(rescaled).collect();
        let joined =
            Spline::join(&pieces, &breaks.iter().map(|list| &list[..]).collect::<Vec<_>>(), 1e-13, &cx).unwrap();
        assert!(joined.distance(&spline, &cx).unwrap().upper < 1e-12);
    }
    let line = |from: f64, to: f64| Bezier::new(Shape::Curve(1), 1, vec![from, to], None).unwrap();
    let pieces = [line(0.0, 1.0), line(1.5, 2.0)];
    assert_eq!(Spline::join(&pieces, &[&[0.0, 1.0, 2.0]], 0.5, &cx).unwrap().points(), [0.0, 1.0, 2.0]);
    assert_refused(Spline::join(&pieces, &[&[0.0, 1.0, 2.0]], 0.4, &cx), "piece 1 is 5e-1 from");
    assert_refused(Spline::join(&pieces, &[&[0.0, 1.0, 1.0]], 0.5, &cx), "breaks[2]");
    assert_refused(Spline::join(&pieces, &[&[0.0, 1.0]], 0.5, &cx), "room for 1 pieces");
    assert_refused(Spline::join(&pieces[..0], &[&[0.0, 1.0]], 0.5, &cx), "no pieces");
}

#[test]
fn local_interpolation_gives_the_points_of_the_slides() {
    let curve = Spline::interpolate(&[Interpolation::c1(4)], 1, &[0.0, 6.0, 24.0, 18.0], &Context::new()).unwrap();
    let points: Vec<f64> =
        curve.decompose(&bezkit::Context::new()).unwrap().iter().flat_map(|piece| piece.0.points().to_vec()).collect();
    assert_close(&points, &[0.0, 1.0, 2.0, 6.0, 6.0, 10.0, 22.0, 24.0, 24.0, 26.0, 22.0, 18.0], 1e-14);
}

#[test]
fn interpolants_meet_their_points_and_end_conditions() {
    let (mut rng, cx) = (Rng::with_seed(5), Context::new());
    for case in 0..120 {
        let mut direction = || {
            let mut how = Interpolation::c2(rng.usize(3..8));
            (how.local, how.closed) = (rng.bool(), rng.bool());
            how.spacing = [Spacing::Uniform, Spacing::Chord, Spacing::Centripetal][rng.usize(..3)];
            how
        };
        let hows: Vec<Interpolation> = (0..1 + case % 2).map(|_| direction()).collect();
        let points = numbers(&mut rng, 2 * hows.iter().map(|how| how.count).product::<usize>());
        let spline = Spline::interpolate(&hows, 2, &points, &cx).unwrap();
        let mut sites: Vec<Vec<f64>> = spline.knots().iter().map(|knots| knots.values().to_vec()).collect();
        sites.iter_mut().zip(&hows).for_each(|(sites, how)| {
            sites.dedup();
            sites.truncate(how.count);
        });
        let at = if let [u, v] = &sites[..] { Parameters::Grid(u, v) } else { Parameters::List(&sites[0]) };
        assert_close(&spline.sample(at, Quantity::Point, &cx).unwrap(), &points, 1e-13);
        if let [how] = hows[..] {
            let inner_knots = how.count - 2 + usize::from(how.closed);
            assert_eq!(spline.count(), 4 + inner_knots * if how.local { 2 } else { 1 });
            let [start, end] = spline.knots()[0].domain().map(|t| spline.derivatives(&[t], 2).unwrap());
            match (how.closed, how.local) {
                (true, true) => assert_close(&start[..4], &end[..4], 1e-12),
                (true, false) => assert_close(&start, &end, 1e-11),
                (false, _) => assert_close(&[&start[4..], &end[4..]].concat(), &[0.0; 4], 1e-11),
            }
        }
    }
}

#[test]
fn too_few_and_repeated_points_make_sense_or_are_named() {
    let through = |points: &[f64], closed: bool, spacing| {
        let mut how = Interpolation::c2(points.len());
        (how.closed, how.spacing) = (closed, spacing);
        Spline::interpolate(&[how], 1, points, &Context::new())
    };
    assert_eq!(through(&[0.0, 3.0], false, Spacing::Chord).unwrap().points(), [0.0, 1.0, 2.0, 3.0]);
    assert_refused(through(&[1.0], false, Spacing::Chord), "too few points");
    assert_refused(through(&[0.0, 1.0, 0.0], true, Spacing::Chord), "too few points");
    assert_refused(through(&[0.0, 1.0, 1.0, 2.0], false, Spacing::Chord), "point 2 repeats point 1");
    assert_refused(through(&[0.0, f64::NAN], false, Spacing::Chord), "points[1]");
    assert_close(
        &through(&[0.0, 1.0, 1.0, 2.0], false, Spacing::Uniform).unwrap().evaluate(&[1.5]).unwrap(),
        &[1.0],
        1e-15,
    );
    assert_eq!(through(&[0.0, 1.0, 3.0, 1e-17], true, Spacing::Chord), through(&[0.0, 1.0, 3.0], true, Spacing::Chord));
}

#[test]
fn conics_satisfy_their_equations() {
    let (origin, x, y) = ([1.0, 2.0], [3.0, 0.0], [0.0, -2.0]);
    for range in [[0.0, TAU], [-1.0, 0.3], [0.5, 4.9], [-PI, PI]] {
        for kind in [Conic::Ellipse, Conic::Parabola, Conic::Hyperbola] {
            let arc = Spline::conic(kind, &origin, &x, &y, range).unwrap();
            for t in steps(range, 50) {
                let point = arc.evaluate(&[t]).unwrap();
                let (a, b) = ((point[0] - 1.0) / 3.0, (point[1] - 2.0) / -2.0);
                let (residual, exact) = match kind {
                    Conic::Ellipse => (a * a + b * b - 1.0, [t.cos(), t.sin()]),
                    Conic::Parabola => (b * b - 4.0 * a, [t * t, 2.0 * t]),
                    Conic::Hyperbola => (a * a - b * b - 1.0, [t.cosh(), t.sinh()]),
                };
                assert!(residual.abs() < 1e-14 * (1.0 + a * a + b * b), "{kind:?} {range:?} {t} {residual:e}");
                if range.contains(&t) {
                    assert_close(&[a, b], &exact, 1e-13);
                }
            }
        }
    }
    let circle = Spline::circle([0.0; 3], [0.0, 0.0, 5.0], 2.0).unwrap();
    assert_eq!((circle.count(), circle.evaluate(&[FRAC_PI_2]).unwrap()), (9, vec![0.0, 2.0, 0.0]));
    assert_eq!(circle.points()[..3], circle.points()[24..]);
    assert_refused(Spline::circle([0.0; 3], [0.0; 3], 1.0), "normal has length zero");
    assert_refused(Spline::conic(Conic::Ellipse, &origin, &x, &x, [0.0, 1.0]), "parallel");
    assert_refused(Spline::conic(Conic::Ellipse, &origin, &x, &y, [0.0, 90.0]), "radians");
    assert_refused(Spline::conic(Conic::Ellipse, &origin, &x, &y, [1.0, 1.0]), "empty");
}

#[test]
fn a_revolved_circle_lies_on_its_torus() {
    // An orthonormal frame in sevenths, and radii 14 and 3.
    let (origin, axis, out, onward) = ([1.0, -2.0, 0.5], [2.0, 3.0, 6.0], [3.0, -6.0, 2.0], [6.0, 2.0, -3.0]);
    let circle = Spline::circle([0, 1, 2].map(|c| origin[c] + 2.0 * out[c]), onward, 3.0).unwrap();
    for angle in [TAU, PI, 0.01, -2.0, 5.5] {
        let torus = circle.revolve(origin, axis, angle, &Context::new()).unwrap();
        let (u, v) = (steps([0.0, angle.abs()], 40), steps([0.0, TAU], 37));
        let points = torus.sample(Parameters::Grid(&u, &v), Quantity::Point, &Context::new()).unwrap();
        for (i, point) in points.chunks(3).enumerate() {
            let [x, y, z] =
                [out, onward, axis].map(|e| (0..3).map(|c| (point[c] - origin[c]) * e[c] / 7.0).sum::<f64>());
            assert!(((x.hypot(y) - 14.0).hypot(z) - 3.0).abs() <= 1e-14 * 17.0);
            if i / v.len() == u.len() - 1 {
                assert_close(&[x / x.hypot(y), y / x.hypot(y)], &[angle.cos(), angle.sin()], 1e-14);
            }
        }
        assert_eq!(&torus.points()[..27], circle.points());
        assert_eq!(torus.points().ends_with(circle.points()), angle == TAU);
    }
    assert_refused(circle.revolve(origin, [0.0; 3], 1.0, &Context::new()), "axis has length zero");
    assert_refused(circle.revolve(origin, axis, 0.0, &Context::new()), "angle is 0");
    assert_refused(circle.revolve(origin, axis, 360.0, &Context::new()), "radians");
}

#[test]
fn a_sphere_has_its_normals_and_curvature_at_any_scale() {
    let (cx, u, v) = (Context::new(), steps([0.0, TAU], 12), steps([-FRAC_PI_2, FRAC_PI_2], 10));
    for radius in [2.0, 1e-120, 1e120] {
        let sample = |quantity, v| sphere(radius).sample(Parameters::Grid(&u, v), quantity, &cx).unwrap();
        let outward: Vec<f64> = sample(Quantity::Point, &v).iter().map(|x| x / radius).collect();
        assert_close(&sample(Quantity::Normal, &v), &outward, 1e-13);
        for k in sample(Quantity::Curvature, &v[1..10]).chunks(4) {
            assert_close(&[k[0] * radius, k[1], k[2], k[3]].map(|k| k * radius), &[1.0, -1.0, -1.0, -1.0], 1e-13);
        }
    }
}

#[test]
fn mapping_control_points_maps_the_surface() {
    let mut rng = Rng::with_seed(6);
    let patch = random_bezier(&mut rng, Shape::Triangle(3), 3, false);
    let at = [0.2, 0.3];
    let [x, y, z] = patch.evaluate(&at).unwrap()[..] else { unreachable!() };
    let camera =
        |last: [f64; 4]| patch.transform(&[[2.0, 0.0, 1.0, 5.0], [0.0, 1.0, 0.0, 0.0], last].concat(), &Context::new());
    let affine = camera([0.0, 0.0, 0.0, 1.0]).unwrap();
    assert_eq!(affine.weights(), None);
    assert_close(&affine.evaluate(&at).unwrap(), &[2.0 * x + z + 5.0, y], 1e-14);
    let projected = camera([0.0, 0.0, 1.0, -3.0]).unwrap().evaluate(&at).unwrap();
    assert_close(&projected, &[(2.0 * x + z + 5.0) / (z - 3.0), y / (z - 3.0)], 1e-14);
    assert_refused(camera([0.0, 0.0, 1.0, 0.0]), "to infinity");
    assert_refused(patch.transform(&[1.0; 9], &Context::new()), "rows of 4");
}
