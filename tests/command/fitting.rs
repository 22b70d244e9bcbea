//! The flags of `reduce` that steer the search for knots.

use serde_json::json;

use crate::{Desk, LINE, column, number, sampled, spline};

/// (t, t²).
const PARABOLA: &str = "curve parabola 2 3 0  0 0 0 1 1 1  0 0 0  0.5 0 0  1 1 0\n";
/// (8 t, t⁸), which is so flat at its start that a plain fit swings about it.
const BEND: &str =
    "curve2d bend 8 9 0  0 0 0 0 0 0 0 0 0 1 1 1 1 1 1 1 1 1  0 0  1 0  2 0  3 0  4 0  5 0  6 0  7 0  8 1\n";
/// The quarter circle (1 − t², 2t) / (1 + t²), with 1 + 2t multiplied into its numerator and its denominator.
const ARC: &str = "curve2d arc 3 4 1  0 0 0 0 1 1 1 1  1 0 3  1 0.4 5  0.75 1 8  0 1 18\n";

/// 200 chords of the parabola, and a line.
fn chords() -> String {
    let places = || (0..=200).map(|step| f64::from(step) / 200.0);
    let knots: String = places().map(|t| format!("{t} ")).collect();
    let points: String = places().map(|t| format!("{t} {} 0\n", t * t)).collect();
    format!("curve chords 1 201 0\n0 {knots}1\n{points}{LINE}")
}

#[test]
fn points_gives_that_count_and_its_bound() {
    let desk = Desk::new();
    desk.write("parabola.txt", PARABOLA);
    let item = &desk.report("reduce parabola.txt -o out.txt -d 1 --points 11", 0)[0];
    let (bound, result) = (number(&item["bound"]), &desk.items("out.txt")[0]);
    // No line is closer to t² than h²/8 over a length h, and the chord is within h²/4.
    assert!(result.geometry.count() == 11 && (0.01 / 8.0..0.01 / 3.0).contains(&bound), "{item}");
    assert!(sampled(&desk.items("parabola.txt")[0], result) <= bound);

    let report = desk.report("reduce shapes.txt -o out.txt -d 3 --points 12x7 --polynomial", 0);
    assert_eq!(column(&report, "points_out"), [12, 12, 84]);
}

#[test]
fn points_takes_no_default_tolerance_in_a_model() {
    let desk = Desk::new();
    desk.run("reduce shapes.txt -o part.stp -d 9 -t 0.001", 0);
    let report = desk.report("reduce part.stp -o out.stp -d 3 --points 12x7", 0);
    assert_eq!(column(&report, "points_out"), [12, 9, 84]);
    assert_eq!(column(&report, "status"), ["reduced", "unchanged", "reduced"]);
}

#[test]
fn simplify_keeps_each_degree_unless_one_is_given() {
    let desk = Desk::new();
    desk.write("chords.txt", chords());
    desk.run("reduce chords.txt -o chords.igs -d 1 -t 0.001", 0);
    for file in ["chords.txt -o out.txt", "chords.igs -o out.igs"] {
        let report = desk.report(&format!("reduce {file} --simplify -t 0.001"), 0);
        assert_eq!(column(&report, "status"), ["reduced", "unchanged"]);
        assert_eq!(column(&report, "simplified"), [&json!(true), &json!(null)]);
        // Lines within 0.001 of t² are at most √0.008 long, and chords may be √0.004 long.
        assert!(report[0]["degree_out"] == json!([1]) && (13.0..=22.0).contains(&number(&report[0]["points_out"])));

        let smooth = &desk.report(&format!("reduce {file} --simplify -t 0.001 -d 3"), 0)[0];
        assert!(number(&smooth["points_out"]) <= 6.0 && number(&smooth["bound"]) <= 0.001, "{smooth}");
    }
    assert!(sampled(&desk.items("chords.txt")[0], &desk.items("out.txt")[0]) <= 0.001);
}

#[test]
fn pieces_are_simplified_too() {
    let desk = Desk::new();
    // The parabola with a knot in the middle, and a flat triangle at degree 2.
    let halves = "curve halves 2 4 0  0 0 0 0.5 1 1 1  0 0 0  0.25 0 0  0.75 0.5 0  1 1 0\n";
    desk.write("bloated.txt", format!("{halves}triangle flat 2 0  2 0 0  1 1 0  1 0 0  0 2 0  0 1 0  0 0 0\n"));
    for (flags, points) in [("-d 2", [6, 6]), ("--simplify", [3, 3]), ("--simplify --effort high", [3, 3])] {
        let report = desk.report(&format!("reduce bloated.txt -o out.txt --bezier -t 1e-6 {flags}"), 0);
        assert_eq!(column(&report, "points_out"), points, "{flags}");
    }
    assert!(sampled(&desk.items("bloated.txt")[0], &desk.items("out.txt")[0]) <= 1e-6);
}

#[test]
fn the_summary_counts_what_was_simplified_apart() {
    let desk = Desk::new();
    desk.write("mixed.txt", chords() + BEND);
    let run = desk.run("reduce mixed.txt --dry-run --simplify -t 0.001 -d 3", 0);
    assert!(run.stdout.contains("1 reduced, 1 simplified, 1 unchanged, 0 failed"), "{}", run.stdout);
    let run = desk.run("reduce mixed.txt --dry-run -t 0.001 -d 3", 0);
    assert!(run.stdout.contains("1 reduced, 2 unchanged, 0 failed"), "{}", run.stdout);
}

