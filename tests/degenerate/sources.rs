//! Small seeded splines of about 100 units, with the flaws that real files have.

use bezkit::{Knots, Spline};
use fastrand::Rng;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Flaw {
    None,
    /// An edge of a surface is one point. A curve has no such flaw.
    Pole,
    /// So many rows at one end are equal.
    Rest(usize),
    /// The first legs at one end are this long, and point sideways.
    ShortLeg(f64),
    /// The points of an edge lie within this distance.
    NearPole(f64),
    /// A corner point is repeated once along an edge.
    DoubledCorner,
    /// The weights lie anywhere between 0.3 and 3, and an edge of a surface is this long. It may be zero.
    Fan(f64),
    /// The control points lie anywhere, so cusps and folds are near.
    Tangle,
}

pub fn pick<T: Copy>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())]
}

pub fn power_of_ten(rng: &mut Rng, least: f64, most: f64) -> f64 {
    10f64.powf(least + (most - least) * rng.f64())
}

pub fn any_flaw(rng: &mut Rng) -> Flaw {
    let (rows, length) = (rng.usize(2..=4), power_of_ten(rng, -13.0, -2.0));
    let flaws = [Flaw::Rest(rows), Flaw::ShortLeg(length), Flaw::NearPole(length), Flaw::DoubledCorner, Flaw::Tangle];
    pick(rng, &[&flaws[..], &[Flaw::None, Flaw::Pole, Flaw::Fan(0.0), Flaw::Fan(1e3 * length)]].concat())
}

fn knots(rng: &mut Rng, degree: usize) -> Knots {
    let mut inner = Vec::new();
    for _ in 0..rng.usize(0..3) {
        let knot = 0.2 + 0.6 * rng.f64();
        inner.extend(vec![knot; pick(rng, &[1, 1, degree.max(3) - 2, degree])]);
    }
    inner.sort_by(f64::total_cmp);
    Knots::new(degree, [vec![0.0; degree + 1], inner, vec![1.0; degree + 1]].concat()).unwrap()
}

/// A curve or a surface, with the `flaw` at a random end of a random direction.
pub fn source(rng: &mut Rng, directions: usize, flaw: Flaw) -> Spline {
    let degrees = [rng.usize(4..=6), rng.usize(1..=5)];
    let mut knots: Vec<_> = degrees[..directions].iter().map(|&degree| knots(rng, degree)).collect();
    let abscissae = |axis: usize| match knots.get(axis) {
        Some(knots) => knots.values()[1..].windows(knots.degree()).take(knots.count()).map(mean).collect(),
        None => vec![0.5],
    };
    let ([us, vs], rational) = ([0, 1].map(abscissae), rng.u8(..3) == 0 || matches!(flaw, Flaw::Fan(_)));
    let [bend, twist, phase, heavy] = [(); 4].map(|()| rng.f64());
    let place = |rng: &mut Rng, u: f64, v: f64| {
        let width =
            if matches!(flaw, Flaw::Pole | Flaw::NearPole(_) | Flaw::Fan(_)) && directions == 2 { u } else { 1.0 };
        let height = 15.0 * bend * (3.0 * u + 6.0 * phase).sin() + 20.0 * twist * width * (v - u) * (v - 0.3);
        let point = [100.0 * u, 60.0 * width * (v - 0.5) + 10.0 * u * u, height];
        point.map(|x| if flaw == Flaw::Tangle { 100.0 * rng.f64() } else { x + 0.1 * width * rng.f64() })
    };
    let mut rows: Vec<Vec<_>> = us.iter().map(|&u| vs.iter().map(|&v| place(rng, u, v)).collect()).collect();
    let weight = |u: f64, v: f64| (1.0 + heavy * u * (1.0 - u)) * (1.0 + twist * v * (1.0 - v));
    let mut weights: Vec<Vec<_>> = us.iter().map(|&u| vs.iter().map(|&v| weight(u, v)).collect()).collect();
    match flaw {
        Flaw::Rest(count) => (1..count).for_each(|i| (rows[i], weights[i]) = (rows[0].clone(), weights[0].clone())),
        Flaw::ShortLeg(length) => {
            (rows[1], weights[1]) = (rows[0].iter().map(|&[x, y, z]| [x, y, z + length]).collect(), weights[0].clone());
        }
        Flaw::NearPole(size) => rows[0].iter_mut().flatten().for_each(|x| *x += size * rng.f64()),
        Flaw::Fan(length) => {
            weights.iter_mut().flatten().for_each(|weight| *weight = power_of_ten(rng, -0.5, 0.5));
            rows[0].iter_mut().zip(&vs).for_each(|(point, v)| point[1] += length * (v - 0.5));
        }
        Flaw::DoubledCorner => rows[1][0] = rows[0][0],
        _ => {}
    }
    if rng.bool() {
        rows.reverse();
        weights.reverse();
        knots[0] = Knots::new(degrees[0], knots[0].values().iter().rev().map(|t| 1.0 - t).collect()).unwrap();
    }
    let mut order: Vec<_> = (0..us.len()).flat_map(|i| (0..vs.len()).map(move |j| (i, j))).collect();
    if directions == 2 && rng.bool() {
        order.sort_by_key(|&(i, j)| (j, i));
        knots.reverse();
    }
    let shift = pick(rng, &[0.0, 1000.0]);
    let points = order.iter().flat_map(|&(i, j)| rows[i][j]).map(|x| x + shift).collect();
    Spline::new(knots, 3, points, rational.then(|| order.iter().map(|&(i, j)| weights[i][j]).collect())).unwrap()
}

fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}
