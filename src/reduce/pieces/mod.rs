//! Reduction to a tolerance as separate Bézier pieces.

mod curve;
mod grid;
mod job;
mod rim;
mod rounds;
mod stand_in;
mod stepwise;
mod triangles;

use self::job::Job;
use crate::Result;
use crate::geometry::bezier::{Bezier, Shape};
use crate::geometry::spline::{Geometry, Spline};
use crate::kernel::Context;
use crate::reduce::Options;

/// A Bézier function that stands for a part of a curve, surface or triangle.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Piece {
    /// The piece, over its own unit domain.
    pub bezier: Bezier,
    /// Where it lies in the source. For a curve or patch, the range of parameters in each direction, as
    /// [`Spline::from_bezier`] takes them. For a triangle, its three corners, as [`Bezier::sub_triangle`] takes them.
    pub domain: Vec<[f64; 2]>,
    /// The proved bound on its distance from the source at corresponding parameters.
    pub bound: f64,
}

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
                job::Source::Spline(&converted)
            }
            Self::Bezier(triangle) => job::Source::Triangle(triangle),
            Self::Spline(spline) => job::Source::Spline(spline),
        };
        let job = Job::new(source, options, cx);
        let pieces = match (job.whole_with_free_ends()?, source) {
            (Some(piece), _) => vec![piece],
            (None, job::Source::Triangle(triangle)) => triangles::split(&job, triangle)?,
            (None, job::Source::Spline(spline)) if asks_for_continuity(spline, options) => smooth(&job, spline)?,
            (None, job::Source::Spline(curve)) if curve.knots.len() == 1 => curve::split(&job, curve)?,
            (None, job::Source::Spline(surface)) => grid::split(&job, surface)?,
        };
        job.admit(pieces.len())?;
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
fn smooth(job: &Job, source: &Spline) -> Result<Vec<Piece>> {
    // The margin is for rounding in the decomposition, and for the slack of a second proof.
    let tolerance = job.asked.tolerance.map(|tolerance| 0.875 * tolerance);
    let spline = source.reduce(&Options { tolerance, ..job.asked.clone() }, job.cx)?.spline;
    job.admit(spline.knots.iter().map(|knots| knots.spans().count()).product())?;
    spline.decompose(job.cx)?.into_iter().map(|(bezier, domain)| job.judge(bezier, domain)?.or_fail(job)).collect()
}
