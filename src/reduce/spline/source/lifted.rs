//! The source in local homogeneous coordinates. It yields the bundle of curves that each direction is searched on.

use std::borrow::Cow;

use super::bundle::{CurveBundle, ValueFormat, Weights};
use crate::certify::Reference;
use crate::geometry::spline::{Knots, Spline};
use crate::kernel::quad;
use crate::kernel::simd::vectorised;
use crate::kernel::{Axis, rounding};
use crate::reduce::spline::tuning::{FEW_ROWS, SAME_ROW};
use crate::{Context, Result};

#[derive(Clone, Copy)]
pub(crate) struct LiftedSpline<'a> {
    pub(crate) spline: &'a Spline,
    pub(crate) reference: &'a Reference<'a>,
    pub(crate) values: ValueFormat,
}

impl<'a> LiftedSpline<'a> {
    pub(crate) fn new(reference: &'a Reference<'a>, weights: Weights) -> Self {
        let (spline, frame) = (reference.spline(), reference.frame());
        let noise = 2.0 * f64::EPSILON * (rounding::largest(spline.points()) * frame.scale).clamp(1.0, 1e100);
        Self { spline, reference, values: ValueFormat { blocks: frame.blocks(), weights, noise } }
    }

    /// A tolerance in local units. The cap prevents overflow. So far above the model's size, it changes nothing.
    pub(crate) fn in_frame(&self, tolerance: f64) -> f64 {
        (tolerance * self.reference.frame().scale).min(1e100)
    }

    /// The curves along `axis` that stand for the whole.
    pub(crate) fn bundle(&self, axis: Axis, cx: &Context) -> Result<CurveBundle<'a>> {
        if let Some(pieces) = self.reference.pieces() {
            return Ok(CurveBundle::of(Cow::Borrowed(pieces), self.values));
        }
        let (knots, across) = (&self.spline.knots[axis], &self.spline.knots[axis.other()]);
        let (lifted, blocks) = (self.reference.lifted(), self.values.blocks);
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
                        quad::accumulate(point, factor, &lifted[i * strides[0] + j * strides[1]..][..blocks]);
                    }
                }
                cx.tick(8 * knots.count() * basis.len() * blocks)?;
            }
            Ok(())
        }, where blocks == 1)?;
        CurveBundle::new(knots, &rows, self.values, cx)
    }
}

/// Parameters at which the curves across a direction show what all of them do: the Greville abscissae, and more where
/// these are few.
fn representatives(knots: &Knots, rational: bool) -> Vec<f64> {
    let ([start, end], degree) = (knots.domain(), knots.degree.max(1));
    let greville = (0..knots.count()).map(|index| knots.greville(index));
    let mut parameters: Vec<_> = [start].into_iter().chain(greville).chain([end]).collect();
    parameters.dedup_by(|later, kept| *later - *kept <= SAME_ROW * (end - start));
    if parameters.len() <= FEW_ROWS && (degree > 1 || rational) {
        parameters.extend(parameters.windows(2).map(|pair| 0.5 * (pair[0] + pair[1])).collect::<Vec<_>>());
    }
    parameters
}
