//! Numbers of about 32 digits, and the matrices of them in which operators are built before they are rounded once.

use std::ops::{Add, Div, Index, IndexMut, Mul, Neg, Sub};

use super::Context;
use super::simd::vectorised;
use crate::Result;

/// The unevaluated sum of two doubles, the second below the last digit of the first. Needs no fused multiply-add.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Wide(f64, f64);

impl Wide {
    pub(crate) const ZERO: Self = Self(0.0, 0.0);
    pub(crate) const ONE: Self = Self(1.0, 0.0);

    pub(crate) fn ratio(numerator: f64, denominator: f64) -> Self {
        Self(numerator, 0.0) / Self(denominator, 0.0)
    }

    pub(crate) fn rounded(self) -> f64 {
        self.0
    }

    /// Row `n` of Pascal's triangle.
    pub(crate) fn binomials(n: usize) -> Vec<Self> {
        let mut row = vec![Self::ONE; n + 1];
        for k in 1..n {
            row[k] = row[k - 1] * Self((n + 1 - k) as f64, 0.0) / Self(k as f64, 0.0);
        }
        row
    }

    /// The exact sum, where `large` has at least the exponent of `small`.
    fn normalised(large: f64, small: f64) -> Self {
        let sum = large + small;
        Self(sum, small - (sum - large))
    }
}

impl Add for Wide {
    type Output = Self;
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        let sum = self.0 + other.0;
        let share = sum - self.0;
        Self::normalised(sum, (self.0 - (sum - share)) + (other.0 - share) + (self.1 + other.1))
    }
}

impl Neg for Wide {
    type Output = Self;
    fn neg(self) -> Self {
        Self(-self.0, -self.1)
    }
}

impl Sub for Wide {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Wide {
    type Output = Self;
    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        // Halves of 26 bits have exact products.
        let halves = |value: f64| {
            let shifted = value * 134_217_729.0;
            let high = shifted - (shifted - value);
            (high, value - high)
        };
        let (product, (a, b), (c, d)) = (self.0 * other.0, halves(self.0), halves(other.0));
        let lost = ((a * c - product) + a * d + b * c) + b * d;
        Self::normalised(product, lost + (self.0 * other.1 + self.1 * other.0))
    }
}

impl Div for Wide {
    type Output = Self;
    fn div(self, other: Self) -> Self {
        let estimate = self.0 / other.0;
        Self::normalised(estimate, (self - other * Self(estimate, 0.0)).0 / other.0)
    }
}

/// A dense matrix, indexed by row and then column. Its operations skip zeros, so banded ones are cheap.
#[derive(Clone, Debug)]
pub(crate) struct Matrix {
    columns: usize,
    entries: Vec<Wide>,
}

impl Index<usize> for Matrix {
    type Output = [Wide];
    fn index(&self, row: usize) -> &[Wide] {
        &self.entries[row * self.columns..][..self.columns]
    }
}

impl IndexMut<usize> for Matrix {
    fn index_mut(&mut self, row: usize) -> &mut [Wide] {
        &mut self.entries[row * self.columns..][..self.columns]
    }
}

fn add_multiple(sum: &mut [Wide], factor: Wide, row: &[Wide], cx: &Context) -> Result<()> {
    const BLOCK: usize = 32;
    if factor == Wide::ZERO {
        return cx.tick(1);
    }
    // Zeros are skipped a block at a time, so that the work within a block runs in vector registers.
    vectorised!(|_| {
        for (sums, entries) in sum.chunks_mut(BLOCK).zip(row.chunks(BLOCK)) {
            if entries.iter().any(|entry| entry.0 != 0.0) {
                for (sum, &entry) in sums.iter_mut().zip(entries) {
                    *sum = *sum + factor * entry;
                }
            }
        }
    });
    cx.tick(16 * row.len())
}

impl Matrix {
    pub(crate) fn zeros(rows: usize, columns: usize, cx: &Context) -> Result<Self> {
        Ok(Self { columns, entries: cx.filled(rows.saturating_mul(columns), Wide::ZERO)? })
    }

    pub(crate) fn from_fn(
        rows: usize,
        columns: usize,
        entry: impl Fn(usize, usize) -> Wide,
        cx: &Context,
    ) -> Result<Self> {
        let mut matrix = Self::zeros(rows, columns, cx)?;
        for row in 0..rows {
            matrix[row].iter_mut().enumerate().for_each(|(column, value)| *value = entry(row, column));
            cx.tick(16 * columns)?;
        }
        Ok(matrix)
    }

    pub(crate) fn rows(&self) -> usize {
        self.entries.len() / self.columns
    }

    pub(crate) fn columns(&self) -> usize {
        self.columns
    }

    pub(crate) fn times(&self, other: &Self, cx: &Context) -> Result<Self> {
        let mut product = Self::zeros(self.rows(), other.columns, cx)?;
        for row in 0..self.rows() {
            for (k, &factor) in self[row].iter().enumerate() {
                add_multiple(&mut product[row], factor, &other[k], cx)?;
            }
        }
        Ok(product)
    }

    /// Adds `factor` times row `from` to row `to`.
    pub(crate) fn add_row(&mut self, to: usize, factor: Wide, from: usize, cx: &Context) -> Result<()> {
        let (low, high) = self.entries.split_at_mut(to.max(from) * self.columns);
        let (low, high) = (&mut low[to.min(from) * self.columns..][..self.columns], &mut high[..self.columns]);
        if to < from { add_multiple(low, factor, high, cx) } else { add_multiple(high, factor, low, cx) }
    }

    pub(crate) fn divide_row(&mut self, row: usize, divisor: Wide) {
        self[row].iter_mut().for_each(|entry| *entry = *entry / divisor);
    }

    /// Solves the rows `free` of `gram · self = right`, for the rows `free` of `self`; the others are given. `gram` is
    /// positive definite there. Without `right`, and past its columns, the right side is zero.
    pub(crate) fn solve_rows(&mut self, free: &[usize], gram: &Self, right: Option<&Self>, cx: &Context) -> Result<()> {
        let given: Vec<usize> = (0..self.rows()).filter(|row| !free.contains(row)).collect();
        for &row in free {
            self[row].fill(Wide::ZERO);
            if let Some(right) = right {
                self[row][..right.columns].copy_from_slice(&right[row]);
            }
            given.iter().try_for_each(|&other| self.add_row(row, -gram[row][other], other, cx))?;
        }
        let mut system = Self::from_fn(free.len(), free.len(), |i, j| gram[free[i]][free[j]], cx)?;
        for k in 0..free.len() {
            let pivot = system[k][k];
            if !(pivot.0 > 0.0 && pivot.0.is_finite()) {
                fail!(Unattainable, "the reduction is too ill-conditioned at these degrees; ask for a lower one");
            }
            for i in k + 1..free.len() {
                let factor = -system[k][i] / pivot;
                system.add_row(i, factor, k, cx)?;
                self.add_row(free[i], factor, free[k], cx)?;
            }
        }
        for k in (0..free.len()).rev() {
            (k + 1..free.len()).try_for_each(|i| self.add_row(free[k], -system[k][i], free[i], cx))?;
            self.divide_row(free[k], system[k][k]);
        }
        Ok(())
    }
}
