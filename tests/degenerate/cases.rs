//! Single inputs with known answers.

use bezkit::{Context, Error, Geometry, Knots, Options, Spline};
use fastrand::Rng;

use crate::{assert_angle, reduce_within};

/// This much work takes some hundredths of a second.
const FEW_POLLS: usize = 2000;

fn splines(text: &str) -> Vec<Spline> {
    let items = bezkit::text::read(text.as_bytes(), &Context::new()).unwrap().into_iter();
    items.filter_map(|item| if let Geometry::Spline(spline) = item.geometry { Some(spline) } else { None }).collect()
}

fn curve(degree: usize, knots: Vec<f64>, points: &[[f64; 3]]) -> Spline {
    Spline::new(vec![Knots::new(degree, knots).unwrap()], 3, points.concat(), None).unwrap()
}

fn quintic(points: [[f64; 2]; 6]) -> Spline {
    curve(5, [[0.0; 6], [1.0; 6]].concat(), &points.map(|[x, y]| [x, y, 0.0]))
}

fn limited(degree: usize, tolerance: f64, degrees: f64) -> Options {
    let mut options = Options::new(degree, Some(tolerance));
    options.max_angle = Some(degrees.to_radians());
    options
}

fn assert_converts(source: &Spline, options: &Options, in_pieces: bool) {
    let results = reduce_within(FEW_POLLS, source, options, in_pieces, "case").unwrap();
    assert_angle(&mut Rng::with_seed(0), source, &results, options.max_angle.unwrap(), "case");
}

#[test]
fn the_tangent_of_a_short_leg_is_kept() {
    let source = quintic([[0.0, 0.0], [0.0, 1e-7], [40.0, 0.0], [60.0, 10.0], [80.0, -5.0], [100.0, 0.0]]);
    for in_pieces in [false, true] {
        assert_converts(&source, &limited(3, 0.01, 0.1), in_pieces);
    }
}

#[test]
fn a_curve_with_four_equal_points_does_not_start_backwards() {
    let source = quintic([[0.0, 0.0], [0.0, 0.0], [0.0, 0.0], [0.0, 0.0], [20.0, 30.0], [100.0, 0.0]]);
    assert_converts(&source, &limited(3, 0.01, 0.03), false);
}

#[test]
fn watertight_surfaces_keep_an_angle_with_little_work() {
    let mut options = limited(3, 0.1, 0.1);
    options.watertight = true;
    for source in splines(include_str!("../../samples/shapes.txt")).iter().filter(|spline| spline.dimension() == 3) {
        assert_converts(source, &options, false);
    }
}

#[test]
fn an_angle_that_needs_millions_of_points_is_refused_at_once() {
    let patch = &splines(include_str!("../../samples/patch.txt"))[0];
    for in_pieces in [false, true] {
        let error = reduce_within(FEW_POLLS, patch, &limited(1, 1.0, 1e-4), in_pieces, "patch").unwrap_err();
        assert!(matches!(&error, Error::LimitExceeded(why) if why.contains("max_angle needs")), "{error}");
    }
}

/// The control points are symmetric and the derivative is zero at one half.
#[test]
fn a_cusp_is_named() {
    let source = quintic([[0.0, 0.0], [8.0, 6.0], [6.0, 9.0], [6.0, 9.0], [4.0, 6.0], [12.0, 0.0]]);
    let error = reduce_within(FEW_POLLS, &source, &limited(3, 0.01, 0.1), false, "cusp").unwrap_err().to_string();
    assert!(error.contains("tangent reverses") && (error.contains("[0.5000") || error.contains("[0.4999")), "{error}");
}

/// Elevation shortens the first leg to less than one unit in the last place of its coordinates.
#[test]
fn elevation_does_not_turn_a_leg_unnoticed() {
    let points = [[1.0, 1.0, 0.0], [1.0, 1.0f64.next_up(), 0.0], [9.0, 1.0, 0.0]];
    let (source, mut options) = (curve(2, [[0.0; 3], [1.0; 3]].concat(), &points), limited(9, 0.01, 0.1));
    options.exact_degree = true;
    assert!(matches!(source.reduce(&options, &Context::new()), Err(Error::Unattainable(_))));
}

/// The weights vary along the pole, where an edge that is reduced alone has no reason to follow them.
#[test]
fn a_watertight_fan_needs_few_points() {
    let rims = [
        [0.0, 0.0, 0.0, 1.0],
        [25.0, 5.0, 20.0, 0.7],
        [50.0, -5.0, 10.0, 1.5],
        [75.0, 5.0, 20.0, 0.8],
        [100.0, 0.0, 10.0, 1.0],
    ];
    let rows = rims.iter().flat_map(|&[y, z, middle, _]| [0.0, y, z, 25.0, 10.0 + 0.5 * y, middle, 50.0, 0.0, 30.0]);
    let knots =
        [4, 2].map(|degree| Knots::new(degree, [vec![0.0; degree + 1], vec![1.0; degree + 1]].concat()).unwrap());
    let fan = Spline::new(knots.to_vec(), 3, rows.collect(), Some(rims.iter().flat_map(|rim| [rim[3]; 3]).collect()));
    let mut options = Options::new(3, Some(1e-3));
    options.watertight = true;
    let result = &reduce_within(FEW_POLLS, &fan.unwrap(), &options, false, "fan").unwrap()[0];
    assert!(result.count() <= 70, "{}", result.count());
    assert!(result.points().chunks(9).all(|row| row[6..] == [50.0, 0.0, 30.0]));
}

/// Three elevated cubics, each with its own end points. The first two meet to the digits of a file.
#[test]
fn a_knot_lets_the_result_jump_only_where_the_source_does() {
    let piece = |x: f64, y: f64| {
        [[0.0, 0.0], [3.0, 3.0], [6.0, 2.5], [9.0, 0.75], [12.0, 0.0]].map(|[a, b]| [x + a, y + b, 0.0])
    };
    let points = [piece(0.0, 0.0), piece(12.0, 1e-9), piece(24.0, 1.0)].concat();
    let source = curve(4, [[0.0; 5], [1.0; 5], [2.0; 5], [3.0; 5]].concat(), &points);
    for tolerance in [Some(1e-3), None] {
        let result = source.reduce(&Options::new(3, tolerance), &Context::new()).unwrap().spline;
        let repeats = |knot: f64| result.knots()[0].values().iter().filter(|&&t| t == knot).count();
        assert_eq!([repeats(1.0), repeats(2.0)], [3, 4]);
    }
}

/// The proof multiplies the two tangents, which passes the highest degree of a curve.
#[test]
fn the_highest_degree_keeps_an_angle() {
    let points: Vec<_> =
        (0..=500).map(|i| f64::from(i.max(1)) / 500.0).map(|t| [100.0 * t, (4.0 * t).sin(), 0.0]).collect();
    let (source, options) = (curve(500, [[0.0; 501], [1.0; 501]].concat(), &points), limited(3, 0.01, 0.5));
    let results = reduce_within(crate::MOST_POLLS, &source, &options, false, "degree 500").unwrap();
    // The source rests at its start, and leaves it towards its third point.
    let [wanted, found] =
        [&points[2][..], &results[0].points()[3..6]].map(|to| [0, 1, 2].map(|k| to[k] - points[0][k]));
    assert!(crate::precise::angle(wanted, found) <= 0.5f64.to_radians());
}
