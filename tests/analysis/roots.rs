//! The roots of fields whose factors are known.

use bezkit::RootKind::{AtLeastOne, Everywhere, ExactlyOne, Possible};
use bezkit::{Context, Knots, PiecewiseField, Result, RootKind, Spline, SurfaceField};
use fastrand::Rng;

use crate::common::setting;
use crate::shapes::{field_of, polyline, torus};

fn listed(field: &PiecewiseField) -> Result<Vec<([f64; 2], RootKind)>> {
    Ok(field.roots(&Context::new())?.iter().map(|root| (root.interval, root.kind)).collect())
}

#[track_caller]
fn assert_roots(field: &PiecewiseField, expected: &[(f64, RootKind)], width: f64) {
    let found = listed(field).unwrap();
    let holds = |(&([start, end], found), &(at, kind)): (&([f64; 2], RootKind), &(f64, RootKind))| {
        found == kind && start <= at && at <= end && end - start <= width
    };
    assert!(found.len() == expected.len() && found.iter().zip(expected).all(holds), "{found:?}, {expected:?}");
}

#[test]
fn the_roots_of_a_product_are_those_of_its_factors() -> Result<()> {
    let cx = &Context::new();
    for seed in 0..setting("BEZKIT_CASES", 200) {
        let mut rng = Rng::with_seed(seed);
        let (mut product, mut expected) = (polyline(&[-1.0, 7.0], &[1.0, 2.0]), Vec::new());
        for index in 0..rng.u8(1..5) {
            // The factor is t minus the root, with a knot at the root or elsewhere.
            let root = f64::from(index) * 1.5 + rng.f64();
            let knots = [-1.0, if rng.bool() { root } else { 6.0 * rng.f64() }, 7.0];
            let power = rng.usize(1..4);
            for _ in 0..power {
                product = product.product(&(polyline(&knots, &knots) - root), cx)?;
            }
            expected.push((root, [ExactlyOne, Possible, AtLeastOne][power - 1]));
        }
        assert_roots(&product.quotient(&polyline(&[-1.0, 3.0, 7.0], &[-1.0, -3.0, -2.0]), cx)?, &expected, 1e-2);
    }
    Ok(())
}

#[test]
fn close_roots_are_told_apart_and_a_near_miss_is_none() -> Result<()> {
    let t = polyline(&[0.0, 2.0], &[0.0, 2.0]) - 0.75;
    let (square, gap) = (t.product(&t, &Context::new())?, 0.5f64.powi(18));
    assert_roots(&(&square - gap * gap), &[(0.75 - gap, ExactlyOne), (0.75 + gap, ExactlyOne)], 1e-7);
    assert_roots(&(&square + gap * gap), &[], 0.0);
    assert_roots(&t, &[(0.75, ExactlyOne)], 1e-13);
    Ok(())
}

#[test]
fn zeros_at_ends_at_knots_and_along_stretches() -> Result<()> {
    let field = polyline(&[0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0], &[0.0, 1.0, 0.0, 2.0, 0.0, 0.0, 0.0, 1.0]);
    assert_eq!(listed(&field)?, [([0.0; 2], ExactlyOne), ([2.0; 2], ExactlyOne), ([4.0, 6.0], Everywhere)]);
    // After rounded arithmetic, a zero without a change of sign can no longer be proved.
    let rounded = listed(&(&field + 0.1 - 0.1))?;
    assert!(rounded.len() == 3 && rounded.iter().all(|root| root.1 == Possible), "{rounded:?}");
    assert!(rounded[2].0[0] <= 4.0 && rounded[2].0[1] >= 6.0);
    Ok(())
}

#[test]
fn a_jump_is_no_root() -> Result<()> {
    let cx = &Context::new();
    let broken = |values: [f64; 4]| {
        let knots = Knots::new(1, vec![0.0, 0.0, 1.0, 1.0, 2.0, 2.0]).unwrap();
        field_of(&Spline::new(vec![knots], 1, values.into(), None).unwrap())
    };
    assert_roots(&broken([1.0, 1.0, -1.0, -1.0]), &[], 0.0);
    assert_roots(&broken([1.0, 0.0, -1.0, -1.0]), &[], 0.0);
    assert_roots(&broken([1.0, 1.0, 0.0, -1.0]), &[(1.0, ExactlyOne)], 0.0);
    // A jump that is lost in the rounding must not pass for a crossing, and neither must that of a derivative.
    assert_roots(&(broken([1.0, 1e-20, -1e-20, -1.0]) + 1.0 - 1.0), &[(1.0, Possible)], 1e-12);
    let slope = broken([1.0, 1e-20, -1e-20, -1.0]).antiderivative(0, cx)?.derivative([1, 0], cx)?;
    assert_roots(&slope, &[(1.0, Possible)], 1e-12);

    let surface = bezkit::Geometry::from(torus(3.0, 1.0)).field(SurfaceField::E, cx)?;
    assert!(surface.roots(cx).unwrap_err().to_string().contains("over a curve"));
    Ok(())
}
