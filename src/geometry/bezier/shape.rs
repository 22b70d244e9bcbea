//! The domain and degree of a Bézier function.

use crate::kernel::Axis;

/// The kind of domain, with the degree in each direction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Shape {
    /// Over t in [0, 1].
    Curve(usize),
    /// Over (u, v) in [0, 1]². Control points are listed with v running fastest.
    Patch(usize, usize),
    /// Over the barycentric coordinates (u, v, 1 − u − v). Control points (i, j, k) are listed by falling i, then
    /// falling j.
    Triangle(usize),
}

impl Shape {
    /// The number of control points.
    pub fn count(self) -> usize {
        match self {
            Self::Curve(n) => n.saturating_add(1),
            Self::Patch(p, q) => p.saturating_add(1).saturating_mul(q.saturating_add(1)),
            Self::Triangle(n) => n.saturating_add(1).saturating_mul(n.saturating_add(2)) / 2,
        }
    }

    /// The number of parameters: 1 for a curve, 2 otherwise.
    pub fn directions(self) -> usize {
        if matches!(self, Self::Curve(_)) { 1 } else { 2 }
    }

    /// The degrees in u and v. A curve has 0 in v, and a triangle its degree in both.
    pub fn degrees(self) -> [usize; 2] {
        match self {
            Self::Curve(n) => [n, 0],
            Self::Patch(p, q) => [p, q],
            Self::Triangle(n) => [n, n],
        }
    }

    /// The axes that the function depends on.
    pub(crate) fn axes(self) -> impl DoubleEndedIterator<Item = Axis> + ExactSizeIterator + Clone {
        Axis::first(self.directions())
    }

    /// The degree along one row of the control net. Rows are counted along u, or from a triangle's first corner.
    pub(crate) fn row_degree(self, row: usize) -> usize {
        if let Self::Triangle(_) = self { row } else { self.degrees()[1] }
    }

    /// The same kind of domain with other degrees. Curves and triangles take the first.
    pub(crate) fn with_degrees(self, [p, q]: [usize; 2]) -> Self {
        match self {
            Self::Curve(_) => Self::Curve(p),
            Self::Patch(..) => Self::Patch(p, q),
            Self::Triangle(_) => Self::Triangle(p),
        }
    }

    /// "curve", "patch" or "triangle", for messages.
    pub(crate) fn kind(self) -> &'static str {
        match self {
            Self::Curve(_) => "curve",
            Self::Patch(..) => "patch",
            Self::Triangle(_) => "triangle",
        }
    }
}
