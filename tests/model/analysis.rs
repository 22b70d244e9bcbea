//! `Model::analyze`, on shapes whose radii and draft angles are known by formula.

use bezkit::cad::{FaceAnalysis, ModelAnalysisOptions, PartAnalysis};
use bezkit::{Context, Error, Extremum};

use crate::common::distance;
use crate::common::iges::Writer;
use crate::shapes::all_cases;
use crate::sheets::{cap_of_sphere, patch_of_torus, surface};
use crate::solids::Closure::{Nothing, Seam};
use crate::solids::*;
use crate::step::{O, Step, X, Y, Z, real, solid_file};
use crate::{Point, read};

fn options(direction: Point, min_draft: f64) -> ModelAnalysisOptions {
    let mut options = ModelAnalysisOptions::default();
    (options.direction, options.min_draft) = (Some(direction), min_draft);
    options
}

/// The only part that has faces.
fn analyze(file: impl AsRef<[u8]>, direction: Point, min_draft: f64) -> PartAnalysis {
    let parts = read(file).analyze(&options(direction, min_draft), &Context::new()).unwrap().parts;
    parts.into_iter().find(|part| !part.faces.is_empty()).unwrap()
}

fn first_face(file: impl AsRef<[u8]>, direction: Point) -> FaceAnalysis {
    analyze(file, direction, 1.0).faces.remove(0).unwrap()
}

fn sheet_file(face: impl FnOnce(&Step) -> String) -> String {
    let step = Step::new();
    step.part("sheet", &[step.sheet(&[face(&step)])]);
    step.text()
}

/// The files have 16 digits, and so the figure is known to a little less.
#[track_caller]
fn assert_holds(found: Extremum, truth: f64, width: f64) {
    let rounding = 1e-12 * truth.abs().max(1.0);
    assert!(found.low - rounding <= truth && truth <= found.high + rounding, "{truth} is not in {found:?}");
    assert!(found.high - found.low <= width, "{found:?}");
}

#[track_caller]
fn assert_radii(face: &FaceAnalysis, radii: [Option<f64>; 2]) {
    for (found, truth) in [face.convex, face.concave].into_iter().zip(radii) {
        assert_eq!(found.is_some(), truth.is_some(), "{face:?}");
        found.zip(truth).into_iter().for_each(|(found, truth)| assert_holds(found, truth, 0.01 * truth));
    }
    assert!(face.accurate && face.has_area, "{face:?}");
}

#[track_caller]
fn assert_draft(face: &FaceAnalysis, angles: [f64; 2]) {
    let draft = face.draft.unwrap();
    for (found, truth) in [draft.lowest, draft.highest].into_iter().zip(angles) {
        assert_holds(found, truth, (1.01e-3 * truth.abs()).max(0.0201));
    }
}

#[test]
fn every_kind_of_surface_has_its_radii() {
    let known = [
        ("cylinder", [Some(2.0), None]),
        ("spline\"", [Some(2.0), None]),
        ("two offsets", [Some(2.0), None]),
        ("extruded circle", [Some(2.0), None]),
        ("replica", [Some(2.0), None]),
        ("spline prism", [Some(0.5), None]),
        ("parabola", [Some(0.5), None]),
        ("ellipse", [Some(0.5), None]),
        ("hyperbola", [Some(1.0), None]),
        ("polyline", [None, None]),
        ("composite", [Some(1.0), None]),
        ("tube with holes", [Some(2.0), None]),
        ("torus with a hole", [Some(1.0), Some(2.0)]),
    ];
    for (name, radii) in known {
        let cases: Vec<_> = all_cases().filter(|case| case.name.contains(name)).collect();
        assert!(!cases.is_empty(), "{name}");
        for case in cases {
            let face = first_face(&case.file, Z);
            assert_radii(&face, radii);
            assert!(face.singular.is_empty(), "{}", case.name);
        }
    }
    let ball = first_face(solid_file(|step| sphere(step, 19.0, Nothing)), Z);
    assert_holds(ball.convex.unwrap(), 19.0, 1e-9);
    assert!(ball.concave.is_none() && ball.singular.is_empty());
    let ring = first_face(solid_file(|step| torus(step, Seam)), Z);
    assert_holds(ring.convex.unwrap(), 1.0, 2e-6);
    assert_holds(ring.concave.unwrap(), 2.0, 4e-6);
    let [x, y, z] = ring.concave.unwrap().point;
    assert!(distance(&[x.hypot(y), z], &[2.0, 0.0]) < 0.01);
}

