//! Surfaces whose curvature is known.

use std::f64::consts::FRAC_1_SQRT_2;

use bezkit::{Bezier, Context, Field, Geometry, Knots, Parameters, PiecewiseField, Quantity, Region, Shape, Spline};

/// The unit circle as (x, y, weight).
pub const CIRCLE: [[f64; 3]; 9] = {
    let w = FRAC_1_SQRT_2;
    [
        [1., 0., 1.],
        [1., 1., w],
        [0., 1., 1.],
        [-1., 1., w],
        [-1., 0., 1.],
        [-1., -1., w],
        [0., -1., 1.],
        [1., -1., w],
        [1., 0., 1.],
    ]
};

/// Pieces of one degree over [0, 1], [1, 2] and so on, that share their end points.
pub fn joined_knots(degree: usize, count: usize) -> Knots {
    let pieces = (count - 1) / degree;
    let inner = (0..=pieces).flat_map(|knot| vec![knot as f64; degree]);
    Knots::new(degree, [0.0].into_iter().chain(inner).chain([pieces as f64]).collect()).unwrap()
}

/// A profile of (radius, height, weight) along u, turned around z along v.
pub fn revolved(degree: usize, profile: &[[f64; 3]]) -> Spline {
    let points = profile.iter().flat_map(|&[r, z, _]| CIRCLE.into_iter().flat_map(move |[x, y, _]| [r * x, r * y, z]));
    let weights = profile.iter().flat_map(|point| CIRCLE.map(|around| point[2] * around[2]));
    let knots = vec![joined_knots(degree, profile.len()), joined_knots(2, 9)];
    Spline::new(knots, 3, points.collect(), Some(weights.collect())).unwrap()
}

pub fn sphere(radius: f64) -> Spline {
    revolved(2, &CIRCLE[..5].iter().map(|&[x, y, w]| [radius * y, radius * x, w]).collect::<Vec<_>>())
}

pub fn torus(major: f64, minor: f64) -> Spline {
    revolved(2, &CIRCLE.map(|[x, y, w]| [major + minor * x, minor * y, w]))
}

/// A profile of (x, z) along u, drawn out along y.
pub fn extruded(knots: Knots, profile: &[[f64; 2]]) -> Spline {
    let points = profile.iter().flat_map(|&[x, z]| [x, 0.0, z, x, 2.0, z]);
    Spline::new(vec![knots, joined_knots(1, 2)], 3, points.collect(), None).unwrap()
}

/// Turned askew, moved, and written with so many decimals.
pub fn exported(spline: &Spline, decimals: usize) -> Geometry {
    let round = |x: f64| format!("{x:.decimals$}").parse::<f64>().unwrap();
    let turn = [[2.0, 3.0, 6.0], [3.0, -6.0, 2.0], [6.0, 2.0, -3.0]];
    let moved =
        |p: &[f64]| turn.map(|row: [f64; 3]| round(10.0 + (row[0] * p[0] + row[1] * p[1] + row[2] * p[2]) / 7.0));
    let weights = spline.weights().map(|weights| weights.iter().copied().map(round).collect());
    Spline::new(spline.knots().to_vec(), 3, spline.points().chunks(3).flat_map(moved).collect(), weights)
        .unwrap()
        .into()
}

/// The fields u and v over a square or a triangle.
pub fn coordinates(triangle: bool) -> [Field; 2] {
    let field = |shape, values: &[f64]| Field::from(&Bezier::new(shape, 1, values.to_vec(), None).unwrap());
    if triangle {
        [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0]].map(|values| field(Shape::Triangle(1), &values))
    } else {
        [Shape::Patch(1, 0), Shape::Patch(0, 1)].map(|shape| field(shape, &[0.0, 1.0]))
    }
}

/// The surface with these coordinates.
pub fn surface(coordinates: [&Field; 3]) -> Geometry {
    let cx = Context::new();
    let axes = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]].into_iter().zip(coordinates);
    let terms = axes.map(|(axis, field)| field.product(&Field::constant(field.shape(), &axis).unwrap(), &cx).unwrap());
    terms.reduce(|a, b| a.sum(&b, &cx).unwrap()).unwrap().to_bezier(&cx).unwrap().into()
}

/// An even grid over the domain.
pub fn grid(surface: &Geometry, count: usize) -> Vec<[f64; 2]> {
    let domain = match surface {
        Geometry::Spline(spline) => [0, 1].map(|axis| spline.knots()[axis].domain()),
        Geometry::Bezier(_) => [[0.0, 1.0]; 2],
    };
    let steps = |[a, b]: [f64; 2]| (0..count).map(move |i| (a + (b - a) * i as f64 / (count - 1) as f64).min(b));
    let all = steps(domain[0]).flat_map(|u| steps(domain[1]).map(move |v| [u, v]));
    all.filter(|[u, v]| !matches!(surface.shape(), Shape::Triangle(_)) || u + v <= 1.0).collect()
}

/// The Gaussian, mean, lower and higher curvature, by pointwise evaluation.
pub fn curvatures(surface: &Geometry, at: &[[f64; 2]]) -> Vec<[f64; 4]> {
    let values = surface.sample(Parameters::List(at.as_flattened()), Quantity::Curvature, &Context::new()).unwrap();
    values.as_chunks().0.to_vec()
}

pub fn holds(regions: &[Region], at: [f64; 2]) -> bool {
    regions.iter().any(|region| (0..2).all(|k| region[k][0] <= at[k] && at[k] <= region[k][1]))
}

pub fn area(regions: &[Region]) -> f64 {
    regions.iter().map(|[u, v]| (u[1] - u[0]) * (v[1] - v[0])).sum()
}

pub fn field_of(geometry: &(impl Into<Geometry> + Clone)) -> PiecewiseField {
    PiecewiseField::new(&geometry.clone().into(), &Context::new()).unwrap()
}

/// The scalar field of degree 1 that has these values at these knots.
pub fn polyline(knots: &[f64], values: &[f64]) -> PiecewiseField {
    let knots = Knots::new(1, [&knots[..1], knots, &knots[knots.len() - 1..]].concat()).unwrap();
    field_of(&Spline::new(vec![knots], 1, values.to_vec(), None).unwrap())
}
