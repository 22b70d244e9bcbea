//! How many spans each part of the domain needs. The error of a fit of degree m grows with the (m + 1)-th power of the
//! span's length, so a span with error e needs (e / target)^(1 / (m + 1)) spans. That number is its mass.

use std::borrow::Cow;

use super::spacing::Spacing;
use crate::kernel::rounding::{larger, root, smaller};
use crate::kernel::simd::vectorised;
use crate::reduce::spline::tuning::{EVEN_MASS, LEAST_MASS, MOST_MASS, SHARED_ERROR, SLIVER};

/// Masses over adjoining ranges.
pub(crate) struct Density<'a> {
    pub(super) breaks: Cow<'a, [f64]>,
    pub(super) masses: Vec<f64>,
}

impl Density<'_> {
    /// From the `errors` of a fit of `degree` in the spans between `breaks`.
    pub(super) fn measured(breaks: Vec<f64>, errors: &[f64], degree: usize, target: f64) -> Self {
        let mut masses = roots(errors, target, degree + 1, 1.0);
        // An infinite error halves its span.
        for mass in &mut masses {
            *mass = if *mass < f64::INFINITY { smaller(MOST_MASS, larger(LEAST_MASS, *mass)) } else { 2.0 };
        }
        let length = |span: usize| breaks[span + 1] - breaks[span];
        let longest = breaks.windows(2).fold(0.0, |longest, ends| larger(longest, ends[1] - ends[0]));
        for (span, ends) in breaks.windows(2).enumerate() {
            let least = SLIVER * (ends[1] - ends[0]);
            if longest <= least {
                continue;
            }
            let mut near = span.saturating_sub(degree)..masses.len().min(span + degree + 1);
            if let Some(culprit) =
                near.find(|&other| length(other) > least && errors[other] > SHARED_ERROR * errors[span])
            {
                masses[culprit] = masses[culprit].max(masses[span]);
                masses[span] *= least / length(culprit);
            }
        }
        Self { breaks: breaks.into(), masses }
    }

    pub(crate) fn total(&self) -> f64 {
        self.masses.iter().sum()
    }

    pub(super) fn length(&self, index: usize) -> f64 {
        self.breaks[index + 1] - self.breaks[index]
    }

    /// The range that holds `t`, which lies no earlier than the range `from`. A break belongs to the range after it.
    pub(super) fn index_from(&self, from: usize, t: f64) -> usize {
        from + self.breaks[from + 1..self.masses.len()].iter().take_while(|&&start| start <= t).count()
    }

    /// The parts of the ranges within `stretch`, each as its start, length and mass.
    #[inline(always)]
    fn within(&self, Stretch { first, range: [low, high], .. }: Stretch) -> impl Iterator<Item = [f64; 3]> + '_ {
        let ranges = self.breaks[first..].windows(2).zip(&self.masses[first..]);
        ranges.take_while(move |(ends, _)| ends[0] < high).map(move |(ends, &mass)| {
            let (start, whole) = (larger(ends[0], low), ends[1] - ends[0]);
            let length = smaller(ends[1], high) - start;
            [start, length, if length == whole { mass } else { mass * (length / whole) }]
        })
    }

    /// The stretch over `range`, which starts no earlier than the range `from`.
    pub(super) fn stretch(&self, from: usize, range: [f64; 2]) -> Stretch {
        let first = self.index_from(from, range[0]);
        let last = if range[1] >= self.breaks[self.masses.len()] {
            self.masses.len() - 1
        } else {
            self.index_from(first, range[1])
        };
        let part = |index: usize| {
            let inside = smaller(self.breaks[index + 1], range[1]) - larger(self.breaks[index], range[0]);
            if inside > 0.0 { self.masses[index] * (inside / self.length(index)) } else { 0.0 }
        };
        let rest = if last > first { self.masses[first + 1..last].iter().sum::<f64>() + part(last) } else { 0.0 };
        Stretch { first, range, mass: part(first) + rest }
    }

    /// Calls `add` in order with the knots that cut a `stretch` into `count` spans of equal mass, or into fewer if the
    /// `spacing` has no room for them.
    #[inline]
    pub(super) fn divide(&self, stretch: Stretch, count: usize, spacing: &Spacing, mut add: impl FnMut(f64)) {
        let [mut previous, end] = stretch.range;
        let (even, step) = (EVEN_MASS / (end - previous), (stretch.mass + EVEN_MASS) / count as f64);
        let (mut ahead, mut left, mut lattice) = (step, count - 1, spacing.lattice_at(previous));
        let mut aimed = previous;
        for [start, length, mass] in self.within(stretch) {
            let mass = mass + even * length;
            while left > 0 && ahead <= mass {
                let per_mass = length / mass;
                let t = start + per_mass * ahead;
                // A knot that would fall on the one before it takes the next place, so that a crowded stretch fills up.
                let t = larger(t, previous + spacing.step);
                let placed = spacing.place_next(t, smaller(smaller(per_mass * step, t - aimed), end - t), &mut lattice);
                if placed > previous && placed < end {
                    add(placed);
                    previous = placed;
                }
                (ahead, left, aimed) = (ahead + step, left - 1, t);
            }
            ahead -= mass;
        }
    }
}

/// A range of parameters, with its mass and the first range of the density that it meets.
#[derive(Clone, Copy)]
pub(super) struct Stretch {
    pub(super) first: usize,
    pub(super) range: [f64; 2],
    pub(super) mass: f64,
}

/// The roots of this `order` of the errors over the target, times `factor`.
pub(super) fn roots(errors: &[f64], target: f64, order: usize, factor: f64) -> Vec<f64> {
    let (mut roots, per_target) = (errors.to_vec(), 1.0 / target);
    vectorised!(|_| roots.iter_mut().for_each(|value| *value = factor * root(*value * per_target, order)), where order == 4);
    roots
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::spline::Knots;

    #[test]
    fn a_span_with_sixteen_times_the_error_needs_two_cubic_spans() {
        let density = Density::measured(vec![0.0, 1.0, 2.0, 3.0], &[16.0, 1.0, 0.0], 3, 1.0);
        assert_eq!(density.masses, [2.0, 1.0, LEAST_MASS]);
    }

    #[test]
    fn knots_share_the_mass_evenly() {
        let (density, source) =
            (Density { breaks: vec![0.0, 1.0, 3.0].into(), masses: vec![4.0, 2.0] }, Knots::bezier(1, [0.0, 3.0]));
        let (stretch, mut knots) = (density.stretch(0, [0.5, 3.0]), Vec::new());
        density.divide(stretch, 4, &Spacing::new(&source, false), |t| knots.push(t));
        assert_eq!((stretch.mass, knots.len()), (4.0, 3));
        assert!(
            knots.iter().zip([0.75, 1.0, 2.0]).all(|(found, expected)| (found - expected).abs() < 0.01),
            "{knots:?}"
        );
    }
}