#[test]
fn the_normals_of_a_mesh_lie_within_the_draft_and_reach_it() {
    let direction = [2.0 / 7.0, -3.0 / 7.0, 6.0 / 7.0];
    for case in all_cases() {
        let (model, cx) = (read(&case.file), Context::new());
        let meshed = model.mesh(if case.name.contains("inches") { 0.05 } else { 0.002 }, 1 << 20, &cx).unwrap();
        let (meshed, found) = (&meshed.parts[0], analyze(&case.file, direction, 1.0));
        for (share, face) in meshed.faces.iter().zip(found.faces) {
            let (corners, draft) =
                (&meshed.mesh.corners[share.clone().unwrap().triangles], face.unwrap().draft.unwrap());
            let normals = corners.iter().flatten().map(|&corner| meshed.mesh.normals[corner as usize]);
            let angles =
                normals.map(|normal| (0..3).map(|k| normal[k] * direction[k]).sum::<f64>().asin().to_degrees());
            let [low, high] = angles.fold([90.0_f64, -90.0], |[low, high], angle| [low.min(angle), high.max(angle)]);
            assert!(draft.lowest.low - 1e-9 <= low && high <= draft.highest.high + 1e-9, "{}: {draft:?}", case.name);
            assert!(low < draft.lowest.high + 6.0 && high > draft.highest.low - 6.0, "{}: {draft:?}", case.name);
        }
    }
}

#[test]
fn a_void_is_concave_and_totals_name_their_faces() {
    let void = all_cases().find(|case| case.name == "void").unwrap();
    let part = analyze(void.file, Z, 1.0);
    let (radius, face) = part.concave.unwrap();
    assert_holds(radius, 2.0, 1e-9);
    assert!(part.convex.is_none() && face == 6);

    let step = Step::new();
    let solids = [5.0, 3.0, 4.0].map(|radius| step.solid(&cylinder(&step, radius, 1.0, Seam)));
    step.part("three", &solids);
    let (radius, face) = analyze(step.text(), Z, 1.0).convex.unwrap();
    assert_holds(radius, 3.0, 1e-9);
    assert_eq!(face, 3);
}

#[test]
fn only_the_trimmed_part_counts() {
    let [major, minor] = crate::sheets::RADII;
    let whole = [[0.0, 360.0], [0.0, 360.0]];
    // The second face ends on the knot line beyond which the torus is a saddle.
    for (tube, concave) in [([10.0, 60.0], None), ([0.0, 90.0], None), ([30.0, 120.0], Some(2.0 * major - minor))] {
        let face = first_face(patch_of_torus([[20.0, 70.0], tube], whole), Z);
        assert_radii(&face, [Some(minor), concave]);
        assert_draft(&face, [tube[0], tube[1].min(90.0)]);
    }
    let cap = first_face(cap_of_sphere(true), Z);
    assert_radii(&cap, [Some(50.0), None]);
    assert_holds(cap.draft.unwrap().lowest, 0.8_f64.asin().to_degrees(), 0.06);
}

