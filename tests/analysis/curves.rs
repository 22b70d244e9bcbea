//! Level curves and reflection lines.

use bezkit::{Context, Field, Geometry, Knots, LevelCurve, Light, Parameters, Quantity, Result, SurfaceField};

use crate::common::{distance, example};
use crate::shapes::{coordinates, curvatures, extruded, joined_knots, torus};

/// 1 on an ellipse around (0.31, 0.42), whose first half-axis is askew.
fn ellipse(triangle: bool, half_axes: [f64; 2]) -> Result<Field> {
    let (cx, [u, v]) = (Context::new(), coordinates(triangle));
    let square = |a: f64, b: f64, half_axis: f64| {
        let along = ((&u - 0.31) * a).sum(&((&v - 0.42) * b), &cx)? * (1.0 / half_axis);
        along.product(&along, &cx)
    };
    square(0.8, 0.6, half_axes[0])?.sum(&square(-0.6, 0.8, half_axes[1])?, &cx)
}

fn length(curve: &LevelCurve) -> f64 {
    curve.parameters.windows(2).map(|ends| distance(&ends[0], &ends[1])).sum()
}

#[test]
fn small_and_thin_loops_are_not_missed() -> Result<()> {
    let cx = Context::new();
    for triangle in [false, true] {
        for (half_axes, size, perimeter) in
            [([0.1, 0.1], 0.01, 0.628), ([2e-4, 2e-4], 1e-4, 1.2e-3), ([0.1, 1e-5], 0.002, 0.4)]
        {
            let field = ellipse(triangle, half_axes)?;
            let curves = field.level_curves(1.0, size, &cx)?;
            assert!(curves.len() == 1 && curves[0].closed, "{half_axes:?}: {} curves", curves.len());
            assert!((length(&curves[0]) / perimeter - 1.0).abs() < 0.06, "{half_axes:?}: {}", length(&curves[0]));
            assert!(curves[0].parameters.iter().all(|at| (field.evaluate(at).unwrap()[0] - 1.0).abs() < 1e-3));
        }
    }
    Ok(())
}

#[test]
fn curves_along_cell_edges_and_through_saddles() -> Result<()> {
    let (cx, [u, v]) = (Context::new(), coordinates(false));
    let total = |field: Field, level| Ok(field.level_curves(level, 1e-3, &cx)?.iter().map(length).collect::<Vec<_>>());
    let lengths: [Result<Vec<f64>>; 4] = [
        total(u.clone(), 0.5),
        total(u.difference(&v, &cx)?, 0.0),
        total((&u - 0.5).product(&(&v - 0.5), &cx)?, 0.0),
        total(&u * 0.0 + 0.3, 0.3),
    ];
    for (found, expected) in lengths.into_iter().zip([&[1.0][..], &[2f64.sqrt()], &[1.0, 1.0], &[]]) {
        assert!(distance(&found?, expected) < 2e-3);
    }
    Ok(())
}

#[test]
fn level_curves_of_curvature_cross_spans() -> Result<()> {
    let cx = Context::new();
    for (surface, level, count) in
        [(Geometry::from(example("curvature_patch")), 0.2, 1), (torus(3.0, 1.0).into(), 0.0, 2)]
    {
        let curves = surface.field(SurfaceField::Gaussian, &cx)?.level_curves(level, 0.01, &cx)?;
        assert_eq!(curves.len(), count);
        for curve in curves {
            assert!(curvatures(&surface, &curve.parameters).iter().all(|k| (k[0] - level).abs() < 1e-10));
            let points = curve.points(&surface, &cx)?;
            assert!(distance(&points[..3], &points[points.len() - 3..]) < 1e-9);
        }
    }
    Ok(())
}

#[test]
fn a_crease_breaks_reflection_lines_and_a_smooth_joint_does_not() -> Result<()> {
    let cx = Context::new();
    let c2 = extruded(
        Knots::new(3, vec![0.0, 0.0, 0.0, 0.0, 1.0, 2.0, 2.0, 2.0, 2.0])?,
        &[[0.0, 0.0], [0.4, 0.03], [1.0, 0.08], [1.6, 0.02], [2.0, 0.0]],
    );
    let c0 = extruded(joined_knots(2, 5), &[[0.0, 0.0], [0.5, 0.04], [1.0, 0.06], [1.5, 0.04], [2.0, 0.0]]);
    let (eye, light) = ([1.0, -3.0, 4.0], Light { point: [1.0, 5.0, 4.0], direction: [1.0, 0.3, 0.0] });
    for (spline, count) in [(c2, 1), (c0, 2)] {
        let surface = Geometry::from(spline);
        let lines = surface.reflection_lines(eye, &light, 0.01, &cx)?;
        assert_eq!(lines.len(), count);
        let ends = lines.iter().flat_map(|line| [line.parameters[0], line.parameters[line.parameters.len() - 1]]);
        let at_joint: Vec<_> = ends.filter(|at| at[0] == 1.0).collect();
        assert!(if count == 1 { at_joint.is_empty() } else { distance(&at_joint[0], &at_joint[1]) > 0.01 });
        // The mirrored ray, followed up to the light's height, lies on it.
        for at in lines.iter().flat_map(|line| &line.parameters).filter(|at| at[0] != 1.0) {
            let (x, n) = (surface.derivatives(at, 0)?, surface.sample(Parameters::List(at), Quantity::Normal, &cx)?);
            let height: f64 = (0..3).map(|k| (eye[k] - x[k]) * n[k]).sum();
            let ray = [0, 1, 2].map(|k| 2.0 * height * n[k] - (eye[k] - x[k]));
            let [x, y] = [0, 1].map(|k| x[k] + ray[k] * (4.0 - x[2]) / ray[2]);
            assert!((y - 5.0 - 0.3 * (x - 1.0)).abs() < 1e-9);
        }
        let behind = Light { point: [1.0, -3.0, -4.0], ..light };
        assert!(surface.reflection_lines(eye, &behind, 0.01, &cx)?.is_empty());
    }
    Ok(())
}
