//! The removal of one knot, as the least-squares inverse of its insertion.
//!
//! Insertion gives P_i = α_i Q_i + (1 − α_i) Q_(i−1) for a few consecutive i, which is one equation more than there
//! are unknown Q. The α fall, so solving forwards while α ≥ 1/2, and backwards otherwise, never amplifies an error.

use std::ops::Range;

/// The equations for one knot, with their solution.
#[derive(Default)]
pub(super) struct KnotEquations {
    /// The index of the first P.
    first: usize,
    /// α and 1 − α of each equation.
    blends: Vec<[f64; 2]>,
    /// The equation that is left over when solving from both sides.
    spare: usize,
    /// How much of its residual each P takes up, so that all equations hold.
    shares: Vec<f64>,
    /// The Q, which are one fewer than the P whose place they take.
    pub(super) new_rows: Vec<f64>,
    /// Where the P that changes most goes, when it takes up its share of the residual.
    pub(super) moved_row: Vec<f64>,
}

impl KnotEquations {
    /// Sets up the removal of `knots[last]`, the last of `repeats` ≤ `degree` equal knots. The first and the last
    /// equation are `pinned` to hold as they are, if another one is left; returns whether that was so.
    pub(super) fn set(&mut self, knots: &[f64], degree: usize, last: usize, repeats: usize, pinned: [bool; 2]) -> bool {
        self.first = last - degree;
        self.blends.clear();
        self.blends.extend((self.first..=last - repeats).map(|i| {
            let (low, high) = (knots[i], knots[i + degree + 1]);
            [(knots[last] - low) / (high - low), (high - knots[last]) / (high - low)]
        }));
        let count = self.blends.len();
        let wanted = usize::from(pinned[0])..count - usize::from(pinned[1]);
        let free = if wanted.is_empty() { 0..count } else { wanted.clone() };
        let stable = self.blends.windows(2).take_while(|pair| pair[0][0] >= pair[1][1]).count();
        self.spare = stable.clamp(free.start, free.end - 1);
        self.share_out(free);
        !wanted.is_empty()
    }

    /// The combination of the equations in which all Q cancel gives the direction of the least change.
    fn share_out(&mut self, free: Range<usize>) {
        let (blends, shares) = (&self.blends, &mut self.shares);
        shares.clear();
        shares.resize(blends.len(), 0.0);
        shares[self.spare] = 1.0;
        (free.start..self.spare).rev().for_each(|i| shares[i] = -shares[i + 1] * blends[i + 1][1] / blends[i][0]);
        (self.spare + 1..free.end).for_each(|i| shares[i] = -shares[i - 1] * blends[i - 1][0] / blends[i][1]);
        let total: f64 = shares.iter().map(|share| share * share).sum();
        shares.iter_mut().for_each(|share| *share /= total);
    }

    /// Solves for the Q, where the P are among `rows` of `width` numbers. Returns the index of the P that changes most,
    /// and leaves its new value in `moved_row`.
    pub(super) fn solve(&mut self, rows: &[f64], width: usize) -> usize {
        let (count, new_rows) = (self.blends.len(), &mut self.new_rows);
        let largest_share = self.shares.iter().fold(0.0, |most, share| share.abs().max(most));
        new_rows.resize((count - 1) * width, 0.0);
        self.moved_row.resize(width, 0.0);
        for (column, most_changed) in self.moved_row.iter_mut().enumerate() {
            let old = |i: usize| rows[(self.first - 1 + i) * width + column];
            // Differences keep a coordinate exact where all points agree on it.
            let mut pass = |residual: f64| {
                let moved = |i: usize| old(i + 1) - self.shares[i] * residual;
                let (mut before, mut after) = (old(0), old(count + 1));
                for i in 0..self.spare {
                    before += (moved(i) - before) / self.blends[i][0];
                    new_rows[i * width + column] = before;
                }
                for i in (self.spare + 1..count).rev() {
                    after += (moved(i) - after) / self.blends[i][1];
                    new_rows[(i - 1) * width + column] = after;
                }
                (moved(self.spare) - before) - self.blends[self.spare][0] * (after - before)
            };
            let residual = pass(0.0);
            pass(residual);
            *most_changed = old(self.spare + 1) - largest_share * residual;
        }
        self.first + self.spare
    }
}