#[test]
fn a_slanting_edge_sets_the_smallest_radius_of_a_cone() {
    // The plane z = 3 + x / 2 cuts the cone x² + y² = z² in an ellipse from (−2, 0, 2) to (6, 0, 6).
    let file = sheet_file(|step| {
        let vertex = step.vertex([2.0, 12.0_f64.sqrt(), 4.0]);
        let axes = [[2.0, 0.0, 4.0], [-1.0, 0.0, 2.0], [2.0, 0.0, 1.0]];
        let ellipse = step.shape("ELLIPSE", axes, &[20.0_f64.sqrt(), 12.0_f64.sqrt()]);
        let rims = [step.edge(&vertex, &vertex, &ellipse, true), step.circle([8.0, 0.0, 8.0], [0.0, 0.0, 8.0], Z)];
        let cone = step.shape("CONICAL_SURFACE", [[0.0, 0.0, 8.0], Z, X], &[8.0, 45.0_f64.to_radians()]);
        step.face(&cone, true, &[step.bound(&[(&rims[0], true)]), step.bound(&[(&rims[1], false)])])
    });
    let face = first_face(file, Z);
    assert_holds(face.convex.unwrap(), 8.0_f64.sqrt(), 2e-3);
    assert!(distance(&face.convex.unwrap().point, &[-2.0, 0.0, 2.0]) < 0.2 && face.singular.is_empty());
    assert_draft(&face, [-45.0; 2]);
}

#[test]
fn the_apex_of_a_cone_is_listed_and_marks_its_radius() {
    let face = first_face(solid_file(|step| cone(step, Seam)), Z);
    assert!(face.singular.len() == 1 && distance(&face.singular[0], &O) < 0.01, "{face:?}");
    let radius = face.convex.unwrap();
    assert!(radius.is_beside_singular && (1e-4..0.1).contains(&radius.low), "{radius:?}");
    assert_holds(radius, 1.25 * radius.point[0].hypot(radius.point[1]), 1e-4);
}

#[test]
fn a_face_with_exactly_the_least_draft_is_not_below_it() {
    let angle = 0.6_f64.asin().to_degrees();
    for (limit, is_below) in [(1.0, false), (angle, false), (angle + 0.003, true)] {
        let part = analyze(solid_file(|step| cone(step, Nothing)), [0.0, 0.0, 5.0], limit);
        let [side, top] = [0, 1].map(|face| part.faces[face].clone().unwrap());
        assert_draft(&side, [-angle; 2]);
        assert_draft(&top, [90.0; 2]);
        assert_eq!([side, top].map(|face| face.draft.unwrap().is_below), [is_below, false]);
    }
    let faces = analyze(solid_file(|step| block(step, [O, [1.0; 3]])), Y, 1.0).faces;
    let below: Vec<_> = faces.into_iter().map(|face| face.unwrap().draft.unwrap().is_below).collect();
    assert_eq!(below, [true, true, false, false, true, true]);
}

#[test]
fn the_direction_is_taken_in_each_placement() {
    let step = Step::new();
    let (peg, rack) = (step.part("peg", &[step.solid(&cylinder(&step, 2.0, 5.0, Seam))]), step.part("rack", &[]));
    for degrees in [10.0_f64, 30.0] {
        let (sine, cosine) = degrees.to_radians().sin_cos();
        step.place(&rack, &peg, "peg", [O, [0.0, sine, cosine], X]);
    }
    let part = analyze(step.text(), Z, 1.0);
    assert_draft(part.faces[0].as_ref().unwrap(), [-30.0, 30.0]);
    assert_draft(part.faces[2].as_ref().unwrap(), [60.0, 80.0]);
}

#[test]
fn a_ruled_surface_has_its_radii_as_it_is_scaled() {
    // Lines between unit circles that are turned by a right angle make the hyperboloid x² + y² = (1 + z²) / 2.
    let mut writer = Writer::default();
    let [low, high] = [(-1.0, 0.0), (1.0, std::f64::consts::FRAC_PI_2)].map(|(z, angle)| writer.circle(1.0, z, angle));
    let ruled = writer.add(118, 1, format!("{low},{high},0,0"));
    let figure = writer.add(308, 0, format!("0,5HTower,1,{ruled}"));
    writer.add(408, 0, format!("{figure},0.,0.,0.,10."));
    let face = first_face(writer.file("1.,2,2HMM", 1e-6), Z);
    assert_radii(&face, [Some(50.0_f64.sqrt()), Some(200.0_f64.sqrt())]);
    let steepest = 0.2_f64.sqrt().asin().to_degrees();
    assert_draft(&face, [-steepest, steepest]);
}

