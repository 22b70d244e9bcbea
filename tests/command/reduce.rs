//! `reduce` and `inspect` on text files.

use bezkit::text::{self, Item};
use bezkit::{Context, End, Method, Options};
use serde_json::json;

use crate::{BUMP, Desk, LINE, column, common, number, sampled, spline};

#[test]
fn the_report_describes_the_file_that_was_written() {
    let desk = Desk::new();
    let report = desk.report("reduce shapes.txt -o out.txt --degree 3 --tolerance 1e-3 --polynomial", 0);
    assert_eq!(column(&report, "name"), ["wing", "rim", "hood"]);
    assert_eq!(column(&report, "status"), ["reduced"; 3]);
    assert_eq!(column(&report, "degree_in"), [&json!([9]), &json!([2]), &json!([6, 5])]);
    assert_eq!(column(&report, "degree_out"), [&json!([3]), &json!([3]), &json!([3, 3])]);
    assert_eq!(column(&report, "points_in"), [10, 9, 42]);
    for ((source, result), item) in desk.items("shapes.txt").iter().zip(&desk.items("out.txt")).zip(&report) {
        assert!(sampled(source, result) <= number(&item["bound"]) && number(&item["bound"]) <= 1e-3);
        assert_eq!(item["points_out"], result.geometry.count());
        assert!(spline(result).weights().is_none());
    }
    let again = desk.report("reduce out.txt -o again.txt --degree 3 --tolerance 1e-3 --polynomial", 0);
    assert_eq!(column(&again, "status"), ["unchanged"; 3]);
    assert_eq!(desk.read("again.txt"), desk.read("out.txt"));
}

#[test]
fn each_flag_sets_its_option() {
    type Change = fn(&mut Options);
    let cases: &[(&str, Change)] = &[
        ("-d 3 -t 0.01 --polynomial", |options| options.polynomial = true),
        ("-d 4x3 -t 0.01", |options| options.degree = [4, 3]),
        ("-d 3 -t 0.01 --exact-degree", |options| options.exact_degree = true),
        ("-d 3 -t 0.01 --ends free,C1", |options| options.ends = Some([End::Free, End::C(1)])),
        ("-d 3 -t 0.01 --watertight", |options| options.watertight = true),
        ("-d 3 -t 0.01 --continuity c2", |options| options.continuity = Some(2)),
        ("-d 3 -t 0.01 --max-angle 0.0005rad", |options| options.max_angle = Some(0.0005)),
        ("-d 3 -t 0.01 --max-angle 0.03125", |options| options.max_angle = Some(0.03125_f64.to_radians())),
        ("-d 3 -t 0.0009765625in", |options| options.tolerance = Some(25.4 / 1024.0)),
        ("-d 3 --no-split", |options| options.tolerance = None),
        ("-d 3 --no-split --method chebyshev", |options| {
            (options.tolerance, options.method) = (None, Method::Chebyshev)
        }),
    ];
    let (desk, context) = (Desk::new(), Context::new());
    let expected = |change: Change| {
        let mut options = Options::new(3, Some(0.01));
        change(&mut options);
        let reduce = |item: &Item| Item::new(&item.name, spline(item).reduce(&options, &context).unwrap().spline);
        desk.items("shapes.txt").iter().map(reduce).collect::<Vec<_>>()
    };
    for &(flags, change) in cases {
        desk.run(&format!("reduce shapes.txt -o out.txt {flags}"), 0);
        assert!(desk.items("out.txt") == expected(change), "{flags}");
        assert!(expected(change) != expected(|_| ()), "{flags} has no effect on the sample");
    }
}

#[test]
fn threads_do_not_change_the_result() {
    let desk = Desk::new();
    let run = |threads| desk.run(&format!("reduce shapes.txt -o - -d 3 -t 1e-4 --polynomial --threads {threads}"), 0);
    assert_eq!(run(1).stdout, run(3).stdout);
}

#[test]
fn a_failed_item_is_named_and_kept_while_the_others_are_done() {
    let desk = Desk::new();
    let line = "reduce shapes.txt -o out.txt --degree 3 --tolerance 1e-3 --max-points 40";
    assert!(desk.run(&format!("{line} --quiet"), 1).stderr.starts_with("failed: hood: "));
    let report = desk.report(line, 1);
    assert_eq!(column(&report, "status"), ["reduced", "unchanged", "failed"]);
    assert!(report[2]["message"].as_str().unwrap().contains("40") && report[2]["bound"].is_null());
    assert_eq!(desk.items("out.txt")[1..], desk.items("shapes.txt")[1..]);
}

