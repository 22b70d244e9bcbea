//! How often to halve before one step of perturbation is within a tolerance.

use super::approximate::approximate;
use crate::certify::{Goal, bezier_distance};
use crate::geometry::bezier::{Bezier, Shape};
use crate::kernel::check;
use crate::reduce::{Method, Options};
use crate::{Context, Result};

impl Bezier {
    /// A number of halvings after which each part of a polynomial curve or triangle is within `tolerance` of its
    /// perturbation by one degree with fixed end points, apart from the rounding of the parts. A halving cuts a
    /// triangle into four, at the middles of its edges.
    ///
    /// That error is a fixed linear function of the [invariants](Self::degeneracy_invariants), and a halving divides
    /// them by 2ⁿ. So one proof, for the whole, settles it for all parts. The estimate |ΔⁿP₀| / (C(2n, n) − 2) of the
    /// literature would not do: from degree 6 on, the error exceeds it.
    pub fn halvings_needed(&self, tolerance: f64, cx: &Context) -> Result<usize> {
        check::positive("tolerance", tolerance)?;
        if matches!(self.shape, Shape::Patch(..)) || self.net.has_uneven_weights() {
            fail!(Unsupported, "halvings are known in advance for polynomial curves and triangles only");
        }
        let degree = self.shape.degrees()[0];
        require!(degree >= 2, "the degree is {degree}, but must be at least 2 to be lowered");
        let mut error = bezier_distance(self, &self.perturbed(cx)?, Goal::TIGHT, cx)?.upper;
        if !error.is_finite() {
            fail!(Unattainable, "the error of the whole {} has no finite bound", self.shape.kind());
        }
        let mut halvings = 0;
        while error > tolerance {
            (error, halvings) = (libm::scalbn(error, -(degree as i32)), halvings + 1);
        }
        Ok(halvings)
    }

    /// One degree lower, by the least change of the control points that keeps the end points.
    pub(crate) fn perturbed(&self, cx: &Context) -> Result<Self> {
        let options = Options { method: Method::Perturbation, ..Options::new(self.shape.degrees()[0] - 1, None) };
        approximate(self, &options, cx)
    }
}
