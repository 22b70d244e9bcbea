//! The range of a curvature over a whole surface, singular places included.

use super::{Curvatures, PRINCIPAL};
use crate::Result;
use crate::certify::radius::radii;
use crate::certify::range::{CellTree, Extreme, HIGH, LOW, Range};

/// Proved bounds on a curvature.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct CurvatureRange {
    /// Over the whole surface. A side is infinite if it has no bound near a singular place.
    pub bounds: [f64; 2],
    /// Outside the singular regions.
    pub regular: Range,
    /// Whether `regular` has the accuracy that was asked for. It is a true bound in any case.
    pub accurate: bool,
}

impl CurvatureRange {
    /// For the principal curvatures: a lower bound on the radii of curvature outside the singular regions.
    pub(crate) fn smallest_radius(&self) -> f64 {
        radii([0.0, self.regular.low.abs().max(self.regular.high.abs())])[0]
    }
}

impl CellTree<'_, Curvatures<'_>> {
    /// As `range`, but over the singular cells too, and multiplied by `unit` to undo the scaling of the surface. The
    /// two sides of the regular range follow, without that factor.
    pub(crate) fn curvature_range(
        &mut self,
        quantities: [usize; 2],
        relative: f64,
        absolute: f64,
        unit: f64,
    ) -> Result<(CurvatureRange, [Extreme; 2])> {
        // Part of the allowance is left for a reader who knows the true range only from samples. The principal
        // curvatures can spare least, since a fillet has its extreme everywhere.
        let aim = if quantities == PRINCIPAL { 0.9 } else { 0.5 };
        let sides = self.sides(quantities, aim * relative, aim * absolute)?;
        let (mut regular, gap) = Range::between(&sides);
        if !self.has_regular_cells() {
            (regular.low, regular.high) = (f64::NEG_INFINITY, f64::INFINITY);
        }
        let allowed = absolute.max(relative * (regular.low.abs().max(regular.high.abs()) - gap));
        let mut whole = regular;
        whole.low = self.singular_ranges(quantities[LOW]).fold(regular.low, |low, range| low.min(range[0]));
        whole.high = self.singular_ranges(quantities[HIGH]).fold(regular.high, |high, range| high.max(range[1]));
        // What is known inside a singular cell is of no use unless it is as tight as the rest.
        if whole.low < regular.low - (1.0 - aim) * allowed {
            whole.low = f64::NEG_INFINITY;
        }
        if whole.high > regular.high + (1.0 - aim) * allowed {
            whole.high = f64::INFINITY;
        }
        let (whole, accurate) = (whole.scaled(unit), gap.is_finite() && gap <= allowed);
        Ok((CurvatureRange { bounds: [whole.low, whole.high], regular: regular.scaled(unit), accurate }, sides))
    }
}
