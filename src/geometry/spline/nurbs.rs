//! The spline type.

use super::Knots;
use crate::geometry::bezier::{Bezier, Net, Shape};
use crate::kernel::Axis;
use crate::{Context, Result};

/// A NURBS curve or tensor-product surface, polynomial or with positive weights, with values of any dimension.
///
/// ```
/// # use bezkit::{Knots, Spline};
/// let knots = Knots::new(1, vec![0.0, 0.0, 1.0, 2.0, 2.0])?;
/// let corner = Spline::new(vec![knots], 2, vec![0.0, 0.0, 4.0, 0.0, 4.0, 2.0], None)?;
/// assert_eq!(corner.evaluate(&[1.5])?, [4.0, 1.0]);
/// # Ok::<(), bezkit::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Spline {
    pub(crate) knots: Vec<Knots>,
    pub(crate) net: Net,
}

impl Spline {
    /// Takes the knots of one direction for a curve, or of u and v for a surface. The Cartesian control points have
    /// `dimension` numbers each, with v running fastest, and a weight each if the spline is rational.
    pub fn new(knots: Vec<Knots>, dimension: usize, points: Vec<f64>, weights: Option<Vec<f64>>) -> Result<Self> {
        require!(matches!(knots.len(), 1 | 2), "a spline has 1 or 2 directions, not {}", knots.len());
        let count = knots.iter().fold(1, |count: usize, knots| count.saturating_mul(knots.count()));
        Ok(Self { net: Net::new(count, dimension, points, weights)?, knots })
    }

    /// A Bézier curve or patch as a spline of one span, over one range of parameters per direction.
    pub fn from_bezier(bezier: &Bezier, domain: &[[f64; 2]]) -> Result<Self> {
        let shape = bezier.shape();
        if let Shape::Triangle(_) = shape {
            fail!(Unsupported, "a triangle is not a tensor-product spline");
        }
        let (kind, wanted) = (shape.kind(), shape.directions());
        require!(domain.len() == wanted, "a {kind} takes {wanted} ranges of parameters, not {}", domain.len());
        let axes = shape.degrees().into_iter().zip(domain);
        let knots = axes.map(|(degree, &range)| Knots::new(degree, Knots::bezier(degree, range).values));
        Ok(Self { knots: knots.collect::<Result<_>>()?, net: bezier.net.try_clone()? })
    }

    /// The degree and the knots of each direction.
    pub fn knots(&self) -> &[Knots] {
        &self.knots
    }

    /// The number of coordinates of a value.
    pub fn dimension(&self) -> usize {
        self.net.dimension
    }

    /// The number of control points.
    pub fn count(&self) -> usize {
        self.net.count()
    }

    /// The Cartesian control points, one after the other.
    pub fn points(&self) -> &[f64] {
        &self.net.points
    }

    /// The weights, if the spline is rational.
    pub fn weights(&self) -> Option<&[f64]> {
        self.net.weights.as_deref()
    }

    /// The value at `[t]` or `[u, v]`, which must lie in the domain.
    pub fn evaluate(&self, parameters: &[f64]) -> Result<Vec<f64>> {
        let wanted = self.knots.len();
        require!(parameters.len() == wanted, "the spline takes {wanted} parameters, not {}", parameters.len());
        let (mut first, mut basis) = ([0; 2], [vec![1.0], vec![1.0]]);
        for ((knots, &t), axis) in self.knots.iter().zip(parameters).zip(Axis::BOTH) {
            knots.check_parameter(t)?;
            let span = knots.span_at(t);
            basis[axis].resize(knots.degree + 1, 0.0);
            knots.basis(span, t, &mut basis[axis]);
            first[axis] = span - knots.degree;
        }
        let (columns, across) = (self.counts()[1], &basis[1]);
        let terms = (first[0]..)
            .zip(&basis[0])
            .flat_map(|(i, outer)| (first[1]..).zip(across).map(move |(j, inner)| (i * columns + j, outer * inner)));
        let mut value = vec![0.0; self.dimension()];
        self.net.average(terms, &mut value);
        Ok(value)
    }

    /// The numbers of control points in u and v. A curve has 1 in v.
    pub(crate) fn counts(&self) -> [usize; 2] {
        [self.knots[0].count(), self.knots.get(1).map_or(1, Knots::count)]
    }

    /// The shape of each Bézier piece.
    pub(crate) fn shape(&self) -> Shape {
        match self.knots.get(1) {
            Some(v) => Shape::Patch(self.knots[0].degree, v.degree),
            None => Shape::Curve(self.knots[0].degree),
        }
    }

    /// Whether a spline that replaces this one has knots that are too close together in some direction.
    pub(crate) fn is_crowded_by(&self, new: &Self) -> bool {
        self.knots.iter().zip(&new.knots).any(|(old, new)| old.is_crowded_by(new))
    }

    /// A copy that fails where `clone` would abort, as in `Net::try_clone`.
    pub(crate) fn try_clone(&self) -> Result<Self> {
        let copy = |knots: &Knots| Ok(Knots { degree: knots.degree, values: Context::new().copied(&knots.values)? });
        Ok(Self { knots: self.knots.iter().map(copy).collect::<Result<_>>()?, net: self.net.try_clone()? })
    }

    /// The axis that a caller names by its number.
    pub(crate) fn check_axis(&self, axis: usize) -> Result<Axis> {
        require!(axis < self.knots.len(), "axis is {axis}, but the spline has {} directions", self.knots.len());
        Ok(Axis::BOTH[axis])
    }
}
