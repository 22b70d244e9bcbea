//! The fields of surfaces, and the range and sign of any field.

use bezkit::{Bezier, Context, Error, Field, Geometry, Options, PiecewiseField, Result, Shape, Sign, SurfaceField};
use fastrand::Rng;
use num_rational::BigRational;

use crate::common::{distance, example, random_bezier, random_knots, random_spline};
use crate::shapes::{coordinates, curvatures, grid, sphere, torus};

/// A random relief over an even grid of control points, so that the normal does not vanish.
pub fn relief(rng: &mut Rng, shape: Shape, rational: bool) -> Geometry {
    let (random, [p, q]) = (random_bezier(rng, shape, 1, rational), shape.degrees());
    let places: Vec<_> = match shape {
        Shape::Triangle(_) => (0..=p).flat_map(|row| (0..=row).map(move |k| [row, k])).collect(),
        _ => (0..=p).flat_map(|i| (0..=q).map(move |j| [i, j])).collect(),
    };
    let points = places.iter().zip(random.points()).flat_map(|(&[i, j], &z)| [i as f64, j as f64, z]);
    Bezier::new(shape, 3, points.collect(), random.weights().map(<[f64]>::to_vec)).unwrap().into()
}

fn check_fields(surface: &Geometry, kinds: std::ops::Range<usize>) -> Result<()> {
    use SurfaceField::{E, F, Flat, G, Gaussian, L, M, N, Normal, Umbilic};
    let at = grid(surface, 4);
    for (index, kind) in [Normal, E, F, G, L, M, N, Gaussian, Umbilic, Flat].into_iter().enumerate() {
        if !kinds.contains(&index) {
            continue;
        }
        let field = surface.field(kind, &Context::new())?;
        for (at, [gaussian, _, low, high]) in at.iter().zip(curvatures(surface, &at)) {
            let jet = surface.derivatives(at, 2)?;
            let [_, u, v, uu, uv, vv] = jet.as_chunks::<3>().0.try_into().unwrap();
            let y = [0, 1, 2].map(|k| u[(k + 1) % 3] * v[(k + 2) % 3] - u[(k + 2) % 3] * v[(k + 1) % 3]);
            let forms =
                [(u, u), (u, v), (v, v), (uu, y), (uv, y), (vv, y)].map(|(a, b)| (0..3).map(|k| a[k] * b[k]).sum());
            let scalars = [&forms[..], &[gaussian, (high - low).powi(2), low * low + high * high]].concat();
            let expected = if kind == Normal { &y[..] } else { &scalars[index - 1..index] };
            let found = field.evaluate(at)?;
            assert!(
                distance(&found, expected) <= 1e-9 * expected[0].abs().max(1.0),
                "{kind:?}: {found:?}, {expected:?}"
            );
        }
    }
    Ok(())
}

#[test]
fn fields_agree_with_pointwise_derivatives() -> Result<()> {
    let mut rng = Rng::with_seed(1);
    for rational in [false, true] {
        for shape in
            [Shape::Patch(1, 1), Shape::Patch(3, 2), Shape::Patch(1, 4), Shape::Triangle(1), Shape::Triangle(4)]
        {
            check_fields(&relief(&mut rng, shape, rational), 0..10)?;
        }
        for clamped in [false, true] {
            let knots = [3, 2].map(|degree| random_knots(&mut rng, degree, 3, clamped)).to_vec();
            check_fields(&random_spline(&mut rng, knots, 3, rational).into(), 0..7)?;
        }
    }
    check_fields(&torus(3.0, 1.0).into(), 0..10)
}

#[test]
fn a_rational_patch_of_degree_ten_keeps_its_accuracy() -> Result<()> {
    check_fields(&relief(&mut Rng::with_seed(2), Shape::Patch(10, 10), true), 7..9)
}

#[test]
fn the_example_has_its_published_range() -> Result<()> {
    let cx = Context::new();
    let gaussian = Geometry::from(example("curvature_patch")).field(SurfaceField::Gaussian, &cx)?;
    let range = gaussian.range(1e-11, &cx)?;
    assert!((range.low + 0.029_361_878_0).abs() < 1e-10 && (0.25..0.25 + 1e-11).contains(&range.high), "{range:?}");
    assert!(distance(&range.high_at, &[0.5, 0.5]) < 1e-5);
    // The patch has the symmetry of a quarter turn.
    let turns = [[1.0, 0.0496], [0.9504, 1.0], [0.0, 0.9504], [0.0496, 0.0]];
    assert!(turns.iter().any(|at| distance(at, &range.low_at) < 1e-4), "{range:?}");
    assert_eq!(gaussian.sign(0.0, &cx)?, Sign::Mixed);
    Ok(())
}

