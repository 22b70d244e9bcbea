//! The figures and the findings of a check, on shapes whose gaps, angles and curvatures are known by formula.

use bezkit::cad::FindingKind::{self, *};
use bezkit::cad::{Check, CheckOptions};
use bezkit::{Context, Error};

use crate::solids::{Closure, block, cone, cylinder, cylinder_on, prism, sphere, spline_cylinder};
use crate::step::{O, Step, X, Y, Z, reals, solid_file};
use crate::{Point, read};

fn check_with(file: &str, change: impl FnOnce(&mut CheckOptions)) -> Check {
    let mut options = CheckOptions::default();
    change(&mut options);
    read(file).check(&options, &Context::new()).unwrap()
}

fn check(file: &str) -> Check {
    check_with(file, |_| ())
}

fn kinds(check: &Check) -> Vec<FindingKind> {
    check.findings.iter().map(|finding| finding.kind).collect()
}

fn values(check: &Check, kind: FindingKind) -> Vec<f64> {
    check.findings.iter().filter(|finding| finding.kind == kind).map(|finding| finding.value.unwrap()).collect()
}

#[track_caller]
fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance, "{found} is not {expected}");
}

fn sheet_file(faces: impl FnOnce(&Step) -> Vec<String>) -> String {
    let step = Step::new();
    step.part("sheet", &[step.sheet(&faces(&step))]);
    step.text()
}

/// The part from x = 0 to 1 of the plane z = 0, and the part from x = 1 to the line through `far` of the `second`
/// surface. They share an edge of length 1 on the `shared` curve, and `side` gives the second's curves at y = 0 and 1.
fn two_faces(step: &Step, shared: &str, second: &str, far: Point, side: impl Fn(f64) -> String) -> Vec<String> {
    let [left, middle, right] = [O, X, far].map(|[x, _, z]| [0.0, 1.0].map(|y| step.vertex([x, y, z])));
    let shared = step.edge(&middle[0], &middle[1], shared, true);
    let [start, end] = [&left, &right].map(|[from, to]| step.line(from, to));
    let [a, b] = [0, 1].map(|k| step.line(&left[k], &middle[k]));
    let [c, d] = [0, 1].map(|k| step.edge(&middle[k], &right[k], &side(k as f64), true));
    vec![
        step.flat(O, Z, &[(&a, true), (&shared, true), (&b, false), (&start, false)]),
        step.face(second, true, &[step.bound(&[(&c, true), (&end, true), (&d, false), (&shared, false)])]),
    ]
}

/// Two planes that meet at an angle in degrees, with an edge whose inner control points are lifted.
fn fold(degrees: f64, lifts: [f64; 2]) -> String {
    let (sine, cosine) = degrees.to_radians().sin_cos();
    sheet_file(|step| {
        let shared = step.bezier(&[X, [1.0, 1.0 / 3.0, lifts[0]], [1.0, 2.0 / 3.0, lifts[1]], [1.0, 1.0, 0.0]]);
        let side = |y| step.bezier(&[[1.0, y, 0.0], [1.0 + cosine, y, sine]]);
        two_faces(step, &shared, &step.plane(X, [-sine, 0.0, cosine]), [1.0 + cosine, 0.0, sine], side)
    })
}

/// The kink, the jump in curvature and the gap of the only edge that has two uses.
fn shared_edge(check: &Check) -> [f64; 3] {
    let [edge] = &check.edges.iter().filter(|edge| edge.faces.len() == 2).collect::<Vec<_>>()[..] else { panic!() };
    [edge.kink.unwrap(), edge.curvature_jump.unwrap(), edge.gap]
}

