//! What a reduced piece keeps of its source.

use bezkit::{Bezier, Context, End, Error, Method, Options, Shape};
use fastrand::Rng;

use crate::common::{distance, numbers, random_bezier};
use crate::{METHODS, bits, curve, options, reduced, sampled_distance};

/// A function whose weights, if any, are mild enough to stay positive.
fn mild(rng: &mut Rng, shape: Shape, rational: bool) -> Bezier {
    let weights = rational.then(|| (0..shape.count()).map(|_| 3.0 + 0.2 * rng.f64()).collect());
    Bezier::new(shape, 3, numbers(rng, 3 * shape.count()), weights).unwrap()
}

fn picked(source: &Bezier, shape: Shape, places: &[usize]) -> Bezier {
    let points = places.iter().flat_map(|&i| &source.points()[3 * i..][..3]).copied().collect();
    Bezier::new(shape, 3, points, source.weights().map(|weights| places.iter().map(|&i| weights[i]).collect())).unwrap()
}

fn edges(source: &Bezier) -> Vec<Bezier> {
    let [p, q] = source.shape().degrees();
    let lines: Vec<Vec<usize>> = match source.shape() {
        Shape::Triangle(_) => [0, 1]
            .map(|side| (0..=p).map(|i| i * (i + 1) / 2 + side * i).collect())
            .into_iter()
            .chain([(0..=p).map(|i| p * (p + 1) / 2 + i).collect()])
            .collect(),
        _ => [0, 1]
            .into_iter()
            .flat_map(|side| {
                [(0..=p).map(|i| i * (q + 1) + side * q).collect(), (0..=q).map(|j| side * p * (q + 1) + j).collect()]
            })
            .collect(),
    };
    lines.iter().map(|line| picked(source, Shape::Curve(line.len() - 1), line)).collect()
}

fn reversed(curve: &Bezier) -> Bezier {
    picked(curve, curve.shape(), &(0..curve.shape().count()).rev().collect::<Vec<_>>())
}

fn assert_same_bits(a: &Bezier, b: &Bezier, options: &Options) {
    assert_eq!((bits(a.points()), a.weights()), (bits(b.points()), b.weights()), "{options:?}");
}

/// Every method, with and without weights, and with the weights removed.
fn requests(degree: usize) -> impl Iterator<Item = (Options, bool)> {
    let plain = METHODS.map(|method| options(degree, method, None)).into_iter();
    let symmetric = plain.filter(move |options| options.method != Method::Hermite || degree % 2 == 1);
    symmetric.chain([options(degree, Method::Perturbation, Some([End::G1; 2]))]).flat_map(|options| {
        let mut polynomial = options.clone();
        polynomial.polynomial = true;
        [(options.clone(), false), (options, true), (polynomial, true)]
    })
}

#[test]
fn a_boundary_depends_on_itself_alone_in_either_direction() {
    let rng = &mut Rng::with_seed(21);
    for (options, rational) in requests(3).chain(requests(4)) {
        for shape in [Shape::Patch(6, 5), Shape::Triangle(5)] {
            let source = mild(rng, shape, rational);
            for (edge, result) in edges(&source).iter().zip(edges(&reduced(&source, &options))) {
                assert_same_bits(&reduced(edge, &options), &result, &options);
                assert_same_bits(&reversed(&reduced(&reversed(edge), &options)), &result, &options);
                assert_eq!(bits(&edge.points()[..3]), bits(&result.points()[..3]));
            }
        }
    }
}

#[test]
fn a_curve_that_is_its_own_reverse_stays_so() {
    let rng = &mut Rng::with_seed(22);
    for (options, rational) in requests(3).chain(requests(4)) {
        let source = picked(&mild(rng, Shape::Curve(3), rational), Shape::Curve(6), &[0, 1, 2, 3, 2, 1, 0]);
        let result = reduced(&source, &options);
        assert_same_bits(&reversed(&result), &result, &options);
    }
}

