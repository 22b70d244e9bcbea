//! Loose faces become neighbours where their edges coincide.

use std::f64::consts::{PI, TAU};

use crate::Point;
use crate::iges_shapes::*;
use crate::step::Step;

fn patches(quads: impl IntoIterator<Item = [Point; 4]>) -> Writer {
    let mut writer = Writer::default();
    quads.into_iter().for_each(|quad| _ = writer.patch(quad));
    writer
}

/// A rectangle at z = 0.
fn tile([left, right]: [f64; 2], [front, back]: [f64; 2]) -> [Point; 4] {
    sides([left, front, 0.0], [right, back, 0.0])[1]
}

#[test]
fn loose_sides_close_a_box_whichever_way_they_face() {
    for turned in [0b000000, 0b000101, 0b110111] {
        let mut quads = sides([0.0; 3], [1.0, 2.0, 3.0]);
        quads.iter_mut().enumerate().filter(|(side, _)| turned >> side & 1 == 1).for_each(|(_, quad)| quad.reverse());
        let model = patches(quads).model();
        assert_eq!(census(&model), [0, 6, 12]);
        assert_encloses(&model, 6.0);
    }
}

#[test]
fn an_open_set_takes_the_side_of_most_of_its_faces() {
    let mut quads = [0.0, 1.0, 2.0].map(|x| tile([x, x + 1.0], [0.0, 1.0]).map(|[x, y, _]| [x, y, 1.0]));
    quads[0].reverse();
    // The cone from the origin to three squares that face upwards at height 1.
    assert_about(measures(&patches(quads).model()).volume, 1.0);
}

#[test]
fn a_long_edge_is_shared_with_several_short_ones() {
    let strips = [[0.0, 0.5], [0.5, 2.0], [2.0, 3.0]].map(|[from, to]| sides([from, 0.0, 0.0], [to, 1.0, 1.0])[1]);
    let others = sides([0.0; 3], [3.0, 1.0, 1.0]).into_iter().enumerate().filter(|&(side, _)| side != 1);
    let model = patches(others.map(|(_, quad)| quad).chain(strips)).model();
    // Euler's formula, with 12 vertices.
    assert_eq!(census(&model), [0, 8, 18]);
    assert_encloses(&model, 3.0);
}

#[test]
fn edges_that_overlap_in_part_share_that_part() {
    let model = patches([tile([0.0, 2.0], [0.0, 1.0]), tile([1.5, 3.5], [1.0, 2.0])]).model();
    assert_eq!(census(&model), [0, 2, 9]);
    assert_about(measures(&model).rim, 11.0);
}

#[test]
fn loops_of_one_curve_are_sewn_between_their_corners() {
    let mut writer = Writer::default();
    for x in [[0.0, 1.0], [2.0, 1.0]] {
        let outline = writer.outline(&tile(x, [0.0, 1.0]));
        writer.level(0.0, outline);
    }
    assert_eq!(census(&writer.model()), [0, 2, 7]);
    assert_about(measures(&writer.model()).rim, 6.0);
}

#[test]
fn a_seam_closes_and_circles_may_start_anywhere() {
    // The rims of the cylinder are cut where a disc's circle starts, unless that is close to where they start too.
    for (angle, edges) in [(0.0, 3), (1e-6, 3), (-1e-6, 3), (2.0, 5), (PI, 5)] {
        for end in [TAU, -TAU] {
            let mut writer = Writer::default();
            let axis = writer.line([0.0; 3], [0.0, 0.0, end]);
            let profile = writer.line([2.0, 0.0, 0.0], [2.0, 0.0, 3.0]);
            writer.add(120, 0, format!("{axis},{profile},0.,{TAU}"));
            for z in [0.0, 3.0] {
                let circle = writer.circle(2.0, z, angle);
                writer.level(z, circle);
            }
            assert_eq!(census(&writer.model()), [0, 3, edges], "{angle} {end}");
            assert_encloses(&writer.model(), 12.0 * PI);
        }
    }
}

