//! The least largest error, against known optima and against the other methods.

use bezkit::{Bezier, Context, End, Method, Shape};
use fastrand::Rng;

use crate::common::random_bezier;
use crate::{C0, METHODS, curve, options, reduced, sampled_distance};

/// The best fit to tⁿ from one degree less is off by 2·4⁻ⁿ (Chebyshev). With fixed ends, the outermost zeros of the
/// error move to them, which divides it by cosⁿ(π/2n).
#[test]
fn powers_reach_chebyshevs_error() {
    for n in [2, 3, 6, 11, 16] {
        let power = curve(1, &(0..=n).map(|i| f64::from(i == n)).collect::<Vec<_>>());
        let stretch = (std::f64::consts::FRAC_PI_2 / f64::from(n)).cos().powi(-n);
        for (end, least) in [(End::Free, 2.0 * 0.25_f64.powi(n)), (C0, 2.0 * 0.25_f64.powi(n) * stretch)] {
            let result = reduced(&power, &options(n as usize - 1, Method::Minimax, Some([end; 2])));
            let ratio = sampled_distance(&power, &result) / least;
            assert!((0.999..=1.01).contains(&ratio), "degree {n} with {end}: {ratio}");
        }
    }
}

/// For u⁴ + v⁴ the two errors add up, and no bicubic does better.
#[test]
fn a_patch_reaches_chebyshevs_error() {
    let heights = (0..25).map(|i| f64::from(i / 5 == 4) + f64::from(i % 5 == 4)).collect();
    let source = Bezier::new(Shape::Patch(4, 4), 1, heights, None).unwrap();
    let result = reduced(&source, &options(3, Method::Minimax, Some([End::Free; 2])));
    assert!(sampled_distance(&source, &result) <= 1.01 / 64.0);
}

#[test]
fn no_method_with_the_same_ends_is_better() {
    let (rng, cx) = (&mut Rng::with_seed(11), &Context::new());
    let mut compared = 0;
    for (n, m) in [(4, 3), (7, 3), (9, 4), (12, 5), (25, 8), (14, 13)] {
        for ends in [[End::Free; 2], [C0; 2], [End::G1; 2], [End::C(1); 2], [End::G1, C0]] {
            let (dimension, rational) = (rng.usize(1..=3), n < 10 && rng.bool());
            let source = random_bezier(rng, Shape::Curve(n), dimension, rational);
            let error = |method| {
                Some(sampled_distance(&source, &source.reduce(&options(m, method, Some(ends)), cx).ok()?.bezier))
            };
            let least = error(Method::Minimax);
            for (method, other) in METHODS[..7].iter().filter_map(|&method| Some((method, error(method)?))) {
                assert!(least.unwrap() <= 1.01 * other, "{method} from {n} to {m} with {ends:?}: {least:?} > {other}");
                compared += 1;
            }
        }
    }
    assert!(compared > 70);
}

#[test]
fn surfaces_gain_on_least_squares() {
    let rng = &mut Rng::with_seed(12);
    for shape in [Shape::Patch(5, 6), Shape::Triangle(6)] {
        let source = random_bezier(rng, shape, 3, false);
        let error = |method| sampled_distance(&source, &reduced(&source, &options(4, method, Some([End::Free; 2]))));
        assert!(error(Method::Minimax) < 0.7 * error(Method::Optimal));
    }
}
