//! The surfaces of IGES, and the ways in which exporters bound a loose face on them.

use std::f64::consts::{PI, SQRT_2, TAU};

use bezkit::cad::{Model, ModelOptions};
use bezkit::{Context, Error};

use crate::Point;
use crate::iges_shapes::{MILLIMETRE, Writer, assert_about, assert_encloses, counted, measures, reals};

const MIRROR: [Point; 3] = [[-1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];

fn rectangle([left, right]: [f64; 2], [low, high]: [f64; 2]) -> [Point; 4] {
    [[left, low, 0.0], [right, low, 0.0], [right, high, 0.0], [left, high, 0.0]]
}

/// A face inside a curve in parameters and one in space, of which one may be 0.
fn trim(writer: &mut Writer, surface: usize, in_parameters: usize, in_space: usize) {
    let boundary = writer.add(142, 0, format!("0,{surface},{in_parameters},{in_space},0"));
    writer.add(144, 0, format!("{surface},1,0,{boundary}"));
}

/// The revolution of a profile about z, up to an angle.
fn revolve(writer: &mut Writer, profile: usize, angle: f64) -> usize {
    let axis = writer.line([0.0; 3], [0.0, 0.0, 1.0]);
    writer.add(120, 0, format!("{axis},{profile},0.,{angle:?}"))
}

/// The cylinder of radius 2 and height 6 about z.
fn tube(writer: &mut Writer) -> usize {
    let profile = writer.line([2.0, 0.0, 0.0], [2.0, 0.0, 6.0]);
    revolve(writer, profile, TAU)
}

/// An arc in the plane y = 0, which runs from x towards z.
fn meridian(writer: &mut Writer, [centre, start, end]: [[f64; 2]; 3]) -> usize {
    let arc = writer.add(100, 0, format!("0.,{}", reals([centre, start, end].into_iter().flatten())));
    writer.entity(arc).matrix = writer.matrix([[1.0, 0.0, 0.0], [0.0, 0.0, -1.0], [0.0, 1.0, 0.0]], [0.0; 3]);
    arc
}

/// A model, and its area.
type Case = (fn(&mut Writer), f64);

const CASES: [Case; 11] = [
    // A tabulated cylinder counts from 0 to 1 along any profile.
    (
        |writer| {
            let profile = writer.circle(2.0, 0.0, 0.0);
            let surface = writer.add(122, 0, format!("{profile},2.,0.,6."));
            let outline = writer.outline(&rectangle([0.25, 0.5], [0.0, 0.5]));
            trim(writer, surface, outline, 0);
        },
        3.0 * PI,
    ),
    // These parameters make sense only as a length and degrees.
    (
        |writer| {
            let (surface, outline) = (tube(writer), writer.outline(&rectangle([1.0, 4.0], [0.0, 90.0])));
            trim(writer, surface, outline, 0);
        },
        3.0 * PI,
    ),
    // The curve in parameters is cut up differently from that in space, and only it tells on which side the face lies.
    (
        |writer| {
            let profile = meridian(writer, [[0.0, 0.0], [0.0, -2.0], [0.0, 2.0]]);
            let (surface, rim) = (revolve(writer, profile, TAU), writer.circle(2.0, 0.0, 0.0));
            let seam = meridian(writer, [[0.0, 0.0], [2.0, 0.0], [0.0, 2.0]]);
            let in_space = writer.add(102, 0, counted(&[rim, seam, seam]));
            let [a, b, c, d] = rectangle([TAU, 2.5 * PI], [0.0, TAU]);
            let outline = writer.outline(&[a, [TAU, PI, 0.0], d, c, b]);
            trim(writer, surface, outline, in_space);
        },
        8.0 * PI,
    ),
    // The curve in space is far from the surface.
    (
        |writer| {
            let (surface, outline) = (tube(writer), writer.outline(&rectangle([0.0, 0.5], [0.0, PI])));
            let stray = writer.circle(9.0, 0.0, 0.0);
            trim(writer, surface, outline, stray);
        },
        6.0 * PI,
    ),
    // One side runs backwards, and one is missing.
    (
        |writer| {
            let [a, b, c, d] = rectangle([0.0, 2.0], [0.0, 3.0]);
            let surface = writer.patch(rectangle([-1.0, 4.0], [-1.0, 4.0]));
            let sides = [(a, b), (c, b), (c, d)].map(|(from, to)| writer.line(from, to));
            let outline = writer.add(102, 0, counted(&sides));
            trim(writer, surface, 0, outline);
        },
        6.0,
    ),
    // A cone is ruled between a circle and a point.
    (
        |writer| {
            let (rim, apex) = (writer.circle(3.0, 0.0, 0.0), writer.add(116, 0, "0.,0.,4.".into()));
            writer.add(118, 1, format!("{rim},{apex},0,1"));
        },
        15.0 * PI,
    ),
    // Only rulings by arc length are parallel here. The second rail is a spline of uneven speed, and runs backwards.
    (
        |writer| {
            let line = writer.line([0.0; 3], [4.0, 0.0, 0.0]);
            let spline = "2,2,0,0,1,0,0.,0.,0.,1.,1.,1.,1.,1.,1.,4.,1.,1.,3.,1.,1.,0.,1.,1.,0.,1.";
            let (spline, outline) =
                (writer.add(126, 0, spline.into()), writer.outline(&rectangle([0.0, 0.5], [0.0, 1.0])));
            let surface = writer.add(118, 0, format!("{line},{spline},1,0"));
            trim(writer, surface, outline, 0);
        },
        2.0 * SQRT_2,
    ),
    // The normal of this revolution points to the axis, in a mirror too.
    (
        |writer| {
            let basis = tube(writer);
            let offset = writer.add(140, 0, format!("1.,0.,0.,0.5,{basis}"));
            writer.entity(offset).matrix = writer.matrix(MIRROR, [0.0; 3]);
        },
        18.0 * PI,
    ),
    // The indicator chooses the other side.
    (
        |writer| {
            let basis = tube(writer);
            writer.add(140, 0, format!("-1.,0.,0.,0.5,{basis}"));
        },
        30.0 * PI,
    ),
    // A torus is whole, and a spline may state a part of its domain.
    (
        |writer| {
            let profile = meridian(writer, [[3.0, 0.0], [4.0, 0.0], [4.0, 0.0]]);
            revolve(writer, profile, TAU);
        },
        12.0 * PI * PI,
    ),
    (
        |writer| {
            let points = "0.,0.,0.,4.,0.,0.,0.,4.,0.,4.,4.,0.";
            writer.add(
                128,
                0,
                format!("1,1,1,1,0,0,1,0,0,0.,0.,1.,1.,0.,0.,1.,1.,1.,1.,1.,1.,{points},0.25,1.,0.,0.5"),
            );
        },
        6.0,
    ),
];

pub fn writers() -> [Writer; CASES.len()] {
    CASES.map(|(write, _)| {
        let mut writer = Writer::default();
        write(&mut writer);
        writer
    })
}

#[test]
fn each_face_has_its_area() {
    for (number, (writer, (_, area))) in writers().into_iter().zip(CASES).enumerate() {
        println!("case {number}");
        assert_eq!(writer.model().counts().faces, 1);
        assert_about(measures(&writer.model()).area, area);
    }
}

#[test]
fn a_mirrored_solid_still_faces_outwards() {
    let mut writer = Writer::default();
    let cube = writer.cube(2.0);
    writer.entity(cube).matrix = writer.matrix(MIRROR, [0.0; 3]);
    assert_encloses(&writer.model(), 8.0);
}

#[test]
fn a_mirrored_revolution_turns_the_other_way() {
    let mut writer = Writer::default();
    let profile = writer.line([2.0, 0.0, 0.0], [2.0, 0.0, 6.0]);
    let quarter = revolve(&mut writer, profile, PI / 2.0);
    writer.entity(quarter).matrix = writer.matrix(MIRROR, [0.0; 3]);
    let [low, high] = measures(&writer.model()).bounds;
    assert_about(low[0], -2.0);
    assert_about(high[1], 2.0);
}

#[test]
fn many_faces_on_one_long_boundary_are_held_to_the_memory_limit() {
    let mut writer = Writer::default();
    let corners: Vec<_> = (0..1000).map(|k| f64::from(k) * TAU / 1000.0).map(|t| [t.cos(), t.sin(), 0.0]).collect();
    let outline = writer.outline(&corners);
    (0..1000).for_each(|_| _ = writer.level(0.0, outline));
    let mut cx = Context::new();
    cx.set_memory_limit(8 << 20);
    let error = Model::read(writer.file(MILLIMETRE, 1e-6).as_bytes(), &ModelOptions::default(), &cx).unwrap_err();
    assert!(matches!(error, Error::LimitExceeded(_)), "{error}");
}
