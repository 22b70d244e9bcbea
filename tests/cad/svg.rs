//! Curves as SVG paths.

use bezkit::cad::{self, Format};
use bezkit::text::{self, Item};
use bezkit::{Context, Spline};

use crate::TOLERANCE;

fn written(items: &[Item]) -> Result<String, String> {
    let bytes = cad::write(items, Format::Svg, TOLERANCE, &Context::new()).map_err(|error| error.to_string())?;
    Ok(String::from_utf8(bytes).unwrap())
}

fn picture(curves: &str) -> Result<String, String> {
    written(&text::read(curves.as_bytes(), &Context::new()).unwrap())
}

fn attributes<'a>(picture: &'a str, name: &str) -> Vec<&'a str> {
    picture.split(&format!(" {name}=\"")).skip(1).map(|rest| rest.split_once('"').unwrap().0).collect()
}

fn numbers(text: &str) -> Vec<f64> {
    text.split(' ').filter_map(|word| word.parse().ok()).collect()
}

#[test]
fn svg_has_one_command_for_each_span() {
    let curves = "curve2d bend 2 4 0  0 0 0 1 2 2 2  0 0  2 4  6 4  8 0
        curve2d loop 3 4 0  0 0 0 0 1 1 1 1  1 1  9 1  1 9  1 1
        curve2d torn 1 4 0  0 0 1 1 2 2  0 0  1 0  2 0  3 1
        curve2d ring 2 5 0  0 1 2 3 4 5 6 7  0 0  4 0  0 4  0 0  4 0";
    let expected = [
        "M 0 0 Q 2 -4 4 -4 Q 6 -4 8 0",
        "M 1 -1 C 9 -1 1 -9 1 -1 Z",
        "M 0 0 L 1 0 M 2 0 L 3 -1",
        "M 2 0 Q 4 0 2 -2 Q 0 -4 0 -2 Q 0 0 2 0 Z",
    ];
    assert_eq!(attributes(&picture(curves).unwrap(), "d"), expected);
}

#[test]
fn svg_is_at_true_size_with_the_curve_on_its_page() {
    // The arch is 512 wide and 3/4 of 400 high, so the line is 1 wide.
    let picture = picture("curve arch 3 4 0  0 0 0 0 1 1 1 1  100 10 7  100 410 7  612 410 7  612 10 7").unwrap();
    let page = ["width", "height", "viewBox"].map(|name| attributes(&picture, name)[0]);
    assert_eq!(page, ["514mm", "302mm", "99 -311 514 302"]);
}

#[test]
fn svg_reduces_a_circle_in_any_plane() {
    for normal in [[0.0, 0.0, 1.0], [0.0, 1.0, 0.0], [1.0, -2.0, 3.0]] {
        let picture = written(&[Item::new("rim", Spline::circle([0.0; 3], normal, 50.0).unwrap())]).unwrap();
        let path = attributes(&picture, "d")[0];
        let points = numbers(path);
        assert!(path.ends_with('Z') && points.len() == 2 + 6 * path.matches('C').count());
        for (span, step) in points.windows(8).step_by(6).flat_map(|span| (0..=32).map(move |step| (span, step))) {
            let (t, s) = (f64::from(step) / 32.0, 1.0 - f64::from(step) / 32.0);
            let at = |i: usize| {
                s * s * (s * span[i] + 3.0 * t * span[i + 2]) + t * t * (3.0 * s * span[i + 4] + t * span[i + 6])
            };
            assert!((at(0).hypot(at(1)) - 50.0).abs() <= TOLERANCE);
        }
    }
}

#[test]
fn svg_shows_upright_planes_with_z_upwards() {
    for points in ["0 5 0  1 5 2  3 5 0", "5 0 0  5 1 2  5 3 0"] {
        let picture = picture(&format!("curve a 2 3 0  0 0 0 1 1 1  {points}")).unwrap();
        assert_eq!(attributes(&picture, "d"), ["M 0 0 Q 1 -2 3 0"]);
    }
    let line = numbers(attributes(&picture("curve a 1 2 0  0 0 1 1  0 0 0  2 3 6").unwrap(), "d")[0]);
    assert!((line[2].hypot(line[3]) - 7.0).abs() < 1e-14);
}

#[test]
fn svg_refuses_curves_that_are_not_planar() {
    let lifted = |z: f64| picture(&format!("curve a 3 4 0  0 0 0 0 1 1 1 1  0 0 0  9 0 0  9 9 0  0 9 {z}"));
    assert!(lifted(1e-5).is_ok() && lifted(1e-2).unwrap_err().starts_with("items[0], \"a\": the curve is not planar"));
    let crossed = "curve a 2 3 0  0 0 0 1 1 1  0 0 0  1 2 0  3 0 0  curve b 2 3 0  0 0 0 1 1 1  0 0 0  1 0 2  3 0 0";
    assert!(picture(crossed).unwrap_err().contains("\"b\": the curves are not planar together"));
}

#[test]
fn svg_names_stay_text() {
    let circle = Spline::circle([0.0; 3], [0.0, 0.0, 1.0], 1.0).unwrap();
    let picture = written(&[Item::new("</title><script>&\u{1b}", circle)]).unwrap();
    assert!(picture.contains("<title>&lt;/title&gt;&lt;script&gt;&amp;\u{fffd}</title>"));
}
