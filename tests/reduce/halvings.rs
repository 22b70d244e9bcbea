//! Halvings known in advance, and the stepwise algorithm.

use bezkit::{Bezier, Context, Error, Method, Shape};
use fastrand::Rng;

use crate::common::{distance, example, random_bezier};
use crate::{options, reduced, sampled_distance};

fn halved(piece: &Bezier) -> Vec<Bezier> {
    let (a, b, c, ab, bc, ca) = ([1.0, 0.0], [0.0, 1.0], [0.0, 0.0], [0.5, 0.5], [0.0, 0.5], [0.5, 0.0]);
    match piece.shape() {
        Shape::Curve(_) => piece.split(0, 0.5, &Context::new()).unwrap().to_vec(),
        _ => [[a, ab, ca], [ab, b, bc], [ca, bc, c], [bc, ca, ab]]
            .map(|corners| piece.sub_triangle(corners, &Context::new()).unwrap())
            .to_vec(),
    }
}

fn error_after(source: &Bezier, halvings: usize) -> f64 {
    let pieces = (0..halvings).fold(vec![source.clone()], |pieces, _| pieces.iter().flat_map(halved).collect());
    let options = options(source.shape().degrees()[0] - 1, Method::Perturbation, None);
    pieces.iter().map(|piece| sampled_distance(piece, &reduced(piece, &options))).fold(0.0, f64::max)
}

#[test]
fn the_halvings_suffice_and_one_less_would_not() {
    let (rng, cx) = (&mut Rng::with_seed(61), &Context::new());
    for shape in [Shape::Curve(2), Shape::Curve(5), Shape::Curve(10), Shape::Triangle(5), Shape::Triangle(6)] {
        let source = random_bezier(rng, shape, 3, false);
        for tolerance in [1e-2, 1e-3, 1e-4] {
            let halvings = source.halvings_needed(tolerance, cx).unwrap();
            assert!(error_after(&source, halvings) <= tolerance);
            assert!(halvings == 0 || error_after(&source, halvings - 1) > tolerance / 1.1);
        }
    }
    assert!(matches!(example("patch").halvings_needed(0.1, cx), Err(Error::Unsupported(_))));
}

#[test]
fn the_printed_estimate_is_not_trusted() {
    let source = example("curve");
    let printed = distance(&source.degeneracy_invariants().unwrap(), &[0.0; 2]) / (184_756.0 - 2.0);
    assert!((error_after(&source, 0) / printed - 1.14).abs() < 0.005);
    assert_eq!(source.halvings_needed(1.1 * printed, &Context::new()).unwrap(), 1);
}

#[test]
fn stepwise_pieces_cover_the_curve_within_their_bounds() {
    let (source, cx) = (example("curve"), &Context::new());
    for (degree, tolerance) in [(3, 1.0), (3, 1e-4), (6, 1e-6), (1, 0.5)] {
        let pieces = source.reduce_stepwise(degree, tolerance, cx).unwrap();
        let (mut reached, mut point) = (0.0, &source.points()[..2]);
        for piece in &pieces {
            let [start, end] = piece.domain[0];
            assert!(start == reached && point == &piece.bezier.points()[..2] && piece.bound <= tolerance);
            (reached, point) = (end, &piece.bezier.points()[2 * degree..]);
            for t in (0..=20).map(|i| f64::from(i) / 20.0) {
                let [a, b] =
                    [source.evaluate(&[start + t * (end - start)]), piece.bezier.evaluate(&[t])].map(Result::unwrap);
                assert!(distance(&a, &b) <= piece.bound);
            }
        }
        assert_eq!((reached, point), (1.0, &source.points()[20..]));
    }
    assert!(matches!(source.reduce_stepwise(1, 1e-20, cx), Err(Error::Unattainable(_))));
}
