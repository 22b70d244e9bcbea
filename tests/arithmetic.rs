//! Every operation on whole functions against the same operation on values.

mod common;

use std::collections::HashMap;

use bezkit::{Bezier, Context, Error, Field, Shape, Symbolic};
use common::{distance, numbers, random_bezier};
use fastrand::Rng;

fn random_shape(rng: &mut Rng, kind: usize) -> Shape {
    let (p, q) = (rng.usize(0..6), rng.usize(0..6));
    [Shape::Curve(p), Shape::Patch(p, q), Shape::Triangle(p)][kind % 3]
}

fn inside(rng: &mut Rng, shape: Shape) -> Vec<f64> {
    let (u, v) = (rng.f64(), rng.f64());
    match shape {
        Shape::Curve(_) => vec![u],
        Shape::Patch(..) => vec![u, v],
        Shape::Triangle(_) => vec![u, v * (1.0 - u)],
    }
}

#[track_caller]
fn assert_near(found: &[f64], expected: &[f64], tolerance: f64) {
    let scale = expected.iter().fold(1.0, |most: f64, x| most.max(x.abs()));
    assert!(distance(found, expected) <= tolerance * scale, "{found:?} is not {expected:?}");
}

fn scalar(shape: Shape, values: &[f64]) -> Field {
    Field::from(&Bezier::new(shape, 1, values.to_vec(), None).unwrap())
}

#[test]
fn algebra_agrees_with_values() -> bezkit::Result<()> {
    let (mut rng, cx) = (Rng::with_seed(1), Context::new());
    for case in 0..240 {
        let [a, b, s] = [(3, 3), (3, 6), (1, 12)].map(|(dimension, period)| {
            let shape = random_shape(&mut rng, case);
            random_bezier(&mut rng, shape, dimension, case / period % 2 == 1)
        });
        let at = inside(&mut rng, a.shape());
        let (x, y, z) = (a.evaluate(&at)?, b.evaluate(&at)?, s.evaluate(&at)?[0] - 1.5);
        let (a, b, s) = (Field::from(&a), Field::from(&b), Field::from(&s) - 1.5);
        let each = |rule: &dyn Fn(usize) -> f64| (0..3).map(rule).collect::<Vec<_>>();
        let cross = each(&|i| x[(i + 1) % 3] * y[(i + 2) % 3] - x[(i + 2) % 3] * y[(i + 1) % 3]);
        let results = [
            (a.sum(&b, &cx)?, each(&|i| x[i] + y[i])),
            (a.difference(&b, &cx)?, each(&|i| x[i] - y[i])),
            (a.product(&b, &cx)?, each(&|i| x[i] * y[i])),
            (s.product(&a, &cx)?, each(&|i| z * x[i])),
            (a.product(&s, &cx)?, each(&|i| z * x[i])),
            (a.quotient(&s, &cx)?, each(&|i| x[i] / z)),
            (a.quotient(&s, &cx)?.sum(&b.quotient(&s, &cx)?, &cx)?, each(&|i| (x[i] + y[i]) / z)),
            (a.dot(&b, &cx)?, vec![each(&|i| x[i] * y[i]).iter().sum()]),
            (a.cross(&b, &cx)?, cross),
            (a.elevate([9, 7], &cx)?, x.clone()),
            (2.0 - -&a * 3.0, each(&|i| 2.0 + 3.0 * x[i])),
            (a.sum(&Field::constant(a.shape(), &y)?, &cx)?, each(&|i| x[i] + y[i])),
            (a.component(1)?, vec![x[1]]),
        ];
        for (field, expected) in results {
            assert_near(&field.evaluate(&at)?, &expected, 1e-13);
            assert_near(&field.to_bezier(&cx)?.evaluate(&at)?, &expected, 1e-13);
        }
    }
    Ok(())
}

