//! Reduction to a tolerance as separate Bézier pieces.

mod course;
mod curve;
mod fitter;
mod grid;
mod rim;
mod rounds;
mod search;
mod split;
mod stand_in;
mod stepwise;
mod triangles;

pub use self::fitter::Piece;
use self::fitter::Source;
use self::search::Search;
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
    /// With a tolerance, the pieces of a curve never run against it, except where it turns back itself. High effort
    /// also tries the method `Minimax` in place of `Optimal`. `simplify` also tries to merge spans and to lower the
    /// degree, as far as the end conditions allow. Each keeps the pieces with the fewest control points.
    /// `points` is refused, since the degree decides the control points of a piece.
    ///
    /// The method `Optimal` also tries a rational curve without the factor that its numerator and denominator share.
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
        options.check_for_pieces()?;
        let converted;
        let source = match self {
            Self::Bezier(bezier) if !matches!(bezier.shape, Shape::Triangle(_)) => {
                converted = Spline::from_bezier(bezier, &[[0.0, 1.0]; 2][..bezier.shape.directions()])?;
                Source::Spline(&converted)
            }
            Self::Bezier(triangle) => Source::Triangle(triangle),
            Self::Spline(spline) => Source::Spline(spline),
        };
        let pieces = Search::new(source, options, cx)?.best()?;
        cx.report(1.0)?;
        Ok(pieces)
    }
}
