//! Taylor models against the values of their functions.

use fastrand::Rng;

use super::{PoleRemainder, TaylorModel};
use crate::algebra::span::UNIT_SQUARE;
use crate::algebra::{Ball, Coefficient, Polynomial};
use crate::geometry::bezier::Shape;

/// A polynomial that is positive, and whose coefficients vary by a random part of their size.
fn random(rng: &mut Rng) -> Polynomial<f64> {
    let (shape, variation) = (Shape::Patch(rng.usize(0..9), rng.usize(0..30)), libm::pow(0.01, rng.f64()));
    Polynomial { shape, values: (0..shape.count()).map(|_| 1.0 + 0.99 * variation * (2.0 * rng.f64() - 1.0)).collect() }
}

#[test]
fn a_model_holds_the_values_of_its_formula() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..2000 {
        let polynomials = [random(&mut rng), random(&mut rng), random(&mut rng)];
        let balls = polynomials.each_ref().map(|own| own.map(|&value| Ball::number(value)));
        let [a, b, c] = balls.map(|own| TaylorModel::of(&own, &PoleRemainder::default(), UNIT_SQUARE));
        let gap = (a - b).square().root();
        let models = [a, a * b * -3.0, b.reciprocal(), c.root(), gap, (a + gap) * (b * c).reciprocal().root()];
        for step in 0..36 {
            let at = if step < 4 { [step / 2, step % 2].map(f64::from) } else { [rng.f64(), rng.f64()] };
            let [a, b, c] = polynomials.each_ref().map(|own| own.value_at(at));
            let values = [a, -3.0 * a * b, 1.0 / b, c.sqrt(), (a - b).abs(), (a + (a - b).abs()) / (b * c).sqrt()];
            for (model, value) in models.into_iter().map(TaylorModel::tightened).zip(values) {
                let (off, rounding) =
                    (value - model.bicubic.at(at.map(|t| 2.0 * t - 1.0)), 1e-13 * value.abs() + 1e-14);
                assert!(off.abs() <= model.remainder() + rounding, "{value} at {at:?}: {model:?}");
                assert!((model.range[0] - rounding..=model.range[1] + rounding).contains(&value), "{value}: {model:?}");
            }
        }
    }
}

#[test]
fn the_remainder_falls_with_the_fourth_power_of_the_cell() {
    let remainder = |width: f64| {
        let line = Polynomial { shape: Shape::Patch(1, 0), values: [1.0, 1.0 + width].map(Ball::number).into() };
        TaylorModel::of(&line, &PoleRemainder::default(), UNIT_SQUARE).reciprocal().root().remainder()
    };
    assert!((12.0..17.0).contains(&(remainder(0.04) / remainder(0.02))));
}
