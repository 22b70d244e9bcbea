//! What can be evaluated.

use crate::geometry::bezier::Shape;

/// What to evaluate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Quantity {
    /// The value.
    Point,
    /// The value and the derivatives up to this order, as [`crate::Spline::derivatives`] lists them.
    Derivatives(usize),
    /// The unit normal: along Su × Sv for a surface in space, to the left for a curve of dimension 2, and towards the
    /// centre of curvature for other curves. Where that vanishes, as at a pole, it is the limit from the parameters
    /// around. Without such a limit it is NaN.
    Normal,
    /// For a curve one number, which in dimension 2 is negative in a right turn. For a surface in space four: the
    /// Gaussian, the mean, the lower and the higher principal curvature, positive where it bends towards the normal.
    /// NaN where the first derivatives span no tangent or tangent plane.
    Curvature,
}

impl Quantity {
    /// The highest derivative that the quantity needs.
    pub(super) fn order(self, shape: Shape) -> usize {
        match self {
            Self::Point => 0,
            Self::Derivatives(order) => order,
            Self::Normal if shape.directions() == 2 => 1,
            Self::Normal | Self::Curvature => 2,
        }
    }
}