#[test]
fn an_offset_curve_changes_the_radius_of_its_extrusion() {
    // The parabola y = 1 − x² has the radius 1/2 at its top, and its normals at the ends are (±2, 1) / √5.
    let [x, y] = [1.0 + 0.5 / 5.0_f64.sqrt(), 0.25 / 5.0_f64.sqrt()];
    let offset = |step: &Step, z: f64| {
        let parabola = step.bezier(&[[1.0, 0.0, z], [0.0, 2.0, z], [-1.0, 0.0, z]]);
        step.add(format!("OFFSET_CURVE_3D('',{parabola},{},.F.,{})", real(-0.25), step.direction(Z)))
    };
    let face = first_face(solid_file(|step| prism(step, |z| offset(step, z), [[x, y], [-x, y]])), Y);
    assert_radii(&face, [Some(0.75), None]);
    assert_draft(&face, [0.5_f64.atan().to_degrees(), 90.0]);
}

#[test]
fn an_offset_of_a_tight_bend_is_not_taken_for_singular() {
    // At its top each arch has the speed v and the acceleration a across that, and so the radius v² / a.
    for (shoulder, radius) in [(1.0, 0.5), (0.2, 0.18), (-0.2, 0.08)] {
        let arch =
            |step: &Step, z| step.bezier(&[[1.0, 0.0, z], [shoulder, 3.0, z], [-shoulder, 3.0, z], [-1.0, 0.0, z]]);
        let [x, y] = [3.0, 1.0 - shoulder].map(|along| 0.05 * along / f64::hypot(3.0, 1.0 - shoulder));
        let offset =
            |step: &Step, z| step.add(format!("OFFSET_CURVE_3D('',{},-0.05,.F.,{})", arch(step, z), step.direction(Z)));
        let swept = |step: &Step| prism(step, |z| offset(step, z), [[1.0 + x, y], [-1.0 - x, y]]);
        let step = Step::new();
        let basis = step.add(format!("SURFACE_OF_LINEAR_EXTRUSION('',{},{})", arch(&step, 0.0), step.vector(Z)));
        step.part("part", &[step.solid(&swept(&step))]);
        let file = step.text();
        // The second file has an offset of the first extrusion in place of the other.
        let record = file.rfind("SURFACE_OF_LINEAR_EXTRUSION").unwrap();
        let own = &file[record..][..file[record..].find(';').unwrap()];
        for file in [file.replace(own, &format!("OFFSET_SURFACE('',{basis},0.05,.F.)")), file.clone()] {
            let face = first_face(file, Y);
            assert_holds(face.convex.unwrap(), radius + 0.05, 1e-4);
            assert!(face.singular.is_empty() && face.accurate, "{face:?}");
        }
    }
}

/// A face on z = c y² / 2 for x from 0 to 3 and y up to 1, times a `size`. Its lower edge has these control values of y.
fn trough(step: &Step, size: f64, c: f64, lower: [f64; 4]) -> String {
    let row =
        |x: f64| [[-1.0, 0.5], [0.0, -0.5], [1.0, 0.5]].map(|[y, z]| ([x, y, c * z].map(|t| size * t), 1.0)).to_vec();
    let binomial = |n: usize, k: usize| (0..k).fold(1.0, |product, i| product * (n - i) as f64 / (i + 1) as f64);
    // The square of a cubic has the degree 6, and its product with 1 is the cubic at that degree.
    let product = |a: [f64; 4], b: [f64; 4], k: usize| {
        let term = |i: usize| binomial(3, i) * binomial(3, k - i) * a[i] * b[k - i];
        (k.saturating_sub(3)..=k.min(3)).map(term).sum::<f64>() / binomial(6, k)
    };
    let point = |k: usize| [0.5 * k as f64, product(lower, [1.0; 4], k), 0.5 * c * product(lower, lower, k)];
    let on = |x: f64, y: f64| [x, y, 0.5 * c * y * y].map(|t| size * t);
    let [a, b, d, e] = [on(0.0, lower[0]), on(3.0, lower[3]), on(3.0, 1.0), on(0.0, 1.0)].map(|at| step.vertex(at));
    let wavy = step.edge(&a, &b, &step.bezier(&(0..7).map(|k| point(k).map(|t| size * t)).collect::<Vec<_>>()), true);
    let side =
        |x: f64, y: f64| step.bezier(&[on(x, y), [x, 0.5 * (y + 1.0), 0.5 * c * y].map(|t| size * t), on(x, 1.0)]);
    let [left, right] = [step.edge(&a, &e, &side(0.0, lower[0]), true), step.edge(&b, &d, &side(3.0, lower[3]), true)];
    let outline = step.bound(&[(&wavy, true), (&right, true), (&step.line(&d, &e), true), (&left, false)]);
    step.face(&surface(step, [1, 2], &[row(0.0), row(3.0)]), true, &[outline])
}

