use std::collections::{BTreeMap, BTreeSet};
use std::f64::consts::{PI, TAU};

use bezkit::{Bezier, Context, Error, Geometry, Knots, Mesh, Shape, Spline, Stepping, obj, text};
use fastrand::Rng;

use crate::common::*;
use crate::{assert_close, assert_refused, sphere, steps};

const MANY: usize = 1 << 20;

fn evaluate(geometry: &Geometry, at: &[f64]) -> Vec<f64> {
    match geometry {
        Geometry::Spline(spline) => {
            let inside = spline.knots().iter().zip(at).map(|(knots, t)| t.clamp(knots.domain()[0], knots.domain()[1]));
            spline.evaluate(&inside.collect::<Vec<_>>()).unwrap()
        }
        Geometry::Bezier(bezier) => bezier.evaluate(&at.iter().map(|t| t * (1.0 - 1e-15)).collect::<Vec<_>>()).unwrap(),
    }
}

/// Meshes, checks all that a mesh promises, and returns it with the edges that have only one triangle.
fn checked_mesh(geometry: impl Into<Geometry>, tolerance: f64) -> (Mesh, Vec<[[f64; 2]; 2]>) {
    let geometry = geometry.into();
    let mesh = geometry.mesh(tolerance, MANY, &Context::new()).unwrap();
    assert!(mesh.bound <= tolerance);
    let places: BTreeSet<_> = mesh.points.iter().map(|point| point.map(|x| (x / tolerance * 1e9) as i64)).collect();
    assert_eq!(places.len(), mesh.points.len(), "vertices coincide");
    assert!(mesh.normals.iter().all(|normal| (distance(normal, &[0.0; 3]) - 1.0).abs() < 1e-14));
    let mut edges = BTreeMap::new();
    for (triangle, corners) in mesh.triangles.iter().zip(&mesh.corners) {
        let (points, at) = (triangle.map(|i| mesh.points[i as usize]), corners.map(|i| mesh.parameters[i as usize]));
        let [a, b] = [1, 2].map(|i| [0, 1, 2].map(|c| points[i][c] - points[0][c]));
        let normal = [0, 1, 2].map(|c| a[(c + 1) % 3] * b[(c + 2) % 3] - a[(c + 2) % 3] * b[(c + 1) % 3]);
        assert!(distance(&normal, &[0.0; 3]) > 1e-9 * tolerance * tolerance, "no area: {points:?}");
        for shares in [[0.5, 0.5, 0.0], [0.0, 0.5, 0.5], [0.5, 0.0, 0.5], [0.3, 0.3, 0.4], [0.8, 0.1, 0.1]] {
            let place = [0, 1].map(|c| (0..3).map(|i| shares[i] * at[i][c]).sum::<f64>());
            let flat = [0, 1, 2].map(|c| (0..3).map(|i| shares[i] * points[i][c]).sum::<f64>());
            assert_close(&flat, &evaluate(&geometry, &place), mesh.bound);
        }
        for (from, to) in [(0, 1), (1, 2), (2, 0)] {
            assert!(
                edges.insert((triangle[from], triangle[to]), [at[from], at[to]]).is_none(),
                "an edge is used twice"
            );
        }
    }
    let open = edges.iter().filter(|((from, to), _)| !edges.contains_key(&(*to, *from))).map(|edge| *edge.1).collect();
    (mesh, open)
}

fn euler_number(mesh: &Mesh, open_edges: usize) -> isize {
    mesh.points.len() as isize - (mesh.triangles.len() + open_edges) as isize / 2
}

#[test]
fn a_sphere_is_closed_and_takes_at_most_four_times_the_equilateral_triangles() {
    for tolerance in (0..24).map(|i| 0.2 * 0.8_f64.powi(i)) {
        let (mesh, open) = checked_mesh(sphere(2.0), tolerance);
        assert_eq!((open.len(), euler_number(&mesh, 0)), (0, 2));
        // A triangle with its corners on the sphere, and its centre at the tolerance below it.
        let equilateral = 4.0 * PI * 4.0 / (0.75 * 3_f64.sqrt() * tolerance * (4.0 - tolerance));
        let ratio = mesh.triangles.len() as f64 / equilateral;
        assert!(ratio <= 4.0, "{ratio} times as many at {tolerance}");
        for (&vertex, &corner) in mesh.triangles.as_flattened().iter().zip(mesh.corners.as_flattened()) {
            assert_close(&mesh.normals[corner as usize], &mesh.points[vertex as usize].map(|x| x / 2.0), 1e-12);
        }
    }
}

