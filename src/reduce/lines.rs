//! The parameter lines that stand for one direction of a surface.

use crate::geometry::spline::pieces::Pieces;
use crate::geometry::spline::{Knots, Spline};
use crate::kernel::Axis;
use crate::kernel::quad::{self, Quad};
use crate::kernel::simd::vectorised;
use crate::{Context, Result};

/// A direction of a surface with no more rows than this gets more between them, where its errors may peak.
const FEW_ROWS: usize = 6;
/// Rows that are closer than this share of the domain show the same.
const SAME_ROW: f64 = 1e-9;

/// The lines along `axis` of a surface whose homogeneous control points are `lifted`, at some `parameters` across it.
pub(super) fn lines(surface: &Spline, lifted: &[Quad], axis: Axis, parameters: &[f64], cx: &Context) -> Result<Pieces> {
    let (knots, across, blocks) = (&surface.knots[axis], &surface.knots[axis.other()], lifted.len() / surface.count());
    let strides = if axis == Axis::U { [across.count(), 1] } else { [1, knots.count()] }.map(|stride| stride * blocks);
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
    Pieces::new(knots, &rows, cx)
}

/// Parameters at which the curves across a direction show what all of them do: the Greville abscissae, and more where
/// these are few.
pub(super) fn representatives(knots: &Knots, rational: bool) -> Vec<f64> {
    let ([start, end], degree) = (knots.domain(), knots.degree.max(1));
    let greville = (0..knots.count()).map(|index| knots.greville(index));
    let mut parameters: Vec<_> = [start].into_iter().chain(greville).chain([end]).collect();
    parameters.dedup_by(|later, kept| *later - *kept <= SAME_ROW * (end - start));
    if parameters.len() <= FEW_ROWS && (degree > 1 || rational) {
        parameters.extend(parameters.windows(2).map(|pair| 0.5 * (pair[0] + pair[1])).collect::<Vec<_>>());
    }
    parameters
}
