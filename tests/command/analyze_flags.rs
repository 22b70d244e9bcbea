//! `analyze --curves`, and the flags of pictures.

use crate::{BUMP, Desk, LINE, column, number};

const PATCH: &str = include_str!("../../samples/patch.txt");

#[test]
fn curves_are_analyzed_only_on_request() {
    let desk = Desk::new();
    desk.write("curves.txt", [BUMP, LINE].concat());
    assert_eq!(column(&desk.report("analyze curves.txt", 0), "status"), ["skipped"; 2]);
    let items = desk.report("analyze curves.txt --curves --accuracy 1e-6", 0);
    assert!(column(&items, "status") == ["done"; 2] && column(&items, "kind") == ["curve"; 2]);
    // The bump has y″ = 2 − 12 t + 12 t² by x, and no slope at its ends, where that is largest.
    let [least, most] = ["low", "high"].map(|side| number(&items[0]["radius"][side]));
    assert!([0.0, 4.0].contains(&number(&items[0]["radius"]["at"][0])));
    assert!(least <= 0.5 + 1e-12 && 0.5 - 1e-12 <= most && most - least < 1e-6, "{}", items[0]);
    for (index, sign) in [-1.0, 1.0].into_iter().enumerate() {
        assert!((number(&items[0]["inflections"][index][0]) - 0.5 - sign / 12f64.sqrt()).abs() < 1e-9);
    }
    let printed = desk.run("analyze curves.txt --curves", 0).stdout;
    for words in ["bump: planar curve, 2 inflections", "0.211325, 0.788675", "infinite", "2 curves: 1 with inflections"]
    {
        assert!(printed.contains(words), "{printed}");
    }
}

#[test]
fn a_picture_takes_a_range_and_marks_the_umbilics() {
    let desk = Desk::new();
    desk.write("patch.txt", PATCH);
    desk.run("analyze patch.txt --svg k.svg --range -0.01,0.13", 0);
    // The patch has one umbilic, where its Gaussian curvature is 1/4.
    for label in [">-0.01<", ">0.13<", ">up to 0.25<", ">umbilic<", ">extreme value<"] {
        assert!(desk.read("k.svg").contains(label), "{label}");
    }
    desk.refuses("analyze patch.txt --svg r.svg --range 1,0", "must be below");
    desk.refuses("analyze patch.txt --svg r.svg --range 0,1 --field reflection", "colour scale");
}