#[test]
fn seams_close_at_any_tolerance() {
    let ring = Spline::circle([3.0, 0.0, 0.0], [0.0, 1.0, 0.0], 1.0).unwrap();
    let drop = [[3.0, 0.0, 0.0], [5.0, 0.0, 2.0], [1.0, 0.0, 2.0], [3.0, 0.0, 0.0]].concat();
    let drop = Spline::new(vec![Knots::clamped_uniform(3, 4).unwrap()], 3, drop, None).unwrap();
    // Unclamped, with its first three rows and columns repeated.
    let wrapped = (0..8 * 9).flat_map(|i| {
        let (u, v) = (f64::from(i / 9 % 5) * TAU / 5.0, f64::from(i % 9 % 6) * TAU / 6.0);
        let radius = 5.0 + (1.0 + 0.5 * u.sin()) * v.cos();
        [radius * u.cos(), radius * u.sin(), v.sin()]
    });
    let wrapped =
        Spline::new([8, 9].map(|n| Knots::uniform(3, n).unwrap()).into(), 3, wrapped.collect(), None).unwrap();
    let [torus, tube] =
        [ring, drop].map(|profile| profile.revolve([0.0, 0.1, 0.0], [0.1, 0.0, 1.0], TAU, &Context::new()).unwrap());
    for (surface, tolerance) in [torus, tube, wrapped].iter().flat_map(|s| [100.0, 0.1, 0.01].map(|t| (s, t))) {
        let (mesh, open) = checked_mesh(surface.clone(), tolerance);
        assert_eq!((open.len(), euler_number(&mesh, 0)), (0, 0));
    }
}

#[test]
fn random_surfaces_and_triangles_are_open_only_at_their_boundary() {
    let mut rng = Rng::with_seed(1);
    for case in 0..24 {
        let (degree, rational, tolerance) = (1 + case / 4, case % 2 == 0, [0.2, 0.03, 0.01][case % 3]);
        let (geometry, domain): (Geometry, _) = if case % 4 < 2 {
            let knots = [degree, 3].map(|degree| random_knots(&mut rng, degree, 2, rational));
            (random_spline(&mut rng, knots.to_vec(), 3, rational).into(), knots.map(|knots| knots.domain()))
        } else {
            (random_bezier(&mut rng, Shape::Triangle(degree), 3, rational).into(), [[0.0, 1.0]; 2])
        };
        let (mesh, open) = checked_mesh(geometry, tolerance);
        assert_eq!(euler_number(&mesh, open.len()), 1);
        for [a, b] in open {
            let on_diagonal = case % 4 >= 2 && (a[0] + a[1] + b[0] + b[1] - 2.0).abs() < 1e-14;
            assert!(on_diagonal || (0..2).any(|axis| a[axis] == b[axis] && domain[axis].contains(&a[axis])));
        }
    }
}

#[test]
fn degenerate_surfaces_get_no_flat_triangles() {
    let patch = |p, q, points: &[[f64; 3]]| Bezier::new(Shape::Patch(p, q), 3, points.concat(), None).unwrap();
    let plane = patch(1, 1, &[[0.0, 0.0, 0.0], [0.0, 1.0, 0.0], [1.0, 0.0, 0.0], [1.0, 1.0, 0.0]]);
    assert_eq!(checked_mesh(plane, 1e-9).0.triangles.len(), 2);
    // Two of its edges lie in one line.
    let straight_corner = patch(1, 1, &[[0.0, 0.0, 0.0], [-0.1, 0.0, 0.0], [0.1, 0.0, 0.0], [0.0, 1.0, 0.0]]);
    for tolerance in [1.0, 0.1, 0.01] {
        let (mesh, open) = checked_mesh(straight_corner.clone(), tolerance);
        assert_eq!(euler_number(&mesh, open.len()), 1);
        assert!(mesh.points.contains(&[0.0; 3]));
    }
    let line = patch(1, 1, &[[0.0; 3], [1.0; 3], [2.0; 3], [4.0; 3]]);
    assert_refused(Geometry::from(line).mesh(0.1, MANY, &Context::new()), "no area");
}

#[test]
fn the_hard_cases_are_drawn_within_their_bounds() {
    for item in text::read(include_bytes!("../data/hard.txt"), &Context::new()).unwrap() {
        if item.geometry.shape().directions() == 2 {
            checked_mesh(item.geometry, 0.05);
            continue;
        }
        for tolerance in [1e-1, 1e-3] {
            let line = item.geometry.polyline(tolerance, MANY, &Context::new()).unwrap();
            assert!(line.bound <= tolerance && line.parameters.is_sorted());
            for (t, ends) in line.parameters.windows(2).zip(line.points.windows(6).step_by(3)) {
                for share in [0.2, 0.5, 0.9] {
                    let flat = [0, 1, 2].map(|c| ends[c] + share * (ends[c + 3] - ends[c]));
                    assert_close(&flat, &evaluate(&item.geometry, &[t[0] + share * (t[1] - t[0])]), line.bound);
                }
            }
        }
    }
}

