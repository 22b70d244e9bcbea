//! Symmetric positive definite band matrices.

use super::Context;
use super::quad::Quad;
use super::simd::QuadLanes;
use crate::Result;

/// Row `i` holds the entries (i, i) to (i, i + order − 1). Those past the last column are zero.
pub(crate) struct Banded {
    pub(crate) order: usize,
    pub(crate) entries: Vec<f64>,
}

/// The factors L·D·Lᵀ, with the reciprocal of D in place of L's unit diagonal.
pub(crate) struct Factors(Vec<f64>);

impl Banded {
    /// The entry (i, j), which must lie in the band.
    #[inline(always)]
    pub(crate) fn entry(&self, i: usize, j: usize) -> f64 {
        self.entries[i.min(j) * self.order + i.abs_diff(j)]
    }

    /// Those of `columns` that lie in the band at row `i`.
    #[inline(always)]
    pub(crate) fn near(&self, i: usize, columns: &std::ops::Range<usize>) -> std::ops::Range<usize> {
        (i + 1).saturating_sub(self.order).max(columns.start)..(i + self.order).min(columns.end)
    }

    /// Subtracts column `i`, times the `value`, from `rows`, which are as wide as that and padded as for `solve`.
    #[inline(always)]
    pub(crate) fn subtract_column<V: QuadLanes>(
        &self,
        v: V,
        order: usize,
        i: usize,
        value: &[Quad],
        rows: &mut [Quad],
    ) {
        let mut subtract = |j: usize, entry: f64| {
            for (row, &term) in rows[j * value.len()..][..value.len()].iter_mut().zip(value) {
                *row = (v.load(*row) - v.splat(entry) * v.load(term)).quad();
            }
        };
        for k in 1..order.min(i + 1) {
            subtract(i - k, self.entries[(i - k) * order + k]);
        }
        for (k, &entry) in self.entries[i * order..][..order].iter().enumerate() {
            subtract(i + k, entry);
        }
    }

    /// Factors the matrix whose rows and columns in the ranges `fixed` are those of the identity.
    #[inline(always)]
    pub(crate) fn factor(
        &self,
        order: usize,
        fixed: impl Iterator<Item = std::ops::Range<usize>>,
        cx: &Context,
    ) -> Result<Factors> {
        // Rows of zeros are appended, so that the elimination needs no special case for the last rows.
        let (length, mut entries) = (self.entries.len(), cx.filled(self.entries.len() + order * order, 0.0)?);
        entries[..length].copy_from_slice(&self.entries);
        // At a high degree, a Gram matrix is singular to within rounding, and a pivot could turn negative. Raising the
        // diagonal by a few roundings prevents that. It changes the solution only along combinations of control points
        // that hardly move the spline.
        if order > 16 {
            entries.iter_mut().step_by(order).for_each(|diagonal| *diagonal *= 1.0 + f64::EPSILON * order as f64);
        }
        for range in fixed {
            for i in range {
                (1..order.min(i + 1)).for_each(|k| entries[(i - k) * order + k] = 0.0);
                entries[i * order..][..order].fill(0.0);
                entries[i * order] = 1.0;
            }
        }
        for i in 0..length / order {
            let (row, below) = entries[i * order..][..order * order].split_at_mut(order);
            row[0] = 1.0 / row[0];
            for k in 1..order {
                let factor = row[k] * row[0];
                for (entry, above) in below[(k - 1) * order..][..order - k].iter_mut().zip(&row[k..order]) {
                    *entry -= factor * above;
                }
                row[k] = factor;
            }
            cx.tick(order * order)?;
        }
        entries.truncate(length);
        Ok(Factors(entries))
    }
}

impl Factors {
    /// Whether all pivots were positive, as they are if the matrix is positive definite.
    pub(crate) fn are_positive(&self, order: usize) -> bool {
        self.0.iter().step_by(order).all(|&pivot| pivot > 0.0 && pivot.is_finite())
    }

    /// Replaces the right-hand sides in `values`, of `width` quads a row, by the solutions. The caller appends
    /// `order − 1` rows of padding, so that the last rows need no special case.
    #[inline(always)]
    pub(crate) fn solve<V: QuadLanes>(
        &self,
        v: V,
        order: usize,
        (values, width): (&mut [Quad], usize),
        cx: &Context,
    ) -> Result<()> {
        let rows = self.0.chunks_exact(order).enumerate();
        for (i, row) in rows.clone() {
            let band = &mut values[i * width..][..order * width];
            for lane in 0..width {
                let own = v.load(band[lane]);
                for k in 1..order {
                    band[k * width + lane] = (v.load(band[k * width + lane]) - v.splat(row[k]) * own).quad();
                }
            }
            cx.tick(8 * order * width)?;
        }
        for (i, row) in rows.rev() {
            let band = &mut values[i * width..][..order * width];
            for lane in 0..width {
                let mut own = v.splat(row[0]) * v.load(band[lane]);
                // The nearest row comes last, since it has only just been written.
                for k in (1..order).rev() {
                    own = own - v.splat(row[k]) * v.load(band[k * width + lane]);
                }
                band[lane] = own.quad();
            }
            cx.tick(8 * order * width)?;
        }
        Ok(())
    }
}
