//! One split of a source into pieces, in the way that suits its kind and the continuity that is asked for.

use super::fitter::{PieceFitter, Source, Trial};
use super::{curve, grid, triangles};
use crate::Result;
use crate::geometry::spline::Spline;
use crate::reduce::{Options, Piece};

pub(super) fn split(fitter: &PieceFitter) -> Result<Vec<Piece>> {
    let pieces = match (fitter.whole_with_free_ends()?, fitter.source) {
        (Some(piece), _) => vec![piece],
        (None, Source::Triangle(triangle)) => triangles::split(fitter, triangle)?,
        (None, Source::Spline(spline)) if asks_for_continuity(spline, fitter.asked) => smooth(fitter, spline)?,
        (None, Source::Spline(curve)) if curve.knots.len() == 1 => curve::split(fitter, curve)?,
        (None, Source::Spline(surface)) => grid::split(fitter, surface)?,
    };
    fitter.admit(pieces.len())?;
    Ok(pieces)
}

/// Whether the options want more continuity than pieces have when each is reduced alone.
pub(super) fn asks_for_continuity(source: &Spline, options: &Options) -> bool {
    let may_jump = source.knots.iter().any(|knots| knots.inside(knots.domain()).any(|(_, count)| count > knots.degree));
    options.continuity.is_some_and(|order| order > 0 || may_jump)
}

/// The spans of one spline with the required continuity. They have the heading that was proved for it.
fn smooth(fitter: &PieceFitter, source: &Spline) -> Result<Vec<Piece>> {
    // The margin is for rounding in the decomposition, and for the slack of a second proof.
    let tolerance = fitter.asked.tolerance.map(|tolerance| 0.875 * tolerance);
    let spline = source.reduce(&Options { tolerance, ..fitter.asked.clone() }, fitter.cx)?.spline;
    fitter.admit(spline.knots.iter().map(|knots| knots.spans().count()).product())?;
    let prove = |(bezier, domain)| match fitter.judge(bezier, domain)? {
        Trial::Passed(piece) => Ok(piece),
        Trial::Failed(miss) => Err(fitter.give_up(&miss)),
    };
    spline.decompose(fitter.cx)?.into_iter().map(prove).collect()
}
