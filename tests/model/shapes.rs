//! Solids and sheets whose volume, area and surface are known, with each kind of surface and of boundary.

use std::f64::consts::{PI, SQRT_2};

use bezkit::Context;
use bezkit::cad::{CheckOptions, FindingKind};

use crate::iges_shapes::{assert_about, measures};
use crate::solids::Closure::{Nothing, Seam, VertexLoop};
use crate::solids::*;
use crate::step::{O, Step, X, Y, Z, real};
use crate::{Point, read};

const TOLERANCE: f64 = 1e-3;

/// A file, and what geometry says about its shape.
pub struct Case {
    pub name: String,
    pub file: String,
    /// A sheet has none.
    volume: Option<f64>,
    area: f64,
    /// The distance of a point from the nearest of the shape's surfaces, to first order.
    distance: Box<dyn Fn(Point) -> f64>,
}

fn case(
    name: impl std::fmt::Debug,
    faces: impl FnOnce(&Step) -> Vec<String>,
    (volume, area): (Option<f64>, f64),
    distance: impl Fn(Point) -> f64 + 'static,
) -> Case {
    let step = Step::new();
    let faces = faces(&step);
    step.part("part", &[if volume.is_some() { step.solid(&faces) } else { step.sheet(&faces) }]);
    Case { name: format!("{name:?}"), file: step.text(), volume, area, distance: Box::new(distance) }
}

fn least<const N: usize>(distances: [f64; N]) -> f64 {
    distances.into_iter().map(f64::abs).fold(f64::INFINITY, f64::min)
}

fn from_cylinder([x, y, z]: Point) -> f64 {
    least([x.hypot(y) - 2.0, z, z - 5.0])
}

fn from_cone([x, y, z]: Point) -> f64 {
    least([0.8 * x.hypot(y) - 0.6 * z, z - 4.0])
}

fn from_sphere([x, y, z]: Point) -> f64 {
    least([x.hypot(y).hypot(z) - 2.0])
}

fn from_torus([x, y, z]: Point) -> f64 {
    least([(x.hypot(y) - 3.0).hypot(z) - 1.0])
}

fn along(point: Point, direction: Point) -> f64 {
    (0..3).map(|i| point[i] * direction[i]).sum()
}

const CYLINDER: (Option<f64>, f64) = (Some(20.0 * PI), 28.0 * PI);
const CONE: (Option<f64>, f64) = (Some(12.0 * PI), 24.0 * PI);

fn cylinders() -> Vec<Case> {
    type Surface = fn(&Step) -> String;
    fn offset(step: &Step, basis: String, distance: f64) -> String {
        step.add(format!("OFFSET_SURFACE('',{basis},{},.F.)", real(distance)))
    }
    fn round(step: &Step, radius: f64) -> String {
        step.shape("CYLINDRICAL_SURFACE", [O, Z, Y], &[radius])
    }
    let surfaces: [(&str, Surface); 8] = [
        ("cylinder", |step| round(step, 2.0)),
        ("spline", |step| spline_cylinder(step, 2.0, 5.0)),
        ("offset cylinder", |step| offset(step, round(step, 3.0), -1.0)),
        ("offset spline", |step| offset(step, spline_cylinder(step, 1.5, 5.0), 0.5)),
        ("two offsets", |step| offset(step, offset(step, spline_cylinder(step, 1.5, 5.0), 1.0), -0.5)),
        ("extruded circle", |step| {
            let circle = step.shape("CIRCLE", [O, Z, X], &[2.0]);
            step.add(format!("SURFACE_OF_LINEAR_EXTRUSION('',{circle},{})", step.vector(Z)))
        }),
        ("trimmed", |step| {
            step.add(format!("RECTANGULAR_TRIMMED_SURFACE('',{},6.283185,0.,5.,0.,.F.,.F.)", round(step, 2.0)))
        }),
        ("replica", |step| {
            let operator =
                step.add(format!("CARTESIAN_TRANSFORMATION_OPERATOR_3D('','','',$,$,{},4.,$)", step.point(Z)));
            step.add(format!("SURFACE_REPLICA('',{},{operator})", round(step, 0.5)))
        }),
    ];
    let with = |closure| {
        surfaces.map(|(name, surface)| {
            case((name, closure), |step| cylinder_on(step, &surface(step), 2.0, 5.0, closure), CYLINDER, from_cylinder)
        })
    };
    [Seam, Nothing].into_iter().flat_map(with).collect()
}