#[test]
fn collapsed_edges_and_planes_are_kept() {
    let rng = &mut Rng::with_seed(23);
    for (options, rational) in requests(3) {
        for (shape, collapsed) in [(Shape::Patch(5, 4), 25..30), (Shape::Triangle(5), 15..21)] {
            let source = mild(rng, shape, rational);
            let mut points = source.points().to_vec();
            points.chunks_mut(3).for_each(|point| point[2] = 0.1);
            collapsed.for_each(|i| points[3 * i..][..2].copy_from_slice(&[0.3, -0.7]));
            let source = Bezier::new(shape, 3, points, source.weights().map(Vec::from)).unwrap();
            let result = reduced(&source, &options);
            assert!(result.points().chunks(3).all(|point| point[2] == 0.1), "{options:?}");
            assert!(result.points().rchunks(3).take(4).all(|point| point == [0.3, -0.7, 0.1]), "{options:?}");
        }
    }
}

#[test]
fn scaling_by_a_power_of_two_scales_the_result() {
    let rng = &mut Rng::with_seed(24);
    for (options, rational) in requests(3) {
        let source = mild(rng, Shape::Curve(7), rational);
        for factor in [2.0_f64.powi(-700), 2.0_f64.powi(800)] {
            let scaled = |curve: &Bezier| {
                let points = curve.points().iter().map(|value| value * factor).collect();
                Bezier::new(curve.shape(), 3, points, curve.weights().map(Vec::from)).unwrap()
            };
            assert_same_bits(&reduced(&scaled(&source), &options), &scaled(&reduced(&source, &options)), &options);
        }
    }
}

fn start_tangent(curve: &Bezier) -> Vec<f64> {
    let (first, others) = curve.points().split_at(3);
    let next = others.chunks(3).find(|&point| point != first).unwrap();
    next.iter().zip(first).map(|(b, a)| (b - a) / distance(next, first)).collect()
}

#[test]
fn tangents_keep_their_direction_also_where_the_derivative_is_zero() {
    let rng = &mut Rng::with_seed(25);
    for (options, rational) in requests(3).chain(requests(5)) {
        if !matches!(options.method, Method::Optimal | Method::Minimax) && options.ends.is_none() {
            continue;
        }
        for repeats in [0, 0, 0, 1, 1, 2, 3] {
            let source = mild(rng, Shape::Curve(7), rational);
            let points = (0..8_usize).flat_map(|i| &source.points()[3 * i.max(repeats)..][..3]).copied().collect();
            let source = Bezier::new(source.shape(), 3, points, source.weights().map(Vec::from)).unwrap();
            for source in [reversed(&source), source] {
                let result = reduced(&source, &options);
                for [a, b] in [[reversed(&source), reversed(&result)], [source, result]] {
                    assert!(distance(&start_tangent(&a), &start_tangent(&b)) < 1e-9, "{repeats} repeats, {options:?}");
                }
            }
        }
    }
}

/// Without the floor, this curve's first λ is −25/24.
#[test]
fn the_floor_keeps_a_tangent_from_reversing() {
    let source = curve(2, &[6.0, 5.0, 6.0, 4.0, 2.0, 4.0, 3.0, 4.0, 2.0, 0.0, 6.0, 0.0]);
    assert!(distance(&reduced(&source, &Options::new(3, None)).points()[2..4], &[6.0, 4.9]) < 1e-14);
}

#[test]
fn an_elevation_with_a_zero_derivative_is_undone() {
    for weights in [None, Some(vec![1.0, 2.0, 1.5, 1.0])] {
        let cubic = Bezier::new(Shape::Curve(3), 2, vec![1.0, 1.0, 1.0, 1.0, 2.0, 3.0, 4.0, 0.0], weights).unwrap();
        let back = reduced(&cubic.elevate([8, 0], &Context::new()).unwrap(), &Options::new(3, None));
        assert!(distance(back.points(), cubic.points()) < 1e-13);
        assert_eq!(back.points()[2..4], [1.0, 1.0]);
    }
}

