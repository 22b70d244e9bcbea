//! The points, normals and curvatures of a page, against shapes that are known in closed form.

use serde_json::json;

use super::{Page, Vector, ball, desk_with, list};
use crate::common::iges::{Writer, reals};
use crate::sheets::{RADII, patch_of_torus};
use crate::{BUMP, number};

#[test]
fn a_torus_has_the_normals_and_curvatures_of_its_surface() {
    let file = patch_of_torus([[10.0, 80.0], [20.0, 160.0]], [[0.0, 90.0], [0.0, 180.0]]);
    let page = Page::new(&desk_with(&[("in.stp", &file)]), "in.stp", 0);
    let ([major, minor], item) = (RADII, &page.report["items"][0]);
    assert_eq!((&item["kind"], &item["degree"]), (&json!("face"), &json!([2, 2])));
    let bound = number(&item["bound"]);
    assert!(bound < 1.0);
    let exact = |point: Vector| point - major * Vector::new(point.x, point.y, 0.0).normalize();
    for corners in page.element(0, 0).chunks(3) {
        for vertex in corners {
            let normal = exact(vertex.point).normalize();
            assert!((exact(vertex.point).norm() - minor).abs() <= bound);
            // A vertex lies off the place of its values by the bound at most.
            assert!((vertex.normal - normal).norm() <= bound / minor);
            let outward = normal.xy().dot(&vertex.point.xy().normalize());
            assert!((vertex.curvatures[0] - outward / (major + minor * outward)).abs() < 5e-6);
            assert!((vertex.curvatures[1] * minor - 1.0).abs() < 1e-4);
        }
        // So the stripes are right between the vertices too.
        let (point, normal) = (corners.iter().map(|it| it.point), corners.iter().map(|it| it.normal));
        let error = exact(point.sum::<Vector>() / 3.0).normalize() - normal.sum::<Vector>().normalize();
        assert!(error.norm() < 2e-3);
    }
}

#[test]
fn a_ball_is_convex_even_at_its_poles() {
    let page = Page::new(&desk_with(&[("in.stp", &ball(8.0))]), "in.stp", 0);
    let corners = page.element(0, 0);
    assert!(corners.iter().any(|vertex| vertex.point.z > 8.0 - 1e-6));
    for vertex in corners {
        assert!((vertex.normal - vertex.point.normalize()).norm() < 5e-3);
        assert!(vertex.curvatures.iter().all(|curvature| (curvature - 0.125).abs() < 1e-5));
    }
}

