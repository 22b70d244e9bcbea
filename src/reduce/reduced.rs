//! The results of a reduction to one spline, and to Bézier pieces.

use crate::geometry::bezier::Bezier;
use crate::geometry::spline::{ParameterMap, Spline};

/// A spline that stands in for another, with the proved bound between the two.
///
/// ```
/// # use bezkit::{Context, Options, Spline};
/// let circle = Spline::circle([0.0; 3], [0.0, 0.0, 1.0], 5.0)?;
/// let reduced = circle.reduce(&Options::new(3, Some(1e-3)), &Context::new())?;
/// assert!(!reduced.changed && reduced.bound == 0.0); // It is quadratic already.
/// # Ok::<(), bezkit::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Reduced {
    /// The result, over the same domain.
    pub spline: Spline,
    /// The result is proved to be nowhere further than this from the source, at equal parameters or under `maps`.
    pub bound: f64,
    /// After a `geometric` reduction, the map from the source's parameter to the result's in each direction. Otherwise none.
    pub maps: Vec<ParameterMap>,
    /// False if the source already conformed, and the result is a copy of it.
    pub changed: bool,
    /// Distinct knots are at least 1e-6 of the domain apart, or a tenth of the source's closest pair if that is less.
    /// This is true if the tolerance could be met only with closer ones, which some kernels may not tell apart.
    pub crowded: bool,
    /// Whether it misses a limit of the watch under which it was made.
    pub(crate) has_lapsed: bool,
}

impl Reduced {
    pub(super) fn new(spline: Spline, bound: f64, changed: bool) -> Self {
        Self { spline, bound, maps: Vec::new(), changed, crowded: false, has_lapsed: false }
    }
}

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
    /// After a `geometric` reduction of a curve or patch, the map of each range in `domain` onto itself. The source at t
    /// then corresponds to the piece at φ(t), with the piece taken over that domain. Otherwise there are none.
    pub maps: Vec<ParameterMap>,
}

impl Piece {
    pub(super) fn points_of(pieces: &[Self]) -> usize {
        pieces.iter().map(|piece| piece.bezier.shape.count()).sum()
    }

    pub(super) fn bound_of(pieces: &[Self]) -> f64 {
        pieces.iter().map(|piece| piece.bound).fold(0.0, f64::max)
    }
}
