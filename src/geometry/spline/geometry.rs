//! Either kind of geometry, for the operations that take both.

use std::borrow::Cow;

use super::Spline;
use crate::Result;
use crate::geometry::bezier::{Bezier, Net, Shape};

/// A spline or a Bézier function. Triangles exist only as the latter.
///
/// ```
/// # use bezkit::{Bezier, Geometry, Shape};
/// let triangle = Geometry::from(Bezier::new(Shape::Triangle(1), 1, vec![4.0, 2.0, 0.0], None)?);
/// assert_eq!(triangle.derivatives(&[0.25, 0.5], 1)?, [2.0, 4.0, 2.0]); // The value, and its slopes in u and v.
/// # Ok::<(), bezkit::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub enum Geometry {
    /// A NURBS curve or surface.
    Spline(Spline),
    /// A Bézier curve, patch or triangle over its unit domain.
    Bezier(Bezier),
}

impl Geometry {
    /// The kind of domain, and the degrees.
    pub fn shape(&self) -> Shape {
        match self {
            Self::Spline(spline) => spline.shape(),
            Self::Bezier(bezier) => bezier.shape(),
        }
    }

    /// The number of control points.
    pub fn count(&self) -> usize {
        self.net().count()
    }

    /// A curve or patch as a spline, over the unit domain if it has no other. None for a triangle.
    pub(crate) fn as_spline(&self) -> Result<Option<Cow<'_, Spline>>> {
        Ok(match self {
            Self::Spline(spline) => Some(Cow::Borrowed(spline)),
            Self::Bezier(Bezier { shape: Shape::Triangle(_), .. }) => None,
            Self::Bezier(bezier) => {
                Some(Cow::Owned(Spline::from_bezier(bezier, &[[0.0, 1.0]; 2][..bezier.shape.directions()])?))
            }
        })
    }

    pub(crate) fn net(&self) -> &Net {
        match self {
            Self::Spline(spline) => &spline.net,
            Self::Bezier(bezier) => &bezier.net,
        }
    }
}

impl From<Spline> for Geometry {
    fn from(spline: Spline) -> Self {
        Self::Spline(spline)
    }
}

impl From<Bezier> for Geometry {
    fn from(bezier: Bezier) -> Self {
        Self::Bezier(bezier)
    }
}
