//! The operations on fields over whole splines, against pointwise evaluation and exact arithmetic.

use bezkit::{
    Context, Error, Field, Geometry, Knots, Options, PiecewiseField, Result, Shape, Sign, Spline, SurfaceField,
};
use fastrand::Rng;
use num_rational::BigRational;

use crate::common::{distance, random_knots, random_parameters, random_spline, setting};
use crate::shapes::{curvatures, field_of, polyline, torus};

/// Random knots over `domain`, of which one may be repeated so often that the spline jumps.
fn knots_over(rng: &mut Rng, [start, end]: [f64; 2]) -> Knots {
    let (degree, spans, clamped) = (rng.usize(1..4), rng.usize(1..4), rng.bool());
    let knots = random_knots(rng, degree, spans, clamped);
    let [first, last] = knots.domain();
    let moved = |&t: &f64| if t == last { end } else { start + (t - first) / (last - first) * (end - start) };
    let mut values: Vec<_> = knots.values().iter().map(moved).collect();
    if rng.u8(..4) == 0 {
        values.extend(vec![start + (0.1 + 0.8 * rng.f64()) * (end - start); degree + 1]);
        values.sort_by(f64::total_cmp);
    }
    Knots::new(degree, values).unwrap()
}

/// Two splines in space over one domain, and some parameters in it.
fn operands(seed: u64, may_be_rational: bool) -> ([Spline; 2], Vec<Vec<f64>>) {
    let rng = &mut Rng::with_seed(seed);
    let domain: Vec<_> = (0..1 + seed % 2).map(|_| [-3.0 * rng.f64(), 1.0 + 4.0 * rng.f64()]).collect();
    let splines = [(); 2].map(|()| {
        let (knots, rational) = (domain.iter().map(|&range| knots_over(rng, range)).collect(), rng.bool());
        random_spline(rng, knots, 3, rational && may_be_rational)
    });
    let ends = [0, 1].map(|end| domain.iter().map(|range| range[end]).collect());
    let places = (0..12).map(|_| random_parameters(rng, &splines[0])).chain(ends).collect();
    (splines, places)
}

#[track_caller]
fn assert_near(found: &[f64], expected: &[f64], what: impl std::fmt::Debug) {
    let size = distance(expected, &vec![0.0; expected.len()]);
    assert!(distance(found, expected) <= 1e-9 * size.max(1.0), "{what:?}: {found:?}, {expected:?}");
}

#[test]
fn arithmetic_and_its_splines_agree_with_values() -> Result<()> {
    let cx = &Context::new();
    for seed in 0..setting("BEZKIT_CASES", 40) {
        let ([first, second], places) = operands(seed, true);
        let (a, b) = (field_of(&first), field_of(&second));
        let constant = Field::constant(Geometry::from(first.clone()).shape(), &[1.0, -2.0, 3.0])?.into();
        let results = [
            a.sum(&b, cx)?,
            a.difference(&b, cx)?,
            a.product(&b, cx)?,
            a.quotient(&(b.component(1)? - 1.5), cx)?,
            a.dot(&b, cx)?,
            a.cross(&b, cx)?,
            2.0 - -&a * 0.3,
            PiecewiseField::difference(&constant, &a, cx)?,
            a.elevate([5, 4], cx)?,
        ];
        for (index, result) in results.iter().enumerate() {
            let splines = [result.to_spline(cx)?, result.numerator(cx)?, result.denominator(cx)?];
            for at in &places {
                let (x, y) = (first.evaluate(at)?, second.evaluate(at)?);
                let each = |value: &dyn Fn(usize) -> f64| (0..3).map(value).collect::<Vec<_>>();
                let expected = match index {
                    0 => each(&|k| x[k] + y[k]),
                    1 => each(&|k| x[k] - y[k]),
                    2 => each(&|k| x[k] * y[k]),
                    3 => each(&|k| x[k] / (y[1] - 1.5)),
                    4 => vec![each(&|k| x[k] * y[k]).iter().sum()],
                    5 => each(&|k| x[(k + 1) % 3] * y[(k + 2) % 3] - x[(k + 2) % 3] * y[(k + 1) % 3]),
                    6 => each(&|k| 2.0 + 0.3 * x[k]),
                    7 => each(&|k| [1.0, -2.0, 3.0][k] - x[k]),
                    _ => x.clone(),
                };
                let below = splines[2].evaluate(at)?[0];
                let quotient: Vec<_> = splines[1].evaluate(at)?.iter().map(|above| above / below).collect();
                for found in [result.evaluate(at)?, splines[0].evaluate(at)?, quotient] {
                    assert_near(&found, &expected, (seed, index, at));
                }
            }
        }
        assert!(results[8].pieces().all(|(piece, _)| piece.shape().degrees()[0] == 5));
    }
    Ok(())
}

