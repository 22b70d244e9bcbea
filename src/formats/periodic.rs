//! Periodic splines as some kernels write them: with one period of knots, and each control point once.

use crate::{Context, Result};

/// Continues one period of `knots` on both sides, as far as a spline of `degree` needs. The knots at its two ends have
/// the multiplicity `seam`, which is at most the degree, and there are at least `degree + 1` others.
pub(super) fn unroll(knots: &mut Vec<f64>, degree: usize, seam: usize, cx: &Context) -> Result<()> {
    let (count, extra) = (knots.len() - seam, degree + 1 - seam);
    let period = knots[knots.len() - 1] - knots[0];
    let before = cx.collect(knots[count - extra..count].iter().map(|knot| knot - period))?;
    cx.reserve(knots, 2 * extra)?;
    for index in seam..seam + extra {
        knots.push(knots[index] + period);
    }
    knots.splice(..0, before);
    Ok(())
}
