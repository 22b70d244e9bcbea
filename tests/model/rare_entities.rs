//! The STEP entities that few exporters write.

use std::f64::consts::PI;

use bezkit::Context;
use bezkit::cad::{Check, Model};

use crate::iges_shapes::{assert_about, assert_encloses, measures};
use crate::solids::{block, opposite};
use crate::step::{O, Step, X, Y, Z, flag, real, reals, solid_file};
use crate::{counts, read};

/// The check of a model in which it finds nothing.
#[track_caller]
fn sound(model: &Model) -> Check {
    let check = model.check(&Default::default(), &Context::new()).unwrap();
    assert_eq!(check.findings, []);
    check
}

/// A torus whose tube has the radius 5.
fn spindle(step: &Step, major: f64, is_outer: Option<bool>) -> String {
    let numbers = format!("'',{},{},5.", step.axes(O, Z, X), real(major));
    step.add(match is_outer {
        Some(is_outer) => format!("DEGENERATE_TOROIDAL_SURFACE({numbers},{})", flag(is_outer)),
        None => format!("TOROIDAL_SURFACE({numbers})"),
    })
}

/// The volume of the lemon of that torus from its equator up to a height, if the major radius is 3.
fn lemon_up_to(z: f64) -> f64 {
    PI * (34.0 * z - z.powi(3) / 3.0 - 3.0 * (z * (25.0 - z * z).sqrt() + 25.0 * (z / 5.0).asin()))
}

#[test]
fn a_degenerate_torus_is_an_apple_or_a_lemon() {
    // Pappus's rule counts the part of the tube beyond the axis as negative.
    let lemon = 2.0 * lemon_up_to(4.0);
    for (is_outer, volume) in [(true, 150.0 * PI * PI + lemon), (false, lemon)] {
        let face =
            |step: &Step| step.face(&spindle(step, 3.0, Some(is_outer)), true, &[step.vertex_bound([0.0, 0.0, 4.0])]);
        assert_encloses(&read(solid_file(|step| vec![face(step)])), volume);
    }
}

#[test]
fn the_normal_of_a_lemon_points_outwards_however_it_is_written() {
    // SolidWorks writes the second form. The tip above the height 3 has a base of radius 1.
    for (major, is_outer) in [(3.0, Some(false)), (-3.0, None)] {
        let file = solid_file(|step| {
            let (centre, surface) = ([0.0, 0.0, 3.0], spindle(step, major, is_outer));
            let rim = step.circle([1.0, 0.0, 3.0], centre, Z);
            vec![
                step.face(&surface, true, &[step.bound(&[(&rim, true)])]),
                step.flat(centre, opposite(Z), &[(&rim, false)]),
            ]
        });
        let model = read(file);
        assert_about(sound(&model).edges[0].kink.unwrap(), (-0.6_f64).acos().to_degrees());
        let (measures, volume) = (measures(&model), lemon_up_to(4.0) - lemon_up_to(3.0));
        assert!(measures.rim == 0.0 && (measures.volume - volume).abs() < 1e-3 * measures.area, "{measures:?}");
    }
}

fn flat_point(step: &Step, at: [f64; 2]) -> String {
    step.add(format!("CARTESIAN_POINT('',({}))", reals(&at)))
}

fn pcurve(step: &Step, surface: &str, curve: String) -> String {
    let representation = step.add(format!("DEFINITIONAL_REPRESENTATION('',({}),$)", step.add(curve)));
    step.add(format!("PCURVE('',{surface},{representation})"))
}