#[test]
fn high_effort_saves_points_and_serves_a_cap() {
    let desk = Desk::new();
    let wing = |flags: &str, status| {
        let item = desk.report(&format!("reduce shapes.txt --dry-run -d 3x6 -t 0.001 {flags}"), status).remove(0);
        assert!(number(&item["bound"]) <= 0.001);
        number(&item["points_out"])
    };
    let (fast, high) = (wing("", 0), wing("--effort high", 0));
    assert!(high < fast, "{high} {fast}");
    assert_eq!([wing("--effort fast", 0), wing("--effort default", 0)], [fast; 2]);
    // The surface fails, since it needs more points than the curve.
    assert!(wing(&format!("--max-points {high}"), 1) <= high);
}

#[test]
fn keep_convex_adds_no_inflection() {
    let desk = Desk::new();
    desk.write("bend.txt", BEND);
    let least_turn = |flags: &str| {
        desk.run(&format!("reduce bend.txt -o out.txt -d 3 -t 0.02 {flags}"), 0);
        let result = desk.items("out.txt").remove(0);
        let jets = (0..=400).map(|step| spline(&result).derivatives(&[f64::from(step) / 400.0], 2).unwrap());
        jets.map(|jet| jet[2] * jet[5] - jet[3] * jet[4]).fold(f64::MAX, f64::min)
    };
    assert!(least_turn("") < -1e-3);
    assert!(least_turn("--keep-convex") >= -1e-11);
}

#[test]
fn inspect_sees_through_a_common_factor() {
    let desk = Desk::new();
    desk.write("arc.txt", ARC);
    assert_eq!(desk.report("inspect arc.txt", 0)[0]["true_degree"], json!([2]));
}

#[test]
fn reduce_cancels_a_common_factor() {
    let desk = Desk::new();
    desk.write("arc.txt", ARC);
    for flags in ["", "--bezier"] {
        assert_eq!(desk.report(&format!("reduce arc.txt --dry-run -d 2 -t 1e-9 {flags}"), 0)[0]["points_out"], 3);
    }
}

#[test]
fn crowded_knots_are_reported() {
    let desk = Desk::new();
    // This conic covers half of its first leg within 1e-6 of its domain.
    desk.write("sharp.txt", format!("curve sharp 2 3 1  0 0 0 1 1 1  0 0 0 1  1 1 0 5e5  2 0 0 1\n{BEND}"));
    desk.run("reduce sharp.txt -o sharp.stp -d 9 -t 0.001", 0);
    desk.run("reduce sharp.txt -o sharp.igs -d 9 -t 0.001", 0);
    for format in ["txt", "stp", "igs"] {
        let line = format!("reduce sharp.{format} -o out.{format} -d 3 -t 1e-4 --polynomial");
        assert_eq!(column(&desk.report(&line, 0), "crowded"), [&json!(true), &json!(null)], "{format}");
        let run = desk.run(&line, 0);
        assert!(run.stdout.contains("; 1 with crowded knots"), "{}", run.stdout);
        assert_eq!(run.stderr.contains("are crowded"), format != "txt", "{}", run.stderr);
    }
    let result = desk.items("out.txt").remove(0);
    assert!(spline(&result).knots()[0].values().windows(2).any(|pair| pair[0] < pair[1] && pair[1] - pair[0] < 1e-6));
    assert!(!desk.run("reduce sharp.txt --dry-run -d 3 -t 1e-4", 0).stdout.contains("crowded"));
    desk.run("reduce sharp.txt --dry-run -d 3 -t 1e-4 --polynomial --continuity c1", 1);
}

#[test]
fn a_conflict_names_both_flags() {
    let desk = Desk::new();
    let refused = |flags: [&str; 2], rest: &str| {
        for flag in flags {
            let name = flag.split(' ').next().unwrap();
            let stderr = desk.run(&format!("reduce shapes.txt -o out.txt {} {rest}", flags.join(" ")), 2).stderr;
            assert!(stderr.lines().next().unwrap().contains(name), "{flags:?}: {stderr}");
        }
    };
    let others = ["--tolerance 1", "--no-split", "--simplify", "--bezier", "--watertight", "--max-angle 1"];
    for other in others.into_iter().chain(["--max-points 3", "--exact-degree", "--ends c2", "--method farin"]) {
        refused(["--points 4", other], "-d 4");
    }
    for other in ["--no-split", "--method farin", "--exact-degree"] {
        refused(["--simplify", other], "");
    }
    refused(["--effort high", "--method farin"], "-d 3 -t 1");
    for other in ["--simplify", "--points 4", "--effort high", "--keep-convex"] {
        refused(["--remove-knots", other], "");
    }
    desk.refuses("reduce shapes.txt -o out.txt --simplify", "--simplify needs --tolerance");
    desk.refuses("reduce shapes.txt -o out.txt --points 5", "--degree");
    for count in ["1", "4x0", "-3", "many"] {
        desk.refuses(&format!("reduce shapes.txt -o out.txt -d 3 --points {count}"), "at least 2");
    }
}

#[test]
fn a_triangle_has_no_knots_to_choose() {
    let desk = Desk::new();
    desk.write("flat.txt", "triangle flat 1 0  1 0 0  0 1 0  0 0 0\n");
    assert_eq!(desk.report("reduce flat.txt --dry-run --simplify -t 0.1", 0)[0]["status"], "unchanged");
    let item = &desk.report("reduce flat.txt --dry-run -d 1 --points 3", 1)[0];
    assert!(item["message"].as_str().unwrap().starts_with("points and"), "{item}");
}
