mod exact;
mod seeded;

use fastrand::Rng;
use nalgebra::Vector3;

use super::*;

fn proved(source: &Bezier, result: &Bezier, angle: f64) -> bool {
    let cx = Context::new();
    if let Shape::Triangle(_) = source.shape {
        return triangle_turn(source, [[1.0, 0.0], [0.0, 1.0], [0.0, 0.0]], result, angle, &cx).unwrap().is_none();
    }
    let domain = vec![[2.0, 5.0]; source.shape.directions()];
    let [source, result] = [source, result].map(|bezier| Spline::from_bezier(bezier, &domain).unwrap());
    let result = result.insert_knots(source.knots.len() - 1, &[3.0, 3.0 + 1e-13, 4.5], &cx).unwrap();
    spline_survey(&source, &result, angle, &cx).unwrap().turns.is_empty()
}

/// The unit tangent or normal.
fn sampled_direction(bezier: &Bezier, at: &[f64]) -> Vector3<f64> {
    let derivatives = bezier.derivatives(at, 1).unwrap();
    derivatives[3..].chunks(3).map(Vector3::from_column_slice).reduce(|u, v| u.cross(&v)).unwrap().normalize()
}

fn sampled_angle(a: &Bezier, b: &Bezier) -> f64 {
    let steps = || (0..=60).map(|i| 2e-6 + f64::from(i) / 60.0 * (1.0 - 6e-6));
    let places = steps().flat_map(|u| steps().map(move |v| [u, v]));
    let inside = places.filter(|[u, v]| !matches!(a.shape, Shape::Triangle(_)) || u + v < 1.0 - 1e-6);
    let angles = inside.map(|at| {
        let [a, b] = [a, b].map(|bezier| sampled_direction(bezier, &at[..a.shape.directions()]));
        2.0 * libm::asin((a - b).norm() / 2.0)
    });
    angles.fold(0.0, f64::max)
}

/// A gently curved function over a regular grid.
fn wavy(rng: &mut Rng, shape: Shape, rational: bool) -> Bezier {
    let [p, q] = shape.degrees();
    let grid: Vec<_> = match shape {
        Shape::Triangle(n) => crate::geometry::bezier::triangle::indices(n).map(|[i, j, _]| [i, j]).collect(),
        _ => (0..=p).flat_map(|i| (0..=q).map(move |j| [i, j])).collect(),
    };
    let points = grid.iter().flat_map(|&[i, j]| [i as f64 + 0.2 * rng.f64(), j as f64 + 0.2 * rng.f64(), rng.f64()]);
    let points = points.collect();
    Bezier::new(shape, 3, points, rational.then(|| grid.iter().map(|_| 1.0 + 0.4 * rng.f64()).collect())).unwrap()
}

#[test]
fn the_limit_is_proved_just_above_the_sampled_angle_and_never_below() {
    let mut rng = Rng::with_seed(1);
    for shape in [Shape::Curve(4), Shape::Patch(3, 2), Shape::Triangle(3)] {
        for (rational, shift) in [(false, 0.3), (true, 0.3), (false, 1e-4), (true, 1e-4)] {
            let result = wavy(&mut rng, shape, rational);
            let mut source = result.elevate([5, 4], &Context::new()).unwrap();
            source.net.points.iter_mut().for_each(|value| *value += shift * rng.f64());
            let angle = sampled_angle(&source, &result);
            assert!(!proved(&source, &result, 0.999 * angle), "{shape:?} {rational} {shift}");
            assert!(proved(&source, &result, 1.05 * angle), "{shape:?} {rational} {shift}");
        }
    }
}

#[test]
fn speed_does_not_count_but_sense_does() {
    let line = |xs: &[f64]| {
        Bezier::new(Shape::Curve(xs.len() - 1), 2, xs.iter().flat_map(|&x| [x, 2.0 * x]).collect(), None).unwrap()
    };
    assert!(proved(&line(&[0.0, 0.1, 0.9, 1.0]), &line(&[0.0, 1.0]), 1e-9));
    assert!(proved(&line(&[0.0, 0.0, 1.0, 1.0]), &line(&[0.0, 1.0]), 1e-6));
    assert!(!proved(&line(&[0.0, 2.0, -1.0, 1.0]), &line(&[0.0, 1.0]), 1.5));
    assert!(!proved(&line(&[0.0, 1.0]), &line(&[0.5, 0.5]), 1.5));
    assert!(proved(&line(&[0.5, 0.5]), &line(&[0.0, 1.0]), 1e-9));
}

