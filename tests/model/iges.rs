//! The faces, solids and subfigures of IGES files.

use std::f64::consts::{PI, TAU};

use bezkit::Error;

use crate::Point;
use crate::iges_shapes::*;

#[test]
fn a_solid_is_closed_and_its_surfaces_are_no_faces_of_their_own() {
    let mut writer = Writer::default();
    writer.cube(2.0);
    assert_eq!(census(&writer.model()), [1, 6, 12]);
    assert_encloses(&writer.model(), 8.0);
    // The model is twice as large as the part, and in inches.
    assert_encloses(&read(&writer.file("2.,1,2HIN", 1e-6), None).unwrap(), 25.4_f64.powi(3));
}

#[test]
fn a_void_takes_from_the_volume_and_a_shell_alone_is_no_solid() {
    let mut writer = Writer::default();
    let [outer, void] = [writer.shell([0.0; 3], [3.0; 3]), writer.shell([1.0; 3], [2.0; 3])];
    assert_eq!(census(&writer.model()), [0, 12, 24]);
    writer.add(186, 0, format!("{outer},1,1,{void},0"));
    assert_eq!(census(&writer.model()), [1, 12, 24]);
    assert_encloses(&writer.model(), 26.0);
}

/// A cylinder or a cone of type `kind` around the z axis, whose reference direction is x.
fn analytic(writer: &mut Writer, kind: u32, sizes: &str) -> usize {
    let origin = writer.add(116, 0, "0.,0.,0.".into());
    let [axis, reference] = ["0.,0.,1.", "1.,0.,0."].map(|direction| writer.add(123, 0, direction.into()));
    writer.add(kind, 1, format!("{origin},{axis},{sizes},{reference}"))
}

#[test]
fn a_loop_may_hold_the_apex_of_a_cone_as_a_vertex() {
    let mut writer = Writer::default();
    let (cone, rim) = (analytic(&mut writer, 194, "0.,45."), writer.circle(2.0, 2.0, 0.0));
    let (seam, vertices) = (writer.line([0.0; 3], [2.0, 0.0, 2.0]), writer.add(502, 1, "2,0.,0.,0.,2.,0.,2.".into()));
    let edges = writer.add(504, 1, format!("2,{seam},{vertices},1,{vertices},2,{rim},{vertices},2,{vertices},2"));
    let ring = writer.add(508, 1, format!("4,1,{vertices},1,1,0,0,{edges},1,1,0,0,{edges},2,0,0,0,{edges},1,0,0"));
    writer.add(510, 1, format!("{cone},1,1,{ring}"));
    assert_eq!(census(&writer.model()), [0, 1, 2]);
    assert_about(measures(&writer.model()).area, PI * 2.0 * 8.0_f64.sqrt());
}

#[test]
fn cylinders_are_trimmed_in_their_own_parameters() {
    // A revolution has the angle second and in radians, and a cylinder has it first and in degrees.
    for is_revolution in [true, false] {
        let mut writer = Writer::default();
        let (surface, low, high) = if is_revolution {
            let (axis, profile) =
                (writer.line([0.0; 3], [0.0, 0.0, 1.0]), writer.line([2.0, 0.0, 0.0], [2.0, 0.0, 6.0]));
            (writer.add(120, 0, format!("{axis},{profile},0.,{TAU}")), [0.0, 0.0, 0.0], [0.5, PI / 2.0, 0.0])
        } else {
            (analytic(&mut writer, 192, "2."), [0.0, 0.0, 0.0], [90.0, 3.0, 0.0])
        };
        let outline = writer.outline(&sides(low, high)[1]);
        let boundary = writer.add(142, 0, format!("0,{surface},{outline},0,1"));
        writer.add(144, 0, format!("{surface},1,0,{boundary}"));
        let measures = measures(&writer.model());
        assert_eq!(writer.model().counts().faces, 1);
        assert_about(measures.area, 3.0 * PI);
        measures.bounds[1].into_iter().zip([2.0, 2.0, 3.0]).for_each(|(found, corner)| assert_about(found, corner));
    }
}

