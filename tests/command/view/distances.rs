//! The page of two files.

use bezkit::cad::Document;
use bezkit::{Context, Parameters, Quantity};
use serde_json::json;

use super::{PAIR, Page, ball, desk_with, list};
use crate::sheets::{height, slide};
use crate::{BUMP, LINE, number};

#[test]
fn analytic_faces_that_have_moved_fail_although_there_is_no_spline() {
    let desk = desk_with(&[("a.stp", &ball(8.0)), ("b.stp", &ball(8.000_25))]);
    // The meshes are much further from their spheres than those are from each other.
    let page = Page::new(&desk, "a.stp b.stp --tolerance 0.0003", 0);
    assert!(number(&page.report["items"][0]["bound"]) > 1e-3);
    assert!(page.element(0, 0).iter().all(|vertex| (vertex.distance.unwrap() - 2.5e-4).abs() < 1e-8));
    assert_eq!(page.facts["conversion"]["failures"], 0);
    let page = Page::new(&desk, "a.stp b.stp --tolerance 0.0002", 1);
    assert_eq!(
        (page.rows("problems", "over the tolerance").len(), &page.facts["conversion"]["failures"]),
        (1, &json!(1))
    );
}

#[test]
fn the_distance_of_a_conversion_is_that_of_its_surface() {
    let desk = desk_with(&[("in.stp", &slide(false))]);
    for (flag, field) in [("", "upper"), ("--trim", "trimmed"), ("--geometric", "geometric")] {
        desk.run(&format!("reduce in.stp -o out.stp --degree 3 --tolerance 0.001 --max-kink off {flag}"), 0);
        // The ramp is a graph, so a point's distance is its excess of height along the normal.
        let result = Document::read(desk.read("out.stp").as_bytes(), &Context::new()).unwrap();
        let shares: Vec<_> = (0..=4000).map(|k| f64::from(k) / 4000.0).collect();
        let grid = Parameters::Grid(&shares, &[0.0, 0.5, 1.0]);
        let points = result.items[0].geometry().unwrap().sample(grid, Quantity::Point, &Context::new()).unwrap();
        let apart = |&[x, y, z]: &[f64; 3]| {
            let slopes = [height(x + 1e-6, y), height(x, y + 1e-6)].map(|next| (next - height(x, y)) / 1e-6);
            (z - height(x, y)).abs() / slopes[0].hypot(slopes[1]).hypot(1.0)
        };
        let used = points.as_chunks().0.iter().filter(|point| (0.0..=1.0).contains(&point[0]));
        let expected = used.map(apart).fold(0.0, f64::max);
        for tolerance in ["", "--tolerance 0.001"] {
            let page = Page::new(&desk, &format!("in.stp out.stp {tolerance}"), 0);
            let largest = |face| page.element(0, face).iter().map(|it| it.distance.unwrap()).fold(0.0, f64::max);
            assert!(largest(0) == 0.0 && (largest(1) / expected - 1.0).abs() < 0.03, "{flag}: {}", largest(1));
            let spline = &page.report["items"][0];
            assert!(!spline[field].is_null() && (expected..1.1e-3).contains(&number(&spline["upper"])), "{spline}");
        }
    }
}

#[test]
fn items_are_as_far_apart_as_their_shapes_whatever_their_parameters() {
    // The line runs under the bump at another speed, and over another domain.
    let line = "curve bump 2 3 0  5 5 5 9 9 9  0 0 0  0.5 0 0  4 0 0";
    let page = Page::new(&desk_with(&[("a.txt", line), ("b.txt", BUMP)]), "a.txt b.txt", 0);
    for vertex in page.element(0, 0) {
        let x = vertex.point.x;
        assert!((vertex.distance.unwrap() - (x * (4.0 - x)).powi(2) / 16.0).abs() < 1e-4, "at {x}");
    }
    assert!((number(&page.report["distance"]) - 1.0).abs() < 1e-6 && page.facts["unit"] == "");
}

