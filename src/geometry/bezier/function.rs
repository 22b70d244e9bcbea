//! The Bézier function type.

use super::{Net, Shape, triangle};
use crate::kernel::stencil::bezier_knots;
use crate::kernel::{Axis, check};
use crate::{Context, Result};

/// A Bézier curve, patch or triangle, polynomial or with positive weights, with values of any dimension.
///
/// ```
/// # use bezkit::{Bezier, Shape};
/// let arch = Bezier::new(Shape::Curve(2), 2, vec![0.0, 0.0, 1.0, 2.0, 2.0, 0.0], None)?;
/// assert_eq!(arch.evaluate(&[0.5])?, [1.0, 1.0]);
/// # Ok::<(), bezkit::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Bezier {
    pub(crate) shape: Shape,
    pub(crate) net: Net,
}

impl Bezier {
    /// Takes Cartesian control points of `dimension` numbers each, in the order that [`Shape`] describes, and a
    /// weight for each if the function is rational.
    pub fn new(shape: Shape, dimension: usize, points: Vec<f64>, weights: Option<Vec<f64>>) -> Result<Self> {
        shape.degrees().into_iter().try_for_each(check::degree)?;
        Ok(Self { shape, net: Net::new(shape.count(), dimension, points, weights)? })
    }

    /// The domain and the degrees.
    pub fn shape(&self) -> Shape {
        self.shape
    }

    /// The number of coordinates of a value.
    pub fn dimension(&self) -> usize {
        self.net.dimension
    }

    /// The Cartesian control points, one after the other.
    pub fn points(&self) -> &[f64] {
        &self.net.points
    }

    /// The weights, if the function is rational.
    pub fn weights(&self) -> Option<&[f64]> {
        self.net.weights.as_deref()
    }

    /// The value at `[t]` or `[u, v]`, which must lie in the domain.
    pub fn evaluate(&self, parameters: &[f64]) -> Result<Vec<f64>> {
        self.check_parameters(parameters)?;
        let (u, v) = (parameters[0], parameters.get(1).copied().unwrap_or(0.0));
        let factors = self.shape.basis(match self.shape {
            Shape::Triangle(_) => [1.0 - u, if u < 1.0 { (1.0 - v / (1.0 - u)).max(0.0) } else { 0.0 }],
            _ => [u, v],
        });
        let mut value = vec![0.0; self.dimension()];
        self.net.average(factors.iter().copied().enumerate(), &mut value);
        Ok(value)
    }

    /// The same function at `degrees` in u and v. Curves and triangles take the first.
    pub fn elevate(&self, degrees: [usize; 2], cx: &Context) -> Result<Self> {
        let shape = self.shape.with_degrees(degrees);
        let (old, new) = (self.shape.degrees(), shape.degrees());
        for axis in Axis::BOTH {
            check::degree(new[axis])?;
            require!(new[axis] >= old[axis], "cannot elevate degree {} to the lower degree {}", old[axis], new[axis]);
        }
        if let Shape::Triangle(_) = shape {
            let net = (old[0]..new[0]).try_fold(self.net.try_clone()?, |net, degree| {
                net.combine([net.count(), 1], Axis::U, &triangle::elevation(degree, cx)?, cx)
            })?;
            return Ok(Self { shape, net });
        }
        self.refine(Axis::U, new[0], [0.0, 1.0], cx)?.refine(Axis::V, new[1], [0.0, 1.0], cx)
    }

    /// The parts of a curve or patch before and after parameter `at` of `axis`, each over the unit domain. They have
    /// the same bits where they meet.
    pub fn split(&self, axis: usize, at: f64, cx: &Context) -> Result<[Self; 2]> {
        if let Shape::Triangle(_) = self.shape {
            fail!(Unsupported, "a triangle has no axis to split; take a sub-triangle instead");
        }
        require!(axis < self.shape.directions(), "axis is {axis}, but a {} has no such axis", self.shape.kind());
        require!(at > 0.0 && at < 1.0, "the parameter {at:?} must lie strictly between 0 and 1");
        let (axis, degree) = (Axis::BOTH[axis], self.shape.degrees()[axis]);
        Ok([self.refine(axis, degree, [0.0, at], cx)?, self.refine(axis, degree, [at, 1.0], cx)?])
    }

    /// The part of a triangle between three points (u, v) of its domain, which become (1, 0), (0, 1) and (0, 0).
    pub fn sub_triangle(&self, corners: [[f64; 2]; 3], cx: &Context) -> Result<Self> {
        let Shape::Triangle(degree) = self.shape else {
            fail!(Unsupported, "a {} has no sub-triangles; split it instead", self.shape.kind());
        };
        corners.iter().try_for_each(|corner| self.check_parameters(corner))?;
        let barycentric = corners.map(|[u, v]| [u, v, (1.0 - u - v).max(0.0)]);
        let restrict =
            |values: &[f64], width| triangle::restrict(values, degree, width, barycentric, |work| cx.tick(work));
        let dimension = self.dimension();
        let Some(weights) = self.weights() else {
            return Self::new(self.shape, dimension, restrict(self.points(), dimension)?, None);
        };
        let scale = self.net.weight_scale();
        let weighted = self.points().iter().enumerate().map(|(i, value)| value * (weights[i / dimension] * scale));
        let (mut points, weights) = (restrict(&weighted.collect::<Vec<_>>(), dimension)?, restrict(weights, 1)?);
        points.iter_mut().enumerate().for_each(|(i, value)| *value /= weights[i / dimension] * scale);
        // Multiplying by a weight and dividing again moves a point, so the corners are evaluated directly.
        for (corner, index) in corners.iter().zip([[degree, 0, 0], [0, degree, 0], [0, 0, degree]]) {
            points[triangle::position(index) * dimension..][..dimension].copy_from_slice(&self.evaluate(corner)?);
        }
        Self::new(self.shape, dimension, points, Some(weights))
    }

    /// A curve or patch over `range` of `axis`, at a `degree` no lower than its own.
    pub(crate) fn refine(&self, axis: Axis, degree: usize, range: [f64; 2], cx: &Context) -> Result<Self> {
        let mut degrees = self.shape.degrees();
        let (old_knots, new_knots) = (bezier_knots(degrees[axis], [0.0, 1.0]), bezier_knots(degree, range));
        let bases = [(degrees[axis], &old_knots[..]), (degree, &new_knots[..])];
        let net = self.net.refine(degrees.map(|n| n + 1), axis, bases, cx)?;
        degrees[axis] = degree;
        Ok(Self { shape: self.shape.with_degrees(degrees), net })
    }

    pub(crate) fn check_parameters(&self, parameters: &[f64]) -> Result<()> {
        let (kind, wanted) = (self.shape.kind(), self.shape.directions());
        require!(parameters.len() == wanted, "a {kind} takes {wanted} parameters, not {}", parameters.len());
        let in_square = parameters.iter().all(|t| (0.0..=1.0).contains(t));
        let past_edge = kind == "triangle" && parameters[0] + parameters[1] > 1.0 + f64::EPSILON;
        require!(in_square && !past_edge, "the parameters {parameters:?} lie outside the {kind}'s domain");
        Ok(())
    }
}
