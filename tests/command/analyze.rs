//! `analyze`.

use serde_json::Value;

use crate::bodies::{Closure, cylinder};
use crate::step::solid_file;
use crate::{Desk, number};

#[test]
fn the_report_has_the_published_range_and_the_picture_its_field() {
    let desk = Desk::new();
    desk.write("patch.txt", include_str!("../../samples/patch.txt"));
    let item = &desk.report("analyze patch.txt --svg k.svg", 0)[0];
    let [low, high] = [0, 1].map(|side| number(&item["gaussian"][side]));
    assert!((-0.0319..=-0.029_361_878).contains(&low) && (0.25..=0.2525).contains(&high), "{item}");
    assert!(item["convex"] == "no" && item["class"] == "mixed", "{item}");
    assert!(desk.read("k.svg").contains("patch: Gaussian curvature"));
    desk.refuses("analyze patch.txt --item other", "other");
}

#[test]
fn the_summary_explains_itself() {
    let desk = Desk::new();
    desk.write("trochoid.txt", include_str!("../data/trochoid.txt"));
    assert!(desk.run("analyze trochoid.txt", 0).stdout.contains("locally convex\n"));
    // The surface z = x² y² + x⁴ + y⁴ is flat at the origin, and a line has no area.
    let net = |heights: fn(usize, usize) -> f64| -> String {
        (0..25).map(|k| format!("{} {} {}\n", k / 5, k % 5, heights(k / 5, k % 5))).collect()
    };
    let bowl = net(|i, j| (i * i.saturating_sub(1) * j * j.saturating_sub(1)) as f64 / 144.0 + (i / 4 + j / 4) as f64);
    let knots = "0 0 0 0 0 1 1 1 1 1";
    let line = "surface line 1 1 2 2 0  0 0 1 1  0 0 1 1  0 0 0  1 0 0  2 0 0  3 0 0";
    desk.write("two.txt", format!("surface bowl 4 4 5 5 0  {knots}  {knots}\n{bowl}{line}\n"));
    let summary = desk.run("analyze two.txt", 0).stdout;
    assert!(
        summary.contains("bowl: mixed (elliptic in places, and parabolic or flat in others), locally"),
        "{summary}"
    );
    assert!(summary.contains("line: has no area") && summary.contains("0 undecided, 1 without area"), "{summary}");
    let items = desk.report("analyze two.txt", 0);
    assert!(items[0]["has_area"] == true && items[1]["has_area"] == false && items[1]["radius"].is_null());
}

#[test]
fn a_model_has_an_item_for_each_face_and_totals_for_each_part() {
    let desk = Desk::new();
    desk.write("peg.stp", solid_file(|step| cylinder(step, 19.0, 5.0, Closure::Seam)));
    let summary = desk.run("analyze peg.stp --draft -Z --min-draft 2 --report r.json", 0).stdout;
    assert!(summary.contains("[18.999, 19.001] mm") && summary.contains("draft below 2°"), "{summary}");
    let report: Value = serde_json::from_str(&desk.read("r.json")).unwrap();
    let (items, total) = (report["items"].as_array().unwrap(), &report["totals"][0]);
    assert_eq!(items.iter().map(|item| item["below_draft"] == true).collect::<Vec<_>>(), [true, false, false]);
    assert!(number(&items[1]["draft"]["lowest"]["low"]) > 89.99 && total["concave_radius"].is_null());
    assert!((number(&total["convex_radius"]["low"]) - 19.0).abs() < 1e-9, "{total}");
    assert!(total["convex_radius"]["face"] == items[0]["name"] && total["below_draft"][0] == items[0]["name"]);
    assert!(desk.report("analyze peg.stp --model", 0)[0].get("draft").is_none());

    assert!(desk.run("analyze peg.stp", 0).stderr.contains("3 of 3 faces left out"));
    desk.refuses("analyze peg.stp --draft 0,0,0", "zero");
    desk.refuses("analyze peg.stp --draft up", "an axis");
    desk.refuses("analyze peg.stp --model --svg k.svg", "--svg");
    desk.refuses("analyze shapes.txt --model", "only STEP and IGES");
}