fn cones_spheres_and_tori() -> Vec<Case> {
    let with = |closure| {
        [
            case(("cone", closure), |step| cone(step, closure), CONE, from_cone),
            case(
                ("sphere", closure),
                |step| sphere(step, 2.0, closure),
                (Some(32.0 * PI / 3.0), 16.0 * PI),
                from_sphere,
            ),
            case(("torus", closure), |step| torus(step, closure), (Some(6.0 * PI * PI), 12.0 * PI * PI), from_torus),
        ]
    };
    [Seam, VertexLoop, Nothing].into_iter().flat_map(with).collect()
}

fn cut_spheres() -> Vec<Case> {
    // The first four circles pass through both poles, and the last through one.
    let slanted = [0.0, 0.5 * SQRT_2, 0.5 * SQRT_2];
    let through_poles = [(Y, 0.0, X), (Y, 0.0, Z), (X, 0.0, Y), (opposite(X), 0.0, Y)];
    let others = [(X, 1.0, Y), (X, -1.0, Z), (Z, 1.0, X), (Z, -1.0, Y), (opposite(Z), 0.0, X), (slanted, SQRT_2, X)];
    let cut = |(normal, at, start): (Point, f64, Point)| {
        let height = 2.0 + at;
        let sizes = (Some(PI * height * height * (6.0 - height) / 3.0), PI * (4.0 * height + 4.0 - at * at));
        let distance = move |point| least([from_sphere(point), along(point, normal) - at]);
        case(("cut sphere", normal, at, start), |step| cut_sphere(step, normal, at, start), sizes, distance)
    };
    through_poles.into_iter().chain(others).map(cut).collect()
}

fn half_tori() -> Vec<Case> {
    let half = |towards: Point| {
        let sizes = (Some(3.0 * PI * PI), 6.0 * PI * PI + if towards[2] == 0.0 { 2.0 * PI } else { 12.0 * PI });
        let distance = move |point| least([from_torus(point), along(point, towards)]);
        case(("half torus", towards), |step| half_torus(step, towards), sizes, distance)
    };
    [Y, opposite(Y), Z, opposite(Z)].map(half).into()
}

/// Each hole spans one radian around the axis, and lies across the place where the angle starts.
fn sheets_with_holes() -> Vec<Case> {
    let corners = |step: &Step, radius: f64, heights: [f64; 2]| {
        heights.map(|z| [-0.5_f64, 0.5].map(|u| step.vertex([radius * u.cos(), radius * u.sin(), z])))
    };
    let tube = |step: &Step| {
        let rims = [0.0, 5.0].map(|z| step.bound(&[(&step.circle([2.0, 0.0, z], [0.0, 0.0, z], Z), z == 0.0)]));
        let holes = [[1.0, 2.0], [3.0, 4.0]].map(|heights| {
            let [low, high] = corners(step, 2.0, heights);
            let [bottom, top] = [&low, &high].map(|[a, b]| step.arc(a, b, [0.0, 0.0, a.point[2]], Z));
            let [left, right] = [0, 1].map(|k| step.line(&low[k], &high[k]));
            step.bound(&[(&left, true), (&top, true), (&right, false), (&bottom, false)])
        });
        vec![step.face(&step.shape("CYLINDRICAL_SURFACE", [O, Z, X], &[2.0]), true, &[holes, rims].concat())]
    };
    // This hole spans the outer half of the tube, and so lies across both seams.
    let ring = |step: &Step| {
        let [low, high] = corners(step, 3.0, [-1.0, 1.0]);
        let [bottom, top] = [&low, &high].map(|[a, b]| step.arc(a, b, [0.0, 0.0, a.point[2]], Z));
        let [left, right] = [0, 1].map(|k| {
            let [x, y, _] = low[k].point;
            step.arc(&low[k], &high[k], [x, y, 0.0], [y, -x, 0.0])
        });
        let hole = step.bound(&[(&left, true), (&top, true), (&right, false), (&bottom, false)]);
        vec![step.face(&torus_surface(step), true, &[hole])]
    };
    vec![
        case("tube with holes", tube, (None, 20.0 * PI - 4.0), from_cylinder),
        case("torus with a hole", ring, (None, 12.0 * PI * PI - (3.0 * PI + 2.0)), from_torus),
    ]
}