#[test]
fn removing_weights_leaves_an_error_orthogonal_to_the_interior() {
    let arc = Bezier::new(Shape::Curve(2), 2, vec![1.0, 0.0, 1.0, 1.0, 0.0, 1.0], Some(vec![1.0, 0.5_f64.sqrt(), 1.0]))
        .unwrap();
    let mut options = Options::new(4, None);
    options.polynomial = true;
    let result = reduced(&arc, &options);
    // From NumPy's least squares on 20,000 samples.
    let (leg, middle) = (0.3398058512, 0.8268245190);
    assert!(result.weights().is_none());
    assert!(distance(result.points(), &[1.0, 0.0, 1.0, leg, middle, middle, leg, 1.0, 0.0, 1.0]) < 1e-9);
    let moment =
        |t: f64| (arc.evaluate(&[t]).unwrap()[0] - result.evaluate(&[t]).unwrap()[0]) * (t * (1.0 - t)).powi(2);
    assert!((0..1000).map(|i| moment((f64::from(i) + 0.5) / 1000.0) / 1000.0).sum::<f64>().abs() < 1e-13);
}

#[test]
fn a_direction_without_weights_keeps_its_degree() {
    let points = vec![1.0, 0.0, 0.0, 1.0, 0.0, 2.0, 1.0, 1.0, 0.0, 1.0, 1.0, 2.0, 0.0, 1.0, 0.0, 0.0, 1.0, 2.0];
    let cylinder = Bezier::new(Shape::Patch(2, 1), 3, points, Some(vec![1.0, 1.0, 0.7, 0.7, 1.0, 1.0])).unwrap();
    let (mut options, cx) = (Options::new(3, None), &Context::new());
    let unchanged = cylinder.reduce(&options, cx).unwrap();
    assert!(!unchanged.changed && unchanged.bound == 0.0 && unchanged.bezier == cylinder);
    options.polynomial = true;
    assert_eq!(reduced(&cylinder, &options).shape(), Shape::Patch(3, 1));
    options.exact_degree = true;
    assert_eq!(reduced(&cylinder, &options).shape(), Shape::Patch(3, 3));
}

#[test]
fn the_exact_degree_elevates_what_is_below_it() {
    let rng = &mut Rng::with_seed(26);
    for (mut options, rational) in requests(5).filter(|(options, _)| !options.polynomial) {
        options.exact_degree = true;
        for (shape, target) in [
            (Shape::Curve(0), Shape::Curve(5)),
            (Shape::Patch(2, 5), Shape::Patch(5, 5)),
            (Shape::Triangle(3), Shape::Triangle(5)),
        ] {
            let source = random_bezier(rng, shape, 3, rational);
            let result = reduced(&source, &options);
            assert!(result.shape() == target && sampled_distance(&source, &result) < 1e-14);
        }
    }
}

#[test]
fn the_bound_is_true_and_tight() {
    let (rng, cx) = (&mut Rng::with_seed(27), &Context::new());
    for (options, rational) in requests(3) {
        for shape in [Shape::Curve(9), Shape::Patch(4, 5), Shape::Triangle(4)] {
            let source = mild(rng, shape, rational);
            let result = source.reduce(&options, cx).unwrap();
            let ratio = result.bound / sampled_distance(&source, &result.bezier);
            assert!((1.0..1.1).contains(&ratio), "{ratio} on {shape:?} with {options:?}");
        }
    }
}

#[test]
fn limits_that_one_piece_misses_are_errors() {
    let (source, cx) = (mild(&mut Rng::with_seed(28), Shape::Curve(7), false), &Context::new());
    type Change = fn(&mut Options);
    let changes: [(Change, &str); 3] = [
        (|options| options.tolerance = Some(1e-3), "tolerance is 1e-3"),
        (|options| options.max_points = Some(3), "max_points is 3"),
        (|options| options.max_angle = Some(1e-3), "max_angle"),
    ];
    for (change, named) in changes {
        let mut options = Options::new(3, None);
        change(&mut options);
        assert!(matches!(source.reduce(&options, cx), Err(Error::Unattainable(message)) if message.contains(named)));
    }
    let steep =
        Bezier::new(Shape::Curve(4), 1, vec![0.0, 1.0, 2.0, 3.0, 4.0], Some(vec![1.0, 0.01, 0.01, 0.01, 1.0])).unwrap();
    let error = steep.reduce(&options(3, Method::Hermite, None), cx).unwrap_err();
    assert!(matches!(&error, Error::Unattainable(message) if message.contains("not positive")), "{error}");
}
