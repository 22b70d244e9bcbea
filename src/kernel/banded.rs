//! Symmetric positive definite band matrices.

use super::Context;
use super::quad::{self, Quad};
use crate::Result;

/// Row `i` holds the entries (i, i) to (i, i + order − 1). Those past the last column are zero.
pub(crate) struct Banded {
    pub(crate) order: usize,
    pub(crate) entries: Vec<f64>,
}

/// The factors L·D·Lᵀ, with the reciprocal of D in place of L's unit diagonal.
pub(crate) struct Factors(Banded);

impl Banded {
    /// The columns and values of the entries in row `i`, on both sides of the diagonal.
    pub(crate) fn row(&self, i: usize) -> impl Iterator<Item = (usize, f64)> + '_ {
        let columns = (i + 1).saturating_sub(self.order)..(i + self.order).min(self.entries.len() / self.order);
        columns.map(move |j| (j, self.entries[i.min(j) * self.order + i.abs_diff(j)]))
    }

    /// Factors the matrix whose rows and columns `fixed` are those of the identity.
    #[inline(always)]
    pub(crate) fn factor(&self, order: usize, fixed: impl Iterator<Item = usize>, cx: &Context) -> Result<Factors> {
        let mut entries = cx.filled(self.entries.len(), 0.0)?;
        entries.copy_from_slice(&self.entries);
        // Gram matrices of a high degree are singular to rounding. A shift of that size damps only what is idle.
        if order > 16 {
            entries.iter_mut().step_by(order).for_each(|diagonal| *diagonal *= 1.0 + f64::EPSILON * order as f64);
        }
        for i in fixed {
            (1..order.min(i + 1)).for_each(|k| entries[(i - k) * order + k] = 0.0);
            entries[i * order..][..order].fill(0.0);
            entries[i * order] = 1.0;
        }
        let mut rest = &mut entries[..];
        while let Some((row, below)) = rest.split_at_mut_checked(order) {
            row[0] = 1.0 / row[0];
            for (k, later) in (1..order).zip(below.chunks_exact_mut(order)) {
                let factor = row[k] * row[0];
                later.iter_mut().zip(&row[k..]).for_each(|(entry, above)| *entry -= factor * above);
                row[k] = factor;
            }
            cx.tick(order * order)?;
            rest = below;
        }
        Ok(Factors(Self { order, entries }))
    }
}

impl Factors {
    /// Replaces right-hand sides of `width` quads a row by the solutions.
    #[inline(always)]
    pub(crate) fn solve(&self, order: usize, values: &mut [Quad], width: usize, cx: &Context) -> Result<()> {
        let rows = self.0.entries.chunks_exact(order).enumerate();
        for (i, row) in rows.clone() {
            let (own, later) = values[i * width..].split_at_mut(width);
            for (later, factor) in later.chunks_exact_mut(width).zip(&row[1..]) {
                quad::accumulate(later, -factor, own);
            }
            cx.tick(8 * order * width)?;
        }
        for (i, row) in rows.rev() {
            let (own, later) = values[i * width..].split_at_mut(width);
            own.iter_mut().for_each(|value| *value = quad::scaled(row[0], *value));
            for (later, factor) in later.chunks_exact(width).zip(&row[1..]) {
                quad::accumulate(own, -factor, later);
            }
            cx.tick(8 * order * width)?;
        }
        Ok(())
    }
}
