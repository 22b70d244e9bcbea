//! Every kind of distance bound against exact arithmetic. The check is a decision, not a sample: a bound that is false
//! by any amount, at any parameter, fails it.
//!
//! `BEZKIT_CASES` sets the number of cases of each kind that must return a bound, and `BEZKIT_SEED` the first seed.

mod cases;
#[path = "../common/mod.rs"]
mod common;
mod exact;
mod geometric;

use std::cell::Cell;

use bezkit::{Bezier, Context, Distance, Error, Geometry, Result, Shape, Spline};
use cases::Case;
use common::setting;
use exact::{Difference, as_spline};

/// A distance little above the rounding of its halvings, a fit that overflows, a peak 1e-41 from a patch's edge, and
/// `minimax` where rounding hides its progress, with subnormal numbers and at degree 63.
const RARE_SEEDS: [u64; 5] = [1_007_130, 1_004_058, 200_209, 4_005_434, 4_006_585];

/// Cancels after far more work than any case needs, so that a search without an end fails the test.
fn with_patience() -> Context {
    let (mut cx, polls) = (Context::new(), Cell::new(0));
    cx.set_progress(Some(Box::new(move |_| polls.replace(polls.get() + 1) < 300_000)));
    cx
}

/// Runs `check` on one seed after the other, until enough have returned bounds. Refusals must be the minority.
fn run(check: impl Fn(&mut Case, &Context) -> Result<()>) {
    let (wanted, mut seeds) = (setting("BEZKIT_CASES", 300), RARE_SEEDS.into_iter().chain(setting("BEZKIT_SEED", 0)..));
    let (mut checked, mut refused) = (0, 0);
    while checked < wanted {
        let (seed, cx) = (seeds.next().unwrap(), with_patience());
        match std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| check(&mut Case::new(seed), &cx))) {
            Ok(Ok(())) => checked += 1,
            Ok(Err(Error::Unattainable(why) | Error::LimitExceeded(why))) => {
                println!("seed {seed} was refused: {why}");
                refused += 1;
            }
            Ok(Err(error)) => panic!("seed {seed}: {error}"),
            Err(_) => panic!("seed {seed} failed"),
        }
        assert!(refused < 20 + 2 * checked, "{refused} refusals against {checked} results");
    }
    println!("{checked} cases checked, {refused} refused");
}

fn assert_bound(difference: &Difference, bound: f64, tolerance: Option<f64>) {
    assert!(bound >= 0.0 && bound <= tolerance.unwrap_or(f64::MAX), "the bound is {bound:e}");
    assert!(!difference.exceeds(bound), "the bound {bound:e} is false");
}

fn assert_encloses(difference: &Difference, Distance { lower, upper }: Distance) {
    assert_bound(difference, upper, None);
    assert!(lower == 0.0 || difference.exceeds(lower), "the lower bound {lower:e} is false");
}

/// A function, and one of a higher degree that is within about `amount` of it.
fn nearly_elevated(case: &mut Case, shape: Shape, amount: f64) -> Result<[Bezier; 2]> {
    let low = case.bezier(shape)?;
    let high = low.elevate(case.higher(shape.degrees(), shape.directions()), &Context::new())?;
    Ok([low, case.shaken_bezier(&high, amount)?])
}

/// A spline that can be reduced to the degrees within about the tolerance.
fn reducible(case: &mut Case) -> Result<(Spline, [usize; 2], Option<f64>)> {
    let ((degrees, domain), amount) = (case.layout(1), case.small());
    let degrees = degrees.map(|degree| degree.min(if domain.len() == 1 { 9 } else { 3 }));
    let higher = case.higher(degrees, 2);
    let elevated = case.spline(degrees, &domain)?.elevate(higher, &Context::new())?;
    Ok((case.shaken_spline(&elevated, amount)?, degrees, tolerance_near(case, amount)))
}

fn tolerance_near(case: &mut Case, amount: f64) -> Option<f64> {
    (case.rng.usize(..8) > 0).then(|| (amount * case.power_of_ten(-1.0, 2.0)).max(f64::from_bits(1)))
}

#[test]
fn the_exact_check_tells_neighbouring_numbers_apart() {
    // 3 t (1 − t)² (3, 4) is longest at t = 1/3, and 27 u v w at the centre: neither place is dyadic.
    let bump = |shape: Shape, index: usize, value: [f64; 2], weights: Option<Vec<f64>>| {
        let mut points = vec![0.0; 2 * shape.count()];
        points[2 * index..][..2].copy_from_slice(&value);
        Bezier::new(shape, 2, points, weights).unwrap()
    };
    for (high, low, index, value, longest) in [
        (Shape::Curve(3), Shape::Curve(1), 1, [27.0, 36.0], 20.0f64),
        (Shape::Patch(3, 2), Shape::Patch(1, 3), 4, [27.0, 36.0], 10.0),
        (Shape::Triangle(3), Shape::Triangle(2), 4, [27.0, 36.0], 10.0),
    ] {
        for weights in [None, Some((1..=low.count()).map(|i| i as f64).collect())] {
            let difference = Difference::of_beziers(&bump(high, index, value, None), &bump(low, 0, [0.0; 2], weights));
            assert!(difference.exceeds(longest.next_down()) && !difference.exceeds(longest.next_up()));
        }
    }
}

