//! One Bézier piece to a lower degree: every method, and the plans.

#[path = "../common/mod.rs"]
mod common;
mod contradictions;
mod degeneracy;
mod exact;
mod halvings;
mod high_degree;
mod methods;
mod minimax;
mod plan;
mod promise;
mod published;

use bezkit::{Bezier, Context, End, Method, Options, Shape};

const C0: End = End::C(0);
const METHODS: [Method; 8] = [
    Method::Optimal,
    Method::Perturbation,
    Method::PseudoInverse,
    Method::Chebyshev,
    Method::Hermite,
    Method::Forrest,
    Method::Farin,
    Method::Minimax,
];

fn options(degree: usize, method: Method, ends: Option<[End; 2]>) -> Options {
    let mut options = Options::new(degree, None);
    (options.method, options.ends) = (method, ends);
    options
}

fn reduced(source: &Bezier, options: &Options) -> Bezier {
    source.reduce(options, &Context::new()).unwrap_or_else(|error| panic!("{error}: {options:?}")).bezier
}

fn curve(dimension: usize, points: &[f64]) -> Bezier {
    Bezier::new(Shape::Curve(points.len() / dimension - 1), dimension, points.to_vec(), None).unwrap()
}

/// The largest distance on a grid, which owes nothing to the proofs.
fn sampled_distance(a: &Bezier, b: &Bezier) -> f64 {
    let steps = if a.shape().directions() == 1 { 600 } else { 30 };
    let grid = (0..=steps).flat_map(|i| (0..=steps).map(move |j| (i, j))).filter(|&(i, j)| match a.shape() {
        Shape::Curve(_) => j == 0,
        Shape::Patch(..) => true,
        Shape::Triangle(_) => i + j <= steps,
    });
    let at = |(i, j): (i32, i32)| {
        let parameters = &[f64::from(i) / f64::from(steps), f64::from(j) / f64::from(steps)][..a.shape().directions()];
        common::distance(&a.evaluate(parameters).unwrap(), &b.evaluate(parameters).unwrap())
    };
    grid.map(at).fold(0.0, f64::max)
}

fn bits(values: &[f64]) -> Vec<u64> {
    values.iter().map(|value| value.to_bits()).collect()
}
