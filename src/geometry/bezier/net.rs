//! Control points with optional weights: the data that Bézier functions and splines have in common.

use crate::geometry::vector::root_of_squares;
use crate::kernel::stencil::Stencil;
use crate::kernel::{Axis, Side, check, rounding};
use crate::{Context, Result};

/// The largest ratio of two weights. Products of weights then stay far from underflow, which the proofs rely on.
const WEIGHT_RATIO: f64 = 1e60;

/// The edges of a grid, each as the axis along which it runs and its side in the other direction.
pub(crate) const EDGES: [(Axis, Side); 4] =
    [(Axis::U, Side::Start), (Axis::U, Side::End), (Axis::V, Side::Start), (Axis::V, Side::End)];

/// The index of point `i` on line number `line` along `axis`, in a grid of `counts` points where v runs fastest.
#[inline]
pub(crate) fn grid_index(counts: [usize; 2], axis: Axis, line: usize, i: usize) -> usize {
    if axis == Axis::U { i * counts[1] + line } else { line * counts[1] + i }
}

/// The indices of the points on one of the [`EDGES`] of such a grid.
pub(crate) fn edge_indices(counts: [usize; 2], axis: Axis, side: Side) -> impl Iterator<Item = usize> {
    let line = side.index() * (counts[axis.other()] - 1);
    (0..counts[axis]).map(move |i| grid_index(counts, axis, line, i))
}

/// Cartesian points and their weights, exactly as the caller gave them.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Net {
    pub(crate) dimension: usize,
    pub(crate) points: Vec<f64>,
    pub(crate) weights: Option<Vec<f64>>,
}

impl Net {
    /// Checks that there are `count` finite points, with positive weights.
    pub(crate) fn new(count: usize, dimension: usize, points: Vec<f64>, weights: Option<Vec<f64>>) -> Result<Self> {
        Self::check_points(count, dimension, &points)?;
        if let Some(weights) = &weights {
            require!(weights.len() == count, "weights has {} numbers, but there are {count} points", weights.len());
            check::finite("weights", weights)?;
            let heaviest = rounding::largest(weights);
            for (i, &weight) in weights.iter().enumerate() {
                require!(weight > 0.0, "weights[{i}] is {weight:?}, but must be positive");
                require!(
                    heaviest / weight <= WEIGHT_RATIO,
                    "weights[{i}] is {weight:?}, more than {WEIGHT_RATIO:e} times below the largest"
                );
            }
        }
        Ok(Self { dimension, points, weights })
    }

    pub(crate) fn check_points(count: usize, dimension: usize, points: &[f64]) -> Result<()> {
        require!(dimension > 0, "dimension is 0, but must be at least 1");
        let given = points.len();
        require!(
            count.checked_mul(dimension) == Some(given),
            "points has {given} numbers, but must have {count} points of dimension {dimension}"
        );
        check::finite("points", points)
    }

    pub(crate) fn count(&self) -> usize {
        self.points.len() / self.dimension
    }

    pub(crate) fn point(&self, index: usize) -> &[f64] {
        &self.points[index * self.dimension..][..self.dimension]
    }

    pub(crate) fn point_mut(&mut self, index: usize) -> &mut [f64] {
        &mut self.points[index * self.dimension..][..self.dimension]
    }

    pub(crate) fn weight(&self, index: usize) -> f64 {
        self.weights.as_ref().map_or(1.0, |weights| weights[index])
    }

    /// The power of two that brings the largest weight near 1.
    pub(crate) fn weight_scale(&self) -> f64 {
        self.weights.as_deref().map_or(1.0, |weights| rounding::normaliser(rounding::largest(weights)))
    }

    /// Sets the point at `place`, and its weight, to those at `index` of another net.
    pub(crate) fn put(&mut self, place: usize, from: &Self, index: usize) {
        self.point_mut(place).copy_from_slice(from.point(index));
        if let Some(weights) = &mut self.weights {
            weights[place] = from.weight(index);
        }
    }

    /// Whether the weights differ. If they are all equal they cancel, and the function is a polynomial.
    pub(crate) fn has_uneven_weights(&self) -> bool {
        self.weights.as_ref().is_some_and(|weights| weights.iter().any(|&weight| weight != weights[0]))
    }

