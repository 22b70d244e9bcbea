//! A polynomial of high degree that stands in for a rational function, so that every method can remove weights.
//!
//! Its error falls geometrically with the degree: for a quarter circle it is at rounding. It only steers the result,
//! whose bound is proved against the rational source.

use nalgebra::{DMatrix, Dyn, LU};

use super::samples::{self, lobatto};
use crate::geometry::bezier::{Bezier, Net, Shape, triangle};
use crate::kernel::binomial::binomials;
use crate::kernel::{Axis, Side};
use crate::reduce::Method;
use crate::reduce::request::Request;
use crate::{Context, Result};

/// The nodes of interpolation for a curve or triangle, and the factored basis at them.
struct Collocation {
    nodes: Vec<[f64; 2]>,
    factors: LU<f64, Dyn, Dyn>,
}

impl Collocation {
    fn cached(shape: Shape, cx: &Context) -> Result<std::sync::Arc<Self>> {
        let degree = shape.degrees()[0];
        cx.cached([shape.directions(), degree], || {
            let line = lobatto(degree);
            // The nodes of a triangle are chosen so that each edge has those of a curve.
            let spread = |index: [usize; 3]| {
                let [a, b, c] = index.map(|i| line[i]);
                let [v, w] = [b, c].map(|own| ((1.0 + 3.0 * own - a - b - c) / 3.0).max(0.0));
                [(v + w).min(1.0), if index[0] == degree { 0.0 } else { w / (v + w) }]
            };
            let nodes: Vec<[f64; 2]> = match shape {
                Shape::Triangle(_) => triangle::indices(degree).map(spread).collect(),
                _ => line.iter().map(|&t| [t, 0.0]).collect(),
            };
            let mut entries = cx.with_capacity(nodes.len() * nodes.len())?;
            entries.extend(nodes.iter().flat_map(|&node| shape.basis(node)));
            Ok(Self { factors: DMatrix::from_row_slice(nodes.len(), nodes.len(), &entries).lu(), nodes })
        })
    }

    /// Turns values at the nodes, `width` numbers each, into coefficients. Elimination leaves a residual at rounding
    /// however ill-conditioned the basis is, which a stored inverse would not.
    fn solve(&self, values: &mut [f64], width: usize, cx: &Context) -> Result<()> {
        let mut columns = DMatrix::from_row_slice(self.nodes.len(), width, values);
        if !self.factors.solve_mut(&mut columns) {
            fail!(Unattainable, "weights cannot be removed at so high a degree; ask for a lower one");
        }
        values.iter_mut().enumerate().for_each(|(i, value)| *value = columns[(i / width, i % width)]);
        cx.tick(values.len() * self.nodes.len())
    }
}

/// Whether the weights change along u and along v.
pub(super) fn weighted_directions(source: &Bezier) -> [bool; 2] {
    match source.shape {
        Shape::Patch(_, q) => Axis::BOTH.map(|axis| source.net.weights_vary(q + 1, axis, 0.0)),
        _ => [source.net.has_uneven_weights(); 2],
    }
}

/// The stand-in for `source`. That of a curve has its derivatives as far as the request's ends need them.
pub(super) fn interpolant(source: &Bezier, request: Request, cx: &Context) -> Result<Bezier> {
    let (old, new, weighted) = (source.shape.degrees(), request.target.degrees(), weighted_directions(source));
    // Methods that work on control points mean little at a degree that the source does not have.
    let integrates = matches!(request.method, Method::Optimal | Method::Chebyshev);
    let (extra, most) = match source.shape {
        Shape::Triangle(_) => (10, 18),
        _ => (18, 28),
    };
    let shape = source.shape.with_degrees(Axis::BOTH.map(|axis| match weighted[axis] {
        true => (old[axis] + if integrates { extra } else { 2 }).min(most).max(new[axis] + 2),
        false => old[axis],
    }));
    let (dimension, origin, [p, q]) = (source.dimension(), source.net.point(0), shape.degrees());
    let mut points;
    if let Shape::Triangle(_) = shape {
        let collocation = Collocation::cached(shape, cx)?;
        points = cx.with_capacity(shape.count() * dimension)?;
        for [t, s] in &collocation.nodes {
            points.extend(samples::grid(source, origin, [&[*t], &[*s]], cx)?);
        }
        collocation.solve(&mut points, dimension, cx)?;
    } else {
        points = samples::grid(source, origin, [&lobatto(p), &lobatto(q)], cx)?;
        Collocation::cached(Shape::Curve(p), cx)?.solve(&mut points, (q + 1) * dimension, cx)?;
        if q > 0 {
            let along = Collocation::cached(Shape::Curve(q), cx)?;
            points.chunks_exact_mut((q + 1) * dimension).try_for_each(|row| along.solve(row, dimension, cx))?;
        }
    }
    points.iter_mut().zip(origin.iter().cycle()).for_each(|(value, origin)| *value += origin);
    if let Shape::Curve(_) = shape {
        Side::BOTH
            .into_iter()
            .for_each(|side| match_end(&source.net, side, request.ends[0][side].points(), &mut points));
    }
    Ok(Bezier { shape, net: Net { dimension, points, weights: None } })
}

/// Gives the polynomial `points` the derivatives of the rational `source` at one end: `count` control points, and more
/// while they coincide, since the first that differs gives the tangent.
fn match_end(source: &Net, side: Side, mut count: usize, points: &mut [f64]) {
    let (dimension, n, degree) = (source.dimension, source.count() - 1, points.len() / source.dimension - 1);
    let place = |i: usize, degree: usize| [i, degree - i][side];
    let end = source.point(place(0, n));
    while (2..=n.min(degree / 2)).contains(&count) && (1..count).all(|i| source.point(place(i, n)) == end) {
        count += 1;
    }
    // With x = t / (1 − t), a Bernstein form is a power series in x whose coefficients carry the binomials.
    let (old, new) = (binomials(n), binomials(degree));
    let weight = |i: usize| old[i] * (source.weight(place(i, n)) / source.weight(place(0, n)));
    let mut series = vec![0.0; count];
    for (c, &end) in end.iter().enumerate() {
        for k in 0..count {
            let numerator = if k <= n { weight(k) * (source.point(place(k, n))[c] - end) } else { 0.0 };
            series[k] = (1..=k.min(n)).fold(numerator, |rest, i| rest - weight(i) * series[k - i]);
            let offset = (0..=k).map(|i| series[i] * new[k - i]).sum::<f64>() / new[k];
            points[place(k, degree) * dimension + c] = if k == 0 { end } else { end + offset };
        }
    }
}