/// The integral from −1 to 1, by the midpoint rule.
fn integral(function: impl Fn(f64) -> f64) -> f64 {
    (0..2000).map(|k| function((f64::from(k) + 0.5) / 1000.0 - 1.0) / 1000.0).sum()
}

fn sweeps() -> Vec<Case> {
    let sizes = |base: f64, perimeter: f64| (Some(base), 2.0 * base + perimeter);
    let arch = sizes(4.0 / 3.0, 2.0 + integral(|x| (2.0 * x).hypot(1.0)));
    let from_arch = |[x, y, z]: Point| least([(1.0 - x * x - y) / (2.0 * x).hypot(1.0), y, z, z - 1.0]);
    let spline = |step: &Step, z| step.bezier(&[[1.0, 0.0, z], [0.0, 2.0, z], [-1.0, 0.0, z]]);
    let parabola = |step: &Step, z| step.shape("PARABOLA", [[0.0, 1.0, z], opposite(Z), opposite(Y)], &[0.25]);
    let ends = [[1.0, 0.0], [-1.0, 0.0]];

    let ellipse = |step: &Step, z| step.shape("ELLIPSE", [[0.0, 0.0, z], Z, opposite(Y)], &[2.0, 1.0]);
    let oval = sizes(PI, 2.0 + PI / 2.0 * integral(|t| (PI / 2.0 * t).cos().hypot(2.0 * (PI / 2.0 * t).sin())));
    let from_oval = |[x, y, z]: Point| least([(x * x + y * y / 4.0 - 1.0) / (2.0 * x).hypot(y / 2.0), y, z, z - 1.0]);

    let (sinh, cosh) = (1.0_f64.sinh(), 1.0_f64.cosh());
    let hyperbola = |step: &Step, z| step.shape("HYPERBOLA", [[0.0, 0.0, z], opposite(Z), X], &[1.0, 1.0]);
    let bow = sizes(sinh * cosh - 1.0, 2.0 * sinh + integral(|t| t.sinh().hypot(t.cosh())));
    let from_bow = move |[x, y, z]: Point| least([(x * x - y * y - 1.0) / (2.0 * x.hypot(y)), x - cosh, z, z - 1.0]);

    let polyline = |step: &Step, z| {
        step.add(format!(
            "POLYLINE('',({}))",
            [[1.0, 0.0, z], [0.0, 1.0, z], [-1.0, 0.0, z]].map(|at| step.point(at)).join(",")
        ))
    };
    let from_gable = |[x, y, z]: Point| least([(x.abs() + y - 1.0) / SQRT_2, y, z, z - 1.0]);

    // The composite has a quarter of a circle, and then another that is trimmed against its circle and used backwards.
    let composite = |step: &Step, z| {
        let circle = step.shape("CIRCLE", [[0.0, 0.0, z], Z, X], &[1.0]);
        let first = format!("(PARAMETER_VALUE(0.)),(PARAMETER_VALUE({})),.T.,.PARAMETER.", real(PI / 2.0));
        let second = format!("({}),({}),.F.,.CARTESIAN.", step.point([-1.0, 0.0, z]), step.point([0.0, 1.0, z]));
        let segments = [(first, ".T."), (second, ".F.")].map(|(ends, sense)| {
            let arc = step.add(format!("TRIMMED_CURVE('',{circle},{ends})"));
            step.add(format!("COMPOSITE_CURVE_SEGMENT(.CONTINUOUS.,{sense},{arc})"))
        });
        step.add(format!("COMPOSITE_CURVE('',({}),.F.)", segments.join(",")))
    };
    let from_half = |[x, y, z]: Point| least([x.hypot(y) - 1.0, y, z, z - 1.0]);

    let from_dome = |[x, y, z]: Point| least([(1.0 - x * x - y * y - z) / (2.0 * x.hypot(y)).hypot(1.0), z]);
    vec![
        case("spline prism", |step| prism(step, |z| spline(step, z), ends), arch, from_arch),
        case("parabola", |step| prism(step, |z| parabola(step, z), ends), arch, from_arch),
        case("ellipse", |step| prism(step, |z| ellipse(step, z), ends), oval, from_oval),
        case("hyperbola", |step| prism(step, |z| hyperbola(step, z), [[cosh, sinh], [cosh, -sinh]]), bow, from_bow),
        case("polyline", |step| prism(step, |z| polyline(step, z), ends), sizes(1.0, 2.0 + 2.0 * SQRT_2), from_gable),
        case("composite", |step| prism(step, |z| composite(step, z), ends), sizes(PI / 2.0, 2.0 + PI), from_half),
        case("dome", dome, (Some(PI / 2.0), PI * (5.0 * 5.0_f64.sqrt() + 5.0) / 6.0), from_dome),
    ]
}

