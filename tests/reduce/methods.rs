//! The methods against exact arithmetic, and against each other where they coincide.

use bezkit::{Bezier, Context, End, Error, Method, Shape};
use fastrand::Rng;

use crate::common::{distance, random_bezier};
use crate::exact::{self, Number, Scalar};
use crate::{C0, METHODS, curve, options, reduced, sampled_distance};

const DEGREES: [(usize, usize); 9] = [(4, 3), (5, 4), (7, 3), (8, 5), (11, 6), (16, 15), (24, 5), (25, 12), (25, 24)];

fn whole_numbers(rng: &mut Rng, n: usize, dimension: usize) -> Bezier {
    curve(dimension, &(0..(n + 1) * dimension).map(|_| f64::from(rng.i32(-100..=100))).collect::<Vec<_>>())
}

fn assert_matches(result: &Bezier, expected: &[Scalar], what: impl std::fmt::Debug) {
    let expected = exact::rounded(expected);
    let size = expected.iter().fold(100.0, |most: f64, value| most.max(value.abs()));
    let off = distance(result.points(), &expected);
    assert!(off <= 1e-12 * size, "{what:?} is off by {off:e} at size {size:e}");
}

fn count(end: End) -> usize {
    match end {
        End::Free => 0,
        End::G1 => 2,
        End::C(order) => order + 1,
    }
}

#[test]
fn methods_with_parametric_ends_match_their_derivations() {
    let rng = &mut Rng::with_seed(1);
    let all = [[End::Free; 2], [C0; 2], [End::C(1); 2], [End::C(2), C0], [End::Free, End::C(1)], [End::C(2); 2]];
    for ((n, m), ends) in DEGREES.into_iter().flat_map(|degrees| all.map(|ends| (degrees, ends))) {
        let (source, fixed) = (whole_numbers(rng, n, 1), ends.map(count));
        let a = exact::coordinates(source.points(), 1);
        if fixed[0] + fixed[1] > m + 1 {
            continue;
        }
        for (method, expected) in [
            (Method::Optimal, exact::least_squares(&a, m, fixed, [false; 2], false)),
            (Method::PseudoInverse, exact::least_squares(&a, m, fixed, [false; 2], true)),
            (Method::Chebyshev, vec![exact::chebyshev(&a[0], m, fixed)]),
        ] {
            assert_matches(&reduced(&source, &options(m, method, Some(ends))), &expected, (method, n, m, ends));
        }
    }
}

#[test]
fn methods_with_their_own_ends_match_their_derivations() {
    let rng = &mut Rng::with_seed(2);
    for (n, m) in DEGREES.into_iter().chain([(2, 1), (5, 1), (3, 2), (6, 2)]) {
        let source = whole_numbers(rng, n, 1);
        let a = exact::coordinates(source.points(), 1).remove(0);
        let repeated = |step: fn(&[Number]) -> Scalar| (m..n).fold(a.clone(), |a, _| step(&a));
        for (method, expected) in [
            (Method::Perturbation, repeated(exact::perturbation_step)),
            (Method::Forrest, repeated(exact::forrest_step)),
            (Method::Farin, repeated(exact::farin_step)),
            (Method::Hermite, exact::hermite(&a, m, [m / 2 + 1, m.div_ceil(2)])),
        ] {
            assert_matches(&reduced(&source, &options(m, method, None)), &[expected], (method, n, m));
        }
    }
}

/// A plane curve whose end legs are short enough that no λ meets its floor.
fn gentle(rng: &mut Rng, n: usize) -> Bezier {
    curve(
        2,
        &(0..=n as i32).flat_map(|i| [40 * i + rng.i32(-4..=4), rng.i32(-9..=9)]).map(f64::from).collect::<Vec<_>>(),
    )
}

#[test]
fn g1_ends_match_their_derivations() {
    let rng = &mut Rng::with_seed(3);
    let all = [[End::G1; 2], [End::G1, C0], [End::Free, End::G1], [End::C(1), End::G1]];
    for ((n, m), ends) in DEGREES.into_iter().flat_map(|degrees| all.map(|ends| (degrees, ends))) {
        let (source, fixed, slide) = (gentle(rng, n), ends.map(count), ends.map(|end| end == End::G1));
        let a = exact::coordinates(source.points(), 2);
        let expected = exact::least_squares(&a, m, fixed, slide, false);
        assert_matches(&reduced(&source, &options(m, Method::Optimal, Some(ends))), &expected, (n, m, ends));
        if n - m < 4 && ends.iter().all(|end| [End::G1, C0].contains(end)) {
            let expected = (m..n).rev().fold(a, |a, low| exact::least_squares(&a, low, fixed, slide, true));
            assert_matches(&reduced(&source, &options(m, Method::Perturbation, Some(ends))), &expected, (n, m, ends));
        }
    }
}

#[test]
fn degree_64_is_still_accurate() {
    let source = gentle(&mut Rng::with_seed(4), 64);
    let a = exact::coordinates(source.points(), 2);
    for m in [3, 10] {
        let expected = exact::least_squares(&a, m, [2; 2], [true; 2], false);
        assert_matches(&reduced(&source, &options(m, Method::Optimal, None)), &expected, m);
    }
    for m in [3, 20, 32, 45, 63] {
        let low = gentle(&mut Rng::with_seed(5), m);
        let back = reduced(&low.elevate([64, 0], &Context::new()).unwrap(), &options(m, Method::Optimal, None));
        assert!(distance(back.points(), low.points()) < 1e-5, "the control points at degree {m}");
        assert!(sampled_distance(&back, &low) < 1e-10, "the curve at degree {m}");
    }
}

