//! What exporters get wrong in faces and loops: what is put right, and what is named.

use bezkit::{Context, Error};

use crate::iges_shapes::{assert_about, assert_encloses, measures};
use crate::solids::{Closure, block, cylinder};
use crate::step::{O, Step, X, Y, Z, solid_file};
use crate::{counts, read, try_read};

const SQUARE: [[f64; 3]; 4] = [O, X, [1.0, 1.0, 0.0], Y];

fn sheet_file(face: impl FnOnce(&Step) -> String) -> String {
    let step = Step::new();
    step.part("sheet", &[step.sheet(&[face(&step)])]);
    step.text()
}

/// The unit square, whose loop has some of its four sides, each with a direction.
fn square(uses: &[(usize, bool)]) -> String {
    sheet_file(|step| {
        let corners = SQUARE.map(|corner| step.vertex(corner));
        let sides = [0, 1, 2, 3].map(|k| step.line(&corners[k], &corners[(k + 1) % 4]));
        step.flat(O, Z, &uses.iter().map(|&(side, is_forward)| (&*sides[side], is_forward)).collect::<Vec<_>>())
    })
}

#[track_caller]
fn assert_is_square(file: String) {
    let model = read(file);
    assert_eq!(model.parts()[0].edge_count(), 4);
    assert_about(measures(&model).area, 1.0);
    assert_about(measures(&model).rim, 4.0);
    let mesh = model.mesh(0.1, 100, &Context::new()).unwrap().parts.remove(0).mesh;
    assert!(mesh.normals.iter().all(|&normal| normal == Z));
}

#[track_caller]
fn only_fault(file: String) -> String {
    let model = read(file);
    let faults: Vec<_> = model.parts()[0].faces().iter().filter_map(|face| face.fault()).collect();
    assert_eq!(faults.len(), 1, "{faults:?}");
    faults[0].to_string()
}

#[test]
fn the_vertices_put_a_loop_in_order() {
    assert_is_square(square(&[(3, true), (2, true), (1, true), (0, true)]));
    assert_is_square(square(&[(0, true), (2, true), (1, true), (3, true)]));
    assert_is_square(square(&[(0, false), (1, true), (2, true), (3, true)]));
}

#[test]
fn copies_of_a_vertex_are_one_and_an_edge_that_is_a_point_is_none() {
    assert_is_square(sheet_file(|step| {
        let [a, b, c, d] = [0, 1, 2, 3].map(|k| step.line(&step.vertex(SQUARE[k]), &step.vertex(SQUARE[(k + 1) % 4])));
        let corner = step.vertex(X);
        let point = step.edge(&corner, &corner, &step.bezier(&[X, X]), true);
        step.flat(O, Z, &[&a, &point, &b, &c, &d].map(|edge| (&**edge, true)))
    }));
}

#[test]
fn the_vertices_decide_the_direction_and_the_ends_on_an_open_curve() {
    assert_is_square(sheet_file(|step| {
        let corners = SQUARE.map(|corner| step.vertex(corner));
        let a = step.edge(&corners[0], &corners[1], &step.bezier(&[[3.0, 0.0, 0.0], O, [-1.0, 0.0, 0.0]]), true);
        let b = step.edge(&corners[1], &corners[2], &step.bezier(&[X, SQUARE[2]]), false);
        let [c, d] = [2, 3].map(|k| step.line(&corners[k], &corners[(k + 1) % 4]));
        step.flat(O, Z, &[&a, &b, &c, &d].map(|edge| (&**edge, true)))
    }));
}

#[test]
fn an_edge_may_cross_the_seam_of_a_closed_curve_either_way() {
    for is_with_curve in [true, false] {
        let model = read(sheet_file(|step| {
            // The loop follows the square from the middle of its top to the middle of its right side.
            let mut corners = [0, 1, 2, 3, 0].map(|k| step.point(SQUARE[k]));
            if !is_with_curve {
                corners.reverse();
            }
            let knots = "(2,1,1,1,2),(0.,1.,2.,3.,4.),.UNSPECIFIED.";
            let curve = step
                .add(format!("B_SPLINE_CURVE_WITH_KNOTS('',1,({}),.UNSPECIFIED.,.T.,.F.,{knots})", corners.join(",")));
            let [from, to] = [[0.5, 1.0, 0.0], [1.0, 0.5, 0.0]].map(|point| step.vertex(point));
            step.flat(O, Z, &[(&step.edge(&from, &to, &curve, is_with_curve), true), (&step.line(&to, &from), true)])
        }));
        assert_about(measures(&model).area, 7.0 / 8.0);
    }
}

#[test]
fn a_loop_that_is_not_closed_is_a_fault() {
    assert!(only_fault(square(&[(0, true), (1, true), (2, true)])).contains("is not closed"));
}

#[test]
fn a_faulty_face_is_named_and_the_others_are_meshed() {
    let file = solid_file(|step| cylinder(step, 2.0, 5.0, Closure::Seam));
    let record = file.lines().find(|line| line.contains("CYLINDRICAL_SURFACE")).unwrap();
    let (surface, face) =
        (record.split('=').next().unwrap(), file.lines().find(|line| line.contains("=ADVANCED_FACE")));
    for broken in [record.replace("CYLINDRICAL", "DUPIN_CYCLIDE"), record.replace(",2.0", ",0.0")] {
        let model = read(file.replace(record, &broken));
        let (side, meshes) = (&model.parts()[0].faces()[0], model.mesh(0.01, 10_000, &Context::new()).unwrap());
        assert_eq!((counts(&model), Some(side.name())), ([1, 1, 3], face.unwrap().split('=').next()));
        assert!(side.fault().unwrap().to_string().contains(surface), "{:?}", side.fault());
        assert_eq!(meshes.parts[0].faces.iter().map(Result::is_ok).collect::<Vec<_>>(), [false, true, true]);
    }
}

#[test]
fn a_composite_that_doubles_at_each_level_is_a_fault() {
    let file = sheet_file(|step| {
        let curve = (0..30).fold(step.bezier(&[O, X, Y, O]), |below, _| {
            let segment = step.add(format!("COMPOSITE_CURVE_SEGMENT(.CONTINUOUS.,.T.,{below})"));
            step.add(format!("COMPOSITE_CURVE('',({segment},{segment}),.F.)"))
        });
        let vertex = step.vertex(O);
        step.flat(O, Z, &[(&step.edge(&vertex, &vertex, &curve, true), true)])
    });
    assert!(only_fault(file).contains("repeats too much"));
}

#[test]
fn a_resolution_far_from_the_size_does_no_harm() {
    for resolution in ["1.E-30", "100."] {
        let file = solid_file(|step| block(step, [O, [0.01, 1.0, 2.0]]));
        assert_encloses(&read(file.replace("(1.E-6)", &format!("({resolution})"))), 0.02);
    }
}

#[test]
fn a_text_file_holds_no_model() {
    let error = try_read("curve line 1 2 0  0 0 1 1  0 0 0  3 4 0").unwrap_err();
    assert!(matches!(&error, Error::Unsupported(message) if message.contains("STEP and IGES")), "{error}");
}
