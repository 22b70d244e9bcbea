//! Exact changes of a spline's representation. All results are clamped in the directions that they change.

use super::{Knots, Spline};
use crate::geometry::bezier::Bezier;
use crate::kernel::stencil::Stencil;
use crate::kernel::{Axis, check};
use crate::{Context, Result};

impl Spline {
    /// The same spline with `values` added to the knots of `axis`, in any order. A knot that already has
    /// multiplicity degree + 1, as the ends of the result do, is not repeated further.
    pub fn insert_knots(&self, axis: usize, values: &[f64], cx: &Context) -> Result<Self> {
        let axis = self.check_axis(axis)?;
        let old = &self.knots[axis];
        values.iter().try_for_each(|&t| old.check_parameter(t))?;
        let mut merged = Knots { degree: old.degree, values: cx.with_capacity(old.values.len() + values.len())? };
        merged.values.extend(old.values.iter().chain(values));
        cx.sort_by(&mut merged.values, f64::total_cmp)?;
        self.refine(axis, merged.rewritten(old.degree, old.domain(), cx)?, cx)
    }

    /// The same spline at `degrees` in u and v, as smooth as before. A curve takes the first.
    pub fn elevate(&self, degrees: [usize; 2], cx: &Context) -> Result<Self> {
        let mut result = self.try_clone()?;
        for ((old, degree), axis) in self.knots.iter().zip(degrees).zip(Axis::BOTH) {
            check::degree(degree)?;
            require!(degree >= old.degree, "cannot elevate degree {} to the lower degree {degree}", old.degree);
            if degree > old.degree {
                result = result.refine(axis, old.rewritten(degree, old.domain(), cx)?, cx)?;
            }
        }
        Ok(result)
    }

    /// The parts before and after parameter `at` of `axis`, with the parameters that they had.
    pub fn split(&self, axis: usize, at: f64, cx: &Context) -> Result<[Self; 2]> {
        let axis = self.check_axis(axis)?;
        let [start, end] = self.knots[axis].domain();
        require!(at > start && at < end, "the parameter {at:?} must lie strictly between {start:?} and {end:?}");
        Ok([self.restrict(axis, [start, at], cx)?, self.restrict(axis, [at, end], cx)?])
    }

    /// The Bézier pieces, with v running fastest, each with its range of parameters in each direction.
    pub fn decompose(&self, cx: &Context) -> Result<Vec<(Bezier, Vec<[f64; 2]>)>> {
        self.decompose_with(<[_]>::to_vec, cx)
    }

    /// As `decompose`, with the ranges in the form that `keep` gives them.
    pub(crate) fn decompose_with<T>(&self, keep: fn(&[[f64; 2]]) -> T, cx: &Context) -> Result<Vec<(Bezier, T)>> {
        let count = self.knots.iter().fold(1, |count: usize, knots| count.saturating_mul(knots.spans().count()));
        let numbers = self.shape().count().saturating_mul(self.dimension() + 1).saturating_mul(count);
        // The pieces are allocated one by one, so ask for their total first.
        cx.reserve(&mut Vec::<f64>::new(), numbers)?;
        let (mut pieces, work) = (cx.with_capacity(count)?, 2000 + 16 * numbers / count);
        for span in self.knots[0].spans() {
            let u = self.knots[0].range(span);
            let strip = self.restrict(Axis::U, u, cx)?;
            cx.tick(work + strip.net.points.len())?;
            let Some(across) = self.knots.get(1) else {
                pieces.push((Bezier { shape: self.shape(), net: strip.net }, keep(&[u])));
                continue;
            };
            for v in across.spans().map(|span| across.range(span)) {
                cx.tick(work)?;
                pieces.push((Bezier { shape: self.shape(), net: strip.restrict(Axis::V, v, cx)?.net }, keep(&[u, v])));
            }
        }
        Ok(pieces)
    }

    /// The part over `range` of `axis`, which must lie in the domain and not be empty.
    pub(crate) fn restrict(&self, axis: Axis, range: [f64; 2], cx: &Context) -> Result<Self> {
        self.refine(axis, self.knots[axis].rewritten(self.knots[axis].degree, range, cx)?, cx)
    }

    /// The same spline with clamped knots along `axis`.
    pub(crate) fn clamped(&self, axis: Axis, cx: &Context) -> Result<Self> {
        self.restrict(axis, self.knots[axis].domain(), cx)
    }

    /// The same function on the knots `new`, as `Stencil::refinement` requires them.
    pub(crate) fn refine(&self, axis: Axis, new: Knots, cx: &Context) -> Result<Self> {
        let bases = [&self.knots[axis], &new].map(|knots| (knots.degree, &knots.values[..]));
        let net = self.net.refine(self.counts(), axis, bases, cx)?;
        let mut knots = vec![new];
        if let Some(other) = self.knots.get(axis.other().index()) {
            knots.insert(axis.other().index(), other.clone());
        }
        Ok(Self { knots, net })
    }

    /// The curve along `axis` of a surface, on which the other parameter is `across`.
    pub(crate) fn parameter_line(&self, axis: Axis, across: f64, cx: &Context) -> Result<Self> {
        let other = &self.knots[axis.other()];
        let (span, mut basis, mut stencil) = (other.span_at(across), vec![0.0; other.degree + 1], Stencil::default());
        other.basis(span, across, &mut basis);
        stencil.push((span - other.degree..).zip(basis), cx)?;
        let knots = Knots { degree: self.knots[axis].degree, values: cx.copied(&self.knots[axis].values)? };
        Ok(Self { knots: vec![knots], net: self.net.combine(self.counts(), axis.other(), &stencil, cx)? })
    }
}

impl Knots {
    /// Clamped knots over `range` that allow the same smoothness at a `degree` no lower. No knot is repeated more than
    /// `degree + 1` times, since further repeats only add control points that have no effect.
    pub(crate) fn rewritten(&self, degree: usize, range: [f64; 2], cx: &Context) -> Result<Self> {
        let interior = self.inside(range).map(|(t, repeats)| (t, (repeats + degree - self.degree).min(degree + 1)));
        Self::from_breaks(degree, range, interior, cx)
    }
}
