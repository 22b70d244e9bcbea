//! `reduce --geometric` and `compare --geometric`.

use bezkit::{Knots, Spline};
use serde_json::Value;

use crate::common::distance;
use crate::sheets::slide;
use crate::{BUMP, Desk, column, number, spline};

fn numbers(list: &Value) -> Vec<f64> {
    list.as_array().unwrap().iter().map(number).collect()
}

#[test]
fn the_report_gives_the_map_under_which_its_bound_holds() {
    let desk = Desk::new();
    desk.write("bump.txt", BUMP);
    let item = &desk.report("reduce bump.txt -o out.txt -d 3 -t 1e-4 --geometric", 0)[0];
    let (map, result) = (&item["maps"][0][0], &desk.items("out.txt")[0]);
    let knots = Knots::new(number(&map["degree"]) as usize, numbers(&map["knots"])).unwrap();
    let map = Spline::new(vec![knots], 1, numbers(&map["values"]), None).unwrap();
    for t in (0..1000).map(|step| f64::from(step) / 1000.0) {
        let point = spline(result).evaluate(&map.evaluate(&[t]).unwrap()).unwrap();
        assert!(distance(&point, &[4.0 * t, 16.0 * (t * (1.0 - t)).powi(2), 0.0]) <= number(&item["bound"]));
    }
    assert!(item["reparameterised"] == true && number(&item["bound"]) <= 1e-4);
    desk.refuses(
        "reduce bump.txt -o no.txt -d 3 -t 1 --geometric --bezier --splitting halving",
        "--geometric and --splitting",
    );
    desk.refuses("reduce bump.txt -o no.txt -t 1e-4 --geometric --remove-knots", "--geometric");
    desk.refuses(
        "reduce bump.txt -o no.txt -d 3 -t 1e-4 --geometric --bezier --method farin",
        "--geometric and --method",
    );
}

#[test]
fn compare_confirms_splines_and_pieces_only_when_it_may_match_them() {
    let desk = Desk::new();
    for form in ["", "--bezier"] {
        let summary =
            desk.run(&format!("reduce shapes.txt -o out.txt -d 3 -t 0.01 --polynomial --geometric {form}"), 0).stdout;
        assert!(summary.contains("reparameterised"), "{summary}");
        desk.run("compare shapes.txt out.txt -t 0.01", 1);
        desk.run("compare shapes.txt out.txt -t 0.01 --geometric", 0);
        desk.run("compare out.txt shapes.txt -t 0.001 --geometric", 1);
    }
}

#[test]
fn compare_takes_any_domains() {
    let desk = Desk::new();
    desk.write("a.txt", crate::LINE);
    desk.write("b.txt", "curve line 2 3 0  7 7 7 9 9 9  0 0.25 0  3.5 0.25 0  4 0.25 0\n");
    assert!(desk.run("compare a.txt b.txt", 1).stderr.contains("domains differ"));
    assert!((0.25..0.26).contains(&number(&desk.report("compare a.txt b.txt --geometric", 0)[0]["upper"])));
}

#[test]
fn a_model_keeps_its_limits_on_edges() {
    let desk = Desk::new();
    desk.write("in.stp", slide(false));
    let points = |items: &[Value]| column(items, "points_out").into_iter().map(number).sum::<f64>();
    for flags in ["--max-gap 2e-5 --max-kink 0.02", "--trim"] {
        let line = format!("reduce in.stp -o out.stp -d 3 -t 1e-4 {flags}");
        let (equal, slid) = (desk.report(&line, 0), desk.report(&format!("{line} --geometric"), 0));
        assert!(points(&slid) < points(&equal), "{flags}");
        assert!(slid.iter().all(|item| item["reparameterised"] == true || item["parameters_kept"].is_string()));
        desk.run(&format!("compare in.stp out.stp -t 1e-4 --geometric {}", flags.trim_start_matches("--trim")), 0);
    }
}
