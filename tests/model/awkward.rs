//! Faces on which finding the region or placing the triangles has gone wrong.

use std::f64::consts::{PI, TAU};

use bezkit::cad::{self, CheckOptions, Format};
use bezkit::{Context, Geometry, Knots, Spline, text};

use crate::iges_shapes::{Writer, assert_about, measures};
use crate::step::{O, Step, X, Y, Z, reals};
use crate::{Point, read};

fn standing_alone(surface: &Spline) -> Vec<u8> {
    cad::write(&[text::Item::new("sheet", surface.clone())], Format::Iges, 1e-6, &Context::new()).unwrap()
}

fn sheet(faces: impl FnOnce(&Step) -> Vec<String>) -> String {
    let step = Step::new();
    step.part("part", &[step.sheet(&faces(&step))]);
    step.text()
}

#[test]
fn creases_and_short_fast_spans_take_about_as_many_triangles_as_a_mesh_span_by_span() {
    let (cx, mut random) = (&Context::new(), fastrand::Rng::with_seed(1));
    for width in [0.3, 1e-2, 1e-5] {
        let creased = [vec![0.0; 4], vec![0.3; 3], vec![0.3 + width], vec![1.0; 4]].concat();
        let knots = vec![Knots::new(3, creased).unwrap(), Knots::clamped_uniform(3, 5).unwrap()];
        let points = (0..40).flat_map(|k| [f64::from(k / 5), f64::from(k % 5), random.f64()]).collect();
        let surface = Spline::new(knots, 3, points, None).unwrap();
        let as_face = read(standing_alone(&surface)).mesh(0.01, 100_000, cx).unwrap().parts.remove(0).mesh;
        let by_spans = Geometry::from(surface).mesh(0.01, 100_000, cx).unwrap();
        assert!((100..2 * by_spans.triangles.len()).contains(&as_face.triangles.len()), "{width}");
    }
}

#[test]
fn a_surface_that_is_one_point_has_no_triangles_and_no_fault() {
    let knots = Knots::clamped_uniform(1, 2).unwrap();
    let point = Spline::new(vec![knots; 2], 3, [196.0, 0.0, 2.0].repeat(4), None).unwrap();
    let part = read(standing_alone(&point)).mesh(0.01, 100, &Context::new()).unwrap().parts.remove(0);
    assert!(part.faces[0].as_ref().unwrap().triangles.is_empty());
}

#[test]
fn an_edge_stays_on_its_own_turn_of_a_thread() {
    // A ramp of 20 turns with 16 sides each, whose pitch is far below the length of a side.
    let corner = |k: usize, radius: f64| {
        let angle = k as f64 * TAU / 16.0;
        [radius * angle.cos(), radius * angle.sin(), 1e-3 * k as f64]
    };
    let file = sheet(|step| {
        let rails = [3.0, 2.0].map(|radius| Vec::from_iter((0..=320).map(|k| step.point(corner(k, radius)))));
        let rows = Vec::from_iter((0..=320).map(|k| format!("({},{})", rails[0][k], rails[1][k]))).join(",");
        let (repeats, knots) = (format!("2,{}2", "1,".repeat(319)), reals(&Vec::from_iter((0..=320).map(f64::from))));
        let surface = step.add(format!(
            "B_SPLINE_SURFACE_WITH_KNOTS('',1,1,({rows}),.UNSPECIFIED.,.F.,.F.,.F.,({repeats}),(2,2),({knots}),(0.,1.),$)"
        ));
        let [outer, inner] = rails.map(|rail| step.add(format!("POLYLINE('',({}))", rail.join(","))));
        let [a, b, c, d] =
            [(0, 3.0), (320, 3.0), (320, 2.0), (0, 2.0)].map(|(k, radius)| step.vertex(corner(k, radius)));
        let edges =
            [step.edge(&a, &b, &outer, true), step.line(&b, &c), step.edge(&c, &d, &inner, false), step.line(&d, &a)];
        vec![step.face(&surface, true, &[step.bound(&edges.each_ref().map(|edge| (&**edge, true)))])]
    });
    assert_about(measures(&read(file)).area, 320.0 * 0.5 * (9.0 - 4.0) * (TAU / 16.0).sin());
}

#[test]
fn a_sharp_corner_at_a_pole_is_not_taken_for_the_rest_of_the_sphere() {
    // Two arcs leave the north pole of the unit sphere and meet again on it. Their planes share the chord to `far`, and
    // are tilted by nearly the same angle.
    let far = [0.6_f64.sin(), 0.0, 0.6_f64.cos()];
    for tilts in [[0.9_f64, 0.95], [-0.95, -0.9], [0.5, 0.51]] {
        let normals = tilts.map(|tilt| [tilt.sin() * 0.3_f64.sin(), tilt.cos(), tilt.sin() * 0.3_f64.cos()]);
        let area = |is_swapped: bool| {
            let file = sheet(|step| {
                let (pole, end) = (step.vertex(Z), step.vertex(far));
                let [a, b] = normals.map(|normal: Point| step.arc(&pole, &end, normal.map(|x| x * normal[2]), normal));
                let sphere = step.shape("SPHERICAL_SURFACE", [O, Z, X], &[1.0]);
                vec![step.face(&sphere, true, &[step.bound(&[(&a, is_swapped), (&b, !is_swapped)])])]
            });
            measures(&read(file)).area
        };
        // The arc with the greater tilt bulges further to the right, so the sliver lies on its left.
        assert!(area(false) < 0.02 && area(false) > 0.0, "{tilts:?}");
        assert_about(area(false) + area(true), 4.0 * PI);
    }
}

#[test]
fn the_range_of_a_closed_spline_may_run_past_its_seam() {
    // A tube of height 1 over a square with the diagonals 2, whose knots run from 0 to 4, and its range from 1 to 5.
    let square = [X, Y, [-1.0, 0.0, 0.0], [0.0, -1.0, 0.0], X];
    let points = reals(&[0.0, 1.0].map(|z| square.map(|[x, y, _]| [x, y, z])).concat().concat());
    let mut writer = Writer::default();
    writer.add(128, 0, format!("4,1,1,1,1,0,1,1,0,0,0,1,2,3,4,4,0,0,1,1,{}{points},1,5,0,1", "1,".repeat(10)));
    assert_about(measures(&writer.model()).area, 4.0 * 2.0_f64.sqrt());
}

#[test]
fn a_slit_between_sewn_faces_in_one_plane_is_a_gap() {
    let mut writer = Writer::default();
    for [left, right] in [[0.0, 4.0], [4.01, 8.0]] {
        writer.patch([[left, 0.0, 0.0], [right, 0.0, 0.0], [right, 6.0, 0.0], [left, 6.0, 0.0]]);
        let outline = writer.outline(&[[left, 0.0, 5.0], [right, 0.0, 5.0], [right, 6.0, 5.0], [left, 6.0, 5.0]]);
        writer.level(5.0, outline);
    }
    let check = writer.sewn(Some(0.02)).check(&CheckOptions::default(), &Context::new()).unwrap();
    let shared = Vec::from_iter(check.edges.iter().filter(|edge| edge.faces.len() == 2));
    assert_eq!(shared.len(), 2);
    shared.iter().for_each(|edge| assert!((edge.gap - 0.01).abs() < 1e-9, "{edge:?}"));
}