#[test]
fn each_kind_of_bounded_surface_has_its_hole() {
    for kind in [144, 143, 402] {
        let (mut writer, square) = (Writer::default(), sides([-2.0, -2.0, 0.0], [2.0, 2.0, 0.0])[1]);
        let hole = writer.circle(1.0, 0.0, 0.0);
        let face = match kind {
            144 => {
                let surface = writer.patch(square);
                let boundary = writer.add(142, 0, format!("0,{surface},0,{hole},2"));
                writer.add(144, 0, format!("{surface},0,1,0,{boundary}"))
            }
            143 => {
                let surface = writer.patch(square.map(|corner| corner.map(|x| 2.0 * x)));
                // Each line is written backwards.
                let lines = [0, 1, 2, 3].map(|k| format!(",{},2,0", writer.line(square[(k + 1) % 4], square[k])));
                let outer = writer.add(141, 0, format!("0,1,{surface},4{}", lines.concat()));
                let inner = writer.add(141, 0, format!("0,1,{surface},1,{hole},2,0"));
                writer.add(143, 0, format!("0,{surface},2,{outer},{inner}"))
            }
            _ => {
                let outline = writer.outline(&square);
                let [parent, child] = [outline, hole].map(|curve| writer.level(0.0, curve));
                writer.add(402, 9, format!("1,1,{parent},{child}"))
            }
        };
        writer.entity(face).matrix = writer.matrix(UNTURNED, [0.0, 0.0, 5.0]);
        // An endless plane is no face.
        writer.add(108, 0, "0.,0.,1.,7.,0,0.,0.,0.,0.".into());
        let measures = measures(&writer.model());
        assert_eq!(census(&writer.model()), [0, 1, 5], "{kind}");
        assert_about(measures.area, 16.0 - PI);
        assert_eq!(measures.bounds, [[-2.0, -2.0, 5.0], [2.0, 2.0, 5.0]], "{kind}");
    }
}

#[test]
fn nested_subfigures_are_scaled_then_shifted_then_transformed() {
    let mut writer = Writer::default();
    let cube = writer.cube(1.0);
    writer.entity(cube).matrix = writer.matrix(UNTURNED, [1.0, 0.0, 0.0]);
    let inner = writer.add(308, 0, format!("0,4HCube,1,{cube}"));
    let copies = [0.0, 5.0].map(|z| writer.add(408, 0, format!("{inner},0.,0.,{z:?},2.")));
    let outer = writer.add(308, 0, format!("1,4HPair,{}", counted(&copies)));
    let top = writer.add(408, 0, format!("{outer},10.,0.,0."));
    writer.entity(top).matrix = writer.matrix([[0.0, -1.0, 0.0], [1.0, 0.0, 0.0], [0.0, 0.0, 1.0]], [0.0; 3]);
    writer.name(top, "Left pair");
    // A layer that lists the cube places no further one.
    writer.add(402, 7, counted(&[cube, top]));
    let model = read(&writer.file("1.,10,2HCM", 1e-6), None).unwrap();
    assert_eq!((census(&model), model.counts().parts), ([2, 12, 12], 2));
    let names: Vec<_> = model.instances().iter().map(|instance| &instance.name).collect();
    assert_eq!(names, ["A", "Left pair", "Cube", "Cube"]);
    assert_encloses(&model, 16_000.0);
    assert_eq!(measures(&model).bounds, [[-20.0, 120.0, 0.0], [0.0, 140.0, 70.0]]);
}

#[test]
fn arrays_and_solid_assemblies_place_copies() {
    type Case = (u32, fn(usize, usize) -> String, usize, Point);
    let cases: [Case; 5] = [
        // Three columns and two rows, without the last column.
        (412, |cube, _| format!("{cube},1.,0.,0.,0.,3,2,2.,3.,0.,2,1,5,6"), 4, [3.0, 4.0, 1.0]),
        (414, |cube, _| format!("{cube},4,0.,0.,1.,5.,0.,{},2,0,2,3", PI / 2.0), 2, [1.0, 6.0, 2.0]),
        (184, |cube, matrix| format!("2,{cube},{cube},0,{matrix}"), 2, [1.0, 1.0, 8.0]),
        (430, |cube, _| format!("{cube}"), 1, [1.0; 3]),
        (420, |cube, _| format!("{cube},1.,0.,0.,2.,,3."), 1, [3.0, 2.0, 3.0]),
    ];
    for (kind, parameters, solids, corner) in cases {
        let mut writer = Writer::default();
        let (cube, matrix) = (writer.cube(1.0), writer.matrix(UNTURNED, [0.0, 0.0, 7.0]));
        let base = if kind == 420 { writer.add(320, 0, format!("0,1HN,1,{cube},0,,0,0")) } else { cube };
        writer.add(kind, 0, parameters(base, matrix));
        assert_eq!(census(&writer.model()), [solids, 6 * solids, 12], "{kind}");
        measures(&writer.model()).bounds[1].into_iter().zip(corner).for_each(|(found, end)| assert_about(found, end));
    }
}