/// A prism over a quadratic spline from (0, 0) to (4, 0).
fn spline_prism(inner: &[[f64; 2]], multiplicities: &str, knots: &[f64]) -> String {
    solid_file(|step| {
        let curve = |z: f64| {
            let points = [&[[0.0, 0.0]], inner, &[[4.0, 0.0]]].concat();
            let points = points.iter().map(|&[x, y]| step.point([x, y, z])).collect::<Vec<_>>().join(",");
            let knots = format!("({multiplicities}),({}),.UNSPECIFIED.", reals(knots));
            step.add(format!("B_SPLINE_CURVE_WITH_KNOTS('',2,({points}),.UNSPECIFIED.,.F.,.F.,{knots})"))
        };
        prism(step, curve, [[0.0, 0.0], [4.0, 0.0]])
    })
}

#[test]
fn a_cylinder_is_clean_with_right_angles_and_a_smooth_seam() {
    let found = check(&solid_file(|step| cylinder(step, 2.0, 5.0, Closure::Seam)));
    assert_eq!((kinds(&found), found.edges.len()), (vec![], 3));
    for edge in &found.edges {
        let is_seam = edge.faces[0] == edge.faces[1];
        assert_near(edge.kink.unwrap(), if is_seam { 0.0 } else { 90.0 }, 1e-9);
        assert_near(edge.length, if is_seam { 5.0 } else { 4.0 * std::f64::consts::PI }, 1e-9);
        assert_near(edge.curvature_jump.unwrap() + edge.gap, 0.0, 1e-9);
    }
}

#[test]
fn poles_leave_no_kink_on_a_seam() {
    for file in [solid_file(|step| cone(step, Closure::Seam)), solid_file(|step| sphere(step, 2.0, Closure::Seam))] {
        let found = check(&file);
        let seam = found.edges.iter().find(|edge| edge.faces[0] == edge.faces[1]).unwrap();
        assert_eq!(kinds(&found), []);
        assert_near(seam.kink.unwrap() + seam.curvature_jump.unwrap(), 0.0, 1e-6);
    }
}

#[test]
fn a_seam_has_the_kink_between_the_two_ends_of_its_surface() {
    // The tangents at the ends of this drop are (1, −1) and (−1, −1).
    let found = check(&sheet_file(|step| {
        let drop = |z| step.bezier(&[[0.0, 0.0, z], [3.0, -3.0, z], [3.0, 3.0, z], [0.0, 0.0, z]]);
        let [low, high] = [O, Z].map(|point| step.vertex(point));
        let [bottom, top] = [&low, &high].map(|vertex| step.edge(vertex, vertex, &drop(vertex.point[2]), true));
        let surface = step.add(format!("SURFACE_OF_LINEAR_EXTRUSION('',{},{})", drop(0.0), step.vector(Z)));
        let seam = step.line(&low, &high);
        vec![step.face(&surface, true, &[step.bound(&[(&bottom, true), (&seam, true), (&top, false), (&seam, false)])])]
    }));
    assert_near(shared_edge(&found)[0], 90.0, 1e-6);
}

#[test]
fn the_largest_gap_is_found_between_samples() {
    // The height is 0.027 t (1 − t)², whose maximum is 0.004 at a third.
    let file = fold(0.0, [0.009, 0.0]);
    let found = check(&file);
    assert_eq!(kinds(&found), [Gap]);
    assert_eq!((found.findings[0].limit, &found.findings[0].faces[..]), (Some(1e-6), &[0, 1][..]));
    assert_near(values(&found, Gap)[0], 0.004, 4e-6);
    assert_eq!(kinds(&check_with(&file, |options| options.max_gap = Some(0.005))), []);

    // With 0.027 t (1 − t) (1 − 2 t), the maxima are 0.027 / √108, at 1/2 ∓ 1/√12.
    let found = check(&fold(0.0, [0.009, -0.009]));
    assert_near(shared_edge(&found)[2], 0.027 / 108_f64.sqrt(), 3e-6);
    assert_near((found.findings[0].at.unwrap()[1] - 0.5).abs(), 12_f64.sqrt().recip(), 0.02);
}

