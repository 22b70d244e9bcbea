//! The fit of a surface, as the tensor product of the fits of its two directions.

use super::projection::Projection;
use crate::kernel::quad::{self, Quad};
use crate::reduce::spline::source::bundle::{CurveBundle, Weights};
use crate::reduce::spline::source::lifted::LiftedSpline;
use crate::reduce::spline::source::probes::divide;
use crate::{Context, Result};

/// Rows that pass through the second direction together, so that their samples stay in the cache.
const BATCH: usize = 16;

impl LiftedSpline<'_> {
    /// Fits along u a few columns at a time, and along v a few rows, so that their samples stay in the cache.
    pub(crate) fn tensor_product(
        &self,
        u: Option<&Projection>,
        v: Option<&Projection>,
        cx: &Context,
    ) -> Result<Vec<Quad>> {
        let Some(u) = u else { return self.fit_rows(self.reference.lifted(), &[], v, cx) };
        let ([rows, columns], blocks, mut samples) = (self.spline.counts(), self.values.blocks, Vec::new());
        // A quotient must be sampled in both directions before it is fitted in either.
        if self.values.weights == Weights::Removed {
            let bundle = CurveBundle::new(&self.spline.knots[0], self.reference.lifted(), self.values, cx)?;
            bundle.sample_homogeneous(&u.probes, &mut samples, cx)?;
            drop(bundle);
            return u.apply(&self.fit_rows(&samples, &u.probes.orders().collect::<Vec<_>>(), v, cx)?, cx);
        }
        let (stride, mut part) = (columns * blocks, Vec::new());
        let mut fitted = cx.filled(u.count().saturating_mul(stride), quad::ZERO)?;
        for start in (0..stride).step_by(BATCH * blocks) {
            let width = (BATCH * blocks).min(stride - start);
            part.clear();
            cx.reserve(&mut part, rows * width)?;
            self.reference.lifted().chunks_exact(stride).for_each(|row| part.extend_from_slice(&row[start..][..width]));
            let bundle = CurveBundle::new(&self.spline.knots[0], &part, self.values, cx)?;
            bundle.sample_homogeneous(&u.probes, &mut samples, cx)?;
            for (row, own) in fitted.chunks_exact_mut(stride).zip(u.apply(&samples, cx)?.chunks_exact(width)) {
                row[start..][..width].copy_from_slice(own);
            }
        }
        self.fit_rows(&fitted, &[], v, cx)
    }

    /// Fits each row of homogeneous coefficients along v. The rows are derivatives of these `orders` in u, if any.
    fn fit_rows(&self, rows: &[Quad], orders: &[usize], v: Option<&Projection>, cx: &Context) -> Result<Vec<Quad>> {
        let (blocks, columns) = (self.values.blocks, self.spline.counts()[1]);
        let (count, fitted) = (rows.len() / columns / blocks, v.map_or(columns, |v| v.count()));
        let mut result = cx.filled(count.saturating_mul(fitted * blocks), quad::ZERO)?;
        let (mut start, mut samples) = (0, Vec::new());
        while start < count {
            let mut end = count.min(start + BATCH);
            end += orders.iter().skip(end).take_while(|&&order| order > 0).count();
            let batch = &rows[start * columns * blocks..end * columns * blocks];
            let mut values = cx.filled(batch.len(), quad::ZERO)?;
            quad::transpose(batch, end - start, blocks, &mut values);
            if let Some(v) = v {
                let bundle = CurveBundle::new(&self.spline.knots[1], &values, self.values, cx)?;
                bundle.sample_homogeneous(&v.probes, &mut samples, cx)?;
            }
            if self.values.weights == Weights::Removed {
                let across = orders.get(start..end).filter(|orders| orders.iter().any(|&order| order > 0));
                let (quotients, jets) = v.map_or((&mut values, &[][..]), |v| (&mut samples, &v.probes.jets[..]));
                divide((quotients, (end - start) * blocks), jets, across.unwrap_or(&[]), blocks, cx)?;
            }
            if let Some(v) = v {
                values = v.apply(&samples, cx)?;
            }
            quad::transpose(&values, fitted, blocks, &mut result[start * fitted * blocks..]);
            cx.tick(8 * values.len())?;
            start = end;
        }
        Ok(result)
    }
}