#[test]
fn derivatives_are_by_the_parameters_of_the_spline() -> Result<()> {
    let cx = &Context::new();
    for seed in 0..setting("BEZKIT_CASES", 40) {
        let ([spline, other], places) = operands(seed, true);
        // The term that is zero cuts the field at further knots.
        let field = field_of(&spline).sum(&(field_of(&other) * 0.0), cx)?;
        let (directions, geometry) = (spline.knots().len(), Geometry::from(spline));
        let orders: &[_] = if directions == 1 { &[[1, 0], [2, 0]] } else { &[[1, 0], [0, 1], [2, 0], [1, 1], [0, 2]] };
        let derivatives = orders.iter().map(|&orders| field_of(&geometry).derivative(orders, cx));
        let derivatives = derivatives.collect::<Result<Vec<_>>>()?;
        let steps = &[0.7, -2.0][..directions];
        let slanted = field.directional_derivative(steps, cx)?;
        for at in &places {
            let jet = geometry.derivatives(at, 2)?;
            for (derivative, expected) in derivatives.iter().zip(jet.chunks(3).skip(1)) {
                assert_near(&derivative.evaluate(at)?, expected, (seed, at));
            }
            let along = |k: usize| steps.iter().enumerate().map(|(axis, step)| step * jet[3 + 3 * axis + k]).sum();
            assert_near(&slanted.evaluate(at)?, &[0, 1, 2].map(along), (seed, at));
        }
    }
    Ok(())
}

/// The integral along `axis` from the start of the domain to `at`. Gauss's rule of two points is exact for cubics.
fn quadrature(spline: &Spline, axis: usize, at: &[f64], value: &dyn Fn(&[f64]) -> f64) -> f64 {
    let knots = &spline.knots()[axis];
    let spans = knots.values().windows(2).map(|ends| [0, 1].map(|k| ends[k].clamp(knots.domain()[0], at[axis])));
    let term = |[a, b]: [f64; 2], sign: f64| {
        let mut node = at.to_vec();
        node[axis] = 0.5 * (a + b + sign * (b - a) / 3f64.sqrt());
        0.5 * (b - a) * value(&node)
    };
    spans.map(|span| term(span, -1.0) + term(span, 1.0)).sum()
}

#[test]
fn antiderivatives_and_integrals_agree_with_quadrature() -> Result<()> {
    let cx = &Context::new();
    for seed in 0..setting("BEZKIT_CASES", 40) {
        let ([spline, _], places) = operands(seed, false);
        let (field, value) = (field_of(&spline), |at: &[f64]| spline.evaluate(at).unwrap()[2]);
        for axis in 0..spline.knots().len() {
            let antiderivative = field.antiderivative(axis, cx)?;
            for at in &places {
                assert_near(&antiderivative.evaluate(at)?[2..], &[quadrature(&spline, axis, at, &value)], (seed, at));
            }
        }
        let inner = |at: &[f64]| if at.len() == 2 { quadrature(&spline, 1, at, &value) } else { value(at) };
        assert_near(&field.integral()?[2..], &[quadrature(&spline, 0, &places[places.len() - 1], &inner)], seed);
    }
    Ok(())
}

#[test]
fn bounds_count_the_rounding_of_every_step() -> Result<()> {
    let (mut rng, cx) = (Rng::with_seed(1), &Context::new());
    let exact = |x: f64| BigRational::from_float(x).unwrap();
    for _ in 0..100 {
        // The large term wipes out the last ten digits of the line, whose slope and ends are known exactly.
        let (values, ends) = ([rng.f64(), 1.0 + rng.f64()], [rng.f64(), 2.0 + rng.f64()]);
        let large = polyline(&[ends[0], 1.0 + rng.f64(), ends[1]], &[1e10, 3e10, -2e10]);
        let line = polyline(&ends, &values).sum(&large, cx)?.difference(&large, cx)?;
        let range = line.range(1e-2, cx)?;
        assert!(range.low <= values[0] && values[1] <= range.high, "{range:?}");
        let slope = (exact(values[1]) - exact(values[0])) / (exact(ends[1]) - exact(ends[0]));
        let range = line.derivative([1, 0], cx)?.range(1.0, cx)?;
        assert!(exact(range.low) <= slope && slope <= exact(range.high));
        assert!(matches!(line.range(1e-9, cx), Err(Error::Unattainable(_))));
    }
    let tiny = polyline(&[0.0, 1.0, 3.0], &[1e-20; 3]);
    let lost = &tiny + 1.0 - 1.0;
    assert_eq!([tiny.sign(0.0, cx)?, lost.sign(0.0, cx)?], [Sign::Positive, Sign::Undecided]);
    assert!(tiny.quotient(&lost, cx).unwrap_err().to_string().contains("divisor vanishes"));
    Ok(())
}