#[test]
fn only_a_nearly_tangent_edge_is_a_finding() {
    for (degrees, limit, is_found) in
        [(0.05, None, false), (0.5, None, true), (30.0, None, false), (0.5, Some(1.0), false), (30.0, Some(20.0), true)]
    {
        let found = check_with(&fold(degrees, [0.0; 2]), |options| options.max_kink = limit);
        assert_near(shared_edge(&found)[0], degrees, 1e-9);
        assert_eq!(kinds(&found), Vec::from_iter(is_found.then_some(Kink)), "{degrees}");
        assert_eq!(found.edges.iter().filter(|edge| edge.kink.is_none()).count(), 6);
    }
    assert_near(shared_edge(&check(&fold(150.0, [0.0; 2])))[0], 150.0, 1e-9);
}

/// A plane that goes on as the extrusion of a Bézier curve with these x and z.
fn blend(profile: &[[f64; 2]]) -> Check {
    check(&sheet_file(|step| {
        let side = |y| step.bezier(&profile.iter().map(|&[x, z]| [x, y, z]).collect::<Vec<_>>());
        let surface = step.add(format!("SURFACE_OF_LINEAR_EXTRUSION('',{},{})", side(0.0), step.vector(Y)));
        let [x, z] = profile[profile.len() - 1];
        two_faces(step, &step.bezier(&[X, [1.0, 1.0, 0.0]]), &surface, [x, 0.0, z], side)
    }))
}

#[test]
fn a_tangent_blend_has_a_jump_in_curvature() {
    // The parabola z = 3 (x − 1)² has the curvature 6 at its vertex.
    let [kink, jump, _] = shared_edge(&blend(&[[1.0, 0.0], [1.5, 0.0], [2.0, 3.0]]));
    assert_near(kink, 0.0, 1e-6);
    assert_near(jump, 6.0, 1e-6);
}

#[test]
fn a_normal_that_rounding_has_reversed_is_no_kink() {
    let found = blend(&[[1.0, 0.0], [1.0 - 1e-9, 0.0], [2.0, 0.0], [3.0, 1.0]]);
    assert_near(shared_edge(&found)[0], 0.0, 0.01);
}

#[test]
fn a_solid_must_use_each_edge_twice() {
    let found = check(&solid_file(|step| block(step, [O, [1.0, 2.0, 3.0]])[1..].to_vec()));
    assert_eq!(kinds(&found), [OpenEdge; 4]);
    values(&found, OpenEdge).into_iter().zip([3.0, 3.0, 2.0, 2.0]).for_each(|(a, b)| assert_near(a, b, 1e-12));
    assert_eq!(kinds(&check(&sheet_file(|step| block(step, [O, [1.0; 3]])[1..].to_vec()))), []);

    let twice = |faces: Vec<String>| [&faces[..], &faces[..1]].concat();
    assert_eq!(values(&check(&solid_file(|step| twice(block(step, [O, [1.0; 3]])))), OverusedEdge), [3.0; 4]);
}

#[test]
fn a_vertex_may_miss_its_edges() {
    let file = solid_file(|step| block(step, [O, [1.0; 3]]));
    // The last corner starts no line, so only the vertex moves. It stays on the line of one of its three edges.
    let found = check(&file.replacen(&reals(&[1.0; 3]), &reals(&[1.0, 1.0, 1.0005]), 1));
    assert_eq!(kinds(&found), [VertexGap; 2]);
    assert_near(values(&found, VertexGap)[0], 0.0005, 1e-12);
}

