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

use self::fitter::Source;
use self::search::Search;
use crate::geometry::spline::{Geometry, Spline};
use crate::reduce::spline::geometric;
use crate::reduce::{Options, Piece};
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
        let spline = self.as_spline()?;
        let pieces = match (self, spline.as_deref()) {
            (Self::Bezier(triangle), None) => {
                Search::new(Source::Triangle(triangle), &options.at_equal_parameters(), cx)?.best()?
            }
            (_, Some(spline)) if options.geometric => sliding(spline, options, cx)?,
            (Self::Spline(spline), _) | (_, Some(spline)) => {
                Search::new(Source::Spline(spline), options, cx)?.best()?
            }
        };
        cx.report(1.0)?;
        Ok(pieces)
    }
}

fn sliding(source: &Spline, options: &Options, cx: &Context) -> Result<Vec<Piece>> {
    let equal = |options: &Options| Search::new(Source::Spline(source), options, cx)?.best();
    let slide = |equal: Vec<Piece>, options: &Options| {
        let whole = || source.reduce(&Options { max_points: None, ..options.at_equal_parameters() }, cx);
        let whole = split::asks_for_continuity(source, options).then(whole).transpose()?;
        geometric::pieces(source, equal, whole.map(|whole| whole.spline), options, cx)
    };
    geometric::within_cap(options, equal, slide, |pieces| Piece::points_of(pieces), cx)
}
