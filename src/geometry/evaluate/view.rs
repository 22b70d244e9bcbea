//! One borrowed form for splines, Bézier functions and triangles, and the public calls that go through it.

use std::borrow::Cow;

use super::basis::Table;
use super::jet::{self, Jet};
use super::tensor::Line;
use super::{Parameters, Quantity, triangle};
use crate::geometry::bezier::{Bezier, Net, Shape};
use crate::geometry::spline::{Geometry, Knots, Spline};
use crate::kernel::memory;
use crate::{Context, Result};

pub(crate) struct View<'a> {
    pub(crate) shape: Shape,
    /// One for each direction. A triangle has those of the square around its domain.
    pub(crate) knots: Cow<'a, [Knots]>,
    pub(crate) net: &'a Net,
}

impl<'a> From<&'a Spline> for View<'a> {
    fn from(spline: &'a Spline) -> Self {
        Self { shape: spline.shape(), knots: Cow::Borrowed(&spline.knots), net: &spline.net }
    }
}

impl<'a> From<&'a Bezier> for View<'a> {
    fn from(Bezier { shape, net }: &'a Bezier) -> Self {
        let degrees = shape.degrees().into_iter().take(shape.directions());
        Self { shape: *shape, knots: degrees.map(|degree| Knots::bezier(degree, [0.0, 1.0])).collect(), net }
    }
}

impl<'a> From<&'a Geometry> for View<'a> {
    fn from(geometry: &'a Geometry) -> Self {
        match geometry {
            Geometry::Spline(spline) => spline.into(),
            Geometry::Bezier(bezier) => bezier.into(),
        }
    }
}

impl View<'_> {
    pub(crate) fn is_triangle(&self) -> bool {
        matches!(self.shape, Shape::Triangle(_))
    }

    pub(crate) fn check_parameters(&self, parameters: &[f64]) -> Result<()> {
        let (kind, wanted) = (self.shape.kind(), self.knots.len());
        require!(parameters.len() == wanted, "a {kind} takes {wanted} parameters, not {}", parameters.len());
        self.knots.iter().zip(parameters).try_for_each(|(knots, &t)| knots.check_parameter(t))?;
        let past_edge = self.is_triangle() && parameters[0] + parameters[1] > 1.0 + f64::EPSILON;
        require!(!past_edge, "the parameters {parameters:?} lie outside the triangle's domain");
        Ok(())
    }

    /// The jet at one place. In each direction, a knot belongs to the span `before` it or else to the one after.
    pub(crate) fn jet(&self, parameters: &[f64], before: [bool; 2], order: usize) -> Result<Vec<f64>> {
        self.check_parameters(parameters)?;
        jet::check_order(order)?;
        let mut output = memory::filled(jet::length(self.shape, order).saturating_mul(self.net.dimension), 0.0)?;
        let mut jet = Jet::new(self.shape, order)?;
        if let Shape::Triangle(degree) = self.shape {
            let at = [parameters[0], parameters[1]];
            triangle::evaluate((self.net, degree), at, &mut jet, &mut Default::default(), &mut output);
        } else {
            let (constant, last) = (Knots::bezier(0, [0.0, 1.0]), parameters.len() - 1);
            let [mut u, mut v] = self.tables(&constant, order, [1, 1])?;
            u.fill(&[if last == 0 { 0.0 } else { parameters[0] }], before[0]);
            v.fill(&parameters[last..], before[last]);
            Line::new(&u, &v)?.evaluate(self.net, (&u, 0), (&v, 0..1), &mut jet, &mut output);
        }
        jet::check_range(&output)?;
        Ok(output)
    }

    /// Empty tables for u and v. A curve runs along v, and is `constant` in u.
    pub(super) fn tables<'a>(&'a self, constant: &'a Knots, order: usize, sizes: [usize; 2]) -> Result<[Table<'a>; 2]> {
        let (u, v) = self.knots.get(1).map_or((constant, &self.knots[0]), |v| (&self.knots[0], v));
        Ok([Table::new(u, order, sizes[0])?, Table::new(v, order, sizes[1])?])
    }
}

macro_rules! evaluation {
    ($($kind:ty),+) => {$(
        impl $kind {
            /// The value and all derivatives up to `order` at `[t]` or `[u, v]`, one vector after the other. A curve
            /// gives C, C′, C″, …, and a surface or triangle S, Su, Sv, Suu, Suv, Svv, Suuu, …. At a knot they are
            /// those of the span after it, except at the end of the domain.
            pub fn derivatives(&self, parameters: &[f64], order: usize) -> Result<Vec<f64>> {
                View::from(self).jet(parameters, [false; 2], order)
            }

            /// The `quantity` at many parameters, one result after the other. Points and derivatives have the bits
            /// that [`Self::derivatives`] gives.
            pub fn sample(&self, parameters: Parameters<'_>, quantity: Quantity, cx: &Context) -> Result<Vec<f64>> {
                View::from(self).sample(parameters, quantity, cx)
            }
        }
    )+};
}

evaluation!(Bezier, Spline, Geometry);