#[test]
fn derivatives_agree_with_values_and_grow_slowly() -> bezkit::Result<()> {
    let (mut rng, cx) = (Rng::with_seed(2), Context::new());
    for case in 0..90 {
        let shape = random_shape(&mut rng, case);
        let bezier = random_bezier(&mut rng, shape, 2, case % 2 == 1);
        let (field, at) = (Field::from(&bezier), inside(&mut rng, shape));
        let expected = bezier.derivatives(&at, 3)?;
        let orders = (0..=3).flat_map(|n| (0..=if at.len() == 2 { n } else { 0 }).map(move |v| [n - v, v]));
        for (orders, expected) in orders.zip(expected.chunks(2)) {
            let derivative = field.derivative(orders, &cx)?;
            assert_near(&derivative.evaluate(&at)?, expected, 1e-10);
            let growth = if field.is_rational() { orders[0] + orders[1] + 1 } else { 1 };
            assert!((0..2).all(|axis| derivative.shape().degrees()[axis] <= growth * shape.degrees()[axis]));
        }
        let direction = numbers(&mut rng, at.len());
        let along = [0, 1].map(|k| direction.iter().enumerate().map(|(axis, d)| d * expected[2 + 2 * axis + k]).sum());
        assert_near(&field.directional_derivative(&direction, &cx)?.evaluate(&at)?, &along, 1e-12);

        // Two different denominators.
        let other = random_bezier(&mut rng, shape, 1, true);
        let (f, g) = (&expected, other.derivatives(&at, 1)?);
        let slope = field.product(&Field::from(&other), &cx)?.derivative([1, 0], &cx)?;
        assert_near(&slope.evaluate(&at)?, &[0, 1].map(|k| f[2 + k] * g[0] + f[k] * g[1]), 1e-12);
    }
    Ok(())
}

#[test]
fn antiderivatives_and_integrals() -> bezkit::Result<()> {
    let (mut rng, cx) = (Rng::with_seed(3), Context::new());
    for case in 0..60 {
        let shape = random_shape(&mut rng, case);
        let field = Field::from(&random_bezier(&mut rng, shape, 2, false));
        for axis in 0..shape.directions() {
            let (antiderivative, mut at) = (field.antiderivative(axis, &cx)?, inside(&mut rng, shape));
            assert_near(
                &antiderivative.derivative([1 - axis, axis], &cx)?.evaluate(&at)?,
                &field.evaluate(&at)?,
                1e-13,
            );
            at[axis] = 0.0;
            assert_near(&antiderivative.evaluate(&at)?, &[0.0, 0.0], 1e-15);
        }
    }
    // The integrals of u² v, and of t³.
    let (square, triangle) = (Shape::Patch(1, 1), Shape::Triangle(1));
    for (u, v, expected) in [
        (scalar(square, &[0.0, 0.0, 1.0, 1.0]), scalar(square, &[0.0, 1.0, 0.0, 1.0]), 1.0 / 6.0),
        (scalar(triangle, &[1.0, 0.0, 0.0]), scalar(triangle, &[0.0, 1.0, 0.0]), 1.0 / 60.0),
        (scalar(Shape::Curve(1), &[0.0, 1.0]), scalar(Shape::Curve(1), &[0.0, 1.0]), 0.25),
    ] {
        assert_near(&u.product(&u, &cx)?.product(&v, &cx)?.integral()?, &[expected], 1e-15);
    }
    Ok(())
}

#[test]
fn products_stay_accurate_at_the_highest_degree() -> bezkit::Result<()> {
    let (mut rng, cx) = (Rng::with_seed(4), Context::new());
    let pairs = [
        (Shape::Curve(250), Shape::Curve(250)),
        (Shape::Patch(498, 498), Shape::Patch(2, 2)),
        (Shape::Triangle(3), Shape::Triangle(497)),
    ];
    for (a, b) in pairs {
        let (at, a, b) =
            (inside(&mut rng, a), random_bezier(&mut rng, a, 1, false), random_bezier(&mut rng, b, 1, false));
        let product = Field::from(&a).product(&Field::from(&b), &cx)?;
        assert_near(&product.evaluate(&at)?, &[a.evaluate(&at)?[0] * b.evaluate(&at)?[0]], 1e-13);
        assert!(matches!(product.product(&Field::from(&a), &cx), Err(Error::LimitExceeded(_))));
    }
    Ok(())
}