#[test]
fn names_and_colours_reach_parts_and_faces() {
    let mut writer = Writer::default();
    let orange = writer.add(314, 0, "100.,50.,0.".into());
    let cube = writer.cube(1.0);
    writer.name(cube, "Block");
    writer.entity(cube).colour = -(orange as isize);
    let [named, labelled] = [5.0, 7.0].map(|z| writer.patch(sides([0.0; 3], [1.0, 1.0, z])[1]));
    writer.name(named, "Roof");
    (writer.entity(named).colour, writer.entity(labelled).label) = (2, "LID");
    let group = writer.add(402, 7, counted(&[named, labelled]));
    writer.entity(group).colour = 4;
    let model = writer.model();
    let [root, block] = model.parts() else { panic!("{} parts", model.parts().len()) };
    assert_eq!((root.name(), block.name(), block.colour()), ("A", "Block", Some([1.0, 0.5, 0.0])));
    assert!(block.faces().iter().all(|face| face.colour() == block.colour()));
    let faces: Vec<_> = root.faces().iter().map(|face| (face.label(), face.colour())).collect();
    assert_eq!(faces, [("Roof", Some([1.0, 0.0, 0.0])), ("LID", Some([0.0, 0.0, 1.0]))]);
}

#[test]
fn what_cannot_be_read_is_named_and_the_rest_is_kept() {
    let mut writer = Writer::default();
    let (external, block) = (writer.add(416, 1, "8Hbolt.igs".into()), writer.add(150, 0, "1.,1.,1.".into()));
    writer.add(408, 0, format!("{external},0.,0.,0.,1."));
    let (surface, edges) = (writer.patch(sides([0.0; 3], [1.0; 3])[0]), writer.add(504, 1, "0".into()));
    let ring = writer.add(508, 1, format!("1,0,{edges},9,1,0"));
    writer.add(510, 1, format!("{surface},1,1,{ring}"));
    writer.cube(1.0);
    let model = writer.model();
    let omissions: Vec<_> = model.omissions().iter().map(|item| format!("{}: {}", item.name, item.cause)).collect();
    assert!(omissions.len() == 2 && omissions[0].starts_with(&format!("D{block}: ")), "{omissions:?}");
    assert!(omissions[1].starts_with(&format!("D{external}: ")) && omissions[1].contains("bolt.igs"));
    let faults: Vec<_> =
        model.parts()[0].faces().iter().filter_map(|face| face.fault()).map(Error::to_string).collect();
    assert_eq!((faults, model.counts().faces), (vec![format!("entity D{edges}: it has no edge number 9")], 7));
}

#[test]
fn circles_and_huge_arrays_end_at_once() {
    let with = |records: fn(usize) -> [(u32, u32, String); 2]| {
        let mut writer = Writer::default();
        for (kind, form, parameters) in records(writer.cube(1.0)) {
            writer.add(kind, form, parameters);
        }
        read(&writer.file(MILLIMETRE, 1e-6), None)
    };
    let figure = with(|cube| [(308, 0, format!("0,1HA,2,{cube},{}", cube + 4)), (408, 0, format!("{}", cube + 2))]);
    assert!(figure.unwrap_err().to_string().contains("circular"));
    let groups = with(|cube| [(402, 7, counted(&[cube, cube + 4])), (402, 7, counted(&[cube, cube + 2]))]);
    assert_eq!(census(&groups.unwrap()), [1, 6, 12]);
    let array = with(|cube| [(412, 0, format!("{cube},1.,0.,0.,0.,999999,999999,2.,2.")), (116, 0, "0.,0.,0.".into())]);
    assert!(matches!(array, Err(Error::LimitExceeded(_))));
}