#[test]
fn the_generalised_inverse_coincides_with_two_other_methods() {
    let rng = &mut Rng::with_seed(6);
    for (n, m) in DEGREES {
        let source = random_bezier(rng, Shape::Curve(n), 3, false);
        for (other, degree, end) in [(Method::Optimal, m, End::Free), (Method::Perturbation, n - 1, C0)] {
            let [a, b] =
                [Method::PseudoInverse, other].map(|method| reduced(&source, &options(degree, method, Some([end; 2]))));
            assert!(distance(a.points(), b.points()) < 1e-11);
        }
    }
}

/// The value is from the tests of the Python package `bezier`, by Danny Hermes.
#[test]
fn free_ends_agree_with_another_library() {
    let source = curve(2, &[0.0, 2.5, 1.25, 5.0, 3.75, 7.5, 5.0, 2.5]);
    let result = reduced(&source, &options(2, Method::Optimal, Some([End::Free; 2])));
    assert!(distance(result.points(), &[-0.125, 2.125, 2.5, 8.125, 5.125, 2.875]) < 1e-14);
}

#[test]
fn every_method_undoes_an_elevation() {
    let rng = &mut Rng::with_seed(7);
    for (method, rational) in METHODS.into_iter().flat_map(|method| [(method, false), (method, true)]) {
        for shape in
            [Shape::Curve(1), Shape::Curve(2), Shape::Curve(5), Shape::Curve(6), Shape::Patch(3, 4), Shape::Triangle(3)]
        {
            let low = random_bezier(rng, shape, 3, rational);
            let mut options = options(1, method, None);
            options.degree = shape.degrees().map(|degree| degree.max(1));
            let back = reduced(&low.elevate([9, 7], &Context::new()).unwrap(), &options);
            assert!(distance(back.points(), low.points()) < 1e-11, "{method} on {shape:?}, rational: {rational}");
        }
    }
}

/// A least change is orthogonal to every change that is still allowed.
#[test]
fn the_perturbation_of_a_surface_is_the_least_change() {
    let rng = &mut Rng::with_seed(8);
    for (shape, end) in
        [Shape::Patch(6, 6), Shape::Triangle(6)].into_iter().flat_map(|s| [End::Free, C0, End::G1].map(|e| (s, e)))
    {
        let source = random_bezier(rng, shape, 1, false);
        let result = reduced(&source, &options(5, Method::Perturbation, Some([end; 2])));
        let (raised, low) = (result.elevate([6, 6], &Context::new()).unwrap(), result.shape());
        let mut checked = 0;
        for place in 0..low.count() {
            let unit = Bezier::new(low, 1, (0..low.count()).map(|i| f64::from(i == place)).collect(), None).unwrap();
            let far_edge = if let Shape::Patch(..) = shape { [[1.0, 0.5], [0.5, 1.0]] } else { [[0.5, 0.5]; 2] };
            let inside =
                [[0.0, 0.5], [0.5, 0.0], far_edge[0], far_edge[1]].iter().all(|at| unit.evaluate(at).unwrap() == [0.0]);
            if inside || end == End::Free {
                let change = source.points().iter().zip(raised.points()).map(|(a, b)| a - b);
                let product: f64 =
                    change.zip(unit.elevate([6, 6], &Context::new()).unwrap().points()).map(|(a, b)| a * b).sum();
                assert!(product.abs() < 1e-13, "{shape:?} with {end} at {place}: {product:e}");
                checked += 1;
            }
        }
        assert!(checked >= 6);
        let twice = reduced(&result, &options(4, Method::Perturbation, Some([end; 2])));
        assert!(
            distance(twice.points(), reduced(&source, &options(4, Method::Perturbation, Some([end; 2]))).points())
                < 1e-12
        );
    }
}

#[test]
fn ends_that_a_method_lacks_are_refused_with_those_it_has() {
    let (rng, cx) = (&mut Rng::with_seed(9), &Context::new());
    let source = random_bezier(rng, Shape::Curve(7), 2, false);
    for (method, end, listed) in [
        (Method::Perturbation, End::C(1), "c0 and g1"),
        (Method::Perturbation, End::Free, "c0 and g1"),
        (Method::PseudoInverse, End::G1, "free, c0, c1 and c2"),
        (Method::Chebyshev, End::G1, "free, c0"),
        (Method::Hermite, C0, "R + P + 1"),
        (Method::Forrest, End::Free, "cR at both ends"),
        (Method::Farin, End::G1, "defines c0"),
    ] {
        let error = source.reduce(&options(5, method, Some([end; 2])), cx).unwrap_err();
        assert!(matches!(&error, Error::Unsupported(message) if message.contains(listed)), "{error}");
    }
    for end in [End::G1, End::C(usize::MAX)] {
        let error = source.reduce(&options(2, Method::Optimal, Some([end; 2])), cx).unwrap_err();
        assert!(error.to_string().contains("but degree 2 has 3"), "{error}");
    }
    let triangle = random_bezier(rng, Shape::Triangle(5), 3, false);
    assert!(matches!(
        triangle.reduce(&options(3, Method::Optimal, Some([End::G1, C0])), cx),
        Err(Error::Unsupported(_))
    ));
}