    /// Whether the weights change along `axis` of a grid with `columns`, by more than the fraction `slack`.
    pub(crate) fn weights_vary(&self, columns: usize, axis: Axis, slack: f64) -> bool {
        let first = |index: usize| if axis == Axis::U { index % columns } else { index - index % columns };
        let weights = self.weights.as_deref().unwrap_or(&[]);
        weights.iter().enumerate().any(|(index, weight)| (weight - weights[first(index)]).abs() > slack * weight)
    }

    /// Whether each weight of a grid with `columns` is one of its row times one of its column, within the fraction `slack`.
    pub(crate) fn weights_separate(&self, columns: usize, slack: f64) -> bool {
        let weights = self.weights.as_deref().unwrap_or(&[]);
        let product = |index: usize| weights[index - index % columns] * (weights[index % columns] / weights[0]);
        weights.iter().enumerate().all(|(index, weight)| (weight - product(index)).abs() <= slack * weight)
    }

    /// The diagonal of the box around the points.
    pub(crate) fn extent(&self) -> f64 {
        let side = |c: usize| {
            let values = self.points[c..].iter().step_by(self.dimension);
            values.clone().fold(f64::MIN, |high, &x| high.max(x)) - values.fold(f64::MAX, |low, &x| low.min(x))
        };
        root_of_squares((0..self.dimension).map(side))
    }

    /// A copy that fails where `clone` would abort. It is no larger than what the caller holds already, so only the
    /// default memory limit applies.
    pub(crate) fn try_clone(&self) -> Result<Self> {
        let cx = Context::new();
        let weights = self.weights.as_deref().map(|weights| cx.copied(weights)).transpose()?;
        Ok(Self { dimension: self.dimension, points: cx.copied(&self.points)?, weights })
    }

    /// Applies `stencil` along `axis` of a grid with `counts` points, v running fastest. A list is a grid of
    /// `[count, 1]`. Points are averaged in Cartesian form, so a row with one term copies its point bit for bit.
    pub(crate) fn combine(&self, counts: [usize; 2], axis: Axis, stencil: &Stencil, cx: &Context) -> Result<Self> {
        let (outer, inner) = if axis == Axis::U { (1, counts[1]) } else { (counts[0], 1) };
        let count = stencil.len().saturating_mul(outer * inner);
        let mut points = cx.filled(count.saturating_mul(self.dimension), 0.0)?;
        let mut weights = self.weights.as_ref().map(|_| cx.filled(count, 0.0)).transpose()?;
        for (index, point) in points.chunks_exact_mut(self.dimension).enumerate() {
            let row = stencil.row(index / inner % stencil.len());
            cx.tick(8 * (row.len() + 4) * self.dimension)?;
            let base = index / inner / stencil.len() * counts[axis] * inner + index % inner;
            let weight = self.average(row.iter().map(|&(old, factor)| (base + old * inner, factor)), point);
            if let Some(weights) = &mut weights {
                weights[index] = weight;
            }
        }
        Ok(Self { dimension: self.dimension, points, weights })
    }

    /// Writes the weighted average of the (index, factor) terms to `point`, and returns its weight. It is formed
    /// around the heaviest term, so coordinates on which all terms agree are kept exactly.
    pub(crate) fn average(&self, terms: impl Iterator<Item = (usize, f64)> + Clone, point: &mut [f64]) -> f64 {
        let (mut factors, mut total, mut heaviest) = (0.0, 0.0, (0, f64::NEG_INFINITY));
        for (index, factor) in terms.clone() {
            let mass = factor * self.weight(index);
            (factors, total) = (factors + factor, total + mass);
            if mass > heaviest.1 {
                heaviest = (index, mass);
            }
        }
        let (base, base_weight) = (self.point(heaviest.0), self.weight(heaviest.0));
        point.fill(0.0);
        let mut weight_offset = 0.0;
        for (index, factor) in terms {
            let share = factor * self.weight(index) / total;
            for ((sum, value), base) in point.iter_mut().zip(self.point(index)).zip(base) {
                *sum += share * (value - base);
            }
            weight_offset += factor * (self.weight(index) - base_weight);
        }
        for (sum, &base) in point.iter_mut().zip(base) {
            *sum = if *sum == 0.0 { base } else { base + *sum };
        }
        if weight_offset == 0.0 { base_weight } else { total / factors }
    }
}