#[test]
fn a_power_of_two_scales_the_results() -> Result<()> {
    let cx = &Context::new();
    let bounds = |value: f64, length: f64| {
        let a = polyline(&[0.0, 0.3, 1.7].map(|t| t * length), &[0.2, 0.9, -0.4].map(|x| x * value));
        let b = polyline(&[0.0, 1.1, 1.7].map(|t| t * length), &[0.7, 0.1, 0.6].map(|x| x * value));
        let unit = value * value / length;
        let range = a.product(&b, cx)?.derivative([1, 0], cx)?.range(1e-9 * unit, cx)?;
        Ok([range.low / unit, range.high / unit])
    };
    let [plain, small, large]: [Result<_>; 3] =
        [(0, 0), (-400, -100), (300, -200)].map(|(a, b)| bounds(2f64.powi(a), 2f64.powi(b)));
    assert!(plain.is_ok() && plain == small && plain == large, "{plain:?} {small:?} {large:?}");
    Ok(())
}

#[test]
fn knots_that_differ_by_rounding_are_one() -> Result<()> {
    let cx = &Context::new();
    let a = polyline(&[0.0, 0.3, 0.9], &[0.0, 0.3, 0.0]);
    let sum = a.sum(&polyline(&[0.0, 0.1 + 0.2, 0.9f64.next_up()], &[0.0, 0.6, 0.0]), cx)?;
    assert_eq!((sum.pieces().len(), sum.domain()[0]), (2, [0.0, 0.9f64.next_up()]));
    let slopes = sum.derivative([1, 0], cx)?.range(1e-12, cx)?;
    assert_near(&[slopes.low, slopes.high], &[-1.5, 3.0], "slopes");

    // An operand's own short span stays, with its values.
    let spike = polyline(&[0.0, 0.3, 0.3f64.next_up(), 0.9], &[0.0, 5.0, 0.0, 0.0]);
    assert_near(&a.sum(&spike, cx)?.evaluate(&[0.3])?, &[5.3], "spike");
    let error = a.sum(&polyline(&[0.0, 0.9001], &[0.0, 1.0]), cx).unwrap_err();
    assert_eq!(error.to_string(), "the operands have different domains: [[0.0, 0.9]] and [[0.0, 0.9001]]");
    Ok(())
}

#[test]
fn a_spline_of_a_field_has_gaps_only_where_that_jumps_and_can_be_reduced() -> Result<()> {
    let cx = &Context::new();
    let tent = polyline(&[1.0, 2.0, 4.0], &[0.0, 1.0, 0.0]);
    assert_eq!(tent.product(&tent, cx)?.to_spline(cx)?.knots()[0].values(), [1.0, 1.0, 1.0, 2.0, 2.0, 4.0, 4.0, 4.0]);
    let steps = tent.product(&tent.derivative([1, 0], cx)?, cx)?.to_spline(cx)?;
    assert_eq!(steps.knots()[0].values(), [1.0, 1.0, 2.0, 2.0, 4.0, 4.0]);

    let surface = Geometry::from(torus(3.0, 1.0));
    let gaussian = surface.field(SurfaceField::Gaussian, cx)?.to_spline(cx)?;
    assert!(gaussian.knots().iter().all(|knots| knots.count() == 4 * knots.degree() + 1));
    let mut options = Options::new(3, Some(1e-3));
    options.polynomial = true;
    let (reduced, at) = (gaussian.reduce(&options, cx)?.spline, [[0.3, 2.5], [1.9, 0.1], [3.0, 4.0]]);
    for (at, expected) in at.iter().zip(curvatures(&surface, &at)) {
        assert!((reduced.evaluate(at)?[0] - expected[0]).abs() <= 1e-3);
    }
    Ok(())
}

#[test]
fn bad_operands_and_limits_are_errors() -> Result<()> {
    let mut cx = Context::new();
    let stairs = |offset: f64| {
        let knots = [0.0].into_iter().chain((1..2000).map(|i| f64::from(i) + offset)).chain([2000.0]);
        polyline(&knots.collect::<Vec<_>>(), &[1.0; 2001])
    };
    let (a, b, square) = (stairs(0.0), stairs(0.5), Field::constant(Shape::Patch(0, 0), &[1.0])?.into());
    let failures = [
        (a.sum(&square, &cx), "different domains"),
        (a.cross(&b, &cx), "dimension 2 or 3"),
        (a.derivative([0, 1], &cx), "one parameter"),
        (a.antiderivative(1, &cx), "no such axis"),
        (a.elevate([0, 0], &cx), "lower degree"),
        (a.component(1), "index is 1"),
        ((&a * 1e200).product(&(&b * 1e200), &cx), "not finite"),
        ((&a + f64::NAN).derivative([1, 0], &cx), "not finite"),
    ];
    for (result, cause) in failures {
        assert!(result.as_ref().is_err_and(|error| error.to_string().contains(cause)), "{cause}: {:?}", result.err());
    }
    assert_eq!(a.derivative([usize::MAX, 0], &cx)?.sign(0.0, &cx)?, Sign::Zero);
    cx.set_memory_limit(1 << 20);
    assert!(a.elevate([2, 0], &cx).is_ok() && matches!(a.elevate([100, 0], &cx), Err(Error::LimitExceeded(_))));
    cx.set_progress(Some(Box::new(|_| false)));
    assert_eq!(a.product(&b, &cx).err(), Some(Error::Cancelled));
    Ok(())
}