#[test]
fn small_faces_of_a_large_part_keep_their_edges_and_their_radii() {
    let step = Step::new();
    let faces = [trough(&step, 1.0, 1.0, [0.1, 0.4, -0.2, 0.1]), trough(&step, 1000.0, 1.0, [0.0; 4])];
    step.part("part", &[step.sheet(&faces)]);
    // The edge is y = 0.1 + 0.9 t (1 − t) (1 − 2 t), which has its inflection in the middle.
    let (face, lowest) = (first_face(step.text(), opposite(Y)), 0.1 - 0.15 / 3.0_f64.sqrt());
    assert_draft(&face, [lowest.atan().to_degrees(), 45.0]);
    assert!(face.draft.unwrap().is_below);

    let step = Step::new();
    let faces = [trough(&step, 0.002, 1e-4, [0.0; 4]), trough(&step, 10.0, 0.1, [0.0; 4])];
    step.part("part", &[step.sheet(&faces)]);
    assert_holds(analyze(step.text(), Z, 1.0).concave.unwrap().0, 20.0, 0.2);
}

#[test]
fn the_knots_of_an_offset_are_found_in_its_next_period() {
    // With this first knot, a knot that is shifted by the period and back is no longer the same number.
    let offset = |step: &Step| step.add(format!("OFFSET_SURFACE('',{},0.5,.F.)", spline_cylinder(step, 1.5, 5.0)));
    let file = solid_file(|step| cylinder_on(step, &offset(step), 2.0, 5.0, Nothing));
    let face = first_face(file.replace("(0.,1.,2.,3.,4.)", "(1.E-8,1.,2.,3.,4.)"), [1.0, 2.0, 3.0]);
    let steepest = (5.0_f64 / 14.0).sqrt().asin().to_degrees();
    assert_draft(&face, [-steepest, steepest]);
}

#[test]
fn a_face_fails_alone_and_bad_options_are_refused() {
    let file = solid_file(|step| cylinder(step, 2.0, 5.0, Seam)).replacen("=PLANE", "=PLANK", 1);
    let part = analyze(&file, Z, 1.0);
    assert_eq!(part.faces.iter().map(Result::is_ok).collect::<Vec<_>>(), [true, false, true]);
    assert_holds(part.convex.unwrap().0, 2.0, 1e-9);

    let (model, mut cx) = (read(&file), Context::new());
    for bad in [options(O, 1.0), options([f64::NAN; 3], 1.0), options(Z, 90.0), options(Z, -1.0)] {
        assert!(matches!(model.analyze(&bad, &cx), Err(Error::InvalidInput(_))));
    }
    let alone = model.analyze(&options(Z, 1.0), &cx);
    cx.set_threads(2);
    assert_eq!(model.analyze(&options(Z, 1.0), &cx), alone);
    cx.set_progress(Some(Box::new(|_| false)));
    assert_eq!(model.analyze(&options(Z, 1.0), &cx), Err(Error::Cancelled));
}