#[test]
fn pieces_name_their_parent_and_keep_its_parameters() {
    let desk = Desk::new();
    desk.write("in.txt", [BUMP, LINE].concat());
    let report = desk.report("reduce in.txt -o out.txt -d 3 -t 1e-3 --bezier --splitting halving", 0);
    assert_eq!(column(&report, "status"), ["reduced", "unchanged"]);
    let (sources, mut pieces) = (desk.items("in.txt"), desk.items("out.txt"));
    assert_eq!(pieces.pop().unwrap(), sources[1]);
    assert_eq!((&report[0]["pieces"], &report[0]["points_out"]), (&json!(pieces.len()), &json!(4 * pieces.len())));
    let mut reached = 0.0;
    for (index, piece) in pieces.iter().enumerate() {
        assert_eq!((&piece.name, &*piece.parent.as_ref().unwrap().name), (&format!("bump/{}", index + 1), "bump"));
        let [start, end] = spline(piece).knots()[0].domain();
        assert!(start == reached && (end - start).log2().fract() == 0.0);
        assert!(sampled(&sources[0], piece) <= number(&report[0]["bound"]));
        reached = end;
    }
    assert_eq!(reached, 1.0);
    assert!(
        desk.report("reduce in.txt --dry-run -d 3 -t 1e-3 --bezier", 0)[0]["pieces"].as_u64()
            < report[0]["pieces"].as_u64()
    );
}

#[test]
fn a_triangle_is_split_only_if_it_must_be() {
    let desk = Desk::new();
    desk.write("in.txt", text::write(&[Item::new("sail", common::example("triangle"))], &Context::new()).unwrap());
    let whole = number(&desk.report("reduce in.txt -o whole.txt -d 5 --no-split", 0)[0]["bound"]);
    assert!(matches!(&desk.items("whole.txt")[..], [only] if only.name == "sail" && only.geometry.count() == 21));
    let tolerance = whole / 10.0;
    desk.run(&format!("reduce in.txt -o cut.txt -d 5 -t {tolerance}"), 0);
    let pieces = desk.items("cut.txt");
    assert!(pieces.len() > 1 && pieces.iter().all(|piece| piece.parent.as_ref().unwrap().corners.is_some()));
    assert!(number(&desk.report("compare in.txt cut.txt", 0)[0]["upper"]) <= tolerance);
    desk.write("short.txt", text::write(&pieces[1..], &Context::new()).unwrap());
    assert!(desk.run("compare in.txt short.txt", 1).stderr.contains("do not cover"));
}

#[test]
fn inserted_knots_are_removed() {
    let desk = Desk::new();
    let bump = text::read(BUMP.as_bytes(), &Context::new()).unwrap().remove(0);
    let bloated = spline(&bump).insert_knots(0, &[0.25, 0.5, 0.5], &Context::new()).unwrap();
    desk.write("in.txt", text::write(&[Item::new("bump", bloated)], &Context::new()).unwrap());
    desk.run("reduce in.txt -o out.txt --remove-knots -t 1e-9", 0);
    let result = desk.items("out.txt").remove(0);
    assert!(spline(&result).knots() == spline(&bump).knots() && sampled(&bump, &result) < 1e-9);
}

#[test]
fn bad_usage_names_the_cause() {
    let desk = Desk::new();
    for (flags, cause) in [
        ("-t 1", "--degree"),
        ("-d 3", "--tolerance or --no-split"),
        ("-d 0 -t 1", "from 1 to 500"),
        ("-d -3 -t 1", "from 1 to 500"),
        ("-d 3x -t 1", "3x5"),
        ("-d 3 -t 0", "positive"),
        ("-d 3 -t -1e-3", "positive"),
        ("-d 3 -t 1e999", "finite"),
        ("-d 3 -t nan", "expected a number"),
        ("-d 3 -t 0,001", "expected a number"),
        ("-d 3 -t 1yd", "mm, nm"),
        ("-d 3 -t 1 --no-split", "cannot be used with"),
        ("-d 3 -t 1 --remove-knots", "cannot be used with"),
        ("-d 3 -t 1 --ends g2", "expected free, g1"),
        ("-d 3 -t 1 --method best", "pseudo-inverse"),
        ("-d 3 -t 1 --max-angle 90", "below 90"),
        ("-d 3 -t 1 --splitting halving", "--bezier"),
        ("-d 3 -t 1 --resolution 1", "STEP or IGES"),
    ] {
        desk.refuses(&format!("reduce shapes.txt -o out.txt {flags}"), cause);
    }
    desk.refuses("reduce shapes.txt -d 3 -t 1", "--output");
}

#[test]
fn inspect_sees_through_an_elevation() {
    let desk = Desk::new();
    desk.run("reduce shapes.txt -o high.txt --degree 11x7 --exact-degree --no-split", 0);
    let report = desk.report("inspect high.txt", 0);
    assert_eq!(column(&report, "degree"), [&json!([11]), &json!([11]), &json!([11, 7])]);
    assert_eq!(column(&report, "true_degree"), [&json!([9]), &json!([2]), &json!([6, 5])]);
    assert_eq!(column(&report, "rational"), [false, true, false]);
    desk.write("bump.txt", BUMP);
    assert_eq!(desk.report("inspect bump.txt", 0)[0]["true_degree"], json!([4]));
    assert_eq!(desk.report("inspect bump.txt --tolerance 1.5", 0)[0]["true_degree"], json!([1]));
}
