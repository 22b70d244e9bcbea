//! The source in local homogeneous coordinates. It yields the bundle of curves that each direction is searched on.

use std::borrow::Cow;

use super::bundle::{CurveBundle, ValueFormat, Weights};
use crate::certify::Reference;
use crate::geometry::spline::Spline;
use crate::kernel::{Axis, rounding};
use crate::reduce::lines::{lines, representatives};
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
        let across = representatives(&self.spline.knots[axis.other()], self.values.weights != Weights::Absent);
        Ok(CurveBundle::of(Cow::Owned(lines(self.spline, self.reference.lifted(), axis, &across, cx)?), self.values))
    }
}