#[test]
fn the_distance_decides_what_is_sewn() {
    let apart = |gap: f64| patches([tile([0.0, 4.0], [0.0, 6.0]), tile([4.0 + gap, 8.0], [0.0, 6.0])]);
    for (gap, sewing, edges) in [(0.01, 0.011, 7), (0.01, 0.009, 8), (0.0, 0.0, 7), (0.0, 1e300, 7)] {
        assert_eq!(census(&apart(gap).sewn(Some(sewing)))[2], edges, "{gap} {sewing}");
    }
    // The diagonal is 10, so the default is twice the resolution, but between 0.001 and 0.01.
    for (resolution, default) in [(1e-9, 0.001), (0.002, 0.004), (1.0, 0.01)] {
        for (share, edges) in [(0.9, 7), (1.1, 8)] {
            let model = read(&apart(share * default).file(MILLIMETRE, resolution), None).unwrap();
            assert_eq!(census(&model)[2], edges, "{resolution} {share}");
        }
    }
}

#[test]
fn faces_narrower_than_the_distance_are_kept() {
    let plate = patches(sides([0.0; 3], [4.0, 4.0, 0.01])).sewn(Some(0.1));
    assert_eq!(census(&plate), [0, 6, 12]);
    assert_encloses(&plate, 0.16);
    let strip = patches([tile([0.0, 4.0], [0.0, 0.01])]).sewn(Some(0.1));
    assert_eq!(census(&strip), [0, 1, 4]);
    assert_about(measures(&strip).area, 0.04);
}

#[test]
fn corners_that_miss_each_other_leave_no_holes() {
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..20 {
        let mut shaken = |corner: Point| corner.map(|x| x + 2e-4 * (rng.f64() - 0.5));
        let model = patches(sides([0.0; 3], [1.0, 2.0, 3.0]).map(|quad| quad.map(&mut shaken))).sewn(Some(1e-3));
        assert_eq!(census(&model), [0, 6, 12]);
        assert_encloses(&model, 6.0);
    }
}

#[test]
fn bodies_that_touch_stay_with_their_groups() {
    let mut writer = Writer::default();
    for x in [0.0, 1.0] {
        let faces = sides([x, 0.0, 0.0], [x + 1.0, 1.0, 1.0]).map(|quad| writer.patch(quad));
        writer.add(402, 7, counted(&faces));
    }
    assert_eq!(census(&writer.model()), [0, 12, 24]);
    assert_encloses(&writer.model(), 2.0);
}

#[test]
fn a_one_sided_band_is_sewn_all_round() {
    let rung = |step: u8, side: f64| {
        let angle = TAU * f64::from(step) / 12.0;
        let radius = 5.0 + side * (angle / 2.0).cos();
        [radius * angle.cos(), radius * angle.sin(), side * (angle / 2.0).sin()]
    };
    let band = patches((0..12).map(|k| [rung(k, -1.0), rung(k + 1, -1.0), rung(k + 1, 1.0), rung(k, 1.0)]));
    assert_eq!(census(&band.model()), [0, 12, 36]);
}

#[test]
fn open_shells_are_sewn_in_iges_and_on_request_in_step() {
    let (mut writer, step, mut sheets) = (Writer::default(), Step::new(), Vec::new());
    for corners in [tile([0.0, 1.0], [0.0, 1.0]), tile([1.0, 2.0], [0.0, 1.0])] {
        let surface = writer.patch(corners);
        let face = writer.add(510, 1, format!("{surface},0,0"));
        writer.add(514, 2, format!("1,{face},1"));
        let vertices = corners.map(|corner| step.vertex(corner));
        let edges = [0, 1, 2, 3].map(|k| step.line(&vertices[k], &vertices[(k + 1) % 4]));
        let uses = edges.each_ref().map(|edge| (edge.as_str(), true));
        sheets.push(step.sheet(&[step.flat([0.0; 3], [0.0, 0.0, 1.0], &uses)]));
    }
    step.part("Sheets", &sheets);
    assert_eq!(census(&writer.model()), [0, 2, 7]);
    assert_eq!(census(&read(&step.text(), None).unwrap()), [0, 2, 8]);
    assert_eq!(census(&read(&step.text(), Some(1e-3)).unwrap()), [0, 2, 7]);
}
