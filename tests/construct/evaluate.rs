use bezkit::{Bezier, Context, Geometry, Knots, Parameters, Quantity, Shape, Spline};
use fastrand::Rng;

use crate::common::*;
use crate::{assert_close, assert_refused};

fn assorted(rng: &mut Rng) -> Vec<Geometry> {
    let mut all = Vec::new();
    for (rational, dimension) in [(false, 3), (true, 3), (true, 1), (false, 2), (true, 5)] {
        for shape in [Shape::Curve(0), Shape::Curve(6), Shape::Patch(2, 5), Shape::Triangle(1), Shape::Triangle(5)] {
            all.push(random_bezier(rng, shape, dimension, rational).into());
        }
        for degrees in [&[4][..], &[3, 2], &[1, 4]] {
            let knots = degrees.iter().map(|&degree| random_knots(rng, degree, 4, rational)).collect();
            all.push(random_spline(rng, knots, dimension, rational).into());
        }
    }
    all
}

fn somewhere(rng: &mut Rng, geometry: &Geometry) -> Vec<f64> {
    match geometry {
        Geometry::Spline(spline) => random_parameters(rng, spline),
        Geometry::Bezier(bezier) => (0..bezier.shape().directions()).map(|_| 0.01 + 0.48 * rng.f64()).collect(),
    }
}

#[test]
fn each_derivative_is_the_slope_of_the_one_before() {
    let mut rng = Rng::with_seed(1);
    for geometry in assorted(&mut rng) {
        let at = somewhere(&mut rng, &geometry);
        let value = match &geometry {
            Geometry::Spline(spline) => spline.evaluate(&at).unwrap(),
            Geometry::Bezier(bezier) => bezier.evaluate(&at).unwrap(),
        };
        let (jet, n) = (geometry.derivatives(&at, 7).unwrap(), value.len());
        assert_close(&jet[..n], &value, 1e-14);
        for axis in 0..at.len() {
            let [low, high] = [-1e-6, 1e-6].map(|step| {
                let mut moved = at.clone();
                moved[axis] += step;
                geometry.derivatives(&moved, 6).unwrap()
            });
            let orders = (0..7).flat_map(|total| std::iter::repeat_n(total, if at.len() == 1 { 1 } else { total + 1 }));
            for (place, total) in orders.enumerate() {
                let next = if at.len() == 1 { place + 1 } else { place + total + 1 + axis };
                let slope: Vec<f64> = (place * n..(place + 1) * n).map(|i| (high[i] - low[i]) / 2e-6).collect();
                let size = jet[..(next + 1) * n].iter().fold(1.0, |most: f64, x| most.max(x.abs()));
                assert_close(&jet[next * n..][..n], &slope, 1e-6 * size);
            }
        }
    }
}

#[test]
fn derivatives_of_a_quotient_are_known_at_every_order() {
    // 1 / (1 + t), whose derivative of order k at 0 is (−1)^k k!.
    let curve = Bezier::new(Shape::Curve(1), 1, vec![1.0, 0.5], Some(vec![1.0, 2.0])).unwrap();
    assert_eq!(curve.derivatives(&[0.0], 6).unwrap(), [1.0, -1.0, 2.0, -6.0, 24.0, -120.0, 720.0]);
    assert_refused(curve.derivatives(&[0.0], 400), "too large");
    assert_refused(curve.derivatives(&[0.0], usize::MAX), "order is");
    assert_refused(curve.derivatives(&[f64::NAN], 1), "NaN");
}