#[test]
fn a_divisor_may_have_zero_or_negative_coefficients() -> bezkit::Result<()> {
    let (mut rng, cx) = (Rng::with_seed(5), Context::new());
    for (shape, values) in [
        (Shape::Curve(2), &[1.0, 0.0, 1.0][..]),
        (Shape::Curve(2), &[-1.0, 0.9, -1.0]),
        (Shape::Patch(1, 2), &[1.0, -0.5, 1.0, 2.0, -0.9, 1.0]),
        (Shape::Triangle(2), &[1.0, -0.5, 0.0, 1.0, 0.2, 1.0]),
    ] {
        let (divisor, at) = (scalar(shape, values), inside(&mut rng, shape));
        let (field, expected) =
            (Field::constant(shape, &[1.0])?.quotient(&divisor, &cx)?, 1.0 / divisor.evaluate(&at)?[0]);
        assert_near(&field.to_bezier(&cx)?.evaluate(&at)?, &[expected], 1e-12);
        if !matches!(shape, Shape::Triangle(_)) {
            assert_near(&field.to_spline(&cx)?.evaluate(&at)?, &[expected], 1e-12);
        }
    }
    let narrow =
        Field::constant(Shape::Curve(0), &[1.0])?.quotient(&scalar(Shape::Curve(2), &[1.0, -1.99999, 4.0]), &cx)?;
    assert!(matches!(narrow.to_bezier(&cx), Err(Error::LimitExceeded(_))));
    assert_near(&narrow.to_spline(&cx)?.evaluate(&[0.33])?, &narrow.evaluate(&[0.33])?, 1e-9);
    Ok(())
}

#[test]
fn bad_operands_are_named() {
    let (mut rng, mut cx) = (Rng::with_seed(6), Context::new());
    let mut field = |shape, dimension, rational| Field::from(&random_bezier(&mut rng, shape, dimension, rational));
    let (a, flat, triangle) =
        (field(Shape::Patch(2, 2), 3, true), field(Shape::Patch(2, 2), 2, false), field(Shape::Triangle(2), 3, false));
    let line = scalar(Shape::Curve(1), &[1.0, 2.0]);
    let failures = [
        (a.sum(&triangle, &cx), "a patch and that of a triangle"),
        (a.dot(&flat, &cx), "dimensions: 3 and 2"),
        (a.product(&flat, &cx), "dimensions: 3 and 2"),
        (a.quotient(&flat, &cx), "must be scalar"),
        (line.cross(&line, &cx), "dimension 2 or 3"),
        (line.quotient(&scalar(Shape::Curve(1), &[-1.0, 2.0]), &cx), "divisor vanishes"),
        (line.quotient(&scalar(Shape::Curve(2), &[1.0, -2.0, 4.0]), &cx), "divisor vanishes"),
        (line.quotient(&scalar(Shape::Curve(0), &[0.0]), &cx), "divisor vanishes"),
        (line.derivative([0, 1], &cx), "one parameter"),
        (a.elevate([501, 5], &cx), "limit"),
        (a.antiderivative(0, &cx), "rational"),
        (a.elevate([1, 5], &cx), "lower degree"),
        ((&line * 1e200).product(&(&line * 1e200), &cx), "not finite"),
        ((&line * f64::NAN).sum(&line, &cx), "not finite"),
    ];
    for (result, words) in failures {
        let message = result.unwrap_err().to_string();
        assert!(message.contains(words), "{message}");
    }
    cx.set_memory_limit(400);
    assert!(matches!(a.product(&a, &cx), Err(Error::LimitExceeded(_))));
}