#[test]
fn an_edge_needs_no_curve_in_space() {
    // The rims of a cylinder are an endless line that is used backwards, and a circle in the plane of the top.
    let model = read(solid_file(|step| {
        let (side, lid) = (step.shape("CYLINDRICAL_SURFACE", [O, Z, X], &[2.0]), step.plane([0.0, 0.0, 5.0], Z));
        let [low, high] = [0.0, 5.0].map(|z| step.vertex([0.0, 2.0, z]));
        let backwards = step.add(format!("VECTOR('',{},1.)", step.add("DIRECTION('',(-1.,0.))".into())));
        let line = pcurve(step, &side, format!("LINE('',{},{backwards})", flat_point(step, [0.0; 2])));
        let axes = step.add(format!("AXIS2_PLACEMENT_2D('',{},$)", flat_point(step, [0.0; 2])));
        let circle = pcurve(step, &lid, format!("CIRCLE('',{axes},2.)"));
        // The seam is a part of a longer polyline.
        let ends = [-1.0, 7.0].map(|v| flat_point(step, [PI / 2.0, v])).join(",");
        let seam = pcurve(step, &side, format!("POLYLINE('',({ends}))"));
        let seam = step.edge(&low, &high, &step.add(format!("SURFACE_CURVE('',{seam},({seam}),.PCURVE_S1.)")), true);
        let (bottom, top) = (step.edge(&low, &low, &line, false), step.edge(&high, &high, &circle, true));
        vec![
            step.face(&side, true, &[step.bound(&[(&bottom, true), (&seam, true), (&top, false), (&seam, false)])]),
            step.flat(O, opposite(Z), &[(&bottom, false)]),
            step.face(&lid, true, &[step.bound(&[(&top, true)])]),
        ]
    }));
    let lengths: Vec<_> = sound(&model).edges.iter().map(|edge| edge.length).collect();
    assert!(lengths.len() == 3 && crate::common::distance(&lengths, &[4.0 * PI, 5.0, 4.0 * PI]) < 1e-5, "{lengths:?}");
    assert_encloses(&model, 20.0 * PI);
}

#[test]
fn a_subface_and_its_subedges_take_their_geometry_from_their_parents() {
    // The parent is a disc of radius 2 that faces down, and the subface is the quarter between x and y.
    let step = Step::new();
    let rim = step.circle([-2.0, 0.0, 0.0], O, Z);
    let disc = step.face(&step.plane(O, Z), false, &[step.bound(&[(&rim, false)])]);
    let [centre, from, to] = [O, [2.0, 0.0, 0.0], [0.0, 2.0, 0.0]].map(|point| step.vertex(point));
    let arc = step.add(format!("SUBEDGE('',{},{},{rim})", from.name, to.name));
    let bound = step.bound(&[(&step.line(&centre, &to), true), (&arc, false), (&step.line(&from, &centre), true)]);
    let quarter = step.add(format!("SUBFACE('',({bound}),{disc})"));
    let faces = step.add(format!("CONNECTED_FACE_SET('',({quarter}))"));
    step.part("part", &[step.add(format!("FACE_BASED_SURFACE_MODEL('',({faces}))"))]);
    let model = read(step.text());
    assert_eq!(counts(&model), [1, 0, 1]);
    assert_about(measures(&model).area, PI);
    assert_about(measures(&model).rim, 4.0 + PI);
    let mesh = model.mesh(0.1, 1000, &Context::new()).unwrap().parts.remove(0).mesh;
    assert!(mesh.normals.iter().all(|normal| normal[2] < -0.99), "{:?}", mesh.normals);
}

#[test]
fn a_replica_is_a_placed_and_scaled_copy_of_its_solid() {
    let step = Step::new();
    let solid = step.solid(&block(&step, [O, [1.0, 2.0, 3.0]]));
    let ([x, y, z], origin) = ([Y, opposite(X), Z].map(|axis| step.direction(axis)), step.point([10.0, 0.0, 0.0]));
    let operator = step.add(format!("CARTESIAN_TRANSFORMATION_OPERATOR_3D('','','',{x},{y},{origin},2.,{z})"));
    step.part("part", &[step.add(format!("SOLID_REPLICA('',{solid},{operator})")), solid]);
    let model = read(step.text());
    assert_eq!((counts(&model), measures(&model).bounds), ([2, 2, 12], [O, [10.0, 2.0, 6.0]]));
    assert_encloses(&model, 6.0 + 48.0);
}