#[test]
fn scales_and_mirrors_reach_normals_and_curvatures() {
    // The trough z = x², for x from −1 to 1, faces upwards.
    let mut writer = Writer::default();
    let net = [0.0, 1.0].into_iter().flat_map(|y| [-1.0, y, 1.0, 0.0, y, -1.0, 1.0, y, 1.0]);
    let knots = [0.0, 0.0, 0.0, 1.0, 1.0, 1.0, 0.0, 0.0, 1.0, 1.0].into_iter();
    let numbers = reals(knots.chain([1.0; 6]).chain(net).chain([0.0, 1.0, 0.0, 1.0]));
    let trough = writer.add(128, 0, format!("2,1,2,1,0,0,1,0,0,{numbers}"));
    let figure = writer.add(308, 0, format!("0,6HTrough,1,{trough}"));
    let scales = [[1.0, 1.0, 1.0], [1.0, 1.0, -1.0], [2.0, 2.0, 2.0], [-2.0, 1.0, 3.0], [1.0, 1.0, -5.0]];
    for (index, [x, y, z]) in scales.into_iter().enumerate() {
        let copy = writer.add(408, 0, format!("{figure},0.,0.,0.,1."));
        let rows = [[x, 0.0, 0.0], [0.0, y, 0.0], [0.0, 0.0, z]];
        writer.entity(copy).matrix = writer.matrix(rows, [0.0, 10.0 * index as f64, 0.0]);
    }
    let page = Page::new(&desk_with(&[("in.igs", &writer.file("1.,2,2HMM", 1e-6))]), "in.igs", 0);
    let mut seen = Vec::new();
    for (body, copy) in page.bodies().iter().flat_map(|body| list(&body["copies"]).iter().map(move |copy| (body, copy)))
    {
        let corners = page.corners(copy, &body["elements"][0]["range"]);
        seen.push((corners[0].point.y / 10.0).round() as usize);
        let [across, _, up] = scales[seen[seen.len() - 1]];
        let factor = up / (across * across);
        // A vertex lies off the place of its values by the bound at most, over which the normal turns by this angle.
        let bound: f64 = body["elements"][0]["bound"].as_str().unwrap().parse().unwrap();
        let turn = 2.0 * factor.abs() * bound;
        assert!(turn < 0.03);
        for vertex in corners {
            let (x, slope) = (vertex.point.x, 2.0 * factor * vertex.point.x);
            assert!((vertex.point.z - factor * x * x).abs() < 0.02);
            assert!((vertex.normal - up.signum() * Vector::new(-slope, 0.0, 1.0).normalize()).norm() < turn);
            let curvature = 2.0 * factor.abs() / (1.0 + slope * slope).powf(1.5);
            assert!((vertex.curvatures[0] / curvature + 1.0).abs() < turn && vertex.curvatures[1].abs() < 1e-9);
        }
    }
    seen.sort();
    assert_eq!((seen, page.bodies().len()), (vec![0, 1, 2, 3, 4], 4));
}

#[test]
fn a_curve_has_its_curvature_in_every_format() {
    let desk = desk_with(&[("in.txt", BUMP)]);
    for name in ["in.txt", "in.stp", "in.igs", "in.dxf"] {
        if name != "in.txt" {
            desk.run(&format!("reduce in.txt -o {name} --degree 4 --tolerance 0.001"), 0);
        }
        let page = Page::new(&desk, name, 0);
        assert_eq!((&page.report["items"][0]["kind"], &page.facts["size"]), (&json!("curve"), &json!("1 item")));
        assert_eq!(page.facts["remark"].is_null(), name == "in.txt");
        for vertex in page.element(0, 0) {
            // The derivatives of y = x² (4 − x)² / 16.
            let x = vertex.point.x;
            let (slope, second) = (x * (4.0 - x) * (2.0 - x) / 4.0, (3.0 * x * x - 12.0 * x + 8.0) / 4.0);
            let bend = second * Vector::new(-slope, 1.0, 0.0) / (1.0 + slope * slope).powi(2);
            assert!((vertex.curvatures[1] * vertex.normal - bend).norm() < 2e-4, "{name} at {x}");
        }
    }
}

#[test]
fn a_model_that_is_too_large_is_meshed_more_coarsely() {
    let desk = desk_with(&[("in.stp", &ball(8.0))]);
    let [fine, coarse, coarsest] =
        ["", "--max-vertices 500", "--max-vertices 5"].map(|flag| Page::new(&desk, &format!("in.stp {flag}"), 0));
    assert!(number(&fine.report["vertices"]) > 500.0 && fine.facts["notes"] == json!([]));
    assert!(number(&coarse.report["vertices"]) <= 500.0 && number(&coarse.report["coarseness"]) > 1.0);
    assert!(coarse.facts["notes"][0].as_str().unwrap().ends_with("more coarsely"));
    assert!(coarse.run.stderr.contains("more coarsely"));
    assert!(coarsest.facts["notes"][0].as_str().unwrap().ends_with("and still has more"));
    let bound: f64 = coarse.facts["bound"].as_str().unwrap().parse().unwrap();
    let depth = |corners: &[super::Vertex]| 8.0 - (corners.iter().map(|it| it.point).sum::<Vector>() / 3.0).norm();
    assert!((0.3 * bound..=bound).contains(&coarse.element(0, 0).chunks(3).map(depth).fold(0.0, f64::max)));
}