#[test]
fn bulk_evaluation_has_the_bits_of_single_calls() {
    let (mut rng, mut cx) = (Rng::with_seed(2), Context::new());
    cx.set_threads(2);
    for geometry in assorted(&mut rng) {
        let places: Vec<Vec<f64>> = (0..301).map(|_| somewhere(&mut rng, &geometry)).collect();
        for (quantity, order) in [(Quantity::Point, 0), (Quantity::Derivatives(2), 2)] {
            let single = |at: &[f64]| geometry.derivatives(at, order).unwrap();
            let expected: Vec<f64> = places.iter().flat_map(|at| single(at)).collect();
            assert_eq!(geometry.sample(Parameters::List(&places.concat()), quantity, &cx).unwrap(), expected);
            if let Shape::Patch(..) = geometry.shape() {
                let [u, v] = [0, 1].map(|axis| places.iter().map(|at| at[axis]).collect::<Vec<_>>());
                for (u, v) in [(&u[..3], &v[..]), (&u[..], &v[..2]), (&u[..], &[][..])] {
                    let expected: Vec<f64> =
                        u.iter().flat_map(|&u| v.iter().flat_map(move |&v| single(&[u, v]))).collect();
                    assert_eq!(geometry.sample(Parameters::Grid(u, v), quantity, &cx).unwrap(), expected);
                }
            }
        }
    }
}

#[test]
fn corners_keep_their_bits() {
    let patch = random_bezier(&mut Rng::with_seed(3), Shape::Patch(2, 3), 3, true);
    let found = patch.sample(Parameters::Grid(&[0.0, 1.0], &[0.0, 1.0]), Quantity::Point, &Context::new()).unwrap();
    assert_eq!(found, [0, 3, 8, 11].map(|i| &patch.points()[3 * i..][..3]).concat());
}

#[test]
fn the_example_patch_has_its_published_curvature() {
    let at = Parameters::List(&[0.5, 0.5, 1.0, 0.0496]);
    let found = example("curvature_patch").sample(at, Quantity::Curvature, &Context::new()).unwrap();
    assert_close(&found[..4].iter().map(|k| k.abs()).collect::<Vec<_>>(), &[0.25, 0.5, 0.5, 0.5], 1e-14);
    assert_close(&found[4..5], &[-0.0293618780], 1e-8);
}

#[test]
fn normals_of_curves_are_limits_where_there_are_any() {
    let cx = Context::new();
    let at = |curve: &Bezier, t: f64, quantity| curve.sample(Parameters::List(&[t]), quantity, &cx).unwrap();
    let parabola = Bezier::new(Shape::Curve(2), 2, vec![-1.0, -1.0, 0.0, 1.0, 1.0, -1.0], None).unwrap();
    assert_eq!(at(&parabola, 0.5, Quantity::Normal), [0.0, 1.0]);
    assert_eq!(at(&parabola, 0.5, Quantity::Curvature), [-2.0]);
    let resting = [[0.0, 0.0, 0.0], [0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [2.0, 0.0, 1.0]];
    let resting = Bezier::new(Shape::Curve(3), 3, resting.concat(), None).unwrap();
    assert_close(&at(&resting, 0.0, Quantity::Normal), &[0.0, 0.0, 1.0], 1e-15);
    assert!(at(&resting, 0.0, Quantity::Curvature)[0].is_nan());
    let cusp = Bezier::new(Shape::Curve(3), 2, vec![0.0, 0.0, 1.0, 1.0, 0.0, 1.0, 1.0, 0.0], None).unwrap();
    assert!(at(&cusp, 0.5, Quantity::Normal)[0].is_nan());
}

#[test]
fn bad_parameters_are_named() {
    let (cx, knots) = (Context::new(), Knots::new(1, vec![0.0, 0.0, 2.0, 2.0]).unwrap());
    let flat = Spline::new(vec![knots.clone(), knots], 1, vec![0.0, 1.0, 2.0, 3.0], None).unwrap();
    assert_refused(flat.sample(Parameters::Grid(&[1.0], &[1.0, 2.5]), Quantity::Point, &cx), "v[1]: the parameter 2.5");
    assert_refused(flat.sample(Parameters::List(&[1.0]), Quantity::Point, &cx), "pairs");
    assert_refused(flat.sample(Parameters::List(&[1.0, 1.0]), Quantity::Normal, &cx), "dimension 3");
    assert_refused(example("triangle").sample(Parameters::List(&[0.6, 0.6]), Quantity::Point, &cx), "outside");
}
