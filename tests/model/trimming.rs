//! Converting a spline only where the model uses it.

use bezkit::cad::{self, ConvertOptions};
use bezkit::{Context, Options};

use crate::common::distance;
use crate::conversion::{convert, limits, splines};
use crate::sheets::{RADII, cap_of_sphere, patch_of_torus};
use crate::solids::prism;
use crate::step::solid_file;

const FACE: [[f64; 2]; 2] = [[30.0, 40.0], [35.0, 55.0]];
const QUARTER: [[f64; 2]; 2] = [[0.0, 90.0]; 2];
const RING: [[f64; 2]; 2] = [[0.0, 360.0]; 2];

fn polynomial() -> Options {
    let mut options = Options::new(3, Some(1e-3));
    options.polynomial = true;
    options
}

fn trim() -> ConvertOptions {
    limits(|limits| limits.trim = true)
}

/// The degrees of a point around the torus's axis and around its tube, and its distance from the torus.
fn on_torus(point: &[f64]) -> ([f64; 2], f64) {
    let out = point[0].hypot(point[1]) - RADII[0];
    ([point[1].atan2(point[0]), point[2].atan2(out)].map(f64::to_degrees), (out.hypot(point[2]) - RADII[1]).abs())
}

#[test]
fn a_small_face_on_a_large_surface_takes_about_what_it_would_alone() {
    let alone = convert(patch_of_torus(FACE, FACE), &polynomial(), &trim()).records.remove(0);
    assert_eq!(alone.trimmed, None);
    // A closed surface also needs the knots with which a cubic goes round.
    for (surface, most) in [(QUARTER, 1.5), (RING, 4.0)] {
        let source = patch_of_torus(FACE, surface);
        let [whole, trimmed] = [ConvertOptions::default(), trim()].map(|own| convert(&source, &polynomial(), &own));
        let points = [&whole, &trimmed].map(|conversion| conversion.records[0].points_out as f64);
        assert!(points[1] <= most * alone.points_out as f64, "{points:?} {}", alone.points_out);
        assert!(whole.notes.iter().any(|note| note.contains("--trim")) && trimmed.notes.is_empty());
        assert!(convert(&trimmed.bytes, &polynomial(), &trim()).bytes == trimmed.bytes);
    }
}

#[test]
fn a_trimmed_surface_is_close_on_its_face_and_tame_elsewhere() {
    for (surface, end) in [(QUARTER, 1.0), (RING, 4.0)] {
        let source = patch_of_torus(FACE, surface);
        let conversion = convert(&source, &polynomial(), &trim());
        let (old, new, used) = (&splines(&source)[0], &splines(&conversion.bytes)[0], &conversion.records[0].trimmed);
        let (used, mut in_face) = (used.as_ref().unwrap(), 0);
        assert!(new.knots().iter().all(|knots| knots.domain() == [0.0, end]));
        for at in (0..160 * 160).map(|k| [k / 160, k % 160].map(|k| f64::from(k) * end / 160.0)) {
            let [source, result] = [old, new].map(|spline| spline.evaluate(&at).unwrap());
            let is_used = (0..2).all(|k| (used[k][0]..=used[k][1]).contains(&at[k]));
            if on_torus(&source).0.iter().zip(FACE).all(|(angle, [low, high])| (low..=high).contains(angle)) {
                assert!(is_used && on_torus(&result).1 <= 1e-3);
                in_face += 1;
            }
            assert!(distance(&source, &result) <= if is_used { 1e-3 } else { 0.2 * RADII[0] });
            for next in [[at[0] + 1e-4, at[1]], [at[0], at[1] + 1e-4]] {
                let [old, new] = [(old, &source), (new, &result)].map(|(spline, from)| {
                    spline.evaluate(&next).unwrap().iter().zip(from).map(|(to, from)| to - from).collect::<Vec<_>>()
                });
                assert!(distance(&old, &new) < 0.8 * distance(&old, &[0.0; 3]), "{at:?}");
            }
        }
        assert!(in_face >= 20);
    }
}

#[test]
fn a_face_across_the_seam_keeps_all_of_that_direction() {
    let source = patch_of_torus([[-5.0, 5.0], FACE[1]], RING);
    let conversion = convert(&source, &polynomial(), &trim());
    let used = conversion.records[0].trimmed.clone().unwrap();
    assert!(used[0] == [0.0, 4.0] && 0.3 < used[1][0] && used[1][1] < 0.7, "{used:?}");
    let comparison = cad::compare(source.as_bytes(), &conversion.bytes, &trim(), &Context::new()).unwrap();
    assert!(comparison.edges.iter().all(|edge| edge.gap[1].unwrap() <= 1e-3));
}

#[test]
fn a_surface_that_an_annotation_draws_is_converted_whole() {
    let source = patch_of_torus(FACE, QUARTER);
    let name = cad::read(source.as_bytes(), &Context::new()).unwrap().entities.remove(0).name;
    let drawn = format!("#9000=ANNOTATION_OCCURRENCE('',(),{name});\nENDSEC;\nEND-ISO");
    let record = convert(source.replace("ENDSEC;\nEND-ISO", &drawn), &polynomial(), &trim()).records.remove(0);
    assert!(record.trimmed.is_none() && record.points_out > record.points_in, "{record:?}");
}

#[test]
fn the_cap_of_a_sphere_is_converted_whole_since_readers_differ_on_its_side() {
    for is_forward in [false, true] {
        let record = convert(cap_of_sphere(is_forward), &polynomial(), &trim()).records.remove(0);
        assert!(record.trimmed.is_none() && record.points_out > record.points_in, "{record:?}");
    }
}

#[test]
fn the_curve_of_an_edge_is_trimmed_but_a_profile_is_not() {
    // These are the Bézier points of y = (2x − 1)⁹, times 10. The edge runs from x = 0.5 to 0.75.
    let curve =
        |z: f64| (0..=9).map(|k| [f64::from(k) / 0.9, if k % 2 == 0 { -10.0 } else { 10.0 }, z]).collect::<Vec<_>>();
    let source = solid_file(|step| prism(step, |z| step.bezier(&curve(z)), [[5.0, 0.0], [7.5, 10.0 / 512.0]]));
    let [whole, trimmed] = [ConvertOptions::default(), trim()].map(|own| convert(&source, &polynomial(), &own));
    let [start, end] = trimmed.records[0].trimmed.as_ref().unwrap()[0];
    assert!((0.45..0.5).contains(&start) && 0.75 < end && end < 0.8, "{start} {end}");
    assert!(trimmed.records[0].points_out < whole.records[0].points_out);
    let edge = &splines(&trimmed.bytes)[0];
    for t in (50..=75).map(|step| f64::from(step) / 100.0) {
        assert!(distance(&edge.evaluate(&[t]).unwrap(), &[10.0 * t, 10.0 * (2.0 * t - 1.0).powi(9), 0.0]) <= 1e-3);
    }
    assert_eq!(trimmed.records[2].trimmed, None);
}
