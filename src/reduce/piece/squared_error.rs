//! The squared distance between two Bézier functions, as a function and as an integral.

use super::samples;
use crate::algebra::Field;
use crate::certify::check_alike;
use crate::geometry::bezier::{Bezier, Shape};
use crate::geometry::vector::dot;
use crate::kernel::lobatto;
use crate::{Context, Result};

/// With weights the quadrature is not exact, so its nodes double until the integral settles to this fraction.
const SETTLED: f64 = 1e-12;
const MOST_NODES: usize = 512;

/// The result of [`Bezier::squared_error`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct SquaredError {
    /// The squared distance at equal parameters: a scalar function of twice the degree, and with weights, of twice the
    /// sum of the degrees.
    pub function: Bezier,
    /// Its integral D over the domain, which for a triangle has the area 1/2.
    pub integral: f64,
}

impl Bezier {
    /// The squared distance from a function of the same kind, such as the result of [`reduce`](Self::reduce). Its
    /// ordinates enclose it only loosely; [`distance`](Self::distance) is the tight bound.
    pub fn squared_error(&self, other: &Self, cx: &Context) -> Result<SquaredError> {
        check_alike([self.shape, other.shape], [self.dimension(), other.dimension()])?;
        let [own, others] = [self, other].map(|bezier| Ok(Field::from(&bezier.less(self.net.point(0))?)));
        let difference = own.and_then(|own: Field| own.difference(&others?, cx))?;
        let function = difference.dot(&difference, cx)?.to_bezier(cx)?;
        // The mean of the ordinates would cancel: at degree 25 they can be 1e14 times the integral.
        let mut nodes = function.shape.degrees().map(|degree| degree / 2 + 3);
        let mut integral = self.integrate_square(other, nodes, cx)?;
        while function.weights().is_some() && nodes[0].max(nodes[1]) < MOST_NODES {
            nodes = nodes.map(|count| 2 * count);
            let coarse = std::mem::replace(&mut integral, self.integrate_square(other, nodes, cx)?);
            if (integral - coarse).abs() <= SETTLED * integral {
                break;
            }
        }
        Ok(SquaredError { function, integral })
    }

    /// The function moved so that `origin` becomes zero.
    fn less(&self, origin: &[f64]) -> Result<Self> {
        let mut net = self.net.try_clone()?;
        net.points.iter_mut().zip(origin.iter().cycle()).for_each(|(value, origin)| *value -= origin);
        Ok(Self { shape: self.shape, net })
    }

    fn integrate_square(&self, other: &Self, nodes: [usize; 2], cx: &Context) -> Result<f64> {
        let across = lobatto::rule(nodes[0]);
        let along = if self.shape.directions() == 2 { lobatto::rule(nodes[1]) } else { vec![(0.0, 1.0)] };
        let [t, s] = [&across, &along].map(|rule| rule.iter().map(|node| node.0).collect::<Vec<_>>());
        let errors = samples::differences(self, other, [&t, &s], cx)?;
        let row_length = |t: f64| if let Shape::Triangle(_) = self.shape { t } else { 1.0 };
        let weights =
            across.iter().flat_map(|&(t, outer)| along.iter().map(move |inner| row_length(t) * outer * inner.1));
        Ok(errors.chunks_exact(self.dimension()).zip(weights).map(|(error, weight)| weight * dot(error, error)).sum())
    }
}