#[test]
fn either_file_may_hold_pieces() {
    // The triangle is the graph of z = x².
    let triangle = "triangle t 2 0  1 0 1  0.5 0.5 0  0.5 0 0  0 1 0  0 0.5 0  0 0 0";
    let desk = desk_with(&[("trough.txt", triangle), ("bump.txt", BUMP)]);
    desk.run("reduce trough.txt -o facets.txt --degree 1 --tolerance 0.02", 0);
    desk.run("reduce bump.txt -o chords.txt --degree 1 --tolerance 0.02 --bezier", 0);
    for (whole, pieces) in [("trough.txt", "facets.txt"), ("bump.txt", "chords.txt")] {
        let pages = [format!("{whole} {pieces}"), format!("{pieces} {whole}")].map(|both| Page::new(&desk, &both, 0));
        assert!(pages[0].bodies().len() == 1 && list(&pages[0].bodies()[0]["elements"]).len() > 3);
        assert!(pages[1].element(0, 0).iter().all(|vertex| vertex.distance.is_some()));
        let [there, back] = pages.map(|page| number(&page.report["distance"]));
        assert!((0.002..=0.02).contains(&there) && (back / there - 1.0).abs() < 0.05, "{there} {back}");
    }
}

#[test]
fn an_item_without_a_partner_is_counted_and_has_no_distance() {
    let other = LINE.replace("line", "other");
    let desk = desk_with(&[("a.txt", &[BUMP, LINE].concat()), ("b.txt", &[BUMP, &other].concat())]);
    let page = Page::new(&desk, "a.txt b.txt", 1);
    let causes: Vec<_> = page.rows("problems", "not paired").iter().map(|row| &row["text"]).collect();
    assert_eq!(causes, ["only the first file has this item", "only the second file has this item"]);
    assert!(page.element(0, 0).iter().all(|vertex| vertex.distance == Some(0.0)));
    assert!((1..3).flat_map(|body| page.element(body, 0)).all(|vertex| vertex.distance.is_none()));
    assert!(page.report["unpaired"] == 2 && page.run.stdout.contains("2 not paired"));
}

#[test]
fn a_moved_copy_and_a_renumbered_face_are_not_paired() {
    let (moved, renumbered) = (PAIR.replace("(10.,0.,0.)", "(11.,0.,0.)"), PAIR.replace("#44", "#144"));
    let desk = desk_with(&[("a.stp", PAIR), ("moved.stp", &moved), ("renumbered.stp", &renumbered)]);
    let has_distance = |page: &Page, body, face| page.element(body, face).iter().any(|it| it.distance.is_some());
    let names =
        |page: &Page| page.rows("problems", "not paired").iter().map(|row| row["name"].clone()).collect::<Vec<_>>();
    let page = Page::new(&desk, "a.stp moved.stp", 1);
    assert_eq!(names(&page), ["#24", "#34", "#44", "#54", "second"]);
    assert!((0..4).all(|face| has_distance(&page, 0, face) && !has_distance(&page, 1, face)));
    let page = Page::new(&desk, "a.stp renumbered.stp", 1);
    assert_eq!(names(&page), ["#144", "#44"]);
    assert_eq!([0, 1, 2, 3].map(|face| has_distance(&page, 0, face)), [true, true, false, true]);
}

#[test]
fn between_formats_the_splines_are_paired_and_the_other_faces_are_counted() {
    let desk = desk_with(&[("in.stp", &slide(false))]);
    desk.run("reduce in.stp -o out.igs --degree 7 --tolerance 0.001", 0);
    let page = Page::new(&desk, "in.stp out.igs --tolerance 0.001", 1);
    let [row] = page.rows("problems", "not paired") else { panic!("only the plane has no partner") };
    assert!(row["text"].as_str().unwrap().starts_with("this face of the first file is no spline"));
    assert!(page.report["drawn"] == 3 && number(&page.report["distance"]) < 1e-9);
}
