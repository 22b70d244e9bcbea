//! The source in local homogeneous coordinates. It yields the bundle of curves that each direction is searched on, and
//! assembles the result as the tensor product of their fits.

use super::bundle::{CurveBundle, ValueFormat, Weights};
use super::fitter::Fit;
use super::probes::divide;
use super::projection::Projection;
use crate::geometry::bezier::frame::{LocalFrame, SubNet};
use crate::geometry::spline::{Knots, Spline};
use crate::kernel::quad::{self, Quad};
use crate::kernel::simd::vectorised;
use crate::kernel::{Axis, rounding};
use crate::{Context, Result};

/// Rows that pass through the second direction together, so that their samples stay in the cache.
const BATCH: usize = 16;

pub(super) struct LiftedSpline<'a> {
    pub(super) spline: &'a Spline,
    pub(super) frame: LocalFrame<'a>,
    /// The largest distance of a control point from the origin.
    pub(super) radius: f64,
    pub(super) values: ValueFormat,
    weight_scale: Option<f64>,
    lifted: Vec<Quad>,
}

impl<'a> LiftedSpline<'a> {
    pub(super) fn new(spline: &'a Spline, weights: Weights, cx: &Context) -> Result<Self> {
        let whole = SubNet::whole(&spline.net);
        let frame = LocalFrame::new(spline.net.point(0), &[&whole]);
        let weight_scale = (weights != Weights::Absent).then(|| whole.weight_scale());
        let (lifted, radius) = frame.lift(&whole, weight_scale, cx)?;
        let noise = 2.0 * f64::EPSILON * (rounding::largest(spline.points()) * frame.scale).clamp(1.0, 1e100);
        let values = ValueFormat { blocks: frame.blocks(), weights, noise };
        Ok(Self { spline, frame, radius, values, weight_scale, lifted })
    }

    /// A tolerance in local units. The cap prevents overflow. So far above the model's size, it changes nothing.
    pub(super) fn in_frame(&self, tolerance: f64) -> f64 {
        (tolerance * self.frame.scale).min(1e100)
    }

    /// The curves along `axis` that stand for the whole.
    pub(super) fn bundle(&self, axis: Axis, cx: &Context) -> Result<CurveBundle> {
        let (knots, blocks) = (&self.spline.knots[axis], self.values.blocks);
        let Some(across) = self.spline.knots.get(axis.other().index()) else {
            return CurveBundle::new(knots, &self.lifted, self.values, cx);
        };
        let parameters = representatives(across, self.values.weights != Weights::Absent);
        let strides =
            if axis == Axis::U { [across.count(), 1] } else { [1, knots.count()] }.map(|stride| stride * blocks);
        let mut rows = cx.filled((knots.count() * blocks).saturating_mul(parameters.len()), quad::ZERO)?;
        let mut basis = vec![0.0; across.degree + 1];
        vectorised!(|_| {
            for (row, &t) in parameters.iter().enumerate() {
                let span = across.span_at(t);
                across.basis(span, t, &mut basis);
                for i in 0..knots.count() {
                    let point = &mut rows[(i * parameters.len() + row) * blocks..][..blocks];
                    for (j, &factor) in (span - across.degree..).zip(&basis) {
                        quad::accumulate(point, factor, &self.lifted[i * strides[0] + j * strides[1]..][..blocks]);
                    }
                }
                cx.tick(8 * knots.count() * basis.len() * blocks)?;
            }
            Ok(())
        }, where blocks == 1)?;
        CurveBundle::new(knots, &rows, self.values, cx)
    }

    /// The result of the fit of each direction. One without a fit is left alone.
    pub(super) fn assemble(&self, fits: &[Option<Fit>; 2], cx: &Context) -> Result<Spline> {
        let own = self.spline.knots.iter().zip(fits);
        let knots = own.map(|(own, fit)| fit.as_ref().map_or(own, |fit| &fit.knots).clone()).collect();
        let weight_scale = self.weight_scale.filter(|_| self.values.weights == Weights::Kept);
        let net = match fits {
            [Some(fit), _] if self.spline.knots.len() == 1 => self.frame.lower(&fit.net, weight_scale, cx)?,
            _ => {
                let [u, v] = fits.each_ref().map(|fit| fit.as_ref()?.projection.as_deref());
                self.frame.lower(&self.tensor_product(u, v, cx)?, weight_scale, cx)?
            }
        };
        Ok(Spline { knots, net })
    }

    /// Fits along u a few columns at a time, and along v a few rows, so that their samples stay in the cache.
    fn tensor_product(&self, u: Option<&Projection>, v: Option<&Projection>, cx: &Context) -> Result<Vec<Quad>> {
        let Some(u) = u else { return self.fit_rows(&self.lifted, &[], v, cx) };
        let ([rows, columns], blocks, mut samples) = (self.spline.counts(), self.values.blocks, Vec::new());
        // A quotient must be sampled in both directions before it is fitted in either.
        if self.values.weights == Weights::Removed {
            let bundle = CurveBundle::new(&self.spline.knots[0], &self.lifted, self.values, cx)?;
            bundle.sample_homogeneous(&u.probes, &mut samples, cx)?;
            drop(bundle);
            return u.apply(&self.fit_rows(&samples, &u.probes.orders().collect::<Vec<_>>(), v, cx)?, cx);
        }
        let (stride, mut part) = (columns * blocks, Vec::new());
        let mut fitted = cx.filled(u.count.saturating_mul(stride), quad::ZERO)?;
        for start in (0..stride).step_by(BATCH * blocks) {
            let width = (BATCH * blocks).min(stride - start);
            part.clear();
            cx.reserve(&mut part, rows * width)?;
            self.lifted.chunks_exact(stride).for_each(|row| part.extend_from_slice(&row[start..][..width]));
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
        let (count, fitted) = (rows.len() / columns / blocks, v.map_or(columns, |v| v.count));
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

/// Parameters at which the curves across a direction show what all of them do: the Greville abscissae, and more where
/// these are few.
fn representatives(knots: &Knots, rational: bool) -> Vec<f64> {
    let ([start, end], degree) = (knots.domain(), knots.degree.max(1));
    let windows = knots.values[1..].windows(degree).take(knots.count());
    let greville = windows.map(|window| window.iter().map(|t| t / degree as f64).sum::<f64>().clamp(start, end));
    let mut parameters: Vec<_> = [start].into_iter().chain(greville).chain([end]).collect();
    parameters.dedup_by(|later, kept| *later - *kept <= 1e-9 * (end - start));
    if parameters.len() <= 6 && (degree > 1 || rational) {
        parameters.extend(parameters.windows(2).map(|pair| 0.5 * (pair[0] + pair[1])).collect::<Vec<_>>());
    }
    parameters
}