#[test]
fn cones_differ_by_their_slopes_right_up_to_the_apex() {
    for size in [1e-200, 1.0, 1e200] {
        let cone = |height: f64| {
            let base = [1.0, 0.0, 0.0, 1.0, 1.0, 0.0, 0.0, 1.0, 0.0];
            let points = [[0.0, 0.0, height]; 3].concat().into_iter().chain(base).map(|x| x * size).collect();
            Bezier::new(Shape::Patch(1, 2), 3, points, Some([1.0, 0.5f64.sqrt(), 1.0].repeat(2))).unwrap()
        };
        let angle = libm::atan(1.01) - libm::atan(1.0);
        assert!(proved(&cone(1.0), &cone(1.01), 1.02 * angle));
        assert!(!proved(&cone(1.0), &cone(1.01), 0.9999 * angle));
    }
}

#[test]
fn a_part_of_a_triangle_has_its_normals() {
    let (source, cx) = (wavy(&mut Rng::with_seed(2), Shape::Triangle(4), true), Context::new());
    let corners = [[0.5, 0.25], [0.0, 0.5], [0.25, 0.0]];
    let part = source.sub_triangle(corners, &cx).unwrap();
    assert!(triangle_turn(&source, corners, &part, 1e-3, &cx).unwrap().is_none());
    assert!(triangle_turn(&source, [[1.0, 0.0], [0.0, 1.0], [0.0, 0.0]], &part, 1e-3, &cx).unwrap().is_some());
}

fn curve(points: &[[f64; 2]]) -> Bezier {
    Bezier::new(Shape::Curve(points.len() - 1), 2, points.concat(), None).unwrap()
}

/// The tangent of the source starts along the y axis and is along the x axis at once, however short its first leg is.
#[test]
fn a_short_leg_counts() {
    for leg in [1e-7, 1e-14, 1e-60] {
        let source = curve(&[[0.0, 0.0], [0.0, leg], [40.0, 0.0], [100.0, 0.0]]);
        assert!(!proved(&source, &curve(&[[0.0, 0.0], [100.0, 0.0]]), 1.5));
        let backwards = curve(&[[0.0, 0.0], [-leg, 0.0], [40.0, 0.0], [100.0, 0.0]]);
        assert!(!proved(&curve(&[[0.0, 0.0], [100.0, 0.0]]), &backwards, 1.5));
    }
}

/// The derivative of (t³, t⁴) is t² (3, 4t), so its direction is that of the parabola (3t, 2t²), also in the limit.
#[test]
fn a_factor_of_the_derivative_is_divided_out() {
    let source = curve(&[[0.0, 0.0], [0.0, 0.0], [0.0, 0.0], [0.25, 0.0], [1.0, 1.0]]);
    assert!(proved(&source, &curve(&[[0.0, 0.0], [1.5, 0.0], [3.0, 2.0]]), 1e-9));
    let tilted = curve(&[[0.0, 0.0], [1.5, 0.015], [3.0, 2.015]]);
    assert!(proved(&source, &tilted, 1.001 * libm::atan(0.01)));
    assert!(!proved(&source, &tilted, 0.999 * libm::atan(0.01)));
}

/// Both are ruled between two curves that meet in a pole, and lie in planes that are tilted against each other.
#[test]
fn a_pole_may_have_a_repeated_point_beside_it() {
    let cap = |slope: f64| {
        let points = [[0.0, 0.0], [0.0, 0.0], [3.0, 0.0], [0.0, 0.0], [0.3, 0.7], [3.0, 2.0]];
        Bezier::new(Shape::Patch(1, 2), 3, points.iter().flat_map(|&[x, y]| [x, y, slope * y]).collect(), None).unwrap()
    };
    let [source, result] = [0.0, 0.125].map(|slope| Spline::from_bezier(&cap(slope), &[[0.0, 1.0]; 2]).unwrap());
    let proved = |angle: f64| spline_survey(&source, &result, angle, &Context::new()).unwrap().turns.is_empty();
    assert!(proved(1.001 * libm::atan(0.125)) && !proved(0.999 * libm::atan(0.125)));
}

/// The tangent is along (1 + d rⁿ, c n r) with r = t / (1 − t), so its slope is above 1.24 c n at t = 5/9. Over the
/// second half of the curve, c has the factor 2⁻⁴⁹⁸, and the square of that product is below the least double.
#[test]
fn a_turn_counts_where_the_square_of_the_derivative_underflows() {
    let (n, c, d) = (499, 1e-13, 1e-60);
    let source = curve(&[&[[-1.0, 0.0], [0.0, 0.0]], &vec![[0.0, c]; n - 1][..], &[[d, c]]].concat());
    let line = curve(&[[-1.0, 0.0], [d, 0.0]]);
    let [source, line] = [source, line].map(|bezier| Spline::from_bezier(&bezier, &[[0.0, 1.0]]).unwrap());
    let limit = 1.125 * c * n as f64;
    assert!(!spline_survey(&source, &line, limit, &Context::new()).unwrap().turns.is_empty());
}
