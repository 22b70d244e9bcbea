//! The result of a reduction to one spline.

use crate::geometry::spline::Spline;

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
    /// The result is proved to be nowhere further than this from the source, at equal parameters.
    pub bound: f64,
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
        Self { spline, bound, changed, crowded: false, has_lapsed: false }
    }
}
