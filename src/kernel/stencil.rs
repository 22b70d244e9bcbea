//! Sparse linear maps between coefficient lists, and the one that changes a spline's knots and degree.

use super::Context;
use crate::Result;

/// A sparse matrix with positive entries: each new coefficient is an average of some old ones.
#[derive(Debug, Default)]
pub(crate) struct Stencil {
    terms: Vec<(usize, f64)>,
    ends: Vec<usize>,
}

impl Stencil {
    /// Adds a row of (old index, factor) terms. Only the ratios of the factors matter.
    pub(crate) fn push(&mut self, row: impl IntoIterator<Item = (usize, f64)>, cx: &Context) -> Result<()> {
        row.into_iter().filter(|term| term.1 != 0.0).try_for_each(|term| cx.push(&mut self.terms, term))?;
        cx.push(&mut self.ends, self.terms.len())
    }

    /// The map that picks the coefficients at `indices`.
    pub(crate) fn selection(indices: impl IntoIterator<Item = usize>, cx: &Context) -> Result<Self> {
        let mut stencil = Self::default();
        indices.into_iter().try_for_each(|index| stencil.push([(index, 1.0)], cx))?;
        Ok(stencil)
    }

    pub(crate) fn len(&self) -> usize {
        self.ends.len()
    }

    pub(crate) fn row(&self, index: usize) -> &[(usize, f64)] {
        &self.terms[if index == 0 { 0 } else { self.ends[index - 1] }..self.ends[index]]
    }

    /// Rewrites a spline of `degree` on `knots` in the basis of `new_degree` on `new_knots`. These must be clamped,
    /// lie within the domain, and allow every loss of smoothness that the old ones do. Knot insertion, elevation,
    /// clamping, restriction and Bézier decomposition are all cases of this.
    ///
    /// A new coefficient is the blossom at its knots, averaged over all ways to choose `degree` of them.
    pub(crate) fn refinement(
        degree: usize,
        knots: &[f64],
        new_degree: usize,
        new_knots: &[f64],
        cx: &Context,
    ) -> Result<Self> {
        let (order, spare) = (degree + 1, new_degree - degree);
        let mut stencil = Self::default();
        // Row k holds the basis of degree k at the arguments chosen so far, right-aligned.
        let mut partial = vec![0.0; order * order];
        // The slots of each row that may not be zero. Where the arguments are old knots they stay few at any degree.
        let mut used = vec![[order, 0]; order];
        for window in new_knots.windows(new_degree + 2) {
            cx.tick(order * order * (spare + 1) + 100)?;
            let span = knots.partition_point(|&knot| knot <= window[0]) - 1;
            // Away from the new knots, a B-spline stays as it is.
            let same = span.checked_sub(window[1..].iter().take_while(|&&knot| knot == window[0]).count());
            if let Some(index) = same.filter(|&index| spare == 0 && knots[index..].starts_with(window)) {
                stencil.push([(index, 1.0)], cx)?;
                continue;
            }
            for (row, used) in partial.chunks_exact_mut(order).zip(&mut used) {
                let [start, end] = std::mem::replace(used, [order, 0]);
                row[start.min(end)..end].fill(0.0);
            }
            (partial[degree], used[0]) = (1.0, [degree, order]);
            for (seen, &argument) in window[1..=new_degree].iter().enumerate() {
                for k in (seen.saturating_sub(spare)..=seen.min(degree)).rev() {
                    let chance = (degree - k) as f64 / (new_degree - seen) as f64;
                    let [start, end] = used[k];
                    for slot in start..end {
                        let value = partial[k * order + slot];
                        partial[k * order + slot] = value * (1.0 - chance);
                        if value != 0.0 && k < degree {
                            let first = span + slot - degree;
                            let (low, high) = (knots[first], knots[first + k + 1]);
                            partial[(k + 1) * order + slot - 1] += value * chance * ((high - argument) / (high - low));
                            partial[(k + 1) * order + slot] += value * chance * ((argument - low) / (high - low));
                            let [start, end] = &mut used[k + 1];
                            *start = (*start).min(slot - usize::from(argument != high));
                            *end = (*end).max(slot + usize::from(argument != low));
                        }
                    }
                }
            }
            stencil.push((span - degree..).zip(partial[degree * order..].iter().copied()), cx)?;
        }
        Ok(stencil)
    }
}

/// The knots of one Bézier piece over `range`.
pub(crate) fn bezier_knots(degree: usize, range: [f64; 2]) -> Vec<f64> {
    range.iter().flat_map(|&end| std::iter::repeat_n(end, degree + 1)).collect()
}