fn voids_and_units() -> Vec<Case> {
    let step = Step::new();
    let [outer, void] =
        [block(&step, [[-3.0; 3], [3.0; 3]]), sphere(&step, 2.0, Seam)].map(|faces| step.closed_shell(&faces));
    let void = step.add(format!("ORIENTED_CLOSED_SHELL('',*,{void},.F.)"));
    step.part("part", &[step.add(format!("BREP_WITH_VOIDS('',{outer},({void}))"))]);
    let distance = Box::new(|point: Point| from_sphere(point).min(least(point.map(|x| x.abs() - 3.0))));
    let (volume, area) = (Some(216.0 - 32.0 * PI / 3.0), 216.0 + 16.0 * PI);
    let hollow = Case { name: "void".into(), file: step.text(), volume, area, distance };

    let step = Step::with_units(true, true);
    step.part("part", &[step.solid(&cone(&step, Seam))]);
    let distance = Box::new(|point: Point| 25.4 * from_cone(point.map(|x| x / 25.4)));
    let (volume, area) = (CONE.0.map(|volume| volume * 25.4_f64.powi(3)), CONE.1 * 25.4 * 25.4);
    vec![hollow, Case { name: "inches and degrees".into(), file: step.text(), volume, area, distance }]
}

pub fn all_cases() -> impl Iterator<Item = Case> {
    [cylinders, cones_spheres_and_tori, cut_spheres, half_tori, sheets_with_holes, sweeps, voids_and_units]
        .into_iter()
        .flat_map(|cases| cases())
}

fn judge(case: &Case) {
    let model = read(&case.file);
    assert_eq!((model.counts().parts, model.counts().solids), (1, usize::from(case.volume.is_some())));
    let check = model.check(&CheckOptions::default(), &Context::new()).unwrap();
    assert!(check.edges.iter().all(|edge| edge.gap < 1e-7), "{:?}", check.edges);
    // A circle as a spline has double knots.
    assert!(check.findings.iter().all(|finding| finding.kind == FindingKind::C0Knot), "{:?}", check.findings);
    let part = model.mesh(TOLERANCE, 1 << 20, &Context::new()).unwrap().parts.remove(0);
    assert!(part.faces.iter().all(|face| face.as_ref().unwrap().bound <= TOLERANCE));
    for triangle in &part.mesh.triangles {
        let corners = triangle.map(|corner| part.mesh.points[corner as usize]);
        for weights in [X, [0.5, 0.5, 0.0], [0.0, 0.5, 0.5], [0.5, 0.0, 0.5], [1.0 / 3.0; 3]] {
            let point = [0, 1, 2].map(|i| along(corners.map(|corner| corner[i]), weights));
            assert!((case.distance)(point) <= 1.01 * TOLERANCE, "{point:?} is {} away", (case.distance)(point));
        }
    }
    let measures = measures(&model);
    assert_about(measures.area, case.area);
    if let Some(volume) = case.volume {
        assert_eq!(measures.rim, 0.0);
        assert_about(measures.volume, volume);
    }
}

/// Judges each case, so that one run shows all that fail.
fn judge_all(cases: Vec<Case>) {
    let fails = |case: &&Case| std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| judge(case))).is_err();
    let failed: Vec<_> = cases.iter().filter(fails).map(|case| &case.name).collect();
    assert!(failed.is_empty(), "{failed:#?}");
}

#[test]
fn a_cylinder_may_have_any_surface_with_or_without_a_seam() {
    judge_all(cylinders());
}

#[test]
fn closed_surfaces_need_neither_a_seam_nor_a_vertex() {
    judge_all(cones_spheres_and_tori());
}

#[test]
fn a_sphere_may_be_cut_anywhere() {
    judge_all(cut_spheres());
}

#[test]
fn the_direction_of_the_loops_chooses_the_half_of_a_torus() {
    judge_all(half_tori());
}

#[test]
fn holes_may_lie_across_seams() {
    judge_all(sheets_with_holes());
}

#[test]
fn each_kind_of_curve_serves_as_an_edge_and_as_a_profile() {
    judge_all(sweeps());
}

#[test]
fn voids_and_units_are_respected() {
    judge_all(voids_and_units());
}
