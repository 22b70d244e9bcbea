//! What the SVG writer puts where.

use bezkit::svg::{self, Curvature, Picture, View};
use bezkit::{Bezier, Context, Geometry, PiecewiseField, Result, Shape};

use crate::common::example;
use crate::shapes::{coordinates, revolved, sphere, torus};

fn labels(text: &str) -> Vec<&str> {
    text.lines().filter_map(|line| line.split_once("</text>")?.0.rsplit('>').next()).collect()
}

#[test]
fn a_map_has_its_levels_in_the_legend_and_in_place() -> Result<()> {
    let (cx, patch) = (Context::new(), Geometry::from(example("curvature_patch")));
    let picture = Picture::curvature(&patch, Curvature::Gaussian, &[[0.5, 0.5]], View::Surface, &cx)?;
    let text = svg::write(&[("<a & b>\u{7}".to_owned(), picture)]);
    assert!(["-0.04", "0", "0.26", "&lt;a &amp; b&gt;\u{fffd}"].iter().all(|label| labels(&text).contains(label)));

    // The bold zero line of u − 0.25 stands a quarter of the way across the domain, which runs from 75 to 495.
    let field = PiecewiseField::from(&coordinates(false)[0] - 0.25);
    let text = svg::write(&[(String::new(), Picture::field(&patch, &field, View::Domain, &cx)?)]);
    let bold = text.lines().filter(|line| line.contains("stroke-width=\"2\""));
    let moves: Vec<_> = bold.flat_map(|line| line.split('M').skip(1)).collect();
    assert!(moves.len() >= 40 && moves.iter().all(|step| step.starts_with("180 ")));
    Ok(())
}

#[test]
fn the_front_and_the_back_of_a_closed_surface_have_one_winding() -> Result<()> {
    let can = revolved(1, &[[0.0, 0.0, 1.0], [1.0, 0.0, 1.0], [1.0, 1.0, 1.0], [0.0, 1.0, 1.0]]);
    for surface in [can, torus(3.0, 1.0)] {
        let picture = Picture::curvature(&surface.into(), Curvature::Gaussian, &[], View::Surface, &Context::new())?;
        let text = svg::write(&[(String::new(), picture)]);
        let fills = text.lines().filter(|line| line.starts_with("<path fill=\"#"));
        let polygons: Vec<_> = fills.flat_map(|line| line.split('M').skip(1)).collect();
        assert!(polygons.len() > 100);
        for polygon in polygons {
            let numbers: Vec<f64> = polygon.split('z').next().unwrap().split(' ').map(|x| x.parse().unwrap()).collect();
            let points = numbers.as_chunks::<2>().0;
            let sides = points.iter().zip(points.iter().cycle().skip(1));
            assert!(sides.map(|(a, b)| a[0] * b[1] - a[1] * b[0]).sum::<f64>() > -1e-6, "{polygon}");
        }
    }
    Ok(())
}

#[test]
fn errors_and_degenerate_shapes_draw_finite_numbers() -> Result<()> {
    let cx = Context::new();
    let line =
        |height| Bezier::new(Shape::Curve(2), 2, vec![0.0, 0.0, 1.0, height, 2.0, 0.0], None).map(Geometry::from);
    let plot = Picture::distance(&line(0.0)?, &line(0.2)?, View::Surface, &cx)?;
    assert!(labels(&svg::write(&[(String::new(), plot)])).contains(&"0.1"));
    let (sphere, triangle) = (Geometry::from(sphere(1.0)), Geometry::from(example("triangle")));
    let point = Geometry::from(Bezier::new(Shape::Patch(0, 0), 3, vec![1.0; 3], None)?);
    for view in [View::Surface, View::Domain] {
        let dot = svg::write(&[(String::new(), Picture::curvature(&point, Curvature::Flat, &[], view, &cx)?)]);
        assert!(!dot.contains("NaN") && !dot.contains("inf"), "{dot}");
        for picture in [
            Picture::curvature(&sphere, Curvature::Mean, &[], view, &cx)?,
            Picture::distance(&triangle, &triangle, view, &cx)?,
            Picture::reflection(&sphere, None, &[], view, &cx)?,
        ] {
            let text = svg::write(&[(String::new(), picture)]);
            assert!(text.contains("<path fill=\"#") && !text.contains("NaN") && !text.contains("inf"));
        }
    }
    assert!(Picture::distance(&sphere, &triangle, View::Domain, &cx).is_err());
    assert!(Picture::curvature(&line(1.0)?, Curvature::Mean, &[], View::Domain, &cx).is_err());
    Ok(())
}
