//! What the SVG writer puts where.

use bezkit::svg::{self, Curvature, Panel, Picture, Style, Subject, View};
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
    let mut moves: Vec<_> = bold.flat_map(|line| line.split('M').skip(1)).collect();
    // The last is its sample in the key.
    assert!(moves.pop().is_some() && labels(&text).contains(&"level 0"));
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

/// The labels of each picture of a series.
fn series(panels: &[Panel<'_>], style: &Style) -> Result<Vec<Vec<String>>> {
    let pictures = Picture::series(panels, style, &Context::new())?.into_iter();
    let texts = pictures.map(|picture| svg::write(&[(String::new(), picture)]));
    Ok(texts.map(|text| labels(&text).into_iter().map(String::from).collect()).collect())
}

fn has(labels: &[String], wanted: &[&str]) -> bool {
    wanted.iter().all(|wanted| labels.iter().any(|label| label == wanted))
}

#[test]
fn a_series_has_one_scale_that_leaves_out_a_small_area() -> Result<()> {
    // The Gaussian curvatures are 1/4, 1 and 100. The last sphere has 0.2% of the area, but a third of the samples.
    let spheres = [2.0, 1.0, 0.1].map(|radius| Geometry::from(sphere(radius)));
    let panels = spheres.each_ref().map(|ball| Panel::new(ball, Subject::Curvature(Curvature::Gaussian)));
    let mut style = Style::new(View::Surface);
    for labels in series(&panels, &style)? {
        assert!(has(&labels, &["0.2", "0.6", "1", "up to 100", "boundary"]), "{labels:?}");
    }
    // The largest sphere alone would leave a scale of one colour.
    let pair = series(&[panels[0].clone(), panels[2].clone()], &style)?;
    assert!(has(&pair[0], &["0", "50", "100"]), "{pair:?}");
    style.range = Some([0.37, 200.0]);
    assert!(has(&series(&panels, &style)?[2], &["down to 0.25", "0.37", "100", "200"]));
    style.range = Some([1.0, 1.0]);
    assert!(series(&panels, &style).unwrap_err().to_string().contains("must rise"));
    Ok(())
}

#[test]
fn a_series_has_one_eye() -> Result<()> {
    let surfaces = [Geometry::from(example("curvature_patch")), Geometry::from(example("triangle"))];
    let (panels, style) =
        (surfaces.each_ref().map(|own| Panel::new(own, Subject::Reflection)), Style::new(View::Surface));
    let eye = |labels: &[String]| labels.iter().find(|label| label.contains("eye at")).cloned().unwrap();
    let together = series(&panels, &style)?;
    assert_eq!(eye(&together[0]), eye(&together[1]));
    assert!(has(&together[1], &["reflection line"]) && eye(&together[0]) != eye(&series(&panels[..1], &style)?[0]));
    Ok(())
}

#[test]
fn marks_are_in_place_and_in_the_key_only_if_they_are_drawn() -> Result<()> {
    let (cx, ball) = (Context::new(), Geometry::from(sphere(1.0)));
    let (mut panel, style) = (Panel::new(&ball, Subject::Curvature(Curvature::Mean)), Style::new(View::Surface));
    let key = |panel: &Panel<'_>| {
        let labels = series(std::slice::from_ref(panel), &style).unwrap().remove(0);
        ["extreme value", "umbilic", "region of umbilics", "hidden mark"].map(|entry| has(&labels, &[entry]))
    };
    assert_eq!(key(&panel), [false; 4]);
    // The sphere is seen from above, and u runs from its top to its bottom.
    panel.umbilics = vec![[[0.0, 0.001], [1.0, 1.002]]];
    assert_eq!(key(&panel), [false, true, false, false]);
    (panel.extremes, panel.umbilics) = (vec![[2.0, 0.0]], vec![[[0.0, 1.0], [0.0, 4.0]]]);
    assert_eq!(key(&panel), [true; 4]);

    // A quarter of the way across the domain and half way up is the pixel (180, 260), and a diamond starts 10 right of it.
    panel.umbilics = vec![[[0.499, 0.501], [1.999, 2.001]]];
    let picture = Picture::series(&[panel], &Style::new(View::Domain), &cx)?.remove(0);
    assert!(svg::write(&[(String::new(), picture)]).contains("d=\"M190 260 180 270 170 260 180 250 190 260"));
    Ok(())
}

#[test]
fn long_names_and_numbers_are_made_to_fit() -> Result<()> {
    let (patch, name) = (Geometry::from(example("curvature_patch")), format!("start{}end", "W".repeat(300)));
    let field = PiecewiseField::from((&coordinates(false)[0] * 1e-3 + 1.234) * -1e-100);
    let text = svg::write(&[(name, Picture::field(&patch, &field, View::Domain, &Context::new())?)]);
    let title = labels(&text).into_iter().find(|label| label.starts_with("start")).unwrap();
    assert!(title.ends_with("end") && title.contains('…'));
    for line in text.lines().filter(|line| line.starts_with("<text") && line.contains("\"start\"")) {
        let attribute =
            |name: &str| line.split_once(name).map(|(_, rest)| rest.split('"').nth(1).unwrap().parse().unwrap());
        // In DejaVu Sans, which is a wide font, W takes 0.99 of the size, and a digit 0.64.
        let widths = labels(line)[0].chars().map(|c| {
            if c == 'W' {
                0.99
            } else if c.is_ascii_digit() {
                0.64
            } else {
                0.3
            }
        });
        let size: f64 = attribute(" font-size=").unwrap_or(12.0);
        assert!(size >= 9.0 && attribute(" x=").unwrap() + size * widths.sum::<f64>() <= 640.0, "{line}");
    }
    Ok(())
}
