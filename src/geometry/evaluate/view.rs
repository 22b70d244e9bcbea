//! One borrowed form for splines, Bézier functions and triangles, and its jet at one place.

use std::borrow::Cow;

use super::basis::BasisTable;
use super::jet::{self, HomogeneousJet};
use super::tensor::IsoCurve;
use super::triangle;
use crate::geometry::bezier::{Bezier, Net, Shape};
use crate::geometry::spline::{Geometry, Knots, Spline};
use crate::{Context, Result};

pub(crate) struct GeometryView<'a> {
    pub(crate) shape: Shape,
    /// The knots of each direction. A triangle has those of the square around its domain.
    pub(crate) knots: Cow<'a, [Knots]>,
    pub(crate) net: &'a Net,
}

impl<'a> From<&'a Spline> for GeometryView<'a> {
    fn from(spline: &'a Spline) -> Self {
        Self { shape: spline.shape(), knots: Cow::Borrowed(&spline.knots), net: &spline.net }
    }
}

impl<'a> From<&'a Bezier> for GeometryView<'a> {
    fn from(Bezier { shape, net }: &'a Bezier) -> Self {
        let degrees = shape.degrees().into_iter().take(shape.directions());
        Self { shape: *shape, knots: degrees.map(|degree| Knots::bezier(degree, [0.0, 1.0])).collect(), net }
    }
}

impl<'a> From<&'a Geometry> for GeometryView<'a> {
    fn from(geometry: &'a Geometry) -> Self {
        match geometry {
            Geometry::Spline(spline) => spline.into(),
            Geometry::Bezier(bezier) => bezier.into(),
        }
    }
}

impl GeometryView<'_> {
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
        let cx = &Context::new();
        let mut output = cx.filled(jet::length(self.shape, order).saturating_mul(self.net.dimension), 0.0)?;
        let mut jet = HomogeneousJet::new(self.shape, order, cx)?;
        if let Shape::Triangle(degree) = self.shape {
            let at = [parameters[0], parameters[1]];
            triangle::evaluate((self.net, degree), at, &mut jet, &mut Default::default(), &mut output);
        } else {
            let (constant, last) = (Knots::bezier(0, [0.0, 1.0]), parameters.len() - 1);
            let [mut u, mut v] = self.tables(&constant, order, [1, 1], cx)?;
            u.fill(&[if last == 0 { 0.0 } else { parameters[0] }], before[0]);
            v.fill(&parameters[last..], before[last]);
            IsoCurve::new(&u, &v, cx)?.evaluate(self.net, (&u, 0), (&v, 0..1), &mut jet, &mut output);
        }
        jet::check_range(&output)?;
        Ok(output)
    }

    /// Empty tables for u and v. A curve is treated as a surface that runs along v, with the knots `constant` in u.
    pub(super) fn tables<'a>(
        &'a self,
        constant: &'a Knots,
        order: usize,
        sizes: [usize; 2],
        cx: &Context,
    ) -> Result<[BasisTable<'a>; 2]> {
        let (u, v) = self.knots.get(1).map_or((constant, &self.knots[0]), |v| (&self.knots[0], v));
        Ok([BasisTable::new(u, order, sizes[0], cx)?, BasisTable::new(v, order, sizes[1], cx)?])
    }
}
