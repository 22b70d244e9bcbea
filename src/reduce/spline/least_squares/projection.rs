//! Least squares onto the splines with given knots, for any degree, width and weights. The integrals are sums over
//! quadrature nodes, so a projection that was found for some rows of a surface can be applied to all.

use super::equations::{Equations, Problem};
use super::nodes::{Nodes, Weighting};
use super::quadrature::Quadrature;
use crate::kernel::quad::{self, Quad};
use crate::reduce::spline::source::probes::Probes;
use crate::{Context, Result};

pub(crate) struct Projection {
    /// The quadrature nodes, then the samples that the conditions need.
    pub(super) probes: Probes,
    pub(super) nodes: Nodes,
    pub(crate) equations: Equations,
    order: usize,
}

impl Projection {
    /// Also returns the control points of the bundle's own fit, and leaves its answers to the probes in `samples`.
    pub(super) fn new(
        problem: &Problem,
        rules: &Quadrature,
        weighting: Weighting,
        samples: &mut Vec<Quad>,
        cx: &Context,
    ) -> Result<(Self, Vec<Quad>)> {
        let Problem { bundle, knots, .. } = *problem;
        let (nodes, mut probes, gram) = Nodes::new(bundle, knots, rules, problem.has_free_end(), weighting, cx)?;
        let equations = Equations::new(problem, gram, &mut probes, cx)?;
        bundle.sample(&probes, samples, cx)?;
        let (mut projection, samples) =
            (Self { probes, nodes, equations, order: knots.degree + 1 }, (&samples[..], bundle.width));
        let moments = projection.moments(samples, bundle.width + 1, cx)?;
        let net = projection.equations.tune(samples, moments, cx)?;
        Ok((projection, net))
    }

    /// The number of control points.
    pub(super) fn count(&self) -> usize {
        self.equations.count
    }

    /// The control points for other answers to the probes.
    pub(super) fn apply(&self, samples: &[Quad], cx: &Context) -> Result<Vec<Quad>> {
        let width = samples.len() / self.probes.len();
        self.equations.apply((samples, width), self.moments((samples, width), width, cx)?, width, cx)
    }

    fn moments(&self, samples: (&[Quad], usize), stride: usize, cx: &Context) -> Result<Vec<Quad>> {
        let mut moments = cx.filled((self.count() + self.order).saturating_mul(stride), quad::ZERO)?;
        self.nodes.integrate(samples, (&mut moments, stride), cx)?;
        Ok(moments)
    }
}
