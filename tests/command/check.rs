//! `check`.

use serde_json::{Value, json};

use crate::{BUMP, Desk, column, number};

/// A tetrahedron with legs of 2, 3 and 4 along the axes, which is placed twice.
const PAIR: &str = include_str!("../data/pair.stp");

fn desk_with(file: &str) -> Desk {
    let desk = Desk::new();
    desk.write("in.stp", file);
    desk
}

#[test]
fn a_clean_model_has_only_its_edges_in_the_report() {
    let desk = desk_with(PAIR);
    let summary = desk.run("check in.stp --degree 3 --polynomial --max-gap resolution --report r.json", 0).stdout;
    assert!(
        summary.starts_with("2 parts, 2 solids, 8 faces, 6 edges") && summary.ends_with("nothing found\n"),
        "{summary}"
    );
    let report: Value = serde_json::from_str(&desk.read("r.json")).unwrap();
    assert_eq!(["parts", "solids", "faces"].map(|field| number(&report[field])), [2.0, 2.0, 8.0]);
    let items = report["items"].as_array().unwrap();
    assert_eq!(column(items, "kind"), [&json!("edge"); 6]);
    let mut kinks: Vec<_> = column(items, "kink").into_iter().map(number).collect();
    kinks.sort_by(f64::total_cmp);
    // The slanted face has the normal (6, 4, 3), and the others look along the negative axes.
    for (kink, part) in kinks.into_iter().zip([0.0, 0.0, 0.0, 3.0, 4.0, 6.0]) {
        assert!((kink - (-part / 61_f64.sqrt()).acos().to_degrees()).abs() < 1e-9, "{kink}");
    }
}

#[test]
fn findings_come_worst_first_with_their_part_and_faces() {
    // The floor lies 0.01 below its edges.
    let lowered = "#21=PLANE('',#200);#200=AXIS2_PLACEMENT_3D('',#201,#17,#15);#201=CARTESIAN_POINT('',(0.,0.,-0.01));";
    let desk = desk_with(&PAIR.replace("#21=PLANE('',#20);", lowered));
    let items = desk.report("check in.stp --min-segment 2.5", 1);
    assert_eq!(column(&items[..5], "kind"), ["gap", "gap", "gap", "tiny_edge", "edge"]);
    assert_eq!((&items[0]["part"], &items[0]["status"]), (&json!("wedge"), &json!("found")));
    assert!((number(&items[0]["value"]) - 0.01).abs() < 1e-12);
    let summary = desk.run("check in.stp", 1).stdout;
    assert!(summary.starts_with("gap: 3 findings\n  wedge, faces #24 \"floor\", "), "{summary}");
    desk.run("check in.stp --max-gap 20um", 0);
}

#[test]
fn a_faulty_face_is_named_on_standard_error() {
    let desk = desk_with(&PAIR.replace("#21=PLANE(", "#21=WARPED_SURFACE("));
    let stderr = desk.run("check in.stp --quiet", 1).stderr;
    assert!(stderr.starts_with("failed: wedge: #24: "), "{stderr}");
}

#[test]
fn a_file_without_faces_says_so_and_its_curves_still_count() {
    let desk = Desk::new();
    desk.write("bump.txt", BUMP);
    desk.run("reduce bump.txt -o bump.stp --degree 4 --tolerance 0.001", 0);
    assert!(desk.run("check bump.stp", 0).stderr.contains("the file has no faces"));
    let items = desk.report("check bump.stp --degree 3", 1);
    assert_eq!((column(&items, "kind"), number(&items[0]["value"])), (vec![&json!("degree")], 4.0));
}

#[test]
fn bad_usage_is_refused() {
    let desk = desk_with(PAIR);
    desk.refuses("check shapes.txt", "only STEP and IGES");
    desk.refuses("check in.stp --max-gap wide", "resolution");
    desk.refuses("check in.stp --max-kink 90", "below 90");
    desk.refuses("check in.stp --min-segment -1", "positive");
}
