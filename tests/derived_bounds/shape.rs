//! Derived shapes, evaluated by the formulas of ISO 10303-42 and IGES 5.3 and without the library.

use crate::series::{HIGHEST_ORDER, Series, Vector, Wide, unit_cross};

pub type Point = [f64; 3];

/// A curve has degree 0 and one point in v. The points have v running fastest.
#[derive(Clone, Debug)]
pub struct Nurbs {
    pub degrees: [usize; 2],
    pub knots: [Vec<f64>; 2],
    pub points: Vec<Point>,
    pub weights: Vec<f64>,
}

impl Nurbs {
    pub fn counts(&self) -> [usize; 2] {
        [0, 1].map(|axis| self.knots[axis].len() - self.degrees[axis] - 1)
    }

    pub fn is_curve(&self) -> bool {
        self.degrees[1] == 0
    }

    /// The first B-spline that acts at `t`, and the Taylor coefficients of each from there on, by the recurrence of Cox
    /// and de Boor. Outside the domain, the outermost span goes on.
    fn basis(&self, axis: usize, t: f64, order: usize) -> (usize, Vec<[Wide; HIGHEST_ORDER + 1]>) {
        let (degree, knots) = (self.degrees[axis], &self.knots[axis]);
        let span = (degree + 1..self.counts()[axis]).rfind(|&span| knots[span] <= t).unwrap_or(degree);
        let mut all = vec![[Wide::default(); HIGHEST_ORDER + 1]; degree + 1];
        all[0][0] = 1.0.into();
        for level in 1..=degree {
            for i in (0..level).rev() {
                let [low, high] = [span + 1 + i - level, span + 1 + i].map(|index| Wide::from(knots[index]));
                let (old, inverse) = (all[i], Wide::from(1.0) / (high - low));
                for k in 0..=order {
                    let below = if k > 0 { old[k - 1] } else { Wide::default() };
                    all[i + 1][k] = all[i + 1][k] + (old[k] * (Wide::from(t) - low) + below) * inverse;
                    all[i][k] = (old[k] * (high - Wide::from(t)) - below) * inverse;
                }
            }
        }
        (span - degree, all)
    }

    pub fn series(&self, at: [f64; 2], order: usize) -> Vector {
        let [(top, u), (left, v)] = [0, 1].map(|axis| self.basis(axis, at[axis], order));
        let columns = self.counts()[1];
        let mut sums = [Series { order, ..Series::default() }; 4];
        for (j, across) in v.iter().enumerate() {
            for (k, sum) in sums.iter_mut().enumerate() {
                let mut line = [Wide::default(); HIGHEST_ORDER + 1];
                for (i, along) in u.iter().enumerate() {
                    let index = (top + i) * columns + left + j;
                    let value = Wide::from(*self.points[index].get(k).unwrap_or(&1.0)) * self.weights[index].into();
                    (0..=order).for_each(|power| line[power] = line[power] + value * along[power]);
                }
                *sum = *sum + Series::new(order, |i, j| line[i] * across[j]);
            }
        }
        let inverse = sums[3].reciprocal();
        [0, 1, 2].map(|k| sums[k] * inverse)
    }

    pub fn value(&self, at: [f64; 2]) -> Point {
        self.series(at, 0).map(|series| series.value().0)
    }
}

/// One step from a shape to the next.
#[derive(Clone, Copy, Debug)]
pub enum Step {
    Place {
        rows: [Point; 3],
        shift: Point,
    },
    OffsetCurve {
        distance: f64,
        across: Point,
    },
    /// Along a vector for each unit of v.
    Extrude(Point),
    /// From the curve's point at `start` to `to`, as v runs from 0 to 1.
    ExtrudeTo {
        start: f64,
        to: Point,
    },
    /// About the z axis, by the angle v.
    Revolve,
    OffsetSurface(f64),
}

/// The shape that `steps` make of `base`, one after the other. The parameter of a curve is u.
pub fn derived(base: &Nurbs, steps: &[Step], at: [f64; 2], order: usize) -> Vector {
    let Some((&step, before)) = steps.split_last() else { return base.series(at, order) };
    let is_offset = matches!(step, Step::OffsetCurve { .. } | Step::OffsetSurface(_));
    let shape = derived(base, before, at, order + usize::from(is_offset));
    let constant = |value: f64| Series::constant(order, value.into());
    let slope = |axis: usize| shape.map(|series| series.derivative(axis));
    let moved = |by: Vector, factor: Series| [0, 1, 2].map(|k| shape[k] + by[k] * factor);
    // A function of v, from its derivatives.
    let of_v = |derivatives: [f64; 4]| {
        Series::new(order, |i, j| if i == 0 { derivatives[j] / [1.0, 1.0, 2.0, 6.0][j] } else { 0.0 }.into())
    };
    match step {
        Step::Place { rows, shift } => {
            [0, 1, 2].map(|k| (0..3).fold(constant(shift[k]), |sum, l| sum + shape[l].scaled(rows[k][l])))
        }
        Step::OffsetCurve { distance, across } => moved(unit_cross(across.map(constant), slope(0)), constant(distance)),
        Step::OffsetSurface(distance) => moved(unit_cross(slope(0), slope(1)), constant(distance)),
        Step::Extrude(vector) => moved(vector.map(constant), of_v([at[1], 1.0, 0.0, 0.0])),
        Step::ExtrudeTo { start, to } => {
            let from = derived(base, before, [start, 0.0], 0);
            let vector = [0, 1, 2].map(|k| Series::constant(order, Wide::from(to[k]) - from[k].value()));
            moved(vector, of_v([at[1], 1.0, 0.0, 0.0]))
        }
        Step::Revolve => {
            let (sin, cos) = at[1].sin_cos();
            let (sin, cos) = (of_v([sin, cos, -sin, -cos]), of_v([cos, -sin, -cos, sin]));
            [shape[0] * cos - shape[1] * sin, shape[0] * sin + shape[1] * cos, shape[2]]
        }
    }
}
