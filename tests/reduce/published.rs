//! The tables of Schreiber and Braun, and the error function.

use bezkit::{Bezier, Context, Options, Shape};
use fastrand::Rng;
use serde_json::Value;

use crate::common::{distance, example, published, random_bezier};
use crate::reduced;

fn assert_near(value: f64, expected: &Value) {
    let expected = expected.as_f64().unwrap();
    assert!((value - expected).abs() <= 1e-10 * expected, "{value} is not {expected}");
}

fn integral(source: &Bezier, degree: [usize; 2]) -> f64 {
    let mut options = Options::new(1, None);
    options.degree = degree;
    source.squared_error(&reduced(source, &options), &Context::new()).unwrap().integral
}

fn largest_ordinate(source: &Bezier, degree: usize) -> f64 {
    let error = source.squared_error(&reduced(source, &Options::new(degree, None)), &Context::new()).unwrap();
    error.function.points().iter().fold(0.0, |most, &ordinate| ordinate.max(most))
}

fn halved(pieces: &[Bezier], axis: usize) -> Vec<Bezier> {
    pieces.iter().flat_map(|piece| piece.split(axis, 0.5, &Context::new()).unwrap()).collect()
}

#[test]
fn the_three_tables_are_reproduced() {
    let (tables, [curve, patch, triangle]) = (published(), ["curve", "patch", "triangle"].map(example));
    for m in 3..=9 {
        let row = &tables["curve"][m.to_string()];
        let points: Vec<[f64; 2]> = serde_json::from_value(row["points"].clone()).unwrap();
        assert!(distance(reduced(&curve, &Options::new(m, None)).points(), points.as_flattened()) < 1e-10);
        assert_near(integral(&curve, [m; 2]), &row["D"]);
        assert_near(integral(&triangle, [m; 2]), &tables["triangle_D"][m.to_string()]);
    }
    for [p, q] in (3..=10).flat_map(|p| (3..=10).map(move |q| [p, q])) {
        assert_near(integral(&patch, [p, q]), &tables["patch_D"][format!("{p}x{q}")]);
    }
}

#[test]
fn the_largest_ordinates_of_the_segments_are_reproduced() {
    let (tables, mut pieces) = (published(), vec![example("curve")]);
    for count in ["2", "4", "8"] {
        pieces = halved(&pieces, 0);
        for (i, piece) in pieces.iter().enumerate() {
            assert_near(largest_ordinate(piece, 3), &tables["largest_ordinate_per_cubic_segment"][count][i]);
        }
    }
    let one = vec![example("patch")];
    let four = halved(&halved(&one, 0), 1);
    let sixteen = halved(&halved(&four, 0), 1);
    for (pieces, degree, printed) in
        [(&one, 5, "10.34"), (&four, 5, "0.0203"), (&four, 3, "0.550"), (&sixteen, 3, "0.0417")]
    {
        let largest = pieces.iter().map(|piece| largest_ordinate(piece, degree)).fold(0.0, f64::max);
        assert_eq!(format!("{largest:.*}", printed.len() - 1 - printed.find('.').unwrap()), printed);
    }
}

#[test]
fn the_error_function_is_the_squared_distance_also_with_weights() {
    let (rng, cx) = (&mut Rng::with_seed(51), &Context::new());
    for shapes in [
        [Shape::Curve(5), Shape::Curve(3)],
        [Shape::Patch(3, 2), Shape::Patch(2, 2)],
        [Shape::Triangle(3), Shape::Triangle(2)],
    ] {
        let [a, b] = shapes.map(|shape| random_bezier(rng, shape, 3, true));
        let at = &[0.3, 0.45][..a.shape().directions()];
        let square = distance(&a.evaluate(at).unwrap(), &b.evaluate(at).unwrap()).powi(2);
        assert!((a.squared_error(&b, cx).unwrap().function.evaluate(at).unwrap()[0] - square).abs() < 1e-13);
    }
    // The integral of 1 / (1 + 9t)² is 1/10.
    let hyperbola = Bezier::new(Shape::Curve(1), 1, vec![1.0, 0.1], Some(vec![1.0, 10.0])).unwrap();
    assert!((hyperbola.squared_error(&crate::curve(1, &[0.0]), cx).unwrap().integral - 0.1).abs() < 1e-14);
}
