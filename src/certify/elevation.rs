//! The matrix that elevates a Bézier function along one axis, for the differences that the proofs of distance form.

use crate::kernel::binomial::binomials;
use crate::kernel::quad::Quad;
use crate::kernel::simd::QuadLanes;

pub(super) struct Elevation {
    /// The control points before.
    pub(super) order: usize,
    /// A row for each control point after. An entry has two roundings, or one while the degrees are low.
    entries: Vec<f64>,
}

impl Elevation {
    pub(super) fn new(from: usize, to: usize) -> Self {
        let [own, added, whole] = [from, to - from, to].map(binomials);
        let entry =
            |i: usize, k: usize| i.checked_sub(k).and_then(|d| added.get(d)).map_or(0.0, |d| own[k] * d / whole[i]);
        Self {
            order: from + 1,
            entries: (0..(to + 1) * (from + 1)).map(|n| entry(n / (from + 1), n % (from + 1))).collect(),
        }
    }

    /// The control points after.
    pub(super) fn count(&self) -> usize {
        self.entries.len() / self.order
    }

    pub(super) fn is_needed(&self) -> bool {
        self.entries.len() > self.order * self.order
    }

    /// The rows, if a cubic is elevated.
    pub(super) fn of_cubic(&self) -> Option<&[Quad]> {
        (self.order == 4).then(|| self.entries.as_chunks().0)
    }

    /// Elevates the control `points` of a curve.
    #[inline(always)]
    pub(super) fn apply<V: QuadLanes>(&self, v: V, points: &[Quad], elevated: &mut [Quad]) {
        if let (Some(rows), Some(&[a, b, c, d])) = (self.of_cubic(), points.first_chunk()) {
            let cubic = [v.load(a), v.load(b), v.load(c), v.load(d)];
            elevated.iter_mut().zip(rows).for_each(|(point, &row)| *point = v.combine(row, cubic).quad());
            return;
        }
        for (point, row) in elevated.iter_mut().zip(self.entries.chunks_exact(self.order)) {
            *point = row.iter().zip(points).fold(v, |sum, (&factor, &own)| sum + v.splat(factor) * v.load(own)).quad();
        }
    }

    /// Writes `minuend` less the elevated `points`. The values of both have `width` quads.
    #[inline(always)]
    pub(super) fn subtract<V: QuadLanes>(
        &self,
        v: V,
        minuend: &[Quad],
        points: &[Quad],
        width: usize,
        result: &mut [Quad],
    ) {
        if !self.is_needed() {
            for ((difference, &from), &point) in result.iter_mut().zip(minuend).zip(points) {
                *difference = (v.load(from) - v.load(point)).quad();
            }
            return;
        }
        let minuend = &minuend[..result.len()];
        for j in 0..width {
            let (mut place, own) = (j, |k: usize| points[k * width + j]);
            if let Some(rows) = self.of_cubic() {
                let cubic = [v.load(own(0)), v.load(own(1)), v.load(own(2)), v.load(own(3))];
                for &row in rows {
                    result[place] = (v.load(minuend[place]) - v.combine(row, cubic)).quad();
                    place += width;
                }
                continue;
            }
            for row in self.entries.chunks_exact(self.order) {
                let sum = row.iter().enumerate().fold(v, |sum, (k, &factor)| sum + v.splat(factor) * v.load(own(k)));
                result[place] = (v.load(minuend[place]) - sum).quad();
                place += width;
            }
        }
    }
}
