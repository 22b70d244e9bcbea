//! `analyze`.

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