#[test]
fn a_circle_takes_few_more_segments_than_the_regular_polygon() {
    let circle = Geometry::from(Spline::circle([0.0; 3], [1.0, 2.0, 3.0], 1.0).unwrap());
    for tolerance in [1e-3, 1e-5, 1e-7] {
        let line = circle.polyline(tolerance, MANY, &Context::new()).unwrap();
        assert!((line.parameters.len() as f64) < 1.25 * PI / (1.0 - tolerance).acos());
        assert!(line.points.ends_with(&line.points[..3]));
    }
}

#[test]
fn meshes_do_not_depend_on_scale_or_threads() {
    let mut cx = Context::new();
    let plain = Geometry::from(sphere(1.0)).mesh(0.003, MANY, &cx).unwrap();
    cx.set_threads(3);
    for scale in [1.0, 2_f64.powi(-600), 2_f64.powi(600)] {
        let mut mesh = Geometry::from(sphere(scale)).mesh(0.003 * scale, MANY, &cx).unwrap();
        mesh.points.as_flattened_mut().iter_mut().chain([&mut mesh.bound]).for_each(|x| *x /= scale);
        assert!(mesh == plain, "at scale {scale:e}");
    }
}

#[test]
fn limits_are_named() {
    let (ball, mut cx) = (Geometry::from(sphere(1.0)), Context::new());
    assert_refused(ball.mesh(1e-10, MANY, &cx), "the tolerance 1e-10 needs more vertices than the limit of 1048576");
    let count = ball.mesh(0.01, MANY, &cx).unwrap().points.len();
    assert_eq!(ball.mesh(0.01, count, &cx).unwrap().points.len(), count);
    assert_refused(ball.mesh(0.01, count - 1, &cx), "more vertices");
    assert_refused(ball.mesh(1e-16, MANY, &cx), "rounding");
    assert_refused(ball.mesh(0.0, MANY, &cx), "tolerance is 0");
    assert_refused(ball.polyline(0.1, MANY, &cx), "not a polyline");
    cx.set_progress(Some(Box::new(|fraction| fraction < 0.5)));
    assert_eq!(ball.mesh(1e-3, MANY, &cx), Err(Error::Cancelled));
}

#[test]
fn stepping_agrees_with_evaluation() {
    let mut rng = Rng::with_seed(2);
    for (degree, rational) in [(0, false), (3, false), (3, true), (7, false)] {
        let curve = random_bezier(&mut rng, Shape::Curve(degree), 2, rational);
        let expected: Vec<f64> = steps([0.0, 1.0], 1000).iter().flat_map(|&t| curve.evaluate(&[t]).unwrap()).collect();
        for stepping in [Stepping::Horner, Stepping::ForwardDifferences] {
            assert_close(&curve.step(1000, stepping, &Context::new()).unwrap(), &expected, 1e-11);
        }
    }
}

#[test]
fn objects_of_an_obj_file_count_on_from_each_other() {
    let (cx, mut file) = (Context::new(), obj::Writer::new());
    let line = Bezier::new(Shape::Curve(1), 2, vec![0.0, 0.0, 0.1, 2.0], None).unwrap();
    let flat = Bezier::new(Shape::Triangle(1), 3, vec![2.0, 0.0, 0.0, 0.0, 2.0, 0.0, 0.0, 0.0, 0.0], None).unwrap();
    let mesh = Geometry::from(flat).mesh(0.1, 3, &cx).unwrap();
    file.polyline("a line #1", &Geometry::from(line).polyline(0.1, 2, &cx).unwrap(), &cx).unwrap();
    let mut small = Context::new();
    small.set_memory_limit(350);
    assert_refused(file.mesh("refused", &mesh, &small), "memory limit");
    file.mesh("flat", &mesh, &cx).unwrap();
    let expected = "o a_line__1\nv 0.0 0.0 0.0\nv 0.1 2.0 0.0\nl 1 2\n\
                    o flat\nv 0.0 0.0 0.0\nv 2.0 0.0 0.0\nv 0.0 2.0 0.0\nvt 0.0 0.0\nvt 1.0 0.0\nvt 0.0 1.0\n\
                    vn 0.0 0.0 1.0\nvn 0.0 0.0 1.0\nvn 0.0 0.0 1.0\nf 3/1/1 4/2/2 5/3/3\n";
    assert_eq!(String::from_utf8(file.finish()).unwrap(), expected);
}