#[test]
fn distances_between_bezier_functions() {
    run(|case, cx| {
        let (shape, amount) = (case.shape(0), case.small());
        let [mut a, b] = nearly_elevated(case, shape, amount)?;
        if case.rng.usize(..4) == 0 {
            case.decades = case.decades.filter(|_| case.rng.bool());
            a = case.bezier(shape)?;
        }
        assert_encloses(&Difference::of_beziers(&a, &b), a.distance(&b, cx)?);
        Ok(())
    });
}

#[test]
fn distances_between_splines() {
    run(|case, cx| {
        let ((degrees, domain), amount) = (case.layout(0), case.small());
        let (a, higher) = (case.spline(degrees, &domain)?, case.higher(degrees, 2));
        let b = match case.rng.usize(..4) {
            0 => case.spline(higher, &domain)?,
            1 => a.elevate(higher, cx)?,
            _ => case.bloated(&a)?,
        };
        let mut pair = [a, case.shaken_spline(&b, amount)?];
        case.rng.shuffle(&mut pair);
        assert_encloses(&Difference::of_splines(&pair[0], &pair[1]), pair[0].distance(&pair[1], cx)?);
        Ok(())
    });
}

#[test]
fn reductions_of_one_piece() {
    run(|case, cx| {
        let (shape, amount) = (case.shape(1), case.small());
        let [_, source] = nearly_elevated(case, shape, amount)?;
        let result = source.reduce(&case.piece_options(shape.degrees(), None), cx)?;
        assert_bound(&Difference::of_beziers(&source, &result.bezier), result.bound, None);
        Ok(())
    });
}

#[test]
fn reductions_to_a_spline() {
    run(|case, cx| {
        let (source, degrees, tolerance) = reducible(case)?;
        let mut options = case.options(degrees, tolerance);
        options.effort = case.pick(&[bezkit::Effort::Fast, bezkit::Effort::High]);
        options.simplify = tolerance.is_some() && case.pick(&[false, false, true]);
        let result = source.reduce(&options, cx)?;
        assert_bound(&Difference::of_splines(&source, &result.spline), result.bound, tolerance);
        Ok(())
    });
}

#[test]
fn reductions_to_pieces() {
    run(|case, cx| {
        let (source, degrees, tolerance): (Geometry, _, _) = if case.rng.bool() {
            reducible(case).map(|(spline, degrees, tolerance)| (spline.into(), degrees, tolerance))?
        } else {
            let (shape, amount) = (case.shape(1), case.small());
            let [_, source] = nearly_elevated(case, shape, amount)?;
            (source.into(), shape.degrees(), tolerance_near(case, amount))
        };
        let mut pieces = source.reduce_to_pieces(&case.piece_options(degrees, tolerance), cx)?;
        case.rng.shuffle(&mut pieces);
        for piece in pieces.iter().take(4) {
            let result = || Spline::from_bezier(&piece.bezier, &piece.domain).unwrap();
            let difference = match &source {
                Geometry::Spline(spline) => Difference::of_splines(spline, &result()),
                Geometry::Bezier(triangle) if piece.domain.len() == 3 => {
                    Difference::of_triangles(triangle, &piece.domain, &piece.bezier)
                }
                Geometry::Bezier(bezier) => Difference::of_splines(&as_spline(bezier), &result()),
            };
            assert_bound(&difference, piece.bound, tolerance);
        }
        Ok(())
    });
}

#[test]
fn removals_of_knots() {
    run(|case, cx| {
        let ((degrees, domain), amount) = (case.layout(0), case.small());
        let source = case.spline(degrees, &domain)?;
        let source = case.bloated(&source)?;
        let (source, tolerance) = (case.shaken_spline(&source, amount)?, amount * case.power_of_ten(0.0, 3.0));
        let result = source.remove_knots(tolerance, cx)?;
        if !result.changed {
            assert_eq!((result.spline, result.bound), (source, 0.0));
            return Err(Error::Unattainable("no knot was removed".into()));
        }
        assert_bound(&Difference::of_splines(&source, &result.spline), result.bound, Some(tolerance));
        Ok(())
    });
}