/// The value of a formula's text.
fn substitute(formula: &str, symbols: &HashMap<String, f64>) -> f64 {
    if let Some((above, below)) = formula.split_once(" / ") {
        return substitute(above.trim_matches(['(', ')']), symbols) / symbols[below];
    }
    let factor = |text: &str| match (text.split_once('^'), text.split_once('/')) {
        (Some((symbol, power)), _) => symbols[symbol].powi(power.parse().unwrap()),
        (_, Some((above, below))) => above.parse::<f64>().unwrap() / below.parse::<f64>().unwrap(),
        _ => text.parse().unwrap_or_else(|_| symbols[text]),
    };
    let terms = formula.replace(" - ", " + -").replace('-', "-1*");
    terms.split(" + ").map(|term| term.split('*').map(factor).product::<f64>()).sum()
}

#[test]
fn formulas_give_the_control_points_of_the_result() -> bezkit::Result<()> {
    let (mut rng, cx) = (Rng::with_seed(7), Context::new());
    let (a, b) =
        (random_bezier(&mut rng, Shape::Patch(1, 1), 2, true), random_bezier(&mut rng, Shape::Patch(2, 1), 2, false));
    let mut symbols = HashMap::new();
    for (name, bezier) in [("a", &a), ("b", &b)] {
        for (index, point) in bezier.points().chunks(2).enumerate() {
            let values = [point[0], point[1], bezier.weights().map_or(1.0, |weights| weights[index])];
            let name = |suffix| format!("{name}[{},{}].{suffix}", index / 2, index % 2);
            symbols.extend(["x", "y", "w"].map(name).into_iter().zip(values));
        }
    }
    let (x, y) = (Symbolic::operand("a", a.shape(), 2, true)?, Symbolic::operand("b", b.shape(), 2, false)?);
    let text = (x.derivative([1, 0], &cx)? * 0.5).cross(&y, &cx)?.formulas("c", &cx)?;
    let (mut points, mut weights) = (Vec::new(), Vec::new());
    for (name, formula) in text.lines().map(|line| line.split_once(" = ").unwrap()) {
        let value = substitute(formula, &symbols);
        symbols.insert(name.to_owned(), value);
        if name.ends_with(".w") { &mut weights } else { &mut points }.push(value);
    }
    let result = Bezier::new(Shape::Patch(3, 3), 1, points, Some(weights))?;
    let (slope, value) = (a.derivatives(&[0.3, 0.8], 1)?, b.evaluate(&[0.3, 0.8])?);
    assert_near(&result.evaluate(&[0.3, 0.8])?, &[0.5 * (slope[2] * value[1] - slope[3] * value[0])], 1e-13);
    Ok(())
}

#[test]
fn formulas_are_exact_and_limited() -> bezkit::Result<()> {
    let cx = Context::new();
    let a = Symbolic::operand("a", Shape::Curve(2), 1, false)?;
    let square = a.product(&a, &cx)?;
    assert_eq!(square.formulas("c", &cx)?.lines().nth(2), Some("c[2] = 1/3*a[0]*a[2] + 2/3*a[1]^2"));
    assert_eq!(square.difference(&square, &cx)?.derivative([3, 0], &cx)?.integral()?[0].to_string(), "0");
    assert_eq!(a.integral()?[0].to_string(), "1/3*a[0] + 1/3*a[1] + 1/3*a[2]");
    let t = Symbolic::operand("t", Shape::Triangle(1), 1, false)?;
    assert_eq!(t.derivative([0, 1], &cx)?.formulas("d", &cx)?, "d[0,0,0] = -t[0,0,1] + t[0,1,0]\n");
    let large = Symbolic::operand("a", Shape::Patch(40, 40), 1, false)?;
    assert!(matches!(large.product(&large, &cx), Err(Error::LimitExceeded(_))));
    Ok(())
}