#[test]
fn a_curvature_field_is_stored_at_a_low_degree() -> Result<()> {
    let cx = Context::new();
    let patch = Geometry::from(example("curvature_patch"));
    let field = patch.field(SurfaceField::Gaussian, &cx)?;
    let mut options = Options::new(3, Some(1e-3));
    options.polynomial = true;
    let reduced = field.pieces().next().unwrap().0.to_spline(&cx)?.reduce(&options, &cx)?;
    let at = grid(&patch, 21);
    for (at, expected) in at.iter().zip(curvatures(&patch, &at)) {
        assert!((reduced.spline.evaluate(at)?[0] - expected[0]).abs() <= 1e-3);
    }
    Ok(())
}

#[test]
fn ranges_enclose_samples_and_are_attained() -> Result<()> {
    let (mut rng, cx) = (Rng::with_seed(3), Context::new());
    for case in 0..24 {
        let geometry: Geometry = match case % 3 {
            0 => random_bezier(&mut rng, Shape::Patch(5, 4), 1, case % 2 == 0).into(),
            1 => random_bezier(&mut rng, Shape::Triangle(6), 1, case % 2 == 0).into(),
            _ => {
                let knots = [3, 2].map(|degree| random_knots(&mut rng, degree, 3, false)).to_vec();
                random_spline(&mut rng, knots, 1, case % 2 == 0).into()
            }
        };
        let range = PiecewiseField::new(&geometry, &cx)?.range(1e-9, &cx)?;
        let value = |at: &[f64; 2]| geometry.derivatives(at, 0).unwrap()[0];
        assert!(grid(&geometry, 30).iter().map(value).all(|x| range.low <= x && x <= range.high));
        assert!(value(&range.low_at) - range.low <= 1e-9 && range.high - value(&range.high_at) <= 1e-9);
    }
    Ok(())
}

#[test]
fn bounds_hold_in_exact_arithmetic() -> Result<()> {
    let (mut rng, cx) = (Rng::with_seed(4), Context::new());
    let exact = |x: f64| BigRational::from_float(x).unwrap();
    for _ in 0..200 {
        let (a, b, c) = (1.0 + rng.f64(), -rng.f64(), 1.0 + rng.f64());
        let range = Field::from(&Bezier::new(Shape::Curve(2), 1, vec![a, b, c], None)?).range(1e-12, &cx)?;
        let [a, b, c] = [a, b, c].map(exact);
        let least = (&a * &c - &b * &b) / (a + c - &b - &b);
        assert!(exact(range.low) <= least && least <= exact(range.low + 1e-12));
    }
    Ok(())
}

#[test]
fn signs_and_refusals() -> Result<()> {
    let cx = Context::new();
    let [u, v] = coordinates(false);
    let offset = u.difference(&v, &cx)? - 1.0 / 3.0;
    let valley = offset.product(&offset, &cx)?;
    for (field, tolerance, sign) in [
        (&valley + 1e-5, 0.0, Sign::Positive),
        (-1e-5 - &valley, 0.0, Sign::Negative),
        (&valley - 1e-5, 0.0, Sign::Mixed),
        (&valley - 1e-5, 1e-4, Sign::NonNegative),
        (&valley * 1e-5, 1e-4, Sign::Zero),
        (-&u, 0.0, Sign::NonPositive),
        (&u * 0.0, 0.0, Sign::Zero),
    ] {
        assert_eq!(field.sign(tolerance, &cx)?, sign);
    }
    let touching = Field::from(&Bezier::new(Shape::Curve(2), 1, vec![1.0, -2.0, 4.0], None)?);
    assert_eq!(touching.sign(0.0, &cx)?, Sign::Undecided);
    assert!(matches!(touching.range(1e-18, &cx), Err(Error::Unattainable(_))));
    assert!(matches!(touching.range(f64::NAN, &cx), Err(Error::InvalidInput(_))));
    let sphere = Geometry::from(sphere(2.0));
    assert!(sphere.field(SurfaceField::Normal, &cx)?.range(1.0, &cx).unwrap_err().to_string().contains("scalar"));
    let gaussian = sphere.field(SurfaceField::Gaussian, &cx)?;
    assert!((gaussian.evaluate(&[0.3, 2.5])?[0] - 0.25).abs() < 1e-13);
    assert!(gaussian.range(1e-3, &cx).unwrap_err().to_string().contains("denominator vanishes"));
    Ok(())
}

/// The normal of a triangle of degree n has the degree 2n − 2, which is one less than that of a patch.
#[test]
fn the_normal_of_a_triangle_may_have_the_highest_degree() -> Result<()> {
    let normal = |degree: usize| {
        let shape = Shape::Triangle(degree);
        let point = Bezier::new(shape, 3, vec![0.0; 3 * shape.count()], None)?;
        Geometry::from(point).field(SurfaceField::Normal, &Context::new())
    };
    assert!(normal(251)?.pieces().all(|(field, _)| field.shape() == Shape::Triangle(500)));
    assert!(normal(252).unwrap_err().to_string().contains("502"));
    Ok(())
}
