//! `reduce` and `compare` on the edges of a model, and the report that goes to a customer.

use serde_json::{Value, json};

use crate::sheets::{patch_of_torus, slide};
use crate::{Desk, column, number};

fn desk_with(file: String) -> Desk {
    let desk = Desk::new();
    desk.write("in.stp", file);
    desk
}

fn whole_report(desk: &Desk, line: &str, status: i32) -> Value {
    serde_json::from_str(&desk.run(&format!("{line} --report -"), status).stdout).unwrap()
}

#[test]
fn the_report_says_what_was_asked_and_what_became_of_the_model() {
    let desk = desk_with(slide(false));
    let report = whole_report(&desk, "reduce in.stp -o out.stp -d 3 -t 10um --max-gap 1um", 0);
    assert_eq!([&report["version"], &report["unit"]], [env!("CARGO_PKG_VERSION"), "mm"]);
    let options = &report["options"];
    assert_eq!([&report["tolerance"], &options["max_gap"], &options["max_kink"]].map(number), [0.01, 0.001, 0.1]);
    let sizes = ["in.stp", "out.stp"].map(|name| desk.read(name).len() as f64);
    assert_eq!(["bytes_in", "bytes_out"].map(|field| number(&report["totals"][field])), sizes);
    assert_eq!(["reduced", "points_in"].map(|field| number(&report["totals"][field])), [3.0, 32.0]);

    let file = &report["files"][0];
    let counts = ["faces", "edges", "smooth_edges", "analytic_faces", "analytic_curves", "new_kink", "new_gap"];
    assert_eq!(counts.map(|field| number(&file[field])), [2.0, 7.0, 1.0, 1.0, 5.0, 0.0, 0.0]);
    assert!(number(&file["gap_before"]) < 1e-12 && (1e-6..=1e-3).contains(&number(&file["gap_after"])));
    assert!(number(&file["kink_before"]) < 1e-9 && number(&file["kink_after"]) <= 0.1);

    let items = report["items"].as_array().unwrap();
    assert_eq!(column(items, "part"), ["slide"; 3]);
    assert!(items.iter().all(|item| item["faces"] == items[0]["faces"] && item["faces"][0].is_string()));
    // The two curves are the sides at y = 0 and y = 1.
    assert_eq!([1, 2].map(|item| (1e9 * number(&items[item]["at"][1])).round()), [0.0, 1e9]);

    let again = whole_report(&desk, "compare in.stp out.stp -t 10um --max-gap 1um", 0);
    assert_eq!((&again["edges"], &again["items"][0]["at"]), (&report["edges"], &items[0]["at"]));
}

#[test]
fn compare_names_a_worse_edge_and_fails_it_only_under_a_flag() {
    let desk = desk_with(slide(false));
    let file = &whole_report(&desk, "reduce in.stp -o out.stp -d 3 -t 0.01 --max-kink off", 0)["files"][0];
    assert!(file["new_kink"].is_null() && file["new_gap"].is_null() && number(&file["kink_after"]) > 0.3);
    let stderr = desk.run("compare in.stp out.stp -t 0.01", 0).stderr;
    assert!(stderr.contains("has a new kink") && stderr.contains("has a new jump in curvature"), "{stderr}");
    for flag in ["--max-kink 0.1", "--max-gap resolution", "--keep-curvature"] {
        let stderr = desk.run(&format!("compare in.stp out.stp -t 0.01 {flag}"), 1).stderr;
        assert!(stderr.contains(&format!("against {}", flag.split(' ').next().unwrap())), "{stderr}");
        desk.run(&format!("reduce in.stp -o held.stp -d 3 -t 0.01 {flag}"), 0);
        desk.run(&format!("compare in.stp held.stp -t 0.01 {flag}"), 0);
    }
}

#[test]
fn compare_understands_a_trimmed_result_and_still_sees_a_moved_face() {
    let (face, whole) = ([[30.0, 40.0], [35.0, 55.0]], [[0.0, 90.0]; 2]);
    let desk = desk_with(patch_of_torus(face, whole));
    let summary = desk.run("reduce in.stp -o out.stp -d 3 -t 0.001 --polynomial --trim", 0).stdout;
    assert!(summary.ends_with("; 1 trimmed\n"), "{summary}");
    for line in ["compare in.stp out.stp -t 0.001", "compare out.stp in.stp -t 0.001", "compare in.stp out.stp"] {
        let item = &desk.report(line, 0)[0];
        assert!(number(&item["upper"]) <= 0.001 && number(&item["upper_whole"]) > 0.1, "{item}");
    }
    desk.run("compare in.stp out.stp -t 1e-5", 1);
    desk.write("wider.stp", patch_of_torus([[5.0, 85.0]; 2], whole));
    assert_eq!(desk.report("compare wider.stp out.stp -t 0.001", 1)[0]["status"], json!("failed"));
}

#[test]
fn flags_for_edges_need_a_model_and_a_meaning() {
    let desk = desk_with(slide(false));
    for flag in ["--trim", "--max-gap 0.01", "--max-kink 1", "--keep-curvature"] {
        desk.refuses(&format!("reduce shapes.txt -o out.txt -d 3 -t 0.01 {flag}"), "needs faces and edges");
        desk.refuses(&format!("reduce in.stp -o out.igs -d 3 -t 0.01 {flag}"), "needs faces and edges");
    }
    for flag in ["--max-gap 0", "--max-gap wide", "--max-kink -1"] {
        desk.refuses(&format!("reduce in.stp -o out.stp -d 3 {flag}"), flag.split(' ').next().unwrap());
    }
    desk.refuses("compare shapes.txt in.stp --max-gap 0.01", "needs two STEP or two IGES files");
}
