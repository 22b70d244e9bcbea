//! Reduction to a tolerance as separate Bézier pieces.

mod curve;
mod fitter;
mod grid;
mod rim;
mod rounds;
mod stand_in;
mod stepwise;
mod triangles;

pub use self::fitter::Piece;
use self::fitter::{PieceFitter, Source, Trial};
use crate::geometry::bezier::Shape;
use crate::geometry::spline::{Geometry, Spline};
use crate::reduce::Options;
use crate::{Context, Result};

impl Geometry {
    /// Reduces to Bézier pieces that cover the domain, each within the tolerance. Without a tolerance, there is one
    /// piece for each span.
    ///
    /// Pieces of a curve are in order, and those of a surface form a grid with v running fastest. Neighbours share a
    /// whole end or edge, bit for bit, wherever the source is continuous; so free ends become C0 if there are joints.
    ///
    /// ```
    /// use bezkit::{Bezier, Context, Geometry, Options, Shape};
    ///
    /// let points = vec![0.0, 0.0, 1.0, 3.0, 2.0, -2.0, 3.0, 2.0, 4.0, -3.0, 5.0, 0.0];
    /// let quintic = Geometry::from(Bezier::new(Shape::Curve(5), 2, points, None)?);
    /// let pieces = quintic.reduce_to_pieces(&Options::new(3, Some(1e-3)), &Context::new())?;
    /// assert!(pieces.iter().all(|piece| piece.bezier.shape() == Shape::Curve(3) && piece.bound <= 1e-3));
    /// # Ok::<(), bezkit::Error>(())
    /// ```
    pub fn reduce_to_pieces(&self, options: &Options, cx: &Context) -> Result<Vec<Piece>> {
        options.check()?;
        let converted;
        let source = match self {
            Self::Bezier(bezier) if !matches!(bezier.shape, Shape::Triangle(_)) => {
                converted = Spline::from_bezier(bezier, &[[0.0, 1.0]; 2][..bezier.shape.directions()])?;
                Source::Spline(&converted)
            }
            Self::Bezier(triangle) => Source::Triangle(triangle),
            Self::Spline(spline) => Source::Spline(spline),
        };
        let fitter = PieceFitter::new(source, options, cx);
        let pieces = match (fitter.whole_with_free_ends()?, source) {
            (Some(piece), _) => vec![piece],
            (None, Source::Triangle(triangle)) => triangles::split(&fitter, triangle)?,
            (None, Source::Spline(spline)) if asks_for_continuity(spline, options) => smooth(&fitter, spline)?,
            (None, Source::Spline(curve)) if curve.knots.len() == 1 => curve::split(&fitter, curve)?,
            (None, Source::Spline(surface)) => grid::split(&fitter, surface)?,
        };
        fitter.admit(pieces.len())?;
        cx.report(1.0)?;
        Ok(pieces)
    }
}

/// Whether the options want more continuity than pieces have when each is reduced alone.
fn asks_for_continuity(source: &Spline, options: &Options) -> bool {
    let may_jump = source.knots.iter().any(|knots| knots.inside(knots.domain()).any(|(_, count)| count > knots.degree));
    options.continuity.is_some_and(|order| order > 0 || may_jump)
}

/// The spans of one spline with the required continuity.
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
