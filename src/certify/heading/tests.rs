//! Pairs of curves and surfaces whose derivatives are known in closed form.

use super::{backward_lines, backward_places};
use crate::Context;
use crate::geometry::spline::{Knots, Spline};
use crate::kernel::Axis;

fn bezier(dimension: usize, points: &[f64], weights: Option<&[f64]>) -> Spline {
    let knots = Knots::bezier(points.len() / dimension - 1, [0.0, 1.0]);
    Spline::new(vec![knots], dimension, points.to_vec(), weights.map(<[_]>::to_vec)).unwrap()
}

fn places(source: &Spline, result: &Spline, tolerance: f64) -> Vec<f64> {
    backward_places(source, result, &[source.knots[0].domain()], tolerance, &Context::new()).unwrap()
}

#[test]
fn a_start_against_a_source_at_rest_is_found_at_any_scale() {
    for (scale, shift) in [(1.0, 0.0), (1e-200, 0.0), (1e200, 0.0), (1.0, 1e6)] {
        let curve = |points: &[f64]| bezier(1, &points.iter().map(|x| x * scale + shift).collect::<Vec<_>>(), None);
        // The source is t⁴. The first result is 2t³ − t², which falls up to t = 1/3, and the second is t³.
        let (source, falling) = (curve(&[0.0, 0.0, 0.0, 0.0, 1.0]), curve(&[0.0, 0.0, -1.0 / 3.0, 1.0]));
        let found = places(&source, &falling, 0.1 * scale);
        assert!(matches!(found[..], [t] if t > 0.0 && t < 1.0 / 3.0), "{found:?}");
        assert_eq!(backward_places(&source, &falling, &[[0.34, 1.0]], 0.1 * scale, &Context::new()), Ok(vec![]));
        assert_eq!(places(&source, &curve(&[0.0, 0.0, 0.0, 1.0]), 0.1 * scale), [0.0; 0]);
    }
}

#[test]
fn a_narrow_reversal_is_told_from_a_touch() {
    // The result's derivative is 3 ((3t − 1)² − dip), so it is negative within √dip / 3 of t = 1/3.
    let line = bezier(1, &[0.0, 3.0], None);
    let result = |dip: f64| bezier(1, &[0.0, 1.0 - dip, -1.0 - 2.0 * dip, 3.0 - 3.0 * dip], None);
    assert_eq!(places(&line, &result(0.0), 1.0), [0.0; 0]);
    assert!(matches!(places(&line, &result(1e-10), 1.0)[..], [t] if (t - 1.0 / 3.0).abs() <= 1e-5 / 3.0));
}

#[test]
fn weights_count() {
    // The quarter circle's tangent turns from (0, 1) to (−1, 0), and is at a right angle to (1, 1) at t = 1/2. With the
    // weights multiplied by 1, 3 and 9, it gets there at t = 1/4.
    let (half, line) = (0.5f64.sqrt(), bezier(2, &[0.0, 0.0, 1.0, 1.0], None));
    for (weights, crossing) in [([1.0, half, 1.0], 0.5), ([1.0, 3.0 * half, 9.0], 0.25)] {
        let arc = bezier(2, &[1.0, 0.0, 1.0, 1.0, 0.0, 1.0], Some(&weights));
        for (a, b) in [(&arc, &line), (&line, &arc)] {
            let up_to = |end: f64| backward_places(a, b, &[[0.0, end]], 1e-3, &Context::new()).unwrap().len();
            assert_eq!([up_to(crossing), up_to(crossing + 1e-9)], [0, 1]);
        }
    }
}

#[test]
fn a_cusp_excuses_only_its_surroundings() {
    // The source (t − 0.4)² turns at 0.4 and the result (t − 0.5)² at 0.5, where the source is 0.01 from its cusp.
    let (source, result) = (bezier(1, &[0.16, -0.24, 0.36], None), bezier(1, &[0.25, -0.25, 0.25], None));
    assert_eq!(places(&source, &result, 0.006), [0.0; 0]);
    assert!(matches!(places(&source, &result, 0.002)[..], [t] if t > 0.4 && t < 0.5));
    assert_eq!(places(&source, &source.elevate([5, 0], &Context::new()).unwrap(), 1e-12), [0.0; 0]);
}

#[test]
fn noise_is_excused_only_below_the_tolerance() {
    // The polyline goes 3 forward and 1 back by turns.
    let points: Vec<_> = (0..=200).map(|i| f64::from(i + 2 * (i % 2))).collect();
    let knots = Knots::new(1, (-1..=201).map(|i| f64::from(i.clamp(0, 200)) / 200.0).collect()).unwrap();
    let (source, line) = (Spline::new(vec![knots], 1, points, None).unwrap(), bezier(1, &[0.0, 200.0], None));
    assert_eq!(places(&source, &line, 1.0), [0.0; 0]);
    let found = places(&source, &line, 0.05);
    assert_eq!(found.len(), 100);
    assert!(found.iter().enumerate().all(|(i, t)| (t * 200.0 - (2 * i) as f64 - 1.5).abs() <= 0.5 + 1e-9));
}

#[test]
fn a_surface_is_checked_along_the_fitted_axes() {
    for axis in Axis::BOTH {
        // Each edge along the axis is a curve in x, and the two are a unit apart in y.
        let ruled = |edges: [&[f64]; 2]| {
            let mut degrees = [1, 1];
            degrees[axis] = edges[0].len() - 1;
            let indices = (0..=degrees[0]).flat_map(|i| (0..=degrees[1]).map(move |j| [i, j]));
            let points = indices.flat_map(|at| [edges[at[axis.other()]][at[axis]], at[axis.other()] as f64]).collect();
            Spline::new(degrees.map(|degree| Knots::bezier(degree, [0.0, 1.0])).to_vec(), 2, points, None).unwrap()
        };
        let source = ruled([&[0.0, 1.0, 2.0, 3.0], &[0.0, 0.0, 0.0, 3.0]]);
        let lines = |middle: f64, fitted: [bool; 2]| {
            let result = ruled([&[0.0, 1.5, 3.0], &[0.0, middle, 3.0]]);
            backward_lines(&source, &result, fitted, 0.5, &Context::new()).unwrap()
        };
        // The far edge of the result falls up to the parameter 1/6.
        let found = lines(-0.75, [true; 2]);
        assert!(matches!(found[..], [(own, at)] if own == axis && at[axis] < 1.0 / 6.0 && at[axis.other()] == 1.0));
        assert_eq!(lines(0.0, [true; 2]), []);
        assert_eq!(lines(-0.75, Axis::BOTH.map(|other| other != axis)), []);
    }
}