#[test]
fn an_edge_that_overshoots_its_surface_has_a_gap_at_its_vertex() {
    // The second face lies on a patch that ends at y = 0.999, short of its edges.
    let found = check(&sheet_file(|step| {
        let rows = [1.0, 2.0].map(|x| [0.0, 0.999].map(|y| step.point([x, y, 0.0])).join(",")).join("),(");
        let patch = step.add(format!("BEZIER_SURFACE('',1,1,(({rows})),.UNSPECIFIED.,.F.,.F.,.F.)"));
        let side = |y| step.bezier(&[[1.0, y, 0.0], [2.0, y, 0.0]]);
        two_faces(step, &step.bezier(&[X, [1.0, 1.0, 0.0]]), &patch, [2.0, 0.0, 0.0], side)
    }));
    assert_eq!(kinds(&found), [Gap, VertexGap, VertexGap]);
    found.findings.iter().for_each(|finding| assert_near(finding.value.unwrap(), 0.001, 1e-9));
    assert_near(shared_edge(&found)[2], 0.0, 1e-9);
}

#[test]
fn tiny_edges_are_found() {
    let file = solid_file(|step| block(step, [O, [10.0, 20.0, 0.004]]));
    assert_eq!(kinds(&check(&file)), [TinyEdge; 4]);
    assert_eq!(kinds(&check_with(&file, |options| options.min_segment = Some(0.003))), []);
    let lengths = values(&check_with(&file, |options| options.min_segment = Some(15.0)), TinyEdge);
    assert_eq!(lengths.len(), 8);
    assert_near(lengths[3], 0.004, 1e-12);
    assert_near(lengths[4], 10.0, 1e-12);
}

#[test]
fn a_corner_is_told_from_a_knot_that_is_only_multiple() {
    let with_joint = |y: f64| check(&spline_prism(&[[1.0, -2.0], [2.0, y], [3.0, -2.0]], "3,2,3", &[0.0, 1.0, 3.0]));
    assert_eq!(kinds(&with_joint(-2.0)), [C0Knot; 3]);
    let found = with_joint(-3.0);
    assert_eq!(kinds(&found), [Corner; 3]);
    assert_near(values(&found, Corner)[0], 90.0, 1e-6);
    assert_eq!(found.findings[0].at.map(|[x, y, _]| [x, y]), Some([2.0, -3.0]));
}

#[test]
fn close_knots_make_a_tiny_segment() {
    // Between the inner knots the curve runs along its middle leg, of length 2, at the speed 2 · 2 / 1.
    let found = check(&spline_prism(&[[0.0, -1.0], [2.0, -1.0], [4.0, -1.0]], "3,1,1,3", &[0.0, 1.0, 1.0 + 1e-7, 2.0]));
    assert_eq!(kinds(&found), [[TinySegment; 3], [CloseKnots; 3]].concat());
    assert_near(values(&found, TinySegment)[0], 4e-7, 1e-12);
    assert_near(values(&found, CloseKnots)[0], 5e-8, 1e-14);
}

#[test]
fn a_receiver_may_limit_the_degree_and_refuse_weights() {
    let file = solid_file(|step| cylinder_on(step, &spline_cylinder(step, 2.0, 5.0), 2.0, 5.0, Closure::Seam));
    assert_eq!(kinds(&check_with(&file, |options| options.degree = Some(2))), [C0Knot]);
    let found = check_with(&file, |options| (options.degree, options.polynomial) = (Some(1), true));
    assert_eq!(kinds(&found), [Degree, Rational, C0Knot]);
    assert_eq!((values(&found, Degree), &found.findings[0].faces[..]), (vec![2.0], &[0][..]));
}

#[test]
fn limits_must_be_positive_and_finite() {
    let model = read(fold(0.0, [0.0; 2]));
    let changes: [fn(&mut CheckOptions); 4] = [
        |options| options.degree = Some(0),
        |options| options.max_gap = Some(f64::NAN),
        |options| options.max_kink = Some(90.0),
        |options| options.min_segment = Some(-1.0),
    ];
    for change in changes {
        let mut options = CheckOptions::default();
        change(&mut options);
        assert!(matches!(model.check(&options, &Context::new()), Err(Error::InvalidInput(_))), "{options:?}");
    }
}
